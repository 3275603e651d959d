"""What a method is given, what it reports on the way, and what it gives back."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from dockplan.model.checking.obstacles import Barred
from dockplan.model.day.instance import Instance
from dockplan.model.plan.routes import Plan
from dockplan.model.under_way.commitments import NO_COMMITMENTS, Commitments

Parameters = TypeVar("Parameters")

# The count that a kernel is given where iterations have no limit.
ENDLESS = 2**62


@dataclass(frozen=True)
class Limits:
    """When a run ends: at the first of these. With no figure, the method's own default holds.

    `stop` is asked many times a second, from the thread that called `solve`;
    `threading.Event().is_set` fits.
    """

    seconds: float | None = None
    iterations: int | None = None
    stop: Callable[[], bool] | None = None


@dataclass(frozen=True)
class Progress:
    """A run's state. `best` and `current` are profits; `plan` comes with each new `best`."""

    seconds: float
    iterations: int
    fraction: float
    best: float | None
    current: float | None = None
    bound: float | None = None
    plan: Plan | None = None


Observer = Callable[[Progress], None]


@dataclass(frozen=True)
class Outcome:
    """What a method found.

    Where it could not serve every required order, `plan` is its best attempt without them, or
    None. `bound` is a proven upper bound on profit; minus infinity proves that there is no plan.
    """

    plan: Plan | None
    iterations: int = 0
    bound: float | None = None


@dataclass(frozen=True)
class Job:
    """One run on a valid day. `start` is a plan to continue from, and may break rules.

    Only `lns` heeds what has to be `kept`, the trucks that are `barred` from a stop, and the plan
    to stay `near`: where nothing is gained by leaving it or, with `fewest_changes`, too little.
    """

    instance: Instance
    limits: Limits
    seed: int = 0
    threads: int = 1
    start: Plan | None = None
    observer: Observer | None = None
    began: float = field(default_factory=time.perf_counter)
    kept: Commitments = NO_COMMITMENTS
    near: Plan | None = None
    fewest_changes: bool = False
    barred: Barred = field(default_factory=dict)

    def elapsed(self) -> float:
        return time.perf_counter() - self.began

    def seconds_left(self) -> float:
        seconds = self.limits.seconds
        return float("inf") if seconds is None else max(0.0, seconds - self.elapsed())

    def fraction(self, iterations: int) -> float:
        """How much of the run is over, by whichever limit is nearer: 0 to 1."""
        spent = ((self.elapsed(), self.limits.seconds), (iterations, self.limits.iterations))
        shares = [used / limit if limit else 1.0 for used, limit in spent if limit is not None]
        return min(1.0, max(shares, default=0.0))

    def interrupted(self) -> bool:
        return self.limits.stop is not None and self.limits.stop()

    def is_over(self, iterations: int) -> bool:
        return self.interrupted() or self.fraction(iterations) >= 1.0

    def report(
        self,
        iterations: int,
        best: float | None,
        current: float | None = None,
        bound: float | None = None,
        plan: Plan | None = None,
    ) -> None:
        """Tell the observer; methods do so about 20 times a second, and once at their end."""
        if self.observer:
            fraction = self.fraction(iterations)
            progress = Progress(self.elapsed(), iterations, fraction, best, current, bound, plan)
            self.observer(progress)


@dataclass(frozen=True)
class Method(Generic[Parameters]):
    """A way to plan. `parameters` is a dataclass of `parameter` fields, which drives the forms."""

    title: str
    summary: str
    parameters: type[Parameters]
    run: Callable[[Job, Parameters], Outcome]
    default_limits: Callable[[Instance], Limits]
    keeps_site_rules: bool = False
