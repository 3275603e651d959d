# cython: infer_types=True
"""The cheapest feasible insertion of one order into a plan in which no other stop moves.

It lists the positions for each stop, and tries pairs of them from the cheapest up. The reasons for
unserved orders come from here, so it also notes what ruled positions out.
"""

import cython
import numpy as np
from cython.cimports.libc.math import INFINITY

if not cython.compiled:
    from dockplan.kernel.lns.solution.solution import Solution
    from dockplan.kernel.lns.solution.tours import Tours

HINDRANCES = (None, "duty", "breaks", "doors")
NOTHING = cython.declare(cython.int, 0)
HOURS = cython.declare(cython.int, 1)
BREAKS = cython.declare(cython.int, 2)
DOORS = cython.declare(cython.int, 3)


@cython.final
@cython.cclass
class Positions:
    """The positions on one side that have the room and the time for a stop, the dock aside."""

    def __init__(self, solution: Solution, tours: Tours, other: Tours) -> None:
        self.day, self.solution, self.tours, self.other = solution.day, solution, tours, other
        nodes = self.day.orders + self.day.trucks
        # By position. `verdict` is 1 if it upsets no other tour, -1 if it does, and 0 until tried.
        self.truck, self.previous, self.verdict = np.zeros((3, nodes), np.int32)
        self.cost, self.back = np.zeros((2, nodes))
        self.most_room = np.zeros(3)  # in quantity, weight and volume

    def find(self, order: cython.int) -> None:
        """Lists the positions. `least_cost` and the rooms count all trucks that may serve it."""
        tours = self.tours
        self.size, self.least_cost, self.has_shortcut, self.has_room = 0, INFINITY, False, False
        self.most_room[:], self.has_road, self.has_truck = 0.0, False, False
        if tours.by_others[order]:
            # One position that is on no truck, and costs nothing.
            self.size, self.least_cost, self.by_cost = 1, 0.0, np.zeros(1, np.int32)
            self.truck[0], self.cost[0], self.verdict[0] = -1, 0.0, 1
            self.back[0] = self.other.others_finish[order]
            return
        for truck in range(self.day.trucks):
            if tours.pinned[order] in (-1, truck) and tours.may_serve(order, truck):
                self.has_truck = True
                self._note_room(order, truck)
                previous: cython.int = tours.orders + truck
                for _ in range(tours.size[truck] + 1):
                    if tours.may_follow(previous):
                        self._note(order, truck, previous)
                    previous = tours.successor[previous]
        self.by_cost = np.argsort(self.cost[: self.size], kind="stable").astype(np.int32)

    def slot(self, position: cython.int) -> tuple[int, int]:
        """Gives a position's truck, and the node after which the stop goes."""
        return self.truck[position], self.previous[position]

    def _note_room(self, order: cython.int, truck: cython.int) -> cython.void:
        room, slack = self.tours.room[truck], self.day.slack
        self.most_room[0] = max(self.most_room[0], room - slack)
        self.most_room[1] = max(self.most_room[1], self.tours.weight_room[truck] - slack)
        self.most_room[2] = max(self.most_room[2], self.tours.volume_room[truck] - slack)
        if self.day.quantity[order] <= room and self.tours.fits(order, truck, -1):
            self.has_room = True

    def _note(self, order: cython.int, truck: cython.int, previous: cython.int) -> cython.void:
        """Lists one position if it has the road, the room and the time."""
        following, here = self.tours.successor[previous], self.tours.place[order]
        origin, target = self.tours.place[previous], self.tours.place[following]
        drive = self.tours.drive_to[here, origin] + self.tours.drive_from[here, target]
        if drive >= self.day.never:
            return
        km = self.tours.km_to[here, origin] + self.tours.km_from[here, target]
        cost = (km - self.tours.leg[previous]) * self.day.cost_per_km[truck]
        self.least_cost = min(self.least_cost, cost)
        if self.day.quantity[order] > self.tours.room[truck]:
            return
        if not self.tours.fits(order, truck, -1):
            return
        self.has_road = True
        tour = self.tours.with_stop(order, truck, previous)
        if tour.time_warp - self.tours.time_warp[truck] <= self.day.slack:
            self.has_shortcut |= drive < self.tours.drive_from[origin, target] - self.day.slack
            self.truck[self.size] = truck
            self.previous[self.size] = previous
            self.cost[self.size] = cost
            self.back[self.size] = tour.earliest_end
            self.verdict[self.size] = 0
            self.size += 1

    def put(self, order: cython.int, position: cython.int) -> cython.void:
        if self.truck[position] < 0:
            return
        self.tours.is_handed_over[order] = self.tours.others_across[order]
        self.solution.put(
            self.tours, self.other, order, self.previous[position], self.truck[position]
        )


