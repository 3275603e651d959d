"""`solve`: checks the day, runs a method, and checks what it found."""

import math
import os
import time
from collections.abc import Mapping
from dataclasses import replace

from dockplan.model.errors import InputError, StoppedEarlyError
from dockplan.model.instance import Instance
from dockplan.model.plan import Plan
from dockplan.model.site_rules import without_site_rules
from dockplan.model.validation import require_valid
from dockplan.reasons.no_plan import no_plan_error, refuse_hopeless_day
from dockplan.search.job import Job, Limits, Observer, Outcome
from dockplan.search.parameters import build_parameters
from dockplan.search.timetable import Timekeeper
from dockplan.solving.registry import DEFAULT_METHOD, method_named, require_fit
from dockplan.solving.result import Result, is_proven

MAX_THREADS = 256


def solve(
    instance: Instance,
    method: str = DEFAULT_METHOD,
    limits: Limits | None = None,
    seed: int = 0,
    observer: Observer | None = None,
    *,
    threads: int | None = None,
    parameters: Mapping[str, float] | None = None,
    start: Plan | None = None,
    paper_rules: bool = False,
) -> Result:
    """Plan the day, on all cores unless `threads` says otherwise.

    With `start`, the result is no worse than that plan, provided that it keeps the rules.
    With `paper_rules`, the day is planned and evaluated without the rules of its site.
    Raises InputError for a bad day or setting, and NoPlanError where no plan was found.
    """
    began = time.perf_counter()
    chosen = method_named(method)
    settings = build_parameters(chosen.parameters, parameters or {})
    limits = limits or Limits()
    threads = available_cores() if threads is None else threads
    _check_settings(limits, threads)
    require_valid(instance)
    instance = without_site_rules(instance) if paper_rules else instance
    require_fit(method, instance)
    if limits.seconds is None and limits.iterations is None:
        limits = replace(chosen.default_limits(instance), stop=limits.stop)

    job = Job(instance, limits, seed, threads, start, observer, began)
    try:
        refuse_hopeless_day(instance, job.interrupted)
        outcome = chosen.run(job, settings)
    except StoppedEarlyError:
        outcome = Outcome(None)

    timekeeper = Timekeeper(instance)
    # Doing nothing is a plan too, unless an order is required.
    candidates = [plan for plan in (outcome.plan, start, Plan()) if plan is not None]
    checked = [timekeeper.best_timed(plan) for plan in candidates]
    if outcome.plan is not None:
        faults = [v.message for v in checked[0][1].violations if v.rule != "required"]
        if faults:
            raise AssertionError(f"{method} returned a plan that breaks a rule: {faults[0]}")
    feasible = [(plan, evaluation) for plan, evaluation in checked if evaluation.feasible]
    if not feasible:
        raise no_plan_error(instance, outcome, job.interrupted())
    plan, evaluation = max(feasible, key=lambda pair: pair[1].profit)
    result = Result(plan, evaluation, None, method, seed, outcome.iterations, job.elapsed())
    return with_bound(result, outcome.bound)


def with_bound(result: Result, bound: float | None) -> Result:
    """The result with the tighter of its own bound and this one."""
    if bound is None or not math.isfinite(bound):
        return result
    tightest = bound if result.bound is None else min(bound, result.bound)
    return replace(result, bound=result.profit if is_proven(result.profit, tightest) else tightest)


def available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return min(MAX_THREADS, len(os.sched_getaffinity(0)))
    return min(MAX_THREADS, os.cpu_count() or 1)


def _check_settings(limits: Limits, threads: int) -> None:
    if limits.seconds is not None and not 0 <= limits.seconds < math.inf:
        raise InputError(f"seconds must be a number, 0 or more (it is {limits.seconds:g})")
    if limits.iterations is not None and limits.iterations < 0:
        raise InputError(f"iterations must be 0 or more (it is {limits.iterations})")
    if not 1 <= threads <= MAX_THREADS:
        raise InputError(f"threads must be from 1 to {MAX_THREADS} (it is {threads})")
