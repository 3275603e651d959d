# cython: infer_types=True
"""The price of breaking a rule. It finds its own level, so it fits any units and any day."""

import cython

if not cython.compiled:
    from dockplan.kernel.powers import exp

FORBIDDING = cython.declare(cython.double, 1e100)
MOST_TIMES_LOWEST = cython.declare(cython.double, 1e9)


@cython.final
@cython.cclass
class Price:
    def __init__(self) -> None:
        self.forbid()

    def forbid(self) -> None:
        self.value = self.lowest = FORBIDDING
        self.kept = 0.0

    def forbids(self) -> cython.bint:
        return self.lowest == FORBIDDING

    def allow(self, first: float, lowest: float, kept: float) -> None:
        """From now on the price settles where the rule is kept for this share of the time."""
        self.value, self.lowest, self.kept = first, lowest, kept

    def adapt(self, broken: cython.bint, step: cython.double) -> cython.void:
        moved = self.value * exp(step * (self.kept if broken else self.kept - 1))
        self.value = min(max(moved, self.lowest), MOST_TIMES_LOWEST * self.lowest)
