"""`lns`, the default search: one annealer a core, run in slices between which Stop is heard."""

import math
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import replace
from functools import partial

from dockplan.model.checking.obstacles import NONE_BARRED
from dockplan.model.checking.rules import evaluate
from dockplan.model.plan.routes import Plan
from dockplan.search.job import Job, Limits, Method, Outcome, Progress
from dockplan.search.lns.free_km import better_of, day_to_untangle, drives_free
from dockplan.search.lns.parameters import LnsParameters
from dockplan.search.lns.relaxation import around_commitments
from dockplan.search.lns.team import Candidate, Team, team_for
from dockplan.search.timetable import Timekeeper

SLICE_SECONDS = 0.05
# A short run needs shorter slices, because the temperature falls by the clock only between them.
LEAST_SLICES = 64
# Of a run on a day with trucks whose km are free, this much is for shortening their tours.
UNTANGLING_SHARE = 0.25


def run(job: Job, parameters: LnsParameters) -> Outcome:
    if job.kept:
        return around_commitments(job, partial(_search, parameters=parameters))
    if job.fewest_changes or not any(map(drives_free, job.instance.trucks)):
        return _search(job, parameters)
    seconds, iterations = job.limits.seconds, job.limits.iterations

    def relay(progress: Progress) -> None:
        job.report(progress.iterations, progress.best, progress.current, plan=progress.plan)

    for_profit = replace(job.limits, seconds=seconds and (1 - UNTANGLING_SHARE) * seconds)
    found = _search(replace(job, limits=for_profit, observer=job.observer and relay), parameters)
    plan = found.plan or Plan()
    day, barred = day_to_untangle(job.instance, plan) or (job.instance, NONE_BARRED)
    is_untangled = day is job.instance
    if job.interrupted() or not job.seconds_left() or (is_untangled and iterations is not None):
        return found
    more = iterations and math.ceil(UNTANGLING_SHARE * iterations)
    limits = Limits(seconds and job.seconds_left(), more, job.limits.stop)
    # If no such truck is used after all, the time goes to the search for profit.
    rest = _search(Job(day, limits, job.seed, job.threads, plan, barred=barred), parameters)
    return replace(found, plan=better_of(job.instance, plan, rest.plan or plan))


def _search(job: Job, parameters: LnsParameters) -> Outcome:
    team = team_for(job, parameters)
    if team is None:
        return Outcome(Timekeeper(job.instance, job.kept).timed(job.kept.skeleton()))
    with ThreadPoolExecutor(job.threads, "lns") as pool:
        slices = _Slices(job, team, pool)
        while any(member.orders_to_add for member in team.members) and not job.interrupted():
            slices.run([member.build for member in team.members])
            if job.seconds_left() == 0:
                break
        while not job.is_over(team.iterations):
            team.advance()
            goals = zip(team.members, team.goals, strict=True)
            slices.run([partial(member.run, goal) for member, goal in goals])
    best = team.best()
    plan = team.finished(best)
    if best.complete and job.observer:
        profit = max(best.profit, evaluate(job.instance, plan).profit)
        job.report(team.iterations, profit, profit, plan=plan)
    return Outcome(plan, team.iterations)


class _Slices:
    """Runs the members for a moment, and meanwhile reports what they had found before it."""

    def __init__(self, job: Job, team: Team, pool: ThreadPoolExecutor) -> None:
        self._job, self._team, self._pool = job, team, pool
        self._seconds = min(SLICE_SECONDS, max(0.005, job.seconds_left() / LEAST_SLICES))
        self._reported: Candidate | None = None
        self._next_report = 0.0

    def run(self, calls: Sequence[Callable[[], None]]) -> None:
        ends = time.perf_counter() + max(0.001, min(self._seconds, self._job.seconds_left()))
        report = self._prepare_report()
        self._set_halt(False)
        futures = [self._pool.submit(call) for call in calls]
        try:
            if report:
                report()
            wait(futures, max(0.0, ends - time.perf_counter()))
        finally:
            self._set_halt(True)
        for future in futures:
            future.result()

    def _set_halt(self, halt: bool) -> None:
        for member in self._team.members:
            member.halt = halt

    def _prepare_report(self) -> Callable[[], None] | None:
        """Reads the members while they stand still; the slow part is left for the call."""
        if self._job.observer is None or self._job.elapsed() < self._next_report:
            return None
        if self._team.cycle:
            self._next_report = self._job.elapsed() + SLICE_SECONDS * 0.9
        current = self._team.members[0].best.latest_profit
        return partial(self._report, self._team.iterations, self._team.best(), current)

    def _report(self, iterations: int, best: Candidate, current: float) -> None:
        if not best.complete or self._team.cycle == 0:
            self._job.report(iterations, None)
            return
        is_new = self._reported is None or best < self._reported
        self._reported = best
        plan = self._team.plan_of(best) if is_new else None
        self._job.report(iterations, best.profit, current, plan=plan)


METHOD = Method(
    title="Ruin and recreate",
    summary="The default, on all cores: the best plans, and the quickest.",
    parameters=LnsParameters,
    run=run,
    default_limits=lambda _: Limits(seconds=10),
    keeps_site_rules=True,
)
