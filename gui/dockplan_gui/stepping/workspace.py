"""Step through: the real search on the open day, one move at a time."""

from functools import cached_property

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtGui import QHideEvent, QKeyEvent, QShowEvent
from PySide6.QtWidgets import QPushButton, QStackedLayout, QWidget

from dockplan.facade.day import rules_in_words, without_site_rules
from dockplan.facade.solving import Timekeeper, method_named
from dockplan.facade.stepping import LOOPS
from dockplan.facade.wording import count, money
from dockplan_gui.document import Document
from dockplan_gui.stepping.panels import Panels
from dockplan_gui.stepping.session import Session
from dockplan_gui.stepping.setup_bar import SetupBar
from dockplan_gui.stepping.transport import Transport
from dockplan_gui.tasks import TaskRunner
from dockplan_gui.widgets.layouts import column, row
from dockplan_gui.widgets.notice import NoticeLine
from dockplan_gui.widgets.text import EmptyState, PlainLabel

# Long enough for the window to paint between two steps of a first opening.
BREATH_MILLISECONDS = 20


class StepWorkspace(QWidget):
    """It records while it is in sight, and starts afresh when the day or the choice changes."""

    def __init__(self, document: Document, tasks: TaskRunner) -> None:
        super().__init__()
        self.document = document
        self.session = Session(tasks, self)
        self._stale = True
        self._held = False
        self._plotted = 0
        self._has_site_rules = self._sets_rules_aside = False
        self.notice = NoticeLine()
        self.setup = SetupBar()
        self.transport = Transport(self.session)
        self._starter = QTimer(self, singleShot=True, interval=BREATH_MILLISECONDS)
        self._starter.timeout.connect(self._start)
        self.empty = EmptyState()
        self.status = PlainLabel(role="muted")
        self.status.setMinimumWidth(1)
        self.hold = QPushButton()
        self.take = QPushButton("Use this plan")
        self.take.setProperty("primary", True)
        self._pages = QStackedLayout()
        top = row(self.setup, 10, (self.status, 1), self.hold, self.take)
        self.setLayout(column(top, self.notice, self.transport, (self._pages, 1), margins=0))
        self._pages.addWidget(self.empty)
        self._connect()
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)

    @cached_property
    def panels(self) -> Panels:
        """Built after the bars, since all at once would stall the window."""
        panels = Panels()
        panels.graph.move_picked.connect(self.session.go_to)
        self._pages.addWidget(panels)
        return panels

    def take_over(self) -> None:
        """Make the plan after this move the day's plan."""
        move = self.session.move
        if move and move.after.feasible and not self._needs_paper_rules():
            source = f"move {move.number + 1:,} of {self.setup.method.currentText()}"
            plan, evaluation = Timekeeper(self.document.instance).best_timed(move.after.plan)
            self.document.apply(f"Use {source}", plan=plan, evaluation=evaluation)
            profit = money(evaluation.profit)
            self.document.notify(f"The plan is now that of {source}. It earns {profit}.", "good")

    def showEvent(self, event: QShowEvent) -> None:
        if self._stale or not (self.session.history or self.session.recording):
            self._restart()
        elif not self._held:
            self.session.resume_recording()
        self.setFocus()

    def hideEvent(self, event: QHideEvent) -> None:
        self.transport.pause()
        self.session.pause_recording()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Space is no shortcut, so that it still presses the button that has the focus."""
        if event.key() == Qt.Key.Key_Space:
            self.transport.toggle_play()
        else:
            super().keyPressEvent(event)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """An open list keeps its keys: there G is for ga, and Home for the first entry."""
        if event.type() == QEvent.Type.ShortcutOverride:
            event.accept()
        return False

    def _restart(self) -> None:
        self.transport.pause()
        self._starter.stop()
        self.session.clear()
        self._stale, self._held, self._plotted = not self.isVisible(), False, 0
        if self._stale:
            return
        day = self.document.instance
        self._has_site_rules = bool(rules_in_words(day))
        choice = self.setup.choice_for(day)
        self.transport.set_loop(LOOPS[choice.method])
        self.notice.clear()
        if problems := self.document.problems:
            hint = "Mend what the Plan workspace lists under Problems, then come back."
            self._say(f"This day has {count(len(problems), 'problem')}", hint)
        elif not (day.orders and day.trucks):
            hint = "Open a day with orders and trucks. The tiny example is a good start."
            self._say("Nothing to step through", hint)
        elif self._needs_paper_rules() and not self._sets_rules_aside:
            text = f"{choice.method} does not know this day's {rules_in_words(day)}."
            self.notice.say(text, "warning", ("Set them aside", self._set_rules_aside))
            hint = "Set them aside for the paper's methods, or choose lns, which keeps them."
            self._say("This day has a site's rules", hint)
        else:
            if self._needs_paper_rules():
                self.notice.say(f"Set aside for {choice.method}: the day's {rules_in_words(day)}.")
            self._say("Starting the search…")
            self._starter.start()

    def _start(self) -> None:
        if self.isVisible():
            day = self.document.instance
            day = without_site_rules(day) if self._needs_paper_rules() else day
            choice = self.setup.choice_for(day)
            self.panels.begin(day, choice)
            self.session.open(day, choice)

    def _needs_paper_rules(self) -> bool:
        """Whether the method can run on the day only without the site's rules."""
        method = method_named(self.setup.method.currentText())
        return not method.keeps_site_rules and self._has_site_rules

    def _set_rules_aside(self) -> None:
        self._sets_rules_aside = True
        self._restart()
        self.setFocus()

    def _say(self, title: str, hint: str = "") -> None:
        self.empty.set_text(title, hint)
        self._pages.setCurrentWidget(self.empty)
        self.transport.setEnabled(False)
        self.take.setEnabled(False)
        self.session.grown.emit()

    def _show_move(self) -> None:
        history, move = self.session.history, self.session.move
        if not (history and move):
            return
        self._pages.setCurrentWidget(self.panels)
        self.transport.setEnabled(True)
        self.panels.show_move(history, move)
        hindrance = "" if move.after.feasible else "The plan after this move breaks a rule"
        if self._needs_paper_rules():
            hindrance = "This plan was made without the site's rules"
        self.take.setEnabled(not hindrance)
        self.take.setToolTip(hindrance or "Make the plan after this move the day's plan (U)")
        self._show_progress()

    def _show_progress(self) -> None:
        session, history = self.session, self.session.history
        self.hold.setVisible(bool(history and history.can_grow))
        self.hold.setText("Pause the search" if session.recording else "Resume the search")
        self.status.setText(self._status())
        # Redrawn as the run grows by a fiftieth, since the plot is the slowest thing here.
        grown = session.count > 1.02 * self._plotted or not session.recording
        if history and session.count > self._plotted and grown:
            self._plotted = session.count
            self.panels.graph.show_history(history)

    def _status(self) -> str:
        session, history = self.session, self.session.history
        if not history:
            return ""
        if session.seeking:
            return f"Going to move {session.position + 1:,}…"
        best = history.best_profit()
        found = "no plan keeps the rules" if best is None else f"best profit {money(best)}"
        if history.complete:
            return f"The search has ended: {found}."
        if not history.can_grow:
            return f"The history is full, so the search ends early: {found}."
        return f"{'Searching ahead' if session.recording else 'Paused'}: {found} so far."

    def _toggle_hold(self) -> None:
        self._held = self.session.recording
        if self._held:
            self.session.pause_recording()
        else:
            self.session.resume_recording()

    def _connect(self) -> None:
        self.document.instance_changed.connect(self._restart)
        self.setup.changed.connect(self._restart)
        # Hand the keys back after a choice, or the field would keep them.
        for choice in (self.setup.method, self.transport.speed):
            choice.activated.connect(lambda: self.setFocus())
            choice.view().installEventFilter(self)
        for box in (self.setup.seed, self.setup.iterations):
            box.lineEdit().returnPressed.connect(lambda: self.setFocus())
        self.session.moved.connect(self._show_move)
        self.session.grown.connect(self._show_progress)
        self.session.failed.connect(lambda text: self._say("The search could not run", text))
        self.transport.nothing_found.connect(self.status.setText)
        self.hold.clicked.connect(self._toggle_hold)
        self.take.clicked.connect(self.take_over)
        for button in (self.hold, self.take, self.setup.settings):
            button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.transport.add_key("U", self.take_over)
        self.transport.add_key("M", lambda: self.panels.parts["Move alone"].click())
        self.transport.add_key("R", lambda: self.panels.parts["Repair"].click())
        self.addActions(self.transport.keys)
