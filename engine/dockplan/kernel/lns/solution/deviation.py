# cython: infer_types=True
"""How far one side's tours deviate from those that the drivers know already.

A stop counts as changed if it is on another truck, or on its own truck but out of turn. If a truck
had A, B, C and now has A, C, B and another truck's D, then B and D are two changes.
"""

import cython
import numpy as np

if not cython.compiled:
    from dockplan.kernel.arrays import I1


@cython.final
@cython.cclass
class Deviation:
    """The changed stops of each truck, and their `total`."""

    def __init__(self, successor: I1, orders: int) -> None:
        """`successor` is the side's own array, which goes on changing."""
        self.successor, self.orders = successor, orders
        # By node: its truck and its place in that tour, or -1 if it was in no tour.
        self.old_truck, self.old_position = np.full((2, len(successor)), -1, np.int32)
        self.of_truck = np.zeros(len(successor) - orders, np.int32)
        self.total, self.is_counted = 0, False

    def count_from(self, successor: I1) -> None:
        """Counts from now on against the tours with these successors."""
        self.is_counted = True
        for truck in range(len(self.of_truck)):
            stop, position = successor[self.orders + truck], 0
            while stop < self.orders:
                self.old_truck[stop], self.old_position[stop] = truck, position
                stop, position = successor[stop], position + 1

    def recount(self, truck: cython.int) -> cython.void:
        """Counts one truck's changed stops again."""
        changed: cython.int = 0
        position: cython.int = -1
        stop = self.successor[self.orders + truck]
        while stop < self.orders:
            if self.old_truck[stop] == truck:
                changed += self.old_position[stop] < position
                position = self.old_position[stop]
            elif self.old_truck[stop] >= 0:
                changed += 1
            stop = self.successor[stop]
        self.total += changed - self.of_truck[truck]
        self.of_truck[truck] = changed

    def added(self, stop: cython.int, truck: cython.int, previous: cython.int) -> cython.int:
        """Gives the changes that an insertion adds, going by its two neighbours alone."""
        if self.old_truck[stop] != truck:
            return 1 if self.old_truck[stop] >= 0 else 0
        following = self.successor[previous]
        if (
            self.old_truck[previous] == truck
            and self.old_position[previous] > self.old_position[stop]
        ):
            return 1
        is_with_it: cython.bint = self.old_truck[following] == truck
        return 1 if is_with_it and self.old_position[following] < self.old_position[stop] else 0
