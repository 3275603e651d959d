"""The orders in a table."""

import contextlib
import math
import re
from collections.abc import Sequence
from dataclasses import replace
from operator import attrgetter

from dockplan.files.sheets.to_cells.grid import Row, text_of
from dockplan.files.sheets.to_day.amounts import for_whole_orders
from dockplan.files.sheets.to_day.findings import Findings, rows_named, sentence
from dockplan.files.sheets.to_day.order_table import LOCATING, locates
from dockplan.files.sheets.to_day.place_book import BESIDE_ADDRESS, PlaceBook, folded
from dockplan.files.sheets.to_day.position_checks import in_degrees_if_so
from dockplan.files.sheets.to_day.prices import PRICES, unit_prices
from dockplan.files.sheets.to_day.problem_cells import Origins
from dockplan.files.sheets.to_day.table_in_sheet import SheetTable, without_rows
from dockplan.files.sheets.to_day.values.cell_values import CellError
from dockplan.files.sheets.to_day.values.column_values import Columns
from dockplan.files.sheets.to_day.values.list_cells import respelled
from dockplan.files.sheets.to_day.values.units import number_in
from dockplan.model.day.fields import fields_of
from dockplan.model.day.instance import (
    ORDER_FIELDS,
    SIDES,
    Dock,
    Instance,
    Order,
    Place,
    Side,
    Stop,
    Truck,
    or_infinity,
)
from dockplan.model.day.site_rules import fields_in_use
from dockplan.model.site import usual_minutes, with_usual_window
from dockplan.model.wording import MINUTES_A_DAY, clock, count, plain

TOTAL = re.compile(r"(grand |sub-? ?)?(totals?|totalt|sum|summe|i alt|gesamt|average|count):?")
# A window that shuts this long before its order can be there is meant for the next morning.
_NIGHT_GAP = 360
_USUAL = [field for field in fields_of(Place) if field.topic == "usual"]
_USUAL_PARTS = {"hours": attrgetter("open", "close"), "minutes": attrgetter("service_minutes")}


def only_orders(table: SheetTable, findings: Findings) -> SheetTable:
    """The table less totals, and less the remarks and subheadings between its rows."""
    totals, remarks, running = [], [], 0.0
    for row in table.rows:
        amount = amount_at(row, table.columns.get("quantity"))
        if _is_total(table, row, running > 0 and math.isclose(amount, running)):
            totals.append(row)
            continue
        commented = text_of(row.at(0)).startswith("# ") and not _texts(table, row, LOCATING)
        if commented or (len(row.filled()) == 1 and not amount):
            remarks.append(row)
        running += amount
    table = without_rows(table, totals, "totals", findings)
    return without_rows(table, remarks, "not an order", findings)


def _texts(table: SheetTable, row: Row, parts: Sequence[str]) -> list[str]:
    keys = [f"{side}.{part}" for side in (*SIDES, "stop") for part in parts]
    columns = [table.columns[key] for key in keys if key in table.columns]
    return [text for column in columns if (text := text_of(row.at(column)))]


def _is_total(table: SheetTable, row: Row, adds_up: bool) -> bool:
    """A row that names a supplier and a customer is an order, even if one is called Total."""
    if len(names := _texts(table, row, ["place"])) == 2:
        return False
    words = [plain(text_of(cell)[:200]) for cell in row.filled()]
    if any(map(TOTAL.fullmatch, words)) and all(TOTAL.fullmatch(plain(n)) for n in names):
        return True
    if _texts(table, row, LOCATING):
        return False
    has_id = "id" in table.columns and row.at(table.columns["id"]) != ""
    says_total = any(TOTAL.fullmatch(word) for text in words for word in text.split())
    return says_total or (adds_up and not has_id)


def amount_at(row: Row, column: int | None) -> float:
    with contextlib.suppress(CellError):
        return 0.0 if column is None else number_in(row.at(column), ".") or 0.0
    return 0.0


