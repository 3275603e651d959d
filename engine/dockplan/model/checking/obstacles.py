"""Reasons that keep an order out of every plan, whatever else is served. Each one is a proof."""

import math
from collections.abc import Iterator, Mapping
from functools import cached_property
from operator import attrgetter
from types import MappingProxyType
from typing import NamedTuple

from dockplan.model.checking.timing import check_in_minutes, least_break_minutes, service_start
from dockplan.model.day.fields import fields_of
from dockplan.model.day.instance import (
    LOADS,
    SIDES,
    TOLERANCE,
    Instance,
    Order,
    Side,
    Stop,
    Truck,
    or_infinity,
)
from dockplan.model.day.travel import pace, shortest_from_last, travel_tables
from dockplan.model.plan.routes import Reason, Unserved
from dockplan.model.wording import clock, duration, listing, money, number

Obstacle = tuple[Reason, str]
# By order and side, the trucks that a search keeps from a stop for reasons of its own.
Barred = Mapping[tuple[str, Side], frozenset[str]]
NONE_BARRED: Barred = MappingProxyType({})
Fleet = dict[Side, list[Truck]]
# A time for each of some trucks.
Times = list[tuple[Truck, float]]

_LIMITS = {
    "back": "After its {} a truck is back at {} at best, and its day ends at {}.",
    "driving": "Its {} takes {} of driving at best, and the driver's limit is {}.",
    "duty": "Its {} takes a duty of {} at best, and the driver's limit is {}.",
}
# Trucks meet the same obstacles if they differ only in names, costs and equipment, which is
# checked truck by truck.
_kind_of = attrgetter(
    *(f.key for f in fields_of(Truck) if f.kind not in ("id", "text", "money", "words"))
)


class _Trip(NamedTuple):
    """The best that a truck can do for one stop. `rest` is for the breaks on the way out."""

    truck: Truck
    rest: float
    ready: float
    start: float
    back: float
    driving: float
    duty: float


def carries(truck: Truck, order: Order) -> bool:
    """Whether the order fits on the truck when that is empty."""
    return (
        order.quantity <= truck.capacity + TOLERANCE
        and order.weight <= or_infinity(truck.max_weight) + TOLERANCE
        and order.volume <= or_infinity(truck.max_volume) + TOLERANCE
    )


def equipped_for(instance: Instance, order: Order, side: Side) -> list[Truck]:
    """The trucks that a stop's pin and its needs allow."""
    pin, needs = order.stop(side).truck, order.needs_at(side)
    trucks = instance.trucks if pin is None else [instance.truck_by_id[pin]]
    return [truck for truck in trucks if needs.issubset(truck.has)]


