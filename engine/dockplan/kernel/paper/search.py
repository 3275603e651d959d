"""The loop that all the paper's methods share: a state machine whose step is one move.

The first `size` moves build the initial plans. Each later one is the subclass's `move`:

    begin(parent) -> an operator -> finish() -> keep(slot), or reject

So a run can be stopped, traced, saved and resumed between any two moves, and none of that touches
its random numbers. All that a subclass changes from move to move is held here.
"""

from typing import Any

import cython
import numpy as np

if not cython.compiled:
    from dockplan.kernel.arrays import F2
    from dockplan.kernel.day import Day
    from dockplan.kernel.paper.chromosomes import Chromosomes
    from dockplan.kernel.paper.codes import (
        BEFORE,
        BEST,
        CHILD,
        FEASIBLE,
        FITNESS,
        GIVEN,
        MEMBERS,
        PROFIT,
        UNREPAIRED,
        Operator,
        Stage,
        Verdict,
    )
    from dockplan.kernel.paper.fitness import Fitness
    from dockplan.kernel.paper.repair import Repair
    from dockplan.kernel.random_generator import RandomGenerator

LOG_COLUMNS = ("iteration", "stage", "operator", "verdict", "earned", "alone", "current", "best")


class Search:
    """Holds a method's population, its place in its loop, and the best feasible solution.

    `size` chromosomes from MEMBERS on are the population; `spare` more follow them. `turn` counts
    within a `stage`, and `neighbourhood` is the shake in use. For the trace, a move leaves its
    parents in `member` and `partner`, and the temperature or the fitness to beat in `threshold`.
    """

    def __init__(self, day: Day, seed: int, settings: Any, size: int, spare: int = 0) -> None:
        self.day = day
        self.rng = RandomGenerator(seed)
        self.pool = Chromosomes(day, self.rng, MEMBERS + size + spare)
        penalties = (settings.lateness_penalty, settings.load_penalty, settings.budget_penalty)
        self.fitness = Fitness(self.pool, penalties)
        self.repair = Repair(self.fitness)
        self.strictness: float = settings.strictness
        self.pickups_kept: float = settings.pickups_kept
        self.size = size
        self.trials = np.zeros(size, np.int32)
        self.keys = np.zeros((1, 1))
        self.has_start = self.tracing = False
        self.iteration = self.moves = self.improvements = self.last_iteration = 0
        self.stage: int = Stage.STARTING
        self.turn = self.neighbourhood = self.member = self.partner = self.cut = 0
        self.operator = self.verdict = 0
        self.time_spent = self.gain = self.earned = self.current = self.threshold = self.draw = 0.0
        # Doing nothing is the first plan to beat, unless an order is required.
        self.pool.scores[BEST, FEASIBLE] = not np.any(day.required)

    def give(self, genes: Any, served: Any) -> None:
        """Set a chromosome to take as the first of the initial plans, or to `try_given`."""
        np.asarray(self.pool.genes)[GIVEN] = genes
        np.asarray(self.pool.served)[GIVEN] = served
        self.has_start = True

    def try_given(self) -> None:
        """Repair and evaluate the given chromosome, and make it the first member."""
        with cython.nogil:
            self.begin(GIVEN)
            self.complete(True, 1.0)
            self.keep(MEMBERS, Verdict.UNCONDITIONAL)

    def give_up_required(self) -> None:
        """Where no plan is feasible, drop the required orders that the fittest has no room for."""
        self.repair.giving_up = True
        with cython.nogil:
            self.begin(MEMBERS + self.fittest())
            self.complete(True, 1.0)

    def end_after(self, iterations: int) -> None:
        self.last_iteration = min(iterations, 2**62)

    def is_over(self) -> bool:
        return self.over()

    def advance(self, moves: cython.longlong) -> None:
        with cython.nogil:
            while moves > 0 and not self.over():
                self.step()
                moves -= 1

    def advance_logging(self, log: F2) -> int:
        """Make a move for each row of the log, and fill in LOG_COLUMNS; returns how many."""
        row: cython.int = 0
        self.tracing = True
        with cython.nogil:
            while row < log.shape[0] and not self.over():
                log[row, 0] = self.iteration + (self.stage != Stage.STARTING)
                log[row, 1] = self.stage
                self.step()
                log[row, 2] = self.operator
                log[row, 3] = self.verdict
                log[row, 4] = self.earned
                log[row, 5] = self.earned_alone()
                log[row, 6] = self.current
                log[row, 7] = self.best_profit()
                row += 1
        self.tracing = False
        return row

    def save(self) -> tuple[Any, ...]:
        """Return a copy of all the state that `restore` needs to make the same moves again."""
        counters = (self.iteration, self.moves, self.improvements, self.stage, self.turn)
        choices = (self.neighbourhood, self.member, self.partner, self.cut, self.rng.state)
        return counters, choices, self.current, [array.copy() for array in self.arrays()]

    def restore(self, saved: tuple[Any, ...]) -> None:
        counters, choices, self.current, arrays = saved
        self.iteration, self.moves, self.improvements, self.stage, self.turn = counters
        self.neighbourhood, self.member, self.partner, self.cut, self.rng.state = choices
        for mine, theirs in zip(self.arrays(), arrays, strict=True):
            mine[...] = theirs

    def arrays(self) -> list[Any]:
        views = [self.pool.genes, self.pool.served, self.pool.scores, self.trials, self.keys]
        return [np.asarray(view) for view in views]

    def best_profit(self) -> cython.double:
        """Return the best feasible profit, or minus NEVER while there is none."""
        if self.pool.scores[BEST, FEASIBLE]:
            return float(self.pool.scores[BEST, PROFIT])
        return -self.day.never

    def over(self) -> cython.bint:
        return self.stage != Stage.STARTING and self.iteration >= self.last_iteration

    def step(self) -> cython.void:
        """Make one move: the next initial plan or, after those, the method's own."""
        self.moves += 1
        if self.stage != Stage.STARTING:
            self.move()
            return
        if self.turn == 0 and self.has_start:
            self.operator = Operator.GIVEN_PLAN
            self.begin(GIVEN)
            self.complete(True, 1.0)
        else:
            self.initial_plan()
        self.gain = self.earned = 0.0
        self.member = self.turn
        self.keep(MEMBERS + self.turn, Verdict.UNCONDITIONAL)
        self.turn += 1
        if self.turn == self.size:
            self.turn = 0
            self.start_loop()

    def move(self) -> cython.void:
        """Make the method's next move after its initial plans."""

    def start_loop(self) -> cython.void:
        """Enter the first stage of a method's iteration."""

    def initial_plan(self) -> cython.void:
        """Build a plan. The first may use the whole fleet, later ones as many trucks or fewer."""
        self.operator = Operator.INITIAL_PLAN
        self.begin(GIVEN)
        self.pool.span = self.day.trucks - self.turn * self.day.trucks // self.size
        self.repair.construct(self.pool.span)
        self.evaluate()

    def begin(self, parent: cython.int) -> cython.void:
        """Start a move by making the child a copy of this slot."""
        self.pool.begin(parent)
        if self.tracing:
            self.pool.copy(parent, BEFORE)

    def finish(self) -> cython.void:
        """Complete the child after an operator, with the method's own settings for repair."""
        self.complete(self.rng.uniform() < self.strictness, self.pickups_kept)

    def complete(self, strict: cython.bint, pickups_kept: cython.double) -> cython.void:
        """Repair the child, build its pickup part, and evaluate it."""
        if self.tracing:
            self.evaluate_unrepaired()
        self.repair.apply(strict, pickups_kept)
        self.evaluate()

    def evaluate_unrepaired(self) -> cython.void:
        """For the trace, evaluate the operator's change by itself, with the parent's pickups."""
        self.fitness.evaluate()
        self.pool.copy(CHILD, UNREPAIRED)
        if not self.fitness.keeps_choices():
            self.pool.scores[UNREPAIRED, FEASIBLE] = False
        # `evaluate` compares with these.
        self.pool.scores[CHILD, FITNESS] = self.pool.scores[BEFORE, FITNESS]
        self.pool.scores[CHILD, PROFIT] = self.pool.scores[BEFORE, PROFIT]

    def earned_alone(self) -> cython.double:
        """Return what a traced move would have earned without repair: 0 if it breaks a rule."""
        if not self.pool.scores[UNREPAIRED, FEASIBLE]:
            return 0.0
        return float(self.pool.scores[UNREPAIRED, PROFIT] - self.pool.scores[BEFORE, PROFIT])

    def evaluate(self) -> cython.void:
        """Score the child and update BEST. `gain` is the change in fitness, `earned` in profit."""
        parent: cython.double = self.fitness_of(CHILD)
        profit: cython.double = self.pool.scores[CHILD, PROFIT]
        self.fitness.evaluate()
        self.earned = self.pool.scores[CHILD, PROFIT] - profit
        self.gain = self.fitness_of(CHILD) - parent
        if self.pool.scores[CHILD, FEASIBLE] and (
            not self.pool.scores[BEST, FEASIBLE]
            or self.fitness_of(CHILD) > self.fitness_of(BEST) + self.day.slack
        ):
            self.pool.copy(CHILD, BEST)
            self.improvements += 1

    def vary(self, parent: cython.int, operator: cython.int) -> cython.void:
        """Make a finished child from a parent by one operator."""
        self.begin(parent)
        self.operator = self.pool.apply(operator)
        self.finish()

    def keep_if_better(self, slot: cython.int) -> cython.bint:
        if self.gain > self.day.slack:
            self.keep(slot, Verdict.BETTER)
            return True
        self.verdict = Verdict.NO_BETTER
        self.current = self.pool.scores[slot, PROFIT]
        return False

    def keep(self, slot: cython.int, verdict: cython.int) -> cython.void:
        """Accept the child into this slot."""
        self.pool.copy(CHILD, slot)
        self.verdict = verdict
        self.current = self.pool.scores[slot, PROFIT]

    def shake(self, number: cython.int) -> cython.int:
        """Return the operator of shakes 1 to 4 (5.2.7), counted from 0."""
        if number < 2:
            return Operator.EXCHANGE if number else Operator.SWITCH
        return Operator.REVERSION if number == 2 else Operator.INSERTION

    def local_move(self) -> cython.int:
        return Operator.SWAP if self.rng.below(2) else Operator.BLOCK_SWAP

    def fittest(self) -> cython.int:
        best: cython.int = 0
        member: cython.int
        for member in range(1, self.size):
            if self.fitness_of(MEMBERS + member) > self.fitness_of(MEMBERS + best):
                best = member
        return best

    def fitness_of(self, slot: cython.int) -> cython.double:
        return float(self.pool.scores[slot, FITNESS])
