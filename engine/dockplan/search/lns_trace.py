"""The default search on one thread, an iteration at a time, for stepping through."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from dockplan.kernel.lns.ruin import OPERATORS
from dockplan.model.plan import Plan
from dockplan.search.job import Job
from dockplan.search.lns_parameters import LnsParameters
from dockplan.search.lns_rings import plan_from_rings
from dockplan.search.lns_team import Team


@dataclass(frozen=True)
class LnsMove:
    """One iteration. Any of its plans may break rules: the search allows that, at a price.

    `ruined` lacks the removed stops, often on one side only. Where the reinsertion was given up
    because it could no longer be accepted, `after` lacks some too and `complete` is false.
    A move is accepted when `score_after` (profit less the priced faults) is above `threshold`.
    """

    iteration: int
    cycle: int
    operator: str
    before: Plan
    ruined: Plan
    after: Plan
    complete: bool
    accepted: bool
    score_before: float
    score_after: float
    threshold: float
    temperature: float
    best_profit: float | None


def lns_moves(job: Job, parameters: LnsParameters) -> Iterator[LnsMove]:
    """The moves that `solve` makes with one thread and the same seed and iterations."""
    team = Team(replace(job, threads=1), parameters)
    if not team.members:
        return
    [member] = team.members
    member.build()
    cycle = 0
    while member.iterations < team.quotas[0]:
        if cycle == 0 or member.iterations >= member.cycle_start + member.cycle_length:
            team.begin_cycle()
            cycle += 1
        before = plan_from_rings(job.instance, member.rings())
        score_before = -member.draft.energy()
        member.begin_iteration()
        ruined = plan_from_rings(job.instance, member.rings())
        accepted = member.rebuild()
        after, score_after = plan_from_rings(job.instance, member.rings()), -member.draft.energy()
        member.end_iteration(accepted)
        stops = [set(after.carriers("pickup")), set(after.carriers("delivery"))]
        yield LnsMove(
            member.iterations,
            cycle,
            OPERATORS[member.operator],
            before,
            ruined,
            after,
            stops[0] == stops[1],
            accepted,
            score_before,
            score_after,
            -member.threshold,
            member.temperature,
            None if member.best.missing else member.best.profit,
        )
