"""Reasons that keep an order out of every plan, whatever else is served. Each one is a proof."""

import math
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from dockplan.model.instance import SIDES, TOLERANCE, Instance, Order, Side, or_infinity
from dockplan.model.plan import Reason, Unserved
from dockplan.model.travel import pace, travel_tables
from dockplan.model.wording import clock, money, number

Floats = NDArray[np.float64]
Trucks = NDArray[np.bool_]
Obstacle = tuple[Reason, str]


class Obstacles:
    """Built once for a valid day, then asked about its orders."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        trucks = instance.trucks
        self._truck_number = {truck.id: index for index, truck in enumerate(trucks)}
        self._capacity = np.array([truck.capacity for truck in trucks], np.float64)
        self._pace = np.array([pace(instance, truck) for truck in trucks], np.float64)
        self._start = np.array([instance.shift(truck)[0] for truck in trucks], np.float64)
        self._end = np.array([instance.shift(truck)[1] for truck in trucks], np.float64)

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
        if order.quantity > (largest := float(self._capacity.max())) + TOLERANCE:
            return "capacity", f"{quantity} the largest truck holds ({number(largest)})."
        for side in SIDES:
            if (pin := order.stop(side).truck) and not self._able(order, side).any():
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
        back, late = self._visit(order, "pickup", self._start)
        if late:
            return late
        handling = 2 * self._instance.dock.handling_minutes(order.quantity)
        # Another truck may be loaded as soon as its shift starts and the goods are unloaded.
        handed_over = np.maximum(back.min() + handling, self._start + handling / 2)
        return self._visit(order, "delivery", np.minimum(back, handed_over))[1]

    def _visit(self, order: Order, side: Side, leaves: Floats) -> tuple[Floats, Obstacle | None]:
        """When each truck is back from this stop alone: infinity for those that cannot make it."""
        stop = order.stop(side)
        out, home = self._quickest[side][stop.place]
        begins = np.maximum(leaves + out * self._pace, stop.open)
        begins[~self._able(order, side)] = np.inf
        on_time = np.isfinite(begins) & (begins <= or_infinity(stop.close) + TOLERANCE)
        if not on_time.any():
            detail = (
                f"Its {side} at {stop.place} closes at {clock(or_infinity(stop.close))}, "
                f"and no truck can be there before {clock(float(begins.min()))}."
            )
            return begins, ("time", detail)
        back = np.where(on_time, begins + stop.service_minutes + home * self._pace, np.inf)
        in_shift = on_time & (back <= self._end + TOLERANCE)
        if not in_shift.any():
            nearest = np.flatnonzero(on_time)[np.argmin(back[on_time] - self._end[on_time])]
            detail = (
                f"After its {side} at {stop.place} a truck is back at {clock(back[nearest])} "
                f"at best, and its day ends at {clock(self._end[nearest])}."
            )
            return back, ("time", detail)
        return np.where(in_shift, back, np.inf), None

    def _able(self, order: Order, side: Side) -> Trucks:
        able = self._capacity + TOLERANCE >= order.quantity
        if (pin := order.stop(side).truck) is not None:
            able &= np.arange(len(able)) == self._truck_number[pin]
        return able

    @cached_property
    def _quickest(self) -> dict[Side, dict[str, tuple[float, float]]]:
        """The least driving, before `pace`, from the dock to each place and back from it."""
        instance, quickest = self._instance, {}
        for side in SIDES:
            stops = (order.stop(side).place for order in instance.orders)
            places = list(dict.fromkeys([instance.dock.place, *stops]))
            if instance.roads is None:
                out = back = travel_tables(instance, places[:1], places)[1][0]
            else:
                # In a road table the way through other stops can beat the direct one.
                table = travel_tables(instance, places, places)[1]
                out, back = shortest_from_first(table), shortest_from_first(table.T)
            quickest[side] = dict(
                zip(places, zip(out.tolist(), back.tolist(), strict=True), strict=True)
            )
        return quickest


def shortest_from_first(table: Floats) -> Floats:
    """Dijkstra on a dense table, which networkx would first turn into millions of edges."""
    distance = np.array(table[0])
    settled = np.zeros(len(table), dtype=bool)
    for _ in range(len(table)):
        nearest = int(np.argmin(np.where(settled, np.inf, distance)))
        settled[nearest] = True
        np.minimum(distance, distance[nearest] + table[nearest], out=distance)
    return distance
