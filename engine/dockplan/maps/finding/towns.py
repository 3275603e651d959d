"""Towns by name: the world's from GeoNames, and those of an extract."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dockplan.maps.arrays import Ints, Position, packed, unpacked
from dockplan.maps.finding.match import position_of
from dockplan.maps.finding.spelling import name_key
from dockplan_resources import FOLDER

CREDIT = "GeoNames"
# The list's positions are to about 10 m, and its sizes to a few per cent.
POSITION_STEP, SIZE_STEPS = 1000, 10
STORED_AS_THEY_ARE = ("names", "regions", "keys", "owner")


class Town(NamedTuple):
    """`region` is a country's code, after that of a state where there is one: IL, US."""

    name: str
    position: Position
    people: float
    region: str = ""
    is_own_name: bool = True

    @property
    def label(self) -> str:
        return f"{self.name} ({self.region})" if self.region else self.name

    @property
    def radius_km(self) -> float:
        """Within which an address may well be written with this town's name."""
        return 3.0 + math.sqrt(self.people) / 60


@dataclass(frozen=True, eq=False)
class Towns:
    """`keys` are the spellings of all their names, sorted; `owner` has the town of each."""

    names: NDArray[np.uint8]
    regions: NDArray[np.uint8]
    points: Ints
    people: NDArray[np.float32]
    keys: NDArray[np.uint8]
    owner: Ints

    @cached_property
    def all_names(self) -> list[str]:
        return unpacked(self.names)

    def named(self, key: str) -> list[Town]:
        keys, regions = self._texts
        owners = self.owner[bisect_left(keys, key) : bisect_right(keys, key)].tolist()
        towns = []
        for n in owners:
            name, position = self.all_names[n], position_of(self.points[n])
            towns.append(Town(name, position, self.people[n], regions[n], name_key(name) == key))
        return towns

    @cached_property
    def _texts(self) -> tuple[list[str], list[str]]:
        return unpacked(self.keys), unpacked(self.regions)


def towns_of(
    names: Sequence[Sequence[str]], points: Ints, people: Iterable[float], regions: Iterable[str]
) -> Towns:
    """Each town's first name is the one that is shown."""
    owned = sorted({(key, n) for n, own in enumerate(names) for key in map(name_key, own) if key})
    keys, owner = packed(key for key, _ in owned), np.array([n for _, n in owned], np.int32)
    shown = packed(own[0] for own in names)
    return Towns(shown, packed(regions), points, np.fromiter(people, np.float32), keys, owner)


@cache
def world_towns() -> Towns:
    with np.load(FOLDER / "maps" / "towns.npz") as stored:
        points = (np.cumsum(stored["steps"], axis=1) * POSITION_STEP).T.astype(np.int32)
        people = np.exp2(stored["sizes"] / SIZE_STEPS).astype(np.float32)
        names, regions, keys, owner = (stored[key] for key in STORED_AS_THEY_ARE)
        return Towns(names, regions, points, people, keys, owner)
