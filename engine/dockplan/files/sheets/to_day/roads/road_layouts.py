"""The two layouts of a road table. A blank or negative cell is no road."""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import product
from pathlib import PurePath
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dockplan.files.sheets.layout import PAIR_COLUMNS, sheet_role
from dockplan.files.sheets.to_cells.grid import (
    MOST_ROAD_PLACES,
    ROADS_LIMIT,
    Cell,
    CellGrid,
    Row,
    text_of,
)
from dockplan.files.sheets.to_day.findings import Findings
from dockplan.files.sheets.to_day.place_book import folded
from dockplan.files.sheets.to_day.table_in_sheet import (
    SheetTable,
    find_table,
    records,
    without_rows,
)
from dockplan.files.sheets.to_day.values.cell_values import CellError
from dockplan.files.sheets.to_day.values.column_values import ask_for_unit
from dockplan.files.sheets.to_day.values.notation import choose_decimal, marks_in
from dockplan.files.sheets.to_day.values.units import LENGTH, TIME, amount_in, unit_in, unknown_unit
from dockplan.files.sheets.vocabulary import bare_words, words_in
from dockplan.model.errors import InputError
from dockplan.model.wording import listing, number, plain

_NO_ROAD = {"x", "n/a", "na", "nan", "#n/a", "none", "null", "inf", "infinity", "∞", "no road"}
_TOTAL = re.compile(r"(grand )?total|sum")
_ROWS_SEARCHED = 20
SCALES = {"km": LENGTH, "minutes": TIME}


class RoadLegs(NamedTuple):
    """Kilometres or minutes by [from, to]; infinity is no road.

    `unnamed` says where the table is, if nothing gave its unit. The values are then as written.
    """

    places: tuple[str, ...]
    values: NDArray[np.float64]
    unnamed: str = ""


class _Lengths:
    """Reads the cells of one measure, each distinct text once."""

    def __init__(
        self,
        grid: CellGrid,
        cells: Iterable[Cell],
        kind: str,
        labels: Sequence[str],
        findings: Findings,
        source: str,
    ) -> None:
        self._grid, self._findings = grid, findings
        # The error is reported for the day's file, which the table may not be part of.
        self._file = "" if sheet_role(grid.name) else f"road table {PurePath(source).name}"
        written = {cell for cell in cells if not isinstance(cell, float)}
        marks = marks_in(sorted(cell for cell in written if isinstance(cell, str)))
        where = ", ".join(filter(None, [self._file, grid.where(), kind]))
        self._decimal = choose_decimal(marks, (), grid.separator, where, findings)
        scale = self._scale = SCALES[kind]
        # The nearest label counts: a heading, then the title, the sheet and the file.
        labels = [*labels, grid.name, PurePath(source).stem]
        self._unit = next(filter(None, (unit_in(label, scale) for label in labels)), "")
        self.unnamed = ""
        if not unit_in(labels[0], scale) and (unknown := unknown_unit(labels[0], scale)):
            self._unit = ask_for_unit(kind, scale, unknown, where, findings)
        elif self._unit or any(re.search(r"\d ?[:a-df-z]", text_of(cell)) for cell in written):
            self._unit = findings.unit(kind, scale.options, self._unit or scale.own)
        else:
            self.unnamed = ", ".join(filter(None, [self._file, grid.where()]))
        self._known: dict[Cell, float] = {}

    def at(self, row: Row, column: int, heading: str) -> float:
        cell = row.at(column)
        if cell not in self._known:
            try:
                blank = isinstance(cell, str) and cell.lower() in _NO_ROAD
                value = None if blank else amount_in(cell, self._scale, self._decimal, self._unit)
            except CellError as error:
                self.reject(row, column, heading, str(error))
                return math.inf
            self._known[cell] = math.inf if value is None or value < 0 else value
        return self._known[cell]

    def reject(self, row: Row, column: int, heading: str, message: str) -> None:
        place = self._grid.where(row.number, column, heading[:40])
        where = ", ".join(filter(None, [self._file, place]))
        self._findings.reject((self._file + self._grid.name, row.number, column), where, message)


