# cython: infer_types=True
"""Gives out the doors by list scheduling, forwards in time or backwards in negated time.

The doors are parallel machines, in one group or in one for each side. A job is `2 * call` for an
unloading and one more for a loading. A loading is released once its goods are unloaded, and an
unloading once the truck is back from its last loading. Of the jobs that can begin first the most
urgent does, unless that would make a more urgent one late that is about to arrive.
"""

import cython
import numpy as np

if not cython.compiled:
    from dockplan.kernel.timetable.chains import Chains

# Two ways to work out a time differ in their last digits, which must not decide who goes first.
SAME_TIME = cython.declare(cython.double, 1e-7)


@cython.final
@cython.cclass
class DoorQueue:
    """Set `release` and `deadline`, the first and last begin of each job, and `run`.

    That gives `start` on the queue's own clock. `sequence` and `before`, the job that had the door
    before each or -1, are in real time. `unserved` is the minutes of jobs with no door at all.

    Forwards, the chains must `begin` at their earliest, and it drives them on from each loading.
    Backwards it needs `away`, the least minutes from a call's loading to the next unloading.
    """

    def __init__(self, chains: Chains, backwards: bool) -> None:
        self.chains, self.backwards, jobs = chains, backwards, 2 * len(chains.caller)
        self.yields = chains.overrides[2 + self.backwards]
        self.release, self.deadline, self.length, self.start = np.zeros((4, jobs))
        self.sequence, self.before, self.pending = np.zeros((3, jobs), np.int32)
        self.away = np.zeros(len(chains.caller))
        # By group of doors.
        self.last_group = 0 if chains.site.shares_doors else 1
        self.queued, self.doors = [0, 0], [0, 0]
        self.queue, self.last_at = np.zeros((2, 2, len(chains.truck)), np.int32)
        self.free_at = np.zeros((2, len(chains.truck)))

    def run(self) -> cython.void:
        """Schedules every job."""
        count, first_side = self.chains.count, self.backwards
        # With doors of their own and one round a truck, no job of the first side waits for one of
        # the second. That side then waits until it knows all its jobs, as if for one more truck.
        one_side_first: cython.bint = self.last_group > 0 and self.chains.calls == count
        self.done, self.unserved = 0, 0.0
        for job in range(2 * self.chains.calls):
            step: cython.int = self.chains.unload[job // 2] + job % 2
            self.length[job] = self.chains.service[step]
            self.before[job] = -1
            self.pending[job] = 2 if one_side_first else 1
            if self.yields[step]:
                self.release[job] = max(self.release[job], self.yields[step])
        for link in range(self.chains.links):
            waits = self.chains.giver[link] if self.backwards else self.chains.taker[link]
            self.pending[2 * waits + 1 - first_side] += 1
        for group in range(self.last_group + 1):
            self._open_doors(group)
        for chain in range(count):
            self._arrive(2 * self.chains.first_call[chain + first_side] - first_side)
        self._serve_all()
        if one_side_first:
            for call in range(count):
                self._arrive(2 * call + 1 - first_side)
            self._serve_all()

    def _open_doors(self, group: cython.int) -> cython.void:
        """Makes all the doors of a group free."""
        self.doors[group] = min(self.chains.site.doors[group], self.chains.count)
        for door in range(self.doors[group]):
            self.free_at[group, door] = -2 * self.chains.site.never
            self.last_at[group, door] = -1

    def _arrive(self, job: cython.int) -> cython.void:
        """Queues a job that waits for nothing else. The earliest release is at the queue's end."""
        group: cython.int = job & self.last_group
        if self.length[job] <= 0 or self.doors[group] == 0:
            self.unserved += self.length[job]
            self._begin(job, self.release[job])
            return
        place: cython.int = self.queued[group]
        while place and self.release[self.queue[group, place - 1]] < self.release[job] + SAME_TIME:
            self.queue[group, place] = self.queue[group, place - 1]
            place -= 1
        self.queue[group, place] = job
        self.queued[group] += 1

    def _serve_all(self) -> cython.void:
        """Serves the group that can begin a job first, until the queues are empty."""
        while self.queued[0] or self.queued[1]:
            if self.queued[0] and self.queued[1]:
                self._serve(self._next_begin(1) < self._next_begin(0))
            else:
                self._serve(self.queued[1] > 0)

    def _next_begin(self, group: cython.int) -> cython.double:
        free: cython.double = self.free_at[group, 0]
        for door in range(1, self.doors[group]):
            free = min(free, self.free_at[group, door])
        first: cython.double = self.release[self.queue[group, self.queued[group] - 1]]
        return max(free, first)

    def _serve(self, group: cython.int) -> cython.void:
        """Gives the group's door that is free first to a job."""
        door: cython.int = 0
        free: cython.double = self.free_at[group, 0]
        next_free: cython.double = self.chains.site.never
        for other in range(1, self.doors[group]):
            next_free = min(next_free, max(self.free_at[group, other], free))
            if self.free_at[group, other] < free - SAME_TIME:
                door, free = other, self.free_at[group, other]
        now = max(free, self.release[self.queue[group, self.queued[group] - 1]])
        place = self._choose(group, now, next_free)
        job = self.queue[group, place]
        self.queued[group] -= 1
        for later in range(place, self.queued[group]):
            self.queue[group, later] = self.queue[group, later + 1]
        now = max(free, self.release[job])
        if not self.backwards:
            self.before[job] = self.last_at[group, door]
        elif self.last_at[group, door] >= 0:
            self.before[self.last_at[group, door]] = job
        self.free_at[group, door] = now + self.length[job]
        self.last_at[group, door] = job
        self._begin(job, now)

    def _choose(
        self, group: cython.int, now: cython.double, next_free: cython.double
    ) -> cython.int:
        """Gives the position of the job to begin `now`. Another door is free at `next_free`."""
        chosen: cython.int = self.queued[group] - 1
        first = self.queue[group, chosen]
        step: cython.int = self.chains.unload[first // 2] + first % 2
        if step < self.chains.resume[self.chains.caller[first // 2]]:
            return chosen
        due = self.deadline[first] + self.length[first]
        ends = now + self.length[first]
        for place in range(self.queued[group] - 2, -1, -1):
            job = self.queue[group, place]
            if self.release[job] >= ends - SAME_TIME:
                break
            if self.deadline[job] + self.length[job] < due - SAME_TIME and (
                self.release[job] <= now + SAME_TIME
                or min(ends, next_free) > self.deadline[job] + SAME_TIME
            ):
                chosen = place
                due = self.deadline[job] + self.length[job]
                if self.release[job] <= now + SAME_TIME:
                    ends = now + self.length[job]
        return chosen

    def _begin(self, job: cython.int, time: cython.double) -> cython.void:
        """Starts a job, and releases those that wait for it."""
        self.start[job] = time
        self.sequence[2 * self.chains.calls - 1 - self.done if self.backwards else self.done] = job
        self.done += 1
        call: cython.int = job // 2
        if job % 2 != self.backwards:
            if self.chains.calls > self.chains.count:
                self._drive_on(call, time)
            return
        time += self.length[job]
        self._pass_on(job ^ 1, time + self.chains.rest[self.chains.unload[call] + 1])
        link = self.chains.first_in[call] if self.backwards else self.chains.first_out[call]
        while link >= 0:
            if self.backwards:
                self._pass_on(2 * self.chains.giver[link], time)
                link = self.chains.next_in[link]
            else:
                self._pass_on(2 * self.chains.taker[link] + 1, time)
                link = self.chains.next_out[link]

    def _drive_on(self, call: cython.int, time: cython.double) -> cython.void:
        """Releases the truck's next call on the queue's clock, as this one's last job begins."""
        if self.backwards:
            if not self.chains.is_first(call):
                self._pass_on(2 * call - 1, time + self.length[2 * call] + self.away[call - 1])
        elif not self.chains.is_last(call):
            load: cython.int = self.chains.unload[call] + 1
            if time > self.chains.begin[load]:
                self.chains.begin[load] = time
                self.chains.time_outbound(call)
            self._pass_on(2 * call + 2, self.chains.begin[self.chains.last[call]])

    def _pass_on(self, job: cython.int, time: cython.double) -> cython.void:
        """Tells a job that one more of its predecessors ends at this time."""
        self.release[job] = max(self.release[job], time)
        self.pending[job] -= 1
        if self.pending[job] == 0:
            self._arrive(job)
