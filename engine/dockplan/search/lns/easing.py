"""The search around what has to be kept, on a day whose limits give way where they must.

What has happened cannot be mended, so its faults are forgiven. Goods that are bought are delivered
late rather than not at all. The plan is judged on the true day afterwards, which names both.
"""

import math
from collections.abc import Callable, Set
from dataclasses import replace
from typing import Any

from dockplan.model.checking.rules import evaluate
from dockplan.model.day.instance import LOADS, SIDES, Instance, Order, Side, Stop, Truck
from dockplan.model.plan.routes import Plan
from dockplan.model.plan.schedule import Evaluation
from dockplan.model.under_way.commitments import Commitments
from dockplan.search.job import Job, Limits, Outcome
from dockplan.search.lns.sound_part import sound_part
from dockplan.search.timetable import Timekeeper

# Bought goods that find no place are allowed to be later by each of these minutes in turn.
_ALLOWANCES = (5.0, 10.0, 20.0, 40.0, 80.0, 160.0, 320.0, 1e6)
_ITERATIONS_A_TRY = 3000
# The share of a run that looks for a plan in which all bought goods are on time.
_STRICT_SHARE = 0.4
_HOURS = ("end", "max_duty_minutes", "max_driving_minutes")


def around_commitments(job: Job, search: Callable[[Job], Outcome]) -> Outcome:
    kept, day = job.kept, forgiving_the_past(job.instance, job.kept)
    plan, seconds, iterations = job.start, job.limits.seconds, job.limits.iterations

    def try_on(day: Instance, kept: Commitments, limits: Limits) -> Plan:
        part = replace(job, instance=day, kept=kept, limits=limits, start=plan, observer=None)
        return search(part).plan or Plan()

    quick = Limits(None, _ITERATIONS_A_TRY, job.limits.stop)
    if plan and kept.bought and _undelivered(day, sound_part(day, plan, kept), kept):
        plan = try_on(day, kept, quick)
    if plan and plan is not job.start and _undelivered(day, plan, kept):
        share = seconds and _STRICT_SHARE * seconds, iterations and int(_STRICT_SHARE * iterations)
        plan = try_on(day, kept, Limits(*share, job.limits.stop))
    for minutes in _ALLOWANCES:
        if plan and (missing := _undelivered(day, plan, kept)) and not job.interrupted():
            day = _allowing(day, missing, kept, minutes, plan)
            plan = try_on(day, kept, quick)
    return search(replace(job, instance=day, start=plan))


def _undelivered(day: Instance, plan: Plan, kept: Commitments) -> set[str]:
    orders = (day.order_by_id[name] for name in kept.bought - plan.carriers("delivery").keys())
    return {
        order.id
        for order in orders
        if not (order.excluded or order.delivery.by_others or kept.is_stranded(order.id))
    }


def _allowing(
    day: Instance, missing: Set[str], kept: Commitments, minutes: float, plan: Plan
) -> Instance:
    """Only a truck that has the goods on board may go over its hours, and takes no new order."""
    holders = {kept.carrier.get((name, "delivery")) for name in missing}
    known = plan.carriers("delivery").keys() | kept.bought
    # No truck's real equipment: it tells the trucks that keep their hours from those that do not.
    within_hours = f"\0{minutes}"

    def order(old: Order) -> Order:
        stop = old.delivery
        if old.id in missing and stop.close is not None:
            stop = replace(stop, close=stop.close + minutes)
        elif old.id not in known and any(holders):
            stop = replace(stop, needs=(*stop.needs, within_hours))
        return replace(old, delivery=stop)

    def truck(old: Truck) -> Truck:
        if old.id not in holders:
            return replace(old, has=(*old.has, within_hours))
        limits = {key: getattr(old, key) for key in _HOURS}
        return replace(old, **{k: most + minutes for k, most in limits.items() if most is not None})

    return replace(day, orders=tuple(map(order, day.orders)), trucks=tuple(map(truck, day.trucks)))


def forgiving_the_past(instance: Instance, kept: Commitments) -> Instance:
    """The day on which the least plan that keeps the commitments breaks no limit."""
    if kept.now is None:
        return instance
    least = evaluate(instance, Timekeeper(instance, kept).timed(kept.skeleton()))
    is_late = {fault.order for fault in least.violations if fault.rule == "others"}
    is_late |= {fault.order for fault in least.violations if fault.rule in ("window", "closed")}

    def stop(order: Order, side: Side) -> Stop:
        old = order.stop(side)
        if kept.has_begun(order.id, side):
            return Stop(
                old.place, service_minutes=old.service_minutes, open=old.open, closed=old.closed
            )
        if order.id in is_late and (old.by_others or kept.is_fixed(order.id, side)):
            return replace(old, close=None)
        return replace(old, truck=None, needs=()) if (order.id, side) in kept.carrier else old

    def order(old: Order) -> Order:
        if old.id not in kept.bought and old.id not in is_late:
            return old
        pickup, delivery = (stop(old, side) for side in SIDES)
        if (old.id, "delivery") not in kept.carrier:
            delivery = replace(delivery, needs=(*delivery.needs, *old.needs))
        if kept.is_stranded(old.id):
            delivery = replace(delivery, close=None)
        excluded = old.excluded and not kept.has_begun(old.id, "delivery")
        return replace(old, pickup=pickup, delivery=delivery, needs=(), excluded=excluded)

    trucks = tuple(_equal_to_its_past(instance, truck, least, kept) for truck in instance.trucks)
    budget = instance.budget
    return replace(
        instance,
        dock=replace(instance.dock, close=None),
        orders=tuple(map(order, instance.orders)),
        trucks=trucks,
        budget=None if budget is None else max(budget, least.purchases),
    )


def _equal_to_its_past(
    instance: Instance, truck: Truck, least: Evaluation, kept: Commitments
) -> Truck:
    end = instance.shift(truck)[1]
    truck = replace(truck, end=end if math.isfinite(end) else None)
    if (day := least.truck_by_id.get(truck.id)) is None:
        return truck
    if truck.id in kept.breakdowns:
        return replace(truck, end=None, max_duty_minutes=None, max_driving_minutes=None)
    tours = [tour for side in SIDES if (tour := day.tour(side))]
    back = max((tour.back for tour in tours), default=0.0)
    needed = dict(zip(_HOURS, (back, day.duty_minutes, day.driving_minutes), strict=True))
    for measure, limit, _ in LOADS:
        goods = ([instance.order_by_id[visit.order] for visit in tour.visits] for tour in tours)
        needed[limit] = max((math.fsum(getattr(o, measure) for o in g) for g in goods), default=0)
    limits = {key: getattr(truck, key) for key in needed}
    eased: dict[str, Any] = {
        k: max(most, needed[k]) for k, most in limits.items() if most is not None
    }
    return replace(truck, **eased)
