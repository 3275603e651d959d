# cython: infer_types=True
"""Times a whole solution with `timetable`, for what one tour cannot know by itself.

That is the queue at the doors, the breaks, and the wages of waiting for other trucks. It takes
longer than all the rest of an iteration. So where `DutyEstimate` may well be exact, the timer is
lazy: it times only new best solutions, until one of them shows that the estimate was wrong.
"""

import cython

from dockplan.kernel.timetable.stating import MOST_TRIES, Times, stated_times, tries_for

if not cython.compiled:
    from dockplan.kernel.lns.solution.tours import Tours
    from dockplan.kernel.timetable.local_search import TimetableSearch
    from dockplan.kernel.timetable.timetable import Timetable

# On a day this small one door or one break decides the plan, and there is time to try them all.
SMALL_DAY = 10


@cython.final
@cython.cclass
class Timer:
    """What the timetable added to the solution at the last `retime`.

    `waiting_wages` are those beyond the estimate. `violation` is the minutes by which doors, breaks
    and duties break rules.
    """

    def __init__(self, pickups: Tours, deliveries: Tours) -> None:
        self.day, self.pickups, self.deliveries = pickups.day, pickups, deliveries
        site = pickups.site
        self.timetable = Timetable(site)
        self.chains, self.search = self.timetable.chains, TimetableSearch(self.timetable)
        self.tries = MOST_TRIES if self.day.orders <= SMALL_DAY else 0
        self.is_needed = site.has_hours or site.has_doors or site.begun.is_under_way
        is_inexact = site.has_doors or site.has_breaks or site.begun.is_under_way
        self.is_lazy, self.may_be_lazy = False, self.is_needed and not (is_inexact or self.tries)
        self.waiting_wages = self.violation = self.committed_wages = self.committed_violation = 0.0

    def retime(self, most_violation: cython.double) -> cython.void:
        """Times a solution that has all its stops. Past `most_violation`, it can only be undone."""
        if not self.is_needed or self.is_lazy:
            return
        self._lay_out()
        if self.tries:
            self.search.settle(self.tries)
            self.search.forget()
        else:
            self.timetable.settle(most_violation)
        self.violation = self.timetable.violation()
        self.waiting_wages = self.timetable.duties.wages - self.pickups.duty.total_wages
        if not self.pickups.site.is_paid or self.violation > most_violation:
            self.waiting_wages = 0.0

    def confirms_estimate(self) -> cython.bint:
        """Times a solution that was taken on trust. If the estimate was wrong, laziness ends."""
        if not self.is_lazy:
            return True
        self.is_lazy = False
        self.retime(self.day.never)
        noise = 1e-9 * self.pickups.duty.total_wages
        self.is_lazy = self.may_be_lazy = not (self.violation > 0 or self.waiting_wages > noise)
        if self.is_lazy:
            self.waiting_wages = 0.0
        self.commit()
        return self.is_lazy

    def commit(self) -> cython.void:
        self.committed_wages, self.committed_violation = self.waiting_wages, self.violation

    def revert(self) -> cython.void:
        self.waiting_wages, self.violation = self.committed_wages, self.committed_violation

    def times(self, thorough: bool) -> dict[int, list[Times]]:
        """Gives each truck's times: the search's own, or `thorough` ones that are no worse."""
        self._lay_out()
        self.search.settle(self.tries or (tries_for(self.chains.steps) if thorough else 0))
        times = stated_times(self.timetable)
        self.search.forget()
        return times

    def _lay_out(self) -> cython.void:
        """Writes the tours and the hand-overs into the timetable's chains."""
        self.chains.clear()
        for truck in range(self.day.trucks):
            if self.pickups.tour_count[truck]:
                self.chains.add_truck(truck, self.day.shift_start[truck], self.day.shift_end[truck])
                self.chains.add_dock(
                    self._add_stops(self.pickups, truck),
                    self.pickups.handling(truck),
                    -self.pickups.last_others_finish[truck],
                    self.deliveries.handling(truck),
                    max(0.0, self.deliveries.last_others_finish[truck]),
                )
                self.chains.end_truck(self._add_stops(self.deliveries, truck))
        for chain in range(self.chains.count):
            taker = self.chains.truck[chain]
            stop = self.deliveries.predecessor[self.day.orders + taker]
            while stop < self.day.orders:
                giver = self.pickups.truck_of[stop]
                if giver >= 0 and giver != taker:
                    self.chains.add_hand_over(self.chains.chain_of[giver], chain)
                stop = self.deliveries.predecessor[stop]

    def _add_stops(self, tours: Tours, truck: cython.int) -> cython.double:
        """Adds a tour's stops in driving order. Gives the minutes from the last one to the dock."""
        side = tours.side
        node: cython.int = self.day.orders + truck
        while True:
            previous, node = node, tours.predecessor[node] if side else tours.successor[node]
            origin, target = (node if side else previous), (previous if side else node)
            drive = tours.driving(origin, target, truck)
            if node >= self.day.orders:
                return drive
            check_in = tours.check_in(origin, target) if tours.has_stop_rules else 0.0
            opens, closes = self.day.opens[side, node], self.day.closes[side, node]
            self.chains.add_stop(side, node, drive, check_in, opens, closes, tours.service[node])
