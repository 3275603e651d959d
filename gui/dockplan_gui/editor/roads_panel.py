"""The road table, with the ways to get one, complete it and remove it."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QMenu, QPushButton, QWidget

from dockplan.facade.day import Instance, Roads, travel_tables
from dockplan_gui.document import Document
from dockplan_gui.editor.roads_table import KM, MINUTES, RoadsTable
from dockplan_gui.widgets.layouts import STRETCH, column, row
from dockplan_gui.widgets.text import EmptyState, named

_NONE = (
    "No road table",
    "Distances are straight lines times the detour factor. "
    "For real distances and times, choose a map or import a road table.",
)
_AWAITED = ("No roads yet", "They are taken from the map for the places of each day's orders.")


def completed_roads(instance: Instance) -> Roads:
    """A table of every place: known roads stay, and new ones are straight lines or no road."""
    old, known = instance.roads, instance.roads.places if instance.roads else ()
    names = tuple(dict.fromkeys([*known, *instance.place_by_id]))
    placed = [place.id for place in instance.place_by_id.values() if place.position]
    km = np.full((len(names), len(names)), np.inf)
    if placed:
        row_of = {name: row for row, name in enumerate(names)}
        rows = [row_of[name] for name in placed]
        straight = travel_tables(replace(instance, roads=None), placed, placed)[0]
        km[np.ix_(rows, rows)] = np.where(np.isnan(straight), np.inf, straight.round(2))
    np.fill_diagonal(km, 0.0)
    if old is None:
        return Roads(names, km)
    minutes = None if old.minutes is None else _minutes_for(km, instance)
    km[: len(known), : len(known)] = old.km
    if minutes is not None:
        minutes[: len(known), : len(known)] = old.minutes
    return Roads(names, km, minutes)


def _minutes_for(km: NDArray[np.float64], instance: Instance) -> NDArray[np.float64]:
    speed = next((truck.speed for truck in instance.trucks if truck.speed > 0), 60.0)
    return (60 * km / speed).round(1)


class RoadsPanel(QWidget):
    import_requested = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.table = RoadsTable(document)
        self.measure = named(QComboBox(), "What the road table shows")
        self.measure.activated.connect(self._show_day)
        self._empty = EmptyState()
        importer = named(QPushButton("Import…"), "Import a road table")
        importer.clicked.connect(self.import_requested)
        change = named(QPushButton("Change  "), "Change the road table")
        change.setMenu(self._menu())
        top = row(self.measure, STRETCH, importer, change, margins=(6, 6, 6, 4))
        self._layout = column(top, (self.table, 1), (self._empty, 1), margins=0)
        self.setLayout(self._layout)
        self._own_table = importer, change
        self.setFocusProxy(importer)
        document.instance_changed.connect(self._show_day)
        self._show_day()

    def put_on_top(self, widget: QWidget) -> None:
        self._layout.insertWidget(0, widget)

    def _menu(self) -> QMenu:
        menu = QMenu(self)
        self.complete = menu.addAction("Fill in missing places with straight lines", self._complete)
        self.toggle_minutes = menu.addAction("", self._toggle_minutes)
        label = "Remove the road table"
        self.remove = menu.addAction(label, lambda: self._apply(label, None))
        return menu

    def _apply(self, label: str, roads: Roads | None) -> None:
        self.document.apply(label, instance=replace(self.document.instance, roads=roads))

    def _complete(self) -> None:
        self._apply("Fill in roads", completed_roads(self.document.instance))

    def _toggle_minutes(self) -> None:
        day = self.document.instance
        if roads := day.roads:
            minutes = _minutes_for(roads.km, day) if roads.minutes is None else None
            self._apply("Change driving times", replace(roads, minutes=minutes))

    def _show_day(self) -> None:
        day = self.document.instance
        roads = day.roads or Roads((), np.empty((0, 0)))
        fields = [KM] if roads.minutes is None else [KM, MINUTES]
        if self.measure.count() != len(fields):
            self.measure.clear()
            self.measure.addItems([f"{field.title}, from row to column" for field in fields])
        field = fields[self.measure.currentIndex()]
        self.table.roads.show(field, roads.places, field.get(roads))
        for widget in (self.table, self.measure):
            widget.setHidden(day.roads is None)
        self._empty.setHidden(day.roads is not None)
        self._empty.set_text(*(_AWAITED if day.map else _NONE))
        for button in self._own_table:
            button.setHidden(bool(day.map))
        self.complete.setEnabled(not day.place_by_id.keys() <= roads.row_of.keys())
        verb = "Add" if roads.minutes is None else "Remove"
        self.toggle_minutes.setText(f"{verb} driving times")
        for action in (self.toggle_minutes, self.remove):
            action.setEnabled(day.roads is not None)
