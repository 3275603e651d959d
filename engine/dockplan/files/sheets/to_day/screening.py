"""Rows and cells that must not be taken in without a word."""

from bisect import bisect
from dataclasses import replace
from datetime import date

from dockplan.files.mapping import PLANNING_DAY
from dockplan.files.sheets.to_cells.grid import Broken, Row, text_of
from dockplan.files.sheets.to_day.findings import Findings
from dockplan.files.sheets.to_day.headings import ColumnMatch
from dockplan.files.sheets.to_day.table_in_sheet import SheetTable
from dockplan.files.sheets.to_day.values.cell_reader import UNCALCULATED
from dockplan.files.sheets.to_day.values.cell_values import CellError, parse_window
from dockplan.files.sheets.to_day.values.dates import split_date
from dockplan.files.sheets.to_day.values.time_columns import TimeColumns
from dockplan.files.sheets.vocabulary import bare, bare_words, words_in
from dockplan.model.day.fields import fields_of
from dockplan.model.day.instance import Order
from dockplan.model.errors import Problem
from dockplan.model.wording import MINUTES_A_DAY, count, listing

# Where an order's day is written. A deadline is not among them: it may be days away.
_DAY_KEYS = (
    *("pickup.date", "date", "pickup.open", "pickup.window", "pickup.close"),
    *("delivery.date", "delivery.open", "delivery.window"),
)
_LONGEST_NIGHT_SHIFT = 20 * 60
_ADDED_UP = [field.key for field in fields_of(Order) if field.per == "order"]


def screened(table: SheetTable, findings: Findings) -> SheetTable:
    """The table less its hidden rows, if so answered, with its broken cells reported."""
    if table.grid.is_hidden:
        findings.notes.append(f"Sheet {table.grid.name} is hidden, and is used all the same.")
    if hidden := [row for row in table.rows if row.number in table.grid.hidden_rows]:
        # A filter in a saved day was set for looking, and the plan may name any order.
        default = "in" if table.grid.is_saved else "out"
        text = f"{table.naming(hidden)}: hidden or filtered out."
        options = {"out": "leave them out", "in": "take them in"}
        if findings.ask(f"hidden:{table.grid.name}", text, options, default) == "out":
            table = table.without(hidden)
    kinds = {field.key: field for field in table.fields}
    for key, column in table.columns.items():
        for row in table.rows if not kinds[key].numeric else ():
            if isinstance(cell := row.at(column), Broken):
                what = f"a formula with no value; {UNCALCULATED}" if cell[0] == "=" else "an error"
                table.reject(findings, row, key, f'"{cell[:40]}" is {what}')
    for key in filter(table.columns.__contains__, _ADDED_UP):
        # The two stops of one order may well share their figures.
        for row in table.rows if "side" not in table.columns else ():
            if (row.number, table.columns[key]) in table.grid.merged:
                message = "is merged with the row above; give each order its own"
                table.reject(findings, row, key, message)
    return table


def without_cancelled(table: SheetTable, findings: Findings) -> SheetTable:
    if (column := table.columns.get("status")) is None:
        return table
    signs = bare_words("word", "cancelled")

    def is_cancelled(status: str) -> bool:
        return bare(status) in signs or not signs.isdisjoint(words_in(status)[:1])

    rows = [row for row in table.rows if is_cancelled(text_of(row.at(column)))]
    if not rows:
        return table
    said = dict.fromkeys(f'"{text_of(row.at(column))[:30]}"' for row in rows)
    text = f"{table.naming(rows)}: the status is {listing(list(said), joint='or')}."
    options = {"excluded": "keep them in the day, excluded", "in": "plan them all the same"}
    if findings.ask("cancelled", text, options, "excluded") == "in":
        return table
    return replace(table, excluded=frozenset(row.number for row in rows))


def with_dates_of_subheadings(table: SheetTable) -> SheetTable:
    """Where a row with only a date heads each day's orders, that date as a last column."""
    below = (row for row in table.grid.rows if row.number >= table.header.number - 1)
    lone = {row.number: text_of(cells[0]) for row in below if len(cells := row.filled()) == 1}
    starts = {number: text for number, text in lone.items() if split_date(text)}
    if len(set(starts.values())) < 2 or "date" in table.columns:
        return table
    width, numbers = len(table.headings), list(starts)

    def dated(row: Row) -> Row:
        above = numbers[: bisect(numbers, row.number)]
        cells = (row.at(column) for column in range(width))
        return Row(row.number, (*cells, starts[above[-1]] if above else ""))

    headings = (*table.headings, "Date")
    matches = {**table.matches, width: ColumnMatch(0, "date")}
    rows = tuple(map(dated, table.rows))
    return replace(table, headings=headings, units=(*table.units, ""), matches=matches, rows=rows)


def _dates(table: SheetTable) -> tuple[str, list[str], list[date | None]]:
    """The field that says most about the rows' days, its cells, and their dates."""
    times = TimeColumns(table, Findings())
    key = next((key for key in _DAY_KEYS if any(map(times.date_in, set(times.texts(key))))), "")
    return key, times.texts(key), list(map(times.date_in, times.texts(key)))


def only_date(table: SheetTable) -> str:
    """Empty unless the rows have one date between them."""
    known = {str(day) for day in _dates(table)[2] if day}
    return known.pop() if len(known) == 1 else ""


def for_one_day(table: SheetTable, today: str, findings: Findings) -> SheetTable:
    """Of a list that covers several days, the rows of one. `today` is the open day's date."""
    key, texts, days = _dates(table)
    known = sorted({day for day in days if day})
    wanted = findings.answers.get(PLANNING_DAY, "all")
    if wanted != "all" and wanted not in map(str, known):
        listed = f"its dates are {known[0]} to {known[-1]}" if known else "it has no dates"
        message = f"there are no orders for {wanted}; {listed}"
        findings.problems.append(Problem(message, table.grid.where()))
    if len(known) < 2:
        return table
    options = {str(day): f"{day}, with {count(days.count(day), 'order')}" for day in known}
    default = today if today in options else str(known[0])
    if not key.endswith("date") and _span(texts, days) <= _LONGEST_NIGHT_SHIFT:
        default = "all"
    text = f"The list has {len(known):,} dates, from {known[0]} to {known[-1]}. Which is planned?"
    chosen = findings.ask(PLANNING_DAY, text, options | {"all": "all, as one long day"}, default)
    rows = zip(table.rows, days, strict=True)
    kept = tuple(r for r, day in rows if not day or chosen in ("all", str(day)))
    return replace(table, rows=kept)


def _span(texts: list[str], days: list[date | None]) -> float:
    """The minutes from the first dated time to the last."""
    moments = []
    for text, day in dict(zip(texts, days, strict=True)).items():
        if day and (dated := split_date(text)):
            try:
                time = parse_window(dated.time)[0] or 0
            except CellError:
                time = 0
            moments.append(day.toordinal() * MINUTES_A_DAY + time)
    return max(moments) - min(moments)
