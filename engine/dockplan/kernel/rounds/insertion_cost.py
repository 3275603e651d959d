# cython: infer_types=True
"""How an insertion is priced on a day with rounds: what one stop adds to the penalised cost.

    cost = of_truck       the fixed cost of an idle truck, and a move away from the stop's old truck
         + of_load        excess load
         + detour         km at the truck's rate, with any way to or from its yard that changes
         + of_position    time warp, wages, excess duty, and minutes at a door; or `of_new_trip`

`TripInserter` adds the parts up in this order, and gives a position up once it costs more than the
best so far. For the times, the changed trip is joined to what `schedule` has before and after it,
which gives the truck's whole shift. The price is an estimate: it leaves out what the stop changes
for the handling of other trips.
"""

import cython
from cython.cimports.libc.math import INFINITY

if not cython.compiled:
    from dockplan.kernel.lns.costs import CostEvaluator
    from dockplan.kernel.rounds.schedule import Schedule
    from dockplan.kernel.segment import Segment, join, visit, within


@cython.final
@cython.cclass
class TripInsertionCost:
    """Prices positions for one stop at a time. Its partner is the other stop of its order."""

    def __init__(self, schedule: Schedule, costs: CostEvaluator) -> None:
        self.day, self.data, self.trips = schedule.day, schedule.data, schedule.trips
        self.schedule, self.costs, self.ignores_times = schedule, costs, False
        # `window` is the one of the stop's windows that was cheapest at the last position priced.
        self.stop = self.partner_trip = self.window = -1
        self.release = self.deadline = self.change_penalty = 0.0

    def begin(self, stop: cython.int) -> cython.void:
        """Turns to a stop: to the release that a delivery's goods have, or a pickup's deadline."""
        order: cython.int = stop >> 1
        other = self.trips.trip_of[stop ^ 1]
        self.stop, self.partner_trip = stop, other
        self.change_penalty = self.costs.next_change_penalty() if self.costs.change_penalty else 0.0
        limit, handling = self.data.partner_limit[stop], 0.0
        if other >= 0:
            limit = self.schedule.end[other] if stop & 1 else self.schedule.latest_start[other]
        # A partner that counts on keeping the goods on board would have to handle them too.
        if other >= 0 and not self.trips.is_handed_over[order]:
            handling = self._handling(
                False, self.trips.handed_count[2 * other + 1 - (stop & 1)] == 0
            )
        self.release = limit + handling if stop & 1 else 0.0
        self.deadline = self.day.never if stop & 1 else limit - handling

    def of_truck(self, truck: cython.int) -> cython.double:
        """Gives what a truck adds wherever the stop goes: infinity if it may not take it."""
        is_limited: cython.bint = self.trips.site.has_fit_rules or self.data.pinned[self.stop] >= 0
        if is_limited and not self.trips.may_serve(self.stop, truck):
            return INFINITY
        cost: cython.double = 0.0 if self.trips.trip_count[truck] else self.day.fixed_cost[truck]
        if self.change_penalty and self.trips.old_truck[self.stop] not in (-1, truck):
            cost += self.change_penalty
        return cost

    def of_load(self, tour: cython.int, truck: cython.int) -> cython.double:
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

    def hand_over_lateness(self, trip: cython.int) -> cython.double:
        """Gives how late the hand-over would be at least, wherever in the trip the stop went."""
        earlier, later = self.trips.previous_trip[trip], self.trips.next_trip[trip]
        late: cython.double = 0.0
        if self._stays_on_board(earlier, later) or self.data.has_shortcuts:
            return late
        # A trip that starts or ends at a yard has no time at the dock there to go by.
        if self.stop & 1 and (earlier >= 0 or self.trips.last_delivery[trip] >= 0):
            late = self.release - self.schedule.latest_start[trip]
        elif not self.stop & 1 and (later >= 0 or self.trips.size[2 * trip]):
            late = self.schedule.end[trip] - self.deadline
        return late

    def of_position(
        self, trip: cython.int, previous: cython.int, following: cython.int, km: cython.double
    ) -> cython.double:
        """Gives what the stop's times add between two stops of a trip, on a detour of `km`."""
        stop, truck = self.stop, self.trips.truck_of[trip]
        slack, never = self.day.slack, self.day.never
        earlier, later = self.trips.previous_trip[trip], self.trips.next_trip[trip]
        stays = self._stays_on_board(earlier, later)
        handling = self._handling(stays, self.trips.handed_count[2 * trip + (stop & 1)] == 0)
        release, deadline = self.schedule.release[trip], self.schedule.deadline[trip]
        if not stays:
            release, deadline = max(release, self.release), min(deadline, self.deadline)
        before, after = self.schedule.before[trip], self.schedule.after[trip]
        if not (stop & 1 or earlier >= 0 or self.trips.last_delivery[trip] >= 0):
            before = self.data.at_start[truck]
        if stop & 1 and later < 0 and self.trips.size[2 * trip] == 0:
            after = visit(0.0, never, 0.0)
        least: cython.double = INFINITY
        for window in range(self.data.first_window[stop], self.data.first_window[stop + 1]):
            self.trips.window[stop] = window
            whole = self.trips.whole_with(stop, trip, previous, following, handling)
            shift = join(before, within(whole, release, deadline, slack), slack, never)
            cost = self._of_shift(truck, join(shift, after, slack, never), km)
            if cost < least:
                least, self.window = cost, window
        return least + self.costs.door_penalty * handling

    def of_new_trip(
        self, truck: cython.int, earlier: cython.int, later: cython.int, km: cython.double
    ) -> cython.double:
        """Gives what the times of a trip for this stop alone add, between two of the truck's."""
        stop, slack, never = self.stop, self.day.slack, self.day.never
        from_dock: cython.bint = stop & 1 == 1 or earlier >= 0
        to_dock: cython.bint = stop & 1 == 0 or later >= 0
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
        stays = self._stays_on_board(earlier, later)
        handling = self._handling(stays, True)
        least: cython.double = INFINITY
        for window in range(self.data.first_window[stop], self.data.first_window[stop + 1]):
            self.trips.window[stop] = window
            whole = self.trips.alone(stop, truck, from_dock, to_dock, handling)
            if not stays:
                whole = within(whole, self.release, self.deadline, slack)
            shift = join(join(before, whole, slack, never), after, slack, never)
            cost = self._of_shift(truck, shift, km)
            if cost < least:
                least, self.window = cost, window
        return least + self.costs.door_penalty * handling

    def _stays_on_board(self, earlier: cython.int, later: cython.int) -> cython.bint:
        """Tells whether the partner is in the very next trip, if the stop's lies between these."""
        return self.partner_trip >= 0 and self.partner_trip == (earlier if self.stop & 1 else later)

    def _handling(self, stays_on_board: cython.bint, is_first: cython.bint) -> cython.double:
        """Gives the minutes that the goods add at the dock. The first also take the set-up."""
        order: cython.int = self.stop >> 1
        if stays_on_board or (self.partner_trip < 0 and not self.trips.is_handed_over[order]):
            return 0.0
        minutes: cython.double = self.day.minutes_per_unit * self.day.quantity[order]
        return minutes + self.day.setup_minutes if is_first else minutes

    def _of_shift(self, truck: cython.int, shift: Segment, km: cython.double) -> cython.double:
        """Gives what a truck's whole shift, with the stop in it, adds to the one that it has."""
        if self.ignores_times:
            return 0.0
        late: cython.double = shift.time_warp - self.schedule.time_warp[truck]
        wages: cython.double = 0.0
        if self.trips.site.has_hours:
            driving = self.schedule.driving[truck]
            driving += km * self.data.drive_per_km * self.day.pace[truck]
            duty = self.schedule.duty(truck, shift, driving)
            wages = duty * self.trips.site.pay[truck] - self.schedule.wages[truck]
            late += self.schedule.over_hours(truck, duty, driving)
            late -= self.schedule.excess_duty[truck]
        if -self.day.slack < late < self.day.slack:
            return wages
        return wages + late * self.costs.time_warp_penalty.value
