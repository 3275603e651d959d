"""The places of a day as a list names them, and what looks wrong about their positions."""

import math
import unicodedata
from collections.abc import Container, Iterable, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from dockplan.files.sheets.findings import Findings
from dockplan.model.instance import Place
from dockplan.model.travel import EARTH_RADIUS_KM
from dockplan.model.wording import listing, number

# Two positions this close differ by rounding.
_SAME_KM = 0.1
# Far is this many times the usual distance from the middle, and in degrees at least _FAR_KM.
_FAR_FACTOR = 8
_FAR_KM = 300
_MOST_NAMED = 20


def folded(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def position_text(place: Place) -> str:
    values = (place.lat, place.lon, place.x, place.y)
    return ", ".join(f"{value:.9g}" for value in values if value is not None)


def unused_name(name: str, taken: Container[str], first: int = 2) -> str:
    while f"{name} ({first})" in taken:
        first += 1
    return f"{name} ({first})"


class PlaceBook:
    """Gives each mention of a place its id, and adds the places that are new."""

    def __init__(self, known: Sequence[Place], on_roads: Iterable[str], findings: Findings) -> None:
        self.places = list(known)
        self._findings = findings
        self._on_roads = set(on_roads)
        self._index = {place.id: index for index, place in enumerate(known)}
        self._by_folded = {folded(place.id): place.id for place in known}
        self._first_seen: dict[str, str] = {}
        self._settled: dict[Place, str] = {}
        self._copies: dict[str, int] = {}

    def index_of(self, name: str) -> int | None:
        return self._index.get(name)

    def define(self, place: Place, where: str) -> int:
        """A row of a list of places, where names that differ in case are different places."""
        if place.id in self._index:
            return self._index[self.resolve(place, where) or place.id]
        return self._index[self._add(place, where)]

    def resolve(self, mention: Place, where: str) -> str:
        """`mention` has the name and the position as one row gives them; either may be blank."""
        position = position_text(mention)
        name = mention.id or position
        if name not in self._index:
            name = self._by_folded.get(folded(name), name)
        mention = replace(mention, id=name)
        if not name:
            return ""
        if name not in self._index:
            return self._add(mention, where)
        known = self.places[self._index[name]]
        if not position or mention == known:
            return name
        if not position_text(known):
            self.places[self._index[name]], self._first_seen[name] = mention, where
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

    def _settle(self, known: Place, other: Place, where: str) -> str:
        name = known.id
        self._copies[name] = self._copies.get(name, 1) + 1
        copy = replace(other, id=unused_name(name, self._index, self._copies[name]))
        if not (_usable(known) and _usable(other)):
            return self._add(copy, where)
        here, there = position_text(known), position_text(other)
        apart = float(_km(_points([known]), _points([other])[0], known.lat is not None)[0])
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
        answer = self._findings.ask(f"place:{name}:{there}", text, options, default)
        if answer == "second":
            self.places[self._index[name]] = other
        return self._add(copy, where) if answer == "both" else name


def check_positions(
    places: Sequence[Place], new: Iterable[int], dock: Place | None, findings: Findings
) -> list[Place]:
    """Names the `new` places that lie oddly. `dock` is given where its position is trusted."""
    result = list(places)
    degrees = any(place.lat is not None for place in places)
    placed = [i for i, p in enumerate(places) if _usable(p) and (p.lat is not None) == degrees]
    suspects = sorted(set(new).intersection(placed))
    if not suspects or len(placed) < 2:
        return result
    trusted = dock is not None and dock.lat is not None and _usable(dock)
    middle = (
        _points([dock])[0]
        if dock and trusted
        else np.median(_points([places[i] for i in placed]), axis=0)
    )
    swapped = _swapped(places, suspects, middle) if degrees else []
    if swapped and _ask_to_swap([places[i] for i in swapped], findings):
        for index in swapped:
            result[index] = replace(places[index], lat=places[index].lon, lon=places[index].lat)
    skipped = set(swapped)
    rest = [index for index in placed if index not in skipped]
    if len(rest) > 2:
        _note_far([places[i] for i in rest], {places[i].id for i in suspects}, degrees, findings)
    return result


def _swapped(
    places: Sequence[Place], suspects: list[int], middle: NDArray[np.float64]
) -> list[int]:
    points = _points([places[index] for index in suspects])
    away, turned = _km(points, middle, True), _km(points[:, ::-1], middle, True)
    odd = (away > _FAR_KM) & (turned < away / 4) & (np.abs(points[:, 0]) <= 90)
    return [index for index, is_odd in zip(suspects, odd, strict=True) if is_odd]


def _ask_to_swap(places: Sequence[Place], findings: Findings) -> bool:
    names = listing([f'"{place.id}"' for place in places])
    text = (
        f"Latitude and longitude look swapped for {names}: "
        f"{position_text(places[0])} is far away, and near when turned round."
    )
    options = {"keep": "keep them as written", "swap": "swap latitude and longitude"}
    return findings.ask("swapped", text, options, "keep") == "swap"


def _note_far(places: Sequence[Place], new: set[str], degrees: bool, findings: Findings) -> None:
    points = _points(places)
    away = _km(points, np.median(points, axis=0), degrees)
    limit = max(_FAR_FACTOR * float(np.median(away)), _FAR_KM if degrees else 0)
    ordinary = points[away <= limit]
    # A sizeable group that is far away is a second region, not a slip of the finger.
    if limit == 0 or len(points) - len(ordinary) > max(2, len(points) // 20):
        return
    for index in np.argsort(-away)[:_MOST_NAMED]:
        gap = float(_km(ordinary, points[index], degrees).min())
        if gap > 0.75 * limit and (place := places[index]).id in new:
            findings.notes.append(
                f'"{place.id}" at {position_text(place)} is far from the other places '
                f"({number(gap, 0)} km). Check its position."
            )


def _usable(place: Place) -> bool:
    return place.position is not None and all(math.fabs(v) < 1e15 for v in place.position)


def _points(places: Sequence[Place]) -> NDArray[np.float64]:
    return np.array([place.position for place in places], dtype=np.float64)


def _km(
    points: NDArray[np.float64], other: NDArray[np.float64], degrees: bool
) -> NDArray[np.float64]:
    if not degrees:
        return np.asarray(np.hypot(*(points - other).T))
    (lon, lat), (other_lon, other_lat) = np.radians(points).T, np.radians(other)
    across = np.cos(lat) * np.cos(other_lat) * np.sin((lon - other_lon) / 2) ** 2
    haversine = np.clip(np.sin((lat - other_lat) / 2) ** 2 + across, 0, 1)
    return np.asarray(2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(haversine)))
