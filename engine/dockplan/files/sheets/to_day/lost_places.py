"""Places that have no position: nearly the name of one that has, or to be looked up."""

import difflib
import re
from dataclasses import replace

from dockplan.files.sheets.to_day.findings import Findings
from dockplan.files.sheets.to_day.position_checks import in_one_kind
from dockplan.files.sheets.vocabulary import words_in
from dockplan.maps.extract import open_extract
from dockplan.maps.places import lost_places, with_places_found
from dockplan.maps.watch import Watch
from dockplan.model.day.instance import SIDES, Instance
from dockplan.model.errors import InputError

_MOST_OFFERED = 20
_LEAST_LIKENESS = 0.82
_AND = {"and", "und", "et", "og", "en", "y"}


def _essence(name: str) -> str:
    return " ".join(word for word in words_in(name.lower()) if word not in _AND)


def with_near_names_settled(day: Instance, start: Instance, findings: Findings) -> Instance:
    """Only a difference in punctuation, accents or "and" is taken for the same place unasked."""
    on_roads = set(day.roads.places if day.roads else ())
    lost = dict.fromkeys(p.id for p in day.places if p.position is None and p.id not in on_roads)
    known = {_essence(p.id): p.id for p in day.places if lost and p.id not in lost}
    renamed = {}
    for name in [name for name in lost if name not in start.place_by_id][:_MOST_OFFERED]:
        # Store 12 is not a slip for Store 13.
        digits = re.findall(r"\d+", name)
        alike = [other for other in known if re.findall(r"\d+", other) == digits]
        for near in difflib.get_close_matches(_essence(name), alike, 1, _LEAST_LIKENESS):
            text = f'"{name}" has no position. Is it "{known[near]}"?'
            options = {"same": f'yes, use "{known[near]}"', "new": "no, it is another place"}
            default = "same" if near == _essence(name) else "new"
            if findings.ask(f"near:{name}", text, options, default) == "same":
                renamed[name] = known[near]
    if not renamed:
        return day
    orders = []
    for order in day.orders:
        stops = (order.stop(side) for side in SIDES)
        pickup, delivery = (replace(s, place=renamed.get(s.place, s.place)) for s in stops)
        orders.append(replace(order, pickup=pickup, delivery=delivery))
    trucks = tuple(
        replace(
            truck,
            start_place=renamed.get(truck.start_place or "", truck.start_place),
            end_place=renamed.get(truck.end_place or "", truck.end_place),
        )
        for truck in day.trucks
    )
    places = tuple(place for place in day.places if place.id not in renamed)
    return replace(day, places=places, trucks=trucks, orders=tuple(orders))


def with_places_looked_up(day: Instance, findings: Findings, watch: Watch) -> Instance:
    if not (lost := {place.id for place in lost_places(day)}):
        return day
    try:
        extract = open_extract(day.map, watch.part(0, 0.9, "Opening the map")) if day.map else None
    except InputError as error:
        findings.notes.append(f"No place could be looked up. {error}")
        return day
    day, notes = with_places_found(day, extract, watch.part(0.9, 1, "Finding places"))
    findings.notes += notes
    return in_one_kind(day, lost, findings)
