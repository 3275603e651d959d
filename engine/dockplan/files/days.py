"""Reading a day from a file in any format."""

import json
from dataclasses import dataclass
from pathlib import Path

from dockplan.files.atomic import PathLike, read_limited
from dockplan.files.json_instance import parse_instance
from dockplan.files.mapping import Choices
from dockplan.files.wen import looks_like_wen, parse_wen
from dockplan.model.instance import Instance
from dockplan.model.plan import Plan

__all__ = ["JSON_SUFFIXES", "SHEET_SUFFIXES", "Day", "read_day"]

JSON_SUFFIXES = (".dockplan", ".json")
SHEET_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")


@dataclass(frozen=True)
class Day:
    """A valid day, the plan saved with it, and what the user should know about the reading."""

    instance: Instance
    plan: Plan | None = None
    notes: tuple[str, ...] = ()


def read_day(path: PathLike, base: Instance | None = None, choices: Choices | None = None) -> Day:
    """`base` supplies the dock, trucks and budget for a bare list of orders."""
    file = Path(path)
    if file.suffix.lower() not in SHEET_SUFFIXES:
        data = read_limited(file)
        if file.suffix.lower() in JSON_SUFFIXES or _looks_like_json(data):
            return Day(*parse_instance(data, file))
        if looks_like_wen(data):
            return Day(parse_wen(data, file))
    # Imported here so that solving a JSON day does not pay for the spreadsheet readers.
    from dockplan.files.sheets.day_from_file import read_spreadsheet

    return read_spreadsheet(file, base, choices=choices)


def _looks_like_json(data: bytes) -> bool:
    return data[:2000].decode(json.detect_encoding(data), "replace").lstrip().startswith("{")
