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

# A label's sketch has a byte for each resource and two bits for each neighbour. The top bit of each
# is a guard, so that one subtraction compares them all and spares most pairs the full comparison.
_LEVELS = cython.declare(cython.int, 127)
_GUARDS = cython.declare(cython.ulonglong, 0x8080808080AAAA)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _level(amount: cython.double) -> cython.int:
    return cython.cast(cython.int, min(max(amount, 0.0), _LEVELS))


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
        self.kept_sketch = np.empty((self.dock, width), np.uint64)
        self.kept_cost = np.empty((self.dock, width))
        self.last_back = network.last_back
        sizes = [network.last_back - network.start, network.capacity, *network.bulk_room]
        self.steps = _LEVELS / np.maximum(sizes, 1e-9)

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
        sketch: cython.ulonglong = self._sketch(label)
        rank: cython.Py_ssize_t
        for rank in range(1, self.neighbours.shape[1]):
            if self.barred[self.neighbours[stop, rank]] == self.parent[label]:
                self.memory[label] |= 1 << rank
                sketch |= 1 << 2 * rank

        # The kept labels are in order of cost: only those before can beat it, and it those after.
        count: cython.int = self.kept_count[stop]
        self.comparisons += count
        cost: cython.double = self.cost[label]
        place: cython.int = 0
        while place < count and self.kept_cost[stop, place] <= cost:
            may_beat: cython.ulonglong = (sketch | _GUARDS) - self.kept_sketch[stop, place]
            if may_beat & _GUARDS == _GUARDS and self._beats(self.kept[stop, place], label):
                return False
            place += 1
        if place == self.width:
            self.complete = False
            return False
        end: cython.int = place
        index: cython.int
        for index in range(place, count):
            may_beat = (self.kept_sketch[stop, index] | _GUARDS) - sketch
            if may_beat & _GUARDS == _GUARDS and self._beats(label, self.kept[stop, index]):
                self.alive[self.kept[stop, index]] = 0
                continue
            if end < index:
                self._move(stop, index, end)
            end += 1
        if end == self.width:
            self.complete = False
            end -= 1
            self.alive[self.kept[stop, end]] = 0
        for index in range(end, place, -1):
            self._move(stop, index - 1, index)
        self.kept[stop, place], self.kept_count[stop] = label, end + 1
        self.kept_sketch[stop, place], self.kept_cost[stop, place] = sketch, cost
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _move(self, stop: cython.int, origin: cython.int, target: cython.int) -> cython.void:
        self.kept[stop, target] = self.kept[stop, origin]
        self.kept_sketch[stop, target] = self.kept_sketch[stop, origin]
        self.kept_cost[stop, target] = self.kept_cost[stop, origin]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _sketch(self, label: cython.int) -> cython.ulonglong:
        sketch: cython.ulonglong = _level((self.time[label] - self.start) * self.steps[0])
        sketch = sketch << 8 | _level((self.last_back - self.due[label]) * self.steps[0])
        sketch = sketch << 8 | _level(self.load[label] * self.steps[1])
        sketch = sketch << 8 | (_level(self.kg[label] * self.steps[2]) if self.has_bulk else 0)
        sketch = sketch << 8 | (_level(self.volume[label] * self.steps[3]) if self.has_bulk else 0)
        return sketch << 16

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
