# cython: infer_types=True
"""The price of breaking a rule. It finds its own level, so it fits any units and any day."""

import math

import cython


@cython.final
@cython.cclass
class Price:
    def __init__(
        self, first: float, lowest: float, highest: float, kept: float, step: float
    ) -> None:
        """The price settles where the rule is kept for the share `kept` of the time."""
        self.value, self.lowest, self.highest = first, lowest, highest
        self.rise = math.exp(step * kept)
        self.fall = math.exp(-step * (1 - kept))

    def adapt(self, broken: cython.bint) -> cython.void:
        if broken:
            self.value = min(self.value * self.rise, self.highest)
        else:
            self.value = max(self.value * self.fall, self.lowest)
