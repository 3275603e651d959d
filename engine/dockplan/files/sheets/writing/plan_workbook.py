"""A plan as a workbook or a CSV file, for the people who carry it out."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import compress

from dockplan.files.atomic import PathLike, write_atomically
from dockplan.files.sheets.writing.xlsx_and_csv import (
    Figure,
    Format,
    Heading,
    OutputSheet,
    Value,
    csv_bytes,
    xlsx_bytes,
)
from dockplan.model.checking.doors import door_groups, handlings_by_door
from dockplan.model.day.instance import SIDES, Instance, Order, Side
from dockplan.model.day.site_rules import topics_of
from dockplan.model.plan.routes import Unserved
from dockplan.model.plan.schedule import Evaluation, TruckDay
from dockplan.model.plan.steps import Step

_ROUND_TITLES = ("Round", "Rounds", "From round", "To round")


def write_plan_workbook(
    path: PathLike,
    instance: Instance,
    evaluation: Evaluation,
    unserved: Sequence[Unserved],
    bound: float | None = None,
) -> None:
    sheets = [
        _summary(instance, evaluation, bound),
        _stops(instance, evaluation),
        _purchases(instance, evaluation),
        _hand_overs(instance, evaluation),
        *([_doors(instance, evaluation)] if door_groups(instance.dock) else []),
        *([_breaks(evaluation)] if any(day.breaks for day in evaluation.trucks) else []),
        _unserved(instance, unserved),
        _trucks(instance, evaluation),
    ]
    sheets = [_fitted(sheet, instance, evaluation) for sheet in sheets]
    write_atomically(path, xlsx_bytes(sheets))


def write_plan_csv(path: PathLike, instance: Instance, evaluation: Evaluation) -> None:
    """Write one row a stop, as in the workbook's Stops sheet."""
    write_atomically(path, csv_bytes(_fitted(_stops(instance, evaluation), instance, evaluation)))


def _fitted(sheet: OutputSheet, instance: Instance, evaluation: Evaluation) -> OutputSheet:
    """Take the columns about rounds out of a sheet, unless the day has rounds."""
    rounds = [t.max_rounds for t in instance.trucks] + [len(d.rounds) for d in evaluation.trucks]
    if max(rounds, default=1) > 1:
        return sheet
    kept = [heading.title not in _ROUND_TITLES for heading in sheet.headings]
    rows = [[*compress(row, kept)] for row in sheet.rows]
    return replace(sheet, headings=[*compress(sheet.headings, kept)], rows=rows)


def _headings(*groups: tuple[Format, str]) -> list[Heading]:
    return [Heading(title, form) for form, titles in groups for title in titles.split(", ")]


def _second(minutes: float | None) -> float | None:
    """Round a time to the second, which is what a time cell holds."""
    return None if minutes is None else round(minutes * 60, 0) / 60


def _summary(instance: Instance, evaluation: Evaluation, bound: float | None) -> OutputSheet:
    amounts = {
        "Profit": evaluation.profit,
        "Sales": evaluation.revenue,
        "Purchases": evaluation.purchases,
        "Driving cost": evaluation.driving_cost,
        "Drivers' cost": evaluation.duty_cost or None,
        "Fixed cost": evaluation.fixed_cost,
        "Budget": instance.budget,
        "No plan earns more than": bound,
    }
    rows: list[tuple[Value, Value]] = [("Day", instance.name), ("Dock", instance.dock.place)]
    details = ("Date", instance.date), ("Currency", instance.currency)
    rows += [(name, value) for name, value in details if value]
    rows += [(name, Figure(value, "money")) for name, value in amounts.items() if value is not None]
    rows += [
        ("Orders served", len(evaluation.served)),
        ("Orders not served", len(instance.orders) - len(evaluation.served)),
        ("Trucks used", len(evaluation.trucks)),
        ("Distance (km)", Figure(evaluation.km, "km")),
        ("Keeps the rules", "yes" if evaluation.feasible else "no"),
        *(("Stranded", goods.message) for goods in evaluation.stranded),
        *(("Broken rule", violation.message) for violation in evaluation.violations),
    ]
    return OutputSheet("Summary", [Heading("Figure"), Heading("Value", "number")], rows, False, 100)


def _stops(instance: Instance, evaluation: Evaluation) -> OutputSheet:
    rows: list[list[Value]] = []
    for day in evaluation.trucks:
        for tour in day.tours:
            calls = enumerate(tour.calls, 1)
            for number, visit in ((number, visit) for number, call in calls for visit in call):
                order = instance.order_by_id[visit.order]
                stop, place = order.stop(tour.side), instance.place_by_id[visit.place]
                times = (visit.arrival, visit.start, visit.departure, stop.open or None, stop.close)
                position = (place.lat, place.lon) if instance.in_degrees else (place.x, place.y)
                rows.append([
                    day.truck, tour.round, tour.side, number, order.id, visit.place, order.quantity,
                    *map(_second, times), round(visit.wait, 1), visit.load, visit.leg_km, *position,
                    instance.truck_by_id[day.truck].driver, place.address, place.phone,
                    " · ".join(filter(None, [place.notes, order.notes])),
                ])  # fmt: skip
    headings = _headings(
        ("text", "Truck"),
        ("number", "Round"),
        ("text", "Tour"),
        ("number", "Stop"),
        ("text", "Order, Place"),
        ("number", "Quantity"),
        ("time", "Arrival, Service starts, Departure, Window opens, Window closes"),
        ("number", "Wait (min), Load after"),
        ("km", "Leg (km)"),
        ("number", "Latitude, Longitude" if instance.in_degrees else "x (km), y (km)"),
        ("text", "Driver, Address, Phone, Notes"),
    )
    if "details" not in topics_of(instance):
        headings, rows = headings[:-4], [row[:-4] for row in rows]
    return OutputSheet("Stops", headings, rows)


