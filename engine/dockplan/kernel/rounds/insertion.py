# cython: infer_types=True
"""Cheapest insertion of one stop: into a trip, or as a new trip anywhere in a truck's day.

    cost = _of_truck    the fixed cost of an idle truck, and deviation from a plan to stay near
         + _of_load     excess load; and for a new trip, any penalty for a tour
         + detour       km at the truck's rate, with any way to or from its yard that changes
         + _of_timing   time warp, wages, excess duty, and minutes at a door

The parts are added in this order, and a position is given up once it costs more than the best so
far. For the timing, the changed trip is joined to what `schedule` has before and after it. The
price is an estimate: it leaves out what the stop changes for the handling of other trips.
"""

import cython
from cython.cimports.libc.math import INFINITY

if not cython.compiled:
    from dockplan.kernel.index_set import IndexSet
    from dockplan.kernel.lns.costs import CostEvaluator
    from dockplan.kernel.lns.neighbours import Neighbours
    from dockplan.kernel.random_generator import RandomGenerator
    from dockplan.kernel.rounds.schedule import Schedule
    from dockplan.kernel.segment import Segment, join, visit, within

# As in `kernel/lns/recreate/ejection.py`, but among the stops of both sides.
VICTIMS = cython.declare(cython.int, 40)
VICTIM_BLINK = cython.declare(cython.double, 0.1)
SAVING_SHARE = cython.declare(cython.double, 0.7)


