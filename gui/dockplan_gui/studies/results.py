"""The right-hand side of a study's page: the sentence, the charts and the table."""

from collections.abc import Callable

from PySide6.QtCore import QBuffer, Qt
from PySide6.QtGui import QImage, QImageWriter
from PySide6.QtWidgets import QPushButton, QSizePolicy, QStackedWidget, QTableView, QWidget

from dockplan.facade.studies import Cell, StudyTable
from dockplan_gui import theme
from dockplan_gui.widgets.layouts import STRETCH, card, column, panel, row, stacked
from dockplan_gui.widgets.notice import NoticeLine
from dockplan_gui.widgets.table import RowsModel, ViewColumn, style_table
from dockplan_gui.widgets.text import EmptyState, PlainLabel

PICTURE_SCALE = 2


class ResultsTable(QTableView):
    """Shows a `StudyTable`, and keeps the reader's place while rows arrive."""

    def __init__(self) -> None:
        super().__init__()
        self.content = StudyTable((), ())
        self._rows: RowsModel[tuple[Cell, ...]] = RowsModel([], self)
        self.setModel(self._rows)
        style_table(self, "Results")
        self.setSelectionMode(self.SelectionMode.SingleSelection)

    def show_table(self, table: StudyTable) -> None:
        scrolled = self.verticalScrollBar().value()
        self.content = table
        self._rows.columns = [_column(table, index) for index in range(len(table.columns))]
        self._rows.set_rows(table.rows)
        self.horizontalHeader().setStretchLastSection(table.is_text(-1))
        self.resizeColumnsToContents()
        self.verticalScrollBar().setValue(scrolled)


class ResultsPane(QWidget):
    """`charts` is the layout that a page puts its charts in."""

    def __init__(self, question: str, hint: str) -> None:
        super().__init__()
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
        self.notice = NoticeLine()
        self.empty = EmptyState(question, hint)
        self.sentence = PlainLabel(wrap=True)
        self.sentence.scale_font(1.1)
        self.sentence.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.charts = row()
        self.table = ResultsTable()
        self.buttons: dict[str, QPushButton] = {}
        self.footer = row(STRETCH)
        self._card = card(column(self.sentence, (self.charts, 1)))
        findings = stacked(self._card, self.table, [680, 320])
        self._stack = QStackedWidget()
        self._stack.addWidget(self.empty)
        self._stack.addWidget(panel(column((findings, 1), self.footer, margins=0)))
        self.setLayout(column(self.notice, (self._stack, 1), margins=(0, 8, 0, 0)))

    def hasHeightForWidth(self) -> bool:
        """Its wrapping sentence would otherwise make the page scroll, not the charts shrink."""
        return False

    def add_button(self, label: str, act: Callable[[], object]) -> QPushButton:
        self.buttons[label] = button = QPushButton(label)
        button.clicked.connect(act)
        self.footer.addWidget(button)
        return button

    def show_findings(self, sentence: str, table: StudyTable) -> None:
        self.sentence.setText(sentence)
        self._stack.setCurrentIndex(1)
        self.table.show_table(table)

    def clear(self) -> None:
        self.notice.clear()
        self._stack.setCurrentIndex(0)

    def picture(self) -> QImage:
        """The sentence and the charts, sharp enough for print."""
        image = QImage(self._card.size() * PICTURE_SCALE, QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(PICTURE_SCALE)
        image.fill(theme.colours().surface)
        self._card.render(image)
        return image


def png_bytes(image: QImage) -> bytes:
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    QImageWriter(buffer, b"png").write(image)
    return bytes(buffer.data().data())


def _column(table: StudyTable, index: int) -> ViewColumn[tuple[Cell, ...]]:
    shown = table.columns[index]
    return ViewColumn(shown.title, lambda cells: shown.show(cells[index]), not table.is_text(index))
