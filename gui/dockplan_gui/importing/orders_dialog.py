"""The dialog that turns an order list, or a day's workbook, into one step of undo."""

from dataclasses import replace
from functools import partial
from itertools import pairwise
from pathlib import Path

from PySide6.QtCore import QSignalBlocker
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication, QSpinBox, QWidget

from dockplan.facade.day import AWAITING_MAP, Doubt, Instance, doubts_about, named_after_list
from dockplan.facade.files import Book, Choices, read_mapping, text_of, write_mapping
from dockplan.facade.maps import Watch
from dockplan.facade.spreadsheets import (
    CLASHES,
    DOCK_POSITION,
    ENCODING,
    LAYOUT,
    Imported,
    import_book,
    load_book,
)
from dockplan.facade.wording import count
from dockplan_gui.document import Document, blank_day
from dockplan_gui.file_dialogs import FileKind, ask_sources, ask_target, write_in_background
from dockplan_gui.importing.choice import Choice
from dockplan_gui.importing.mapping import MappingPanel, recall_columns, remember_columns
from dockplan_gui.importing.order_preview import OrderPreview
from dockplan_gui.importing.review import ReviewDialog
from dockplan_gui.tasks import TaskRunner
from dockplan_gui.widgets.layouts import STRETCH, row
from dockplan_gui.widgets.text import PlainLabel, sentence

_MODES = {
    "replace": "Replace the {} of this day",
    "add": "Add to the {} of this day",
    "new": "Start afresh, with a new dock and truck",
}
_WIDEST_COLUMN = 220
_MAPPING = FileKind("Mappings", ".json")


