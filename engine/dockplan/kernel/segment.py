"""Time segments as Python and mypy see them. `segment.pxd` explains them, and has their code."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import cast

import numpy as np


@dataclass
class Segment:
    duration: float
    earliest_end: float
    latest_start: float
    time_warp: float


visit: Callable[[float, float, float], Segment]
end_of: Callable[[Segment, float], float]
followed_by: Callable[[Segment, float], Segment]
preceded_by: Callable[[Segment, float], Segment]
join: Callable[[Segment, Segment, float, float], Segment]
within: Callable[[Segment, float, float, float], Segment]
prepend: Callable[[float, float, float, Segment, float, float], Segment]


def new_segments(count: int) -> list[Segment]:
    """Makes an array that a kernel can hold as `Segments`."""
    return cast(list[Segment], np.zeros(count, "f8,f8,f8,f8"))
