"""What a new plan changes for each driver, and what it earns."""

import hashlib
import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby, product

from dockplan.model.checking.doors import at_door
from dockplan.model.day.instance import SIDES, Instance, Side
from dockplan.model.plan.schedule import Evaluation, Round, Tour, TruckDay, Visit
from dockplan.model.plan.steps import OTHER_SIDE, Step
from dockplan.model.wording import clock, count, duration, listing, priced

_MOST_NAMED = 8


@dataclass(frozen=True)
class PlanChanges:
    """How two plans differ. `by_truck` has a few sentences for each truck whose day does."""

    profit_before: float
    profit_after: float
    currency: str
    added: tuple[str, ...]
    dropped: tuple[str, ...]
    moved_stops: int
    by_truck: dict[str, tuple[str, ...]]
    # Stranded goods, and rules that the new plan breaks.
    warnings: tuple[str, ...]
    # By either plan, though wanted. The last come first, as a late order is among them.
    unserved: tuple[str, ...]

    @property
    def earnings(self) -> str:
        before, after = (priced(p, self.currency) for p in (self.profit_before, self.profit_after))
        if before == after:
            return f"Profit stays at {after}."
        gain = self.profit_after - self.profit_before
        trend = f"{'rises' if gain > 0 else 'falls'} by {priced(abs(gain), self.currency)}"
        return f"Profit {trend}, from {before} to {after}."

    @property
    def extent(self) -> str:
        if not self.by_truck:
            return "No driver's sheet changes."
        moved = (
            count(self.moved_stops, "stop goes", "stops go") if self.moved_stops else "No stop goes"
        )
        sheets = count(len(self.by_truck), "driver's sheet changes", "drivers' sheets change")
        return f"{moved} to another truck, and {sheets}."

    @property
    def choice(self) -> str:
        """Which orders are added and dropped; empty if the same are served."""
        lists = ("now serves", self.added), ("no longer serves", self.dropped)
        return " ".join(f"It {verb} {listing(names)}." for verb, names in lists if names)

    @property
    def left_out(self) -> str:
        return f"Still not served: {listing(self.unserved)}." if self.unserved else ""


def changes_between(instance: Instance, before: Evaluation, after: Evaluation) -> PlanChanges:
    lines = {t.id: tuple(_for_truck(instance, t.id, before, after)) for t in instance.trucks}
    settled = before.served | after.served | {goods.order for goods in after.stranded}
    old_stops = before.visit_by_stop.items()
    return PlanChanges(
        before.profit,
        after.profit,
        instance.currency,
        tuple(o.id for o in instance.orders if o.id in after.served and o.id not in before.served),
        tuple(o.id for o in instance.orders if o.id in before.served and o.id not in after.served),
        sum(after.carrier(*stop) not in (None, visit.truck) for stop, visit in old_stops),
        {truck: sentences for truck, sentences in lines.items() if sentences},
        tuple(each.message for each in after.stranded) + tuple(v.message for v in after.violations),
        tuple(o.id for o in reversed(instance.orders) if not (o.excluded or o.id in settled)),
    )


def sheet_marks(instance: Instance, evaluation: Evaluation) -> dict[str, str]:
    """Give each truck a short text that changes whenever its driver's sheet does."""
    facts = {day.truck: repr([*_facts(instance, day, evaluation)]) for day in evaluation.trucks}
    return {
        t: hashlib.sha256(text.encode(errors="replace")).hexdigest()[:16]
        for t, text in facts.items()
    }


def _facts(instance: Instance, day: TruckDay, evaluation: Evaluation) -> Iterator[object]:
    """Give all that a driver's sheet says. Saved marks are made of this, so its form must stay."""
    truck = instance.truck_by_id[day.truck]
    yield truck.driver, float(truck.capacity), day.out_of_service, day.waits_for
    yield [(clock(rest.start), clock(rest.end)) for rest in (*day.breaks, *day.hold_ups)]
    for each in day.rounds:
        for tour, work in ((each.pickup, each.unloading), (each.delivery, each.loading)):
            if tour:
                yield from _tour_facts(instance, tour)
            if work:
                yield clock(work.start), clock(work.end), work.door
                yield [(o, evaluation.carrier(o, OTHER_SIDE[work.side])) for o in work.orders]
        if instance.has_rounds_or_yards:
            yield from _round_facts(instance, each, evaluation)


