"""Why each order that a plan leaves out is left out, in figures."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from dockplan.model.checking.obstacles import Obstacles
from dockplan.model.checking.rules import evaluate
from dockplan.model.day.instance import TOLERANCE, Instance, Order
from dockplan.model.plan.routes import Plan, Reason, Unserved
from dockplan.model.plan.schedule import Evaluation
from dockplan.model.under_way.commitments import NO_COMMITMENTS, Commitments, commitments_of
from dockplan.model.wording import count, listing, money
from dockplan.reasons.insertions import Insertion, Trial, try_orders
from dockplan.reasons.no_insertion import Fleet, without_insertion
from dockplan.reasons.rearranging import changes_in_profit
from dockplan.reasons.round_insertions import RoundInsertions, with_one_more_round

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
    obstacles = Obstacles(instance)
    reasons = {order.id: obstacles.of(order) for order in left_out}
    for goods in evaluation.stranded:
        reason: Reason = "excluded" if instance.order_by_id[goods.order].excluded else "fleet"
        reasons[goods.order] = Unserved(goods.order, reason, goods.message)
    kept = commitments_of(instance, plan)
    # An order that is locked on one side only is in the plan already, as far as the kernel goes.
    half_planned = {name for name, _ in kept.carrier} - evaluation.served - kept.bought
    kept = NO_COMMITMENTS if half_planned else kept
    possible = [order for order in left_out if reasons[order.id] is None]
    if possible:
        reasons |= {
            item.order: item for item in _in_this_plan(instance, evaluation, possible, kept)
        }
    return tuple(filter(None, reasons.values()))


def _in_this_plan(
    instance: Instance, evaluation: Evaluation, orders: list[Order], kept: Commitments
) -> Iterator[Unserved]:
    """Explains orders that some other plan might serve."""
    trials: dict[str, Trial] = {}
    if instance.has_rounds_or_yards:
        insertions = list(map(RoundInsertions(instance, evaluation, orders, kept).cheapest, orders))
    else:
        trials = {trial.order.id: trial for trial in try_orders(instance, evaluation, orders, kept)}
        insertions = [trial.cheapest for trial in trials.values()]
    fleet = Fleet(instance, evaluation)
    no_room: dict[Order, Unserved | None] = {}
    for order, insertion in zip(orders, insertions, strict=True):
        trial = trials.get(order.id)
        least_cost = trial.least_cost if trial else min(0.0, insertion.cost if insertion else 0.0)
        if reason := (
            _never_pays(order, least_cost)
            or _over_budget(order, instance.budget, evaluation.purchases)
            or (insertion and _by_insertion(order, insertion, bool(trial and trial.is_exact)))
        ):
            yield reason
        else:
            no_room[order] = fleet.too_full_for(order)
    stuck = [order for order, proof in no_room.items() if proof is None]
    changes = changes_in_profit(instance, evaluation, stuck, kept)
    unplaced = [order for order in no_room if order.id not in changes]
    more_rounds = with_one_more_round(instance, evaluation, unplaced, kept)
    for order, proof in no_room.items():
        trial, change = trials.get(order.id), changes.get(order.id)
        reason = proof or without_insertion(order, trial, change, kept.now)
        hint = _one_more_round(instance, order, way) if (way := more_rounds.get(order.id)) else ""
        yield replace(reason, detail=reason.detail + hint)


def _one_more_round(instance: Instance, order: Order, insertion: Insertion) -> str:
    """Says which trucks would serve the order with a round more. Empty where that would not pay."""
    gain, trucks = order.margin - insertion.cost, instance.truck_by_id
    busy = [name for name, rounds in insertion.rounds.items() if rounds > trucks[name].max_rounds]
    if not busy or (gain <= TOLERANCE and not order.required):
        return ""
    allowed = listing([f"{insertion.rounds[name]} rounds for {name}" for name in busy])
    effect = f", and add about {money(gain)} to the profit" if gain > TOLERANCE else ""
    each = " each" if len(busy) > 1 else ""
    return f" One more round{each} would serve it{effect}: allow {allowed}."


def describe_empty_plan(unserved: Sequence[Unserved]) -> str:
    """From the reasons for all of a day's orders."""
    if len(unserved) < 2:
        why = (f"{item.order} is left out. {item.detail}" for item in unserved)
        return f"The plan is empty: {next(why, 'the day has no orders.')}"
    causes = Counter(item.reason for item in unserved).most_common()
    parts = [f"{n:,} {'is' if n == 1 else 'are'} {_CAUSES[reason]}" for reason, n in causes]
    return f"The plan is empty. Of {count(len(unserved), 'order')}, {listing(parts, len(parts))}."


def _never_pays(order: Order, cost: float) -> Unserved | None:
    """`cost` is the least that the detours to its stops could take."""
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


def _by_insertion(order: Order, insertion: Insertion, is_exact: bool) -> Unserved:
    about = "" if is_exact else "about "
    gain = order.margin - insertion.cost
    trucks = " and then ".join(insertion.rounds)
    if gain <= TOLERANCE and not order.required:
        way = "way" if is_exact else "way found"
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
