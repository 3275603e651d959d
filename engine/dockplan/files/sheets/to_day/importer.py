"""From a loaded file to a day, with everything that there is to say about it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from dockplan.files.sheets import layout
from dockplan.files.sheets.to_cells.grid import Book, Grid, Row
from dockplan.files.sheets.to_day import site_sheets
from dockplan.files.sheets.to_day.findings import Findings, ask_encoding
from dockplan.files.sheets.to_day.order_rows import (
    missing_columns,
    only_orders,
    read_orders,
    with_fleets_spelling,
    with_mornings_after,
)
from dockplan.files.sheets.to_day.place_book import PlaceBook, unused_name
from dockplan.files.sheets.to_day.position_checks import check_positions, in_one_kind, note_far_dock
from dockplan.files.sheets.to_day.problem_cells import Origins
from dockplan.files.sheets.to_day.road_tables import RoadSheet, sheets_of, with_roads
from dockplan.files.sheets.to_day.table_in_sheet import Table, find_table, records
from dockplan.model.errors import InputError, Problem
from dockplan.model.fields import fields_of
from dockplan.model.instance import Dock, Instance, Order, Place, Truck
from dockplan.model.plan import Plan
from dockplan.model.validation import size_problems
from dockplan.model.wording import count, listing

# Each sheet's fields, and those by which it is known from a namesake.
_SHEETS = {
    "day": (layout.DAY_COLUMNS, {"place"}),
    "trucks": (fields_of(Truck), {"id", "capacity"}),
    "places": (fields_of(Place), {"id"}),
    "plan": (layout.PLAN_COLUMNS, {"truck", "side", "order"}),
    "times": (layout.TIMES_COLUMNS, {"truck"}),
}


@dataclass(frozen=True)
class Choices:
    """What the user has settled. Whatever is left at its default is worked out from the file.

    `columns` gives the field for a column key, `answers` the answer for a question's key, and
    `edits` new text for a cell of the orders, by row number and column.
    """

    sheet: str | None = None
    header_row: int | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    answers: Mapping[str, str] = field(default_factory=dict)
    edits: Mapping[tuple[int, int], str] = field(default_factory=dict)
    add: bool = False


@dataclass(frozen=True)
class Imported:
    """`instance` is None where there are no orders to be had, and may else still have problems.

    `table` has the rows that became orders. A `whole_day` brought its own dock.
    """

    instance: Instance | None
    plan: Plan | None
    table: Table
    findings: Findings
    whole_day: bool = False


def import_book(
    book: Book, base: Instance | None, choices: Choices, road_books: Sequence[Book] = ()
) -> Imported:
    """`base` gives whatever the file does not: dock, trucks, budget, known places and roads."""
    findings, origins = Findings(choices.answers), Origins()
    ask_encoding(book, findings)
    table = _order_table(book, choices)
    if missing := missing_columns(table):
        findings.problems.append(_no_columns(table, missing))
        return Imported(None, None, table, findings)
    table = records(only_orders(table, findings), findings)
    if too_many := size_problems(len(table.rows), 0):
        raise InputError(too_many, book.source)
    tables, road_sheets = _other_sheets(book, table.grid, choices.add, findings)
    whole_day = "day" in tables
    saved = whole_day and "version" in tables["day"].columns
    start = base or Instance(Dock(""))
    if whole_day and "places" in tables:
        start = Instance(Dock(""), trucks=start.trucks)
    day = _site(start, tables, origins, findings, book.source)
    places = _place_book(day, tables.get("places"), choices.add, origins, findings)
    day = _with_orders(day, table, places, saved, origins, findings)
    if choices.add:
        day = replace(day, orders=_added(start.orders, day.orders, findings))
    day = _with_positions_checked(day, start, findings)
    rows = dict(zip(range(len(day.orders) - 1, -1, -1), reversed(table.rows), strict=False))
    for index, row in rows.items():
        origins.add("orders", index, table, row)
    if road_books or road_sheets:
        day = with_roads(
            day, sheets_of(road_books) or road_sheets, findings, saved and not road_books
        )
    plan = site_sheets.read_plan(tables["plan"], findings) if "plan" in tables else None
    if plan and "times" in tables:
        plan = site_sheets.with_times(plan, tables["times"], findings)
    if not table.rows and not whole_day:
        findings.problems.append(
            Problem("there are no orders under the headings", table.grid.where())
        )
        return Imported(None, None, table, findings)
    origins.report(day, findings)
    return Imported(day, plan, table, findings, whole_day)


def _order_table(book: Book, choices: Choices) -> Table:
    grids = [grid for grid in book.grids if grid.name == choices.sheet] or [
        g for g in book.grids if g.rows
    ]
    likely = [
        grid for grid in grids if layout.sheet_role(grid.name) not in ("km", "minutes")
    ] or grids
    tables = [
        find_table(
            _edited(grid, choices.edits), layout.ORDER_COLUMNS, choices.columns, choices.header_row
        )
        for grid in likely
    ]

    def merit(table: Table) -> tuple[bool, bool, float]:
        usable = not missing_columns(table)
        return usable, layout.sheet_role(table.grid.name) == "orders", 0 if usable else table.score

    table = max(tables, key=merit)
    _require_whole(table.grid, book)
    return table


def _edited(grid: Grid, edits: Mapping[tuple[int, int], str]) -> Grid:
    rows = {row.number: row for row in grid.rows}
    for (number, column), text in edits.items():
        if row := rows.get(number):
            width = max(column + 1, len(row.cells))
            rows[number] = Row(
                number, tuple(text.strip() if c == column else row.at(c) for c in range(width))
            )
    return replace(grid, rows=tuple(rows.values()))


def _require_whole(grid: Grid, book: Book) -> None:
    if grid.too_large:
        raise InputError([Problem(grid.too_large, grid.where())], book.source)


def _no_columns(table: Table, missing: list[str]) -> Problem:
    found = listing([f'"{heading[:30]}"' for heading in table.headings if heading], 12)
    message = f"there is no column for {listing(missing)}" + (
        f"; the headings are {found}" if found else ""
    )
    return Problem(message, table.grid.where(table.header.number))


def _other_sheets(
    book: Book, orders: Grid, adding: bool, findings: Findings
) -> tuple[dict[str, Table], list[RoadSheet]]:
    """When orders are added to a day, only the places that they name come with them."""
    tables: dict[str, Table] = {}
    road_sheets, unused = [], []
    for grid in book.grids:
        role = layout.sheet_role(grid.name)
        if not grid.rows or grid.name == orders.name or role == "help":
            continue
        if role in ("km", "minutes") and not adding:
            road_sheets.append(RoadSheet(book.source, grid))
            continue
        if role in _SHEETS and role not in tables and (role == "places" or not adding):
            table = find_table(grid, _SHEETS[role][0])
            if _SHEETS[role][1] <= table.columns.keys() and (table.rows or role != "day"):
                _require_whole(grid, book)
                tables[role] = site_sheets.only_records(records(table, findings), findings)
                continue
        unused.append(grid.name)
    if unused:
        noun, verb = ("Sheet", "is") if len(unused) == 1 else ("Sheets", "are")
        findings.notes.append(
            f"{noun} {listing(unused)} {verb} not used; the orders are from {orders.name}."
        )
    return tables, road_sheets


def _site(
    day: Instance, tables: dict[str, Table], origins: Origins, findings: Findings, source: str
) -> Instance:
    if "day" in tables:
        day = site_sheets.read_day_sheet(tables["day"], day, origins, findings, source)
    if "trucks" in tables:
        if day.trucks and "day" not in tables:
            findings.notes.append(f"The trucks are those of sheet {tables['trucks'].grid.name}.")
        day = replace(day, trucks=site_sheets.read_trucks(tables["trucks"], origins, findings))
    return day


def _with_orders(
    day: Instance, table: Table, book: PlaceBook, saved: bool, origins: Origins, findings: Findings
) -> Instance:
    orders = read_orders(table, book, day.trucks, origins, findings)
    orders = orders if saved else with_fleets_spelling(orders, day.trucks)
    default = "same" if saved else "next"
    orders = with_mornings_after(orders, table.rows, day.dock, default, findings)
    dock = replace(day.dock, place=book.spelling(day.dock.place))
    return replace(day, dock=dock, places=tuple(book.places), orders=tuple(orders))


def _with_positions_checked(day: Instance, start: Instance, findings: Findings) -> Instance:
    new = [i for i, place in enumerate(day.places) if start.place_by_id.get(place.id) != place]
    names = {day.places[index].id for index in new}
    places = check_positions(day.places, new, start.place_by_id.get(day.dock.place), findings)
    day = replace(day, places=tuple(places))
    note_far_dock(day, names, findings)
    return in_one_kind(day, names, findings)


def _place_book(
    day: Instance, listed: Table | None, adding: bool, origins: Origins, findings: Findings
) -> PlaceBook:
    book = PlaceBook(day, adding, findings)
    if listed is not None:
        for row, place in zip(listed.rows, site_sheets.read_places(listed, findings), strict=True):
            origins.add("places", book.define(place, listed.grid.where(row.number)), listed, row)
    return book


def _added(old: Sequence[Order], new: Sequence[Order], findings: Findings) -> tuple[Order, ...]:
    """The new orders always come last, which is how their rows are found again."""
    taken = {order.id for order in old}
    if not (clashes := [order.id for order in new if order.id in taken]):
        return (*old, *new)
    text = f"The day already has {count(len(clashes), 'order')} of the same id: {listing(clashes)}."
    options = {
        "update": "the file's orders replace them",
        "both": "keep both, and rename the new ones",
    }
    if findings.ask("clashes", text, options, "both") == "update":
        replaced = set(clashes)
        return (*(order for order in old if order.id not in replaced), *new)
    every = taken | {order.id for order in new}
    return (*old, *(replace(o, id=unused_name(o.id, every)) if o.id in taken else o for o in new))
