"""The gaps between a plan's stops as arrays, so that one order can be tried in all at once."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from dockplan.model.instance import Instance, Side, Truck, or_infinity
from dockplan.model.schedule import Evaluation
from dockplan.model.travel import km_between, minutes_between, pace, travel_tables

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]


@dataclass(frozen=True)
class Legs:
    """From the start of each gap to a new place, and on to its end: by [place, gap]."""

    km_in: Floats
    km_out: Floats
    drive_in: Floats
    drive_out: Floats

    def of(self, place: int) -> "Legs":
        return Legs(
            self.km_in[place], self.km_out[place], self.drive_in[place], self.drive_out[place]
        )


def distinct_trucks(instance: Instance, evaluation: Evaluation) -> list[Truck]:
    """The trucks in use, those that a stop is pinned to, and one idle truck of each kind."""
    named = {stop.truck for order in instance.orders for stop in (order.pickup, order.delivery)}
    named.update(evaluation.truck_by_id)
    kinds: dict[Truck, Truck] = {}
    for truck in instance.trucks:
        kinds.setdefault(truck if truck.id in named else replace(truck, id=""), truck)
    return list(kinds.values())


class Gaps:
    """Every position on one side of the dock at which a stop could be put in.

    A truck that leaves the dock at `t`, no later than `latest_departure`, is at the start of the
    gap at max(t + `minutes_before`, `earliest_before`). If it reaches the end of the gap at `u`,
    no later than `latest_after`, it is back at max(u + `minutes_after`, `earliest_back`).
    """

    def __init__(
        self, instance: Instance, evaluation: Evaluation, trucks: Sequence[Truck], side: Side
    ) -> None:
        self._instance = instance
        self._column = {instance.dock.place: 0}
        rows: list[tuple[float, ...]] = []
        for index, truck in enumerate(trucks):
            day = evaluation.truck_by_id.get(truck.id)
            tour = day.tour(side) if day else None
            orders = [visit.order for visit in tour.visits] if tour else []
            room = truck.capacity - (tour.load if tour else 0.0)
            shared = (index, room, truck.cost_per_km, pace(instance, truck))
            rows += [(*shared, *gap) for gap in self._along(truck, side, orders)]
        columns = np.array(rows, np.float64).reshape(-1, 14).T.copy()
        self.truck: Indices = columns[0].astype(np.intp)
        self.room, self.cost_per_km, self.pace = columns[1:4]
        self.position, self._origin, self._target = columns[4:7].astype(np.intp)
        self.km, self.minutes_before, self.earliest_before, self.latest_departure = columns[7:11]
        self.latest_after, self.minutes_after, self.earliest_back = columns[11:]

    def legs(self, places: Sequence[str]) -> Legs:
        known = list(self._column)
        km_out, drive_out = travel_tables(self._instance, places, known)
        if self._instance.roads is None:
            km_in, km_out = km_out.take(self._origin, axis=1), km_out.take(self._target, axis=1)
            return Legs(km_in, km_out, km_in, km_out)
        km_in, drive_in = travel_tables(self._instance, known, places)
        return Legs(
            km_in[self._origin].T,
            km_out[:, self._target],
            drive_in[self._origin].T,
            drive_out[:, self._target],
        )

    def _along(self, truck: Truck, side: Side, orders: list[str]) -> Iterator[tuple[float, ...]]:
        instance = self._instance
        stops = [instance.order_by_id[name].stop(side) for name in orders]
        legs = list(pairwise([instance.dock.place, *(s.place for s in stops), instance.dock.place]))
        minutes = [minutes_between(instance, *leg, truck) for leg in legs]
        start, end = instance.shift(truck)

        before = [(0.0, start, math.inf)]
        for stop, drive in zip(stops, minutes, strict=False):
            spent, earliest, latest = before[-1]
            latest = min(latest, or_infinity(stop.close) - spent - drive)
            earliest = max(earliest + drive, stop.open) + stop.service_minutes
            before.append((spent + drive + stop.service_minutes, earliest, latest))

        after = [(end, 0.0, -math.inf)]
        for stop, drive in zip(reversed(stops), reversed(minutes), strict=False):
            latest, left, earliest = after[-1]
            left += drive + stop.service_minutes
            latest = min(or_infinity(stop.close), latest - drive - stop.service_minutes)
            after.append((latest, left, max(earliest, stop.open + left)))

        for position, leg in enumerate(legs):
            ends = [self._column.setdefault(place, len(self._column)) for place in leg]
            km = km_between(instance, *leg)
            yield (position, *ends, km, *before[position], *after[-1 - position])
