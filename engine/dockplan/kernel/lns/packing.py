# cython: infer_types=True
"""Bin packing: gets goods onto trucks that hold hardly more than all of them, without routes.

It is bin completion: one truck is filled at a time, and a branch ends once it has wasted more room
than the whole fleet has to spare.
"""

import cython
import numpy as np
from numpy.typing import NDArray

if not cython.compiled:
    from dockplan.kernel.arrays import F2, I2


@cython.final
@cython.cclass
class Packer:
    """Fills truck after truck, by a depth-first search that wastes no more than the fleet can.

    `size` is by [goods, measure] and `room` by [truck, measure], the tightest of three measures
    first. `may_take` is by [truck, goods]. Goods and trucks are tried in the order given.
    """

    def __init__(self, size: F2, room: F2, may_take: I2) -> None:
        self.size, self.room, self.may_take = size, room, may_take
        self.goods, self.trucks = len(size), len(room)
        self.holder = np.full(len(size), -1, np.int32)

    def pack(self, most_steps: int) -> NDArray[np.int32] | None:
        """Gives the truck of each of the goods, or None if the steps run out first."""
        self.steps_left = most_steps
        waste: cython.double = np.sum(self.room, axis=0)[0] - np.sum(self.size, axis=0)[0]
        # Rounding must not use up what is left for the last truck.
        waste += 1e-9 * np.sum(self.size, axis=0)[0]
        with cython.nogil:
            is_packed = self._open(0, waste)
        return np.asarray(self.holder) if is_packed else None

    def _open(self, truck: cython.int, waste: cython.double) -> cython.bint:
        """Packs the loose goods from this truck on, leaving at most `waste` unused."""
        left: cython.int = 0
        ahead: cython.double = 0.0
        for goods in range(self.goods):
            if self.holder[goods] < 0:
                left += 1
                ahead += self.size[goods, 0]
        return left == 0 or (truck < self.trucks and self._fill(truck, 0, ahead, waste))

    def _fill(
        self, truck: cython.int, first: cython.int, ahead: cython.double, waste: cython.double
    ) -> cython.bint:
        """Adds any of the loose goods from `first` on, which come to `ahead`, and then goes on."""
        for goods in range(first, self.goods):
            self.steps_left -= 1
            if self.steps_left < 0 or self.room[truck, 0] - ahead > waste:
                return False
            if self.holder[goods] >= 0:
                continue
            ahead -= self.size[goods, 0]
            fits: cython.bint = self.may_take[truck, goods] != 0
            for measure in range(3):
                fits = fits and self.size[goods, measure] <= self.room[truck, measure]
            if fits:
                self.holder[goods] = truck
                for measure in range(3):
                    self.room[truck, measure] -= self.size[goods, measure]
                if self._fill(truck, goods + 1, ahead, waste):
                    return True
                self.holder[goods] = -1
                for measure in range(3):
                    self.room[truck, measure] += self.size[goods, measure]
        wasted = self.room[truck, 0]
        return wasted <= waste and self._open(truck + 1, waste - wasted)
