"""A truck's day as stretches of time."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from dockplan.model.instance import Instance, Side
from dockplan.model.schedule import Tour, TruckDay
from dockplan.model.wording import clock, listing, number
from dockplan_gui.views.cards import Card

Kind = Literal["driving", "waiting", "service", "unloading", "loading"]


@dataclass(frozen=True)
class Span:
    """`order` and `side` name the stop of a service."""

    kind: Kind
    start: float
    end: float
    text: str = ""
    order: str = ""
    side: Side = "pickup"

    def card(self, truck: str) -> Card:
        times = f"{clock(self.start)}–{clock(self.end)} · {number(self.end - self.start, 0)} min"
        return Card(f"{truck} {self.text}", ((times, "muted"),))


def spans_of(instance: Instance, day: TruckDay) -> list[Span]:
    """In time order. What comes after a leg with no road never happens, and is left off."""
    return [
        span
        for span in _all_spans(instance, day)
        if math.isfinite(span.end) and (span.end > span.start or span.kind == "service")
    ]


def _all_spans(instance: Instance, day: TruckDay) -> Iterator[Span]:
    free = instance.shift(instance.truck_by_id[day.truck])[0]
    if day.pickup:
        yield from _tour_spans(day.pickup)
        free = day.pickup.back
    if out := day.unloading:
        yield Span("unloading", out.start, out.end, f"unloads {listing(out.orders)}")
        free = out.end
    if taken := day.loading:
        yield Span("waiting", free, taken.start, f"waits at the dock for {day.waits_for}")
        yield Span("loading", taken.start, taken.end, f"loads {listing(taken.orders)}")
    if day.delivery:
        yield from _tour_spans(day.delivery)


def _tour_spans(tour: Tour) -> Iterator[Span]:
    now = tour.departure
    for visit in tour.visits:
        yield Span("driving", now, visit.arrival, f"drives to {visit.place}")
        yield Span("waiting", visit.arrival, visit.start, f"waits for {visit.place} to open")
        yield Span("service", visit.start, visit.departure, order=visit.order, side=tour.side)
        now = visit.departure
    yield Span("driving", now, tour.back, "drives back to the dock")
