"""One pass of pricing: the tours that would improve the master, and the bound at its prices."""

import math
import os
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from itertools import product

import numpy as np

from dockplan.exact.bound.duals import Prices
from dockplan.exact.bound.lagrangian import best_orders, best_trucks
from dockplan.exact.relaxed_day.networks import BOTH_SIDES
from dockplan.exact.relaxed_day.tours import Relaxation, RelaxedTour
from dockplan.kernel.arrays import F1
from dockplan.kernel.tours.duals import Duals
from dockplan.kernel.tours.enumeration import Enumeration
from dockplan.kernel.tours.labels import Labels
from dockplan.kernel.tours.network import Network
from dockplan.kernel.tours.pricing import Pricing

# Labels kept at each stop. Narrow searches find tours, and wide ones prove that none is left.
_WIDTHS = (12, 150, 2000, 12000)
_MOST_LABELS = 3_000_000
# Each may hold that many labels.
_MOST_THREADS = 4
# With this few orders, going through the sets of orders is quicker than a wide search.
_MOST_ORDERS_LISTED = 17


@dataclass
class PricingPass:
    """`bound` is infinite unless every search was exhaustive; `work` counts comparisons."""

    tours: list[RelaxedTour]
    bound: float
    work: int = 0


class Pricer:
    def __init__(self, relaxation: Relaxation) -> None:
        self.relaxation = relaxation
        # A search that is nearly wide enough takes as long as one that is, and proves nothing.
        self._enough: dict[tuple[int, int], int] = {}

    def price(self, prices: Prices, least_gain: float) -> PricingPass:
        relaxation = self.relaxation
        kept = best_orders(relaxation.tables, relaxation.servable, prices.charges())[0]
        found = PricingPass([], kept + prices.refund())
        searches = list(product(range(len(relaxation.kinds)), BOTH_SIDES))
        with ThreadPoolExecutor(min(_MOST_THREADS, os.cpu_count() or 1)) as pool:
            results = list(pool.map(partial(self._search, prices, least_gain), searches))
        for part, _ in results:
            found.tours += part.tours
            found.bound += part.bound
            found.work += part.work
        for number, kind in enumerate(relaxation.kinds):
            gains = [gain for _, gain in results[2 * number : 2 * number + 2]]
            found.bound += best_trucks(kind, gains, rent=prices.truck_tolls[:, number].sum())[0]
        return found

    def _search(
        self, prices: Prices, least_gain: float, which: tuple[int, int]
    ) -> tuple[PricingPass, F1]:
        """With the gain of the best tour to each last stop. No two of a plan end at the same."""
        kind, side = which
        relaxation, duals = self.relaxation, prices.duals(self.relaxation, side, kind)
        wanted = 5 + relaxation.orders // len(relaxation.kinds)
        enough = self._enough.get((side, kind), 0)
        for width in (_WIDTHS[0], *(width for width in _WIDTHS[1:] if width >= enough)):
            pricing = _labels(relaxation.networks[side][kind], duals, width)
            labels, reduced, last_stops = pricing.search()
            best = np.sort(np.unique(last_stops, return_index=True)[1])
            paying = best[reduced[best] < -least_gain][:wanted]
            if pricing.complete or len(paying) > wanted // 4:
                break
        if pricing.complete:
            self._enough[side, kind] = max(enough, min(width, _WIDTHS[-2]))
        tours = [relaxation.tour(side, kind, pricing.stops_of(n)) for n in labels[paying]]
        bound = 0.0 if pricing.complete else math.inf
        return PricingPass(tours, bound, pricing.comparisons), -reduced[best]


def _labels(network: Network, duals: Duals, width: int) -> Labels:
    orders = len(network.quantity)
    if width == _WIDTHS[-2] and orders <= _MOST_ORDERS_LISTED:
        return Enumeration(network, duals, 0.0, min(_MOST_LABELS, 4 * orders * 2**orders))
    return Pricing(network, duals, width, min(_MOST_LABELS, 1000 + 8 * width * orders))
