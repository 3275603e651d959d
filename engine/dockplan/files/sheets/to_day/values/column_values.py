"""A table's columns as the values of declared fields."""

import contextlib
import math
import re
from collections.abc import Sequence
from functools import cached_property, partial
from typing import Any, TypeVar

from dockplan.files.sheets.to_cells.grid import Cell, text_of
from dockplan.files.sheets.to_day.findings import Findings, sentence
from dockplan.files.sheets.to_day.table_in_sheet import SheetTable
from dockplan.files.sheets.to_day.values import cell_values
from dockplan.files.sheets.to_day.values.cell_reader import CellReader
from dockplan.files.sheets.to_day.values.cell_values import CellError, DecimalMark, Unreadable
from dockplan.files.sheets.to_day.values.equipment import equipment_in
from dockplan.files.sheets.to_day.values.list_cells import parse_moments
from dockplan.files.sheets.to_day.values.notation import choose_decimal, marks_in
from dockplan.files.sheets.to_day.values.time_columns import TimeColumns
from dockplan.files.sheets.to_day.values.units import (
    UnitScale,
    amount_in,
    money_factor,
    number_in,
    scale_of,
    unit_in,
    unknown_unit,
)
from dockplan.files.sheets.vocabulary import bare, bare_words
from dockplan.model.day.fields import Field, fields_of
from dockplan.model.day.instance import MAX_ROUNDS, Dock
from dockplan.model.errors import Problem
from dockplan.model.wording import listing, number

Record = TypeVar("Record")

# A column that names no unit is likelier in this one if its largest figure lies between these.
_LIKELIER = {
    "max_duty_minutes": ("h", 0, 24),
    "max_driving_minutes": ("h", 0, 24),
    "break_after_minutes": ("h", 0, 12),
    "max_weight": ("t", 0, 60),
    "service_minutes": ("s", 299, 1e9),
    "x": ("m", 20_000, 1e9),
    "y": ("m", 20_000, 1e9),
}