@cython.final
@cython.cclass
class TripInserter:
    """Fill the `shortlist` of trucks, `find` a position, and then `insert` the stop there."""

    def __init__(
        self, schedule: Schedule, costs: CostEvaluator, rng: RandomGenerator, blink: float
    ) -> None:
        self.day, self.data, self.trips = schedule.day, schedule.data, schedule.trips
        self.schedule, self.costs, self.rng = schedule, costs, rng
        self.shortlist, self.in_circle = (
            IndexSet(self.day.trucks),
            IndexSet(len(self.trips.first_stop)),
        )
        self.blink, self.ignores_times = blink, False
        # The stop, and the window that its partner sets for whichever trip takes it.
        self.stop = self.partner_trip = -1
        self.release = self.deadline = self.change_penalty = 0.0
        # The best position: in `trip` after the stop `previous`; or, where `trip` is -1, in a new
        # trip of `truck` after the trip `previous`.
        self.cost, self.truck, self.trip, self.previous, self.window = 0.0, -1, -1, -1, 0

    def find(self, stop: cython.int, limit: cython.double) -> cython.bint:
        """Looks for the cheapest position, and tells whether one costs less than the limit."""
        self.stop, self.partner_trip = stop, self.trips.trip_of[stop ^ 1]
        self.cost, self.truck = limit, -1
        self.change_penalty = self.costs.next_change_penalty() if self.costs.change_penalty else 0.0
        self.in_circle.clear()
        self._bound_by_partner()
        if self.data.pinned[stop] >= 0:
            self.shortlist.add(self.data.pinned[stop])
        if self.partner_trip >= 0:
            self.shortlist.add(self.trips.truck_of[self.partner_trip])
        for index in range(self.shortlist.size):
            truck = self.shortlist.items[index]
            trip = self.trips.first_trip[truck]
            cost = self._of_truck(truck) if trip >= 0 else INFINITY
            room = self.day.capacity[truck] - self.day.quantity[stop >> 1]
            while trip >= 0 and cost < INFINITY:
                # Most trips are too full, which is quick to see.
                excess = self.trips.quantity[2 * trip + (stop & 1)] - room - self.day.slack
                excess = min(excess, self.day.quantity[stop >> 1])
                if excess <= 0 or cost + excess * self.costs.load_penalty.value < self.cost:
                    self._try_trip(trip, cost)
                trip = self.trips.next_trip[trip]
        for index in range(self.shortlist.size):
            truck = self.shortlist.items[index]
            self._try_new_trips(truck, self._of_truck(truck))
        return self.truck >= 0

    def insert(self) -> cython.void:
        """Puts the stop at the position that was just found. The schedule then needs an update."""
        self.trips.window[self.stop] = self.window
        if self.trip >= 0:
            self.trips.link(self.stop, self.trip, self.previous)
        else:
            self.trips.link(self.stop, self.trips.open_trip(self.truck, self.previous), -1)

    def find_victim(
        self,
        neighbours: Neighbours,
        spared: cython.int,
        limit: cython.double,
        weight: cython.double,
    ) -> cython.int:
        """After `find`: the nearby stop whose place this one takes most cheaply; or -1.

        The victim's share of cost, at `weight`, stands for how hard it will be to place.
        """
        stop, here = self.stop, self.data.place[self.stop]
        victim: cython.int = -1
        self.cost = limit
        neighbours.find(stop)
        for index in range(1, min(VICTIMS, neighbours.width)):
            other = neighbours.nearest[stop, index]
            trip = self.trips.trip_of[other]
            if trip < 0 or (other ^ stop) & 1 or other == spared or self.data.pinned[other] >= 0:
                continue
            truck, tour = self.trips.truck_of[trip], 2 * trip + (stop & 1)
            more = self.day.quantity[stop >> 1] - self.day.quantity[other >> 1]
            if self.trips.quantity[tour] + more > self.day.capacity[truck] + self.day.slack:
                continue
            previous, following = self.trips.previous_stop[other], self.trips.next_stop[other]
            origin, target = self.trips.place_before(other), self.trips.place_after(other)
            old_km: cython.double = (
                self.trips.leg[previous] if previous >= 0 else self.schedule.first_leg[trip]
            )
            old_km += self.trips.leg[other]
            km: cython.double = self.data.km_to[here, origin] + self.data.km[here, target] - old_km
            unsaved = (1 - SAVING_SHARE) * (old_km - self.data.km[origin, target])
            cost: cython.double = (km + unsaved) * self.day.cost_per_km[truck]
            cost += weight * self.data.cost_share[other] + self._of_truck(truck)
            best = self.cost
            if cost < best and self.rng.uniform() >= VICTIM_BLINK:
                self._try_position(trip, previous, following, km, cost)
                victim = other if self.cost < best else victim
        return victim

    def _bound_by_partner(self) -> cython.void:
        """Sets the release that a delivery's goods have, or the deadline that a pickup's have."""
        stop, other = self.stop, self.partner_trip
        order: cython.int = stop >> 1
        handling = self.day.minutes_per_unit * self.day.quantity[order]
        limit = self.data.partner_limit[stop]
        if other >= 0:
            limit = self.schedule.end[other] if stop & 1 else self.schedule.latest_start[other]
            if self.trips.handed_count[2 * other + 1 - (stop & 1)] == 0:
                handling += self.day.setup_minutes
        # A partner that counts on keeping the goods on board would have to handle them too.
        if other < 0 or self.trips.is_handed_over[order]:
            handling = 0.0
        self.release = limit + handling if stop & 1 else 0.0
        self.deadline = self.day.never if stop & 1 else limit - handling

    def _of_truck(self, truck: cython.int) -> cython.double:
        """Gives what a truck adds wherever the stop goes: infinity if it may not take it."""
        is_limited: cython.bint = self.trips.site.has_fit_rules or self.data.pinned[self.stop] >= 0
        if is_limited and not self.trips.may_serve(self.stop, truck):
            return INFINITY
        cost: cython.double = 0.0 if self.trips.trip_count[truck] else self.day.fixed_cost[truck]
        if self.change_penalty and self.trips.old_truck[self.stop] not in (-1, truck):
            cost += self.change_penalty
        return cost

    def _of_load(self, tour: cython.int, truck: cython.int) -> cython.double:
        """Gives the penalty for the excess load that the stop adds to a tour, or to a new one."""
        order: cython.int = self.stop >> 1
        quantity = self.day.quantity[order] + (self.trips.quantity[tour] if tour >= 0 else 0.0)
        if quantity <= self.day.capacity[truck] and not self.trips.site.has_fit_rules:
            return 0.0
        excess = self.trips.excess_with(tour, truck, order)
        excess -= self.trips.excess[tour] if tour >= 0 else 0.0
        if excess > 0 and self.costs.load_penalty.forbids():
            return INFINITY
        return excess * self.costs.load_penalty.value

    def _try_trip(self, trip: cython.int, cost: cython.double) -> cython.void:
        """Tries each position among a trip's deliveries, or among its pickups."""
        stop, truck = self.stop, self.trips.truck_of[trip]
        is_delivery: cython.bint = stop & 1 == 1
        tour: cython.int = 2 * trip + is_delivery
        # In a road table one more stop can speed a trip up, at best by all of its time warp.
        most_saved = 0.0
        if self.data.has_shortcuts and self.schedule.time_warp[truck]:
            most_saved = self.schedule.time_warp[truck] * self.costs.time_warp_penalty.value
        # A position further than this out of the stop's window costs more than the best so far.
        minutes = max(0.0, self.cost - cost + most_saved) / self.costs.time_warp_penalty.value
        minutes = self.day.never if self.ignores_times else minutes + self.day.slack
        too_late = self.data.window_closes[self.data.first_window[stop + 1] - 1] + minutes
        too_soon = self.data.window_opens[self.data.first_window[stop]] - minutes
        if self.trips.is_locked[tour] or self.schedule.release[trip] > too_late:
            return
        if self.partner_trip >= 0 and self._misses_partner(trip, minutes):
            return
        if (
            self.trips.previous_trip[trip] >= 0
            and self.schedule.before[trip].earliest_end > too_late
        ):
            return
        cost += self._of_load(tour, truck)
        if cost - most_saved >= self.cost:
            return
        # The first delivery of a day makes its truck call at the dock first, and the last pickup
        # makes it call there last: a round more, and the way between the yard and the dock.
        extra_km = 0.0
        if self.trips.size[tour] == 0:
            beside = self.trips.previous_trip[trip] if is_delivery else self.trips.next_trip[trip]
            if beside < 0 and self.trips.rounds(truck) >= self.data.max_rounds[truck]:
                return
            if beside < 0 and is_delivery:
                extra_km = self.data.km[self.data.start_place[truck], 0]
            elif beside < 0:
                extra_km = self.data.km[0, self.data.end_place[truck]]
        here, cost_per_km = self.data.place[stop], self.day.cost_per_km[truck]
        origin = (
            0
            if is_delivery or self.trips.previous_trip[trip] >= 0
            else self.data.start_place[truck]
        )
        target = self.data.end_place[truck] if is_delivery and self.trips.next_trip[trip] < 0 else 0
        previous = -1 if is_delivery else self.trips.last_delivery[trip]
        following, leg = self.trips.first_stop[trip], self.schedule.first_leg[trip]
        if previous >= 0:
            origin, leg = self.data.place[previous], self.trips.leg[previous]
            following = self.trips.next_stop[previous]
        while True:
            onward = self.data.place[following] if following >= 0 else target
            km = extra_km + self.data.km_to[here, origin] + self.data.km[here, onward] - leg
            if cost + km * cost_per_km - most_saved < self.cost and (
                following < 0 or self.trips.suffix[following].latest_start >= too_soon
            ):
                self._try_position(trip, previous, following, km, cost + km * cost_per_km)
            if following < 0 or (following & 1) != is_delivery:
                return
            if self.trips.prefix[following].earliest_end > too_late:
                return
            previous, origin, leg = following, onward, self.trips.leg[following]
            following = self.trips.next_stop[previous]

    def _misses_partner(self, trip: cython.int, minutes: cython.double) -> cython.bint:
        """Tells whether a hand-over with this trip would be more than so many minutes late."""
        late: cython.double = self.schedule.end[trip] - self.deadline
        beside = self.trips.next_trip[trip]
        if self.stop & 1:
            late, beside = (
                self.release - self.schedule.latest_start[trip],
                self.trips.previous_trip[trip],
            )
            # A first trip without deliveries is timed from its yard, and not from the dock.
            if beside < 0 and self.trips.last_delivery[trip] < 0:
                return False
        elif beside < 0 and self.trips.size[2 * trip] == 0:
            return False
        return late > minutes and beside != self.partner_trip and not self.data.has_shortcuts

    def _try_position(
        self,
        trip: cython.int,
        previous: cython.int,
        following: cython.int,
        km: cython.double,
        cost: cython.double,
    ) -> cython.void:
        stop, truck = self.stop, self.trips.truck_of[trip]
        slack, never = self.day.slack, self.day.never
        earlier, later = self.trips.previous_trip[trip], self.trips.next_trip[trip]
        is_first: cython.bint = self.trips.handed_count[2 * trip + (stop & 1)] == 0
        handling = self._handling(earlier, later, is_first)
        release, deadline = self.schedule.release[trip], self.schedule.deadline[trip]
        if handling >= 0:
            release, deadline = max(release, self.release), min(deadline, self.deadline)
        before, after = self.schedule.before[trip], self.schedule.after[trip]
        if not (stop & 1 or earlier >= 0 or self.trips.last_delivery[trip] >= 0):
            before = self.data.at_start[truck]
        if stop & 1 and later < 0 and self.trips.size[2 * trip] == 0:
            after = visit(0.0, never, 0.0)
        for window in range(self.data.first_window[stop], self.data.first_window[stop + 1]):
            self.trips.window[stop] = window
            whole = self.trips.whole_with(stop, trip, previous, following, max(0.0, handling))
            whole = within(whole, release, deadline, self.day.slack)
            shift = join(join(before, whole, slack, never), after, slack, never)
            if self._accepts(trip, cost + self._of_timing(truck, shift, km, handling)):
                self.truck, self.trip, self.previous, self.window = truck, trip, previous, window

    def _try_new_trips(self, truck: cython.int, cost: cython.double) -> cython.void:
        """Tries a new trip before, between and after a truck's trips, if it has a round left."""
        if cost == INFINITY:
            return
        cost += self.costs.tour_penalty
        there_and_back: cython.double = self.data.km[self.data.place[self.stop], 0]
        there_and_back += self.data.km_to[self.data.place[self.stop], 0]
        is_at_dock: cython.bint = self.data.start_place[truck] == self.data.end_place[truck] == 0
        if is_at_dock and cost + there_and_back * self.day.cost_per_km[truck] >= self.cost:
            return
        cost += self._of_load(-1, truck)
        first, last = self.trips.first_trip[truck], self.trips.last_trip[truck]
        if self.trips.rounds(truck) < self.data.max_rounds[truck]:
            earlier, later = -1, first
            while True:
                self._try_new_trip(truck, earlier, later, cost)
                if later < 0:
                    return
                earlier, later = later, self.trips.next_trip[later]
        # Deliveries after a last call, or pickups before a first one, are part of that round.
        if self.stop & 1 and self.trips.size[2 * last]:
            self._try_new_trip(truck, last, -1, cost)
        elif not self.stop & 1 and self.trips.size[2 * first + 1]:
            self._try_new_trip(truck, -1, first, cost)

    def _try_new_trip(
        self, truck: cython.int, earlier: cython.int, later: cython.int, cost: cython.double
    ) -> cython.void:
        stop, here, slack, never = (
            self.stop,
            self.data.place[self.stop],
            self.day.slack,
            self.day.never,
        )
        is_delivery: cython.bint = stop & 1 == 1
        earlier_collects: cython.bint = earlier >= 0 and self.trips.size[2 * earlier] > 0
        later_delivers: cython.bint = later >= 0 and self.trips.size[2 * later + 1] > 0
        # No truck calls at the dock between a delivery and a pickup. That is one trip.
        if (
            (later >= 0 and not later_delivers)
            if is_delivery
            else (earlier >= 0 and not earlier_collects)
        ):
            return
        from_dock: cython.bint = is_delivery or earlier >= 0
        to_dock: cython.bint = not is_delivery or later >= 0
        start_place, end_place = self.data.start_place[truck], self.data.end_place[truck]
        origin, target = 0 if from_dock else start_place, 0 if to_dock else end_place
        km: cython.double = self.data.km_to[here, origin] + self.data.km[here, target]
        if earlier < 0 and later < 0:
            km += self.data.km[start_place, origin] + self.data.km[target, end_place]
        elif not to_dock:
            # The trip that was the last now ends at the dock.
            left = 0 if earlier_collects else self.data.place[self.trips.last_stop[earlier]]
            km += self.data.km[left, 0] - self.data.km[left, end_place]
        elif not from_dock:
            reached = 0 if later_delivers else self.data.place[self.trips.first_stop[later]]
            km += self.data.km[0, reached] - self.data.km[start_place, reached]
        cost += km * self.day.cost_per_km[truck]
        if cost >= self.cost:
            return
        before = self.data.to_first_call[truck] if from_dock else self.data.at_start[truck]
        after = self.data.from_last_call[truck] if to_dock else visit(0.0, never, 0.0)
        if earlier >= 0 and later >= 0:
            before, after = self.schedule.before[later], self.schedule.after[earlier]
        elif earlier >= 0:
            whole = self.trips.whole(earlier, self.trips.starts_at_dock(earlier), True)
            before = self.schedule.through(earlier, whole, self.schedule.deadline[earlier])
        elif later >= 0:
            whole = self.trips.whole(later, True, self.trips.ends_at_dock(later))
            after = self.schedule.onward(later, whole)
        handling = self._handling(earlier, later, True)
        for window in range(self.data.first_window[stop], self.data.first_window[stop + 1]):
            self.trips.window[stop] = window
            whole = self.trips.alone(stop, truck, from_dock, to_dock, max(0.0, handling))
            if handling >= 0:
                whole = within(whole, self.release, self.deadline, self.day.slack)
            shift = join(join(before, whole, slack, never), after, slack, never)
            beside = later if is_delivery else earlier
            if self._accepts(beside, cost + self._of_timing(truck, shift, km, handling)):
                self.truck, self.trip, self.previous, self.window = truck, -1, earlier, window

    def _handling(
        self, earlier: cython.int, later: cython.int, is_first: cython.bint
    ) -> cython.double:
        """Gives the minutes that the goods add at the dock, in a trip between these two.

        That is -1 if they stay on board with a partner that is placed, and so wait for nothing.
        """
        order: cython.int = self.stop >> 1
        if self.partner_trip >= 0:
            if self.partner_trip == (earlier if self.stop & 1 else later):
                return -1.0
        elif not self.trips.is_handed_over[order]:
            return 0.0
        minutes: cython.double = self.day.minutes_per_unit * self.day.quantity[order]
        return minutes + self.day.setup_minutes if is_first else minutes

    def _of_timing(
        self, truck: cython.int, shift: Segment, km: cython.double, handling: cython.double
    ) -> cython.double:
        """Gives what a truck's whole `shift`, with the stop in it, adds to the one that it has."""
        if self.ignores_times:
            return 0.0
        late: cython.double = shift.time_warp - self.schedule.time_warp[truck]
        cost: cython.double = self.costs.door_penalty * max(0.0, handling)
        if self.trips.site.has_hours:
            driving = (
                self.schedule.driving[truck] + km * self.data.drive_per_km * self.day.pace[truck]
            )
            duty = self.schedule.duty(truck, shift, driving)
            cost += duty * self.trips.site.pay[truck] - self.schedule.wages[truck]
            late += (
                self.schedule.over_hours(truck, duty, driving) - self.schedule.excess_duty[truck]
            )
        if -self.day.slack < late < self.day.slack:
            return cost
        return cost + late * self.costs.time_warp_penalty.value

    def _accepts(self, trip: cython.int, cost: cython.double) -> cython.bint:
        """Takes a position as the best, unless it blinks or the goods would wait in a circle.

        They would if `trip` must end before a delivery's giver, or start after a pickup's taker.
        """
        if cost >= self.cost or self.rng.uniform() < self.blink:
            return False
        if self.partner_trip >= 0 and trip >= 0:
            gap = self.schedule.end[trip] - self.schedule.end[self.partner_trip]
            if (gap if self.stop & 1 else -gap) <= self.day.slack:
                if self.in_circle.size == 0:
                    self._find_circles()
                if self.in_circle.has[trip]:
                    return False
        self.cost = cost
        return True

    def _find_circles(self) -> cython.void:
        """Collects the trips that a giver waits for, or those that wait for a taker."""
        is_delivery: cython.bint = self.stop & 1 == 1
        self.in_circle.add(self.partner_trip)
        index: cython.int = 0
        while index < self.in_circle.size:
            trip = self.in_circle.items[index]
            index += 1
            beside = self.trips.previous_trip[trip] if is_delivery else self.trips.next_trip[trip]
            if beside >= 0 and not self.in_circle.has[beside]:
                self.in_circle.add(beside)
            stop = self.trips.last_delivery[trip] if is_delivery else self.trips.last_stop[trip]
            while stop >= 0 and (stop & 1) == is_delivery:
                other = self.trips.trip_of[stop ^ 1]
                if other >= 0 and not self.in_circle.has[other]:
                    self.in_circle.add(other)
                stop = self.trips.previous_stop[stop]
