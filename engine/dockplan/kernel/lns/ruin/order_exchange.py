# cython: infer_types=True
"""The ruin that changes which orders are bought: worst removal, and room for unassigned orders.

Orders are picked by tournament on their merit, which is their margin less a fair share of driving.
"""

import cython

from dockplan.kernel.lns.setup import Setup

if not cython.compiled:
    from dockplan.kernel.lns.recreate.insertion import Inserter
    from dockplan.kernel.lns.recreate.recreate import Recreate
    from dockplan.kernel.lns.ruin.strings import cut_both_sides


@cython.final
@cython.cclass
class OrderExchange:
    """Queues unassigned orders for `Recreate`, and drops weak ones."""

    def __init__(self, recreate: Recreate, setup: Setup) -> None:
        self.solution, self.recreate, self.rng = recreate.solution, recreate, recreate.rng
        self.costs, self.selection = recreate.costs, recreate.selection
        self.gain, self.has_choice = setup.gain, setup.has_choice

    def change_orders(self, mean_removed: cython.double) -> cython.void:
        """Makes room for an unassigned order, gives up a weak order, or both."""
        kind = self.rng.below(3)
        newcomer: cython.int = -1
        weak: cython.int = -1
        if self.selection.unassigned and (kind != 0 or self.selection.served == 0):
            newcomer = self._promising_unassigned()
        if self.selection.served and (kind != 1 or self.selection.unassigned == 0):
            weak = self._weak_order()
            cut_both_sides(self.recreate, weak, mean_removed)
            self.solution.drop(weak)
            self.recreate.enqueue(weak)
            if self.rng.below(2):
                self.recreate.banned = weak
        if newcomer >= 0:
            cut_both_sides(self.recreate, newcomer, mean_removed)
            self.recreate.enqueue(newcomer)
            if self.rng.below(2):
                self.recreate.forced = newcomer
        self.enqueue_unassigned(newcomer if newcomer >= 0 else weak)

    def enqueue_unassigned(self, seed: cython.int) -> cython.void:
        """Queues a few unassigned orders near the seed, and now and then a truckload."""
        wanted = self.rng.below(4)
        if self.rng.below(8) == 0:
            wanted += self.rng.below(30)
        if self.recreate.works_on_pickup(seed, self.rng.below(2) > 0):
            self._enqueue_near(self.recreate.pickups, seed, wanted)
        else:
            self._enqueue_near(self.recreate.deliveries, seed, wanted)
        # Far clusters and fixed costs are paid for by a group of orders, never by its first.
        if self.rng.below(2):
            self.recreate.allowed_loss = self.rng.uniform()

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
        funding: cython.double = money_penalty * self.solution.day.purchase[order]
        funding += self.costs.room_penalty * self.solution.day.quantity[order]
        merit: cython.double = self.gain[order] + self.selection.absence_penalty[order] - funding
        return merit

    def _enqueue_near(self, side: Inserter, seed: cython.int, wanted: cython.int) -> cython.void:
        """Queues the `wanted` unassigned orders whose stops on this side are nearest the seed's."""
        side.neighbours.find(seed)
        for index in range(1, side.neighbours.width):
            if wanted == 0:
                return
            order = side.neighbours.nearest[seed, index]
            if (
                0
                <= self.selection.position[order] - self.selection.served
                < self.selection.unassigned
            ):
                self.recreate.enqueue(order)
                wanted -= 1
