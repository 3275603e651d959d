"""A read-only table of any rows, and the look that all tables share."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, QSize, Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QAbstractItemView, QTableView, QWidget

from dockplan_gui.widgets.text import plain_tooltip

Row = TypeVar("Row")
Index = QModelIndex | QPersistentModelIndex

ROOT = QModelIndex()
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter

# Looking a member up in a Qt enum is slow, and `data` is asked seven times for each cell painted.
DISPLAY = Qt.ItemDataRole.DisplayRole.value
ALIGNMENT = Qt.ItemDataRole.TextAlignmentRole.value
DECORATION = Qt.ItemDataRole.DecorationRole.value
TOOLTIP = Qt.ItemDataRole.ToolTipRole.value


@dataclass(frozen=True)
class ViewColumn(Generic[Row]):
    """`key` sorts in place of the text; `swatch` gives a colour to show before it."""

    title: str
    text: Callable[[Row], str]
    numeric: bool = False
    key: Callable[[Row], Any] | None = None
    swatch: Callable[[Row], str | None] | None = None


class FlatModel(QAbstractTableModel):
    """A table whose rows hold no further rows. A subclass gives its `shape`: rows and columns."""

    def shape(self) -> tuple[int, int]:
        raise NotImplementedError

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self.shape()[0]

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self.shape()[1]


class RowsModel(FlatModel, Generic[Row]):
    """`rows` is in the order shown."""

    def __init__(self, columns: Sequence[ViewColumn[Row]], parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.columns = columns
        self.rows: list[Row] = []
        self._sorting = (-1, Qt.SortOrder.AscendingOrder)

    def set_rows(self, rows: Sequence[Row]) -> None:
        self.beginResetModel()
        self.rows = list(rows)
        column, order = self._sorting
        if 0 <= column < len(self.columns):
            key = self.columns[column].key or self.columns[column].text
            self.rows.sort(key=key, reverse=order == Qt.SortOrder.DescendingOrder)
        self.endResetModel()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sorting = (column, order)
        self.set_rows(self.rows)

    def shape(self) -> tuple[int, int]:
        return len(self.rows), len(self.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        if orientation != Qt.Orientation.Horizontal or section >= len(self.columns):
            return None
        if role == ALIGNMENT:
            return RIGHT if self.columns[section].numeric else LEFT
        return self.columns[section].title if role == DISPLAY else None

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        if role not in (DISPLAY, ALIGNMENT, DECORATION, TOOLTIP) or not index.isValid():
            return None
        column, row = self.columns[index.column()], self.rows[index.row()]
        if role == DISPLAY:
            return column.text(row)
        if role == ALIGNMENT:
            return RIGHT if column.numeric else LEFT
        if role == TOOLTIP:
            return plain_tooltip(column.text(row))
        colour = column.swatch(row) if column.swatch else None
        return QColor(colour) if colour else None


def style_table(view: QTableView, name: str) -> None:
    """`name` is what a screen reader calls the table."""
    view.setAccessibleName(name)
    view.setAlternatingRowColors(True)
    view.setShowGrid(False)
    view.setWordWrap(False)
    view.setTabKeyNavigation(False)
    view.setIconSize(QSize(10, 10))
    view.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
    view.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
    view.verticalHeader().hide()
    view.verticalHeader().setDefaultSectionSize(view.fontMetrics().height() + 9)
    header = view.horizontalHeader()
    header.setHighlightSections(False)
    header.setStretchLastSection(True)
    header.setResizeContentsPrecision(30)
    header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
