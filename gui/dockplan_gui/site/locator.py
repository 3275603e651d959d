"""Finding places on the map, and checking those that a look-up was not sure of."""

from dataclasses import replace

from PySide6.QtCore import QPointF, QTimer
from PySide6.QtWidgets import QLineEdit, QListWidget, QWidget

from dockplan.facade.day import Instance, Place, with_position
from dockplan.facade.maps import (
    AddressMatch,
    extract_in_memory,
    finder_for,
    is_on_a_grid,
    lost_places,
    placed_at,
)
from dockplan_gui.document import Document, Selected
from dockplan_gui.editor.values import position_in
from dockplan_gui.tasks import TaskRunner
from dockplan_gui.views.map import place_edits
from dockplan_gui.views.map.canvas import MapCanvas
from dockplan_gui.views.map.projection import from_qt
from dockplan_gui.widgets.dialogs import Button, Dialog, Role
from dockplan_gui.widgets.layouts import column, row
from dockplan_gui.widgets.text import PlainLabel, named, sentence

_TASK = "look up"
_TYPING_MILLISECONDS = 250
# Pixels for a km of the map, to judge a match by.
_ZOOMS = {"house": 400.0, "street": 250.0, "postcode": 60.0, "town": 25.0}


def places_to_check(day: Instance) -> list[str]:
    return [place.id for place in (*lost_places(day), *(p for p in day.places if p.doubt))]


def open_locator(parent: QWidget, document: Document, tasks: TaskRunner) -> None:
    """For the selected place, and all that need it."""
    day = document.instance
    names = [*filter(None, [document.selection.place]), *places_to_check(day)]
    if is_on_a_grid(day):
        document.notify("This day has x and y in km, so its places are on no map.", "warning")
    elif not names:
        document.notify("No place needs checking. To look one up, select it under Places first.")
    else:
        Locator(parent, document, tasks, list(dict.fromkeys(names))).open()


class _Map(MapCanvas):
    def __init__(self, locator: "Locator") -> None:
        super().__init__()
        self._locator = locator
        self.controls.hide_switches()

    def clicked_at(self, pixel: QPointF) -> None:
        point = self.frame.viewport.to_plane(from_qt(pixel))
        if (projection := self.frame.scene.sites.projection).in_degrees:
            self._locator.propose(place_edits.place_at("", projection, point), "Where you clicked")


class Locator(Dialog):
    """`proposal` is the place in hand as it would be if it were accepted."""

    def __init__(
        self, parent: QWidget, document: Document, tasks: TaskRunner, names: list[str]
    ) -> None:
        super().__init__(parent, "Find places on the map", Button.Close)
        self._document, self._tasks, self._names = document, tasks, names
        self._matches: list[AddressMatch] = []
        self.proposal = Place("")
        self.places = named(QListWidget(), "Places to check")
        self.places.addItems(names)
        self.about = PlainLabel(wrap=True)
        self.search = named(QLineEdit(placeholderText="Address, town or 52.624, -1.401"), "Search")
        self.matches = named(QListWidget(), "Matches")
        self.status = PlainLabel(wrap=True)
        self.map = _Map(self)
        self.use = self.add_main_button("&Use this position", Role.ActionRole)
        self._lay_out()
        self._typing = QTimer(self, singleShot=True, interval=_TYPING_MILLISECONDS)
        self._typing.timeout.connect(lambda: self._look_up(True))
        self.search.textEdited.connect(self._wait_for_typing)
        self.places.currentRowChanged.connect(self._take_up)
        self.matches.currentRowChanged.connect(self._choose)
        self.use.clicked.connect(self._use)
        self.places.setCurrentRow(0)

    def propose(self, position: Place, what: str, zoom: float | None = None) -> None:
        """With a `zoom`, the map moves there."""
        moved = with_position(self._place, position)
        self.proposal = replace(moved, found=position.found, doubt="")
        self.use.setEnabled(self.proposal.position is not None)
        self.status.setText(what)
        day = place_edits.with_place(self._document.instance, self.proposal)
        self.map.show_day(day)
        self.map.highlight(Selected(place=self.proposal.id))
        sites = self.map.frame.scene.sites
        if zoom and (number := sites.place_number.get(self.proposal.id)) is not None:
            centre = complex(sites.place_points[number])
            self.map.look_at(replace(self.map.frame.viewport, centre=centre, zoom=zoom))

    def done(self, result: int) -> None:
        self._typing.stop()
        self._tasks.cancel(_TASK)
        super().done(result)

    @property
    def _place(self) -> Place:
        name = self._names[self.places.currentRow()]
        return self._document.instance.place_by_id.get(name, Place(name))

    def _take_up(self) -> None:
        place = self._place
        why = place.doubt or ("" if place.position else "it has no position")
        self.about.setText(f"To check, as {why}." if why else "")
        self.about.set_role("warning")
        self.search.setText(place.address or place.id)
        self.search.setFocus()
        zoom = _ZOOMS.get(place.found.partition(":")[0], _ZOOMS["street"])
        self.propose(place, sentence(place.found) if place.position else "", zoom)
        self._look_up(place.position is None)

    def _wait_for_typing(self) -> None:
        """Enter must not take the match for what stood here before."""
        self.use.setEnabled(False)
        self._tasks.cancel(_TASK)
        self._typing.start()

    def _look_up(self, takes_best: bool) -> None:
        def show(matches: list[AddressMatch]) -> None:
            self._matches = matches
            self.matches.clear()
            self.matches.addItems([sentence(str(match)) for match in matches])
            if takes_best and matches:
                self.matches.setCurrentRow(0)
            elif takes_best:
                has_map = extract_in_memory(day.map)
                without = "" if has_map else " With no map open, only towns are known."
                self.propose(self._place, f"Nothing was found.{without} Click the map to place it.")

        self._typing.stop()
        day, text = self._document.instance, self.search.text()
        position = position_in(text)
        if position and abs(position[0]) <= 90 and abs(position[1]) <= 180:
            self.matches.clear()
            self.propose(Place("", None, None, *position), "As typed", _ZOOMS["street"])
        else:
            finder = finder_for(day, extract_in_memory(day.map))
            self._tasks.start(_TASK, lambda _: finder.matches(text), show)

    def _choose(self, at: int) -> None:
        if 0 <= at < len(self._matches):
            match = self._matches[at]
            found = placed_at(self._place, match)
            self.propose(found, sentence(str(match)), _ZOOMS[match.exactness])

    def _use(self) -> None:
        day, place, at = self._document.instance, self.proposal, self.places.currentRow()
        places = tuple(place if old.id == place.id else old for old in day.places)
        self._document.apply(f"Place {place.id}", instance=replace(day, places=places))
        self.places.item(at).setText(f"✓ {place.id}")
        waiting = set(places_to_check(self._document.instance))
        turns = (*range(at + 1, len(self._names)), *range(at))
        if later := [n for n in turns if self._names[n] in waiting]:
            self.places.setCurrentRow(later[0])
        else:
            self.accept()

    def _lay_out(self) -> None:
        hint = PlainLabel("Choose a match, or click the map.", "muted")
        side = column((self.places, 1), self.about, self.search, (self.matches, 1), hint)
        foot = row((self.status, 1), self.buttons)
        self.setLayout(column((row((side, 2), (self.map, 4)), 1), foot))
        self.resize_within_screen(1060, 620)
