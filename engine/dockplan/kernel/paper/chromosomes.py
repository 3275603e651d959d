"""The four-string chromosomes (5.2.1) and the operators on their delivery part (5.2.5 to 5.2.8).

`genes[slot, side]` is string 1 or 3: orders from 0, then the separators between trucks. Strings 2
and 4 are `served[slot]`, held by order, because a bit travels with its gene and both sides agree.
Operators change the CHILD slot, and leave the positions they chose in `first` and `second`.
"""

import cython
import numpy as np

if not cython.compiled:
    from dockplan.kernel.day import Day
    from dockplan.kernel.paper.codes import CHILD, FEASIBLE, Operator
    from dockplan.kernel.random_generator import RandomGenerator


@cython.final
@cython.cclass
class Chromosomes:
    def __init__(self, day: Day, rng: RandomGenerator, slots: int) -> None:
        self.day = day
        self.rng = rng
        self.length = day.orders + day.trucks - 1
        self.genes = np.tile(np.arange(self.length, dtype=np.int32), (slots, 2, 1))
        self.served = np.zeros((slots, day.orders), np.int32)
        self.scores = np.zeros((slots, FEASIBLE + 1))
        fixed = np.asarray(day.required) | np.asarray(day.excluded)
        self.free = np.flatnonzero(fixed == 0).astype(np.int32)
        self.free_count = len(self.free)
        self.spare = np.zeros(self.length, np.int32)

    def copy(self, source: cython.int, target: cython.int) -> cython.void:
        index: cython.int
        for index in range(self.length):
            self.genes[target, 0, index] = self.genes[source, 0, index]
            self.genes[target, 1, index] = self.genes[source, 1, index]
        for index in range(self.day.orders):
            self.served[target, index] = self.served[source, index]
        for index in range(FEASIBLE + 1):
            self.scores[target, index] = self.scores[source, index]

    def begin(self, parent: cython.int) -> cython.void:
        self.copy(parent, CHILD)
        self.first = self.second = self.switched = -1
        self.span = self.twins = 0

    def shuffle(self, side: cython.int) -> cython.void:
        position: cython.int
        for position in range(self.length):
            other: cython.int = self.rng.below(position + 1)
            self.genes[CHILD, side, position] = self.genes[CHILD, side, other]
            self.genes[CHILD, side, other] = position

    def cross(self, other: cython.int, cut: cython.int) -> cython.void:
        """One-point crossover. A gene that the head has already gives way to one that was lost."""
        position: cython.int
        for position in range(self.length):
            self.spare[self.genes[CHILD, 1, position]] = position < cut
        self.first = cut
        lost: cython.int = 0
        for position in range(cut, self.length):
            gene: cython.int = self.genes[other, 1, position]
            if self.spare[gene]:
                while self.spare[self.genes[other, 1, lost]]:
                    lost += 1
                gene = self.genes[other, 1, lost]
                lost += 1
                self.twins += 1
            self.genes[CHILD, 1, position] = gene
            if gene < self.day.orders:
                self.served[CHILD, gene] = self.served[other, gene]

    def apply(self, operator: cython.int) -> cython.int:
        """Returns the operator that was used: a shake with nothing to work on trades tours."""
        if operator == Operator.SWITCH and self.free_count:
            self.switch_one()
        elif operator == Operator.SWITCH or operator == Operator.EXCHANGE:
            if not self.exchange():
                self.trade_tours()
                return Operator.TRADE_TOURS
        elif operator == Operator.BLOCK_SWAP:
            self.swap_blocks()
        else:
            self.pick_two()
            if operator == Operator.REVERSION:
                self.reverse(min(self.first, self.second), max(self.first, self.second))
            elif operator == Operator.INSERTION:
                self.insert()
            else:
                self.swap(self.first, self.second)
            if operator == Operator.MUTATION:
                self.switch_one()
        return operator

    def switch_one(self) -> cython.void:
        if self.free_count:
            self.switched = self.free[self.rng.below(self.free_count)]
            self.served[CHILD, self.switched] ^= 1

    def exchange(self) -> cython.bint:
        """An order that is left out takes the place of one that is served."""
        leaving: cython.int = self.free_position(1)
        entering: cython.int = self.free_position(0)
        if leaving < 0 or entering < 0:
            return False
        self.first, self.second = leaving, entering
        self.switched = self.genes[CHILD, 1, entering]
        self.served[CHILD, self.switched] = 1
        self.served[CHILD, self.genes[CHILD, 1, leaving]] = 0
        self.swap(leaving, entering)
        return True

    def free_position(self, served: cython.int) -> cython.int:
        """Where a random order with this bit stands, of those that may change it; -1 if none."""
        found: cython.int = 0
        position: cython.int
        for position in range(self.length):
            gene: cython.int = self.genes[CHILD, 1, position]
            if gene >= self.day.orders or self.day.required[gene] or self.day.excluded[gene]:
                continue
            if self.served[CHILD, gene] == served:
                self.spare[found] = position
                found += 1
        return self.spare[self.rng.below(found)] if found else -1

    def trade_tours(self) -> cython.void:
        """Here `first` and `second` are trucks."""
        self.first = self.second = 0
        if self.day.trucks < 2:
            return
        one: cython.int = self.rng.below(self.day.trucks)
        other: cython.int = (one + 1 + self.rng.below(self.day.trucks - 1)) % self.day.trucks
        self.first, self.second = min(one, other), max(one, other)
        low: cython.int = self.segment_start(self.first)
        high: cython.int = self.segment_start(self.second + 1) - 2
        head: cython.int = self.segment_start(self.first + 1) - 1 - low
        tail: cython.int = high + 1 - self.segment_start(self.second)
        self.reverse(low, high)
        self.reverse(low, low + tail - 1)
        self.reverse(low + tail, high - head)
        self.reverse(high - head + 1, high)

    def segment_start(self, truck: cython.int) -> cython.int:
        position: cython.int = 0
        while truck > 0 and position < self.length:
            truck -= self.genes[CHILD, 1, position] >= self.day.orders
            position += 1
        return position + truck

    def pick_two(self) -> cython.void:
        self.first = self.second = self.rng.below(self.length)
        if self.length > 1:
            self.second = (self.first + 1 + self.rng.below(self.length - 1)) % self.length

    def swap_blocks(self) -> cython.void:
        """The N-point swap, on two runs of 2 or 3 genes."""
        self.span = min(2 + self.rng.below(2), self.length // 2)
        room: cython.int = self.length - 2 * self.span + 1
        one: cython.int = self.rng.below(room)
        other: cython.int = self.rng.below(room)
        self.first, self.second = min(one, other), max(one, other) + self.span
        offset: cython.int
        for offset in range(self.span):
            self.swap(self.first + offset, self.second + offset)

    def swap(self, one: cython.int, other: cython.int) -> cython.void:
        gene: cython.int = self.genes[CHILD, 1, one]
        self.genes[CHILD, 1, one] = self.genes[CHILD, 1, other]
        self.genes[CHILD, 1, other] = gene

    def reverse(self, low: cython.int, high: cython.int) -> cython.void:
        while low < high:
            self.swap(low, high)
            low += 1
            high -= 1

    def insert(self) -> cython.void:
        """The gene at `first` goes to `second`, and those between close up."""
        step: cython.int = 1 if self.second > self.first else -1
        position: cython.int = self.first
        while position != self.second:
            self.swap(position, position + step)
            position += step
