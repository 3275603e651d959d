"""An order's quantity and prices: which column counts the goods, and what a price is for."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from dockplan.files.sheets.to_cells.grid import column_letters, text_of
from dockplan.files.sheets.to_day.findings import Findings, rows_named, sentence
from dockplan.files.sheets.to_day.headings import Match, matches_of
from dockplan.files.sheets.to_day.table_in_sheet import Table
from dockplan.files.sheets.to_day.values import cell_values
from dockplan.files.sheets.to_day.values.cell_values import Unreadable
from dockplan.files.sheets.to_day.values.column_values import Columns
from dockplan.files.sheets.to_day.values.units import (
    COUNT,
    CURRENCY,
    MASS,
    VOLUME,
    name_of,
    unit_in,
)
from dockplan.files.sheets.vocabulary import bare, bare_words, words_in
from dockplan.model.instance import Truck
from dockplan.model.wording import number

PRICES = ("buy_price", "sell_price")
_MEASURED = {"weight": MASS, "volume": VOLUME}
_SYMBOLS = {"€": "eur", "£": "gbp", "euro": "eur"}


def counted_like_trucks(table: Table, trucks: Sequence[Truck], findings: Findings) -> Table:
    """Of two columns such as Qty and Pallets, the one whose figures fit on a truck."""
    first = table.columns["quantity"]
    rivals = [
        column
        for column, heading in enumerate(table.headings)
        if column not in table.matches
        and any(m.key == "quantity" and not m.guessed for m in matches_of(heading, table.fields))
    ]
    if not rivals or not trucks or table.matches[first].rank < 0:
        return table
    most = max(truck.capacity for truck in trucks)
    usual = {column: _usual(table, column) for column in (first, *rivals)}
    fitting = [column for column in rivals if 0 < usual[column] <= most]
    if usual[first] <= most or not fitting:
        return table
    names = {
        str(c): f'column {column_letters(c)} "{table.headings[c][:30]}"'
        for c in (fitting[0], first)
    }
    text = (
        f"{sentence(names[str(first)])} has figures such as {number(usual[first])}, which fit no "
        f"truck, and {names[str(fitting[0])]} has {number(usual[fitting[0]])}. "
        "Which is the quantity?"
    )
    chosen = int(findings.ask("quantity", text, names, str(fitting[0])))
    if chosen == first:
        return table
    matches = {c: match for c, match in table.matches.items() if c != first}
    return replace(table, matches=matches | {chosen: Match(0, "quantity")}, priced_by=first)


def _usual(table: Table, column: int) -> float:
    values = sorted(value for value in _figures(table, column) if value is not None and value > 0)
    return values[len(values) // 2] if values else 0.0


def _figures(table: Table, column: int) -> list[float | None]:
    alone = replace(table, matches={column: Match(0, "quantity")})
    return Columns(alone, Findings()).numbers("quantity")


def unit_prices(columns: Columns, own: dict[str, list[Any]]) -> dict[str, list[float]]:
    """For one unit of each order's quantity. `own` has its quantity, weight and volume."""
    table, amounts = columns.table, _amounts(columns.table, own)
    written = {key: _written_basis(columns, key) for key in PRICES if key in table.columns}
    prices = {key: [0.0] * len(table.rows) for key in PRICES}
    for key in written:
        figures = columns.numbers(key)
        if blank := [
            r.number for r, price in zip(table.rows, figures, strict=True) if price is None
        ]:
            columns.note(key, f"blank in {rows_named(blank)}, and read as 0.")
        basis = _basis(columns, key, written, amounts)
        prices[key] = [price or 0.0 for price in figures]
        if basis != "unit":
            prices[key] = list(map(_for_a_unit, prices[key], amounts[basis], own["quantity"]))
        for row, price in zip(table.rows, prices[key], strict=True):
            if isinstance(price, Unreadable):
                table.reject(columns.findings, row, key, f"{price.text} {price.complaint}")
    _note_currencies(columns)
    return prices


