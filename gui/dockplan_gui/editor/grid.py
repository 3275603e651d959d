"""What the editable tables share: spreadsheet keys, and cells that are checked as typed."""

from PySide6.QtCore import QItemSelectionModel, QModelIndex, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QKeySequence, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QAbstractItemDelegate, QApplication, QLineEdit, QTableView, QWidget

from dockplan_gui import theme
from dockplan_gui.editor.cell_editor import CellDelegate, CheckedLine
from dockplan_gui.editor.clipboard import Block, copy_block, pasted_block
from dockplan_gui.editor.model import BACKGROUND
from dockplan_gui.widgets.table import Index, style_table

Cell = tuple[int, int]


class Grid(QTableView):
    """A subclass says what its cells hold, and `write`s to them. Cells are (row, column)."""

    complained = Signal(str)

    def __init__(self, name: str) -> None:
        super().__init__()
        style_table(self, name)
        self.setObjectName("grid")
        self.verticalHeader().show()
        self.verticalHeader().setHighlightSections(False)
        self.verticalHeader().setResizeContentsPrecision(0)
        self.horizontalHeader().setStretchLastSection(False)
        self.setSelectionBehavior(self.SelectionBehavior.SelectItems)
        delegate = CellDelegate(self._editor, self)
        delegate.entered.connect(self._enter)
        self.setItemDelegate(delegate)

    def make_editor(self, parent: QWidget, index: Index) -> CheckedLine:
        raise NotImplementedError

    def copied_text(self, cell: Cell) -> str:
        raise NotImplementedError

    def write(self, verb: str, texts: dict[Cell, str]) -> None:
        """Put the texts in their cells as one step of undo. They may lie past the last row."""
        raise NotImplementedError

    def selected_cells(self) -> list[Cell]:
        """From the ranges, since making an index for each of 30,000 cells is slow."""
        cells = {
            (row, column)
            for block in self.selectionModel().selection().toList()
            for row in range(block.top(), block.bottom() + 1)
            for column in range(block.left(), block.right() + 1)
        }
        return sorted(cells)

    def copy(self) -> None:
        if cells := self.selected_cells():
            rows, columns = (sorted(set(axis)) for axis in zip(*cells, strict=True))
            block = ([self.copied_text((row, column)) for column in columns] for row in rows)
            copy_block(block, self.copied_headings(columns))

    def copied_headings(self, columns: list[int]) -> list[str]:
        return []

    def cut(self) -> None:
        self.copy()
        self.delete()

    def delete(self) -> None:
        self.write("Clear", dict.fromkeys(self.selected_cells(), ""))

    def paste(self) -> None:
        if block := pasted_block():
            self.write("Paste", self.placed(block))

    def placed(self, block: Block) -> dict[Cell, str]:
        """One row fills every selected row, as in a spreadsheet; more start at the selection."""
        cells = self.selected_cells()
        if len(block) == len(block[0]) == 1 and cells:
            return dict.fromkeys(cells, block[0][0])
        top, left = cells[0] if cells else self.cell_without_selection(block)
        rows = list(enumerate(block, top))
        if len(block) == 1 and cells:
            rows = [(row, block[0]) for row in sorted({row for row, _ in cells})]
        return {(row, at): text for row, texts in rows for at, text in enumerate(texts, left)}

    def cell_without_selection(self, block: Block) -> Cell:
        return 0, 0

    def keyPressEvent(self, event: QKeyEvent) -> None:
        keys = QKeySequence.StandardKey
        actions = {keys.Copy: self.copy, keys.Cut: self.cut, keys.Paste: self.paste}
        action = next((act for key, act in actions.items() if event.matches(key)), None)
        editing = self.state() == self.State.EditingState
        if action:
            action()
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self.delete()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and not editing:
            self.edit(self.currentIndex(), self.EditTrigger.EditKeyPressed, event)
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self.hasFocus() and self.currentIndex().isValid():
            colours, wrong = theme.colours(), self.currentIndex().data(BACKGROUND) is not None
            with QPainter(self.viewport()) as painter:
                painter.setPen(QPen(QColor(colours.error if wrong else colours.accent), 2))
                painter.drawRect(self.visualRect(self.currentIndex()).adjusted(1, 1, -1, -1))

    def _editor(self, parent: QWidget, index: Index) -> QLineEdit:
        editor = self.make_editor(parent, index)
        editor.complained.connect(self.complained)
        return editor

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        """Enter moves on to the cell below, unless several are selected, and Tab to the next."""
        hints = QAbstractItemDelegate.EndEditHint
        step = {hints.EditNextItem: 1, hints.EditPreviousItem: -1}.get(hint, 0)
        super().closeEditor(editor, hints.NoHint if step else hint)
        self.complained.emit("")
        here = self.currentIndex()
        below = here.siblingAtRow(here.row() + 1)
        if step:
            self._step_aside(step)
        elif hint == hints.SubmitModelCache and below.isValid() and len(self.selected_cells()) <= 1:
            self.setCurrentIndex(below)

    def focusNextPrevChild(self, forwards: bool) -> bool:
        """Tab goes along the row. From the row's end it leaves the table, which is thus no trap."""
        is_in_row = self.hasFocus() and self.selectionModel().hasSelection()
        has_stepped = is_in_row and self._step_aside(1 if forwards else -1)
        return has_stepped or super().focusNextPrevChild(forwards)

    def _step_aside(self, step: int) -> bool:
        beside = self.currentIndex().siblingAtColumn(self.currentIndex().column() + step)
        if beside.isValid():
            alone = QItemSelectionModel.SelectionFlag.ClearAndSelect
            self.selectionModel().setCurrentIndex(beside, alone)
        return beside.isValid()

    def _enter(self, index: QModelIndex, text: str) -> None:
        self.write("Edit", dict.fromkeys(self.edited_with((index.row(), index.column())), text))

    def edited_with(self, cell: Cell) -> list[Cell]:
        """What is typed goes into every selected cell of its column."""
        selected = self.selected_cells()
        return [other for other in selected if other[1] == cell[1]] if cell in selected else [cell]


def commit_typing() -> None:
    """Before saving or solving, take in a value that is still being typed."""
    if isinstance(line := QApplication.focusWidget(), CheckedLine):
        viewport = line.parentWidget()
        if viewport and isinstance(table := viewport.parentWidget(), Grid):
            table.setFocus()
        else:
            line.editingFinished.emit()
