# cython: infer_types=True
"""A plan as one chain of steps for each truck in use, with each step's earliest and latest begin.

    pickups... | way back | unloading | loading | deliveries... | next round... | way home
    ^ first                 ^ unload

Each round has one call at the dock. Calls are numbered over all trucks, chain after chain. A run is
what a truck drives without waiting for another: inbound from its start to its first unloading, and
outbound from each loading to its next unloading, or home.

What a truck does not do is there all the same, and takes no time. There is no time warp here: a
run is as late as its worst step. On a day under way, the steps before `resume` are settled.
"""

import cython
import numpy as np

if not cython.compiled:
    from dockplan.kernel.site import Site


@cython.final
@cython.cclass
class Chains:
    """The steps of all trucks. Add them in driving order, and then the hand-overs by taker."""

    def __init__(self, site: Site) -> None:
        self.site, trucks = site, len(site.pay)
        self.begun = site.begun
        chains = min(trucks, 2 * site.orders) + 1
        calls = 2 * site.orders + chains
        steps = 2 * site.orders + 3 * calls + chains
        self.chain_of = np.zeros(trucks, np.int32)
        self.truck, self.first, self.first_call, self.resume = np.zeros((4, chains), np.int32)
        self.starts, self.ends, self.driving = np.zeros((3, chains))
        # By call: its chain, and three steps. They are the first of its round, its unloading (the
        # loading is the one after it), and the last of its outbound run.
        self.caller, self.sets_off, self.unload, self.last = np.zeros((4, calls), np.int32)
        self.order, self.is_ordered = np.zeros((2, calls), np.int32)
        self.closed_hours = np.zeros(steps, np.int32)
        # On the way to each step: driving, checking in, and so many `breaks` of `rest` in all.
        # The rest includes the `pause` until a truck that is under way can go on.
        self.drive, self.check_in, self.rest, self.pause, self.breaks = np.zeros((5, steps))
        self.opens, self.closes, self.service, self.begin, self.latest = np.zeros((5, steps))
        # The hand-overs, in a linked list for each call that gives and each that takes.
        self.giver, self.taker, self.next_out, self.next_in = np.zeros((4, site.orders), np.int32)
        self.first_out, self.first_in, self.last_taker = np.zeros((3, calls), np.int32)
        # What `local_search` has the timetable do otherwise, by step; 0 is none. A stop is `held`
        # until a time, and the way to a step has `no_break`. In the last two rows a truck yields
        # its door until a time, in the queue that runs forwards and in that which runs backwards.
        self.overrides = np.zeros((4, steps))
        self.held, self.no_break = self.overrides[0], self.overrides[1]
        self.clear()

    def clear(self) -> cython.void:
        self.count = self.calls = self.steps = self.links = 0
        self.has_circle = False

    def add_truck(self, truck: cython.int, start: cython.double, end: cython.double) -> cython.void:
        """Begins a chain, with the truck's own hours. Those of the dock are added here."""
        chain = self.count
        self.chain_of[truck] = chain
        self.truck[chain] = truck
        self.starts[chain] = max(start, self.begun.starts[truck])
        self.resume[chain] = self.steps + self.begun.steps[truck]
        self.ends[chain] = end
        self.driving[chain] = 0.0
        self.round_first = self.steps

    def add_stop(
        self,
        side: cython.int,
        order: cython.int,
        drive: cython.double,
        check_in: cython.double,
        opens: cython.double,
        closes: cython.double,
        service: cython.double,
    ) -> cython.void:
        self._add(drive, opens, closes, service)
        if side:
            self.round_first, self.last_delivery = self.steps, order
        if self.site.has_stop_rules and self.steps > self.resume[self.count]:
            self.check_in[self.steps - 1] = check_in
            self.closed_hours[self.steps - 1] = self.site.spans_of(side, order)

    def add_dock(
        self,
        drive: cython.double,
        unloading: cython.double,
        collected: cython.double,
        loading: cython.double,
        stocked: cython.double,
    ) -> cython.int:
        """Adds the way back, the unloading and the loading, and gives the number of this call.

        Each comes with its minutes. `collected` is when others fetch the first goods to unload, and
        `stocked` when they have brought the last goods to load.
        """
        chain, call = self.count, self.calls
        self.calls += 1
        self.caller[call], self.sets_off[call] = chain, self.round_first
        self.first_out[call] = self.first_in[call] = self.last_taker[call] = -1
        opens: cython.double = 0.0
        arrives: cython.bint = self.steps > self.first[chain]
        if not self.is_first(call):
            arrives = self.steps > self.unload[call - 1] + 2
            self.last[call - 1] = self.steps + 1
        elif not self.site.starts_at_dock[self.truck[chain]]:
            arrives, opens = True, self.site.dock_opens
        back_by = min(self.ends[chain], self.site.dock_closes)
        self._add(drive, 0.0, back_by if arrives else self.site.never, 0.0)
        self.unload[call] = self.steps
        self._add(0.0, opens, collected - unloading, unloading)
        self._add(0.0, stocked, self.site.never, loading)
        self.round_first = self.steps
        return call

    def end_truck(self, drive: cython.double) -> cython.void:
        """Adds the way home, which ends the truck's chain."""
        truck, home_by = self.truck[self.count], self.ends[self.count]
        has_deliveries: cython.bint = self.steps > self.unload[self.calls - 1] + 2
        at_dock: cython.bint = self.site.ends_at_dock[truck]
        if self.site.ends_at_last_stop[truck]:
            dock = self.site.place[1, self.site.orders]
            at_dock = not has_deliveries or self.site.place[1, self.last_delivery] == dock
        if at_dock:
            home_by = min(home_by, self.site.dock_closes) if has_deliveries else self.site.never
        self.last[self.calls - 1] = self.steps
        self._add(drive, 0.0, home_by, 0.0)
        if self.resume[self.count] > self.first[self.count]:
            self._resume(has_deliveries)
        self.count += 1
        self.first[self.count], self.first_call[self.count] = self.steps, self.calls

    def _resume(self, has_deliveries: cython.bint) -> cython.void:
        """Holds a truck that is under way back, until it is free to take its next step."""
        step = self.resume[self.count] = min(self.resume[self.count], self.steps)
        if step < self.steps and (has_deliveries or step <= self.unload[self.calls - 1]):
            idle_since = self.opens[step - 1] + self.service[step - 1]
            pause = max(0.0, self.begun.free_at[self.truck[self.count]] - idle_since)
            self.rest[step] = self.pause[step] = pause

    def add_hand_over(self, giver: cython.int, taker: cython.int) -> cython.void:
        """Makes the loading of one call wait for the unloading of another."""
        chain, link = self.caller[taker], self.links
        if self.last_taker[giver] == taker or self.resume[chain] > self.unload[taker] + 1:
            return
        if self.first_call[chain] <= giver <= taker:  # The chain itself sees to it.
            return
        self.last_taker[giver] = taker
        self.giver[link] = giver
        self.taker[link] = taker
        self.next_out[link] = self.first_out[giver]
        self.next_in[link] = self.first_in[taker]
        self.first_out[giver] = self.first_in[taker] = link
        self.links += 1

    def order_calls(self) -> cython.void:
        """Puts the calls in an `order` in which each loading follows all that it waits for.

        Where loadings wait in a circle there is none. Then all hand-overs are dropped, so that the
        chains can still be timed, and `has_circle` tells of it.
        """
        for call in range(self.calls):
            self.order[call], self.is_ordered[call] = call, False
        done: cython.int = 0
        while self.count < self.calls and done < self.calls:
            done_before = done
            for call in range(self.calls):
                if not self.is_ordered[call] and self._can_load(call):
                    self.order[done], self.is_ordered[call] = call, True
                    done += 1
            if done == done_before:
                self.has_circle, self.links = True, 0
                for call in range(self.calls):
                    self.first_out[call] = self.first_in[call] = -1

    def _can_load(self, call: cython.int) -> cython.bint:
        """Tells whether the truck and all its givers have got through their earlier calls."""
        giver, link = call, self.first_in[call]
        while self.is_first(giver) or self.is_ordered[giver - 1]:
            if link < 0:
                return True
            giver, link = self.giver[link], self.next_in[link]
        return False

    def is_first(self, call: cython.int) -> cython.bint:
        first: cython.int = self.first_call[self.caller[call]]
        return call == first

    def is_last(self, call: cython.int) -> cython.bint:
        after: cython.int = self.first_call[self.caller[call] + 1]
        return call + 1 == after

    def _add(
        self,
        drive: cython.double,
        opens: cython.double,
        closes: cython.double,
        service: cython.double,
    ) -> cython.void:
        """Adds a step. One that is settled gets its own time as its window."""
        step = self.steps
        self.steps += 1
        if step < self.resume[self.count]:
            settled = self.begun.first_step[self.truck[self.count]] + step - self.first[self.count]
            opens = closes = self.begun.begin[settled]
            drive, service = 0.0, self.begun.minutes[settled]
        self.driving[self.count] += drive
        self.drive[step] = drive
        self.opens[step] = opens
        self.closes[step] = closes
        self.service[step] = service
        self.check_in[step] = self.rest[step] = self.pause[step] = self.breaks[step] = 0.0
        self.closed_hours[step] = -1

    def first_open(self, step: cython.int, now: cython.double) -> cython.double:
        """Gives the first begin of a step from `now` on."""
        now = max(now, self.opens[step])
        if self.closed_hours[step] < 0:
            return now
        return self.site.next_open(self.closed_hours[step], max(now, self.held[step]))

    def _forwards(self, first: cython.int, last: cython.int, now: cython.double) -> cython.double:
        """Sets `begin` for a run of steps. Gives the minutes by which the worst is late."""
        late: cython.double = 0.0
        for step in range(first, last + 1):
            now += self.drive[step] + self.check_in[step] + self.rest[step]
            now = self.first_open(step, now)
            self.begin[step] = now
            late = max(late, now - self.closes[step])
            now += self.service[step]
        return late if late > self.site.slack else 0.0

    def time_inbound(self, chain: cython.int) -> cython.double:
        """Times a chain from its start up to its first unloading. Gives the minutes late."""
        unload = self.unload[self.first_call[chain]]
        return self._forwards(self.first[chain], unload, self.starts[chain])

    def time_loading(self, call: cython.int) -> cython.void:
        """Lets the loading begin once the truck and all its givers have unloaded."""
        step = self.unload[call]
        ready = self.begin[step] + self.service[step] + self.rest[step + 1]
        link = self.first_in[call]
        while link >= 0:
            theirs = self.unload[self.giver[link]]
            ready = max(ready, self.begin[theirs] + self.service[theirs])
            link = self.next_in[link]
        self.begin[step + 1] = max(ready, self.opens[step + 1])

    def time_outbound(self, call: cython.int) -> cython.double:
        """Times the run that follows a call's loading. Gives the minutes late."""
        load: cython.int = self.unload[call] + 1
        return self._forwards(load + 1, self.last[call], self.begin[load] + self.service[load])

    def _backwards(self, last: cython.int, first: cython.int, latest: cython.double) -> cython.void:
        """Sets `latest` for a run of steps, which must be over by the time given."""
        for step in range(last, first - 1, -1):
            latest = min(latest - self.service[step], self.closes[step])
            if self.closed_hours[step] >= 0:
                latest = self.site.last_open(self.closed_hours[step], latest)
            self.latest[step] = latest
            latest -= self.drive[step] + self.check_in[step] + self.rest[step]

    def latest_outbound(self, call: cython.int) -> cython.void:
        """Sets `latest` for a call's loading and the run that follows it."""
        due = self.site.never if self.is_last(call) else self._unloaded_by(call + 1)
        self._backwards(self.last[call], self.unload[call] + 1, due)

    def latest_inbound(self, chain: cython.int) -> cython.void:
        """Sets `latest` up to a chain's first unloading."""
        call = self.first_call[chain]
        self._backwards(self.unload[call], self.first[chain], self._unloaded_by(call))

    def _unloaded_by(self, call: cython.int) -> cython.double:
        """Gives when an unloading must end. Needs `latest_outbound` of its call and its takers."""
        load: cython.int = self.unload[call] + 1
        due: cython.double = self.latest[load] - self.rest[load]
        link = self.first_out[call]
        while link >= 0:
            due = min(due, self.latest[self.unload[self.taker[link]] + 1])
            link = self.next_out[link]
        return due
