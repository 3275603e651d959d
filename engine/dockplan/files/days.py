"""Reading a day from a file in any format."""

import json
from collections.abc import Callable
from pathlib import Path

from dockplan.files.atomic import PathLike, read_limited
from dockplan.files.json_instance import parse_instance
from dockplan.files.loaded_day import LoadedDay, with_map
from dockplan.files.mapping import Choices
from dockplan.files.wen import looks_like_wen, parse_wen
from dockplan.maps.watch import UNWATCHED, Watch
from dockplan.model.day.instance import Instance
from dockplan.model.errors import InputError

JSON_SUFFIXES = (".dockplan", ".json")
SHEET_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")


def read_day(
    path: PathLike,
    base: Instance | None = None,
    choices: Choices | None = None,
    watch: Watch = UNWATCHED,
) -> LoadedDay:
    """`base` supplies the dock, trucks and budget for a bare list of orders."""
    file = Path(path)
    if file.suffix.lower() not in SHEET_SUFFIXES:
        data = read_limited(file)
        if file.suffix.lower() in JSON_SUFFIXES or _looks_like_json(data):
            if choices and choices.map:
                # The day is judged once the map has given it what it lacks.
                day = or_draft(lambda: LoadedDay(*parse_instance(data, file)))
                return with_map(day, choices.map, file, watch)
            return LoadedDay(*parse_instance(data, file))
        if looks_like_wen(data):
            day = LoadedDay(parse_wen(data, file))
            return with_map(day, choices.map, file, watch) if choices and choices.map else day
    # Imported here so that solving a JSON day does not pay for the spreadsheet readers.
    from dockplan.files.sheets.day_from_file import read_spreadsheet

    return read_spreadsheet(file, base, choices=choices, watch=watch)


def or_draft(read: Callable[[], LoadedDay]) -> LoadedDay:
    """Read a day, or take it as it is if only its values break the rules."""
    try:
        return read()
    except InputError as error:
        if error.draft is None:
            raise
        return LoadedDay(error.draft, error.draft_plan)


def _looks_like_json(data: bytes) -> bool:
    return data[:2000].decode(json.detect_encoding(data), "replace").lstrip().startswith("{")
