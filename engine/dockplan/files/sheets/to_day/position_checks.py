"""What looks wrong about the positions of new places."""

import math
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from dockplan.files.sheets.to_day.findings import Findings
from dockplan.model.day.doubts.geography import look_swapped, position_text
from dockplan.model.day.instance import Instance, Place, with_position
from dockplan.model.day.validation import yards_of
from dockplan.model.wording import count, listing

DOCK_POSITION = "dock"
_NEAR_DEGREES = 6


def in_degrees_if_so(places: list[Place], day: Instance, findings: Findings) -> list[Place]:
    """GIS programs call longitude X and latitude Y."""
    dock = day.place_by_id.get(day.dock.place)
    flat = [place for place in places if place.lat is None and has_position(place)]
    if not flat or dock is None or dock.lat is None or not has_position(dock):
        return places
    apart = np.abs(points_of(flat) - points_of([dock])[0]).max(axis=1)
    if np.quantile(apart, 0.9) > _NEAR_DEGREES:
        return places
    text = "The x and y columns are near the dock's longitude and latitude."
    options = {"degrees": "they are degrees", "km": "they are km"}
    if findings.ask("x and y", text, options, "degrees") == "km":
        return places
    return [
        p if p.lat is not None else with_position(p, Place("", lat=p.y, lon=p.x)) for p in places
    ]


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
    given = "degrees" if middle.lat is not None else "a flat grid (x and y)"
    text = f'The file has positions in {given}, but the dock "{dock.id}" is in {units[1]}.'
    options = {
        "mend": "leave the dock's position to be filled in",
        "middle": f"put the dock in the middle, at {position_text(middle)}",
    }
    moved = (
        middle if findings.ask(DOCK_POSITION, text, options, "mend") == "middle" else Place(dock.id)
    )
    used = {stop.place for order in day.orders for stop in (order.pickup, order.delivery)}
    used |= yards_of(day)
    kept = [place for place in day.places if place.id in new or place.id in used or place is dock]
    if dropped := len(day.places) - len(kept):
        findings.notes.append(
            f"Left out: {count(dropped, 'unused place')} with positions in {units[1]}."
        )
    return replace(
        day, places=tuple(with_position(dock, moved) if place is dock else place for place in kept)
    )


def check_positions(
    places: Sequence[Place], new: Iterable[int], dock: Place | None, findings: Findings
) -> list[Place]:
    """Offers to turn round the `new` places that look swapped. A given `dock` is trusted."""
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
    odd = look_swapped(points_of([places[index] for index in suspects]), middle)
    swapped = [index for index, is_odd in zip(suspects, odd, strict=True) if is_odd and degrees]
    if swapped and _ask_to_swap([places[i] for i in swapped], findings):
        for index in swapped:
            result[index] = replace(places[index], lat=places[index].lon, lon=places[index].lat)
    return result


def _ask_to_swap(places: Sequence[Place], findings: Findings) -> bool:
    names = listing([f'"{place.id}"' for place in places])
    text = (
        f"Latitude and longitude look swapped for {names}: "
        f"{position_text(places[0])} is far away, and near when turned round."
    )
    options = {"keep": "keep them as written", "swap": "swap latitude and longitude"}
    return findings.ask("swapped", text, options, "keep") == "swap"


def has_position(place: Place) -> bool:
    return place.position is not None and all(math.fabs(v) < 1e15 for v in place.position)


def points_of(places: Sequence[Place]) -> NDArray[np.float64]:
    return np.array([place.position for place in places], dtype=np.float64)
