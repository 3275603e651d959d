"""Kilometres and minutes between places; infinite where there is no road."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from dockplan.model.day.geometry.straight import straight_km, straight_table
from dockplan.model.day.instance import Instance, Truck
from dockplan.model.day.roads import Roads, roads_between


def km_between(instance: Instance, origin: str, target: str) -> float:
    if origin == target:
        return 0.0
    if roads := instance.roads:
        return float(roads.km[roads.row_of[origin], roads.row_of[target]])
    ends = _position(instance, origin), _position(instance, target)
    return instance.detour * straight_km(*ends, instance.in_degrees)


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
    return instance.detour * straight_table(a, b, instance.in_degrees)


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
