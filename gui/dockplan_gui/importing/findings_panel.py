"""The questions, problems and notes of an import."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent
from PySide6.QtWidgets import QGridLayout, QListWidget, QListWidgetItem, QScrollArea, QTabWidget

from dockplan.facade.day import Doubt
from dockplan.facade.spreadsheets import Findings, Question
from dockplan_gui import theme
from dockplan_gui.importing.choice import Choice
from dockplan_gui.widgets.layouts import panel
from dockplan_gui.widgets.text import PlainLabel, named, sentence

MOST_LINES = 200


class FindingsPanel(QTabWidget):
    """A tab for each kind that there is. `cell_picked` gives a sheet, row number and column.

    `cell_entered` asks for the keyboard to go to that cell, with the key that was typed, if any.
    """

    answered = Signal(str, str)
    cell_picked = Signal(str, int, int)
    cell_entered = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Findings")
        self.answers: dict[str, Choice] = {}
        self._asked: list[tuple[str, str]] = []
        self._questions = QScrollArea(widgetResizable=True)
        self.problems, self.notes = _lines("Problems"), _lines("Notes")
        self.problems.currentItemChanged.connect(self._pick)
        self.problems.itemClicked.connect(lambda: self._enter(None))
        self.problems.installEventFilter(self)
        self.doubts = _lines("Doubts")
        self._pages = {
            "Problems": self.problems,
            "Questions": self._questions,
            "Doubts": self.doubts,
            "Notes": self.notes,
        }
        for title, page in self._pages.items():
            self.addTab(page, title)
        self.show_findings(Findings())

    def show_findings(self, findings: Findings, doubts: Sequence[Doubt] = ()) -> None:
        self.doubts.clear()
        self.doubts.addItems([str(doubt) for doubt in doubts])
        questions = list(findings.questions.values())
        self._show_questions(questions)
        self._show_problems(findings)
        self.notes.clear()
        self.notes.addItems(findings.notes[:MOST_LINES])
        sizes = (len(findings.problems), len(questions), len(doubts), len(findings.notes))
        current = self.currentIndex()
        keep = self.isVisible() and sizes[current] > 0
        for index, (title, size) in enumerate(zip(self._pages, sizes, strict=True)):
            self.setTabText(index, f"{title} ({size:,})")
            self.setTabVisible(index, size > 0)
        self.setCurrentIndex(current if keep else next((i for i, n in enumerate(sizes) if n), 0))
        self.setVisible(any(sizes))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """In the list, letters would only search it."""
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
                return self._enter(None)
            if event.key() == Qt.Key.Key_F2 or (event.text() and event.text().isprintable()):
                return self._enter(event)
        return False

    def _enter(self, key: QKeyEvent | None) -> bool:
        item = self.problems.currentItem()
        if not (item and item.data(Qt.ItemDataRole.UserRole)):
            return False
        self._pick(item)
        self.cell_entered.emit(key)
        return True

    def _show_problems(self, findings: Findings) -> None:
        self.problems.clear()
        for problem in findings.problems[:MOST_LINES]:
            item = QListWidgetItem(sentence(str(problem)), self.problems)
            item.setForeground(QColor(theme.colours().error))
            item.setData(Qt.ItemDataRole.UserRole, findings.addresses.get(problem))
        if (hidden := len(findings.problems) - MOST_LINES) > 0:
            self.problems.addItem(f"and {hidden:,} more")

    def _show_questions(self, questions: Sequence[Question]) -> None:
        # Building them anew for each answer would take the keyboard's focus away.
        if (asked := [(question.key, question.text) for question in questions]) != self._asked:
            self._asked, self.answers = asked, {}
            grid = QGridLayout()
            for row, question in enumerate(questions):
                grid.addWidget(PlainLabel(question.text, wrap=True), row, 0)
                grid.addWidget(self._answer_to(question), row, 1)
            grid.setColumnStretch(0, 1)
            grid.setRowStretch(len(questions), 1)
            self._questions.setWidget(panel(grid))
        for question in questions:
            self.answers[question.key].show_key(question.chosen)

    def _answer_to(self, question: Question) -> Choice:
        options = {key: sentence(text) for key, text in question.options.items()}
        choice = self.answers[question.key] = Choice(question.text, options, 34)
        choice.activated.connect(lambda: self.answered.emit(question.key, choice.currentData()))
        return choice

    def _pick(self, item: QListWidgetItem | None) -> None:
        if item and (address := item.data(Qt.ItemDataRole.UserRole)):
            self.cell_picked.emit(*address)


def _lines(name: str) -> QListWidget:
    lines = named(QListWidget(), name)
    lines.setWordWrap(True)
    lines.setSpacing(2)
    lines.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    return lines
