"""Why each order that a plan leaves out is left out, in figures."""

import math

from dockplan.insight.openings import Opening, Trial, try_orders
from dockplan.model.instance import LOADS, TOLERANCE, Instance, Order, Side, or_infinity
from dockplan.model.obstacles import Obstacles
from dockplan.model.plan import Plan, Unserved
from dockplan.model.rules import evaluate
from dockplan.model.wording import clock, listing, money, number

_HINDERED = {
    "doors": "no way was found to fit it in without a truck waiting too long for a door",
    "breaks": "no way was found to fit it in and leave time for the drivers' breaks",
    "duty": "no way was found to fit it in within the drivers' limits on duty and driving",
}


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
            f"Its margin is {money(order.margin)}, but even the cheapest detour to "
            f"{_its_stops(order)} costs {money(cost)}."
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
    gain, about = order.margin - opening.cost, "" if trial.is_exact else "about "
    if gain <= TOLERANCE and not order.required:
        way = "way" if trial.is_exact else "way found"
        detail = (
            f"Its margin is {money(order.margin)}, but the cheapest {way} to fit it in, "
            f"{_carriers(opening)}, costs {about}{money(opening.cost)}."
        )
        return Unserved(order.id, "unprofitable", detail)
    effect = f"add {about}{money(gain)} to" if gain >= 0 else f"take {about}{money(-gain)} off"
    detail = (
        f"This plan gives it no truck, although it fits {_carriers(opening)} "
        f"and would {effect} the profit."
    )
    return Unserved(order.id, "fleet", detail)


def _its_stops(order: Order) -> str:
    return "its two stops" if len(order.own_sides) == 2 else f"its {order.own_sides[0]}"


def _carriers(opening: Opening) -> str:
    return "on " + " and then ".join(dict.fromkeys(slot.truck for slot in opening.slots.values()))


def _no_room(trial: Trial, side: Side) -> str:
    order, needs = trial.order, listing(sorted(trial.order.needs_at(side)))
    truck = f"truck with {needs}" if needs else "truck"
    pin, sizes = order.stop(side).truck, []
    for (measure, _, unit), room in zip(LOADS, trial.most_room[side], strict=True):
        size = getattr(order, measure)
        if room + TOLERANCE < size:
            fleet = f"{pin}, to which it is pinned, has" if pin else f"the emptiest {truck} has"
            left = f"{number(room)}{unit} left on its {side} tour"
            return f"It needs room for {number(size)}{unit}, but {fleet} {left}."
        sizes += [f"{number(size)}{unit or ' units'}"] if size else []
    return f"No {truck} has room for all of its {listing(sizes)} on its {side} tour."


def _no_opening(trial: Trial) -> Unserved:
    order = trial.order
    for side in order.own_sides:
        if not trial.has_room[side]:
            return Unserved(order.id, "fleet", _no_room(trial, side))
    if trial.least_cost == math.inf:
        places = [order.stop(side).place for side in order.own_sides]
        both = "both " * (len(places) - 1)
        detail = f"No roads join {both}{listing(places)} to the tours of this plan."
        return Unserved(order.id, "road", detail)
    room_for = f"room for {number(order.quantity)}"
    if order.needs or order.pickup.needs or order.delivery.needs:
        room_for = f"the equipment and {room_for}"
    for side in order.own_sides:
        if not trial.reached[side]:
            detail = (
                f"No truck with {room_for} can fit in its {_window(order, side)} "
                "and keep the rest of its tour on time."
            )
            return Unserved(order.id, "fleet", detail)
    if trial.hindrance:
        detail = f"There are tours with {room_for}, but {_HINDERED[trial.hindrance]}."
        return Unserved(order.id, "fleet", detail)
    detail = (
        f"The trucks with {room_for} cannot get it from its {_window(order, 'pickup')} through "
        f"the dock to its {_window(order, 'delivery')} and keep every tour on time."
    )
    return Unserved(order.id, "fleet", detail)


def _window(order: Order, side: Side) -> str:
    stop = order.stop(side)
    if stop.by_others and side == "pickup":
        return f"arrival by others ({clock(stop.open)})"
    if stop.by_others:
        return "collection" + ("" if stop.close is None else f" ({clock(stop.close)})")
    if shut := [f"{clock(first)}–{clock(last)}" for first, last in stop.closed]:
        hours = f"{clock(stop.open)}–{clock(stop.close)}, " if stop.close is not None else ""
        return f"{side} ({hours}shut {listing(shut)})"
    if (close := or_infinity(stop.close)) < math.inf:
        return f"{side} ({clock(stop.open)}–{clock(close)})"
    return f"{side} (from {clock(stop.open)})" if stop.open else side
