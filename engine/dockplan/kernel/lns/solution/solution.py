# cython: infer_types=True
"""The solution that one search is working on, changed in place.

    Solution ── pickups, deliveries: Tours    who drives where, and the segments of each tour
             ── selection: Selection          which orders are served
             ── duty: DutyEstimate            the least duty of each truck
             ── timer: Timer                  doors, breaks and waiting, from the full timetable

An iteration changes it with `put`, `take` and `drop`, and ends with `commit` or `undo`. It may
break rules; `costs` says what that costs.
"""

import cython
import numpy as np
from numpy.typing import NDArray

from dockplan.kernel.lns.setup import Setup
from dockplan.kernel.lns.totals import Summary

if not cython.compiled:
    from dockplan.kernel.arrays import I2
    from dockplan.kernel.day import Day
    from dockplan.kernel.lns.base_solution import BaseSolution
    from dockplan.kernel.lns.solution.duty import DutyEstimate
    from dockplan.kernel.lns.solution.timer import Timer
    from dockplan.kernel.lns.solution.tours import Tours
    from dockplan.kernel.lns.totals import Totals

LONG_TOUR = cython.declare(cython.int, 20)
LEAST_SERVED_FOR_LONG_TOURS = cython.declare(cython.int, 150)


@cython.cclass
class Solution(BaseSolution):
    """Both sides of the dock. Its `successors` are those of its tours, by [side, node]."""

    def __init__(self, day: Day, setup: Setup) -> None:
        self.duty = DutyEstimate(setup.site)
        shared = np.zeros(day.orders + day.trucks), np.zeros(day.trucks, np.int32)
        self.pickups = Tours(day, self.duty, setup.pickups.tables, *shared, setup.most_time_warp)
        self.deliveries = Tours(
            day, self.duty, setup.deliveries.tables, *shared, setup.most_time_warp
        )
        BaseSolution.__init__(self, day, setup, Timer(self.pickups, self.deliveries))

    def stay_near(self, successors: I2) -> None:
        self.pickups.deviation.count_from(successors[0])
        self.deliveries.deviation.count_from(successors[1])
        trucks = np.maximum(self.pickups.deviation.old_truck, self.deliveries.deviation.old_truck)
        self.selection.stay_near(trucks[: self.day.orders] >= 0)

    def put(
        self, tours: Tours, other: Tours, order: cython.int, previous: cython.int, truck: cython.int
    ) -> cython.void:
        """Inserts the order's stop on one side, after the node `previous`."""
        tours.undo_log.note(truck)
        tours.link(order, previous, truck)
        tours.refresh(truck, other)
        partner = other.truck_of[order]
        if partner >= 0 and other.is_handed_over[order] != (partner != truck):
            other.undo_log.note(partner)
            other.refresh(partner, tours)

    def take(self, tours: Tours, other: Tours, order: cython.int) -> cython.void:
        """Removes the order's stop on one side, unless it is fixed. The order stays served."""
        truck = tours.truck_of[order]
        if truck >= 0 and not tours.fixed[order]:
            tours.undo_log.note(truck)
            tours.unlink(order)
            tours.refresh(truck, other)

    def drop(self, order: cython.int) -> cython.void:
        self.take(self.pickups, self.deliveries, order)
        self.take(self.deliveries, self.pickups, order)
        self.selection.set_served(order, self._is_placed(order))

    def _is_placed(self, order: cython.int) -> cython.bint:
        """Tells whether each of its stops is on a tour, or is made by others."""
        inbound: cython.int = self.pickups.truck_of[order] + self.pickups.by_others[order]
        outbound: cython.int = self.deliveries.truck_of[order] + self.deliveries.by_others[order]
        return min(inbound, outbound) >= 0

    def saving(self, order: cython.int) -> cython.double:
        inbound = self.pickups.saving(order, self.deliveries)
        return inbound + self.deliveries.saving(order, self.pickups)

    def mark_changes(self) -> cython.void:
        for index in range(self.pickups.undo_log.count):
            self.unsaved.add(self.pickups.undo_log.trucks[index])
        for index in range(self.deliveries.undo_log.count):
            self.unsaved.add(self.deliveries.undo_log.trucks[index])

    def copy_truck(self, truck: cython.int, successors: I2) -> cython.void:
        self.pickups.copy_tour(truck, successors)
        self.deliveries.copy_tour(truck, successors)

    def is_changed(self) -> cython.bint:
        return self.pickups.undo_log.differs() or self.deliveries.undo_log.differs()

    def commit(self) -> cython.void:
        self.pickups.undo_log.clear()
        self.deliveries.undo_log.clear()
        self.selection.commit()
        self.timer.commit()

    def undo(self) -> cython.void:
        self.pickups.revert()
        self.deliveries.revert()
        for index in range(self.pickups.undo_log.count):
            self.pickups.refresh(self.pickups.undo_log.trucks[index], self.deliveries)
        for index in range(self.deliveries.undo_log.count):
            self.deliveries.refresh(self.deliveries.undo_log.trucks[index], self.pickups)
        self.selection.revert()
        self.timer.revert()
        self.commit()

    def load(self, successors: I2) -> None:
        for truck in range(self.day.trucks):
            self.pickups.clear(truck)
            self.deliveries.clear(truck)
        for truck in range(self.day.trucks):
            self.pickups.link_tour(truck, successors)
            self.deliveries.link_tour(truck, successors)
        for truck in range(self.day.trucks):
            self.pickups.refresh(truck, self.deliveries)
        for truck in range(self.day.trucks):
            self.deliveries.refresh(truck, self.pickups)
        for order in range(self.day.orders):
            self.selection.set_served(order, self._is_placed(order))
        self.timer.retime(self.day.never)
        self.commit()
        self.recount()

    def successors(self) -> NDArray[np.int32]:
        return np.array([self.pickups.successor, self.deliveries.successor])

    def recount(self) -> cython.void:
        self.selection.recount()
        self.pickups.total_cost = self.deliveries.total_cost = 0.0
        for truck in range(self.day.trucks):
            fixed_cost = self.day.fixed_cost[truck] if self.pickups.tour_count[truck] else 0.0
            self.pickups.total_cost += self.pickups.cost[truck] + fixed_cost
            self.deliveries.total_cost += self.deliveries.cost[truck]

    def totals(self) -> Totals:
        wages: cython.double = self.duty.total_wages + self.timer.waiting_wages
        warped = self.pickups.warped_tours + self.deliveries.warped_tours
        time_warp = self.pickups.total_time_warp + self.deliveries.total_time_warp
        out_of_sync = self.pickups.sync_violations + self.deliveries.sync_violations
        sync_violation = self.pickups.total_sync_violation + self.deliveries.total_sync_violation
        overloaded = self.pickups.excess_load.trucks + self.deliveries.excess_load.trucks
        return Totals(
            self.selection.margin - self.pickups.total_cost - self.deliveries.total_cost - wages,
            time_warp if warped else 0.0,
            sync_violation if out_of_sync else 0.0,
            self.pickups.excess_load.total + self.deliveries.excess_load.total,
            self.duty.total_excess if self.duty.trucks_over else 0.0,
            self.pickups.total_half_used + self.deliveries.total_half_used,
            self.pickups.used + self.deliveries.used,
            self.pickups.deviation.total + self.deliveries.deviation.total,
            warped + out_of_sync + overloaded + self.duty.trucks_over == 0
            and self.timer.violation == 0
            and self.selection.spent <= self.day.budget + self.day.slack,
        )

    def has_long_tours(self) -> cython.bint:
        """Tells whether tours are so long that the operators have to work differently."""
        tours: cython.int = max(self.pickups.used, self.deliveries.used)
        return self.selection.served > max(LEAST_SERVED_FOR_LONG_TOURS, LONG_TOUR * tours)

    def summary(self) -> Summary:
        inbound, outbound = self.pickups, self.deliveries
        room = min(np.sum(inbound.room), np.sum(outbound.room))
        return Summary(
            int(inbound.used + outbound.used),
            int(np.sum(inbound.size) + np.sum(outbound.size)),
            float(np.sum(inbound.cost) + np.sum(outbound.cost)) + self.duty.total_wages,
            float(np.sum(np.sign(inbound.tour_count) * self.day.fixed_cost)),
            float(1 - room / (np.sum(self.day.capacity) + self.day.slack)),
            self.has_long_tours(),
        )
