# cython: infer_types=True
"""The first half of an iteration: take stops out, and queue them with some outsiders."""

from typing import Any

import cython

if not cython.compiled:
    from dockplan.kernel.chance import Chance
    from dockplan.kernel.lns.draft import Draft
    from dockplan.kernel.lns.insertion import Inserter
    from dockplan.kernel.lns.recreate import Recreate
    from dockplan.kernel.lns.tours import Tours

OPERATORS = (
    "Remove pickup strings",
    "Remove delivery strings",
    "Remove strings on both sides",
    "Change the orders",
    "Empty a truck",
    "Swap tours",
)


def exchange_tours(
    tours: Tours, other: Tours, first: cython.int, second: cython.int
) -> cython.bint:
    """Let two trucks drive each other's tour on one side, unless a stop is pinned."""
    for turn in range(2):
        truck = second if turn else first
        stop = tours.after[tours.orders + truck]
        while stop < tours.orders:
            if tours.pinned[stop] >= 0:
                return False
            stop = tours.after[stop]
    tours.remember(first)
    tours.remember(second)
    other.remember(first)
    other.remember(second)
    first_size = tours.size[first]
    for _ in range(tours.size[second]):
        stop = tours.after[tours.orders + second]
        tours.unlink(stop)
        tours.link(stop, tours.before[tours.orders + first], first)
    for _ in range(first_size):
        stop = tours.after[tours.orders + first]
        tours.unlink(stop)
        tours.link(stop, tours.before[tours.orders + second], second)
    tours.refresh(first, other)
    tours.refresh(second, other)
    other.refresh(first, tours)
    other.refresh(second, tours)
    return True


