"""The places of a day as a list names them."""

import unicodedata
from collections.abc import Container, Mapping
from dataclasses import replace
from itertools import count
from typing import Any

from dockplan.files.sheets.layout import PLACE_DETAILS
from dockplan.files.sheets.to_day.findings import Findings
from dockplan.files.sheets.to_day.position_checks import (
    has_position,
    points_of,
)
from dockplan.maps.places import are_apart, says_no_more, with_address
from dockplan.model.day.doubts.geography import position_text
from dockplan.model.day.geometry.straight import km_from
from dockplan.model.day.instance import SIDES, Instance, Place, with_position
from dockplan.model.day.validation import yards_of
from dockplan.model.wording import number

# Two positions this close differ by rounding.
_SAME_KM = 0.1
_MOST_NAMED = 20
_FOR_ALL = {
    "both": "two places each, the second with a number",
    "first": "one place each, at the first position",
    "second": "one place each, at the later position",
}


BESIDE_ADDRESS = [field for field in PLACE_DETAILS if field.key != "address"]
_BLANK = {field.key: (None, field.default) for field in PLACE_DETAILS}


def folded(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def unused_name(name: str, taken: Container[str]) -> str:
    copy = 2
    while f"{name} ({copy})" in taken:
        copy += 1
    return f"{name} ({copy})"


def _km(one: Place, other: Place) -> float:
    return float(km_from(points_of([one]), points_of([other])[0], one.lat is not None)[0])


class PlaceBook:
    """Gives each mention of a place its id, and adds the places that are new."""

    def __init__(self, day: Instance, adding: bool, findings: Findings) -> None:
        known = day.places
        self.places = list(known)
        self._findings = findings
        self._on_roads = set(day.roads.places if day.roads and not day.map else ())
        staying = day.orders if adding else ()
        self._in_use = {day.dock.place, *(o.stop(side).place for o in staying for side in SIDES)}
        self._in_use |= yards_of(day)
        self._index = {place.id: index for index, place in enumerate(known)}
        self._by_folded = {folded(place.id): place.id for place in known}
        self._first_seen: dict[str, str] = {}
        self._settled: dict[Place, str] = {}
        self._copies: dict[str, int] = {}
        self._has_map = bool(day.map)

    def __contains__(self, name: object) -> bool:
        return self.spelling(str(name)) in self._index

    def is_at(self, name: str, mention: Place) -> bool:
        """Tell whether the known place of this name has the mention's position, or its address."""
        known = self.places[self._index[self.spelling(name)]] if name in self else Place(name)
        if has_position(known) and has_position(mention):
            return (known.lat is None) == (mention.lat is None) and _km(known, mention) < _SAME_KM
        return bool(known.address and mention.address) and says_no_more(
            known.address, mention.address
        )

    def spelling(self, name: str) -> str:
        """The id of the known place that has this name, in whatever letter case."""
        return name if name in self._index else self._by_folded.get(folded(name), name)

    def define(self, place: Place, where: str) -> str:
        """A row of a list of places, where names that differ in case are different places."""
        if place.id not in self._index:
            return self._add(place, where)
        name = self.resolve(with_position(Place(place.id, address=place.address), place), where)
        self.describe(name, {field.key: field.get(place) for field in BESIDE_ADDRESS})
        return name

    def describe(self, name: str, details: Mapping[str, Any]) -> None:
        """What a row says of a place beside its position. A blank cell changes nothing."""
        if name and (
            said := {key: value for key, value in details.items() if value not in _BLANK[key]}
        ):
            self.places[self._index[name]] = replace(self.places[self._index[name]], **said)

    def resolve(self, mention: Place, where: str) -> str:
        """`mention` has the name and the position as one row gives them; either may be blank."""
        position = position_text(mention)
        name = self.spelling(mention.id or position)
        mention = replace(mention, id=name)
        if not name:
            return ""
        if name not in self._index:
            return self._add(mention, where)
        known = self.places[self._index[name]]
        if not position and are_apart(known.address, mention.address):
            if mention not in self._settled:
                self._settled[mention] = self._settle_address(known, mention, where)
            return self._settled[mention]
        if not position and not says_no_more(mention.address, known.address):
            self.places[self._index[name]] = with_address(known, mention.address)
        if position:
            return self._with_position(known, mention, where)
        return name

    def _with_position(self, known: Place, mention: Place, where: str) -> str:
        name = self._positioned(known, replace(mention, address=""), where)
        self.describe(name, {"address": mention.address})
        return name

    def _positioned(self, known: Place, mention: Place, where: str) -> str:
        name = known.id
        is_same = with_position(known, mention) == known
        if is_same:
            self._first_seen.setdefault(name, where)
            return name
        if not position_text(known):
            self._move(known, mention, where)
            return name
        if mention not in self._settled:
            self._settled[mention] = self._settle(known, mention, where)
        return self._settled[mention]

    def _add(self, place: Place, where: str) -> str:
        self._index[place.id] = len(self.places)
        self._by_folded.setdefault(folded(place.id), place.id)
        self._first_seen[place.id] = where
        self.places.append(place)
        return place.id

    def _move(self, known: Place, to: Place, where: str) -> None:
        self.places[self._index[known.id]] = with_position(known, to)
        self._first_seen[known.id] = where

    def _copy(self, place: Place) -> Place:
        """Under a numbered name: a new one, or the one that it got in an earlier import."""
        while True:
            self._copies[place.id] = self._copies.get(place.id, 1) + 1
            copy = replace(place, id=f"{place.id} ({self._copies[place.id]})")
            if copy.id not in self._index or position_text(
                self.places[self._index[copy.id]]
            ) == position_text(copy):
                return copy

    def _settle_address(self, known: Place, other: Place, where: str) -> str:
        """A chain has one name at many addresses."""
        for copy in (f"{known.id} ({n})" for n in count(2)):
            if copy not in self._index:
                break
            if not are_apart(self.places[self._index[copy]].address, other.address):
                return copy
        text = f'"{known.id}" has two addresses: {known.address} and {other.address} ({where}).'
        options = {
            "both": f'two places, the second named "{copy}"',
            "new": "one place, at the new address",
            "old": "one place, at the old address",
        }
        # Without a map, the position that the day has is better than any that can be found.
        default = "both" if self._has_map or known.found or not position_text(known) else "new"
        default = "new" if known.id in self._on_roads else default
        if len(self._settled) < _MOST_NAMED:
            answer = self._findings.ask(f"place:{known.id}:{other.address}", text, options, default)
        else:
            self._findings.notes.append(text)
            answer = default
        if answer == "new":
            self.places[self._index[known.id]] = with_address(known, other.address)
        return self._add(replace(other, id=copy), where) if answer == "both" else known.id

    def _settle(self, known: Place, other: Place, where: str) -> str:
        name = known.id
        copy = self._copy(other)
        if not (has_position(known) and has_position(other)):
            return self.define(copy, where)
        here, there = position_text(known), position_text(other)
        apart = _km(known, other)
        text = (
            f'"{name}" has two positions, {number(apart, 2)} km apart: '
            f"{here} ({self._first_seen.get(name, 'already in the day')}) and {there} ({where})."
        )
        options = {
            "both": f'two places, the second named "{copy.id}"',
            "first": f"one place, at {here}",
            "second": f"one place, at {there}",
        }
        default = "first" if apart < _SAME_KM or name in self._on_roads else "both"
        if default == "both" and name not in self._first_seen and name not in self._in_use:
            # Nothing else relies on the day's position, and the file is the newer of the two.
            default = "second"
        if len(self._settled) < _MOST_NAMED:
            answer = self._findings.ask(f"place:{name}:{there}", text, options, default)
        else:
            self._findings.notes.append(text)
            text = "More names have two positions; the notes list them."
            answer = self._findings.ask("places", text, _FOR_ALL, default)
        if answer == "second":
            self._move(known, other, where)
        return self.define(copy, where) if answer == "both" else name
