"""One driver's day, in the order in which it happens. It shows no prices."""

import math
from collections.abc import Sequence
from dataclasses import replace

from dockplan.facade.day import SIDES, TOLERANCE, Instance, Order, Place, Side, Stop
from dockplan.facade.plan import (
    Evaluation,
    Plan,
    Round,
    Step,
    Tour,
    TruckDay,
    Visit,
    at_door,
    door_groups,
)
from dockplan.facade.wording import clock, count, duration, listing, number, spans_text
from dockplan_gui.reports.blocks import TICK_BOX, Block, Cells, PrintColumn, Text, Typesetter
from dockplan_gui.reports.pages import Section, paginate
from dockplan_gui.reports.parts import (
    broken_rules,
    km_text,
    map_block,
    other_party,
    replanned,
    span_cell,
    time_cell,
)
from dockplan_gui.theme import LIGHT
from dockplan_gui.views.describing import goods_text
from dockplan_gui.views.rounds import (
    begins_in_place,
    end_text,
    place_text,
    round_text,
    rounds_as_driven,
    steps_before_pickups,
)

_LEAST_MAP, _TALLEST_MAP = 120, 340
_MAP_GAP = 12
_LONG_WAIT = 15
_MOST_KEPT_NAMED = 12
_BEFORE_ORDER = (PrintColumn("Stop", 38), PrintColumn("Arrive", 78), PrintColumn("Place"))
_AFTER_ORDER = (
    PrintColumn("Quantity", 62, True),
    PrintColumn("Window", 96, True),
    PrintColumn("Leave", 58, True),
    PrintColumn("On board", 66, True),
    PrintColumn("Done", 42, True),
)
_DOCK_COLUMNS = (
    PrintColumn("Quantity", 62, True),
    PrintColumn("", 14),
    PrintColumn("From or to"),
    PrintColumn("For"),
    PrintColumn("Done", 42, True),
)


def driver_sheet(
    setter: Typesetter, instance: Instance, plan: Plan, evaluation: Evaluation, day: TruckDay
) -> Section:
    truck = instance.truck_by_id[day.truck]
    pickups, deliveries = ([visit.order for visit in day.visits_of(side)] for side in SIDES)
    figures = [
        ("Start", clock(day.start)),
        ("Finish", clock(day.end)),
        *([("Rounds", f"{len(day.rounds)}")] if len(day.rounds) > 1 else []),
        ("Pickups", f"{len(pickups):,}"),
        ("Deliveries", f"{len(deliveries):,}"),
        ("Kilometres", km_text(day.km)),
        ("Capacity", number(truck.capacity)),
        *([("Breaks", f"{len(day.breaks):,}")] if truck.break_after_minutes else []),
    ]
    order_column = setter.fitted("Order", (*pickups, *deliveries, "Orders"))
    faults = [violation for violation in evaluation.violations if violation.truck == truck.id]
    head = [
        setter.figures(figures),
        *replanned(setter, plan, _alerts(evaluation, day)),
        *broken_rules(setter, faults),
    ]
    tables = []
    for each in rounds_as_driven(day):
        early = steps_before_pickups(each)
        tables += _tour(setter, instance, day, each.pickup, order_column, early)
        if not (each.pickup and day.ends_on_the_road(each.pickup)):
            call = replace(each, at_dock=each.at_dock[len(early) :])
            tables += _dock(setter, instance, evaluation, day, call, order_column)
        tables += _tour(setter, instance, day, each.delivery, order_column)
    course = f"Every tour starts and ends at {instance.dock.place}."
    if instance.has_rounds_or_yards:
        first, last = (
            place_text(instance, p) for p in (instance.start_of(truck), day.steps[-1].place)
        )
        course = f"The day starts{f' at {first}' * (first != last)} and ends at {last}."
        closing = setter.paragraph(f"The day ends at {last}, at {clock(day.end)}.", "strong")
        tables = [*tables[:-1], replace(tables[-1], clings=True), setter.gap(6), closing]
    own = _only(instance, day), Plan(plan.routes_by_truck[truck.id])
    # The lists come first. The map has what room they leave, or else a page of its own.
    pages = paginate(head + tables, setter.room)
    spare = setter.room - sum(block.height for block in pages[-1]) - _MAP_GAP - 1
    height = min(spare, _TALLEST_MAP) if spare >= _LEAST_MAP else setter.width
    picture = map_block(setter, *own, height, truck.id)
    if len(pages) == 1 and spare >= _LEAST_MAP:
        blocks = head + picture + tables
    else:
        blocks = head + tables + [setter.gap(_MAP_GAP)] * bool(picture) + picture
    whose = f"Driver sheet for {truck.driver}" if truck.driver else "Driver sheet"
    subtitle = f"{whose}. {course}"
    return Section(truck.id, subtitle, LIGHT.truck(instance.trucks.index(truck)), blocks)


