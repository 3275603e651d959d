"""Gives a plan the times at which its trucks start, unload, load, leave and rest."""

import math
from collections.abc import Mapping
from dataclasses import replace

from dockplan.kernel.site import Site
from dockplan.kernel.tables import NEVER
from dockplan.kernel.timetable.chains import Chains
from dockplan.kernel.timetable.local_search import TimetableSearch
from dockplan.kernel.timetable.stating import Times, stated_times, tries_for
from dockplan.kernel.timetable.timetable import Timetable
from dockplan.model.checking.rules import evaluate, without_strays
from dockplan.model.checking.timing import check_in_minutes, goods_given, goods_taken, quantity_of
from dockplan.model.day.instance import SIDES, TOLERANCE, Instance, Side, Truck, or_infinity
from dockplan.model.day.travel import minutes_between
from dockplan.model.plan.ranking import rank_of
from dockplan.model.plan.routes import STEPS, Plan, Route, without_times
from dockplan.model.plan.schedule import Evaluation
from dockplan.model.under_way.commitments import NO_COMMITMENTS, Commitments


class Timekeeper:
    """Times any plans of one valid day. It needs no table of distances, so it may_serve an edit.

    Each plan must have the stops that are `kept`, and gets the times that are.
    """

    def __init__(self, instance: Instance, kept: Commitments = NO_COMMITMENTS) -> None:
        self._instance, self._kept = instance, kept
        self._number = {order.id: number for number, order in enumerate(instance.orders)}
        self._timetable = Timetable(Site(instance, kept))
        self._search = TimetableSearch(self._timetable)

    def timed(self, plan: Plan) -> Plan:
        """The same stops with fresh times; with none, if a road is missing."""
        plan = self._kept.applied_to(plan)
        drivable, chains = without_strays(self._instance, plan, []), self._timetable.chains
        if not self._lay_out(drivable, chains):
            return self._kept.applied_to(without_times(plan))
        self._search.settle(tries_for(chains.steps))
        times = stated_times(self._timetable)
        self._search.forget()
        timed = with_times(self._instance, drivable, times).routes_by_truck
        routes = tuple(with_times_of(timed.get(r.truck, [None])[0], r) for r in plan.routes)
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
        instance, routes = self._instance, plan.routes_by_truck
        used = {t.id: n for n, t in enumerate(instance.trucks) if t.id in routes}
        picker = plan.carriers("pickup")
        chains.clear()
        driving = 0.0
        for name, number in used.items():
            [route], truck = routes[name], instance.trucks[number]
            start, end = instance.shift(truck)
            chains.add_truck(number, start, min(end, NEVER))
            given, taken = goods_given(route), goods_taken(route)
            collections = [instance.order_by_id[order].delivery for order in given]
            stock = [instance.order_by_id[order].pickup for order in taken]
            way_back, inbound = self._add_stops(chains, truck, "pickup", route)
            chains.add_dock(
                way_back,
                self._handling(given),
                min([NEVER, *(or_infinity(stop.close) for stop in collections if stop.by_others)]),
                self._handling(taken),
                max([0.0, *(stop.open for stop in stock if stop.by_others)]),
            )
            way_home, outbound = self._add_stops(chains, truck, "delivery", route)
            chains.end_truck(way_home)
            driving += inbound + outbound
        for name, number in used.items():
            for order in plan.stops_of(name, "delivery"):
                if (giver := picker.get(order, name)) != name:
                    chains.add_hand_over(used[giver], number)
        return math.isfinite(driving)

    def _add_stops(
        self, chains: Chains, truck: Truck, side: Side, route: Route
    ) -> tuple[float, float]:
        """Gives the minutes from the last stop to the dock, and those of all the driving."""
        instance, here, driving = self._instance, self._instance.dock.place, 0.0
        for name in route.tour(side):
            stop = instance.order_by_id[name].stop(side)
            way = minutes_between(instance, here, stop.place, truck)
            check_in = check_in_minutes(instance, here, stop.place)
            window = stop.open, min(or_infinity(stop.close), NEVER)
            number = SIDES.index(side), self._number[name]
            chains.add_stop(*number, way, check_in, *window, stop.service_minutes)
            here, driving = stop.place, driving + way
        way = minutes_between(instance, here, instance.dock.place, truck)
        return way, driving + way

    def _handling(self, orders: list[str]) -> float:
        instance = self._instance
        return instance.dock.handling_minutes(quantity_of(instance, orders)) if orders else 0.0


def with_times(instance: Instance, plan: Plan, times: Mapping[int, Times]) -> Plan:
    """Writes times, by the truck's number, into a plan. A route states only the steps it has."""
    by_truck = {instance.trucks[number].id: row for number, row in times.items()}

    def timed(route: Route) -> Route:
        """Gives the same stops fresh times; or none, if a road is missing."""
        steps, breaks = by_truck[route.truck][:4], by_truck[route.truck][4]
        start, unload, load, leave = (
            _neat(t) if made else None for t, made in zip(steps, _steps_made(route), strict=True)
        )
        rests = tuple(map(_neat, breaks))
        return Route(
            route.truck, route.pickups, route.deliveries, start, unload, load, leave, rests
        )

    return Plan(tuple(map(timed, plan.routes)))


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
