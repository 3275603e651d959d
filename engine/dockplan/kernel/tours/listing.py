"""Every real tour under a reduced cost, less those that another order of the same stops beats."""

import cython
import numpy as np

from dockplan.kernel.tours.network import Network
from dockplan.kernel.tours.tariff import Tariff

if not cython.compiled:
    from dockplan.kernel.tours.labels import Labels


@cython.cclass
class Listing(Labels):
    """Labels with the same orders and last stop are alike, and meet in a hash table."""

    def __init__(self, network: Network, tariff: Tariff, ceiling: float, most: int) -> None:
        Labels.__init__(self, network, tariff, ceiling, most)
        self.order_key = np.random.default_rng(0).integers(2**63, size=self.dock, dtype=np.uint64)
        self.real_leg_cost = network.cost
        self.real_cost = np.zeros(most)
        self.key = np.zeros(most, np.uint64)
        self.first_alike = np.zeros(most, np.int32)
        self.next_alike = np.empty(most, np.int32)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _bar(self, label: cython.int) -> cython.void:
        earlier: cython.int = label
        while earlier:
            self.barred[self.stop[earlier]] = label
            earlier = self.parent[earlier]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _admit(self, label: cython.int) -> cython.bint:
        parent: cython.int = self.parent[label]
        leg: cython.double = self.real_leg_cost[self.stop[parent], self.stop[label]]
        self.real_cost[label] = self.real_cost[parent] + leg
        self.key[label] = self.key[parent] ^ self.order_key[self.stop[label]]
        slot: cython.ulonglong = (self.key[label] + self.stop[label]) % self.most
        other: cython.int = self.first_alike[slot]
        while other:
            if self.alive[other] and self._is_alike(label, other):
                if self._beats(other, label):
                    return False
                if self._beats(label, other):
                    self.alive[other] = 0
            other = self.next_alike[other]
        self.next_alike[label] = self.first_alike[slot]
        self.first_alike[slot] = label
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _beats(self, one: cython.int, other: cython.int) -> cython.bint:
        beats: cython.bint = (
            self.real_cost[one] <= self.real_cost[other]
            and self.cost[one] <= self.cost[other]
            and self.time[one] <= self.time[other]
            and self.due[one] >= self.due[other]
        )
        return beats

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _is_alike(self, label: cython.int, other: cython.int) -> cython.bint:
        if (
            self.key[other] != self.key[label]
            or self.stop[other] != self.stop[label]
            or self.weight[other] != self.weight[label]
        ):
            return False
        # Equal keys are no proof, but a subset of equal weight is the same set.
        earlier: cython.int = self.parent[other]
        while earlier:
            if self.barred[self.stop[earlier]] != self.parent[label]:
                return False
            earlier = self.parent[earlier]
        return True
