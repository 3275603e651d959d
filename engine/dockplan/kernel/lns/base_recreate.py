# cython: infer_types=True
"""Puts the orders that a ruin has queued back, one by one, or leaves out those that lose money.

A queued order is either served and lacks a stop, which `put_back` places, or unassigned, and `add`
buys it if its prize pays for both stops. Each kernel fills in the methods that have no body here.
"""

import cython
import numpy as np

from dockplan.kernel.lns.setup import Setup

if not cython.compiled:
    from dockplan.kernel.lns.costs import CostEvaluator
    from dockplan.kernel.random_generator import RandomGenerator

UNLIMITED = cython.declare(cython.double, 1e300)
MOST_EJECTIONS = cython.declare(cython.int, 3)


@cython.cclass
class BaseRecreate:
    """The queue of one iteration: `begin`, let a ruin `enqueue` orders, and `run`."""

    def __init__(self, costs: CostEvaluator, setup: Setup, seed: int) -> None:
        self.day, self.costs, self.selection = costs.day, costs, costs.selection
        self.alone_cost, self.has_shortcuts = setup.alone_cost, setup.has_shortcuts
        self.rng, self.key, self.queued = RandomGenerator(seed), np.zeros(self.day.orders), 0
        self.queue, self.is_queued = np.zeros((2, self.day.orders), np.int32)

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
        # Whether `finish` may lower the cost, so that a dear iteration is not given up early.
        self.may_gain_late = False
        # An ejection counts its victim's share of cost at a weight that differs each iteration.
        self.ejections_left = MOST_EJECTIONS
        self.share_weight = 0.5 + 0.8 * self.rng.uniform()

    def enqueue(self, order: cython.int) -> cython.void:
        if not self.is_queued[order]:
            self.is_queued[order] = True
            self.queue[self.queued] = order
            self.queued += 1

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
        if self.may_gain_late or (self.has_shortcuts and self.rng.below(4) == 0):
            may_give_up = False
        for index in range(self.queued):
            order = self.queue[index]
            ceiling: cython.double = (
                threshold if may_give_up and index > last_unassigned else UNLIMITED
            )
            if not self.selection.is_served(order):
                if order != self.banned:
                    self.add(order, 1.0 if order == self.forced else self.allowed_loss)
            elif not self.put_back(order, ceiling):
                return False
        if self.allowed_loss > 0:
            for index in range(self.queued - 1, -1, -1):
                if self.queue[index] != self.forced:
                    self._drop_if_losing(self.queue[index])
        return self.finish() and self.costs.penalised_cost() < threshold

    def _sort(self) -> cython.void:
        """Sorts at random, or the largest, farthest or nearest first, as SISR does."""
        rule = self.rng.below(11)
        for index in range(self.queued):
            order = self.queue[index]
            key: cython.double = self.rng.uniform()
            if rule < 4:
                key = -self.day.quantity[order] * (1 + 0.3 * key)
            elif rule < 7:
                key = self.km_to_dock(order)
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

    def _drop_if_losing(self, order: cython.int) -> cython.void:
        """Drops an optional order whose stops cost more than its prize."""
        is_optional: cython.bint = self.selection.is_served(order) and not self.day.required[order]
        if is_optional and self.costs.solution.saving(order) > self.costs.prize(order):
            self.costs.solution.drop(order)

    def consider_all_trucks(self) -> cython.void:
        """Has the insertions up to the next `begin` try every truck, and not only near ones."""

    def km_to_dock(self, order: cython.int) -> cython.double:
        """Gives how far out the stop lies that the order lacks."""

    def put_back(self, order: cython.int, ceiling: cython.double) -> cython.bint:
        """Places a served order's missing stops, or drops it. Gives False once past the ceiling."""

    def add(self, order: cython.int, allowed_loss: cython.double) -> cython.bint:
        """Buys an unassigned order if it pays, or loses at most `allowed_loss` trips of its own."""

    def finish(self) -> cython.bint:
        """Does what is left once the queue is inserted. Gives False if the solution is no plan."""
