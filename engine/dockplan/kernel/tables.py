"""A day as plain arrays, from which `Day` is built and with which numpy code can work.

Orders are numbered as in the instance, from 0; the dock is stop number `orders`. Side 0 is the
pickups and side 1 the deliveries. A stop that others make lies at the dock, and keeps only the end
of its window that counts. The rest of a site's rules are in `site`.

Distances are by place: stop 3 of side 1 lies at `place[1, 3]`. Each side numbers its own places,
because no tour drives from one side's to the other's, and two tables take half the memory of one.
"""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from dockplan.kernel.arrays import F1, F2, F3, I1, I2
from dockplan.model.day.instance import SIDES, Instance, Order, Side, Stop
from dockplan.model.day.travel import has_road_minutes, pace, travel_tables
from dockplan.model.errors import StoppedEarlyError
from dockplan.model.plan.routes import Plan, Route, plan_of

# Finite stand-ins for infinity, which would give NaN when subtracted or multiplied by zero.
# A leg with no road ends after NEVER, so a check of the times also checks the roads.
NEVER = 1e15
NO_ROAD = 1e30
# Just inside the rules' tolerance, so that what a kernel accepts also passes `evaluate`.
SLACK = 9e-7
ANY_TRUCK = -1

_ROWS_AT_A_TIME = 256


@dataclass(frozen=True, eq=False)
class Tables:
    """The paper's problem: travel, windows, goods and trucks."""

    place: I2  # [side, stop]
    km: F3  # [side, from place, to place]
    drive: F3  # as `km`; times a truck's pace gives minutes
    opens: F2  # [side, stop]
    closes: F2
    service: F2
    pinned: I2  # [side, stop]: a truck, or ANY_TRUCK
    quantity: F1  # [order]
    purchase: F1
    margin: F1
    required: I1
    excluded: I1
    capacity: F1  # [truck]
    pace: F1
    cost_per_km: F1
    fixed_cost: F1
    shift_start: F1
    shift_end: F1
    budget: float
    setup_minutes: float
    minutes_per_unit: float

    @cached_property
    def km_by_stop(self) -> F3:
        """`km` by [side, from stop, to stop], for code that works on whole tables."""
        return self._by_stop(self.km)

    @cached_property
    def drive_by_stop(self) -> F3:
        return self.km_by_stop if self.drive is self.km else self._by_stop(self.drive)

    def _by_stop(self, legs: F3) -> F3:
        if (self.place == np.arange(self.place.shape[1])).all():
            return legs
        return legs[np.arange(2)[:, None, None], self.place[:, :, None], self.place[:, None, :]]


def tables_of(instance: Instance, stop: Callable[[], bool] = lambda: False) -> Tables:
    """Builds the tables. Raises StoppedEarlyError on `stop`, as a large day takes a while."""
    orders, trucks = instance.orders, instance.trucks
    truck_number = {truck.id: index for index, truck in enumerate(trucks)}
    stops = [[_as_made(instance, order, side) for order in orders] for side in SIDES]
    pins = [[truck_number.get(stop.truck or "", ANY_TRUCK) for stop in side] for side in stops]
    places = [list(dict.fromkeys(places_of_stops(instance, side))) for side in SIDES]
    km, drive = travel_between(instance, places, stop)
    return Tables(
        place=np.array([numbered(places_of_stops(instance, side)) for side in SIDES]),
        km=km,
        drive=drive,
        opens=np.array([[*(stop.open for stop in side), 0] for side in stops], np.float64),
        closes=np.array([[*(_limit(stop.close) for stop in side), NEVER] for side in stops]),
        service=np.array([[*(s.service_minutes for s in side), 0] for side in stops], np.float64),
        pinned=np.array([[*side, ANY_TRUCK] for side in pins], np.int32),
        quantity=_floats(order.quantity for order in orders),
        purchase=_floats(order.purchase for order in orders),
        margin=_floats(order.margin for order in orders),
        required=np.array([order.required for order in orders], np.int32),
        excluded=np.array([order.excluded for order in orders], np.int32),
        capacity=_floats(truck.capacity for truck in trucks),
        pace=_floats(pace(instance, truck) for truck in trucks),
        cost_per_km=_floats(truck.cost_per_km for truck in trucks),
        fixed_cost=_floats(truck.fixed_cost for truck in trucks),
        shift_start=_floats(instance.shift(truck)[0] for truck in trucks),
        shift_end=_floats(min(NEVER, instance.shift(truck)[1]) for truck in trucks),
        budget=NO_ROAD if instance.budget is None else instance.budget,
        setup_minutes=instance.dock.setup_minutes,
        minutes_per_unit=instance.dock.minutes_per_unit,
    )


def plan_from_numbers(
    instance: Instance, routes: Iterable[tuple[int, Sequence[int], Sequence[int]]]
) -> Plan:
    """Makes the plan of (truck, pickups, deliveries) given by their numbers."""

    def named(tour: Sequence[int]) -> tuple[str, ...]:
        return tuple(instance.orders[order].id for order in tour)

    return plan_of(Route(instance.trucks[n].id, named(p), named(d)) for n, p, d in routes)


def places_of_stops(instance: Instance, side: Side) -> list[str]:
    """Lists where each stop of a side is made, the dock last."""
    stops = (order.stop(side) for order in instance.orders)
    dock = instance.dock.place
    return [*(dock if stop.by_others else stop.place for stop in stops), dock]


def numbered(values: Iterable[Hashable]) -> I1:
    """Numbers the values from 0 as they first appear; equal ones get the same number."""
    numbers: dict[Hashable, int] = {}
    return np.array([numbers.setdefault(value, len(numbers)) for value in values], np.int32)


def _as_made(instance: Instance, order: Order, side: Side) -> Stop:
    stop, dock = order.stop(side), instance.dock.place
    if not stop.by_others:
        return stop
    return Stop(dock, open=stop.open) if side == "pickup" else Stop(dock, close=stop.close)


def _limit(close: float | None) -> float:
    return NEVER if close is None else close


def _floats(values: Iterable[float]) -> F1:
    return np.fromiter(values, np.float64)


def travel_between(
    instance: Instance, sides: Sequence[Sequence[str]], stop: Callable[[], bool], size: int = 0
) -> tuple[F3, F3]:
    """Gives km and drive among each side's places, in tables of at least `size` rows.

    It fills a few rows at a time, as the temporaries of a whole table would double memory.
    """
    size = max(size, *map(len, sides))
    km = np.zeros((len(sides), size, size))
    drive = np.zeros((len(sides), size, size)) if has_road_minutes(instance) else km
    for side, places in enumerate(sides):
        for first in range(0, len(places), _ROWS_AT_A_TIME):
            if stop():
                raise StoppedEarlyError
            rows = slice(first, min(first + _ROWS_AT_A_TIME, len(places)))
            some_km, some_drive = travel_tables(instance, places[rows], places)
            np.minimum(some_km, NO_ROAD, out=km[side, rows, : len(places)])
            if drive is not km:
                np.minimum(some_drive, NO_ROAD, out=drive[side, rows, : len(places)])
    return km, drive
