# cython: infer_types=True
"""Initial plans (5.2.2), repair (5.2.5) and the pickup part (5.2.6), all on the CHILD slot.

    meet the budget -> keep the deliveries that fit -> reinsert the rest -> pickups -> encode

A strict repair switches off the orders that fit nowhere or break the budget. A lenient one leaves
them in, for the penalties to judge. Required orders are left in, unless the search is `giving_up`.
"""

import cython
import numpy as np

if not cython.compiled:
    from dockplan.kernel.arrays import I2
    from dockplan.kernel.day import Day
    from dockplan.kernel.paper.codes import CHILD, Fate
    from dockplan.kernel.paper.fitness import Fitness
    from dockplan.kernel.paper.placing import Placing
    from dockplan.kernel.paper.tours import LinkedTours


def _ranks(day: Day) -> I2:
    """Rank the stops for insertion: first required orders and, among equals, pinned stops.

    Last, with rank 0, come optional orders that only other stops connect with the dock.
    """
    required = np.asarray(day.required)
    linked = np.maximum(day.drive_out, day.drive_home)[:, : day.dock] < day.never
    ranks = 1 + 2 * required + (np.asarray(day.pinned)[:, : day.dock] >= 0)
    return np.ascontiguousarray(np.where(linked | (required > 0), ranks, 0), np.int32)


