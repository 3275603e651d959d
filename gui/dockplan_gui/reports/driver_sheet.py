"""One driver's day, in the order in which it happens. It shows no prices."""

import math
from dataclasses import replace

from dockplan.model.checking.doors import calls_of, door_name
from dockplan.model.day.instance import TOLERANCE, Instance, Order, Place, Side, Stop
from dockplan.model.plan.routes import Plan, Route
from dockplan.model.plan.schedule import Break, Evaluation, Tour, TruckDay, Visit
from dockplan.model.wording import clock, count, duration, listing, number, spans_text
from dockplan_gui.reports.blocks import TICK_BOX, Block, Cells, Column, Text, Typesetter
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

_LEAST_MAP, _TALLEST_MAP = 120, 340
_MAP_GAP = 12
_LONG_WAIT = 15
_MOST_KEPT_NAMED = 12
_BEFORE_ORDER = (Column("Stop", 38), Column("Arrive", 78), Column("Place"))
_AFTER_ORDER = (
    Column("Quantity", 62, True),
    Column("Window", 96, True),
    Column("Leave", 58, True),
    Column("On board", 66, True),
    Column("Done", 42, True),
)
_DOCK_COLUMNS = (
    Column("Quantity", 62, True),
    Column("", 14),
    Column("From or to"),
    Column("For"),
    Column("Done", 42, True),
)


