"""The rules of a day, in plain Python. Every plan passes here before it is shown or saved."""

import math
from collections.abc import Iterator
from itertools import pairwise

from dockplan.model.instance import SIDES, TOLERANCE, Instance, Side, Truck, or_infinity
from dockplan.model.plan import Plan, Route, plan_of
from dockplan.model.schedule import (
    Evaluation,
    HandOver,
    Tour,
    Violation,
)
from dockplan.model.timing import quantity_of, truck_days
from dockplan.model.travel import leg_between
from dockplan.model.wording import clock, money, number


def evaluate(instance: Instance, plan: Plan) -> Evaluation:
    """Drive the plan through a valid day. Any plan is accepted: its faults become violations."""
    violations: list[Violation] = []
    plan = _without_strays(instance, plan, violations)
    picker, deliverer = plan.carriers("pickup"), plan.carriers("delivery")
    days = truck_days(instance, plan, picker, deliverer)
    for day in days:
        for tour in filter(None, (day.pickup, day.delivery)):
            violations += _tour_violations(instance, instance.truck_by_id[day.truck], tour)
    served = [instance.order_by_id[name] for name in picker if name in deliverer]
    purchases = math.fsum(order.purchase for order in served)
    violations += _choice_violations(instance, picker, deliverer, purchases)
    used = [(instance.truck_by_id[day.truck], day.km) for day in days]
    return Evaluation(
        trucks=days,
        hand_overs=_hand_overs(instance, picker, deliverer),
        served=frozenset(order.id for order in served),
        revenue=math.fsum(order.revenue for order in served),
        purchases=purchases,
        driving_cost=math.fsum(km * truck.cost_per_km for truck, km in used if truck.cost_per_km),
        fixed_cost=math.fsum(truck.fixed_cost for truck, _ in used),
        violations=tuple(violations),
    )


def _without_strays(instance: Instance, plan: Plan, violations: list[Violation]) -> Plan:
    """The plan less what cannot be driven at all: unknown names and second mentions."""
    routes: dict[str, Route] = {}
    seen: set[tuple[Side, str]] = set()

    def known(route: Route, side: Side) -> Iterator[str]:
        for name in route.tour(side):
            if name not in instance.order_by_id:
                message = f"{route.truck} has a {side} for {name}, which is no order of this day."
                violations.append(Violation("unknown", message, route.truck, name))
            elif (side, name) in seen:
                message = f"The {side} of {name} is in the plan twice."
                violations.append(Violation("duplicate", message, route.truck, name))
            else:
                seen.add((side, name))
                yield name

    for route in plan.routes:
        if route.truck not in instance.truck_by_id:
            message = f"The plan uses {route.truck}, which is no truck of this day."
            violations.append(Violation("unknown", message, route.truck))
        elif route.truck in routes:
            violations.append(Violation("duplicate", f"{route.truck} has two routes.", route.truck))
        else:
            routes[route.truck] = Route(route.truck, *(tuple(known(route, s)) for s in SIDES))
    return plan_of(routes.values())


def _hand_overs(
    instance: Instance, picker: dict[str, str], deliverer: dict[str, str]
) -> tuple[HandOver, ...]:
    passed: dict[tuple[str, str], list[str]] = {}
    for name, giver in picker.items():
        if (taker := deliverer.get(name, giver)) != giver:
            passed.setdefault((giver, taker), []).append(name)
    return tuple(
        HandOver(giver, taker, tuple(names), quantity_of(instance, names))
        for (giver, taker), names in passed.items()
    )


def _tour_violations(instance: Instance, truck: Truck, tour: Tour) -> Iterator[Violation]:
    if tour.load > truck.capacity + TOLERANCE:
        message = (
            f"{truck.id} carries {number(tour.load)} on its {tour.side} tour, "
            f"but holds {number(truck.capacity)}."
        )
        yield Violation("capacity", message, truck.id)
    for visit in tour.visits:
        stop = instance.order_by_id[visit.order].stop(tour.side)
        if stop.truck not in (None, truck.id):
            message = f"The {tour.side} of {visit.order} is pinned to {stop.truck}, not {truck.id}."
            yield Violation("pin", message, truck.id, visit.order)
        if (close := or_infinity(stop.close)) + TOLERANCE < visit.start < math.inf:
            message = (
                f"{truck.id} reaches the {tour.side} of {visit.order} at {clock(visit.start)}, "
                f"{_minutes(visit.start - close)} after it closes at {clock(close)}."
            )
            yield Violation("window", message, truck.id, visit.order)
    places = [instance.dock.place, *(visit.place for visit in tour.visits), instance.dock.place]
    if math.isinf(tour.km + tour.back):
        for origin, target in pairwise(places):
            if math.isinf(sum(leg_between(instance, origin, target, truck))):
                message = f"{truck.id} has no road from {origin} to {target}."
                yield Violation("road", message, truck.id)
    elif tour.back > (end := instance.shift(truck)[1]) + TOLERANCE:
        message = (
            f"{truck.id} is back from its {tour.side} tour at {clock(tour.back)}, "
            f"{_minutes(tour.back - end)} after its day ends at {clock(end)}."
        )
        yield Violation("shift", message, truck.id)


def _minutes(minutes: float) -> str:
    return f"{number(minutes, 1)} min" if minutes >= 0.1 else "a few seconds"


def _choice_violations(
    instance: Instance, picker: dict[str, str], deliverer: dict[str, str], purchases: float
) -> Iterator[Violation]:
    if purchases > (budget := or_infinity(instance.budget)) + TOLERANCE:
        over = money(purchases - budget)
        yield Violation("budget", f"Purchases are {over} over the budget of {money(budget)}.")
    for order in instance.orders:
        picked, delivered = order.id in picker, order.id in deliverer
        if picked != delivered:
            half = "picked up but not delivered" if picked else "delivered but not picked up"
            yield Violation("one-sided", f"{order.id} is {half}.", order=order.id)
        elif order.required and not picked:
            yield Violation("required", f"{order.id} is required but not served.", order=order.id)
        elif order.excluded and picked:
            yield Violation("excluded", f"{order.id} is excluded but served.", order=order.id)
