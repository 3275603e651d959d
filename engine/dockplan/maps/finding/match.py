"""What a look-up finds."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from dockplan.maps.arrays import A_DEGREE, Floats, Ints, Position
from dockplan.model.day.geometry.straight import km_from

Exactness = Literal["house", "street", "postcode", "town"]


@dataclass(frozen=True)
class AddressMatch:
    """`doubt` says why somebody should look at it; it is empty if nobody need."""

    exactness: Exactness
    label: str
    position: Position
    doubt: str = ""

    def __str__(self) -> str:
        return f"{self.exactness}: {self.label}"


def position_of(point: Ints) -> Position:
    """To about a metre."""
    return round(float(point[0]) / A_DEGREE, 5), round(float(point[1]) / A_DEGREE, 5)


def km_to(position: Position, points: Ints) -> Floats:
    return km_from(points / A_DEGREE, np.array(position), True)
