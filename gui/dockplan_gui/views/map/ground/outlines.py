"""Natural Earth's coastlines and borders, cut down to what a viewport shows."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from PySide6.QtGui import QPainterPath

from dockplan_gui.views.map.projection import FULL_TURN, Points, Viewport, mercator
from dockplan_gui.views.map.scene import Indices
from dockplan_gui.views.map.strokes import path_through, regions, thinned
from dockplan_resources import FOLDER

CREDIT = "Made with Natural Earth"
# About the distance between neighbouring points of the outlines.
_SPACING_KM = 4.0


@dataclass(frozen=True)
class Outlines:
    """Lines laid end to end in `points`; `low` and `high` are the corners of their boxes."""

    points: Points
    first: Indices
    sizes: Indices
    low: Points
    high: Points

    def path(self, view: Viewport) -> QPainterPath:
        """Give the lines as a path in pixels. The world repeats to the east and to the west."""
        path = QPainterPath()
        nearest = round(view.centre.real / FULL_TURN)
        for turn in range(nearest - 1, nearest + 2):
            path.addPath(self._path_once(view.panned(turn * FULL_TURN * view.zoom)))
        return path

    def _path_once(self, view: Viewport) -> QPainterPath:
        low, high = view.to_pixels(self.low), view.to_pixels(self.high)
        in_sight = (regions(low, view) & regions(high, view) == 0) & (np.abs(high - low) > 2.5)
        stride = max(1, int(1 / (view.zoom * _SPACING_KM)))
        lines = [
            np.append(self.points[first : first + size - 1 : stride], self.points[first + size - 1])
            for first, size in zip(self.first[in_sight], self.sizes[in_sight], strict=True)
        ]
        if not lines:
            return QPainterPath()
        pixels = view.to_pixels(np.concatenate(lines))
        starts = np.zeros(len(pixels), np.bool_)
        starts[np.cumsum([0, *(len(line) for line in lines[:-1])])] = True
        return path_through(*thinned(pixels, starts, view))


@cache
def outlines(name: str) -> Outlines:
    """The lines called "land" or "borders", read when they are first wanted."""
    with np.load(FOLDER / "maps" / "outlines.npz") as stored:
        grid = np.cumsum(stored[f"{name}_steps"], axis=1, dtype=np.int32)
        lon, lat = grid * stored["scale"][:, None] + stored["origin"][:, None]
        sizes = stored[f"{name}_sizes"]
    points, first = mercator(lon, lat), np.cumsum(sizes) - sizes
    low, high = (
        extreme.reduceat(points.real, first) + 1j * extreme.reduceat(points.imag, first)
        for extreme in (np.minimum, np.maximum)
    )
    return Outlines(points, first, sizes, low, high)
