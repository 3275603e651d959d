# cython: infer_types=True
"""Gives out the doors by list scheduling, forwards in time or backwards in negated time.

The doors are parallel machines. A job is `2 * chain` for an unloading and one more for a loading,
and a loading is released once its goods are unloaded. Of the jobs that can begin first the most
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
    """

    def __init__(self, chains: Chains, backwards: bool) -> None:
        self.chains, self.backwards, jobs = chains, backwards, 2 * len(chains.truck)
        self.yields = chains.overrides[2 + self.backwards]
        self.release, self.deadline, self.length, self.start = np.zeros((4, jobs))
        self.sequence, self.before, self.pending, self.queue = np.zeros((4, jobs), np.int32)
        self.free_at, self.last_at = np.zeros(jobs), np.zeros(jobs, np.int32)

    def run(self) -> cython.void:
        """Schedules every job."""
        count, first_side = self.chains.count, self.backwards
        self.done = self.queued = 0
        self.unserved = 0.0
        for job in range(2 * count):
            step: cython.int = self.chains.unload[job // 2] + job % 2
            self.length[job] = self.chains.service[step]
            self.before[job] = -1
            # With doors of their own, the second side waits for the first as if for one more truck.
            self.pending[job] = 1 if self.chains.site.shares_doors else 2
            if self.yields[step]:
                self.release[job] = max(self.release[job], self.yields[step])
        for link in range(self.chains.links):
            waits = self.chains.giver[link] if self.backwards else self.chains.taker[link]
            self.pending[2 * waits + 1 - first_side] += 1
        self._open_doors(first_side)
        for chain in range(count):
            self._arrive(2 * chain + first_side)
        self._serve_all()
        if not self.chains.site.shares_doors:
            self._open_doors(1 - first_side)
            for chain in range(count):
                self._arrive(2 * chain + 1 - first_side)
            self._serve_all()

    def _open_doors(self, side: cython.int) -> cython.void:
        """Makes all the doors of a side free."""
        self.doors = min(self.chains.site.doors[side], self.chains.count)
        for door in range(self.doors):
            self.free_at[door] = -2 * self.chains.site.never
            self.last_at[door] = -1

    def _arrive(self, job: cython.int) -> cython.void:
        """Queues a job that waits for nothing else. The earliest release is at the queue's end."""
        if self.length[job] <= 0 or self.doors == 0:
            self.unserved += self.length[job]
            self._begin(job, self.release[job])
            return
        place: cython.int = self.queued
        while place and self.release[self.queue[place - 1]] < self.release[job] + SAME_TIME:
            self.queue[place] = self.queue[place - 1]
            place -= 1
        self.queue[place] = job
        self.queued += 1

    def _serve_all(self) -> cython.void:
        """Gives the door that is free first to a job, until the queue is empty."""
        while self.queued:
            door: cython.int = 0
            next_free: cython.double = self.chains.site.never
            for other in range(1, self.doors):
                next_free = min(next_free, max(self.free_at[other], self.free_at[door]))
                if self.free_at[other] < self.free_at[door] - SAME_TIME:
                    door = other
            now = max(self.free_at[door], self.release[self.queue[self.queued - 1]])
            place = self._choose(now, next_free)
            job = self.queue[place]
            self.queued -= 1
            for later in range(place, self.queued):
                self.queue[later] = self.queue[later + 1]
            now = max(self.free_at[door], self.release[job])
            if not self.backwards:
                self.before[job] = self.last_at[door]
            elif self.last_at[door] >= 0:
                self.before[self.last_at[door]] = job
            self.free_at[door] = now + self.length[job]
            self.last_at[door] = job
            self._begin(job, now)

    def _choose(self, now: cython.double, next_free: cython.double) -> cython.int:
        """Gives the position of the job to begin `now`. Another door is free at `next_free`."""
        chosen: cython.int = self.queued - 1
        first = self.queue[chosen]
        if self.chains.unload[first // 2] + first % 2 < self.chains.resume[first // 2]:
            return chosen
        due = self.deadline[first] + self.length[first]
        ends = now + self.length[first]
        for place in range(self.queued - 2, -1, -1):
            job = self.queue[place]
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
        self.sequence[2 * self.chains.count - 1 - self.done if self.backwards else self.done] = job
        self.done += 1
        if job % 2 != self.backwards:
            return
        chain: cython.int = job // 2
        time += self.length[job]
        self._pass_on(job ^ 1, time + self.chains.rest[self.chains.unload[chain] + 1])
        link = self.chains.first_in[chain] if self.backwards else self.chains.first_out[chain]
        while link >= 0:
            if self.backwards:
                self._pass_on(2 * self.chains.giver[link], time)
                link = self.chains.next_in[link]
            else:
                self._pass_on(2 * self.chains.taker[link] + 1, time)
                link = self.chains.next_out[link]

    def _pass_on(self, job: cython.int, time: cython.double) -> cython.void:
        """Tells a job that one more of its predecessors ends at this time."""
        self.release[job] = max(self.release[job], time)
        self.pending[job] -= 1
        if self.pending[job] == 0:
            self._arrive(job)
