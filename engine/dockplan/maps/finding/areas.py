"""The towns and postcodes that a query may name."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from dockplan.maps.arrays import Position
from dockplan.maps.finding.addresses import Addresses
from dockplan.maps.finding.match import Exactness, position_of
from dockplan.maps.finding.query import Phrase, Query
from dockplan.maps.finding.towns import Town, Towns
from dockplan.model.day.geometry.straight import km_from

# Beyond this a town is not a day's drive from the dock, and its name is a coincidence.
FARTHEST_KM = 700.0
_SAME_TOWN_KM = 6.0
_AROUND_A_POSTCODE_KM = 1.5


class Area(NamedTuple):
    """`merit` is how likely it is to be meant, among those of the same name."""

    exactness: Exactness
    label: str
    position: Position
    radius_km: float
    span: Phrase
    merit: float

    def overlaps(self, other: "Area") -> bool:
        return km_apart(self.position, other.position) < self.radius_km + other.radius_km


def km_apart(one: Position, other: Position) -> float:
    return float(km_from(np.array([one]), np.array(other), True)[0])


def postcodes_in(query: Query, addresses: Addresses) -> Iterator[Area]:
    for span in query.codes():
        if len(span.key) > 2 and (number := addresses.postcodes.get(span.key)) is not None:
            radius = float(addresses.postcode_km[number]) + _AROUND_A_POSTCODE_KM
            position = position_of(addresses.postcode_points[number])
            yield Area("postcode", span.key.upper(), position, radius, span, 1.0)


def towns_in(query: Query, lists: Sequence[Towns], near: Position | None) -> Iterator[Area]:
    """A town that is in several of the lists counts once, from the first."""
    for span in filter(query.may_be_a_town, query.names()):
        seen: list[Town] = []
        # Before a town's name, "de" and "in" are words and not regions.
        others = set(query.words[max(span.places) + 1 :])
        named = [town for towns in lists for town in towns.named(span.key)]
        in_region = [t for t in named if not others.isdisjoint(t.region.lower().split(", "))]
        for town in in_region or named:
            away = km_apart(town.position, near) if near else 0.0
            is_known = (km_apart(town.position, other.position) < _SAME_TOWN_KM for other in seen)
            if (in_region or away <= FARTHEST_KM) and not any(is_known):
                seen.append(town)
                merit = _merit(town, away)
                yield Area("town", town.label, town.position, town.radius_km, span, merit)


def _merit(town: Town, km_away: float) -> float:
    """Trade goes with size, and falls off with distance."""
    return math.sqrt(town.people) / (1 + (km_away / 40) ** 2) * (1 if town.is_own_name else 0.5)
