"""When things happen on a tour and at the dock. Only the kernels work this out as well."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from dockplan.model.checking.doors import with_door_numbers
from dockplan.model.day.instance import TOLERANCE, Instance, Side, Stop, Truck, or_infinity
from dockplan.model.day.travel import leg_between
from dockplan.model.plan.routes import Incident, Plan, Route
from dockplan.model.plan.schedule import Break, Handling, Rule, Tour, TruckDay, Violation, Visit
from dockplan.model.wording import clock, duration, excess

_VERBS = {
    "start": "start",
    "unload": "unload",
    "load": "load",
    "leave": "leave with its deliveries",
}


def service_start(stop: Stop, ready: float) -> float:
    """The first moment from `ready` on at which the stop is open and not shut."""
    start = max(ready, stop.open)
    for shuts, reopens in sorted(stop.closed) if stop.closed else ():
        if shuts + TOLERANCE < start < reopens:
            start = reopens
    return start


def check_in_minutes(instance: Instance, origin: str, target: str) -> float:
    return 0.0 if origin == target else instance.place_by_id[target].arrival_minutes


def least_break_minutes(truck: Truck, driving: float) -> float:
    """What the breaks within so much driving take, for a driver who starts rested."""
    stints = math.ceil((driving - TOLERANCE) / or_infinity(truck.break_after_minutes))
    return max(0, stints - 1) * truck.break_minutes


def quantity_of(instance: Instance, orders: Iterable[str]) -> float:
    return math.fsum(instance.order_by_id[name].quantity for name in orders)


class _Pause(NamedTuple):
    """A break, or else the minutes for which the truck is `held` up."""

    time: float
    held: float | None


class Driver:
    """One truck's clock, which never idles by choice.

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
        self._instance, self._truck, self.now = instance, truck, now
        pauses = [_Pause(time, None) for time in breaks]
        pauses += [
            _Pause(each.time, each.minutes) for each in incidents if each.minutes is not None
        ]
        self._due = sorted(pauses, key=lambda pause: (-pause.time, pause.held is None))
        self.out_of_service = min((e.time for e in incidents if e.minutes is None), default=None)
        self.breaks: list[Break] = []
        self.hold_ups: list[Break] = []
        self.faults: list[Violation] = []
        self.driven = self._rested_at = 0.0

    def tour(self, side: Side, orders: Iterable[str]) -> Tour:
        instance, departure = self._instance, self.now
        carried = [instance.order_by_id[name] for name in orders]
        total = math.fsum(order.quantity for order in carried)
        load, direction = (0.0, 1) if side == "pickup" else (total, -1)
        here, visits = instance.dock.place, []
        for order in carried:
            stop = order.stop(side)
            km, arrival, rests = self._drive(here, stop.place), self.now, len(self.breaks)
            if check_in := check_in_minutes(instance, here, stop.place):
                self._work(Stop(stop.place), check_in)
            start = self._work(stop, stop.service_minutes)
            load = max(0.0, round(load + direction * order.quantity, 9))
            rest = (len(self.breaks) - rests) * self._truck.break_minutes
            here = stop.place
            visits.append(Visit(order.id, here, km, arrival, start, self.now, load, check_in, rest))
        km = sum(visit.leg_km for visit in visits) + self._drive_home(here)
        return Tour(side, departure, tuple(visits), self.now, km, total)

    def at_dock(self, step: str, stated: float | None, minutes: float, ready: float = 0.0) -> float:
        """When the step begins: as stated, or else as soon as it can."""
        start = self._work(Stop(self._instance.dock.place, max(ready, stated or 0.0)), minutes)
        if stated is not None and stated + TOLERANCE < start < math.inf:
            late = f"{excess(start - stated)} later, at {clock(start)}"
            self._fault("timing", f"is to {_VERBS[step]} at {clock(stated)}, but can only {late}.")
        return start

    def end_stint(self) -> None:
        stint, most = self.driven - self._rested_at, or_infinity(self._truck.break_after_minutes)
        if most + TOLERANCE < stint < math.inf:
            over = f"{excess(stint - most)} more than the {duration(most)} allowed"
            self._fault("break", f"drives {duration(stint)} without a break, {over}.")
        self._rested_at = self.driven

    def _drive_home(self, origin: str) -> float:
        """A truck that breaks down on the way is charged no km beyond its last stop."""
        left, driven = self.now, self.driven
        km = self._drive(origin, self._instance.dock.place)
        if self.out_of_service is None or self.now <= self.out_of_service + TOLERANCE:
            return km
        self.now, self.driven = max(left, self.out_of_service), max(driven, self._rested_at)
        return 0.0

    def _drive(self, origin: str, target: str) -> float:
        km, left = leg_between(self._instance, origin, target, self._truck)
        place: str | None = origin
        while self._due and self._due[-1].time < self.now + left - TOLERANCE:
            part = max(0.0, self._due[-1].time - self.now)
            self.now, self.driven, left = self.now + part, self.driven + part, left - part
            self._rest(place := None if part > TOLERANCE else place)
        self.now, self.driven = self.now + left, self.driven + left
        return km

    def _work(self, stop: Stop, minutes: float) -> float:
        start = service_start(stop, self.now)
        while self._due and self._due[-1].time < (
            start + minutes - TOLERANCE if self._due[-1].held is None else start + TOLERANCE
        ):
            self._rest(stop.place)
            start = service_start(stop, self.now)
        self.now = start + minutes
        return start

    def _rest(self, place: str | None) -> None:
        stated, held = self._due.pop()
        start = max(self.now, stated)
        if held is not None:
            self.now = start + held
            self.hold_ups.append(Break(start, self.now, place, self.driven))
            return
        if stated + TOLERANCE < self.now < math.inf:
            self._fault("break", f"is not free for its break at {clock(stated)}.")
        self.end_stint()
        self.now = start + self._truck.break_minutes
        self.breaks.append(Break(start, self.now, place, self.driven))

    def _fault(self, rule: Rule, text: str) -> None:
        self.faults.append(Violation(rule, f"{self._truck.id} {text}", self._truck.id))


