# cython: infer_types=True
"""All the tours of one side of the dock, with the times that make an insertion O(1) to judge.

Each tour is a ring of nodes: an order's number for a stop, and `orders + truck` for the dock.
Capacity is always kept. Two rules of time may be broken, and are measured so as to be priced:

- delay: minutes late at a window or the end of the shift. The clock is then set back to the
  window's close, so that one late stop does not make all later ones late too;
- clash: minutes by which goods are unloaded after the delivering truck must start loading.
"""

from __future__ import annotations

import cython
import numpy as np

from dockplan.kernel.lns.sides import SideTables

if not cython.compiled:
    from dockplan.kernel.arrays import F1, I1, I2
    from dockplan.kernel.day import Day


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _fault(excess: cython.double, slack: cython.double, most: cython.double) -> cython.double:
    return min(excess, most) if excess > slack else 0.0


@cython.final
@cython.cclass
class Tours:
    def __init__(
        self, day: Day, side: SideTables, clash: F1, tours_of: I1, longest_delay: float
    ) -> None:
        """Both sides share `clash` (by node) and `tours_of` (by truck: 0, 1 or 2)."""
        orders, trucks = day.orders, day.trucks
        nodes = orders + trucks
        self.day, self.orders = day, orders
        # A missing road would otherwise count for so much that the totals lose all precision.
        self.longest_delay = longest_delay
        self.km_from, self.km_to = side.km_from, side.km_to
        self.drive_from, self.drive_to = side.drive_from, side.drive_to
        self.opens, self.closes, self.service = side.opens, side.closes, side.service
        self.starts, self.ends, self.idle_done = side.starts, side.ends, side.idle_done
        self.pinned = side.pinned

        self.after = np.arange(nodes, dtype=np.int32)
        self.before = np.arange(nodes, dtype=np.int32)
        self.truck_of = np.full(orders, -1, np.int32)
        self.handed = np.zeros(orders, np.int32)
        # By node, looking back: the km to the next node, when it is left, the delay up to it.
        self.leg = np.zeros(nodes)
        self.leave = np.concatenate([np.zeros(orders), side.starts])
        self.delay_so_far = np.zeros(nodes)
        # By node, looking ahead: whoever arrives at t <= latest adds no delay, and is back at
        # max(t + to_go, soonest_back).
        self.latest = np.concatenate([np.zeros(orders), side.ends])
        self.delay_ahead = np.zeros(nodes)
        self.to_go = np.zeros(nodes)
        self.soonest_back = np.full(nodes, -day.never)

        self.size = np.zeros(trucks, np.int32)
        self.handed_count = np.zeros(trucks, np.int32)
        self.handed_quantity = np.zeros(trucks)
        self.room = np.array(day.capacity) + day.slack
        self.cost = np.zeros(trucks)
        self.delay = np.zeros(trucks)
        self.done = np.array(side.idle_done)
        # All the trucks, of which the first `driving` have a tour.
        self.lineup = np.arange(trucks, dtype=np.int32)
        self.place_in_lineup = np.arange(trucks, dtype=np.int32)
        self.driving = 0

        self.clash, self.tours_of = clash, tours_of
        self.total_cost = self.total_delay = self.total_clash = 0.0
        # With the other side's, the fixed costs of the trucks that drive only one tour.
        self.total_half_used = 0.0
        # Counts beside the totals, which rounding keeps from ever being exactly zero again.
        self.delays = self.clashes = 0

        self.is_logged = np.zeros(trucks, np.int32)
        self.logged = np.zeros(trucks, np.int32)
        self.log = np.zeros(nodes, np.int32)
        self.logged_count = self.log_length = 0

    def link(self, stop: cython.int, previous: cython.int, truck: cython.int) -> cython.void:
        following = self.after[previous]
        self.after[previous] = stop
        self.before[stop] = previous
        self.after[stop] = following
        self.before[following] = stop
        self.truck_of[stop] = truck

    def link_ring(self, truck: cython.int, rings: I2, side: cython.int) -> cython.void:
        previous: cython.int = self.orders + truck
        while rings[side, previous] < self.orders:
            self.link(rings[side, previous], previous, truck)
            previous = rings[side, previous]

    def unlink(self, stop: cython.int) -> cython.void:
        self.after[self.before[stop]] = self.after[stop]
        self.before[self.after[stop]] = self.before[stop]
        self.truck_of[stop] = -1
        self._set_clash(stop, 0.0)

    def clear(self, truck: cython.int) -> cython.void:
        dock = self.orders + truck
        while self.after[dock] != dock:
            self.unlink(self.after[dock])

    def remember(self, truck: cython.int) -> cython.void:
        """Log a tour before its first change in an iteration."""
        if self.is_logged[truck]:
            return
        self.is_logged[truck] = True
        self.logged[self.logged_count] = truck
        self.logged_count += 1
        node: cython.int = self.orders + truck
        while True:
            node = self.after[node]
            self.log[self.log_length] = node
            self.log_length += 1
            if node >= self.orders:
                return

    def forget(self) -> cython.void:
        for index in range(self.logged_count):
            self.is_logged[self.logged[index]] = False
        self.logged_count = 0
        self.log_length = 0

    def relink_remembered(self) -> cython.void:
        """Put the logged tours back; each then needs a `refresh`."""
        for index in range(self.logged_count):
            self.clear(self.logged[index])
        read: cython.int = 0
        for index in range(self.logged_count):
            truck = self.logged[index]
            while self.log[read] < self.orders:
                self.link(self.log[read], self.before[self.orders + truck], truck)
                read += 1
            read += 1

    def refresh(self, truck: cython.int, other: Tours) -> cython.void:
        """Work out a changed tour again, and bring the totals up to date."""
        self._drive_forwards(truck, other)
        self._drive_backwards(truck, other)
        self._set_use(truck, other)

    def _drive_forwards(self, truck: cython.int, other: Tours) -> cython.void:
        pace, slack = self.day.pace[truck], self.day.slack
        dock: cython.int = self.orders + truck
        node: cython.int = dock
        place: cython.int = self.orders
        size: cython.int = 0
        handed_count: cython.int = 0
        now: cython.double = self.starts[truck]
        km: cython.double = 0.0
        load: cython.double = 0.0
        handed_quantity: cython.double = 0.0
        delay: cython.double = 0.0
        while self.after[node] != dock:
            stop = self.after[node]
            self.leg[node] = self.km_from[place, stop]
            km += self.leg[node]
            now = max(now + self.drive_from[place, stop] * pace, self.opens[stop])
            if now > self.closes[stop] + slack:
                delay += min(now - self.closes[stop], self.longest_delay)
                now = self.closes[stop]
            now += self.service[stop]
            self.leave[stop] = now
            self.delay_so_far[stop] = delay
            # While the order's other stop is out of the plan, it keeps the handling it had.
            if other.truck_of[stop] >= 0:
                self.handed[stop] = other.truck_of[stop] != truck
            handed_count += self.handed[stop]
            handed_quantity += self.handed[stop] * self.day.quantity[stop]
            load += self.day.quantity[stop]
            size += 1
            node = stop
            place = stop
        self.leg[node] = self.km_to[self.orders, place]
        if size:
            now += self.drive_to[self.orders, place] * pace
            delay += _fault(now - self.ends[truck], slack, self.longest_delay)
            now = min(now, self.ends[truck] + slack)

        cost = (km + self.leg[node]) * self.day.cost_per_km[truck]
        self.total_cost += cost - self.cost[truck]
        self.total_delay += delay - self.delay[truck]
        self.delays += (delay > 0) - (self.delay[truck] > 0)
        self.size[truck] = size
        self.cost[truck] = cost
        self.room[truck] = self.day.capacity[truck] + slack - load
        self.delay[truck] = delay
        self.handed_count[truck] = handed_count
        self.handed_quantity[truck] = handed_quantity
        if handed_count:
            now += self.day.setup_minutes + self.day.minutes_per_unit * handed_quantity
        self.done[truck] = now if size else self.idle_done[truck]

    def _drive_backwards(self, truck: cython.int, other: Tours) -> cython.void:
        pace, slack, done = self.day.pace[truck], self.day.slack, self.done[truck]
        dock: cython.int = self.orders + truck
        node: cython.int = dock
        place: cython.int = self.orders
        while self.before[node] != dock:
            stop = self.before[node]
            onward = self.service[stop] + self.drive_from[stop, place] * pace
            latest = min(self.closes[stop], self.latest[node] - onward)
            too_late = _fault(self.opens[stop] - latest, slack, self.longest_delay)
            self.latest[stop] = self.opens[stop] if too_late else latest
            self.delay_ahead[stop] = self.delay_ahead[node] + too_late
            self.to_go[stop] = self.to_go[node] + onward - too_late
            self.soonest_back[stop] = max(
                self.soonest_back[node], self.opens[stop] + self.to_go[stop]
            )
            partner = other.truck_of[stop]
            if partner >= 0:
                self._set_clash(stop, _fault(done + other.done[partner], slack, self.longest_delay))
            node = stop
            place = stop
        self._set_clash(dock, _fault(done + other.done[truck], slack, self.longest_delay))

    def _set_clash(self, node: cython.int, minutes: cython.double) -> cython.void:
        if minutes != self.clash[node]:
            self.total_clash += minutes - self.clash[node]
            self.clashes += (minutes > 0) - (self.clash[node] > 0)
            self.clash[node] = minutes

    def _set_use(self, truck: cython.int, other: Tours) -> cython.void:
        drives: cython.bint = self.size[truck] > 0
        place = self.place_in_lineup[truck]
        if drives != (place < self.driving):
            border: cython.int = self.driving if drives else self.driving - 1
            self.driving += 1 if drives else -1
            displaced = self.lineup[border]
            self.lineup[place] = displaced
            self.place_in_lineup[displaced] = place
            self.lineup[border] = truck
            self.place_in_lineup[truck] = border
        used: cython.int = drives or other.size[truck] > 0
        self.total_cost += (used - (self.tours_of[truck] > 0)) * self.day.fixed_cost[truck]
        tours: cython.int = drives + (other.size[truck] > 0)
        half_used: cython.int = (tours == 1) - (self.tours_of[truck] == 1)
        self.total_half_used += half_used * self.day.fixed_cost[truck]
        self.tours_of[truck] = tours

    def saving(self, stop: cython.int, other: Tours) -> cython.double:
        """The money that leaving out a stop saves."""
        truck, previous = self.truck_of[stop], self.before[stop]
        shortcut = self.km_from[min(previous, self.orders), min(self.after[stop], self.orders)]
        saved: cython.double = (
            self.leg[previous] + self.leg[stop] - shortcut
        ) * self.day.cost_per_km[truck]
        if self.size[truck] == 1 and other.size[truck] == 0:
            saved += self.day.fixed_cost[truck]
        return saved
