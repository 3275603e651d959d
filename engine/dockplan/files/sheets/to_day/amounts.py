"""How much an order is: which column counts the goods, and in what."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from dockplan.files.sheets.to_cells.grid import Row, column_letters, text_of
from dockplan.files.sheets.to_day.findings import Findings, sentence
from dockplan.files.sheets.to_day.headings import ColumnMatch, matches_of
from dockplan.files.sheets.to_day.table_in_sheet import SheetTable
from dockplan.files.sheets.to_day.values.column_values import Columns
from dockplan.files.sheets.to_day.values.units import COUNT, MASS, given_per, unit_in
from dockplan.files.sheets.vocabulary import bare, bare_words, words_in
from dockplan.model.day.instance import Truck
from dockplan.model.wording import listing, number

_PALLETS = ("pal", "pll", "plt", "stellp")


def counted_like_trucks(
    table: SheetTable, trucks: Sequence[Truck], findings: Findings
) -> SheetTable:
    """Of two columns such as Qty and Pallets, the one whose figures fit on a truck."""
    first = table.columns["quantity"]
    claims = {column: matches_of(table.headings[column], table.fields) for column in table.unused}
    rivals = [c for c in claims if any(m.key == "quantity" and not m.guessed for m in claims[c])]
    if not rivals or not trucks or table.matches[first].rank < 0:
        return table
    most = max(truck.capacity for truck in trucks)
    usual = {column: _usual(table, column) for column in (first, *rivals)}
    fitting = [column for column in rivals if 0 < usual[column] <= most]
    if usual[first] <= most or not fitting:
        return table
    headed = {c: f'column {column_letters(c)} "{table.headings[c][:30]}"' for c in usual}
    rival = fitting[0]
    names = {str(column): headed[column] for column in (rival, first)}
    too_large = f"{sentence(headed[first])} has figures such as {number(usual[first])}"
    text = f"{too_large}, which fit no truck, and {headed[rival]} has {number(usual[rival])}."
    chosen = int(findings.ask("quantity", f"{text} Which is the quantity?", names, str(rival)))
    if chosen == first:
        return table
    matches = {c: match for c, match in table.matches.items() if c != first}
    matches[chosen] = ColumnMatch(0, "quantity")
    return replace(table, matches=matches, priced_by=first, consulted=frozenset({first}))


def _usual(table: SheetTable, column: int) -> float:
    values = sorted(value for value in figures_in(table, column) if value is not None and value > 0)
    return values[len(values) // 2] if values else 0.0


def figures_in(table: SheetTable, column: int) -> list[float | None]:
    alone = replace(table, matches={column: ColumnMatch(0, "quantity")})
    return Columns(alone, Findings()).numbers("quantity")


def column_counting(table: SheetTable, things: str) -> int | None:
    """Boxes, for a price per box. The quantity comes first, and then the unused columns."""
    stems = _PALLETS if things.startswith(_PALLETS) else (things[:4],)
    free = (c for c in table.unused if not given_per(table.headings[c]))
    for column in (table.columns["quantity"], *free) if things else ():
        if any(word.startswith(stems) for word in words_in(table.headings[column])):
            return column
    return None


def with_counts_for_prices(table: SheetTable) -> SheetTable:
    prices = (table.units[c] for key, c in table.columns.items() if key.endswith("price"))
    counting = (column_counting(table, given_per(heading)) for heading in prices)
    return replace(table, consulted=table.consulted | {c for c in counting if c is not None})


def with_unit_columns(table: SheetTable, findings: Findings) -> SheetTable:
    """A column of units beside the weights is written into their cells."""
    for column in table.unused:
        heading = table.headings[column]
        names_a_unit = not {"uom", *bare_words("word", "any_unit")}.isdisjoint(words_in(heading))
        if not names_a_unit and not bare(heading).endswith("einheit"):
            continue
        # TO is SAP's tonne.
        units = [re.sub("^to$", "t", bare(text_of(row.at(column)))) for row in table.rows]
        kinds = sorted(set(units) - {""})
        if kinds and "weight" in table.columns and all(unit_in(unit, MASS) for unit in kinds):
            rows = map(partial(_with_unit, table.columns["weight"]), table.rows, units)
            table = replace(table, rows=tuple(rows), consulted=table.consulted | {column})
        elif len(kinds) > 1 and all(kind.isalpha() for kind in kinds):
            where = table.grid.where(None, column, heading[:40])
            findings.notes.append(
                f"{sentence(where)} mixes {listing(kinds)}. Every quantity is counted as it "
                "stands against the trucks' capacity, so bring them to one unit."
            )
    return table


def _with_unit(column: int, row: Row, unit: str) -> Row:
    cells = list(row.cells)
    if row.at(column) != "":
        cells[column] = f"{text_of(cells[column])} {unit}"
    return Row(row.number, tuple(cells))


def for_whole_orders(
    columns: Columns, key: str, values: list[float], quantities: list[float]
) -> list[float]:
    """A weight or a time that is given per pallet is that many times as much."""
    if not unit_in(f"({given_per(columns.heading(key))})", COUNT):
        return values
    pairs = zip(values, quantities, strict=True)
    return [value * units if value > 0 and units > 0 else value for value, units in pairs]
