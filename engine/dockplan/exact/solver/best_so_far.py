"""What a solver process has found so far, and how the caller follows it."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, replace

from dockplan.exact.solver.child_process import Send, SolverLostError, SolverProcess
from dockplan.exact.solver.precision import Precision
from dockplan.model.checking.rules import evaluate
from dockplan.model.day.instance import Instance
from dockplan.model.plan.routes import Plan
from dockplan.search.job import Job, Outcome

DEFAULT_SECONDS = 60.0

_REPORT_SECONDS = 0.05


@dataclass(frozen=True)
class Finding:
    """The state of a proof. `plan` comes only when it is new."""

    iterations: int
    profit: float
    bound: float
    plan: Plan | None = None


class Ledger:
    """The best plan that passed `evaluate`, and the lowest valid bound. Changes are sent on."""

    def __init__(
        self,
        instance: Instance,
        start: Plan | None = None,
        send: Send = lambda finding: None,
    ) -> None:
        self.instance = instance
        self.plan: Plan | None = None
        self.profit = -math.inf
        self.bound = margin_bound(instance)
        self.iterations = 0
        self._precision = Precision(instance)
        self._send = send
        self._told = 0.0
        for plan in filter(None, (start, Plan())):
            self.offer(plan)

    @property
    def closed(self) -> bool:
        """Whether the plan is proven best, or it is proven that there is none."""
        return self.bound <= self.to_beat

    @property
    def to_beat(self) -> float:
        """The profit above which a plan counts as better than the one in hand."""
        return self.profit + self.precision if self.plan else -math.inf

    @property
    def precision(self) -> float:
        """The amount of money below which two profits count as the same."""
        return self._precision.at(self.profit if self.plan else 0.0)

    def offer(self, plan: Plan) -> float | None:
        """Keep the plan if it is the best. Gives its profit, or None if it breaks a rule."""
        evaluation = evaluate(self.instance, plan)
        if not evaluation.feasible:
            return None
        if evaluation.profit > self.profit:
            self.plan, self.profit = plan, evaluation.profit
            self.bound = self.profit if self.closed else self.bound
            self._tell(plan)
        return evaluation.profit

    def prove(self, bound: float) -> None:
        """Record that no plan earns more than both this and the plan in hand."""
        bound = self.profit if bound <= self.to_beat else float(bound)
        if bound < self.bound:
            self.bound = bound
            self._tell()

    def count(self, iterations: int = 1) -> None:
        self.iterations += iterations
        if time.perf_counter() - self._told > _REPORT_SECONDS:
            self._tell()

    def _tell(self, plan: Plan | None = None) -> None:
        self._told = time.perf_counter()
        self._send(Finding(self.iterations, self.profit, self.bound, plan))


Prover = Callable[[Ledger], None]


def margin_bound(instance: Instance) -> float:
    """The profit if driving were free and the budget endless."""
    return math.fsum(
        order.margin
        for order in instance.orders
        if order.required or (order.margin > 0 and not order.excluded)
    )


def follow(job: Job, prover: Prover, *, plans: bool = True) -> Outcome:
    """Run the prover from `job.start` in a solver process, until it or the job is over.

    Without `plans`, only its bounds are taken. If the process is lost, what it found stands;
    if it had found nothing, that is a SolverLostError.
    """
    ledger = Ledger(job.instance, job.start)
    state = Finding(0, ledger.profit, ledger.bound, ledger.plan)
    _report(job, state, state.plan if plans else None)
    if not ledger.closed and not job.is_over(0):
        with SolverProcess(_serve, prover, job.instance, ledger.plan) as process:
            state = _listen(job, process, state, plans)
    return Outcome(state.plan, state.iterations, state.bound)


def _serve(send: Send, prover: Prover, instance: Instance, start: Plan | None) -> None:
    prover(Ledger(instance, start, send))


def _listen(job: Job, process: SolverProcess, state: Finding, plans: bool) -> Finding:
    most = math.inf if job.limits.iterations is None else job.limits.iterations
    first = reported = state
    reported_at = job.elapsed()
    while not process.finished and not job.interrupted() and job.seconds_left() > 0:
        try:
            finding: Finding | None = process.receive(min(_REPORT_SECONDS / 2, job.seconds_left()))
        except SolverLostError:
            if (state.profit, state.bound) == (first.profit, first.bound):
                raise
            break
        if finding is not None:
            # What was found past the limit is left out, so that the same limit gives the same plan.
            if finding.iterations > most:
                state = replace(state, iterations=int(most))
                break
            if not plans:
                finding = replace(finding, profit=state.profit, plan=None)
            state = replace(finding, plan=finding.plan or state.plan)
        is_better = state.profit > reported.profit
        if is_better or job.elapsed() - reported_at >= _REPORT_SECONDS:
            _report(job, state, state.plan if is_better else None)
            reported, reported_at = state, job.elapsed()
    _report(job, state, None)
    return state


def _report(job: Job, state: Finding, plan: Plan | None) -> None:
    best = state.profit if math.isfinite(state.profit) else None
    bound = state.bound if math.isfinite(state.bound) else None
    job.report(state.iterations, best, bound=bound, plan=plan)