def _round_facts(instance: Instance, own: Round, evaluation: Evaluation) -> Iterator[object]:
    """Give what a sheet says only on a day with rounds or yards."""
    for tour in own.tours:
        end = instance.place_by_id[tour.destination or tour.origin]
        yield tour.origin, end.id, end.address, end.phone, end.notes
    for work in filter(None, (own.unloading, own.loading)):
        partners = (evaluation.visit_by_stop.get((o, OTHER_SIDE[work.side])) for o in work.orders)
        yield work.waits_for, [_round_named(evaluation, visit) for visit in partners if visit]


def _round_named(evaluation: Evaluation, visit: Visit) -> str:
    """Give " in round 2"; empty if the stop's truck makes only one."""
    has_several = len(evaluation.truck_by_id[visit.truck].rounds) > 1
    return f" in round {visit.steps[-1].round}" * has_several


def _tour_facts(instance: Instance, tour: Tour) -> Iterator[object]:
    yield clock(tour.departure), clock(tour.back)
    for visit in tour.visits:
        order, place = instance.order_by_id[visit.order], instance.place_by_id[visit.place]
        stop = order.stop(tour.side)
        yield order.id, order.excluded, order.notes
        yield place.id, place.address, place.phone, place.notes
        yield [float(figure) for figure in (order.quantity, order.weight, order.volume)]
        hours = stop.open, stop.close or 0, *(time for span in stop.closed for time in span)
        yield [clock(time) for time in (visit.arrival, visit.start, visit.departure, *hours)]
        yield sorted(order.needs_at(tour.side)), [float(at) for at in place.position or ()]


def _for_truck(instance: Instance, truck: str, old: Evaluation, new: Evaluation) -> Iterator[str]:
    was, day = old.truck_by_id.get(truck), new.truck_by_id.get(truck)
    if was and day and [*_facts(instance, was, old)] == [*_facts(instance, day, new)]:
        return
    lines = [*_incidents(was, day)]
    for side in SIDES:
        before, after = (each.visits_of(side) if each else [] for each in (was, day))
        lines += _stops_changed(instance, side, before, after, old, new)
    if was and day:
        lines += [*_dock_changed(instance, was, day, old, new), *_times_changed(was, day)]
    if was or day:
        yield from lines or ["The same stops, with small changes to its sheet."]


def _incidents(was: TruckDay | None, day: TruckDay | None) -> Iterator[str]:
    if was is None or day is None:
        yield f"Now drives, from {clock(day.start)}." if day else "Does not drive after all."
        return
    if day.out_of_service is not None and was.out_of_service is None:
        yield f"Out of service from {clock(day.out_of_service)}."
    if len(day.rounds) != len(was.rounds):
        yield f"Makes {count(len(day.rounds), 'round')}, not {len(was.rounds)}."
    for held in day.hold_ups[len(was.hold_ups) :]:
        yield f"Held up for {duration(held.end - held.start)} from {clock(held.start)}."


