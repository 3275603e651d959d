"""From a loaded file to a day, with everything that there is to say about it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import Literal

from dockplan.files.mapping import Choices
from dockplan.files.sheets import layout
from dockplan.files.sheets.to_cells.grid import Book, Row, text_of
from dockplan.files.sheets.to_day import site_sheets
from dockplan.files.sheets.to_day.amounts import (
    counted_like_trucks,
    with_counts_for_prices,
    with_unit_columns,
)
from dockplan.files.sheets.to_day.findings import Findings, ask_encoding
from dockplan.files.sheets.to_day.lost_places import with_near_names_settled, with_places_looked_up
from dockplan.files.sheets.to_day.order_lines import with_lines_settled
from dockplan.files.sheets.to_day.order_rows import (
    only_orders,
    read_orders,
    with_fleets_spelling,
    with_mornings_after,
)
from dockplan.files.sheets.to_day.order_table import main_table, missing_columns, require_whole
from dockplan.files.sheets.to_day.place_book import PlaceBook, folded, unused_name
from dockplan.files.sheets.to_day.position_checks import check_positions, in_one_kind
from dockplan.files.sheets.to_day.problem_cells import Origins
from dockplan.files.sheets.to_day.roads.road_tables import RoadSheet, sheets_of, with_roads
from dockplan.files.sheets.to_day.screening import (
    for_one_day,
    only_date,
    screened,
    with_dates_of_subheadings,
    without_cancelled,
)
from dockplan.files.sheets.to_day.stop_rows import joined
from dockplan.files.sheets.to_day.table_in_sheet import SheetTable, find_table, records
from dockplan.files.sheets.to_day.values.equipment import with_ticked_equipment
from dockplan.files.sheets.to_day.yards import with_yards, without_doubtful_yards
from dockplan.maps.extract import open_extract
from dockplan.maps.mapping_a_day import with_map_chosen
from dockplan.maps.watch import UNWATCHED, Watch
from dockplan.model.day.instance import Dock, Instance, Order
from dockplan.model.day.validation import size_problems
from dockplan.model.errors import InputError, Problem
from dockplan.model.plan.routes import Plan
from dockplan.model.wording import count, listing

CLASHES = "clashes"
# Each sheet's fields, and those by which it is known from a namesake.
_SHEETS = {
    "day": (layout.DAY_COLUMNS, {"place"}),
    "trucks": (layout.FLEET_COLUMNS, {"id", "capacity"}),
    "places": (layout.PLACE_COLUMNS, {"id"}),
    "plan": (layout.PLAN_COLUMNS, {"truck", "side", "order"}),
    "times": (layout.TIMES_COLUMNS, {"truck"}),
}


@dataclass(frozen=True)
class Imported:
    """`instance` is None where there are no orders to be had, and may else still have problems.

    `table` is the list as it stands in the file, and `orders` has what became of its rows, by
    their numbers. A `whole_day` brought its own dock. `date` is the one that all the rows have.
    """

    instance: Instance | None
    plan: Plan | None
    table: SheetTable
    findings: Findings
    whole_day: bool = False
    orders: Mapping[int, Order] = field(default_factory=dict)
    date: str = ""

    @property
    def records(self) -> Literal["orders", "trucks", "places"]:
        """What the list is of."""
        if self.table.fields is layout.PLACE_COLUMNS:
            return "places"
        return "trucks" if self.table.fields is layout.FLEET_COLUMNS else "orders"


def import_book(
    book: Book,
    base: Instance | None,
    choices: Choices,
    road_books: Sequence[Book] = (),
    watch: Watch = UNWATCHED,
) -> Imported:
    """`base` gives whatever the file does not: dock, trucks, budget, known places and roads.

    Places are looked up here, but the roads of a day with a map are left to be filled.
    """
    findings, origins = Findings(choices.answers), Origins()
    ask_encoding(book, findings)
    listed = main_table(book, choices, findings)
    if missing := missing_columns(listed):
        findings.problems.append(_no_columns(listed, missing))
        return Imported(None, None, listed, findings)
    start = base or Instance(Dock(""))
    if listed.fields is layout.FLEET_COLUMNS:
        return _fleet_alone(
            with_ticked_equipment(listed, choices.columns), start, choices.add, findings, watch
        )
    if listed.fields is layout.PLACE_COLUMNS:
        return _places_alone(listed, start, findings, watch)
    tables, road_sheets = _other_sheets(book, listed, start, choices.add, findings)
    whole_day = "day" in tables
    if whole_day and "places" in tables:
        start = Instance(Dock(""), trucks=start.trucks)
    day = _site(start, tables, origins, findings, book.source)
    if choices.map:
        day = with_map_chosen(day, choices.map)
        # A map that was asked for by name must open, whether or not a place is looked up.
        open_extract(day.map, watch.part(0, 0.9, "Opening the map"))
    fleet_has = [word for truck in day.trucks for word in truck.has]
    listed = with_ticked_equipment(listed, choices.columns, fleet_has)
    listed, table = _order_rows(listed, day, findings)
    if too_many := size_problems(len(table.rows), 0):
        raise InputError(too_many, book.source)
    places = _place_book(day, tables.get("places", []), choices.add, origins, findings)
    orders = _orders(day, table, places, origins, findings)
    for fleet in tables.get("trucks", ()):
        day = replace(day, trucks=with_yards(day, fleet, places, origins, findings))
    dock = replace(day.dock, place=places.spelling(day.dock.place))
    day = replace(day, dock=dock, places=tuple(places.places), orders=tuple(orders.values()))
    if choices.add:
        day = replace(day, orders=_added(start.orders, day.orders, findings))
    day = _with_positions_checked(day, start, findings)
    if road_books or (road_sheets and not choices.map):
        is_exact = listed.grid.is_saved and not road_books
        day = with_roads(day, sheets_of(road_books) or road_sheets, findings, is_exact)
    day = day if listed.grid.is_saved else with_near_names_settled(day, start, findings)
    day = with_places_looked_up(day, findings, watch)
    first = len(day.orders) - len(orders)
    for index, row in enumerate(orders, first):
        origins.add("orders", index, table, row)
    times = tables["times"][0] if "times" in tables else None
    plan = site_sheets.read_plan(tables["plan"][0], times, findings) if "plan" in tables else None
    if not table.rows and not whole_day:
        message = "there are no orders under the headings"
        findings.problems.append(Problem(message, table.grid.where()))
        return Imported(None, None, listed, findings)
    origins.report(day, findings)
    by_row = {row.number: order for row, order in zip(orders, day.orders[first:], strict=True)}
    return Imported(day, plan, listed, findings, whole_day, by_row, only_date(table))


def _order_rows(
    listed: SheetTable, day: Instance, findings: Findings
) -> tuple[SheetTable, SheetTable]:
    """The list less what is not planned, and the same with exactly one row for each order."""
    listed = counted_like_trucks(only_orders(listed, findings), day.trucks, findings)
    listed = with_counts_for_prices(with_unit_columns(listed, findings))
    listed = screened(records(listed, findings), findings)
    table = with_dates_of_subheadings(listed)
    if listed.fields is layout.STOP_ROW_COLUMNS:
        table = joined(table, findings)
    return listed, without_cancelled(for_one_day(table, day.date, findings), findings)


def _fleet_alone(
    table: SheetTable, start: Instance, adding: bool, findings: Findings, watch: Watch
) -> Imported:
    table = without_doubtful_yards(table, start.place_by_id)
    table = screened(site_sheets.only_records(records(table, findings), findings), findings)
    if not table.rows:
        message = "there are no trucks under the headings"
        findings.problems.append(Problem(message, table.grid.where()))
        return Imported(None, None, table, findings)
    origins, book = Origins(), PlaceBook(start, True, findings)
    day = replace(start, trucks=site_sheets.read_trucks(table, origins, findings))
    trucks = with_yards(day, table, book, origins, findings)
    day = replace(day, trucks=trucks + start.trucks * adding, places=tuple(book.places))
    if day.places != start.places:
        day = with_near_names_settled(
            _with_positions_checked(day, start, findings), start, findings
        )
        day = with_places_looked_up(day, findings, watch)
    origins.report(day, findings)
    return Imported(day, None, table, findings)


def _places_alone(table: SheetTable, start: Instance, findings: Findings, watch: Watch) -> Imported:
    """They join the places that the day has."""
    table, origins = screened(records(table, findings), findings), Origins()
    if not table.rows:
        message = "there are no places under the headings"
        findings.problems.append(Problem(message, table.grid.where()))
        return Imported(None, None, table, findings)
    book = _place_book(start, [table], True, origins, findings)
    day = _with_positions_checked(replace(start, places=tuple(book.places)), start, findings)
    day = with_places_looked_up(day, findings, watch)
    origins.report(day, findings)
    return Imported(day, None, table, findings)


def _no_columns(table: SheetTable, missing: list[str]) -> Problem:
    found = listing([f'"{heading[:30]}"' for heading in table.headings if heading], 12)
    message = f"there is no column for {listing(missing)}" + (
        f"; the headings are {found}" if found else ""
    )
    return Problem(message, table.grid.where(table.header.number))


def _other_sheets(
    book: Book, orders: SheetTable, start: Instance, adding: bool, findings: Findings
) -> tuple[dict[str, list[SheetTable]], list[RoadSheet]]:
    """When orders are added to a day, only the places that they name come with them."""
    tables: dict[str, list[SheetTable]] = {}
    road_sheets, unused = [], []
    named = [column for key, column in orders.columns.items() if key.endswith(".place")]
    places = {folded(text_of(cell)) for cell in {r.at(c) for r in orders.rows for c in named}}
    for grid in book.grids:
        role = layout.sheet_role(grid.name)
        if not grid.rows or grid.name == orders.grid.name or role == "help":
            continue
        if role in ("km", "minutes") and not adding:
            road_sheets.append(RoadSheet(book.source, grid))
            continue
        why = " (hidden)" * grid.is_hidden
        if role in _SHEETS and (role == "places" or not (adding or role in tables)):
            table = find_table(grid, _SHEETS[role][0])
            lacks = [table.label(key) for key in sorted(_SHEETS[role][1] - table.columns.keys())]
            if not lacks and (table.rows or role != "day"):
                require_whole(grid, book)
                table = site_sheets.keyed_like(table, places) if role == "places" else table
                if role == "trucks":
                    table = without_doubtful_yards(
                        table, chain(start.place_by_id, places, _listed(book))
                    )
                table = site_sheets.only_records(records(table, findings), findings)
                tables.setdefault(role, []).append(screened(table, findings))
                continue
            why = f" (no column for {listing(lacks)})" if lacks else why
        unused.append(grid.name + why)
    if unused:
        noun, verb = ("Sheet", "is") if len(unused) == 1 else ("Sheets", "are")
        findings.notes.append(
            f"{noun} {listing(unused)} {verb} not used; the orders are from {orders.grid.name}."
        )
    return tables, road_sheets


def _listed(book: Book) -> Iterator[str]:
    """Give every text on the sheets of places, among which are their names."""
    sheets = (grid for grid in book.grids if layout.sheet_role(grid.name) == "places")
    return (text_of(cell) for grid in sheets for row in grid.rows for cell in row.filled())


def _site(
    day: Instance,
    tables: dict[str, list[SheetTable]],
    origins: Origins,
    findings: Findings,
    source: str,
) -> Instance:
    for table in tables.get("day", ()):
        day = site_sheets.read_day_sheet(table, day, origins, findings, source)
    for table in tables.get("trucks", ()):
        if day.trucks and "day" not in tables:
            findings.notes.append(f"The trucks are those of sheet {table.grid.name}.")
        day = replace(day, trucks=site_sheets.read_trucks(table, origins, findings))
    return day


def _orders(
    day: Instance, table: SheetTable, book: PlaceBook, origins: Origins, findings: Findings
) -> dict[Row, Order]:
    orders, is_saved = read_orders(table, book, day, origins, findings), table.grid.is_saved
    orders = orders if is_saved else with_fleets_spelling(orders, day.trucks)
    orders = with_mornings_after(
        orders, table.rows, day.dock, "same" if is_saved else "next", findings
    )
    return with_lines_settled(dict(zip(table.rows, orders, strict=True)), findings)


def _with_positions_checked(day: Instance, start: Instance, findings: Findings) -> Instance:
    new = [i for i, place in enumerate(day.places) if start.place_by_id.get(place.id) != place]
    names = {day.places[index].id for index in new}
    places = check_positions(day.places, new, start.place_by_id.get(day.dock.place), findings)
    day = replace(day, places=tuple(places))
    return in_one_kind(day, names, findings)


def _place_book(
    day: Instance, lists: list[SheetTable], adding: bool, origins: Origins, findings: Findings
) -> PlaceBook:
    book = PlaceBook(day, adding, findings)
    for listed in lists:
        for row, place in zip(
            listed.rows, site_sheets.read_places(listed, day, findings), strict=True
        ):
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
    if findings.ask(CLASHES, text, options, "both") == "update":
        replaced = set(clashes)
        return (*(order for order in old if order.id not in replaced), *new)
    every = taken | {order.id for order in new}
    return (*old, *(replace(o, id=unused_name(o.id, every)) if o.id in taken else o for o in new))