class Repair:
    """Makes the child keep the rules where it can, and notes in `fates` what each stop met with."""

    def __init__(self, fitness: Fitness) -> None:
        self.day = fitness.day
        self.pool = fitness.pool
        self.rng = self.pool.rng
        self.placing = Placing(fitness, self.rng)
        self.fates = np.zeros((2, self.day.orders), np.int32)
        self.waiting = np.zeros(self.day.orders, np.int32)
        self.written = np.zeros(self.pool.length, np.int32)
        self.ranks = _ranks(self.day)
        self.giving_up = False

    def apply(self, strict: cython.bint, pickups_kept: cython.double) -> cython.void:
        """Repair the deliveries, then rebuild the pickups but for the share `pickups_kept`."""
        self.begin(strict, self.rng.below(2) == 0)
        if strict:
            self.meet_budget()
        self.keep_what_fits(self.placing.deliveries, 1.0)
        self.place_the_rest(self.placing.deliveries)
        self.build_pickups(pickups_kept)

    def construct(self, trucks: cython.int) -> cython.void:
        """Build an initial plan on so many random trucks, for the orders that pay best."""
        for index in range(self.day.trucks):
            self.placing.withheld[index] = self.rng.below(self.day.trucks - index) >= trucks
            trucks -= not self.placing.withheld[index]
        for index in range(self.day.orders):
            self.pool.served[CHILD, index] = self.day.margin[index] > 0
        self.pool.shuffle(1)
        self.begin(True, True)
        self.meet_budget()
        self.keep_what_fits(self.placing.deliveries, 0.0)
        self.place_the_rest(self.placing.deliveries)
        self.build_pickups(0.0)
        for index in range(self.day.trucks):
            self.placing.withheld[index] = False

    def begin(self, strict: cython.bint, cautious: cython.bint) -> cython.void:
        """Empty the tours, switch required orders on, and switch excluded ones off."""
        self.strict = strict
        self.cautious = cautious
        self.placing.clear()
        for order in range(self.day.orders):
            self.fates[0, order] = self.fates[1, order] = Fate.STAYS
            if self.day.required[order] or self.day.excluded[order]:
                self.pool.served[CHILD, order] = self.day.required[order]

    def must_serve(self, order: cython.int) -> cython.bint:
        return bool(self.day.required[order] and not self.giving_up)

    def meet_budget(self) -> cython.void:
        """Switch orders off until the budget holds: of three drawn, the worst for its price."""
        over: cython.double = -self.day.budget
        count: cython.int = 0
        for order in range(self.day.orders):
            if self.pool.served[CHILD, order] and self.day.purchase[order] > 0:
                over += self.day.purchase[order]
                if not self.must_serve(order) and order != self.pool.switched:
                    self.waiting[count] = order
                    count += 1
        while over > self.day.slack and count:
            worst: cython.int = self.rng.below(count)
            for _draw in range(2):
                rival: cython.int = self.rng.below(count)
                order = self.waiting[worst]
                other: cython.int = self.waiting[rival]
                if (
                    self.day.margin[other] * self.day.purchase[order]
                    < self.day.margin[order] * self.day.purchase[other]
                ):
                    worst = rival
            order = self.waiting[worst]
            count -= 1
            self.waiting[worst] = self.waiting[count]
            self.pool.served[CHILD, order] = 0
            self.fates[1, order] = Fate.OFF_FOR_BUDGET
            over -= self.day.purchase[order]
        if over > self.day.slack and self.pool.switched >= 0:
            self.pool.served[CHILD, self.pool.switched] = 0
            self.fates[1, self.pool.switched] = Fate.OFF_FOR_BUDGET

    def build_pickups(self, kept: cython.double) -> cython.void:
        """Insert the pickups in the order of a permutation (5.2.6), and encode both sides."""
        if kept == 0:
            self.pool.shuffle(0)
        self.keep_what_fits(self.placing.pickups, kept)
        self.place_the_rest(self.placing.pickups)
        self.encode(self.placing.pickups)
        self.encode(self.placing.deliveries)

    def keep_what_fits(self, tours: LinkedTours, share: cython.double) -> cython.void:
        """Read the string from the left; this share of the stops may stay where they stand."""
        truck: cython.int = 0
        for position in range(self.pool.length):
            gene: cython.int = self.pool.genes[CHILD, tours.side, position]
            if gene >= self.day.orders:
                truck += 1
            elif self.pool.served[CHILD, gene]:
                self.fates[tours.side, gene] = Fate.BUILT
                if share >= 1 or (share > 0 and self.rng.uniform() < share):
                    self.fates[tours.side, gene] = self.placing.append(tours, gene, truck)

    def place_the_rest(self, tours: LinkedTours) -> cython.void:
        """Insert the served orders that are on no tour yet, the highest rank first."""
        count: cython.int = 0
        highest: cython.int = 0
        for position in range(self.pool.length):
            gene: cython.int = self.pool.genes[CHILD, tours.side, position]
            if gene < self.day.orders and tours.truck_of[gene] < 0 < self.pool.served[CHILD, gene]:
                self.waiting[count] = gene
                highest = max(highest, self.ranks[tours.side, gene])
                count += 1
        for rank in range(highest, -1, -1):
            for position in range(count):
                if self.ranks[tours.side, self.waiting[position]] == rank:
                    self.place(tours, self.waiting[position])
        if self.strict:
            self.drop_stranded(tours, count)

    def place(self, tours: LinkedTours, order: cython.int) -> cython.void:
        """Insert a stop where it costs least. If it fits nowhere, force it in or switch it off.

        A stop with no road from or to the dock is forced in, as a later one may link it up.
        """
        if self.placing.place(tours, order, self.cautious):
            return
        if self.must_serve(order) or not self.strict or self.ranks[tours.side, order] == 0:
            self.placing.force(tours, order)
            self.fates[tours.side, order] = Fate.FORCED
        else:
            self.switch_off(tours.side, order)

    def drop_stranded(self, tours: LinkedTours, count: cython.int) -> cython.void:
        """Switch off the stops just inserted that lack a road to the dock, if their tour fails."""
        for index in range(count - 1, -1, -1):
            order: cython.int = self.waiting[index]
            truck: cython.int = tours.truck_of[order]
            if self.ranks[tours.side, order] == 0 and truck >= 0 and not tours.is_feasible(truck):
                self.switch_off(tours.side, order)

    def switch_off(self, side: cython.int, order: cython.int) -> cython.void:
        self.pool.served[CHILD, order] = 0
        self.fates[side, order] = Fate.OFF_FOR_ROOM
        self.placing.pickups.remove(order)
        self.placing.deliveries.remove(order)

    def encode(self, tours: LinkedTours) -> cython.void:
        """Write the tours back into the string. Unserved genes keep their places among the rest."""
        dock: cython.int = self.day.dock
        truck: cython.int = 0
        node: cython.int = tours.successor[dock]
        count: cython.int = 0
        for position in range(self.pool.length + 1):
            gene: cython.int = dock
            if position < self.pool.length:
                gene = self.pool.genes[CHILD, tours.side, position]
            if gene < dock and not self.pool.served[CHILD, gene]:
                self.written[count] = gene
                count += 1
            elif gene >= dock or self.fates[tours.side, gene] == Fate.STAYS:
                while node < dock and (gene >= dock or tours.predecessor[node] != gene):
                    self.written[count] = node
                    count += 1
                    node = tours.successor[node]
                if gene < dock:
                    continue
                if position < self.pool.length:
                    self.written[count] = dock + truck
                    count += 1
                    truck += 1
                    node = tours.successor[dock + truck]
        for position in range(self.pool.length):
            self.pool.genes[CHILD, tours.side, position] = self.written[position]
