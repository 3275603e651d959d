# cython: infer_types=True
"""A site's rules as fields that compiled code reads, numbered as in `tables`. Threads share one."""

from collections.abc import Hashable, Iterable, Sequence
from typing import TypeVar

import cython
import numpy as np
from cython.cimports.libc.math import ceil
from numpy.typing import NDArray

from dockplan.kernel.tables import NEVER, SLACK
from dockplan.model.day.instance import SIDES, Instance
from dockplan.model.day.site_rules import rules_of
from dockplan.model.under_way.commitments import NO_COMMITMENTS, Commitments

if not cython.compiled:
    from dockplan.kernel.begun import Begun

Value = TypeVar("Value", bound=Hashable)


@cython.final
@cython.cclass
class Site:
    def __init__(self, instance: Instance, kept: Commitments = NO_COMMITMENTS) -> None:
        orders, trucks, dock, rules = (
            instance.orders,
            instance.trucks,
            instance.dock,
            rules_of(instance),
        )
        self.orders, self.never, self.slack = len(orders), NEVER, SLACK
        self.has_loads = "loads" in rules or "equipment" in rules or bool(kept)
        self.begun = Begun(instance, kept)
        self.has_stop_rules = "closed" in rules or "arrival" in rules
        self.has_breaks, self.has_doors = "breaks" in rules, "doors" in rules
        self.has_hours = "breaks" in rules or "duty" in rules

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

        # By [side, stop]. The dock is the last stop, and stands in for those of others.
        stops = [[order.stop(side) for order in orders] for side in SIDES]
        self.by_others = np.array([[*[s.by_others for s in side], 0] for side in stops], np.int32)
        places = [[dock.place if s.by_others else s.place for s in side] for side in stops]
        self.place = np.array([_numbered([*side, dock.place], {}) for side in places], np.int32)
        arrival = {place.id: place.arrival_minutes for place in instance.places}
        self.arrival = np.array([[*[arrival[p] for p in side], 0] for side in places], np.float64)
        self._sort_equipment(instance)
        if kept:
            self._close_tours(instance, kept)
        spans = [_joined(stop.closed) if stop.closed else [] for side in stops for stop in side]
        self.first_span = np.cumsum([0, *map(len, spans)], dtype=np.int32)
        self.shuts = np.array([span[0] for stop in spans for span in stop], np.float64)
        self.reopens = np.array([span[1] for stop in spans for span in stop], np.float64)

    def _sort_equipment(self, instance: Instance) -> None:
        """A truck may make a stop if `suits[need[side, order], kit[truck]]`."""
        needs: dict[frozenset[str], int] = {}
        kits: dict[frozenset[str], int] = {}
        by_side = [_numbered([o.needs_at(side) for o in instance.orders], needs) for side in SIDES]
        self.need = np.array(by_side, np.int32)
        self.kit = np.array(_numbered([frozenset(t.has) for t in instance.trucks], kits), np.int32)
        suits = np.array([need <= kit for need in needs for kit in kits], np.int32)
        self.suits = suits.reshape(len(needs), len(kits))

    def _close_tours(self, instance: Instance, kept: Commitments) -> None:
        """To the search, a tour that may not take a stop is a truck that lacks its equipment."""
        trucks = {truck.id: number for number, truck in enumerate(instance.trucks)}
        equipped = np.asarray(self.suits)[:, np.asarray(self.kit)]
        is_open = [[(truck, side) not in kept.sealed for truck in trucks] for side in SIDES]
        kinds: dict[object, int] = {}
        need, suits = np.array(self.need), []
        for side, name in enumerate(SIDES):
            for number, order in enumerate(instance.orders):
                only = kept.carrier.get((order.id, name))
                named = only, kept.unloaded_by.get(order.id), kept.room_kept.get(order.id)
                allowed = tuple((t, kept.allows(order.id, name, t)) for t in named if t is not None)
                kit = equipped[need[side, number]]
                kind = side, need[side, number], only, allowed
                if kind not in kinds:
                    suits.append(kit * is_open[side] * (only is None))
                    for truck, may in allowed:
                        suits[len(kinds)][trucks[truck]] = may and (
                            truck == only or kit[trucks[truck]]
                        )
                need[side, number] = kinds.setdefault(kind, len(kinds))
        self.need, self.kit = need, np.arange(len(trucks), dtype=np.int32)
        self.suits = np.array(suits, np.int32).reshape(len(kinds), len(trucks))

    def spans_of(self, side: cython.int, order: cython.int) -> cython.int:
        """The number under which a stop's closed hours are asked for, or -1 if it has none."""
        stop: cython.int = side * self.orders + order
        return stop if self.first_span[stop] < self.first_span[stop + 1] else -1

    def next_open(self, stop: cython.int, time: cython.double) -> cython.double:
        for span in range(self.first_span[stop], self.first_span[stop + 1]):
            if self.shuts[span] + self.slack < time < self.reopens[span]:
                time = self.reopens[span]
        return time

    def last_open(self, stop: cython.int, time: cython.double) -> cython.double:
        for span in range(self.first_span[stop], self.first_span[stop + 1]):
            if self.shuts[span] < time < self.reopens[span] - self.slack:
                return cython.cast(cython.double, self.shuts[span])
        return time

    def opened(self, stop: cython.int, time: cython.double) -> cython.double:
        """When a stop that is open at this time last reopened."""
        span = self.next_span(stop, time)
        span = self.first_span[stop + 1] if span < 0 else span
        return self.reopens[span - 1] if span > self.first_span[stop] else 0.0

    def next_span(self, stop: cython.int, time: cython.double) -> cython.int:
        """The span that a stop which is open at this time is shut for next, or -1."""
        for span in range(self.first_span[stop], self.first_span[stop + 1]):
            if time <= self.shuts[span] + self.slack:
                return span
        return -1

    def breaks_within(self, truck: cython.int, driving: cython.double) -> cython.double:
        """The fewest, for a driver who starts rested."""
        if driving <= self.break_after[truck] + self.slack:
            return 0.0
        return ceil((driving - self.slack) / self.break_after[truck]) - 1


def _limits(values: Sequence[float | None]) -> NDArray[np.float64]:
    return np.array([NEVER if value is None else value for value in values], np.float64)


def _numbered(values: Iterable[Value], numbers: dict[Value, int]) -> list[int]:
    return [numbers.setdefault(value, len(numbers)) for value in values]


def _joined(spans: Iterable[tuple[float, float]]) -> list[tuple[float, float]]:
    """Spans that only touch stay apart: service may start at the moment between them."""
    joined: list[tuple[float, float]] = []
    for shuts, reopens in sorted(spans):
        if joined and shuts + SLACK < joined[len(joined) - 1][1]:
            first, last = joined.pop()
            joined.append((first, max(last, reopens)))
        elif shuts < reopens:
            joined.append((shuts, reopens))
    return joined
