"""Which sheet of a file holds the list, and how its rows are laid out."""

from collections.abc import Mapping
from dataclasses import replace

from dockplan.files.mapping import Choices
from dockplan.files.sheets import layout
from dockplan.files.sheets.to_cells.grid import Book, CellGrid, Row
from dockplan.files.sheets.to_day.findings import Findings
from dockplan.files.sheets.to_day.table_in_sheet import SheetTable, find_table
from dockplan.files.sheets.vocabulary import words_in
from dockplan.model.errors import InputError, Problem

LOCATING = ("place", "lat", "x", "position", "address", "postcode")
LAYOUT = "layout"
_LAYOUTS = {
    "orders": (layout.ORDER_COLUMNS, "an order"),
    "stops": (layout.STOP_ROW_COLUMNS, "one stop of an order"),
    "trucks": (layout.FLEET_COLUMNS, "a truck, or a kind of truck"),
    "places": (layout.PLACE_COLUMNS, "a place for the address book"),
}
FIELD_KEYS = {field.key for fields, _ in _LAYOUTS.values() for field in fields}
_ONLY_OF_ORDERS = ("id", "buy_price", "sell_price")
_OF_A_POSITION = ("lat", "lon", "breit", "bred", "gps", "coord", "addr", "adres", "east")


def locates(table: SheetTable, side: str) -> bool:
    return any(f"{side}.{part}" in table.columns for part in LOCATING)


def missing_columns(table: SheetTable) -> list[str]:
    """The headings without which the rows are not what the table's layout says."""
    if table.fields is layout.FLEET_COLUMNS:
        return [table.label(key) for key in ("id", "capacity") if key not in table.columns]
    if table.fields is layout.PLACE_COLUMNS:
        return [] if "id" in table.columns else [table.label("id")]
    missing = [] if "quantity" in table.columns else ["quantity"]
    if table.fields is layout.STOP_ROW_COLUMNS:
        sides = ["stop"]
    else:
        sides = ["delivery"] if _has_no_sign_of_pickups(table) else ["pickup", "delivery"]
    missing += [f"{side}.place" for side in sides if not locates(table, side)]
    return [table.label(key) for key in missing]


def _has_no_sign_of_pickups(table: SheetTable) -> bool:
    """A position that was not understood is likelier the supplier's than nobody's."""
    unused = (word for column in table.unused for word in words_in(table.headings[column]))
    has_position = any(word.startswith(_OF_A_POSITION) for word in unused)
    has_pickup = any(key.startswith("pickup.") for key in table.columns)
    return locates(table, "delivery") and not has_pickup and not has_position


def main_table(book: Book, choices: Choices, findings: Findings) -> SheetTable:
    grids = [grid for grid in book.grids if grid.name == choices.sheet and grid.rows]
    grids = grids or [grid for grid in book.grids if grid.rows]
    likely = [grid for grid in grids if layout.sheet_role(grid.name) not in ("km", "minutes")]
    tables = [_table_in(_edited(grid, choices.edits), choices) for grid in likely or grids]

    def merit(table: SheetTable) -> tuple[bool, bool, bool, bool, float]:
        usable, role = not missing_columns(table), layout.sheet_role(table.grid.name)
        has_orders = usable and table.fields is not layout.FLEET_COLUMNS
        # A sheet of orders that cannot be read must not make the file pass for a fleet.
        is_meant = has_orders or role == "orders" or (not usable and "quantity" in table.columns)
        is_meant = usable if choices.answers.get(LAYOUT) in ("trucks", "places") else is_meant
        score = usable * 1000 or table.score
        wanted = choices.answers.get(LAYOUT, "").replace("stops", "") or "orders"
        return has_orders, is_meant, not table.grid.is_hidden, role == wanted, score

    table = max(tables, key=merit)
    require_whole(table.grid, book)
    kind = next(name for name, (fields, _) in _LAYOUTS.items() if fields is table.fields)
    if kind != "orders" or LAYOUT in choices.answers or missing_columns(table):
        options = {name: words for name, (_, words) in _LAYOUTS.items()}
        findings.ask(LAYOUT, "What is each row?", options, kind)
    return table


def _table_in(grid: CellGrid, choices: Choices) -> SheetTable:
    def table(kind: str) -> SheetTable:
        return find_table(grid, _LAYOUTS[kind][0], choices.columns, choices.header_row)

    if (kind := choices.answers.get(LAYOUT, "")) in _LAYOUTS:
        return table(kind)
    orders, role = table("orders"), layout.sheet_role(grid.name)
    is_usable = not missing_columns(orders)
    if role in ("", "trucks") and _may_be_a_fleet(orders):
        trucks = table("trucks")
        if not missing_columns(trucks) and _names_each_truck_once(trucks, orders):
            return trucks
    if (is_usable and locates(orders, "pickup")) or role not in ("", "orders", "trucks"):
        return orders
    stops = table("stops")
    if not missing_columns(stops) and "side" in stops.columns:
        return stops
    if is_usable or any("." in key for key in orders.columns):
        return orders
    is_placed = any(f"stop.{part}" in stops.columns for part in LOCATING[1:])
    if not missing_columns(stops) and is_placed and role != "trucks":
        return stops
    trucks = table("trucks")
    return orders if missing_columns(trucks) or trucks.score < orders.score else trucks


def _may_be_a_fleet(orders: SheetTable) -> bool:
    """Tell whether a list that was read as orders has no order numbers and no prices."""
    sure = {match.key for match in orders.matches.values() if not match.guessed}
    return bool(sure) and sure.isdisjoint(_ONLY_OF_ORDERS)


def _names_each_truck_once(trucks: SheetTable, orders: SheetTable) -> bool:
    """Tell whether a column that means nothing for orders names the rows as trucks.

    An order list may have a Truck column too, but it repeats a truck or has more that trucks lack.
    """
    column = trucks.columns["id"]
    names = [row.at(column) for row in trucks.rows]
    is_own = column not in orders.matches and "" not in names and len(set(names)) == len(names)
    return is_own and trucks.matches.keys() > orders.matches.keys()


def _edited(grid: CellGrid, edits: Mapping[tuple[int, int], str]) -> CellGrid:
    rows = {row.number: row for row in grid.rows}
    for (number, column), text in edits.items():
        if row := rows.get(number):
            width = max(column + 1, len(row.cells))
            cells = tuple(text.strip() if c == column else row.at(c) for c in range(width))
            rows[number] = Row(number, cells)
    return replace(grid, rows=tuple(rows.values()))


def require_whole(grid: CellGrid, book: Book) -> None:
    if grid.too_large:
        raise InputError([Problem(grid.too_large, grid.where())], book.source)
