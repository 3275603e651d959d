"""The basic variable neighbourhood search (5.2.4).

    shake the incumbent in neighbourhood k -> local search by swaps -> move or not

A fitter outcome becomes the incumbent and sets k back to 1; any other raises k, up to 4.
"""

from typing import Any

import cython

if not cython.compiled:
    from dockplan.kernel.day import Day
    from dockplan.kernel.paper.codes import CHILD, MEMBERS, PROFIT, Operator, Stage, Verdict
    from dockplan.kernel.paper.search import Search


class Neighbourhoods(Search):
    """Keeps the incumbent in the slot MEMBERS, and the shaken solution in the one spare slot."""

    def __init__(self, day: Day, seed: int, settings: Any) -> None:
        Search.__init__(self, day, seed, settings, settings.initial_plans, 1)
        self.local_tries: int = settings.local_tries

    def start_loop(self) -> cython.void:
        """Take the fittest initial plan as the incumbent."""
        self.pool.copy(MEMBERS + self.fittest(), MEMBERS)
        self.stage = Stage.SHAKING

    def move(self) -> cython.void:
        shaken: cython.int = MEMBERS + self.size
        self.member = 0
        if self.stage == Stage.SHAKING:
            self.vary(MEMBERS, self.shake(self.neighbourhood))
            self.keep(shaken, Verdict.UNCONDITIONAL)
            self.stage = Stage.DESCENDING
        elif self.stage == Stage.DESCENDING:
            self.vary(shaken, self.local_move())
            self.keep_if_better(shaken)
            self.turn += 1
            if self.turn == self.local_tries:
                self.stage = Stage.DECIDING
        else:
            self.move_or_not(MEMBERS, shaken)

    def move_or_not(self, incumbent: cython.int, shaken: cython.int) -> cython.void:
        """Accept the shaken solution if it is fitter. An iteration ends when shake 4 has failed."""
        self.operator = Operator.MOVE_OR_NOT
        self.begin(incumbent)
        self.pool.copy(shaken, CHILD)
        self.gain = self.fitness_of(shaken) - self.fitness_of(incumbent)
        self.earned = self.pool.scores[shaken, PROFIT] - self.pool.scores[incumbent, PROFIT]
        self.neighbourhood = 0 if self.keep_if_better(incumbent) else self.neighbourhood + 1
        if self.neighbourhood == 4:
            self.neighbourhood = 0
            self.iteration += 1
        self.turn = 0
        self.stage = Stage.SHAKING
