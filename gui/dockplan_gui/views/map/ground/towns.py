"""The towns in sight that are worth a name."""

import numpy as np

from dockplan.maps.arrays import A_DEGREE
from dockplan.maps.finding.towns import world_towns
from dockplan_gui.views.map.frame import Frame

# Square pixels for each name.
_ROOM = 130**2


def towns_in_sight(frame: Frame) -> list[tuple[str, complex]]:
    """Their names and pixels, the largest first. The map's own come before the world's."""
    view, projection = frame.viewport, frame.scene.sites.projection
    if not projection.in_degrees:
        return []
    extract, most = frame.scene.roads.extract, int(view.width * view.height / _ROOM) + 1
    low, high = (np.array(corner) * A_DEGREE for corner in projection.box_of(view))
    found: dict[str, tuple[float, complex]] = {}
    for towns in (world_towns(), *([extract.towns] if extract else [])):
        east, north = towns.points.T
        rows = np.flatnonzero((east >= low[0]) & (east <= high[0]))
        rows = rows[(north[rows] >= low[1]) & (north[rows] <= high[1])]
        if len(rows) > most:
            rows = rows[np.argpartition(-towns.people[rows], most)[:most]]
        pixels = view.to_pixels(projection.to_plane(*(towns.points[rows] / A_DEGREE).T))
        for row, pixel in zip(rows.tolist(), pixels.tolist(), strict=True):
            found[towns.all_names[row]] = float(towns.people[row]), pixel
    by_size = sorted(found, key=lambda name: -found[name][0])
    return [(name, found[name][1]) for name in by_size[:most]]
