# cython: infer_types=True
"""Among plans of the same profit, the one that a dispatcher would pick.

A move changes one truck or two, and stays if it earns the same and lowers the first of these
figures that it changes at all.
"""

import cython
import numpy as np
from cython.cimports.libc.math import fabs

if not cython.compiled:
    from dockplan.kernel.arrays import F1
    from dockplan.kernel.lns.reinserting.neighbours import Neighbours
    from dockplan.kernel.lns.ruining.swaps import exchange_tails
    from dockplan.kernel.lns.state.draft import Draft
    from dockplan.kernel.lns.state.tours import Tours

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
    def __init__(self, draft: Draft) -> None:
        """The draft must be empty yet, as its hours are counted from now on whatever the day."""
        self.day, self.draft = draft.day, draft
        draft.pickups.has_hours = draft.deliveries.has_hours = True
        self.near_pickups = Neighbours(draft.pickups)
        self.near_deliveries = Neighbours(draft.deliveries)
        places = np.asarray(draft.hours.site.place)
        self.orders_at = np.array(
            [np.bincount(side, minlength=len(side)) for side in places], np.int32
        )
        self.before, self.after = np.zeros((2, FIGURES))

    def run(self) -> None:
        """Tidy the draft's plan, which keeps the rules."""
        self.profit = self.draft.profit()
        self.noise = 1e-11 * fabs(self.draft.margin - self.profit) + 1e-14 * fabs(self.profit)
        self.changed, self.effort_left = True, EFFORT
        with cython.nogil:
            while self.changed and self.effort_left > 0:
                self.changed = False
                self._pass()

    def _pass(self) -> cython.void:
        for truck in range(self.day.trucks):
            if self.draft.pickups.tours_of[truck] and self.effort_left > 0:
                self._reverse(self.draft.pickups, self.draft.deliveries, truck)
                self._reverse(self.draft.deliveries, self.draft.pickups, truck)
                self._send_home(self.draft.pickups, self.draft.deliveries, truck)
                self._send_home(self.draft.deliveries, self.draft.pickups, truck)
                self._pair_up(truck)
                self._downsize(truck)
        for order in range(self.day.orders):
            giver, taker = self.draft.pickups.truck_of[order], self.draft.deliveries.truck_of[order]
            if min(giver, taker) >= 0 and giver != taker and self.effort_left > 0:
                self._swap(self.draft.deliveries, self.draft.pickups, giver, taker)
                self._swap(self.draft.pickups, self.draft.deliveries, giver, taker)
        for order in range(self.day.orders):
            self._move_stop(self.draft.pickups, self.draft.deliveries, self.near_pickups, order)
            self._move_stop(self.draft.deliveries, self.draft.pickups, self.near_deliveries, order)

    def _send_home(self, tours: Tours, other: Tours, truck: cython.int) -> cython.void:
        """Give a tour, or the whole day, to the truck that had its first stop that has moved."""
        stop = tours.after[tours.orders + truck]
        while stop < tours.orders and tours.changes.home[stop] in (-1, truck):
            stop = tours.after[stop]
        if stop < tours.orders and not self._swap_days(truck, tours.changes.home[stop]):
            self._swap(tours, other, truck, tours.changes.home[stop])

    def _swap_days(self, first: cython.int, second: cython.int) -> cython.bint:
        docks = self.day.orders
        self._open(first, second)
        exchange_tails(self.draft.pickups, self.draft.deliveries, docks + first, docks + second)
        exchange_tails(self.draft.deliveries, self.draft.pickups, docks + first, docks + second)
        return self._close()

    def _pair_up(self, truck: cython.int) -> cython.void:
        """Find a truck that only picks up for this one, if it only delivers."""
        tried: cython.int = 0
        for index in range(self.draft.pickups.driving):
            partner = self.draft.pickups.lineup[(truck + index) % self.draft.pickups.driving]
            if self.draft.pickups.size[truck] or not self.draft.deliveries.size[truck]:
                return
            if self.draft.deliveries.size[partner] == 0 and tried < PARTNERS_TRIED:
                self._swap(self.draft.deliveries, self.draft.pickups, partner, truck)
                self._swap(self.draft.pickups, self.draft.deliveries, partner, truck)
                tried += 1

    def _swap(
        self, tours: Tours, other: Tours, first: cython.int, second: cython.int
    ) -> cython.void:
        self._open(first, second)
        exchange_tails(tours, other, tours.orders + first, tours.orders + second)
        self._close()

    def _downsize(self, truck: cython.int) -> cython.void:
        """Give a truck's whole day to an idle one, if that is smaller or does it sooner."""
        room = min(self.draft.pickups.room[truck], self.draft.deliveries.room[truck])
        for idle in range(self.day.trucks):
            spare = self.day.capacity[truck] - self.day.capacity[idle]
            if self.draft.pickups.tours_of[idle] or spare > room or self.effort_left <= 0:
                continue
            is_worth_a_try: cython.bint = spare > 0 or self.day.pace[idle] < self.day.pace[truck]
            if is_worth_a_try and self._swap_days(truck, idle):
                if self.draft.pickups.tours_of[truck] == 0:
                    truck = idle
                room = min(self.draft.pickups.room[truck], self.draft.deliveries.room[truck])

    def _reverse(self, tours: Tours, other: Tours, truck: cython.int) -> cython.void:
        if tours.size[truck] < 2 or not tours.may_follow(
            tours.before[tours.orders + truck] if tours.side else tours.orders + truck
        ):
            return
        self._open(truck, truck)
        tours.journal.note(truck)
        last = tours.before[tours.orders + truck]
        while tours.after[tours.orders + truck] != last:
            stop = tours.after[tours.orders + truck]
            tours.unlink(stop)
            tours.link(stop, last, truck)
        tours.refresh(truck, other)
        self._close()

    def _move_stop(
        self, tours: Tours, other: Tours, near: Neighbours, stop: cython.int
    ) -> cython.void:
        """Within its tour, to the truck of its other stop, or to one that calls at its place."""
        truck, partner = tours.truck_of[stop], other.truck_of[stop]
        if truck < 0 or self.effort_left <= 0 or tours.fixed[stop]:
            return
        if self._move_into(tours, other, stop, truck) or tours.pinned[stop] >= 0:
            return
        home = tours.changes.home[stop]
        if home >= 0 and home != truck and self._move_into(tours, other, stop, home):
            return
        if partner >= 0 and partner != truck:
            if self._move_into(tours, other, stop, partner):
                return
            rival = tours.after[tours.orders + partner]
            while rival < tours.orders:
                if self._exchange(tours, other, stop, rival):
                    return
                rival = tours.after[rival]
        if self.orders_at[tours.side, tours.site.place[tours.side, stop]] > 1:
            self.effort_left -= 0 if near.known[stop] else tours.orders / 10
            near.find(stop)
            tried: cython.int = truck
            for index in range(1, near.width):
                rival = near.nearest[stop, index]
                caller = tours.truck_of[rival]
                if tours.km_from[stop, rival] == 0 and caller >= 0 and caller not in (truck, tried):
                    tried = caller
                    if self._move_into(tours, other, stop, caller):
                        return

    def _move_into(
        self, tours: Tours, other: Tours, stop: cython.int, truck: cython.int
    ) -> cython.bint:
        """To the first position that is tidier. One that adds km is not worth a trial."""
        own, dock = tours.truck_of[stop], tours.orders
        if truck != own and self.day.quantity[stop] > tours.room[truck]:
            return False
        shortcut = tours.km_from[min(tours.before[stop], dock), min(tours.after[stop], dock)]
        saved = tours.leg[tours.before[stop]] + tours.leg[stop] - shortcut
        previous: cython.int = dock + truck
        for _ in range(tours.size[truck] + 1):
            following = tours.after[previous]
            km = tours.km_to[stop, min(previous, dock)] + tours.km_from[stop, min(following, dock)]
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
                self._open(own, truck)
                self.draft.take(tours, other, stop)
                self.draft.put(tours, other, stop, previous, truck)
                if self._close():
                    return True
            previous = following
        return False

    def _exchange(
        self, tours: Tours, other: Tours, stop: cython.int, rival: cython.int
    ) -> cython.bint:
        """Two stops at one place trade trucks."""
        if tours.km_from[stop, rival] > 0 or tours.pinned[rival] >= 0 or self.effort_left <= 0:
            return False
        first, second = tours.truck_of[stop], tours.truck_of[rival]
        if other.truck_of[rival] == second:
            return False
        after_first, after_second = tours.before[stop], tours.before[rival]
        self._open(first, second)
        self.draft.take(tours, other, stop)
        self.draft.take(tours, other, rival)
        self.draft.put(tours, other, stop, after_second, second)
        self.draft.put(tours, other, rival, after_first, first)
        return self._close()

    def _open(self, first: cython.int, second: cython.int) -> cython.void:
        self.first, self.second = first, second
        self._measure(self.before)

    def _close(self) -> cython.bint:
        """Keep what was done since `_open` if it is tidier, and otherwise undo it."""
        if self.draft.keeps_rules() and self._is_tidier():
            if self.draft.has_timetable:
                self.effort_left -= (
                    4 * self.draft.timer.chains.steps * max(1, self.draft.timer.tries // 100)
                )
                self.draft.retime(0.0)
            if self.draft.keeps_rules() and fabs(self.draft.profit() - self.profit) <= self.noise:
                self.draft.commit()
                self.changed = True
                return True
        self.draft.undo()
        return False

    def _is_tidier(self) -> cython.bint:
        if self.draft.profit() + self.draft.waiting_wages < self.profit - self.noise:
            return False
        for index in range(2):
            truck = self.second if index else self.first
            if self.draft.pickups.is_overloaded(truck) or self.draft.pickups.misfits[truck]:
                return False
            if self.draft.deliveries.is_overloaded(truck) or self.draft.deliveries.misfits[truck]:
                return False
        self._measure(self.after)
        for figure in range(FIGURES):
            if fabs(self.after[figure] - self.before[figure]) > 1e-9 * fabs(self.before[figure]):
                is_lower: cython.bint = self.after[figure] < self.before[figure]
                return is_lower
        return False

    def _measure(self, figures: F1) -> cython.void:
        for figure in range(FIGURES):
            figures[figure] = 0.0
        self._measure_truck(figures, self.first)
        if self.second != self.first:
            self._measure_truck(figures, self.second)

    def _measure_truck(self, figures: F1, truck: cython.int) -> cython.void:
        self.effort_left -= 10
        if self.draft.pickups.tours_of[truck] == 0:
            return
        figures[CHANGES] += self.draft.pickups.changes.of_truck[truck]
        figures[CHANGES] += self.draft.deliveries.changes.of_truck[truck]
        figures[TRUCKS] += 1
        figures[DUTY] += self.draft.hours.duty[truck]
        figures[HAND_OVERS] += self.draft.pickups.handed_count[truck]
        figures[HAND_OVERS] += self.draft.deliveries.handed_count[truck]
        figures[CAPACITY] += self.day.capacity[truck]
        end = self.draft.pickups.done[truck]
        if self.draft.deliveries.size[truck]:
            end = max(end + self.draft.hours.work[1, truck], -self.draft.hours.last[1, truck])
        figures[END_OF_DAY] += end
        self._measure_tour(figures, self.draft.pickups, truck)
        self._measure_tour(figures, self.draft.deliveries, truck)

    def _measure_tour(self, figures: F1, tours: Tours, truck: cython.int) -> cython.void:
        self.effort_left -= 4 * tours.size[truck]
        node: cython.int = tours.orders + truck
        for passed in range(tours.size[truck] + 1):
            figures[KM] += tours.leg[node]
            # Deliveries are held backwards, so the stops still to come are those already passed.
            figures[KM_TO_STOPS] += tours.leg[node] * (
                passed if tours.side else tours.size[truck] - passed
            )
            origin, node = min(node, tours.orders), tours.after[node]
            place = tours.site.place[tours.side, min(node, tours.orders)]
            figures[CALLS] += place != tours.site.place[tours.side, origin]
