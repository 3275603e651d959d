"""The default search on one thread, an iteration at a time, for stepping through."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

from dockplan.kernel.lns.annealer import Annealer
from dockplan.kernel.lns.base_solution import BaseSolution
from dockplan.kernel.lns.ruin import operators
from dockplan.kernel.rounds import ruin
from dockplan.model.checking.rules import evaluate
from dockplan.model.day.instance import SIDES, TOLERANCE, Instance
from dockplan.model.plan.routes import Plan
from dockplan.search.job import Job
from dockplan.search.lns.kernels import Kernel
from dockplan.search.lns.parameters import LnsParameters
from dockplan.search.lns.team import Team, team_for

TIDY = "Tidy up"


def operators_of(instance: Instance) -> tuple[str, ...]:
    """Name the operators of the kernel that searches this day, in the order of their numbers."""
    return (*(ruin if instance.has_rounds_or_yards else operators).OPERATORS, TIDY)


@dataclass(frozen=True)
class LnsMove:
    """One iteration. Any of its plans may break rules: the search allows that, at a penalty.

    `ruined` lacks the removed stops, often on one side only. Where the reinsertion was given up
    because it could no longer be accepted, `after` lacks some too and `complete` is false.
    A move is accepted when `score_after` (profit less the penalties) is above `threshold`.
    `profit_after` and `keeps_rules` are the kernel's own account of `after`.
    """

    iteration: int
    cycle: int
    operator: str
    before: Plan
    ruined: Plan
    after: Plan
    complete: bool
    accepted: bool
    profit_after: float
    keeps_rules: bool
    score_before: float
    score_after: float
    threshold: float
    temperature: float
    best_profit: float | None


def lns_moves(job: Job, parameters: LnsParameters) -> Iterator[LnsMove]:
    """The moves that `solve` makes with one thread and the same seed and iterations."""
    team = team_for(replace(job, threads=1), parameters)
    if team is None:
        return
    [member] = team.members
    member.build()
    while job.limits.iterations is None or member.iterations < job.limits.iterations:
        team.advance()
        while member.iterations < team.goals[0]:
            yield _move(job, team, member)
    yield from _tidying(job, team)


def _tidying(job: Job, team: Team) -> Iterator[LnsMove]:
    best = team.best()
    found, tidied = team.plan_of(best), team.finished(best)
    profit = evaluate(job.instance, tidied).profit
    if tidied != found or profit > best.profit + TOLERANCE:
        yield LnsMove(
            iteration=team.iterations,
            cycle=team.cycle,
            operator=TIDY,
            before=found,
            ruined=tidied,
            after=tidied,
            complete=True,
            accepted=True,
            profit_after=profit,
            keeps_rules=True,
            score_before=best.profit,
            score_after=profit,
            threshold=best.profit,
            temperature=0.0,
            best_profit=profit if best.complete else None,
        )


def _plan(kernel: Kernel, solution: BaseSolution) -> Plan:
    """With times only where they bear on the rules or the profit."""
    if solution.timer.is_needed:
        return kernel.plan_in(solution)
    return kernel.decode(solution.successors())


def _move(job: Job, team: Team, member: Annealer) -> LnsMove:
    solution = member.solution
    before = _plan(team.kernel, solution)
    member.begin_iteration()
    ruined = team.kernel.decode(solution.successors())
    accepted = member.rebuild()
    after = _plan(team.kernel, solution)
    score = -member.costs.penalised_cost()
    profit, is_feasible = solution.profit(), solution.is_feasible()
    stops = Counter(order for side in SIDES for order in after.carriers(side))
    orders = job.instance.order_by_id
    complete = (
        sum(n == len(orders[order].own_sides) for order, n in stops.items())
        == solution.selection.served
    )
    member.end_iteration(accepted)
    best = team.best()
    return LnsMove(
        iteration=member.iterations,
        cycle=team.cycle,
        operator=operators_of(job.instance)[member.operator],
        before=before,
        ruined=ruined,
        after=after,
        complete=complete,
        accepted=accepted,
        profit_after=profit,
        keeps_rules=is_feasible,
        score_before=-member.cost_before,
        score_after=score,
        threshold=-member.threshold,
        temperature=member.temperature,
        best_profit=best.profit if best.complete else None,
    )
