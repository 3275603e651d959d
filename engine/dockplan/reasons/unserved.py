"""Why each order that a plan leaves out is left out, in figures."""

import math
from collections import Counter
from collections.abc import Sequence

from dockplan.model.checking.obstacles import Obstacles
from dockplan.model.checking.rules import evaluate
from dockplan.model.day.instance import TOLERANCE, Instance, Order
from dockplan.model.plan.routes import Plan, Reason, Unserved
from dockplan.model.under_way.commitments import NO_COMMITMENTS, commitments_of
from dockplan.model.wording import count, listing, money
from dockplan.reasons.insertions import Insertion, Trial, try_orders
from dockplan.reasons.no_insertion import Fleet, without_insertion
from dockplan.reasons.rearranging import changes_in_profit

_CAUSES: dict[Reason, str] = {
    "capacity": "too big for the trucks",
    "time": "impossible in time",
    "budget": "over the budget",
    "unprofitable": "not worth a trip alone",
    "fleet": "given no truck",
    "road": "short of a road",
    "excluded": "excluded",
}


def explain_unserved(instance: Instance, plan: Plan) -> tuple[Unserved, ...]:
    """A reason for each order that the plan does not serve, in the day's order.

    What rules an order out in any plan comes first. The other reasons hold for this plan: they
    say what happens when the order is added and every order that is served stays so.
    """
    evaluation = evaluate(instance, plan)
    left_out = [order for order in instance.orders if order.id not in evaluation.served]
    if not left_out:
        return ()
    obstacles, fleet = Obstacles(instance), Fleet(instance, evaluation)
    reasons = {order.id: obstacles.of(order) for order in left_out}
    for goods in evaluation.stranded:
        reason: Reason = "excluded" if instance.order_by_id[goods.order].excluded else "fleet"
        reasons[goods.order] = Unserved(goods.order, reason, goods.message)
    kept = commitments_of(instance, plan)
    # An order that is locked on one side only is in the plan already, as far as the kernel goes.
    half_planned = {name for name, _ in kept.carrier} - evaluation.served - kept.bought
    kept = NO_COMMITMENTS if half_planned else kept
    possible = [order for order in left_out if reasons[order.id] is None]
    trials = try_orders(instance, evaluation, possible, kept)
    for trial in trials:
        reasons[trial.order.id] = (
            _never_pays(trial)
            or _over_budget(trial.order, instance.budget, evaluation.purchases)
            or (trial.cheapest and _by_insertion(trial, trial.cheapest))
            or fleet.too_full_for(trial.order)
        )
    stuck = [trial for trial in trials if reasons[trial.order.id] is None]
    changes = changes_in_profit(instance, evaluation, [trial.order for trial in stuck], kept)
    for trial in stuck:
        reasons[trial.order.id] = without_insertion(trial, changes.get(trial.order.id), kept.now)
    return tuple(filter(None, reasons.values()))


def describe_empty_plan(unserved: Sequence[Unserved]) -> str:
    """From the reasons for all of a day's orders."""
    if len(unserved) < 2:
        why = (f"{item.order} is left out. {item.detail}" for item in unserved)
        return f"The plan is empty: {next(why, 'the day has no orders.')}"
    causes = Counter(item.reason for item in unserved).most_common()
    parts = [f"{n:,} {'is' if n == 1 else 'are'} {_CAUSES[reason]}" for reason, n in causes]
    return f"The plan is empty. Of {count(len(unserved), 'order')}, {listing(parts, len(parts))}."


def _never_pays(trial: Trial) -> Unserved | None:
    order, cost = trial.order, trial.least_cost
    if order.required:
        return None
    if order.margin < min(0, cost):
        detail = f"It sells for {money(order.revenue)} but costs {money(order.purchase)} to buy."
    elif order.margin < cost < math.inf:
        stops = "its two stops" if len(order.own_sides) == 2 else f"its {order.own_sides[0]}"
        detail = (
            f"Its margin is {money(order.margin)}, but even the cheapest detour to {stops} "
            f"costs {money(cost)} in this plan."
        )
    else:
        return None
    return Unserved(order.id, "unprofitable", detail)


def _over_budget(order: Order, budget: float | None, spent: float) -> Unserved | None:
    if budget is None or spent + order.purchase <= budget + TOLERANCE:
        return None
    detail = (
        f"It costs {money(order.purchase)} to buy, but only {money(max(0.0, budget - spent))} of "
        f"the budget of {money(budget)} is left. Its margin is {money(order.margin)}."
    )
    return Unserved(order.id, "budget", detail)


def _by_insertion(trial: Trial, insertion: Insertion) -> Unserved:
    order, about = trial.order, "" if trial.is_exact else "about "
    gain = order.margin - insertion.cost
    trucks = " and then ".join(dict.fromkeys(slot.truck for slot in insertion.slots.values()))
    if gain <= TOLERANCE and not order.required:
        way = "way" if trial.is_exact else "way found"
        detail = (
            f"Its margin is {money(order.margin)}, but as the tours stand the cheapest {way} to "
            f"fit it in, on {trucks}, costs {about}{money(insertion.cost)}."
        )
        return Unserved(order.id, "unprofitable", detail)
    effect = f"add {about}{money(gain)} to" if gain >= 0 else f"take {about}{money(-gain)} off"
    detail = (
        f"This plan gives it no truck, although it fits on {trucks} and would {effect} the profit."
    )
    return Unserved(order.id, "fleet", detail)
