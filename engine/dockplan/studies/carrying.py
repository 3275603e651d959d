"""Carrying a plan from one point of a sweep to another."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

from dockplan.model.checking.rules import evaluate
from dockplan.model.day.instance import TOLERANCE, Instance, Truck, anonymous, or_infinity
from dockplan.model.plan.routes import Plan
from dockplan.model.plan.schedule import Evaluation, TruckDay


@dataclass(frozen=True)
class CheckedPlan:
    """A plan that keeps the rules of its day, with what it comes to."""

    instance: Instance
    plan: Plan
    evaluation: Evaluation


def checked(day: Instance, plan: Plan | None) -> CheckedPlan | None:
    if plan is None:
        return None
    evaluation = evaluate(day, plan)
    return CheckedPlan(day, plan, evaluation) if evaluation.feasible else None


def best_for(
    day: Instance, held: CheckedPlan | None, offers: Iterable[CheckedPlan]
) -> CheckedPlan | None:
    """The best of the offered plans that suits the day, if it beats the one that is held."""
    to_beat = held.evaluation.profit if held else -math.inf
    priced = [(_profit_on(day, offer.evaluation), offer) for offer in offers]
    for profit, offer in sorted(priced, key=lambda pair: -pair[0]):
        if profit <= to_beat + TOLERANCE:
            break
        if carried := checked(day, _on_fleet_of(day, offer)):
            return carried
    return held


def _profit_on(day: Instance, driven: Evaluation) -> float:
    """A quick figure that spares most calls of `evaluate`: no lever changes a tour's cost."""
    if len(driven.trucks) > len(day.trucks):
        return -math.inf
    orders = [day.order_by_id[order] for order in driven.served]
    if math.fsum(order.purchase for order in orders) > or_infinity(day.budget) + 2 * TOLERANCE:
        return -math.inf
    costs = driven.driving_cost + driven.fixed_cost + driven.duty_cost
    return math.fsum(order.margin for order in orders) - costs


def _on_fleet_of(day: Instance, offer: CheckedPlan) -> Plan | None:
    """The plan, with each truck that the day lacks replaced by an idle one of its kind.

    Without this, a lucky run on a large fleet would seem to show that idle trucks pay.
    """
    used = offer.evaluation.truck_by_id
    idle = sorted((t for t in day.trucks if t.id not in used), key=lambda truck: truck.capacity)
    lacking = [tours for tours in used.values() if tours.truck not in day.truck_by_id]
    stand_ins = {}
    for tours in sorted(lacking, key=_load, reverse=True):
        kind, load = _kind(offer.instance.truck_by_id[tours.truck]), _load(tours) - TOLERANCE
        truck = next((t for t in idle if t.capacity >= load and _kind(t) == kind), None)
        if truck is None:
            return None
        idle.remove(truck)
        stand_ins[tours.truck] = truck.id
    routes = (replace(r, truck=stand_ins.get(r.truck, r.truck)) for r in offer.plan.routes)
    return Plan(tuple(routes))


def _load(tours: TruckDay) -> float:
    return max((tour.load for tour in tours.tours), default=0.0)


def _kind(truck: Truck) -> Truck:
    return replace(anonymous(truck), capacity=0.0)
