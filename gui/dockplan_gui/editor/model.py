"""The orders, trucks or places of the document, as a sorted and filtered table."""

import math
import re
from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor

from dockplan.facade.day import Field, size_problems
from dockplan_gui import theme
from dockplan_gui.document import Document
from dockplan_gui.editor.edits import CellEdit, with_cells
from dockplan_gui.editor.fields import TableName, columns_of, help_of, title_of
from dockplan_gui.editor.status import Statuses
from dockplan_gui.editor.topics import Topics
from dockplan_gui.editor.values import exact_text, message_of, shown_text
from dockplan_gui.widgets.table import (
    ALIGNMENT,
    DECORATION,
    DISPLAY,
    LEFT,
    RIGHT,
    TOOLTIP,
    FlatModel,
    Index,
)
from dockplan_gui.widgets.text import plain_tooltip
from dockplan_gui.widgets.turns import Turns

EDIT = Qt.ItemDataRole.EditRole.value
CHECK = Qt.ItemDataRole.CheckStateRole.value
BACKGROUND = Qt.ItemDataRole.BackgroundRole.value
FOREGROUND = Qt.ItemDataRole.ForegroundRole.value
SPOKEN = Qt.ItemDataRole.AccessibleDescriptionRole.value
_ANSWERED = {DISPLAY, EDIT, CHECK, BACKGROUND, FOREGROUND, ALIGNMENT, DECORATION, TOOLTIP, SPOKEN}
_HORIZONTAL = Qt.Orientation.Horizontal
_READ_ONLY = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
EDITABLE = _READ_ONLY | Qt.ItemFlag.ItemIsEditable

STATUS = Field("text", "Status", "What the plan does with it.")


