"""Brings a model's figures into the range for which HiGHS's tolerances are made.

Whatever is changed here can only raise a solution's profit or allow more solutions, so a bound on
the changed model holds for the true one.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from dockplan.kernel.arrays import F1

# In units: HiGHS drops a node that gains less than half of the first, and warns of costs past the
# second. The third is its rounding, as a share of the largest cost.
_DOUBT, _LARGEST_COST, _ROUNDING = 2e-6, 1e6, 1e-13
# The unit is at most so many times the precision that is asked for; the doubt then stays below it.
_MOST_UNIT = 2e5
_PLAIN_ROW = (1e-2, 1e4)
_ROW_LEEWAY = 1e-9
# Beside its row's largest, a smaller factor can lead HiGHS's presolve to cut off the optimum.
_LEAST_FACTOR = 1e-6


def cost_unit(costs: Iterable[float]) -> float:
    """A power of two that brings the largest cost near 1,000."""
    largest = max(map(abs, costs), default=0.0)
    return 2.0 ** round(math.log2(largest / 1000)) if largest > 1e-200 else 1.0


def scaled_row(
    terms: list[tuple[Any, float]], limit: float
) -> tuple[list[tuple[Any, float]], float]:
    """For a row of PuLP's variables and their factors that is at most `limit`."""
    largest = max((abs(factor) for _, factor in terms), default=0.0)
    kept = []
    for variable, factor in terms:
        if not factor or abs(factor) >= _LEAST_FACTOR * largest:
            kept.append((variable, factor))
        else:
            limit -= factor * (variable.lowBound if factor > 0 else variable.upBound)
    if not largest or _PLAIN_ROW[0] <= largest <= _PLAIN_ROW[1]:
        return kept, limit
    unit = cost_unit([largest])
    scaled = [(variable, factor / unit) for variable, factor in kept]
    return scaled, (limit + _ROW_LEEWAY * largest) / unit


@dataclass(frozen=True, eq=False)
class Objective:
    """Costs for HiGHS. Wild ones are cut down, and counted as if each turned out for the best."""

    costs: F1
    unit: float
    cut_off: F1
    best_case: F1
    doubt: float

    def profit(self, cost: float) -> float:
        """The most that a solution can earn, where HiGHS says that it costs this much."""
        return self.doubt - self.unit * cost - math.fsum(self.cut_off * self.best_case)

    def cost(self, profit: float) -> float:
        return (self.profit(0.0) - profit) / self.unit

    def flatters(self, values: F1) -> bool:
        """Whether a solution truly earns less, as a wild cost turned out for the worse."""
        return bool((np.abs(values - self.best_case)[self.cut_off != 0] > 0.5).any())


def objective_of(costs: F1, lows: F1, highs: F1, precision: float) -> Objective:
    """Variables with a cost are binary. `precision` is money; at infinity no cost is cut down."""
    free = np.where(lows < highs, costs, 0.0)
    unit = cost_unit([min(np.abs(free).max(initial=0.0), 1000 * _MOST_UNIT * precision)])
    kept = np.clip(free, -_LARGEST_COST * unit, _LARGEST_COST * unit)
    doubt = _DOUBT * unit + _ROUNDING * np.abs(kept).max(initial=0.0) if kept.any() else 0.0
    best_case = np.where(costs == kept, 0.0, np.where(costs > 0, lows, highs))
    return Objective(kept / unit, unit, costs - kept, best_case, doubt)
