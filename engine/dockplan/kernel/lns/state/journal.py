# cython: infer_types=True
"""The tours of one side as they were before the present iteration changed them."""

import cython
import numpy as np

if not cython.compiled:
    from dockplan.kernel.arrays import I1


@cython.final
@cython.cclass
class Journal:
    def __init__(self, after: I1, orders: int) -> None:
        """`after` is the side's own array of next nodes, which goes on changing."""
        self.after, self.orders = after, orders
        self.has_truck = np.zeros(len(after) - orders, np.int32)
        # The first `count` trucks are noted, and `nodes` has their rings one after the other.
        self.trucks = np.zeros(len(after) - orders, np.int32)
        self.nodes = np.zeros(len(after), np.int32)
        self.count = self.length = 0

    def note(self, truck: cython.int) -> cython.void:
        """Call before each change to a tour."""
        if self.has_truck[truck]:
            return
        self.has_truck[truck] = True
        self.trucks[self.count] = truck
        self.count += 1
        node: cython.int = self.orders + truck
        while True:
            node = self.after[node]
            self.nodes[self.length] = node
            self.length += 1
            if node >= self.orders:
                return

    def is_still_true(self) -> cython.bint:
        read: cython.int = 0
        for index in range(self.count):
            node: cython.int = self.orders + self.trucks[index]
            while True:
                node = self.after[node]
                if node != self.nodes[read]:
                    return False
                read += 1
                if node >= self.orders:
                    break
        return True

    def clear(self) -> cython.void:
        for index in range(self.count):
            self.has_truck[self.trucks[index]] = False
        self.count = 0
        self.length = 0
