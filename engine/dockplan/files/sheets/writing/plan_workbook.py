"""A plan as a workbook or a CSV file, for the people who carry it out."""

from collections.abc import Sequence

from dockplan.files.atomic import PathLike, write_atomically
from dockplan.files.sheets.writing.xlsx_and_csv import (
    Figure,
    Format,
    Heading,
    Sheet,
    Value,
    csv_bytes,
    xlsx_bytes,
)
from dockplan.model.checking.doors import calls_by_door, door_groups
from dockplan.model.day.instance import SIDES, Instance, Order
from dockplan.model.day.site_rules import topics_of
from dockplan.model.plan.routes import Unserved
from dockplan.model.plan.schedule import Evaluation, Handling, Tour, TruckDay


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
    write_atomically(path, xlsx_bytes(sheets))


def write_plan_csv(path: PathLike, instance: Instance, evaluation: Evaluation) -> None:
    """One row a stop, as in the workbook's Stops sheet."""
    write_atomically(path, csv_bytes(_stops(instance, evaluation)))


def _headings(*groups: tuple[Format, str]) -> list[Heading]:
    return [Heading(title, form) for form, titles in groups for title in titles.split(", ")]


def _second(minutes: float | None) -> float | None:
    """Rounded to the second, which is what a time cell holds."""
    return None if minutes is None else round(minutes * 60, 0) / 60


def _summary(instance: Instance, evaluation: Evaluation, bound: float | None) -> Sheet:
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
    return Sheet("Summary", [Heading("Figure"), Heading("Value", "number")], rows, False, 100)


def _stops(instance: Instance, evaluation: Evaluation) -> Sheet:
    rows: list[list[Value]] = []
    for day in evaluation.trucks:
        for tour in filter(None, (day.pickup, day.delivery)):
            for number, visit in enumerate(tour.visits, 1):
                order = instance.order_by_id[visit.order]
                stop, place = order.stop(tour.side), instance.place_by_id[visit.place]
                times = (visit.arrival, visit.start, visit.departure, stop.open or None, stop.close)
                position = (place.lat, place.lon) if instance.in_degrees else (place.x, place.y)
                rows.append([
                    day.truck, tour.side, number, order.id, visit.place, order.quantity,
                    *map(_second, times), round(visit.wait, 1), visit.load, visit.leg_km, *position,
                    instance.truck_by_id[day.truck].driver, place.address, place.phone,
                    " · ".join(filter(None, [place.notes, order.notes])),
                ])  # fmt: skip
    headings = _headings(
        ("text", "Truck, Tour"),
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
    return Sheet("Stops", headings, rows)


def _purchases(instance: Instance, evaluation: Evaluation) -> Sheet:
    visits = {
        (side, visit.order): (day.truck, _second(visit.start))
        for day in evaluation.trucks
        for side in SIDES
        if (tour := day.tour(side))
        for visit in tour.visits
    }
    theirs = "others", None
    stranded = {goods.order for goods in evaluation.stranded}
    bought = [o for o in instance.orders if o.id in evaluation.served or o.id in stranded]

    def sale(order: Order) -> list[Value]:
        if order.id in stranded:
            return [0, -order.purchase, "stranded", None]
        return [order.revenue, order.margin, *visits.get(("delivery", order.id), theirs)]

    rows: list[list[Value]] = [
        [
            o.id, o.pickup.place, o.quantity, o.buy_price, o.purchase,
            *visits.get(("pickup", o.id), theirs),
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
    return Sheet("Purchases", headings, rows)


def _span(handling: Handling | None) -> tuple[float | None, float | None]:
    return (_second(handling.start), _second(handling.end)) if handling else (None, None)


def _hand_overs(instance: Instance, evaluation: Evaluation) -> Sheet:
    days = evaluation.truck_by_id
    rows: list[list[Value]] = []
    for passed in sorted(
        evaluation.hand_overs, key=lambda h: _span(days[h.giver].unloading)[0] or 0
    ):
        times = (*_span(days[passed.giver].unloading), *_span(days[passed.taker].loading))
        for order in map(instance.order_by_id.__getitem__, passed.orders):
            rows.append(
                [order.id, order.quantity, passed.giver, passed.taker, *times, order.delivery.place]
            )
    headings = _headings(
        ("text", "Order"),
        ("number", "Quantity"),
        ("text", "From truck, To truck"),
        ("time", "Unloading starts, Unloading ends, Loading starts, Loading ends"),
        ("text", "Customer"),
    )
    return Sheet("Hand-overs", headings, rows)


def _doors(instance: Instance, evaluation: Evaluation) -> Sheet:
    rows: list[list[Value]] = [
        [
            door,
            *_span(work),
            truck,
            "unload" if side == "pickup" else "load",
            ", ".join(work.orders),
            work.quantity,
        ]
        for door, calls in calls_by_door(instance.dock, evaluation.trucks).items()
        for truck, side, work in calls
    ]
    headings = _headings(
        ("text", "Door"),
        ("time", "From, Until"),
        ("text", "Truck, Task, Orders"),
        ("number", "Quantity"),
    )
    return Sheet("Doors", headings, rows)


def _breaks(evaluation: Evaluation) -> Sheet:
    rows: list[list[Value]] = [
        [day.truck, _second(rest.start), _second(rest.end), rest.place or "on the road"]
        for day in evaluation.trucks
        for rest in day.breaks
    ]
    return Sheet(
        "Breaks", _headings(("text", "Truck"), ("time", "From, Until"), ("text", "Where")), rows
    )


def _unserved(instance: Instance, unserved: Sequence[Unserved]) -> Sheet:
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
    return Sheet("Unserved", headings, rows, widest=120)


def _trucks(instance: Instance, evaluation: Evaluation) -> Sheet:
    def figures(day: TruckDay, tour: Tour | None) -> list[Value]:
        if tour is None:
            return [0, 0, None, None]
        back = "out of service" if day.ends_on_the_road(tour) else _second(tour.back)
        return [len(tour.visits), tour.load, _second(tour.departure), back]

    rows: list[list[Value]] = []
    for day in evaluation.trucks:
        truck = instance.truck_by_id[day.truck]
        cost = truck.fixed_cost + day.km * truck.cost_per_km + day.duty_cost
        hours = round(day.duty_minutes, 1), round(day.driving_minutes, 1)
        rows.append(
            [
                truck.id,
                truck.capacity,
                *figures(day, day.pickup),
                *figures(day, day.delivery),
                day.km,
                cost,
                *hours,
            ]
        )
    headings = _headings(
        ("text", "Truck"),
        ("number", "Capacity, Pickups, Pickup load"),
        ("time", "Leaves to pick up, Back from pickups"),
        ("number", "Deliveries, Delivery load"),
        ("time", "Leaves to deliver, Back from deliveries"),
        ("km", "Distance (km)"),
        ("money", "Cost"),
        ("number", "Duty (min), Driving (min)"),
    )
    return Sheet("Trucks", headings, rows)
