"""A truck's fastest routes between spots: as a table of km and minutes, or as lines to draw."""

import os
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import lru_cache, partial
from threading import Lock

import numpy as np
from numpy.typing import NDArray

from dockplan.maps.arrays import Ints, Position
from dockplan.maps.roads.network import RoadNetwork
from dockplan.maps.roads.spots import Connector, Spot, direct, spot_for
from dockplan.maps.roads.truck_graph import TruckGraph, Vehicle
from dockplan.maps.watch import UNWATCHED, Watch

Leg = tuple[Position, Position]

# Each needs memory for the whole network.
_MOST_THREADS = 4
_MOST_SPOTS_KEPT, _MOST_LINES_KEPT = 20_000, 30_000


class Router:
    """`lines` has the legs that were traced, as the network's points; None where no road leads."""

    def __init__(self, network: RoadNetwork, vehicle: Vehicle) -> None:
        self.graph = TruckGraph(network, vehicle)
        self.spot = lru_cache(_MOST_SPOTS_KEPT)(partial(spot_for, self.graph))
        self.lines: dict[Leg, Ints | None] = {}
        self._tracing = Lock()

    def table(
        self, origins: Sequence[Spot], targets: Sequence[Spot], watch: Watch = UNWATCHED
    ) -> NDArray[np.float64]:
        """By [origin, target, km or minutes]. It searches from whichever are fewer."""
        backwards = len(targets) < len(origins)
        seeds, ends = (targets, origins) if backwards else (origins, targets)
        table = np.full((len(seeds), len(ends), 2), np.inf)
        rows = iter(enumerate(seeds))

        def work() -> None:
            fan = _Fan(self.graph, backwards)
            fan.aim_at(ends)
            for row, seed in rows:
                watch.done(row / len(seeds))
                table[row] = fan.figures_from(seed)

        threads = min(_MOST_THREADS, os.cpu_count() or 1, len(seeds))
        with ThreadPoolExecutor(max(1, threads), "roads") as pool:
            for done in [pool.submit(work) for _ in range(threads)]:
                done.result()
        return table.swapaxes(0, 1) if backwards else table

    def trace(self, legs: Iterable[Leg], hub: Position, watch: Watch = UNWATCHED) -> None:
        """Add their `lines`. The many that end at the hub take one search between them."""
        with self._tracing:
            if len(self.lines) > _MOST_LINES_KEPT:
                self.lines = {}
            groups: dict[tuple[bool, Position], list[Position]] = defaultdict(list)
            for origin, target in dict.fromkeys(leg for leg in legs if leg not in self.lines):
                start, end = ((True, hub), origin) if target == hub else ((False, origin), target)
                groups[start].append(end)
            directions = {key[0] for key in groups}
            fans = {backwards: _Fan(self.graph, backwards) for backwards in directions}
            for done, ((backwards, seed), ends) in enumerate(groups.items()):
                watch.done(done / len(groups))
                for end, line in self._lines_from(fans[backwards], seed, ends):
                    self.lines[(end, seed) if backwards else (seed, end)] = line

    def _lines_from(
        self, fan: "_Fan", seed: Position, ends: list[Position]
    ) -> Iterator[tuple[Position, Ints | None]]:
        start = self.spot(seed)
        spots = {end: spot for end in ends if start and (spot := self.spot(end))}
        yield from ((end, None) for end in ends if end not in spots)
        if start and spots:
            fan.aim_at(list(spots.values()))
            yield from zip(spots, fan.lines_from(start), strict=True)


