"""Cuts the ways at their junctions, and joins the pieces into a network."""

from dataclasses import dataclass

import numpy as np

from dockplan.maps.arrays import Floats, Ints, Mask, along_a_curve, km_between, ranges
from dockplan.maps.preparing.reading import NO_LOCATION, Content
from dockplan.maps.preparing.tags import Road
from dockplan.maps.preparing.turns import Lanes, with_turns
from dockplan.maps.roads.network import RoadNetwork
from dockplan.maps.watch import Watch


@dataclass(frozen=True)
class _Cut:
    """By segment: its way, its first and last place among the ways' nodes, and its length."""

    way: Ints
    first: Ints
    last: Ints
    km: Floats


def network_of(content: Content, watch: Watch) -> RoadNetwork | None:
    """None if there is no road."""
    refs, points = np.asarray(content.refs), np.asarray(content.points).reshape(-1, 2)
    cut = _cut(content, refs, points)
    if not len(cut.way):
        return None
    watch.done(0.4)
    kinds = np.array(list(content.roads), float)[np.asarray(content.kinds)[cut.way]]
    order = np.lexsort((along_a_curve(points[cut.first]), kinds[:, 0]))
    cut = _Cut(cut.way[order], cut.first[order], cut.last[order], cut.km[order])
    road = dict(zip(Road._fields, kinds[order].T, strict=True))
    # By lane, the place of the node that it leads to.
    ends = np.column_stack([cut.last, cut.first]).ravel()
    is_blocked = _heed_gates(content, refs[ends], road)
    end_of_lane = _junctions(refs[ends], points[ends], is_blocked)
    minutes = _minutes(content, cut, road)
    watch.done(0.7)
    way_ids = np.asarray(content.way_ids)[cut.way]
    lanes = Lanes(end_of_lane, refs[ends], way_ids, np.isfinite(minutes))
    sizes = cut.last - cut.first + 1
    return RoadNetwork(
        points=points[ranges(cut.first, sizes)],
        first_point=np.append(0, np.cumsum(sizes)),
        level=road["level"].astype(np.int8),
        km=cut.km,
        max_height=road["max_height"].astype(np.float32),
        max_weight=road["max_weight"].astype(np.float32),
        local=road["local"] > 0,
        local_if_heavy=road["local_if_heavy"] > 0,
        no_stopping=road["no_stopping"] > 0,
        minutes=minutes,
        end_of_lane=end_of_lane,
        **with_turns(lanes, content.restrictions, watch.part(0.8, 1, watch.doing)),
    )


def _cut(content: Content, refs: Ints, points: Ints) -> _Cut:
    """A way that runs off the edge of the extract has nodes with no location, and is cut there."""
    way = np.repeat(np.arange(len(content.sizes), dtype=np.int32), content.sizes)
    is_known = points[:, 0] != NO_LOCATION
    goes_on = (way[:-1] == way[1:]) & is_known[:-1] & is_known[1:]
    in_order = np.sort(refs)
    shared = in_order[1:][in_order[1:] == in_order[:-1]]
    cutting = np.append(shared, np.fromiter(content.gates, np.int64))
    is_junction = np.isin(refs, cutting, kind="sort")
    first = np.flatnonzero(goes_on & (is_junction[:-1] | ~np.append(False, goes_on[:-1])))
    last = np.flatnonzero(goes_on & (is_junction[1:] | ~np.append(goes_on[1:], False))) + 1
    steps = np.where(goes_on, km_between(points[:-1], points[1:]), 0.0)
    so_far = np.append(0.0, np.cumsum(steps))
    return _Cut(way[first], first, last, so_far[last] - so_far[first])


def _heed_gates(content: Content, end_refs: Ints, road: dict[str, Floats]) -> Mask:
    """A gate's limits go to the roads on both its sides. Gives the lanes that end at a block."""
    is_blocked = np.zeros(len(end_refs), np.bool_)
    for lane in np.flatnonzero(np.isin(end_refs, np.fromiter(content.gates, np.int64))).tolist():
        gate, segment = content.gates[int(end_refs[lane])], lane // 2
        is_blocked[lane] = gate.is_blocked
        road["local"][segment] += gate.is_local
        for limit in ("max_height", "max_weight"):
            road[limit][segment] = min(road[limit][segment], getattr(gate, limit))
    return is_blocked


def _junctions(end_refs: Ints, end_points: Ints, is_blocked: Mask) -> Ints:
    """Numbered by region, which keeps a search in the cache. At a block each road ends alone."""
    names = np.where(is_blocked, -1 - np.arange(len(end_refs)), end_refs)
    _, where, junction = np.unique(names, return_index=True, return_inverse=True)
    rank = np.empty(len(where), np.int32)
    rank[np.argsort(along_a_curve(end_points[where]), kind="stable")] = np.arange(len(where))
    return rank[junction]


def _minutes(content: Content, cut: _Cut, road: dict[str, Floats]) -> Floats:
    speeds = np.column_stack([road["forwards"], road["backwards"]])
    way_km = np.bincount(cut.way, cut.km)
    for segment in np.flatnonzero(np.isin(cut.way, list(content.ferry_minutes))).tolist():
        way = int(cut.way[segment])
        speed = max(0.01, 60 * way_km[way] / content.ferry_minutes[way])
        speeds[segment] = np.where(speeds[segment] > 0, speed, 0.0)
    closed = np.full_like(speeds, np.inf)
    np.divide(60 * cut.km[:, None], speeds, out=closed, where=speeds > 0)
    return closed.ravel()