@cython.final
@cython.cclass
class OrderInserter:
    """Pairs up the positions of an order's pickup and of its delivery."""

    def __init__(self, solution: Solution, is_feasible: bool) -> None:
        """A plan that `is_feasible` must stay so, even if the search's times for it are not."""
        self.solution, inbound, outbound = solution, solution.pickups, solution.deliveries
        self.pickups = Positions(solution, inbound, outbound)
        self.deliveries = Positions(solution, outbound, inbound)
        self.sync_violation = inbound.total_sync_violation + outbound.total_sync_violation
        self.time_warp = inbound.total_time_warp + outbound.total_time_warp
        self.excess_duty = solution.duty.total_excess
        self.violation = 0.0 if is_feasible else solution.timer.violation
        self.profit = solution.profit()

    def cheapest(self, order: cython.int, timetables: cython.int) -> tuple[float, int, int]:
        """Gives the least cost and a position on each side, among those found; or infinity.

        Only so many `timetables` are made. `hindrance` is what ruled out the first pair that the
        windows and the hand-overs allow.
        """
        inbound, outbound = self.pickups, self.deliveries
        least: cython.double = INFINITY
        best = -1, -1
        is_handed: cython.bint = True
        self.hindrance, self.timetables_left, self.is_exhaustive = NOTHING, timetables, True
        for first in range(inbound.size):
            pickup = inbound.by_cost[first]
            for second in range(outbound.size):
                delivery = outbound.by_cost[second]
                cost: cython.double = inbound.cost[pickup] + outbound.cost[delivery]
                if cost > least or not self.is_exhaustive:
                    break
                giver, taker = inbound.truck[pickup], outbound.truck[delivery]
                cost += self._fixed_cost(giver) + (self._fixed_cost(taker) if taker != giver else 0)
                if (
                    (cost < least or (cost == least and taker == giver and is_handed))
                    and inbound.back[pickup] + outbound.back[delivery] <= self.solution.day.slack
                    and self._may_do(inbound, outbound, order, pickup)
                    and self._may_do(outbound, inbound, order, delivery)
                ):
                    inbound.put(order, pickup)
                    outbound.put(order, delivery)
                    cost = self._timed_cost(cost, least) if self._holds() else INFINITY
                    self.solution.undo()
                    if cost < INFINITY and cost <= least:
                        least, best, is_handed = cost, (pickup, delivery), taker != giver
        return least, best[0], best[1]

    def _fixed_cost(self, truck: cython.int) -> cython.double:
        is_new: cython.bint = truck >= 0 and self.solution.pickups.tour_count[truck] == 0
        return self.solution.day.fixed_cost[truck] if is_new else 0.0

    def _may_do(
        self, positions: Positions, other: Positions, order: cython.int, position: cython.int
    ) -> cython.bint:
        """Tries a stop alone: one that upsets the plan by itself rules out all its pairs."""
        if positions.verdict[position] == 0 and not other.has_shortcut:
            positions.put(order, position)
            positions.verdict[position] = 1 if self._holds() else -1
            self.solution.undo()
        verdict: cython.int = positions.verdict[position]
        return verdict >= 0

    def _holds(self) -> cython.bint:
        """Tells whether the tours and the hand-overs are no worse than in the plan."""
        growth = (
            self.solution.pickups.total_sync_violation
            + self.solution.deliveries.total_sync_violation
            - self.sync_violation
        )
        growth += max(
            0.0,
            self.solution.pickups.total_time_warp
            + self.solution.deliveries.total_time_warp
            - self.time_warp,
        )
        if growth >= self.solution.day.slack / 2:
            return False
        if self.solution.duty.total_excess - self.excess_duty < self.solution.day.slack / 2:
            return True
        self.hindrance = self.hindrance or HOURS
        return False

    def _timed_cost(self, cost: cython.double, limit: cython.double) -> cython.double:
        """Gives the cost with the wages; infinite if the timetable fails or is not worth it."""
        if not self.solution.timer.is_needed:
            return cost
        if self.profit - self.solution.totals().profit - self.solution.timer.waiting_wages > limit:
            return INFINITY
        if self.timetables_left == 0:
            self.is_exhaustive = False
            return INFINITY
        self.timetables_left -= 1
        self.solution.timer.retime(self.violation + self.solution.day.slack)
        if self.solution.timer.violation <= self.violation + self.solution.day.slack / 2:
            return self.profit - self.solution.totals().profit
        if self.solution.timer.timetable.late_by_breaks:
            self.hindrance = self.hindrance or BREAKS
        self.hindrance = self.hindrance or (
            DOORS if self.solution.timer.timetable.late_by_doors else HOURS
        )
        return INFINITY
