"""The table that the Routes and Not served views share."""

from collections.abc import Callable, Sequence
from typing import Generic

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QTableView

from dockplan_gui.widgets.table import Row, RowsModel, style_table


class PlanTable(QTableView, Generic[Row]):
    """Shows rows of which one may be selected. Only the user's choice of a row is `picked`."""

    picked = Signal(object)

    def __init__(self, rows: RowsModel[Row], name: str) -> None:
        super().__init__()
        self._rows, self._following = rows, False
        self.setModel(rows)
        style_table(self, name)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.selectionModel().selectionChanged.connect(self._pick)

    @property
    def selected(self) -> Row | None:
        chosen = self.selectionModel().selectedIndexes()
        return self._rows.rows[chosen[0].row()] if chosen else None

    def show_rows(self, rows: Sequence[Row]) -> None:
        self._rows.set_rows(rows)
        for column in range(self._rows.columnCount() - 1):
            self.resizeColumnToContents(column)
            self.setColumnWidth(column, min(260, self.columnWidth(column) + 14))

    def follow(self, is_wanted: Callable[[Row], bool]) -> int | None:
        """Select the first row that is wanted, or none, and return its number."""
        found = next((at for at, row in enumerate(self._rows.rows) if is_wanted(row)), None)
        self._following = True
        if found is None:
            self.clearSelection()
        else:
            self.selectRow(found)
        self._following = False
        return found

    def _pick(self) -> None:
        if not self._following and (row := self.selected) is not None:
            self.picked.emit(row)
