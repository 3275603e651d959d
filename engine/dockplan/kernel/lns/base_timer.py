# cython: infer_types=True
"""Times a whole solution with `timetable`, for what one tour cannot know by itself.

That is the queue at the doors, the breaks, and the wages of waiting for other trucks. It takes
longer than all the rest of an iteration. So where the estimate may well be exact, the timer is
lazy: it times only new best solutions, until one of them shows that the estimate was wrong.
"""

import cython

from dockplan.kernel.timetable.stating import MOST_TRIES, Times, stated_times, tries_for

if not cython.compiled:
    from dockplan.kernel.site import Site
    from dockplan.kernel.timetable.local_search import TimetableSearch
    from dockplan.kernel.timetable.timetable import Timetable

# On a day this small one door or one break decides the plan, and there is time to try them all.
SMALL_DAY = 10


@cython.cclass
class BaseTimer:
    """What the timetable added to the solution at the last `retime`.

    `waiting_wages` are those beyond the estimate. `violation` is the minutes by which doors, breaks
    and duties break rules.
    """

    def __init__(self, site: Site) -> None:
        self.site, self.timetable = site, Timetable(site)
        self.chains, self.search = self.timetable.chains, TimetableSearch(self.timetable)
        self.tries = MOST_TRIES if site.orders <= SMALL_DAY else 0
        self.is_needed = site.has_hours or site.has_doors or site.begun.is_under_way
        is_inexact = site.has_doors or site.has_breaks or site.begun.is_under_way
        self.is_lazy, self.may_be_lazy = False, self.is_needed and not (is_inexact or self.tries)
        self.waiting_wages = self.violation = self.committed_wages = self.committed_violation = 0.0

    def retime(self, most_violation: cython.double) -> cython.void:
        """Times a solution that has all its stops. Past `most_violation`, it can only be undone."""
        if not self.is_needed or self.is_lazy:
            return
        self.lay_out()
        if self.tries:
            self.search.settle(self.tries)
            self.search.forget()
        else:
            self.timetable.settle(most_violation)
        self.violation = self.timetable.violation()
        self.waiting_wages = self.timetable.duties.wages - self.estimated_wages()
        if not self.site.is_paid or self.violation > most_violation:
            self.waiting_wages = 0.0

    def confirms_estimate(self) -> cython.bint:
        """Times a solution that was taken on trust. If the estimate was wrong, laziness ends."""
        if not self.is_lazy:
            return True
        self.is_lazy = False
        self.retime(self.site.never)
        noise = 1e-9 * self.estimated_wages()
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
        self.lay_out()
        self.search.settle(self.tries or (tries_for(self.chains.steps) if thorough else 0))
        times = stated_times(self.timetable)
        self.search.forget()
        return times

    def lay_out(self) -> cython.void:
        """Writes the solution's tours and hand-overs into the timetable's chains."""

    def estimated_wages(self) -> cython.double:
        """Gives the wages that the solution counts by itself."""
