"""Shows what a new plan changes for whom, and what it earns, before it is accepted."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QProgressBar,
    QRadioButton,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from dockplan.facade.day import Instance
from dockplan.facade.plan import Plan, PlanChanges, sheet_marks
from dockplan.facade.wording import count, priced
from dockplan_gui import settings, theme
from dockplan_gui.document import Document
from dockplan_gui.tasks import TaskContext, TaskRunner, describe_error
from dockplan_gui.views.plan_view import truck_colours
from dockplan_gui.widgets.layouts import column, row
from dockplan_gui.widgets.text import PlainLabel, menu_text, named

AIMS = {True: "&Fewest changes", False: "Most &profit"}
AIM_SETTING = "fewest_changes"
_TASK = "proposal"
_MOST_LINES = 3000


@dataclass(frozen=True)
class Proposal:
    instance: Instance
    plan: Plan
    changes: PlanChanges


# Given whether to make the fewest changes. It reports the share that is done.
Proposer = Callable[[bool, TaskContext], Proposal]


def wants_fewest_changes() -> bool:
    return settings.recall(AIM_SETTING, False)


def take(document: Document, label: str, proposal: Proposal, news: str) -> None:
    """Put a proposal in the document. On a day under way, its old sheets count as printed."""
    if proposal.plan.now is not None and not document.printed and document.evaluation:
        document.mark_printed(sheet_marks(document.instance, document.evaluation))
    document.apply(label, instance=proposal.instance, plan=proposal.plan)
    document.notify(news, "warning" if proposal.changes.warnings else "info")
    if document.printed:
        document.sheets_outdated.emit()


class ChangesDialog(QDialog):
    """Offers a new plan for either aim. Each is planned when it is first chosen."""

    def __init__(
        self, parent: QWidget, document: Document, tasks: TaskRunner, label: str, propose: Proposer
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(label)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._document, self._tasks, self._label, self._propose = document, tasks, label, propose
        self.proposals: dict[bool, Proposal] = {}
        self.aims = {fewest: QRadioButton(text) for fewest, text in AIMS.items()}
        self.earnings, self.extent = PlainLabel(role="heading", wrap=True), PlainLabel(wrap=True)
        self.earnings.scale_font(1.15)
        self.lines = named(QTreeWidget(), "What changes for whom")
        self.lines.setHeaderHidden(True)
        self.lines.setWordWrap(True)
        self._progress = QProgressBar(maximum=100, textVisible=False)
        self._progress.setFixedHeight(4)
        self._lay_out()
        for fewest, button in self.aims.items():
            button.clicked.connect(partial(self.choose, fewest))
        document.changed.connect(self.reject)

    def choose(self, fewest: bool) -> None:
        self.aims[fewest].setChecked(True)
        self._tasks.cancel(_TASK)
        if fewest in self.proposals:
            self.show_proposal(fewest, self.proposals[fewest])
            return
        self._show_no_plan("Planning…", "")
        self._progress.show()
        self._tasks.start(
            _TASK,
            partial(self._propose, fewest),
            partial(self.show_proposal, fewest),
            on_progress=lambda share: self._progress.setValue(round(100 * share)),
            on_error=lambda error: self._show_no_plan("No new plan", describe_error(error)[:900]),
        )

    def show_proposal(self, fewest: bool, proposal: Proposal) -> None:
        self.proposals[fewest], changes = proposal, proposal.changes
        sentences = filter(None, [changes.choice, changes.left_out, changes.extent])
        self._show_no_plan(changes.earnings, " ".join(sentences))
        profit = menu_text(priced(changes.profit_after, changes.currency))
        moved = count(changes.moved_stops, "stop")
        self.aims[fewest].setText(f"{AIMS[fewest]}: {profit}, {moved} to another truck")
        self.aims[fewest].setChecked(True)
        self._list(proposal)
        self.use.setEnabled(True)
        self.use.setFocus()

    def accept(self) -> None:
        proposal = self.proposals[self.aims[True].isChecked()]
        super().accept()
        take(self._document, self._label, proposal, proposal.changes.earnings)

    def done(self, result: int) -> None:
        self._tasks.cancel(_TASK)
        self._document.changed.disconnect(self.reject)
        super().done(result)

    def _show_no_plan(self, headline: str, text: str) -> None:
        self.earnings.setText(headline)
        self.extent.setText(text)
        self.lines.clear()
        self.use.setEnabled(False)
        self._progress.reset()
        self._progress.hide()

    def _list(self, proposal: Proposal) -> None:
        changes, colours = proposal.changes, truck_colours(self._document)
        if changes.warnings:
            for item in self._add_group("Needs attention", changes.warnings, theme.colours().error):
                item.setForeground(0, QColor(theme.colours().error))
        room = _MOST_LINES // max(1, len(changes.by_truck)) + 1
        for truck, lines in changes.by_truck.items():
            driver = proposal.instance.truck_by_id[truck].driver
            more = (f"and {len(lines) - room:,} more",) * (len(lines) > room)
            self._add_group(
                f"{truck} ({driver})" if driver else truck, lines[:room] + more, colours[truck]
            )
        self.lines.expandAll()

    def _add_group(self, title: str, lines: tuple[str, ...], colour: str) -> list[QTreeWidgetItem]:
        group, font = QTreeWidgetItem(self.lines, [title]), self.font()
        font.setBold(True)
        group.setFont(0, font)
        group.setData(0, Qt.ItemDataRole.DecorationRole, QColor(colour))
        return [QTreeWidgetItem(group, [line]) for line in lines]

    def _lay_out(self) -> None:
        buttons = QDialogButtonBox()
        self.use = buttons.addButton("&Use this plan", QDialogButtonBox.ButtonRole.AcceptRole)
        self.use.setProperty("primary", True)
        self.use.setDefault(True)
        buttons.addButton("&Keep the old plan", QDialogButtonBox.ButtonRole.RejectRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        aims = row(*((button, 1) for button in self.aims.values()))
        parts = aims, self.earnings, self.extent, self._progress, (self.lines, 1), buttons
        self.setLayout(column(*parts, margins=(16, 14, 16, 14), spacing=8))
        room = self.screen().availableGeometry()
        self.resize(min(760, room.width() - 60), min(600, room.height() - 90))
