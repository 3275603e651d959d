"""What a user has settled about reading a spreadsheet, and the file that keeps it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from dockplan.files.settings_file import read_settings, write_settings
from dockplan.model.errors import InputError, Problem

FORMAT = "dockplan-mapping"
VERSION = 1
# The key of the question which of a list's days is planned. Its answer holds for one file.
PLANNING_DAY = "day"


@dataclass(frozen=True)
class Choices:
    """Whatever is left at its default is worked out from the file.

    `columns` gives the field for a column key, `answers` the answer for a question's key, and
    `edits` new text for a cell of the orders, by row number and column. `map` is an extract to
    use in place of the day's own.
    """

    sheet: str | None = None
    header_row: int | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    answers: Mapping[str, str] = field(default_factory=dict)
    edits: Mapping[tuple[int, int], str] = field(default_factory=dict)
    add: bool = False
    map: str = ""


def write_mapping(path: Path, choices: Choices) -> None:
    where = {"sheet": choices.sheet, "header_row": choices.header_row}
    answers = {key: answer for key, answer in choices.answers.items() if key != PLANNING_DAY}
    write_settings(path, FORMAT, VERSION, **where, columns=dict(choices.columns), answers=answers)


def read_mapping(path: Path) -> Choices:
    content = read_settings(path, FORMAT, "this is not a mapping")
    if (version := content.get("version")) != VERSION:
        raise InputError(f"is of version {version}; this Dockplan reads version {VERSION}", path)
    sheet, row = content.get("sheet"), content.get("header_row")
    tables = {key: content.get(key, {}) for key in ("columns", "answers")}
    problems = []
    if not isinstance(sheet, str | None):
        problems.append(Problem("must be a name", field="sheet"))
    if not isinstance(row, int | None):
        problems.append(Problem("must be a whole number", field="header_row"))
    for key, table in tables.items():
        if not (isinstance(table, dict) and all(isinstance(v, str) for v in table.values())):
            problems.append(Problem("must give a text for each name", field=key))
    if problems:
        raise InputError(problems, path)
    return Choices(sheet, row, tables["columns"], tables["answers"])
