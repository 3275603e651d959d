# cython: infer_types=True
"""Chooses a removal operator at random, by fixed shares, and applies it around a seed stop.

Most iterations remove strings of neighbouring stops, as `kernel/lns/ruin/strings.py` explains; here
a string may run from a trip's deliveries into its pickups. The other operators change the orders,
close a round or a truck's day, or make one of the `moves` and then remove what no longer fits.
"""

import cython

from dockplan.kernel.lns.setup import Setup

if not cython.compiled:
    from dockplan.kernel.index_set import IndexSet
    from dockplan.kernel.lns.base_ruin import BaseRuin
    from dockplan.kernel.rounds.moves import (
        move_trip,
        split_trip,
        swap_rest_of_days,
        swap_tails,
        swap_tours,
        swap_trips,
    )
    from dockplan.kernel.rounds.recreate import RoundsRecreate

OPERATORS = ("Remove strings", "Change the orders", "Empty a trip", "Move trips", "Swap ends")
STRINGS = cython.declare(cython.int, 0)
CHANGE_ORDERS = cython.declare(cython.int, 1)
EMPTY = cython.declare(cython.int, 2)
MOVE_TRIPS = cython.declare(cython.int, 3)
SWAP_TAILS = cython.declare(cython.int, 4)

# Each is the chance of an operator, given that none above it was chosen.
CHANGE_ORDERS_SHARE = cython.declare(cython.double, 0.25)
EMPTY_SHARE = cython.declare(cython.double, 0.03)
MOVE_TRIPS_SHARE = cython.declare(cython.double, 0.25)
SWAP_TAILS_SHARE = cython.declare(cython.double, 0.1)
BOTH_STOPS_SHARE = cython.declare(cython.double, 0.15)
# Now and then a ruin is this much larger than usual. Half the moves are followed by a small one.
LARGE_SHARE = cython.declare(cython.double, 0.05)
LARGE_SIZE = cython.declare(cython.double, 2.5)
CUT_AFTER_MOVE_SHARE = cython.declare(cython.double, 0.5)
AFTER_MOVE_SIZE = cython.declare(cython.double, 0.7)
# Longer trips need larger ruins to change shape: so much larger for each stop past a short trip.
SHORT_TRIP = cython.declare(cython.double, 3.5)
GROWTH = cython.declare(cython.double, 0.3)
# How often strings are cut only around stops of the seed's side, a trip moves to any time of the
# day, and a trip with no neighbour to swap with is split.
ONE_SIDE_SHARE = cython.declare(cython.double, 0.5)
ANY_TIME_SHARE = cython.declare(cython.double, 0.3)
SPLIT_SHARE = cython.declare(cython.double, 0.3)
LONGEST_STRING = cython.declare(cython.double, 10)
NEAR = cython.declare(cython.int, 20)


