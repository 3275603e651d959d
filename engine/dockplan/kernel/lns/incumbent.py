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


NO_PLAN = 2**30


@cython.final
@cython.cclass
class Incumbent:
    """The best solution's tours, with its `missing`, `objective` and `profit`."""

    def __init__(self, costs: CostEvaluator) -> None:
        self.costs, self.solution, self.selection = costs, costs.solution, costs.selection
        self.successor = self.solution.successors()
        self.latest_profit = 0.0
        self.reset()

    def reset(self) -> None:
        """Forgets the best solution. Until there is one, `missing` is more than any plan's."""
        self.missing, self.objective, self.profit = NO_PLAN, 0.0, 0.0

    def successors(self) -> NDArray[np.int32]:
        """Copies the best solution's tours, in the form that `Solution.load` takes."""
        return np.array(self.successor)

    def keep_if_best(self) -> cython.void:
        """Keeps the present solution, if it is feasible and the best so far."""
        totals = self.solution.totals()
        if self.selection.missing > self.missing or not totals.is_feasible:
            return
        self.latest_profit = totals.profit
        # The running totals wander in their last digits, which must not pass for progress.
        noise = 1e-10 * max(self.objective, -self.objective)
        is_better: cython.bint = (
            self.selection.missing < self.missing
            or self.costs.objective(totals) > self.objective + noise
        )
        if is_better and self.solution.timer.confirms_estimate():
            self.keep()
        elif is_better:
            # It has its true wages and violation now, and may still be the best.
            self.keep_if_best()

    def keep(self) -> cython.void:
        """Keeps the present solution, whatever it is."""
        self.missing, totals = self.selection.missing, self.solution.totals()
        self.objective, self.profit = self.costs.objective(totals), totals.profit
        self.solution.save(self.successor)
