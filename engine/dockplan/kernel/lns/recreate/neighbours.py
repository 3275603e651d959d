# cython: infer_types=True
"""Each stop's nearest stops on its own side: the neighbour lists of a granular search.

A list is made when it is first needed, so that a large day starts at once.
"""

import cython
import numpy as np

if not cython.compiled:
    from dockplan.kernel.lns.solution.tours import Tours

MOST_NEIGHBOURS = 100


@cython.final
@cython.cclass
class Neighbours:
    """`nearest[stop]` has `width` stops, the nearest first, and `km` their distances."""

    def __init__(self, tours: Tours) -> None:
        self.tours = tours
        self.width = min(MOST_NEIGHBOURS, tours.orders)
        self.nearest = np.zeros((tours.orders, self.width), np.int32)
        self.known = np.zeros(tours.orders, np.int32)
        self.km = np.zeros((tours.orders, self.width))

    def find(self, stop: cython.int) -> cython.void:
        """Fills `nearest[stop]`, which begins with the stop itself."""
        if self.known[stop]:
            return
        self.known[stop] = True
        found: cython.int = 0
        for step in range(self.tours.orders):
            # Counting on from the stop gives orders that share a place different neighbours.
            other = (stop + step) % self.tours.orders
            here, there = self.tours.place[stop], self.tours.place[other]
            distance = min(self.tours.km_from[here, there], self.tours.km_to[here, there])
            if step and self.tours.by_others[other]:
                distance = self.tours.day.never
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
