# cython: infer_types=True
"""The artificial bee colony on random keys (5.2.10 and Fig. 19).

A food source is a solution. In one iteration an employed bee tries a neighbour of each source, as
many onlookers try sources drawn by roulette wheel, and scouts replace the exhausted ones. The gene
at a position is the rank of that position's key:

    keys by position   0.7 0.1 0.4      genes   2 0 1      keys[source]   0.1 0.4 0.7

So each source holds its keys in rising order, and position j has the key `keys[source, gene at j]`.
That makes decoding a changed key linear, and a repaired string deals the keys out afresh by itself.
The last row is the child's.
"""

from typing import Any

import cython
import numpy as np

if not cython.compiled:
    from dockplan.kernel.day import Day
    from dockplan.kernel.paper.codes import CHILD, MEMBERS, Operator, Stage, Verdict
    from dockplan.kernel.paper.search import Search
    from dockplan.kernel.powers import log


class Colony(Search):
    """Sends out one bee a move. A source is abandoned once its `trials` pass `limit`."""

    def __init__(self, day: Day, seed: int, settings: Any) -> None:
        Search.__init__(self, day, seed, settings, settings.bees)
        self.limit: int = settings.limit
        self.switch_rate: float = settings.switch_rate
        evenly = (np.arange(self.pool.length) + 0.5) / self.pool.length
        self.keys = np.tile(evenly, (self.size + 1, 1))

    def start_loop(self) -> cython.void:
        self.stage = Stage.EMPLOYING

    def initial_plan(self) -> cython.void:
        """Draw a random food source in place of source `turn`: steps 1.2 and 5.1."""
        self.operator = Operator.SCOUT_BEE
        self.begin(MEMBERS + self.turn)
        self.random_keys(self.turn)
        self.pool.shuffle(1)
        for order in range(self.day.orders):
            self.pool.served[CHILD, order] = self.rng.below(2)
        self.complete(True, 0.0)
        self.trials[self.turn] = 0

    def random_keys(self, source: cython.int) -> cython.void:
        """Draw sorted uniform keys for a source, as scaled sums of exponential gaps."""
        total: cython.double = 0.0
        for rank in range(self.pool.length):
            total -= log(1.0 - self.rng.uniform())
            self.keys[source, rank] = total
        total -= log(1.0 - self.rng.uniform())
        for rank in range(self.pool.length):
            self.keys[source, rank] /= total

    def move(self) -> cython.void:
        self.member = self.roulette() if self.stage == Stage.ONLOOKING else self.turn
        if self.stage == Stage.SCOUTING:
            self.initial_plan()
            self.keep(MEMBERS + self.member, Verdict.UNCONDITIONAL)
            self.next_scout()
            return
        employed: cython.bint = self.stage == Stage.EMPLOYING
        self.operator = Operator.EMPLOYED_BEE if employed else Operator.ONLOOKER_BEE
        self.try_neighbour()
        self.turn += 1
        if self.turn == self.size:
            self.turn = 0
            self.stage = Stage.ONLOOKING if employed else Stage.SCOUTING
            if not employed:
                self.count_iteration()
                self.next_scout()

    def count_iteration(self) -> cython.void:
        """Add one to each source's iterations without a gain, however many bees came (Table 3)."""
        for source in range(self.size):
            self.trials[source] += 1

    def next_scout(self) -> cython.void:
        """Go on to the next exhausted source or, if none is left, to the next iteration."""
        while self.turn < self.size and self.trials[self.turn] <= self.limit:
            self.turn += 1
        if self.turn == self.size:
            self.turn = 0
            self.iteration += 1
            self.start_loop()

    def try_neighbour(self) -> cython.void:
        """Change one key of source `member`, and keep the result if it is fitter.

        The new key is v = x + φ(x − x'), where x' is another source's key at that position. For the
        trace, x is left in `threshold` and v in `draw`.
        """
        slot: cython.int = MEMBERS + self.member
        self.begin(slot)
        self.partner = (self.member + 1 + self.rng.below(self.size - 1)) % self.size
        position: cython.int = self.rng.below(self.pool.length)
        theirs: cython.int = self.pool.genes[MEMBERS + self.partner, 1, position]
        self.threshold = self.keys[self.member, self.pool.genes[slot, 1, position]]
        phi: cython.double = 2.0 * self.rng.uniform() - 1.0
        self.draw = self.threshold + phi * (self.threshold - self.keys[self.partner, theirs])
        self.draw = min(1.0, max(0.0, self.draw))
        self.rekey(position, self.draw)
        if self.rng.uniform() < self.switch_rate:
            self.pool.switch_one()
        self.finish()
        if self.keep_if_better(slot):
            # The end of this iteration brings it to 0.
            self.trials[self.member] = -1
            for position in range(self.pool.length):
                self.keys[self.member, position] = self.keys[self.size, position]

    def rekey(self, position: cython.int, key: cython.double) -> cython.void:
        """Give a position a new key; the ranks between its old and its new one shift by one."""
        child: cython.int = self.size
        for index in range(self.pool.length):
            self.keys[child, index] = self.keys[self.member, index]
        old: cython.int = self.pool.genes[CHILD, 1, position]
        new: cython.int = old
        while new + 1 < self.pool.length and self.keys[child, new + 1] < key:
            self.keys[child, new] = self.keys[child, new + 1]
            new += 1
        while new > 0 and self.keys[child, new - 1] > key:
            self.keys[child, new] = self.keys[child, new - 1]
            new -= 1
        self.keys[child, new] = key
        for index in range(self.pool.length):
            gene: cython.int = self.pool.genes[CHILD, 1, index]
            self.pool.genes[CHILD, 1, index] += (new <= gene < old) - (old < gene <= new)
        self.pool.genes[CHILD, 1, position] = new
        self.pool.first = position

    def roulette(self) -> cython.int:
        """Draw a source with a probability in proportion to its nectar."""
        left: cython.double = 0.0
        for source in range(self.size):
            left += self.nectar(source)
        left *= self.rng.uniform()
        for source in range(self.size - 1):
            left -= self.nectar(source)
            if left < 0:
                return source
        return self.size - 1

    def nectar(self, source: cython.int) -> cython.double:
        """Return a source's fitness as a positive weight for the roulette wheel (step 2.1)."""
        fitness: cython.double = self.fitness_of(MEMBERS + source)
        return 1.0 + fitness if fitness >= 0 else 1.0 / (1.0 - fitness)
