# cython: infer_types=True
"""Gives out the doors by list scheduling, forwards in time or backwards in negated time.

A call at the dock is `2 * chain` for an unloading and one more for a loading. Of those that can
begin first the most urgent does, unless that would make a more urgent one late that is about to
arrive.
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
    """Set `release` and `deadline`, the first and last begin of each call, and `run`.

    That gives `start` on the queue's own clock. `sequence` and `before`, the call that had the door
    before each or -1, are in real time. `unserved` is the minutes of calls with no door at all.
    """

    def __init__(self, chains: Chains, backwards: bool) -> None:
        self.chains, self.backwards, calls = chains, backwards, 2 * len(chains.truck)
        self.yields = chains.nudges[2 + self.backwards]
        self.release, self.deadline, self.length, self.start = np.zeros((4, calls))
        self.sequence, self.before, self.pending, self.queue = np.zeros((4, calls), np.int32)
        self.free_at, self.last_at = np.zeros(calls), np.zeros(calls, np.int32)

    def run(self) -> cython.void:
        count, first_side = self.chains.count, self.backwards
        self.done = self.queued = 0
        self.unserved = 0.0
        for call in range(2 * count):
            step: cython.int = self.chains.unload[call // 2] + call % 2
            self.length[call] = self.chains.service[step]
            self.before[call] = -1
            # With doors of their own, the second side waits for the first as if for one more truck.
            self.pending[call] = 1 if self.chains.site.shares_doors else 2
            if self.yields[step]:
                self.release[call] = max(self.release[call], self.yields[step])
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
        self.doors = min(self.chains.site.doors[side], self.chains.count)
        for door in range(self.doors):
            self.free_at[door] = -2 * self.chains.site.never
            self.last_at[door] = -1

    def _arrive(self, call: cython.int) -> cython.void:
        """The queue has the earliest release at its end."""
        if self.length[call] <= 0 or self.doors == 0:
            self.unserved += self.length[call]
            self._begin(call, self.release[call])
            return
        place: cython.int = self.queued
        while place and self.release[self.queue[place - 1]] < self.release[call] + SAME_TIME:
            self.queue[place] = self.queue[place - 1]
            place -= 1
        self.queue[place] = call
        self.queued += 1

    def _serve_all(self) -> cython.void:
        while self.queued:
            door: cython.int = 0
            next_free: cython.double = self.chains.site.never
            for other in range(1, self.doors):
                next_free = min(next_free, max(self.free_at[other], self.free_at[door]))
                if self.free_at[other] < self.free_at[door] - SAME_TIME:
                    door = other
            now = max(self.free_at[door], self.release[self.queue[self.queued - 1]])
            place = self._choose(now, next_free)
            call = self.queue[place]
            self.queued -= 1
            for later in range(place, self.queued):
                self.queue[later] = self.queue[later + 1]
            now = max(self.free_at[door], self.release[call])
            if not self.backwards:
                self.before[call] = self.last_at[door]
            elif self.last_at[door] >= 0:
                self.before[self.last_at[door]] = call
            self.free_at[door] = now + self.length[call]
            self.last_at[door] = call
            self._begin(call, now)

    def _choose(self, now: cython.double, next_free: cython.double) -> cython.int:
        """A place in the queue. Another door is free at `next_free`."""
        chosen: cython.int = self.queued - 1
        first = self.queue[chosen]
        if self.chains.unload[first // 2] + first % 2 < self.chains.resume[first // 2]:
            return chosen
        due = self.deadline[first] + self.length[first]
        ends = now + self.length[first]
        for place in range(self.queued - 2, -1, -1):
            call = self.queue[place]
            if self.release[call] >= ends - SAME_TIME:
                break
            if self.deadline[call] + self.length[call] < due - SAME_TIME and (
                self.release[call] <= now + SAME_TIME
                or min(ends, next_free) > self.deadline[call] + SAME_TIME
            ):
                chosen = place
                due = self.deadline[call] + self.length[call]
                if self.release[call] <= now + SAME_TIME:
                    ends = now + self.length[call]
        return chosen

    def _begin(self, call: cython.int, time: cython.double) -> cython.void:
        self.start[call] = time
        self.sequence[2 * self.chains.count - 1 - self.done if self.backwards else self.done] = call
        self.done += 1
        if call % 2 != self.backwards:
            return
        chain: cython.int = call // 2
        time += self.length[call]
        self._pass_on(call ^ 1, time + self.chains.rest[self.chains.unload[chain] + 1])
        link = self.chains.first_in[chain] if self.backwards else self.chains.first_out[chain]
        while link >= 0:
            if self.backwards:
                self._pass_on(2 * self.chains.giver[link], time)
                link = self.chains.next_in[link]
            else:
                self._pass_on(2 * self.chains.taker[link] + 1, time)
                link = self.chains.next_out[link]

    def _pass_on(self, call: cython.int, time: cython.double) -> cython.void:
        self.release[call] = max(self.release[call], time)
        self.pending[call] -= 1
        if self.pending[call] == 0:
            self._arrive(call)
