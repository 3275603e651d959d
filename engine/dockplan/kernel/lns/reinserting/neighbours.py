# cython: infer_types=True
"""Each stop's nearest stops, found when first needed so that a large day starts at once."""

import cython
import numpy as np

if not cython.compiled:
    from dockplan.kernel.lns.state.tours import Tours

MOST_NEIGHBOURS = 100


@cython.final
@cython.cclass
class Neighbours:
    def __init__(self, tours: Tours) -> None:
        self.tours = tours
        self.width = min(MOST_NEIGHBOURS, tours.orders)
        self.nearest = np.zeros((tours.orders, self.width), np.int32)
        self.known = np.zeros(tours.orders, np.int32)
        self.km = np.zeros((tours.orders, self.width))

    def find(self, stop: cython.int) -> cython.void:
        """Fill `nearest[stop]`, which begins with the stop itself."""
        if self.known[stop]:
            return
        self.known[stop] = True
        found: cython.int = 0
        for step in range(self.tours.orders):
            # Counting on from the stop gives orders that share a place different neighbours.
            other = (stop + step) % self.tours.orders
            distance = min(self.tours.km_from[stop, other], self.tours.km_to[stop, other])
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
