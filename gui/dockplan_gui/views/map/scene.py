"""A plan as the map needs it: legs between markers, and the truck that makes each stop."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from dockplan.facade.day import SIDES, Side, Truck
from dockplan.facade.plan import Plan, Route, Slot
from dockplan_gui.document import Selected
from dockplan_gui.views.map.ground.roads import Underlay
from dockplan_gui.views.map.sites import DOCK, Sites

Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]

NO_TRUCK = -1


@dataclass(frozen=True)
class MapLegs:
    """The legs on the map, as arrays. `position` is that of a leg's stop within its tour.

    An empty drive to the dock or to a yard belongs to the deliveries before it, if there are any.
    """

    origin: Indices
    target: Indices
    truck: Indices
    round: Indices
    position: Indices
    is_pickup: Mask

    def __len__(self) -> int:
        return len(self.origin)

    @property
    def at_dock(self) -> Mask:
        return np.asarray((self.origin == DOCK) | (self.target == DOCK))

    def where(self, chosen: Mask) -> "MapLegs":
        columns = (self.origin, self.target, self.truck, self.round, self.position)
        origin, target, truck, number, position = (column[chosen] for column in columns)
        return MapLegs(origin, target, truck, number, position, self.is_pickup[chosen])

    def missing_from(self, other: "MapLegs") -> Mask:
        return ~np.isin(self._keys(), other._keys())

    def _keys(self) -> NDArray[np.int64]:
        """Give each leg a key, which is the same whichever truck drives it."""
        return np.asarray(self.origin.astype(np.int64) << 32 | self.target, np.int64)


def legs_of(sites: Sites, plan: Plan | None) -> MapLegs:
    """Give the legs of a plan that can be drawn, passing over unknown trucks and orders."""
    routes = plan.routes_by_truck if plan and sites.has_dock else {}
    rows = [
        (index, *leg)
        for index, truck in enumerate(sites.instance.trucks)
        if truck.id in routes
        for leg in _legs_of_truck(sites, truck, routes[truck.id])
    ]
    trucks, origin, target, number, position, is_pickup = np.array(rows, np.intp).reshape(-1, 6).T
    return MapLegs(origin, target, trucks, number, position, is_pickup == 1)


def _legs_of_truck(
    sites: Sites, truck: Truck, routes: Sequence[Route]
) -> Iterator[tuple[int, int, int, int, bool]]:
    """Give each leg's origin, target, round and position, and whether it is on a pickup tour."""
    # The markers that each tour leads to, by its round and whether it picks up.
    tours: list[tuple[int, bool, list[int]]] = []
    here = sites.bases.get(sites.instance.start_of(truck), DOCK)
    for number, route in enumerate(routes, 1):
        pickups, deliveries = (
            [m for name in route.tour(side) if (m := sites.marker_of.get((name, side)))]
            for side in SIDES
        )
        if pickups or not tours:
            tours.append((number, True, pickups))
        tours[-1][2].append(DOCK)
        if deliveries or number == len(routes):
            tours.append((number, False, deliveries))
    if (home := sites.bases.get(sites.instance.end_of(truck) or "")) is not None:
        tours[-1][2].append(home)
    for number, is_pickup, targets in tours:
        for position, target in enumerate(targets):
            if target != here:
                yield here, target, number, position, is_pickup
            here = target


class Scene:
    """A plan on its sites. The legs that differ from `before` are `added` and `removed`."""

    def __init__(self, sites: Sites, plan: Plan | None = None, before: Plan | None = None) -> None:
        self.sites, self.plan = sites, plan
        self.instance = sites.instance
        self.legs = legs_of(sites, plan)
        self.roads = Underlay(sites.instance, sites.projection)
        self.truck_of = np.full(len(sites.stops), NO_TRUCK, np.intp)
        self.truck_of[self.legs.target] = self.legs.truck
        self.truck_of[~sites.is_stop] = NO_TRUCK
        self.round_of = np.zeros(len(sites.stops), np.intp)
        self.round_of[self.legs.target] = self.legs.round
        self.position_of = np.zeros(len(sites.stops), np.intp)
        self.position_of[self.legs.target] = self.legs.position
        moves_on = sites.place_of[self.legs.origin] != sites.place_of[self.legs.target]
        calls = np.cumsum(moves_on | (self.legs.position == 0))
        # Stops in a row at one place are one call, and share its number.
        self.call_of = np.zeros(len(sites.stops), np.intp)
        stops = np.flatnonzero(sites.is_stop[self.legs.target])
        firsts = stops - self.legs.position[stops]
        self.call_of[self.legs.target[stops]] = calls[stops] - calls[firsts] + 1
        # By truck, how many rounds it makes.
        self.rounds = np.zeros(len(self.instance.trucks), np.intp)
        np.maximum.at(self.rounds, self.legs.truck, self.legs.round)
        self.compares = before is not None
        old = legs_of(sites, before)
        self.removed = old.where(old.missing_from(self.legs))
        self.added = self.legs.where(self.legs.missing_from(old) & self.compares)

    def truck_name(self, marker: int) -> str | None:
        truck = self.truck_of[marker]
        return None if truck == NO_TRUCK else self.instance.trucks[truck].id

    def number_of(self, marker: int) -> str:
        """Give a stop's number on its driver's sheet, after its round if there are several."""
        its_round = f"{self.round_of[marker]}." * bool(self.rounds[self.truck_of[marker]] > 1)
        return f"{its_round}{self.call_of[marker]}"

    def can_take(self, legs: MapLegs, side: Side) -> Mask:
        """Pick the legs on which a stop of this side can be made.

        Between two rounds a leg takes both: a last delivery, or a first pickup.
        """
        is_stop = self.sites.is_stop
        if side == "delivery":
            return np.asarray(~legs.is_pickup | (is_stop & ~self.sites.is_pickup)[legs.origin])
        most = np.array([truck.max_rounds for truck in self.instance.trucks], np.intp)
        leads_on = ~is_stop[legs.target] & is_stop[legs.origin] & (legs.round < most[legs.truck])
        return np.asarray(legs.is_pickup | leads_on)

    def slot_on(self, legs: MapLegs, leg: int, side: Side) -> Slot:
        """Give the slot of a stop that is made on a leg which can take it."""
        truck, number = self.instance.trucks[legs.truck[leg]].id, int(legs.round[leg])
        if legs.is_pickup[leg] == (side == "pickup"):
            return Slot(truck, int(legs.position[leg]), number)
        if side == "pickup":
            return Slot(truck, 0, number + 1, bool(number == self.rounds[legs.truck[leg]]))
        return Slot(truck, int(self.position_of[legs.origin[leg]]) + 1, number - 1)

    def markers_of(self, order: str | None) -> list[int]:
        found = (self.sites.marker_of.get((order or "", side)) for side in SIDES)
        return [marker for marker in found if marker]

    def legs_in(self, selection: Selected) -> Mask:
        """Pick a truck's tours, those of one round, or the two that carry an order."""
        legs = self.legs
        chosen = np.zeros(len(legs), np.bool_)
        for marker in self.markers_of(selection.order):
            same_side = legs.is_pickup == self.sites.is_pickup[marker]
            same_round = (legs.truck == self.truck_of[marker]) & (
                legs.round == self.round_of[marker]
            )
            chosen |= same_side & same_round
        if selection.order is None and selection.truck in self.instance.truck_by_id:
            names = [truck.id for truck in self.instance.trucks]
            chosen = legs.truck == names.index(selection.truck)
            if selection.round:
                chosen &= legs.round == selection.round
        return chosen
