"""`exact`: a plan from `lns`, then the search for a better one that ends in a proof."""

from dataclasses import replace

from dockplan.exact.proof import prove_with_tours
from dockplan.exact.solver.best_so_far import DEFAULT_SECONDS, Ledger, follow
from dockplan.exact.solver.child_process import SolverLostError
from dockplan.model.plan.routes import Plan
from dockplan.search.job import Job, Limits, Method, Outcome, Progress
from dockplan.search.lns import method as lns
from dockplan.search.lns.kernels import OneRoundKernel
from dockplan.search.parameters import NoParameters

_WARM_ITERATIONS_AN_ORDER = 5000
_WARM_SHARE_OF_TIME = 0.4
# Up to about this size a proof is likely; past it, time is better spent on the plan.
_PROVABLE_ORDERS = 100
_SECONDS_WORTH_A_SEARCH = 0.5


def _run(job: Job, parameters: NoParameters) -> Outcome:
    if job.instance.has_rounds_or_yards:
        # Nothing can be proven of such a day, so all the time goes to its plan.
        limits = job.limits if job.limits.iterations is None else _warm_limits(job)
        return lns.METHOD.run(replace(job, limits=limits), lns.METHOD.parameters())
    best = Ledger(job.instance, job.start)
    attempt = _search(job, best, _warm_limits(job), iterations=0)
    try:
        proof = follow(replace(job, start=best.plan), prove_with_tours)
    except SolverLostError:
        proof = Outcome(None)
    if proof.plan and proof.plan != best.plan:
        kernel = OneRoundKernel(job.instance)
        tidy = kernel.finished(kernel.encode(proof.plan))
        if best.offer(tidy) is None:
            best.offer(proof.plan)
    if proof.bound is not None:
        best.prove(proof.bound)
    timed = job.limits.seconds is not None and job.seconds_left() > _SECONDS_WORTH_A_SEARCH
    if timed and not best.closed and not job.is_over(proof.iterations):
        limits = Limits(job.seconds_left(), stop=job.limits.stop)
        attempt = _search(job, best, limits, proof.iterations)
    return Outcome(best.plan or attempt, proof.iterations, best.bound)


def _warm_limits(job: Job) -> Limits:
    orders, timed = len(job.instance.orders), job.limits.seconds is not None
    seconds = _WARM_SHARE_OF_TIME * job.seconds_left() if timed else None
    if timed and orders > _PROVABLE_ORDERS:
        return Limits(seconds, stop=job.limits.stop)
    iterations = _WARM_ITERATIONS_AN_ORDER * max(1, min(orders, _PROVABLE_ORDERS))
    return Limits(seconds, iterations, job.limits.stop)


def _search(job: Job, best: Ledger, limits: Limits, iterations: int) -> Plan | None:
    """Run `lns` as a part of this job, on whose clock it reports. Gives its plan, whole or not."""

    def relay(progress: Progress) -> None:
        bound = best.bound if iterations else None
        job.report(iterations, progress.best, progress.current, bound, progress.plan)

    observer = relay if job.observer else None
    part = Job(job.instance, limits, job.seed, job.threads, best.plan or job.start, observer)
    plan = lns.METHOD.run(part, lns.METHOD.parameters()).plan
    if plan:
        best.offer(plan)
    return plan


METHOD = Method(
    title="Exact",
    summary="Starts from the default search, then proves the best plan, or how near its own is.",
    parameters=NoParameters,
    run=_run,
    default_limits=lambda instance: Limits(seconds=DEFAULT_SECONDS),
    keeps_site_rules=True,
)
