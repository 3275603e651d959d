"""Tune (the paper's section 6.1): response surface methodology, then a confirming run."""

import statistics
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from dockplan.search.job import Limits
from dockplan.studies.days import Days, check_days_and_runs
from dockplan.studies.factors import Factor, Ranges, factors_of
from dockplan.studies.runner import Runner, StudyTrial, StudyWatch
from dockplan.studies.surface import (
    Array,
    Surface,
    central_composite,
    fit_quadratic,
    permutation_test,
)

Stage = Literal["design", "tuned", "defaults"]
Setting = dict[str, float]

TUNING_LIMITS = Limits(seconds=1.0)
TUNING_RUNS = 2
CONFIRMING_PAIRS = 12
SIGNIFICANCE = 0.05


@dataclass(frozen=True)
class TuningSettings:
    """`runs` is for each point of the design on each day."""

    days: Days
    method: str
    ranges: Ranges | None = None
    runs: int = TUNING_RUNS
    limits: Limits = TUNING_LIMITS
    seed: int = 0


@dataclass(frozen=True)
class TuningRun:
    """One run. `point` numbers the design's points; `profit` is None where it found no plan."""

    stage: Stage
    day: str
    seed: int
    setting: Setting
    point: int = 0
    profit: float | None = None
    failure: str = ""


@dataclass(frozen=True)
class Confirmation:
    """Tuned against defaults, in percent of profit, pair by pair."""

    gains: tuple[float, ...]
    p_value: float

    @property
    def gain(self) -> float:
        return statistics.fmean(self.gains)

    @property
    def real(self) -> bool:
        return self.p_value < SIGNIFICANCE


@dataclass(frozen=True)
class Fit:
    """The design's finished points in coded units, their mean scores, and the surface."""

    points: Array
    scores: Array
    surface: Surface | None
    best: Setting | None


@dataclass(frozen=True)
class Tuning:
    """The finished runs of `planned`, and what follows from them."""

    settings: TuningSettings
    factors: tuple[Factor, ...]
    planned: int
    fit: Fit
    runs: tuple[TuningRun, ...] = ()

    @property
    def complete(self) -> bool:
        return len(self.runs) == self.planned

    @property
    def design_runs_left(self) -> int:
        settings = self.settings
        planned = len(settings.days) * len(central_composite(len(self.factors))) * settings.runs
        return planned - sum(run.stage == "design" for run in self.runs)

    @cached_property
    def _extremes(self) -> dict[str, tuple[float, float]]:
        profits = defaultdict(list)
        for run in self.runs:
            if run.stage == "design" and run.profit is not None:
                profits[run.day].append(run.profit)
        return {day: (min(found), max(found)) for day, found in profits.items()}

    def score(self, run: TuningRun) -> float:
        """Percent from the design's best profit on that day, so that days weigh the same.

        A run without a plan scores one point below the day's worst.
        """
        worst, best = self._extremes.get(run.day, (0.0, 0.0))
        size = max(abs(best), best - worst) or 1.0
        if run.profit is None:
            return 100 * (worst - best) / size - 1
        return 100 * (run.profit - best) / size

    @cached_property
    def confirmation(self) -> Confirmation | None:
        """None until every confirming run is in: peeking at part of them would favour luck."""
        if not self.complete:
            return None
        defaults = {(r.day, r.seed): self.score(r) for r in self.runs if r.stage == "defaults"}
        gains = [self.score(r) - defaults[r.day, r.seed] for r in self.runs if r.stage == "tuned"]
        return Confirmation(tuple(gains), permutation_test(np.array(gains)))


def run_tuning(settings: TuningSettings, watch: StudyWatch[Tuning] | None = None) -> Tuning:
    factors = factors_of(settings.method, settings.ranges)
    check_days_and_runs(settings.days, settings.runs, [settings.method])
    design, days = _design_runs(settings, factors), len(settings.days)
    planned = len(design) + 2 * days * _confirming_seeds(days, settings.runs)
    nothing = Fit(np.zeros((0, len(factors))), np.zeros(0), None, None)
    runner = Runner(planned, Tuning(settings, factors, planned, nothing), watch)
    _carry_out(runner, design)
    if (best := runner.findings.fit.best) is not None:
        _carry_out(runner, _confirming_runs(settings, best, first_seed=design[-1].seed + 1))
    return runner.findings


def _confirming_seeds(days: int, runs: int) -> int:
    return max(runs, -(-CONFIRMING_PAIRS // days))


def _setting(factors: Sequence[Factor], coded: Array) -> Setting:
    return {f.spec.name: f.value(float(x)) for f, x in zip(factors, coded, strict=True)}


def _design_runs(settings: TuningSettings, factors: Sequence[Factor]) -> list[TuningRun]:
    """The whole design once before any repeat, so that an early stop still allows a fit."""
    design = [_setting(factors, point) for point in central_composite(len(factors))]
    return [
        TuningRun("design", day, settings.seed + turn * len(design) + point, setting, point)
        for turn in range(settings.runs)
        for day in settings.days
        for point, setting in enumerate(design)
    ]


def _confirming_runs(settings: TuningSettings, best: Setting, first_seed: int) -> list[TuningRun]:
    sides: tuple[tuple[Stage, Setting], ...] = (("tuned", best), ("defaults", {}))
    return [
        TuningRun(stage, day, first_seed + turn, setting)
        for turn in range(_confirming_seeds(len(settings.days), settings.runs))
        for day in settings.days
        for stage, setting in sides
    ]


def _carry_out(runner: Runner[Tuning], runs: Sequence[TuningRun]) -> None:
    settings = runner.findings.settings
    trials = [
        StudyTrial(settings.days[run.day], settings.method, settings.limits, run.seed, run.setting)
        for run in runs
    ]
    for index, finished in runner.run(trials):
        profit = finished.result.profit if finished.result else None
        run = replace(runs[index], profit=profit, failure=finished.failure)
        tuning = replace(runner.findings, runs=(*runner.findings.runs, run))
        runner.findings = replace(tuning, fit=_fit(tuning)) if run.stage == "design" else tuning


def _fit(tuning: Tuning) -> Fit:
    """Until there is a surface, the best setting is the best that was tried."""
    by_point = defaultdict(list)
    for run in tuning.runs:
        by_point[run.point].append(run)
    groups = [by_point[point] for point in sorted(by_point)]
    tried = [runs[0].setting for runs in groups]
    # Whole parameters were rounded, so the fit takes the values that really ran.
    points = np.array([[f.coded(each[f.spec.name]) for f in tuning.factors] for each in tried])
    scores = np.array([statistics.fmean(map(tuning.score, runs)) for runs in groups])
    if all(run.profit is None for run in tuning.runs):
        return Fit(points, scores, None, None)
    if surface := fit_quadratic(points, scores):
        return Fit(points, scores, surface, _setting(tuning.factors, surface.highest()))
    return Fit(points, scores, None, tried[int(np.argmax(scores))])
