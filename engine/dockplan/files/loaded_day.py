"""A day as it comes from a file of any format, and the last step of reading it: its map."""

from dataclasses import dataclass, replace
from pathlib import Path

from dockplan.files.atomic import PathLike
from dockplan.maps.watch import UNWATCHED, Watch
from dockplan.model.day.instance import Instance
from dockplan.model.day.site_rules import format_version
from dockplan.model.day.validation import AWAITING_MAP, validate
from dockplan.model.errors import InputError, Problem
from dockplan.model.plan.routes import Plan


@dataclass(frozen=True)
class LoadedDay:
    """A valid day, the plan saved with it, and what the user should know about the reading."""

    instance: Instance
    plan: Plan | None = None
    notes: tuple[str, ...] = ()


def with_map(
    day: LoadedDay, extract: PathLike, source: object, watch: Watch = UNWATCHED
) -> LoadedDay:
    from dockplan.maps.mapping_a_day import with_map_chosen

    chosen = with_map_chosen(day.instance, Path(extract))
    return in_oldest_format(completed_from_map(replace(day, instance=chosen), source, watch))


def in_oldest_format(day: LoadedDay) -> LoadedDay:
    """The name of its map alone must not keep a finished day from an older Dockplan."""
    bare = replace(day.instance, map="")
    return replace(day, instance=bare) if bare.orders and format_version(bare) == 1 else day


def completed_from_map(day: LoadedDay, source: object, watch: Watch) -> LoadedDay:
    """A day that has all it needs opens without its map."""
    if not day.instance.map or (day.instance.roads and not validate(day.instance)):
        return day
    from dockplan.maps.mapping_a_day import mapped

    instance, problems, notes = mapped(day.instance, watch)
    invalid = [p for p in validate(instance) if not (problems and p.field == AWAITING_MAP)]
    if problems := problems + [_as_not_found(problem, instance) for problem in invalid]:
        raise InputError(problems, source, instance, day.plan)
    return LoadedDay(instance, day.plan, day.notes + tuple(notes))


def _as_not_found(problem: Problem, day: Instance) -> Problem:
    if (problem.field, problem.message) != ("lat", "is missing") or problem.index is None:
        return problem
    place = day.places[problem.index]
    message = f'is missing, and "{place.address or place.id}" is not on the map'
    return replace(problem, message=message)
