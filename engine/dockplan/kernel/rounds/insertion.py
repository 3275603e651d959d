# cython: infer_types=True
"""Cheapest insertion of one stop: into a trip, or as a new trip anywhere in a truck's day.

`insertion_cost` says how a position is priced. This module decides which positions are worth
pricing, works out their detours, and keeps goods from waiting for each other in a circle.
"""

import cython
from cython.cimports.libc.math import INFINITY

if not cython.compiled:
    from dockplan.kernel.index_set import IndexSet
    from dockplan.kernel.lns.costs import CostEvaluator
    from dockplan.kernel.random_generator import RandomGenerator
    from dockplan.kernel.rounds.insertion_cost import TripInsertionCost
    from dockplan.kernel.rounds.schedule import Schedule


@cython.final
@cython.cclass
class TripInserter:
    """Fill the `shortlist` of trucks, `find` a position, and then `insert` the stop there."""

    def __init__(
        self, schedule: Schedule, costs: CostEvaluator, rng: RandomGenerator, blink: float
    ) -> None:
        self.day, self.data, self.trips = schedule.day, schedule.data, schedule.trips
        self.schedule, self.costs, self.rng = schedule, costs, rng
        self.pricing, self.blink = TripInsertionCost(schedule, costs), blink
        self.shortlist = IndexSet(self.day.trucks)
        self.in_circle = IndexSet(len(self.trips.first_stop))
        self.stop = self.partner_trip = -1
        # The best position: in `trip` after the stop `previous`; or, where `trip` is -1, in a new
        # trip of `truck` after the trip `previous`.
        self.cost, self.truck, self.trip, self.previous, self.window = 0.0, -1, -1, -1, 0

    def find(self, stop: cython.int, limit: cython.double) -> cython.bint:
        """Looks for the cheapest position, and tells whether one costs less than the limit."""
        self.stop, self.partner_trip = stop, self.trips.trip_of[stop ^ 1]
        self.cost, self.truck = limit, -1
        self.in_circle.clear()
        self.pricing.begin(stop)
        if self.data.pinned[stop] >= 0:
            self.shortlist.add(self.data.pinned[stop])
        if self.partner_trip >= 0:
            self.shortlist.add(self.trips.truck_of[self.partner_trip])
        for index in range(self.shortlist.size):
            truck = self.shortlist.items[index]
            trip = self.trips.first_trip[truck]
            cost = self.pricing.of_truck(truck) if trip >= 0 else INFINITY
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
            self._try_new_trips(truck, self.pricing.of_truck(truck))
        return self.truck >= 0

    def insert(self) -> cython.void:
        """Puts the stop at the position that was just found. The schedule then needs an update."""
        self.trips.window[self.stop] = self.window
        if self.trip >= 0:
            self.trips.link(self.stop, self.trip, self.previous)
        else:
            self.trips.link(self.stop, self.trips.open_trip(self.truck, self.previous), -1)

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
        minutes = self.day.never if self.pricing.ignores_times else minutes + self.day.slack
        too_late = self.data.window_closes[self.data.first_window[stop + 1] - 1] + minutes
        too_soon = self.data.window_opens[self.data.first_window[stop]] - minutes
        if self.trips.is_locked[tour] or self.schedule.release[trip] > too_late:
            return
        if self.partner_trip >= 0 and self.pricing.hand_over_lateness(trip) > minutes:
            return
        earlier, later = self.trips.previous_trip[trip], self.trips.next_trip[trip]
        if earlier >= 0 and self.schedule.before[trip].earliest_end > too_late:
            return
        cost += self.pricing.of_load(tour, truck)
        if cost - most_saved >= self.cost:
            return
        # The first delivery of a day makes its truck call at the dock first, and the last pickup
        # makes it call there last: a round more, and the way between the yard and the dock.
        extra_km = 0.0
        if self.trips.size[tour] == 0:
            beside = earlier if is_delivery else later
            if beside < 0 and self.trips.rounds(truck) >= self.data.max_rounds[truck]:
                return
            if beside < 0 and is_delivery:
                extra_km = self.data.km[self.data.start_place[truck], 0]
            elif beside < 0:
                extra_km = self.data.km[0, self.data.end_place[truck]]
        here, cost_per_km = self.data.place[stop], self.day.cost_per_km[truck]
        origin = 0 if is_delivery or earlier >= 0 else self.data.start_place[truck]
        target = self.data.end_place[truck] if is_delivery and later < 0 else 0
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
                self.try_position(trip, previous, following, km, cost + km * cost_per_km)
            if following < 0 or (following & 1) != is_delivery:
                return
            if self.trips.prefix[following].earliest_end > too_late:
                return
            previous, origin, leg = following, onward, self.trips.leg[following]
            following = self.trips.next_stop[previous]

    def try_position(
        self,
        trip: cython.int,
        previous: cython.int,
        following: cython.int,
        km: cython.double,
        cost: cython.double,
    ) -> cython.bint:
        """Adds the price of the times to the rest. Tells whether the position is the best yet."""
        if not self._accepts(trip, cost + self.pricing.of_position(trip, previous, following, km)):
            return False
        self.truck, self.trip, self.previous = self.trips.truck_of[trip], trip, previous
        return True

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
        cost += self.pricing.of_load(-1, truck)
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
        """Tries a trip for the stop alone, between two of a truck's trips or at either end."""
        here = self.data.place[self.stop]
        is_delivery: cython.bint = self.stop & 1 == 1
        earlier_collects: cython.bint = earlier >= 0 and self.trips.size[2 * earlier] > 0
        later_delivers: cython.bint = later >= 0 and self.trips.size[2 * later + 1] > 0
        # No truck calls at the dock between a delivery and a pickup. That is one trip.
        if is_delivery and later >= 0 and not later_delivers:
            return
        if not is_delivery and earlier >= 0 and not earlier_collects:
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
        cost += self.pricing.of_new_trip(truck, earlier, later, km)
        if self._accepts(later if is_delivery else earlier, cost):
            self.truck, self.trip, self.previous = truck, -1, earlier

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
        self.cost, self.window = cost, self.pricing.window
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
