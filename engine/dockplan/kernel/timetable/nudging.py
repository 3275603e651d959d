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
class Nudger:
    def __init__(self, timetable: Timetable) -> None:
        self.timetable, self.chains = timetable, timetable.chains
        most = 2 * len(self.chains.drive) + 4 * MOST_LET_BY * len(self.chains.truck)
        self.kind, self.step = np.zeros((2, most), np.int32)
        self.value = np.zeros(most)

    def settle(self, tries: cython.int) -> cython.void:
        """Settle the timetable, and then up to so many times more. `forget` before other tours."""
        self.timetable.settle(self.chains.site.never)
        self.late = self.timetable.overrun()
        self.wages, self.tries_left = self.timetable.duties.wages, tries
        improved: cython.bint = self.timetable.late_anyway == 0
        while improved and self.tries_left > 0 and (self.late > 0 or self.chains.site.is_paid):
            improved = self._try_all()

    def forget(self) -> cython.void:
        self.timetable.duties.stays_early = False
        for kind in range(YIELDS + 2):
            for step in range(self.chains.steps):
                self.chains.nudges[kind, step] = 0.0

    def _try_all(self) -> cython.bint:
        self._list_nudges()
        improved: cython.bint = False
        for index in range(self.listed):
            was = self.chains.nudges[self.kind[index], self.step[index]]
            self.chains.nudges[self.kind[index], self.step[index]] = self.value[index]
            if self._is_better():
                improved = True
            else:
                self.chains.nudges[self.kind[index], self.step[index]] = was
        if self.chains.site.has_doors and self.chains.site.counts_duty:
            self.timetable.duties.stays_early ^= True
            if self._is_better():
                improved = True
            else:
                self.timetable.duties.stays_early ^= True
        self.timetable.settle(self.chains.site.never)
        return improved

    def _is_better(self) -> cython.bint:
        if self.tries_left <= 0:
            return False
        self.tries_left -= 1
        self.timetable.settle(self.late)
        if self.timetable.late_anyway:
            return False
        late, wages = self.timetable.overrun(), self.timetable.duties.wages
        if late < self.late - NOTHING or (late <= self.late and wages < self.wages * (1 - NOTHING)):
            self.late, self.wages = late, wages
            return True
        return False

    def _list_nudges(self) -> cython.void:
        self.listed = 0
        for step in range(self.chains.steps):
            if self.chains.breaks[step]:
                self._list(NO_BREAK, step, 1.0)
            if self.chains.spans[step] >= 0 and self.chains.site.counts_duty:
                span = self.chains.site.next_span(self.chains.spans[step], self.chains.begin[step])
                if span >= 0 and self.chains.site.reopens[span] <= self.chains.closes[step]:
                    self._list(HELD, step, self.chains.site.reopens[span])
        if self.chains.site.has_doors:
            self._list_yields(self.timetable.doors)
            if self.chains.site.counts_duty and not self.timetable.duties.stays_early:
                self._list_yields(self.timetable.duties.back)

    def _list_yields(self, queue: DoorQueue) -> cython.void:
        calls: cython.int = 2 * self.chains.count
        direction: cython.int = -1 if queue.backwards else 1
        for place in range(calls):
            call = queue.sequence[place]
            step: cython.int = self.chains.unload[call // 2] + call % 2
            let_by: cython.int = 0 if queue.length[call] > 0 else MOST_LET_BY
            later: cython.int = place + direction
            while let_by < MOST_LET_BY and 0 <= later < calls:
                other = queue.sequence[later]
                if queue.length[other] > 0:
                    until = max(queue.release[other], queue.start[call]) + JUST_AFTER
                    self._list(YIELDS + queue.backwards, step, until)
                    let_by += 1
                later += direction

    def _list(self, kind: cython.int, step: cython.int, value: cython.double) -> cython.void:
        self.kind[self.listed] = kind
        self.step[self.listed] = step
        self.value[self.listed] = value
        self.listed += 1
