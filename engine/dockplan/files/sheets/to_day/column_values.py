"""A table's columns as values. A cell that cannot be read is reported, and kept as written."""

import contextlib
import re
from collections.abc import Callable, Sequence
from datetime import date, datetime, timedelta
from functools import cached_property, partial
from itertools import pairwise
from typing import Any, TypeVar

from dockplan.files.sheets.to_cells.grid import Cell, text_of
from dockplan.files.sheets.to_day import cell_values
from dockplan.files.sheets.to_day.cell_values import (
    MEASURES,
    CellError,
    DecimalMark,
    TimeStyle,
    Unreadable,
    Window,
)
from dockplan.files.sheets.to_day.findings import Findings, rows_named, sentence
from dockplan.files.sheets.to_day.list_cells import (
    Spans,
    parse_moments,
    parse_spans,
    parse_words,
    split_spans,
)
from dockplan.files.sheets.to_day.notation import (
    DATE,
    choose_decimal,
    choose_time_style,
    marks_in,
    read_dates,
)
from dockplan.files.sheets.to_day.table_in_sheet import Table
from dockplan.model.fields import Field, fields_of
from dockplan.model.wording import MINUTES_A_DAY, clock, listing

Value = TypeVar("Value")
Record = TypeVar("Record")

MINUTES_IN = {"h": 60.0, "hrs": 60.0, "hours": 60.0} | dict.fromkeys(
    ("s", "sec", "secs", "seconds"), 1 / 60
)
KM_IN = dict.fromkeys(("mi", "mile", "miles"), 1.609344) | dict.fromkeys(
    ("m", "metres", "meters"), 0.001
)
# Up to what figure a column without a unit is likelier in the larger one, and that one's factor.
_SMALL_IN_OWN_UNIT = {
    "max_duty_minutes": (24, "minutes", "hours", 60.0),
    "max_driving_minutes": (24, "minutes", "hours", 60.0),
    "break_after_minutes": (12, "minutes", "hours", 60.0),
    "max_weight": (60, "kg", "tonnes", 1000.0),
}


def number_in(cell: Cell, decimal: DecimalMark, factor: float = 1.0) -> float | None:
    if isinstance(cell, float):
        return cell * factor
    if not isinstance(cell, str):
        raise CellError(text_of(cell), "is a date or a time, not a number")
    value = cell_values.parse_number(cell, decimal)
    return None if value is None else value * factor


def minutes_in(cell: Cell, decimal: DecimalMark, factor: float = 1.0) -> float | None:
    """`factor` is for the unit in the heading, so it holds for bare numbers only."""
    if isinstance(cell, timedelta):
        return cell.total_seconds() / 60
    if isinstance(cell, str) and re.search(r"[:hm]", cell, re.IGNORECASE):
        return cell_values.parse_minutes(cell, decimal)
    return number_in(cell, decimal, factor)


