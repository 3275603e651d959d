"""Drives one truck, and so makes its steps. Only the kernels time them as well."""

import math
from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

from dockplan.model.day.instance import TOLERANCE, Instance, Side, Stop, Truck, or_infinity
from dockplan.model.day.travel import leg_between
from dockplan.model.plan.routes import Incident, Route
from dockplan.model.plan.schedule import Rule, Violation
from dockplan.model.plan.steps import Step, StepKind
from dockplan.model.wording import clock, duration, excess

Spans = Sequence[tuple[float, float]]

_VERBS = {
    "start": "start",
    "unload": "unload",
    "load": "load",
    "leave": "leave with its deliveries",
}


def service_start(stop: Stop, ready: float) -> float:
    """Find the first moment from `ready` on at which the stop is open and not shut."""
    return _first_chance(max(ready, stop.open), stop.closed)


def _first_chance(start: float, closed: Spans) -> float:
    for shuts, reopens in sorted(closed) if closed else ():
        if shuts + TOLERANCE < start < reopens:
            start = reopens
    return start


def check_in_minutes(instance: Instance, origin: str, target: str) -> float:
    return 0.0 if origin == target else instance.place_by_id[target].arrival_minutes


def earliest_start(instance: Instance, truck: Truck) -> float:
    """Say when a truck can first set off. The dock's hours bind it only if it is parked there."""
    is_at_dock = instance.start_of(truck) == instance.dock.place
    return instance.shift(truck)[0] if is_at_dock else truck.start or 0.0


def latest_arrival(instance: Instance, truck: Truck, place: str | None) -> float:
    """Say by when a tour that ends at this place must be over."""
    return instance.shift(truck)[1] if place == instance.dock.place else or_infinity(truck.end)


def least_break_minutes(truck: Truck, driving: float) -> float:
    """Say what the breaks within so much driving take, for a driver who starts rested."""
    stints = math.ceil((driving - TOLERANCE) / or_infinity(truck.break_after_minutes))
    return max(0, stints - 1) * truck.break_minutes


def quantity_of(instance: Instance, orders: Iterable[str]) -> float:
    return math.fsum([instance.order_by_id[name].quantity for name in orders])


class _Pause(NamedTuple):
    """A break, or else the minutes for which the truck is `held` up."""

    time: float
    held: float | None


