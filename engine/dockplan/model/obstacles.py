"""Reasons that keep an order out of every plan, whatever else is served. Each one is a proof."""

import math
from functools import cached_property
from typing import NamedTuple

from dockplan.model.instance import SIDES, TOLERANCE, Instance, Order, Side, Truck, or_infinity
from dockplan.model.plan import Reason, Unserved
from dockplan.model.timing import serve
from dockplan.model.travel import pace, shortest_from_last, travel_tables
from dockplan.model.wording import clock, money, number


class _Kind(NamedTuple):
    """Trucks that keep the same times."""

    pace: float
    start: float
    end: float


Obstacle = tuple[Reason, str]
Times = dict[_Kind, float]


class Obstacles:
    """Built once for a valid day, then asked about its orders."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        by_size = sorted(instance.trucks, key=lambda truck: truck.capacity)
        self._largest = {self._kind(truck): truck.capacity for truck in by_size}

    def of(self, order: Order) -> Unserved | None:
        """None does not promise a plan: the order may still clash with others."""
        found = self._choice(order) or self._size(order) or self._road(order)
        found = found or self._time(order) or self._price(order)
        return Unserved(order.id, *found) if found else None

    def _choice(self, order: Order) -> Obstacle | None:
        if order.excluded:
            return "excluded", "It is excluded from the day."
        return None if self._instance.trucks else ("fleet", "The day has no trucks.")

    def _size(self, order: Order) -> Obstacle | None:
        quantity = f"Its quantity of {number(order.quantity)} is more than"
        if order.quantity > (largest := max(self._largest.values())) + TOLERANCE:
            return "capacity", f"{quantity} the largest truck holds ({number(largest)})."
        for side in SIDES:
            if (pin := order.stop(side).truck) and not self._able(order, side):
                holds = number(self._instance.truck_by_id[pin].capacity)
                return (
                    "capacity",
                    f"{quantity} {pin} holds ({holds}), and its {side} is pinned there.",
                )
        return None

    def _price(self, order: Order) -> Obstacle | None:
        if order.purchase > (budget := or_infinity(self._instance.budget)) + TOLERANCE:
            cost = money(order.purchase)
            return "budget", f"It costs {cost} to buy, and the whole budget is {money(budget)}."
        return None

    def _road(self, order: Order) -> Obstacle | None:
        dock = self._instance.dock.place
        for side in SIDES:
            place = order.stop(side).place
            out, back = self._quickest[side][place]
            if math.isinf(out + back):
                origin, target = (dock, place) if math.isinf(out) else (place, dock)
                return "road", f"There is no road from {origin} to {target} for its {side}."
        return None

    def _time(self, order: Order) -> Obstacle | None:
        pickers, deliverers = self._able(order, "pickup"), self._able(order, "delivery")
        # Most orders are settled by the first truck.
        if self._late(order, pickers[:1], deliverers[:1]) is None:
            return None
        return self._late(order, pickers, deliverers)

    def _late(self, order: Order, pickers: list[_Kind], deliverers: list[_Kind]) -> Obstacle | None:
        back, late = self._visit(order, "pickup", {kind: kind.start for kind in pickers})
        if late:
            return late
        handling = self._instance.dock.handling_minutes(order.quantity)
        unloaded = min(back.values()) + handling
        # Another truck may be loaded as soon as its shift starts and the goods are unloaded.
        leaves = {
            kind: min(back.get(kind, math.inf), max(unloaded, kind.start) + handling)
            for kind in deliverers
        }
        return self._visit(order, "delivery", leaves)[1]

    def _visit(self, order: Order, side: Side, leaves: Times) -> tuple[Times, Obstacle | None]:
        """When each truck that can make this stop alone is back from it."""
        stop = order.stop(side)
        out, home = self._quickest[side][stop.place]
        served = {kind: serve(stop, leave + out * kind.pace) for kind, leave in leaves.items()}
        close = or_infinity(stop.close)
        back = {
            k: end + home * k.pace for k, (at, end) in served.items() if at <= close + TOLERANCE
        }
        if not back:
            detail = (
                f"Its {side} at {stop.place} closes at {clock(close)}, "
                f"and no truck can be there before {clock(min(served.values())[0])}."
            )
            return {}, ("time", detail)
        if in_shift := {kind: time for kind, time in back.items() if time <= kind.end + TOLERANCE}:
            return in_shift, None
        nearest = min(back, key=lambda kind: back[kind] - kind.end)
        detail = (
            f"After its {side} at {stop.place} a truck is back at {clock(back[nearest])} "
            f"at best, and its day ends at {clock(nearest.end)}."
        )
        return {}, ("time", detail)

    def _able(self, order: Order, side: Side) -> list[_Kind]:
        holds = self._largest
        if (pin := order.stop(side).truck) is not None:
            truck = self._instance.truck_by_id[pin]
            holds = {self._kind(truck): truck.capacity}
        return [kind for kind, most in holds.items() if order.quantity <= most + TOLERANCE]

    def _kind(self, truck: Truck) -> _Kind:
        return _Kind(pace(self._instance, truck), *self._instance.shift(truck))

    @cached_property
    def _quickest(self) -> dict[Side, dict[str, tuple[float, float]]]:
        """The least driving, before `pace`, from the dock to each place and back from it."""
        instance, quickest = self._instance, {}
        for side in SIDES:
            stops = list(dict.fromkeys(order.stop(side).place for order in instance.orders))
            places = [*stops, instance.dock.place]
            if instance.roads is None:
                out = back = travel_tables(instance, places[-1:], stops)[1][0]
            else:
                table = travel_tables(instance, places, places)[1]
                out, back = shortest_from_last(table), shortest_from_last(table.T)
            ways = zip(out.tolist(), back.tolist(), strict=True)
            quickest[side] = dict(zip(stops, ways, strict=True))
        return quickest
