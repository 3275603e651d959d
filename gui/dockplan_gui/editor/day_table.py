"""The editable table of orders, trucks or places."""

from collections.abc import Sequence

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QModelIndex, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent, QShowEvent
from PySide6.QtWidgets import QTableView, QWidget

from dockplan.facade.files import CellError
from dockplan.facade.wording import count, listing
from dockplan_gui.document import Document
from dockplan_gui.editor import edits
from dockplan_gui.editor.cell_editor import CheckedLine
from dockplan_gui.editor.clipboard import Block, decimal_mark_of, guarded, pasted_headings
from dockplan_gui.editor.fields import TableName, fields_under, title_of
from dockplan_gui.editor.frozen_columns import FrozenColumns
from dockplan_gui.editor.grid import Cell, Grid
from dockplan_gui.editor.model import STATUS, DayTableModel
from dockplan_gui.editor.status import is_status
from dockplan_gui.editor.topics import topic_of
from dockplan_gui.editor.values import complaint_about, exact_text, position_in, read_text
from dockplan_gui.widgets.table import Index
from dockplan_gui.widgets.turns import Turns

ID_COLUMN = 1
WIDEST_COLUMN = 190
ROWS_MEASURED = 40


class DayTable(Grid):
    """Shares its current row with the other views through the document's selection."""

    def __init__(self, document: Document, table: TableName) -> None:
        super().__init__(table.capitalize())
        self.document, self.table, self.noun = document, table, table.removesuffix("s")
        self.rows = DayTableModel(document, table)
        self.rows.setParent(self)
        self.setModel(self.rows)
        self.setSortingEnabled(True)
        self.horizontalHeader().setSortIndicatorClearable(True)
        self.frozen = FrozenColumns(self, ID_COLUMN + 1)
        self.frozen.horizontalHeader().sectionClicked.connect(self._sort_by)
        self.selectionModel().currentRowChanged.connect(self._share_selection)
        self.selectionModel().selectionChanged.connect(self._share_selection)
        document.selection_changed.connect(self._follow_selection)
        document.changed.connect(self._widen_soon)
        document.loaded.connect(self.fit_columns)
        document.loaded.connect(lambda: self.horizontalScrollBar().setValue(0))
        self.rows.topics.changed.connect(self._follow_columns)
        self.rows.topics.asked_for.connect(self._scroll_to_topics)
        self._columns, self._remark = self.rows.fields, ""
        self.fit_columns()

    def hide_status(self) -> None:
        """Where there will be no plan."""
        self.rows.modelReset.connect(lambda: self.hideColumn(0))
        self.hideColumn(0)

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

        if index.column() <= ID_COLUMN:
            self.horizontalScrollBar().setValue(0)
        editor = CheckedLine(field, check, parent)
        editor.offer_names_from(self.document.instance)
        return editor

    def copied_text(self, cell: Cell) -> str:
        field = self.rows.fields[cell[1]]
        if field is STATUS:
            return guarded(self.rows.index(*cell).data())
        text = exact_text(field, field.get(self.rows.records[self.rows.shown[cell[0]]]))
        return text if field.numeric and not text.startswith(("=", "@")) else guarded(text)

    def copied_headings(self, columns: list[int]) -> list[str]:
        """Whole rows take the names of their fields along, as another day may show others."""
        fields = self.rows.fields
        return [self.table, *(field.key for field in fields[1:])] * (len(columns) == len(fields))

    def edited_with(self, cell: Cell) -> list[Cell]:
        return [cell] if cell[1] == ID_COLUMN else super().edited_with(cell)

    def cell_without_selection(self, block: Block) -> Cell:
        return len(self.rows.shown), ID_COLUMN

    def placed(self, block: Block) -> dict[Cell, str]:
        """Under a row of headings, each column goes to its field."""
        fills_rows = len(block) == 1 < len(self.selected_indices())
        if (own := pasted_headings())[:1] == [self.table] and not fills_rows:
            block = [[STATUS.title, *own[1:]], *block]
        headed = fields_under(block, self.table) if len(block) > 1 else []
        # New columns clear the selection.
        cells = self.selected_cells()
        self.rows.topics.show(topic_of(self.table, field) for own in headed for field in own)
        top, left = cells[0] if cells else self.cell_without_selection(block)
        if headed:
            shown = self.rows.fields
            columns = [[shown.index(f) for f in own if f in shown] for own in headed]
            self._note_unused([h for h, at in zip(block[0], columns, strict=True) if not at])
            return {
                (row, column): text
                for row, line in enumerate(block[1:], top)
                for targets, text in zip(columns, line, strict=False)
                for column in targets
            }
        # Only rows that were copied whole from here begin with their status.
        whole = len(block[0]) == len(self.rows.fields) and self._begin_with_status(block)
        shift = -left if whole else 1 if left == 0 and len(block[0]) > 1 else 0
        return {(row, at + shift): text for (row, at), text in super().placed(block).items()}

    def _begin_with_status(self, block: Block) -> bool:
        trucks = self.document.instance.truck_by_id
        return all(is_status(row[0], self.table, trucks) for row in block)

    def _note_unused(self, headings: list[str]) -> None:
        if unused := [
            f'"{text[:30]}"' for text in headings if text.strip() not in ("", STATUS.title)
        ]:
            self._remark = f"Not pasted, as this table has no such column: {listing(unused)}."

    def write(self, verb: str, texts: dict[Cell, str]) -> None:
        fields, shown, size = self.rows.fields, self.rows.shown, len(self.rows.records)
        usable = {cell: text for cell, text in texts.items() if 0 < cell[1] < len(fields)}
        usable |= self._split_positions(usable)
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
        remark, self._remark = self._remark, ""
        if any(text for (_, column), text in texts.items() if column >= len(fields)):
            remark = "Cells to the right of the last column were left out."
        if changes:
            one = _plain(changes[0].field.title)
            what = one if len(changes) == 1 else count(len(changes), "cell")
            self.rows.apply(f"{verb} {what}", changes)
            if changes[0].row >= size:
                self.go_to(range(size, len(self.rows.records)))
        if remark:
            self.document.notify(remark, "warning")

    def _split_positions(self, texts: dict[Cell, str]) -> dict[Cell, str]:
        """A map gives latitude and longitude as one text, which fills both columns."""
        keys, split = [field.key for field in self.rows.fields], {}
        for (row, column), text in texts.items():
            if keys[column] in ("lat", "lon") and (position := position_in(text)):
                for key, degrees in zip(("lat", "lon"), position, strict=True):
                    split[row, keys.index(key)] = repr(degrees)
        return split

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

    def scrollTo(
        self, index: Index, hint: QTableView.ScrollHint = QTableView.ScrollHint.EnsureVisible
    ) -> None:
        """Choosing a row by its status or id leaves the other columns where they are."""
        bar = self.horizontalScrollBar()
        scrolled, is_in_view = bar.value(), self.frozen.isVisible() and index.column() <= ID_COLUMN
        super().scrollTo(index, hint)
        if is_in_view:
            bar.setValue(scrolled)
        self.frozen.uncover(index)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._widen_columns()

    def _follow_columns(self) -> None:
        old, self._columns = self._columns, self.rows.fields
        if old == self._columns:
            return
        self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.fit_columns()

    def _scroll_to_topics(self, topics: set[str]) -> None:
        """They may lie far to the right. Columns that an import brings leave the view alone."""
        shown = enumerate(self._columns)
        new = [column for column, field in shown if topic_of(self.table, field) in topics]
        if new and self.isVisible():
            self.updateGeometries()
            left = self.horizontalHeader().sectionPosition(new[0])
            self.horizontalScrollBar().setValue(
                left - max(self.frozen.covered, self.viewport().width() // 3)
            )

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
            title = title_of(field, self.document.instance.currency)
            widest = max(map(metrics.horizontalAdvance, [*texts, *title.split("\n")]))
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