class Driver:
    """Writes down one truck's `steps` as it goes through its day, never idling by choice.

    A stated break interrupts driving, and puts off any work that could not end before it.
    A hold-up does the same, but waits for work that has begun, and is no rest.
    `faults` are the stated times that cannot be kept, and the breaks that are missing.
    """

    def __init__(
        self,
        instance: Instance,
        truck: Truck,
        now: float,
        breaks: Iterable[float] = (),
        incidents: Sequence[Incident] = (),
    ) -> None:
        self._instance, self._truck, self.now = instance, truck, float(now)
        pauses = [_Pause(time, None) for time in breaks]
        pauses += [
            _Pause(each.time, each.minutes) for each in incidents if each.minutes is not None
        ]
        self._due = sorted(pauses, key=lambda pause: (-pause.time, pause.held is None))
        self.out_of_service = min((e.time for e in incidents if e.minutes is None), default=None)
        self.steps: list[Step] = []
        self.faults: list[Violation] = []
        self.round = 1
        self.here = instance.dock.place
        self._driven = self._rested_at = 0.0
        # What the next steps belong to.
        self._side: Side = "pickup"
        self._on_tour, self._order = False, ""

    def set_off(self, side: Side, stated: float | None) -> None:
        """Wait until a tour is to begin."""
        self._wait_as_stated(side, "start" if side == "pickup" else "leave", stated)

    def make_stops(self, side: Side, orders: Sequence[str]) -> None:
        """Drive from where the truck is to each stop in turn, and serve it."""
        instance, self._side, self._on_tour = self._instance, side, True
        load, direction = (0.0, 1) if side == "pickup" else (quantity_of(instance, orders), -1)
        for name in orders:
            order, self._order = instance.order_by_id[name], name
            stop, quantity = order.stop(side), order.quantity
            check_in = check_in_minutes(instance, self.here, stop.place)
            self._drive(stop.place)
            if check_in:
                self._wait_for(stop.place, check_in)
                self._add("check in", check_in, stop.place)
            self._wait_for(stop.place, minutes := stop.service_minutes, stop.open, stop.closed)
            load = max(0.0, round(load + direction * quantity, 9))
            self._add("serve", minutes, stop.place, None, 0.0, (name,), quantity, load)
        self._order = ""

    def end_tour(self, place: str) -> None:
        """Drive to a tour's end. A breakdown cuts the way short, and then its km do not count."""
        left, driven, first = self.now, self._driven, len(self.steps)
        self._drive(place)
        if self.out_of_service is not None and self.now > self.out_of_service + TOLERANCE:
            self.now = end = max(left, self.out_of_service)
            self._driven = max(driven, self._rested_at)
            self.steps[first:] = [
                step._replace(start=min(step.start, end), end=min(step.end, end))
                for step in self.steps[first:]
            ]
            self.steps[-1] = self.steps[-1]._replace(km=0.0, driven=self._driven)

    def handle(
        self,
        kind: Literal["unload", "load"],
        orders: Sequence[str],
        stated: float | None,
        ready: float = 0.0,
        giver: str | None = None,
    ) -> None:
        """Unload or load goods, which are `ready` at some time, perhaps once a `giver` is done."""
        quantity, first = quantity_of(self._instance, orders), len(self.steps)
        minutes = self._instance.dock.handling_minutes(quantity)
        side: Side = "pickup" if kind == "unload" else "delivery"
        self._wait_as_stated(side, kind, stated, minutes, ready)
        self._add(kind, minutes, self.here, orders=tuple(orders), quantity=quantity)
        if giver is not None and self.steps[-1].start <= ready + TOLERANCE:
            self.steps[first:] = [step._replace(waits_for=giver) for step in self.steps[first:]]

    def end_stint(self) -> None:
        """Check the driving since the last break, and count afresh from here."""
        stint, most = self._driven - self._rested_at, or_infinity(self._truck.break_after_minutes)
        if most + TOLERANCE < stint < math.inf:
            over = f"{excess(stint - most)} more than the {duration(most)} allowed"
            self._fault("break", f"drives {duration(stint)} without a break, {over}.")
        self._rested_at = self._driven

    def _drive(self, target: str) -> None:
        origin, self.here = self.here, target
        km, left = leg_between(self._instance, origin, target, self._truck)
        place: str | None = origin
        while self._due and self._due[-1].time < self.now + left - TOLERANCE:
            if (part := self._due[-1].time - self.now) > 0:
                self._driven, left = self._driven + part, left - part
                self._add("drive", part, target, origin=origin)
            self._pause(place := None if part > TOLERANCE else place)
        self._driven += left
        self._add("drive", left, target, origin, km)

    def _wait_as_stated(
        self, side: Side, what: str, stated: float | None, minutes: float = 0.0, ready: float = 0.0
    ) -> None:
        """Wait between tours until the stated time, or else until the truck can go on."""
        self._side, self._on_tour = side, False
        if what != "start":
            ready = max(ready, self._instance.dock.open)
        self._wait_for(self.here, minutes, max(ready, stated or 0.0))
        if stated is not None and stated + TOLERANCE < self.now < math.inf:
            late = f"{excess(self.now - stated)} later, at {clock(self.now)}"
            self._fault("timing", f"is to {_VERBS[what]} at {clock(stated)}, but can only {late}.")

    def _wait_for(self, place: str, minutes: float, opens: float = 0.0, closed: Spans = ()) -> None:
        """Wait until so many minutes of work can begin, taking the pauses that come first."""
        if opens <= self.now and not (closed or self._due):
            return
        start = _first_chance(max(self.now, opens), closed)
        while self._due and self._due[-1].time < (
            start + minutes - TOLERANCE if self._due[-1].held is None else start + TOLERANCE
        ):
            self._pause(place)
            start = _first_chance(max(self.now, opens), closed)
        self._wait_until(start, place)

    def _wait_until(self, time: float, place: str | None) -> None:
        """Let the time pass. Before the truck's first step, that is no wait."""
        if time > self.now + TOLERANCE and self.steps:
            self._add("wait", time - self.now, place)
        self.now = float(time)

    def _pause(self, place: str | None) -> None:
        stated, held = self._due.pop()
        self._wait_until(max(self.now, stated), place)
        if held is not None:
            self._add("held up", held, place)
            return
        if stated + TOLERANCE < self.now < math.inf:
            self._fault("break", f"is not free for its break at {clock(stated)}.")
        self.end_stint()
        self._add("break", self._truck.break_minutes, place)

    def _add(
        self, kind: StepKind, minutes: float, place: str | None,
        origin: str | None = None, km: float = 0.0,
        orders: tuple[str, ...] = (), quantity: float = 0.0, load: float = 0.0,
    ) -> None:  # fmt: skip
        start, self.now = self.now, self.now + minutes
        # A large day has thousands of steps, and naming the fields would double their cost.
        fields = (
            kind, start, self.now, minutes, place, self._truck.id, self.round, self._side,
            self._on_tour, self._driven, self._order, origin, km, orders, quantity, load,
            None, None,
        )  # fmt: skip
        self.steps.append(tuple.__new__(Step, fields))

    def _fault(self, rule: Rule, text: str) -> None:
        self.faults.append(
            Violation(rule, f"{self._truck.id} {text}", self._truck.id, None, self.round)
        )


def goods_given(route: Route) -> list[str]:
    """List what the truck unloads in this round."""
    kept = {*route.deliveries, *route.aboard}
    return [name for name in route.pickups if name not in kept]


def goods_taken(route: Route) -> list[str]:
    """List what the truck loads in this round."""
    picked = set(route.pickups)
    return [name for name in (*route.deliveries, *route.aboard) if name not in picked]
