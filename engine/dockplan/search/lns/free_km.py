"""Trucks on a day rate: their km cost nothing, so the search leaves their tours tangled."""

from dataclasses import replace
from statistics import fmean

from dockplan.model.checking.rules import evaluate
from dockplan.model.day.instance import TOLERANCE, Instance, Order, Stop, Truck
from dockplan.model.plan.routes import Plan
from dockplan.search.timetable import Timekeeper

# No truck's real equipment, which cannot be blank.
_FREE = ""


def drives_free(truck: Truck) -> bool:
    return truck.cost_per_km == 0 and truck.cost_per_hour == 0


def day_to_untangle(instance: Instance, plan: Plan) -> Instance | None:
    """The plan's own orders and trucks, in which km count and only free trucks trade stops.

    None if the plan has no free truck.
    """
    used = [instance.truck_by_id[route.truck] for route in plan.routes]
    free = {truck.id for truck in used if drives_free(truck)}
    if not free:
        return None
    rate = fmean([truck.cost_per_km for truck in used if truck.cost_per_km] or [1.0])
    pickers, deliverers = plan.carriers("pickup"), plan.carriers("delivery")

    def kept(stop: Stop, truck: str | None) -> Stop:
        if truck not in free:
            return replace(stop, truck=truck)
        return stop if len(free) == len(used) else replace(stop, needs=(*stop.needs, _FREE))

    def required(order: Order) -> Order:
        pickup = kept(order.pickup, pickers.get(order.id))
        delivery = kept(order.delivery, deliverers.get(order.id))
        return replace(order, pickup=pickup, delivery=delivery, required=True)

    return replace(
        instance,
        orders=tuple(required(o) for o in instance.orders if o.id in pickers or o.id in deliverers),
        trucks=tuple(
            replace(t, cost_per_km=rate, has=(*t.has, _FREE)) if t.id in free else t for t in used
        ),
    )


def better_of(instance: Instance, plan: Plan, untangled: Plan) -> Plan:
    old = evaluate(instance, plan)
    untangled, new = Timekeeper(instance).best_timed(untangled)
    gain = new.profit - old.profit
    is_better = gain > TOLERANCE or (
        gain >= -1e-12 * abs(old.profit) and new.km <= old.km + TOLERANCE
    )
    fewer_missing = len(old.violations) - len(new.violations)
    return untangled if (fewer_missing, is_better) > (0, False) else plan
