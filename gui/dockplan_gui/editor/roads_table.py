"""The road table as a square of cells, from each place to each other."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QWidget

from dockplan.facade.day import LARGEST, Field
from dockplan.facade.files import Unreadable
from dockplan_gui import theme
from dockplan_gui.document import Document
from dockplan_gui.editor.cell_editor import CheckedLine
from dockplan_gui.editor.clipboard import decimal_mark_of
from dockplan_gui.editor.grid import Cell, Grid
from dockplan_gui.editor.model import BACKGROUND, EDIT, EDITABLE, FOREGROUND
from dockplan_gui.editor.values import exact_text, read_text, shown_text
from dockplan_gui.widgets.table import ALIGNMENT, DISPLAY, RIGHT, TOOLTIP, FlatModel, Index
from dockplan_gui.widgets.text import plain_tooltip

KM = Field("number", "Kilometres", key="km", none="no road")
MINUTES = Field("minutes", "Minutes", key="minutes", none="no road")


class RoadsModel(FlatModel):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.field = KM
        self.places: tuple[str, ...] = ()
        self.cells: NDArray[np.float64] = np.empty((0, 0))

    def show(self, field: Field, places: tuple[str, ...], cells: NDArray[np.float64]) -> None:
        if places == self.places:
            self.field, self.cells = field, cells
            self.dataChanged.emit(self.index(0, 0), self.index(len(places) - 1, len(places) - 1))
        else:
            self.beginResetModel()
            self.field, self.places, self.cells = field, places, cells
            self.endResetModel()

    def shape(self) -> tuple[int, int]:
        return len(self.places), len(self.places)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return EDITABLE

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        if role == TOOLTIP:
            return plain_tooltip(self.places[section])
        return self.places[section][:22] if role == DISPLAY else None

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        if role not in (DISPLAY, EDIT, BACKGROUND, FOREGROUND):
            return RIGHT if role == ALIGNMENT else None
        cell = float(self.cells[index.row(), index.column()])
        value = None if cell == math.inf else cell
        if role in (DISPLAY, EDIT):
            return (shown_text if role == DISPLAY else exact_text)(self.field, value)
        if value is None:
            return QColor(theme.colours().muted) if role == FOREGROUND else None
        wrong = role == BACKGROUND and not 0 <= value <= LARGEST
        return QColor(theme.colours().error_soft) if wrong else None


class RoadsTable(Grid):
    def __init__(self, document: Document) -> None:
        super().__init__("Road table, from each row's place to each column's")
        self.document = document
        self.roads = RoadsModel(self)
        self.setModel(self.roads)
        self.horizontalHeader().setTextElideMode(Qt.TextElideMode.ElideRight)

    def make_editor(self, parent: QWidget, index: Index) -> CheckedLine:
        return CheckedLine(self.roads.field, self._complaint, parent)

    def copied_text(self, cell: Cell) -> str:
        return str(self.roads.data(self.roads.index(*cell), EDIT))

    def write(self, verb: str, texts: dict[Cell, str]) -> None:
        """As on import, a blank or negative cell is no road."""
        day, field, places = self.document.instance, self.roads.field, self.roads.places
        if day.roads is None or not texts:
            return
        if max(map(max, texts)) >= len(places):
            self.document.notify("Nothing was pasted: it does not fit in the table.", "error")
            return
        cells, decimal = self.roads.cells.copy(), decimal_mark_of(texts.values())
        for (row, column), text in texts.items():
            if isinstance(value := read_text(field, text, decimal), Unreadable):
                leg = f"From {places[row]} to {places[column]}"
                self.document.notify(f"Nothing was changed. {leg}: {value.complaint}.", "error")
                return
            cells[row, column] = math.inf if value is None or value < 0 else value
        roads = field.put(day.roads, cells)
        self.document.apply(f"{verb} roads", instance=replace(day, roads=roads))

    def _complaint(self, text: str) -> str:
        value = read_text(self.roads.field, text)
        return value.complaint if isinstance(value, Unreadable) else ""
