"""What the cards say about a stop, a truck and a place."""

import math

from dockplan.facade.day import LOADS, SIDES, Instance, Order, Side, Stop
from dockplan.facade.plan import Evaluation, Tour
from dockplan.facade.wording import clock, count, duration, listing, money, number, spans_text
from dockplan_gui.views.cards import Card, Tone
from dockplan_gui.views.rounds import rounds_as_driven, truck_text

Line = tuple[str, Tone]


def window_text(stop: Stop) -> str:
    shut = f", shut {spans_text(stop.closed)}" if stop.closed else ""
    if stop.close is not None:
        return f"{clock(stop.open)}–{clock(stop.close)}{shut}"
    return (f"from {clock(stop.open)}" if stop.open else "any time") + shut


def goods_text(order: Order, side: Side) -> str:
    """What a site's rules ask of the truck that makes this stop; empty if nothing."""
    sizes = [f"{number(size)}{unit}" for key, _, unit in LOADS[1:] if (size := getattr(order, key))]
    return " · ".join([*sizes, *sorted(order.needs_at(side))])


def stops_text(tour: Tour) -> str:
    return count(len(tour.visits), tour.side, "deliveries" if tour.side == "delivery" else None)


def km_text(km: float) -> str:
    return money(km, 1) if math.isfinite(km) else "no road"


def stop_card(
    instance: Instance, evaluation: Evaluation | None, order_id: str, side: Side, truck: str | None
) -> Card:
    order = instance.order_by_id[order_id]
    stop = order.stop(side)
    lines: list[Line] = [
        (f"Quantity {number(order.quantity)} · margin {money(order.margin)}", "muted"),
        (f"Window {window_text(stop)}", "muted"),
    ]
    if goods := goods_text(order, side):
        lines.append((goods, "muted"))
    visit = evaluation.visit_by_stop.get((order_id, side)) if evaluation else None
    if evaluation and visit and visit.truck == truck:
        who = truck_text(evaluation.truck_by_id[truck], visit.steps[-1].round)
        wait = f", waits {number(visit.wait, 0)} min" if visit.wait >= 0.5 else ""
        lines.append((f"{who} arrives at {clock(visit.arrival)}{wait}", "text"))
    elif truck or evaluation:
        lines.append((f"On {truck}" if truck else "Left out of the plan", "text"))
    if stop.truck is not None:
        lines.append((f"Pinned to {stop.truck}", "text"))
    faults = [v for v in evaluation.violations if v.order == order_id] if evaluation else []
    lines += [(fault.message, "error") for fault in faults[:2]]
    return Card(f"{side.capitalize()} of {order_id} at {stop.place}", tuple(lines))


def truck_card(
    instance: Instance, evaluation: Evaluation | None, truck: str, only: int | None = None
) -> Card:
    """Describe a truck's day, or `only` one round of it."""
    capacity = number(instance.truck_by_id[truck].capacity)
    day = evaluation.truck_by_id.get(truck) if evaluation else None
    if evaluation is None or day is None:
        return Card(f"Truck {truck}", ((f"Capacity {capacity}", "muted"),))
    lines: list[Line] = []
    rounds = [each for each in rounds_as_driven(day) if only in (None, each.number)]
    for each in rounds:
        tours = [tour for tour in each.tours if tour.visits]
        if len(rounds) > 1:
            lines.append((f"Round {each.number}: {', '.join(map(stops_text, tours))}", "text"))
            continue
        for tour in tours:
            lines.append(
                (f"{stops_text(tour)}, {clock(tour.departure)}–{clock(tour.back)}", "text")
            )
            lines.append(
                (f"{km_text(tour.km)} km · load {number(tour.load)} of {capacity}", "muted")
            )
    lines.append(
        (f"On duty {duration(day.duty_minutes)}, driving {duration(day.driving_minutes)}", "text")
    )
    lines += [(v.message, "error") for v in evaluation.violations if v.truck == truck][:2]
    return Card(f"Truck {truck_text(day, only) if only else truck}", tuple(lines))


def place_card(instance: Instance, place: str) -> Card:
    dock = instance.dock
    if place == dock.place:
        hours = window_text(Stop(place, dock.open, dock.close))
        return Card(f"Dock at {place}", ((f"Open {hours}", "muted"),))
    stops = sum(order.stop(side).place == place for order in instance.orders for side in SIDES)
    uses = [count(stops, "stop")] if stops else []
    for verb, place_of in (("Start", instance.start_of), ("End", instance.end_of)):
        if trucks := [truck.id for truck in instance.trucks if place_of(truck) == place]:
            uses.append(f"{verb} of the day for {listing(trucks)}")
    return Card(place, tuple((use, "muted") for use in uses or ["No order uses this place"]))
