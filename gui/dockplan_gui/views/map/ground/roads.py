"""The roads of the day's map: under the tours, and as the way that each leg takes."""

import numpy as np
from PySide6.QtGui import QPainter

from dockplan.facade.day import Instance
from dockplan.facade.maps import (
    A_DEGREE,
    FERRY,
    Ints,
    Mask,
    RoadNetwork,
    extract_in_memory,
    ranges,
    vehicle_of,
)
from dockplan_gui.theme import Colours
from dockplan_gui.views.map.projection import Points, Projection, Viewport
from dockplan_gui.views.map.strokes import blend, path_through, pen, thinned

# By level, the largest roads first: from how many pixels a km it is drawn, and how strongly.
_LOOKS = {0: (0.0, 0.55), 1: (0.6, 0.48), 2: (3.0, 0.4), 3: (12.0, 0.3), 4: (40.0, 0.22)}
_LOOKS[FERRY] = (1.0, 0.3)
# More take too long to draw, and smaller roads are left off.
_MOST_SEGMENTS, _MOST_POINTS = 14_000, 40_000
_MOST_WIDE_POINTS = 2_500


class Underlay:
    """The roads under a plan, as far as they are opened and traced. It waits for neither."""

    def __init__(self, day: Instance, projection: Projection) -> None:
        self._day, self._projection = day, projection
        self.extract = extract_in_memory(day.map)
        self._router = self.extract and self.extract.ready_router(vehicle_of(day))

    def line(self, origin: str, target: str) -> Points | None:
        start, end = (self._day.place_by_id[name].position for name in (origin, target))
        points = self._router.lines.get((start, end)) if self._router and start and end else None
        return None if points is None else self._on_plane(points)

    def paint(self, painter: QPainter, view: Viewport, colours: Colours) -> None:
        if self.extract is None:
            return
        network = self.extract.network
        for level, segments in reversed(self._in_sight(network, view)):
            pixels, starts = self._pixels(network, segments, view)
            is_wide = level < 3 and view.zoom > _LOOKS[3][0] and len(pixels) < _MOST_WIDE_POINTS
            colour = blend(colours.muted, colours.land, _LOOKS[level][1] * (0.75 if is_wide else 1))
            line = pen(colour, 1.8 * is_wide, (3, 3) if level == FERRY else ())
            painter.strokePath(path_through(pixels, starts), line)

    def _in_sight(self, network: RoadNetwork, view: Viewport) -> list[tuple[int, Ints]]:
        low, high = (np.array(corner) * A_DEGREE for corner in self._projection.box_of(view))
        blocks = network.blocks.within(low, high)
        levels, room = [], _MOST_SEGMENTS
        for level, (least_zoom, _) in _LOOKS.items():
            segments = network.blocks.segments(blocks[network.blocks.level[blocks] == level])
            if view.zoom >= least_zoom and len(segments) and (len(segments) <= room or not level):
                levels.append((level, segments))
            room -= len(segments)
        return levels

    def _pixels(self, network: RoadNetwork, segments: Ints, view: Viewport) -> tuple[Points, Mask]:
        """Turn roads into pixels. Each segment keeps its ends, however many points are skipped."""
        first = network.first_point[segments]
        last = network.first_point[segments + 1] - 1
        stride = 1 + int((last - first).sum()) // _MOST_POINTS
        sizes = -((first - last) // stride) + 1
        steps = ranges(np.zeros_like(sizes), sizes)
        chosen = np.minimum(np.repeat(first, sizes) + steps * stride, np.repeat(last, sizes))
        return thinned(view.to_pixels(self._on_plane(network.points[chosen])), steps == 0, view)

    def _on_plane(self, points: Ints) -> Points:
        return self._projection.to_plane(*(points / A_DEGREE).T)
