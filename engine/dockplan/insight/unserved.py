"""Why each order that a plan leaves out is left out, in figures."""

import math

from dockplan.insight.openings import Opening, Trial, try_orders
from dockplan.model.instance import SIDES, TOLERANCE, Instance, Order, Side, or_infinity
from dockplan.model.obstacles import Obstacles
from dockplan.model.plan import Plan, Unserved
from dockplan.model.rules import evaluate
from dockplan.model.wording import clock, money, number


def explain_unserved(instance: Instance, plan: Plan) -> tuple[Unserved, ...]:
    """A reason for each order that the plan does not serve, in the day's order.

    What rules an order out in any plan comes first. The other reasons hold for this plan: they
    say what happens when the order is added and every other stop stays where it is.
    """
    evaluation = evaluate(instance, plan)
    left_out = [order for order in instance.orders if order.id not in evaluation.served]
    if not left_out:
        return ()
    obstacles = Obstacles(instance)
    reasons = {order.id: obstacles.of(order) for order in left_out}
    possible = [order for order in left_out if reasons[order.id] is None]
    for trial in try_orders(instance, evaluation, possible):
        reasons[trial.order.id] = (
            _never_pays(trial)
            or _over_budget(trial.order, instance.budget, evaluation.purchases)
            or _by_best_opening(trial)
        )
    return tuple(filter(None, reasons.values()))


def _never_pays(trial: Trial) -> Unserved | None:
    order, cost = trial.order, trial.least_cost
    if order.required or not order.margin < cost < math.inf:
        return None
    if order.margin < 0:
        detail = f"It sells for {money(order.revenue)} but costs {money(order.purchase)} to buy."
    else:
        detail = (
            f"Its margin is {money(order.margin)}, but even the cheapest detour to its two stops "
            f"costs {money(cost)}."
        )
    return Unserved(order.id, "unprofitable", detail)


def _over_budget(order: Order, budget: float | None, spent: float) -> Unserved | None:
    if budget is None or spent + order.purchase <= budget + TOLERANCE:
        return None
    detail = (
        f"It costs {money(order.purchase)} to buy, but only {money(max(0.0, budget - spent))} of "
        f"the budget of {money(budget)} is left. Its margin is {money(order.margin)}."
    )
    return Unserved(order.id, "budget", detail)


def _by_best_opening(trial: Trial) -> Unserved:
    order, opening = trial.order, trial.cheapest
    if opening is None:
        return _no_opening(trial)
    gain = order.margin - opening.cost
    if gain <= TOLERANCE and not order.required:
        detail = (
            f"Its margin is {money(order.margin)}, but the cheapest way to fit it in, "
            f"{_carriers(opening)}, costs {money(opening.cost)}."
        )
        return Unserved(order.id, "unprofitable", detail)
    effect = f"add {money(gain)} to" if gain >= 0 else f"take {money(-gain)} off"
    detail = (
        f"This plan gives it no truck, although it fits {_carriers(opening)} "
        f"and would {effect} the profit."
    )
    return Unserved(order.id, "fleet", detail)


def _carriers(opening: Opening) -> str:
    picker, deliverer = opening.pickup.truck, opening.delivery.truck
    return f"on {picker}" if picker == deliverer else f"on {picker} and then {deliverer}"


def _no_opening(trial: Trial) -> Unserved:
    order = trial.order
    for side in SIDES:
        if (room := trial.most_room[side]) + TOLERANCE < order.quantity:
            pin = order.stop(side).truck
            fleet = f"{pin}, to which it is pinned, has" if pin else "the emptiest truck has"
            detail = (
                f"It needs room for {number(order.quantity)}, but {fleet} "
                f"{number(room)} left on its {side} tour."
            )
            return Unserved(order.id, "fleet", detail)
    if trial.least_cost == math.inf:
        detail = (
            f"No roads join both {order.pickup.place} and {order.delivery.place} "
            "to the tours of this plan."
        )
        return Unserved(order.id, "road", detail)
    room_for = f"room for {number(order.quantity)}"
    for side in SIDES:
        if not trial.reached[side]:
            detail = (
                f"No truck with {room_for} can fit in its {_window(order, side)} "
                "and keep the rest of its tour on time."
            )
            return Unserved(order.id, "fleet", detail)
    detail = (
        f"The trucks with {room_for} cannot get it from its {_window(order, 'pickup')} through "
        f"the dock to its {_window(order, 'delivery')} and keep every tour on time."
    )
    return Unserved(order.id, "fleet", detail)


def _window(order: Order, side: Side) -> str:
    stop = order.stop(side)
    if (close := or_infinity(stop.close)) < math.inf:
        return f"{side} ({clock(stop.open)}–{clock(close)})"
    return f"{side} (from {clock(stop.open)})" if stop.open else side
