"""Column generation with cuts. A bound is taken only where the pricing was exhaustive."""

import math
from dataclasses import dataclass

import numpy as np

from dockplan.exact.lagrangian import best_orders, best_trucks
from dockplan.exact.ledger import Ledger
from dockplan.exact.master import Master, Prices
from dockplan.exact.networks import BOTH_SIDES
from dockplan.exact.relaxation import Relaxation, Tour
from dockplan.exact.triples import Triple, violated_triples
from dockplan.kernel.arrays import F1, F2
from dockplan.kernel.tours.pricing import Pricing

# Labels kept at each stop: the narrow searches find tours, and the wide ones prove that none is left.
_WIDTHS = (12, 150, 2000, 12000)
_MOST_LABELS = 3_000_000
_BOX_SHARE = 0.05
_MOST_WIDENINGS = 10
_MOST_CUT_ROUNDS = 40
# Shares of the gap to the plan in hand.
_CONVERGED = 0.01
_WORTH_A_ROUND = 0.01


@dataclass(frozen=True)
class Certificate:
    """Any plan earns at most `bound`, less the reduced cost at `prices` of any one of its tours."""

    bound: float
    prices: Prices
    triples: tuple[Triple, ...]


def generate_columns(ledger: Ledger, relaxation: Relaxation, prizes: F2) -> Certificate | None:
    generation = _Generation(ledger, relaxation, prizes)
    master, reached = generation.master, math.inf
    for _ in range(_MOST_CUT_ROUNDS):
        if not generation.converge() or reached - master.profit < _WORTH_A_ROUND * generation.gap():
            break
        reached = master.profit
        master.shed(most_tours=500 + 10 * relaxation.orders)
        most = max(20, relaxation.orders // 4)
        if not (triples := violated_triples(master.tours, master.shares, relaxation.orders, most)):
            break
        master.add_triples(triples)
        generation.recentre()
    return generation.best


class _Generation:
    """Prizes are held in a box around the best so far, which stops them from swinging wildly."""

    def __init__(self, ledger: Ledger, relaxation: Relaxation, prizes: F2) -> None:
        self.ledger, self.relaxation = ledger, relaxation
        self.best: Certificate | None = None
        known = relaxation.tours_of(ledger.instance, ledger.plan)
        self.typical = float(np.abs(prizes).mean() or np.abs(relaxation.tables.margin).mean() or 1)
        self.master = Master(relaxation, [10 * self.typical])
        self.master.add_tours(known)
        self.centre = prizes
        self.recentre()

    def recentre(self) -> None:
        self.box = _BOX_SHARE * self.typical
        self.master.set_box(self.centre, self.box)

    def gap(self) -> float:
        return min(self.ledger.bound - self.ledger.profit, self.typical * self.relaxation.orders)

    def converge(self) -> bool:
        """Whether the LP was solved over all tours, or near enough, and leaves a gap."""
        widenings = 0
        while not self.ledger.closed and (prices := self.master.solve()):
            self.ledger.count()
            tours, bound = self._search(prices)
            if tours and bound - self.master.profit > _CONVERGED * self.gap():
                self.master.add_tours(tours)
                continue
            if not math.isfinite(bound) or widenings == _MOST_WIDENINGS:
                return False
            self.centre = prices.prizes
            if not self.master.is_boxed_in:
                return not self.ledger.closed
            widenings += 1
            self.box *= 3
            self.master.set_box(self.centre, self.box)
            self.master.add_tours(tours)
        return False

    def _search(self, prices: Prices) -> tuple[list[Tour], float]:
        """New tours, and a bound unless a quick search already found plenty."""
        for width in _WIDTHS:
            tours, bound = self._price(prices, width)
            if math.isfinite(bound) or len(tours) > self.relaxation.orders // 2:
                break
        if bound < (self.best.bound if self.best else math.inf):
            self.best = Certificate(bound, prices, tuple(self.master.triples))
            self.ledger.prove(bound)
        return tours, bound

    def _price(self, prices: Prices, width: int) -> tuple[list[Tour], float]:
        relaxation = self.relaxation
        bound = best_orders(relaxation.tables, relaxation.servable, prices.prizes)[0]
        bound += prices.refund
        found: list[Tour] = []
        for number, kind in enumerate(relaxation.kinds):
            gains = []
            for side in BOTH_SIDES:
                tours, gain, complete = self._price_network(prices, side, number, width)
                found += tours
                gains.append(gain)
                bound = bound if complete else math.inf
            bound += best_trucks(kind, gains, prices.rents[number])[0]
        return found, bound

    def _price_network(
        self, prices: Prices, side: int, kind: int, width: int
    ) -> tuple[list[Tour], F1, bool]:
        """The best tour to each last stop. No two tours of a plan end with the same one."""
        relaxation = self.relaxation
        most = min(_MOST_LABELS, 1000 + 8 * width * relaxation.orders)
        pricing = Pricing(relaxation.networks[side][kind], prices.tariffs[side][kind], width, most)
        labels, reduced, last_stops = pricing.search()
        best = np.sort(np.unique(last_stops, return_index=True)[1])
        paying = best[reduced[best] < -1e-5 * self.master.unit]
        wanted = labels[paying[: 10 + relaxation.orders // len(relaxation.kinds)]]
        tours = [relaxation.tour(side, kind, pricing.stops_of(label)) for label in wanted]
        return tours, -reduced[best], pricing.complete
