# cython: infer_types=True
"""The cheapest position for a stop on one side of the dock, among a shortlist of tours."""

from typing import Any

import cython
import numpy as np

if not cython.compiled:
    from dockplan.kernel.arrays import F1
    from dockplan.kernel.chance import Chance
    from dockplan.kernel.lns.draft import Draft
    from dockplan.kernel.lns.neighbours import Neighbours
    from dockplan.kernel.lns.tours import Tours

# Up to this many tours, all are tried. Beyond it only the near ones and a few others are, which
# keeps an iteration on a large day as quick as on a small one.
FEW_TOURS = cython.declare(cython.int, 80)
NEAR_TOURS = cython.declare(cython.int, 40)
FAR_TOURS = cython.declare(cython.int, 16)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _later_clash(
    tours: Tours, other: Tours, truck: cython.int, done: cython.double
) -> cython.double:
    """How much the clashes of a tour grow if it is done at another time."""
    was = tours.done[truck]
    growth = max(0.0, done + other.done[truck]) - max(0.0, was + other.done[truck])
    stop = tours.after[tours.orders + truck]
    while stop < tours.orders:
        if other.truck_of[stop] >= 0:
            theirs = other.done[other.truck_of[stop]]
            growth += max(0.0, done + theirs) - max(0.0, was + theirs)
        stop = tours.after[stop]
    return growth


