# cython: infer_types=True
"""Excess load: by how much the tours of one side are too large for their trucks.

Weight and volume count as quantity, at the day's average weight and volume of a unit, so that one
penalty serves all three.
"""

import cython
import numpy as np

if not cython.compiled:
    from dockplan.kernel.arrays import F1
    from dockplan.kernel.day import Day
    from dockplan.kernel.site import Site


@cython.final
@cython.cclass
class ExcessLoad:
    """Each tour's `excess`, their `total`, and how many `trucks` have any."""

    def __init__(self, day: Day, site: Site, room: F1, weight_room: F1, volume_room: F1) -> None:
        """The rooms are the side's own arrays, by truck, which go on changing."""
        self.day, self.site = day, site
        self.room, self.weight_room, self.volume_room = room, weight_room, volume_room
        self.has_bulk = np.any(site.weight) or np.any(site.volume)
        goods = float(np.sum(day.quantity))
        self.units_per_kg = goods / (float(np.sum(site.weight)) or 1.0)
        self.units_per_m3 = goods / (float(np.sum(site.volume)) or 1.0)
        self.excess = np.zeros(day.trucks)
        self.total, self.trucks = 0.0, 0

    def recount(self, truck: cython.int) -> cython.void:
        """Counts one tour again, from the room that it has left."""
        excess = self._beyond(truck, 0.0, 0.0, 0.0)
        self.trucks += (excess > 0) - (self.excess[truck] > 0)
        self.total = self.total + excess - self.excess[truck] if self.trucks else 0.0
        self.excess[truck] = excess

    def added(self, stop: cython.int, truck: cython.int) -> cython.double:
        """Gives the excess that one more stop would add."""
        weight, volume = self.site.weight[stop], self.site.volume[stop]
        before: cython.double = self.excess[truck]
        return self._beyond(truck, self.day.quantity[stop], weight, volume) - before

    def on_another(self, truck: cython.int, other: cython.int) -> cython.double:
        """Gives the excess of a truck's tour if the other drove it."""
        quantity = self.day.capacity[truck] - self.day.capacity[other]
        if not self.has_bulk:
            return self._beyond(truck, quantity, 0.0, 0.0)
        weight: cython.double = self.site.max_weight[truck] - self.site.max_weight[other]
        volume: cython.double = self.site.max_volume[truck] - self.site.max_volume[other]
        return self._beyond(truck, quantity, weight, volume)

    def _beyond(
        self,
        truck: cython.int,
        quantity: cython.double,
        weight: cython.double,
        volume: cython.double,
    ) -> cython.double:
        """Gives the tour's excess with so much more on board."""
        excess: cython.double = max(0.0, quantity - self.room[truck])
        if self.has_bulk:
            excess += self.units_per_kg * max(0.0, weight - self.weight_room[truck])
            excess += self.units_per_m3 * max(0.0, volume - self.volume_room[truck])
        return excess
