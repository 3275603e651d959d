"""The network as one kind of truck may drive it."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dockplan.kernel.roads import RoadSearch, strong_components
from dockplan.maps.arrays import Ints, Mask, firsts
from dockplan.maps.roads.network import FERRY, RoadNetwork

# The search counts in whole numbers.
TICKS_A_MINUTE = 6000
BOARDING_MINUTES = 20.0
# These only steer the search, and are no part of a route's minutes.
_ENTERING_LOCAL_ROADS, _U_TURN = 60.0, 5.0
_LONGEST_ARC_MINUTES = 10_000
# Beside the largest part of the network, one with so many junctions counts too: a large island.
_LARGE_PART = 2000


class Vehicle(NamedTuple):
    height: float  # metres
    weight: float  # tonnes


@dataclass(frozen=True)
class Arcs:
    """For a search forwards or backwards. `figures` are each arc's km and minutes."""

    tail: NDArray[np.int32]
    head: NDArray[np.int32]
    cost: NDArray[np.int32]
    lane: NDArray[np.int32]
    figures: NDArray[np.float64]
    first: NDArray[np.int32]

    def search(self) -> RoadSearch:
        return RoadSearch(self.first, self.tail, self.head, self.cost)


class TruckGraph:
    def __init__(self, network: RoadNetwork, vehicle: Vehicle) -> None:
        self.network, states = network, len(network.junction_of)
        is_heavy = network.max_weight < np.float32(vehicle.weight)
        is_high_enough = network.max_height >= np.float32(vehicle.height)
        fits = is_high_enough & (~is_heavy | network.local_if_heavy)
        arcs = np.flatnonzero(fits[network.lane // 2])
        columns = (network.tail, network.head, network.lane)
        tail, head, lane = (np.asarray(column[arcs], np.int32) for column in columns)
        boarding = BOARDING_MINUTES * self._enters(network.level == FERRY, fits, lane)
        minutes = network.minutes[lane] + boarding
        steering = _ENTERING_LOCAL_ROADS * self._enters(network.local | is_heavy, fits, lane)
        steering += _U_TURN * network.turns_round[arcs]
        cost = np.minimum(minutes + steering, _LONGEST_ARC_MINUTES) * TICKS_A_MINUTE
        figures = np.column_stack([network.km[lane // 2], minutes])
        first = firsts(tail, states)
        self.forwards = Arcs(tail, head, cost.round().astype(np.int32), lane, figures, first)
        part = strong_components(self.forwards.first, head)
        sizes = np.bincount(part)
        self.is_connected = (sizes >= min(_LARGE_PART, sizes.max()))[part]
        is_inside = self.is_connected[tail] & (part[tail] == part[head])
        # By segment: whether a truck can get to it and away again.
        self.is_usable = np.zeros(len(network.km), np.bool_)
        self.is_usable[lane[is_inside] // 2] = True

    @cached_property
    def backwards(self) -> Arcs:
        arcs = self.forwards
        order = np.argsort(arcs.head, kind="stable")
        columns = (arcs.head, arcs.tail, arcs.cost, arcs.lane)
        tail, head, cost, lane = (column[order] for column in columns)
        return Arcs(tail, head, cost, lane, arcs.figures[order], firsts(tail, len(arcs.first) - 1))

    def states_at(self, junction: int) -> Ints:
        extra, order = self._extra_states
        first, last = extra.searchsorted([junction, junction + 1])
        return np.append(junction, order[first:last])

    def arcs_along(self, lane: int) -> list[int]:
        """One from each state at its start that may turn into it."""
        arcs = self.forwards
        states = self.states_at(int(self.network.end_of_lane[lane ^ 1])).tolist()
        leaving = (range(arcs.first[state], arcs.first[state + 1]) for state in states)
        return [arc for some in leaving for arc in some if arcs.lane[arc] == lane]

    @cached_property
    def _extra_states(self) -> tuple[Ints, Ints]:
        """Sorted by their junctions: those, and the states."""
        junction_of = self.network.junction_of
        states = np.flatnonzero(junction_of != np.arange(len(junction_of)))
        states = states[np.argsort(junction_of[states], kind="stable")]
        return junction_of[states].astype(np.int64), states

    def _enters(self, is_inside: Mask, fits: Mask, lane: Ints) -> Mask:
        """By arc: whether it is such a road, and begins where another kind of road ends."""
        ends = self.network.end_of_lane
        is_outside = np.zeros(len(self.network.junction_of), np.bool_)
        is_outside[ends[np.repeat(fits & ~is_inside, 2)]] = True
        return np.asarray(is_inside[lane // 2] & is_outside[ends[lane ^ 1]])