@cython.cclass
class RoundsRuin(BaseRuin):
    """The ruins of a day with rounds or yards."""

    def __init__(self, recreate: RoundsRecreate, setup: Setup, removed: float) -> None:
        BaseRuin.__init__(self, recreate, setup, removed)
        self.recreate, self.data, self.neighbours = recreate, recreate.data, recreate.neighbours
        self.trips, self.schedule = recreate.trips, recreate.schedule
        self.cut_trips = IndexSet(len(self.trips.first_stop))

    def run(self) -> cython.int:
        self.recreate.begin()
        self.temperature_factor = 1.0
        operator = self._apply()
        self.schedule.update(True)
        while self.schedule.circle >= 0 and not self.data.fixed[self.schedule.circle]:
            self.recreate.remove(self.schedule.circle)
            self.schedule.update(True)
        return operator

    def _apply(self) -> cython.int:
        may_choose: cython.bint = self.has_choice or self.selection.missing > 0
        if self.selection.served == 0 or (may_choose and self.rng.uniform() < CHANGE_ORDERS_SHARE):
            self.change_orders()
            return CHANGE_ORDERS
        order = self.selection.orders[self.rng.below(self.selection.served)]
        seed = self._stop_of(order)
        if self.rng.uniform() < EMPTY_SHARE:
            self._empty(seed, self.rng.below(4) == 0)
            return EMPTY
        operator = STRINGS
        if self.rng.uniform() < MOVE_TRIPS_SHARE:
            self._move_trips(seed)
            operator = MOVE_TRIPS
        elif self.rng.uniform() < SWAP_TAILS_SHARE:
            self._swap_tails(seed)
            operator = SWAP_TAILS
        if operator != STRINGS:
            self._repair()
            if self.rng.uniform() < CUT_AFTER_MOVE_SHARE:
                self._cut_near(seed, self.removed * AFTER_MOVE_SIZE)
        elif self.data.is_ours[seed ^ 1] and self.rng.uniform() < BOTH_STOPS_SHARE:
            self.cut_around(order, self.removed * (0.3 + self.rng.uniform()))
        else:
            scale: cython.double = LARGE_SIZE if self.rng.uniform() < LARGE_SHARE else 1.0
            self._cut_near(seed, self.removed * scale)
        return operator

    def _stop_of(self, order: cython.int) -> cython.int:
        """Draws one of the order's stops that is ours to make."""
        stop: cython.int = 2 * order + self.rng.below(2)
        return stop if self.data.is_ours[stop] else stop ^ 1

    def _near_stop(self, seed: cython.int) -> cython.int:
        """Draws one of the seed's nearest stops. It may be the seed, or out of the solution."""
        self.neighbours.find(seed)
        rank = self.rng.below(min(NEAR, self.neighbours.width))
        stop: cython.int = self.neighbours.nearest[seed, rank]
        return stop

    def enqueue_near(self, seed: cython.int, wanted: cython.int) -> cython.void:
        stop = self._stop_of(seed)
        self.neighbours.find(stop)
        for index in range(1, self.neighbours.width):
            order: cython.int = self.neighbours.nearest[stop, index] >> 1
            if wanted and self.selection.is_unassigned(order):
                self.recreate.enqueue(order)
                wanted -= 1

    def cut_around(self, order: cython.int, mean_removed: cython.double) -> cython.void:
        for stop in range(2 * order, 2 * order + 2):
            if self.data.is_ours[stop]:
                self._cut_near(stop, mean_removed)

    def _cut_near(self, seed: cython.int, mean_removed: cython.double) -> cython.void:
        """Cuts a string from each of a few trips that pass near the seed."""
        longest: cython.double = min(LONGEST_STRING, self.trips.placed / max(1.0, self.trips.count))
        mean_removed *= 1 + GROWTH * self.rng.uniform() * max(0.0, longest - SHORT_TRIP)
        strings: cython.double = self.rng.uniform() * (4 * mean_removed / (1 + longest) - 1)
        one_side: cython.bint = self.rng.uniform() < ONE_SIDE_SHARE
        self.neighbours.find(seed)
        self.cut_trips.clear()
        for index in range(self.neighbours.width):
            stop = self.neighbours.nearest[seed, index]
            trip = self.trips.trip_of[stop]
            if trip < 0 or self.cut_trips.has[trip] or (one_side and (stop ^ seed) & 1):
                continue
            self.cut_trips.add(trip)
            size: cython.double = self.trips.size[2 * trip] + self.trips.size[2 * trip + 1]
            self._cut(stop, 1 + cython.cast(cython.int, self.rng.uniform() * min(size, longest)))
            strings -= 1
            if strings < 0:
                return

    def _cut(self, stop: cython.int, length: cython.int) -> cython.void:
        """Removes `length` stops in a row about this one. Half the time some in the middle stay."""
        trip = self.trips.trip_of[stop]
        spare: cython.int = self.trips.size[2 * trip] + self.trips.size[2 * trip + 1] - length
        kept: cython.int = 0
        kept_from: cython.int = 0
        if length > 1 and spare > 0 and self.rng.below(2):
            kept = 1 + self.rng.below(spare)
            kept_from = 1 + self.rng.below(length - 1)
        first, last, backwards = stop, stop, self.rng.below(length + kept)
        for step in range(length + kept - 1):
            at_the_end: cython.bint = self.trips.next_stop[last] < 0
            if self.trips.previous_stop[first] >= 0 and (step < backwards or at_the_end):
                first = self.trips.previous_stop[first]
            else:
                last = self.trips.next_stop[last]
        for step in range(length + kept):
            following = self.trips.next_stop[first]
            if not kept_from <= step < kept_from + kept:
                self.recreate.remove(first)
            first = following

    def _cut_trip(self, trip: cython.int) -> cython.void:
        size: cython.int = self.trips.size[2 * trip] + self.trips.size[2 * trip + 1]
        self._cut(self.trips.first_stop[trip], size)

    def _empty(self, seed: cython.int, whole_day: cython.bint) -> cython.void:
        """Removes the seed's trip; or all its truck's trips, as only that saves the fixed cost."""
        trip = self.trips.trip_of[seed]
        trip = self.trips.first_trip[self.trips.truck_of[trip]] if whole_day else trip
        while trip >= 0:
            later = self.trips.next_trip[trip] if whole_day else -1
            self._cut_trip(trip)
            trip = later
        if self.has_choice and self.rng.below(2):
            for index in range(self.recreate.queued):
                self.costs.solution.drop(self.recreate.queue[index])
            if self.selection.unassigned:
                position = self.selection.served + self.rng.below(self.selection.unassigned)
                self.enqueue_unassigned(self.selection.orders[position])
        self.cut_around(seed >> 1, self.removed / 4)

    def _move_trips(self, seed: cython.int) -> cython.void:
        """Moves the seed's trip, or swaps it or the rest of its day, mostly at about its time."""
        trip = self.trips.trip_of[seed]
        truck = self.trips.truck_of[trip]
        # All the idle trucks together are drawn as often as one that is in use.
        drawn = self.rng.below(min(self.schedule.used + 1, self.data.day.trucks))
        if drawn == self.schedule.used:
            drawn += self.rng.below(self.data.day.trucks - drawn)
        other = self.schedule.trucks_by_use[drawn]
        earlier = self._trip_before(other, self.schedule.end[trip])
        if other == truck or self.rng.uniform() < ANY_TIME_SHARE:
            earlier = self.trips.last_trip[other]
            for _ in range(self.rng.below(self.trips.trip_count[other] + 1)):
                earlier = self.trips.previous_trip[earlier]
        later = self.trips.first_trip[other] if earlier < 0 else self.trips.next_trip[earlier]
        beside = earlier if later < 0 or (earlier >= 0 and self.rng.below(2)) else later
        has_a_round: cython.bint = self.trips.rounds(other) < self.data.max_rounds[other]
        variant = self.rng.below(8)
        if variant < 3 and other != truck:
            kept = self.trips.previous_trip[trip] if variant else -1
            other_kept = self.trips.previous_trip[beside] if variant and beside >= 0 else -1
            swap_rest_of_days(self.trips, truck, kept, other, other_kept)
        elif beside < 0 or (variant < 5 and (has_a_round or other == truck)):
            move_trip(self.trips, trip, other, earlier)
        elif variant == 7 and self.data.has_both_sides:
            swap_tours(self.trips, trip, beside, seed & 1)
        else:
            swap_trips(self.trips, trip, beside)

    def _trip_before(self, truck: cython.int, time: cython.double) -> cython.int:
        """Finds a truck's last trip that ends before that time, or -1."""
        trip: cython.int = self.trips.last_trip[truck]
        while trip >= 0 and self.schedule.end[trip] >= time:
            trip = self.trips.previous_trip[trip]
        return trip

    def _swap_tails(self, seed: cython.int) -> cython.void:
        """Drives on from the seed to a neighbour in another trip, or back to the dock."""
        trip, stop = self.trips.trip_of[seed], self._near_stop(seed)
        truck, other = self.trips.truck_of[trip], self.trips.trip_of[stop]
        has_a_round: cython.bint = self.trips.rounds(truck) < self.data.max_rounds[truck]
        if other < 0 or other == trip:
            if has_a_round and self.rng.uniform() < SPLIT_SHARE:
                split_trip(self.trips, seed)
            return
        if (stop ^ seed) & 1:
            swap_tours(self.trips, trip, other, 0)
            return
        other_truck = self.trips.truck_of[other]
        if other_truck != truck and self.rng.below(2):
            swap_rest_of_days(self.trips, truck, trip, other_truck, other)
            if seed & 1:
                swap_tours(self.trips, trip, other, 0)
        swap_tails(self.trips, trip, seed, other, self.trips.previous_stop[stop], seed & 1)

    def _repair(self) -> cython.void:
        """After a move, removes stops until each changed truck may drive its trips."""
        self.schedule.update(False)
        for index in range(self.trips.changed_trucks.size):
            truck = self.trips.changed_trucks.items[index]
            for _ in range(self.trips.trip_count[truck]):
                if self.trips.rounds(truck) <= self.data.max_rounds[truck]:
                    break
                trip = self.trips.last_trip[truck]
                for _ in range(self.rng.below(self.trips.trip_count[truck])):
                    trip = self.trips.previous_trip[trip]
                self._cut_trip(trip)
            trip = self.trips.first_trip[truck]
            while trip >= 0:
                later = self.trips.next_trip[trip]
                self._repair_trip(trip)
                trip = later

    def _repair_trip(self, trip: cython.int) -> cython.void:
        """Removes the stops that its truck may not make, and random ones while it is overloaded."""
        truck = self.trips.truck_of[trip]
        stop = self.trips.first_stop[trip] if self.trips.misplaced[trip] else -1
        while stop >= 0:
            following = self.trips.next_stop[stop]
            if not self.trips.may_serve(stop, truck):
                self.recreate.remove(stop)
            stop = following
        if self.trips.misplaced[trip] and self.trips.first_stop[trip] >= 0:
            self.trips.refresh(trip)
        for tour in range(2 * trip, 2 * trip + 2):
            while (
                self.trips.size[tour] and self.trips.excess[tour] and not self.trips.is_locked[tour]
            ):
                stop = self.trips.last_delivery[trip] if tour & 1 else self.trips.last_stop[trip]
                for _ in range(self.rng.below(self.trips.size[tour])):
                    stop = self.trips.previous_stop[stop]
                self.recreate.remove(stop)
                if self.trips.first_stop[trip] >= 0:
                    self.trips.refresh(trip)
