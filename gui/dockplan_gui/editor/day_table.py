"""The editable table of orders, trucks or places."""

from collections.abc import Sequence

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QModelIndex, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from dockplan.files.sheets.to_day.values.cell_values import CellError
from dockplan.model.wording import count
from dockplan_gui.document import Document
from dockplan_gui.editor import edits
from dockplan_gui.editor.cell_editor import CheckedLine
from dockplan_gui.editor.clipboard import Block, decimal_mark_of, guarded
from dockplan_gui.editor.fields import SECTIONS, Table
from dockplan_gui.editor.grid import Cell, Grid
from dockplan_gui.editor.model import STATUS, DayTableModel
from dockplan_gui.editor.topics import topic_of
from dockplan_gui.editor.values import complaint_about, exact_text, read_text
from dockplan_gui.widgets.table import Index
from dockplan_gui.widgets.turns import Turns

ID_COLUMN = 1
WIDEST_COLUMN = 190
ROWS_MEASURED = 40


class DayTable(Grid):
    """Shares its current row with the other views through the document's selection."""

    def __init__(self, document: Document, table: Table) -> None:
        super().__init__(table.capitalize())
        self.document, self.table, self.noun = document, table, table.removesuffix("s")
        self.rows = DayTableModel(document, table)
        self.rows.setParent(self)
        self.setModel(self.rows)
        self.setSortingEnabled(True)
        self.horizontalHeader().setSortIndicatorClearable(True)
        self.horizontalScrollBar().valueChanged.connect(self._keep_ids_in_sight)
        self.selectionModel().currentRowChanged.connect(self._share_selection)
        self.selectionModel().selectionChanged.connect(self._share_selection)
        document.selection_changed.connect(self._follow_selection)
        document.changed.connect(self._widen_soon)
        document.loaded.connect(self.fit_columns)
        document.loaded.connect(lambda: self.horizontalScrollBar().setValue(0))
        self.rows.topics.changed.connect(self._follow_columns)
        self._columns = self.rows.fields
        self.fit_columns()

    def selected_indices(self) -> list[int]:
        """The selected rows, by their index in the day."""
        blocks = self.selectionModel().selection().toList()
        rows = {row for block in blocks for row in range(block.top(), block.bottom() + 1)}
        return [self.rows.shown[row] for row in sorted(rows)]

    def go_to(self, indices: Sequence[int], field: str = "id") -> None:
        """Select one field of these rows of the day, as far as the filter shows them."""
        wanted, names = set(indices), [each.key for each in self.rows.fields]
        column = names.index(field) if field in names else ID_COLUMN
        shown = [row for row, index in enumerate(self.rows.shown) if index in wanted]
        if not shown:
            return
        selection = QItemSelection()
        for row in shown:
            selection.select(self.rows.index(row, column), self.rows.index(row, column))
        self.setCurrentIndex(self.rows.index(shown[0], column))
        self.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        self.scrollTo(self.currentIndex())

    def add_row(self) -> None:
        size = len(self.rows.records)
        if self.rows.has_room_for(size + 1):
            day = edits.with_new_row(self.document.instance, self.table)
            self.document.apply(f"Add {self.noun}", instance=day)
            self.go_to([size])

    def duplicate_rows(self) -> None:
        chosen, size = self.selected_indices(), len(self.rows.records)
        if chosen and self.rows.has_room_for(size + len(chosen)):
            day = edits.with_copies(self.document.instance, self.table, chosen)
            self.document.apply(f"Duplicate {count(len(chosen), self.noun)}", instance=day)
            self.go_to(range(size, size + len(chosen)))

    def delete_rows(self) -> None:
        if chosen := self.selected_indices():
            row, document = self.rows.shown.index(chosen[0]), self.document
            day, plan = edits.without_rows(document.instance, document.plan, self.table, chosen)
            document.apply(f"Delete {count(len(chosen), self.noun)}", instance=day, plan=plan)
            self.go_to(self.rows.shown[row : row + 1] or self.rows.shown[-1:])

    def delete(self) -> None:
        """Whole rows are deleted; other cells are cleared."""
        if len(self.selected_cells()) == len(self.selected_indices()) * len(self.rows.fields):
            self.delete_rows()
        else:
            super().delete()

    def make_editor(self, parent: QWidget, index: Index) -> CheckedLine:
        field, at = self.rows.fields[index.column()], self.rows.shown[index.row()]

        def check(text: str) -> str:
            return complaint_about(text, field, self.document.instance, self.table, at)

        editor = CheckedLine(field, check, parent)
        editor.offer_names_from(self.document.instance)
        return editor

    def copied_text(self, cell: Cell) -> str:
        field = self.rows.fields[cell[1]]
        if field is STATUS:
            return guarded(self.rows.index(*cell).data())
        text = exact_text(field, field.get(self.rows.records[self.rows.shown[cell[0]]]))
        return text if field.numeric and not text.startswith(("=", "@")) else guarded(text)

    def edited_with(self, cell: Cell) -> list[Cell]:
        return [cell] if cell[1] == ID_COLUMN else super().edited_with(cell)

    def cell_without_selection(self, block: Block) -> Cell:
        return len(self.rows.shown), ID_COLUMN

    def placed(self, block: Block) -> dict[Cell, str]:
        """Under a row of this table's own titles, each column goes to its field."""
        declared = {_plain(name): f for f in SECTIONS[self.table] for name in (f.title, f.key)}
        if len(block) > 1 and (headed := [declared.get(_plain(text)) for text in block[0]]):
            self.rows.topics.show(topic_of(self.table, field) for field in headed if field)
        titles = {_plain(f.title): column for column, f in enumerate(self.rows.fields)}
        titles |= {_plain(f.key): column for column, f in enumerate(self.rows.fields) if f.key}
        cells = self.selected_cells()
        top, left = cells[0] if cells else self.cell_without_selection(block)
        columns = [titles.get(_plain(text), -1) for text in block[0]]
        if len(block) > 1 and min(columns) >= 0:
            rows = enumerate(block[1:], top)
            return {(row, c): t for row, line in rows for c, t in zip(columns, line, strict=False)}
        # Only rows that were copied whole from here begin with their status.
        whole = len(block[0]) == len(self.rows.fields)
        shift = -left if whole else 1 if left == 0 and len(block[0]) > 1 else 0
        return {(row, at + shift): text for (row, at), text in super().placed(block).items()}

    def write(self, verb: str, texts: dict[Cell, str]) -> None:
        fields, shown, size = self.rows.fields, self.rows.shown, len(self.rows.records)
        usable = {cell: text for cell, text in texts.items() if 0 < cell[1] < len(fields)}
        amounts = (t for (_, c), t in usable.items() if fields[c].kind in ("number", "money"))
        decimal, changes = decimal_mark_of(amounts), []
        for (row, column), text in usable.items():
            at, field = shown[row] if row < len(shown) else size + row - len(shown), fields[column]
            try:
                changes.append(edits.CellEdit(at, field, read_text(field, text, decimal)))
            except CellError as error:
                where = f"Row {at + 1}, {field.title}"
                self.document.notify(f"Nothing was pasted. {where}: {error}.", "error")
                return
        if any(text for (_, column), text in texts.items() if column >= len(fields)):
            self.document.notify("Cells to the right of the last column were left out.", "warning")
        if changes:
            one = _plain(changes[0].field.title)
            what = one if len(changes) == 1 else count(len(changes), "cell")
            self.rows.apply(f"{verb} {what}", changes)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        space, index = event.key() == Qt.Key.Key_Space, self.currentIndex()
        if space and event.modifiers() == Qt.KeyboardModifier.ShiftModifier:
            self.selectRow(index.row())
        elif event.key() == Qt.Key.Key_S and event.modifiers() == Qt.KeyboardModifier.AltModifier:
            self._sort_by(max(0, index.column()))
        elif not space or not self._toggle(index):
            super().keyPressEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        index = self.indexAt(event.position().toPoint())
        plain_click = event.button() == Qt.MouseButton.LeftButton and not event.modifiers()
        on_box = event.position().x() < self.visualRect(index).left() + 1.6 * self.rowHeight(0)
        if not (plain_click and on_box and self._is_flag(index)):
            super().mousePressEvent(event)
            return
        if not self.selectionModel().isSelected(index):
            self.setCurrentIndex(index)
        self._toggle(index)

    def fit_columns(self) -> None:
        for column, width in enumerate(self._natural_widths()):
            self.setColumnWidth(column, width)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._widen_columns()

    def _follow_columns(self) -> None:
        """New columns are brought into sight, as they may lie far to the right."""
        old, self._columns = self._columns, self.rows.fields
        if old == self._columns:
            return
        self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.fit_columns()
        new = [column for column, field in enumerate(self._columns) if field not in old]
        if new and self.isVisible():
            self.updateGeometries()
            left = self.horizontalHeader().sectionPosition(new[0])
            self.horizontalScrollBar().setValue(left - self.viewport().width() // 3)

    def _widen_soon(self) -> None:
        if self.isVisible():
            Turns.of(self.document).soon(self._widen_columns)

    def _widen_columns(self) -> None:
        if not self.isVisible():
            return
        for column, width in enumerate(self._natural_widths()):
            if width > self.columnWidth(column):
                self.setColumnWidth(column, width)

    def _natural_widths(self) -> list[int]:
        metrics, rows = self.fontMetrics(), range(min(ROWS_MEASURED, len(self.rows.shown)))
        widths = []
        for column, field in enumerate(self.rows.fields):
            texts = {self.rows.data(self.rows.index(row, column)) for row in rows}
            widest = max(map(metrics.horizontalAdvance, [*texts, *field.title.split("\n")]))
            widths.append(min(WIDEST_COLUMN, widest + (36 if field is STATUS else 18)))
        return widths

    def _sort_by(self, column: int) -> None:
        header, up = self.horizontalHeader(), Qt.SortOrder.AscendingOrder
        again = header.sortIndicatorSection() == column and header.sortIndicatorOrder() == up
        self.sortByColumn(column, Qt.SortOrder.DescendingOrder if again else up)
        self.setCurrentIndex(self.rows.index(0, column))

    def _is_flag(self, index: QModelIndex) -> bool:
        return index.isValid() and self.rows.fields[index.column()].kind == "flag"

    def _toggle(self, index: QModelIndex) -> bool:
        if is_flag := self._is_flag(index):
            cell = index.row(), index.column()
            text = "no" if self.copied_text(cell) == "yes" else "yes"
            self.write("Edit", dict.fromkeys(self.edited_with(cell), text))
        return is_flag

    def _keep_ids_in_sight(self, scrolled: int) -> None:
        self.rows.show_ids_in_margin(scrolled > self.columnWidth(0) + self.columnWidth(1) // 2)

    def _current_id(self) -> str | None:
        """Merely getting the focus gives a table a current cell, but selects nothing."""
        index = self.currentIndex()
        if not index.isValid() or not self.selectionModel().isSelected(index):
            return None
        return str(self.rows.records[self.rows.shown[index.row()]].id)

    def _share_selection(self) -> None:
        name = self._current_id()
        if name is not None and name != getattr(self.document.selection, self.noun):
            self.document.select(**{self.noun: name})  # type: ignore[arg-type]

    def _follow_selection(self) -> None:
        name = getattr(self.document.selection, self.noun)
        if name is None:
            # Renaming the current row unselects its old id, which must not move the cursor.
            if not self.isAncestorOf(self.window().focusWidget()):
                self.selectionModel().clear()
        elif name != self._current_id():
            for row, index in enumerate(self.rows.shown):
                if self.rows.records[index].id == name:
                    self.selectRow(row)
                    break


def _plain(title: str) -> str:
    return " ".join(title.casefold().split())
