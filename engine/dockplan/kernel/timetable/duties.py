# cython: infer_types=True
"""Shortens the duties, the dearest drivers' first, by moving work later than its earliest time.

The breaks stay on their legs, and each stop between the same closed hours. A truck's day is then
four events of a `TimingLp`, `4 * chain` and on:

    start --pickups--> unloading --> loading --deliveries--> end

Hand-overs and the order at each door tie the events of different trucks together.
"""

import cython
import numpy as np

from dockplan.kernel.segment import new_segments

if not cython.compiled:
    from dockplan.kernel.segment import followed_by, join, visit
    from dockplan.kernel.timetable.doors import DoorQueue
    from dockplan.kernel.timetable.timing_lp import TimingLp

# Against the dearest driver's minute: one that is not paid for, and one beyond the longest duty.
UNPAID = cython.declare(cython.double, 1e-5)
EXCESS_DUTY_PENALTY = cython.declare(cython.double, 1e4)
# Where hours cost nothing, a shorter duty is not worth reaching a stop later than so long before
# it closes.
SAFETY_MINUTES = cython.declare(cython.double, 60.0)


@cython.final
@cython.cclass
class DutyShortener:
    """Builds and solves the LP. Afterwards `wages` and `excess_duty` are those of all trucks."""

    def __init__(self, forwards_queue: DoorQueue) -> None:
        chains = forwards_queue.chains
        self.chains, self.site, most = chains, chains.site, len(chains.truck)
        self.forwards_queue, self.backwards_queue = forwards_queue, DoorQueue(chains, True)
        self.lp = TimingLp(4 * most, 6 * most + chains.site.orders)
        self.weight = np.divide(self.site.pay, np.max(self.site.pay, initial=0) or 1) + UNPAID
        # By tour, numbered as its job at the doors: from the start to the unloading, or from the
        # loading to the end.
        self.tours = new_segments(2 * most)
        self.safety = np.full(len(self.site.pay), 0.0 if self.site.counts_duty else SAFETY_MINUTES)
        self.keeps_door_order = False
        self.wages = self.excess_duty = 0.0

    def run(self) -> cython.void:
        """Times chains that `begin` as early as the doors allow."""
        never, count = self.site.never, self.chains.count
        self.lp.count = self.lp.arcs = 0
        for chain in range(count):
            first, unload = self.chains.first[chain], self.chains.unload[chain]
            start, weight = self.chains.starts[chain], self.weight[self.chains.truck[chain]]
            safety = self.safety[self.chains.truck[chain]]
            self.summarise(2 * chain, first, unload, start, safety)
            loads = self.chains.opens[unload + 1]
            self.summarise(
                2 * chain + 1, unload + 1, self.chains.first[chain + 1] - 1, loads, safety
            )
            has_started: cython.bint = self.chains.resume[chain] > first
            self.lp.add(start, start if has_started else self.tours[2 * chain].latest_start, weight)
            self.lp.add(self.tours[2 * chain].earliest_end, self.chains.closes[unload], 0.0)
            self.lp.add(loads, self.tours[2 * chain + 1].latest_start, 0.0)
            self.lp.add(self.tours[2 * chain + 1].earliest_end, never, -weight)
            self.lp.add_least_gap(4 * chain, 4 * chain + 1, self.tours[2 * chain].duration)
        if not self.site.has_doors:
            for chain in range(count):
                self._link(2 * chain + 1, -1)
        elif not self.keeps_door_order and self._queue_backwards():
            for index in range(2 * count):
                self._link(
                    self.backwards_queue.sequence[index],
                    self.backwards_queue.before[self.backwards_queue.sequence[index]],
                )
        else:
            for index in range(2 * count):
                self._link(
                    self.forwards_queue.sequence[index],
                    self.forwards_queue.before[self.forwards_queue.sequence[index]],
                )
        for chain in range(count):
            if self.site.max_duty[self.chains.truck[chain]] < never:
                most = self.site.max_duty[self.chains.truck[chain]]
                self.lp.add_soft_most_gap(4 * chain, 4 * chain + 3, most, EXCESS_DUTY_PENALTY)
        self.lp.solve()
        self._count()

    def run_with_safety(self) -> None:
        """Runs again, with time in hand for each unpaid truck whose limit on duty allows it."""
        wages, safety = self.wages, np.asarray(self.safety)
        safety[np.equal(self.site.pay, 0)] = SAFETY_MINUTES
        while safety.any():
            self.run()
            if not self.excess_duty and self.wages <= wages + self.site.slack:
                break
            trucks = np.asarray(self.chains.truck)[: self.chains.count]
            times = np.asarray(self.lp.time)[: 4 * self.chains.count]
            longest = np.asarray(self.site.max_duty)[trucks] + self.site.slack
            over = trucks[times[3::4] - times[::4] > longest]
            safety[over if safety[over].any() else slice(None)] = 0.0
        else:
            self.run()
        safety[:] = 0.0

    def summarise(
        self,
        tour: cython.int,
        first: cython.int,
        last: cython.int,
        now: cython.double,
        safety: cython.double,
    ) -> cython.void:
        """Joins steps into the tour's segment, from `now` until the last of them begins.

        Each window closes `safety` minutes early, where the step can still keep it. A loading's own
        breaks come before it.
        """
        piece = visit(now, self.site.never, 0.0)
        for step in range(first, last + 1):
            approach = self.chains.drive[step] + self.chains.check_in[step] + self.chains.rest[step]
            if step > first:
                approach += self.chains.service[step - 1]
            elif step == self.chains.unload[tour // 2] + 1:
                approach = 0.0
            opens, closes = self.chains.opens[step], self.chains.closes[step]
            begin, closed_hours = self.chains.begin[step], self.chains.closed_hours[step]
            if closed_hours >= 0:
                opens = max(opens, self.site.last_reopening(closed_hours, begin))
                span = self.site.next_span(closed_hours, begin)
                closes = closes if span < 0 else min(closes, self.site.shuts[span])
            window = visit(opens, max(begin, closes - safety), 0.0)
            piece = join(followed_by(piece, approach), window, self.site.never, 0.0)
        self.tours[tour] = piece

    def _queue_backwards(self) -> cython.bint:
        """Puts every job as late as it can be with no day ending later. Tells whether that works.

        In the order of the earliest times, a truck that only comes early because it can would be
        kept early by all those behind it.
        """
        for chain in range(self.chains.count):
            unload, end = (
                self.chains.unload[chain],
                self.chains.begin[self.chains.first[chain + 1] - 1],
            )
            loads = min(
                self.tours[2 * chain + 1].latest_start, end - self.tours[2 * chain + 1].duration
            )
            unloads = max(self.chains.closes[unload], self.chains.begin[unload])
            self.backwards_queue.release[2 * chain] = -unloads - self.chains.service[unload]
            self.backwards_queue.release[2 * chain + 1] = -loads - self.chains.service[unload + 1]
            for side in range(2):
                ends = self.chains.begin[unload + side] + self.chains.service[unload + side]
                self.backwards_queue.deadline[2 * chain + side] = -ends
        self.backwards_queue.run()
        for job in range(2 * self.chains.count):
            begins = -self.backwards_queue.start[job] - self.backwards_queue.length[job]
            if begins < self.lp.time[job // 2 * 4 + 1 + job % 2] - 1e-9:
                return False
        return True

    def _link(self, job: cython.int, before: cython.int) -> cython.void:
        """Tells the LP what a job waits for: its door, and for a loading its goods."""
        chain: cython.int = job // 2
        event: cython.int = 4 * chain + 1 + job % 2
        if before >= 0:
            length = self.forwards_queue.length[before]
            self.lp.add_least_gap(before // 2 * 4 + 1 + before % 2, event, length)
        if job % 2 == 0:
            return
        unload, link = self.chains.unload[chain], self.chains.first_in[chain]
        own = self.chains.service[unload] + self.chains.rest[unload + 1]
        self.lp.add_least_gap(event - 1, event, own)
        while link >= 0:
            giver = self.chains.giver[link]
            length = self.chains.service[self.chains.unload[giver]]
            self.lp.add_least_gap(4 * giver + 1, event, length)
            link = self.chains.next_in[link]
        self.lp.add_least_gap(event, event + 1, self.tours[job].duration)

    def _count(self) -> cython.void:
        """Adds up the wages and the excess duty."""
        self.wages = self.excess_duty = 0.0
        for chain in range(self.chains.count):
            truck = self.chains.truck[chain]
            duty = self.lp.time[4 * chain + 3] - self.lp.time[4 * chain]
            self.wages += duty * self.site.pay[truck]
            if duty > self.site.max_duty[truck] + self.site.slack:
                self.excess_duty += duty - self.site.max_duty[truck]
