"""Saying which required orders stand in the way of a plan, and why."""

import math
from collections.abc import Callable
from itertools import product

from dockplan.model.errors import NoPlanError
from dockplan.model.instance import LOADS, SIDES, TOLERANCE, Instance, Order, Stop, or_infinity
from dockplan.model.obstacles import Obstacles, equipped_for
from dockplan.model.plan import Plan, Unserved
from dockplan.model.rules import evaluate
from dockplan.model.schedule import Evaluation
from dockplan.model.site_rules import rules_in_words
from dockplan.model.wording import clock, count, listing, money, number
from dockplan.search.job import Outcome


def refuse_hopeless_day(instance: Instance, stop: Callable[[], bool]) -> None:
    """Raise at once where it takes no search to see that the required orders cannot be served."""
    required = [order for order in instance.orders if order.required]
    obstacles = Obstacles(instance)
    if blocked := [found for order in required if not stop() and (found := obstacles.of(order))]:
        orders = count(len(blocked), "required order")
        raise NoPlanError(f"There is no plan: {orders} cannot be served.", blocked)
    names = listing([order.id for order in required])
    cost, budget = math.fsum(order.purchase for order in required), or_infinity(instance.budget)
    if cost > budget + TOLERANCE:
        raise NoPlanError(
            f"There is no plan: the required orders ({names}) cost {money(cost)} to buy, "
            f"and the budget is {money(budget)}."
        )
    sides = ([order for order in required if side in order.own_sides] for side in SIDES)
    required = max(sides, key=lambda orders: math.fsum(order.quantity for order in orders))
    quantity = math.fsum(order.quantity for order in required)
    names = listing([order.id for order in required])
    room = math.fsum(truck.capacity for truck in instance.trucks)
    if quantity > room + TOLERANCE * len(instance.trucks):
        raise NoPlanError(
            f"There is no plan: the required orders ({names}) come to {number(quantity)} units, "
            f"and all the trucks together hold {number(room)}."
        )


def no_plan_error(instance: Instance, outcome: Outcome, interrupted: bool) -> NoPlanError:
    """The error for a run that ended without serving every required order."""
    attempt = evaluate(instance, outcome.plan or Plan())
    missing = [o for o in instance.orders if o.required and o.id not in attempt.served]
    if interrupted:
        return NoPlanError("Stopped before a plan that serves every required order was found.")
    if outcome.bound == -math.inf:
        headline = "There is no plan: the required orders cannot all be served together."
    else:
        headline = "No plan was found that serves every required order."
    if outcome.plan is None:
        return NoPlanError(f"{headline} They are {listing([order.id for order in missing])}.")
    return NoPlanError(
        f"{headline} The best attempt leaves out {count(len(missing), 'required order')}; "
        "add a truck, widen a window or require fewer orders.",
        [_crowded_out(instance, attempt, order) for order in missing],
    )


def _crowded_out(instance: Instance, attempt: Evaluation, order: Order) -> Unserved:
    for side, (measure, limit, unit) in product(order.own_sides, LOADS):
        room = 0.0
        for truck in equipped_for(instance, order, side):
            day = attempt.truck_by_id.get(truck.id)
            visits = tour.visits if day and (tour := day.tour(side)) else ()
            load = sum(getattr(instance.order_by_id[visit.order], measure) for visit in visits)
            room = max(room, or_infinity(getattr(truck, limit)) - load)
        if (size := getattr(order, measure)) > room + TOLERANCE:
            detail = (
                f"Its {side} needs room for {number(size)}{unit}, and beside the other "
                f"orders no truck that may make it has more than {number(room)}{unit}."
            )
            return Unserved(order.id, "fleet", detail)
    stops = " and then ".join(_when(order.stop(side)) for side in order.own_sides)
    detail = f"No truck with room can also make {stops} beside its other stops."
    if rules := rules_in_words(instance):
        detail = f"No way was found to also make {stops}, given the day's {rules}."
    return Unserved(order.id, "time", detail)


def _when(stop: Stop) -> str:
    if stop.close is None:
        return f"{stop.place} (from {clock(stop.open)})"
    return f"{stop.place} ({clock(stop.open)}–{clock(stop.close)})"
