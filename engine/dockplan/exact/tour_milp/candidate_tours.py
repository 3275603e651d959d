"""The tours that a better plan could use: those whose reduced cost is within the gap."""

import math

from dockplan.exact.bound.duals import Prices
from dockplan.exact.relaxed_day.networks import BOTH_SIDES
from dockplan.exact.relaxed_day.tours import Relaxation, RelaxedTour
from dockplan.kernel.tours.enumeration import Enumeration

_LABELS_A_TOUR = 300
_MOST_LABELS = 4_000_000
# The enumeration keeps a set of orders once for each last stop, and most are dominated.
_ORDERINGS_A_TOUR = 3


def tours_under(
    relaxation: Relaxation, prices: Prices, ceiling: float, most: int
) -> list[RelaxedTour] | None:
    """All of them, or None if they are more than `most`."""
    labels_allowed = min(_MOST_LABELS, _LABELS_A_TOUR * (most + 1))
    pool: list[RelaxedTour] = []
    for side in BOTH_SIDES:
        for kind, network in enumerate(relaxation.networks[side]):
            duals = prices.duals(relaxation, side, kind)
            enumeration = Enumeration(network, duals, ceiling, labels_allowed)
            labels = enumeration.search()[0]
            if not enumeration.complete or len(labels) > _ORDERINGS_A_TOUR * (most - len(pool)):
                return None
            pool += _unbeaten(
                [relaxation.tour(side, kind, enumeration.stops_of(n)) for n in labels]
            )
    return pool if len(pool) <= most else None


def best_tours(
    relaxation: Relaxation, prices: Prices, ceiling: float, most: int
) -> tuple[list[RelaxedTour], float]:
    """The pool under the highest ceiling, up to this one, at which it is small enough."""
    for _ in range(24):
        if (pool := tours_under(relaxation, prices, ceiling, most)) is not None:
            return pool, ceiling
        ceiling /= 2
    return [], 0.0


def _unbeaten(tours: list[RelaxedTour]) -> list[RelaxedTour]:
    """Of tours with the same orders, a dearer one is of use only if it is back sooner."""
    soonest: dict[frozenset[int], float] = {}
    kept = []
    for tour in sorted(tours, key=lambda tour: (tour.cost, tour.back)):
        if tour.back < soonest.get(tour.orders, math.inf):
            soonest[tour.orders] = tour.back
            kept.append(tour)
    return kept
