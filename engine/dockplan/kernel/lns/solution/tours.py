# cython: infer_types=True
"""All the tours of one side of the dock, with the figures that make an insertion O(1) to price.

The tours are successor arrays over the nodes of `sides`. With 9 orders, truck 0 drives to the stops
of orders 4 and 7 if `successor` leads 9 -> 4 -> 7 -> 9. Each node keeps two time segments: its
`prefix`, the tour up to leaving it, and its `suffix`, the tour from arriving at it.

A tour may break three rules, at the penalties in `costs`:

- time warp: minutes late at a window or at the end of the shift;
- sync violation: minutes by which goods are unloaded after their taker must start loading;
- excess load: what it carries beyond the truck's limits.

Change a tour with `link` and `unlink`, and then `refresh` it.
"""

from __future__ import annotations

import cython
import numpy as np

from dockplan.kernel.lns.solution.sides import SideTables
from dockplan.kernel.segment import new_segments

if not cython.compiled:
    from dockplan.kernel.arrays import F1, I1, I2
    from dockplan.kernel.day import Day
    from dockplan.kernel.lns.neighbours import Neighbours
    from dockplan.kernel.lns.solution.deviation import Deviation
    from dockplan.kernel.lns.solution.duty import DutyEstimate
    from dockplan.kernel.lns.solution.excess_load import ExcessLoad
    from dockplan.kernel.lns.solution.undo_log import UndoLog
    from dockplan.kernel.segment import Segment, followed_by, join, prepend, visit


