"""Compare (the paper's section 6.2): methods on days over several seeds."""

import statistics
from collections import defaultdict
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import product

import numpy as np

from dockplan.model.errors import InputError
from dockplan.model.wording import count, listing
from dockplan.search.job import Limits
from dockplan.solving.registry import method_named
from dockplan.solving.result import is_proven
from dockplan.studies.days import Days, check_days_and_runs
from dockplan.studies.runner import Curve, Finished, Runner, StudyTrial, StudyWatch
from dockplan.studies.table import Cell, StudyColumn, StudyTable

COMPARISON_RUNS = 5
CURVE_POINTS = 120
# A method tells its best about this often, so a curve says nothing about shorter times.
SECONDS_BETWEEN_REPORTS = 0.05
SUMMARY_COLUMNS = (
    StudyColumn("day", "Day"),
    StudyColumn("method", "Method"),
    StudyColumn("runs", "Runs"),
    StudyColumn("best", "Best", 2),
    StudyColumn("mean", "Mean", 2),
    StudyColumn("spread", "Spread", 2),
    StudyColumn("seconds", "Time (s)", 2),
    StudyColumn("best_gap_percent", "Gap of best (%)", 2),
    StudyColumn("mean_gap_percent", "Gap of mean (%)", 2),
    StudyColumn("gap_to", "Gap to"),
    StudyColumn("note", "Note"),
)
RUN_COLUMNS = tuple(
    StudyColumn(key, key.capitalize())
    for key in ("day", "method", "seed", "profit", "bound", "seconds", "iterations", "note")
)


@dataclass(frozen=True)
class ComparisonSettings:
    """With empty `limits`, each method runs to its own default count or time."""

    days: Days
    methods: tuple[str, ...]
    runs: int = COMPARISON_RUNS
    limits: Limits = field(default_factory=Limits)
    seed: int = 0


@dataclass(frozen=True)
class Run:
    """One method on one day with one seed. Without a profit, `failure` says why."""

    day: str
    method: str
    seed: int
    profit: float | None = None
    bound: float | None = None
    seconds: float | None = None
    iterations: int | None = None
    failure: str = ""
    curve: Curve = ()