def withdrawn_sheet(setter: Typesetter, instance: Instance, truck: str) -> Section:
    """Withdraw the sheet of a driver who no longer has a tour."""
    text = "The earlier sheet no longer holds: this truck has no tour in the plan."
    known = instance.truck_by_id.get(truck)
    subtitle = f"For {known.driver}" if known and known.driver else "For its driver"
    return Section(truck, subtitle, LIGHT.muted, [setter.paragraph(text, "strong")])


def _alerts(evaluation: Evaluation, day: TruckDay) -> list[str]:
    alerts = [goods.message for goods in evaluation.stranded if goods.truck == day.truck]
    if day.out_of_service is not None:
        alerts.insert(0, f"Out of service from {clock(day.out_of_service)}.")
    return alerts


def _only(instance: Instance, day: TruckDay) -> Instance:
    """Cut the day down to a truck's own: a large day's whole map for each truck takes minutes."""
    orders = {step.order for step in day.steps}
    own = tuple(order for order in instance.orders if order.id in orders)
    names = {
        instance.dock.place,
        *(place for tour in day.tours for place in (tour.origin, tour.destination)),
        *(s.place for order in own for s in (order.pickup, order.delivery)),
    }
    return replace(instance, orders=own, places=tuple(p for p in instance.places if p.id in names))


def _window(stop: Stop) -> Text:
    opens, closes = time_cell(stop.open), time_cell(stop.close or 0)
    if stop.close is None:
        return Text(f"from {opens.text}" if stop.open else "any time", below=opens.below)
    days = closes.below if opens.below or not stop.open else closes.below and f"to {closes.below}"
    return Text(f"{opens.text}–{closes.text}" if stop.open else f"by {closes.text}", below=days)


def _place(instance: Instance, name: str, km: float) -> Text:
    place = instance.place_by_id[name]
    details = [f"{km_text(km)} km" if math.isfinite(km) else "no road"] if km else []
    if place.doubt or place.found.startswith(("town", "postcode")):
        details.append("position not exact")
    elif km and place.lat is not None and place.lon is not None:
        details.append(f"{place.lat:.5f}, {place.lon:.5f}")
    return Text(name, "strong", " · ".join(details))


def _about_place(place: Place) -> list[Text]:
    contact = " · ".join(filter(None, [place.address, place.phone and f"Tel. {place.phone}"]))
    lines: list[Text] = [Text(contact), Text(place.notes, "note")]
    return [line for line in lines if line.text]


def _about_order(order: Order, side: Side) -> Text:
    shut = f"shut {spans_text(closed)}" if (closed := order.stop(side).closed) else ""
    goods = " · ".join(filter(None, [shut, goods_text(order, side)]))
    return Text(order.notes, "note", goods) if order.notes else Text(goods, "small")


def _pause_row(pause: Step) -> Cells:
    what = f"{pause.kind.capitalize()} {pause.where}"
    start, end = time_cell(pause.start, "strong"), time_cell(pause.end)
    place = Text(what, "strong", duration(pause.end - pause.start))
    return ["", start, place, "", "", "", end, "", TICK_BOX]


def _wait(visit: Visit) -> str:
    return f"wait {number(visit.wait, 0)} min" if visit.wait >= 1 else ""


def _call(
    instance: Instance, side: Side, stop: int, visits: list[Visit], pauses: list[Step]
) -> list[Cells]:
    """Make one stop for the driver, with a row for each of its orders and the pauses there."""
    first, last = visits[0], visits[-1]
    lead: Cells = [
        Text(str(stop), "strong"),
        time_cell(first.arrival, "strong", _wait(first)),
        _place(instance, first.place, first.leg_km),
    ]
    leaving: Cells = [time_cell(last.departure), number(last.load)]
    about_place = _about_place(instance.place_by_id[first.place])
    if first.check_in >= 1:
        about_place.append(Text(f"Check-in takes {duration(first.check_in)}", "small"))
    about_place += [
        Text(f"{pause.kind.capitalize()} here, {clock(pause.start)}–{clock(pause.end)}", "note")
        for pause in pauses
    ]
    orders = [instance.order_by_id[visit.order] for visit in visits]

    def resumed(visit: Visit) -> Text | str:
        is_later = visit is not first and visit.start - visit.arrival >= 1
        return time_cell(visit.start, below=_wait(visit)) if is_later else ""

    def goods(order: Order) -> Cells:
        return [order.id, Text(number(order.quantity), "strong"), _window(order.stop(side))]

    if len(orders) == 1:
        about = [text for text in [_about_order(orders[0], side)] if text.text]
        return [[*lead, *goods(orders[0]), *leaving, TICK_BOX, *about_place, *about]]
    together = number(math.fsum(order.quantity for order in orders))
    how_many = Text(count(len(orders), "order"), "small")
    return [
        [*lead, how_many, together, "", *leaving, "", *about_place],
        *(
            ["", resumed(visit), _about_order(order, side), *goods(order), "", "", TICK_BOX]
            for visit, order in zip(visits, orders, strict=True)
        ),
    ]


