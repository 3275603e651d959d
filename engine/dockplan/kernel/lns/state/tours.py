# cython: infer_types=True
"""All the tours of one side of the dock, with the times that make an insertion O(1) to judge.

Each tour is a ring of nodes: an order's number for a stop, and `orders + truck` for the dock.
Equipment is always kept. At a price there may be an `overload`, and two faults of time:

- delay: minutes late at a window or the end of the shift. The clock is then set back to the
  window's close, so that one late stop does not make all later ones late too;
- clash: minutes by which goods are unloaded after the delivering truck must start loading.
"""

from __future__ import annotations

import cython
import numpy as np

from dockplan.kernel.lns.state.sides import SideTables

if not cython.compiled:
    from dockplan.kernel.arrays import F1, I1, I2
    from dockplan.kernel.day import Day
    from dockplan.kernel.lns.state.changes import Changes
    from dockplan.kernel.lns.state.hours import Hours
    from dockplan.kernel.lns.state.journal import Journal
    from dockplan.kernel.lns.state.overload import Overload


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
        self,
        day: Day,
        hours: Hours,
        side: SideTables,
        clash: F1,
        tours_of: I1,
        longest_delay: float,
    ) -> None:
        """Both sides share `hours`, `clash` (by node) and `tours_of` (by truck: 0, 1 or 2)."""
        orders, trucks = day.orders, day.trucks
        nodes = orders + trucks
        self.day, self.orders, self.side = day, orders, side.number
        self.site, self.hours = hours.site, hours
        self.has_loads, self.has_stop_rules = self.site.has_loads, self.site.has_stop_rules
        self.has_hours = self.site.has_hours
        # A missing road would otherwise count for so much that the totals lose all precision.
        self.longest_delay = longest_delay
        self.km_from, self.km_to = side.km_from, side.km_to
        self.drive_from, self.drive_to = side.drive_from, side.drive_to
        self.opens, self.closes, self.service = side.opens, side.closes, side.service
        self.starts, self.ends, self.idle_done = side.starts, side.ends, side.idle_done
        self.pinned, self.fixed = side.pinned, self.site.begun.fixed[self.side]
        # By order: whether others make this stop, whether they make its other stop, and when that
        # one is done on its own side's clock.
        self.by_others = self.site.by_others[self.side]
        self.others_across = self.site.by_others[1 - self.side]
        self.others_done = side.others_done

        self.after = np.arange(nodes, dtype=np.int32)
        self.before = np.arange(nodes, dtype=np.int32)
        self.truck_of = np.full(orders, -1, np.int32)
        self.handed = np.array(self.others_across)
        # By node, looking back: the km to the next node, when it is left, the delay up to it.
        self.leg = np.zeros(nodes)
        self.leave = np.concatenate([np.zeros(orders), side.starts])
        self.delay_so_far = np.zeros(nodes)
        self.work_so_far = np.zeros(nodes)
        # By node, looking ahead: whoever arrives at t <= latest adds no delay, and is back at
        # max(t + to_go, soonest_back).
        self.latest = np.concatenate([np.zeros(orders), side.ends])
        self.delay_ahead = np.zeros(nodes)
        self.to_go = np.zeros(nodes)
        self.soonest_back = np.concatenate([np.full(orders, -day.never), side.soonest_back])

        self.size = np.zeros(trucks, np.int32)
        self.partners, self.last_others = np.zeros(trucks, np.int32), np.zeros(trucks)
        self.handed_count = np.zeros(trucks, np.int32)
        self.handed_quantity = np.zeros(trucks)
        self.room = np.array(day.capacity) + day.slack
        self.weight_room = np.array(self.site.max_weight) + day.slack
        self.volume_room = np.array(self.site.max_volume) + day.slack
        self.misfits = np.zeros(trucks, np.int32)  # stops for which the truck is not equipped
        self.overload = Overload(day, self.site, self.room, self.weight_room, self.volume_room)
        self.km, self.cost = np.zeros((2, trucks))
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

        self.journal, self.changes = Journal(self.after, orders), Changes(self.after, orders)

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

    def revert(self) -> cython.void:
        """Put the tours in the journal back; each then needs a `refresh`."""
        for index in range(self.journal.count):
            self.clear(self.journal.trucks[index])
        read: cython.int = 0
        for index in range(self.journal.count):
            truck = self.journal.trucks[index]
            while self.journal.nodes[read] < self.orders:
                self.link(self.journal.nodes[read], self.before[self.orders + truck], truck)
                read += 1
            read += 1

    def refresh(self, truck: cython.int, other: Tours) -> cython.void:
        """Work out a changed tour again, and bring the totals up to date."""
        self._drive_forwards(truck, other)
        self._drive_backwards(truck, other)
        self._set_use(truck, other)
        if self.has_loads:
            self._weigh(truck)
        self.overload.recount(truck)
        if self.has_hours:
            self._count_hours(truck)
        if self.changes.is_counted:
            self.changes.recount(truck)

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
            now += self.drive_from[place, stop] * pace
            if self.has_stop_rules:
                now = self.first_chance(stop, now + self.check_in(place, stop))
            now = max(now, self.opens[stop])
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
            if self.has_stop_rules:
                now += self.check_in(place, self.orders)
            delay += _fault(now - self.ends[truck], slack, self.longest_delay)
            now = max(min(now, self.ends[truck] + slack), self.soonest_back[dock])

        self.km[truck] = km + self.leg[node]
        cost = self.km[truck] * self.day.cost_per_km[truck]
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
        partners: cython.int = 0
        last_others: cython.double = -self.day.never
        while self.before[node] != dock:
            stop = self.before[node]
            onward: cython.double = self.service[stop] + self.drive_from[stop, place] * pace
            if self.has_stop_rules:
                onward += self.check_in(stop, place)
            latest: cython.double = min(self.closes[stop], self.latest[node] - onward)
            if self.has_stop_rules:
                latest = self.last_chance(stop, latest)
            too_late = _fault(self.opens[stop] - latest, slack, self.longest_delay)
            self.latest[stop] = self.opens[stop] if too_late else latest
            self.delay_ahead[stop] = self.delay_ahead[node] + too_late
            self.to_go[stop] = self.to_go[node] + onward - too_late
            self.soonest_back[stop] = max(
                self.soonest_back[node], self.opens[stop] + self.to_go[stop]
            )
            partner = other.truck_of[stop]
            partners += 1 - self.others_across[stop]
            if partner >= 0:
                self._set_clash(stop, _fault(done + other.done[partner], slack, self.longest_delay))
            elif self.others_across[stop]:
                last_others = max(last_others, self.others_done[stop])
                self._set_clash(
                    stop, _fault(done + self.others_done[stop], slack, self.longest_delay)
                )
            node = stop
            place = stop
        self.partners[truck] = partners
        self.last_others[truck] = last_others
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
        if self.by_others[stop]:
            return 0.0
        truck, previous = self.truck_of[stop], self.before[stop]
        shortcut = self.km_from[min(previous, self.orders), min(self.after[stop], self.orders)]
        saved: cython.double = (
            self.leg[previous] + self.leg[stop] - shortcut
        ) * self.day.cost_per_km[truck]
        if self.size[truck] == 1 and other.size[truck] == 0:
            saved += self.day.fixed_cost[truck]
        return saved + self._wages_saved(stop) if self.site.is_paid else saved

    def may_follow(self, previous: cython.int) -> cython.bint:
        """Whether a stop after this node would be driven to after all that are fixed."""
        return not self.fixed[previous if self.side else self.after[previous]]

    def suits(self, stop: cython.int, truck: cython.int) -> cython.bint:
        suits: cython.int = self.site.suits[self.site.need[self.side, stop], self.site.kit[truck]]
        return suits != 0

    def takes(self, stop: cython.int, truck: cython.int, instead_of: cython.int) -> cython.bint:
        """By weight, volume and equipment. `instead_of` is a stop that would leave, or -1."""
        weight, volume = self.site.weight[stop], self.site.volume[stop]
        if instead_of >= 0:
            weight -= self.site.weight[instead_of]
            volume -= self.site.volume[instead_of]
        if weight > self.weight_room[truck] or volume > self.volume_room[truck]:
            return False
        return self.suits(stop, truck)

    def is_overloaded(self, truck: cython.int) -> cython.bint:
        excess: cython.double = self.overload.excess[truck]
        return excess > 0

    def _weigh(self, truck: cython.int) -> cython.void:
        self.weight_room[truck] = self.site.max_weight[truck] + self.day.slack
        self.volume_room[truck] = self.site.max_volume[truck] + self.day.slack
        self.misfits[truck] = 0
        stop = self.after[self.orders + truck]
        while stop < self.orders:
            self.weight_room[truck] -= self.site.weight[stop]
            self.volume_room[truck] -= self.site.volume[stop]
            self.misfits[truck] += not self.suits(stop, truck)
            stop = self.after[stop]

    def check_in(self, origin: cython.int, target: cython.int) -> cython.double:
        """Held backwards, a truck checks in at the place that it comes from."""
        if self.site.place[self.side, origin] == self.site.place[self.side, target]:
            return 0.0
        minutes: cython.double = self.site.arrival[self.side, origin if self.side else target]
        return minutes

    def first_chance(self, stop: cython.int, now: cython.double) -> cython.double:
        """The first start of service from `now` on that is outside the stop's closed hours."""
        spans = self.site.spans_of(self.side, stop)
        now = max(now, self.opens[stop])
        if spans < 0:
            return now
        if self.side == 0:
            return self.site.next_open(spans, now)
        service: cython.double = self.service[stop]
        return -self.site.last_open(spans, -now - service) - service

    def last_chance(self, stop: cython.int, latest: cython.double) -> cython.double:
        spans = self.site.spans_of(self.side, stop)
        if spans < 0:
            return latest
        if self.side == 0:
            return self.site.last_open(spans, latest)
        service: cython.double = self.service[stop]
        return -self.site.next_open(spans, -latest - service) - service

    def way(self, origin: cython.int, target: cython.int, truck: cython.int) -> cython.double:
        """The minutes of driving; a modest number where there is no road."""
        drive = self.drive_from[origin, target]
        return drive * self.day.pace[truck] if drive < self.day.never else self.longest_delay

    def _count_hours(self, truck: cython.int) -> cython.void:
        if self.size[truck] == 0:
            self.hours.set(self.side, truck, -1.0, 0.0, 0.0, 0.0)
            return
        node: cython.int = self.orders + truck
        work: cython.double = 0.0
        driving: cython.double = 0.0
        last: cython.double = 0.0
        for step in range(self.size[truck] + 1):
            origin: cython.int = min(node, self.orders)
            node = self.after[node]
            target: cython.int = min(node, self.orders)
            way = self.way(origin, target, truck)
            driving += way
            work += way + (self.check_in(origin, target) if self.has_stop_rules else 0.0)
            if step == 0:
                last = max(self.starts[truck], self.latest[node] - work)
            if node < self.orders:
                work += self.service[node]
                self.work_so_far[node] = work
        if self.handed_count[truck]:
            work += self.day.setup_minutes + self.day.minutes_per_unit * self.handed_quantity[truck]
        self.hours.set(self.side, truck, work, self.done[truck], last, driving)

    def _wages_saved(self, stop: cython.int) -> cython.double:
        """At least so much: its work counts only where the truck has no time to spare."""
        truck, side = self.truck_of[stop], self.side
        origin: cython.int = min(self.before[stop], self.orders)
        target: cython.int = min(self.after[stop], self.orders)
        way = self.way(origin, stop, truck) + self.way(stop, target, truck)
        way -= self.way(origin, target, truck)
        work = way + self.service[stop] + self.check_in(origin, stop) + self.check_in(stop, target)
        work += self.handed[stop] * self.day.minutes_per_unit * self.day.quantity[stop]
        work = self.hours.work[side, truck] - work + self.check_in(origin, target)
        self.hours.try_tour(
            side,
            truck,
            max(0.0, work) if self.size[truck] > 1 else -1.0,
            self.done[truck],
            self.hours.last[side, truck],
            self.hours.driving[side, truck] - way,
        )
        return -self.hours.added_cost(truck, 0.0)
