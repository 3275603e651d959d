# cython: infer_types=True
"""The solution of a day with rounds or yards: its trips, their schedule, and the way back.

A copy of it, its `successors`, has a column for each stop and then one for each truck. Row NEXT
leads from a truck through all its stops in driving order, to -1. Row OPENS_TRIP says which stops
begin a trip, and row WINDOW in which window each is made.
"""

import cython
import numpy as np
from numpy.typing import NDArray

from dockplan.kernel.lns.setup import Setup
from dockplan.kernel.lns.totals import Summary

if not cython.compiled:
    from dockplan.kernel.arrays import I2
    from dockplan.kernel.lns.base_solution import BaseSolution
    from dockplan.kernel.lns.totals import Totals
    from dockplan.kernel.rounds.data import RoundData
    from dockplan.kernel.rounds.schedule import Schedule
    from dockplan.kernel.rounds.timer import RoundsTimer
    from dockplan.kernel.rounds.trips import Trips

NEXT = cython.declare(cython.int, 0)
OPENS_TRIP = cython.declare(cython.int, 1)
WINDOW = cython.declare(cython.int, 2)


@cython.cclass
class RoundsSolution(BaseSolution):
    """Change its `trips`, and then `update` its `schedule` before reading any figure."""

    def __init__(self, data: RoundData, setup: Setup) -> None:
        self.data, self.trips = data, Trips(data)
        self.schedule = Schedule(self.trips)
        BaseSolution.__init__(self, data.day, setup, RoundsTimer(self.schedule))
        self.committed = np.full((3, data.stops + data.day.trucks), -1, np.int32)

    def take(self, stop: cython.int) -> cython.void:
        """Removes a stop, unless it is fixed, and its trip if that is then empty."""
        trip = self.trips.trip_of[stop]
        if trip >= 0 and not self.data.fixed[stop]:
            self.trips.unlink(stop)
            self.trips.close_if_empty(trip)

    def drop(self, order: cython.int) -> cython.void:
        self.take(2 * order)
        self.take(2 * order + 1)
        self.selection.set_served(order, self.is_placed(order))
        self.schedule.update(False)

    def is_placed(self, order: cython.int) -> cython.bint:
        """Tells whether each of its stops is on a trip, or is made by others."""
        for stop in range(2 * order, 2 * order + 2):
            if self.data.is_ours[stop] and self.trips.trip_of[stop] < 0:
                return False
        return True

    def skip_idle_calls(self) -> cython.void:
        """Joins trips between which a truck would call at the dock with nothing in or out."""
        for index in range(self.trips.changed_trucks.size):
            trip = self.trips.first_trip[self.trips.changed_trucks.items[index]]
            while trip >= 0:
                later = self.trips.next_trip[trip]
                if later < 0 or self.trips.size[2 * trip] or self.trips.size[2 * later + 1]:
                    trip = later
                    continue
                while self.trips.first_stop[later] >= 0:
                    stop = self.trips.first_stop[later]
                    self.trips.unlink(stop)
                    self.trips.link(stop, trip, self.trips.last_stop[trip])
                self.trips.close_if_empty(later)

    def saving(self, order: cython.int) -> cython.double:
        return self.saving_of(2 * order) + self.saving_of(2 * order + 1)

    def saving_of(self, stop: cython.int) -> cython.double:
        """Gives about what leaving out a stop saves, in km, wages and fixed cost."""
        trip = self.trips.trip_of[stop]
        if trip < 0:
            return 0.0
        truck = self.trips.truck_of[trip]
        previous, following = self.trips.previous_stop[stop], self.trips.next_stop[stop]
        if previous < 0 and following < 0 and self.trips.trip_count[truck] == 1:
            whole_day: cython.double = self.schedule.cost[truck] + self.schedule.wages[truck]
            return whole_day
        origin, target = self.trips.place_before(stop), self.trips.place_after(stop)
        km: cython.double = self.data.km[origin, self.data.place[stop]] + self.trips.leg[stop]
        km -= self.data.km[origin, target]
        minutes = km * self.data.drive_per_km * self.day.pace[truck] + self.data.service[stop]
        saved: cython.double = km * self.day.cost_per_km[truck] + minutes * self.site.pay[truck]
        return saved

    def totals(self) -> Totals:
        wages: cython.double = self.schedule.total_wages + self.timer.waiting_wages
        broken: cython.int = self.schedule.late + self.schedule.overloaded
        return Totals(
            self.selection.margin - self.schedule.total_cost - wages,
            self.schedule.total_time_warp if self.schedule.late else 0.0,
            0.0,
            self.schedule.total_excess_load if self.schedule.overloaded else 0.0,
            self.schedule.total_excess_duty if self.schedule.late else 0.0,
            0.0,
            self.trips.count,
            self.schedule.total_changes,
            broken + self.schedule.total_faults == 0
            and self.schedule.circle < 0
            and self.timer.violation == 0
            and self.selection.spent <= self.day.budget + self.day.slack,
        )

    def is_changed(self) -> cython.bint:
        for index in range(self.trips.changed_trucks.size):
            truck = self.trips.changed_trucks.items[index]
            node, trip = self.data.stops + truck, self.trips.first_trip[truck]
            while trip >= 0:
                stop = self.trips.first_stop[trip]
                while stop >= 0:
                    opens_trip: cython.bint = self.trips.previous_stop[stop] < 0
                    if self.committed[NEXT, node] != stop:
                        return True
                    if self.committed[OPENS_TRIP, stop] != opens_trip:
                        return True
                    if self.committed[WINDOW, stop] != self.trips.window[stop]:
                        return True
                    node, stop = stop, self.trips.next_stop[stop]
                trip = self.trips.next_trip[trip]
            if self.committed[NEXT, node] >= 0:
                return True
        return False

    def mark_changes(self) -> cython.void:
        for index in range(self.trips.changed_trucks.size):
            self.unsaved.add(self.trips.changed_trucks.items[index])

    def commit(self) -> cython.void:
        for index in range(self.trips.changed_trucks.size):
            self.copy_truck(self.trips.changed_trucks.items[index], self.committed)
        self.trips.forget_changes()
        self.selection.commit()
        self.timer.commit()

    def undo(self) -> cython.void:
        self._restore()
        self.selection.revert()
        self.selection.commit()
        self.timer.revert()

    def _restore(self) -> cython.void:
        """Gives each changed truck its committed day."""
        changed: cython.int = self.trips.changed_trucks.size
        for index in range(changed):
            self.trips.clear_changed(self.trips.changed_trucks.items[index])
        for index in range(changed):
            truck = self.trips.changed_trucks.items[index]
            trip = self.trips.first_trip[truck]
            stop: cython.int = self.committed[NEXT, self.data.stops + truck]
            while stop >= 0:
                if trip < 0:
                    trip = self.trips.open_trip(truck, self.trips.last_trip[truck])
                if self.trips.first_stop[trip] < 0:
                    self._refill(trip, stop)
                stop = self.committed[NEXT, self.trips.last_stop[trip]]
                trip = self.trips.next_trip[trip]
        self.schedule.update(True)
        self.trips.forget_changes()

    def _refill(self, trip: cython.int, stop: cython.int) -> cython.void:
        """Gives an empty trip the committed one that begins with this stop."""
        while True:
            self.trips.window[stop] = self.committed[WINDOW, stop]
            self.trips.link(stop, trip, self.trips.last_stop[trip])
            stop = self.committed[NEXT, stop]
            if stop < 0 or self.committed[OPENS_TRIP, stop]:
                return

    def load(self, successors: I2) -> None:
        self.committed = np.array(successors)
        for truck in range(self.day.trucks):
            self.trips.changed_trucks.add(truck)
            self.trips.is_rearranged[truck] = True
        self._restore()
        for order in range(self.day.orders):
            self.selection.set_served(order, self.is_placed(order))
        self.timer.retime(self.day.never)
        self.commit()
        self.recount()

    def successors(self) -> NDArray[np.int32]:
        successors = np.array(self.committed)
        for truck in range(self.day.trucks):
            self.copy_truck(truck, successors)
        return successors

    def copy_truck(self, truck: cython.int, successors: I2) -> cython.void:
        node, trip = self.data.stops + truck, self.trips.first_trip[truck]
        while trip >= 0:
            stop = self.trips.first_stop[trip]
            while stop >= 0:
                successors[NEXT, node] = stop
                successors[OPENS_TRIP, stop] = self.trips.previous_stop[stop] < 0
                successors[WINDOW, stop] = self.trips.window[stop]
                node, stop = stop, self.trips.next_stop[stop]
            trip = self.trips.next_trip[trip]
        successors[NEXT, node] = -1

    def stay_near(self, successors: I2) -> None:
        for truck in range(self.day.trucks):
            stop: cython.int = successors[NEXT, self.data.stops + truck]
            position = 0
            while stop >= 0:
                self.trips.old_truck[stop], self.trips.old_position[stop] = truck, position
                stop, position = successors[NEXT, stop], position + 1
        self.selection.stay_near(np.reshape(self.trips.old_truck, (-1, 2)).max(axis=1) >= 0)

    def recount(self) -> cython.void:
        self.selection.recount()
        self.schedule.recount()

    def summary(self) -> Summary:
        is_used = np.greater(self.trips.trip_count, 0)
        fixed_cost = float(np.sum(self.day.fixed_cost, where=is_used))
        is_placed = np.reshape(self.trips.trip_of, (-1, 2)) >= 0
        room = np.dot(self.day.capacity, self.data.max_rounds) + self.day.slack
        return Summary(
            self.trips.count,
            self.trips.placed,
            self.schedule.total_cost - fixed_cost + self.schedule.total_wages,
            fixed_cost,
            float(np.dot(self.day.quantity, is_placed).max() / room),
            False,
        )
