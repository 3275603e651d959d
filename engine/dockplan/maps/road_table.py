"""Fills a day's road table from its extract, and keeps it in step with the day's places."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import numpy as np

from dockplan.maps.extract import Extract
from dockplan.maps.roads.router import Leg
from dockplan.maps.roads.spots import FARTHEST_KM, Spot
from dockplan.maps.roads.truck_graph import Vehicle
from dockplan.maps.watch import UNWATCHED, Watch
from dockplan.model.day.instance import Instance, Place, Side, Truck
from dockplan.model.day.roads import Roads, roads_between
from dockplan.model.day.validation import visited_places
from dockplan.model.errors import Problem
from dockplan.model.plan.routes import Plan, Route
from dockplan.model.wording import listing, number

USUAL_TRUCK = Vehicle(height=4.0, weight=18.0)
# The table of a larger day has only the places that a truck may go to.
_MOST_PLACES_IN_FULL = 100
_WORTH_A_WORD_KM = 0.25


def vehicle_of(day: Instance) -> Vehicle:
    return Vehicle(day.truck_height or USUAL_TRUCK.height, day.truck_weight or USUAL_TRUCK.weight)


def places_without_roads(day: Instance) -> list[Place]:
    known = day.roads.row_of if day.roads else {}
    wanted = day.place_by_id if len(day.places) <= _MOST_PLACES_IN_FULL else visited_places(day)
    lacking = (p for p in day.place_by_id.values() if p.id in wanted and p.id not in known)
    return list(filter(_is_on_earth, lacking))


def with_roads_from(
    extract: Extract, day: Instance, watch: Watch = UNWATCHED
) -> tuple[Instance, list[Problem], list[str]]:
    """Adds the places that the table lacks, and names those that it cannot or that are odd."""
    router, old = extract.router(vehicle_of(day)), day.roads
    lacking = places_without_roads(day)
    known = [
        p for name in (old.places if old and lacking else ()) if (p := day.place_by_id.get(name))
    ]
    spots: dict[str, Spot] = {}
    for done, place in enumerate(places := [*filter(_is_on_earth, known), *lacking]):
        watch.done(0.05 * done / len(places))
        if spot := router.spot(place.position):
            spots[place.id] = spot
    visited = visited_places(day)
    problems = [
        _off_the_roads(extract, day, p) for p in places if p.id in visited and p.id not in spots
    ]
    if not (new := [place.id for place in lacking if place.id in spots]):
        return day, problems, []
    kept = [place.id for place in known if place.id in spots]
    table = np.zeros((len(spots), len(spots), 2))
    fresh, staying = ([spots[name] for name in names] for names in (new, kept))
    table[len(kept) :] = router.table(
        fresh, staying + fresh, watch.part(0.05, 0.5 if kept else 1, watch.doing)
    )
    if old and kept:
        table[: len(kept), len(kept) :] = router.table(
            staying, fresh, watch.part(0.5, 1, watch.doing)
        )
    km, minutes = table[..., 0].round(3), table[..., 1].round(2)
    if (same := roads_between(old, kept) if old and kept else None) is not None:
        km[: len(kept), : len(kept)] = same.km
        minutes[: len(kept), : len(kept)] = same.km if same.minutes is None else same.minutes
    day = replace(day, roads=Roads((*kept, *new), km, minutes))
    return day, problems, [*_remarks(day, {name: spots[name] for name in new if name in visited})]


def legs_of(day: Instance, plan: Plan) -> Iterator[Leg]:
    """Give the legs of each truck's day, as far as the day has their positions."""

    def stops(route: Route, side: Side) -> list[str]:
        orders = filter(None, map(day.order_by_id.get, route.tour(side)))
        return [order.stop(side).place for order in orders]

    for name, routes in plan.routes_by_truck.items():
        truck = day.truck_by_id.get(name, Truck(name, 0))
        names = [day.start_of(truck)]
        for route in (route for route in routes if route.pickups or route.deliveries):
            names += [*stops(route, "pickup"), day.dock.place, *stops(route, "delivery")]
        places = filter(None, map(day.place_by_id.get, [*names, day.end_of(truck) or names[-1]]))
        positions = [p.position for p in places if p.position and _is_on_earth(p)]
        yield from (leg for leg in pairwise(positions) if leg[0] != leg[1] and names[1:])


def trace_plan(extract: Extract, day: Instance, plan: Plan, watch: Watch = UNWATCHED) -> None:
    """Afterwards the router has the lines of its legs."""
    dock = day.place_by_id.get(day.dock.place)
    if dock and dock.position:
        extract.router(vehicle_of(day)).trace(legs_of(day, plan), dock.position, watch)


def _is_on_earth(place: Place) -> bool:
    lat, lon = place.lat, place.lon
    return lat is not None and lon is not None and abs(lat) <= 90 and abs(lon) <= 180


def _off_the_roads(extract: Extract, day: Instance, place: Place) -> Problem:
    if place.position and extract.covers(place.position):
        far = f"is over {number(FARTHEST_KM)} km from any road of the map"
        why = f"{far} that a truck can reach; move it to its entrance"
    else:
        why = f"lies outside the map {Path(day.map).name}; check its position, or use a larger map"
    return Problem(why, f"place {place.id}", "lat", "places", day.places.index(place))


def _remarks(day: Instance, spots: dict[str, Spot]) -> Iterator[str]:
    away = {name: spot.km_away for name, spot in spots.items() if spot.km_away > _WORTH_A_WORD_KM}
    if far := [f'"{name}" ({number(km * 1000, 0)} m)' for name, km in away.items()]:
        yield f"The route ends at the nearest road for a truck, some way from {listing(far)}."
    if (roads := day.roads) and (dock := roads.row_of.get(day.dock.place)) is not None:
        there_and_back = roads.km[dock] + roads.km[:, dock]
        if cut_off := [
            f'"{name}"' for name in spots if np.isinf(there_and_back[roads.row_of[name]])
        ]:
            yield f"The map has no way for a truck between the dock and {listing(cut_off)}."
