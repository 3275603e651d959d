"""Finds the table in a sheet: its headings, and the rows that are records."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from dockplan.files.sheets.to_cells.grid import CellGrid, Row, column_letters, text_of
from dockplan.files.sheets.to_day.findings import Findings, rows_named, sentence
from dockplan.files.sheets.to_day.headings import UNIT, ColumnMatch, match_columns
from dockplan.files.sheets.vocabulary import bare, words_in
from dockplan.model.day.fields import Field
from dockplan.model.wording import listing, plain

MOST_COLUMNS = 300
_ROWS_SEARCHED = 40
_UNIT_IN_TITLE = re.compile(rf"(\w+) (?:are )?((?:in|en|i|per|pro|par|por) (?:{UNIT}))(?!\w)")
_UNIT_CELL = re.compile(rf"[(\[]?(?:{UNIT}|°|-)(?:/\w+)?[)\]]?")


@dataclass(frozen=True)
class SheetTable:
    """`header` is the row of headings; its number is 0 where the sheet has none.

    `units` has for each column the words that may name its unit. Where two rows were joined into
    one, `twins` has their numbers: the first half of the columns is the first row's.
    """

    grid: CellGrid
    fields: tuple[Field, ...]
    header: Row
    headings: tuple[str, ...]
    matches: Mapping[int, ColumnMatch]
    rows: tuple[Row, ...]
    units: tuple[str, ...]
    twins: Mapping[int, tuple[int, int]] | None = None
    priced_by: int | None = None  # a column that counts what the prices are for
    consulted: frozenset[int] = frozenset()  # columns without a field that serve another column
    excluded: frozenset[int] = frozenset()  # the numbers of rows that are cancelled

    @cached_property
    def columns(self) -> dict[str, int]:
        """The column of each field that has one."""
        return {match.key: column for column, match in self.matches.items()}

    @property
    def unused(self) -> list[int]:
        """The columns that have no field."""
        return [column for column in range(len(self.headings)) if column not in self.matches]

    @property
    def score(self) -> float:
        return sum(0.5 if match.guessed else 1 for match in self.matches.values())

    def label(self, key: str) -> str:
        return next((field.heading for field in self.fields if field.key == key), key)

    def where(self, row: Row | None, key: str) -> str:
        return self.where_in(self.columns.get(key), row)

    def where_in(self, column: int | None, row: Row | None = None) -> str:
        number, column = self._source(row.number if row else 0, column)
        heading = "" if column is None else " ".join(self.headings[column].split())[:40]
        return self.grid.where(number, column, heading)

    def naming(self, rows: Sequence[Row]) -> str:
        """To open a sentence: Sheet Monday, rows 4 and 7."""
        numbers = rows_named([row.number for row in rows])
        return sentence(", ".join(filter(None, [self.grid.where(), numbers])))

    def without(self, rows: Sequence[Row]) -> "SheetTable":
        dropped = {row.number for row in rows}
        return replace(self, rows=tuple(row for row in self.rows if row.number not in dropped))

    def reject(self, findings: Findings, row: Row, key: str, message: str) -> None:
        self.reject_in(findings, row, self.columns.get(key), message)

    def reject_in(self, findings: Findings, row: Row, column: int | None, message: str) -> None:
        number, written = self._source(row.number, column)
        address = (self.grid.name, number, -1 if written is None else written)
        findings.reject(address, self.where_in(column, row), message)

    def _source(self, number: int, column: int | None) -> tuple[int, int | None]:
        half = len(self.headings) // 2
        if self.twins is None or column is None:
            return number, column
        return self.twins.get(number, (number, number))[column // half], column % half


def find_table(
    grid: CellGrid,
    fields: tuple[Field, ...],
    chosen: Mapping[str, str] | None = None,
    header_number: int | None = None,
) -> SheetTable:
    """The reading with most known headings; failing any, the first of the fullest rows."""
    top = grid.rows[:_ROWS_SEARCHED]
    if header_number is None:
        fullest = max((len(row.filled()) for row in top), default=0)
        opening = replace(grid, rows=top)
        trials = [_best_headings(opening, index, fields, chosen or {}) for index in range(len(top))]

        def merit(table: SheetTable) -> tuple[float, bool]:
            is_full = len(table.header.filled()) >= 0.7 * fullest
            return table.score if table.score > 1 else 0, is_full

        best = max(trials, key=merit, default=None)
        header_number = best.header.number if best else 0
    index = sum(row.number <= header_number for row in grid.rows) - 1
    return _best_headings(grid, index, fields, chosen or {})


def _best_headings(
    grid: CellGrid, index: int, fields: tuple[Field, ...], chosen: Mapping[str, str]
) -> SheetTable:
    header = grid.rows[index] if index >= 0 else Row(0, ())
    rows = grid.rows[index + 1 :]
    width = min(MOST_COLUMNS, max(len(row.cells) for row in (header, *rows)))
    names = [text_of(header.at(column)) for column in range(width)]
    units = [_with_titles_unit(name, grid.rows[: max(index, 0)]) for name in names]
    if rows and all(_UNIT_CELL.fullmatch(plain(text_of(cell))) for cell in rows[0].filled()):
        units = [f"{name} ({text_of(rows[0].at(c)).strip('()[]')})" for c, name in enumerate(names)]
        rows = rows[1:]
    readings = [names]
    if index > 0 and len(grid.rows[index - 1].filled()) > 1:
        readings.append(_under_groups(grid.rows[index - 1], names, fields))
    evidence, tables = () if grid.is_saved else rows, []
    for reading in readings:
        matches = match_columns(reading, evidence, fields, chosen)
        tables.append(SheetTable(grid, fields, header, tuple(reading), matches, rows, tuple(units)))
    return max(tables, key=lambda table: table.score)


def _with_titles_unit(heading: str, above: Sequence[Row]) -> str:
    """A title may say "weights in tonnes; prices per kg"."""
    own = [word for word in words_in(heading) if len(word) > 3]
    for title in (text_of(row.filled()[0]) for row in above[-5:] if len(row.filled()) <= 2):
        for subject, unit in _UNIT_IN_TITLE.findall(bare(title)):
            if any(subject.startswith(word) for word in own) and "(" not in heading:
                return f"{heading} ({unit})"
    return heading


def _under_groups(groups: Row, names: Sequence[str], fields: tuple[Field, ...]) -> list[str]:
    """Headings in two rows: "Pickup" above "From" and "To"."""
    group, joined = "", []
    for column, name in enumerate(names):
        group = text_of(groups.at(column)) or group
        both = f"{group} {name}".strip()
        known = (name or groups.at(column)) and match_columns([both], (), fields, {})
        joined.append(both if known else name)
    return joined


def records(table: SheetTable, findings: Findings) -> SheetTable:
    """The table less repeated headings, with what is odd about its columns reported."""
    rows = tuple(row for row in table.rows if row.cells != table.header.cells)
    table = replace(table, rows=rows)
    _note_columns(table, findings)
    if table.grid.separator and table.header.cells:
        _reject_shifted_rows(table, findings)
    return table


def without_rows(
    table: SheetTable, rows: Sequence[Row], why: str, findings: Findings
) -> SheetTable:
    if not rows:
        return table
    findings.notes.append(f"{table.naming(rows)}: left out as {why}.")
    return table.without(rows)


def _note_columns(table: SheetTable, findings: Findings) -> None:
    spare = (c for c in table.unused if c not in table.consulted)
    filled = {c: table.headings[c] for c in spare if any(row.at(c) != "" for row in table.rows)}
    unused = [column_letters(c) + (f' "{h[:40]}"' if h else "") for c, h in filled.items()]
    if unused:
        sheet = f" of sheet {table.grid.name}" if table.grid.name else ""
        noun, verb = ("Column", "is") if len(unused) == 1 else ("Columns", "are")
        findings.notes.append(f"{noun} {listing(unused, 30)}{sheet} {verb} not used.")
    for column, match in sorted(table.matches.items()):
        where = sentence(table.where_in(column))
        if column in table.grid.hidden_columns:
            findings.notes.append(f"{where} is hidden, and is used all the same.")
        if match.guessed:
            findings.notes.append(f"{where} is read as {table.label(match.key)}.")


def _reject_shifted_rows(table: SheetTable, findings: Findings) -> None:
    """One separator too many moves every later value into the wrong column."""
    width = len(table.header.cells)
    even = sum(len(row.cells) == width for row in table.rows) >= len(table.rows) / 2
    for row in table.rows:
        if any(row.cells[width:]) or (even and len(row.cells) > width):
            separator = "a tab" if table.grid.separator == "\t" else f'"{table.grid.separator}"'
            fault = f"has {len(row.cells)} cells under {width} headings"
            advice = f"a value that holds {separator} needs quotation marks"
            table.reject(findings, row, "", f"{fault}; {advice}")
