# cython: infer_types=True
"""Each stop's nearest stops: the neighbour lists of a granular search.

A list is made when it is first needed, so that a large day starts at once.
"""

import cython
import numpy as np

if not cython.compiled:
    from dockplan.kernel.arrays import F2, I1

MOST_NEIGHBOURS = 100
FAR = cython.declare(cython.double, 1e15)


@cython.final
@cython.cclass
class Neighbours:
    """`nearest[stop]` has `width` stops, the nearest first, and `km` their distances."""

    def __init__(self, place: I1, km_from: F2, km_to: F2, is_ours: I1) -> None:
        """Stops that are not ours to make come last."""
        self.place, self.km_from, self.km_to, self.is_ours = place, km_from, km_to, is_ours
        self.stops, self.width = len(is_ours), min(MOST_NEIGHBOURS, len(is_ours))
        self.nearest = np.zeros((self.stops, self.width), np.int32)
        self.km, self.known = np.zeros((self.stops, self.width)), np.zeros(self.stops, np.int32)

    def find(self, stop: cython.int) -> cython.void:
        """Fills `nearest[stop]`, which begins with the stop itself."""
        if self.known[stop]:
            return
        self.known[stop] = True
        found: cython.int = 0
        for step in range(self.stops):
            # Counting on from the stop gives orders that share a place different neighbours.
            other = (stop + step) % self.stops
            here, there = self.place[stop], self.place[other]
            distance = min(self.km_from[here, there], self.km_to[here, there])
            if step and not self.is_ours[other]:
                distance = FAR
            if found == self.width and distance >= self.km[stop, found - 1]:
                continue
            found = min(found + 1, self.width)
            slot: cython.int = found - 1
            while slot > 0 and self.km[stop, slot - 1] > distance:
                self.km[stop, slot] = self.km[stop, slot - 1]
                self.nearest[stop, slot] = self.nearest[stop, slot - 1]
                slot -= 1
            self.km[stop, slot] = distance
            self.nearest[stop, slot] = other
