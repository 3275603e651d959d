"""A truck's day as stretches of time."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

from dockplan.model.checking.doors import Call, calls_of, door_name
from dockplan.model.day.instance import TOLERANCE, Instance, Side
from dockplan.model.plan.schedule import Break, Tour, TruckDay
from dockplan.model.wording import clock, listing, number
from dockplan_gui.views.cards import Card

Kind = Literal["driving", "waiting", "service", "unloading", "loading", "break", "arrival", "held"]


@dataclass(frozen=True)
class Span:
    """`order` and `side` name the stop of a service, and `truck` who is at a door."""

    kind: Kind
    start: float
    end: float
    text: str = ""
    order: str = ""
    side: Side = "pickup"
    truck: str = ""

    def card(self, truck: str) -> Card:
        times = f"{clock(self.start)}–{clock(self.end)} · {number(self.end - self.start, 0)} min"
        return Card(f"{truck} {self.text}", ((times, "muted"),))


def spans_of(instance: Instance, day: TruckDay) -> list[Span]:
    """In time order. What comes after a leg with no road never happens, and is left off."""
    spans = [*_all_spans(instance, day)]
    for rest in day.breaks:
        spans = [part for span in spans for part in _around(span, rest)]
        spans.append(Span("break", rest.start, rest.end, f"has a break {rest.where}"))
    for held in day.hold_ups:
        spans = [part for span in spans for part in _around(span, held)]
        spans.append(Span("held", held.start, held.end, f"is held up {held.where}"))
    return [
        span
        for span in sorted(spans, key=lambda span: span.start)
        if math.isfinite(span.end) and (span.end > span.start + TOLERANCE or span.kind == "service")
    ]


def door_span(instance: Instance, call: Call) -> Span:
    work, door = call.handling, door_name(instance.dock, call.side, call.handling)
    kind: Kind = "unloading" if call.side == "pickup" else "loading"
    text = f"{kind.removesuffix('ing')}s {listing(work.orders)}{door and ' at ' + door}"
    return Span(kind, work.start, work.end, text, truck=call.truck)


def _around(span: Span, rest: Break) -> list[Span]:
    if span.kind not in ("driving", "waiting") or rest.end <= span.start or span.end <= rest.start:
        return [span]
    return [replace(span, end=rest.start), replace(span, start=rest.end)]


def _all_spans(instance: Instance, day: TruckDay) -> Iterator[Span]:
    free = day.start
    if day.pickup:
        yield from _tour_spans(day, day.pickup)
        free = day.pickup.back
    for call in calls_of([day]):
        reason = f" for {day.waits_for}" if day.waits_for and call.side == "delivery" else ""
        yield Span("waiting", free, call.handling.start, f"waits at the dock{reason}")
        yield door_span(instance, call)
        free = call.handling.end
    if day.delivery:
        yield Span("waiting", free, day.delivery.departure, "waits at the dock")
        yield from _tour_spans(day, day.delivery)


def _tour_spans(day: TruckDay, tour: Tour) -> Iterator[Span]:
    now = tour.departure
    for visit in tour.visits:
        yield Span("driving", now, visit.arrival, f"drives to {visit.place}")
        ready = visit.arrival + visit.rest + visit.check_in
        yield Span("arrival", ready - visit.check_in, ready, f"checks in at {visit.place}")
        yield Span("waiting", ready, visit.start, f"waits for {visit.place} to open")
        yield Span("service", visit.start, visit.departure, order=visit.order, side=tour.side)
        now = visit.departure
    way = "until it is out of service" if day.ends_on_the_road(tour) else "back to the dock"
    yield Span("driving", now, tour.back, f"drives {way}")
