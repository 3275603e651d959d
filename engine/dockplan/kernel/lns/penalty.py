# cython: infer_types=True
"""The adaptive penalty for breaking a rule, as in Cordeau et al.'s tabu search and in HGS.

It rises while the rule is broken and falls while it holds. So it finds its own level, and fits any
units and any day.
"""

import cython

if not cython.compiled:
    from dockplan.kernel.powers import exp

FORBIDDING = cython.declare(cython.double, 1e100)
MOST_TIMES_LOWEST = cython.declare(cython.double, 1e9)


@cython.final
@cython.cclass
class Penalty:
    """The `value` of one unit of violation. It starts as a hard rule."""

    def __init__(self) -> None:
        self.forbid()

    def forbid(self) -> None:
        """Makes the rule hard."""
        self.value = self.lowest = FORBIDDING
        self.target = 0.0

    def forbids(self) -> cython.bint:
        return self.lowest == FORBIDDING

    def allow(self, first: float, lowest: float, target: float) -> None:
        """Makes the rule soft. It will then hold for about a `target` share of the time."""
        self.value, self.lowest, self.target = first, lowest, target

    def adapt(self, is_broken: cython.bint, step: cython.double) -> cython.void:
        """Moves the penalty by a factor of at most exp(step)."""
        moved = self.value * exp(step * (self.target if is_broken else self.target - 1))
        self.value = min(max(moved, self.lowest), MOST_TIMES_LOWEST * self.lowest)
