# cython: infer_types=True
"""The tours of one side that an iteration tries to insert into.

They are those that it has ruined, those that pass near its seed, and a truck or two for a new tour.
"""

import cython
import numpy as np

if not cython.compiled:
    from dockplan.kernel.lns.neighbours import Neighbours
    from dockplan.kernel.lns.solution.tours import Tours
    from dockplan.kernel.random_generator import RandomGenerator

# Up to this many tours, all are tried. Beyond it only the near ones and a few others are, which
# keeps an iteration on a large day about as quick as on a small one.
FEW_TOURS = cython.declare(cython.int, 80)
NEAR_TOURS = cython.declare(cython.int, 24)
FAR_TOURS = cython.declare(cython.int, 6)


@cython.final
@cython.cclass
class Shortlist:
    """A set of `trucks` that is cleared in the time that it took to fill."""

    def __init__(
        self, tours: Tours, other: Tours, neighbours: Neighbours, rng: RandomGenerator
    ) -> None:
        self.tours, self.other, self.neighbours, self.rng = tours, other, neighbours, rng
        self.trucks = np.zeros(tours.day.trucks, np.int32)
        self.has = np.zeros(tours.day.trucks, np.int32)
        self.size = 0

    def clear(self) -> cython.void:
        for index in range(self.size):
            self.has[self.trucks[index]] = False
        self.size = 0

    def add(self, truck: cython.int) -> cython.void:
        if not self.has[truck]:
            self.has[truck] = True
            self.trucks[self.size] = truck
            self.size += 1

    def add_idle(self) -> cython.void:
        """Adds trucks for a new tour: any, and one that the other side may have paid for."""
        idle = self.tours.day.trucks - self.tours.used
        if idle:
            self.add(self.tours.trucks_by_use[self.tours.used + self.rng.below(idle)])
        if idle and self.other.used:
            self.add(self.other.trucks_by_use[self.rng.below(self.other.used)])

    def add_around(self, stop: cython.int) -> cython.void:
        """Adds the tours that could take stops from around this one."""
        # The tours just ruined come first: a cheap position early rules most others out.
        for index in range(self.tours.undo_log.count):
            self.add(self.tours.undo_log.trucks[index])
        if self.tours.used <= FEW_TOURS:
            for index in range(self.tours.used):
                self.add(self.tours.trucks_by_use[index])
        else:
            self.neighbours.find(stop)
            enough = self.size + NEAR_TOURS
            for index in range(self.neighbours.width):
                truck = self.tours.truck_of[self.neighbours.nearest[stop, index]]
                if truck >= 0 and self.size < enough:
                    self.add(truck)
            for _ in range(FAR_TOURS):
                self.add(self.tours.trucks_by_use[self.rng.below(self.tours.used)])
        self.add_idle()

    def add_all(self) -> cython.void:
        for truck in range(self.tours.day.trucks):
            self.add(truck)
