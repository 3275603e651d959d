"""The dock, the budget and what else holds for the whole day."""

from PySide6.QtWidgets import QComboBox

from dockplan_gui.document import Document
from dockplan_gui.editor.edits import with_positions_in
from dockplan_gui.editor.field_form import FieldForm
from dockplan_gui.editor.fields import SECTIONS
from dockplan_gui.editor.topics import Topics
from dockplan_gui.widgets.layouts import row
from dockplan_gui.widgets.text import PlainLabel, named


class DockForm(FieldForm):
    def __init__(self, document: Document) -> None:
        super().__init__(document, "Dock and budget")
        day = {field.key: field for field in SECTIONS["day"] if field.topic != "map"}
        detour = day.pop("detour")
        for field in day.values():
            self.add_line(field)
        self._topics = Topics.of(document)
        self.more = self._topics.button("day", "dock")
        self.form.addRow(row((PlainLabel("The dock", "heading"), 1), self.more))
        for field in SECTIONS["dock"]:
            self.add_line(field)
        self.form.addRow(PlainLabel("Distances", "heading"))
        self.positions = named(QComboBox(), "Positions")
        self.positions.addItems(["x and y in km", "Latitude and longitude"])
        self.positions.setToolTip("The places keep their figures: x is read as longitude")
        self.positions.activated.connect(self._choose_positions)
        self.form.addRow("Positions", self.positions)
        self.add_line(detour)
        self._topics.changed.connect(self.show_day)
        self.setFocusProxy(self.lines["name"])
        self.show_day()

    def _choose_positions(self, choice: int) -> None:
        day = with_positions_in(self.document.instance, degrees=choice == 1)
        self.document.apply("Change the kind of positions", instance=day)

    def show_day(self) -> None:
        super().show_day()
        for line in self.lines.values():
            self.form.setRowVisible(line, self._topics.shows("day", line.field))
        self.positions.setCurrentIndex(int(self.document.instance.in_degrees))
