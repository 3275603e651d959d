"""`dockplan convert`: any day or order list as a .dockplan file or a workbook."""

import argparse
from pathlib import Path

from dockplan.api import save
from dockplan.cli import options
from dockplan.files.days import JSON_SUFFIXES, SHEET_SUFFIXES, read_day
from dockplan.files.loaded_day import LoadedDay
from dockplan.files.mapping import Choices
from dockplan.files.sheets.day_from_file import import_roads, load_road_books, read_spreadsheet
from dockplan.files.sheets.to_day.findings import Findings
from dockplan.model.day.validation import validate
from dockplan.model.errors import InputError
from dockplan.model.wording import count


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_day_arguments(parser)
    add_one_of = parser.add_mutually_exclusive_group().add_argument
    about = "an OpenStreetMap file, to find addresses on and to take a truck's routes from"
    add_one_of("--map", metavar="EXTRACT", help=about)
    about = "road distances or times, square or one row a pair; give it twice for two files"
    add_one_of("--roads", metavar="TABLE", action="append", default=[], type=Path, help=about)
    about = "a .dockplan, .json or .xlsx file"
    parser.add_argument("-o", "--output", metavar="OUT", required=True, help=about)


def run(arguments: argparse.Namespace) -> int:
    output = Path(arguments.output)
    if output.suffix.lower() not in (*JSON_SUFFIXES, ".xlsx"):
        raise InputError("the output must end in .dockplan, .json or .xlsx", output)
    options.check_output(output, arguments.file, arguments.base, arguments.map, *arguments.roads)
    if arguments.roads:
        file, choices = options.day_path(arguments.file), options.choices_in(arguments)
        day = _with_roads(file, arguments.base, arguments.roads, choices)
        options.print_remarks(arguments.file, day, arguments)
    else:
        day = options.load_day(arguments.file, arguments)
    instance = day.instance
    save(output, instance, day.plan)
    parts = {"order": instance.orders, "truck": instance.trucks, "place": instance.places}
    sizes = (count(len(items), noun) for noun, items in parts.items())
    print(f"Wrote {output}: {', '.join(sizes)}.")
    return 0


def _with_roads(
    file: Path, base_file: str | None, roads: list[Path], choices: Choices
) -> LoadedDay:
    """With roads, places need no positions, so the day is only judged once it has them."""
    base = read_day(options.day_path(base_file)).instance if base_file else None
    if file.suffix.lower() in SHEET_SUFFIXES:
        return read_spreadsheet(file, base, roads, choices)
    try:
        day = read_day(file, base, choices)
    except InputError as error:
        if error.draft is None:
            raise
        if not set(error.problems) <= set(validate(error.draft)):
            return read_spreadsheet(file, base, roads, choices)
        day = LoadedDay(error.draft, error.draft_plan)
    findings = Findings(choices.answers)
    instance = import_roads(day.instance, load_road_books(roads), findings)
    if problems := list(dict.fromkeys(findings.problems + validate(instance))):
        raise InputError(problems, file)
    return LoadedDay(instance, day.plan, day.notes + findings.warnings())
