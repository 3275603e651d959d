"""What is wrong or doubtful about the day's values, and which rules the plan breaks."""

from dataclasses import dataclass

from PySide6.QtCore import QModelIndex, QTimer, Signal
from PySide6.QtWidgets import QPushButton, QStackedWidget, QTableView, QWidget

from dockplan.facade.day import Doubt, doubts_about
from dockplan.facade.plan import Stranded, Violation
from dockplan.facade.wording import Problem
from dockplan_gui import settings
from dockplan_gui.document import Document
from dockplan_gui.editor.fields import field_named
from dockplan_gui.editor.values import message_of
from dockplan_gui.tasks import TaskRunner
from dockplan_gui.widgets.layouts import column, panel, row
from dockplan_gui.widgets.table import RowsModel, ViewColumn, style_table
from dockplan_gui.widgets.text import EmptyState, PlainLabel, sentence

_TASK, _SETTING = "doubts", "dismissed_doubts"
_MOST_DISMISSED = 300
_MOST_ORDERS_AT_ONCE, _PAUSE_MILLISECONDS = 300, 700


@dataclass(frozen=True)
class _Fault:
    where: str
    what: str
    message: str
    cause: Problem | Violation | Doubt


class ProblemsView(QStackedWidget):
    """A click or Enter leads to the cell, order or truck at fault."""

    problem_chosen = Signal(object)
    place_chosen = Signal()  # the selected one, to be found on the map
    count_changed = Signal(int, int)  # faults and doubts

    def __init__(self, document: Document, tasks: TaskRunner) -> None:
        super().__init__()
        self._document, self._tasks = document, tasks
        self._doubts: list[Doubt] = []
        kept = settings.recall(_SETTING, list[object]())
        self._dismissed = [mark for mark in kept if isinstance(mark, str)]
        columns: list[ViewColumn[_Fault]] = [
            ViewColumn("Where", lambda fault: fault.where),
            ViewColumn("Field or rule", lambda fault: fault.what),
            ViewColumn("What is wrong", lambda fault: fault.message),
        ]
        self.faults = RowsModel(columns, self)
        self.table = QTableView()
        self.table.setModel(self.faults)
        style_table(self.table, "Problems")
        self.table.clicked.connect(self._go_to)
        self.table.activated.connect(self._go_to)
        for index in (0, 1):
            self.table.setColumnWidth(index, 22 * self.fontMetrics().averageCharWidth())
        self.table.selectionModel().currentChanged.connect(self._show_mend)
        hint = "Wrong or doubtful values, and rules that the plan breaks, are listed here."
        self.addWidget(EmptyState("No problems", hint))
        self.addWidget(self._page())
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MILLISECONDS)
        self._pause.timeout.connect(self._look_for_doubts)
        document.instance_changed.connect(self._follow_day)
        document.changed.connect(self._refresh)
        self._look_for_doubts()
        self._refresh()

    def _page(self) -> QWidget:
        self.mend = PlainLabel(wrap=True)
        self.dismiss = QPushButton("Dismiss")
        self.dismiss.setToolTip("It is meant so: do not show this doubt again for this day")
        self.dismiss.clicked.connect(self._dismiss)
        foot = row((self.mend, 1), self.dismiss, margins=(8, 0, 8, 0))
        return panel(column((self.table, 1), foot, margins=(0, 0, 0, 4)))

    def _follow_day(self) -> None:
        """On a large day the check would slow the window just as it redraws after an edit."""
        self._doubts = []
        self._tasks.cancel(_TASK)
        if len(self._document.instance.orders) > _MOST_ORDERS_AT_ONCE:
            self._pause.start()
        else:
            self._look_for_doubts()

    def _look_for_doubts(self) -> None:
        def show(doubts: list[Doubt]) -> None:
            self._doubts = doubts
            self._refresh()

        day = self._document.instance
        if day.orders and not self._document.problems:
            self._tasks.start(_TASK, lambda _: doubts_about(day), show)

    def _mark(self, doubt: Doubt) -> str:
        """It changes with the doubt's figures, so a new slip in the same cell shows again."""
        return f"{self._document.instance.name}: {doubt.at.message}"

    def _doubt_in_hand(self) -> Doubt | None:
        index = self.table.currentIndex()
        cause = self.faults.rows[index.row()].cause if index.isValid() else None
        return cause if isinstance(cause, Doubt) else None

    def _show_mend(self) -> None:
        doubt = self._doubt_in_hand()
        self.mend.setText(str(doubt or ""))
        for widget in (self.mend, self.dismiss):
            widget.setVisible(doubt is not None)

    def _dismiss(self) -> None:
        if doubt := self._doubt_in_hand():
            self._dismissed = [*self._dismissed, self._mark(doubt)][-_MOST_DISMISSED:]
            settings.remember(**{_SETTING: self._dismissed})
            self._refresh()

    def _refresh(self) -> None:
        evaluation = self._document.evaluation
        faults = [self._of_day(problem) for problem in self._document.problems]
        faults += map(_of_plan, evaluation.violations if evaluation else ())
        faults += map(_of_goods, evaluation.stranded if evaluation else ())
        doubts = [_of_doubt(d) for d in self._doubts if self._mark(d) not in self._dismissed]
        self.faults.set_rows(faults + doubts)
        self._show_mend()
        self.setCurrentIndex(int(bool(faults or doubts)))
        self.count_changed.emit(len(faults), len(doubts))

    def _of_day(self, problem: Problem) -> _Fault:
        field = field_named(problem.section, problem.field)
        what = field.title.replace("\n", " ") if field else problem.field
        message = message_of(problem, self._document.instance)
        return _Fault(sentence(problem.where or "day"), what, sentence(message), problem)

    def _go_to(self, index: QModelIndex) -> None:
        cause, day = self.faults.rows[index.row()].cause, self._document.instance
        if isinstance(cause, Problem | Doubt):
            self.problem_chosen.emit(cause.at if isinstance(cause, Doubt) else cause)
            if isinstance(cause, Doubt) and cause.kind == "addresses":
                self._document.select(place=day.places[cause.at.index or 0].id)
                self.place_chosen.emit()
        elif cause.rule == "budget":
            self.problem_chosen.emit(Problem(cause.message, field="budget"))
        elif cause.rule == "doors":
            self.problem_chosen.emit(Problem(cause.message, field="doors", section="dock"))
        elif cause.order in day.order_by_id:
            self._document.select(order=cause.order)
        elif cause.truck in day.truck_by_id:
            self._document.select(truck=cause.truck, round=cause.round)


def _of_doubt(doubt: Doubt) -> _Fault:
    return _Fault(sentence(doubt.at.where), f"Doubt: {doubt.kind}", str(doubt), doubt)


def _of_goods(goods: Stranded) -> _Fault:
    cause = Violation("one-sided", goods.message, goods.truck, goods.order)
    return _Fault(f"Order {goods.order}", "Stranded", goods.message, cause)


def _of_plan(violation: Violation) -> _Fault:
    where = f"Truck {violation.truck}" if violation.truck else "Plan"
    where = f"Order {violation.order}" if violation.order else where
    return _Fault(where, sentence(violation.rule), violation.message, violation)