@cython.final
@cython.cclass
class Inserter:
    def __init__(
        self, draft: Draft, tours: Tours, other: Tours, other_alone: F1, chance: Chance, knobs: Any
    ) -> None:
        """`other_alone` is the soonest that each order's stop on the other side can be done."""
        self.day, self.draft, self.chance = draft.day, draft, chance
        self.tours, self.other, self.other_alone = tours, other, other_alone
        self.neighbours = Neighbours(tours)
        self.blink = knobs.blink
        self.blind = False
        self.shortlist = np.zeros(draft.day.trucks, np.int32)
        self.is_listed = np.zeros(draft.day.trucks, np.int32)
        self.listed = 0
        self.cost, self.truck, self.previous = 0.0, -1, -1

    def clear_shortlist(self) -> cython.void:
        for index in range(self.listed):
            self.is_listed[self.shortlist[index]] = False
        self.listed = 0

    def enlist(self, truck: cython.int) -> cython.void:
        if not self.is_listed[truck]:
            self.is_listed[truck] = True
            self.shortlist[self.listed] = truck
            self.listed += 1

    def enlist_idle(self) -> cython.void:
        """A truck for a new tour: any, and one whose fixed cost the other side has paid."""
        idle = self.day.trucks - self.tours.driving
        if idle:
            self.enlist(self.tours.lineup[self.tours.driving + self.chance.below(idle)])
        if idle and self.other.driving:
            self.enlist(self.other.lineup[self.chance.below(self.other.driving)])

    def enlist_around(self, stop: cython.int) -> cython.void:
        # The tours just ruined come first: a cheap position early rules most others out.
        for index in range(self.tours.logged_count):
            self.enlist(self.tours.logged[index])
        self.enlist_idle()
        if self.tours.driving <= FEW_TOURS:
            for index in range(self.tours.driving):
                self.enlist(self.tours.lineup[index])
            return
        self.neighbours.find(stop)
        enough = self.listed + NEAR_TOURS
        for index in range(self.neighbours.width):
            truck = self.tours.truck_of[self.neighbours.nearest[stop, index]]
            if truck >= 0 and self.listed < enough:
                self.enlist(truck)
        for _ in range(FAR_TOURS):
            self.enlist(self.tours.lineup[self.chance.below(self.tours.driving)])

    def enlist_all(self) -> cython.void:
        for truck in range(self.day.trucks):
            self.enlist(truck)

    def insert(self, order: cython.int, limit: cython.double) -> cython.bint:
        """Put the stop where it adds least, if that is below the limit."""
        self.cost = limit
        self.truck = -1
        quantity, price = self.day.quantity[order], self.draft.overload_price.value
        pin = self.tours.pinned[order]
        if pin >= 0:
            excess = min(quantity, quantity - self.tours.room[pin])
            self._try_tour(order, pin, price * excess if excess > self.day.slack else 0.0)
        else:
            if self.other.truck_of[order] >= 0:
                self.enlist(self.other.truck_of[order])
            for index in range(self.listed):
                truck = self.shortlist[index]
                excess = min(quantity, quantity - self.tours.room[truck])
                overload_cost = price * excess if excess > self.day.slack else 0.0
                if overload_cost < self.cost or overload_cost == 0:
                    self._try_tour(order, truck, overload_cost)
        if self.truck < 0:
            return False
        self.draft.put(self.tours, self.other, order, self.previous, self.truck)
        if self.tours.size[self.truck] == 1:
            self.enlist_idle()
        return True

    def _try_tour(
        self, order: cython.int, truck: cython.int, overload_cost: cython.double
    ) -> cython.void:
        orders = self.tours.orders
        cost_per_km = self.day.cost_per_km[truck]
        # In a road table one more stop can shorten a tour, at best by all of its delay.
        base = overload_cost - self.tours.delay[truck] * self.draft.delay_price.value
        if not self.tours.paid_for[truck]:
            base += self.day.fixed_cost[truck]
        previous: cython.int = orders + truck
        km_there = self.tours.km_to[order, orders]
        while True:
            following = self.tours.after[previous]
            place: cython.int = min(following, orders)
            detour = km_there + self.tours.km_from[order, place] - self.tours.leg[previous]
            cost: cython.double = base + detour * cost_per_km
            if cost < self.cost:
                if not self.blind:
                    cost += self._time_cost(order, truck, previous, self.cost - cost)
                if cost < self.cost and self.chance.uniform() >= self.blink:
                    self.cost = cost
                    self.truck = truck
                    self.previous = previous
            if following >= orders:
                return
            previous = following
            km_there = self.tours.km_to[order, place]

    def _time_cost(
        self, order: cython.int, truck: cython.int, previous: cython.int, limit: cython.double
    ) -> cython.double:
        """The price of the tour's delay with the stop in it, and of the clashes that it adds."""
        orders = self.tours.orders
        pace = self.day.pace[truck]
        slack = self.day.slack
        following = self.tours.after[previous]
        origin: cython.int = min(previous, orders)
        target: cython.int = min(following, orders)
        delay = self.tours.delay_so_far[previous] + self.tours.delay_ahead[following]
        now = self.tours.leave[previous] + self.tours.drive_to[order, origin] * pace
        now = max(now, self.tours.opens[order])
        if now > self.tours.closes[order] + slack:
            delay += min(now - self.tours.closes[order], self.tours.longest_delay)
            now = self.tours.closes[order]
        now += self.tours.service[order]
        now += self.tours.drive_from[order, target] * pace
        if now > self.tours.latest[following] + slack:
            delay += min(now - self.tours.latest[following], self.tours.longest_delay)
            now = self.tours.latest[following]
        cost = delay * self.draft.delay_price.value
        if cost >= limit:
            return cost
        back = max(now + self.tours.to_go[following], self.tours.soonest_back[following])
        clash = self._clash(order, truck, back)
        return cost + clash * self.draft.clash_price.value if clash > slack else cost

    def _clash(self, order: cython.int, truck: cython.int, back: cython.double) -> cython.double:
        partner, quantity = self.other.truck_of[order], self.day.quantity[order]
        setup, per_unit = self.day.setup_minutes, self.day.minutes_per_unit
        handed: cython.bint = partner != truck if partner >= 0 else self.tours.handed[order] != 0
        done = back + per_unit * (self.tours.handed_quantity[truck] + handed * quantity)
        if handed or self.tours.handed_count[truck]:
            done += setup
        if partner < 0:
            theirs = self.other_alone[order] + handed * (setup + per_unit * quantity)
            return _later_clash(self.tours, self.other, truck, done) + max(0.0, done + theirs)
        clash = 0.0
        was = theirs = self.other.done[partner]
        if handed != self.other.handed[order]:
            # The partner's handling changes too, and with it every clash that it is part of.
            change = per_unit * quantity
            if self.other.handed_count[partner] == self.other.handed[order]:
                change += setup
            theirs += change if handed else -change
            clash = _later_clash(self.other, self.tours, partner, theirs)
        self.other.done[partner] = theirs
        clash += _later_clash(self.tours, self.other, truck, done)
        self.other.done[partner] = was
        return clash + max(0.0, done + theirs)
