# cython: infer_types=True
"""The cheapest position for a stop on one side of the dock, among a shortlist of tours."""

import cython
import numpy as np

from dockplan.kernel.lns.state.setup import SideSetup

if not cython.compiled:
    from dockplan.kernel.lns.reinserting.neighbours import Neighbours
    from dockplan.kernel.lns.reinserting.shortlist import Shortlist
    from dockplan.kernel.lns.state.draft import Draft
    from dockplan.kernel.lns.state.tours import Tours
    from dockplan.kernel.random_generator import RandomGenerator


BARRED = cython.declare(cython.double, 1e290)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _later_clash(
    tours: Tours, other: Tours, truck: cython.int, done: cython.double
) -> cython.double:
    """How much the clashes of a tour grow if it is done at another time."""
    was = tours.done[truck]
    if done == was:
        return 0.0
    growth = max(0.0, done + other.done[truck]) - max(0.0, was + other.done[truck])
    if tours.partners[truck] == 0 and max(done, was) + tours.last_others[truck] <= 0:
        return growth
    stop = tours.after[tours.orders + truck]
    while stop < tours.orders:
        if other.truck_of[stop] >= 0:
            theirs = other.done[other.truck_of[stop]]
            growth += max(0.0, done + theirs) - max(0.0, was + theirs)
        elif tours.others_across[stop]:
            theirs = tours.others_done[stop]
            growth += max(0.0, done + theirs) - max(0.0, was + theirs)
        stop = tours.after[stop]
    return growth


