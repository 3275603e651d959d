# cython: infer_types=True
"""Cheapest feasible insertion of one stop, for initial plans and repair.

An insertion must keep the time windows, the truck's capacity, the stop's pin and the dock's timing.
Deliveries are inserted first, knowing only how early each order could reach the dock, which is its
release time. Pickups are then inserted so that every delivery tour can still leave in time. A
`cautious` insertion leaves room for the handling of orders that are yet to come.
"""

import cython
import numpy as np

if not cython.compiled:
    from dockplan.kernel.arrays import F1
    from dockplan.kernel.day import Day
    from dockplan.kernel.paper.codes import Fate
    from dockplan.kernel.paper.fitness import Fitness
    from dockplan.kernel.paper.tours import LinkedTours
    from dockplan.kernel.random_generator import RandomGenerator


def _earliest_at_dock(day: Day) -> F1:
    """When the fastest truck, leaving first, would be back with each order alone."""
    drives = np.array([day.drive_out, day.drive_home])[:, 0]
    out, home = np.where(drives < day.never, drives, 0.0) * np.min(day.pace)
    start = np.maximum(np.min(day.shift_start) + out, np.asarray(day.opens)[0])
    return np.array(start + np.asarray(day.service)[0] + home, np.float64)


class Placing:
    """Builds the tours of both sides, one insertion at a time.

    The best insertion found is in `truck`, behind the node `after`. `unloads` and `loads` are what
    each truck transfers at the dock, and `withheld` trucks take only required or pinned stops.
    """

    def __init__(self, fitness: Fitness, rng: RandomGenerator) -> None:
        day: Day = fitness.day
        self.day = day
        self.rng = rng
        self.fitness = fitness
        self.pickups = LinkedTours(day, 0)
        self.deliveries = LinkedTours(day, 1)
        self.at_dock = _earliest_at_dock(day)
        self.unloads = np.zeros(day.trucks)
        self.loads = np.zeros(day.trucks)
        self.withheld = np.zeros(day.trucks, np.int32)
        self.candidates = np.zeros(day.trucks, np.int32)
        self.cautious = False
        self.truck = self.after = 0
        # Blinks skip a position now and then: some best plans follow from no greedy order.
        self.blink = 1.0 / (day.orders + 4)

    def clear(self) -> cython.void:
        self.pickups.clear()
        self.deliveries.clear()
        for truck in range(self.day.trucks):
            self.unloads[truck] = self.loads[truck] = 0.0

    def append(self, tours: LinkedTours, order: cython.int, truck: cython.int) -> cython.int:
        """Put the stop last in this tour if it fits there; returns its fate."""
        self.cautious = False
        pin: cython.int = self.day.pinned[tours.side, order]
        if pin >= 0 and pin != truck:
            return Fate.MOVED_FOR_PIN
        if tours.load[truck] + self.day.quantity[order] > self.day.capacity[truck] + self.day.slack:
            return Fate.MOVED_FOR_LOAD
        last: cython.int = tours.predecessor[self.day.dock + truck]
        if not self.fits(tours, order, truck, last):
            return Fate.MOVED_FOR_TIME
        self.truck, self.after = truck, last
        self.commit(tours, order)
        return Fate.STAYS

    def place(self, tours: LinkedTours, order: cython.int, cautious: cython.bint) -> cython.bint:
        """Put the stop where it fits and costs least, if there is such a place."""
        self.cautious = cautious
        if not self.find(tours, order, self.blink):
            self.cautious = False
            if not self.find(tours, order, 0.0):
                return False
        self.commit(tours, order)
        return True

    def find(self, tours: LinkedTours, order: cython.int, blink: cython.double) -> cython.bint:
        """Put the cheapest place that fits in `truck` and `after`; returns whether one does."""
        self.least = self.day.never
        dock: cython.int = tours.dock
        pin: cython.int = self.day.pinned[tours.side, order]
        for index in range(self.list_trucks(tours, order, pin)):
            truck: cython.int = self.candidates[index]
            rate: cython.double = self.day.cost_per_km[truck]
            fixed: cython.double = self.day.fixed_cost[truck]
            if fixed and not (self.pickups.is_empty(truck) and self.deliveries.is_empty(truck)):
                fixed = 0.0
            after: cython.int = dock + truck
            here: cython.int = tours.place[order]
            while True:
                ahead: cython.int = tours.successor[after]
                km: cython.double = tours.km[tours.place[after], here] - tours.leg_km[after]
                cost: cython.double = fixed + (km + tours.km[here, tours.place[ahead]]) * rate
                # One branch in place of three: the windows are hard to predict.
                if (
                    (cost < self.least)
                    & (tours.departure[after] <= tours.closes[order] + self.day.slack)
                    & (tours.opens[order] <= tours.latest[ahead] + self.day.slack)
                ) and (self.fits(tours, order, truck, after) and self.rng.uniform() >= blink):
                    self.least, self.truck, self.after = cost, truck, after
                if ahead >= dock:
                    break
                after = ahead
        return self.least < self.day.never

    def list_trucks(self, tours: LinkedTours, order: cython.int, pin: cython.int) -> cython.int:
        """Put the trucks that have room in `candidates`; returns how many.

        Ties go to the first, which is often the one that would keep the order on board.
        """
        truck: cython.int = self.rng.below(self.day.trucks)
        if pin >= 0:
            truck = pin
        elif tours.side == 0 and self.rng.below(2):
            truck = self.deliveries.truck_of[order]
        room: cython.double = self.day.quantity[order] - self.day.slack
        may_use_withheld: cython.int = self.day.required[order] or pin >= 0
        count: cython.int = 0
        for _turn in range(self.day.trucks if pin < 0 else 1):
            self.candidates[count] = truck
            count += (tours.load[truck] + room <= self.day.capacity[truck]) & (
                self.withheld[truck] <= may_use_withheld
            )
            truck = truck + 1 if truck + 1 < self.day.trucks else 0
        return count

    def fits(
        self, tours: LinkedTours, order: cython.int, truck: cython.int, after: cython.int
    ) -> cython.bint:
        """Tell whether an insertion keeps the time windows and, for a pickup, the transfers."""
        release: cython.double = self.release(tours.side, order, truck)
        if tours.lateness(order, truck, after, release) > self.day.slack:
            return False
        return tours.side == 1 or self.dock_delay(order, truck, after) <= self.day.slack

    def force(self, tours: LinkedTours, order: cython.int) -> cython.void:
        """Put a stop that fits nowhere where its penalty looks least."""
        self.cautious = False
        pin: cython.int = self.day.pinned[tours.side, order]
        offset: cython.int = self.rng.below(self.day.trucks)
        least: cython.double = -1.0
        for turn in range(self.day.trucks if pin < 0 else 1):
            truck: cython.int = (offset + turn) % self.day.trucks if pin < 0 else pin
            over: cython.double = tours.load[truck] + self.day.quantity[order]
            over = self.fitness.per_unit * max(0.0, over - self.day.capacity[truck])
            if 0.0 <= least <= over:
                continue
            release: cython.double = self.release(tours.side, order, truck)
            after: cython.int = self.day.dock + truck
            while True:
                late: cython.double = tours.lateness(order, truck, after, release)
                if tours.side == 0:
                    late = max(late, self.dock_delay(order, truck, after))
                late = min(max(0.0, late), self.fitness.no_road_minutes)
                penalty: cython.double = over + self.fitness.per_minute * late
                if least < 0 or penalty < least or (penalty == least and self.rng.below(2)):
                    least, self.truck, self.after = penalty, truck, after
                after = tours.successor[after]
                if after >= self.day.dock:
                    break
        self.commit(tours, order)

    def commit(self, tours: LinkedTours, order: cython.int) -> cython.void:
        """Make the insertion in `truck` and `after`, and add up what it transfers at the dock."""
        tours.insert(order, self.truck, self.after, self.release(tours.side, order, self.truck))
        taker: cython.int = self.deliveries.truck_of[order]
        if taker != self.truck:
            self.unloads[self.truck] += self.day.quantity[order]
            self.loads[taker] += self.day.quantity[order]

    def release(self, side: cython.int, order: cython.int, truck: cython.int) -> cython.double:
        """Return the release time: how early a tour with this stop can leave the dock."""
        if side == 0:
            return 0.0
        earliest: cython.double = self.at_dock[order]
        if self.cautious:
            earliest += self.fitness.handling(self.day.quantity[order])
            earliest += self.fitness.handling(self.day.capacity[truck])
        return earliest

    def dock_delay(self, order: cython.int, truck: cython.int, after: cython.int) -> cython.double:
        """Return the most that this pickup would make a delivery tour leave late, (20) to (25)."""
        taker: cython.int = self.deliveries.truck_of[order]
        handed: cython.double = 0.0 if taker == truck else self.day.quantity[order]
        done: cython.double = self.pickups.return_with(order, truck, after)
        done += self.fitness.handling(self.unloads[truck] + handed)
        delay: cython.double = done - self.last_loading(truck, 0.0)
        node: cython.int = self.pickups.successor[self.day.dock + truck]
        while node < self.day.dock:
            delay = max(delay, done - self.last_loading(self.deliveries.truck_of[node], 0.0))
            node = self.pickups.successor[node]
        if handed:
            done = max(done, self.unloaded_at(taker))
            node = self.deliveries.successor[self.day.dock + taker]
            while node < self.day.dock:
                if self.pickups.truck_of[node] >= 0:
                    done = max(done, self.unloaded_at(self.pickups.truck_of[node]))
                node = self.deliveries.successor[node]
            delay = max(delay, done - self.last_loading(taker, handed))
        return delay

    def last_loading(self, truck: cython.int, more: cython.double) -> cython.double:
        """Return the latest start of a truck's loading, with `more` to load."""
        quantity: cython.double = self.loads[truck] + more
        if self.cautious:
            quantity = self.deliveries.load[truck]
        return float(self.deliveries.latest_start[truck] - self.fitness.handling(quantity))

    def unloaded_at(self, truck: cython.int) -> cython.double:
        return float(self.pickups.back[truck] + self.fitness.handling(self.unloads[truck]))
