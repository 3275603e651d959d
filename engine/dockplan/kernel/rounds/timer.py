# cython: infer_types=True
"""Hands the trips of a solution to the timetable, as rounds."""

import cython
import numpy as np

if not cython.compiled:
    from dockplan.kernel.lns.base_timer import BaseTimer
    from dockplan.kernel.rounds.schedule import Schedule


@cython.cclass
class RoundsTimer(BaseTimer):
    """The timer of a day with rounds or yards."""

    def __init__(self, schedule: Schedule) -> None:
        BaseTimer.__init__(self, schedule.site)
        self.data, self.trips, self.schedule = schedule.data, schedule.trips, schedule
        # By trip, the timetable's numbers for the calls at the dock at which it loads and unloads.
        self.call_before, self.call_after = np.zeros((2, len(self.trips.first_stop)), np.int32)

    def estimated_wages(self) -> cython.double:
        return self.schedule.total_wages

    def lay_out(self) -> cython.void:
        self.chains.clear()
        for truck in range(self.data.day.trucks):
            if self.trips.trip_count[truck]:
                self._add_truck(truck)
        for chain in range(self.chains.count):
            trip = self.trips.first_trip[self.chains.truck[chain]]
            while trip >= 0:
                stop = self.trips.first_stop[trip] if self.trips.partners[2 * trip + 1] else -1
                while stop >= 0 and stop & 1:
                    giver = self.trips.trip_of[stop ^ 1]
                    if giver >= 0 and giver != self.trips.previous_trip[trip]:
                        self.chains.add_hand_over(self.call_after[giver], self.call_before[trip])
                    stop = self.trips.next_stop[stop]
                trip = self.trips.next_trip[trip]

    def _add_truck(self, truck: cython.int) -> cython.void:
        self.chains.add_truck(truck, self.data.starts[truck], self.data.ends[truck])
        here, trip = self.data.start_place[truck], self.trips.first_trip[truck]
        if self.trips.starts_at_dock(trip):
            self._add_call(truck, here, -1, trip)
            here = 0
        while trip >= 0:
            stop = self.trips.first_stop[trip]
            while stop >= 0:
                there = self.data.place[stop]
                side, order = stop & 1, stop >> 1
                self.chains.add_stop(
                    side,
                    order,
                    self.data.minutes(here, there, truck),
                    self.data.arrival[stop] if there != here else 0.0,
                    self.data.day.opens[side, order],
                    self.data.day.closes[side, order],
                    self.data.service[stop],
                )
                here, stop = there, self.trips.next_stop[stop]
            if self.trips.ends_at_dock(trip):
                self._add_call(truck, here, trip, self.trips.next_trip[trip])
                here = 0
            trip = self.trips.next_trip[trip]
        self.chains.end_truck(self.data.minutes(here, self.data.end_place[truck], truck))

    def _add_call(
        self, truck: cython.int, origin: cython.int, earlier: cython.int, later: cython.int
    ) -> cython.void:
        """Adds the call at the dock between two trips, of which one may be -1."""
        call = self.chains.add_dock(
            self.data.minutes(origin, 0, truck),
            self.trips.handling[2 * earlier] if earlier >= 0 else 0.0,
            self.trips.collection_due[earlier] if earlier >= 0 else self.site.never,
            self.trips.handling[2 * later + 1] if later >= 0 else 0.0,
            self.trips.stock_ready[later] if later >= 0 else 0.0,
        )
        if earlier >= 0:
            self.call_after[earlier] = call
        if later >= 0:
            self.call_before[later] = call
