# cython: infer_types=True
"""Times the tours in `chains`: at the earliest, then with breaks, then with doors, then shortened.

Each stage notes the lateness that it adds, so that a reason can name what stands in the way.
"""

import cython
import numpy as np

if not cython.compiled:
    from dockplan.kernel.site import Site
    from dockplan.kernel.timetable.breaks import BreakPlanner
    from dockplan.kernel.timetable.chains import Chains
    from dockplan.kernel.timetable.doors import DoorQueue
    from dockplan.kernel.timetable.duties import DutyShortener

# The minutes late that loadings count for which wait for each other in a circle.
A_CIRCLE = cython.declare(cython.double, 1e6)


@cython.final
@cython.cclass
class Timetable:
    """Gives any tours their times, even late ones. The same tours always get the same times."""

    def __init__(self, site: Site) -> None:
        self.site, self.chains = site, Chains(site)
        self.breaks, self.doors = BreakPlanner(self.chains), DoorQueue(self.chains, False)
        self.duties = DutyShortener(self.doors)
        self.late_inbound = np.zeros(len(self.chains.truck))
        self.late_as_routed = self.late_by_breaks = self.late_by_doors = 0.0
        self.is_reordered = False

    def settle(self, most_violation: cython.double) -> cython.void:
        """Runs the stages. It skips the duties where they are free, or past `most_violation`."""
        if self.site.has_breaks:
            for step in range(self.chains.steps):
                self.chains.rest[step] = self.chains.pause[step]
                self.chains.breaks[step] = 0.0
        self.chains.order_calls()
        late = self.late_as_routed = self._earliest()
        if self.site.has_breaks:
            self._plan_breaks()
            late = self._earliest()
            self.late_by_breaks = max(0.0, late - self.late_as_routed)
        if self.site.has_doors:
            self.late_by_doors = max(0.0, self._through_doors() - late)
        if self.chains.has_circle:
            self.late_as_routed += A_CIRCLE
        self.duties.excess_duty, self.is_reordered = 0.0, False
        if self.site.counts_duty and self.violation() <= most_violation:
            self.duties.run()
            if self.late_by_doors:
                self.is_reordered = True
                self._count_doors_again(late)

    def _count_doors_again(self, late_without_doors: cython.double) -> cython.void:
        """Counts lateness again, as shortening the duties has put the jobs in another order."""
        for job in range(2 * self.chains.calls):
            self.doors.start[job] = self.duties.lp.time[self.duties.event_of(job)]
        late = max(0.0, self._late_from_doors() - late_without_doors)
        self.late_by_doors = min(self.late_by_doors, late)

    def violation(self) -> cython.double:
        """Gives the minutes by which breaks, doors and duties break rules.

        On a day under way all lateness counts, as the tours alone do not know all that is past.
        So does a circle of hand-overs.
        """
        excess_duty: cython.double = self.duties.excess_duty
        if self.chains.begun.is_under_way or self.chains.has_circle:
            excess_duty += self.late_as_routed
        return self.late_by_breaks + self.late_by_doors + excess_duty

    def _earliest(self) -> cython.double:
        """Times every step at its earliest, doors aside. Gives the minutes late."""
        late: cython.double = 0.0
        for chain in range(self.chains.count):
            self.late_inbound[chain] = self.chains.time_inbound(chain)
        for index in range(self.chains.calls):
            call = self.chains.order[index]
            self.chains.time_loading(call)
            before = (
                self.late_inbound[self.chains.caller[call]] if self.chains.is_first(call) else 0
            )
            late += before + self.chains.time_outbound(call)
        return late

    def _latest_outbound(self) -> cython.void:
        for index in range(self.chains.calls - 1, -1, -1):
            self.chains.latest_outbound(self.chains.order[index])

    def _plan_breaks(self) -> cython.void:
        """Plans truck by truck, each within the slack that the breaks before it have left."""
        self._latest_outbound()
        for chain in range(self.chains.count):
            truck, driving = self.chains.truck[chain], self.chains.driving[chain]
            if driving and self.site.breaks_within(truck, driving + self.chains.begun.stint[truck]):
                self._plan_breaks_of(chain)

    def _plan_breaks_of(self, chain: cython.int) -> cython.void:
        """Plans within the times of the chain's givers and takers, and renews those they go by.

        A delay that reaches the chain only by way of a third truck is not seen.
        """
        first: cython.int = self.chains.first_call[chain]
        last: cython.int = self.chains.first_call[chain + 1] - 1
        for call in range(first, last + 1):
            self.chains.time_loading(call)
            self.chains.time_outbound(call)
        for call in range(last - 1, first - 1, -1):
            self.chains.latest_outbound(call)
        self.chains.latest_inbound(chain)
        self.breaks.plan(chain)
        self.chains.time_inbound(chain)
        for call in range(first, last):
            self.chains.time_loading(call)
            self.chains.time_outbound(call)
        for call in range(last, first - 1, -1):
            self.chains.latest_outbound(call)

    def _through_doors(self) -> cython.double:
        """Gives out the doors. Gives the minutes late with them."""
        self._latest_outbound()
        for chain in range(self.chains.count):
            self.chains.latest_inbound(chain)
        for job in range(2 * self.chains.calls):
            step: cython.int = self.chains.unload[job // 2] + job % 2
            self.doors.release[job] = self.chains.begin[step]
            self.doors.deadline[job] = self.chains.latest[step]
        self.doors.run()
        return self._late_from_doors()

    def _late_from_doors(self) -> cython.double:
        """Times the outbound runs from the jobs' starts at the doors. Gives the minutes late."""
        late = self.doors.unserved
        for chain in range(self.chains.count):
            earlier_runs: cython.double = 0.0
            run = self.late_inbound[chain]
            for call in range(self.chains.first_call[chain], self.chains.first_call[chain + 1]):
                step = self.chains.unload[call]
                self.chains.begin[step] = self.doors.start[2 * call]
                self.chains.begin[step + 1] = self.doors.start[2 * call + 1]
                missed = self.chains.begin[step] - self.chains.closes[step]
                earlier_runs += max(run, missed if missed > self.site.slack else 0.0)
                run = self.chains.time_outbound(call)
            late += earlier_runs + run
        return late
