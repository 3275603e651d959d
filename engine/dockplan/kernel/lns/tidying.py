# cython: infer_types=True
"""Tie-breaking: among plans of the same profit, finds the one that a dispatcher would pick.

It is a local search. A move changes one truck or two, and stays if it earns the same and lowers the
first of the figures below that it changes at all.
"""

import cython
import numpy as np
from cython.cimports.libc.math import fabs

if not cython.compiled:
    from dockplan.kernel.arrays import F1
    from dockplan.kernel.lns.neighbours import Neighbours
    from dockplan.kernel.lns.solution.solution import Solution
    from dockplan.kernel.lns.solution.tail_swap import swap_tails
    from dockplan.kernel.lns.solution.tours import Tours

CHANGES = cython.declare(cython.int, 0)
KM = cython.declare(cython.int, 1)
TRUCKS = cython.declare(cython.int, 2)
DUTY = cython.declare(cython.int, 3)
CALLS = cython.declare(cython.int, 4)
HAND_OVERS = cython.declare(cython.int, 5)
CAPACITY = cython.declare(cython.int, 6)
END_OF_DAY = cython.declare(cython.int, 7)
KM_TO_STOPS = cython.declare(cython.int, 8)
FIGURES = cython.declare(cython.int, 9)

# In stops driven: tidying follows the search, and must not hold up the answer to Stop.
EFFORT = cython.declare(cython.double, 2e6)
PARTNERS_TRIED = cython.declare(cython.int, 60)


