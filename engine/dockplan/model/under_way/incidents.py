"""A plan as it stands at some moment of its day, with what has just gone wrong."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from dockplan.model.checking.rules import evaluate
from dockplan.model.day.fields import LARGEST
from dockplan.model.day.instance import SIDES, TOLERANCE, Instance
from dockplan.model.day.validation import did_you_mean
from dockplan.model.errors import InputError, Problem
from dockplan.model.plan.routes import STEPS, Incident, Plan, Route
from dockplan.model.plan.schedule import Round
from dockplan.model.under_way.past import goods_of
from dockplan.model.wording import clock

NO_REPLANNING = "A day with rounds or yards cannot be re-planned once it is under way."


def why_no_replanning(instance: Instance) -> str:
    """Say why the day cannot be planned again once it is under way; empty if it can."""
    return NO_REPLANNING if instance.has_rounds_or_yards else ""


def require_replannable(instance: Instance) -> None:
    if refusal := why_no_replanning(instance):
        raise InputError(refusal)


def under_way(
    instance: Instance, plan: Plan, now: float, incidents: Sequence[Incident] = ()
) -> Plan:
    """Bring a plan up to `now`, and add the new `incidents` to it.

    A truck that breaks down loses the stops that it has not made.
    Raises InputError where the day no longer has what it takes to tell what has begun, and
    for a day with rounds or yards.
    """
    require_replannable(instance)
    days = evaluate(instance, plan).truck_by_id
    problems = [*_moment_problems(instance, plan, now, incidents)]
    routes = []
    for number, route in plan.numbered_routes():
        rounds = days[route.truck].rounds if route.truck in days else ()
        driven = next((each for each in rounds if each.number == number), None)
        problems += _lost_track(instance, route, driven, now)
        own = [each for each in incidents if each.truck == route.truck]
        if route.truck in days:
            routes.append(_after_incidents(route, driven, own) if driven else route)
    if problems:
        raise InputError(problems)
    return Plan(now=now, incidents=(*plan.incidents, *incidents)).with_routes(routes)


def _after_incidents(route: Route, driven: Round, incidents: Sequence[Incident]) -> Route:
    for incident in incidents:
        if incident.minutes is None:
            route = _until_breakdown(route, driven, incident.time)
        else:
            put_off = (t + incident.minutes * (t >= incident.time) for t in route.breaks)
            route = replace(route, breaks=tuple(put_off))
    return route


def _moment_problems(
    instance: Instance, plan: Plan, now: float, incidents: Sequence[Incident]
) -> Iterator[Problem]:
    if not 0 <= now <= LARGEST:
        yield Problem(f"must be a time of day (it is {now:g})", field="now")
    elif plan.now is not None and now < plan.now - TOLERANCE:
        yield Problem(
            f"{clock(now)} is before {clock(plan.now)}, when the plan was made", "", "now"
        )
    for truck, time, minutes in (vars(each).values() for each in incidents):
        if truck not in instance.truck_by_id:
            yield Problem(f'there is no truck "{truck}"{did_you_mean(truck, instance.truck_by_id)}')
        elif not 0 <= time <= now + TOLERANCE:
            yield Problem(f"what happened to {truck} must lie between 00:00 and {clock(now)}")
        elif minutes is not None and not 0 <= minutes <= LARGEST:
            yield Problem(f"{truck} must be held up for 0 minutes or more, not {minutes:g}")


def _lost_track(
    instance: Instance, route: Route, driven: Round | None, now: float
) -> Iterator[Problem]:
    """Name the truck or the orders that had begun, and are no longer in the day."""

    def has_begun(*times: float | None) -> bool:
        return any(time is not None and time < now - TOLERANCE for time in times)

    if route.truck not in instance.truck_by_id:
        stated = [time for step in STEPS if (time := getattr(route, step)) is not None]
        if has_begun(*stated or [instance.dock.open]):
            yield Problem(
                f"{route.truck} had begun its day by {clock(now)}, but is no truck of this day. "
                "Put it back, and say that it is out of service."
            )
        return
    tours = (driven.pickup, driven.delivery) if driven else (None, None)
    for side, left, tour in zip(SIDES, (route.start, route.leave), tours, strict=True):
        leaves = (
            [tour.departure, *(v.departure for v in tour.visits)] if tour else [left or math.inf]
        )
        known = 0
        for name in route.tour(side):
            if name in instance.order_by_id:
                known += 1
            elif has_begun(leaves[min(known, len(leaves) - 1)], *[route.load] * (side != "pickup")):
                yield Problem(
                    f"{route.truck} had begun the {side} of {name} by {clock(now)}, but that is no "
                    "order of this day. Put it back, and mark it as excluded."
                )


def _until_breakdown(route: Route, driven: Round, time: float) -> Route:
    """Cut a route off at a breakdown. A truck at the dock can still begin to be unloaded."""
    steps = (*driven.at_dock, *(step for tour in driven.tours for step in tour.steps))
    begun = [step for step in steps if step.start < time]
    pickups, deliveries = (goods_of(begun, "serve", side) for side in SIDES)
    unloading, loading = goods_of(begun, "unload"), goods_of(begun, "load")
    has_left = driven.delivery is not None and driven.delivery.departure < time
    is_on_the_road = driven.pickup is not None and driven.pickup.back > time + TOLERANCE
    is_packed = is_on_the_road or unloading or loading or has_left
    on_board = [*(name for name in pickups if is_packed and name not in unloading), *loading]
    return Route(
        route.truck,
        pickups,
        deliveries,
        route.start if pickups else None,
        route.unload if unloading else None if is_packed else time,
        route.load if loading else None,
        route.leave if deliveries else None,
        tuple(begins for begins in route.breaks if begins < time),
        aboard=tuple(name for name in on_board if name not in deliveries),
    )
