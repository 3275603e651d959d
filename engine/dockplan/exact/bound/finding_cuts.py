"""Finds rows that every plan keeps and that the master's fractional solution breaks."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from dockplan.exact.bound.cut_rows import (
    Entries,
    HandOverCut,
    Moment,
    Triple,
    coefficients,
    on_clock,
    visit_table,
)
from dockplan.exact.relaxed_day.networks import BOTH_SIDES
from dockplan.exact.relaxed_day.tours import Relaxation, RelaxedTour
from dockplan.exact.relaxed_day.truck_kinds import LEEWAY, Kind
from dockplan.kernel.arrays import F1, F2

_LEAST_VIOLATION = 0.05
# Cuts that crowd round one order slow the pricing and add little.
_MOST_NEW_AN_ORDER = 3
_LARGEST_SET = 60
_MOMENTS_A_PASS = 3

Sets = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Mixture:
    """A solution of the master: the tours with a share in it, and how far each order is served."""

    tours: list[RelaxedTour]
    shares: F1
    served: F1

    def tours_on(self, side: int) -> float:
        return float(self.shares @ [tour.side == side for tour in self.tours])

    def flow(self, side: int) -> F2:
        """How often each pair of orders is driven between, either way."""
        flow = np.zeros((len(self.served),) * 2)
        for tour, share in zip(self.tours, self.shares, strict=True):
            for leg in pairwise(tour.stops if tour.side == side else ()):
                flow[leg] += share
        return flow + flow.T


def grown_sets(mixture: Mixture, side: int) -> Iterator[tuple[Sets, F1]]:
    """From each served order a set grows by its closest tie. Gives each size with its entries."""
    flow, served = mixture.flow(side), mixture.served
    seeds = np.flatnonzero(served > 0.01)
    each = np.arange(len(seeds))
    inside = np.eye(len(served), dtype=bool)[seeds]
    entries, extra = (
        served[seeds],
        np.where(inside | (served <= 0.01), np.inf, served - flow[seeds]),
    )
    for _ in range(min(len(seeds) - 1, _LARGEST_SET)):
        added = extra.argmin(axis=1)
        entries = entries + extra[each, added]
        inside[each, added] = True
        extra -= flow[added]
        extra[each, added] = np.inf
        yield inside, entries


def capacity_cuts(day: Relaxation, mixture: Mixture, most: int) -> list[Entries]:
    """A set is entered at least as often as it takes trucks to hold it. Up to `most` a side."""
    cuts: list[Entries] = []
    for side in BOTH_SIDES:
        tours = mixture.tours_on(side)
        worst: dict[int, tuple[float, Entries]] = {}
        for inside, entries in grown_sets(mixture, side):
            _note_worst(worst, day, mixture, side, inside, entries)
        cuts += [*dict.fromkeys(cut for _, cut in sorted(worst.values(), key=lambda w: -w[0]))][
            :most
        ]
        worst = {}
        _note_worst(worst, day, mixture, side, mixture.served[None] > 0.01, np.array([tours]))
        cuts += [cut for _, cut in worst.values()]
    return list(dict.fromkeys(cuts))


def _note_worst(
    worst: dict[int, tuple[float, Entries]],
    day: Relaxation,
    mixture: Mixture,
    side: int,
    inside: Sets,
    entries: F1,
) -> None:
    """Keep each seed's most violated set.

    An order that is left out relieves the set of at most quantity / overflow trucks, where the
    overflow is what the last truck is needed for; and of no more trucks than it would fill.
    """
    tables, capacities = day.tables, day.capacities(side) + LEEWAY
    room = np.concatenate([[0], np.cumsum(capacities)])
    load = inside @ tables.quantity
    needed = np.minimum(np.searchsorted(room, load), len(capacities))
    for seed in np.flatnonzero((needed - entries > _LEAST_VIOLATION) & (load <= room[-1])).tolist():
        stops, trucks = np.flatnonzero(inside[seed]), needed[seed]
        quantity, overflow = tables.quantity[stops], load[seed] - room[trucks - 1]
        relief = np.minimum(quantity / overflow, np.ceil(quantity / capacities[trucks - 1]))
        relief[tables.required[stops] == 1] = 0
        violation = trucks - relief @ (1 - mixture.served[stops]) - entries[seed]
        if violation > (worst[seed][0] + 1e-6 if seed in worst else _LEAST_VIOLATION):
            factors = tuple((int(i), -r) for i, r in zip(stops, relief, strict=True) if r)
            cut = Entries(side, tuple(stops.tolist()), trucks - relief.sum(), factors)
            worst[seed] = violation, cut


def moment_cuts(kinds: list[Kind], mixture: Mixture) -> list[Moment]:
    """For each kind, the times at which the most tours are under way, if they are too many."""
    cuts = []
    for number, kind in enumerate(kinds):
        own = [tour for tour in mixture.tours if tour.kind == number]
        ends = sorted({on_clock(tour.side, tour.back) for tour in own})
        between = [(a + b) / 2 for a, b in pairwise(ends) if b - a > LEEWAY]
        moments = [Moment(number, len(kind.trucks), time) for time in between]
        under_way = -coefficients(moments, mixture.tours, len(mixture.served)) @ mixture.shares
        busiest = np.argsort(-under_way, kind="stable")[:_MOMENTS_A_PASS]
        cuts += [moments[n] for n in busiest if under_way[n] > len(kind.trucks) + _LEAST_VIOLATION]
    return cuts


def hand_over_cuts(mixture: Mixture) -> list[HandOverCut]:
    """For each order, the time that most of its pickups come after and its deliveries before."""
    visits = visit_table(mixture.tours, len(mixture.served)) * mixture.shares
    at_dock = np.array([on_clock(tour.side, tour.back) for tour in mixture.tours])
    cuts = []
    for order, (inbound, outbound) in enumerate(visits.swapaxes(0, 1)):
        (own,) = np.nonzero(inbound + outbound)
        own = own[np.argsort(at_dock[own], kind="stable")]
        times = at_dock[own]
        excess = np.cumsum(outbound[own] - inbound[own])[:-1] * (np.diff(times) > LEEWAY)
        if excess.max(initial=0) > _LEAST_VIOLATION:
            worst = int(excess.argmax())
            cuts.append(HandOverCut(order, _roundest(times[worst], times[worst + 1])))
    return cuts


def _roundest(low: float, high: float) -> float:
    """Within the middle half. Cuts that share a time cost the pricing no more than one does."""
    low, high = (3 * low + high) / 4, (low + 3 * high) / 4
    step = 2.0 ** math.ceil(math.log2(max(abs(low), abs(high))))
    while math.ceil(low / step) * step > high:
        step /= 2
    return math.ceil(low / step) * step


def triple_cuts(mixture: Mixture, most: int) -> list[Triple]:
    """The most violated, up to `most` a side."""
    split = np.flatnonzero(mixture.shares < 1 - 1e-6)
    visits = visit_table([mixture.tours[index] for index in split], len(mixture.served))
    found = []
    for side in BOTH_SIDES:
        crowding: Counter[int] = Counter()
        for members in _violated_triples(visits[side], mixture.shares[split]):
            if all(crowding[order] < _MOST_NEW_AN_ORDER for order in members):
                crowding.update(members)
                found.append(Triple(side, members))
                if crowding.total() >= 3 * most:
                    break
    return found


def _violated_triples(visits: NDArray[np.int16], shares: F1) -> list[tuple[int, ...]]:
    """Worst first. In a violated triple, some order shares tours with both of the others."""
    violation: dict[tuple[int, ...], float] = {}
    for centre, own in enumerate(visits):
        partners = np.flatnonzero(visits[:, own > 0].any(axis=1))
        partners = partners[partners != centre]
        if len(partners) < 2:
            continue
        near = np.flatnonzero(visits[partners].any(axis=0))
        theirs = visits[np.ix_(partners, near)]
        first, second = np.triu_indices(len(partners), 1)
        excess = ((own[near] + theirs[first] + theirs[second]) // 2) @ shares[near] - 1
        for pair in np.flatnonzero(excess > _LEAST_VIOLATION):
            members = sorted((centre, int(partners[first[pair]]), int(partners[second[pair]])))
            violation[tuple(members)] = round(excess[pair], 6)
    return sorted(violation, key=violation.__getitem__, reverse=True)
