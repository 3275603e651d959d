# cython: infer_types=True
"""What both kernels' ruins share: the operator that changes which orders are bought.

Orders are picked by tournament on their merit, which is their margin less a fair share of driving.
Each kernel fills in the methods that have no body here.
"""

import cython

from dockplan.kernel.lns.setup import Setup

if not cython.compiled:
    from dockplan.kernel.lns.base_recreate import BaseRecreate

# A change of orders cuts up to four places, so each cut is smaller; more money is at stake in it.
CHOICE_SIZE = cython.declare(cython.double, 0.4)
CHOICE_TEMPERATURE = cython.declare(cython.double, 2.5)


@cython.cclass
class BaseRuin:
    """Takes about `removed` stops out of the solution, and queues their orders."""

    def __init__(self, recreate: BaseRecreate, setup: Setup, removed: float) -> None:
        self.base_recreate, self.costs = recreate, recreate.costs
        self.selection, self.rng = recreate.selection, recreate.rng
        self.gain, self.has_choice, self.removed = setup.gain, setup.has_choice, removed
        # What the last ruin asks of the acceptance test: a factor on the temperature, and a gain.
        self.temperature_factor, self.least_gain = 1.0, 0.0

    def change_orders(self) -> cython.void:
        """Makes room for an unassigned order, gives up a weak order, or both."""
        self.temperature_factor, mean_removed = CHOICE_TEMPERATURE, self.removed * CHOICE_SIZE
        kind = self.rng.below(3)
        newcomer: cython.int = -1
        weak: cython.int = -1
        if self.selection.unassigned and (kind != 0 or self.selection.served == 0):
            newcomer = self._promising_unassigned()
        if self.selection.served and (kind != 1 or self.selection.unassigned == 0):
            weak = self._weak_order()
            self.cut_around(weak, mean_removed)
            self.costs.solution.drop(weak)
            self.base_recreate.enqueue(weak)
            if self.rng.below(2):
                self.base_recreate.banned = weak
        if newcomer >= 0:
            self.cut_around(newcomer, mean_removed)
            self.base_recreate.enqueue(newcomer)
            if self.rng.below(2):
                self.base_recreate.forced = newcomer
        self.enqueue_unassigned(newcomer if newcomer >= 0 else weak)

    def enqueue_unassigned(self, seed: cython.int) -> cython.void:
        """Queues a few unassigned orders near the seed, and now and then a truckload."""
        wanted = self.rng.below(4)
        if self.rng.below(8) == 0:
            wanted += self.rng.below(30)
        self.enqueue_near(seed, wanted)
        # Far clusters and fixed costs are paid for by a group of orders, never by its first.
        if self.rng.below(2):
            self.base_recreate.allowed_loss = self.rng.uniform()

    def _promising_unassigned(self) -> cython.int:
        best: cython.int = -1
        for _ in range(1 + self.rng.below(4)):
            drawn = self.selection.orders[
                self.selection.served + self.rng.below(self.selection.unassigned)
            ]
            if best < 0 or self._merit(drawn) > self._merit(best):
                best = drawn
        return best

    def _weak_order(self) -> cython.int:
        weakest: cython.int = -1
        for _ in range(1 + self.rng.below(min(12, self.selection.served))):
            drawn = self.selection.orders[self.rng.below(self.selection.served)]
            if weakest < 0 or self._merit(drawn) < self._merit(weakest):
                weakest = drawn
        return weakest

    def _merit(self, order: cython.int) -> cython.double:
        money_penalty: cython.double = self.costs.budget_penalty.value * self.costs.spending_share
        funding: cython.double = money_penalty * self.costs.day.purchase[order]
        funding += self.costs.room_penalty * self.costs.day.quantity[order]
        merit: cython.double = self.gain[order] + self.selection.absence_penalty[order] - funding
        return merit

    def run(self) -> cython.int:
        """Applies one operator, and gives its number."""

    def cut_around(self, order: cython.int, mean_removed: cython.double) -> cython.void:
        """Removes strings near both of an order's stops."""

    def enqueue_near(self, seed: cython.int, wanted: cython.int) -> cython.void:
        """Queues the `wanted` unassigned orders that lie nearest to one of the seed's stops."""
