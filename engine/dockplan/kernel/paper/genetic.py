# cython: infer_types=True
"""The genetic algorithm (5.2.3), with the modified VNS on each generation's best (5.2.5 to 5.2.8).

    a generation of ga:        CROSSING -> MUTATING
    a generation of ga-mvns:   CROSSING -> MUTATING -> SHAKING -> DESCENDING

Parents come from a copy of the population, and each child at once competes with the worst member.
That leaves the same survivors as merging and truncating, and gives each move its own verdict.
"""

from typing import Any

import cython

if not cython.compiled:
    from dockplan.kernel.day import Day
    from dockplan.kernel.paper.codes import CHILD, MEMBERS, Operator, Stage, Verdict
    from dockplan.kernel.paper.search import Search


class Genetic(Search):
    """Breeds `children` and `mutants`, then shakes the best member for at most `passes`."""

    def __init__(
        self, day: Day, seed: int, settings: Any, passes: int = 0, local_tries: int = 0
    ) -> None:
        size = settings.population
        Search.__init__(self, day, seed, settings, size, size)
        self.children: int = 2 * round(settings.crossover_rate * size / 2)
        # With both rates at zero, a generation would have no move to count.
        self.mutants: int = max(round(settings.mutation_rate * size), 0 if self.children else 1)
        self.passes = passes
        self.local_tries = local_tries

    def start_loop(self) -> cython.void:
        """Begin a generation: copy the population into the spare slots, as its parents."""
        for member in range(self.size):
            self.pool.copy(MEMBERS + member, MEMBERS + self.size + member)
        self.stage = Stage.CROSSING if self.children else Stage.MUTATING

    def move(self) -> cython.void:
        if self.stage == Stage.CROSSING:
            self.crossover()
        elif self.stage == Stage.MUTATING:
            self.mutation()
        elif self.stage == Stage.SHAKING:
            self.shake_the_best()
        else:
            self.local_search()

    def enter(self, stage: cython.int) -> cython.void:
        """Go on to this stage or the next that has moves; DECIDING ends the generation."""
        self.turn = self.neighbourhood = 0
        if stage == Stage.MUTATING and not self.mutants:
            stage = Stage.SHAKING
        if stage == Stage.SHAKING and not self.passes:
            stage = Stage.DECIDING
        self.stage = stage
        if stage == Stage.DECIDING:
            self.iteration += 1
            self.start_loop()

    def crossover(self) -> cython.void:
        """Breed one child. Each pair of parents has two, with heads and tails exchanged."""
        if self.turn % 2:
            self.member, self.partner = self.partner, self.member
        else:
            self.member = self.tournament()
            self.partner = self.tournament()
            if self.partner == self.member:
                self.partner = (self.member + 1 + self.rng.below(self.size - 1)) % self.size
            self.cut = 1 + self.rng.below(self.pool.length - 1)
        self.operator = Operator.CROSSOVER
        self.begin(MEMBERS + self.size + self.member)
        self.pool.cross(MEMBERS + self.size + self.partner, self.cut)
        self.finish()
        self.replace_worst()
        self.turn += 1
        if self.turn == self.children:
            self.enter(Stage.MUTATING)

    def mutation(self) -> cython.void:
        self.member = self.tournament()
        self.vary(MEMBERS + self.size + self.member, Operator.MUTATION)
        self.replace_worst()
        self.turn += 1
        if self.turn == self.mutants:
            self.enter(Stage.SHAKING)

    def tournament(self) -> cython.int:
        """Select a parent by binary tournament: the fitter of two drawn at random."""
        parents: cython.int = MEMBERS + self.size
        one: cython.int = self.rng.below(self.size)
        other: cython.int = self.rng.below(self.size)
        return one if self.fitness_of(parents + one) >= self.fitness_of(parents + other) else other

    def replace_worst(self) -> cython.void:
        """Put the child in place of the worst member, if it is fitter than that.

        A child as fit as a member counts as a duplicate, or copies would fill the population.
        """
        child: cython.double = self.fitness_of(CHILD)
        worst: cython.int = MEMBERS
        for slot in range(MEMBERS, MEMBERS + self.size):
            if -self.day.slack <= self.fitness_of(slot) - child <= self.day.slack:
                self.verdict = Verdict.DUPLICATE
                return
            if self.fitness_of(slot) < self.fitness_of(worst):
                worst = slot
        self.threshold = self.fitness_of(worst)
        self.verdict = Verdict.BELOW_WORST
        if child > self.threshold:
            self.keep(worst, Verdict.BEATS_WORST)

    def shake_the_best(self) -> cython.void:
        """Try the next of the four shakes, pass after pass, until one improves the best (5.2.7)."""
        if self.turn == 0 and self.neighbourhood == 0:
            self.member = self.fittest()
        self.vary(MEMBERS + self.member, self.shake(self.neighbourhood))
        if self.keep_if_better(MEMBERS + self.member):
            self.enter(Stage.DESCENDING)
            return
        self.neighbourhood = (self.neighbourhood + 1) % 4
        self.turn += self.neighbourhood == 0
        if self.turn == self.passes:
            self.enter(Stage.DECIDING)

    def local_search(self) -> cython.void:
        """Try one swap. The first improvement ends the modified VNS, and so does the last try."""
        self.vary(MEMBERS + self.member, self.local_move())
        self.turn += 1
        if self.keep_if_better(MEMBERS + self.member) or self.turn == self.local_tries:
            self.enter(Stage.DECIDING)
