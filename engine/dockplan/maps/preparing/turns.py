"""Turn restrictions as extra states of the network, so that the search need not know of them.

A restriction forbids a sequence of lanes. Each beginning of such a sequence is a state of its own,
from which the forbidden lane has no arc.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import Any

import numpy as np

from dockplan.maps.arrays import Ints, Mask, firsts
from dockplan.maps.preparing.reading import Restriction
from dockplan.maps.watch import Watch

Lane = int
Way = tuple[Lane, ...]

# A car would get round a restriction by turning in the road. Within so many lanes after it, doing
# that has a price. Further on it is free, as it is at any other junction.
_LANES_WATCHED = 2
_LONGEST_VIA = 30


class Lanes:
    """By lane, its junction and OpenStreetMap's node at its end; by segment, its way."""

    def __init__(self, end: Ints, end_ref: Ints, way: Ints, is_open: Mask) -> None:
        self.end, self.end_ref = end, end_ref
        self.junctions = int(end.max()) + 1
        opened = np.flatnonzero(is_open).astype(np.int32)
        self.by_start = opened[np.argsort(end[opened ^ 1], kind="stable")]
        self._first = firsts(end[self.by_start ^ 1], self.junctions)
        self._by_way = opened[np.argsort(way[opened // 2], kind="stable")]
        self._ways = way[self._by_way // 2]
        self.following = cache(self._following)

    def of_ways(self, ways: Iterable[int]) -> set[Lane]:
        spans = (self._ways.searchsorted([way, way + 1]) for way in ways)
        return {lane for first, last in spans for lane in self._by_way[first:last].tolist()}

    def _following(self, lane: Lane) -> list[Lane]:
        first, last = self._first[self.end[lane]], self._first[self.end[lane] + 1]
        following: list[Lane] = self.by_start[first:last].tolist()
        return following


def with_turns(lanes: Lanes, restrictions: Sequence[Restriction], watch: Watch) -> dict[str, Any]:
    """The fields of a RoadNetwork that have to do with states and arcs."""
    forbidden: set[Way] = set()
    for number, restriction in enumerate(restrictions):
        forbidden.update(_forbidden(lanes, restriction))
        if number % 1000 == 0:
            watch.done(0.5 * number / len(restrictions))
    watched = {way[:-1] for way in forbidden}
    for _ in range(_LANES_WATCHED):
        watched |= {
            (*w, lane)
            for w in watched
            for lane in lanes.following(w[-1])
            if lane != w[-1] ^ 1 and (*w, lane) not in forbidden
        }
    beginnings = sorted({way[:length] for way in watched for length in range(1, len(way) + 1)})
    state = {way: lanes.junctions + number for number, way in enumerate(beginnings)}
    state_after = lanes.end.copy()
    for way in (way for way in beginnings if len(way) == 1):
        state_after[way[0]] = state[way]
    watch.done(0.6)
    extra = np.array([*_extra_arcs(lanes, state, forbidden)], np.int32).reshape(-1, 3)
    plain = lanes.by_start
    last_lane = np.array([way[-1] for way in beginnings], np.int32)
    is_u_turn = extra[:, 2] == last_lane[extra[:, 0] - lanes.junctions] ^ 1
    return {
        "state_after": state_after,
        "junction_of": np.append(np.arange(lanes.junctions, dtype=np.int32), lanes.end[last_lane]),
        "tail": np.append(lanes.end[plain ^ 1], extra[:, 0]),
        "head": np.append(state_after[plain], extra[:, 1]),
        "lane": np.append(plain, extra[:, 2]),
        "turns_round": np.append(np.zeros(len(plain), np.bool_), is_u_turn),
    }


def _extra_arcs(
    lanes: Lanes, state: dict[Way, int], forbidden: set[Way]
) -> Iterator[tuple[int, int, Lane]]:
    """Each leads to the state for the longest end of what has then been driven."""
    for way, tail in state.items():
        for lane in lanes.following(way[-1]):
            ends = [(*way[first:], lane) for first in range(len(way) + 1)]
            if forbidden.isdisjoint(ends):
                head = next((state[end] for end in ends if end in state), lanes.end[lane])
                yield tail, head, lane


def _forbidden(lanes: Lanes, restriction: Restriction) -> Iterator[Way]:
    """One that names a way which a truck cannot use, or ways that do not meet, forbids nothing."""
    named = list(_named(lanes, restriction))
    if not restriction.is_only:
        yield from named
        return
    allowed = {way[:length] for way in named for length in range(2, len(way) + 1)}
    for way in allowed:
        others = ((*way[:-1], lane) for lane in lanes.following(way[-2]))
        yield from (other for other in others if other not in allowed)


def _named(lanes: Lanes, restriction: Restriction) -> Iterator[Way]:
    named_ways = (restriction.from_ways, restriction.via_ways, restriction.to_ways)
    origins, via, targets = map(lanes.of_ways, named_ways)
    if restriction.via_node is not None:
        is_back = restriction.from_ways == restriction.to_ways and not restriction.is_only
        for lane in (lane for lane in origins if lanes.end_ref[lane] == restriction.via_node):
            onward = (to for to in lanes.following(lane) if to in targets)
            yield from ((lane, to) for to in onward if (to == lane ^ 1) == is_back)
        return
    ways: list[Way] = [(lane,) for lane in origins]
    for _ in range(min(len(via), _LONGEST_VIA)):
        ways = [
            (*way, lane) for way in ways for lane in lanes.following(way[-1])
            if lane in via and lane not in way and lane ^ 1 not in way
        ]  # fmt: skip
        yield from ((*way, to) for way in ways for to in lanes.following(way[-1]) if to in targets)
