"""An extract's streets, houses and postcodes as arrays."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from dockplan.maps.arrays import Ints, unpacked

NONE = 0


@dataclass(frozen=True, eq=False)
class Addresses:
    """Rows are sorted by the spelling of their street. A row is a house, or a piece of the street.

    Its `street`, `number`, `postcode` and `town` are places in `texts`, of which NONE is empty.
    """

    street_keys: NDArray[np.uint8]
    first_row: Ints  # by street key, and one more
    points: Ints
    street: Ints
    number: Ints
    postcode: Ints
    town: Ints
    texts: NDArray[np.uint8]
    postcode_keys: NDArray[np.uint8]
    postcode_points: Ints
    postcode_km: NDArray[np.float32]  # within which nearly all its houses lie

    @cached_property
    def text(self) -> list[str]:
        return unpacked(self.texts)

    @cached_property
    def streets(self) -> dict[str, int]:
        return {key: number for number, key in enumerate(unpacked(self.street_keys))}

    @cached_property
    def postcodes(self) -> dict[str, int]:
        return {key: number for number, key in enumerate(unpacked(self.postcode_keys))}

    def rows_of(self, street_key: str) -> Ints:
        number = self.streets[street_key]
        return np.arange(self.first_row[number], self.first_row[number + 1])
