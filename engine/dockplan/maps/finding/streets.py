"""The streets and houses that a query may name, each with what speaks for it."""

import difflib
import re
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from dockplan.maps.arrays import Floats, Ints, Mask, Position
from dockplan.maps.finding.addresses import NONE, Addresses
from dockplan.maps.finding.areas import Area
from dockplan.maps.finding.match import Exactness, km_to, position_of
from dockplan.maps.finding.query import Phrase, Query
from dockplan.maps.finding.spelling import code_key, name_key

# Rows of one name that are further apart than this are different streets.
_GAP_KM = 1.5
_MOST_STREETS = 12
_LEAST_LIKENESS = 0.82
# For a town or a postcode: a house that names it, and any row that lies within its reach.
_SAYS_SO, _IS_NEAR, _WELL_INSIDE = 2.0, 1.0, 1.35


class StreetMatch(NamedTuple):
    """`used` are the words that it accounts for, and `support` how well town and postcode agree."""

    exactness: Exactness
    label: str
    position: Position
    used: frozenset[int]
    support: float
    length_km: float
    may_be_elsewhere: bool
    is_misspelt: bool = False


def streets_in(query: Query, addresses: Addresses, areas: Sequence[Area]) -> Iterator[StreetMatch]:
    spans = [s for s in query.names() if s.key in addresses.streets and not s.key.isdigit()]
    longest = [s for s in spans if not any(s.places < other.places for other in spans)]
    for span in longest:
        yield from _Street(query, addresses, areas, span).places()


def misspelt_streets_in(
    query: Query, addresses: Addresses, areas: Sequence[Area]
) -> Iterator[StreetMatch]:
    """Only the streets of the areas that are named are tried."""
    rows = np.zeros(len(addresses.points), np.bool_)
    for area in sorted(areas, key=lambda area: -area.merit)[:3]:
        north = np.abs(addresses.points[:, 1] - area.position[1] * 1e7) < area.radius_km * 1e5
        rows[north] |= km_to(area.position, addresses.points[north]) < area.radius_km
    names = {name_key(addresses.text[text]) for text in np.unique(addresses.street[rows]).tolist()}
    for span in query.names():
        if len(span.key) > 5 and query.is_whole_part(span) and not any(map(str.isdigit, span.key)):
            for key in difflib.get_close_matches(span.key, sorted(names), 2, _LEAST_LIKENESS):
                street = _Street(query, addresses, areas, Phrase(span.places, key))
                yield from (found._replace(is_misspelt=True) for found in street.places())


