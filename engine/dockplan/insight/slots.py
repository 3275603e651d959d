"""The slots of a plan: where a stop is, putting it elsewhere, and where it would do best."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from dockplan.model.checking.rules import evaluate, without_strays
from dockplan.model.checking.timing import Driver, earliest_start
from dockplan.model.day.instance import (
    LOADS,
    SIDES,
    TOLERANCE,
    Instance,
    Order,
    Side,
    Truck,
    or_infinity,
)
from dockplan.model.day.travel import km_between
from dockplan.model.plan.routes import Plan, Route, is_round, without_times
from dockplan.model.plan.schedule import Evaluation
from dockplan.model.under_way.commitments import Commitments
from dockplan.reasons.insertions import Slot

_MOST_POSITIONS = 30


def slot_of(plan: Plan, order: str, side: Side) -> Slot | None:
    """Find where a stop is in the plan."""
    for number, route in plan.numbered_routes():
        if order in (tour := route.tour(side)):
            return Slot(route.truck, tour.index(order), number)
    return None


def slots_taken(plan: Plan, order: str) -> dict[Side, Slot]:
    """Find an order's slots, as they are named in the same plan without the order."""
    slots = {}
    for side in SIDES:
        if slot := slot_of(plan, order, side):
            routes = plan.routes_by_truck[slot.truck][: slot.round]
            *earlier, is_new = ({*r.pickups, *r.deliveries, *r.aboard} == {order} for r in routes)
            slots[side] = replace(slot, round=slot.round - sum(earlier), is_new_round=is_new)
    return slots


def without_stop(plan: Plan, order: str, side: Side) -> Plan:
    return plan.with_routes(_route_without(route, order, side) for route in plan.routes)


def with_stop(plan: Plan, order: str, side: Side, slot: Slot) -> Plan:
    """Put a stop into the slot, and take it from where it was. A round that is left empty goes."""
    routes = [_route_without(route, order, side) for route in plan.routes]
    own = [
        n for n, route in enumerate(plan.routes) if route.truck == slot.truck and is_round(route)
    ]
    is_after_last = slot.round > len(own)
    index = max(own, default=len(routes) - 1) + 1 if is_after_last else own[slot.round - 1]
    if slot.is_new_round or is_after_last:
        routes.insert(index, Route(slot.truck))
    tour = [*routes[index].tour(side)]
    tour.insert(slot.position, order)
    routes[index] = _with_tour(routes[index], side, tour)
    return plan.with_routes(routes)


def with_stops(plan: Plan, order: str, slots: Mapping[Side, Slot]) -> Plan:
    """Bring in a left-out order. Two slots that name the same new round share it."""
    opened = None
    for side, slot in slots.items():
        now = slot
        if opened and opened.truck == slot.truck and turn_of(slot) >= turn_of(opened):
            is_shared = turn_of(slot) == turn_of(opened)
            now = (
                replace(slot, is_new_round=False)
                if is_shared
                else replace(slot, round=slot.round + 1)
            )
        plan, opened = with_stop(plan, order, side, now), slot if slot.is_new_round else None
    return plan


def turn_of(slot: Slot) -> float:
    """Give a number by which a truck's rounds, old and new, sort in driving order."""
    return slot.round - slot.is_new_round / 2


class _Promise(NamedTuple):
    """What a slot does to its own tour. The lower is the better."""

    is_locked: bool
    is_overloaded: bool
    lateness: float
    detour: float


