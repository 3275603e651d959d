# cython: infer_types=True
"""From the earliest times to the shortest duties, the dearest drivers first.

The breaks stay on their legs, and each stop between the same closed hours. A truck's day is then
four moments, `4 * chain` and on: its start, unloading, loading and end.
"""

import cython
import numpy as np

if not cython.compiled:
    from dockplan.kernel.timetable.doors import DoorQueue
    from dockplan.kernel.timetable.moments import Moments

# Against the dearest driver's minute: one that is not paid for, and one beyond the longest duty.
UNPAID = cython.declare(cython.double, 1e-5)
OVERTIME = cython.declare(cython.double, 1e4)
# Where hours cost nothing, a shorter duty is not worth reaching a stop later than so long before
# it closes.
MINUTES_IN_HAND = cython.declare(cython.double, 60.0)


@cython.final
@cython.cclass
class DutyShortener:
    def __init__(self, forth: DoorQueue) -> None:
        chains = forth.chains
        self.chains, self.site, most = chains, chains.site, len(chains.truck)
        self.forth, self.back = forth, DoorQueue(chains, True)
        self.moments = Moments(4 * most, 6 * most + chains.site.orders)
        self.worth = np.divide(self.site.pay, np.max(self.site.pay, initial=0) or 1) + UNPAID
        # By tour, numbered as its call at the dock: from the start to the unloading, or from the
        # loading to the end. Begun at t <= last, it is over at max(t + work, soonest).
        self.work, self.soonest, self.last = np.zeros((3, 2 * most))
        self.in_hand = np.full(
            len(self.site.pay), 0.0 if self.site.counts_duty else MINUTES_IN_HAND
        )
        self.stays_early = False
        self.wages = self.overtime = 0.0

    def run(self) -> cython.void:
        """For chains that `begin` as early as the doors allow."""
        never, count = self.site.never, self.chains.count
        self.moments.count = self.moments.arcs = 0
        for chain in range(count):
            first, unload = self.chains.first[chain], self.chains.unload[chain]
            start, worth = self.chains.starts[chain], self.worth[self.chains.truck[chain]]
            in_hand = self.in_hand[self.chains.truck[chain]]
            self.sum_up(2 * chain, first, unload, start, in_hand)
            loads = self.chains.opens[unload + 1]
            self.sum_up(2 * chain + 1, unload + 1, self.chains.first[chain + 1] - 1, loads, in_hand)
            has_started: cython.bint = self.chains.resume[chain] > first
            self.moments.add(start, start if has_started else self.last[2 * chain], worth)
            self.moments.add(self.soonest[2 * chain], self.chains.closes[unload], 0.0)
            self.moments.add(loads, self.last[2 * chain + 1], 0.0)
            self.moments.add(self.soonest[2 * chain + 1], never, -worth)
            self.moments.keep_apart(4 * chain, 4 * chain + 1, self.work[2 * chain])
        if not self.site.has_doors:
            for chain in range(count):
                self._link(2 * chain + 1, -1)
        elif not self.stays_early and self._queue_backwards():
            for index in range(2 * count):
                self._link(self.back.sequence[index], self.back.before[self.back.sequence[index]])
        else:
            for index in range(2 * count):
                self._link(
                    self.forth.sequence[index], self.forth.before[self.forth.sequence[index]]
                )
        for chain in range(count):
            if self.site.max_duty[self.chains.truck[chain]] < never:
                most = self.site.max_duty[self.chains.truck[chain]]
                self.moments.hold_together(4 * chain, 4 * chain + 3, most, OVERTIME)
        self.moments.solve()
        self._count()

    def run_with_time_in_hand(self) -> None:
        """Where duties count, after `run`: for the unpaid trucks that can afford it."""
        wages, in_hand = self.wages, np.asarray(self.in_hand)
        in_hand[np.equal(self.site.pay, 0)] = MINUTES_IN_HAND
        while in_hand.any():
            self.run()
            if not self.overtime and self.wages <= wages + self.site.slack:
                break
            trucks = np.asarray(self.chains.truck)[: self.chains.count]
            times = np.asarray(self.moments.time)[: 4 * self.chains.count]
            longest = np.asarray(self.site.max_duty)[trucks] + self.site.slack
            over = trucks[times[3::4] - times[::4] > longest]
            in_hand[over if in_hand[over].any() else slice(None)] = 0.0
        else:
            self.run()
        in_hand[:] = 0.0

    def sum_up(
        self,
        tour: cython.int,
        first: cython.int,
        last: cython.int,
        now: cython.double,
        in_hand: cython.double,
    ) -> cython.void:
        """From `now` until the last step begins. A loading's own breaks come before it."""
        work: cython.double = 0.0
        latest = self.site.never
        for step in range(first, last + 1):
            way = self.chains.drive[step] + self.chains.check_in[step] + self.chains.rest[step]
            if step > first:
                way += self.chains.service[step - 1]
            elif step == self.chains.unload[tour // 2] + 1:
                way = 0.0
            opens, closes = self.chains.opens[step], self.chains.closes[step]
            begin, spans = self.chains.begin[step], self.chains.spans[step]
            if spans >= 0:
                opens = max(opens, self.site.opened(spans, begin))
                span = self.site.next_span(spans, begin)
                closes = closes if span < 0 else min(closes, self.site.shuts[span])
            work += way
            now = max(now + way, opens)
            latest = min(latest, max(begin, closes - in_hand) - work)
        self.work[tour] = work
        self.soonest[tour] = now
        self.last[tour] = latest

    def _queue_backwards(self) -> cython.bint:
        """Put every call as late as it can be without any day ending later. Whether that works.

        In the order of the earliest times, a truck that only comes early because it can would be
        kept early by all those behind it.
        """
        for chain in range(self.chains.count):
            unload, end = (
                self.chains.unload[chain],
                self.chains.begin[self.chains.first[chain + 1] - 1],
            )
            loads = min(self.last[2 * chain + 1], end - self.work[2 * chain + 1])
            unloads = max(self.chains.closes[unload], self.chains.begin[unload])
            self.back.release[2 * chain] = -unloads - self.chains.service[unload]
            self.back.release[2 * chain + 1] = -loads - self.chains.service[unload + 1]
            for side in range(2):
                ends = self.chains.begin[unload + side] + self.chains.service[unload + side]
                self.back.deadline[2 * chain + side] = -ends
        self.back.run()
        for call in range(2 * self.chains.count):
            begins = -self.back.start[call] - self.back.length[call]
            if begins < self.moments.time[call // 2 * 4 + 1 + call % 2] - 1e-9:
                return False
        return True

    def _link(self, call: cython.int, before: cython.int) -> cython.void:
        """Say what a call waits for: its door, and for a loading its goods."""
        chain: cython.int = call // 2
        moment: cython.int = 4 * chain + 1 + call % 2
        if before >= 0:
            length = self.forth.length[before]
            self.moments.keep_apart(before // 2 * 4 + 1 + before % 2, moment, length)
        if call % 2 == 0:
            return
        unload, link = self.chains.unload[chain], self.chains.first_in[chain]
        own = self.chains.service[unload] + self.chains.rest[unload + 1]
        self.moments.keep_apart(moment - 1, moment, own)
        while link >= 0:
            giver = self.chains.giver[link]
            length = self.chains.service[self.chains.unload[giver]]
            self.moments.keep_apart(4 * giver + 1, moment, length)
            link = self.chains.next_in[link]
        self.moments.keep_apart(moment, moment + 1, self.work[call])

    def _count(self) -> cython.void:
        self.wages = self.overtime = 0.0
        for chain in range(self.chains.count):
            truck = self.chains.truck[chain]
            duty = self.moments.time[4 * chain + 3] - self.moments.time[4 * chain]
            self.wages += duty * self.site.pay[truck]
            if duty > self.site.max_duty[truck] + self.site.slack:
                self.overtime += duty - self.site.max_duty[truck]
