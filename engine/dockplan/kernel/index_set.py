# cython: infer_types=True
"""A set of small numbers that is cleared in the time that it took to fill."""

import cython
import numpy as np


@cython.final
@cython.cclass
class IndexSet:
    """The first `size` of `items` are in the set, in the order in which they were added."""

    def __init__(self, limit: int) -> None:
        self.items, self.has = np.zeros((2, limit), np.int32)
        self.size = 0

    def add(self, item: cython.int) -> cython.void:
        if not self.has[item]:
            self.has[item] = True
            self.items[self.size] = item
            self.size += 1

    def clear(self) -> cython.void:
        for index in range(self.size):
            self.has[self.items[index]] = False
        self.size = 0
