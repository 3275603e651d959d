"""An extract's roads as arrays, for any truck."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from dockplan.maps.arrays import Floats, Ints, Mask, ranges

LEVELS = 6
FERRY = 5
_BLOCK = 128


@dataclass(frozen=True, eq=False)
class RoadNetwork:
    """A segment is a road from one junction to the next, and a lane one of its two directions:
    `2 * segment` forwards, and one more backwards.

    Routes are searched on states. Most are junctions; the others are a junction as it is reached
    in some way that limits the turns. An arc drives one lane from a state to a state.
    """

    points: Ints  # [point, east or north], segment after segment
    first_point: Ints  # [segment], and one more
    level: Ints  # [segment]: 0 for the largest roads. Segments are sorted by it, then by region
    km: Floats
    max_height: Floats
    max_weight: Floats
    local: Mask
    local_if_heavy: Mask
    no_stopping: Mask
    minutes: Floats  # [lane]: infinite where it is closed
    end_of_lane: Ints  # [lane]: its junction
    state_after: Ints  # [lane]: for a truck that starts on it
    junction_of: Ints  # [state]
    tail: Ints  # [arc], sorted
    head: Ints
    lane: Ints
    turns_round: Mask

    @cached_property
    def blocks(self) -> "Blocks":
        return Blocks(self)

    def points_of(self, segments: Ints) -> tuple[Ints, Ints]:
        """Their numbers, and how many each segment has."""
        starts = self.first_point[segments]
        sizes = self.first_point[segments + 1] - starts
        return ranges(starts, sizes), sizes


class Blocks:
    """Runs of segments of one level, each with the box around it: enough of an index."""

    def __init__(self, network: RoadNetwork) -> None:
        bounds = np.searchsorted(network.level, np.arange(LEVELS + 1))
        runs = [np.arange(bounds[level], bounds[level + 1], _BLOCK) for level in range(LEVELS)]
        self.first = np.append(np.concatenate(runs), len(network.level))
        self.level = network.level[self.first[:-1]]
        self.first_point = network.first_point[self.first]
        self.low, self.high = (
            extreme.reduceat(network.points, self.first_point[:-1])
            for extreme in (np.minimum, np.maximum)
        )

    def within(self, low: Floats, high: Floats) -> Ints:
        """Those that may reach into the box."""
        return np.flatnonzero(((self.low <= high) & (self.high >= low)).all(axis=1))

    def segments(self, blocks: Ints) -> Ints:
        return ranges(self.first[blocks], self.first[blocks + 1] - self.first[blocks])
