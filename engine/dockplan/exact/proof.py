"""A proven upper bound on a day's profit. docs/proofs.md says why it is valid."""

import math
from dataclasses import replace

from dockplan.exact.solver.best_so_far import Ledger, follow, margin_bound
from dockplan.exact.solver.child_process import SolverLostError
from dockplan.search.job import Job

DEFAULT_SECONDS = 10.0


def prove_bound(job: Job) -> float | None:
    """A profit that no plan exceeds; None where the day has no plan, or rounds or yards.

    `job.start` is the plan in hand. The work goes on in a solver process until the bound
    can fall no further or the job is over, and each lower bound is reported.
    """
    # Every relaxation has one tour a side, from the dock and back, and such a day can beat them.
    if job.instance.has_rounds_or_yards:
        return None
    if job.limits.seconds is None and job.limits.iterations is None:
        job = replace(job, limits=replace(job.limits, seconds=DEFAULT_SECONDS))
    try:
        bound = follow(job, prove_with_tours, plans=False).bound
    except SolverLostError:
        return margin_bound(job.instance)
    return bound if bound is not None and math.isfinite(bound) else None


def prove_with_tours(ledger: Ledger) -> None:
    # Imported here, so that only the solver process loads PuLP and HiGHS.
    from dockplan.exact.branch_and_price import run_stages

    run_stages(ledger)
