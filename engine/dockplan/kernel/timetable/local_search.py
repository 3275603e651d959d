# cython: infer_types=True
"""A local search over what the timetable decides by rule of thumb.

A truck lets others have the door first, a break moves to another leg, or a stop waits until after
its closed hours. Whatever leaves less lateness, or as little and lower wages, stays.
"""

import cython
import numpy as np

if not cython.compiled:
    from dockplan.kernel.timetable.doors import DoorQueue
    from dockplan.kernel.timetable.timetable import Timetable

HELD = cython.declare(cython.int, 0)
NO_BREAK = cython.declare(cython.int, 1)
YIELDS = cython.declare(cython.int, 2)
MOST_LET_BY = cython.declare(cython.int, 3)
JUST_AFTER = cython.declare(cython.double, 1e-3)
NOTHING = cython.declare(cython.double, 1e-9)


@cython.final
@cython.cclass
class TimetableSearch:
    """Tries one override of the timetable at a time, and keeps those that help."""

    def __init__(self, timetable: Timetable) -> None:
        self.timetable, self.chains = timetable, timetable.chains
        most = 2 * len(self.chains.drive) + 4 * MOST_LET_BY * len(self.chains.caller)
        self.kind, self.step = np.zeros((2, most), np.int32)
        self.value = np.zeros(most)

    def settle(self, tries: cython.int) -> cython.void:
        """Settles the timetable, and then tries up to so many overrides."""
        self.timetable.settle(self.chains.site.never)
        self.late = self.timetable.violation()
        self.wages, self.tries_left = self.timetable.duties.wages, tries
        improved: cython.bint = self.timetable.late_as_routed == 0
        while improved and self.tries_left > 0 and (self.late > 0 or self.chains.site.is_paid):
            improved = self._try_all()

    def forget(self) -> cython.void:
        """Removes all overrides. Call it before the chains get other tours."""
        self.timetable.duties.keeps_door_order = False
        for kind in range(YIELDS + 2):
            for step in range(self.chains.steps):
                self.chains.overrides[kind, step] = 0.0

    def _try_all(self) -> cython.bint:
        """Tries each override that the timetable now offers. Tells whether any helped."""
        self._list_overrides()
        improved: cython.bint = False
        for index in range(self.listed):
            was = self.chains.overrides[self.kind[index], self.step[index]]
            self.chains.overrides[self.kind[index], self.step[index]] = self.value[index]
            if self._is_better():
                improved = True
            else:
                self.chains.overrides[self.kind[index], self.step[index]] = was
        if self.chains.site.has_doors and self.chains.site.counts_duty:
            self.timetable.duties.keeps_door_order ^= True
            if self._is_better():
                improved = True
            else:
                self.timetable.duties.keeps_door_order ^= True
        self.timetable.settle(self.chains.site.never)
        return improved

    def _is_better(self) -> cython.bint:
        """Settles the timetable again, and tells whether it is the best so far."""
        if self.tries_left <= 0:
            return False
        self.tries_left -= 1
        self.timetable.settle(self.late)
        if self.timetable.late_as_routed:
            return False
        late, wages = self.timetable.violation(), self.timetable.duties.wages
        if late < self.late - NOTHING or (late <= self.late and wages < self.wages * (1 - NOTHING)):
            self.late, self.wages = late, wages
            return True
        return False

    def _list_overrides(self) -> cython.void:
        self.listed = 0
        for step in range(self.chains.steps):
            if self.chains.breaks[step]:
                self._list(NO_BREAK, step, 1.0)
            if self.chains.closed_hours[step] >= 0 and self.chains.site.counts_duty:
                span = self.chains.site.next_span(
                    self.chains.closed_hours[step], self.chains.begin[step]
                )
                if span >= 0 and self.chains.site.reopens[span] <= self.chains.closes[step]:
                    self._list(HELD, step, self.chains.site.reopens[span])
        if self.chains.site.has_doors:
            self._list_yields(self.timetable.doors)
            if self.chains.site.counts_duty and not self.timetable.duties.keeps_door_order:
                self._list_yields(self.timetable.duties.backwards_queue)

    def _list_yields(self, queue: DoorQueue) -> cython.void:
        """Lists, for each job, letting one of the next few jobs have the door first."""
        jobs: cython.int = 2 * self.chains.calls
        direction: cython.int = -1 if queue.backwards else 1
        for place in range(jobs):
            job = queue.sequence[place]
            step: cython.int = self.chains.unload[job // 2] + job % 2
            let_by: cython.int = 0 if queue.length[job] > 0 else MOST_LET_BY
            later: cython.int = place + direction
            while let_by < MOST_LET_BY and 0 <= later < jobs:
                other = queue.sequence[later]
                if queue.length[other] > 0:
                    until = max(queue.release[other], queue.start[job]) + JUST_AFTER
                    self._list(YIELDS + queue.backwards, step, until)
                    let_by += 1
                later += direction

    def _list(self, kind: cython.int, step: cython.int, value: cython.double) -> cython.void:
        self.kind[self.listed] = kind
        self.step[self.listed] = step
        self.value[self.listed] = value
        self.listed += 1
