# cython: infer_types=True
"""Shortens the duties, the dearest drivers' first, by moving work later than its earliest time.

The breaks stay on their legs, and each stop between the same closed hours. A truck's day is then
a row of events in a `TimingLp`, with two for each call at the dock and a run between them:

    start --run--> unloading --> loading --run--> unloading --> loading --run--> end

Hand-overs and the order at each door tie the events of different trucks together.
"""

import cython
import numpy as np

from dockplan.kernel.segment import new_segments

if not cython.compiled:
    from dockplan.kernel.segment import Segment, followed_by, join, visit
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
        self.chains, self.site = chains, chains.site
        self.forwards_queue, self.backwards_queue = forwards_queue, DoorQueue(chains, True)
        events = 2 * len(chains.truck) + 2 * len(chains.caller)
        self.lp = TimingLp(events, 2 * events + chains.site.orders)
        self.weight = np.divide(self.site.pay, np.max(self.site.pay, initial=0) or 1) + UNPAID
        # By call: its loading and its outbound run.
        self.runs = new_segments(len(chains.caller))
        self.safety = np.full(len(self.site.pay), 0.0 if self.site.counts_duty else SAFETY_MINUTES)
        self.keeps_door_order = False
        self.wages = self.excess_duty = 0.0

    def run(self) -> cython.void:
        """Times chains that `begin` as early as the doors allow."""
        count, calls = self.chains.count, self.chains.calls
        self.lp.count = self.lp.arcs = 0
        for chain in range(count):
            self._add_events(chain)
        if not self.site.has_doors:
            for index in range(calls):
                self._link(2 * self.chains.order[index] + 1, -1)
        elif not self.keeps_door_order and self._queue_backwards():
            for index in range(2 * calls):
                self._link(
                    self.backwards_queue.sequence[index],
                    self.backwards_queue.before[self.backwards_queue.sequence[index]],
                )
        else:
            for index in range(2 * calls):
                self._link(
                    self.forwards_queue.sequence[index],
                    self.forwards_queue.before[self.forwards_queue.sequence[index]],
                )
        for chain in range(count):
            if self.site.max_duty[self.chains.truck[chain]] < self.site.never:
                most = self.site.max_duty[self.chains.truck[chain]]
                start, end = self.start_of(chain), self.start_of(chain + 1) - 1
                self.lp.add_soft_most_gap(start, end, most, EXCESS_DUTY_PENALTY)
        self.lp.solve()
        self._count()

    def start_of(self, chain: cython.int) -> cython.int:
        """Gives the event of a chain's start. The one before it is the end of the chain before."""
        calls_before: cython.int = self.chains.first_call[chain]
        return 2 * (chain + calls_before)

    def event_of(self, job: cython.int) -> cython.int:
        chain: cython.int = self.chains.caller[job // 2]
        return 2 * chain + job + 1

    def duty_of(self, chain: cython.int) -> cython.double:
        start: cython.double = self.lp.time[self.start_of(chain)]
        end: cython.double = self.lp.time[self.start_of(chain + 1) - 1]
        return end - start

    def _add_events(self, chain: cython.int) -> cython.void:
        """Adds a chain's events, each between the times that the runs on either side allow."""
        first, first_call = self.chains.first[chain], self.chains.first_call[chain]
        start, weight = self.chains.starts[chain], self.weight[self.chains.truck[chain]]
        safety = self.safety[self.chains.truck[chain]]
        run = inbound = self.summarise(first, self.chains.unload[first_call], start, safety, False)
        has_started: cython.bint = self.chains.resume[chain] > first
        event = self.lp.add(start, start if has_started else run.latest_start, weight)
        for call in range(first_call, self.chains.first_call[chain + 1]):
            unload = self.chains.unload[call]
            self.lp.add(run.earliest_end, self.chains.closes[unload], 0.0)
            loads = self.chains.opens[unload + 1]
            run = self.summarise(unload + 1, self.chains.last[call], loads, safety, True)
            self.lp.add(loads, run.latest_start, 0.0)
            self.runs[call] = run
        self.lp.add(run.earliest_end, self.site.never, -weight)
        self.lp.add_least_gap(event, event + 1, inbound.duration)

    def run_with_safety(self) -> None:
        """Runs again, with time in hand for each unpaid truck whose limit on duty allows it."""
        wages, safety = self.wages, np.asarray(self.safety)
        safety[np.equal(self.site.pay, 0)] = SAFETY_MINUTES
        while safety.any():
            self.run()
            if not self.excess_duty and self.wages <= wages + self.site.slack:
                break
            trucks = np.asarray(self.chains.truck)[: self.chains.count]
            duties = [self.duty_of(chain) for chain in range(self.chains.count)]
            longest = np.asarray(self.site.max_duty)[trucks] + self.site.slack
            over = trucks[np.greater(duties, longest)]
            safety[over if safety[over].any() else slice(None)] = 0.0
        else:
            self.run()
        safety[:] = 0.0

    def summarise(
        self,
        first: cython.int,
        last: cython.int,
        now: cython.double,
        safety: cython.double,
        from_loading: cython.bint,
    ) -> Segment:
        """Joins steps into a segment, from `now` until the last of them begins.

        Each window closes `safety` minutes early, where the step can still keep it. A loading's own
        breaks come before it.
        """
        piece = visit(now, self.site.never, 0.0)
        for step in range(first, last + 1):
            approach = self.chains.drive[step] + self.chains.check_in[step] + self.chains.rest[step]
            if step > first:
                approach += self.chains.service[step - 1]
            elif from_loading:
                approach = 0.0
            opens, closes = self.chains.opens[step], self.chains.closes[step]
            begin, closed_hours = self.chains.begin[step], self.chains.closed_hours[step]
            if closed_hours >= 0:
                opens = max(opens, self.site.last_reopening(closed_hours, begin))
                span = self.site.next_span(closed_hours, begin)
                closes = closes if span < 0 else min(closes, self.site.shuts[span])
            window = visit(opens, max(begin, closes - safety), 0.0)
            piece = join(followed_by(piece, approach), window, self.site.never, 0.0)
        return piece

    def _queue_backwards(self) -> cython.bint:
        """Puts every job as late as it can be with no day ending later. Tells whether that works.

        In the order of the earliest times, a truck that only comes early because it can would be
        kept early by all those behind it.
        """
        for call in range(self.chains.calls):
            unload, run = self.chains.unload[call], self.runs[call]
            loads = run.latest_start
            if self.chains.is_last(call):
                loads = min(loads, self.chains.begin[self.chains.last[call]] - run.duration)
            unloads = max(self.chains.closes[unload], self.chains.begin[unload])
            self.backwards_queue.away[call] = run.duration - self.chains.service[unload + 1]
            self.backwards_queue.release[2 * call] = -unloads - self.chains.service[unload]
            self.backwards_queue.release[2 * call + 1] = -loads - self.chains.service[unload + 1]
            for side in range(2):
                ends = self.chains.begin[unload + side] + self.chains.service[unload + side]
                self.backwards_queue.deadline[2 * call + side] = -ends
        self.backwards_queue.run()
        for job in range(2 * self.chains.calls):
            begins = -self.backwards_queue.start[job] - self.backwards_queue.length[job]
            if begins < self.lp.time[self.event_of(job)] - 1e-9:
                return False
        return True

    def _link(self, job: cython.int, before: cython.int) -> cython.void:
        """Tells the LP what a job waits for: its door, and for a loading its goods."""
        call: cython.int = job // 2
        event = self.event_of(job)
        if before >= 0:
            length = self.forwards_queue.length[before]
            self.lp.add_least_gap(self.event_of(before), event, length)
        if job % 2 == 0:
            return
        unload, link = self.chains.unload[call], self.chains.first_in[call]
        own = self.chains.service[unload] + self.chains.rest[unload + 1]
        self.lp.add_least_gap(event - 1, event, own)
        while link >= 0:
            giver = self.chains.giver[link]
            length = self.chains.service[self.chains.unload[giver]]
            self.lp.add_least_gap(self.event_of(2 * giver), event, length)
            link = self.chains.next_in[link]
        self.lp.add_least_gap(event, event + 1, self.runs[call].duration)

    def _count(self) -> cython.void:
        """Adds up the wages and the excess duty."""
        self.wages = self.excess_duty = 0.0
        for chain in range(self.chains.count):
            truck = self.chains.truck[chain]
            duty = self.duty_of(chain)
            self.wages += duty * self.site.pay[truck]
            if duty > self.site.max_duty[truck] + self.site.slack:
                self.excess_duty += duty - self.site.max_duty[truck]