class SlotFinder:
    """Ranks the slots of a truck for a stop, judging each by its own tour alone."""

    def __init__(self, instance: Instance, plan: Plan, kept: Commitments) -> None:
        self._instance, self._plan, self._kept = instance, plan, kept

    def ranked(self, order: Order, side: Side, tours: Sequence[Slot]) -> list[Slot]:
        """List the positions in these tours: the best of each tour, and then all the others."""
        each = [self._in_tour(order, side, tour) for tour in tours]
        groups = [ranked[0] for ranked in each], [pair for ranked in each for pair in ranked[1:]]
        return [slot for pairs in groups for _, slot in sorted(pairs, key=lambda pair: pair[0])]

    def tours_of(self, truck: str, order: str, side: Side) -> list[Slot]:
        """Give a slot in each round of a truck, and in each new one that it may make for a stop."""
        rounds = len(self._plan.routes_by_truck.get(truck, ()))
        tours = [Slot(truck, 0, number) for number in range(1, rounds + 1)]
        staying = without_stop(self._plan, order, side).routes_by_truck.get(truck, ())
        if len(staying) < self._instance.truck_by_id[truck].max_rounds:
            tours += [Slot(truck, 0, number, True) for number in range(1, rounds + 2)]
        return tours

    def _in_tour(self, order: Order, side: Side, tour: Slot) -> list[tuple[_Promise, Slot]]:
        instance, truck = self._instance, self._instance.truck_by_id[tour.truck]
        own = Plan(self._plan.routes_by_truck.get(truck.id, ()))
        trial = without_strays(instance, with_stop(own, order.id, side, tour), [])
        if (slot := slot_of(trial, order.id, side)) is None:
            return [(_Promise(True, True, 0.0, 0.0), tour)]
        route = trial.routes[slot.round - 1]
        others = [name for name in route.tour(side) if name != order.id]
        places = [instance.order_by_id[name].stop(side).place for name in others]
        origin, target = self._ends(truck, trial.routes, slot.round, side)
        detours = _detours(instance, [origin, *places, target], order.stop(side).place)
        goods = [instance.order_by_id[name] for name in route.tour(side)]
        is_overloaded = any(
            sum(getattr(o, measure) for o in goods) > or_infinity(getattr(truck, limit)) + TOLERANCE
            for measure, limit, _ in LOADS
        )
        departure = self._departure(truck, side, tour)

        def promise(position: int) -> _Promise:
            driver = Driver(instance, truck, departure)
            driver.here = origin
            driver.make_stops(side, [*others[:position], order.id, *others[position:]])
            lateness = sum(
                max(0.0, step.start - close - TOLERANCE)
                for step in driver.steps
                if step.kind == "serve"
                and (close := instance.order_by_id[step.order].stop(side).close) is not None
            )
            return _Promise(side in route.locked, is_overloaded, lateness, detours[position])

        first = sum(self._kept.is_fixed(name, side) for name in others)
        nearest = sorted(range(first, len(detours)), key=detours.__getitem__)[:_MOST_POSITIONS]
        return sorted(
            ((promise(position), replace(tour, position=position)) for position in nearest),
            key=lambda pair: pair[0],
        )

    def _ends(
        self, truck: Truck, routes: Sequence[Route], number: int, side: Side
    ) -> tuple[str, str | None]:
        """Give the places before and after a tour. After the last there may be none."""
        instance, dock = self._instance, self._instance.dock.place
        if side == "pickup":
            if number == 1:
                return instance.start_of(truck), dock
            before = routes[number - 2].deliveries
            return instance.order_by_id[before[-1]].delivery.place if before else dock, dock
        if number == len(routes):
            return dock, instance.end_of(truck)
        after = routes[number].pickups
        return dock, instance.order_by_id[after[0]].pickup.place if after else dock

    def _departure(self, truck: Truck, side: Side, tour: Slot) -> float:
        """Say when a tour can set off at the earliest: once the truck's work before it is done."""
        day = self._earliest.truck_by_id.get(truck.id)
        ends = [earliest_start(self._instance, truck)]
        for step in day.steps if day else ():
            is_inbound = step.side == "pickup"
            if step.round == turn_of(tour):
                is_before = side == "delivery" and (is_inbound or step.kind == "load")
            else:  # The way home would not be driven before a new last round.
                is_before = step.round < tour.round and (is_inbound or step.kind != "drive")
            if is_before:
                ends.append(step.end)
        return max(ends)

    @cached_property
    def _earliest(self) -> Evaluation:
        """The stated times are as late as is free, which says nothing of what is possible."""
        return evaluate(self._instance, without_times(self._plan))


def _detours(instance: Instance, places: Sequence[str | None], new: str) -> list[float]:
    """Give the extra km of a call between each two places. There is no way to a place of None."""

    def km(origin: str | None, target: str | None) -> float:
        return 0.0 if origin is None or target is None else km_between(instance, origin, target)

    legs = [(km(a, new) + km(new, b), km(a, b)) for a, b in pairwise(places)]
    return [via if math.isinf(via) else via - direct for via, direct in legs]


def _route_without(route: Route, order: str, side: Side) -> Route:
    tour = route.tour(side)
    return _with_tour(route, side, [n for n in tour if n != order]) if order in tour else route


def _with_tour(route: Route, side: Side, orders: list[str]) -> Route:
    if side == "pickup":
        return replace(route, pickups=tuple(orders))
    return replace(route, deliveries=tuple(orders))
