# cython: infer_types=True
"""The second half of an iteration: put the queued orders back, or leave out those that lose."""

from typing import Any

import cython
import numpy as np

if not cython.compiled:
    from dockplan.kernel.chance import Chance
    from dockplan.kernel.lns.draft import Draft
    from dockplan.kernel.lns.insertion import Inserter

UNLIMITED = cython.declare(cython.double, 1e300)


@cython.final
@cython.cclass
class Recreate:
    def __init__(self, draft: Draft, setup: Any, chance: Chance, knobs: Any) -> None:
        self.day, self.draft, self.chance = draft.day, draft, chance
        self.pickups = Inserter(
            draft, draft.pickups, draft.deliveries, setup.delivery_alone, chance, knobs
        )
        self.deliveries = Inserter(
            draft, draft.deliveries, draft.pickups, setup.pickup_alone, chance, knobs
        )
        self.alone_cost, self.truck_share = setup.alone_cost, setup.truck_share
        self.has_shortcuts = setup.has_shortcuts
        self.key = np.zeros(draft.day.orders)
        self.queue = np.zeros(draft.day.orders, np.int32)
        self.is_queued = np.zeros(draft.day.orders, np.int32)
        self.queued, self.urgent, self.hope = 0, -1, 0.0

    def begin(self) -> cython.void:
        for index in range(self.queued):
            self.is_queued[self.queue[index]] = False
        self.queued = 0
        self.urgent = -1
        self.dismissed = -1
        self.hope = 0.0
        self.pickups.clear_shortlist()
        self.deliveries.clear_shortlist()

    def enqueue(self, order: cython.int) -> cython.void:
        if not self.is_queued[order]:
            self.is_queued[order] = True
            self.queue[self.queued] = order
            self.queued += 1

    def dismiss(self, order: cython.int) -> cython.void:
        """Keep a dropped order from coming back in this iteration."""
        self.dismissed = order

    def run(self, threshold: cython.double) -> cython.bint:
        """Whether the plan is whole again, with an energy below the threshold."""
        self._sort()
        outsiders: cython.int = 0
        for index in range(self.queued):
            outsiders += not self.draft.is_served(self.queue[index])
        # Once only costs are left to add, passing the threshold settles the matter early.
        may_give_up: cython.bint = self.hope == 0
        if self.has_shortcuts and self.chance.below(4) == 0:
            may_give_up = False
        for index in range(self.queued):
            order = self.queue[index]
            if not self.draft.is_served(order):
                outsiders -= 1
                if order != self.dismissed:
                    self.add(order, 1.0 if order == self.urgent else self.hope)
                continue
            for side in range(2):
                room = UNLIMITED
                if may_give_up and outsiders == 0:
                    room = threshold - self.draft.energy()
                if side == 0 and not self._complete(self.pickups, order, room):
                    return False
                if side == 1 and not self._complete(self.deliveries, order, room):
                    return False
        if self.hope > 0:
            for index in range(self.queued - 1, -1, -1):
                if self.queue[index] != self.urgent:
                    self.drop_if_losing(self.queue[index])
        return self.draft.energy() < threshold

    def _sort(self) -> cython.void:
        """At random, or the largest, farthest or nearest first (Christiaens and Vanden Berghe)."""
        rule = self.chance.below(11)
        for index in range(self.queued):
            order = self.queue[index]
            key: cython.double = self.chance.uniform()
            if rule < 4:
                key = -self.day.quantity[order] * (1 + 0.3 * key)
            elif rule < 7:
                if self.draft.pickups.truck_of[order] < 0:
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

    def _complete(self, inserter: Inserter, order: cython.int, room: cython.double) -> cython.bint:
        """Put back one stop of a bought order, or drop the order. False where there is no room."""
        if inserter.tours.truck_of[order] >= 0 or not self.draft.is_served(order):
            return True
        limit = self.draft.worth(order) + self.hope * self.alone_cost[order]
        if inserter.other.truck_of[order] >= 0 and not self.day.required[order]:
            limit -= inserter.other.saving(order, inserter.tours)
        if inserter.insert(order, min(limit, room)):
            return True
        if limit > room:
            return False
        self.draft.drop(order)
        return True

    def add(self, order: cython.int, hope: cython.double) -> cython.bint:
        """Buy an outsider if it pays, or loses at most `hope` times a trip of its own."""
        limit = self.draft.worth(order) + hope * self.alone_cost[order]
        if hope > 0 and self.has_shortcuts and self.chance.below(4) == 0:
            # Two stops may each be reachable only by way of the other: one has to go in first.
            self.pickups.blind = self.chance.below(2) == 0
            self.deliveries.blind = self.chance.below(2) == 0
            limit = UNLIMITED
        elif limit <= 0 and not self.has_shortcuts:
            return False
        if self.chance.below(2):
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
        # The first stop is placed on a guess as to whether the goods will change trucks.
        first.tours.handed[order] = self.chance.below(self.draft.pickups.driving + 1) > 0
        if not first.insert(order, limit):
            return False
        if second.insert(order, limit - first.cost):
            return True
        self.draft.take(first.tours, first.other, order)
        return False

    def drop_if_losing(self, order: cython.int) -> cython.void:
        if not self.draft.is_served(order) or self.day.required[order]:
            return
        saving = self.draft.pickups.saving(order, self.draft.deliveries)
        saving += self.draft.deliveries.saving(order, self.draft.pickups)
        if saving > self.draft.worth(order):
            self.draft.drop(order)
