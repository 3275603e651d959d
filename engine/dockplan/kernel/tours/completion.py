# cython: infer_types=True
"""Completion bounds: the least reduced cost of ending a tour, from any stop.

Dynamic programming over the spare capacity finds them, with the clock ignored and stops allowed to
repeat, though not as in A → B → A. These are q-routes without 2-cycles. They take a fixed time to
find, so they give a bound on any day, and they tell the labelling which labels to prune.
"""

import cython
import numpy as np

from dockplan.kernel.tours.network import BLOCKED, Network

if not cython.compiled:
    from dockplan.kernel.arrays import F1, F2


class CompletionBounds:
    """Holds `best[spare, stop]`: the least reduced cost from arriving with so much spare weight.

    `second` is the best that goes on to another stop than `best` does, which avoids 2-cycles.
    """

    def __init__(self, network: Network, legs: F2, order_duals: F1) -> None:
        self.dock = len(network.weight)
        self.room = network.room
        self.blocked = BLOCKED
        self.cost = legs
        self.weight = network.weight
        self.order_duals = order_duals
        shape = (self.room + 1, self.dock)
        self.best = np.full(shape, BLOCKED)
        self.second = np.full(shape, BLOCKED)
        self.best_next = np.full(shape, self.dock, np.int32)
        self.second_next = np.full(shape, self.dock, np.int32)
        with cython.nogil:
            for spare in range(1, self.room + 1):
                for stop in range(self.dock):
                    if self.weight[stop] <= spare:
                        self._fill(spare, stop)

    def _fill(self, spare: cython.int, stop: cython.int) -> cython.void:
        """Work out the two best completions of one state from those with less spare weight."""
        left: cython.int = spare - self.weight[stop]
        best: cython.double = self.cost[stop, self.dock]
        second: cython.double = self.blocked
        best_next: cython.int = self.dock
        second_next: cython.int = self.dock
        for onward in range(self.dock if left else 0):
            cost: cython.double = self.cost[stop, onward] + self.best[left, onward]
            if cost >= second:
                continue
            if self.best_next[left, onward] == stop:
                cost = self.cost[stop, onward] + self.second[left, onward]
            if cost < best:
                second, second_next = best, best_next
                best, best_next = cost, onward
            elif cost < second:
                second, second_next = cost, onward
        self.best[spare, stop] = best - self.order_duals[stop]
        self.second[spare, stop] = second - self.order_duals[stop]
        self.best_next[spare, stop] = best_next
        self.second_next[spare, stop] = second_next

    def table(self) -> F2:
        return np.asarray(self.best)

    def by_first_stop(self) -> F1:
        """Return for each order a lower bound on the reduced cost of tours that start with it."""
        whole: F1 = np.add(np.asarray(self.cost)[self.dock, : self.dock], self.table()[self.room])
        return np.asarray(whole)

    def add_visits(self, first: cython.int, visits: F1) -> None:
        """Count the stops of the best tour that starts with this order."""
        spare: cython.int = self.room
        before: cython.int = -1
        stop: cython.int = first
        while stop != self.dock:
            visits[stop] += 1
            onward: cython.int = self.best_next[spare, stop]
            if onward == before:
                onward = self.second_next[spare, stop]
            spare -= self.weight[stop]
            before, stop = stop, onward
