# cython: infer_types=True
"""How far one side's tours are from those that the drivers know already.

A stop counts as changed if it is on another truck, or on its own truck but out of turn.
"""

import cython
import numpy as np

if not cython.compiled:
    from dockplan.kernel.arrays import I1


@cython.final
@cython.cclass
class Changes:
    def __init__(self, after: I1, orders: int) -> None:
        """`after` is the side's own array of next nodes, which goes on changing."""
        self.after, self.orders = after, orders
        # By node: its truck and its place in that tour, or -1 if it was in no tour.
        self.home, self.turn = np.full((2, len(after)), -1, np.int32)
        self.of_truck = np.zeros(len(after) - orders, np.int32)
        self.total, self.is_counted = 0, False

    def count_from(self, after: I1) -> None:
        """From now on, against the tours with these next nodes."""
        self.is_counted = True
        for truck in range(len(self.of_truck)):
            stop, turn = after[self.orders + truck], 0
            while stop < self.orders:
                self.home[stop], self.turn[stop] = truck, turn
                stop, turn = after[stop], turn + 1

    def recount(self, truck: cython.int) -> cython.void:
        changed: cython.int = 0
        turn: cython.int = -1
        stop = self.after[self.orders + truck]
        while stop < self.orders:
            if self.home[stop] == truck:
                changed += self.turn[stop] < turn
                turn = self.turn[stop]
            elif self.home[stop] >= 0:
                changed += 1
            stop = self.after[stop]
        self.total += changed - self.of_truck[truck]
        self.of_truck[truck] = changed

    def added(self, stop: cython.int, truck: cython.int, previous: cython.int) -> cython.int:
        """By an insertion, going by its two neighbours alone."""
        if self.home[stop] != truck:
            return 1 if self.home[stop] >= 0 else 0
        following = self.after[previous]
        if self.home[previous] == truck and self.turn[previous] > self.turn[stop]:
            return 1
        return 1 if self.home[following] == truck and self.turn[following] < self.turn[stop] else 0
