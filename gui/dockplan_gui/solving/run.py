"""The work of a run and of a proof, as done on a worker's thread."""

import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial

from dockplan.facade.day import Instance
from dockplan.facade.plan import Evaluation, Plan, evaluate
from dockplan.facade.solving import DEFAULT_METHOD, Job, Limits, Progress, Result, replan, solve
from dockplan.facade.wording import InputError
from dockplan_gui.startup.timing import give_way_to_the_window
from dockplan_gui.tasks import TaskContext

LIVE_PLAN_SECONDS = 0.2
# Checking a plan of thousands of orders is slow, and may take only this share of the run.
CHECKING_SHARE = 0.04


@dataclass(frozen=True)
class RunSettings:
    """How to run a method. With neither `seconds` nor `iterations`, its own length holds."""

    method: str = DEFAULT_METHOD
    seconds: float | None = 10.0
    iterations: int | None = None
    seed: int = 0
    threads: int | None = None
    parameters: Mapping[str, float] = field(default_factory=dict)
    fewest_changes: bool = False

    def carry_out(
        self, planner: Callable[..., Result], context: TaskContext, observer: Callable[..., None]
    ) -> Result:
        """Call `solve` or `replan`, which has its day already, with these settings."""
        give_way_to_the_window()
        limits = Limits(self.seconds, self.iterations, context.stopped)
        planner = partial(planner, limits=limits, seed=self.seed, threads=self.threads)
        return planner(observer=observer, parameters=self.parameters)


@dataclass(frozen=True)
class Snapshot:
    """A run's progress, with the latest of its plans that was checked."""

    progress: Progress
    plan: Plan | None
    evaluation: Evaluation | None


class _Watcher:
    def __init__(self, instance: Instance, context: TaskContext) -> None:
        self._instance, self._context = instance, context
        self._unchecked: Plan | None = None
        self._checked: tuple[Plan | None, Evaluation | None] = (None, None)
        self._next_check = 0.0

    def __call__(self, progress: Progress) -> None:
        self._unchecked = progress.plan or self._unchecked
        if self._unchecked and (began := time.perf_counter()) >= self._next_check:
            self._checked = self._unchecked, evaluate(self._instance, self._unchecked)
            self._unchecked = None
            spent = time.perf_counter() - began
            self._next_check = began + max(LIVE_PLAN_SECONDS, spent / CHECKING_SHARE)
        self._context.report(Snapshot(progress, *self._checked))


def run_search(
    instance: Instance, settings: RunSettings, start: Plan | None, context: TaskContext
) -> Result:
    planner: Callable[..., Result] = partial(solve, instance, settings.method, start=start)
    if settings.fewest_changes and start is not None:
        if settings.method != DEFAULT_METHOD:
            message = f"Only {DEFAULT_METHOD} can make the fewest changes, not {settings.method}."
            raise InputError(message)
        planner = partial(replan, instance, start, fewest_changes=True)
    return settings.carry_out(planner, context, _Watcher(instance, context))


def run_proof(instance: Instance, plan: Plan, seconds: float, context: TaskContext) -> float | None:
    """Prove a bound on profit, and report each better one on the way."""
    from dockplan.facade.proofs import prove_bound

    def observe(progress: Progress) -> None:
        if progress.bound is not None:
            context.report(progress.bound)

    give_way_to_the_window()
    limits = Limits(seconds, stop=context.stopped)
    return prove_bound(Job(instance, limits, start=plan, observer=observe))
