"""What if (the paper's section 6.3): one day planned at several values of one lever."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from dockplan.model.day.instance import Instance
from dockplan.model.day.validation import require_valid
from dockplan.model.errors import NoPlanError
from dockplan.model.plan.routes import Plan
from dockplan.model.plan.schedule import Evaluation
from dockplan.search.job import Limits
from dockplan.solving.registry import DEFAULT_METHOD, method_named, require_fit
from dockplan.solving.result import is_proven
from dockplan.studies.carrying import CheckedPlan, best_for, checked
from dockplan.studies.runner import Finished, Runner, StudyTrial, StudyWatch
from dockplan.studies.table import Cell, StudyColumn, StudyTable
from dockplan.studies.what_if import LEVERS, check_values, lever_named

SWEEP_LIMITS = Limits(seconds=3.0)


@dataclass(frozen=True)
class SweepSettings:
    """`start` is a plan in hand: no point where it keeps the rules ends up worse."""

    instance: Instance
    vary: str
    values: tuple[float, ...]
    method: str = DEFAULT_METHOD
    limits: Limits = SWEEP_LIMITS
    seed: int = 0
    start: Plan | None = None


@dataclass(frozen=True)
class Point:
    """The day at one value, and the best plan for it or else why there is none."""

    value: float
    instance: Instance
    best: CheckedPlan | None
    bound: float | None = None
    failure: str = ""


@dataclass(frozen=True)
class Sweep:
    """The finished points, by rising value."""

    settings: SweepSettings
    points: tuple[Point, ...] = ()

    @property
    def planned(self) -> list[tuple[float, Evaluation]]:
        return [(point.value, point.best.evaluation) for point in self.points if point.best]

    def listed(self) -> list[Point]:
        """The points in the order in which they were asked for."""
        by_value = {point.value: point for point in self.points}
        return [by_value[value] for value in self.settings.values if value in by_value]

    def table(self) -> StudyTable:
        columns = (
            StudyColumn("value", LEVERS[self.settings.vary].axis),
            StudyColumn("profit", "Profit", 2),
            StudyColumn("served", "Orders served"),
            StudyColumn("purchases", "Purchases", 2),
            StudyColumn("trucks_used", "Trucks used"),
            StudyColumn("km", "km", 0),
            StudyColumn("note", "Note"),
        )
        return StudyTable(columns, tuple(_row(point) for point in self.listed()))


def run_sweep(settings: SweepSettings, watch: StudyWatch[Sweep] | None = None) -> Sweep:
    """Plan the points by rising value, as many at a time as there are threads.

    Each starts from the best plan so far that suits it, and each new plan is offered to every
    other point. So profit never falls as the budget, fleet or dock grows, even after a stop.
    """
    check_values(lever_named(settings.vary), settings.values)
    method_named(settings.method)
    require_valid(settings.instance)
    require_fit(settings.method, settings.instance)
    values = sorted(set(settings.values))
    runner = Runner(len(values), Sweep(settings), watch)
    for first in range(0, len(values), runner.threads):
        if runner.stopped():
            break
        _run_wave(runner, values[first : first + runner.threads])
    return runner.findings


def _run_wave(runner: Runner[Sweep], values: Sequence[float]) -> None:
    """Whole waves, rather than a queue, so that a start does not depend on which run ends first."""
    before = runner.findings
    settings = before.settings
    points = [_starting_point(before, value) for value in values]
    finished = {point.value: point for point in points if point.failure}
    runner.findings = _with_points(before, finished.values())
    runner.skip(len(finished))
    points = [point for point in points if not point.failure]
    how = settings.method, settings.limits, settings.seed
    trials = [StudyTrial(p.instance, *how, start=p.best.plan if p.best else None) for p in points]
    for index, run in runner.run(trials, threads_each=runner.threads // len(values)):
        finished[points[index].value] = _after(points[index], run)
        runner.findings = _with_points(before, finished.values())


def _starting_point(sweep: Sweep, value: float) -> Point:
    settings = sweep.settings
    try:
        day = LEVERS[settings.vary].apply(settings.instance, value)
    except NoPlanError as error:
        # Without trucks, no other point's plan can be taken for this one's.
        return Point(value, replace(settings.instance, trucks=()), None, failure=str(error))
    require_valid(day)
    require_fit(settings.method, day)
    return _improved(Point(value, day, checked(day, settings.start)), sweep.points)


def _after(point: Point, run: Finished) -> Point:
    if run.result is None:
        return replace(point, failure=run.failure)
    best = CheckedPlan(point.instance, run.result.plan, run.result.evaluation)
    return replace(point, best=best, bound=run.result.bound)


def _with_points(sweep: Sweep, new: Iterable[Point]) -> Sweep:
    new = sorted(new, key=lambda point: point.value)
    points = [_improved(point, new) for point in (*sweep.points, *new)]
    return replace(sweep, points=tuple(points))


def _improved(point: Point, others: Iterable[Point]) -> Point:
    offers = (other.best for other in others if other.best)
    return replace(point, best=best_for(point.instance, point.best, offers))


def _row(point: Point) -> tuple[Cell, ...]:
    if point.best is None:
        return point.value, None, None, None, None, None, point.failure
    plan = point.best.evaluation
    note = "proven best" if is_proven(plan.profit, point.bound) else ""
    if point.failure:
        note = f"Carried from another point. {point.failure}"
    figures = plan.profit, len(plan.served), plan.purchases, len(plan.trucks), plan.km
    return point.value, *figures, note
