"""Subset-row cuts: of any three orders, at most one tour on a side can carry two."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dockplan.exact.networks import BOTH_SIDES
from dockplan.exact.relaxation import Tour
from dockplan.kernel.arrays import F1

_LEAST_VIOLATION = 0.05
# Cuts that crowd round one order slow the pricing and add little.
_MOST_NEW_AN_ORDER = 3


class Triple(NamedTuple):
    side: int
    orders: tuple[int, ...]


def visit_table(tours: Sequence[Tour], orders: int) -> NDArray[np.int16]:
    """Visits by [side, order, tour]."""
    visits = np.zeros((2 * orders, len(tours)), np.int16)
    rows = [tour.side * orders + stop for tour in tours for stop in tour.stops]
    columns = np.repeat(np.arange(len(tours)), [len(tour.stops) for tour in tours])
    np.add.at(visits, (np.array(rows, int), columns), np.int16(1))
    return visits.reshape(2, orders, len(tours))


def coefficients(
    triples: Sequence[Triple], tours: Sequence[Tour], orders: int
) -> NDArray[np.int16]:
    """By [triple, tour]."""
    if not triples or not tours:
        return np.zeros((len(triples), len(tours)), np.int16)
    visits = visit_table(tours, orders)
    sides, members = np.array([t.side for t in triples]), np.array([t.orders for t in triples])
    counts: NDArray[np.int16] = visits[sides[:, None], members].sum(axis=1, dtype=np.int16) // 2
    return counts


def violated_triples(tours: Sequence[Tour], shares: F1, orders: int, most: int) -> list[Triple]:
    """The most violated, up to `most` a side."""
    split = np.flatnonzero((shares > 1e-6) & (shares < 1 - 1e-6))
    visits = visit_table([tours[index] for index in split], orders)
    found = []
    for side in BOTH_SIDES:
        crowding: Counter[int] = Counter()
        for members in _violated(visits[side], shares[split]):
            if all(crowding[order] < _MOST_NEW_AN_ORDER for order in members):
                crowding.update(members)
                found.append(Triple(side, members))
                if crowding.total() >= 3 * most:
                    break
    return found


def _violated(visits: NDArray[np.int16], shares: F1) -> list[tuple[int, ...]]:
    """Worst first. In a violated triple, some order shares tours with both of the others."""
    violation: dict[tuple[int, ...], float] = {}
    for centre, own in enumerate(visits):
        partners = np.flatnonzero(visits[:, own > 0].any(axis=1))
        partners = partners[partners != centre]
        near = np.flatnonzero(visits[partners].any(axis=0))
        theirs = visits[np.ix_(partners, near)]
        first, second = np.triu_indices(len(partners), 1)
        excess = ((own[near] + theirs[first] + theirs[second]) // 2) @ shares[near] - 1
        for pair in np.flatnonzero(excess > _LEAST_VIOLATION):
            members = sorted((centre, int(partners[first[pair]]), int(partners[second[pair]])))
            violation[tuple(members)] = round(excess[pair], 6)
    return sorted(violation, key=violation.__getitem__, reverse=True)