def _for_a_unit(price: float, amount: float, quantity: float) -> float:
    """Left as it stands, the price of a whole order would pass for that of a unit."""
    if not price or isinstance(price, Unreadable):
        return price
    if not (quantity > 0 and amount > 0):
        return Unreadable(number(price), "is not for one unit, and the order's size is not known")
    return price * amount / quantity


def _amounts(table: Table, own: dict[str, list[Any]]) -> dict[str, list[float]]:
    """How much each order is, in everything that a price may be given for."""
    amounts = {"unit": own["quantity"], "order": [1.0] * len(table.rows)}
    for key, scale in _MEASURED.items():
        sizes, counted_in = own[key], unit_in(table.units[table.columns["quantity"]], scale)
        if key not in table.columns and counted_in:
            sizes = [quantity * scale.factors[counted_in] for quantity in own["quantity"]]
        elif key not in table.columns:
            continue
        factors = scale.factors | ({"100 kg": 100.0} if scale is MASS else {})
        amounts |= {unit: [size / f for size in sizes] for unit, f in factors.items()}
    if table.priced_by is not None:
        amounts["other"] = [figure or 0.0 for figure in _figures(table, table.priced_by)]
    return amounts


def _written_basis(columns: Columns, key: str) -> str:
    """As the heading says, or else the cells."""
    heading = columns.table.units[columns.table.columns[key]]
    tails = {text.partition("/")[2] for text in columns.texts(key)} - {""}
    for text in (heading, *(f"({tail})" for tail in sorted(tails)[:1])):
        if unit := unit_in(text, MASS) or unit_in(text, VOLUME) or unit_in(text, COUNT):
            return "100 kg" if unit == "kg" and "100" in text else unit
    return "" if bare_words("word", "whole_order").isdisjoint(words_in(heading)) else "order"


def _basis(
    columns: Columns, key: str, written: dict[str, str], amounts: dict[str, list[float]]
) -> str:
    table, basis, doubt = columns.table, written[key], ""
    where = sentence(table.where(None, key))
    options = {unit: f"per {name_of(unit, singular=True)}" for unit in amounts}
    options["order"] = "whole order"
    if table.priced_by is not None:
        options["other"] = f'per "{table.headings[table.priced_by][:20]}"'
    if basis and basis not in amounts:
        per = name_of(basis, singular=True)
        doubt = f"{where} is per {per}, but no column says how many an order has."
        basis = "unit"
    elif basis not in ("", "unit", "order") and amounts[basis] != amounts["unit"]:
        doubt = (
            f"{where} is per {name_of(basis, singular=True)}, and the quantity is in another unit."
        )
    elif not basis:
        is_vague = table.matches[table.columns[key]].guessed
        beside = next(filter(None, written.values()), "") if is_vague else ""
        basis = beside if beside in amounts else "unit" if table.priced_by is None else "other"
        if is_vague or table.priced_by is not None:
            doubt = f"{where} does not say whether it is for a unit or for the whole order."
    return columns.findings.unit(key, options, basis, doubt)


def _note_currencies(columns: Columns) -> None:
    def currency(key: str) -> str:
        heading = bare(columns.table.units[columns.table.columns[key]])
        named = re.search(rf"(?<![a-z])({CURRENCY})(?![a-z])", heading)
        sign = named[1] if named else cell_values.unit_in(text_of(columns.cells(key)[0]))
        return _SYMBOLS.get(sign, sign) if re.fullmatch(f"{CURRENCY}|euro", sign) else ""

    if columns.table.rows and all(key in columns.table.columns for key in PRICES):
        buying, selling = map(currency, PRICES)
        is_alike = {buying, selling} <= {"kr", "dkk"} or {buying, selling} <= {"$", "usd"}
        if buying and selling and buying != selling and not is_alike:
            columns.findings.notes.append(
                f"Buying prices are in {buying.upper()} and selling prices in {selling.upper()}. "
                "The currencies are not converted, so the profit is wrong until they are the same."
            )
