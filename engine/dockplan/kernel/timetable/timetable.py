# cython: infer_types=True
"""Times for the tours in `chains`: the earliest, then breaks, then doors, then short duties."""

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
    """The same tours always get the same times. Tours that are late get times too."""

    def __init__(self, site: Site) -> None:
        self.site, self.chains = site, Chains(site)
        self.breaks, self.doors = BreakPlanner(self.chains), DoorQueue(self.chains, False)
        self.duties = DutyShortener(self.doors)
        self.late_in = np.zeros(len(self.chains.truck))
        self.late_anyway = self.late_by_breaks = self.late_by_doors = 0.0
        self.is_reordered = False

    def settle(self, most_overrun: cython.double) -> cython.void:
        """The duties are left undone where they cost nothing, or past `most_overrun`."""
        if self.site.has_breaks:
            for step in range(self.chains.steps):
                self.chains.rest[step] = self.chains.pause[step]
                self.chains.breaks[step] = 0.0
        late = self.late_anyway = self._earliest()
        if self.site.has_breaks:
            self._plan_breaks()
            late = self._earliest()
            self.late_by_breaks = max(0.0, late - self.late_anyway)
        if self.site.has_doors:
            self._latest()
            self.late_by_doors = max(0.0, self._through_doors() - late)
        self.duties.overtime, self.is_reordered = 0.0, False
        if self.site.counts_duty and self.overrun() <= most_overrun:
            self.duties.run()
            if self.late_by_doors:
                self.is_reordered = True
                self._count_doors_again(late)

    def _count_doors_again(self, late_without_doors: cython.double) -> cython.void:
        """Shortening the duties puts the calls in another order, in which fewer may be late."""
        for call in range(2 * self.chains.count):
            self.doors.start[call] = self.duties.moments.time[call // 2 * 4 + 1 + call % 2]
        late = max(0.0, self._late_from_doors() - late_without_doors)
        self.late_by_doors = min(self.late_by_doors, late)

    def overrun(self) -> cython.double:
        """The minutes by which rules are broken on account of breaks, doors and duties.

        On a day under way all lateness counts, as the tours alone do not know all that is past.
        """
        overtime: cython.double = self.duties.overtime
        if self.chains.begun.is_under_way:
            overtime += self.late_anyway
        return self.late_by_breaks + self.late_by_doors + overtime

    def _earliest(self) -> cython.double:
        late: cython.double = 0.0
        for chain in range(self.chains.count):
            self.late_in[chain] = self.chains.drive_in(chain)
        for chain in range(self.chains.count):
            self.chains.load_soonest(chain)
            late += self.late_in[chain] + self.chains.drive_out(chain)
        return late

    def _latest(self) -> cython.void:
        for chain in range(self.chains.count):
            self.chains.latest_out(chain)
        for chain in range(self.chains.count):
            self.chains.latest_in(chain)

    def _plan_breaks(self) -> cython.void:
        """Truck by truck, each within the slack that the breaks before it have left."""
        for chain in range(self.chains.count):
            self.chains.latest_out(chain)
        for chain in range(self.chains.count):
            truck, driving = self.chains.truck[chain], self.chains.driving[chain]
            if driving and self.site.breaks_within(truck, driving + self.chains.begun.stint[truck]):
                self.chains.load_soonest(chain)
                self.chains.drive_out(chain)
                self.chains.latest_in(chain)
                self.breaks.plan(chain)
                self.chains.drive_in(chain)
                self.chains.latest_out(chain)

    def _through_doors(self) -> cython.double:
        for call in range(2 * self.chains.count):
            step: cython.int = self.chains.unload[call // 2] + call % 2
            self.doors.release[call] = self.chains.begin[step]
            self.doors.deadline[call] = self.chains.latest[step]
        self.doors.run()
        return self._late_from_doors()

    def _late_from_doors(self) -> cython.double:
        late = self.doors.unserved
        for chain in range(self.chains.count):
            step = self.chains.unload[chain]
            self.chains.begin[step] = self.doors.start[2 * chain]
            self.chains.begin[step + 1] = self.doors.start[2 * chain + 1]
            missed = self.chains.begin[step] - self.chains.closes[step]
            late_in = max(self.late_in[chain], missed if missed > self.site.slack else 0.0)
            late += late_in + self.chains.drive_out(chain)
        return late
