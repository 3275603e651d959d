"""Gives a plan the times at which its trucks start, unload, load, leave and rest."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

from dockplan.kernel.site import Site
from dockplan.kernel.tables import NEVER
from dockplan.kernel.timetable.chains import Chains
from dockplan.kernel.timetable.local_search import TimetableSearch
from dockplan.kernel.timetable.stating import Times, stated_times, tries_for
from dockplan.kernel.timetable.timetable import Timetable
from dockplan.model.checking.rules import evaluate, without_strays
from dockplan.model.checking.timing import (
    check_in_minutes,
    earliest_start,
    goods_given,
    goods_taken,
    quantity_of,
)
from dockplan.model.day.instance import SIDES, TOLERANCE, Instance, Side, Truck, or_infinity
from dockplan.model.day.travel import minutes_between
from dockplan.model.plan.ranking import rank_of
from dockplan.model.plan.routes import STEPS, Plan, RoundKey, Route, rounds_by_order, without_times
from dockplan.model.plan.schedule import Evaluation
from dockplan.model.under_way.commitments import NO_COMMITMENTS, Commitments


class Timekeeper:
    """Times any plans of one valid day. It needs no table of distances, so it may serve an edit.

    Each plan must have the stops that are `kept`, and gets the times that are.
    """

    def __init__(self, instance: Instance, kept: Commitments = NO_COMMITMENTS) -> None:
        self._instance, self._kept = instance, kept
        self._number = {order.id: number for number, order in enumerate(instance.orders)}
        self._timetable = Timetable(Site(instance, kept))
        self._search = TimetableSearch(self._timetable)

    def timed(self, plan: Plan) -> Plan:
        """The same stops with fresh times; with none, if it has a circle or lacks a road."""
        if self._kept.frozen:
            return plan
        plan = self._kept.applied_to(plan)
        drivable, chains = without_strays(self._instance, plan, []), self._timetable.chains
        if not self._lay_out(drivable, chains):
            return self._kept.applied_to(without_times(plan))
        self._search.settle(tries_for(chains.steps))
        times = stated_times(self._timetable)
        self._search.forget()
        if chains.has_circle:
            return self._kept.applied_to(without_times(plan))
        timed = list(with_times(self._instance, drivable, times).routes[::-1])
        routes = tuple(
            with_times_of(timed.pop() if timed and _is_part_of(timed[-1], r) else None, r)
            for r in plan.routes
        )
        return self._kept.applied_to(replace(plan, routes=routes))

    def best_timed(self, plan: Plan) -> tuple[Plan, Evaluation]:
        """Gives the plan fresh times, unless those that it has keep more rules or earn more."""
        fresh = self.timed(plan)
        after = evaluate(self._instance, fresh)
        plan = self._kept.applied_to(plan)
        # A step with no time is as early as can be, which on a day under way may be in the past.
        has_times = (any if self._kept.now is None else all)(map(is_timed, plan.routes))
        if (_is_sound(after) and not after.duty_cost) or not has_times:
            return fresh, after
        own = evaluate(self._instance, plan)
        is_better = rank_of(self._instance, own).beats(rank_of(self._instance, after), TOLERANCE)
        return (plan, own) if _is_sound(own) and is_better else (fresh, after)

    def _lay_out(self, plan: Plan, chains: Chains) -> bool:
        """Writes the plan into the chains. Tells whether it has all its roads."""
        instance = self._instance
        chains.clear()
        calls: dict[RoundKey, int] = {}
        driving = 0.0
        for number, truck in enumerate(instance.trucks):
            if routes := plan.routes_by_truck.get(truck.id):
                end = min(or_infinity(truck.end), NEVER)
                chains.add_truck(number, earliest_start(instance, truck), end)
                driving += self._add_rounds(chains, truck, routes, calls)
        picker = rounds_by_order(plan, "pickup")
        for (name, nth), taker in calls.items():
            for order in plan.routes_by_truck[name][nth - 1].deliveries:
                if order in picker:
                    chains.add_hand_over(calls[picker[order]], taker)
        return math.isfinite(driving)

    def _add_rounds(
        self, chains: Chains, truck: Truck, routes: Sequence[Route], calls: dict[RoundKey, int]
    ) -> float:
        """Adds a truck's steps, and notes its `calls`. Gives the minutes of all its driving."""
        instance, here, driving = self._instance, self._instance.start_of(truck), 0.0

        def drive_to(place: str) -> float:
            nonlocal here, driving
            way = minutes_between(instance, here, place, truck)
            here, driving = place, driving + way
            return way

        def add_stops(side: Side, route: Route) -> None:
            for name in route.tour(side):
                stop = instance.order_by_id[name].stop(side)
                check_in = check_in_minutes(instance, here, stop.place)
                window = stop.open, min(or_infinity(stop.close), NEVER)
                way = SIDES.index(side), self._number[name], drive_to(stop.place)
                chains.add_stop(*way, check_in, *window, stop.service_minutes)

        for nth, route in enumerate(routes, 1):
            given, taken = goods_given(route), goods_taken(route)
            collections = [instance.order_by_id[order].delivery for order in given]
            stock = [instance.order_by_id[order].pickup for order in taken]
            add_stops("pickup", route)
            calls[truck.id, nth] = chains.add_dock(
                drive_to(instance.dock.place),
                self._handling(given),
                min([NEVER, *(or_infinity(stop.close) for stop in collections if stop.by_others)]),
                self._handling(taken),
                max([0.0, *(stop.open for stop in stock if stop.by_others)]),
            )
            add_stops("delivery", route)
        chains.end_truck(drive_to(instance.end_of(truck) or here))
        return driving

    def _handling(self, orders: list[str]) -> float:
        instance = self._instance
        return instance.dock.handling_minutes(quantity_of(instance, orders)) if orders else 0.0


