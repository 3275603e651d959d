"""Runs a study's many solves side by side. Kernels release the GIL, so threads fill the cores."""

import threading
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import islice
from typing import Generic, TypeVar

from dockplan.model.day.instance import Instance
from dockplan.model.errors import DockplanError
from dockplan.model.plan.routes import Plan
from dockplan.search.job import Limits, Progress
from dockplan.solving.result import Result
from dockplan.solving.solve import MAX_THREADS, available_cores, solve

Findings = TypeVar("Findings")
Curve = tuple[tuple[float, float], ...]

POLL_SECONDS = 0.05
MOST_RUNS = 1_000
# Before this much is done, an estimate of the time left says more about start-up than the study.
FRACTION_FOR_ESTIMATE = 0.02


@dataclass(frozen=True)
class StudyTrial:
    """One solve to be run."""

    instance: Instance
    method: str
    limits: Limits
    seed: int
    parameters: Mapping[str, float] = field(default_factory=dict)
    start: Plan | None = None


@dataclass(frozen=True)
class Finished:
    """A trial that ran to its end, with its curve of (seconds, best profit) or a failure."""

    result: Result | None
    curve: Curve = ()
    failure: str = ""


@dataclass(frozen=True)
class StudyProgress(Generic[Findings]):
    """How far a study is. `findings` holds all so far, and is a new object only when it changed."""

    done: int
    total: int
    fraction: float
    seconds_left: float | None
    findings: Findings


@dataclass(frozen=True)
class StudyWatch(Generic[Findings]):
    """The caller's hold on a study. Both callables run on the thread that started it."""

    stop: Callable[[], bool] = lambda: False
    report: Callable[[StudyProgress[Findings]], None] = lambda _: None
    threads: int | None = None


class Runner(Generic[Findings]):
    """One study's runs, in as many batches as it likes. The study keeps `findings` up to date."""

    def __init__(self, total: int, findings: Findings, watch: StudyWatch[Findings] | None) -> None:
        self.findings = findings
        self._watch: StudyWatch[Findings] = watch or StudyWatch()
        self.threads = min(MAX_THREADS, self._watch.threads or available_cores())
        self._total = total
        self._done = 0
        self._fractions: dict[int, float] = {}
        self._began = time.perf_counter()
        self._stopped = threading.Event()

    def run(
        self, trials: Sequence[StudyTrial], threads_each: int = 1
    ) -> Iterator[tuple[int, Finished]]:
        """Each trial's index and outcome as it ends. A run cut short by a stop is left out."""
        waiting = iter(range(len(trials)))
        running: dict[Future[Finished | None], int] = {}
        with ThreadPoolExecutor(self.threads, "study") as pool:
            try:
                while True:
                    free = 0 if self.stopped() else self.threads - len(running)
                    for index in islice(waiting, free):
                        self._fractions[index] = 0.0
                        future = pool.submit(self._solve, index, trials[index], threads_each)
                        running[future] = index
                    if not running:
                        return
                    yield from self._collect(running)
                    self.report()
            except BaseException:
                # Leaving the pool waits for its runs, so end them.
                self._stopped.set()
                raise

    def skip(self, runs: int) -> None:
        """Count runs as done that turned out not to be needed."""
        self._done += runs
        self.report()

    def stopped(self) -> bool:
        if self._watch.stop():
            self._stopped.set()
        return self._stopped.is_set()

    def report(self) -> None:
        fraction = (self._done + sum(self._fractions.values())) / self._total
        elapsed = time.perf_counter() - self._began
        left = elapsed * (1 - fraction) / fraction if fraction >= FRACTION_FOR_ESTIMATE else None
        self._watch.report(StudyProgress(self._done, self._total, fraction, left, self.findings))

    def _collect(
        self, running: dict[Future[Finished | None], int]
    ) -> Iterator[tuple[int, Finished]]:
        for future in wait(running, POLL_SECONDS, FIRST_COMPLETED).done:
            index = running.pop(future)
            del self._fractions[index]
            if finished := future.result():
                self._done += 1
                yield index, finished

    def _solve(self, index: int, trial: StudyTrial, threads: int) -> Finished | None:
        curve: list[tuple[float, float]] = []

        def observe(progress: Progress) -> None:
            self._fractions[index] = progress.fraction
            if progress.best is not None and (not curve or progress.best > curve[-1][1]):
                curve.append((progress.seconds, progress.best))

        try:
            limits = replace(trial.limits, stop=self._stopped.is_set)
            run = partial(solve, trial.instance, trial.method, limits, trial.seed, observe)
            result = run(threads=threads, parameters=trial.parameters, start=trial.start)
            finished = Finished(result, (*curve, (result.seconds, result.profit)))
        except DockplanError as error:
            finished = Finished(None, failure=" ".join(str(error).split()))
        return None if self._stopped.is_set() else finished


def describe_time_left(seconds: float | None) -> str:
    if seconds is None:
        return "estimating the time left"
    if seconds < 90:
        return f"about {max(1, round(seconds))} s left"
    minutes = round(seconds / 60)
    return f"about {minutes} min left" if minutes < 120 else f"about {minutes / 60:.1f} h left"