class Columns:
    """Each method gives one value a row. A field without a column is blank throughout."""

    def __init__(self, table: Table, findings: Findings) -> None:
        self.table = table
        self._findings = findings
        self._kinds = {f.key: f.kind for f in table.fields if f.key in table.columns}
        self._units = {field.key: field.unit for field in table.fields}

    def records(self, kind: type[Record], prefix: str = "", **given: Sequence[Any]) -> list[Record]:
        """One a row, from the columns of its declared fields but for those that are `given`."""
        values = given | self.values([f for f in fields_of(kind) if f.key not in given], prefix)
        rows = zip(*values.values(), strict=True)
        return [kind(**dict(zip(values, row, strict=True))) for row in rows]

    def values(self, fields: Sequence[Field], prefix: str = "") -> dict[str, list[Any]]:
        """By key, with the default for each blank cell."""
        found: dict[str, list[Any]] = {}
        openings = {field.after for field in fields}
        for field in (field for field in fields if field.key not in openings):
            key = prefix + field.key
            if field.kind == "time":
                both = prefix + "window" if field.after else ""
                spans = self.windows(prefix + field.after, key, both)
                found[field.after], found[field.key] = ([s[end] for s in spans] for end in (0, 1))
            elif field.numeric:
                found[field.key] = self._needed(key) if field.needed else self.numbers(key)
            else:
                found[field.key] = self._others(key, field.kind)
        return {
            f.key: [f.default if value in (None, "") else f.typed(value) for value in found[f.key]]
            for f in fields
        }

    def gaps(self, key: str) -> list[Spans]:
        """Between the windows of a cell that holds several."""

        def between(text: str) -> Spans:
            if len(split_spans(text)) == 1:
                return ()
            windows = sorted(parse_spans(text, self._time_style))
            return tuple((a[1], b[0]) for a, b in pairwise(windows) if a[1] < b[0])

        return self._read(key, lambda cell: between(text_of(cell)), lambda _: ())

    def moments(self, key: str) -> list[tuple[float, ...]]:
        return self._read(key, _moments, lambda _: ())

    def _others(self, key: str, kind: str) -> list[Any]:
        if key not in self._kinds:
            return [None] * len(self.table.rows)
        if kind == "flag":
            return self._flags(key)
        if kind == "words":
            return list(map(parse_words, self.texts(key)))
        if kind == "spans":
            return self._read(key, self._spans, lambda unread: ((unread, unread),))
        if kind == "date":
            cells = self._cells(key)
            return [
                cell.date().isoformat() if isinstance(cell, datetime) else text_of(cell)
                for cell in cells
            ]
        return self.texts(key)

    def _spans(self, cell: Cell) -> Spans:
        return parse_spans(text_of(cell), self._time_style)

    def texts(self, key: str) -> list[str]:
        return [text_of(cell) for cell in self._cells(key)]

    def _flags(self, key: str) -> list[bool]:
        return self._read(
            key, lambda cell: bool(cell_values.parse_yes_no(text_of(cell))), lambda _: False
        )

    def numbers(self, key: str) -> list[float | None]:
        if key not in self._kinds:
            return [None] * len(self.table.rows)
        if self._kinds[key] == "degrees":
            return self._read(key, _degrees, _kept)
        decimal, unit = self._decimal(key), self.table.units[self.table.columns[key]]
        if self._kinds[key] == "minutes":
            factor = MINUTES_IN.get(unit, 1.0) if unit else self._unnamed_unit(key, decimal)
            return self._read(key, lambda cell: minutes_in(cell, decimal, factor), _kept)
        if (own := self._units[key]) in MEASURES:
            factor = MEASURES[own].get(unit.rstrip("s")) or self._unnamed_unit(key, decimal)
            return self._read(key, lambda cell: _measure(cell, own, decimal, factor), _kept)
        self._note_mixed_units(key)
        factor = KM_IN.get(unit, 1.0) if key.rpartition(".")[2] in ("x", "y") else 1.0
        return self._read(key, lambda cell: number_in(cell, decimal, factor), _kept)

    def _unnamed_unit(self, key: str, decimal: DecimalMark) -> float:
        """No driver's day is 13 minutes long, and no truck is full at 7.5 kg."""
        if key not in _SMALL_IN_OWN_UNIT:
            return 1.0
        most, own, larger, factor = _SMALL_IN_OWN_UNIT[key]
        bare = [cell for cell in self._cells(key) if re.fullmatch(r"[\d.,]+", text_of(cell))]
        with contextlib.suppress(CellError):
            if (
                0
                < (largest := max((number_in(cell, decimal) or 0 for cell in bare), default=0))
                <= most
            ):
                where = self.table.where(None, key)
                text = f"{sentence(where)} names no unit, and goes up to {largest:g}."
                answer = self._findings.ask(
                    f"unit:{where}", text, {larger: larger, own: own}, larger
                )
                return factor if answer == larger else 1.0
        return 1.0

    def numbers_or(self, key: str, default: float) -> list[float]:
        return [default if value is None else value for value in self.numbers(key)]

    def _needed(self, key: str) -> list[float]:
        values = self.numbers(key)
        for row, value in zip(self.table.rows, values, strict=True):
            if value is None and key in self._kinds:
                self.table.reject(self._findings, row, key, "is missing")
        return [Unreadable("", "is missing") if value is None else value for value in values]

    def positions(self, key: str) -> list[tuple[float | None, float | None]]:
        """Latitude and longitude in one cell."""
        return self._read(key, _position, lambda unread: (unread, unread))

    def windows(self, open_key: str, close_key: str, window_key: str = "") -> list[Window]:
        """From two columns, or from one that holds both ends."""
        ends: list[list[Window]] = [
            self._read(open_key, partial(self._ends, open_key, True, False), lambda u: (u, None)),
            self._read(close_key, partial(self._ends, close_key, False, True), lambda u: (None, u)),
            self._read(window_key, partial(self._ends, window_key, False, False), lambda u: (u, u)),
        ]
        windows: list[Window] = []
        overnight = []
        for row, *parts in zip(self.table.rows, *ends, strict=True):
            opens, closes = (
                next((p[end] for p in parts if p[end] is not None), None) for end in (0, 1)
            )
            windows.append((opens, closes))
            if opens and closes is not None and closes < min(opens, MINUTES_A_DAY):
                overnight.append((row.number, f"{clock(opens)}–{clock(closes)}"))
        key = next((key for key in (close_key, window_key) if key in self._kinds), open_key)
        if overnight and self._ends_next_day(key, overnight):
            return [(opens, cell_values.past_midnight(opens, closes)) for opens, closes in windows]
        return windows

    def note(self, key: str, text: str) -> None:
        self._findings.notes.append(f"{sentence(self.table.where(None, key))}: {text}")

    def _cells(self, key: str) -> list[Cell]:
        column = self.table.columns.get(key)
        return ["" if column is None else row.at(column) for row in self.table.rows]

    def _read(
        self, key: str, parse: Callable[[Cell], Value], unread: Callable[[Unreadable], Value]
    ) -> list[Value]:
        known: dict[Cell, Value] = {}
        values = []
        for row, cell in zip(self.table.rows, self._cells(key), strict=True):
            try:
                if cell not in known:
                    known[cell] = parse(cell)
            except CellError as error:
                hint = "; save the file with its formulas calculated" * text_of(cell).startswith(
                    "="
                )
                self.table.reject(self._findings, row, key, f"{error}{hint}")
                values.append(unread(Unreadable(text_of(cell), str(error))))
            else:
                values.append(known[cell])
        return values

    def _typed(self, key: str) -> list[str]:
        return [cell for cell in self._cells(key) if isinstance(cell, str)]

    @cached_property
    def _marks(self) -> dict[str, dict[str | None, str]]:
        amounts = (
            k for k, kind in self._kinds.items() if kind in ("number", "count", "money", "minutes")
        )
        return {key: marks_in(self._typed(key)) for key in amounts}

    def _decimal(self, key: str) -> DecimalMark:
        elsewhere = {mark for marks in self._marks.values() for mark in marks}
        if not elsewhere & {".", ","}:
            degrees = [key for key, kind in self._kinds.items() if kind == "degrees"]
            elsewhere = {
                mark for key in degrees for mark in ".," if mark in "".join(self._typed(key))
            }
        where, separator = self.table.where(None, key), self.table.grid.separator
        return choose_decimal(self._marks[key], elsewhere, separator, where, self._findings)

    def _note_mixed_units(self, key: str) -> None:
        units = sorted({cell_values.unit_in(text) for text in set(self._typed(key))} - {""})
        if len(units) > 1:
            self.note(key, f"mixes {listing(units)}. The figures are taken as they stand.")

    @cached_property
    def _time_texts(self) -> list[str]:
        keys = [key for key, kind in self._kinds.items() if kind in ("time", "window", "spans")]
        return list(dict.fromkeys(text for key in keys for text in self.texts(key)))

    @cached_property
    def _time_style(self) -> TimeStyle:
        texts = [part for text in self._time_texts for part in split_spans(text)]
        ends = [end for text in texts for end in cell_values.split_window(text) or [text]]
        return choose_time_style(ends, self.table.grid.where(), self._findings)

    @cached_property
    def _days(self) -> dict[str, int]:
        """For each time that has a date, the days since the earliest."""
        dates = read_dates(self._time_texts)
        first = min(dates.values(), default=date.min)
        if len(set(dates.values())) > 1:
            last = max(dates.values())
            self._findings.notes.append(
                f"The times run from {first} to {last}. {first} is the planning day."
            )
        return {text: (day - first).days for text, day in dates.items()}

    def _ends(self, key: str, opens: bool, closes: bool, cell: Cell) -> Window:
        """The ends of a window that this cell gives. A lone time in a window column is both."""
        if cell == "":
            return None, None
        if isinstance(cell, timedelta):
            time = cell.total_seconds() / 60
            return None if closes else time, None if opens else time
        text, shift = text_of(cell), 0
        if (dated := DATE.match(text)) and text in self._days:
            text, shift = text[dated.end() :], self._days[text] * MINUTES_A_DAY
        in_minutes = self.table.units[self.table.columns[key]].startswith("min")
        style: TimeStyle = "minutes" if in_minutes else self._time_style
        if len(split_spans(text)) > 1:
            windows = parse_spans(text, style)
            return min(windows)[0] + shift, max(last for _, last in windows) + shift
        ends = cell_values.split_window(text) or ("" if closes else text, "" if opens else text)
        try:
            first, last = (cell_values.parse_time(end, style) for end in ends)
        except CellError:
            raise CellError(text_of(cell), "is not a time such as 8:00 or 13:00-15:00") from None
        return None if first is None else first + shift, None if last is None else last + shift

    def _ends_next_day(self, key: str, overnight: list[tuple[int, str]]) -> bool:
        where = self.table.where(None, key)
        rows = rows_named([number for number, _ in overnight])
        text = f"{sentence(where)}, {rows}: {overnight[0][1]} ends before it starts."
        options = {"next": "it ends the next day", "mistake": "it is a mistake, to be mended"}
        return self._findings.ask(f"overnight:{where}", text, options, "next") == "next"


def _measure(cell: Cell, unit: str, decimal: DecimalMark, factor: float) -> float | None:
    if isinstance(cell, str):
        return cell_values.parse_measure(cell, unit, decimal, factor)
    return number_in(cell, decimal, factor)


def _moments(cell: Cell) -> tuple[float, ...]:
    return parse_moments(text_of(cell))


def _kept(unread: Unreadable) -> float | None:
    return unread


def _degrees(cell: Cell) -> float | None:
    return cell if isinstance(cell, float) else cell_values.parse_degrees(text_of(cell))


def _position(cell: Cell) -> tuple[float | None, float | None]:
    text = text_of(cell).strip("()[] ")
    if not text:
        return None, None
    for separator in (";", ", ", ",", " ", "/"):
        if len(parts := text.split(separator)) == 2:
            return cell_values.parse_degrees(parts[0]), cell_values.parse_degrees(parts[1])
    raise CellError(text, "is not a position such as 55.458, 12.182")
