"""Collects the streets, houses and towns of an extract, and sorts them for looking up."""

import re
from array import array
from collections.abc import Callable

import numpy as np

from dockplan.maps.arrays import Floats, Ints, firsts, km_between, packed
from dockplan.maps.finding.addresses import NONE, Addresses
from dockplan.maps.finding.spelling import code_key, name_key
from dockplan.maps.finding.towns import Towns, towns_of
from dockplan.maps.preparing.tags import Tags

# How many people live in a place of each kind, where it does not say.
_PEOPLE = {"city": 200_000, "town": 15_000, "suburb": 8_000, "village": 1_500, "hamlet": 100}
_OTHER_NAMES = ("alt_name", "official_name", "name:en", "name:de", "name:fr", "name:nl")


class AddressList:
    def __init__(self) -> None:
        self._texts = {"": NONE}
        # East, north, street, number, postcode and town.
        self._rows = array("i")
        self._towns: list[tuple[list[str], tuple[int, int], float]] = []

    def add(self, tags: Tags, east: int, north: int) -> None:
        if "addr:housenumber" in tags or "addr:postcode" in tags:
            street = tags.get("addr:street") or tags.get("addr:place", "")
            number, town = tags.get("addr:housenumber", ""), tags.get("addr:city", "")
            self._add_row(east, north, street, number, tags.get("addr:postcode", ""), town)
        if tags.get("place") in _PEOPLE and (names := _names(tags)):
            counted = re.fullmatch(r"[0-9]{1,8}", tags.get("population", ""))
            people = int(counted[0]) if counted else _PEOPLE[tags["place"]]
            self._towns.append((names, (east, north), people))

    def add_street(self, tags: Tags, east: int, north: int) -> None:
        for name in _names(tags):
            self._add_row(east, north, name, "", tags.get("postal_code", ""), "")

    def _add_row(self, east: int, north: int, *texts: str) -> None:
        known = self._texts
        self._rows.extend((east, north, *[known.setdefault(text, len(known)) for text in texts]))

    def towns(self) -> Towns:
        names, points, people = ([town[part] for town in self._towns] for part in range(3))
        return towns_of(names, np.array(points, np.int32).reshape(-1, 2), people, [""] * len(names))  # type: ignore[arg-type]

    def addresses(self) -> Addresses:
        rows, texts = np.asarray(self._rows).reshape(-1, 6), list(self._texts)
        street_keys, street = _numbered(rows[:, 2], texts, name_key)
        postcode_keys, postcode = _numbered(rows[:, 4], texts, code_key)
        middles, radii = _areas(rows[:, :2], postcode, len(postcode_keys))
        order = np.argsort(street, kind="stable")
        rows = rows[order]
        name, number, postcode, town = map(np.ascontiguousarray, rows[:, 2:].T)
        return Addresses(
            packed(street_keys),
            firsts(street[order], len(street_keys)),
            np.ascontiguousarray(rows[:, :2]),
            *(name, number, postcode, town),
            texts=packed(texts),
            postcode_keys=packed(postcode_keys),
            postcode_points=middles,
            postcode_km=radii.astype(np.float32),
        )


def _names(tags: Tags) -> list[str]:
    """A name in two languages is each of them too."""
    name = tags.get("name", "")
    parts = [name, *re.split(" - | / ", name), *(tags.get(key, "") for key in _OTHER_NAMES)]
    return list(dict.fromkeys(filter(None, parts)))


def _numbered(
    column: Ints, texts: list[str], key_of: Callable[[str], str]
) -> tuple[list[str], Ints]:
    """The spellings in a column, and each row's number among them."""
    keys: dict[str, int] = {}
    number = np.zeros(len(texts), np.int32)
    for text in np.unique(column).tolist():
        number[text] = keys.setdefault(key_of(texts[text]), len(keys))
    return list(keys), number[column]


def _areas(points: Ints, group: Ints, groups: int) -> tuple[Ints, Floats]:
    """Each group's point nearest its middle, and how far from that nine in ten of them lie."""
    first = firsts(np.sort(group), groups)
    sizes = np.diff(first)

    def at_share(values: Floats | Ints, share: float) -> Ints:
        rows: Ints = np.lexsort((values, group))[first[:-1] + (share * (sizes - 1)).astype(int)]
        return rows

    middles = np.column_stack([points[at_share(points[:, axis], 0.5), axis] for axis in (0, 1)])
    away = km_between(points, middles[group])
    return points[at_share(away, 0.0)], away[at_share(away, 0.9)]
