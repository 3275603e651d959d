"""Trucks on a day rate: their km cost nothing, so the search leaves their tours tangled."""

from dataclasses import replace
from statistics import fmean

from dockplan.model.checking.obstacles import Barred
from dockplan.model.checking.rules import evaluate
from dockplan.model.day.instance import SIDES, TOLERANCE, Instance, Order, Side, Stop, Truck
from dockplan.model.plan.ranking import rank_of
from dockplan.model.plan.routes import Plan
from dockplan.search.timetable import Timekeeper


def drives_free(truck: Truck) -> bool:
    return truck.cost_per_km == 0 and truck.cost_per_hour == 0


def day_to_untangle(instance: Instance, plan: Plan) -> tuple[Instance, Barred] | None:
    """Makes a day of the plan's own orders and trucks, in which the free trucks' km count.

    The other trucks keep their stops and are barred from the rest. Gives None if no truck is free.
    """
    used = [instance.truck_by_id[name] for name in plan.routes_by_truck]
    paid = frozenset(truck.id for truck in used if not drives_free(truck))
    if len(paid) == len(used):
        return None
    rate = fmean([truck.cost_per_km for truck in used if truck.cost_per_km] or [1.0])
    carrier = {(o, side): truck for side in SIDES for o, truck in plan.carriers(side).items()}

    def stop(order: Order, side: Side) -> Stop:
        truck = carrier.get((order.id, side))
        return replace(order.stop(side), truck=truck) if truck in paid else order.stop(side)

    orders = (
        replace(
            order, pickup=stop(order, "pickup"), delivery=stop(order, "delivery"), required=True
        )
        for order in instance.orders
        if any((order.id, side) in carrier for side in SIDES)
    )
    trucks = (truck if truck.id in paid else replace(truck, cost_per_km=rate) for truck in used)
    barred = {key: paid for key, truck in carrier.items() if paid and truck not in paid}
    return replace(instance, orders=tuple(orders), trucks=tuple(trucks)), barred


def better_of(instance: Instance, plan: Plan, untangled: Plan) -> Plan:
    """Picks by rank on the true day, and of two that earn the same the one with fewer km."""
    old = evaluate(instance, plan)
    untangled, new = Timekeeper(instance).best_timed(untangled)
    was, now = rank_of(instance, old), rank_of(instance, new)
    is_shorter = now.is_as_good_as(was, 1e-12 * abs(old.profit)) and new.km <= old.km + TOLERANCE
    return untangled if now.beats(was, TOLERANCE) or is_shorter else plan
