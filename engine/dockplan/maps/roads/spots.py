"""Where a place joins the roads."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from dockplan.maps.arrays import A_DEGREE, KM_A_DEGREE, Position, km_between
from dockplan.maps.roads.network import FERRY
from dockplan.maps.roads.truck_graph import TICKS_A_MINUTE, TruckGraph

FARTHEST_KM = 1.0
_RADII_KM = (0.15, FARTHEST_KM)
# A motorway, a tunnel or a track must be this much nearer than another road to be the place's own.
_NO_STOPPING_KM = 0.04
_AT_THE_JUNCTION_KM = 0.001


class Connector(NamedTuple):
    """Between a spot and a state, along a part of a lane; -1 if the spot is the junction itself."""

    state: int
    lane: int = -1
    cost: int = 0
    km: float = 0.0
    minutes: float = 0.0


@dataclass(frozen=True, eq=False)
class Spot:
    """It lies a `share` of the way along a segment, just after the network's point `before`."""

    segment: int
    share: float
    before: int
    point: tuple[int, int]
    km_away: float
    exits: tuple[Connector, ...]
    entries: tuple[Connector, ...]


def spot_for(graph: TruckGraph, position: Position) -> Spot | None:
    """On the nearest road that a truck can get to and away from. None if all are far."""
    network, centre = graph.network, np.multiply(position, A_DEGREE)
    km_a_unit = np.array([math.cos(math.radians(position[1])), 1.0]) * KM_A_DEGREE / A_DEGREE
    for radius in _RADII_KM:
        reach = radius / np.maximum(km_a_unit, 1e-12)
        segments = network.blocks.segments(network.blocks.within(centre - reach, centre + reach))
        segments = segments[graph.is_usable[segments] & (network.level[segments] != FERRY)]
        starts, sizes = network.points_of(segments)
        starts, owner = np.delete(starts, np.cumsum(sizes) - 1), np.repeat(segments, sizes - 1)
        first, last = ((network.points[at] - centre) * km_a_unit for at in (starts, starts + 1))
        step = last - first
        along = (-(first * step).sum(axis=1) / np.maximum((step**2).sum(axis=1), 1e-18)).clip(0, 1)
        away = np.hypot(*(first + step * along[:, None]).T)
        handicap = away + _NO_STOPPING_KM * network.no_stopping[owner]
        if len(away) and handicap[best := int(handicap.argmin())] <= radius:
            return _spot(graph, int(owner[best]), int(starts[best]), along[best], away[best])
    return None


def _spot(graph: TruckGraph, segment: int, before: int, along: float, km_away: float) -> Spot:
    network = graph.network
    line = network.points[network.first_point[segment] : before + 2]
    steps = km_between(line[:-1], line[1:])
    km, length = float(steps[:-1].sum() + along * steps[-1]), float(network.km[segment])
    ends = zip(*line[-2:], strict=True)
    east, north = (round(float(a) + along * (float(b) - float(a))) for a, b in ends)
    share = min(1.0, km / length) if length else 0.0
    exits: list[Connector] = []
    entries: list[Connector] = []
    for lane, ahead in ((2 * segment, 1 - share), (2 * segment + 1, share)):
        if ahead * length <= _AT_THE_JUNCTION_KM:
            states = graph.states_at(int(network.end_of_lane[lane])).tolist()
            exits.append(Connector(states[0]))
            entries += [Connector(state) for state in states if graph.is_connected[state]]
        elif graph.arcs_along(lane):
            exits.append(_part(graph, int(network.state_after[lane]), lane, ahead))
        for arc in graph.arcs_along(lane) if (1 - ahead) * length > _AT_THE_JUNCTION_KM else ():
            link = _part(graph, int(graph.forwards.tail[arc]), lane, 1 - ahead)
            rest_of_lane = round(ahead * network.minutes[lane] * TICKS_A_MINUTE)
            entries.append(link._replace(cost=max(0, graph.forwards.cost[arc] - rest_of_lane)))
    entries = [link for link in entries if graph.is_connected[link.state]]
    return Spot(segment, share, before, (east, north), float(km_away), tuple(exits), tuple(entries))


def _part(graph: TruckGraph, state: int, lane: int, share: float) -> Connector:
    minutes = float(share * graph.network.minutes[lane])
    km = float(share * graph.network.km[lane // 2])
    return Connector(state, lane, round(minutes * TICKS_A_MINUTE), km, minutes)


def direct(graph: TruckGraph, origin: Spot, target: Spot) -> Connector | None:
    """Between two spots on one segment, without leaving it."""
    if origin.point == target.point:
        return Connector(-1)
    lane = 2 * origin.segment + (target.share < origin.share)
    if origin.segment != target.segment or math.isinf(graph.network.minutes[lane]):
        return None
    return _part(graph, -1, lane, abs(target.share - origin.share))
