# cython: infer_types=True
"""What the annealer asks of a solution, whether its trucks drive one round or several.

`solution/solution.py` and `kernel/rounds/solution.py` fill in the methods that have no body here.
Each has its own form of `successors`, an array in which a whole plan is kept and passed around.
"""

import cython
import numpy as np
from numpy.typing import NDArray

from dockplan.kernel.lns.setup import Setup
from dockplan.kernel.lns.totals import Summary

if not cython.compiled:
    from dockplan.kernel.arrays import I2
    from dockplan.kernel.day import Day
    from dockplan.kernel.index_set import IndexSet
    from dockplan.kernel.lns.base_timer import BaseTimer
    from dockplan.kernel.lns.selection import Selection
    from dockplan.kernel.lns.totals import Totals


@cython.cclass
class BaseSolution:
    """A plan that is changed in place. An iteration ends with `commit` or `undo`."""

    def __init__(self, day: Day, setup: Setup, timer: BaseTimer) -> None:
        self.day, self.site, self.timer = day, setup.site, timer
        self.selection = Selection(day, setup)
        # The trucks that have changed since the last `save`.
        self.unsaved = IndexSet(day.trucks)

    def profit(self) -> float:
        return self.totals().profit

    def is_feasible(self) -> bool:
        return self.totals().is_feasible

    def save(self, successors: I2) -> cython.void:
        """Brings the copy that was last saved up to date, in the time that the changes took."""
        for index in range(self.unsaved.size):
            self.copy_truck(self.unsaved.items[index], successors)
        self.unsaved.clear()

    def load(self, successors: I2) -> None:
        """Becomes that plan, in which an order has all its stops or only the fixed ones."""

    def successors(self) -> NDArray[np.int32]:
        """Copies the plan, in the form that `load` takes."""

    def stay_near(self, successors: I2) -> None:
        """Counts the deviation from that plan from now on. The solution must be empty yet."""

    def summary(self) -> Summary:
        """Sums the solution up."""

    def totals(self) -> Totals:
        """Gives the profit and the violations."""

    def drop(self, order: cython.int) -> cython.void:
        """Removes both of an order's stops. It is still served only if both are fixed."""

    def saving(self, order: cython.int) -> cython.double:
        """Gives about how much less the trucks would cost without a served order."""

    def is_changed(self) -> cython.bint:
        """Tells whether any tour differs from that of the last `commit`."""

    def mark_changes(self) -> cython.void:
        """Marks as unsaved the trucks that changed since the last `commit`."""

    def commit(self) -> cython.void:
        """Makes the present state the one that `undo` goes back to."""

    def undo(self) -> cython.void:
        """Goes back to the last `commit`."""

    def recount(self) -> cython.void:
        """Adds the money up afresh, as the running totals wander in their last digits."""

    def copy_truck(self, truck: cython.int, successors: I2) -> cython.void:
        """Writes one truck's day into a copy of the plan."""