class ImportDialog(ReviewDialog):
    """Every change of a choice reads the rows again in a task, from the cells loaded once."""

    def __init__(
        self, parent: QWidget, document: Document, tasks: TaskRunner, path: Path, records: str = ""
    ) -> None:
        super().__init__(parent, document, tasks, f"Import {path.name}")
        self._path = path
        self._book: Book | None = None
        self._choices = Choices(columns=recall_columns())
        self._model: OrderPreview | None = None
        self.imported: Imported | None = None
        # Here the dock can be dragged afterwards, so any position is better than none.
        self.answers[DOCK_POSITION] = "middle"
        self.answers |= {LAYOUT: records} if records else {}
        self.mapping = MappingPanel()
        self.mapping.mapped.connect(self._map)
        self.mapping.answered.connect(self.answer)
        self.body.insertWidget(0, self.mapping)
        self.findings.cell_picked.connect(self._go_to)
        self.findings.cell_entered.connect(self._type_in_cell)
        self.save_mapping = self.add_button("Save mapping…", self._save_mapping)
        self.save_mapping.setToolTip("Keep these columns, units and answers for --mapping")
        self.load_mapping = self.add_button("Load mapping…", self._load_mapping)
        self.mode = Choice("What to do with the list", _MODES, 32)
        self._name_modes("orders")
        self.mode.activated.connect(self.refresh)
        self.sheet = Choice("Sheet", {})
        self.sheet.activated.connect(self._choose_sheet)
        self.header_row = QSpinBox(maximum=9999)
        self.header_row.setSpecialValueText("none")
        self.header_row.setKeyboardTracking(False)
        self.header_row.setAccessibleName("Row of the headings")
        self.header_row.valueChanged.connect(self._choose_header)
        self._sheet_label = PlainLabel("Sheet")
        self._fill_top()
        self.mode.setVisible(records != "places")
        earlier, orders = document.left_over, document.instance.order_by_id.keys()
        is_all_left_over = earlier and orders and orders <= earlier.order_by_id.keys()
        self._has_only_carried_over = bool(is_all_left_over)
        self.refresh()

    def refresh(self) -> None:
        mode = self.mode.currentData()
        choices = replace(self._choices, answers=dict(self.answers), add=mode == "add")
        base = self.document.instance
        if mode == "new":
            base = replace(blank_day(), name=self._path.stem)
        path, loaded, code_page = self._path, self._book, self.answers.get(ENCODING, "")

        def work(watch: Watch) -> tuple[Book, Imported, list[Doubt]]:
            fresh = loaded is not None and code_page in ("", loaded.encoding)
            book = loaded if loaded and fresh else load_book(path, code_page)
            imported = import_book(book, base, choices, watch=watch)
            day = None if imported.findings.problems else imported.instance
            return book, imported, doubts_about(day) if day else []

        self.read(work, self._show)

    def accept(self) -> None:
        imported = self.imported
        if not self.import_button.isEnabled() or imported is None or imported.instance is None:
            return
        chosen = self._choices.columns
        remember_columns({key: chosen[key] for key in self.mapping.keys if key in chosen})
        lines = [f"Imported {self._contents(imported)} from {self._path.name}."]
        lines[0] += self._apply(imported, imported.instance)
        findings = imported.findings
        # The map fills its roads by itself.
        if problems := sum(problem.field != AWAITING_MAP for problem in self.document.problems):
            lines[0] += f" {count(problems, 'problem is', 'problems are')} left to mend."
        lines += [*(sentence(str(problem)) for problem in findings.problems), *findings.warnings()]
        if self.document.instance.trucks == blank_day().trucks:
            lines.insert(1, "The day has one standard truck so far: enter your own under Trucks.")
        self.document.notify("\n".join(lines[:300]), "warning" if len(lines) > 1 else "good")
        self.document.places_to_check.emit()
        super().accept()

    def _apply(self, imported: Imported, day: Instance) -> str:
        """Gives what there is to say of the day's name and file."""
        document, label = self.document, f"Import {self._path.name}"
        old, had_file = document.instance, document.path
        if self.mode.currentData() == "add" or imported.records == "places":
            if self._has_only_carried_over:
                day = named_after_list(day, imported.date, self._path.stem, had_orders=False)
            document.apply(label, instance=day)
            return ""
        if imported.records == "trucks" and self.mode.currentData() != "new":
            document.apply(label, instance=day, plan=None)
            return ""
        awaits_orders = old.date and not old.orders and day.dock == old.dock
        if not imported.whole_day:
            day = named_after_list(day, imported.date, self._path.stem, bool(old.orders))
        is_same_day = awaits_orders and (day.date, day.name) == (old.date, old.name)
        document.apply(label, instance=day, plan=imported.plan, other_day=not is_same_day)
        if had_file and not is_same_day:
            return f" This is another day than {had_file.name}, so Save will ask for a name."
        return f" The list is for {day.date}." if day.date and day.date != old.date else ""

    def _is_addition(self, imported: Imported) -> bool:
        """To orders that were carried over, or a few for a day whose drivers have their sheets."""
        if imported.whole_day or imported.records != "orders":
            return False
        day = self.document.instance
        is_short = 0 < 2 * len(imported.orders) <= len(day.orders)
        is_late = bool(self.document.printed) and imported.date in ("", day.date) and is_short
        return is_late or self._has_only_carried_over

    def _name_modes(self, records: str) -> None:
        for index, text in enumerate(_MODES.values()):
            self.mode.setItemText(index, text.format(records))

    def _fill_top(self) -> None:
        where = self._sheet_label, self.sheet, PlainLabel("Headings in row"), self.header_row
        hint = PlainLabel("Cells are shown as they were read. Type over one to mend it.", "muted")
        self.top.addLayout(row(self.mode, 12, *where, STRETCH, hint))
        self._sheet_label.hide()
        self.sheet.hide()
        tab_order = (self.mode, self.sheet, self.header_row, self.mapping, self.preview)
        for before, after in pairwise(tab_order):
            QWidget.setTabOrder(before, after)

    def _show(self, result: tuple[Book, Imported, list[Doubt]]) -> None:
        book, imported, doubts = result
        if self._book is None and self._is_addition(imported):
            self._book = book
            if self._has_only_carried_over:
                self.answers[CLASHES] = "update"
            self.mode.show_key("add")
            self.refresh()
            return
        self._book, self.imported = book, imported
        table = imported.table
        self._name_modes(imported.records)
        grids = (grid for grid in book.grids if grid.rows)
        self.sheet.set_options({g.name: g.name + " (hidden)" * g.is_hidden for g in grids})
        self.sheet.show_key(table.grid.name)
        for widget in (self._sheet_label, self.sheet):
            widget.setVisible(self.sheet.count() > 1)
        with QSignalBlocker(self.header_row):
            self.header_row.setValue(table.header.number)
        self.mapping.show_table(table, imported.findings.units)
        self._show_preview(imported)
        summary = self._summary(imported)
        self.conclude(imported.findings, summary, imported.instance is not None, doubts)

    def _show_preview(self, imported: Imported) -> None:
        if self._model is None:
            self._model = OrderPreview(imported, self)
            self._model.edited.connect(self._edit)
            self.preview.setModel(self._model)
        else:
            self._model.show_import(imported)
        metrics, table = self.preview.fontMetrics(), imported.table
        # Asking the view to fit its columns would call the model thousands of times.
        for column in range(len(table.headings)):
            match = table.matches.get(column)
            title = table.label(match.key) if match else "not used"
            cells = (text_of(line.at(column))[:40] for line in table.rows[:30])
            longest = max(cells, key=len, default="") + " (+1) " * ("window" in title) + "0"
            width = max(map(metrics.horizontalAdvance, (title, longest, "00:00 (+1)")))
            self.preview.setColumnWidth(column, min(_WIDEST_COLUMN, width + 26))

    def _contents(self, imported: Imported) -> str:
        if imported.records == "places":
            return count(len(imported.table.rows), "place")
        if imported.records == "trucks" and imported.instance:
            kept = len(self.document.instance.trucks) * (self.mode.currentData() == "add")
            return count(len(imported.instance.trucks) - kept, "truck")
        return count(len(imported.orders), "order")

    def _summary(self, imported: Imported) -> str:
        if imported.instance is None:
            return "Say on the left what each column holds, or choose another row for the headings."
        orders = self._contents(imported)
        if imported.records == "places":
            text = f"{orders}, to join those that are known."
        elif imported.records == "trucks":
            has_orders = bool(imported.instance.orders)
            text = f"A fleet of {orders}." + " The day's orders stay." * has_orders
        elif imported.whole_day:
            text = f"A whole day with {orders}: it replaces the dock, trucks and places too."
        else:
            day = imported.instance
            trucks = count(len(day.trucks), "truck")
            text = f'{orders}, for the dock "{day.dock.place[:40]}" and {trucks}.'
        if problems := len(imported.findings.problems):
            text += f" {count(problems, 'problem')} to mend, here or after importing."
        if questions := len(imported.findings.questions):
            text += f" {count(questions, 'question')} to check."
        return text

    def _change(self, choices: Choices) -> None:
        self._choices = choices
        self.refresh()

    def _pinned(self) -> Choices:
        """Mapping or mending must not make another sheet or row look more like the table."""
        if self.imported is None:
            return self._choices
        table = self.imported.table
        return replace(self._choices, sheet=table.grid.name, header_row=table.header.number)

    def _choose_sheet(self) -> None:
        self._change(Choices(self.sheet.currentData(), columns=self._choices.columns))

    def _choose_header(self, row_number: int) -> None:
        self._change(replace(self._pinned(), header_row=row_number))

    def _map(self, column: int, field: str) -> None:
        keys, columns = self.mapping.keys, dict(self._choices.columns)
        fields = self.imported.table.fields if self.imported else ()
        if any(each.key == field and each.kind != "words" for each in fields):
            columns |= {key: "" for key in keys if columns.get(key) == field}
        self._change(replace(self._pinned(), columns=columns | {keys[column]: field}))

    def _edit(self, row_number: int, column: int, text: str) -> None:
        edits = {**self._choices.edits, (row_number, column): text}
        self._change(replace(self._pinned(), edits=edits))

    def _go_to(self, sheet: str, row_number: int, column: int) -> None:
        if self._model and (index := self._model.index_of(sheet, row_number, column)).isValid():
            self.preview.setCurrentIndex(index)

    def _type_in_cell(self, key: QKeyEvent | None) -> None:
        if self.preview.currentIndex().isValid():
            self.preview.setFocus()
            if key:
                QApplication.sendEvent(self.preview, key)

    def _save_mapping(self) -> None:
        if (imported := self.imported) is None:
            return
        if not (target := ask_target(self, self.document, "Save the mapping", "mapping", _MAPPING)):
            return
        findings, matches, keys = imported.findings, imported.table.matches, self.mapping.keys
        columns = {key: matches[n].key if n in matches else "" for n, key in enumerate(keys)}
        settled = (*findings.units.values(), *findings.questions.values())
        answers = {q.key: q.chosen for q in settled if q.key != DOCK_POSITION}
        choices = replace(self._choices, columns=columns, answers=answers)
        write = partial(write_mapping, target, choices)
        write_in_background(self.document, self._tasks, target, lambda _: write())

    def _load_mapping(self) -> None:
        def use(choices: Choices) -> None:
            self.answers |= choices.answers
            self._change(replace(choices, edits=self._choices.edits))

        for path in ask_sources(self, "Load a mapping", "Mappings (*.json);;All files (*)"):
            self.read(partial(lambda file, _: read_mapping(file), path), use)