class DayTableModel(FlatModel):
    """`shown` holds each visible row's index in the day. Rows stay put while they are edited."""

    def __init__(self, document: Document, table: TableName) -> None:
        super().__init__()
        self.document, self.table = document, table
        self.fields: tuple[Field, ...] = ()
        self.records: Sequence[Any] = ()
        self.shown: list[int] = []
        self._words: list[str] = []
        self._sorting = (-1, Qt.SortOrder.AscendingOrder)
        self.topics = Topics.of(document)
        self._follow_document()
        self.topics.changed.connect(self._follow_document)
        document.changed.connect(self._follow_document)
        document.loaded.connect(self._arrange)

    def set_filter(self, text: str) -> None:
        """Keep the rows that have every word somewhere."""
        if (words := text.casefold().split()) != self._words:
            self._words = words
            self._arrange()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sorting = (column, order)
        self._arrange()

    def apply(self, label: str, edits: Sequence[CellEdit]) -> None:
        size = max((edit.row + 1 for edit in edits), default=0)
        if self.has_room_for(size):
            day, plan = with_cells(self.document.instance, self.document.plan, self.table, edits)
            self.document.apply(label, instance=day, plan=plan)

    def has_room_for(self, size: int) -> bool:
        sizes = [size if self.table == table else 0 for table in ("orders", "trucks")]
        for problem in (problems := size_problems(*sizes)):
            self.document.notify(f"Nothing was added: with it {problem.message}.", "error")
        return not problems

    def shape(self) -> tuple[int, int]:
        return len(self.shown), len(self.fields)

    def flags(self, index: Index) -> Qt.ItemFlag:
        column = index.column()
        return EDITABLE if column > 0 and self.fields[column].kind != "flag" else _READ_ONLY

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        if role not in (DISPLAY, ALIGNMENT, TOOLTIP):
            return None
        if orientation != _HORIZONTAL:
            if role != DISPLAY or section >= len(self.shown):
                return RIGHT if role == ALIGNMENT else None
            return str(self.shown[section] + 1)
        field = self.fields[section]
        if role == ALIGNMENT:
            return RIGHT if field.numeric else LEFT
        title = title_of(field, self.document.instance.currency)
        return title if role == DISPLAY else plain_tooltip(help_of(field))

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        if role not in _ANSWERED or not index.isValid():
            return None
        at, field = self.shown[index.row()], self.fields[index.column()]
        if role == ALIGNMENT:
            return RIGHT if field.numeric else LEFT
        if field is STATUS:
            return self._status_data(self.records[at], role)
        value, fault = field.get(self.records[at]), self._faults.get((at, field.key))
        if role == DISPLAY:
            return shown_text(field, value) or ("?" if fault and field.kind != "flag" else "")
        if role == EDIT:
            return exact_text(field, value)
        if role == CHECK and field.kind == "flag":
            return Qt.CheckState.Checked if value else Qt.CheckState.Unchecked
        if fault:
            return _fault_data(fault, role)
        if role == FOREGROUND and value is None:
            return QColor(theme.colours().muted)
        return plain_tooltip(value) if role == TOOLTIP and isinstance(value, str) else None

    def _status_data(self, record: Any, role: int) -> Any:
        if role in (DISPLAY, EDIT):
            return self._statuses.text(record)
        if role == DECORATION:
            return QColor(colour) if (colour := self._statuses.colour(record)) else None
        if fault := self._statuses.faults.get(record.id):
            return _fault_data(fault, role)
        if role == FOREGROUND and not self._statuses.colour(record):
            return QColor(theme.colours().muted)
        return plain_tooltip(self._statuses.text(record)) if role == TOOLTIP else None

    def _follow_document(self) -> None:
        day = self.document.instance
        shown = (f for f in columns_of(self.table, day) if self.topics.shows(self.table, f))
        records, fields = getattr(day, self.table), (STATUS, *shown)
        self._statuses = Statuses(self.document.state, self.table)
        self._faults = {
            (problem.index, problem.field): message_of(problem, day)
            for problem in self.document.problems
            if problem.section == self.table
        }
        if len(records) != len(self.records) or fields != self.fields:
            self.beginResetModel()
            if fields != self.fields:
                self._sorting = (-1, self._sorting[1])
            self.records, self.fields = records, fields
            self.shown = self._arranged()
            self.endResetModel()
        else:
            self.records = records
            Turns.of(self.document).soon(self._announce_cells)

    def _announce_cells(self) -> None:
        if self.shown:
            last = self.index(len(self.shown) - 1, len(self.fields) - 1)
            self.dataChanged.emit(self.index(0, 0), last)

    def _arrange(self) -> None:
        self.beginResetModel()
        self.shown = self._arranged()
        self.endResetModel()

    def _arranged(self) -> list[int]:
        shown = list(range(len(self.records)))
        if self._words:
            shown = [at for at in shown if self._matches(self.records[at])]
        column, order = self._sorting
        if 0 <= column < len(self.fields):
            field, is_reversed = self.fields[column], order == Qt.SortOrder.DescendingOrder
            shown.sort(key=lambda at: self._sort_key(field, self.records[at]), reverse=is_reversed)
        return shown

    def _matches(self, record: Any) -> bool:
        parts = [self._statuses.text(record)]
        for field in self.fields[1:]:
            if not field.numeric and (value := field.get(record)):
                parts.append(field.title if field.kind == "flag" else exact_text(field, value))
        text = "\n".join(parts).casefold()
        return all(word in text for word in self._words)

    def _sort_key(self, field: Field, record: Any) -> Any:
        value: Any = self._statuses.text(record) if field is STATUS else field.get(record)
        if field.numeric or field.kind == "flag":
            return math.inf if value is None or math.isnan(value) else value
        # O2 comes before O10.
        text = exact_text(field, value).casefold()
        return re.sub(r"\d+", lambda digits: digits[0].zfill(20), text)


def _fault_data(message: str, role: int) -> Any:
    if role in (BACKGROUND, FOREGROUND):
        colours = theme.colours()
        return QColor(colours.error_soft if role == BACKGROUND else colours.error)
    return plain_tooltip(message) if role == TOOLTIP else message if role == SPOKEN else None
