"""What has begun by some moment, worked out apart from the engine, and the best way on from it."""

import math
from dataclasses import replace
from itertools import permutations, product

from dockplan import Plan, Route, evaluate

SIDES = ("pickup", "delivery")


def steps_of(evaluation):
    """Each leg, unloading, loading and break, with when it begins and when its work does."""
    steps = {}
    for day in evaluation.trucks:
        for side in SIDES:
            if tour := day.tour(side):
                left = tour.departure
                for turn, visit in enumerate(tour.visits):
                    steps[day.truck, side, turn, visit.order] = left, visit.start
                    left = visit.departure
                steps[day.truck, side, "home"] = left, tour.back
            if work := day.handling(side):
                steps[day.truck, side, frozenset(work.orders)] = work.start, work.end
        steps |= {(day.truck, "break", n): (b.start, b.end) for n, b in enumerate(day.breaks)}
    return steps


def begun(evaluation, now, but_for=None):
    steps = steps_of(evaluation).items()
    return {
        key: (round(first, 4), round(second, 4))
        for key, (first, second) in steps
        if first < now - 1e-6 and key[0] != but_for
    }


def every_plan(day):
    trucks = [truck.id for truck in day.trucks]
    for carriers in product([None, *product(trucks, repeat=2)], repeat=len(day.orders)):
        served = {order.id: pair for order, pair in zip(day.orders, carriers, strict=True) if pair}
        tours = [
            permutations(name for name in served if served[name][side] == truck)
            for truck in trucks
            for side in (0, 1)
        ]
        for chosen in product(*tours):
            pairs = zip(trucks, chosen[::2], chosen[1::2], strict=True)
            yield Plan(tuple(Route(*route) for route in pairs if route[1] or route[2]))


def best_from(day, old, now):
    """For a day without a site's rules, where each step may as well be as early as it can."""
    past = begun(evaluate(day, old), now)
    stops = {key for key in past if len(key) == 4}
    stated = {route.truck: route for route in old.routes}
    best = -math.inf
    for plan in every_plan(day):
        made = {
            (r.truck, s, *stop) for r in plan.routes for s in SIDES for stop in enumerate(r.tour(s))
        }
        if stops <= made:
            found = _as_early_as_allowed(day, plan, stated, now)
            if found.feasible and begun(found, now) == past:
                best = max(best, found.profit)
    return best


def _as_early_as_allowed(day, plan, stated, now):
    for step in ("start", "unload", "load", "leave"):
        days = evaluate(day, plan).truck_by_id

        def timed(route, step=step, days=days):
            own, was = days[route.truck], getattr(stated.get(route.truck), step, None)
            part = {
                "start": own.pickup,
                "unload": own.unloading,
                "load": own.loading,
                "leave": own.delivery,
            }[step]
            if part is None:
                return route
            earliest = part.departure if step in ("start", "leave") else part.start
            return replace(
                route, **{step: was if was is not None and was < now else max(now, earliest)}
            )

        plan = Plan(tuple(map(timed, plan.routes)))
    return evaluate(day, plan)