def _stops_changed(
    instance: Instance,
    side: Side,
    was: list[Visit],
    now: list[Visit],
    old: Evaluation,
    new: Evaluation,
) -> Iterator[str]:
    def is_brought(visit: Visit) -> bool:
        """Say whether others bring goods that may not have come yet. Stranded ones have."""
        order = instance.order_by_id.get(visit.order)
        if order is None or order.excluded or any(s.order == order.id for s in new.stranded):
            return False
        return order.pickup.by_others

    before, after = [visit.order for visit in was], [visit.order for visit in now]
    for visit in (visit for visit in now if visit.order not in before):
        source = f", from {truck}" if (truck := old.carrier(visit.order, side)) else ""
        hint = " Its goods must be at the dock." * (not truck and is_brought(visit))
        when = clock(visit.start) + _round_named(new, visit)
        yield f"New {side}: {visit.order} at {visit.place}, {when}{source}.{hint}"
    for visit in (visit for visit in was if visit.order not in after):
        fate = f"goes to {truck}" if (truck := new.carrier(visit.order, side)) else "is dropped"
        hint = " If others have brought its goods, make it required."
        hint *= not truck and is_brought(visit) and not instance.order_by_id[visit.order].required
        yield f"The {side} of {visit.order} at {visit.place} {fate}.{hint}"
    old_round, new_round = ({v.order: v.steps[-1].round for v in each} for each in (was, now))
    stops = "pickups" if side == "pickup" else "deliveries"
    staying = {name for name in after if old_round.get(name) == new_round[name]}
    for number, own in groupby(after, new_round.__getitem__):
        if moved := [name for name in own if name in old_round and name not in staying]:
            verb = (
                f"{side} of {moved[0]} is"
                if len(moved) == 1
                else f"{stops} of {listing(moved)} are"
            )
            yield f"The {verb} now in round {number}."
    if [name for name in before if name in staying] != [name for name in after if name in staying]:
        yield f"Its {stops} come in a new sequence: {listing(after, _MOST_NAMED)}."


def _dock_changed(
    instance: Instance, was: TruckDay, day: TruckDay, old: Evaluation, new: Evaluation
) -> Iterator[str]:
    old_work, new_work = ({(s.round, s.side): s for s in each.handlings} for each in (was, day))
    for number, side in product(range(1, len(day.rounds) + 1), SIDES):
        verb, link = ("Unloads", "for") if side == "pickup" else ("Loads", "from")
        verb = f"Round {number}: {verb.lower()}" if len(day.rounds) > 1 else verb
        before, work = old_work.get((number, side)), new_work.get((number, side))
        if work is None:
            yield from [f"{verb} nothing at the dock."] if before else []
            continue
        door, other = at_door(instance.dock, work), OTHER_SIDE[side]
        if before is None or (clock(before.start), before.door) != (clock(work.start), work.door):
            yield f"{verb} at {clock(work.start)}{door and ',' + door}."
        for order in (order for order in work.orders if old.carrier(order, side) == day.truck):
            if (partner := new.carrier(order, other)) == old.carrier(order, other):
                continue
            if partner == day.truck:
                own = new.visit_by_stop[order, other].steps[-1].round
                yield f"{verb} {order} {link} its own round {own}."
            elif partner:
                yield f"{verb} {order} {link} {partner}."
            elif side == "pickup":
                yield f"{verb} {order}, which now stays at the dock."


def _times_changed(was: TruckDay, day: TruckDay) -> Iterator[str]:
    if clock(was.start) != clock(day.start):
        yield f"Starts at {clock(day.start)}, not {clock(was.start)}."
    starts = {(step.order, step.side): step.start for step in was.steps_of("serve")}
    shifts = [
        (round(step.start) - round(start), step)
        for step in day.steps_of("serve")
        if math.isfinite((start := starts.get((step.order, step.side), math.inf)) - step.start)
    ]
    for sign, trend in ((1, "later"), (-1, "earlier")):
        if moved := [(sign * by, step) for by, step in shifts if sign * by > 0]:
            yield _shifted(moved, trend)
    if clock(was.end) != clock(day.end) and day.out_of_service is None:
        yield f"Finishes at {clock(day.end)}, not {clock(was.end)}."


def _shifted(moved: list[tuple[int, Step]], trend: str) -> str:
    """Say how far stops move in time, and name the one that moves most, as the one to ring."""
    most, step = max(moved, key=lambda shift: shift[0])
    stop, start = f"{step.order} at {step.place}", clock(step.start)
    if len(moved) == 1:
        return f"The {step.side} of {stop} is {duration(most)} {trend}, at {start}."
    stops = count(len(moved), "stop")
    if all(by == most for by, _ in moved):
        return f"{stops} are {duration(most)} {trend}, from {stop}, now {start}."
    return f"{stops} are up to {duration(most)} {trend}; the most is {stop}, now {start}."
