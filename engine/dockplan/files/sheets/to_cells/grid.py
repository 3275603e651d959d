"""A file's cells before they mean anything, the same for text files and workbooks."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import NamedTuple, Self

from dockplan.model.day.instance import MAX_ORDERS, MAX_TRUCKS
from dockplan.model.wording import clock

# A blank cell is "". A time cell is the time since midnight.
Cell = str | float | timedelta | datetime

_ERRORS = {
    *("#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!", "#SPILL!", "#CALC!"),
    *("#NV", "#BEZUG!", "#WERT!", "#VALEUR!", "#¡REF!", "#¡VALOR!", "#N/D", "#N/B", "#VERW!"),
    *("#WAARDE!", "#I/T", "#VÆRDI!", "#REFERENCE!"),
}


class Broken(str):
    """An error such as #N/A, or a formula that was saved without its value."""


class Shown(float):
    """A number whose format adds to its meaning: 42 as SO-0042, or 2.4 as 2.4 t."""

    text: str

    def __new__(cls, value: float, text: str = "") -> Self:
        shown = super().__new__(cls, value)
        shown.text = text
        return shown


def typed(text: str) -> str:
    """An export keeps only the text of an error."""
    return Broken(text) if text.startswith("#") and text.upper() in _ERRORS else text


class Limit(NamedTuple):
    """How much of a sheet is read before it is given up, and the words that say so."""

    rows: int
    cells: int
    wording: str


# Half as many rows again leave room for headings and subtotals.
LIST_LIMIT = Limit(
    MAX_ORDERS * 3 // 2, 1_500_000, f"the limit is {MAX_ORDERS:,} orders and {MAX_TRUCKS:,} trucks"
)
PLACES_LIMIT = Limit(100_000, 1_500_000, "the limit is 100,000 rows")
MOST_ROAD_PLACES = 1_500
ROADS_LIMIT = Limit(
    1_100_000,
    5_000_000,
    f"the limit is {MOST_ROAD_PLACES:,} places in a square table, or a million pairs",
)


class Row(NamedTuple):
    """`number` is the row as a spreadsheet program counts it."""

    number: int
    cells: tuple[Cell, ...]

    def at(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""

    def filled(self) -> list[Cell]:
        return [cell for cell in self.cells if cell != ""]


@dataclass(frozen=True)
class CellGrid:
    """The rows of one sheet that are not empty. A text file has a separator and no name.

    `too_large` says why the rows stop early. That matters only if the sheet is then used.
    `merged` has the row number and column of each cell that repeats the one merged over it.
    """

    name: str
    rows: tuple[Row, ...]
    separator: str = ""
    too_large: str = ""
    is_saved: bool = False  # by Dockplan, so that nothing in it needs a second guess
    is_hidden: bool = False
    hidden_rows: frozenset[int] = frozenset()
    hidden_columns: frozenset[int] = frozenset()
    merged: frozenset[tuple[int, int]] = frozenset()

    def where(self, row: int | None = None, column: int | None = None, heading: str = "") -> str:
        parts = [f"sheet {self.name}" if self.name else "", f"row {row}" if row else ""]
        if column is not None:
            parts.append(f"column {column_letters(column)}" + (f' "{heading}"' if heading else ""))
        return ", ".join(filter(None, parts))


@dataclass(frozen=True)
class Book:
    """A whole file. `encodings` shows a few words in each code page that its text might be in."""

    source: str
    grids: tuple[CellGrid, ...]
    encoding: str = ""
    encodings: tuple[tuple[str, str], ...] = ()


def collect(name: str, rows: Iterable[Row], limit: Limit, separator: str = "") -> CellGrid:
    kept: list[Row] = []
    cells = 0
    for row in rows:
        if row.cells.count("") < len(row.cells):
            cells += len(row.cells)
            kept.append(row)
        if len(kept) > limit.rows or cells > limit.cells:
            size = f"{limit.rows:,} rows" if len(kept) > limit.rows else f"{limit.cells:,} cells"
            return CellGrid(name, tuple(kept), separator, f"has more than {size}; {limit.wording}")
    return CellGrid(name, tuple(kept), separator)


def text_of(cell: Cell) -> str:
    """A cell as a spreadsheet program would show it."""
    if isinstance(cell, str):
        return cell
    if isinstance(cell, Shown):
        return cell.text
    if isinstance(cell, timedelta):
        return clock(cell.total_seconds() / 60)
    if isinstance(cell, datetime):
        return cell.isoformat(" ", "minutes")
    return f"{cell:.15g}"


def column_letters(column: int) -> str:
    before, last = divmod(column, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)
