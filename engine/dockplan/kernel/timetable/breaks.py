# cython: infer_types=True
"""On which legs a driver takes breaks: the least lateness first, and then the shortest duty.

A break is so many more minutes on the way to a step. Any wait at that step, or later, swallows
them. So resting in a wait, lengthening a short wait into a break and stopping on the road are all
one choice, and a depth-first search with a bound finds the best.
"""

import cython
import numpy as np

if not cython.compiled:
    from dockplan.kernel.timetable.chains import Chains

# In minutes of duty. The small ones settle ties: the dock is the best place, as a truck often has
# to wait there for others, and a stop is better than the roadside.
A_MINUTE_LATE = cython.declare(cython.double, 1000.0)
AT_A_STOP = cython.declare(cython.double, 0.01)
ON_THE_ROAD = cython.declare(cython.double, 0.02)
MOST_TRIES = cython.declare(cython.int, 150)


@cython.final
@cython.cclass
class BreakPlanner:
    def __init__(self, chains: Chains) -> None:
        self.chains, self.site, steps = chains, chains.site, len(chains.drive) + 1
        # By step, from before the way to it and without breaks: whoever sets out at t <= latest is
        # in time, and home at max(t + to_go, soonest).
        self.to_go, self.driving_to_go, self.soonest, self.latest = np.zeros((4, steps))
        self.trial = np.zeros(steps)

    def plan(self, chain: cython.int) -> cython.void:
        """For a chain without breaks whose `begin` and `latest` are up to date."""
        self.truck, self.first = self.chains.truck[chain], self.chains.resume[chain]
        self.load, self.end = self.chains.unload[chain] + 1, self.chains.first[chain + 1]
        self._look_ahead()
        self.best, self.tries_left = -1.0, MOST_TRIES
        if self.first == self.chains.first[chain]:
            self._go_on(self.first, 0.0, self.chains.starts[chain], 0.0, self.site.never, 0.0)
        else:
            now = self.chains.begun.free_at[self.truck]
            self._go_on(self.first, self.chains.begun.stint[self.truck], now, 0.0, now, 0.0)

    def _look_ahead(self) -> cython.void:
        self.to_go[self.end] = self.driving_to_go[self.end] = self.soonest[self.end] = 0.0
        self.latest[self.end] = self.site.never
        for step in range(self.end - 1, self.first - 1, -1):
            way = self.chains.drive[step] + self.chains.check_in[step]
            onward = self.chains.service[step] + self.to_go[step + 1]
            self.to_go[step] = way + onward
            self.driving_to_go[step] = self.chains.drive[step] + self.driving_to_go[step + 1]
            self.soonest[step] = max(self.soonest[step + 1], self.chains.begin[step] + onward)
            self.latest[step] = max(self.chains.latest[step], self.chains.begin[step]) - way

    def _go_on(
        self,
        step: cython.int,
        stint: cython.double,
        now: cython.double,
        work: cython.double,
        last_start: cython.double,
        harm: cython.double,
    ) -> cython.void:
        """The truck is about to set out for the step, having driven `stint` since a break.

        It is `now` at the earliest. It has had `work` minutes to do, and started by `last_start`.
        """
        length = self.site.break_minutes[self.truck]
        needed = self.site.breaks_within(self.truck, stint + self.driving_to_go[step])
        last_start = min(last_start, self.latest[step] - work)
        home = max(now + self.to_go[step] + needed * length, self.soonest[step])
        duty = max(work + self.to_go[step] + needed * length, home - last_start)
        late: cython.double = max(0.0, now - self.latest[step] - self.site.slack)
        score: cython.double = duty + harm + A_MINUTE_LATE * late
        if self.best >= 0 and (score >= self.best or self.tries_left <= 0):
            return
        if needed == 0 or step == self.end:
            self._keep(step, score)
            return
        self.tries_left -= 1
        stint += self.chains.drive[step]
        forced = self.site.breaks_within(self.truck, stint)
        stint -= forced * self.site.break_after[self.truck]
        harm += forced * (ON_THE_ROAD + A_MINUTE_LATE * self.chains.no_break[step])
        closes = max(self.chains.latest[step], self.chains.begin[step])
        may_rest: cython.bint = stint > 0 and not self.chains.no_break[step]
        for chosen in range(2 if may_rest else 1):
            self.trial[step] = forced + chosen
            way = self.chains.drive[step] + self.chains.check_in[step] + self.trial[step] * length
            begin = self.chains.first_chance(step, max(now + way, self.chains.begin[step]))
            late = max(0.0, begin - closes - self.site.slack)
            self._go_on(
                step + 1,
                0.0 if chosen else stint,
                min(begin, closes) + self.chains.service[step],
                work + way + self.chains.service[step],
                min(last_start, closes - work - way) + late,
                harm + A_MINUTE_LATE * late + (AT_A_STOP if chosen and step != self.load else 0.0),
            )

    def _keep(self, steps_tried: cython.int, score: cython.double) -> cython.void:
        self.best = score
        for step in range(self.first, self.end):
            self.chains.breaks[step] = self.trial[step] if step < steps_tried else 0.0
            rest = self.chains.breaks[step] * self.site.break_minutes[self.truck]
            self.chains.rest[step] = rest + self.chains.pause[step]
