"""Plans to and from the kernel's form: by [side, node], the next node of each tour's ring."""

from collections.abc import Set

import numpy as np

from dockplan.kernel.arrays import I2
from dockplan.kernel.tables import plan_from_numbers
from dockplan.model.instance import SIDES, Instance
from dockplan.model.plan import Plan, Route, plan_of
from dockplan.model.rules import evaluate
from dockplan.model.schedule import Evaluation, Tour
from dockplan.search.timetable import Timekeeper


def tours_of(after: list[int], orders: int) -> list[list[int]]:
    """Each truck's stops on one side, in the kernel's direction."""
    tours = []
    for node in after[orders:]:
        tour = []
        while node < orders:
            tour.append(node)
            node = after[node]
        tours.append(tour)
    return tours


def plan_from_rings(instance: Instance, rings: I2) -> Plan:
    pickups, deliveries = (tours_of(after, len(instance.orders)) for after in rings.tolist())
    return plan_from_numbers(
        instance,
        (
            (truck, inbound, outbound[::-1])
            for truck, (inbound, outbound) in enumerate(zip(pickups, deliveries, strict=True))
            if inbound or outbound
        ),
    )


def rings_of(instance: Instance, plan: Plan) -> I2:
    orders = len(instance.orders)
    order_node = {order.id: node for node, order in enumerate(instance.orders)}
    dock_node = {truck.id: node for node, truck in enumerate(instance.trucks, orders)}
    rings = np.tile(np.arange(orders + len(instance.trucks), dtype=np.int32), (2, 1))
    for route in plan.routes:
        for side, tour in enumerate([route.pickups, route.deliveries[::-1]]):
            ring = [dock_node[route.truck], *(order_node[order] for order in tour)]
            rings[side, ring] = [*ring[1:], ring[0]]
    return rings


def routes_of(evaluation: Evaluation, kept: Set[str]) -> Plan:
    """What was driven of a plan, with only these orders."""

    def stops(tour: Tour | None) -> tuple[str, ...]:
        return tuple(visit.order for visit in tour.visits if visit.order in kept) if tour else ()

    return plan_of(Route(d.truck, stops(d.pickup), stops(d.delivery)) for d in evaluation.trucks)


def sound_part(instance: Instance, plan: Plan) -> Plan:
    """The plan less the orders that make it break a rule when timed afresh, as after an edit."""
    timekeeper = Timekeeper(instance)
    while True:
        evaluation = evaluate(instance, timekeeper.timed(plan))
        plan = routes_of(evaluation, evaluation.served - _culprits(instance, evaluation))
        if all(violation.rule == "required" for violation in evaluation.violations):
            return plan


def _culprits(instance: Instance, evaluation: Evaluation) -> set[str]:
    culprits: set[str] = set()
    for violation in evaluation.violations:
        if violation.rule in ("unknown", "duplicate", "one-sided", "required"):
            continue
        if violation.order is not None:
            culprits.add(violation.order)
        elif violation.truck is not None:
            day = evaluation.truck_by_id[violation.truck]
            culprits.update(tour.visits[-1].order for side in SIDES if (tour := day.tour(side)))
        elif violation.rule == "budget":
            excess = evaluation.purchases - (instance.budget or 0.0)
            bought = [o for o in instance.orders if o.id in evaluation.served and o.purchase]
            for order in sorted(bought, key=lambda o: (o.required, o.margin / o.purchase)):
                if excess > 0:
                    culprits.add(order.id)
                    excess -= order.purchase
    return culprits
