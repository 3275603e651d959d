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
        late = self.late_as_routed = self._earliest()
        if self.site.has_breaks:
            self._plan_breaks()
            late = self._earliest()
            self.late_by_breaks = max(0.0, late - self.late_as_routed)
        if self.site.has_doors:
            self._latest()
            self.late_by_doors = max(0.0, self._through_doors() - late)
        self.duties.excess_duty, self.is_reordered = 0.0, False
        if self.site.counts_duty and self.violation() <= most_violation:
            self.duties.run()
            if self.late_by_doors:
                self.is_reordered = True
                self._count_doors_again(late)

    def _count_doors_again(self, late_without_doors: cython.double) -> cython.void:
        """Counts lateness again, as shortening the duties has put the jobs in another order."""
        for job in range(2 * self.chains.count):
            self.doors.start[job] = self.duties.lp.time[job // 2 * 4 + 1 + job % 2]
        late = max(0.0, self._late_from_doors() - late_without_doors)
        self.late_by_doors = min(self.late_by_doors, late)

    def violation(self) -> cython.double:
        """Gives the minutes by which breaks, doors and duties break rules.

        On a day under way all lateness counts, as the tours alone do not know all that is past.
        """
        excess_duty: cython.double = self.duties.excess_duty
        if self.chains.begun.is_under_way:
            excess_duty += self.late_as_routed
        return self.late_by_breaks + self.late_by_doors + excess_duty

    def _earliest(self) -> cython.double:
        """Times every step at its earliest, doors aside. Gives the minutes late."""
        late: cython.double = 0.0
        for chain in range(self.chains.count):
            self.late_inbound[chain] = self.chains.time_inbound(chain)
        for chain in range(self.chains.count):
            self.chains.time_loading(chain)
            late += self.late_inbound[chain] + self.chains.time_outbound(chain)
        return late

    def _latest(self) -> cython.void:
        for chain in range(self.chains.count):
            self.chains.latest_outbound(chain)
        for chain in range(self.chains.count):
            self.chains.latest_inbound(chain)

    def _plan_breaks(self) -> cython.void:
        """Plans truck by truck, each within the slack that the breaks before it have left."""
        for chain in range(self.chains.count):
            self.chains.latest_outbound(chain)
        for chain in range(self.chains.count):
            truck, driving = self.chains.truck[chain], self.chains.driving[chain]
            if driving and self.site.breaks_within(truck, driving + self.chains.begun.stint[truck]):
                self.chains.time_loading(chain)
                self.chains.time_outbound(chain)
                self.chains.latest_inbound(chain)
                self.breaks.plan(chain)
                self.chains.time_inbound(chain)
                self.chains.latest_outbound(chain)

    def _through_doors(self) -> cython.double:
        """Gives out the doors. Gives the minutes late with them."""
        for job in range(2 * self.chains.count):
            step: cython.int = self.chains.unload[job // 2] + job % 2
            self.doors.release[job] = self.chains.begin[step]
            self.doors.deadline[job] = self.chains.latest[step]
        self.doors.run()
        return self._late_from_doors()

    def _late_from_doors(self) -> cython.double:
        """Times the deliveries from the jobs' starts at the doors. Gives the minutes late."""
        late = self.doors.unserved
        for chain in range(self.chains.count):
            step = self.chains.unload[chain]
            self.chains.begin[step] = self.doors.start[2 * chain]
            self.chains.begin[step + 1] = self.doors.start[2 * chain + 1]
            missed = self.chains.begin[step] - self.chains.closes[step]
            late_inbound = max(
                self.late_inbound[chain], missed if missed > self.site.slack else 0.0
            )
            late += late_inbound + self.chains.time_outbound(chain)
        return late
