"""All that a map does for a day, in one step: positions for its places, and its road table."""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from dockplan.maps.extract import open_extract
from dockplan.maps.places import is_on_a_grid, with_places_found
from dockplan.maps.road_table import with_roads_from
from dockplan.maps.watch import UNWATCHED, Watch
from dockplan.model.day.instance import Instance, Place, with_position
from dockplan.model.errors import InputError, Problem


class Mapped(NamedTuple):
    """`problems` name the places that no road serves."""

    day: Instance
    problems: list[Problem]
    notes: list[str]


def with_map_chosen(day: Instance, file: str | Path) -> Instance:
    """Its roads and its doubtful positions are dropped, as this map may know better."""
    if is_on_a_grid(day):
        raise InputError("a map needs latitudes and longitudes, and this day has x and y in km")
    places = (with_position(p, Place("")) if p.doubt or p.x is not None else p for p in day.places)
    return replace(day, map=str(Path(file).absolute()), roads=None, places=tuple(places))


def mapped(day: Instance, watch: Watch = UNWATCHED, with_roads: bool = True) -> Mapped:
    """A day without a map gets no roads, and only towns are found for it."""
    extract = open_extract(day.map, watch.part(0, 0.7, "Opening the map")) if day.map else None
    day, found = with_places_found(day, extract, watch.part(0.7, 0.75, "Finding places"))
    if extract is None or not with_roads:
        return Mapped(day, [], found)
    day, problems, notes = with_roads_from(extract, day, watch.part(0.75, 1, "Finding routes"))
    return Mapped(day, problems, found + notes)
