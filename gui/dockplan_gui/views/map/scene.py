"""A plan as the map needs it: legs between markers, and the truck that makes each stop."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from dockplan.facade.day import SIDES
from dockplan.facade.plan import Plan
from dockplan_gui.document import Selected
from dockplan_gui.views.map.ground.roads import Underlay
from dockplan_gui.views.map.sites import DOCK, Sites

Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]

NO_TRUCK = -1


@dataclass(frozen=True)
class MapLegs:
    """The legs on the map, as arrays. `position` is that of a leg's stop within its tour."""

    origin: Indices
    target: Indices
    truck: Indices
    position: Indices
    is_pickup: Mask

    def __len__(self) -> int:
        return len(self.origin)

    @property
    def at_dock(self) -> Mask:
        return np.asarray((self.origin == DOCK) | (self.target == DOCK))

    def where(self, chosen: Mask) -> "MapLegs":
        columns = (self.origin, self.target, self.truck, self.position)
        origin, target, truck, position = (column[chosen] for column in columns)
        return MapLegs(origin, target, truck, position, self.is_pickup[chosen])

    def missing_from(self, other: "MapLegs") -> Mask:
        return ~np.isin(self._keys(), other._keys())

    def _keys(self) -> NDArray[np.int64]:
        """Give each leg a key, which is the same whichever truck drives it."""
        return np.asarray(self.origin.astype(np.int64) << 32 | self.target, np.int64)


def legs_of(sites: Sites, plan: Plan | None) -> MapLegs:
    """Give the legs of a plan that can be drawn, passing over unknown trucks and orders."""
    number = {truck.id: index for index, truck in enumerate(sites.instance.trucks)}
    rows: list[tuple[int, int, int, int, bool]] = []
    for route in plan.routes if plan and sites.has_dock else ():
        for side in SIDES if route.truck in number else ():
            stops = [m for name in route.tour(side) if (m := sites.marker_of.get((name, side)))]
            if stops:
                rows += [
                    (origin, target, number[route.truck], position, side == "pickup")
                    for position, (origin, target) in enumerate(pairwise([DOCK, *stops, DOCK]))
                ]
    origin, target, truck, position, is_pickup = np.array(rows, np.intp).reshape(-1, 5).T
    return MapLegs(origin, target, truck, position, is_pickup == 1)


class Scene:
    """A plan on its sites. The legs that differ from `before` are `added` and `removed`."""

    def __init__(self, sites: Sites, plan: Plan | None = None, before: Plan | None = None) -> None:
        self.sites, self.plan = sites, plan
        self.instance = sites.instance
        self.legs = legs_of(sites, plan)
        self.roads = Underlay(sites.instance, sites.projection)
        self.truck_of = np.full(len(sites.stops), NO_TRUCK, np.intp)
        self.truck_of[self.legs.target] = self.legs.truck
        self.truck_of[DOCK] = NO_TRUCK
        self.position_of = np.zeros(len(sites.stops), np.intp)
        self.position_of[self.legs.target] = self.legs.position
        moves_on = sites.place_of[self.legs.origin] != sites.place_of[self.legs.target]
        calls = np.cumsum(moves_on | (self.legs.position == 0))
        # Stops in a row at one place are one call, and share its number.
        self.call_of = np.zeros(len(sites.stops), np.intp)
        self.call_of[self.legs.target] = (
            calls - calls[np.arange(len(calls)) - self.legs.position] + 1
        )
        self.compares = before is not None
        old = legs_of(sites, before)
        self.removed = old.where(old.missing_from(self.legs))
        self.added = self.legs.where(self.legs.missing_from(old) & self.compares)

    def truck_name(self, marker: int) -> str | None:
        truck = self.truck_of[marker]
        return None if truck == NO_TRUCK else self.instance.trucks[truck].id

    def markers_of(self, order: str | None) -> list[int]:
        found = (self.sites.marker_of.get((order or "", side)) for side in SIDES)
        return [marker for marker in found if marker]

    def legs_in(self, selection: Selected) -> Mask:
        """A truck's tours, or the two tours that carry an order."""
        legs = self.legs
        chosen = np.zeros(len(legs), np.bool_)
        for marker in self.markers_of(selection.order):
            same_side = legs.is_pickup == self.sites.is_pickup[marker]
            chosen |= same_side & (legs.truck == self.truck_of[marker])
        if selection.order is None and selection.truck in self.instance.truck_by_id:
            names = [truck.id for truck in self.instance.trucks]
            chosen = legs.truck == names.index(selection.truck)
        return chosen