def drive(
    instance: Instance, truck: Truck, side: Side, orders: Iterable[str], departure: float
) -> Tour:
    """The times and loads of one tour that leaves the dock at `departure`, and takes no break."""
    return Driver(instance, truck, departure).tour(side, orders)


def goods_given(route: Route, deliverer: Mapping[str, str]) -> list[str]:
    """What the truck unloads."""
    kept = route.aboard
    return [o for o in route.pickups if deliverer.get(o) != route.truck and o not in kept]


def goods_taken(route: Route, picker: Mapping[str, str]) -> list[str]:
    """What the truck loads."""
    return [o for o in (*route.deliveries, *route.aboard) if picker.get(o) != route.truck]


def truck_days(
    instance: Instance, plan: Plan, picker: Mapping[str, str], deliverer: Mapping[str, str]
) -> tuple[tuple[TruckDay, ...], list[Violation]]:
    """Every truck's day, and the drivers' faults. All unloading is timed before any loading."""
    drivers, inbound = {}, {}
    for route in plan.routes:
        truck = instance.truck_by_id[route.truck]
        incidents = [each for each in plan.incidents if each.truck == truck.id]
        driver = Driver(instance, truck, instance.shift(truck)[0], route.breaks, incidents)
        drivers[truck.id] = driver
        pickup = None
        if route.pickups:
            driver.at_dock("start", route.start, 0.0)
            pickup = driver.tour("pickup", route.pickups)
        handed_over = goods_given(route, deliverer)
        inbound[truck.id] = pickup, _handling(instance, driver, route, "unload", handed_over, 0.0)
    unloaded_at = {truck: driver.now for truck, driver in drivers.items()}

    days = []
    for route in plan.routes:
        driver, delivery = drivers[route.truck], None
        taken_over = goods_taken(route, picker)
        givers = [picker[name] for name in taken_over if name in picker]
        last = max([route.truck, *givers], key=unloaded_at.__getitem__)
        stops = (instance.order_by_id[name].pickup for name in taken_over)
        ready = max([unloaded_at[last], *(stop.open for stop in stops if stop.by_others)])
        loading = _handling(instance, driver, route, "load", taken_over, ready)
        if route.deliveries:
            driver.at_dock("leave", route.leave, 0.0)
            delivery = driver.tour("delivery", route.deliveries)
        driver.end_stint()
        waits = last != route.truck and loading and loading.start <= unloaded_at[last] + TOLERANCE
        steps = *inbound[route.truck], loading, delivery, last if waits else None
        incidents_met = tuple(driver.hold_ups), driver.out_of_service
        day = TruckDay(
            route.truck, *steps, tuple(driver.breaks), driver.driven, 0.0, *incidents_met
        )
        if hourly := instance.truck_by_id[route.truck].cost_per_hour:
            day = replace(day, duty_cost=day.duty_minutes / 60 * hourly)
        days.append(day)
    faults = [fault for driver in drivers.values() for fault in driver.faults]
    return with_door_numbers(instance.dock, days), faults


def _handling(
    instance: Instance, driver: Driver, route: Route, step: str, orders: list[str], ready: float
) -> Handling | None:
    if not orders:
        return None
    quantity = quantity_of(instance, orders)
    minutes = instance.dock.handling_minutes(quantity)
    start = driver.at_dock(step, getattr(route, step), minutes, ready)
    return Handling(start, driver.now, tuple(orders), quantity)