@cython.final
@cython.cclass
class Ruin:
    def __init__(
        self, draft: Draft, recreate: Recreate, setup: Any, chance: Chance, knobs: Any
    ) -> None:
        self.day, self.draft, self.recreate, self.chance = draft.day, draft, recreate, chance
        self.removed, self.longest_string = knobs.removed, knobs.longest_string
        self.both_share, self.choice_share = knobs.both_share, knobs.choice_share
        self.swap_share, self.truck_share = knobs.swap_share, knobs.truck_share
        self.focus, self.choice_size = knobs.focus, knobs.choice_size
        self.mend_share = knobs.mend
        self.has_choice = setup.has_choice

    def run(self) -> cython.int:
        """Apply one operator, and give its place in OPERATORS."""
        self.recreate.begin()
        if self.has_choice or self.draft.missing:
            if self.draft.served == 0 or self.chance.uniform() < self.choice_share:
                self._change_orders()
                return 3
        seed = self._seed()
        on_pickups: cython.bint = self.chance.below(2) == 0
        if self.chance.uniform() < self.mend_share:
            faulty: cython.int = -1
            if on_pickups and self.draft.pickups.overloads + self.draft.pickups.delays:
                faulty = self._faulty_stop(self.draft.pickups)
            elif not on_pickups and self.draft.deliveries.overloads + self.draft.deliveries.delays:
                faulty = self._faulty_stop(self.draft.deliveries)
            seed = faulty if faulty >= 0 else seed
        draw = self.chance.uniform()
        if draw < self.swap_share:
            if on_pickups:
                self._swap(self.recreate.pickups, seed)
            else:
                self._swap(self.recreate.deliveries, seed)
            return 5
        if draw < self.swap_share + self.truck_share:
            self._empty_truck(seed)
            return 4
        if draw < self.swap_share + self.truck_share + self.both_share:
            self._both_sides(seed, self.removed / 2)
            return 2
        if on_pickups:
            self._strings(self.recreate.pickups, seed, self.removed)
            return 0
        self._strings(self.recreate.deliveries, seed, self.removed)
        return 1

    def _faulty_stop(self, tours: Tours) -> cython.int:
        """A stop in a tour that breaks a rule, or -1."""
        first = self.chance.below(tours.driving)
        for index in range(min(tours.driving, 80)):
            truck = tours.lineup[(first + index) % tours.driving]
            if tours.room[truck] < -self.day.slack or tours.delay[truck] > 0:
                stop = tours.after[tours.orders + truck]
                for _ in range(self.chance.below(tours.size[truck])):
                    stop = tours.after[stop]
                return stop
        return -1

    def _seed(self) -> cython.int:
        return self.draft.roster[self.chance.below(self.draft.served)]

    def _strings(
        self, side: Inserter, seed: cython.int, mean_removed: cython.double
    ) -> cython.void:
        """Cut a run of stops from each of a few tours that pass near the seed."""
        mean_size = self.draft.served / max(1.0, side.tours.driving)
        longest = min(self.longest_string, mean_size)
        strings = 1 + cython.cast(
            cython.int, self.chance.uniform() * (4 * mean_removed / (1 + longest) - 1)
        )
        side.neighbours.find(seed)
        for index in range(side.neighbours.width):
            stop = side.neighbours.nearest[seed, index]
            truck = side.tours.truck_of[stop]
            if truck < 0 or side.is_listed[truck]:
                continue
            most = min(side.tours.size[truck], longest + self.focus)
            self._cut(side, stop, 1 + cython.cast(cython.int, self.chance.uniform() * most))
            strings -= 1
            if strings <= 0:
                break
        side.enlist_around(seed)

    def _cut(self, side: Inserter, stop: cython.int, length: cython.int) -> cython.void:
        """Remove `length` stops in a row about this one; half the time a few in the middle stay."""
        truck, orders = side.tours.truck_of[stop], self.day.orders
        spare = side.tours.size[truck] - length
        kept: cython.int = 0
        if length > 1 and spare > 0 and self.chance.below(2):
            kept = 1 + self.chance.below(spare)
        kept_from = 1 + self.chance.below(length - 1) if kept else 0
        first = last = stop
        backwards = self.chance.below(length + kept)
        for step in range(length + kept - 1):
            if side.tours.before[first] < orders and (
                step < backwards or side.tours.after[last] >= orders
            ):
                first = side.tours.before[first]
            else:
                last = side.tours.after[last]
        side.enlist(truck)
        side.tours.remember(truck)
        for step in range(length + kept):
            following = side.tours.after[first]
            if not kept_from <= step < kept_from + kept:
                side.tours.unlink(first)
                self.recreate.enqueue(first)
            first = following
        side.tours.refresh(truck, side.other)

    def _both_sides(self, seed: cython.int, mean_removed: cython.double) -> cython.void:
        self._strings(self.recreate.pickups, seed, mean_removed)
        self._strings(self.recreate.deliveries, seed, mean_removed)
        for index in range(self.recreate.queued):
            order = self.recreate.queue[index]
            if self.draft.pickups.truck_of[order] < 0 and self.draft.deliveries.truck_of[order] < 0:
                self.draft.set_served(order, False)

    def _change_orders(self) -> cython.void:
        """Make room for an outsider, give up a weak order, or both."""
        kind = self.chance.below(3)
        weak: cython.int = -1
        if self.draft.served and (kind > 0 or self.draft.outsiders == 0):
            newcomer = self._outsider() if kind == 1 and self.draft.outsiders else -1
            weak = self._weak_order()
            self._both_sides(weak, self.removed * self.choice_size)
            self.draft.drop(weak)
            if self.chance.below(2):
                self.recreate.dismiss(weak)
        else:
            newcomer = self._outsider()
        if newcomer >= 0:
            self._both_sides(newcomer, self.removed * self.choice_size)
            self.recreate.enqueue(newcomer)
            if self.chance.below(2):
                self.recreate.urgent = newcomer
        seed = newcomer if newcomer >= 0 else weak
        if self.chance.below(2):
            self._enqueue_outsiders_near(self.recreate.pickups, seed)
        else:
            self._enqueue_outsiders_near(self.recreate.deliveries, seed)
        # Far clusters and fixed costs are paid for by a group of orders, never by its first.
        if self.chance.below(2):
            self.recreate.hope = self.chance.uniform()

    def _outsider(self) -> cython.int:
        best = self.draft.roster[self.draft.served + self.chance.below(self.draft.outsiders)]
        for _ in range(self.chance.below(4)):
            rival = self.draft.roster[self.draft.served + self.chance.below(self.draft.outsiders)]
            if self._merit(rival) > self._merit(best):
                best = rival
        return best

    def _weak_order(self) -> cython.int:
        weakest = self._seed()
        for _ in range(self.chance.below(12)):
            rival = self._seed()
            if self._merit(rival) < self._merit(weakest):
                weakest = rival
        return weakest

    def _merit(self, order: cython.int) -> cython.double:
        """A rough profit: the margin, less a share of a full truck's trip and the money's price."""
        driving = self.recreate.alone_cost[order] * self.recreate.truck_share[order]
        funding = self.draft.overspend_price.value * self.day.purchase[order]
        return self.day.margin[order] + self.draft.absence_price[order] - driving - funding

    def _enqueue_outsiders_near(self, side: Inserter, seed: cython.int) -> cython.void:
        wanted = self.chance.below(4)
        if self.chance.below(8) == 0:
            wanted += self.chance.below(30)
        for index in range(1, side.neighbours.width):
            if wanted == 0:
                return
            order = side.neighbours.nearest[seed, index]
            place = self.draft.place_in_roster[order]
            if self.draft.served <= place < self.draft.served + self.draft.outsiders:
                self.recreate.enqueue(order)
                wanted -= 1

    def _empty_truck(self, seed: cython.int) -> cython.void:
        """A fixed cost is saved only when both of a truck's tours go at once."""
        truck = self.draft.pickups.truck_of[seed]
        if self.chance.below(2):
            truck = self.draft.deliveries.truck_of[seed]
        dock = self.day.orders + truck
        if self.draft.pickups.size[truck]:
            self._cut(
                self.recreate.pickups,
                self.draft.pickups.after[dock],
                self.draft.pickups.size[truck],
            )
        if self.draft.deliveries.size[truck]:
            self._cut(
                self.recreate.deliveries,
                self.draft.deliveries.after[dock],
                self.draft.deliveries.size[truck],
            )
        if self.has_choice and self.chance.below(4) == 0:
            for index in range(self.recreate.queued):
                if not self.day.required[self.recreate.queue[index]]:
                    self.draft.drop(self.recreate.queue[index])
        self._both_sides(seed, self.removed / 4)

    def _swap(self, side: Inserter, seed: cython.int) -> cython.void:
        """Give a tour to another truck, which decides what stays on board and what room is wasted."""
        first = side.tours.truck_of[seed]
        second = side.other.truck_of[seed]
        if second == first or self.chance.below(2):
            second = self.chance.below(self.day.trucks)
        if second != first:
            exchange_tours(side.tours, side.other, first, second)
            if self.chance.below(3) == 0:
                exchange_tours(side.other, side.tours, first, second)
        if self.chance.below(2):
            self._strings(side, seed, self.removed / 2)
