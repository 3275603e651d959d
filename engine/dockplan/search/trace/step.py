"""Everything that a compiled search knows about one move, copied out as it is made."""

from dataclasses import dataclass

import numpy as np

from dockplan.kernel.arrays import F1, I2
from dockplan.kernel.paper.codes import BEFORE, CHILD, UNREPAIRED, Operator, Stage, Verdict
from dockplan.kernel.paper.search import Search
from dockplan.search.paper.strings import Strings, strings_in


@dataclass(frozen=True, eq=False)
class RawMove:
    """The counters are as they stood before the move; the rest is named as in the kernels."""

    stage: Stage
    iteration: int
    turn: int
    neighbourhood: int
    operator: Operator
    verdict: Verdict
    member: int
    partner: int
    first: int
    second: int
    span: int
    switched: int
    duplicates: int
    gain: float
    threshold: float
    draw: float
    before: Strings
    unrepaired: Strings
    after: Strings
    scores_before: F1
    scores_unrepaired: F1
    scores_after: F1
    fates: I2

    @property
    def from_nothing(self) -> bool:
        return self.stage == Stage.STARTING


def make_step(search: Search) -> RawMove:
    """Make the next move, and watch it."""
    counters = Stage(search.stage), search.iteration, search.turn, search.neighbourhood
    search.tracing = True
    search.advance(1)
    search.tracing = False
    pool = search.pool
    scores = np.asarray(pool.scores)
    return RawMove(
        *counters,
        operator=Operator(search.operator),
        verdict=Verdict(search.verdict),
        member=search.member,
        partner=search.partner,
        first=pool.first,
        second=pool.second,
        span=pool.span,
        switched=pool.switched,
        duplicates=pool.duplicates,
        gain=search.gain,
        threshold=search.threshold,
        draw=search.draw,
        before=strings_in(pool, BEFORE),
        unrepaired=strings_in(pool, UNREPAIRED),
        after=strings_in(pool, CHILD),
        scores_before=scores[BEFORE].copy(),
        scores_unrepaired=scores[UNREPAIRED].copy(),
        scores_after=scores[CHILD].copy(),
        fates=np.array(search.repair.fates),
    )
