"""A spreadsheet as a day, in one call."""

import io
import re
import zipfile
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from dockplan.files.loaded_day import LoadedDay, completed_from_map, in_oldest_format
from dockplan.files.mapping import Choices
from dockplan.files.sheets.to_cells.any_format import load_book
from dockplan.files.sheets.to_cells.grid import ROADS_LIMIT, Book
from dockplan.files.sheets.to_day.findings import ENCODING, Findings, ask_encoding
from dockplan.files.sheets.to_day.importer import import_book
from dockplan.files.sheets.to_day.roads.road_tables import sheets_of, with_roads
from dockplan.maps.watch import UNWATCHED, Watch
from dockplan.model.day.instance import Instance
from dockplan.model.day.site_rules import format_version
from dockplan.model.day.travel import without_stale_roads
from dockplan.model.day.validation import validate
from dockplan.model.errors import InputError, Problem
from dockplan.model.site import named_after_list

_NO_SITE = Problem(
    "this is a list with no dock; name a day that has the dock and the rest of the site, "
    "as in --base SITE.dockplan"
)


def read_spreadsheet(
    path: Path,
    base: Instance | None,
    roads: Sequence[Path] = (),
    choices: Choices | None = None,
    watch: Watch = UNWATCHED,
) -> LoadedDay:
    """Each question becomes a note, with the answer in `choices` or else the likeliest."""
    choices = choices or Choices()
    book = load_book(path, choices.answers.get(ENCODING, ""))
    imported = import_book(book, base, choices, load_road_books(roads), watch.part(0, 0.7, ""))
    problems = imported.findings.problems
    if imported.instance is not None and base is None and not imported.whole_day:
        problems = [_NO_SITE, *(problem for problem in problems if problem.section != "dock")]
    if problems or imported.instance is None:
        # The cause is often among the notes: a column that was not used, a swapped position.
        problems = problems + [Problem(note, "note") for note in imported.findings.warnings()]
        raise InputError(problems, path, imported.instance, imported.plan)
    notes = imported.findings.warnings()
    if base is not None and imported.whole_day:
        notes += ("The workbook has its own dock and budget, so those of the base are not used.",)
    day = LoadedDay(imported.instance, imported.plan, notes)
    if base is not None and not imported.whole_day:
        instance = without_stale_roads(base, day.instance)
        # A date would keep a day of the first format from the release that wrote it.
        if imported.records == "orders" and not choices.add and format_version(base) > 1:
            instance = named_after_list(instance, imported.date, path.stem, bool(base.orders))
        day = replace(day, instance=instance)
    day = completed_from_map(day, path, watch.part(0.7, 1, ""))
    return in_oldest_format(day) if choices.map else day


def load_road_books(paths: Sequence[Path], code_page: str = "") -> list[Book]:
    return [load_book(path, code_page, ROADS_LIMIT) for path in paths]


def import_roads(day: Instance, books: Sequence[Book], findings: Findings) -> Instance:
    """The day with these roads. `findings` also gets the problems that they bring to it."""
    for book in books:
        ask_encoding(book, findings)
    with_them = with_roads(day, sheets_of(books), findings)
    before = set(validate(day))
    findings.problems += [problem for problem in validate(with_them) if problem not in before]
    return with_them


def is_whole_day(path: Path) -> bool:
    """A quick look for the sheets of a day's workbook, without reading any of them."""
    try:
        with zipfile.ZipFile(path) as archive, archive.open("xl/workbook.xml") as part:
            names = re.findall(r'name="([^"]*)"', io.TextIOWrapper(part, "utf-8").read(100_000))
    except Exception:
        # Whatever is wrong with the file, reading it will say so.
        return False
    return {"orders", "day", "trucks"} <= {name.lower() for name in names}