class Columns(CellReader):
    def __init__(self, table: SheetTable, findings: Findings, dock: Dock | None = None) -> None:
        super().__init__(table, findings)
        self.times = TimeColumns(table, findings, dock)
        self._fields = {field.key: field for field in table.fields}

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
                spans = self.times.windows(prefix + field.after, key, both)
                found[field.after], found[field.key] = ([s[end] for s in spans] for end in (0, 1))
            elif field.numeric:
                found[field.key] = self._needed(key) if field.needed else self.numbers(key)
            else:
                found[field.key] = self._others(key, field.kind)
        return {
            f.key: [f.default if value in (None, "") else f.typed(value) for value in found[f.key]]
            for f in fields
        }

    def moments(self, key: str) -> list[tuple[float, ...]]:
        return self.read(key, lambda cell: parse_moments(text_of(cell)), lambda _: ())

    def answers(self, key: str) -> list[bool | None]:
        """Give yes or no for each row, and None for a blank."""
        return self.read(key, lambda cell: cell_values.parse_yes_no(text_of(cell)), lambda _: None)

    def _others(self, key: str, kind: str) -> list[Any]:
        if key not in self.kinds:
            return [None] * len(self.table.rows)
        if kind == "flag":
            return list(map(bool, self.answers(key)))
        if kind == "words":
            return equipment_in(self.table, key, self.findings)
        if kind == "spans":
            return self.times.spans(key)
        if kind == "date":
            return [str(self.times.date_in(text) or text) for text in self.texts(key)]
        return self.texts(key)

    def numbers(self, key: str) -> list[float | None]:
        if key not in self.kinds:
            return [None] * len(self.table.rows)
        if self.kinds[key] == "degrees":
            return self.read(key, _degrees, _kept)
        if key == "max_rounds":
            return self.read(key, partial(_rounds, decimal=self._decimal(key)), _kept)
        values = self._figures(key, self._decimal(key))
        if self.kinds[key] != "money" or (factor := money_factor(self.heading(key))) == 1:
            return values
        return [
            round(value * factor, 9) if value and math.isfinite(value) else value
            for value in values
        ]

    def heading(self, key: str) -> str:
        """With whatever else names the column's unit."""
        return self.table.units[self.table.columns[key]] if key in self.kinds else ""

    def _figures(self, key: str, decimal: DecimalMark) -> list[float | None]:
        if scale := scale_of(self._fields[key]):
            unit = self._unit(key, scale, decimal)
            return self.read(key, lambda cell: amount_in(cell, scale, decimal, unit), _kept)
        self._note_mixed_units(key)
        return self.read(key, lambda cell: number_in(cell, decimal), _kept)

    def _unit(self, key: str, scale: UnitScale, decimal: DecimalMark) -> str:
        """Of the column's bare numbers. No driver's day is 13 minutes long."""
        written, where = self.heading(key), self.table.where(None, key)
        # With a row for each stop, one column serves both sides.
        name = key if self.table.twins is None else key.replace("pickup.", "delivery.")
        if named := unit_in(written, scale):
            return self.findings.unit(name, scale.options, named)
        if unknown := unknown_unit(written, scale):
            return ask_for_unit(name, scale, unknown, where, self.findings)
        part = key.rpartition(".")[2]
        likelier, low, high = _LIKELIER.get(part, ("", 0, 0))
        twins = [k for k in self.kinds if k.rpartition(".")[2] in "xy"] if part in "xy" else [key]
        largest = max(self._largest(twin, decimal) for twin in twins) if likelier else 0
        if low < largest <= high and not self.table.grid.is_saved:
            subject = "The x and y columns name" if part in "xy" else f"{sentence(where)} names"
            text = f"{subject} no unit, and the figures go up to {number(largest)}."
            return self.findings.unit(
                "grid" if part in "xy" else name, scale.options, likelier, text
            )
        return self.findings.unit(name, scale.options, scale.own)

    def _largest(self, key: str, decimal: DecimalMark) -> float:
        plain = {cell for cell in self.cells(key) if re.fullmatch(r"[\d.,]+", text_of(cell))}
        with contextlib.suppress(CellError):
            return max((number_in(cell, decimal) or 0 for cell in plain), default=0)
        return 0

    def numbers_or(self, key: str, default: float) -> list[float]:
        return [default if value is None else value for value in self.numbers(key)]

    def _needed(self, key: str) -> list[float]:
        values = self.numbers(key)
        for row, value in zip(self.table.rows, values, strict=True):
            if value is None and key in self.kinds:
                self.table.reject(self.findings, row, key, "is missing")
        return [Unreadable("", "is missing") if value is None else value for value in values]

    def addresses(self, prefix: str = "") -> list[str]:
        """Each in one line, from all the columns that hold a part."""
        blank = [""] * len(self.table.rows)
        keys = (
            prefix + part for part in ("address", "house", "line2", "postcode", "town", "state")
        )
        columns = (self.texts(key) if key in self.kinds else blank for key in keys)
        return list(map(_in_one_line, *columns))

    def positions(self, key: str) -> list[tuple[float | None, float | None]]:
        """Latitude and longitude in one cell."""
        return self.read(
            key, lambda c: cell_values.parse_position(text_of(c)), lambda unread: (unread, unread)
        )

    def _typed(self, key: str) -> list[str]:
        return [cell for cell in self.cells(key) if isinstance(cell, str)]

    @cached_property
    def _marks(self) -> dict[str, dict[str | None, str]]:
        amounts = (
            k for k, kind in self.kinds.items() if kind in ("number", "count", "money", "minutes")
        )
        return {key: marks_in(self._typed(key)) for key in amounts}

    def _decimal(self, key: str) -> DecimalMark:
        elsewhere = {mark for marks in self._marks.values() for mark in marks}
        if not elsewhere & {".", ","}:
            degrees = [key for key, kind in self.kinds.items() if kind == "degrees"]
            elsewhere = {
                mark for key in degrees for mark in ".," if mark in "".join(self._typed(key))
            }
        where, separator = self.table.where(None, key), self.table.grid.separator
        return choose_decimal(self._marks[key], elsewhere, separator, where, self.findings)

    def _note_mixed_units(self, key: str) -> None:
        units = sorted({cell_values.unit_in(text) for text in set(self._typed(key))} - {""})
        if len(units) > 1:
            self.note(key, f"mixes {listing(units)}. The figures are taken as they stand.")


def ask_for_unit(key: str, scale: UnitScale, unknown: str, where: str, findings: Findings) -> str:
    """There is no likeliest answer, so the column is a problem until one is given."""
    text = f'{sentence(where)} is in "{unknown}", which is not a known unit of {scale.noun}.'
    unit = findings.unit(key, {"": "not known yet", **scale.options}, "", text)
    if not unit:
        known = listing(list(scale.options.values()), joint="or")
        findings.problems.append(Problem(f'"{unknown}" is not a known unit; use {known}', where))
    return unit


def _kept(unread: Unreadable) -> float | None:
    return unread


def _rounds(cell: Cell, decimal: DecimalMark) -> float | None:
    """Read 3, 3x and 3 trips alike. No limit is the most that a truck may have."""
    if bare(text_of(cell)) in bare_words("word", "unlimited"):
        return MAX_ROUNDS
    counted = re.fullmatch(r"(\d+) ?[^\W\d]+", text_of(cell))
    return number_in(counted[1] if counted else cell, decimal)


def _degrees(cell: Cell) -> float | None:
    return float(cell) if isinstance(cell, float) else cell_values.parse_degrees(text_of(cell))


def _in_one_line(street: str, house: str, more: str, postcode: str, town: str, state: str) -> str:
    """A second line of a letter or two belongs to the house's number."""
    # Programs write the numbers of a column with blanks as 2.0, which would be found as house 20.
    house, postcode = (re.sub(r"^(\d+)[.,]0+$", r"\1", text) for text in (house, postcode))
    house, more = (f"{house} {more}", "") if house and len(more) <= 2 else (house, more)
    parts = (f"{street} {house}", more, f"{postcode} {town}", state if town or postcode else "")
    return ", ".join(filter(None, map(str.strip, parts)))
