"""Simulated annealing on a population, with linear cooling (5.2.9).

In one iteration each member tries `neighbours` random moves. A fitter neighbour is accepted, and
one that loses d is accepted with probability exp(-d / T), which is the Metropolis criterion.
"""

from typing import Any

import cython

if not cython.compiled:
    from dockplan.kernel.day import Day
    from dockplan.kernel.paper.codes import MEMBERS, Operator, Stage, Verdict
    from dockplan.kernel.paper.search import Search
    from dockplan.kernel.powers import exp


class Annealing(Search):
    """Anneals each member of the population by itself, all at one temperature."""

    def __init__(self, day: Day, seed: int, settings: Any) -> None:
        Search.__init__(self, day, seed, settings, settings.population)
        self.neighbours: int = settings.neighbours
        self.hottest: float = settings.initial_temperature
        self.coldest: float = settings.final_temperature
        self.switch_rate: float = settings.switch_rate

    def start_loop(self) -> cython.void:
        self.stage = Stage.ANNEALING

    def move(self) -> cython.void:
        """Try a swap, a reversion or an insertion on the member whose turn it is."""
        self.member = self.turn // self.neighbours
        slot: cython.int = MEMBERS + self.member
        self.begin(slot)
        choice: cython.int = self.rng.below(3)
        self.operator = self.pool.apply(self.shake(1 + choice) if choice else Operator.SWAP)
        # None of the three operators can bring an order into the plan.
        if self.rng.uniform() < self.switch_rate:
            self.pool.switch_one()
        self.finish()
        self.threshold = self.temperature()
        if not self.keep_if_better(slot):
            self.draw = self.rng.uniform()
            self.verdict = Verdict.REJECTED_BY_CHANCE
            if self.draw < exp(self.gain / self.threshold):
                self.keep(slot, Verdict.KEPT_BY_CHANCE)
        self.turn += 1
        if self.turn == self.size * self.neighbours:
            self.turn = 0
            self.iteration += 1

    def temperature(self) -> cython.double:
        """Return T. It falls by TRR an iteration, or with the clock if that ends the run first."""
        share: cython.double = cython.cast(cython.double, self.iteration) / self.last_iteration
        return self.hottest - (self.hottest - self.coldest) * max(share, self.time_spent)
