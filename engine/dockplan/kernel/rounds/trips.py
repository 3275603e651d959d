# cython: infer_types=True
"""Which truck drives which trips, and which trip makes which stops, as doubly linked lists.

A trip has its deliveries first and then its pickups. Each of the two is a tour, numbered
`2 * trip` for the pickups and one more for the deliveries, as stops are. Every stop keeps two time
segments: its `prefix`, from the trip's first stop to itself, and its `suffix`, on to the last.

A change only marks what it outdates. `Schedule.update` then has the stale trips refreshed.
"""

import cython
import numpy as np

from dockplan.kernel.segment import new_segments

if not cython.compiled:
    from dockplan.kernel.index_set import IndexSet
    from dockplan.kernel.rounds.data import RoundData
    from dockplan.kernel.segment import Segment, followed_by, join, visit


@cython.final
@cython.cclass
class Trips:
    """All the trips of a solution. Everywhere, -1 is no stop, no trip or no truck."""

    def __init__(self, data: RoundData) -> None:
        day, site = data.day, data.site
        self.data, self.day, self.site = data, day, site
        # Excess weight and volume count as quantity, so that one penalty serves all three.
        goods = float(np.sum(day.quantity))
        self.units_per_kg = goods / (float(np.sum(site.weight)) or 1.0)
        self.units_per_m3 = goods / (float(np.sum(site.volume)) or 1.0)

        # By stop. `leg` is the km to whatever comes next, and `window` the one that it is made in.
        stops = data.stops
        self.next_stop, self.previous_stop, self.trip_of = np.full((3, stops), -1, np.int32)
        self.old_truck, self.old_position = np.full((2, stops), -1, np.int32)
        self.window, self.leg = np.array(data.first_window[:stops]), np.zeros(stops)
        self.prefix, self.suffix = new_segments(stops), new_segments(stops)
        self.is_handed_over = np.ones(day.orders, np.int32)

        # By trip. Each has a stop, so there are no more trips than stops, and two while a move
        # lasts.
        trips = stops + 2
        self.first_stop, self.last_stop, self.last_delivery = np.full((3, trips), -1, np.int32)
        self.next_trip, self.previous_trip, self.truck_of = np.full((3, trips), -1, np.int32)
        # Its stops that the truck may not make, and those that deviate from a plan to stay near.
        self.is_stale, self.misplaced, self.changes = np.zeros((3, trips), np.int32)
        # What to undo: trips whose stops have changed, and trucks whose list of trips has.
        self.is_changed = np.zeros(trips, np.int32)
        self.is_rearranged = np.zeros(day.trucks, np.int32)
        # From its first stop to its last. Others bring its last goods at `stock_ready`, and fetch
        # its first at `collection_due`.
        self.km, self.driving, self.stock_ready, self.collection_due = np.zeros((4, trips))

        # By tour. `partners` counts the stops whose partner has a trip too.
        self.size, self.handed_count, self.partners, self.is_locked = np.zeros(
            (4, 2 * trips), np.int32
        )
        self.quantity, self.weight, self.volume = np.zeros((3, 2 * trips))
        self.excess, self.handling = np.zeros((2, 2 * trips))

        # By truck. The trips from `count` on in `free_trips` are not in use.
        self.first_trip, self.last_trip = np.full((2, day.trucks), -1, np.int32)
        self.trip_count = np.zeros(day.trucks, np.int32)
        self.free_trips, self.count, self.placed = np.arange(trips, dtype=np.int32), 0, 0
        self.stale_trucks, self.changed_trucks = IndexSet(day.trucks), IndexSet(day.trucks)

    # Changing them

    def open_trip(self, truck: cython.int, earlier: cython.int) -> cython.int:
        """Gives a truck an empty trip after its `earlier` one."""
        trip: cython.int = self.free_trips[self.count]
        self.count += 1
        self.attach(trip, truck, earlier)
        return trip

    def attach(self, trip: cython.int, truck: cython.int, earlier: cython.int) -> cython.void:
        """Puts a detached trip into a truck's day."""
        later = self.first_trip[truck] if earlier < 0 else self.next_trip[earlier]
        self.previous_trip[trip], self.next_trip[trip], self.truck_of[trip] = earlier, later, truck
        if earlier < 0:
            self.first_trip[truck] = trip
        else:
            self.next_trip[earlier] = trip
        if later < 0:
            self.last_trip[truck] = trip
        else:
            self.previous_trip[later] = trip
        self.trip_count[truck] += 1
        self._touch_partners(trip)

    def detach(self, trip: cython.int) -> cython.void:
        """Takes a trip out of its truck's day, with its stops."""
        self._touch_partners(trip)
        truck, earlier, later = self.truck_of[trip], self.previous_trip[trip], self.next_trip[trip]
        if earlier < 0:
            self.first_trip[truck] = later
        else:
            self.next_trip[earlier] = later
        if later < 0:
            self.last_trip[truck] = earlier
        else:
            self.previous_trip[later] = earlier
        self.trip_count[truck] -= 1

    def close_if_empty(self, trip: cython.int) -> cython.void:
        if self.first_stop[trip] < 0:
            self.detach(trip)
            self.count -= 1
            self.free_trips[self.count] = trip

    def link(self, stop: cython.int, trip: cython.int, previous: cython.int) -> cython.void:
        """Puts a stop into a trip. A delivery must not come after a pickup."""
        following = self.first_stop[trip] if previous < 0 else self.next_stop[previous]
        self.previous_stop[stop], self.next_stop[stop] = previous, following
        self.trip_of[stop] = trip
        if previous < 0:
            self.first_stop[trip] = stop
        else:
            self.next_stop[previous] = stop
        if following < 0:
            self.last_stop[trip] = stop
        else:
            self.previous_stop[following] = stop
        if stop & 1 and previous == self.last_delivery[trip]:
            self.last_delivery[trip] = stop
        self.size[2 * trip + (stop & 1)] += 1
        self.placed += 1
        self.is_changed[trip] = True
        self._touch(trip)
        # The partner's handling changes if the goods now stay on board, or no longer do.
        other = self.trip_of[stop ^ 1]
        if other >= 0 and (
            self.truck_of[other] == self.truck_of[trip] or not self.is_handed_over[stop >> 1]
        ):
            self._touch(other)
        elif other >= 0:
            self.partners[2 * other + 1 - (stop & 1)] += 1

    def unlink(self, stop: cython.int) -> cython.void:
        """Takes a stop out of its trip. The trip may then need `close_if_empty`."""
        trip = self.trip_of[stop]
        previous, following = self.previous_stop[stop], self.next_stop[stop]
        if previous < 0:
            self.first_stop[trip] = following
        else:
            self.next_stop[previous] = following
        if following < 0:
            self.last_stop[trip] = previous
        else:
            self.previous_stop[following] = previous
        if self.last_delivery[trip] == stop:
            self.last_delivery[trip] = previous
        self.trip_of[stop] = -1
        self.size[2 * trip + (stop & 1)] -= 1
        self.placed -= 1
        self.is_changed[trip] = True
        self._touch(trip)
        if self.trip_of[stop ^ 1] >= 0:
            self.partners[2 * self.trip_of[stop ^ 1] + 1 - (stop & 1)] -= 1

    def clear_changed(self, truck: cython.int) -> cython.void:
        """Empties a truck's changed trips. If it is rearranged, it loses all its trips."""
        trip = self.first_trip[truck]
        while trip >= 0:
            later = self.next_trip[trip]
            while self.first_stop[trip] >= 0 and (
                self.is_changed[trip] or self.is_rearranged[truck]
            ):
                self.unlink(self.first_stop[trip])
            if self.is_rearranged[truck]:
                self.close_if_empty(trip)
            trip = later

    def forget_changes(self) -> cython.void:
        for index in range(self.changed_trucks.size):
            trip = self.first_trip[self.changed_trucks.items[index]]
            self.is_rearranged[self.changed_trucks.items[index]] = False
            while trip >= 0:
                self.is_changed[trip] = False
                trip = self.next_trip[trip]
        self.changed_trucks.clear()

    def _touch(self, trip: cython.int) -> cython.void:
        self.is_stale[trip] = True
        truck = self.truck_of[trip]
        if not self.stale_trucks.has[truck]:
            self.stale_trucks.add(truck)
        if not self.changed_trucks.has[truck]:
            self.changed_trucks.add(truck)

    def _touch_partners(self, trip: cython.int) -> cython.void:
        """Marks a trip that comes or goes, and its neighbours, whose goods may stay on board."""
        self.is_rearranged[self.truck_of[trip]] = True
        self._touch(trip)
        if self.data.may_hand_over and self.previous_trip[trip] >= 0:
            self.is_stale[self.previous_trip[trip]] = True
        if self.data.may_hand_over and self.next_trip[trip] >= 0:
            self.is_stale[self.next_trip[trip]] = True

    # Keeping their figures up to date

    def refresh(self, trip: cython.int) -> cython.void:
        """Works out a stale trip's loads, km and segments again."""
        truck = self.truck_of[trip]
        self.is_stale[trip] = self.misplaced[trip] = self.changes[trip] = 0
        self.stock_ready[trip], self.collection_due[trip] = 0.0, self.day.never
        for tour in range(2 * trip, 2 * trip + 2):
            self.quantity[tour] = self.weight[tour] = self.volume[tour] = self.handling[tour] = 0.0
            self.handed_count[tour] = self.partners[tour] = self.is_locked[tour] = 0
        km, driving = 0.0, 0.0
        stop = self.first_stop[trip]
        piece = self.prefix[stop] = self._visit(stop)
        while self.next_stop[stop] >= 0:
            self._count_goods(stop, trip)
            here, following = self.data.place[stop], self.next_stop[stop]
            self.leg[stop] = self.data.km[here, self.data.place[following]]
            km += self.leg[stop]
            if self.site.has_hours:
                driving += self.data.minutes(here, self.data.place[following], truck)
            piece = self._join(piece, here, following, self._visit(following), truck)
            self.prefix[following] = piece
            stop = following
        self._count_goods(stop, trip)
        self.km[trip], self.driving[trip] = km, driving
        piece = self.suffix[stop] = self._visit(stop)
        while self.previous_stop[stop] >= 0:
            previous = self.previous_stop[stop]
            piece = self._join(self._visit(previous), self.data.place[previous], stop, piece, truck)
            self.suffix[previous] = piece
            stop = previous
        for tour in range(2 * trip, 2 * trip + 2):
            self.handling[tour] += self.day.setup_minutes if self.handed_count[tour] else 0.0
            self.excess[tour] = self.excess_with(tour, truck, -1)

    def _count_goods(self, stop: cython.int, trip: cython.int) -> cython.void:
        """Adds one stop to the figures of its tour."""
        order: cython.int = stop >> 1
        tour: cython.int = 2 * trip + (stop & 1)
        truck, other = self.truck_of[trip], self.trip_of[stop ^ 1]
        self.quantity[tour] += self.day.quantity[order]
        # While its partner is out of the solution, a stop keeps the handling that it had.
        if other >= 0:
            beside = self.previous_trip[trip] if stop & 1 else self.next_trip[trip]
            self.is_handed_over[order] = other != beside
            self.partners[tour] += 1
        elif stop & 1 and not self.data.is_ours[stop ^ 1]:
            self.stock_ready[trip] = max(self.stock_ready[trip], self.data.partner_limit[stop])
        elif not self.data.is_ours[stop ^ 1]:
            self.collection_due[trip] = min(
                self.collection_due[trip], self.data.partner_limit[stop]
            )
        if self.is_handed_over[order]:
            self.handed_count[tour] += 1
            self.handling[tour] += self.day.minutes_per_unit * self.day.quantity[order]
        if self.site.has_fit_rules:
            self.weight[tour] += self.site.weight[order]
            self.volume[tour] += self.site.volume[order]
            self.is_locked[tour] |= self.data.fixed[stop]
        if self.site.has_fit_rules or self.data.pinned[stop] >= 0:
            self.misplaced[trip] += not self.may_serve(stop, truck)
        if self.old_truck[stop] >= 0:
            previous = self.previous_stop[stop]
            is_out_of_turn: cython.bint = previous >= 0 and self.old_truck[previous] == truck
            is_out_of_turn = (
                is_out_of_turn and self.old_position[previous] > self.old_position[stop]
            )
            self.changes[trip] += self.old_truck[stop] != truck or is_out_of_turn

    # Asking about them

    def excess_with(self, tour: cython.int, truck: cython.int, order: cython.int) -> cython.double:
        """Gives the excess load of a tour, or of none, with one more order or none."""
        slack = self.day.slack
        quantity = self.quantity[tour] if tour >= 0 else 0.0
        quantity += self.day.quantity[order] if order >= 0 else 0.0
        excess: cython.double = max(0.0, quantity - self.day.capacity[truck] - slack)
        if self.site.has_fit_rules:
            weight = self.weight[tour] if tour >= 0 else 0.0
            volume = self.volume[tour] if tour >= 0 else 0.0
            weight += self.site.weight[order] if order >= 0 else 0.0
            volume += self.site.volume[order] if order >= 0 else 0.0
            excess += self.units_per_kg * max(0.0, weight - self.site.max_weight[truck] - slack)
            excess += self.units_per_m3 * max(0.0, volume - self.site.max_volume[truck] - slack)
        return excess

    def may_serve(self, stop: cython.int, truck: cython.int) -> cython.bint:
        """Checks the stop's pin, and the mask of `eligibility`."""
        may: cython.int = self.site.mask[self.site.mask_row[stop & 1, stop >> 1], truck]
        return may != 0 and self.data.pinned[stop] in (-1, truck)

    def rounds(self, truck: cython.int) -> cython.int:
        """Counts a truck's calls at the dock: between its trips, and perhaps before and after."""
        if self.trip_count[truck] == 0:
            return 0
        before: cython.int = self.size[2 * self.first_trip[truck] + 1] > 0
        after: cython.int = self.size[2 * self.last_trip[truck]] > 0
        between: cython.int = self.trip_count[truck] - 1
        return before + between + after

    def starts_at_dock(self, trip: cython.int) -> cython.bint:
        earlier: cython.int = self.previous_trip[trip]
        return earlier >= 0 or self.last_delivery[trip] != -1

    def ends_at_dock(self, trip: cython.int) -> cython.bint:
        later: cython.int = self.next_trip[trip]
        return later >= 0 or self.size[2 * trip] != 0

    def place_before(self, stop: cython.int) -> cython.int:
        trip, previous = self.trip_of[stop], self.previous_stop[stop]
        if previous >= 0:
            return cython.cast(cython.int, self.data.place[previous])
        return 0 if self.starts_at_dock(trip) else self.data.start_place[self.truck_of[trip]]

    def place_after(self, stop: cython.int) -> cython.int:
        trip, following = self.trip_of[stop], self.next_stop[stop]
        if following >= 0:
            return cython.cast(cython.int, self.data.place[following])
        return 0 if self.ends_at_dock(trip) else self.data.end_place[self.truck_of[trip]]

    def whole(self, trip: cython.int, from_dock: cython.bint, to_dock: cython.bint) -> Segment:
        """Gives a trip as one segment, from its loading to the end of its unloading."""
        truck, first = self.truck_of[trip], self.first_stop[trip]
        piece = self._leave(
            truck, from_dock, self.handling[2 * trip + 1], first, self.suffix[first]
        )
        return self._arrive(piece, self.last_stop[trip], truck, to_dock, self.handling[2 * trip])

    def whole_with(
        self,
        stop: cython.int,
        trip: cython.int,
        previous: cython.int,
        following: cython.int,
        handling: cython.double,
    ) -> Segment:
        """Gives `whole` with the stop between two others, where it adds so much `handling`."""
        truck = self.truck_of[trip]
        is_delivery: cython.bint = stop & 1 == 1
        piece, first, last = self._visit(stop), stop, stop
        if previous >= 0:
            piece = self._join(self.prefix[previous], self.data.place[previous], stop, piece, truck)
            first = self.first_stop[trip]
        if following >= 0:
            piece = self._join(
                piece, self.data.place[stop], following, self.suffix[following], truck
            )
            last = self.last_stop[trip]
        loading = self.handling[2 * trip + 1] + (handling if is_delivery else 0.0)
        unloading = self.handling[2 * trip] + (0.0 if is_delivery else handling)
        piece = self._leave(truck, is_delivery or self.starts_at_dock(trip), loading, first, piece)
        return self._arrive(
            piece, last, truck, not is_delivery or self.ends_at_dock(trip), unloading
        )

    def alone(
        self,
        stop: cython.int,
        truck: cython.int,
        from_dock: cython.bint,
        to_dock: cython.bint,
        handling: cython.double,
    ) -> Segment:
        """Gives `whole` for a trip that has only this stop."""
        piece = self._leave(
            truck, from_dock, handling if stop & 1 else 0.0, stop, self._visit(stop)
        )
        return self._arrive(piece, stop, truck, to_dock, 0.0 if stop & 1 else handling)

    def _visit(self, stop: cython.int) -> Segment:
        window = self.window[stop]
        opens, closes = self.data.window_opens[window], self.data.window_closes[window]
        return visit(opens, closes, self.data.service[stop])

    def _drive(
        self, piece: Segment, origin: cython.int, target: cython.int, truck: cython.int
    ) -> Segment:
        drive = self.data.drive[origin, target]
        if drive < self.day.never:
            return followed_by(piece, drive * self.day.pace[truck])
        piece.time_warp += self.data.no_road_warp
        return piece

    def _join(
        self,
        first: Segment,
        origin: cython.int,
        stop: cython.int,
        second: Segment,
        truck: cython.int,
    ) -> Segment:
        """Joins a piece that ends at the place `origin` to one that begins with the stop."""
        first = self._drive(first, origin, self.data.place[stop], truck)
        if self.site.has_stop_rules and origin != self.data.place[stop]:
            first = followed_by(first, self.data.arrival[stop])
        return join(first, second, self.day.slack, self.day.never)

    def _leave(
        self,
        truck: cython.int,
        from_dock: cython.bint,
        loading: cython.double,
        stop: cython.int,
        stops: Segment,
    ) -> Segment:
        """Puts the loading and the way out before a trip's stops."""
        origin = 0 if from_dock else self.data.start_place[truck]
        return self._join(visit(0.0, self.day.never, loading), origin, stop, stops, truck)

    def _arrive(
        self,
        piece: Segment,
        stop: cython.int,
        truck: cython.int,
        to_dock: cython.bint,
        unloading: cython.double,
    ) -> Segment:
        """Puts the way back and the unloading after a trip's last stop."""
        here, target = self.data.place[stop], 0 if to_dock else self.data.end_place[truck]
        is_at_dock: cython.bint = target == 0 or (here == 0 and target == self.data.nowhere)
        due = self.data.back_by[truck] if is_at_dock else self.data.ends[truck]
        # Only a truck from a yard can be early, and it waits for the dock to open.
        arrival = visit(self.data.dock_opens if to_dock else 0.0, due, unloading)
        return join(
            self._drive(piece, here, target, truck), arrival, self.day.slack, self.day.never
        )
