# cython: infer_types=True
"""The best feasible solution that an annealer has seen.

The better of two has fewer required orders missing, and then the higher objective. New ones come
thousands of times a second, so only the tours that changed since the last are copied.
"""

import cython
import numpy as np
from numpy.typing import NDArray

if not cython.compiled:
    from dockplan.kernel.lns.costs import CostEvaluator
    from dockplan.kernel.lns.solution.tours import Tours


NO_PLAN = 2**30


@cython.final
@cython.cclass
class Incumbent:
    """The best solution's tours, with its `missing`, `objective` and `profit`."""

    def __init__(self, costs: CostEvaluator) -> None:
        self.costs, self.solution, self.selection = costs, costs.solution, costs.selection
        self.successor = self.solution.successors()
        self.is_changed = np.zeros(costs.day.trucks, np.int32)
        self.changed = np.zeros(costs.day.trucks, np.int32)
        self.changed_count = 0
        self.latest_profit = 0.0
        self.reset()

    def reset(self) -> None:
        """Forgets the best solution. Until there is one, `missing` is more than any plan's."""
        self.missing, self.objective, self.profit = NO_PLAN, 0.0, 0.0

    def successors(self) -> NDArray[np.int32]:
        """Copies the best solution's tours, in the form that `Solution.load` takes."""
        return np.array(self.successor)

    def note_changes(self, tours: Tours) -> cython.void:
        """Remembers which tours an accepted iteration changed."""
        for index in range(tours.undo_log.count):
            self.note_change(tours.undo_log.trucks[index])

    def note_change(self, truck: cython.int) -> cython.void:
        if not self.is_changed[truck]:
            self.is_changed[truck] = True
            self.changed[self.changed_count] = truck
            self.changed_count += 1

    def keep_if_best(self) -> cython.void:
        """Keeps the present solution, if it is feasible and the best so far."""
        if self.selection.missing > self.missing or not self.solution.is_feasible():
            return
        self.latest_profit = self.solution.profit()
        # The running totals wander in their last digits, which must not pass for progress.
        noise = 1e-10 * max(self.objective, -self.objective)
        is_better: cython.bint = (
            self.selection.missing < self.missing or self.costs.objective() > self.objective + noise
        )
        if is_better and self.solution.timer.confirms_estimate():
            self.keep()
        elif is_better:
            # It has its true wages and violation now, and may still be the best.
            self.keep_if_best()

    def keep(self) -> cython.void:
        """Keeps the present solution, whatever it is."""
        self.missing = self.selection.missing
        self.objective, self.profit = self.costs.objective(), self.solution.profit()
        for index in range(self.changed_count):
            truck = self.changed[index]
            self.is_changed[truck] = False
            self._copy(0, self.solution.pickups, truck)
            self._copy(1, self.solution.deliveries, truck)
        self.changed_count = 0

    def _copy(self, side: cython.int, tours: Tours, truck: cython.int) -> cython.void:
        node: cython.int = tours.orders + truck
        while True:
            self.successor[side, node] = tours.successor[node]
            node = tours.successor[node]
            if node >= tours.orders:
                return
