"""The dock, the budget and what else holds for the whole day."""

from functools import partial

from PySide6.QtWidgets import QComboBox, QFormLayout, QFrame, QHBoxLayout, QScrollArea, QWidget

from dockplan.model.fields import Field
from dockplan_gui.document import Document
from dockplan_gui.editor.cell_editor import CheckedLine
from dockplan_gui.editor.edits import with_positions_in
from dockplan_gui.editor.fields import SECTIONS, field_named, help_of
from dockplan_gui.editor.topics import Topics
from dockplan_gui.editor.values import complaint_about, exact_text, message_of, read_text
from dockplan_gui.widgets.text import PlainLabel, named, plain_tooltip, sentence


class DockForm(QScrollArea):
    """`lines` holds the inputs by field name."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.lines: dict[str, CheckedLine] = {}
        self._complaints: dict[str, PlainLabel] = {}
        page = QWidget()
        page.setObjectName("page")
        self._form = QFormLayout(page)
        self._form.setContentsMargins(12, 10, 12, 10)
        self._form.setVerticalSpacing(5)
        day = {field.key: field for field in SECTIONS["day"]}
        detour = day.pop("detour")
        for field in day.values():
            self._add_line(field)
        self._topics = Topics.of(document)
        self.more = self._topics.button("day", "dock")
        heading = QHBoxLayout()
        heading.addWidget(PlainLabel("The dock", "heading"), 1)
        heading.addWidget(self.more)
        self._form.addRow(heading)
        for field in SECTIONS["dock"]:
            self._add_line(field)
        self._form.addRow(PlainLabel("Distances", "heading"))
        self.positions = named(QComboBox(), "Positions")
        self.positions.addItems(["x and y in km", "Latitude and longitude"])
        self.positions.setToolTip("The places keep their figures: x is read as longitude")
        self.positions.activated.connect(self._choose_positions)
        self._form.addRow("Positions", self.positions)
        self._add_line(detour)
        self._topics.changed.connect(self._show_day)
        self.setWidget(page)
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAccessibleName("Dock and budget")
        self.setFocusProxy(self.lines["name"])
        document.instance_changed.connect(self._show_day)
        self._show_day()

    def go_to(self, field: Field) -> None:
        line = self.lines[field.key]
        self.ensureWidgetVisible(line)
        line.setFocus()
        line.selectAll()

    def _add_line(self, field: Field) -> None:
        line = self.lines[field.key] = CheckedLine(field, partial(self._check, field))
        line.setToolTip(plain_tooltip(help_of(field)))
        line.editingFinished.connect(partial(self._commit, field))
        line.complained.connect(partial(self._complain, field))
        self._complaints[field.key] = PlainLabel(role="error", wrap=True)
        self._form.addRow(field.title, line)
        self._form.addRow("", self._complaints[field.key])

    def _check(self, field: Field, text: str) -> str:
        return complaint_about(text, field, self.document.instance)

    def _complain(self, field: Field, complaint: str) -> None:
        self._complaints[field.key].setText(sentence(complaint))
        self._form.setRowVisible(self._complaints[field.key], bool(complaint))

    def _commit(self, field: Field) -> None:
        day, text = self.document.instance, self.lines[field.key].text()
        if text != exact_text(field, field.get(day)):
            changed = field.put(day, read_text(field, text))
            self.document.apply(f"Edit {field.title.lower()}", instance=changed)
            self._show_day()

    def _choose_positions(self, choice: int) -> None:
        day = with_positions_in(self.document.instance, degrees=choice == 1)
        self.document.apply("Change the kind of positions", instance=day)

    def _show_day(self) -> None:
        day = self.document.instance
        faults = {
            field_named(problem.section, problem.field): message_of(problem, day)
            for problem in self.document.problems
            if problem.index is None
        }
        for line in self.lines.values():
            self._form.setRowVisible(line, self._topics.shows("day", line.field))
            line.setText(exact_text(line.field, line.field.get(day)))
            line.setCursorPosition(0)
            line.offer_names_from(day)
            line.mark(faults.get(line.field, ""))
        self.positions.setCurrentIndex(int(day.in_degrees))
