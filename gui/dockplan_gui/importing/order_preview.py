"""The rows of an order list, each cell shown as it was understood."""

import math
from operator import attrgetter
from typing import Any

from PySide6.QtCore import QModelIndex, QObject, Qt, Signal
from PySide6.QtGui import QColor

from dockplan.facade.day import Instance, Order
from dockplan.facade.files import Row, column_letters, text_of
from dockplan.facade.spreadsheets import ORDER_COLUMNS, PLACE_DETAILS, Imported
from dockplan.facade.wording import clock, number, spans_text, words_text
from dockplan_gui import theme
from dockplan_gui.editor.model import BACKGROUND, EDIT, EDITABLE, FOREGROUND
from dockplan_gui.widgets.table import ALIGNMENT, DISPLAY, LEFT, RIGHT, TOOLTIP, FlatModel, Index
from dockplan_gui.widgets.text import plain_tooltip

_ROLES = {DISPLAY, TOOLTIP, ALIGNMENT, EDIT, BACKGROUND, FOREGROUND}
_FIELDS = {field.key: field for field in ORDER_COLUMNS}
_LONGEST = 200


class OrderPreview(FlatModel):
    """`edited` gives the row number, the column and the new text. The file is not changed."""

    edited = Signal(int, int, str)

    def __init__(self, imported: Imported, parent: QObject) -> None:
        super().__init__(parent)
        self._take(imported)

    def show_import(self, imported: Imported) -> None:
        """Unless the table changes its shape, the cursor stays where it is."""
        table, old = imported.table, self._table
        old_shape, new_shape = ((t.grid.name, t.header.number, t.headings) for t in (old, table))
        reshaped = new_shape != old_shape
        if reshaped:
            self.beginResetModel()
        self._take(imported)
        if reshaped:
            self.endResetModel()
        elif self._rows and table.headings:
            last = len(table.headings) - 1
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, last)
            self.dataChanged.emit(self.index(0, 0), self.index(len(self._rows) - 1, last))

    def index_of(self, sheet: str, row_number: int, column: int) -> QModelIndex:
        rows = self._rows if sheet == self._table.grid.name else []
        row = next((i for i, row in enumerate(rows) if row.number == row_number), -1)
        return self.index(row, max(column, 0))

    def shape(self) -> tuple[int, int]:
        return len(self._rows), len(self._table.headings)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return EDITABLE

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        if role != DISPLAY:
            return None
        if orientation == Qt.Orientation.Vertical:
            return str(self._rows[section].number) if section < len(self._rows) else None
        match = self._table.matches.get(section)
        return f"{column_letters(section)}\n{self._table.label(match.key) if match else 'not used'}"

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        if role not in _ROLES or not index.isValid():
            return None
        row, column = self._rows[index.row()], index.column()
        written, match = text_of(row.at(column)), self._table.matches.get(column)
        sheet = self._table.grid.name
        fault = self._bad.get((sheet, row.number, column)) or self._bad.get((sheet, row.number, -1))
        order = self._orders.get(row.number) if self._table.fields is ORDER_COLUMNS else None
        if role == DISPLAY:
            if fault or not (match and order and self._day):
                return written[:_LONGEST]
            return (_as_read(self._day, order, match.key) or written)[:_LONGEST]
        if role == TOOLTIP:
            return plain_tooltip(fault or (written and f"In the file: {written[:_LONGEST]}"))
        if role == ALIGNMENT:
            return RIGHT if match and self._fields[match.key].numeric else LEFT
        colours = theme.colours()
        if role == BACKGROUND:
            return QColor(colours.error_soft) if fault else None
        if role == FOREGROUND:
            used = match and (row.number in self._used or not self._day)
            return QColor(colours.error if fault else colours.text if used else colours.muted)
        return written

    def setData(self, index: Index, value: Any, role: int = EDIT) -> bool:
        row = self._rows[index.row()]
        if value != text_of(row.at(index.column())):
            self.edited.emit(row.number, index.column(), value)
        return True

    def _take(self, imported: Imported) -> None:
        table = self._table = imported.table
        self._day, self._bad = imported.instance, imported.findings.bad_cells
        self._rows: list[Row] = [r for r in table.grid.rows if r.number > table.header.number]
        self._orders, self._fields = imported.orders, {field.key: field for field in table.fields}
        # The rows of stops and of trucks are shown as they were written.
        as_written = table.rows if table.fields is not ORDER_COLUMNS else ()
        self._used = {*imported.orders, *(row.number for row in as_written)}


def _as_read(day: Instance, order: Order, key: str) -> str:
    """Empty where the cell is best shown as it was written."""
    side, _, part = key.rpartition(".")
    if part == "window":
        stop = getattr(order, side)
        text = f"{clock(stop.open)} – {'any time' if stop.close is None else clock(stop.close)}"
        return f"{text}, shut {spans_text(stop.closed)}" if stop.closed else text
    if side and part in ("lat", "lon", "x", "y", *(field.key for field in PLACE_DETAILS)):
        value = getattr(day.place_by_id.get(getattr(order, side).place), part, None)
    elif part in ("position", "date", "status") or key == "service_minutes":
        return ""
    else:
        value = attrgetter(key)(order)
    if isinstance(value, tuple):
        return words_text(value) if _FIELDS[key].kind == "words" else ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if not isinstance(value, float) or not math.isfinite(value):
        return value if isinstance(value, str) else ""
    if _FIELDS[key].kind == "time":
        return clock(value) if value else ""
    return number(value, 6)
