"""Kilometres and minutes between places; infinite where there is no road."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from dockplan.model.instance import Instance, Truck
from dockplan.model.roads import Roads, roads_between

EARTH_RADIUS_KM = 6371.0088


def km_between(instance: Instance, origin: str, target: str) -> float:
    if origin == target:
        return 0.0
    if roads := instance.roads:
        return float(roads.km[roads.row_of[origin], roads.row_of[target]])
    (east_a, north_a), (east_b, north_b) = _position(instance, origin), _position(instance, target)
    if not instance.in_degrees:
        return instance.detour * math.hypot(east_a - east_b, north_a - north_b)
    lat_a, lat_b = math.radians(north_a), math.radians(north_b)
    across = math.cos(lat_a) * math.cos(lat_b) * math.sin(math.radians(east_b - east_a) / 2) ** 2
    haversine = min(1.0, math.sin((lat_b - lat_a) / 2) ** 2 + across)
    return instance.detour * 2 * EARTH_RADIUS_KM * math.asin(math.sqrt(haversine))


def minutes_between(instance: Instance, origin: str, target: str, truck: Truck) -> float:
    return leg_between(instance, origin, target, truck)[1]


def leg_between(instance: Instance, origin: str, target: str, truck: Truck) -> tuple[float, float]:
    """Kilometres and minutes."""
    km, roads = km_between(instance, origin, target), instance.roads
    if roads and roads.minutes is not None and origin != target:
        minutes = float(roads.minutes[roads.row_of[origin], roads.row_of[target]])
        return km, minutes * truck.time_factor
    return km, 60 * km / truck.speed


def pace(instance: Instance, truck: Truck) -> float:
    """The factor that turns the second of `travel_tables` into this truck's minutes."""
    return truck.time_factor if has_road_minutes(instance) else 60 / truck.speed


def has_road_minutes(instance: Instance) -> bool:
    return instance.roads is not None and instance.roads.minutes is not None


def travel_tables(
    instance: Instance, origins: Sequence[str], targets: Sequence[str]
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Kilometres, and driving time before `pace`, by [origin, target].

    Without road minutes the two are one and the same array.
    """
    roads = instance.roads
    if roads is None:
        km = _straight_km(instance, origins, targets)
        return km, km
    rows = np.array([roads.row_of[place] for place in origins])
    columns = np.array([roads.row_of[place] for place in targets])
    same_place = rows[:, None] == columns
    km = np.where(same_place, 0.0, roads.km[np.ix_(rows, columns)])
    if roads.minutes is None:
        return km, km
    minutes = np.where(same_place, 0.0, roads.minutes[np.ix_(rows, columns)])
    closed = np.isinf(km) | np.isinf(minutes)
    km[closed] = minutes[closed] = np.inf
    return km, minutes


def _straight_km(
    instance: Instance, origins: Sequence[str], targets: Sequence[str]
) -> NDArray[np.float64]:
    a = np.array([_position(instance, place) for place in origins], dtype=np.float64)
    b = np.array([_position(instance, place) for place in targets], dtype=np.float64)
    km: NDArray[np.float64]
    if not instance.in_degrees:
        km = np.sqrt((a[:, :1] - b[:, 0]) ** 2 + (a[:, 1:] - b[:, 1]) ** 2)
        return instance.detour * km
    # Half the chord between two points of the unit sphere is the root of their haversine, and
    # needs no sine for each pair.
    a, b = _on_unit_sphere(a), _on_unit_sphere(b)
    chord = np.sqrt(sum((a[:, axis, None] - b[:, axis]) ** 2 for axis in range(3)))
    km = np.arcsin(np.minimum(chord / 2, 1.0))
    return instance.detour * 2 * EARTH_RADIUS_KM * km


def _on_unit_sphere(degrees: NDArray[np.float64]) -> NDArray[np.float64]:
    lon, lat = np.radians(degrees).T
    return np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])


def _position(instance: Instance, place: str) -> tuple[float, float]:
    position = instance.place_by_id[place].position
    if position is None:
        raise ValueError(f"Place {place} has no position, and the day has no road table.")
    return position


def shortest_from_last(legs: NDArray[np.float64]) -> NDArray[np.float64]:
    """To each other place of a square table, in which the way round may be the shorter.

    This is Dijkstra on the dense table, which networkx would first turn into millions of edges.
    """
    reached = legs[-1, :-1].copy()
    settled = np.zeros(len(reached))
    for _ in range(len(reached)):
        nearest = np.argmin(reached + settled)
        settled[nearest] = np.inf
        np.minimum(reached, reached[nearest] + legs[nearest, :-1], out=reached)
    return reached


def km_from(
    points: NDArray[np.float64], other: NDArray[np.float64], degrees: bool
) -> NDArray[np.float64]:
    """Straight, from each of the points to one other. Points are east and north."""
    if not degrees:
        return np.asarray(np.hypot(*(points - other).T))
    (lon, lat), (other_lon, other_lat) = np.radians(points).T, np.radians(other)
    across = np.cos(lat) * np.cos(other_lat) * np.sin((lon - other_lon) / 2) ** 2
    haversine = np.clip(np.sin((lat - other_lat) / 2) ** 2 + across, 0, 1)
    return np.asarray(2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(haversine)))


def without_stale_roads(before: Instance, day: Instance) -> Instance:
    """After an edit, a map's table less each place that moved, or none for another truck."""
    roads = day.roads
    if not day.map or roads is None or not _is_the_same_table(roads, before):
        return day
    if (before.truck_height, before.truck_weight) != (day.truck_height, day.truck_weight):
        return replace(day, roads=None)
    if day.places is before.places:
        return day
    old, new = before.place_by_id, day.place_by_id

    def stands(name: str) -> bool:
        return name in new and (name not in old or old[name].position == new[name].position)

    return replace(day, roads=roads_between(roads, list(filter(stands, roads.places))))


def _is_the_same_table(roads: Roads, before: Instance) -> bool:
    """Perhaps under new names. Any other came with the change, and is as fresh as that."""
    return before.roads is not None and (roads is before.roads or roads.km is before.roads.km)
