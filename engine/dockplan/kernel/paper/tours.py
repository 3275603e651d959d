"""One side's tours as successor arrays with their times, on which repair tries insertions.

    dock + truck -> order -> order -> dock + truck      (one node is the start and the end)

For each node, `departure` is the earliest time to leave it, `elapsed` the minutes since the start
without waiting, `latest` the last arrival that keeps the rest of the tour on time, and `leg_km` the
way to the next node. With these, the time windows of an insertion are checked in constant time.
"""

import cython
import numpy as np

if not cython.compiled:
    from dockplan.kernel.day import Day


class LinkedTours:
    """Holds every truck's pickup tour, or every truck's delivery tour."""

    def __init__(self, day: Day, side: int) -> None:
        self.day = day
        self.side = side
        self.dock = day.dock
        self.km = np.asarray(day.km)[side]
        self.drive = np.asarray(day.drive)[side]
        self.opens = np.asarray(day.opens)[side]
        self.closes = np.asarray(day.closes)[side]
        self.service = np.asarray(day.service)[side]
        nodes = day.orders + day.trucks
        self.place = np.asarray(day.place)[side, np.minimum(np.arange(nodes + 1), day.dock)]
        self.successor = np.zeros(nodes, np.int32)
        self.predecessor = np.zeros(nodes, np.int32)
        self.truck_of = np.zeros(nodes, np.int32)
        self.departure = np.zeros(nodes)
        self.elapsed = np.zeros(nodes)
        self.latest = np.zeros(nodes)
        self.leg_km = np.zeros(nodes)
        self.release = np.zeros(day.orders)
        self.load = np.zeros(day.trucks)
        self.back = np.zeros(day.trucks)
        self.latest_start = np.zeros(day.trucks)

    def clear(self) -> cython.void:
        index: cython.int
        for index in range(self.dock):
            self.truck_of[index] = -1
        for index in range(self.day.trucks):
            home: cython.int = self.dock + index
            self.successor[home] = self.predecessor[home] = home
            self.latest[home] = self.day.shift_end[index]
            self.retime(index)

    def is_empty(self, truck: cython.int) -> cython.bint:
        return bool(self.successor[self.dock + truck] >= self.dock)

    def is_feasible(self, truck: cython.int) -> cython.bint:
        """Tell whether the tour has all its roads, keeps its windows and fits in the truck."""
        node: cython.int = self.successor[self.dock + truck]
        while node < self.dock:
            if self.departure[node] - self.service[node] > self.closes[node] + self.day.slack:
                return False
            node = self.successor[node]
        on_time: cython.bint = self.back[truck] <= self.day.shift_end[truck] + self.day.slack
        return on_time and bool(self.load[truck] <= self.day.capacity[truck] + self.day.slack)

    def insert(
        self, order: cython.int, truck: cython.int, after: cython.int, release: cython.double
    ) -> cython.void:
        """Insert a stop behind the node `after`. The tour will not start before `release`."""
        self.successor[order] = self.successor[after]
        self.predecessor[order] = after
        self.predecessor[self.successor[after]] = order
        self.successor[after] = order
        self.truck_of[order] = truck
        self.release[order] = release
        self.retime(truck)

    def remove(self, order: cython.int) -> cython.void:
        if self.truck_of[order] < 0:
            return
        self.successor[self.predecessor[order]] = self.successor[order]
        self.predecessor[self.successor[order]] = self.predecessor[order]
        self.retime(self.truck_of[order])
        self.truck_of[order] = -1

    def retime(self, truck: cython.int) -> cython.void:
        """Work out a tour's latest times backwards, and then its earliest times forwards."""
        home: cython.int = self.dock + truck
        pace: cython.double = self.day.pace[truck]
        now: cython.double = self.day.shift_start[truck]
        limit: cython.double = self.day.shift_end[truck]
        load: cython.double = 0.0
        ahead: cython.int = self.dock
        node: cython.int = self.predecessor[home]
        while node != home:
            limit -= self._drive(node, ahead) * pace + self.service[node]
            limit = min(limit, self.closes[node])
            self.latest[node] = limit
            self.leg_km[node] = self.km[self.place[node], self.place[ahead]]
            now = max(now, self.release[node])
            load += self.day.quantity[node]
            ahead = node
            node = self.predecessor[node]
        self.load[truck] = load
        self.departure[home] = self.back[truck] = now
        self.latest_start[truck] = self.day.never
        self.leg_km[home] = 0.0
        if ahead == self.dock:
            return
        self.latest_start[truck] = limit - self._drive(self.dock, ahead) * pace
        self.leg_km[home] = self.km[self.place[self.dock], self.place[ahead]]
        here: cython.int = self.dock
        elapsed: cython.double = 0.0
        node = ahead
        while node != home:
            minutes: cython.double = self._drive(here, node) * pace
            now = max(now + minutes, self.opens[node]) + self.service[node]
            elapsed += minutes + self.service[node]
            self.departure[node] = now
            self.elapsed[node] = elapsed
            here = node
            node = self.successor[node]
        self.back[truck] = now + self._drive(here, self.dock) * pace

    def lateness(
        self, order: cython.int, truck: cython.int, after: cython.int, release: cython.double
    ) -> cython.double:
        """Return by how many minutes an insertion would miss a window; at most 0 if it fits."""
        pace: cython.double = self.day.pace[truck]
        ahead: cython.int = self.successor[after]
        now: cython.double = max(self.departure[after], release + self.elapsed[after])
        now = max(now + self._drive(after, order) * pace, self.opens[order])
        late: cython.double = now - self.closes[order]
        now += self.service[order] + self._drive(order, ahead) * pace
        late = max(late, now - self.latest[ahead])
        if release > self.departure[self.dock + truck]:
            late = max(late, release - self.latest_start[truck])
        return late

    def return_with(self, order: cython.int, truck: cython.int, after: cython.int) -> cython.double:
        """Return when the tour would be back at the dock after an insertion."""
        pace: cython.double = self.day.pace[truck]
        now: cython.double = self.departure[after]
        here: cython.int = min(after, self.dock)
        node: cython.int = order
        while node < self.dock:
            now = max(now + self._drive(here, node) * pace, self.opens[node]) + self.service[node]
            here = node
            node = self.successor[after if node == order else node]
        return float(now + self._drive(here, self.dock) * pace)

    def _drive(self, origin: cython.int, target: cython.int) -> cython.double:
        drive: cython.double = self.drive[self.place[origin], self.place[target]]
        return drive
