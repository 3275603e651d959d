"""Reasons that keep an order out of every plan, whatever else is served. Each one is a proof."""

import math
from collections.abc import Iterator, Mapping
from functools import cache
from itertools import pairwise
from operator import attrgetter
from types import MappingProxyType
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dockplan.model.checking.timing import (
    check_in_minutes,
    earliest_start,
    least_break_minutes,
    service_start,
)
from dockplan.model.day.fields import fields_of
from dockplan.model.day.instance import (
    LOADS,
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
    "at_dock": "After its {} a truck is at the dock at {} at best, and must be there by {}.",
    "done": "After its {} a truck ends its day at {} at best, and its shift ends at {}.",
    "driving": "Its {} takes {} of driving at best, and the driver's limit is {}.",
    "duty": "Its {} takes a duty of {} at best, and the driver's limit is {}.",
}
# Trucks meet the same obstacles if they differ only in names, costs and equipment, which is
# checked truck by truck.
_kind_of = attrgetter(
    *(f.key for f in fields_of(Truck) if f.kind not in ("id", "text", "money", "words"))
)


class _Trip(NamedTuple):
    """The best that a truck can do for one stop. `rest` is for the breaks on the way out.

    It is `back` when the stop's tour ends, and `done` when its day does.
    """

    truck: Truck
    check_in: float
    rest: float
    ready: float
    start: float
    back: float
    done: float
    driving: float
    duty: float


