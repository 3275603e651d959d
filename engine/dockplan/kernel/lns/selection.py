# cython: infer_types=True
"""Which orders a solution serves, and what they earn and cost to buy.

`orders` is kept in three parts, so that one of either kind can be drawn at random in O(1):

    [ served ... | unassigned ... | those that no plan can serve ... ]
"""

import cython
import numpy as np
from numpy.typing import NDArray

from dockplan.kernel.lns.setup import Setup

if not cython.compiled:
    from dockplan.kernel.day import Day


@cython.final
@cython.cclass
class Selection:
    """The served orders. One stays served while a stop of it is being moved."""

    def __init__(self, day: Day, setup: Setup) -> None:
        self.day = day
        self.orders = np.argsort(~setup.servable, kind="stable").astype(np.int32)
        self.position = np.argsort(self.orders).astype(np.int32)
        self.served, self.unassigned = 0, int(setup.servable.sum())
        self.margin = self.spent = self.quantity = 0.0
        # The required orders that are not served, and the penalties for leaving them out.
        self.missing = int(np.sum(day.required))
        self.absence_penalty = np.array(setup.absence_penalty)
        self.total_absence_penalty = float(np.sum(setup.absence_penalty))
        # The orders of a plan to stay near.
        self.was_planned, self.planned, self.planned_but_out = np.zeros(day.orders, np.int32), 0, 0
        # The orders that changed since the last `commit`.
        self.is_toggled, self.toggled, self.was_served = np.zeros((3, day.orders), np.int32)
        self.toggled_count = 0

    def stay_near(self, was_planned: NDArray[np.bool_]) -> None:
        """Counts from now on how many of these orders are out. None may be served yet."""
        self.was_planned = was_planned.astype(np.int32)
        self.planned = self.planned_but_out = int(was_planned.sum())

    def is_served(self, order: cython.int) -> cython.bint:
        position: cython.int = self.position[order]
        return position < self.served

    def is_unassigned(self, order: cython.int) -> cython.bint:
        past_served: cython.int = self.position[order] - self.served
        return 0 <= past_served < self.unassigned

    def set_served(self, order: cython.int, served: cython.bint) -> cython.void:
        if served == self.is_served(order):
            return
        if not self.is_toggled[order]:
            self.is_toggled[order] = True
            self.was_served[order] = not served
            self.toggled[self.toggled_count] = order
            self.toggled_count += 1
        self._toggle(order)

    def _toggle(self, order: cython.int) -> cython.void:
        change: cython.int = -1 if self.is_served(order) else 1
        border: cython.int = self.served if change > 0 else self.served - 1
        position, displaced = self.position[order], self.orders[border]
        self.orders[position] = displaced
        self.position[displaced] = position
        self.orders[border] = order
        self.position[order] = border
        self.served += change
        self.unassigned -= change
        self.margin += change * self.day.margin[order]
        self.spent += change * self.day.purchase[order]
        self.quantity += change * self.day.quantity[order]
        self.missing -= change * self.day.required[order]
        self.planned_but_out -= change * self.was_planned[order]
        self.total_absence_penalty -= change * self.absence_penalty[order]
        if self.missing == 0:
            self.total_absence_penalty = 0.0

    def commit(self) -> cython.void:
        for index in range(self.toggled_count):
            self.is_toggled[self.toggled[index]] = False
        self.toggled_count = 0

    def revert(self) -> cython.void:
        """Goes back to the orders of the last `commit`."""
        for index in range(self.toggled_count):
            order = self.toggled[index]
            if self.is_served(order) != self.was_served[order]:
                self._toggle(order)

    def recount(self) -> cython.void:
        self.margin = self.spent = 0.0
        for index in range(self.served):
            self.margin += self.day.margin[self.orders[index]]
            self.spent += self.day.purchase[self.orders[index]]
