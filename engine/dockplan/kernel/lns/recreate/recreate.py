# cython: infer_types=True
"""Puts the orders that a ruin has queued back, one by one, or leaves out those that lose money.

A queued order is either served and lacks a stop, which `_put_back` places, or unassigned, and `add`
buys it if its prize pays for both stops.
"""

import cython
import numpy as np

from dockplan.kernel.lns.setup import Setup

if not cython.compiled:
    from dockplan.kernel.lns.costs import CostEvaluator
    from dockplan.kernel.lns.recreate.ejection import eject, find_victim
    from dockplan.kernel.lns.recreate.insertion import Inserter
    from dockplan.kernel.lns.recreate.truck_choice import TruckChooser
    from dockplan.kernel.random_generator import RandomGenerator

UNLIMITED = cython.declare(cython.double, 1e300)
MOST_EJECTIONS = cython.declare(cython.int, 3)


@cython.final
@cython.cclass
class Recreate:
    """The queue of one iteration: `begin`, let a ruin `enqueue` orders, and `run`."""

    def __init__(
        self, costs: CostEvaluator, setup: Setup, rng: RandomGenerator, blink: float
    ) -> None:
        self.day, self.costs, self.rng = costs.day, costs, rng
        self.solution, self.selection = costs.solution, costs.selection
        self.pickups = Inserter(costs, setup.pickups, rng, blink)
        self.deliveries = Inserter(costs, setup.deliveries, rng, blink)
        self.truck_chooser = TruckChooser(costs)
        self.alone_cost = setup.alone_cost
        self.has_shortcuts = setup.has_shortcuts
        self.key = np.zeros(costs.day.orders)
        self.queue = np.zeros(costs.day.orders, np.int32)
        self.is_queued = np.zeros(costs.day.orders, np.int32)
        self.queued = 0
        self.begin()

    def begin(self) -> cython.void:
        """Empties the queue, and takes back all that the last ruin asked for."""
        for index in range(self.queued):
            self.is_queued[self.queue[index]] = False
        self.queued = 0
        # The ruin may name an unassigned order that goes in first, at a loss, and one that stays
        # out.
        self.forced = -1
        self.banned = -1
        # An order may go in at a loss of `allowed_loss` times the cost of a trip for it alone.
        self.allowed_loss = 0.0
        self.reassigns_trucks = False
        self.ejections_left = MOST_EJECTIONS
        self.share_weight = 0.5 + 0.8 * self.rng.uniform()
        self.pickups.shortlist.clear()
        self.deliveries.shortlist.clear()

    def enqueue(self, order: cython.int) -> cython.void:
        if not self.is_queued[order]:
            self.is_queued[order] = True
            self.queue[self.queued] = order
            self.queued += 1

    def works_on_pickup(self, order: cython.int, drawn: cython.bint) -> cython.bint:
        """Tells which stop to work on: as drawn, unless others make one of the two."""
        if self.solution.pickups.by_others[order]:
            return False
        return drawn or self.solution.deliveries.by_others[order] != 0

    def run(self, threshold: cython.double) -> cython.bint:
        """Inserts the queue. Tells whether that ended with a penalised cost below the threshold."""
        self._sort()
        last_unassigned: cython.int = -1
        for index in range(self.queued):
            if not self.selection.is_served(self.queue[index]):
                last_unassigned = index
        # Once only costs are left to add, passing the threshold settles the matter early.
        may_give_up: cython.bint = (
            self.allowed_loss == 0 and self.selection.spent <= self.day.budget
        )
        if self.reassigns_trucks or (self.has_shortcuts and self.rng.below(4) == 0):
            may_give_up = False
        for index in range(self.queued):
            order = self.queue[index]
            ceiling: cython.double = (
                threshold if may_give_up and index > last_unassigned else UNLIMITED
            )
            if not self.selection.is_served(order):
                if order != self.banned:
                    self.add(order, 1.0 if order == self.forced else self.allowed_loss)
            elif not (
                self._put_back(self.pickups, order, ceiling)
                and self._put_back(self.deliveries, order, ceiling)
            ):
                return False
        if self.allowed_loss > 0:
            for index in range(self.queued - 1, -1, -1):
                if self.queue[index] != self.forced:
                    self._drop_if_losing(self.queue[index])
        if self.reassigns_trucks:
            self.truck_chooser.reassign_changed()
        return self.costs.penalised_cost() < threshold

    def _sort(self) -> cython.void:
        """Sorts at random, or the largest, farthest or nearest first, as SISR does."""
        rule = self.rng.below(11)
        for index in range(self.queued):
            order = self.queue[index]
            key: cython.double = self.rng.uniform()
            if rule < 4:
                key = -self.day.quantity[order] * (1 + 0.3 * key)
            elif rule < 7:
                if (
                    self.solution.pickups.truck_of[order] < 0
                    and not self.solution.pickups.by_others[order]
                ):
                    key = self.pickups.tours.km_between(order, self.day.dock)
                else:
                    key = self.deliveries.tours.km_between(order, self.day.dock)
                key = key if rule == 6 else -key
            if order == self.forced:
                key = -UNLIMITED
            slot: cython.int = index
            while slot > 0 and self.key[slot - 1] > key:
                self.key[slot] = self.key[slot - 1]
                self.queue[slot] = self.queue[slot - 1]
                slot -= 1
            self.key[slot] = key
            self.queue[slot] = order

    def _put_back(self, side: Inserter, order: cython.int, ceiling: cython.double) -> cython.bint:
        """Places one stop of a served order, or drops the order. Gives False once past the ceiling.

        A stop whose best position costs more than its usual share tries to eject another.
        """
        if side.tours.truck_of[order] >= 0 or not self.selection.is_served(order):
            return True
        if side.tours.by_others[order]:
            return True
        spared: cython.int = -1
        while True:
            headroom: cython.double = ceiling - self.costs.penalised_cost()
            prize: cython.double = (
                self.costs.prize(order) + self.allowed_loss * self.alone_cost[order]
            )
            if side.other.truck_of[order] >= 0 and not self.day.required[order]:
                prize -= side.other.saving(order, side.tours)
            found = side.find(order, min(prize, headroom))
            if found and side.cost <= side.cost_share[order]:
                break
            if self.ejections_left == 0 or side.tours.pinned[order] >= 0:
                break
            allowance: cython.double = 0.0 if found else self.share_weight * side.cost_share[order]
            victim = find_victim(side, order, spared, side.cost + allowance, self.share_weight)
            if victim < 0:
                break
            self.ejections_left -= 1
            eject(side, order, victim)
            spared = order
            order = victim
        if found:
            side.insert(order)
        elif prize > headroom:
            return False
        else:
            self.solution.drop(order)
        return True

    def add(self, order: cython.int, allowed_loss: cython.double) -> cython.bint:
        """Buys an unassigned order if it pays, or loses at most `allowed_loss` trips of its own."""
        limit: cython.double = self.costs.prize(order) + allowed_loss * self.alone_cost[order]
        if allowed_loss > 0 and self.has_shortcuts and self.rng.below(4) == 0:
            # Two stops may each be reachable only by way of the other: one has to go in first.
            self.pickups.ignores_times = self.rng.below(2) == 0
            self.deliveries.ignores_times = self.rng.below(2) == 0
            limit = UNLIMITED
        elif limit <= 0 and not self.has_shortcuts:
            return False
        if self.rng.below(2):
            added = self._add_both(self.pickups, self.deliveries, order, limit)
        else:
            added = self._add_both(self.deliveries, self.pickups, order, limit)
        self.pickups.ignores_times = False
        self.deliveries.ignores_times = False
        self.selection.set_served(order, added)
        return added

    def _add_both(
        self, first: Inserter, second: Inserter, order: cython.int, limit: cython.double
    ) -> cython.bint:
        """Inserts both stops for less than the limit together, or neither."""
        if first.tours.by_others[order] or first.tours.fixed[order]:
            return self._add_both(second, first, order, limit)
        if second.tours.by_others[order] or second.tours.fixed[order]:
            if not first.find(order, limit):
                return False
            first.insert(order)
            return True
        # The first stop is placed on a guess as to whether the goods will change trucks.
        first.tours.is_handed_over[order] = self.rng.below(first.tours.used + 1) > 0
        if not first.find(order, limit):
            return False
        first.insert(order)
        if not second.find(order, limit - first.cost):
            self.solution.take(first.tours, first.other, order)
            return False
        second.insert(order)
        return True

    def _drop_if_losing(self, order: cython.int) -> cython.void:
        """Drops an optional order whose stops cost more than its prize."""
        if not self.selection.is_served(order) or self.day.required[order]:
            return
        saving = self.solution.pickups.saving(order, self.solution.deliveries)
        saving += self.solution.deliveries.saving(order, self.solution.pickups)
        if saving > self.costs.prize(order):
            self.solution.drop(order)
