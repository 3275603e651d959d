"""What a price is for: a unit, a weight, another column's count or the whole order."""

import re
from typing import Any

from dockplan.files.sheets.to_cells.grid import text_of
from dockplan.files.sheets.to_day.amounts import column_counting, figures_in
from dockplan.files.sheets.to_day.findings import rows_named, sentence
from dockplan.files.sheets.to_day.table_in_sheet import SheetTable
from dockplan.files.sheets.to_day.values import cell_values, units
from dockplan.files.sheets.to_day.values.cell_values import Unreadable
from dockplan.files.sheets.to_day.values.column_values import Columns
from dockplan.files.sheets.vocabulary import bare, bare_words, words_in
from dockplan.model.errors import Problem
from dockplan.model.wording import number

PRICES = ("buy_price", "sell_price")
_MEASURED = {"weight": units.MASS, "volume": units.VOLUME}
_SYMBOLS = {"€": "eur", "£": "gbp", "euro": "eur"}


def unit_prices(columns: Columns, own: dict[str, list[Any]]) -> dict[str, list[float]]:
    """For one unit of each order's quantity. `own` has its quantity, weight and volume."""
    table, amounts = columns.table, _amounts(columns.table, own)
    priced = [key for key in PRICES if key in table.columns]
    written = {key: _written_basis(table, columns.heading(key), amounts) for key in priced}
    prices = {key: [0.0] * len(table.rows) for key in PRICES}
    for key in written:
        figures, texts = columns.numbers(key), columns.texts(key)
        pairs = zip(table.rows, figures, strict=True)
        if blank := [row.number for row, price in pairs if price is None]:
            columns.note(key, f"blank in {rows_named(blank)}, and read as 0.")
        usual = _basis(columns, key, written, amounts)
        for index, (row, price, text) in enumerate(zip(table.rows, figures, texts, strict=True)):
            basis = _written_basis(table, text, amounts) if "/" in text else usual
            if basis not in ("unit", ""):
                amount = amounts[basis][index] if basis in amounts else 0.0
                price = _for_a_unit(price or 0.0, amount, own["quantity"][index])
            prices[key][index] = price or 0.0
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


def _amounts(table: SheetTable, own: dict[str, list[Any]]) -> dict[str, list[float]]:
    """How much each order is, in everything that a price may be given for."""
    amounts = {"unit": own["quantity"], "order": [1.0] * len(table.rows)}
    for key, scale in _MEASURED.items():
        sizes, counted_in = own[key], units.unit_in(table.units[table.columns["quantity"]], scale)
        if key not in table.columns and counted_in:
            sizes = [quantity * scale.factors[counted_in] for quantity in own["quantity"]]
        elif key not in table.columns:
            continue
        factors = scale.factors | ({"100 kg": 100.0} if scale is units.MASS else {})
        amounts |= {unit: [size / f for size in sizes] for unit, f in factors.items()}
    if table.priced_by is not None:
        amounts["other"] = [figure or 0.0 for figure in figures_in(table, table.priced_by)]
    return amounts


def _written_basis(table: SheetTable, text: str, amounts: dict[str, list[float]]) -> str:
    """What a heading or a cell says. A column that counts such things is added to `amounts`."""
    per = units.given_per(text)
    said = f"({per.removeprefix('100')})" if per else text
    if unit := units.unit_in(said, units.MASS) or units.unit_in(said, units.VOLUME):
        return "100 kg" if unit == "kg" and per.startswith("100") else unit
    generic = bare_words("word", "any_unit")
    if not generic.isdisjoint(words_in(said)):
        return "unit"
    if not bare_words("word", "whole_order").isdisjoint(words_in(said)):
        return "order"
    if not per:
        return "unit" if units.unit_in(text, units.COUNT) else ""
    column, quantity = column_counting(table, per), table.columns["quantity"]
    if column is not None and column != quantity and per not in amounts:
        amounts[per] = [figure or 0.0 for figure in figures_in(table, column)]
    # A plain Qty counts whatever the price is per, unless that is a measure.
    is_unnamed = generic.issuperset(words_in(table.headings[quantity])[-1:])
    is_length_or_time = units.unit_in(said, units.LENGTH) or units.unit_in(said, units.TIME)
    is_measure = is_length_or_time or per in ("cwt", "ton", "tons")
    is_counted = column == quantity or (column is None and is_unnamed and not is_measure)
    return "unit" if is_counted else per


def _basis(
    columns: Columns, key: str, written: dict[str, str], amounts: dict[str, list[float]]
) -> str:
    """Nothing, and a problem, where it is per something that the list does not count."""
    table, basis, doubt = columns.table, written[key], ""
    where, per = sentence(table.where(None, key)), units.name_of(basis, singular=True)
    options = {unit: f"per {units.name_of(unit, singular=True)}" for unit in amounts}
    options["order"] = "whole order"
    if table.priced_by is not None:
        options["other"] = f'per "{table.headings[table.priced_by][:20]}"'
    if basis and basis not in amounts:
        doubt = f"{where} is per {per}, but no column says how many an order has."
        basis, options = "", {"": "not known yet", **options}
    elif basis not in ("", "unit", "order") and amounts[basis] != amounts["unit"]:
        doubt = f"{where} is per {per}, and the quantity is in another unit."
    elif not basis:
        is_vague = table.matches[table.columns[key]].guessed
        beside = next(filter(None, written.values()), "") if is_vague else ""
        basis = beside if beside in amounts else "unit" if table.priced_by is None else "other"
        if is_vague or table.priced_by is not None:
            doubt = f"{where} does not say whether it is for a unit or for the whole order."
    if not (basis := columns.findings.unit(key, options, basis, doubt)):
        message = f"is per {per}; add a column that counts those, or give the price of a unit"
        columns.findings.problems.append(Problem(message, table.where(None, key)))
    return basis


def _note_currencies(columns: Columns) -> None:
    def currency(key: str) -> str:
        heading = bare(columns.table.units[columns.table.columns[key]])
        named = re.search(rf"(?<![a-z])({units.CURRENCY})(?![a-z])", heading)
        sign = named[1] if named else cell_values.unit_in(text_of(columns.cells(key)[0]))
        return _SYMBOLS.get(sign, sign) if re.fullmatch(f"{units.CURRENCY}|euro", sign) else ""

    if columns.table.rows and all(key in columns.table.columns for key in PRICES):
        buying, selling = map(currency, PRICES)
        is_alike = {buying, selling} <= {"kr", "dkk"} or {buying, selling} <= {"$", "usd"}
        if buying and selling and buying != selling and not is_alike:
            columns.findings.notes.append(
                f"Buying prices are in {buying.upper()} and selling prices in {selling.upper()}. "
                "The currencies are not converted, so the profit is wrong until they are the same."
            )
