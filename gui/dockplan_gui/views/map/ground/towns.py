"""The towns and streets in sight that are worth a name."""

import numpy as np

from dockplan.facade.maps import A_DEGREE, NONE, Ints, world_towns
from dockplan_gui.views.map.frame import Frame

# Square pixels for each name.
_ROOM = 130**2
_STREETS_ZOOM, _MOST_STREETS = 200.0, 60


def towns_in_sight(frame: Frame) -> list[tuple[str, complex]]:
    """List the towns' names and pixels: the map's before the world's, the largest first."""
    view, projection = frame.viewport, frame.scene.sites.projection
    if not projection.in_degrees:
        return []
    extract, most = frame.scene.roads.extract, int(view.width * view.height / _ROOM) + 1
    found: dict[str, tuple[float, complex]] = {}
    for towns in (world_towns(), *([extract.towns] if extract else [])):
        rows = _rows_in_sight(towns.points, frame)
        if len(rows) > most:
            rows = rows[np.argpartition(-towns.people[rows], most)[:most]]
        pixels = view.to_pixels(projection.to_plane(*(towns.points[rows] / A_DEGREE).T))
        for row, pixel in zip(rows.tolist(), pixels.tolist(), strict=True):
            found[towns.all_names[row]] = float(towns.people[row]), pixel
    by_size = sorted(found, key=lambda name: -found[name][0])
    return [(name, found[name][1]) for name in by_size[:most]]


def streets_in_sight(frame: Frame) -> list[tuple[str, complex]]:
    """List streets, each at its point nearest to the middle of the view, the nearest first."""
    view, projection, extract = (
        frame.viewport,
        frame.scene.sites.projection,
        frame.scene.roads.extract,
    )
    if extract is None or view.zoom < _STREETS_ZOOM:
        return []
    addresses = extract.addresses
    rows = _rows_in_sight(addresses.points, frame)
    rows = rows[addresses.number[rows] == NONE]
    pixels = view.to_pixels(projection.to_plane(*(addresses.points[rows] / A_DEGREE).T))
    order = np.argsort(np.abs(pixels - view.middle))
    first = order[np.sort(np.unique(addresses.street[rows[order]], return_index=True)[1])]
    return [
        (addresses.text[addresses.street[rows[n]]], complex(pixels[n]))
        for n in first[:_MOST_STREETS]
    ]


def _rows_in_sight(points: Ints, frame: Frame) -> Ints:
    corners = frame.scene.sites.projection.box_of(frame.viewport)
    (west, south), (east, north) = np.multiply(corners, A_DEGREE).astype(np.int32)
    rows = np.flatnonzero((points[:, 0] >= west) & (points[:, 0] <= east))
    return rows.compress((points[rows, 1] >= south) & (points[rows, 1] <= north))
