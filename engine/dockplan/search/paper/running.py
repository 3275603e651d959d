"""Runs a compiled search in slices, between which it answers Stop and reports."""

import time
from collections.abc import Callable
from typing import TypeVar

from dockplan.kernel.day import Day
from dockplan.kernel.paper.codes import BEST, FEASIBLE, PROFIT
from dockplan.kernel.paper.search import Search
from dockplan.kernel.tables import Tables, tables_of
from dockplan.model.errors import StoppedEarlyError
from dockplan.model.plan.routes import Plan
from dockplan.search.job import ENDLESS, Job, Outcome
from dockplan.search.paper.strings import strings_in, strings_of

Parameters = TypeVar("Parameters")

SLICE_SECONDS = 0.02
REPORT_SECONDS = 0.05
# On a day this large, setting up uses all the time in which Stop should answer.
SLOW_START_ORDERS = 1000


class Reporter:
    """Tells a job's observer how a search is doing, with the plan whenever that has improved."""

    def __init__(self, job: Job, search: Search) -> None:
        self._job = job
        self._search = search
        self._due = 0.0
        self._improvements = -1

    def report(self, iterations: int, *, last: bool = False) -> None:
        job, search = self._job, self._search
        if job.observer is None or (job.elapsed() < self._due and not last):
            return
        self._due = job.elapsed() + REPORT_SECONDS
        plan = best_plan(job, search) if search.improvements != self._improvements else None
        self._improvements = search.improvements
        scores = search.pool.scores
        best = scores[BEST, PROFIT] if scores[BEST, FEASIBLE] else None
        job.report(iterations, best, search.current, plan=plan)

    def finish(self, iterations: int) -> Outcome:
        self.report(iterations, last=True)
        if not self._search.pool.scores[BEST, FEASIBLE]:
            self._search.give_up_required()
        return Outcome(best_plan(self._job, self._search), iterations)


def best_plan(job: Job, search: Search) -> Plan | None:
    if not search.pool.scores[BEST, FEASIBLE]:
        return None
    return strings_in(search.pool, BEST).plan(job.instance)


def has_nothing_to_search(job: Job) -> bool:
    return not (job.instance.orders and job.instance.trucks)


def tables_for(job: Job) -> Tables:
    """Raises StoppedEarlyError when a large day's job ends meanwhile.

    A smaller day gets a first plan however soon it is stopped.
    """

    def ended() -> bool:
        large = len(job.instance.orders) > SLOW_START_ORDERS
        return large and (job.interrupted() or job.seconds_left() <= 0)

    tables = tables_of(job.instance, ended)
    if ended():
        raise StoppedEarlyError
    return tables


def prepare(job: Job, search: Search) -> Search:
    search.end_after(ENDLESS if job.limits.iterations is None else job.limits.iterations)
    if job.start is not None:
        start = strings_of(job.instance, job.start)
        search.give(start.genes, start.served)
    return search


def running(
    build: Callable[[Day, int, Parameters], Search],
) -> Callable[[Job, Parameters], Outcome]:
    """The `run` of a method, from what builds its search."""

    def run(job: Job, parameters: Parameters) -> Outcome:
        if has_nothing_to_search(job):
            job.report(0, 0.0, plan=Plan())
            return Outcome(Plan())
        search = prepare(job, build(Day(tables_for(job)), job.seed, parameters))
        reporter = Reporter(job, search)
        moves = 1
        while True:
            began = time.perf_counter()
            search.advance(moves)
            moves = next_slice(moves, time.perf_counter() - began)
            if search.is_over() or job.interrupted() or job.seconds_left() <= 0:
                return reporter.finish(search.iteration)
            if job.limits.seconds:
                search.time_spent = min(1.0, job.elapsed() / job.limits.seconds)
            reporter.report(search.iteration)

    return run


def next_slice(moves: int, seconds: float) -> int:
    """How many moves to make next, when the last so many took this long."""
    return max(1, min(2 * moves, int(moves * SLICE_SECONDS / max(seconds, 1e-9))))
