"""A table of road distances and driving times."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class Roads:
    """Square tables by [from, to], in the order of `places`. Infinity is no road."""

    places: tuple[str, ...]
    km: NDArray[np.float64] = field(repr=False)
    minutes: NDArray[np.float64] | None = field(default=None, repr=False)

    @cached_property
    def row_of(self) -> dict[str, int]:
        return {place: row for row, place in enumerate(self.places)}

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Roads):
            return NotImplemented
        if self.places != other.places or not np.array_equal(self.km, other.km):
            return False
        if self.minutes is None or other.minutes is None:
            return self.minutes is other.minutes
        return np.array_equal(self.minutes, other.minutes)

    def __hash__(self) -> int:
        return hash(self.places)


def roads_between(roads: Roads, names: list[str]) -> Roads | None:
    if len(names) == len(roads.places):
        return roads
    rows = np.ix_(*[[roads.row_of[name] for name in names]] * 2)
    minutes = None if roads.minutes is None else roads.minutes[rows]
    return Roads(tuple(names), roads.km[rows], minutes) if names else None