class Obstacles:
    """Built once for a valid day, then asked about its orders."""

    def __init__(self, instance: Instance, barred: Barred = NONE_BARRED) -> None:
        self._instance, self._barred = instance, barred
        self._equipped: dict[tuple[object, ...], list[Truck]] = {}

    def of(self, order: Order) -> Unserved | None:
        """None does not promise a plan: the order may still clash with others."""
        found = self._choice(order) or self._equipment(order) or self._size(order)
        found = found or self._road(order) or self._time(order) or self._price(order)
        return Unserved(order.id, *found) if found else None

    def _choice(self, order: Order) -> Obstacle | None:
        if order.excluded:
            return "excluded", "It is excluded from the day."
        return None if self._instance.trucks else ("fleet", "The day has no trucks.")

    def _equipment(self, order: Order) -> Obstacle | None:
        for side in order.own_sides:
            if not self._kinds(order, side):
                needs, pin = order.needs_at(side), order.stop(side).truck
                nobody = "no truck has " + ("it" if len(needs) == 1 else "all of that")
                if pin:
                    lacks = listing(sorted(needs - set(self._instance.truck_by_id[pin].has)))
                    nobody = f"it is pinned to {pin}, which lacks {lacks}"
                return "fleet", f"Its {side} needs {listing(sorted(needs))}, and {nobody}."
        return None

    def _size(self, order: Order) -> Obstacle | None:
        for side in order.own_sides:
            if any(carries(truck, order) for truck in self._kinds(order, side)):
                continue
            if sentence := _too_large(order, list(self._instance.trucks), "the largest truck"):
                return "capacity", f"{sentence}."
            trucks, needs = self._kinds(order, side), listing(sorted(order.needs_at(side)))
            if pin := order.stop(side).truck:
                return (
                    "capacity",
                    f"{_too_large(order, trucks, pin)}, and its {side} is pinned there.",
                )
            kind = f"truck with {needs}" if needs else "truck"
            sizes = listing(
                [f"{number(getattr(order, m))}{u}" for m, _, u in LOADS if getattr(order, m)]
            )
            together = f"No {kind} holds all of its {sizes}"
            return "capacity", f"{_too_large(order, trucks, f'the largest {kind}') or together}."
        return None

    def _price(self, order: Order) -> Obstacle | None:
        if order.purchase > (budget := or_infinity(self._instance.budget)) + TOLERANCE:
            cost = money(order.purchase)
            return "budget", f"It costs {cost} to buy, and the whole budget is {money(budget)}."
        return None

    def _road(self, order: Order) -> Obstacle | None:
        dock = self._instance.dock.place
        for side in order.own_sides:
            place = order.stop(side).place
            out, back = self._quickest[side][place]
            if math.isinf(out + back):
                origin, target = (dock, place) if math.isinf(out) else (place, dock)
                return "road", f"There is no road from {origin} to {target} for its {side}."
        return None

    def _time(self, order: Order) -> Obstacle | None:
        def able(side: Side) -> Iterator[Truck]:
            return (truck for truck in self._kinds(order, side) if carries(truck, order))

        # Most orders are settled by the first truck.
        if self._late(order, {side: [next(able(side))] for side in order.own_sides}) is None:
            return None
        return self._late(order, {side: list(able(side)) for side in order.own_sides})

    def _late(self, order: Order, fleet: Fleet) -> Obstacle | None:
        shift, handling = self._instance.shift, self._instance.dock.handling_minutes(order.quantity)
        back: Times = []
        unloaded = order.pickup.open
        if "pickup" in fleet:
            back, late = self._visit(order, "pickup", [(t, shift(t)[0]) for t in fleet["pickup"]])
            if late:
                return late
            unloaded = min(time for _, time in back) + handling
        if "delivery" not in fleet:
            if unloaded <= (close := or_infinity(order.delivery.close)) + TOLERANCE:
                return None
            soonest = f"no truck can have it unloaded before {clock(unloaded)}"
            return "time", f"It is collected at the dock by {clock(close)}, and {soonest}."
        # It stays on board, or a truck loads it once its shift has begun and the goods are there.
        on_board = {_kind_of(truck): time for truck, time in back}
        leaves = [
            (t, min(on_board.get(_kind_of(t), math.inf), max(unloaded, shift(t)[0]) + handling))
            for t in fleet["delivery"]
        ]
        return self._visit(order, "delivery", leaves)[1]

    def _visit(self, order: Order, side: Side, leaves: Times) -> tuple[Times, Obstacle | None]:
        """When each truck that can make this stop alone is back from it."""
        instance, stop = self._instance, order.stop(side)
        check_in, close = (
            check_in_minutes(instance, instance.dock.place, stop.place),
            or_infinity(stop.close),
        )
        trips = []
        for truck, leave in leaves:
            out, home = (way * pace(instance, truck) for way in self._quickest[side][stop.place])
            rest = least_break_minutes(truck, out)
            ready = leave + out + rest + check_in
            start = service_start(stop, ready)
            duty = (
                out
                + check_in
                + stop.service_minutes
                + home
                + least_break_minutes(truck, out + home)
            )
            back = start + stop.service_minutes + home + least_break_minutes(truck, home)
            trips.append(
                _Trip(truck, rest, ready, start, max(back, leave + duty), out + home, duty)
            )
        if (first := min(trips, key=lambda trip: trip.start)).start > close + TOLERANCE:
            return [], ("time", _missed(stop, side, first, check_in))
        trips = [trip for trip in trips if trip.start <= close + TOLERANCE]
        for measure, sentence in _LIMITS.items():
            over = [
                (getattr(trip, measure) - self._limit(trip.truck, measure), trip) for trip in trips
            ]
            least, nearest = min(over, key=lambda pair: pair[0])
            if least > TOLERANCE:
                show = clock if measure == "back" else duration
                figures = show(getattr(nearest, measure)), show(self._limit(nearest.truck, measure))
                return [], ("time", sentence.format(f"{side} at {stop.place}", *figures))
            trips = [trip for minutes, trip in over if minutes <= TOLERANCE]
        return [(trip.truck, trip.back) for trip in trips], None

    def _limit(self, truck: Truck, measure: str) -> float:
        if measure == "back":
            return self._instance.shift(truck)[1]
        return or_infinity(getattr(truck, f"max_{measure}_minutes"))

    def _kinds(self, order: Order, side: Side) -> list[Truck]:
        """One of each kind that may make the stop, the largest first."""
        barred = self._barred.get((order.id, side), frozenset())
        key = order.stop(side).truck, order.needs_at(side), barred
        if key not in self._equipped:
            trucks = equipped_for(self._instance, order, side)
            kinds = {_kind_of(truck): truck for truck in trucks if truck.id not in barred}
            self._equipped[key] = sorted(kinds.values(), key=lambda truck: -truck.capacity)
        return self._equipped[key]

    @cached_property
    def _quickest(self) -> dict[Side, dict[str, tuple[float, float]]]:
        """The least driving, before `pace`, from the dock to each place and back from it."""
        instance, quickest = self._instance, {}
        for side in SIDES:
            ours = (order.stop(side) for order in instance.orders if side in order.own_sides)
            stops = list(dict.fromkeys([instance.dock.place, *(stop.place for stop in ours)]))
            places = [*stops, instance.dock.place]
            if instance.roads is None:
                out = back = travel_tables(instance, places[-1:], stops)[1][0]
            else:
                table = travel_tables(instance, places, places)[1]
                out, back = shortest_from_last(table), shortest_from_last(table.T)
            ways = zip(out.tolist(), back.tolist(), strict=True)
            quickest[side] = dict(zip(stops, ways, strict=True))
        return quickest


def _too_large(order: Order, trucks: list[Truck], holder: str) -> str:
    """Empty where some truck is large enough in each measure."""
    for measure, limit, unit in LOADS:
        size, most = getattr(order, measure), max(or_infinity(getattr(t, limit)) for t in trucks)
        if size > most + TOLERANCE:
            holds = f"{holder} holds ({number(most)}{unit})"
            return f"Its {measure} of {number(size)}{unit} is more than {holds}"
    return ""


def _missed(stop: Stop, side: Side, trip: _Trip, check_in: float) -> str:
    close = or_infinity(stop.close)
    soonest = f"no truck can be {'checked in' if check_in else 'there'} before {clock(trip.ready)}"
    if trip.ready <= close + TOLERANCE:
        soonest += f", after which it is shut until {clock(trip.start)}"
    elif trip.rest:
        soonest += f", with {duration(trip.rest)} of breaks on the way"
    return f"Its {side} at {stop.place} closes at {clock(close)}, and {soonest}."
