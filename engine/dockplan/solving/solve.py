"""`solve` and `replan`: they check the day, run a method, and check what it found."""

import math
import os
import time
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from dockplan.model.day.instance import Instance
from dockplan.model.day.site_rules import without_site_rules
from dockplan.model.day.validation import require_valid
from dockplan.model.errors import InputError, NoPlanError, StoppedEarlyError
from dockplan.model.plan.ranking import rank_of
from dockplan.model.plan.routes import Incident, Plan
from dockplan.model.plan.schedule import Violation
from dockplan.model.under_way.commitments import commitments_of
from dockplan.model.under_way.incidents import require_replannable, under_way
from dockplan.reasons.no_plan import (
    lock_faults,
    no_plan_error,
    refuse_broken_locks,
    refuse_hopeless_day,
)
from dockplan.search.job import Job, Limits, Observer, Outcome
from dockplan.search.parameters import build_parameters
from dockplan.search.steadiness import Checked, steadied
from dockplan.search.timetable import Timekeeper
from dockplan.solving.registry import DEFAULT_METHOD, method_named, require_fit
from dockplan.solving.result import Result, is_proven

MAX_THREADS = 256
# Holding the new plan against the old one comes after the search, and out of its time.
_STEADYING_SECONDS_AN_ORDER = 3e-4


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

    With `start`, the result is no worse than that plan, provided that it keeps the rules, and a
    stop moves only where that pays. With `paper_rules`, the day is planned and evaluated without
    the rules of its site.
    Raises InputError for a bad day or setting, and NoPlanError where no plan was found.
    """
    began = time.perf_counter()
    require_valid(instance)
    instance = without_site_rules(instance) if paper_rules else instance
    job = Job(instance, limits or Limits(), seed, _threads(threads), start, observer, began)
    result = _run(method, job, parameters or {})
    if not result.evaluation.feasible:
        faults = (f"  {violation.message}" for violation in result.evaluation.violations)
        raise NoPlanError("\n".join(["No plan was found that keeps every rule.", *faults]))
    return replace(result, paper_rules=paper_rules)


def replan(
    instance: Instance,
    plan: Plan,
    now: float | None = None,
    incidents: Sequence[Incident] = (),
    *,
    fewest_changes: bool = False,
    limits: Limits | None = None,
    seed: int = 0,
    observer: Observer | None = None,
    threads: int | None = None,
    parameters: Mapping[str, float] | None = None,
) -> Result:
    """Improve a plan with `lns`; with `now`, from that minute of its day, after new `incidents`.

    What has begun by then stays. Goods that are bought are delivered, late if need be, so this
    result may break rules: its evaluation says which, and what is `stranded`.
    With `fewest_changes`, a stop moves only for a rule or for a large gain.
    A day with rounds or yards is refused once it is under way.
    """
    began = time.perf_counter()
    require_valid(instance)
    if (now := plan.now if now is None else now) is not None:
        plan = under_way(instance, plan, now, incidents)
    elif incidents:
        raise InputError("an incident needs `now`, the time from which to plan again")
    job = Job(instance, limits or Limits(), seed, _threads(threads), plan, observer, began)
    return _run(DEFAULT_METHOD, replace(job, fewest_changes=fewest_changes), parameters or {})


def _run(method: str, job: Job, parameters: Mapping[str, float]) -> Result:
    chosen, instance = method_named(method), job.instance
    settings = build_parameters(chosen.parameters, parameters)
    _check_limits(job.limits)
    require_fit(method, instance)
    if job.start is not None and job.start.now is not None:
        require_replannable(instance)
    if job.limits.seconds is None and job.limits.iterations is None:
        job = replace(job, limits=replace(chosen.default_limits(instance), stop=job.limits.stop))
    job = replace(job, kept=commitments_of(instance, job.start), near=job.start)
    if job.start is not None and (seconds := job.limits.seconds):
        spared = min(seconds / 3, _STEADYING_SECONDS_AN_ORDER * len(instance.orders))
        job = replace(job, limits=replace(job.limits, seconds=seconds - spared))
    if job.kept and method != DEFAULT_METHOD:
        raise InputError(
            f"{method} cannot keep locked tours or what has begun. Use {DEFAULT_METHOD}."
        )
    try:
        if job.kept.now is None:
            refuse_hopeless_day(instance, job.interrupted)
            refuse_broken_locks(instance, job.kept)
        outcome = chosen.run(job, settings)
    except StoppedEarlyError:
        outcome = Outcome(None)
    checked = _best_of(method, job, outcome)
    if job.start is not None:
        checked = steadied(instance, checked, job.start, job.kept, job.fewest_changes)
    plan, evaluation = checked
    result = Result(plan, evaluation, None, method, job.seed, outcome.iterations, job.elapsed())
    return with_bound(result, outcome.bound)


def _best_of(method: str, job: Job, outcome: Outcome) -> Checked:
    """Picks the best of the method's plan, the one that it started from, and doing no more."""
    kept = job.kept
    if outcome.plan is not None:
        _assert_none(method, kept.broken_by(outcome.plan))
    candidates = [plan for plan in (outcome.plan, job.start, kept.skeleton()) if plan is not None]
    timekeeper = Timekeeper(job.instance, kept)
    checked = [timekeeper.best_timed(p) for p in candidates if not any(kept.broken_by(p))]
    best = min(checked, key=lambda pair: rank_of(job.instance, pair[1]))
    if kept.now is not None:
        return best
    # An order that is locked on one side is as good as required on the other.
    unfinished = ("required", "one-sided") if kept else ("required",)
    # With rounds, locked tours that fail alone may work among others, so the search was let try.
    doubts = lock_faults(job.instance, kept) if kept.locked_rounds else []
    if outcome.plan is not None and not doubts:
        _assert_none(method, (v for v in checked[0][1].violations if v.rule not in unfinished))
    if not best[1].feasible:
        raise no_plan_error(_with_locked_required(job), outcome, job.interrupted(), doubts)
    return best


def _with_locked_required(job: Job) -> Instance:
    locked = {name for name, _ in job.kept.carrier}
    orders = (replace(o, required=True) if o.id in locked else o for o in job.instance.orders)
    return replace(job.instance, orders=tuple(orders))


def _assert_none(method: str, violations: Iterable[Violation]) -> None:
    for violation in violations:
        raise AssertionError(f"{method} returned a plan that breaks a rule: {violation.message}")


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


def _check_limits(limits: Limits) -> None:
    if limits.seconds is not None and not 0 <= limits.seconds < math.inf:
        raise InputError(f"seconds must be a number, 0 or more (it is {limits.seconds:g})")
    if limits.iterations is not None and limits.iterations < 0:
        raise InputError(f"iterations must be 0 or more (it is {limits.iterations})")


def _threads(wanted: int | None) -> int:
    if wanted is not None and not 1 <= wanted <= MAX_THREADS:
        raise InputError(f"threads must be from 1 to {MAX_THREADS} (it is {wanted})")
    return wanted or available_cores()
