# cython: infer_types=True
"""When each trip can run, and what each truck's day then costs.

Trips wait for each other: for the truck's own trip before, and for the givers of their goods. One
pass in topological order gives each trip its `release`, when its goods are all at the dock. A pass
back gives its `deadline`, by which its unloading must end so that no taker gets later than it is.

    T1   [ trip 1 ]---[ trip 2 ]
                  \\               trip 3 is released when trip 1 ends,
    T2  [ trip 0 ]-[ trip 3 ]      and trip 1 is due when trip 3 must start

With those as its window, a trip is one time segment like any other, and so is all that comes
`before` and `after` it in its truck's day. Pricing an insertion then takes a few joins, whatever
the size of the day. This is the forward time slack of Masson et al., taken by trip and not by stop.
"""

import cython
import numpy as np

from dockplan.kernel.segment import new_segments

if not cython.compiled:
    from dockplan.kernel.rounds.trips import Trips
    from dockplan.kernel.segment import Segment, join, within


@cython.final
@cython.cclass
class Schedule:
    """The times of the trips and the totals of the trucks, as of the last `update`."""

    def __init__(self, trips: Trips) -> None:
        self.trips, self.data, self.day, self.site = trips, trips.data, trips.day, trips.site
        # By trip. `before` ends, and `after` begins, with the truck at the dock, even where this
        # trip now starts or ends elsewhere. `first_leg` is the km to its first stop.
        count, trucks = len(trips.first_stop), trips.day.trucks
        self.whole = new_segments(count)
        self.before, self.after = new_segments(count), new_segments(count)
        self.first_leg, self.release, self.deadline, self.end, self.latest_start = np.zeros(
            (5, count)
        )
        # For the topological pass: the trips in its order, and by truck the next trip to time.
        self.timed_in, self.passes = np.zeros(count, np.uint64), 0
        self.sequence = np.zeros(count, np.int32)
        self.cursor, self.waiting, self.blocked_by = np.zeros((3, trucks), np.int32)

        # By truck. `faults` are rounds too many and stops that it may not make: never allowed.
        self.cost, self.driving, self.time_warp = np.zeros((3, trucks))
        self.excess_load, self.wages, self.excess_duty = np.zeros((3, trucks))
        self.changes, self.faults = np.zeros((2, trucks), np.int32)
        # All the trucks, of which the first `used` have a trip.
        self.trucks_by_use, self.use_position = np.tile(np.arange(trucks, dtype=np.int32), (2, 1))
        # Counts beside the totals, which rounding keeps from ever being exactly zero again.
        self.used = self.late = self.overloaded = 0
        # A delivery whose goods wait for each other in a circle, or -1.
        self.circle, self.is_exact = -1, True
        self.recount()

    def update(self, exactly: cython.bint) -> cython.void:
        """Brings all up to date. Unless `exactly`, trucks that did not change keep their times."""
        stale: cython.int = self.trips.stale_trucks.size
        for index in range(stale):
            self._measure(self.trips.stale_trucks.items[index])
        if exactly and self.data.may_hand_over:
            if stale or not self.is_exact:
                self._time_all()
            self.is_exact = True
        elif stale:
            for index in range(stale):
                self._time_truck(self.trips.stale_trucks.items[index])
            self.is_exact = not self.data.may_hand_over
        self.trips.stale_trucks.clear()

    def _measure(self, truck: cython.int) -> cython.void:
        """Works out all of a changed truck's day that does not depend on other trucks."""
        km: cython.double = 0.0
        driving, excess_load = 0.0, 0.0
        changes: cython.int = 0
        faults: cython.int = max(0, self.trips.rounds(truck) - self.data.max_rounds[truck])
        start_place, end_place = self.data.start_place[truck], self.data.end_place[truck]
        trip = self.trips.first_trip[truck]
        while trip >= 0:
            from_dock, to_dock = self.trips.starts_at_dock(trip), self.trips.ends_at_dock(trip)
            is_first: cython.bint = self.trips.previous_trip[trip] < 0
            is_last: cython.bint = self.trips.next_trip[trip] < 0
            origin, target = 0 if from_dock else start_place, 0 if to_dock else end_place
            first = self.data.place[self.trips.first_stop[trip]]
            last = self.data.place[self.trips.last_stop[trip]]
            if self.trips.is_stale[trip]:
                self.trips.refresh(trip)
            self.whole[trip] = self.trips.whole(trip, from_dock, to_dock)
            self.first_leg[trip] = self.data.km[origin, first]
            self.trips.leg[self.trips.last_stop[trip]] = self.data.km[last, target]
            km += self.first_leg[trip] + self.trips.km[trip] + self.data.km[last, target]
            km += self.data.km[start_place, origin] if is_first else 0.0
            km += self.data.km[target, end_place] if is_last else 0.0
            if self.site.has_hours:
                driving += self.data.minutes(origin, first, truck) + self.trips.driving[trip]
                driving += self.data.minutes(last, target, truck)
                driving += self.data.minutes(start_place, origin, truck) if is_first else 0.0
                driving += self.data.minutes(target, end_place, truck) if is_last else 0.0
            excess_load += self.trips.excess[2 * trip] + self.trips.excess[2 * trip + 1]
            changes += self.trips.changes[trip]
            faults += self.trips.misplaced[trip]
            trip = self.trips.next_trip[trip]
        cost = km * self.day.cost_per_km[truck]
        cost += self.day.fixed_cost[truck] if self.trips.trip_count[truck] else 0.0
        self.total_cost += cost - self.cost[truck]
        self.overloaded += (excess_load > 0) - (self.excess_load[truck] > 0)
        self.total_excess_load += excess_load - self.excess_load[truck]
        self.total_changes += changes - self.changes[truck]
        self.total_faults += faults - self.faults[truck]
        self.cost[truck], self.driving[truck], self.excess_load[truck] = cost, driving, excess_load
        self.changes[truck], self.faults[truck] = changes, faults
        self._set_use(truck)

    def _set_use(self, truck: cython.int) -> cython.void:
        drives: cython.bint = self.trips.trip_count[truck] > 0
        position = self.use_position[truck]
        if drives != (position < self.used):
            border: cython.int = self.used if drives else self.used - 1
            self.used += 1 if drives else -1
            displaced = self.trucks_by_use[border]
            self.trucks_by_use[position], self.use_position[displaced] = displaced, position
            self.trucks_by_use[border], self.use_position[truck] = truck, border
        if not drives:
            self._count_time(truck)

    def _time_truck(self, truck: cython.int) -> cython.void:
        """Times one truck, taking the times of all others as they are."""
        trip = self.trips.first_trip[truck]
        while trip >= 0:
            self.timed_in[trip] = self.passes
            self._find_release(trip)
            self._forwards(trip, self.trips.collection_due[trip])
            trip = self.trips.next_trip[trip]
        trip = self.trips.last_trip[truck]
        while trip >= 0:
            self._backwards(trip)
            trip = self.trips.previous_trip[trip]
        self._count_time(truck)

    def _time_all(self) -> cython.void:
        """Lets each truck go on as far as its goods allow, in turns, until all are done."""
        self.passes += 1
        self.circle = -1
        waiting: cython.int = self.used
        timed: cython.int = 0
        for index in range(waiting):
            truck = self.waiting[index] = self.trucks_by_use[index]
            self.cursor[truck], self.blocked_by[truck] = self.trips.first_trip[truck], -1
        while waiting:
            still_waiting: cython.int = 0
            timed_before = timed
            for index in range(waiting):
                truck = self.waiting[index]
                timed = self._advance(truck, timed)
                if self.cursor[truck] >= 0:
                    self.waiting[still_waiting] = truck
                    still_waiting += 1
            waiting = still_waiting
            if timed == timed_before:
                self._find_circle(self.waiting[0])
                return
        for index in range(timed - 1, -1, -1):
            self._backwards(self.sequence[index])
        for index in range(self.used):
            self._count_time(self.trucks_by_use[index])

    def _advance(self, truck: cython.int, timed: cython.int) -> cython.int:
        """Times a truck's next trips, until one has to wait. Gives how many are timed in all."""
        trip, blocked = self.cursor[truck], self.blocked_by[truck]
        if blocked >= 0 and self.timed_in[self.trips.trip_of[blocked ^ 1]] != self.passes:
            return timed
        while trip >= 0:
            self.blocked_by[truck] = self._find_release(trip)
            if self.blocked_by[truck] >= 0:
                break
            self._forwards(trip, self.trips.collection_due[trip])
            self.timed_in[trip], self.sequence[timed] = self.passes, trip
            timed += 1
            trip = self.trips.next_trip[trip]
        self.cursor[truck] = trip
        return timed

    def _find_circle(self, truck: cython.int) -> cython.void:
        """Follows who waits for whom. After as many steps as there are trucks, that is a circle."""
        for _ in range(self.used):
            truck = self.trips.truck_of[self.trips.trip_of[self.blocked_by[truck] ^ 1]]
        self.circle = self.blocked_by[truck]

    def _find_release(self, trip: cython.int) -> cython.int:
        """Sets a trip's release. Gives a delivery whose giver is not timed yet, or -1."""
        release = self.trips.stock_ready[trip]
        blocked: cython.int = -1
        stop = self.trips.last_delivery[trip] if self.trips.partners[2 * trip + 1] else -1
        while stop >= 0:
            giver = self.trips.trip_of[stop ^ 1]
            if giver >= 0 and self.timed_in[giver] != self.passes:
                blocked = stop
            elif giver >= 0 and giver != self.trips.previous_trip[trip]:
                release = max(release, self.end[giver])
            stop = self.trips.previous_stop[stop]
        self.release[trip] = release
        return blocked

    def _forwards(self, trip: cython.int, deadline: cython.double) -> cython.void:
        """Sets a trip's `end`, and what comes `before` the truck's next one."""
        if self.trips.previous_trip[trip] < 0:
            self.before[trip] = self.data.to_first_call[self.trips.truck_of[trip]]
        so_far = self.through(trip, self.whole[trip], deadline)
        self.end[trip] = so_far.earliest_end
        if self.trips.next_trip[trip] >= 0:
            self.before[self.trips.next_trip[trip]] = so_far

    def _backwards(self, trip: cython.int) -> cython.void:
        """Sets a trip's `deadline` and `latest_start`, and what comes `after` the one before."""
        if self.trips.next_trip[trip] < 0:
            self.after[trip] = self.data.from_last_call[self.trips.truck_of[trip]]
        deadline = self.trips.collection_due[trip]
        stop = self.trips.last_stop[trip] if self.trips.partners[2 * trip] else -1
        while stop >= 0 and not stop & 1:
            taker = self.trips.trip_of[stop ^ 1]
            if taker >= 0 and taker != self.trips.next_trip[trip]:
                deadline = min(deadline, self.latest_start[taker])
            stop = self.trips.previous_stop[stop]
        self.deadline[trip] = deadline
        rest = self.onward(trip, self.whole[trip])
        # A trip that is late already only has to be no later.
        start: cython.double = max(self.before[trip].earliest_end, self.release[trip])
        self.latest_start[trip] = max(rest.latest_start, start)
        if self.trips.previous_trip[trip] >= 0:
            self.after[self.trips.previous_trip[trip]] = rest

    def _count_time(self, truck: cython.int) -> cython.void:
        """Brings the totals up to date with a truck's time warp, wages and excess duty."""
        time_warp, wages, excess_duty = 0.0, 0.0, 0.0
        trip = self.trips.first_trip[truck]
        if trip >= 0:
            shift = self.through(trip, self.whole[trip], self.deadline[trip])
            if self.trips.ends_at_dock(trip):
                shift = join(shift, self.after[trip], self.day.slack, self.day.never)
            time_warp = shift.time_warp
            if self.site.has_hours:
                duty = self.duty(truck, shift, self.driving[truck])
                wages = duty * self.site.pay[truck]
                excess_duty = self.over_hours(truck, duty, self.driving[truck])
        # A deadline keeps a truck from starting later, so a duty's pricing has to know them all.
        while trip >= 0 and self.site.has_hours and self.data.may_hand_over:
            self._forwards(trip, self.deadline[trip])
            trip = self.trips.next_trip[trip]
        was_late: cython.bint = self.time_warp[truck] + self.excess_duty[truck] > 0
        self.late += (time_warp + excess_duty > 0) - was_late
        self.total_time_warp += time_warp - self.time_warp[truck]
        self.total_wages += wages - self.wages[truck]
        self.total_excess_duty += excess_duty - self.excess_duty[truck]
        self.time_warp[truck], self.wages[truck] = time_warp, wages
        self.excess_duty[truck] = excess_duty

    def through(self, trip: cython.int, whole: Segment, deadline: cython.double) -> Segment:
        """Gives the truck's day up to the end of a trip."""
        before = self.before[trip]
        if self.trips.previous_trip[trip] < 0 and self.trips.last_delivery[trip] < 0:
            before = self.data.at_start[self.trips.truck_of[trip]]
        whole = within(whole, self.release[trip], deadline, self.day.slack)
        return join(before, whole, self.day.slack, self.day.never)

    def onward(self, trip: cython.int, whole: Segment) -> Segment:
        """Gives the truck's day from the start of a trip."""
        whole = within(whole, self.release[trip], self.deadline[trip], self.day.slack)
        if self.trips.next_trip[trip] < 0 and self.trips.size[2 * trip] == 0:
            return whole
        return join(whole, self.after[trip], self.day.slack, self.day.never)

    def duty(self, truck: cython.int, shift: Segment, driving: cython.double) -> cython.double:
        """Gives the least duty for a whole day, if no door held it up and breaks fell in waits."""
        busy = shift.duration
        if driving > self.site.break_after[truck]:
            busy += self.site.breaks_within(truck, driving) * self.site.break_minutes[truck]
        return max(busy, shift.earliest_end - shift.latest_start)

    def over_hours(
        self, truck: cython.int, duty: cython.double, driving: cython.double
    ) -> cython.double:
        """Gives the excess duty: the minutes past the limits on duty and on driving."""
        over: cython.double = max(0.0, duty - self.site.max_duty[truck])
        over += max(0.0, driving - self.site.max_driving[truck])
        return over if over > self.day.slack else 0.0

    def recount(self) -> cython.void:
        """Adds the totals up afresh."""
        self.total_cost = self.total_wages = self.total_time_warp = 0.0
        self.total_excess_load = self.total_excess_duty = 0.0
        self.total_changes = self.total_faults = 0
        for index in range(self.used):
            truck = self.trucks_by_use[index]
            self.total_cost += self.cost[truck]
            self.total_wages += self.wages[truck]
            self.total_time_warp += self.time_warp[truck]
            self.total_excess_load += self.excess_load[truck]
            self.total_excess_duty += self.excess_duty[truck]
            self.total_changes += self.changes[truck]
            self.total_faults += self.faults[truck]
