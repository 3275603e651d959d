"""What the import dialogs share: a preview, the findings, and reading again after each change."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QPushButton, QTableView, QWidget

from dockplan.facade.day import Doubt
from dockplan.facade.maps import Watch
from dockplan.facade.spreadsheets import Findings
from dockplan.facade.wording import InputError, Problem
from dockplan_gui.document import Document
from dockplan_gui.importing.findings_panel import FindingsPanel
from dockplan_gui.tasks import TaskRunner, describe_error, watch_of
from dockplan_gui.widgets.dialogs import Button, Dialog, Role
from dockplan_gui.widgets.layouts import column, row, stacked
from dockplan_gui.widgets.table import style_table
from dockplan_gui.widgets.text import PlainLabel

Value = TypeVar("Value")

TASK = "import"


class ReviewDialog(Dialog):
    """A subclass fills `top` and `body`, and reads its file in `refresh`."""

    def __init__(self, parent: QWidget, document: Document, tasks: TaskRunner, title: str) -> None:
        super().__init__(parent, title, Button.Cancel)
        self.document, self._tasks = document, tasks
        self.answers: dict[str, str] = {}
        self.preview = QTableView()
        style_table(self.preview, "Preview")
        self.preview.setShowGrid(True)
        on = QTableView.EditTrigger
        self.preview.setEditTriggers(on.AnyKeyPressed | on.DoubleClicked | on.EditKeyPressed)
        self.preview.setSelectionBehavior(QTableView.SelectionBehavior.SelectItems)
        self.preview.verticalHeader().show()
        self.preview.horizontalHeader().setStretchLastSection(False)
        self.findings = FindingsPanel()
        self.findings.answered.connect(self.answer)
        self.summary = PlainLabel("Reading…", wrap=True)
        self.import_button = self.add_main_button("Import")
        self.top, self.body = row(), row((stacked(self.preview, self.findings, [340, 200]), 1))
        self.setLayout(column(self.top, (self.body, 1), row((self.summary, 1), self.buttons)))
        self.resize_within_screen(1240, 680)

    def refresh(self) -> None:
        raise NotImplementedError

    def read(self, work: Callable[[Watch], Value], show: Callable[[Value], None]) -> None:
        """Nothing can be imported until the preview shows the latest choices."""
        self.import_button.setEnabled(False)
        self._tasks.start(
            TASK,
            lambda task: work(watch_of(task)),
            show,
            on_progress=lambda done: self.summary.setText(f"{done[1] or 'Reading'}… {done[0]:.0%}"),
            on_error=self._failed,
        )

    def conclude(
        self, findings: Findings, summary: str, possible: bool, doubts: Sequence[Doubt] = ()
    ) -> None:
        self.findings.show_findings(findings, doubts)
        self.summary.setText(summary)
        self.summary.set_role("" if not findings.problems else "warning" if possible else "error")
        self.import_button.setEnabled(possible)

    def add_button(self, text: str, deed: Callable[[], None]) -> QPushButton:
        button = self.buttons.addButton(text, Role.ResetRole)
        button.setAutoDefault(False)
        button.clicked.connect(deed)
        return button

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Whoever presses Enter on a cell or a problem is mending it, and not yet importing."""
        focus = self.focusWidget()
        parts = (self.preview, self.findings)
        is_mending = any(part is focus or part.isAncestorOf(focus) for part in parts)
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter) or not is_mending:
            super().keyPressEvent(event)

    def done(self, result: int) -> None:
        self._tasks.cancel(TASK)
        super().done(result)

    def answer(self, key: str, answer: str) -> None:
        self.answers[key] = answer
        self.refresh()

    def _failed(self, error: Exception) -> None:
        problems = [Problem(describe_error(error))]
        if isinstance(error, InputError):
            problems = list(error.problems)
        self.conclude(Findings(problems=problems), "This cannot be imported as it is.", False)
