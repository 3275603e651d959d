"""Searches a day under way, on a relaxed copy of the day where the true one has no feasible plan.

The search keeps every rule, but a day under way may have broken some already. So two things give:

1. The past. A truck that was held up and served A late cannot undo that, so A loses its window.
   Limits on hours, loads and money rise in the same way, to what has been used already.
2. Goods that are bought, which are delivered late rather than not at all. If B fits nowhere, its
   window closes 5 minutes later, then 10 more, and so on until it fits.

The plan is judged on the true day afterwards, which names both kinds of fault.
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
from dockplan.search.lns.feasible_part import feasible_part
from dockplan.search.timetable import Timekeeper

# Bought goods that find no place are allowed to be later by each of these minutes in turn.
_EXTRA_MINUTES = (5.0, 10.0, 20.0, 40.0, 80.0, 160.0, 320.0, 1e6)
_ITERATIONS_A_TRY = 3000
# The share of a run that looks for a plan in which all bought goods are on time.
_STRICT_SHARE = 0.4
_HOURS = ("end", "max_duty_minutes", "max_driving_minutes")


def around_commitments(job: Job, search: Callable[[Job], Outcome]) -> Outcome:
    """Runs the search, after shorter runs that find the least relaxation that it needs."""
    kept, seconds, iterations = job.kept, job.limits.seconds, job.limits.iterations
    job = replace(job, instance=relaxed_for_the_past(job.instance, kept))

    def advanced(job: Job, limits: Limits) -> Job:
        return replace(job, start=search(replace(job, limits=limits, observer=None)).plan or Plan())

    quick, day = Limits(None, _ITERATIONS_A_TRY, job.limits.stop), job.instance
    if job.start and kept.bought and _undelivered(day, feasible_part(day, job.start, kept), kept):
        job = advanced(job, quick)
        if job.start and _undelivered(day, job.start, kept):
            share = (
                seconds and _STRICT_SHARE * seconds,
                iterations and int(_STRICT_SHARE * iterations),
            )
            job = advanced(job, Limits(*share, job.limits.stop))
    for minutes in _EXTRA_MINUTES:
        if job.start and (missing := _undelivered(day, job.start, kept)) and not job.interrupted():
            job = advanced(_with_more_time(job, job.start, missing, minutes), quick)
    return search(job)


def _undelivered(day: Instance, plan: Plan, kept: Commitments) -> set[str]:
    """Names the goods that are bought and could be delivered, but that the plan leaves out."""
    orders = (day.order_by_id[name] for name in kept.bought - plan.carriers("delivery").keys())
    return {
        order.id
        for order in orders
        if not (order.excluded or order.delivery.by_others or kept.is_stranded(order.id))
    }


def _with_more_time(job: Job, plan: Plan, missing: Set[str], minutes: float) -> Job:
    """Extends the windows of the missing deliveries, and the hours of the trucks that hold them.

    Such a truck is barred from new orders, which must not gain from its longer day.
    """
    day, kept = job.instance, job.kept
    holders = frozenset(filter(None, (kept.carrier.get((name, "delivery")) for name in missing)))
    barred = dict(job.barred)
    for name in day.order_by_id.keys() - plan.carriers("delivery").keys() - kept.bought:
        barred[name, "delivery"] = holders.union(barred.get((name, "delivery"), ()))

    def order(old: Order) -> Order:
        if old.id not in missing or old.delivery.close is None:
            return old
        return replace(old, delivery=replace(old.delivery, close=old.delivery.close + minutes))

    def truck(old: Truck) -> Truck:
        limits = {key: getattr(old, key) for key in _HOURS if old.id in holders}
        return replace(old, **{k: most + minutes for k, most in limits.items() if most is not None})

    day = replace(day, orders=tuple(map(order, day.orders)), trucks=tuple(map(truck, day.trucks)))
    return replace(job, instance=day, barred=barred)


def relaxed_for_the_past(instance: Instance, kept: Commitments) -> Instance:
    """Relaxes the day just so far that the commitments alone break no rule."""
    if kept.now is None:
        return instance
    committed = evaluate(instance, Timekeeper(instance, kept).timed(kept.skeleton()))
    is_late = {fault.order for fault in committed.violations if fault.rule == "others"}
    is_late |= {fault.order for fault in committed.violations if fault.rule in ("window", "closed")}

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

    trucks = tuple(
        _with_limits_that_it_needs(instance, truck, committed, kept) for truck in instance.trucks
    )
    budget = instance.budget
    return replace(
        instance,
        dock=replace(instance.dock, close=None),
        orders=tuple(map(order, instance.orders)),
        trucks=trucks,
        budget=None if budget is None else max(budget, committed.purchases),
    )


def _with_limits_that_it_needs(
    instance: Instance, truck: Truck, committed: Evaluation, kept: Commitments
) -> Truck:
    """Raises a truck's limits on hours and load to what its committed stops take."""
    end = instance.shift(truck)[1]
    truck = replace(truck, end=end if math.isfinite(end) else None)
    if (day := committed.truck_by_id.get(truck.id)) is None:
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
    relaxed: dict[str, Any] = {
        k: max(most, needed[k]) for k, most in limits.items() if most is not None
    }
    return replace(truck, **relaxed)
