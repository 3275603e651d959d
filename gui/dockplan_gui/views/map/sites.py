"""Where a day's places and stops lie on the plane. The day may be one with problems."""

import math
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from dockplan.facade.day import Instance, Place, Roads, yards_of
from dockplan.facade.plan import StopKey, lay_out
from dockplan_gui.views.map.projection import Floats, Points, Projection

DOCK = 0
_GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))
_WIDEST_FAN = 4.0
_FARTHEST = 1e9


class Sites:
    """A marker for the dock (number 0), each yard and each stop of ours that can be drawn.

    Markers that share a place fan out around it, so that each can be seen and picked up:
    `fan` is their offset, in marker radii.
    """

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.projection, located = _locate(instance)
        self.estimated = any(instance.place_by_id[name].position is None for name in located)
        self.places = list(located)
        self.place_points: Points = np.array(list(located.values()), np.complex128)
        self.place_number = {name: index for index, name in enumerate(self.places)}
        self.has_dock = instance.dock.place in located
        yards = sorted(yards_of(instance) & located.keys())
        # The markers at which a truck makes no stop, by their places.
        self.bases = {name: marker for marker, name in enumerate([instance.dock.place, *yards])}
        self.stops: list[StopKey] = [("", "pickup")] * len(self.bases)
        at = [self.place_number.get(name, -1) for name in self.bases]
        self.pinned: list[int] = []
        for order in instance.order_by_id.values():
            for side in order.own_sides:
                if (stop := order.stop(side)).place in located:
                    if stop.truck is not None:
                        self.pinned.append(len(self.stops))
                    self.stops.append((order.id, side))
                    at.append(self.place_number[stop.place])
        self.is_stop = np.arange(len(self.stops)) >= len(self.bases)
        self.marker_of = {
            stop: marker for marker, stop in enumerate(self.stops) if marker >= len(self.bases)
        }
        self.place_of = np.array(at, np.intp)
        self.points: Points = np.append(self.place_points, 0)[self.place_of]
        self.is_pickup = np.array([side == "pickup" for _, side in self.stops])
        self.fan = _fan(self.place_of)
        self.unused = np.setdiff1d(np.arange(len(self.places)), self.place_of)


def _position(place: Place | None, in_degrees: bool) -> tuple[float, float]:
    position = place.position if place and (place.lat is not None) == in_degrees else None
    if position and all(abs(value) < _FARTHEST for value in position):
        return position
    return math.nan, math.nan


def _locate(instance: Instance) -> tuple[Projection, dict[str, complex]]:
    places = instance.place_by_id
    in_degrees = instance.in_degrees or bool(instance.map)
    east, north = np.array([_position(p, in_degrees) for p in places.values()]).reshape(-1, 2).T
    meridian = next((float(lon) for lon in east if math.isfinite(lon)), 0.0)
    projection = Projection(in_degrees, meridian)
    points = projection.to_plane(east, north)
    located = dict(zip(places, points.tolist(), strict=True))
    drawable = {name: point for name, point in located.items() if math.isfinite(abs(point))}
    roads = instance.roads
    if (
        roads
        and not instance.map
        and any(name in places and name not in drawable for name in roads.places)
    ):
        known = np.array([drawable.get(name, math.nan) for name in roads.places], np.complex128)
        if roads.km.shape == (len(known), len(known)):
            laid = _laid_out(roads, known.tobytes())
            for name, (x, y) in zip(roads.places, laid.tolist(), strict=True):
                if name in places:
                    drawable[name] = complex(x, y)
    return projection, drawable


@lru_cache(maxsize=1)
def _laid_out(roads: Roads, known_points: bytes) -> Floats:
    """Lay the places out by their roads, and remember it: most edits change neither."""
    return lay_out(roads.km, np.frombuffer(known_points, np.float64).reshape(-1, 2))


def _fan(place_of: NDArray[np.intp]) -> Points:
    """Spread a place's markers, in a ring if few and a sunflower if many, around any dock."""
    _, group, sizes = np.unique(place_of, return_inverse=True, return_counts=True)
    rank = np.empty(len(group))
    rank[np.argsort(group, kind="stable")] = np.arange(len(group))
    rank -= (np.cumsum(sizes) - sizes)[group]
    size = sizes[group]
    ring = np.where(size > 1, 0.75 + 0.22 * size, 0) * -np.exp(2j * np.pi * rank / size)
    spacing = np.minimum(1.25, _WIDEST_FAN / np.sqrt(size))
    at_dock = place_of == place_of[DOCK]
    distance = spacing * np.sqrt(rank + 0.5) + 1.8 * at_dock
    sunflower = distance * np.exp(1j * _GOLDEN_ANGLE * rank)
    fan: Points = np.where((size <= 5) & ~at_dock, ring, sunflower)
    fan[DOCK] = 0
    return fan