@dataclass(frozen=True)
class Comparison:
    """The finished runs."""

    settings: ComparisonSettings
    runs: tuple[Run, ...] = ()

    @cached_property
    def _grouped(self) -> dict[tuple[str, str], list[Run]]:
        grouped = defaultdict(list)
        for run in sorted(self.runs, key=lambda run: run.seed):
            grouped[run.day, run.method].append(run)
        return grouped

    def runs_of(self, day: str, method: str) -> list[Run]:
        return self._grouped.get((day, method), [])

    def profits(self, day: str, method: str) -> list[float]:
        return [run.profit for run in self.runs_of(day, method) if run.profit is not None]

    def target(self, day: str) -> tuple[float, bool] | None:
        """The best profit of any run on the day, and whether some run's bound proves it."""
        runs = [run for method in self.settings.methods for run in self.runs_of(day, method)]
        best = max((run.profit for run in runs if run.profit is not None), default=None)
        return None if best is None else (best, any(is_proven(best, run.bound) for run in runs))

    def mean_curve(self, day: str, method: str) -> Curve:
        """Mean best profit over time, from when every run has a plan."""
        curves = [np.array(run.curve) for run in self.runs_of(day, method) if run.curve]
        if not curves:
            return ()
        first, last = (max(curve[end, 0] for curve in curves) for end in (0, -1))
        first = max(first, min(SECONDS_BETWEEN_REPORTS, last / 10), 1e-6)
        times = np.maximum(np.geomspace(first, max(first, last), CURVE_POINTS), first)
        steps = [curve[np.searchsorted(curve[:, 0], times, "right") - 1, 1] for curve in curves]
        return tuple(zip(times.tolist(), np.mean(steps, axis=0).tolist(), strict=True))

    def table(self) -> StudyTable:
        return StudyTable(SUMMARY_COLUMNS, tuple(self._row(*pair) for pair in self._pairs()))

    def run_table(self) -> StudyTable:
        rows = (
            (r.day, r.method, r.seed, r.profit, r.bound, r.seconds, r.iterations, r.failure)
            for pair in self._pairs()
            for r in self.runs_of(*pair)
        )
        return StudyTable(RUN_COLUMNS, tuple(rows))

    def summary(self) -> str:
        """The ranking by mean gap, over the days on which every ranked method has a plan."""
        days, methods = self.settings.days, self.settings.methods
        ranked = [method for method in methods if any(self.profits(day, method) for day in days)]
        if not ranked:
            return "No run found a plan that keeps the rules." if self.runs else ""
        shared = (day for day in days if all(self.profits(day, method) for method in ranked))
        targets = {day: target[0] for day in shared if (target := self.target(day)) and target[0]}
        if not targets:
            return "There is no day yet on which the methods can be ranked."
        gaps = {}
        for method in ranked:
            means = (statistics.fmean(self.profits(day, method)) for day in targets)
            each = map(_gap, means, targets.values())
            gaps[method] = statistics.fmean(gap or 0.0 for gap in each)
        if len(gaps) > 1 and not any(gaps.values()):
            same = f"reached the same profit on {count(len(targets), 'day')}"
            return f"All {len(gaps)} methods {same}. A larger day or less time may tell them apart."
        places = [f"{method} {gaps[method]:.2f}%" for method in sorted(gaps, key=gaps.__getitem__)]
        ranking = listing(places, most=len(places))
        return f"Mean gap to the best plan, over {count(len(targets), 'day')}: {ranking}."

    def _pairs(self) -> list[tuple[str, str]]:
        days, methods = self.settings.days, self.settings.methods
        return [(day, method) for day in days for method in methods if self.runs_of(day, method)]

    def _row(self, day: str, method: str) -> tuple[Cell, ...]:
        runs, profits = self.runs_of(day, method), self.profits(day, method)
        target = self.target(day)
        failures = [run.failure for run in runs if run.profit is None]
        note = f"{count(len(failures), 'run')} without a plan: {failures[0]}" if failures else ""
        if not profits or target is None:
            return day, method, len(runs), *[None] * 7, note
        best, mean = max(profits), statistics.fmean(profits)
        spread = statistics.stdev(profits) if len(profits) > 1 else None
        seconds = statistics.fmean(run.seconds for run in runs if run.seconds is not None)
        gaps = _gap(best, target[0]), _gap(mean, target[0])
        against = "proven optimum" if target[1] else "best found"
        return day, method, len(runs), best, mean, spread, seconds, *gaps, against, note


def run_comparison(
    settings: ComparisonSettings, watch: StudyWatch[Comparison] | None = None
) -> Comparison:
    """Seed by seed, so that a stop leaves every method with about as many runs."""
    settings = replace(settings, methods=tuple(dict.fromkeys(settings.methods)))
    if not settings.methods:
        raise InputError("Choose at least one method.")
    for method in settings.methods:
        method_named(method)
    check_days_and_runs(settings.days, settings.runs, settings.methods)
    seeds = range(settings.seed, settings.seed + settings.runs)
    runs = [Run(*pair, seed) for seed in seeds for pair in product(settings.days, settings.methods)]
    trials = [StudyTrial(settings.days[r.day], r.method, settings.limits, r.seed) for r in runs]
    runner = Runner(len(runs), Comparison(settings), watch)
    for index, finished in runner.run(trials):
        runner.findings = Comparison(settings, (*runner.findings.runs, _run(runs[index], finished)))
    return runner.findings


def _run(run: Run, finished: Finished) -> Run:
    if (result := finished.result) is None:
        return replace(run, failure=finished.failure)
    figures = result.profit, result.bound, result.seconds, result.iterations
    return Run(run.day, run.method, run.seed, *figures, curve=finished.curve)


def _gap(profit: float, best: float) -> float | None:
    """Percent below the best, as in the paper's tables. Nothing is a percentage of zero."""
    if is_proven(profit, best):
        return 0.0
    return 100 * (best - profit) / abs(best) if best else None
