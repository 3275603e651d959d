# cython: infer_types=True
"""The tours of one side as they were before the present iteration changed them.

Only the tours that it touches are copied, so undoing costs what the iteration did.
"""

import cython
import numpy as np

if not cython.compiled:
    from dockplan.kernel.arrays import I1


@cython.final
@cython.cclass
class UndoLog:
    """The noted trucks and their old tours, each of which ends with its dock node."""

    def __init__(self, successor: I1, orders: int) -> None:
        """`successor` is the side's own array, which goes on changing."""
        self.successor, self.orders = successor, orders
        self.has_truck = np.zeros(len(successor) - orders, np.int32)
        # The first `count` trucks are noted, and `nodes` has their tours one after the other.
        self.trucks = np.zeros(len(successor) - orders, np.int32)
        self.nodes = np.zeros(len(successor), np.int32)
        self.count = self.length = 0

    def note(self, truck: cython.int) -> cython.void:
        """Copies a tour, unless it is noted already. Call it before each change."""
        if self.has_truck[truck]:
            return
        self.has_truck[truck] = True
        self.trucks[self.count] = truck
        self.count += 1
        node: cython.int = self.orders + truck
        while True:
            node = self.successor[node]
            self.nodes[self.length] = node
            self.length += 1
            if node >= self.orders:
                return

    def differs(self) -> cython.bint:
        """Tells whether any noted tour is now other than it was."""
        read: cython.int = 0
        for index in range(self.count):
            node: cython.int = self.orders + self.trucks[index]
            while True:
                node = self.successor[node]
                if node != self.nodes[read]:
                    return True
                read += 1
                if node >= self.orders:
                    break
        return False

    def clear(self) -> cython.void:
        for index in range(self.count):
            self.has_truck[self.trucks[index]] = False
        self.count = 0
        self.length = 0
