"""The short forms of setting up a site."""

from collections.abc import Iterable
from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QComboBox, QLineEdit, QPushButton, QWidget

from dockplan.facade.day import MAX_ROUNDS, Field, Place
from dockplan_gui.document import Document
from dockplan_gui.editor.edits import CellEdit, with_cells
from dockplan_gui.editor.field_form import FieldForm
from dockplan_gui.editor.fields import SECTIONS
from dockplan_gui.editor.values import position_in
from dockplan_gui.widgets.layouts import STRETCH, row
from dockplan_gui.widgets.text import PlainLabel, named

_WHERE = "An address, a town, or 52.624, -1.401"
_FIELDS = {field.key: field for section in ("day", "dock") for field in SECTIONS[section]}
_OF_PLACES = {field.key: field for field in SECTIONS["places"]}


class ShortForm(FieldForm):
    def __init__(self, document: Document, name: str, keys: Iterable[str]) -> None:
        super().__init__(document, name)
        for key in keys:
            self.add_line(_FIELDS[key])
        self.show_day()

    def showEvent(self, event: QShowEvent) -> None:
        """It takes no more room than it needs, which is known only once it has its style."""
        super().showEvent(event)
        self.setFixedHeight(self.form.sizeHint().height())


class ReloadQuestion(QWidget):
    """Asks whether the trucks may reload, and gives the answer to the whole fleet.

    It always shows what the fleet has, so it follows an import or an edit of the Rounds column.
    """

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        question = "May your trucks come back to the dock and load again?"
        self.answer = named(QComboBox(), question)
        self.answer.addItem("No, one round a day")
        self.answer.addItems([f"Yes, up to {n} rounds a day" for n in range(2, MAX_ROUNDS + 1)])
        self.answer.activated.connect(self._set_rounds)
        self.setLayout(
            row(
                PlainLabel(question, "heading"),
                self.answer,
                STRETCH,
                margins=(12, 6, 12, 10),
            )
        )
        document.instance_changed.connect(self._show_fleet)
        self._show_fleet()

    def _set_rounds(self, index: int) -> None:
        day = self._document.instance
        trucks = tuple(replace(truck, max_rounds=index + 1) for truck in day.trucks)
        self._document.apply("Set the trucks' rounds", instance=replace(day, trucks=trucks))

    def _show_fleet(self) -> None:
        rounds = {truck.max_rounds for truck in self._document.instance.trucks}
        is_one_answer = len(rounds) == 1 and min(rounds) in range(1, MAX_ROUNDS + 1)
        self.answer.setEnabled(bool(rounds))
        self.answer.setPlaceholderText("See the Rounds column" if rounds else "Add a truck first")
        self.answer.setCurrentIndex(min(rounds) - 1 if is_one_answer else -1)


class DockPage(FieldForm):
    """The dock is a place too, whose name and position come first."""

    find_wanted = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document, "The dock")
        self.name = named(QLineEdit(), "Name of the dock")
        self.position = named(QLineEdit(placeholderText=_WHERE), "Position of the dock")
        self.show_on_map = QPushButton("On the map…", autoDefault=False)
        self.show_on_map.clicked.connect(self._find)
        self._about_position = PlainLabel(role="muted", wrap=True)
        # It changes just as the next field is clicked, which must not move from under the pointer.
        self._about_position.setFixedHeight(2 * self.fontMetrics().lineSpacing() + 4)
        self.form.addRow("Name", self.name)
        self.form.addRow("Position", row((self.position, 1), self.show_on_map))
        self.form.addRow("", self._about_position)
        self.name.editingFinished.connect(self._rename)
        self.position.editingFinished.connect(self._move)
        for field in (*SECTIONS["dock"], _FIELDS["currency"], _FIELDS["budget"]):
            if field.kind != "place":
                self.add_line(field)
        self.setFocusProxy(self.name)
        self.show_day()

    def show_day(self) -> None:
        super().show_day()
        dock = self._dock
        self.name.setText(dock.id)
        is_flat = dock.position is not None and dock.lat is None
        self.position.setEnabled(not is_flat)
        figures = (dock.x, dock.y) if is_flat else (dock.lat, dock.lon)
        is_exact = dock.position and not dock.found
        self.position.setText(", ".join(map(str, figures)) if is_exact else dock.address)
        self.show_on_map.setEnabled(not is_flat)
        if dock.found:
            doubt = f": {dock.doubt}" if dock.doubt else ""
            self._say(
                f"Put at the {dock.found.replace(':', '', 1)}{doubt}.",
                "warning" if doubt else "muted",
            )
        elif dock.address and not dock.position:
            self._say("Not found yet. Add its town, or choose a map in step 4.", "warning")
        else:
            self._say(
                "x and y in km." if is_flat else "Streets are found once there is a map (step 4)."
            )

    def _find(self) -> None:
        self.document.select(place=self._dock.id)
        self.find_wanted.emit()

    @property
    def _dock(self) -> Place:
        day = self.document.instance
        return day.place_by_id.get(day.dock.place, Place(day.dock.place))

    def _say(self, text: str, role: str = "muted") -> None:
        self._about_position.setText(text)
        self._about_position.set_role(role)

    def _rename(self) -> None:
        name = self.name.text().strip()
        if name and name not in self.document.instance.place_by_id:
            self._edit({_OF_PLACES["id"]: name})
        self.name.setText(self._dock.id)

    def _move(self) -> None:
        if not self.position.isModified():
            return
        text = self.position.text().strip()
        lat, lon = position_in(text) or (None, None)
        address = {} if lat is not None else {_OF_PLACES["address"]: text}
        self._edit({_OF_PLACES["lat"]: lat, _OF_PLACES["lon"]: lon, **address})

    def _edit(self, values: dict[Field, object]) -> None:
        day = self.document.instance
        at = day.places.index(self._dock)
        edits = [CellEdit(at, field, value) for field, value in values.items()]
        self.document.apply("Edit the dock", instance=with_cells(day, None, "places", edits)[0])
