"""What looks wrong about the positions of new places."""

import math
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from dockplan.files.sheets.to_day.findings import Findings
from dockplan.model.instance import Instance, Place, with_position
from dockplan.model.travel import EARTH_RADIUS_KM
from dockplan.model.wording import count, listing, number

# Far is this many times the usual distance from the middle, and in degrees at least _FAR_KM.
_FAR_FACTOR = 8
_FAR_KM = 300
_MOST_NAMED = 20

DOCK_POSITION = "dock"


def position_text(place: Place) -> str:
    values = (place.lat, place.lon, place.x, place.y)
    return ", ".join(f"{value:.9g}" for value in values if value is not None)


def in_one_kind(day: Instance, new: Collection[str], findings: Findings) -> Instance:
    """Where a list is in degrees and its site in km, or the reverse, the site's positions go."""
    fresh = [place for place in day.places if place.id in new and has_position(place)]
    kinds = {place.lat is not None for place in fresh}
    dock = day.place_by_id.get(day.dock.place)
    if len(kinds) != 1 or dock is None or dock.position is None or (dock.lat is not None) in kinds:
        return day
    east, north = (round(float(value), 3) for value in np.median(points_of(fresh), axis=0))
    middle = (
        Place(dock.id, east, north) if dock.lat is not None else Place(dock.id, lat=north, lon=east)
    )
    units = ("degrees", "km") if middle.lat is not None else ("km", "degrees")
    text = f'The file has positions in {units[0]}, but the dock "{dock.id}" is in {units[1]}.'
    options = {
        "mend": "leave the dock's position to be filled in",
        "middle": f"put the dock in the middle, at {position_text(middle)}",
    }
    moved = (
        middle if findings.ask(DOCK_POSITION, text, options, "mend") == "middle" else Place(dock.id)
    )
    used = {stop.place for order in day.orders for stop in (order.pickup, order.delivery)}
    kept = [place for place in day.places if place.id in new or place.id in used or place is dock]
    if dropped := len(day.places) - len(kept):
        findings.notes.append(
            f"Left out: {count(dropped, 'unused place')} with positions in {units[1]}."
        )
    return replace(
        day, places=tuple(with_position(dock, moved) if place is dock else place for place in kept)
    )


def note_far_dock(day: Instance, new: Collection[str], findings: Findings) -> None:
    """Orders from another region were probably meant for another day's dock."""
    dock = day.place_by_id.get(day.dock.place)
    fresh = [p for p in day.places if p.id in new and has_position(p) and p.lat is not None]
    if fresh and dock and dock.id not in new and dock.lat is not None and has_position(dock):
        nearest = float(km_from(points_of(fresh), points_of([dock])[0], True).min())
        if nearest > _FAR_KM and len(fresh) > 2:
            findings.notes.append(
                f'The dock "{dock.id}" is {number(nearest, 0)} km from the nearest new place.'
            )


def check_positions(
    places: Sequence[Place], new: Iterable[int], dock: Place | None, findings: Findings
) -> list[Place]:
    """Names the `new` places that lie oddly. `dock` is given where its position is trusted."""
    result = list(places)
    degrees = any(place.lat is not None for place in places)
    placed = [i for i, p in enumerate(places) if has_position(p) and (p.lat is not None) == degrees]
    suspects = sorted(set(new).intersection(placed))
    if not suspects or len(placed) < 2:
        return result
    trusted = dock is not None and dock.lat is not None and has_position(dock)
    middle = (
        points_of([dock])[0]
        if dock and trusted
        else np.median(points_of([places[i] for i in placed]), axis=0)
    )
    swapped = _swapped(places, suspects, middle) if degrees else []
    if swapped and _ask_to_swap([places[i] for i in swapped], findings):
        for index in swapped:
            result[index] = replace(places[index], lat=places[index].lon, lon=places[index].lat)
    skipped = set(swapped)
    rest = [index for index in placed if index not in skipped]
    if len(rest) > 2:
        _note_far([places[i] for i in rest], {places[i].id for i in suspects}, degrees, findings)
    return result


def _swapped(
    places: Sequence[Place], suspects: list[int], middle: NDArray[np.float64]
) -> list[int]:
    points = points_of([places[index] for index in suspects])
    away, turned = km_from(points, middle, True), km_from(points[:, ::-1], middle, True)
    odd = (away > _FAR_KM) & (turned < away / 4) & (np.abs(points[:, 0]) <= 90)
    return [index for index, is_odd in zip(suspects, odd, strict=True) if is_odd]


def _ask_to_swap(places: Sequence[Place], findings: Findings) -> bool:
    names = listing([f'"{place.id}"' for place in places])
    text = (
        f"Latitude and longitude look swapped for {names}: "
        f"{position_text(places[0])} is far away, and near when turned round."
    )
    options = {"keep": "keep them as written", "swap": "swap latitude and longitude"}
    return findings.ask("swapped", text, options, "keep") == "swap"


def _note_far(places: Sequence[Place], new: set[str], degrees: bool, findings: Findings) -> None:
    points = points_of(places)
    away = km_from(points, np.median(points, axis=0), degrees)
    limit = max(_FAR_FACTOR * float(np.median(away)), _FAR_KM if degrees else 0)
    ordinary = points[away <= limit]
    # A sizeable group that is far away is a second region, not a slip of the finger.
    if limit == 0 or len(points) - len(ordinary) > max(2, len(points) // 20):
        return
    for index in np.argsort(-away)[:_MOST_NAMED]:
        gap = float(km_from(ordinary, points[index], degrees).min())
        if gap > 0.75 * limit and (place := places[index]).id in new:
            findings.notes.append(
                f'"{place.id}" at {position_text(place)} is far from the other places '
                f"({number(gap, 0)} km). Check its position."
            )


def has_position(place: Place) -> bool:
    return place.position is not None and all(math.fabs(v) < 1e15 for v in place.position)


def points_of(places: Sequence[Place]) -> NDArray[np.float64]:
    return np.array([place.position for place in places], dtype=np.float64)


def km_from(
    points: NDArray[np.float64], other: NDArray[np.float64], degrees: bool
) -> NDArray[np.float64]:
    if not degrees:
        return np.asarray(np.hypot(*(points - other).T))
    (lon, lat), (other_lon, other_lat) = np.radians(points).T, np.radians(other)
    across = np.cos(lat) * np.cos(other_lat) * np.sin((lon - other_lon) / 2) ** 2
    haversine = np.clip(np.sin((lat - other_lat) / 2) ** 2 + across, 0, 1)
    return np.asarray(2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(haversine)))
