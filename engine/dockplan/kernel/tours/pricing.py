# cython: infer_types=True
"""Pricing: the ng-routes of negative reduced cost (Baldacci, Mingozzi and Roberti).

Each stop has a few neighbours. An ng-route remembers a visit only while every later stop has that
order as a neighbour, so A → B → A is allowed if A is no neighbour of B. Every elementary tour is an
ng-route, and with so short a memory far more labels dominate each other.
"""

import cython
import numpy as np

from dockplan.kernel.tours.duals import Duals
from dockplan.kernel.tours.network import Network

if not cython.compiled:
    from dockplan.kernel.tours.labels import Labels

# A signature has a byte for each resource and two bits for each neighbour. The top bit of each is
# a guard, so that one subtraction compares them all and spares most pairs the full comparison.
_LEVELS = cython.declare(cython.int, 127)
_GUARDS = cython.declare(cython.ulonglong, 0x8080808080AAAA)


def _level(amount: cython.double) -> cython.int:
    return cython.cast(cython.int, min(max(amount, 0.0), _LEVELS))


class Pricing(Labels):
    """Keeps the `width` cheapest labels a stop. If `complete`, it finds each last stop's best."""

    def __init__(self, network: Network, duals: Duals, width: int, most: int) -> None:
        Labels.__init__(self, network, duals, 0.0, most)
        self.width = width
        self.neighbours = network.neighbours
        self.ng_memory = np.empty(most, np.int32)
        self.kept = np.empty((self.dock, width), np.int32)
        self.kept_count = np.zeros(self.dock, np.int32)
        self.kept_signature = np.empty((self.dock, width), np.uint64)
        self.kept_cost = np.empty((self.dock, width))
        self.last_back = network.last_back
        sizes = [network.last_back - network.start, network.capacity, *network.bulk_room]
        self.steps = _LEVELS / np.maximum(sizes, 1e-9)

    def _forbid(self, label: cython.int) -> cython.void:
        """Forbid the stops in the label's ng-memory."""
        for rank in range(self.neighbours.shape[1] if label else 0):
            if (self.ng_memory[label] >> rank) & 1:
                self.forbidden[self.neighbours[self.stop[label], rank]] = label

    def _admit(self, label: cython.int) -> cython.bint:
        """Set a new label's ng-memory, and file it at its stop unless a kept label dominates it."""
        stop: cython.int = self.stop[label]
        self.ng_memory[label] = 1
        signature: cython.ulonglong = self._signature(label)
        for rank in range(1, self.neighbours.shape[1]):
            if self.forbidden[self.neighbours[stop, rank]] == self.parent[label]:
                self.ng_memory[label] |= 1 << rank
                signature |= 1 << 2 * rank

        # Kept labels are in order of cost: only those before can dominate it, and it those after.
        count: cython.int = self.kept_count[stop]
        self.comparisons += count
        cost: cython.double = self.cost[label]
        place: cython.int = 0
        while place < count and self.kept_cost[stop, place] <= cost:
            margins: cython.ulonglong = (signature | _GUARDS) - self.kept_signature[stop, place]
            if margins & _GUARDS == _GUARDS and self._dominates(self.kept[stop, place], label):
                return False
            place += 1
        if place == self.width:
            self.complete = False
            return False
        end: cython.int = place
        for index in range(place, count):
            margins = (self.kept_signature[stop, index] | _GUARDS) - signature
            if margins & _GUARDS == _GUARDS and self._dominates(label, self.kept[stop, index]):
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
        self.kept_signature[stop, place], self.kept_cost[stop, place] = signature, cost
        return True

    def _move(self, stop: cython.int, origin: cython.int, target: cython.int) -> cython.void:
        self.kept[stop, target] = self.kept[stop, origin]
        self.kept_signature[stop, target] = self.kept_signature[stop, origin]
        self.kept_cost[stop, target] = self.kept_cost[stop, origin]

    def _signature(self, label: cython.int) -> cython.ulonglong:
        """Pack a label's resources into a byte each, for the quick test of dominance."""
        packed: cython.ulonglong = _level((self.time[label] - self.start) * self.steps[0])
        packed = packed << 8 | _level((self.last_back - self.due[label]) * self.steps[0])
        packed = packed << 8 | _level(self.load[label] * self.steps[1])
        packed = packed << 8 | (_level(self.kg[label] * self.steps[2]) if self.has_bulk else 0)
        packed = packed << 8 | (_level(self.volume[label] * self.steps[3]) if self.has_bulk else 0)
        return packed << 16

    def _dominates(self, one: cython.int, other: cython.int) -> cython.bint:
        """Tell whether a label is no worse than another in every resource, and in reduced cost.

        It is charged the subset-row duals that it may yet have to pay and the other may not.
        """
        if (
            self.time[one] > self.time[other]
            or (self.weight[one] > self.weight[other] and not self.is_roomy)
            or self.ng_memory[one] & ~self.ng_memory[other]
            or self.load[one] > self.load[other]
            or self.due[one] < self.due[other]
        ):
            return False
        if self.has_bulk and (
            self.kg[one] > self.kg[other] or self.volume[one] > self.volume[other]
        ):
            return False
        cost: cython.double = self.cost[one]
        for word in range(self.words):
            owed: cython.ulonglong = self.parity[one, word] & ~self.parity[other, word]
            cost += Labels._triple_duals(self, word, owed)
        other_cost: cython.double = self.cost[other]
        return cost <= other_cost