class _Ways:
    """The least driving, before `pace`, by way of any stops that a truck could make in between."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._ends = {
            *map(instance.start_of, instance.trucks),
            *map(instance.end_of, instance.trucks),
        }
        self._places, self._table = cache(self._places_on), cache(self._table_on)
        self._around = cache(self._shortest)

    def between(self, side: Side, origin: str | None, target: str | None) -> float:
        """One of the two is the dock or a yard. None is the end of a truck that stays put."""
        if origin is None or target is None or origin == target:
            return 0.0
        # With rounds or yards the way to a stop may lead past stops of the other side.
        sides = None if self._instance.has_rounds_or_yards else side
        dock = self._instance.dock.place
        if origin == dock or (target != dock and origin in self._ends):
            return self._around(sides, origin, True)[target]
        return self._around(sides, target, False)[origin]

    def _places_on(self, only: Side | None) -> list[str]:
        orders = self._instance.orders
        stops = (o.stop(side).place for o in orders for side in o.own_sides if only in (None, side))
        return [*dict.fromkeys([self._instance.dock.place, *stops, *filter(None, self._ends)])]

    def _table_on(self, only: Side | None) -> NDArray[np.float64]:
        return travel_tables(self._instance, self._places(only), self._places(only))[1]

    def _shortest(self, only: Side | None, end: str, outwards: bool) -> dict[str, float]:
        places = self._places(only)
        if self._instance.roads is None:
            ways = travel_tables(self._instance, [end], places)[1][0]
        else:
            legs = self._table(only) if outwards else self._table(only).T
            rows = [*range(len(places)), places.index(end)]
            ways = shortest_from_last(legs[np.ix_(rows, rows)])
        return dict(zip(places, ways.tolist(), strict=True))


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
        self._ways = _Ways(instance)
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
        for side in order.own_sides:
            if next(self._able(order, side), None):
                continue
            place, trucks = order.stop(side).place, self._kinds(order, side)
            truck = next(truck for truck in trucks if carries(truck, order))
            legs = self._legs(truck, side, place)
            origin, target = next(leg for leg in legs if math.isinf(self._ways.between(side, *leg)))
            text = f"There is no road from {origin} to {target} for its {side}"
            if any(self._legs(other, side, place) != legs for other in trucks):
                text += f" by {truck.id}, and no other truck can make it"
            return "road", f"{text}."
        return None

    def _legs(self, truck: Truck, side: Side, place: str) -> list[tuple[str | None, str | None]]:
        """The four parts of a truck's shortest day with this stop, which is after the second."""
        instance, dock = self._instance, self._instance.dock.place
        start, end = instance.start_of(truck), instance.end_of(truck)
        calls = (start, place, dock) if side == "pickup" else (dock, place, end)
        return [*pairwise((start, *calls, end))]

    def _driving(self, truck: Truck, side: Side, place: str) -> list[float]:
        factor = pace(self._instance, truck)
        return [self._ways.between(side, *leg) * factor for leg in self._legs(truck, side, place)]

    def _able(self, order: Order, side: Side) -> Iterator[Truck]:
        """One of each kind that may make the stop, and has the room and the roads for it."""
        place = order.stop(side).place
        for truck in self._kinds(order, side):
            if carries(truck, order) and math.isfinite(sum(self._driving(truck, side, place))):
                yield truck

    def _time(self, order: Order) -> Obstacle | None:
        # Most orders are settled by the first truck.
        if (
            self._late(order, {side: [next(self._able(order, side))] for side in order.own_sides})
            is None
        ):
            return None
        return self._late(order, {side: list(self._able(order, side)) for side in order.own_sides})

    def _late(self, order: Order, fleet: Fleet) -> Obstacle | None:
        instance, dock = self._instance, self._instance.dock
        handling = dock.handling_minutes(order.quantity)
        back: Times = []
        unloaded = order.pickup.open
        if "pickup" in fleet:
            starts = [(truck, earliest_start(instance, truck)) for truck in fleet["pickup"]]
            back, late = self._visit(order, "pickup", starts)
            if late:
                return late
            unloaded = max(dock.open, min(time for _, time in back)) + handling
        if "delivery" not in fleet:
            if unloaded <= (close := or_infinity(order.delivery.close)) + TOLERANCE:
                return None
            soonest = f"no truck can have it unloaded before {clock(unloaded)}"
            return "time", f"It is collected at the dock by {clock(close)}, and {soonest}."
        # It stays on board, or a truck loads it once that and the goods are at the dock.
        on_board = {_kind_of(truck): max(dock.open, time) for truck, time in back}
        leaves = []
        for truck in fleet["delivery"]:
            way = self._ways.between("delivery", instance.start_of(truck), dock.place)
            there = earliest_start(instance, truck) + way * pace(instance, truck)
            loaded = max(unloaded, there, dock.open) + handling
            leaves.append((truck, min(on_board.get(_kind_of(truck), math.inf), loaded)))
        return self._visit(order, "delivery", leaves)[1]

    def _visit(self, order: Order, side: Side, leaves: Times) -> tuple[Times, Obstacle | None]:
        """When each truck that can make this stop alone is back from it."""
        stop = order.stop(side)
        close = or_infinity(stop.close)
        trips = [self._trip(truck, side, stop, leave) for truck, leave in leaves]
        if (first := min(trips, key=lambda trip: trip.start)).start > close + TOLERANCE:
            return [], ("time", _missed(stop, side, first))
        trips = [trip for trip in trips if trip.start <= close + TOLERANCE]
        for measure in ("back", "done", "driving", "duty"):
            over = [(getattr(t, measure) - self._limit(t.truck, side, measure), t) for t in trips]
            least, nearest = min(over, key=lambda pair: pair[0])
            if least > TOLERANCE:
                show = clock if measure in ("back", "done") else duration
                figures = getattr(nearest, measure), self._limit(nearest.truck, side, measure)
                goes_on = measure == "back" and self._instance.has_rounds_or_yards
                sentence = _LIMITS["at_dock" if goes_on else measure]
                return [], ("time", sentence.format(f"{side} at {stop.place}", *map(show, figures)))
            trips = [trip for minutes, trip in over if minutes <= TOLERANCE]
        return [(trip.truck, trip.back) for trip in trips], None

    def _trip(self, truck: Truck, side: Side, stop: Stop, leave: float) -> _Trip:
        instance, dock = self._instance, self._instance.dock.place
        before, out, home, after = self._driving(truck, side, stop.place)
        # A truck that is at the place already does not check in.
        origins = (dock, instance.start_of(truck)) if side == "pickup" else (dock,)
        check_in = min(check_in_minutes(instance, origin, stop.place) for origin in origins)

        def duty(driving: float) -> float:
            return driving + check_in + stop.service_minutes + least_break_minutes(truck, driving)

        rest = least_break_minutes(truck, out)
        ready = leave + out + rest + check_in
        start = service_start(stop, ready)
        back = start + stop.service_minutes + home + least_break_minutes(truck, home)
        back, driving = max(back, leave + duty(out + home)), before + out + home + after
        return _Trip(
            truck, check_in, rest, ready, start, back, back + after, driving, duty(driving)
        )

    def _limit(self, truck: Truck, side: Side, measure: str) -> float:
        instance = self._instance
        if measure == "back":
            is_at_dock = side == "pickup" or instance.end_of(truck) == instance.dock.place
            return instance.shift(truck)[1] if is_at_dock else math.inf
        return or_infinity(getattr(truck, "end" if measure == "done" else f"max_{measure}_minutes"))

    def _kinds(self, order: Order, side: Side) -> list[Truck]:
        """One of each kind that may make the stop, the largest first."""
        barred = self._barred.get((order.id, side), frozenset())
        key = order.stop(side).truck, order.needs_at(side), barred
        if key not in self._equipped:
            trucks = equipped_for(self._instance, order, side)
            kinds = {_kind_of(truck): truck for truck in trucks if truck.id not in barred}
            self._equipped[key] = sorted(kinds.values(), key=lambda truck: -truck.capacity)
        return self._equipped[key]


def _too_large(order: Order, trucks: list[Truck], holder: str) -> str:
    """Empty where some truck is large enough in each measure."""
    for measure, limit, unit in LOADS:
        size, most = getattr(order, measure), max(or_infinity(getattr(t, limit)) for t in trucks)
        if size > most + TOLERANCE:
            holds = f"{holder} holds ({number(most)}{unit})"
            return f"Its {measure} of {number(size)}{unit} is more than {holds}"
    return ""


def _missed(stop: Stop, side: Side, trip: _Trip) -> str:
    close = or_infinity(stop.close)
    soonest = (
        f"no truck can be {'checked in' if trip.check_in else 'there'} before {clock(trip.ready)}"
    )
    if trip.ready <= close + TOLERANCE:
        soonest += f", after which it is shut until {clock(trip.start)}"
    elif trip.rest:
        soonest += f", with {duration(trip.rest)} of breaks on the way"
    return f"Its {side} at {stop.place} closes at {clock(close)}, and {soonest}."
