"""Column generation with cuts. A bound is taken only where the pricing was exhaustive."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from dockplan.exact.bound.cut_rows import Entries, Row
from dockplan.exact.bound.duals import Prices
from dockplan.exact.bound.finding_cuts import (
    capacity_cuts,
    hand_over_cuts,
    moment_cuts,
    triple_cuts,
)
from dockplan.exact.bound.master_lp import Master
from dockplan.exact.bound.tour_pricing import Pricer, PricingPass
from dockplan.exact.relaxed_day.tours import RelaxedTour
from dockplan.exact.solver.best_so_far import Ledger
from dockplan.kernel.arrays import F2

# Each triple slows the pricing, so none is added once that takes this much work a leg.
_MOST_WORK_FOR_MORE_TRIPLES = 12_000
_BOX_SHARE = 0.05
_MOST_WIDENINGS = 12
# Shares of the gap to the plan in hand.
_CONVERGED = 0.02
_WORTH_A_PASS = 0.015


@dataclass(frozen=True, eq=False)
class BranchNode:
    """The plans that keep these `branches`, and what is known to start from."""

    bound: float
    prizes: F2
    tours: tuple[RelaxedTour, ...]
    branches: tuple[Entries, ...] = ()
    cuts: tuple[Row, ...] = ()
    visits: int = 0  # by the MILP, with some of the node's tours


@dataclass(frozen=True)
class Certificate:
    """A plan earns at most `bound`, less the reduced cost at `prices` of any one of its tours."""

    bound: float
    prices: Prices


def _usual(amounts: F2) -> float:
    """The mean size, in which a few wild ones count for little."""
    sizes = np.abs(amounts[amounts != 0])
    if not sizes.size:
        return 0.0
    return float(
        np.minimum(sizes, 100 * np.quantile(sizes, 0.5, method="lower")).sum() / amounts.size
    )


class Generation:
    """Prizes are held in a box around the last good ones, which stops them swinging wildly."""

    def __init__(
        self, ledger: Ledger, pricer: Pricer, node: BranchNode, prove: Callable[[float], None]
    ) -> None:
        relaxation = pricer.relaxation
        self.ledger, self.relaxation, self.node = ledger, relaxation, node
        self.bound = node.bound
        self.certificate: Certificate | None = None
        self.centre = node.prizes
        self._pricer, self._prove = pricer, prove
        self._work = 0
        margin, prize = _usual(relaxation.tables.margin), _usual(node.prizes)
        self._typical = max(prize, margin / 100) or ledger.precision * 1e7
        self.master = Master(relaxation, self._typical)
        self.master.add_tours(node.tours)
        self.master.add_rows([*node.branches, *node.cuts])

    @property
    def gap(self) -> float:
        """0 or less once the node can hold no better plan."""
        return self.bound - max(self.ledger.to_beat, self.relaxation.least_profit)

    def run(self) -> bool:
        """Add tours and cuts while that pays. False if the master could not be solved."""
        relaxation, master, reached = self.relaxation, self.master, math.inf
        while self._converge():
            master.shed(200 + 10 * relaxation.orders, kept_rows=len(self.node.branches))
            if reached - master.profit < _WORTH_A_PASS * self._scale():
                return True
            reached, mixture, most = master.profit, master.mixture(), 10 + relaxation.orders // 5
            cuts: list[Row] = [*capacity_cuts(relaxation, mixture, most)]
            cuts += moment_cuts(relaxation.kinds, mixture)
            cuts += hand_over_cuts(mixture)
            if self._work <= _MOST_WORK_FOR_MORE_TRIPLES * relaxation.orders**2:
                cuts += triple_cuts(mixture, most)
            if not cuts:
                return True
            master.add_rows(cuts)
        return False

    def result(self) -> BranchNode:
        """The node with all that has been learnt about it."""
        tours, cuts = tuple(self.master.tours), tuple(self.master.rows[len(self.node.branches) :])
        return replace(self.node, bound=self.bound, prizes=self.centre, tours=tours, cuts=cuts)

    def _scale(self) -> float:
        return min(self.gap, 0.1 * self._typical * self.relaxation.orders)

    def _converge(self) -> bool:
        """Whether the LP was solved over all tours, or near enough, and leaves a gap."""
        box, widenings = _BOX_SHARE * self._typical, 0
        self.master.set_box(self.centre, box)
        while self.gap > 0 and (prices := self.master.solve()):
            self.ledger.count()
            found = self._price(prices)
            if found.tours and found.bound - self.master.profit > _CONVERGED * self._scale():
                self.master.add_tours(found.tours)
                continue
            if not math.isfinite(found.bound) or widenings == _MOST_WIDENINGS:
                return False
            self.centre = prices.prizes
            if not self.master.is_boxed_in:
                return self.gap > 0
            box, widenings = 3 * box, widenings + 1
            self.master.set_box(self.centre, box)
            self.master.add_tours(found.tours)
        return False

    def _price(self, prices: Prices) -> PricingPass:
        found = self._pricer.price(prices, least_gain=1e-5 * self.master.unit)
        self._work = found.work
        if found.bound < (self.certificate.bound if self.certificate else math.inf):
            self.certificate = Certificate(found.bound, prices)
            self.bound = min(self.bound, found.bound)
            self._prove(self.bound)
        return found
