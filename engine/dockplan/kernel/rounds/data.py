# cython: infer_types=True
"""A day with rounds or yards, as fields that compiled code reads. Threads share one.

A stop is `2 * order` for the pickup and one more for the delivery, so `stop ^ 1` is its partner.
Distances are by place, in one table for both sides, as a delivery may lead straight to a pickup.
The dock is place 0. A truck that stays at its last stop ends `nowhere`, which is 0 km from all.
"""

from collections.abc import Callable

import cython
import numpy as np

from dockplan.kernel.lns.setup import Setup
from dockplan.kernel.segment import new_segments
from dockplan.kernel.tables import NEVER, places_of_stops, travel_between
from dockplan.model.day.instance import SIDES, Instance, Stop, or_infinity

if not cython.compiled:
    from dockplan.kernel.day import Day
    from dockplan.kernel.segment import Segment, followed_by, join, preceded_by, visit


@cython.final
@cython.cclass
class RoundData:
    """What `Day` and `Site` do not have in the form that trips need."""

    def __init__(
        self, instance: Instance, day: Day, setup: Setup, interrupted: Callable[[], bool]
    ) -> None:
        self.day, self.site, self.stops = day, setup.site, 2 * day.orders
        self.dock_opens, self.no_road_warp = instance.dock.open, setup.most_time_warp
        sides = [places_of_stops(instance, side)[: day.orders] for side in SIDES]
        starts = [instance.start_of(truck) for truck in instance.trucks]
        ends = [instance.end_of(truck) for truck in instance.trucks]
        named = [instance.dock.place, *sides[0], *sides[1], *starts, *filter(None, ends)]
        places = list(dict.fromkeys(named))
        number = {place: index for index, place in enumerate([*places, None])}
        self.nowhere, self.has_shortcuts = len(places), setup.has_shortcuts
        self._measure(instance, places, interrupted)
        self.place = self._by_stop([[number[place] for place in side] for side in sides])
        self.start_place = np.array([number[place] for place in starts], np.int32)
        self.end_place = np.array([number[place] for place in ends], np.int32)
        self.cost_share = self._by_stop([setup.pickups.cost_share, setup.deliveries.cost_share])
        self._describe_stops(instance)
        self._describe_trucks(instance)

    def _by_stop(self, by_side: object) -> np.ndarray:
        """Turns an array by [side, order] into one by stop."""
        table = np.asarray(by_side)[:, : self.day.orders].T.ravel()
        return table.astype(np.int32) if table.dtype.kind in "ib" else table

    def _measure(
        self, instance: Instance, places: list[str], interrupted: Callable[[], bool]
    ) -> None:
        """Fills the tables of km and driving, by place."""
        km, drive = travel_between(instance, [places], interrupted, self.nowhere + 1)
        is_road = drive[0] < NEVER
        # On average, which is near enough to price the driving of a detour by its km.
        self.drive_per_km = 1.0
        if drive is not km:
            self.drive_per_km = drive[0].sum(where=is_road) / (km[0].sum(where=is_road) or 1.0)
        self.km, self.drive = km[0], drive[0]
        if not is_road.all():
            # A missing road is a fault through its driving time, and its length stays modest.
            self.km = np.where(is_road, km[0], 2 * km[0].max(where=is_road, initial=0.0))
        # `km_to[a, b]` is from b to a, so that an insertion reads two rows.
        self.km_to = self.km if instance.roads is None else np.ascontiguousarray(self.km.T)

    def _describe_stops(self, instance: Instance) -> None:
        self.is_ours = 1 - self._by_stop(self.site.by_others)
        self.pinned = self._by_stop(self.day.pinned)
        self.fixed = self._by_stop(self.site.begun.fixed)
        self.service = self._by_stop(self.day.service)
        self.arrival = self._by_stop(self.site.arrival)
        is_ours = np.reshape(self.is_ours, (-1, 2))
        self.may_hand_over = is_ours.all(axis=1).any()
        self.has_both_sides = is_ours.any(axis=0).all()
        # Closed hours cut a window into several, of which the solution chooses one.
        windows = [_windows(order.stop(side)) for order in instance.orders for side in SIDES]
        self.first_window = np.cumsum([0, *map(len, windows)], dtype=np.int32)
        self.window_opens = np.array([one[0] for stop in windows for one in stop], np.float64)
        self.window_closes = np.array([one[1] for stop in windows for one in stop], np.float64)
        # When a pickup's goods must be unloaded at the latest, and when a delivery's are at the
        # dock at the earliest. For a partner that is ours this is a bound, until it has a trip.
        drives = np.array([self.day.drive_home[0], self.day.drive_out[1]])
        home, out = np.where(drives < NEVER, drives, 0.0) * np.min(self.day.pace)
        there = np.add(self.day.opens[0], self.day.service[0]) + home
        self.partner_limit = self._by_stop([np.subtract(self.day.closes[1], out), there])

    def _describe_trucks(self, instance: Instance) -> None:
        trucks, never = instance.trucks, self.day.never
        self.max_rounds = np.array([truck.max_rounds for truck in trucks], np.int32)
        self.starts = np.array([truck.start or 0.0 for truck in trucks], np.float64)
        self.ends = np.minimum([or_infinity(truck.end) for truck in trucks], never)
        self.back_by = np.minimum(self.ends, or_infinity(instance.dock.close))
        # By truck: being where it starts, being at the dock for a first call that has no pickups
        # before it, and getting to where it ends from a last call that has no deliveries after it.
        self.at_start, self.to_first_call = new_segments(len(trucks)), new_segments(len(trucks))
        self.from_last_call = new_segments(len(trucks))
        opens = visit(self.dock_opens, never, 0.0)
        for truck in range(self.day.trucks):
            origin, target = self.start_place[truck], self.end_place[truck]
            first = visit(self.starts[truck], never, 0.0)
            self.at_start[truck] = join(first, opens, 0.0, never) if origin == 0 else first
            if origin:
                first = followed_by(first, self.minutes(origin, 0, truck))
                first = join(first, visit(0.0, self.back_by[truck], 0.0), self.day.slack, never)
                first.time_warp += self.no_road_warp * (self.drive[origin, 0] >= never)
            self.to_first_call[truck] = join(first, opens, 0.0, never)
            last: Segment = visit(0.0, never, 0.0)
            if target not in (0, self.nowhere):
                last.latest_start = self.ends[truck]
                last = preceded_by(last, self.minutes(0, target, truck))
                last.time_warp += self.no_road_warp * (self.drive[0, target] >= never)
            self.from_last_call[truck] = last

    def minutes(self, origin: cython.int, target: cython.int, truck: cython.int) -> cython.double:
        """Gives the driving from place to place. A missing road counts as time warp instead."""
        drive = self.drive[origin, target]
        return drive * self.day.pace[truck] if drive < self.day.never else 0.0


def _windows(stop: Stop) -> list[tuple[float, float]]:
    """Lists the spans in which service may start."""
    opens, closes, windows = stop.open, min(or_infinity(stop.close), NEVER), []
    for shuts, reopens in sorted(stop.closed):
        if shuts < reopens and opens <= min(shuts, closes):
            windows.append((opens, min(shuts, closes)))
        if shuts < reopens:
            opens = max(opens, reopens)
    return [*windows, (opens, closes)] if opens <= closes or not windows else windows