class _Fan:
    """Searches from one spot to many, or backwards to one from many."""

    def __init__(self, graph: TruckGraph, backwards: bool) -> None:
        self._graph, self._backwards = graph, backwards
        self._arcs = graph.backwards if backwards else graph.forwards
        self._search = self._arcs.search()

    def aim_at(self, ends: Sequence[Spot]) -> None:
        self._ends = ends
        links = [spot.exits if self._backwards else spot.entries for spot in ends]
        self._links = [link for some in links for link in some]
        self._owner = np.repeat(np.arange(len(ends)), [len(some) for some in links])
        self._states, self._costs, self._figures = _columns(self._links)
        self._on_segment: dict[int, list[int]] = defaultdict(list)
        for number, spot in enumerate(ends):
            self._on_segment[spot.segment].append(number)

    def figures_from(self, seed: Spot) -> NDArray[np.float64]:
        seeds, best, shortcuts = self._run(seed)
        totals, began = self._search.sums(self._states[best], self._arcs.figures)
        figures = np.full((len(self._ends), 2), np.inf)
        figures[self._owner[best]] = totals + self._figures[best] + _columns(seeds)[2][began]
        for number, link in shortcuts.items():
            figures[number] = link.km, link.minutes
        return figures

    def lines_from(self, seed: Spot) -> list[Ints | None]:
        seeds, best, shortcuts = self._run(seed)
        began = self._search.sums(self._states[best], self._arcs.figures)[1]
        lines: list[Ints | None] = [None] * len(self._ends)
        for link, first in zip(best.tolist(), began.tolist(), strict=True):
            arcs = self._search.arcs_back_from(self._states[link])
            lanes = [self._links[link].lane, *self._arcs.lane[arcs].tolist(), seeds[first].lane]
            number = int(self._owner[link])
            lines[number] = self._line(seed, number, lanes if self._backwards else lanes[::-1])
        for number, shortcut in shortcuts.items():
            lines[number] = self._line(seed, number, [shortcut.lane])
        return lines

    def _run(self, seed: Spot) -> tuple[tuple[Connector, ...], Ints, dict[int, Connector]]:
        """The seed's links, the best link of each end that is reached, and any direct ways."""
        seeds = seed.entries if self._backwards else seed.exits
        self._search.run(*_columns(seeds)[:2], self._states)
        costs = self._search.costs(self._states) + self._costs
        order = np.lexsort((costs, self._owner))
        best = order[np.diff(self._owner[order], prepend=-1) != 0]
        least = np.full(len(self._ends), np.inf)
        least[self._owner[best]] = costs[best]
        shortcuts = {}
        for number in self._on_segment.get(seed.segment, ()):
            link = direct(self._graph, *self._in_driving_order(seed, number))
            if link is not None and link.cost <= least[number]:
                shortcuts[number] = link
        return seeds, best[np.isfinite(costs[best])], shortcuts

    def _in_driving_order(self, seed: Spot, end: int) -> tuple[Spot, Spot]:
        return (self._ends[end], seed) if self._backwards else (seed, self._ends[end])

    def _line(self, seed: Spot, end: int, lanes: list[int]) -> Ints:
        """The first and the last lane are driven only from and to the spots."""
        network, (origin, target) = self._graph.network, self._in_driving_order(seed, end)
        driven = np.array([lane for lane in lanes if lane >= 0], np.int64)
        points, sizes = network.points_of(driven // 2)
        mirror = network.first_point[driven // 2] + network.first_point[driven // 2 + 1] - 1
        points = np.where(np.repeat(driven % 2, sizes), np.repeat(mirror, sizes) - points, points)
        skipped = [
            0 if lane < 0 else _points_before(network, spot, lane ^ is_last)
            for is_last, (spot, lane) in enumerate([(origin, lanes[0]), (target, lanes[-1])])
        ]
        between = network.points[points[skipped[0] : len(points) - skipped[1]]]
        return np.vstack([origin.point, between, target.point]).astype(np.int32)


def _points_before(network: RoadNetwork, spot: Spot, lane: int) -> int:
    first, end = network.first_point[spot.segment : spot.segment + 2]
    return int(end - spot.before - 1 if lane % 2 else spot.before - first + 1)


def _columns(
    links: Sequence[Connector],
) -> tuple[NDArray[np.int32], NDArray[np.int32], NDArray[np.float64]]:
    """States, costs, and km and minutes."""
    rows = np.array(links, np.float64).reshape(-1, len(Connector._fields))
    return rows[:, 0].astype(np.int32), rows[:, 2].astype(np.int32), rows[:, 3:]