def pair_legs(grid: CellGrid, findings: Findings, source: str) -> dict[str, RoadLegs]:
    """Empty unless the sheet has the columns From, To, and km or minutes."""
    table = find_table(grid, PAIR_COLUMNS)
    kinds = [kind for kind in ("km", "minutes") if kind in table.columns]
    table = _with_ends_from_names(table)
    if not {"from", "to"} <= table.columns.keys():
        return {}
    to_heading = table.header.at(table.columns["to"])
    if table.columns["from"] and any(r.at(0) == to_heading for r in table.rows[:MOST_ROAD_PLACES]):
        # A square table whose places happen to be called Start and End.
        return {}
    if not kinds:
        headings = listing([f'"{heading[:30]}"' for heading in table.headings if heading], 12)
        fault = "has pairs of places, but no column of distances or times is known among"
        raise InputError(f"{fault} {headings}; call it km or Minutes", source)
    table = records(table, findings)
    ends = [table.columns["from"], table.columns["to"]]
    strays = [row for row in table.rows if "" in (row.at(ends[0]), row.at(ends[1]))]
    table = without_rows(table, strays, "not a pair of places", findings)
    mentions = dict.fromkeys(row.at(column) for row in table.rows for column in ends)
    spelling: dict[str, str] = {}
    named = {cell: spelling.setdefault(folded(text_of(cell)), text_of(cell)) for cell in mentions}
    index = _indexed(list(spelling.values()), source)
    pairs = [(index[named[row.at(ends[0])]], index[named[row.at(ends[1])]]) for row in table.rows]
    if not pairs:
        return {}
    return {k: _pair_values(table, k, tuple(index), pairs, findings, source) for k in kinds}


def _with_ends_from_names(table: SheetTable) -> SheetTable:
    """ArcGIS numbers the two ends, and has their names in one column: Depot - Mill."""
    column = next((c for c, name in enumerate(table.headings) if plain(name) == "name"), None)
    if column is None or not {"from", "to"} <= table.columns.keys():
        return table
    first, second = table.columns["from"], table.columns["to"]
    rows = []
    for row in table.rows:
        ends = text_of(row.at(column)).split(" - ")
        if len(ends) != 2:
            return table
        named = {first: ends[0], second: ends[1], column: ""}
        rows.append(Row(row.number, tuple(named.get(c, cell) for c, cell in enumerate(row.cells))))
    return replace(table, rows=tuple(rows))


def _pair_values(
    table: SheetTable,
    kind: str,
    places: tuple[str, ...],
    pairs: list[tuple[int, int]],
    findings: Findings,
    source: str,
) -> RoadLegs:
    column = table.columns[kind]
    cells = (row.at(column) for row in table.rows)
    lengths = _Lengths(table.grid, cells, kind, [table.units[column]], findings, source)
    values = np.full((len(places), len(places)), math.nan)
    for row, pair in zip(table.rows, pairs, strict=True):
        value, earlier = lengths.at(row, column, table.headings[column]), values[pair]
        if not math.isnan(earlier) and earlier != value:
            leg = f"from {places[pair[0]]} to {places[pair[1]]}"
            was = number(earlier) if math.isfinite(earlier) else "no road"
            lengths.reject(row, column, table.headings[column], f"{leg} is already given, as {was}")
        else:
            values[pair] = value
    values[np.isnan(values)] = math.inf
    return RoadLegs(places, values, lengths.unnamed)


