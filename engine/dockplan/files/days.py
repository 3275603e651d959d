"""Reading a day from a file in any format."""

import json
from dataclasses import dataclass, replace
from pathlib import Path

from dockplan.files.atomic import PathLike, read_limited
from dockplan.files.json_instance import parse_instance
from dockplan.files.mapping import Choices
from dockplan.files.wen import looks_like_wen, parse_wen
from dockplan.maps.watch import UNWATCHED, Watch
from dockplan.model.day.instance import Instance
from dockplan.model.day.site_rules import format_version
from dockplan.model.day.validation import AWAITING_MAP, validate
from dockplan.model.errors import InputError, Problem
from dockplan.model.plan.routes import Plan

__all__ = ["JSON_SUFFIXES", "SHEET_SUFFIXES", "Day", "read_day"]

JSON_SUFFIXES = (".dockplan", ".json")
SHEET_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")


@dataclass(frozen=True)
class Day:
    """A valid day, the plan saved with it, and what the user should know about the reading."""

    instance: Instance
    plan: Plan | None = None
    notes: tuple[str, ...] = ()


def read_day(
    path: PathLike,
    base: Instance | None = None,
    choices: Choices | None = None,
    watch: Watch = UNWATCHED,
) -> Day:
    """`base` supplies the dock, trucks and budget for a bare list of orders."""
    file = Path(path)
    if file.suffix.lower() not in SHEET_SUFFIXES:
        data = read_limited(file)
        if file.suffix.lower() in JSON_SUFFIXES or _looks_like_json(data):
            if choices and choices.map:
                return with_map(_draft_in(data, file), choices.map, file, watch)
            return Day(*parse_instance(data, file))
        if looks_like_wen(data):
            day = Day(parse_wen(data, file))
            return with_map(day, choices.map, file, watch) if choices and choices.map else day
    # Imported here so that solving a JSON day does not pay for the spreadsheet readers.
    from dockplan.files.sheets.day_from_file import read_spreadsheet

    return read_spreadsheet(file, base, choices=choices, watch=watch)


def with_map(day: Day, extract: PathLike, source: object, watch: Watch = UNWATCHED) -> Day:
    from dockplan.maps.mapping_a_day import with_map_chosen

    chosen = with_map_chosen(day.instance, Path(extract))
    return in_oldest_format(completed_from_map(replace(day, instance=chosen), source, watch))


def in_oldest_format(day: Day) -> Day:
    """The name of its map alone must not keep a finished day from an older Dockplan."""
    bare = replace(day.instance, map="")
    return replace(day, instance=bare) if bare.orders and format_version(bare) == 1 else day


def completed_from_map(day: Day, source: object, watch: Watch) -> Day:
    """A day that has all it needs opens without its map."""
    if not day.instance.map or (day.instance.roads and not validate(day.instance)):
        return day
    from dockplan.maps.mapping_a_day import mapped

    instance, problems, notes = mapped(day.instance, watch)
    invalid = [p for p in validate(instance) if not (problems and p.field == AWAITING_MAP)]
    if problems := problems + [_as_not_found(problem, instance) for problem in invalid]:
        raise InputError(problems, source, instance, day.plan)
    return Day(instance, day.plan, day.notes + tuple(notes))


def _as_not_found(problem: Problem, day: Instance) -> Problem:
    if (problem.field, problem.message) != ("lat", "is missing") or problem.index is None:
        return problem
    place = day.places[problem.index]
    return replace(
        problem, message=f'is missing, and "{place.address or place.id}" is not on the map'
    )


def _draft_in(data: bytes, file: Path) -> Day:
    """The day is judged once the map has given it what it lacks."""
    try:
        return Day(*parse_instance(data, file))
    except InputError as error:
        if error.draft is None:
            raise
        return Day(error.draft, error.draft_plan)


def _looks_like_json(data: bytes) -> bool:
    return data[:2000].decode(json.detect_encoding(data), "replace").lstrip().startswith("{")