def _later_start(tour: Tour) -> str:
    """Say how late the truck may leave, where a plan without times sends it off too early."""
    wait = tour.visits[0].wait if tour.visits else 0.0
    worth_saying = _LONG_WAIT <= wait < math.inf
    return f"{clock(math.floor(tour.departure + wait))} is early enough" if worth_saying else ""


def _heading(day: TruckDay, number: int, title: str) -> str:
    return f"Round {number}: {title.lower()}" if round_text(day, number) else title


def _tour(
    setter: Typesetter,
    instance: Instance,
    day: TruckDay,
    tour: Tour | None,
    order_column: PrintColumn,
    steps_before: Sequence[Step] = (),
) -> list[Block]:
    if tour is None:
        return []
    picking = tour.side == "pickup"
    leaving, returning = ("0", number(tour.load)) if picking else (number(tour.load), "0")
    origin = place_text(instance, tour.origin)
    verb = "Begin at" if begins_in_place(instance, tour) else "Leave"
    leave = Text(f"{verb} {origin}", below="" if day.breaks else _later_start(tour))
    groups: list[list[Cells]] = [[_pause_row(step)] for step in steps_before if step.is_pause]
    groups.append([["", "", leave, "", "", "", time_cell(tour.departure, "strong"), leaving, ""]])
    for stop, visits in enumerate(tour.calls, 1):
        pauses = [step for visit in visits for step in visit.steps if step.is_pause]
        on_the_way = [pause for pause in pauses if pause.start < visits[0].arrival - TOLERANCE]
        groups += [[_pause_row(pause)] for pause in on_the_way]
        groups.append(_call(instance, tour.side, stop, visits, pauses[len(on_the_way) :]))
    groups += [[_pause_row(s)] for s in tour.way_back if s.is_pause and s.start < tour.back]
    if end := end_text(instance, day, tour):
        place, about = Text(end), []
        if (yard := tour.destination) and yard != instance.dock.place:
            place = _place(instance, yard, tour.steps[-1].km)._replace(text=f"End at {yard}")
            about = _about_place(instance.place_by_id[yard])
        arrival = time_cell(tour.back, "strong")
        groups.append([["", arrival, place, "", "", "", "", returning, "", *about]])
    title, aside = f"To {place_text(instance, tour.destination)}", f"{km_text(tour.km)} km"
    if tour.visits:
        title = _heading(day, tour.round, "Pick up" if picking else "Deliver")
        aside = f"{count(len(tour.calls), 'stop')}, {aside}"
    return setter.grouped_table(title, aside, (*_BEFORE_ORDER, order_column, *_AFTER_ORDER), groups)


def _dock(
    setter: Typesetter,
    instance: Instance,
    evaluation: Evaluation,
    day: TruckDay,
    own: Round,
    order_column: PrintColumn,
) -> list[Block]:
    """List a call at the dock. Loading is last stop first, so the first goods are at hand."""
    calls = enumerate(own.delivery.calls if own.delivery else (), 1)
    stop_of = {visit.order: stop for stop, visits in calls for visit in visits}
    groups: list[list[Cells]] = []
    for step in own.at_dock:
        task = step.kind.capitalize()
        rows: list[Cells] = []
        lead: Cells = [span_cell(step), Text(task + at_door(instance.dock, step), "strong")]
        if step.kind == "break":
            rows.append([*lead, "", "", "", "", "", TICK_BOX])
        for name in reversed(step.orders):
            order = instance.order_by_id[name]
            target = order.delivery.place + (f" (stop {stop_of[name]})" if name in stop_of else "")
            other = other_party(order, step, evaluation)
            rows.append([*lead, name, number(order.quantity), "", other, target, TICK_BOX])
            lead = ["", Text(task)]
        groups += [rows] if rows else []
    title = _heading(
        day,
        own.number,
        "Back at the dock"
        if own.number > 1 and day.rounds[own.number - 1].pickup
        else "At the dock",
    )
    if not groups:
        return [setter.heading(title, "Nothing to unload or load: all stays on board.")]
    # Rounds make the other columns longer, and they get the room that no door's name needs.
    task_width = 64 if instance.has_rounds_or_yards and not door_groups(instance.dock) else 136
    columns = (
        PrintColumn("Time", 104),
        PrintColumn("Task", task_width),
        order_column,
        *_DOCK_COLUMNS,
    )
    blocks = setter.grouped_table(title, "", columns, groups, ruled_within=True)
    kept = [v.order for v in own.pickup.visits if v.order in stop_of] if own.pickup else []
    remarks = [f"Keep on board: {listing(kept, _MOST_KEPT_NAMED)}."] if kept else []
    if own.loading and own.loading.waits_for:
        remarks.append(f"Loading starts when {own.loading.waits_for} has unloaded.")
    return [*blocks, setter.paragraph(" ".join(remarks))] if remarks else blocks
