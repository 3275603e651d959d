# cython: infer_types=True
"""The four-string chromosomes (5.2.1) and the operators on their delivery part (5.2.5 to 5.2.8).

`genes[slot, side]` is string 1 or 3: a giant tour of the orders, numbered from 0, which separators
cut into one tour a truck. With five orders and three trucks, the genes 5 and 6 are separators:

    genes    3 0 5 4 1 6 2      the first truck serves 3 and 0, the second 1, the third 2
    served   1 1 . 0 1 . 1      order 4 is switched off

Strings 2 and 4 are `served[slot]`, held by order, because a bit travels with its gene and both
sides agree. Side 0 is the pickups, and side 1 the deliveries.
"""

import cython
import numpy as np

if not cython.compiled:
    from dockplan.kernel.day import Day
    from dockplan.kernel.paper.codes import CHILD, FEASIBLE, Operator
    from dockplan.kernel.random_generator import RandomGenerator


class Chromosomes:
    """Holds all chromosomes of a search, one in each slot, and varies the one in CHILD.

    For the trace, an operator leaves the positions that it chose in `first` and `second`, a block's
    length in `span`, and the order whose bit it flipped in `switched`. `free` lists the optional
    orders.
    """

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
        for index in range(self.length):
            self.genes[target, 0, index] = self.genes[source, 0, index]
            self.genes[target, 1, index] = self.genes[source, 1, index]
        for index in range(self.day.orders):
            self.served[target, index] = self.served[source, index]
        for index in range(FEASIBLE + 1):
            self.scores[target, index] = self.scores[source, index]

    def begin(self, parent: cython.int) -> cython.void:
        """Make the child a copy of this parent, and forget the last operator."""
        self.copy(parent, CHILD)
        self.first = self.second = self.switched = -1
        self.span = self.duplicates = 0

    def shuffle(self, side: cython.int) -> cython.void:
        """Make one of the child's strings a random permutation (Fisher and Yates)."""
        for position in range(self.length):
            other: cython.int = self.rng.below(position + 1)
            self.genes[CHILD, side, position] = self.genes[CHILD, side, other]
            self.genes[CHILD, side, other] = position

    def cross(self, other: cython.int, cut: cython.int) -> cython.void:
        """Give the child the other parent's genes from `cut` on: a one-point crossover.

        A gene that would come twice gives way to one that would be lost.
        """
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
                self.duplicates += 1
            self.genes[CHILD, 1, position] = gene
            if gene < self.day.orders:
                self.served[CHILD, gene] = self.served[other, gene]

    def apply(self, operator: cython.int) -> cython.int:
        """Apply an operator, and return the one used: a shake with nothing to do trades tours."""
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
        """Flip the bit of a random optional order."""
        if self.free_count:
            self.switched = self.free[self.rng.below(self.free_count)]
            self.served[CHILD, self.switched] ^= 1

    def exchange(self) -> cython.bint:
        """Give the place of a served order to an unserved one; False if there is no such pair."""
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
        """Return the position of a random optional order with this bit, or -1 if there is none."""
        found: cython.int = 0
        for position in range(self.length):
            gene: cython.int = self.genes[CHILD, 1, position]
            if gene >= self.day.orders or self.day.required[gene] or self.day.excluded[gene]:
                continue
            if self.served[CHILD, gene] == served:
                self.spare[found] = position
                found += 1
        return self.spare[self.rng.below(found)] if found else -1

    def trade_tours(self) -> cython.void:
        """Exchange the delivery tours of two trucks, `first` and `second`, by four reversals."""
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
        """Return the position at which this truck's deliveries start."""
        position: cython.int = 0
        while truck > 0 and position < self.length:
            truck -= self.genes[CHILD, 1, position] >= self.day.orders
            position += 1
        return position + truck

    def pick_two(self) -> cython.void:
        """Draw two different positions into `first` and `second`."""
        self.first = self.second = self.rng.below(self.length)
        if self.length > 1:
            self.second = (self.first + 1 + self.rng.below(self.length - 1)) % self.length

    def swap_blocks(self) -> cython.void:
        """Exchange two runs of 2 or 3 genes that do not overlap: the N-point swap."""
        self.span = min(2 + self.rng.below(2), self.length // 2)
        room: cython.int = self.length - 2 * self.span + 1
        one: cython.int = self.rng.below(room)
        other: cython.int = self.rng.below(room)
        self.first, self.second = min(one, other), max(one, other) + self.span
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
        """Move the gene at `first` to `second`; those between close up."""
        step: cython.int = 1 if self.second > self.first else -1
        position: cython.int = self.first
        while position != self.second:
            self.swap(position, position + step)
            position += step
