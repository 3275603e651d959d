"""The tours of negative reduced cost, among ng-tours.

An ng-tour may visit an order again once it has passed a stop of which that order is no
neighbour. Every real tour is one, and they are far quicker to search.
"""

import cython
import numpy as np

from dockplan.kernel.tours.network import Network
from dockplan.kernel.tours.tariff import Tariff

if not cython.compiled:
    from dockplan.kernel.tours.labels import Labels


@cython.cclass
class Pricing(Labels):
    """Keeps the `width` cheapest labels a stop. If `complete`, it finds each last stop's best."""

    def __init__(self, network: Network, tariff: Tariff, width: int, most: int) -> None:
        Labels.__init__(self, network, tariff, 0.0, most)
        self.width = width
        self.neighbours = network.neighbours
        self.memory = np.empty(most, np.int32)
        self.kept = np.empty((self.dock, width), np.int32)
        self.kept_count = np.zeros(self.dock, np.int32)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _bar(self, label: cython.int) -> cython.void:
        rank: cython.Py_ssize_t
        for rank in range(self.neighbours.shape[1] if label else 0):
            if (self.memory[label] >> rank) & 1:
                self.barred[self.neighbours[self.stop[label], rank]] = label

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _admit(self, label: cython.int) -> cython.bint:
        stop: cython.int = self.stop[label]
        self.memory[label] = 1
        rank: cython.Py_ssize_t
        for rank in range(1, self.neighbours.shape[1]):
            if self.barred[self.neighbours[stop, rank]] == self.parent[label]:
                self.memory[label] |= 1 << rank

        # The kept labels are in order of cost: only those before can beat it, and it those after.
        count: cython.int = self.kept_count[stop]
        self.comparisons += count
        place: cython.int = 0
        while place < count and self.cost[self.kept[stop, place]] <= self.cost[label]:
            if self._beats(self.kept[stop, place], label):
                return False
            place += 1
        carried: cython.int = label
        index: cython.int
        for index in range(place, count):
            other: cython.int = self.kept[stop, index]
            if self._beats(label, other):
                self.alive[other] = 0
            else:
                self.kept[stop, place], carried = carried, other
                place += 1
        if place == self.width:
            self.complete = False
            self.alive[carried] = 0
            return carried != label
        self.kept[stop, place] = carried
        self.kept_count[stop] = place + 1
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _beats(self, one: cython.int, other: cython.int) -> cython.bint:
        if (
            self.time[one] > self.time[other]
            or (self.weight[one] > self.weight[other] and not self.is_roomy)
            or self.memory[one] & ~self.memory[other]
            or self.load[one] > self.load[other]
            or self.due[one] < self.due[other]
        ):
            return False
        if self.has_bulk and (
            self.kg[one] > self.kg[other] or self.volume[one] > self.volume[other]
        ):
            return False
        cost: cython.double = self.cost[one]
        word: cython.int
        for word in range(self.words):
            cost += Labels._triple_tolls(self, word, self.odd[one, word] & ~self.odd[other, word])
        other_cost: cython.double = self.cost[other]
        return cost <= other_cost