def _purchases(instance: Instance, evaluation: Evaluation) -> OutputSheet:
    stranded = {goods.order for goods in evaluation.stranded}
    bought = [o for o in instance.orders if o.id in evaluation.served or o.id in stranded]

    def made(order: Order, side: Side) -> list[Value]:
        visit = evaluation.visit_by_stop.get((order.id, side))
        return [visit.truck, _second(visit.start)] if visit else ["others", None]

    def sale(order: Order) -> list[Value]:
        if order.id in stranded:
            return [0, -order.purchase, "stranded", None]
        return [order.revenue, order.margin, *made(order, "delivery")]

    rows: list[list[Value]] = [
        [
            o.id, o.pickup.place, o.quantity, o.buy_price, o.purchase, *made(o, "pickup"),
            o.delivery.place, o.sell_price, *sale(o),
        ]
        for o in sorted(bought, key=lambda order: order.pickup.place.casefold())
    ]  # fmt: skip
    headings = _headings(
        ("text", "Order, Supplier"),
        ("number", "Quantity"),
        ("money", "Buy price, Purchase"),
        ("text", "Picked up by"),
        ("time", "Picked up at"),
        ("text", "Customer"),
        ("money", "Sell price, Sale, Margin"),
        ("text", "Delivered by"),
        ("time", "Delivered at"),
    )
    return OutputSheet("Purchases", headings, rows)


def _span(step: Step) -> tuple[float | None, float | None]:
    return _second(step.start), _second(step.end)


def _hand_overs(instance: Instance, evaluation: Evaluation) -> OutputSheet:
    handling = evaluation.handling_by_stop
    names = [name for passed in evaluation.hand_overs for name in passed.orders]
    rows: list[list[Value]] = []
    for name in sorted(names, key=lambda name: _second(handling[name, "pickup"].start) or 0):
        order, (given, taken) = instance.order_by_id[name], (handling[name, s] for s in SIDES)
        times = (*_span(given), *_span(taken))
        trucks = given.truck, taken.truck, given.round, taken.round
        rows.append([name, order.quantity, *trucks, *times, order.delivery.place])
    headings = _headings(
        ("text", "Order"),
        ("number", "Quantity"),
        ("text", "From truck, To truck"),
        ("number", "From round, To round"),
        ("time", "Unloading starts, Unloading ends, Loading starts, Loading ends"),
        ("text", "Customer"),
    )
    return OutputSheet("Hand-overs", headings, rows)


def _doors(instance: Instance, evaluation: Evaluation) -> OutputSheet:
    rows: list[list[Value]] = [
        [
            door,
            *_span(step),
            step.truck,
            step.round,
            step.kind,
            ", ".join(step.orders),
            step.quantity,
        ]
        for door, steps in handlings_by_door(instance.dock, evaluation.trucks).items()
        for step in steps
    ]
    headings = _headings(
        ("text", "Door"),
        ("time", "From, Until"),
        ("text", "Truck"),
        ("number", "Round"),
        ("text", "Task, Orders"),
        ("number", "Quantity"),
    )
    return OutputSheet("Doors", headings, rows)


def _breaks(evaluation: Evaluation) -> OutputSheet:
    rows: list[list[Value]] = [
        [day.truck, *_span(rest), rest.place or "on the road"]
        for day in evaluation.trucks
        for rest in day.steps_of("break")
    ]
    headings = _headings(("text", "Truck"), ("time", "From, Until"), ("text", "Where"))
    return OutputSheet("Breaks", headings, rows)


def _unserved(instance: Instance, unserved: Sequence[Unserved]) -> OutputSheet:
    rows: list[list[Value]] = []
    for item in unserved:
        order = instance.order_by_id[item.order]
        places = (order.pickup.place, order.delivery.place)
        rows.append([order.id, *places, order.quantity, order.margin, item.reason, item.detail])
    headings = _headings(
        ("text", "Order, Supplier, Customer"),
        ("number", "Quantity"),
        ("money", "Margin"),
        ("text", "Reason, Detail"),
    )
    return OutputSheet("Unserved", headings, rows, widest=120)


def _trucks(instance: Instance, evaluation: Evaluation) -> OutputSheet:
    def figures(day: TruckDay, side: Side) -> list[Value]:
        if not (tours := [tour for tour in day.tours_of(side) if tour.visits]):
            return [0, 0, None, None]
        back = "out of service" if day.ends_on_the_road(tours[-1]) else _second(tours[-1].back)
        load = sum(tour.load for tour in tours)
        return [len(day.visits_of(side)), load, _second(tours[0].departure), back]

    rows: list[list[Value]] = []
    for day in evaluation.trucks:
        truck = instance.truck_by_id[day.truck]
        cost = truck.fixed_cost + day.km * truck.cost_per_km + day.duty_cost
        hours = round(day.duty_minutes, 1), round(day.driving_minutes, 1)
        sides = *figures(day, "pickup"), *figures(day, "delivery")
        rows.append([truck.id, len(day.rounds), truck.capacity, *sides, day.km, cost, *hours])
    headings = _headings(
        ("text", "Truck"),
        ("number", "Rounds, Capacity, Pickups, Pickup load"),
        ("time", "Leaves to pick up, Back from pickups"),
        ("number", "Deliveries, Delivery load"),
        ("time", "Leaves to deliver, Back from deliveries"),
        ("km", "Distance (km)"),
        ("money", "Cost"),
        ("number", "Duty (min), Driving (min)"),
    )
    return OutputSheet("Trucks", headings, rows)
