"""The part of a plan that keeps the rules, from which a search can start."""

from collections.abc import Set

from dockplan.model.checking.rules import evaluate
from dockplan.model.day.instance import Instance
from dockplan.model.plan.routes import Plan, Route, plan_of
from dockplan.model.plan.schedule import Evaluation, Tour
from dockplan.model.under_way.commitments import NO_COMMITMENTS, Commitments
from dockplan.search.timetable import Timekeeper


def routes_of(evaluation: Evaluation, orders: Set[str], kept: Commitments = NO_COMMITMENTS) -> Plan:
    """Gives what was driven of a plan, with only these orders and the stops that are fixed."""

    def stops(tour: Tour | None) -> tuple[str, ...]:
        names = (visit.order for visit in tour.visits) if tour else ()
        return tuple(n for n in names if n in orders or (tour and kept.is_fixed(n, tour.side)))

    rounds = ((day.truck, each) for day in evaluation.trucks for each in day.rounds)
    return plan_of(Route(truck, stops(r.pickup), stops(r.delivery)) for truck, r in rounds)


def feasible_part(instance: Instance, plan: Plan, kept: Commitments = NO_COMMITMENTS) -> Plan:
    """Drops the orders that make the plan break a rule when timed afresh, as after an edit."""
    timekeeper = Timekeeper(instance, kept)
    while True:
        evaluation = evaluate(instance, timekeeper.timed(plan))
        culprits = _culprits(instance, evaluation, kept)
        plan, before = routes_of(evaluation, evaluation.served - culprits, kept), plan
        if all(violation.rule == "required" for violation in evaluation.violations):
            return plan
        if plan == before:
            return routes_of(evaluation, set(), kept)


def _culprits(instance: Instance, evaluation: Evaluation, kept: Commitments) -> set[str]:
    """Picks an order to drop for each violation."""
    culprits: set[str] = set()
    for violation in evaluation.violations:
        if violation.rule in ("unknown", "duplicate", "one-sided", "required"):
            continue
        if violation.order is not None:
            culprits.add(violation.order)
        elif violation.truck is not None:
            day = evaluation.truck_by_id[violation.truck]
            culprits.update(tour.visits[-1].order for tour in day.tours if tour.visits)
        elif violation.rule == "budget":
            excess = evaluation.purchases - (instance.budget or 0.0)
            open_to_choice = evaluation.served - kept.bought
            bought = [o for o in instance.orders if o.id in open_to_choice and o.purchase]
            for order in sorted(bought, key=lambda o: (o.required, o.margin / o.purchase)):
                if excess > 0:
                    culprits.add(order.id)
                    excess -= order.purchase
    return culprits
