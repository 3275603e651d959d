# cython: infer_types=True
"""A plan as one chain of steps for each truck in use, with each step's earliest and latest begin.

    pickups... | way back | unloading | loading | deliveries... | way home
    ^ first                 ^ unload

What a truck does not do is there all the same, and takes no time. There is no time warp here: a
tour is as late as its worst step. On a day under way, the steps before `resume` are settled.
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
        steps = 2 * site.orders + 4 * chains
        self.chain_of = np.zeros(trucks, np.int32)
        # `unload` is a step; loading is the one after it.
        self.truck, self.first, self.unload, self.resume = np.zeros((4, chains), np.int32)
        self.starts, self.ends, self.driving = np.zeros((3, chains))
        self.closed_hours = np.zeros(steps, np.int32)
        # On the way to each step: driving, checking in, and so many `breaks` of `rest` in all.
        # The rest includes the `pause` until a truck that is under way can go on.
        self.drive, self.check_in, self.rest, self.pause, self.breaks = np.zeros((5, steps))
        self.opens, self.closes, self.service, self.begin, self.latest = np.zeros((5, steps))
        # The hand-overs, in a linked list for each giver and each taker.
        self.giver, self.taker, self.next_out, self.next_in = np.zeros((4, site.orders), np.int32)
        self.first_out, self.first_in, self.last_taker = np.zeros((3, chains), np.int32)
        # What `local_search` has the timetable do otherwise, by step; 0 is none. A stop is `held`
        # until a time, and the way to a step has `no_break`. In the last two rows a truck yields
        # its door until a time, in the queue that runs forwards and in that which runs backwards.
        self.overrides = np.zeros((4, steps))
        self.held, self.no_break = self.overrides[0], self.overrides[1]
        self.clear()

    def clear(self) -> cython.void:
        self.count = self.steps = self.links = 0

    def add_truck(self, truck: cython.int, start: cython.double, end: cython.double) -> cython.void:
        chain = self.count
        self.chain_of[truck] = chain
        self.truck[chain] = truck
        self.starts[chain] = max(start, self.begun.starts[truck])
        self.resume[chain] = self.steps + self.begun.steps[truck]
        self.ends[chain] = end
        self.driving[chain] = 0.0
        self.first_out[chain] = self.first_in[chain] = self.last_taker[chain] = -1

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
    ) -> cython.void:
        """Adds the way back, the unloading and the loading, each with its minutes.

        `collected` is when others fetch the first goods to unload, and `stocked` when they have
        brought the last goods to load.
        """
        has_pickups: cython.bint = self.steps > self.first[self.count]
        self._add(drive, 0.0, self.ends[self.count] if has_pickups else self.site.never, 0.0)
        self.unload[self.count] = self.steps
        self._add(0.0, 0.0, collected - unloading, unloading)
        self._add(0.0, stocked, self.site.never, loading)

    def end_truck(self, drive: cython.double) -> cython.void:
        """Adds the way home, which ends the truck's chain."""
        has_deliveries: cython.bint = self.steps > self.unload[self.count] + 2
        self._add(drive, 0.0, self.ends[self.count] if has_deliveries else self.site.never, 0.0)
        if self.resume[self.count] > self.first[self.count]:
            self._resume(has_deliveries)
        self.count += 1
        self.first[self.count] = self.steps

    def _resume(self, has_deliveries: cython.bint) -> cython.void:
        """Holds a truck that is under way back, until it is free to take its next step."""
        step = self.resume[self.count] = min(self.resume[self.count], self.steps)
        if step < self.steps and (has_deliveries or step <= self.unload[self.count]):
            idle_since = self.opens[step - 1] + self.service[step - 1]
            pause = max(0.0, self.begun.free_at[self.truck[self.count]] - idle_since)
            self.rest[step] = self.pause[step] = pause

    def add_hand_over(self, giver: cython.int, taker: cython.int) -> cython.void:
        """Makes the taker's loading wait for the giver's unloading."""
        source, target, link = self.chain_of[giver], self.chain_of[taker], self.links
        if self.last_taker[source] == target or self.resume[target] > self.unload[target] + 1:
            return
        self.last_taker[source] = target
        self.giver[link] = source
        self.taker[link] = target
        self.next_out[link] = self.first_out[source]
        self.next_in[link] = self.first_in[target]
        self.first_out[source] = self.first_in[target] = link
        self.links += 1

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
        """Times a chain from the start of the shift up to the unloading. Gives the minutes late."""
        return self._forwards(self.first[chain], self.unload[chain], self.starts[chain])

    def time_loading(self, chain: cython.int) -> cython.void:
        """Lets the loading begin once the truck and all its givers have unloaded."""
        step = self.unload[chain]
        ready = self.begin[step] + self.service[step] + self.rest[step + 1]
        link = self.first_in[chain]
        while link >= 0:
            theirs = self.unload[self.giver[link]]
            ready = max(ready, self.begin[theirs] + self.service[theirs])
            link = self.next_in[link]
        self.begin[step + 1] = max(ready, self.opens[step + 1])

    def time_outbound(self, chain: cython.int) -> cython.double:
        """Times a chain on from its loading. Gives the minutes late."""
        load: cython.int = self.unload[chain] + 1
        leaves = self.begin[load] + self.service[load]
        return self._forwards(load + 1, self.first[chain + 1] - 1, leaves)

    def _backwards(self, last: cython.int, first: cython.int, latest: cython.double) -> cython.void:
        """Sets `latest` for a run of steps, which must be over by the time given."""
        for step in range(last, first - 1, -1):
            latest = min(latest - self.service[step], self.closes[step])
            if self.closed_hours[step] >= 0:
                latest = self.site.last_open(self.closed_hours[step], latest)
            self.latest[step] = latest
            latest -= self.drive[step] + self.check_in[step] + self.rest[step]

    def latest_outbound(self, chain: cython.int) -> cython.void:
        """Sets `latest` from the loading on."""
        self._backwards(self.first[chain + 1] - 1, self.unload[chain] + 1, self.site.never)

    def latest_inbound(self, chain: cython.int) -> cython.void:
        """Sets `latest` up to the unloading. Needs `latest_outbound` of it and of its takers."""
        step = self.unload[chain]
        due = self.latest[step + 1] - self.rest[step + 1]
        link = self.first_out[chain]
        while link >= 0:
            due = min(due, self.latest[self.unload[self.taker[link]] + 1])
            link = self.next_out[link]
        self._backwards(step, self.first[chain], due)
