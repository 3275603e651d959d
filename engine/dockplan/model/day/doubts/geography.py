"""Doubts about a day's positions and roads."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from dockplan.model.day.doubts.doubt import Doubt
from dockplan.model.day.geometry.straight import km_from
from dockplan.model.day.instance import Instance, Place
from dockplan.model.day.travel import travel_tables
from dockplan.model.day.validation import visited_places
from dockplan.model.errors import Problem
from dockplan.model.wording import count, number

# Far is this many times the usual distance from the middle, and in degrees at least FAR_KM.
_FAR_FACTOR = 8
FAR_KM = 300
_MOST_NAMED = 20
_FARTHEST_ON_A_PLANE = 20_000
_PLACES_SAMPLED = 150
# Road km over straight km, and km an hour, as they are on real roads.
USUAL_DETOURS = (0.95, 4.0)
USUAL_SPEEDS = (5.0, 200.0)


def position_text(place: Place) -> str:
    values = (place.lat, place.lon, place.x, place.y)
    return ", ".join(f"{value:.9g}" for value in values if value is not None)


def look_swapped(points: NDArray[np.float64], middle: NDArray[np.float64]) -> NDArray[np.bool_]:
    away, turned = km_from(points, middle, True), km_from(points[:, ::-1], middle, True)
    return np.asarray((away > FAR_KM) & (turned < away / 4) & (np.abs(points[:, 0]) <= 90))


def about_matches(day: Instance) -> Iterator[Doubt]:
    used = visited_places(day)
    for index, place in enumerate(day.places):
        if place.doubt and place.id in used:
            exactness, _, label = place.found.partition(": ")
            put = f"is put at the {exactness} {label}" if label else "keeps its position"
            text = f'"{place.id}" {put}: {place.doubt}.'
            at = Problem(text, f"place {place.id}", "doubt", "places", index)
            yield Doubt("addresses", at, "Check it on the map.")


def about_positions(day: Instance) -> Iterator[Doubt]:
    used = visited_places(day)
    placed = [i for i, p in enumerate(day.places) if p.id in used and p.position is not None]
    if len(placed) < 2:
        return
    places, degrees = [day.places[index] for index in placed], day.in_degrees
    points = np.array([place.position for place in places], np.float64)

    def doubt(index: int, odd: str, mend: str) -> Doubt:
        place = places[index]
        message = f'"{place.id}" at {position_text(place)} {odd}.'
        field = "lat" if degrees else "x"
        return Doubt(
            "positions", Problem(message, f"place {place.id}", field, "places", placed[index]), mend
        )

    if not degrees and day.roads is None and (wrong := _wrong_unit(points)):
        yield doubt(0, *wrong)
        return
    dock = next((n for n, place in enumerate(places) if place.id == day.dock.place), None)
    middle = np.median(points, axis=0) if len(points) > 2 or dock is None else points[dock]
    known = np.zeros(len(points), bool)
    if degrees:
        zero = ~points.any(axis=1)
        swapped = look_swapped(points, middle) & ~zero
        for index in np.flatnonzero(zero)[:_MOST_NAMED]:
            yield doubt(
                index, "lies in the Atlantic, where failed look-ups land", "Give it its position."
            )
        for index in np.flatnonzero(swapped)[:_MOST_NAMED]:
            yield doubt(
                index, "is far away, and near when turned round", "Swap its latitude and longitude."
            )
        known = zero | swapped
    for index, gap in _far(points, ~known, degrees, dock):
        odd = f"is far from the other places ({number(gap, 0)} km)"
        is_dock = "It is the dock: check that these orders are meant for it."
        yield doubt(index, odd, is_dock if index == dock else "Check its position.")


def _wrong_unit(points: NDArray[np.float64]) -> tuple[str, str] | None:
    size, spread = np.abs(points).max(axis=0), float(np.hypot(*np.ptp(points, axis=0)))
    if size.max() > _FARTHEST_ON_A_PLANE and spread > _FARTHEST_ON_A_PLANE / 4:
        odd = f"is one of places that spread over {number(spread, 0)} km"
        return odd, "x and y are km: divide metres by 1,000."
    is_fine = (np.abs(points * 10 - np.round(points * 10)) > 1e-6).mean() > 0.5
    if (
        is_fine
        and size.min() <= 90
        and 15 < size.max() <= 180
        and 0 < spread < size.max() / 5
        and spread < 8
    ):
        odd = f"lies within {number(spread, 1)} km of all the others, and looks like degrees"
        return odd, "x and y are km: give degrees as latitude and longitude."
    return None


def _far(
    points: NDArray[np.float64], judged: NDArray[np.bool_], degrees: bool, dock: int | None
) -> Iterator[tuple[int, float]]:
    if judged.sum() < 3:
        return
    away = km_from(points, np.median(points[judged], axis=0), degrees)
    limit = max(_FAR_FACTOR * float(np.median(away[judged])), FAR_KM)
    ordinary, odd = judged & (away <= limit), judged & (away > limit)
    # A sizeable group that is far away is a second region, not a slip of the finger.
    suspects = list(np.flatnonzero(odd)) if odd.sum() <= max(2, len(points) // 20) else []
    for index in suspects[:_MOST_NAMED]:
        if (gap := float(km_from(points[ordinary], points[index], degrees).min())) > 0.75 * limit:
            yield int(index), gap
    if degrees and dock is not None and ordinary[dock] and len(points) > 3:
        nearest = float(np.delete(km_from(points, points[dock], True), dock).min())
        if nearest > FAR_KM:
            yield dock, nearest


def detours(day: Instance, names: Sequence[str], km: NDArray[np.float64]) -> NDArray[np.float64]:
    """Road km over straight km, for a sample of the legs that have both."""
    known = [n for n, name in enumerate(names) if _is_placed(day, name)]
    known = known[:: 1 + len(known) // _PLACES_SAMPLED]
    if len(known) < 2:
        return np.zeros(0)
    sample, roads = [names[n] for n in known], km[np.ix_(known, known)]
    straight = travel_tables(replace(day, roads=None, detour=1.0), sample, sample)[0]
    has_both = (straight > 0.5) & (roads > 0) & np.isfinite(roads)
    return np.asarray(roads[has_both] / straight[has_both])


def speeds(km: NDArray[np.float64], minutes: NDArray[np.float64]) -> NDArray[np.float64]:
    km, minutes = km[:_PLACES_SAMPLED], minutes[:_PLACES_SAMPLED]
    has_both = (km > 0) & (minutes > 0) & np.isfinite(km + minutes)
    return np.asarray(60 * km[has_both] / minutes[has_both])


def _is_placed(day: Instance, name: str) -> bool:
    place = day.place_by_id.get(name)
    return bool(place and place.position and np.isfinite(place.position).all())


def about_roads(day: Instance) -> Iterator[Doubt]:
    roads = day.roads
    if day.map:
        return
    if roads is None:
        if day.in_degrees and day.detour == 1 and day.orders:
            odd = "Trucks are taken to drive in straight lines, so km and times will be too low."
            mend = "Set the detour factor to about 1.3, or use a map or a road table."
            yield Doubt("detour", Problem(odd, "day", "detour"), mend)
        return
    ratios = detours(day, roads.places, roads.km)
    if (
        ratios.size
        and not USUAL_DETOURS[0] <= (ratio := float(np.median(ratios))) <= USUAL_DETOURS[1]
    ):
        likely = "metres" if ratio > 100 else "miles" if 0.55 < ratio < 1 else "another unit"
        odd = f"The roads are {number(ratio, 2)} times as long as the straight lines."
        yield _of_roads(odd, f"The table may be in {likely}: import it again with its unit.")
    elif day.in_degrees and (short := int((ratios < 0.7).sum())):
        odd = (
            f"At least {count(short, 'road is', 'roads are')} much shorter than the straight line."
        )
        yield _of_roads(odd, "Check the table's names and the places' positions.")
    found = np.zeros(0) if roads.minutes is None else speeds(roads.km, roads.minutes)
    if found.size and not USUAL_SPEEDS[0] <= (speed := float(np.median(found))) <= USUAL_SPEEDS[1]:
        odd = f"The road table has trucks drive at {number(speed, 1)} km/h."
        yield _of_roads(odd, "Its times may be seconds or hours, or its distances metres.")


def _of_roads(odd: str, mend: str) -> Doubt:
    return Doubt("roads", Problem(odd, "roads", section="roads"), mend)
