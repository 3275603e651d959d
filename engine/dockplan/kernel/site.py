# cython: infer_types=True
"""A site's rules as fields that compiled code reads, numbered as in `tables`."""

from collections.abc import Iterable, Sequence

import cython
import numpy as np
from cython.cimports.libc.math import ceil
from numpy.typing import NDArray

from dockplan.kernel.eligibility import eligibility_mask
from dockplan.kernel.tables import NEVER, SLACK, numbered, places_of_stops
from dockplan.model.checking.obstacles import NONE_BARRED, Barred
from dockplan.model.day.instance import SIDES, Instance
from dockplan.model.day.site_rules import rules_of
from dockplan.model.under_way.commitments import NO_COMMITMENTS, Commitments

if not cython.compiled:
    from dockplan.kernel.begun import Begun


@cython.final
@cython.cclass
class Site:
    """The limits on loads and hours, the doors, yards and closed hours, and who may serve what.

    A new rule for a truck gets its figures here, as an array by truck with a `has_` flag. It never
    changes once built, so threads share one.
    """

    def __init__(
        self, instance: Instance, kept: Commitments = NO_COMMITMENTS, barred: Barred = NONE_BARRED
    ) -> None:
        orders, trucks, dock = instance.orders, instance.trucks, instance.dock
        self.orders, self.never, self.slack = len(orders), NEVER, SLACK
        self.begun = Begun(instance, kept)
        # The kernels skip the code of a rule whose flag is off.
        rules = rules_of(instance)
        self.has_fit_rules = "loads" in rules or "equipment" in rules or bool(kept or barred)
        self.has_stop_rules = "closed" in rules or "arrival" in rules
        self.has_breaks, self.has_doors = "breaks" in rules, "doors" in rules
        self.has_hours = "breaks" in rules or "duty" in rules

        self.mask_row, self.mask = eligibility_mask(instance, kept, barred)
        self.equipment = numbered([frozenset(truck.has) for truck in trucks])
        self.weight = np.array([order.weight for order in orders], np.float64)
        self.volume = np.array([order.volume for order in orders], np.float64)
        self.max_weight = _limits([truck.max_weight for truck in trucks])
        self.max_volume = _limits([truck.max_volume for truck in trucks])
        self.max_duty = _limits([truck.max_duty_minutes for truck in trucks])
        self.max_driving = _limits([truck.max_driving_minutes for truck in trucks])
        self.break_after = _limits([truck.break_after_minutes for truck in trucks])
        self.break_minutes = np.array([truck.break_minutes for truck in trucks], np.float64)
        self.pay = np.array([truck.cost_per_hour / 60 for truck in trucks], np.float64)  # a minute
        self.is_paid = np.any(self.pay)
        self.counts_duty = self.is_paid or np.any(np.less(self.max_duty, NEVER))
        self.shares_doors = dock.doors is not None
        doors = np.minimum(_limits([dock.doors_for(side) for side in SIDES]), len(trucks))
        self.doors = doors.astype(np.int32)
        self.dock_opens, self.dock_closes = dock.open, _limits([dock.close])[0]
        self.starts_at_dock = np.array([instance.start_of(t) == dock.place for t in trucks], "i4")
        self.ends_at_dock = np.array([instance.end_of(t) == dock.place for t in trucks], "i4")
        self.ends_at_last_stop = np.array([truck.ends_at_last_stop for truck in trucks], "i4")

        # By [side, stop]. The dock is the last stop, and stands in for those of others.
        stops = [[order.stop(side) for order in orders] for side in SIDES]
        self.by_others = np.array([[*[s.by_others for s in side], 0] for side in stops], np.int32)
        places = [places_of_stops(instance, side) for side in SIDES]
        self.place = np.array([numbered(side) for side in places])
        arrival = {place.id: place.arrival_minutes for place in instance.places}
        self.arrival = np.array([[arrival[p] for p in side] for side in places], np.float64)
        self.arrival[:, len(orders)] = 0.0
        # The closed hours of all stops, one stop after the other.
        spans = [_joined(stop.closed) if stop.closed else [] for side in stops for stop in side]
        self.first_span = np.cumsum([0, *map(len, spans)], dtype=np.int32)
        self.shuts = np.array([span[0] for stop in spans for span in stop], np.float64)
        self.reopens = np.array([span[1] for stop in spans for span in stop], np.float64)

    def spans_of(self, side: cython.int, order: cython.int) -> cython.int:
        """Gives the number under which a stop's closed hours are asked for, or -1 for none."""
        stop: cython.int = side * self.orders + order
        return stop if self.first_span[stop] < self.first_span[stop + 1] else -1

    def next_open(self, stop: cython.int, time: cython.double) -> cython.double:
        """Gives the first moment from `time` on that is outside the stop's closed hours."""
        for span in range(self.first_span[stop], self.first_span[stop + 1]):
            if self.shuts[span] + self.slack < time < self.reopens[span]:
                time = self.reopens[span]
        return time

    def last_open(self, stop: cython.int, time: cython.double) -> cython.double:
        """Gives the last moment up to `time` that is outside the stop's closed hours."""
        for span in range(self.first_span[stop], self.first_span[stop + 1]):
            if self.shuts[span] < time < self.reopens[span] - self.slack:
                return cython.cast(cython.double, self.shuts[span])
        return time

    def last_reopening(self, stop: cython.int, time: cython.double) -> cython.double:
        """Gives the end of the closed hours before `time`, at which the stop is open."""
        span = self.next_span(stop, time)
        span = self.first_span[stop + 1] if span < 0 else span
        return self.reopens[span - 1] if span > self.first_span[stop] else 0.0

    def next_span(self, stop: cython.int, time: cython.double) -> cython.int:
        """Gives the closed hours after `time`, at which the stop is open; or -1."""
        for span in range(self.first_span[stop], self.first_span[stop + 1]):
            if time <= self.shuts[span] + self.slack:
                return span
        return -1

    def breaks_within(self, truck: cython.int, driving: cython.double) -> cython.double:
        """Counts the fewest breaks in so much driving, for a driver who starts rested."""
        if driving <= self.break_after[truck] + self.slack:
            return 0.0
        return ceil((driving - self.slack) / self.break_after[truck]) - 1


def _limits(values: Sequence[float | None]) -> NDArray[np.float64]:
    return np.array([NEVER if value is None else value for value in values], np.float64)


def _joined(spans: Iterable[tuple[float, float]]) -> list[tuple[float, float]]:
    """Merges spans that overlap. Those that only touch stay apart: service may start between."""
    joined: list[tuple[float, float]] = []
    for shuts, reopens in sorted(spans):
        if joined and shuts + SLACK < joined[len(joined) - 1][1]:
            first, last = joined.pop()
            joined.append((first, max(last, reopens)))
        elif shuts < reopens:
            joined.append((shuts, reopens))
    return joined
