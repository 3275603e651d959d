"""Route enumeration: every elementary tour whose reduced cost is under a ceiling.

Only a label with the same orders and the same last stop can dominate another, so A B C may remove B
A C, but never A C. Such labels are "alike", and meet in a table by a Zobrist hash of their orders.
"""

import cython
import numpy as np

from dockplan.kernel.tours.duals import Duals
from dockplan.kernel.tours.network import Network

if not cython.compiled:
    from dockplan.kernel.tours.labels import Labels


class Enumeration(Labels):
    """Lists the tours, less those that another sequence of the same stops dominates."""

    def __init__(self, network: Network, duals: Duals, ceiling: float, most: int) -> None:
        Labels.__init__(self, network, duals, ceiling, most)
        self.order_key = np.random.default_rng(0).integers(2**63, size=self.dock, dtype=np.uint64)
        self.real_leg_cost = network.cost
        self.real_cost = np.zeros(most)
        self.key = np.zeros(most, np.uint64)
        self.first_alike = np.zeros(most, np.int32)
        self.next_alike = np.empty(most, np.int32)

    def _forbid(self, label: cython.int) -> cython.void:
        """Forbid every stop that the tour has made."""
        earlier: cython.int = label
        while earlier:
            self.forbidden[self.stop[earlier]] = label
            earlier = self.parent[earlier]

    def _admit(self, label: cython.int) -> cython.bint:
        parent: cython.int = self.parent[label]
        leg: cython.double = self.real_leg_cost[self.stop[parent], self.stop[label]]
        self.real_cost[label] = self.real_cost[parent] + leg
        self.key[label] = self.key[parent] ^ self.order_key[self.stop[label]]
        slot: cython.ulonglong = (self.key[label] + self.stop[label]) % self.most
        other: cython.int = self.first_alike[slot]
        while other:
            if self.alive[other] and self._is_alike(label, other):
                if self._dominates(other, label):
                    return False
                if self._dominates(label, other):
                    self.alive[other] = 0
            other = self.next_alike[other]
        self.next_alike[label] = self.first_alike[slot]
        self.first_alike[slot] = label
        return True

    def _dominates(self, one: cython.int, other: cython.int) -> cython.bint:
        """Tell whether a label is no worse than an alike one in cost, reduced cost and time."""
        dominates: cython.bint = (
            self.real_cost[one] <= self.real_cost[other]
            and self.cost[one] <= self.cost[other]
            and self.time[one] <= self.time[other]
            and self.due[one] >= self.due[other]
        )
        return dominates

    def _is_alike(self, label: cython.int, other: cython.int) -> cython.bint:
        """Tell whether two labels have the same orders and the same last stop."""
        if (
            self.key[other] != self.key[label]
            or self.stop[other] != self.stop[label]
            or self.weight[other] != self.weight[label]
        ):
            return False
        # Equal keys are no proof, but a subset of equal weight is the same set.
        earlier: cython.int = self.parent[other]
        while earlier:
            if self.forbidden[self.stop[earlier]] != self.parent[label]:
                return False
            earlier = self.parent[earlier]
        return True
