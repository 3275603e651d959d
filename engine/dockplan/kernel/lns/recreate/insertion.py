# cython: infer_types=True
"""Cheapest insertion: finds the best position for one stop, among a shortlist of tours.

`insertion_cost` says how a position is priced. This module decides which positions are worth
pricing. Each is overlooked with a small chance, the blink of Christiaens and Vanden Berghe, so that
the same ruin is not always mended in the same way.
"""

import cython
import numpy as np
from cython.cimports.libc.math import INFINITY

from dockplan.kernel.lns.setup import SideSetup

if not cython.compiled:
    from dockplan.kernel.lns.costs import CostEvaluator
    from dockplan.kernel.lns.recreate.insertion_cost import InsertionCost
    from dockplan.kernel.lns.recreate.shortlist import Shortlist
    from dockplan.kernel.lns.solution.solution import Solution
    from dockplan.kernel.random_generator import RandomGenerator


@cython.final
@cython.cclass
class Inserter:
    """Works on one side of the dock: `find` a position, and then `insert` the stop there."""

    def __init__(
        self,
        solution: Solution,
        costs: CostEvaluator,
        side: SideSetup,
        rng: RandomGenerator,
        blink: float,
    ) -> None:
        self.day, self.solution, self.costs, self.rng = costs.day, solution, costs, rng
        self.tours = solution.deliveries if side.tables.number else solution.pickups
        self.other = solution.pickups if side.tables.number else solution.deliveries
        self.insertion_cost = InsertionCost(costs, self.tours, self.other, side)
        self.neighbours = self.tours.neighbours()
        self.shortlist = Shortlist(self.tours, self.other, self.neighbours, rng)
        self.cost_share, self.blink, self.ignores_times = side.cost_share, blink, False
        self.with_room = np.zeros(max(self.day.trucks, self.neighbours.width), np.int32)
        # The best position so far: after the node `previous` in the tour of `truck`, at `cost`.
        self.cost, self.truck, self.previous = 0.0, -1, -1
        # For the ruins of this side. Numbering them tells which tours the present one has cut, with
        # nothing to reset. On a large day, `region` is the stop around which they work.
        self.last_cut, self.cuts, self.region = np.zeros(self.day.trucks, np.uint64), 0, 0

    def find(self, order: cython.int, limit: cython.double) -> cython.bint:
        """Looks for the cheapest position, and tells whether one costs less than the limit."""
        self.cost = limit
        self.truck = -1
        # Once here, as a division for each tour is slow.
        self.minutes_per_cost = 1 / self.costs.time_warp_penalty.value
        quantity = self.day.quantity[order]
        pin = self.tours.pinned[order]
        if pin >= 0:
            self._try_tour(order, pin)
            return self.truck >= 0
        if self.other.truck_of[order] >= 0:
            self.shortlist.add(self.other.truck_of[order])
        if self.solution.has_long_tours() and not self.ignores_times:
            self._try_near(order)
            return self.truck >= 0
        # Which tours have room is as good as random, so they are gathered without a branch.
        found: cython.int = 0
        for index in range(self.shortlist.size):
            truck = self.shortlist.trucks[index]
            self.with_room[found] = truck
            found += quantity <= self.tours.room[truck]
        for index in range(found):
            self._try_tour(order, self.with_room[index])
        if not self.costs.load_penalty.forbids():
            penalty = self.costs.load_penalty.value
            for index in range(self.shortlist.size):
                truck = self.shortlist.trucks[index]
                if 0 < penalty * min(quantity, quantity - self.tours.room[truck]) < self.cost:
                    self._try_tour(order, truck)
        return self.truck >= 0

    def insert(self, order: cython.int) -> cython.void:
        """Puts the stop at the position that was just found."""
        self.solution.put(self.tours, self.other, order, self.previous, self.truck)
        if self.tours.size[self.truck] == 1:
            self.shortlist.add_idle()

    def _try_tour(self, order: cython.int, truck: cython.int) -> cython.void:
        """Tries each position of a tour that lies near enough to the stop's window in time."""
        truck_cost, orders = 0.0, self.tours.orders
        # A truck that is in use and has room adds nothing, which spares most of these calls.
        has_room: cython.bint = self.day.quantity[order] <= self.tours.room[truck]
        if self.tours.has_fit_rules or not (has_room and self.tours.size[truck]):
            truck_cost = self.insertion_cost.of_truck(order, truck)
            if truck_cost == INFINITY:
                return
        here, cost_per_km = self.tours.place[order], self.day.cost_per_km[truck]
        # In a road table one more stop can speed a tour up, at best by all of its time warp.
        most_saved = self.tours.time_warp[truck] * self.costs.time_warp_penalty.value
        # A position further than this out of the stop's window costs more than the best so far.
        minutes = (self.cost - truck_cost + most_saved) * self.minutes_per_cost
        if self.ignores_times or minutes > self.tours.most_time_warp:
            minutes = self.day.never
        minutes = max(0.0, minutes) + self.day.slack
        too_soon = self.tours.opens[order] + self.tours.service[order] - minutes
        too_late = self.tours.closes[order] + minutes
        previous: cython.int = orders + truck
        following = self.tours.successor[previous]
        while self.tours.suffix[following].latest_start < too_soon:
            if following >= orders:
                return
            previous = following
            following = self.tours.successor[previous]
        km_there = self.tours.km_to[here, self.tours.place[previous]]
        while self.tours.prefix[previous].earliest_end <= too_late:
            following = self.tours.successor[previous]
            onward = self.tours.place[following]
            detour = km_there + self.tours.km_from[here, onward] - self.tours.leg[previous]
            cost: cython.double = truck_cost + detour * cost_per_km
            if cost - most_saved < self.cost:
                self._try_position(order, truck, previous, cost)
            if following >= orders:
                return
            previous = following
            km_there = self.tours.km_to[here, onward]

    def _try_near(self, order: cython.int) -> cython.void:
        """Tries a granular neighbourhood in long tours: beside the nearest stops, and the ends."""
        self.neighbours.find(order)
        for index in range(1, self.neighbours.width):
            stop = self.neighbours.nearest[order, index]
            truck = self.tours.truck_of[stop]
            if truck >= 0:
                km = self.neighbours.km[order, index]
                self._try_gap(order, truck, self.tours.predecessor[stop], km)
                self._try_gap(order, truck, stop, km)
        km = min(
            self.tours.km_between(order, self.day.dock), self.tours.km_between(self.day.dock, order)
        )
        for index in range(self.shortlist.size):
            truck = self.shortlist.trucks[index]
            self._try_gap(order, truck, self.tours.orders + truck, km)
            self._try_gap(order, truck, self.tours.predecessor[self.tours.orders + truck], km)

    def _try_gap(
        self,
        order: cython.int,
        truck: cython.int,
        previous: cython.int,
        km_to_an_end: cython.double,
    ) -> cython.void:
        """Tries one position, unless a bound on its detour or on its time warp rules it out.

        A gap whose other end is nearer is tried from that end, so most need no distance read.
        """
        cost_per_km, leg = self.day.cost_per_km[truck], self.tours.leg[previous]
        if (2 * km_to_an_end - leg) * cost_per_km >= self.cost:
            return
        following, here = self.tours.successor[previous], self.tours.place[order]
        late: cython.double = max(
            self.tours.prefix[previous].earliest_end - self.tours.closes[order],
            self.tours.opens[order] - self.tours.suffix[following].latest_start,
        )
        if late > 0 and late * self.costs.time_warp_penalty.value >= self.cost:
            return
        km: cython.double = self.tours.km_to[here, self.tours.place[previous]]
        km += self.tours.km_from[here, self.tours.place[following]]
        cost: cython.double = (km - leg) * cost_per_km
        if cost < self.cost:
            cost += self.insertion_cost.of_truck(order, truck)
            if cost < self.cost:
                self._try_position(order, truck, previous, cost)

    def _try_position(
        self, order: cython.int, truck: cython.int, previous: cython.int, cost: cython.double
    ) -> cython.void:
        """Adds the rest of the price to that of the truck and the detour, and keeps the best."""
        if self.tours.site.begun.has_fixed and not self.tours.may_follow(previous):
            return
        if self.costs.change_penalty:
            changes = self.tours.deviation.added(order, truck, previous)
            cost += changes * self.costs.next_change_penalty()
        if not self.ignores_times:
            cost += self.insertion_cost.of_timing(order, truck, previous, self.cost - cost)
        if cost < self.cost and self.rng.uniform() >= self.blink:
            self.cost = cost
            self.truck = truck
            self.previous = previous