@cython.final
@cython.cclass
class Tours:
    """The pickup tours of a solution, or its delivery tours. `other` is always the other side."""

    def __init__(
        self,
        day: Day,
        duty: DutyEstimate,
        side: SideTables,
        sync_violation: F1,
        tour_count: I1,
        most_time_warp: float,
    ) -> None:
        """Both sides share `duty`, `sync_violation` (by node) and `tour_count` (by truck)."""
        orders, trucks, site = day.orders, day.trucks, duty.site
        nodes = orders + trucks
        self.day, self.site, self.orders, self.side = day, site, orders, side.number
        self.has_fit_rules, self.has_stop_rules = site.has_fit_rules, site.has_stop_rules
        self.has_hours, self.most_time_warp = site.has_hours, most_time_warp
        self.place, self.arrival = side.place, side.arrival
        self.km_from, self.km_to = side.km_from, side.km_to
        self.drive_from, self.drive_to = side.drive_from, side.drive_to
        self.opens, self.closes, self.service = side.opens, side.closes, side.service
        self.starts, self.idle_finish = side.starts, side.idle_finish
        self.pinned, self.fixed = side.pinned, site.begun.fixed[self.side]
        # By order: whether others make this stop, and whether they make its other stop.
        self.by_others = site.by_others[self.side]
        self.others_across, self.others_finish = site.by_others[1 - self.side], side.others_finish

        # By node. `leg` is the km to its successor, and `work_so_far` the minutes without waits.
        self.successor = np.arange(nodes, dtype=np.int32)
        self.predecessor = np.arange(nodes, dtype=np.int32)
        self.truck_of = np.full(orders, -1, np.int32)
        self.is_handed_over = np.array(self.others_across)
        self.leg, self.work_so_far = np.zeros((2, nodes))
        self.sync_violation = sync_violation
        self.prefix, self.suffix = new_segments(nodes), new_segments(nodes)
        for truck in range(trucks):
            self.prefix[orders + truck] = visit(side.starts[truck], day.never, 0.0)
            self.suffix[orders + truck] = visit(side.handling_from[truck], side.ends[truck], 0.0)

        # By truck. `partners` counts its stops whose other stop is ours too.
        self.size, self.handed_count, self.partners = np.zeros((3, trucks), np.int32)
        self.km, self.cost, self.time_warp, self.handed_quantity = np.zeros((4, trucks))
        self.finish = np.array(side.idle_finish)
        self.last_others_finish = np.full(trucks, -day.never)
        self.room = np.array(day.capacity) + day.slack
        self.weight_room = np.array(site.max_weight) + day.slack
        self.volume_room = np.array(site.max_volume) + day.slack
        self.barred_stops, self.tour_count = np.zeros(trucks, np.int32), tour_count
        # All the trucks, of which the first `used` have a tour on this side.
        self.trucks_by_use = np.arange(trucks, dtype=np.int32)
        self.use_position, self.used = np.arange(trucks, dtype=np.int32), 0

        # Totals mean something only added to the other side's. `total_half_used` is the fixed cost
        # of the trucks that drive one tour.
        self.total_cost = self.total_half_used = 0.0
        self.total_time_warp = self.total_sync_violation = 0.0
        # Counts beside the totals, which rounding keeps from ever being exactly zero again.
        self.warped_tours = self.sync_violations = 0

        self.duty = duty
        self.excess_load = ExcessLoad(day, site, self.room, self.weight_room, self.volume_room)
        self.deviation = Deviation(self.successor, orders)
        self.undo_log = UndoLog(self.successor, orders)

    def neighbours(self) -> Neighbours:
        is_ours = 1 - np.asarray(self.by_others)[: self.orders]
        return Neighbours(self.place, self.km_from, self.km_to, is_ours)

    # Changing the tours

    def link(self, stop: cython.int, previous: cython.int, truck: cython.int) -> cython.void:
        following = self.successor[previous]
        self.successor[previous] = stop
        self.predecessor[stop] = previous
        self.successor[stop] = following
        self.predecessor[following] = stop
        self.truck_of[stop] = truck

    def link_tour(self, truck: cython.int, successors: I2) -> cython.void:
        """Gives an empty truck the tour that it has in `successors[side, node]`."""
        previous: cython.int = self.orders + truck
        while successors[self.side, previous] < self.orders:
            self.link(successors[self.side, previous], previous, truck)
            previous = successors[self.side, previous]

    def copy_tour(self, truck: cython.int, successors: I2) -> cython.void:
        node: cython.int = self.orders + truck
        for _ in range(self.size[truck] + 1):
            successors[self.side, node] = self.successor[node]
            node = self.successor[node]

    def unlink(self, stop: cython.int) -> cython.void:
        self.successor[self.predecessor[stop]] = self.successor[stop]
        self.predecessor[self.successor[stop]] = self.predecessor[stop]
        self.truck_of[stop] = -1
        self._set_sync_violation(stop, 0.0)

    def clear(self, truck: cython.int) -> cython.void:
        dock = self.orders + truck
        while self.successor[dock] != dock:
            self.unlink(self.successor[dock])

    def revert(self) -> cython.void:
        """Puts the tours in the undo log back. Each then needs a `refresh`."""
        for index in range(self.undo_log.count):
            self.clear(self.undo_log.trucks[index])
        read: cython.int = 0
        for index in range(self.undo_log.count):
            truck = self.undo_log.trucks[index]
            while self.undo_log.nodes[read] < self.orders:
                self.link(self.undo_log.nodes[read], self.predecessor[self.orders + truck], truck)
                read += 1
            read += 1

    # Keeping their figures up to date

    def refresh(self, truck: cython.int, other: Tours) -> cython.void:
        """Works out a changed tour again, and brings the totals up to date."""
        self._update_prefixes(truck, other)
        self._update_suffixes(truck, other)
        self._update_use(truck, other)
        if self.has_fit_rules:
            self._update_fit(truck)
        self.excess_load.recount(truck)
        if self.has_hours:
            self._update_duty(truck)
        if self.deviation.is_counted:
            self.deviation.recount(truck)

    def _update_prefixes(self, truck: cython.int, other: Tours) -> cython.void:
        """Goes through the tour from its start, for its km, load, time warp and finish."""
        pace, slack = self.day.pace[truck], self.day.slack
        dock: cython.int = self.orders + truck
        node, here, tour = dock, self.place[dock], self.prefix[dock]
        size: cython.int = 0
        handed_count: cython.int = 0
        km, load, handed_quantity = 0.0, 0.0, 0.0
        while self.successor[node] != dock:
            stop = self.successor[node]
            there = self.place[stop]
            self.leg[node] = self.km_from[here, there]
            km += self.leg[node]
            tour = self._visiting(tour, node, stop, self.drive_from[here, there] * pace)
            self.prefix[stop] = tour
            # While the order's other stop is out of the solution, it keeps the handling it had.
            if other.truck_of[stop] >= 0:
                self.is_handed_over[stop] = other.truck_of[stop] != truck
            handed_count += self.is_handed_over[stop]
            handed_quantity += self.is_handed_over[stop] * self.day.quantity[stop]
            load += self.day.quantity[stop]
            size += 1
            node, here = stop, there
        self.leg[node] = self.km_to[self.place[dock], here]
        self.size[truck] = size
        self.handed_count[truck] = handed_count
        self.handed_quantity[truck] = handed_quantity
        self.room[truck] = self.day.capacity[truck] + slack - load
        self.finish[truck] = self.idle_finish[truck]
        if size:
            tour = followed_by(tour, self.drive_to[self.place[dock], here] * pace)
            if self.has_stop_rules:
                tour = followed_by(tour, self.check_in(node, dock))
            end = self.suffix[dock]
            back = max(min(tour.earliest_end, end.latest_start + slack), end.earliest_end)
            self.finish[truck] = back + self.handling(truck)
            tour = join(tour, end, slack, self.most_time_warp)

        self.km[truck] = km + self.leg[node]
        cost = self.km[truck] * self.day.cost_per_km[truck]
        self.total_cost += cost - self.cost[truck]
        self.cost[truck] = cost
        self.total_time_warp += tour.time_warp - self.time_warp[truck]
        self.warped_tours += (tour.time_warp > 0) - (self.time_warp[truck] > 0)
        self.time_warp[truck] = tour.time_warp

    def _update_suffixes(self, truck: cython.int, other: Tours) -> cython.void:
        """Goes through the tour from its end, and checks each hand-over on the way."""
        pace, slack, finish = self.day.pace[truck], self.day.slack, self.finish[truck]
        dock: cython.int = self.orders + truck
        node, rest = dock, self.suffix[dock]
        partners: cython.int = 0
        last_others_finish: cython.double = -self.day.never
        while self.predecessor[node] != dock:
            stop = self.predecessor[node]
            drive = self.drive_from[self.place[stop], self.place[node]] * pace
            onward: cython.double = self.service[stop] + drive
            if self.has_stop_rules:
                onward += self.check_in(stop, node)
            latest: cython.double = min(self.closes[stop], rest.latest_start - onward)
            if self.has_stop_rules:
                latest = self._last_open(stop, latest)
            rest = prepend(self.opens[stop], latest, onward, rest, slack, self.most_time_warp)
            self.suffix[stop] = rest
            partners += 1 - self.others_across[stop]
            if other.truck_of[stop] >= 0:
                self._set_sync_violation(stop, finish + other.finish[other.truck_of[stop]])
            elif self.others_across[stop]:
                last_others_finish = max(last_others_finish, self.others_finish[stop])
                self._set_sync_violation(stop, finish + self.others_finish[stop])
            node = stop
        self.partners[truck] = partners
        self.last_others_finish[truck] = last_others_finish
        # A truck also has to end its own unloading before it loads.
        self._set_sync_violation(dock, finish + other.finish[truck])

    def _set_sync_violation(self, node: cython.int, lateness: cython.double) -> cython.void:
        minutes = min(lateness, self.most_time_warp) if lateness > self.day.slack else 0.0
        if minutes != self.sync_violation[node]:
            self.total_sync_violation += minutes - self.sync_violation[node]
            self.sync_violations += (minutes > 0) - (self.sync_violation[node] > 0)
            self.sync_violation[node] = minutes

    def _update_use(self, truck: cython.int, other: Tours) -> cython.void:
        """Counts the truck as used or idle, with its fixed cost."""
        drives: cython.bint = self.size[truck] > 0
        position = self.use_position[truck]
        if drives != (position < self.used):
            border: cython.int = self.used if drives else self.used - 1
            self.used += 1 if drives else -1
            displaced = self.trucks_by_use[border]
            self.trucks_by_use[position] = displaced
            self.use_position[displaced] = position
            self.trucks_by_use[border] = truck
            self.use_position[truck] = border
        tours: cython.int = drives + (other.size[truck] > 0)
        fixed_cost = self.day.fixed_cost[truck]
        self.total_cost += ((tours > 0) - (self.tour_count[truck] > 0)) * fixed_cost
        self.total_half_used += ((tours == 1) - (self.tour_count[truck] == 1)) * fixed_cost
        self.tour_count[truck] = tours

    def _update_fit(self, truck: cython.int) -> cython.void:
        """Counts the weight and volume that are left, and the stops that the truck may not make."""
        self.weight_room[truck] = self.site.max_weight[truck] + self.day.slack
        self.volume_room[truck] = self.site.max_volume[truck] + self.day.slack
        self.barred_stops[truck] = 0
        stop = self.successor[self.orders + truck]
        while stop < self.orders:
            self.weight_room[truck] -= self.site.weight[stop]
            self.volume_room[truck] -= self.site.volume[stop]
            self.barred_stops[truck] += not self.may_serve(stop, truck)
            stop = self.successor[stop]

    def _update_duty(self, truck: cython.int) -> cython.void:
        """Tells the duty estimate how long the tour works and drives."""
        if self.size[truck] == 0:
            self.duty.set(self.side, truck, Segment(-1.0, 0.0, 0.0, 0.0), 0.0)
            return
        node: cython.int = self.orders + truck
        work, driving, latest_start = 0.0, 0.0, 0.0
        for step in range(self.size[truck] + 1):
            origin, node = node, self.successor[node]
            drive = self.driving(origin, node, truck)
            driving += drive
            work += drive + (self.check_in(origin, node) if self.has_stop_rules else 0.0)
            if step == 0:
                latest_start = max(self.starts[truck], self.suffix[node].latest_start - work)
            if node < self.orders:
                work += self.service[node]
                self.work_so_far[node] = work
        tour = Segment(work + self.handling(truck), self.finish[truck], latest_start, 0.0)
        self.duty.set(self.side, truck, tour, driving)

    # Asking about them

    def with_stop(self, stop: cython.int, truck: cython.int, previous: cython.int) -> Segment:
        """Gives the whole tour, up to the dock, as it would be with the stop after `previous`."""
        pace, here, following = self.day.pace[truck], self.place[stop], self.successor[previous]
        drive = self.drive_to[here, self.place[previous]] * pace
        tour = self._visiting(self.prefix[previous], previous, stop, drive)
        tour = followed_by(tour, self.drive_from[here, self.place[following]] * pace)
        if self.has_stop_rules:
            tour = followed_by(tour, self.check_in(stop, following))
        return join(tour, self.suffix[following], self.day.slack, self.most_time_warp)

    def _visiting(
        self, prefix: Segment, origin: cython.int, stop: cython.int, drive: cython.double
    ) -> Segment:
        """Extends a prefix that ends at `origin` by the drive to a stop, and its service."""
        prefix = followed_by(prefix, drive)
        if self.has_stop_rules:
            prefix = followed_by(prefix, self.check_in(origin, stop))
            prefix.earliest_end = self._first_open(stop, prefix.earliest_end)
        served = visit(self.opens[stop], self.closes[stop], self.service[stop])
        return join(prefix, served, self.day.slack, self.most_time_warp)

    def saving(self, stop: cython.int, other: Tours) -> cython.double:
        """Gives the money that leaving out a stop saves."""
        if self.by_others[stop]:
            return 0.0
        truck, previous = self.truck_of[stop], self.predecessor[stop]
        shortcut = self.km_between(previous, self.successor[stop])
        km = self.leg[previous] + self.leg[stop] - shortcut
        saved: cython.double = km * self.day.cost_per_km[truck]
        if self.size[truck] == 1 and other.size[truck] == 0:
            saved += self.day.fixed_cost[truck]
        return saved + self._wages_saved(stop) if self.site.is_paid else saved

    def _wages_saved(self, stop: cython.int) -> cython.double:
        """Gives a lower bound: a stop's work counts only where the truck has no time to spare."""
        truck, origin, target = self.truck_of[stop], self.predecessor[stop], self.successor[stop]
        drive = self.driving(origin, stop, truck) + self.driving(stop, target, truck)
        drive -= self.driving(origin, target, truck)
        work = drive + self.service[stop] + self.check_in(origin, stop)
        work += self.check_in(stop, target)
        work += self.is_handed_over[stop] * self.day.minutes_per_unit * self.day.quantity[stop]
        tour = self.duty.tours[2 * truck + self.side]
        work = tour.duration - work + self.check_in(origin, target)
        tour.duration = max(0.0, work) if self.size[truck] > 1 else -1.0
        driving = self.duty.driving[2 * truck + self.side] - drive
        return -self.duty.added_cost(self.side, truck, tour, driving, 0.0)

    def may_follow(self, previous: cython.int) -> cython.bint:
        """Tells whether a stop after this node would be driven to after all that are fixed."""
        return not self.fixed[previous if self.side else self.successor[previous]]

    def may_serve(self, stop: cython.int, truck: cython.int) -> cython.bint:
        """Looks the pair up in the mask of `eligibility`."""
        may: cython.int = self.site.mask[self.site.mask_row[self.side, stop], truck]
        return may != 0

    def fits(self, stop: cython.int, truck: cython.int, instead_of: cython.int) -> cython.bint:
        """Checks weight, volume and the mask. `instead_of` is a stop that would leave, or -1."""
        weight, volume = self.site.weight[stop], self.site.volume[stop]
        if instead_of >= 0:
            weight -= self.site.weight[instead_of]
            volume -= self.site.volume[instead_of]
        if weight > self.weight_room[truck] or volume > self.volume_room[truck]:
            return False
        return self.may_serve(stop, truck)

    def handling(self, truck: cython.int) -> cython.double:
        """Gives the minutes of the tour's unloading or loading."""
        if self.handed_count[truck] == 0:
            return 0.0
        quantity: cython.double = self.handed_quantity[truck]
        return self.day.setup_minutes + self.day.minutes_per_unit * quantity

    def km_between(self, origin: cython.int, target: cython.int) -> cython.double:
        km: cython.double = self.km_from[self.place[origin], self.place[target]]
        return km

    def driving(self, origin: cython.int, target: cython.int, truck: cython.int) -> cython.double:
        """Gives the minutes from node to node; a modest number where there is no road."""
        drive = self.drive_from[self.place[origin], self.place[target]]
        return drive * self.day.pace[truck] if drive < self.day.never else self.most_time_warp

    def check_in(self, origin: cython.int, target: cython.int) -> cython.double:
        """Gives the arrival minutes of a leg. Held backwards, they are those of its origin."""
        if self.place[origin] == self.place[target]:
            return 0.0
        minutes: cython.double = self.arrival[origin if self.side else target]
        return minutes

    def _first_open(self, stop: cython.int, time: cython.double) -> cython.double:
        """Gives the first start of service from `time` on, outside the stop's closed hours."""
        spans = self.site.spans_of(self.side, stop)
        service: cython.double = self.service[stop]
        time = max(time, self.opens[stop])
        if spans < 0:
            return time
        if self.side == 0:
            return self.site.next_open(spans, time)
        return -self.site.last_open(spans, -time - service) - service

    def _last_open(self, stop: cython.int, time: cython.double) -> cython.double:
        """Gives the last start of service up to `time`, outside the stop's closed hours."""
        spans = self.site.spans_of(self.side, stop)
        service: cython.double = self.service[stop]
        if spans < 0:
            return time
        if self.side == 0:
            return self.site.last_open(spans, time)
        return -self.site.next_open(spans, -time - service) - service