def driver_sheet(
    setter: Typesetter, instance: Instance, plan: Plan, evaluation: Evaluation, day: TruckDay
) -> Section:
    truck = instance.truck_by_id[day.truck]
    pickups, deliveries = _orders(day.pickup), _orders(day.delivery)
    figures = [
        ("Start", clock(day.start)),
        ("Finish", clock(day.end)),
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
    tables = [
        *_tour(setter, instance, day, day.pickup, order_column),
        *_dock(setter, instance, plan, day, order_column),
        *_tour(setter, instance, day, day.delivery, order_column),
    ]
    own = _only(instance, {*pickups, *deliveries}), Plan((Route(truck.id, pickups, deliveries),))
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
    subtitle = f"{whose}. Every tour starts and ends at {instance.dock.place}."
    return Section(truck.id, subtitle, LIGHT.truck(instance.trucks.index(truck)), blocks)


def withdrawn_sheet(setter: Typesetter, instance: Instance, truck: str) -> Section:
    """For a driver who has a sheet, and no longer a tour."""
    text = "The earlier sheet no longer holds: this truck has no tour in the plan."
    known = instance.truck_by_id.get(truck)
    subtitle = f"For {known.driver}" if known and known.driver else "For its driver"
    return Section(truck, subtitle, LIGHT.muted, [setter.paragraph(text, "strong")])


def _alerts(evaluation: Evaluation, day: TruckDay) -> list[str]:
    alerts = [goods.message for goods in evaluation.stranded if goods.truck == day.truck]
    if day.out_of_service is not None:
        alerts.insert(0, f"Out of service from {clock(day.out_of_service)}.")
    return alerts


def _orders(tour: Tour | None) -> tuple[str, ...]:
    return tuple(visit.order for visit in tour.visits) if tour else ()


def _only(instance: Instance, orders: set[str]) -> Instance:
    """Laying out the whole day's map once for each truck would take minutes on a large day."""
    own = tuple(order for order in instance.orders if order.id in orders)
    names = {
        instance.dock.place,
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


def _pause_row(what: str, rest: Break) -> Cells:
    place = Text(f"{what} {rest.where}", "strong", duration(rest.end - rest.start))
    return [
        "",
        time_cell(rest.start, "strong"),
        place,
        "",
        "",
        "",
        time_cell(rest.end),
        "",
        TICK_BOX,
    ]


def _wait(visit: Visit) -> str:
    return f"wait {number(visit.wait, 0)} min" if visit.wait >= 1 else ""


def _is_within(visits: list[Visit], rest: Break) -> bool:
    """After the truck has come to the place, and before its last order there."""
    is_there = rest.place == visits[0].place
    return is_there and visits[0].arrival - TOLERANCE <= rest.start < visits[-1].start


def _call(
    instance: Instance, side: Side, stop: int, visits: list[Visit], pauses: list[tuple[str, Break]]
) -> list[Cells]:
    """One stop for the driver, with a row for each of its orders."""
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
        Text(f"{what} here, {clock(rest.start)}–{clock(rest.end)}", "note")
        for what, rest in pauses
        if _is_within(visits, rest)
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
    return [
        [
            *lead,
            Text(count(len(orders), "order"), "small"),
            together,
            "",
            *leaving,
            "",
            *about_place,
        ],
        *(
            ["", resumed(visit), _about_order(order, side), *goods(order), "", "", TICK_BOX]
            for visit, order in zip(visits, orders, strict=True)
        ),
    ]


def _later_start(tour: Tour) -> str:
    """In a plan that states no times a truck leaves as early as it may, which can be midnight."""
    wait = tour.visits[0].wait
    worth_saying = _LONG_WAIT <= wait < math.inf
    return f"{clock(math.floor(tour.departure + wait))} is early enough" if worth_saying else ""


def _tour(
    setter: Typesetter, instance: Instance, day: TruckDay, tour: Tour | None, order_column: Column
) -> list[Block]:
    if tour is None:
        return []
    picking = tour.side == "pickup"
    leaving, returning = ("0", number(tour.load)) if picking else (number(tour.load), "0")
    leave = Text("Leave the dock", below="" if day.breaks else _later_start(tour))
    kinds, calls = (("Break", day.breaks), ("Held up", day.hold_ups)), tour.calls
    pauses = [(what, rest) for what, rests in kinds for rest in rests if _is_on(tour, rest)]
    timed = [
        (visits[0].start, _call(instance, tour.side, stop, visits, pauses))
        for stop, visits in enumerate(calls, 1)
    ]
    timed += [
        (rest.start, [_pause_row(what, rest)])
        for what, rest in pauses
        if not any(_is_within(visits, rest) for visits in calls)
    ]
    end = "Out of service" if day.ends_on_the_road(tour) else "Back at the dock"
    groups: list[list[Cells]] = [
        [["", "", leave, "", "", "", time_cell(tour.departure, "strong"), leaving, ""]],
        *(rows for _, rows in sorted(timed, key=lambda pair: pair[0])),
        [["", time_cell(tour.back, "strong"), end, "", "", "", "", returning, ""]],
    ]
    aside = f"{count(len(calls), 'stop')}, {km_text(tour.km)} km"
    columns = (*_BEFORE_ORDER, order_column, *_AFTER_ORDER)
    return setter.grouped_table("Pick up" if picking else "Deliver", aside, columns, groups)


def _is_on(tour: Tour | None, rest: Break) -> bool:
    return tour is not None and tour.departure - TOLERANCE <= rest.start < tour.back - TOLERANCE


def _dock(
    setter: Typesetter, instance: Instance, plan: Plan, day: TruckDay, order_column: Column
) -> list[Block]:
    """Loading is listed last stop first, which leaves the first stop's goods by the door."""
    calls = enumerate(day.delivery.calls if day.delivery else (), 1)
    stop_of = {visit.order: stop for stop, visits in calls for visit in visits}
    steps: list[tuple[float, list[Cells]]] = [
        (rest.start, [[span_cell(rest), Text("Break", "strong"), "", "", "", "", "", TICK_BOX]])
        for rest in day.breaks
        if not _is_on(day.pickup, rest) and not _is_on(day.delivery, rest)
    ]
    for _, side, work in calls_of([day]):
        task, door = "Unload" if side == "pickup" else "Load", door_name(instance.dock, side, work)
        carriers = plan.carriers("delivery" if side == "pickup" else "pickup")
        rows: list[Cells] = []
        for name in reversed(work.orders):
            order = instance.order_by_id[name]
            lead: Cells = ["", Text(task)]
            if not rows:
                lead = [span_cell(work), Text(task + (door and f" at {door}"), "strong")]
            target = order.delivery.place + (f" (stop {stop_of[name]})" if name in stop_of else "")
            other = other_party(order, side, carriers)
            rows.append([*lead, name, number(order.quantity), "", other, target, TICK_BOX])
        steps.append((work.start, rows))
    if day.pickup and day.ends_on_the_road(day.pickup):
        return []
    if not steps:
        return [setter.heading("At the dock", "Nothing to unload or load: all stays on board.")]
    columns = (Column("Time", 104), Column("Task", 136), order_column, *_DOCK_COLUMNS)
    in_order = [rows for _, rows in sorted(steps, key=lambda step: step[0])]
    blocks = setter.grouped_table("At the dock", "", columns, in_order, ruled_within=True)
    kept = [name for name in _orders(day.pickup) if name in stop_of]
    remarks = [f"Keep on board: {listing(kept, _MOST_KEPT_NAMED)}."] if kept else []
    remarks += [f"Loading starts when {day.waits_for} has unloaded."] if day.waits_for else []
    return [*blocks, setter.paragraph(" ".join(remarks))] if remarks else blocks