@cython.final
@cython.cclass
class Inserter:
    def __init__(
        self,
        draft: Draft,
        tours: Tours,
        other: Tours,
        side: SideSetup,
        rng: RandomGenerator,
        blink: float,
    ) -> None:
        self.day, self.draft, self.rng = draft.day, draft, rng
        self.tours, self.other = tours, other
        self.other_alone, self.burden = side.other_alone, side.burden
        self.neighbours = Neighbours(tours)
        self.shortlist = Shortlist(tours, other, self.neighbours, rng)
        self.roomy = np.zeros(draft.day.trucks, np.int32)
        # Numbering the ruins tells which tours the present one has cut, with nothing to reset.
        self.last_cut, self.cuts = np.zeros(draft.day.trucks, np.uint64), 0
        # On a large day, the stop around which this side is being worked on.
        self.region = 0
        self.blink = blink
        # A blind insertion takes no notice of times and missing roads.
        self.blind = False
        self.cost, self.truck, self.previous, self.back = 0.0, -1, -1, 0.0

    def find(self, order: cython.int, limit: cython.double) -> cython.bint:
        """Look for the position that adds least, and below the limit; `cost` is what it adds."""
        self.cost = limit
        self.truck = -1
        quantity = self.day.quantity[order]
        pin = self.tours.pinned[order]
        if pin >= 0:
            self._try_tour(order, pin)
            return self.truck >= 0
        if self.other.truck_of[order] >= 0:
            self.shortlist.add(self.other.truck_of[order])
        if self.draft.has_long_tours() and not self.blind:
            self._try_near(order)
            return self.truck >= 0
        # Which tours have room is as good as random, so they are gathered without a branch.
        found: cython.int = 0
        for index in range(self.shortlist.size):
            truck = self.shortlist.trucks[index]
            self.roomy[found] = truck
            found += quantity <= self.tours.room[truck]
        for index in range(found):
            self._try_tour(order, self.roomy[index])
        if not self.draft.overload_price.forbids():
            price = self.draft.overload_price.value
            for index in range(self.shortlist.size):
                truck = self.shortlist.trucks[index]
                if 0 < price * min(quantity, quantity - self.tours.room[truck]) < self.cost:
                    self._try_tour(order, truck)
        return self.truck >= 0

    def insert(self, order: cython.int) -> cython.void:
        """At the position just found."""
        self.draft.put(self.tours, self.other, order, self.previous, self.truck)
        if self.tours.size[self.truck] == 1:
            self.shortlist.add_idle()

    def _entry_cost(self, order: cython.int, truck: cython.int) -> cython.double:
        """What the truck adds wherever in its tour the stop goes."""
        if self.tours.has_loads and not self.tours.suits(order, truck):
            return BARRED
        excess: cython.double = 0.0
        if self.day.quantity[order] > self.tours.room[truck] or self.tours.overload.has_bulk:
            excess = self.tours.overload.added(order, truck)
        if excess > 0 and self.draft.overload_price.forbids():
            return BARRED
        cost: cython.double = excess * self.draft.overload_price.value
        if self.tours.size[truck] == 0:
            share: cython.double = (
                self.draft.rebate if self.other.size[truck] else 1 - self.draft.rebate
            )
            cost += self.draft.toll + share * self.day.fixed_cost[truck]
        return cost

    def _try_tour(self, order: cython.int, truck: cython.int) -> cython.void:
        base, orders = self._entry_cost(order, truck), self.tours.orders
        if base == BARRED:
            return
        cost_per_km = self.day.cost_per_km[truck]
        # In a road table one more stop can speed a tour up, at best by all of its delay.
        relief = self.tours.delay[truck] * self.draft.delay_price.value
        previous: cython.int = orders + truck
        # A position this many minutes out of the stop's window costs more than the best so far.
        hopeless: cython.double = (self.cost - base + relief) / self.draft.delay_price.value
        if self.blind or hopeless > self.tours.longest_delay:
            hopeless = self.day.never
        hopeless = max(0.0, hopeless) + self.day.slack
        too_soon = self.tours.opens[order] + self.tours.service[order] - hopeless
        too_late = self.tours.closes[order] + hopeless
        following = self.tours.after[previous]
        while self.tours.latest[following] < too_soon:
            if following >= orders:
                return
            previous = following
            following = self.tours.after[previous]
        km_there = self.tours.km_to[order, min(previous, orders)]
        while self.tours.leave[previous] <= too_late:
            following = self.tours.after[previous]
            place: cython.int = min(following, orders)
            detour = km_there + self.tours.km_from[order, place] - self.tours.leg[previous]
            cost: cython.double = base + detour * cost_per_km
            if cost - relief < self.cost:
                self._try_position(order, truck, previous, cost)
            if following >= orders:
                return
            previous = following
            km_there = self.tours.km_to[order, place]

    def _try_near(self, order: cython.int) -> cython.void:
        """In long tours: beside the nearest stops, and at the ends."""
        self.neighbours.find(order)
        for index in range(1, self.neighbours.width):
            stop = self.neighbours.nearest[order, index]
            truck = self.tours.truck_of[stop]
            if truck >= 0:
                km = self.neighbours.km[order, index]
                self._try_gap(order, truck, self.tours.before[stop], km)
                self._try_gap(order, truck, stop, km)
        km = min(self.tours.km_from[order, self.day.dock], self.tours.km_to[order, self.day.dock])
        for index in range(self.shortlist.size):
            truck = self.shortlist.trucks[index]
            self._try_gap(order, truck, self.tours.orders + truck, km)
            self._try_gap(order, truck, self.tours.before[self.tours.orders + truck], km)

    def _try_gap(
        self,
        order: cython.int,
        truck: cython.int,
        previous: cython.int,
        km_to_an_end: cython.double,
    ) -> cython.void:
        """A gap whose other end is nearer is tried from that end, so most need no distance read."""
        rate, leg = self.day.cost_per_km[truck], self.tours.leg[previous]
        if (2 * km_to_an_end - leg) * rate >= self.cost:
            return
        following, orders = self.tours.after[previous], self.tours.orders
        late: cython.double = max(
            self.tours.leave[previous] - self.tours.closes[order],
            self.tours.opens[order] - self.tours.latest[following],
        )
        if late > 0 and late * self.draft.delay_price.value >= self.cost:
            return
        there = self.tours.km_to[order, min(previous, orders)]
        cost: cython.double = (
            there + self.tours.km_from[order, min(following, orders)] - leg
        ) * rate
        if cost < self.cost:
            cost += self._entry_cost(order, truck)
            if cost < min(self.cost, BARRED):
                self._try_position(order, truck, previous, cost)

    def _try_position(
        self, order: cython.int, truck: cython.int, previous: cython.int, cost: cython.double
    ) -> cython.void:
        if self.tours.site.begun.has_fixed and not self.tours.may_follow(previous):
            return
        if self.draft.change_price:
            changes = self.tours.changes.added(order, truck, previous)
            cost += changes * self.draft.next_change_price()
        if not self.blind:
            cost += self._time_cost(order, truck, previous, self.cost - cost)
        if cost < self.cost and self.rng.uniform() >= self.blink:
            self.cost = cost
            self.truck = truck
            self.previous = previous

    def _time_cost(
        self, order: cython.int, truck: cython.int, previous: cython.int, limit: cython.double
    ) -> cython.double:
        """The price of the delay and the clashes that the stop adds after `previous`."""
        cost: cython.double = (
            self.added_delay(order, truck, previous) * self.draft.delay_price.value
        )
        if cost >= limit:
            return cost
        clash = self._clash(order, truck, self.back)
        if clash > self.day.slack:
            cost += clash * self.draft.clash_price.value
        minutes: cython.double = self.handling + self.their_handling
        cost += self.draft.door_toll * minutes
        if self.tours.has_hours and cost < limit:
            cost += self._hours_cost(order, truck, previous)
        return cost

    def _hours_cost(
        self, order: cython.int, truck: cython.int, previous: cython.int
    ) -> cython.double:
        """Wages and the price of overtime, for the position whose clash was just worked out."""
        side, following = self.tours.side, self.tours.after[previous]
        origin: cython.int = min(previous, self.tours.orders)
        target: cython.int = min(following, self.tours.orders)
        there, onward = self.tours.way(origin, order, truck), self.tours.way(order, target, truck)
        saved = self.tours.way(origin, target, truck)
        driving = self.tours.hours.driving[side, truck] + there + onward - saved
        if self.tours.has_stop_rules:
            there += self.tours.check_in(origin, order)
            onward += self.tours.check_in(order, target)
            saved += self.tours.check_in(origin, target)
        onward += self.tours.service[order]
        last = min(self.tours.closes[order], self.tours.latest[following] - onward)
        last = max(self.tours.starts[truck], last - there - self.tours.work_so_far[previous])
        work: cython.double = there + onward - saved + self.handling
        if self.tours.size[truck]:
            work += self.tours.hours.work[side, truck]
            last = min(last, self.tours.hours.last[side, truck])
        price, partner = self.draft.delay_price.value, self.other.truck_of[order]
        if partner == truck:
            work = max(0.0, work + self.their_handling)
        self.tours.hours.try_tour(side, truck, work, self.done, last, driving)
        cost = self.tours.hours.added_cost(truck, price)
        if partner == truck or self.their_handling == 0:
            return cost
        self.tours.hours.try_tour(
            1 - side,
            partner,
            self.tours.hours.work[1 - side, partner] + self.their_handling,
            self.other.done[partner] + self.their_handling,
            self.tours.hours.last[1 - side, partner],
            self.tours.hours.driving[1 - side, partner],
        )
        return cost + self.tours.hours.added_cost(partner, price)

    def added_delay(
        self, order: cython.int, truck: cython.int, previous: cython.int
    ) -> cython.double:
        """With the stop after `previous`. The tour would then be at the dock at `back`."""
        orders = self.tours.orders
        pace = self.day.pace[truck]
        slack = self.day.slack
        following = self.tours.after[previous]
        origin: cython.int = min(previous, orders)
        target: cython.int = min(following, orders)
        delay = self.tours.delay_so_far[previous] + self.tours.delay_ahead[following]
        now = self.tours.leave[previous] + self.tours.drive_to[order, origin] * pace
        if self.tours.has_stop_rules:
            now = self.tours.first_chance(order, now + self.tours.check_in(origin, order))
        now = max(now, self.tours.opens[order])
        if now > self.tours.closes[order] + slack:
            delay += min(now - self.tours.closes[order], self.tours.longest_delay)
            now = self.tours.closes[order]
        now += self.tours.service[order]
        now += self.tours.drive_from[order, target] * pace
        if self.tours.has_stop_rules:
            now += self.tours.check_in(order, target)
        if now > self.tours.latest[following] + slack:
            delay += min(now - self.tours.latest[following], self.tours.longest_delay)
            now = self.tours.latest[following]
        self.back = max(now + self.tours.to_go[following], self.tours.soonest_back[following])
        added: cython.double = delay - self.tours.delay[truck]
        return added

    def _clash(self, order: cython.int, truck: cython.int, back: cython.double) -> cython.double:
        partner, quantity = self.other.truck_of[order], self.day.quantity[order]
        setup, per_unit = self.day.setup_minutes, self.day.minutes_per_unit
        handed: cython.bint = partner != truck if partner >= 0 else self.tours.handed[order] != 0
        done = back + per_unit * (self.tours.handed_quantity[truck] + handed * quantity)
        if handed or self.tours.handed_count[truck]:
            done += setup
        self.done, self.their_handling = done, 0.0
        self.handling = handed * (
            per_unit * quantity + setup * (self.tours.handed_count[truck] == 0)
        )
        if partner < 0:
            theirs = self.other_alone[order] + handed * (setup + per_unit * quantity)
            if self.tours.others_across[order]:
                theirs = self.tours.others_done[order]
            return _later_clash(self.tours, self.other, truck, done) + max(0.0, done + theirs)
        clash = 0.0
        was = theirs = self.other.done[partner]
        if handed != self.other.handed[order]:
            # The partner's handling changes too, and with it every clash that it is part of.
            change = per_unit * quantity
            if self.other.handed_count[partner] == self.other.handed[order]:
                change += setup
            self.their_handling = change if handed else -change
            theirs += self.their_handling
            clash = _later_clash(self.other, self.tours, partner, theirs)
        self.other.done[partner] = theirs
        clash += _later_clash(self.tours, self.other, truck, done)
        self.other.done[partner] = was
        return clash + max(0.0, done + theirs)
