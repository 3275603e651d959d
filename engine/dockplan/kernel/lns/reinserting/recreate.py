# cython: infer_types=True
"""The second half of an iteration: put the queued orders back, or leave out those that lose."""

import cython
import numpy as np

from dockplan.kernel.lns.state.setup import Setup

if not cython.compiled:
    from dockplan.kernel.lns.reinserting.ejection import eject, find_victim
    from dockplan.kernel.lns.reinserting.fitting import Fitter
    from dockplan.kernel.lns.reinserting.insertion import Inserter
    from dockplan.kernel.lns.state.draft import Draft
    from dockplan.kernel.random_generator import RandomGenerator

UNLIMITED = cython.declare(cython.double, 1e300)
MOST_EJECTIONS = cython.declare(cython.int, 3)


@cython.final
@cython.cclass
class Recreate:
    def __init__(self, draft: Draft, setup: Setup, rng: RandomGenerator, blink: float) -> None:
        self.day, self.draft, self.rng = draft.day, draft, rng
        inbound, outbound = draft.pickups, draft.deliveries
        self.pickups = Inserter(draft, inbound, outbound, setup.pickups, rng, blink)
        self.deliveries = Inserter(draft, outbound, inbound, setup.deliveries, rng, blink)
        self.fitter = Fitter(draft)
        self.alone_cost = setup.alone_cost
        self.has_shortcuts = setup.has_shortcuts
        self.key = np.zeros(draft.day.orders)
        self.queue = np.zeros(draft.day.orders, np.int32)
        self.is_queued = np.zeros(draft.day.orders, np.int32)
        self.queued = 0
        self.begin()

    def begin(self) -> cython.void:
        for index in range(self.queued):
            self.is_queued[self.queue[index]] = False
        self.queued = 0
        # The ruin may name an outsider that goes in first and at any cost, and one that stays out.
        self.urgent = -1
        self.dismissed = -1
        # An order may go in at a loss of `hope` times the cost of a trip for it alone.
        self.hope = 0.0
        self.refits = False
        self.ejections_left = MOST_EJECTIONS
        self.burden_weight = 0.5 + 0.8 * self.rng.uniform()
        self.pickups.shortlist.clear()
        self.deliveries.shortlist.clear()

    def enqueue(self, order: cython.int) -> cython.void:
        if not self.is_queued[order]:
            self.is_queued[order] = True
            self.queue[self.queued] = order
            self.queued += 1

    def picks_up(self, order: cython.int, drawn: cython.bint) -> cython.bint:
        """Whether to work on the order's pickup: as drawn, unless others make one of its stops."""
        if self.draft.pickups.by_others[order]:
            return False
        return drawn or self.draft.deliveries.by_others[order] != 0

    def run(self, threshold: cython.double) -> cython.bint:
        """Whether the plan is whole again, with an energy below the threshold."""
        self._sort()
        last_outsider: cython.int = -1
        for index in range(self.queued):
            if not self.draft.is_served(self.queue[index]):
                last_outsider = index
        # Once only costs are left to add, passing the threshold settles the matter early.
        may_give_up: cython.bint = self.hope == 0 and self.draft.spent <= self.day.budget
        if self.refits or (self.has_shortcuts and self.rng.below(4) == 0):
            may_give_up = False
        for index in range(self.queued):
            order = self.queue[index]
            ceiling: cython.double = (
                threshold if may_give_up and index > last_outsider else UNLIMITED
            )
            if not self.draft.is_served(order):
                if order != self.dismissed:
                    self.add(order, 1.0 if order == self.urgent else self.hope)
            elif not (
                self._put_back(self.pickups, order, ceiling)
                and self._put_back(self.deliveries, order, ceiling)
            ):
                return False
        if self.hope > 0:
            for index in range(self.queued - 1, -1, -1):
                if self.queue[index] != self.urgent:
                    self._drop_if_losing(self.queue[index])
        if self.refits:
            self.fitter.refit_changed()
        return self.draft.energy() < threshold

    def _sort(self) -> cython.void:
        """At random, or the largest, farthest or nearest first (Christiaens and Vanden Berghe)."""
        rule = self.rng.below(11)
        for index in range(self.queued):
            order = self.queue[index]
            key: cython.double = self.rng.uniform()
            if rule < 4:
                key = -self.day.quantity[order] * (1 + 0.3 * key)
            elif rule < 7:
                if (
                    self.draft.pickups.truck_of[order] < 0
                    and not self.draft.pickups.by_others[order]
                ):
                    key = self.draft.pickups.km_to[self.day.dock, order]
                else:
                    key = self.draft.deliveries.km_to[self.day.dock, order]
                key = key if rule == 6 else -key
            if order == self.urgent:
                key = -UNLIMITED
            slot: cython.int = index
            while slot > 0 and self.key[slot - 1] > key:
                self.key[slot] = self.key[slot - 1]
                self.queue[slot] = self.queue[slot - 1]
                slot -= 1
            self.key[slot] = key
            self.queue[slot] = order

    def _put_back(self, side: Inserter, order: cython.int, ceiling: cython.double) -> cython.bint:
        """Place one stop of a bought order, or drop the order. False once past the ceiling."""
        if side.tours.truck_of[order] >= 0 or not self.draft.is_served(order):
            return True
        if side.tours.by_others[order]:
            return True
        spared: cython.int = -1
        while True:
            room: cython.double = ceiling - self.draft.energy()
            worth: cython.double = self.draft.worth(order) + self.hope * self.alone_cost[order]
            if side.other.truck_of[order] >= 0 and not self.day.required[order]:
                worth -= side.other.saving(order, side.tours)
            found = side.find(order, min(worth, room))
            if found and side.cost <= side.burden[order]:
                break
            if self.ejections_left == 0 or side.tours.pinned[order] >= 0:
                break
            allowance: cython.double = 0.0 if found else self.burden_weight * side.burden[order]
            victim = find_victim(side, order, spared, side.cost + allowance, self.burden_weight)
            if victim < 0:
                break
            self.ejections_left -= 1
            eject(side, order, victim)
            spared = order
            order = victim
        if found:
            side.insert(order)
        elif worth > room:
            return False
        else:
            self.draft.drop(order)
        return True

    def add(self, order: cython.int, hope: cython.double) -> cython.bint:
        """Buy an outsider if it pays, or loses at most `hope` times a trip of its own."""
        limit: cython.double = self.draft.worth(order) + hope * self.alone_cost[order]
        if hope > 0 and self.has_shortcuts and self.rng.below(4) == 0:
            # Two stops may each be reachable only by way of the other: one has to go in first.
            self.pickups.blind = self.rng.below(2) == 0
            self.deliveries.blind = self.rng.below(2) == 0
            limit = UNLIMITED
        elif limit <= 0 and not self.has_shortcuts:
            return False
        if self.rng.below(2):
            added = self._add_both(self.pickups, self.deliveries, order, limit)
        else:
            added = self._add_both(self.deliveries, self.pickups, order, limit)
        self.pickups.blind = False
        self.deliveries.blind = False
        self.draft.set_served(order, added)
        return added

    def _add_both(
        self, first: Inserter, second: Inserter, order: cython.int, limit: cython.double
    ) -> cython.bint:
        if first.tours.by_others[order] or first.tours.fixed[order]:
            return self._add_both(second, first, order, limit)
        if second.tours.by_others[order] or second.tours.fixed[order]:
            if not first.find(order, limit):
                return False
            first.insert(order)
            return True
        # The first stop is placed on a guess as to whether the goods will change trucks.
        first.tours.handed[order] = self.rng.below(first.tours.driving + 1) > 0
        if not first.find(order, limit):
            return False
        first.insert(order)
        if not second.find(order, limit - first.cost):
            self.draft.take(first.tours, first.other, order)
            return False
        second.insert(order)
        return True

    def _drop_if_losing(self, order: cython.int) -> cython.void:
        if not self.draft.is_served(order) or self.day.required[order]:
            return
        saving = self.draft.pickups.saving(order, self.draft.deliveries)
        saving += self.draft.deliveries.saving(order, self.draft.pickups)
        if saving > self.draft.worth(order):
            self.draft.drop(order)
