# cython: infer_types=True
"""Chooses the legs on which a driver takes breaks: least lateness first, then the shortest duty.

A break is so many more minutes on the way to a step. Any wait at that step, or later, swallows
them. So resting in a wait, lengthening a short wait into a break and stopping on the road are all
one choice, and a depth-first branch and bound finds the best.
"""

import cython
import numpy as np

from dockplan.kernel.segment import new_segments

if not cython.compiled:
    from dockplan.kernel.segment import Segment, preceded_by, prepend
    from dockplan.kernel.timetable.chains import Chains

# In minutes of duty. The small ones settle ties: the dock is the best place, as a truck often has
# to wait there for others, and a stop is better than the roadside.
A_MINUTE_LATE = cython.declare(cython.double, 1000.0)
AT_A_STOP = cython.declare(cython.double, 0.01)
ON_THE_ROAD = cython.declare(cython.double, 0.02)
TRIES_A_ROUND = cython.declare(cython.int, 150)


@cython.final
@cython.cclass
class BreakPlanner:
    """Writes `breaks` and `rest` into the chains, one chain at a time."""

    def __init__(self, chains: Chains) -> None:
        self.chains, self.site, steps = chains, chains.site, len(chains.drive) + 1
        # By step: the rest of the day from setting out for it, without breaks; and its driving.
        self.suffix, self.driving_to_go = new_segments(steps), np.zeros(steps)
        # By step: the breaks that are being tried, and what a break by choice counts for there.
        self.trial, self.dislike = np.zeros((2, steps))

    def plan(self, chain: cython.int) -> cython.void:
        """Plans a chain that has no breaks yet, and whose `begin` and `latest` are up to date."""
        self.truck, self.first = self.chains.truck[chain], self.chains.resume[chain]
        self.end = self.chains.first[chain + 1]
        self._look_ahead()
        self.best, self.tries_left = -1.0, 0
        for call in range(self.chains.first_call[chain], self.chains.first_call[chain + 1]):
            self.dislike[self.chains.unload[call] + 1] = 0.0
            self.tries_left += TRIES_A_ROUND
        if self.first == self.chains.first[chain]:
            self._branch(self.first, 0.0, self.chains.starts[chain], 0.0, self.site.never, 0.0)
        else:
            now = self.chains.begun.free_at[self.truck]
            self._branch(self.first, self.chains.begun.stint[self.truck], now, 0.0, now, 0.0)

    def _look_ahead(self) -> cython.void:
        """Fills `suffix`. A step that is late anyway only has to be no later."""
        rest = self.suffix[self.end] = Segment(0.0, 0.0, self.site.never, 0.0)
        self.driving_to_go[self.end] = 0.0
        for step in range(self.end - 1, self.first - 1, -1):
            begin, drive = self.chains.begin[step], self.chains.drive[step]
            latest = max(self.chains.latest[step], begin)
            rest = prepend(begin, latest, self.chains.service[step], rest, 0.0, 0.0)
            rest = self.suffix[step] = preceded_by(rest, drive + self.chains.check_in[step])
            self.driving_to_go[step] = drive + self.driving_to_go[step + 1]
            self.dislike[step] = AT_A_STOP

    def _branch(
        self,
        step: cython.int,
        stint: cython.double,
        now: cython.double,
        work: cython.double,
        last_start: cython.double,
        penalty: cython.double,
    ) -> cython.void:
        """Tries the way to a step without a break and with one, unless the bound rules both out.

        The truck sets out `now` at the earliest, having driven `stint` since a break. It has had
        `work` minutes to do, and must have started by `last_start`. `penalty` is for the choices so
        far.
        """
        length = self.site.break_minutes[self.truck]
        needed = self.site.breaks_within(self.truck, stint + self.driving_to_go[step])
        rest = self.suffix[step]
        last_start = min(last_start, rest.latest_start - work)
        home = max(now + rest.duration + needed * length, rest.earliest_end)
        duty = max(work + rest.duration + needed * length, home - last_start)
        late: cython.double = max(0.0, now - rest.latest_start - self.site.slack)
        score: cython.double = duty + penalty + A_MINUTE_LATE * late
        if self.best >= 0 and (score >= self.best or self.tries_left <= 0):
            return
        if needed == 0 or step == self.end:
            self._keep(step, score)
            return
        self.tries_left -= 1
        stint += self.chains.drive[step]
        forced = self.site.breaks_within(self.truck, stint)
        stint -= forced * self.site.break_after[self.truck]
        penalty += forced * (ON_THE_ROAD + A_MINUTE_LATE * self.chains.no_break[step])
        closes = max(self.chains.latest[step], self.chains.begin[step])
        may_rest: cython.bint = stint > 0 and not self.chains.no_break[step]
        for chosen in range(2 if may_rest else 1):
            self.trial[step] = forced + chosen
            approach = (
                self.chains.drive[step] + self.chains.check_in[step] + self.trial[step] * length
            )
            begin = self.chains.first_open(step, max(now + approach, self.chains.begin[step]))
            late = max(0.0, begin - closes - self.site.slack)
            self._branch(
                step + 1,
                0.0 if chosen else stint,
                min(begin, closes) + self.chains.service[step],
                work + approach + self.chains.service[step],
                min(last_start, closes - work - approach) + late,
                penalty + A_MINUTE_LATE * late + (self.dislike[step] if chosen else 0.0),
            )

    def _keep(self, steps_tried: cython.int, score: cython.double) -> cython.void:
        """Keeps the breaks that are being tried as the best. Later steps have none."""
        self.best = score
        for step in range(self.first, self.end):
            self.chains.breaks[step] = self.trial[step] if step < steps_tried else 0.0
            rest = self.chains.breaks[step] * self.site.break_minutes[self.truck]
            self.chains.rest[step] = rest + self.chains.pause[step]
