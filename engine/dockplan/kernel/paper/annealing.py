"""Simulated annealing on a population, with linear cooling (5.2.9)."""

from typing import Any

import cython

if not cython.compiled:
    from dockplan.kernel.day import Day
    from dockplan.kernel.paper.codes import MEMBERS, Operator, Stage, Verdict
    from dockplan.kernel.paper.search import Search
    from dockplan.kernel.powers import exp


@cython.cclass
class Annealing(Search):
    def __init__(self, day: Day, seed: int, settings: Any) -> None:
        Search.__init__(self, day, seed, settings, settings.population)
        self.neighbours: int = settings.neighbours
        self.hottest: float = settings.initial_temperature
        self.coldest: float = settings.final_temperature
        self.switch_rate: float = settings.switch_rate

    def start_loop(self) -> cython.void:
        self.stage = Stage.ANNEALING

    def move(self) -> cython.void:
        self.member = self.turn // self.neighbours
        slot: cython.int = MEMBERS + self.member
        self.begin(slot)
        choice: cython.int = self.rng.below(3)
        self.operator = self.pool.apply(self.shake(1 + choice) if choice else Operator.SWAP)
        # None of the three operators can bring an order into the plan.
        if self.rng.uniform() < self.switch_rate:
            self.pool.switch_one()
        self.finish()
        self.bar = self.temperature()
        if not self.keep_if_better(slot):
            self.draw = self.rng.uniform()
            self.verdict = Verdict.UNLUCKY
            if self.draw < exp(self.gain / self.bar):
                self.keep(slot, Verdict.LUCKY)
        self.turn += 1
        if self.turn == self.size * self.neighbours:
            self.turn = 0
            self.iteration += 1

    def temperature(self) -> cython.double:
        """It falls by TRR an iteration, or with the clock where that will end the run first."""
        share: cython.double = cython.cast(cython.double, self.iteration) / self.last_iteration
        return self.hottest - (self.hottest - self.coldest) * max(share, self.time_spent)