def square_legs(
    grid: CellGrid, kind_of: Callable[[str], str], findings: Findings, source: str
) -> dict[str, RoadLegs]:
    """Empty unless the same names run across the top and down the side, in any order."""
    if not (corner := _corner(grid)):
        return {}
    top, side = corner
    header, rows = grid.rows[top], grid.rows[top + 1 :]
    # With no corner cell at all, the names stand one column to the left of their figures.
    shift = int(side == 0 and grid.separator != "" and _lacks_corner(header, rows))
    headings = enumerate(header.cells, shift)
    across = {column: text_of(cell) for column, cell in headings if cell != "" and column != side}
    down = {row: text_of(row.at(side)) for row in rows if row.at(side) != ""}
    across, down, index = _agreed_names(across, down, findings, source)
    title = " ".join(text_of(cell) for row in grid.rows[:top] for cell in row.filled()[:3])
    label = "" if shift else text_of(header.at(side))
    kind = kind_of(f"{label} {title}")
    cells = (row.at(column) for row in down for column in across)
    lengths = _Lengths(grid, cells, kind, [label, title], findings, source)
    values = np.full((len(index), len(index)), math.inf)
    targets = [index[name] for name in across.values()]
    seen: set[str] = set()
    for row, name in down.items():
        if name in seen:
            lengths.reject(row, side, "", f'"{name}" has two rows')
        if grid.separator and any(row.cells[len(header.cells) + shift :]):
            message = "has no place above it; is the row shifted?"
            lengths.reject(row, len(row.cells) - 1, "", message)
        seen.add(name)
        values[index[name], targets] = [lengths.at(row, c, target) for c, target in across.items()]
    if len(set(targets)) < len(targets):
        twice = next(c for c, name in across.items() if targets.count(index[name]) > 1)
        lengths.reject(header, twice, "", f'"{across[twice]}" has two columns')
    # A corner that says "To \ From" has the origins across the top.
    said = product(words_in(label), ("from", "to"))
    ends = [end for word, end in said if word in (end, *bare_words("pair", end))]
    values = values.T.copy() if ends == ["to", "from"] else values
    return {kind: RoadLegs(tuple(index), values, lengths.unnamed)}


def _corner(grid: CellGrid) -> tuple[int, int] | None:
    """The row of names and the column of names that have most in common."""
    best, most = None, 0
    for top, header in enumerate(grid.rows[:_ROWS_SEARCHED]):
        across = {folded(text_of(cell)) for cell in header.filled()}
        below = grid.rows[top + 1 : top + 2 + MOST_ROAD_PLACES]
        for side in {0, 1, 2, len(header.cells) - 1}:
            down = {folded(text_of(row.at(side))) for row in below}
            if (shared := len(across & down)) > most and 2 * shared >= min(len(across), len(down)):
                best, most = (top, side), shared
        if best and most >= len(across) - 1 >= 2:
            break
    return best


def _lacks_corner(header: Row, rows: Sequence[Row]) -> bool:
    named = header.at(0) != "" and any(row.at(0) == header.at(0) for row in rows)
    return named and max(len(row.cells) for row in rows) > len(header.cells)


def _agreed_names(
    across: dict[int, str], down: dict[Row, str], findings: Findings, source: str
) -> tuple[dict[int, str], dict[Row, str], dict[str, int]]:
    """Both edges spelled alike, and without the totals and remarks that only one edge has."""
    tops = set(across.values())
    spelling = {folded(name): name for name in tops}
    down = {row: n if n in tops else spelling.get(folded(n), n) for row, n in down.items()}
    both = tops.intersection(down.values())
    if lone := [name for name in (*across.values(), *down.values()) if name not in both]:
        names = listing([f'"{name[:40]}"' for name in lone])
        note = f"Left out of the road table, for want of both a row and a column: {names}."
        findings.notes.append(note)
    if len(both) > 2 and _TOTAL.fullmatch(plain(last := [*across.values()][-1])) and last in both:
        row = next(row for row, name in down.items() if name == last)
        if row.at([*across][-1]) not in ("", "0", 0.0):
            both.remove(last)
    across = {column: name for column, name in across.items() if name in both}
    down = {row: name for row, name in down.items() if name in both}
    return across, down, _indexed(list(dict.fromkeys(down.values())), source)


def _indexed(names: Sequence[str], source: str) -> dict[str, int]:
    if len(names) > MOST_ROAD_PLACES:
        raise InputError(f"has {len(names):,} places; {ROADS_LIMIT.wording}", source)
    return {name: index for index, name in enumerate(names)}
