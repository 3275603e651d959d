# cython: infer_types=True
"""The ruin that changes which orders are bought."""

import cython

from dockplan.kernel.lns.state.setup import Setup

if not cython.compiled:
    from dockplan.kernel.lns.reinserting.insertion import Inserter
    from dockplan.kernel.lns.reinserting.recreate import Recreate
    from dockplan.kernel.lns.ruining.strings import cut_both_sides


@cython.final
@cython.cclass
class Chooser:
    def __init__(self, recreate: Recreate, setup: Setup) -> None:
        self.draft, self.recreate, self.rng = recreate.draft, recreate, recreate.rng
        self.gain, self.has_choice = setup.gain, setup.has_choice

    def change_orders(self, mean_removed: cython.double) -> cython.void:
        """Make room for an outsider, give up a weak order, or both."""
        kind = self.rng.below(3)
        newcomer: cython.int = -1
        weak: cython.int = -1
        if self.draft.outsiders and (kind != 0 or self.draft.served == 0):
            newcomer = self._promising_outsider()
        if self.draft.served and (kind != 1 or self.draft.outsiders == 0):
            weak = self._weak_order()
            cut_both_sides(self.recreate, weak, mean_removed)
            self.draft.drop(weak)
            self.recreate.enqueue(weak)
            if self.rng.below(2):
                self.recreate.dismissed = weak
        if newcomer >= 0:
            cut_both_sides(self.recreate, newcomer, mean_removed)
            self.recreate.enqueue(newcomer)
            if self.rng.below(2):
                self.recreate.urgent = newcomer
        self.invite_outsiders(newcomer if newcomer >= 0 else weak)

    def invite_outsiders(self, seed: cython.int) -> cython.void:
        """Queue a few outsiders near one of the seed's stops, and now and then a truckload."""
        wanted = self.rng.below(4)
        if self.rng.below(8) == 0:
            wanted += self.rng.below(30)
        if self.recreate.picks_up(seed, self.rng.below(2) > 0):
            self._enqueue_near(self.recreate.pickups, seed, wanted)
        else:
            self._enqueue_near(self.recreate.deliveries, seed, wanted)
        # Far clusters and fixed costs are paid for by a group of orders, never by its first.
        if self.rng.below(2):
            self.recreate.hope = self.rng.uniform()

    def _promising_outsider(self) -> cython.int:
        best: cython.int = -1
        for _ in range(1 + self.rng.below(4)):
            rival = self.draft.roster[self.draft.served + self.rng.below(self.draft.outsiders)]
            if best < 0 or self._merit(rival) > self._merit(best):
                best = rival
        return best

    def _weak_order(self) -> cython.int:
        weakest: cython.int = -1
        for _ in range(1 + self.rng.below(min(12, self.draft.served))):
            rival = self.draft.roster[self.rng.below(self.draft.served)]
            if weakest < 0 or self._merit(rival) < self._merit(weakest):
                weakest = rival
        return weakest

    def _merit(self, order: cython.int) -> cython.double:
        money_price: cython.double = self.draft.overspend_price.value * self.draft.leftover_share
        funding: cython.double = money_price * self.draft.day.purchase[order]
        funding += self.draft.room_price * self.draft.day.quantity[order]
        merit: cython.double = self.gain[order] + self.draft.absence_price[order] - funding
        return merit

    def _enqueue_near(self, side: Inserter, seed: cython.int, wanted: cython.int) -> cython.void:
        side.neighbours.find(seed)
        for index in range(1, side.neighbours.width):
            if wanted == 0:
                return
            order = side.neighbours.nearest[seed, index]
            if 0 <= self.draft.place_in_roster[order] - self.draft.served < self.draft.outsiders:
                self.recreate.enqueue(order)
                wanted -= 1