def read_orders(
    table: SheetTable, book: PlaceBook, day: Instance, origins: Origins, findings: Findings
) -> list[Order]:
    columns = Columns(table, findings, day.dock)
    ids = columns.texts("id")
    if "id" not in table.columns:
        ids = [str(row.number) for row in table.rows]
        note = "No column holds the orders' ids, so each is named by its row number."
        findings.notes.append(note)
    own = columns.values([f for f in fields_of(Order) if f.key not in ("id", *PRICES)])
    for key in ("weight", "volume"):
        own[key] = for_whole_orders(columns, key, own[key], own["quantity"])
    own |= unit_prices(columns, own)
    places = _places(columns, book, day, origins)
    pickups, deliveries = (_stops(columns, s, places[s], day, own["quantity"]) for s in SIDES)
    columns.times.note_dates()
    orders = columns.records(Order, "", id=ids, pickup=pickups, delivery=deliveries, **own)
    orders = [
        replace(order, excluded=True, required=False) if row.number in table.excluded else order
        for row, order in zip(table.rows, orders, strict=True)
    ]
    has_no_pickups = table.twins is not None or not locates(table, "pickup")
    is_stock = orders and not any(places["pickup"]) and has_no_pickups
    if is_stock:
        note = "No column names a supplier, so the goods are taken to be at the dock."
        findings.notes.append(note)
    if is_stock or table.twins is not None:
        orders = [_at_the_dock(order, day.dock) for order in orders]
    elif not table.grid.is_saved and "pickup.by_others" not in table.columns:
        orders = _with_stock(orders, table.rows, day, findings)
    if not table.grid.is_saved:
        orders = _with_usual_times(orders, columns, replace(day, places=tuple(book.places)))
    if orders and "sell_price" not in table.columns and not any(o.required for o in orders):
        text = "No column holds selling prices, so no order pays for its driving."
        options = {"optional": "leave the orders optional", "required": "require every order"}
        default = "required" if is_stock else "optional"
        if findings.ask("unpriced", text, options, default) == "required":
            return [replace(order, required=not order.excluded) for order in orders]
    return orders


def _with_usual_times(orders: list[Order], columns: Columns, day: Instance) -> list[Order]:
    """A cell that says 0 minutes is not blank."""
    given = {side: columns.numbers(_minutes_key(columns, side)) for side in SIDES}

    def stop(old: Stop, minutes: float | None) -> Stop:
        place = day.place_by_id.get(old.place)
        new = with_usual_window(old, day, place)
        is_blank = minutes is None and not old.by_others
        return replace(new, service_minutes=usual_minutes(day, place)) if is_blank else new

    if not any(fields_in_use([day], _USUAL)) and not any(fields_in_use(day.places, _USUAL)):
        return orders
    filled = [
        replace(order, pickup=stop(order.pickup, inbound), delivery=stop(order.delivery, outbound))
        for order, inbound, outbound in zip(orders, *given.values(), strict=True)
    ]
    pairs = zip(orders, filled, strict=True)
    stops = [(old.stop(side), new.stop(side)) for old, new in pairs for side in SIDES]
    for what, part in _USUAL_PARTS.items():
        if changed := sum(part(old) != part(new) for old, new in stops):
            have = count(changed, "stop has", "stops have")
            columns.findings.notes.append(f"{have} the usual {what}, as the list gives none.")
    return filled


def _minutes_key(columns: Columns, side: Side) -> str:
    own = f"{side}.service_minutes"
    return own if own in columns.table.columns else "service_minutes"


def _at_the_dock(order: Order, dock: Dock) -> Order:
    """A stop for which the list has no column, or no row, is made by others."""
    if order.pickup == Stop("", service_minutes=order.pickup.service_minutes):
        return replace(order, pickup=Stop(dock.place, by_others=True))
    if order.delivery == Stop(""):
        return replace(order, delivery=Stop(dock.place, by_others=True))
    return order


def _with_stock(
    orders: list[Order], rows: Sequence[Row], day: Instance, findings: Findings
) -> list[Order]:
    """Ask whether the orders whose supplier is blank, or is the dock itself, are in stock."""
    dock = day.dock.place
    # A pickup at the dock takes room in a round, which wastes rounds where trucks reload.
    at_dock = "stock" if day.has_rounds_or_yards else "written"
    cases = (
        ("no supplier", "", "no supplier is named", "it is a mistake", "written"),
        ("dock as supplier", dock, "the supplier is the dock", "a truck picks them up", at_dock),
    )
    for key, place, what, as_written, default in cases:
        found = {i for i, o in enumerate(orders) if o.pickup.place == place and not o.pickup.truck}
        if not found:
            continue
        text = f"{sentence(rows_named([rows[i].number for i in sorted(found)]))}: {what}."
        options = {"stock": "the goods are in stock at the dock", "written": as_written}
        if findings.ask(key, text, options, default) == "stock":
            orders = [
                replace(o, pickup=replace(o.pickup, place=dock, by_others=True))
                if i in found
                else o
                for i, o in enumerate(orders)
            ]
    return orders