def with_times(instance: Instance, plan: Plan, times: Mapping[int, Sequence[Times]]) -> Plan:
    """Writes times, by the truck's number and its round, into a plan whose routes are all rounds.

    A route states only the steps that it has.
    """
    rounds = {instance.trucks[number].id: iter(rows) for number, rows in times.items()}
    here = {name: instance.start_of(instance.truck_by_id[name]) for name in rounds}
    dock = instance.dock.place

    def timed(route: Route) -> Route:
        row, made = next(rounds[route.truck]), list(map(bool, _steps_made(route)))
        made[0] |= here[route.truck] != dock
        last = instance.order_by_id[route.deliveries[-1]] if route.deliveries else None
        here[route.truck] = last.delivery.place if last else dock
        start, unload, load, leave = (
            _neat(time) if is_made else None for time, is_made in zip(row[:4], made, strict=True)
        )
        rests = tuple(map(_neat, row[4]))
        return Route(
            route.truck, route.pickups, route.deliveries, start, unload, load, leave, rests
        )

    return Plan(tuple(map(timed, plan.routes)))


def _is_part_of(drivable: Route, route: Route) -> bool:
    """Tells whether a route, less its strays, can be the drivable one."""
    has_stops = all({*drivable.tour(side)} <= {*route.tour(side)} for side in SIDES)
    return has_stops and drivable.truck == route.truck


def _neat(time: float) -> float:
    """Rounds far finer than the rules' tolerance, to turn 569.9999999999999 into 570."""
    return round(time, 9)


def _is_sound(evaluation: Evaluation) -> bool:
    """Tells whether the times keep every rule. None can make up for an order that is missing."""
    return all(violation.rule == "required" for violation in evaluation.violations)


def is_timed(route: Route) -> bool:
    """Whether it states when each of its steps begins."""
    steps = zip(STEPS, _steps_made(route), strict=True)
    return all(getattr(route, step) is not None for step, is_made in steps if is_made)


def _steps_made(route: Route) -> tuple[set[str], ...]:
    """For each of STEPS, the goods that call for it."""
    pickups, deliveries = set(route.pickups), set(route.deliveries)
    carried = deliveries.union(route.aboard)
    return pickups, pickups - carried, carried - pickups, deliveries


def with_times_of(timed: Route | None, route: Route) -> Route:
    """Gives the route the other's times; or none, if there is no other."""
    timed = timed or Route(route.truck)
    return replace(route, breaks=timed.breaks, **{step: getattr(timed, step) for step in STEPS})