@cython.final
@cython.cclass
class Tidier:
    """Tidies a feasible solution in place."""

    def __init__(self, solution: Solution) -> None:
        """The solution must be empty yet, as its duties count from now on whatever the day."""
        self.day, self.solution = solution.day, solution
        self.pickups, self.deliveries = solution.pickups, solution.deliveries
        self.pickups.has_hours = self.deliveries.has_hours = True
        self.near_pickups = solution.pickups.neighbours()
        self.near_deliveries = solution.deliveries.neighbours()
        places = np.asarray(solution.site.place)
        self.orders_at = np.array(
            [np.bincount(side, minlength=len(side)) for side in places], np.int32
        )
        self.before, self.after = np.zeros((2, FIGURES))

    def run(self) -> None:
        """Repeats passes until no move helps, or the effort is spent."""
        self.profit = self.solution.totals().profit
        self.noise = 1e-11 * fabs(self.solution.selection.margin - self.profit) + 1e-14 * fabs(
            self.profit
        )
        self.changed, self.effort_left = True, EFFORT
        with cython.nogil:
            while self.changed and self.effort_left > 0:
                self.changed = False
                self._pass()

    def _pass(self) -> cython.void:
        """Tries every kind of move once, on each truck and each stop."""
        for truck in range(self.day.trucks):
            if self.pickups.tour_count[truck] and self.effort_left > 0:
                self._reverse(self.pickups, self.deliveries, truck)
                self._reverse(self.deliveries, self.pickups, truck)
                self._give_back(self.pickups, self.deliveries, truck)
                self._give_back(self.deliveries, self.pickups, truck)
                self._pair_up(truck)
                self._downsize(truck)
        for order in range(self.day.orders):
            giver, taker = self.pickups.truck_of[order], self.deliveries.truck_of[order]
            if min(giver, taker) >= 0 and giver != taker and self.effort_left > 0:
                self._swap(self.deliveries, self.pickups, giver, taker)
                self._swap(self.pickups, self.deliveries, giver, taker)
        for order in range(self.day.orders):
            self._move_stop(self.pickups, self.deliveries, self.near_pickups, order)
            self._move_stop(self.deliveries, self.pickups, self.near_deliveries, order)

    def _give_back(self, tours: Tours, other: Tours, truck: cython.int) -> cython.void:
        """Gives a tour, or the whole day, back to the truck that had its first moved stop."""
        stop = tours.successor[tours.orders + truck]
        while stop < tours.orders and tours.deviation.old_truck[stop] in (-1, truck):
            stop = tours.successor[stop]
        if stop < tours.orders and not self._swap_days(truck, tours.deviation.old_truck[stop]):
            self._swap(tours, other, truck, tours.deviation.old_truck[stop])

    def _swap_days(self, first: cython.int, second: cython.int) -> cython.bint:
        """Lets two trucks swap both of their tours."""
        docks = self.day.orders
        self._begin_move(first, second)
        swap_tails(self.pickups, self.deliveries, docks + first, docks + second)
        swap_tails(self.deliveries, self.pickups, docks + first, docks + second)
        return self._end_move()

    def _pair_up(self, truck: cython.int) -> cython.void:
        """Merges a truck that only delivers with one that only picks up."""
        tried: cython.int = 0
        for index in range(self.pickups.used):
            partner = self.pickups.trucks_by_use[(truck + index) % self.pickups.used]
            if self.pickups.size[truck] or not self.deliveries.size[truck]:
                return
            if self.deliveries.size[partner] == 0 and tried < PARTNERS_TRIED:
                self._swap(self.deliveries, self.pickups, partner, truck)
                self._swap(self.pickups, self.deliveries, partner, truck)
                tried += 1

    def _swap(
        self, tours: Tours, other: Tours, first: cython.int, second: cython.int
    ) -> cython.void:
        self._begin_move(first, second)
        swap_tails(tours, other, tours.orders + first, tours.orders + second)
        self._end_move()

    def _downsize(self, truck: cython.int) -> cython.void:
        """Gives a truck's whole day to an idle one, if that is smaller or does it sooner."""
        room = min(self.pickups.room[truck], self.deliveries.room[truck])
        for idle in range(self.day.trucks):
            spare = self.day.capacity[truck] - self.day.capacity[idle]
            if self.pickups.tour_count[idle] or spare > room or self.effort_left <= 0:
                continue
            is_worth_a_try: cython.bint = spare > 0 or self.day.pace[idle] < self.day.pace[truck]
            if is_worth_a_try and self._swap_days(truck, idle):
                if self.pickups.tour_count[truck] == 0:
                    truck = idle
                room = min(self.pickups.room[truck], self.deliveries.room[truck])

    def _reverse(self, tours: Tours, other: Tours, truck: cython.int) -> cython.void:
        if tours.size[truck] < 2 or not tours.may_follow(
            tours.predecessor[tours.orders + truck] if tours.side else tours.orders + truck
        ):
            return
        self._begin_move(truck, truck)
        tours.undo_log.note(truck)
        last = tours.predecessor[tours.orders + truck]
        while tours.successor[tours.orders + truck] != last:
            stop = tours.successor[tours.orders + truck]
            tours.unlink(stop)
            tours.link(stop, last, truck)
        tours.refresh(truck, other)
        self._end_move()

    def _move_stop(
        self, tours: Tours, other: Tours, near: Neighbours, stop: cython.int
    ) -> cython.void:
        """Moves a stop within its tour, to its order's other truck, or to one that calls there."""
        truck, partner = tours.truck_of[stop], other.truck_of[stop]
        if truck < 0 or self.effort_left <= 0 or tours.fixed[stop]:
            return
        if self._move_into(tours, other, stop, truck) or tours.pinned[stop] >= 0:
            return
        old_truck = tours.deviation.old_truck[stop]
        if old_truck >= 0 and old_truck != truck and self._move_into(tours, other, stop, old_truck):
            return
        if partner >= 0 and partner != truck:
            if self._move_into(tours, other, stop, partner):
                return
            rival = tours.successor[tours.orders + partner]
            while rival < tours.orders:
                if self._exchange(tours, other, stop, rival):
                    return
                rival = tours.successor[rival]
        if self.orders_at[tours.side, tours.place[stop]] > 1:
            self.effort_left -= 0 if near.known[stop] else tours.orders / 10
            near.find(stop)
            tried: cython.int = truck
            for index in range(1, near.width):
                rival = near.nearest[stop, index]
                caller = tours.truck_of[rival]
                if (
                    tours.km_between(stop, rival) == 0
                    and caller >= 0
                    and caller not in (truck, tried)
                ):
                    tried = caller
                    if self._move_into(tours, other, stop, caller):
                        return

    def _move_into(
        self, tours: Tours, other: Tours, stop: cython.int, truck: cython.int
    ) -> cython.bint:
        """Moves a stop to the first position that is tidier. One that adds km is not tried."""
        own, dock = tours.truck_of[stop], tours.orders
        if truck != own and self.day.quantity[stop] > tours.room[truck]:
            return False
        shortcut = tours.km_between(tours.predecessor[stop], tours.successor[stop])
        saved = tours.leg[tours.predecessor[stop]] + tours.leg[stop] - shortcut
        previous: cython.int = dock + truck
        for _ in range(tours.size[truck] + 1):
            following = tours.successor[previous]
            km = tours.km_between(previous, stop) + tours.km_between(stop, following)
            self.effort_left -= 0.2
            # Between two stops at its own place it would be as well off before the first of them.
            is_inside: cython.bint = km == 0 and following < dock and tours.leg[following] == 0
            if (
                km - tours.leg[previous] <= saved + 1e-9 * km
                and stop not in (previous, following)
                and not is_inside
                and tours.may_follow(previous)
                and self.effort_left > 0
            ):
                self._begin_move(own, truck)
                self.solution.take(tours, other, stop)
                self.solution.put(tours, other, stop, previous, truck)
                if self._end_move():
                    return True
            previous = following
        return False

    def _exchange(
        self, tours: Tours, other: Tours, stop: cython.int, rival: cython.int
    ) -> cython.bint:
        """Lets two stops at one place swap trucks."""
        if tours.km_between(stop, rival) > 0 or tours.pinned[rival] >= 0 or self.effort_left <= 0:
            return False
        first, second = tours.truck_of[stop], tours.truck_of[rival]
        if other.truck_of[rival] == second:
            return False
        after_first, after_second = tours.predecessor[stop], tours.predecessor[rival]
        self._begin_move(first, second)
        self.solution.take(tours, other, stop)
        self.solution.take(tours, other, rival)
        self.solution.put(tours, other, stop, after_second, second)
        self.solution.put(tours, other, rival, after_first, first)
        return self._end_move()

    def _begin_move(self, first: cython.int, second: cython.int) -> cython.void:
        """Measures the two trucks that a move is about to change."""
        self.first, self.second = first, second
        self._measure(self.before)

    def _end_move(self) -> cython.bint:
        """Keeps the move if it is tidier, and otherwise undoes it."""
        if self.solution.totals().is_feasible and self._is_tidier():
            if self.solution.timer.is_needed:
                self.effort_left -= (
                    4 * self.solution.timer.chains.steps * max(1, self.solution.timer.tries // 100)
                )
                self.solution.timer.retime(0.0)
            if (
                self.solution.totals().is_feasible
                and fabs(self.solution.totals().profit - self.profit) <= self.noise
            ):
                self.solution.commit()
                self.changed = True
                return True
        self.solution.undo()
        return False

    def _is_tidier(self) -> cython.bint:
        if (
            self.solution.totals().profit + self.solution.timer.waiting_wages
            < self.profit - self.noise
        ):
            return False
        for index in range(2):
            truck = self.second if index else self.first
            if self.pickups.excess_load.excess[truck] or self.pickups.barred_stops[truck]:
                return False
            if self.deliveries.excess_load.excess[truck] or self.deliveries.barred_stops[truck]:
                return False
        self._measure(self.after)
        for figure in range(FIGURES):
            if fabs(self.after[figure] - self.before[figure]) > 1e-9 * fabs(self.before[figure]):
                is_lower: cython.bint = self.after[figure] < self.before[figure]
                return is_lower
        return False

    def _measure(self, figures: F1) -> cython.void:
        """Works out the figures for the two trucks of the move."""
        for figure in range(FIGURES):
            figures[figure] = 0.0
        self._measure_truck(figures, self.first)
        if self.second != self.first:
            self._measure_truck(figures, self.second)

    def _measure_truck(self, figures: F1, truck: cython.int) -> cython.void:
        self.effort_left -= 10
        if self.pickups.tour_count[truck] == 0:
            return
        figures[CHANGES] += self.pickups.deviation.of_truck[truck]
        figures[CHANGES] += self.deliveries.deviation.of_truck[truck]
        figures[TRUCKS] += 1
        figures[DUTY] += self.solution.duty.minutes[truck]
        figures[HAND_OVERS] += self.pickups.handed_count[truck]
        figures[HAND_OVERS] += self.deliveries.handed_count[truck]
        figures[CAPACITY] += self.day.capacity[truck]
        end = self.pickups.finish[truck]
        if self.deliveries.size[truck]:
            tour = self.solution.duty.tours[2 * truck + 1]
            end = max(end + tour.duration, -tour.latest_start)
        figures[END_OF_DAY] += end
        self._measure_tour(figures, self.pickups, truck)
        self._measure_tour(figures, self.deliveries, truck)

    def _measure_tour(self, figures: F1, tours: Tours, truck: cython.int) -> cython.void:
        self.effort_left -= 4 * tours.size[truck]
        node: cython.int = tours.orders + truck
        for passed in range(tours.size[truck] + 1):
            figures[KM] += tours.leg[node]
            # Deliveries are held backwards, so the stops still to come are those already passed.
            figures[KM_TO_STOPS] += tours.leg[node] * (
                passed if tours.side else tours.size[truck] - passed
            )
            figures[CALLS] += tours.place[node] != tours.place[tours.successor[node]]
            node = tours.successor[node]