def _mentions(columns: Columns, side: Side) -> list[Place]:
    values = [columns.numbers(f"{side}.{part}") for part in ("x", "y", "lat", "lon")]
    addresses, is_named = columns.addresses(f"{side}."), f"{side}.place" in columns.table.columns
    names = columns.texts(f"{side}.place") if is_named else addresses
    places = [
        Place(name or address, x, y, lat, lon, address=address if name != address and name else "")
        for name, address, x, y, lat, lon in zip(names, addresses, *values, strict=True)
    ]
    return [
        place if lat is None else replace(place, lat=lat, lon=lon)
        for place, (lat, lon) in zip(places, columns.positions(f"{side}.position"), strict=True)
    ]


def _places(
    columns: Columns, book: PlaceBook, day: Instance, origins: Origins
) -> dict[Side, list[str]]:
    table = columns.table
    findings, details = columns.findings, {}
    mentions = {side: in_degrees_if_so(_mentions(columns, side), day, findings) for side in SIDES}
    for side in SIDES:
        given = [field for field in BESIDE_ADDRESS if f"{side}.{field.key}" in table.columns]
        details[side] = columns.values(given, f"{side}.")
    names: dict[Side, list[str]] = {side: [] for side in SIDES}
    for index, row in enumerate(table.rows):
        for side in SIDES:
            known = len(book.places)
            names[side].append(book.resolve(mentions[side][index], f"row {row.number}"))
            book.describe(names[side][-1], {key: v[index] for key, v in details[side].items()})
            if len(book.places) > known:
                origins.add("places", names[side][-1], table, row, f"{side}.")
    return names


def _stops(
    columns: Columns, side: Side, places: list[str], day: Instance, quantities: list[float]
) -> list[Stop]:
    key = _minutes_key(columns, side)
    minutes = for_whole_orders(columns, key, columns.numbers_or(key, 0.0), quantities)
    spelling: dict[str, str | None] = {"": None, "-": None, "any": None}
    spelling |= {folded(t.id): t.id for t in day.trucks} | {t.id: t.id for t in day.trucks}
    written = columns.texts(f"{side}.truck")
    pins = [spelling.get(pin, spelling.get(folded(pin), pin)) for pin in written]
    stops = columns.records(Stop, f"{side}.", place=places, service_minutes=minutes, truck=pins)
    gaps = zip(stops, columns.times.gaps(f"{side}.window"), strict=True)
    stops = [replace(stop, closed=stop.closed + gap) if gap else stop for stop, gap in gaps]
    rows = zip(columns.table.rows, stops, strict=True)
    exact = [row.number for row, stop in rows if stop.open and stop.open == stop.close]
    if exact and f"{side}.window" in columns.table.columns:
        note = f"one time in {rows_named(exact)}, so service starts exactly then."
        columns.note(f"{side}.window", note)
    return stops


def with_fleets_spelling(orders: list[Order], trucks: Sequence[Truck]) -> list[Order]:
    known = list(dict.fromkeys(word for truck in trucks for word in truck.has))
    for field in (field for field in ORDER_FIELDS if field.kind == "words"):
        orders = [field.put(o, respelled(w, known)) if (w := field.get(o)) else o for o in orders]
    return orders


def with_mornings_after(
    orders: list[Order], rows: Sequence[Row], dock: Dock, default: str, findings: Findings
) -> list[Order]:
    """On a night shift, a delivery by 05:00 after a pickup at 21:00 is the next day's."""

    def moved(stop: Stop, earliest: float) -> Stop:
        if stop.close is None:
            return stop
        too_early = stop.close <= min(earliest - _NIGHT_GAP, MINUTES_A_DAY)
        still_open = stop.open + MINUTES_A_DAY <= or_infinity(dock.close)
        # "By 00:00" is the midnight that ends the day.
        if stop.close != 0 and not (too_early and still_open):
            return stop
        opens = stop.open + MINUTES_A_DAY if stop.open else 0.0
        closed = tuple((first + MINUTES_A_DAY, last + MINUTES_A_DAY) for first, last in stop.closed)
        return replace(stop, open=opens, close=stop.close + MINUTES_A_DAY, closed=closed)

    later = []
    for order in orders:
        pickup = moved(order.pickup, dock.open)
        delivery = moved(order.delivery, max(dock.open, pickup.open))
        same = pickup is order.pickup and delivery is order.delivery
        later.append(order if same else replace(order, pickup=pickup, delivery=delivery))
    changed = [i for i, order in enumerate(orders) if later[i] is not order]
    if not changed:
        return orders
    old, new = orders[changed[0]], later[changed[0]]
    example = old.delivery if new.pickup is old.pickup else old.pickup
    text = (
        f"{sentence(rows_named([rows[i].number for i in changed]))}: a window that closes at "
        f"{clock(example.close or 0)} is over long before the goods can be there."
    )
    options = {"next": "it is on the next day", "same": "it is on the planning day"}
    return later if findings.ask("mornings", text, options, default) == "next" else orders
