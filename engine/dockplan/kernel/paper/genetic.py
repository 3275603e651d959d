"""The genetic algorithm (5.2.3), with the modified VNS on each generation's best (5.2.5 to 5.2.8).

Parents come from a copy of the population, and each child at once competes with the worst member.
That leaves the same survivors as merging and truncating, and gives each move its own verdict.
"""

from typing import Any

import cython

if not cython.compiled:
    from dockplan.kernel.day import Day
    from dockplan.kernel.paper.codes import CHILD, MEMBERS, Operator, Stage, Verdict
    from dockplan.kernel.paper.search import Search


@cython.cclass
class Genetic(Search):
    def __init__(
        self, day: Day, seed: int, settings: Any, rounds: int = 0, local_tries: int = 0
    ) -> None:
        size = settings.population
        Search.__init__(self, day, seed, settings, size, size)
        self.children: int = 2 * round(settings.crossover_rate * size / 2)
        # With both rates at zero, a generation would have no move to count.
        self.mutants: int = max(round(settings.mutation_rate * size), 0 if self.children else 1)
        self.rounds = rounds
        self.local_tries = local_tries

    def start_loop(self) -> cython.void:
        member: cython.int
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
        self.turn = self.round = 0
        if stage == Stage.MUTATING and not self.mutants:
            stage = Stage.SHAKING
        if stage == Stage.SHAKING and not self.rounds:
            stage = Stage.DECIDING
        self.stage = stage
        if stage == Stage.DECIDING:
            self.iteration += 1
            self.start_loop()

    def crossover(self) -> cython.void:
        """Each pair of parents has two children, with heads and tails exchanged."""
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
        self.compete()
        self.turn += 1
        if self.turn == self.children:
            self.enter(Stage.MUTATING)

    def mutation(self) -> cython.void:
        self.member = self.tournament()
        self.vary(MEMBERS + self.size + self.member, Operator.MUTATION)
        self.compete()
        self.turn += 1
        if self.turn == self.mutants:
            self.enter(Stage.SHAKING)

    def tournament(self) -> cython.int:
        parents: cython.int = MEMBERS + self.size
        one: cython.int = self.rng.below(self.size)
        other: cython.int = self.rng.below(self.size)
        return one if self.fitness_of(parents + one) >= self.fitness_of(parents + other) else other

    def compete(self) -> cython.void:
        """A child as fit as a member is taken for its twin, or copies would fill the population."""
        child: cython.double = self.fitness_of(CHILD)
        worst: cython.int = MEMBERS
        slot: cython.int
        for slot in range(MEMBERS, MEMBERS + self.size):
            if -self.day.slack <= self.fitness_of(slot) - child <= self.day.slack:
                self.verdict = Verdict.TWIN
                return
            if self.fitness_of(slot) < self.fitness_of(worst):
                worst = slot
        self.bar = self.fitness_of(worst)
        self.verdict = Verdict.BELOW_WORST
        if child > self.bar:
            self.keep(worst, Verdict.BEATS_WORST)

    def shake_the_best(self) -> cython.void:
        """The four shakes in turn, round after round, until one improves (5.2.7)."""
        if self.turn == 0 and self.round == 0:
            self.member = self.fittest()
        self.vary(MEMBERS + self.member, self.shake(self.turn))
        if self.keep_if_better(MEMBERS + self.member):
            self.enter(Stage.DESCENDING)
            return
        self.turn = (self.turn + 1) % 4
        self.round += self.turn == 0
        if self.round == self.rounds:
            self.enter(Stage.DECIDING)

    def local_search(self) -> cython.void:
        """Its first improvement ends the modified VNS, and so does its last try."""
        self.vary(MEMBERS + self.member, self.local_move())
        self.turn += 1
        if self.keep_if_better(MEMBERS + self.member) or self.turn == self.local_tries:
            self.enter(Stage.DECIDING)