class _Street:
    """All the rows of one spelling, wherever they are."""

    def __init__(
        self, query: Query, addresses: Addresses, areas: Sequence[Area], span: Phrase
    ) -> None:
        self._query, self._addresses, self._span = query, addresses, span
        self._rows = addresses.rows_of(span.key)
        self._points = addresses.points[self._rows]
        self._areas = [area for area in areas if area.span.places.isdisjoint(span.places)]
        # By row, for the postcode and for the town: how well the best agrees, and its words.
        self._support = np.zeros((2, len(self._rows)))
        self._supporter = np.full((2, len(self._rows)), -1)
        self._spans: list[Phrase] = []
        for area in self._areas:
            away = km_to(area.position, self._points) / area.radius_km
            nearness = np.where(away < 1, _IS_NEAR + 0.9 * (1 - away), 0)
            self._add(area.exactness == "town", area.span, nearness)
        for is_town, spans, column, key in (
            (False, query.codes(), addresses.postcode, code_key),
            (True, query.names(), addresses.town, name_key),
        ):
            own = column[self._rows]
            texts = {text: key(addresses.text[text]) for text in np.unique(own).tolist()}
            for other in spans:
                same = [text for text, spelling in texts.items() if spelling == other.key]
                if same and other.places.isdisjoint(span.places):
                    self._add(is_town, other, _SAYS_SO * np.isin(own, same))
        self._rule_out_other_towns()

    def places(self) -> Iterator[StreetMatch]:
        """The best of each street of that name, the best supported first."""
        support, left = self._support.sum(axis=0), np.ones(len(self._rows), np.bool_)
        for _ in range(_MOST_STREETS):
            if not left.any():
                return
            best = int(np.where(left, support, -1).argmax())
            street = self._joined_to(best, left)
            left[street] = False
            yield from self._houses(street) or [self._middle(street, best)]

    def _add(self, is_town: bool, span: Phrase, support: Floats) -> None:
        row = int(is_town)
        self._supporter[row, support > self._support[row]] = len(self._spans)
        self._support[row] = np.maximum(self._support[row], support)
        self._spans.append(span)

    def _used(self, row: int) -> frozenset[int]:
        spans = (self._spans[number] for number in self._supporter[:, row] if number >= 0)
        return self._span.places.union(*(span.places for span in spans))

    def _joined_to(self, row: int, left: Mask) -> Ints:
        """The rows that can be reached from this one in short steps."""
        is_in, edge = np.zeros(len(left), np.bool_), row
        nearest = np.full(len(left), np.inf)
        while True:
            away = km_to(position_of(self._points[edge]), self._points)
            nearest = np.minimum(nearest, away)
            is_in |= left & (away < _GAP_KM)
            if nearest[edge := int(np.where(is_in, nearest, -1).argmax())] < _GAP_KM / 3:
                return np.flatnonzero(is_in)

    def _rule_out_other_towns(self) -> None:
        """A street may run on into the next town, which has its own number 20."""
        columns = self._addresses.postcode[self._rows], self._addresses.town[self._rows]
        for support, supporter in zip(self._support, self._supporter, strict=True):
            says_so = support == _SAYS_SO
            for column in columns:
                if len(own := np.setdiff1d(column[says_so], NONE)):
                    is_other = (column != NONE) & ~np.isin(column, own)
                    support[is_other], supporter[is_other] = 0, -1

    def _houses(self, street: Ints) -> list[StreetMatch]:
        """With the number as it is typed; 12 will do for 12a, and the reverse, if there is none."""
        support = self._support.sum(axis=0)[street]
        street = street[support > 0] if support.any() else street
        numbers = self._addresses.number[self._rows[street]]
        texts = self._addresses.text
        known = {n: _numbers_in(texts[n]) for n in np.unique(numbers).tolist() if n != NONE}
        typed = self._query.house_numbers(self._span)
        loosely = {n: set(map(_digits, own)) for n, own in known.items()}
        for spellings, span in product((known, loosely), typed):
            same = [n for n, own in spellings.items() if span.key in own]
            houses = street[np.isin(numbers, same)].tolist()
            if rows := [row for row in houses if span.places.isdisjoint(self._used(row))]:
                towns = {self._addresses.town[self._rows[row]]: row for row in reversed(rows)}
                return [
                    self._found("house", row, self._used(row) | span.places, row, 0.0)
                    for row in towns.values()
                ]
        return []

    def _middle(self, street: Ints, best: int) -> StreetMatch:
        """Of the part that is in the town, where a street runs on through others."""
        support = self._support.sum(axis=0)
        own = street[support[street] >= support[best] - 0.3]
        away = km_to(position_of(np.median(self._points[own], axis=0)), self._points[own])
        middle = int(own[away.argmin()])
        return self._found("street", middle, self._used(best), best, 2 * float(away.max()))

    def _found(
        self, exactness: Exactness, row: int, used: frozenset[int], supported: int, km: float
    ) -> StreetMatch:
        addresses, at = self._addresses, self._rows[row]
        columns = (addresses.street, addresses.number, addresses.postcode, addresses.town)
        street, number, postcode, town = (addresses.text[column[at]] for column in columns)
        parts = f"{street} {number * (exactness == 'house')}", f"{postcode} {town}"
        label = ", ".join(filter(None, map(str.strip, parts)))
        support = float(self._support[:, supported].sum())
        position, elsewhere = position_of(self._points[row]), self._may_be_elsewhere(supported)
        return StreetMatch(exactness, label, position, used, support, km, elsewhere)

    def _may_be_elsewhere(self, row: int) -> bool:
        """Lying near the town is not enough for a house that names another, or at the very edge."""
        by_postcode, by_town = self._support[:, row]
        at = self._rows[row]
        has_postcode = self._addresses.postcode[at] != NONE
        has_town = self._addresses.town[at] != NONE
        if has_postcode and any(area.exactness == "postcode" for area in self._areas):
            return bool(by_postcode < _SAYS_SO)
        best = max(by_postcode, by_town)
        return bool(0 < best < (_SAYS_SO if has_town and by_town else _WELL_INSIDE))


def _numbers_in(text: str) -> set[str]:
    """12;14 and 12-14 are two houses, and the whole."""
    return {code_key(part) for part in (text, *re.split(r"[;,/-]", text))}


def _digits(number: str) -> str:
    return re.split(r"\D", number)[0]
