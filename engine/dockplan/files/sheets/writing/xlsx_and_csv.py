"""Tables as xlsx or CSV. Text is always written as text, whatever it looks like."""

import csv
import io
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from dockplan.model.errors import InputError
from dockplan.model.wording import MINUTES_A_DAY, clock, money

Format = Literal["text", "number", "money", "km", "time"]

_NUMBER_FORMATS: dict[Format, str] = {
    "text": "@",
    "number": "General",
    "money": "#,##0.00",
    "km": "#,##0.0",
    "time": "[hh]:mm",
}
_HEADER_FILL = "1F3A5F"
_LONGEST_TEXT = 32_767
_LONGEST_TIME = 1000 * MINUTES_A_DAY
# What XML cannot hold, and what would pass for an escape.
_TO_ESCAPE = re.compile(
    "[\x00-\x08\x0b-\x1f\ufffe\uffff\ufeff\u200b]|_(?=x[0-9A-Fa-f]{4})|(?<=x005F)_"
)


class Figure(NamedTuple):
    """A value with a format of its own, in a column of mixed ones."""

    value: float | None
    format: Format


Value = str | float | Figure | None


class Heading(NamedTuple):
    title: str
    format: Format = "text"


@dataclass(frozen=True)
class OutputSheet:
    """One table to write. Times are in minutes. None, NaN and infinity are blank cells."""

    title: str
    headings: Sequence[Heading]
    rows: Sequence[Sequence[Value]]
    filterable: bool = True
    widest: int = 45


def csv_bytes(sheet: OutputSheet) -> bytes:
    """Write CSV with a byte-order mark, without which Excel garbles accents."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow([heading.title for heading in sheet.headings])
    for row in sheet.rows:
        cells = zip(row, sheet.headings, strict=True)
        writer.writerow([_csv_cell(value, heading.format) for value, heading in cells])
    return text.getvalue().encode("utf-8-sig", "replace")


def _csv_cell(value: Value, form: Format) -> str:
    if isinstance(value, Figure):
        value, form = value
    if isinstance(value, str):
        # A spreadsheet would run these as formulas.
        risky = value.lstrip().startswith(("=", "+", "-", "@")) or value.startswith(("\t", "\r"))
        return "'" + value if risky else value
    if value is None or not math.isfinite(value):
        return ""
    return clock(value) if form == "time" else f"{round(value, 6):.15g}"


def xlsx_bytes(sheets: Sequence[OutputSheet]) -> bytes:
    from openpyxl import Workbook

    for value in (value for sheet in sheets for row in sheet.rows for value in row):
        if isinstance(value, str) and len(value) > 4000 and len(_escaped(value)) > _LONGEST_TEXT:
            limit = f"the {_LONGEST_TEXT:,} letters of a cell"
            raise InputError(f'"{value[:30]}…" is longer than {limit}')
    book = Workbook(write_only=True)
    book.properties.creator = "Dockplan"
    for sheet in sheets:
        page = book.create_sheet(sheet.title)
        _lay_out(page, sheet)
        page.append([_heading_cell(page, heading) for heading in sheet.headings])
        for row in sheet.rows:
            cells = zip(row, sheet.headings, strict=True)
            page.append([_cell(page, value, heading.format) for value, heading in cells])
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def _lay_out(page: Any, sheet: OutputSheet) -> None:
    from openpyxl.utils import get_column_letter

    for index, heading in enumerate(sheet.headings):
        longest = max((_width(row[index], heading.format) for row in sheet.rows[:300]), default=0)
        column = page.column_dimensions[get_column_letter(index + 1)]
        # The heading shares its cell with the filter's button.
        column.width = min(sheet.widest, max(len(heading.title) + 5, longest + 2, 9))
        # Rows that are typed in later keep their leading zeros and show their times.
        column.number_format = _NUMBER_FORMATS[heading.format]
    page.freeze_panes = "B2" if len(sheet.headings) > 5 else "A2"
    if sheet.filterable:
        page.auto_filter.ref = f"A1:{get_column_letter(len(sheet.headings))}{len(sheet.rows) + 1}"
    page.print_title_rows = "1:1"
    page.page_setup.orientation = "landscape"
    page.page_setup.fitToHeight = 0
    page.sheet_properties.pageSetUpPr.fitToPage = True


def _width(value: Value, form: Format) -> int:
    if isinstance(value, Figure):
        value, form = value
    if isinstance(value, str):
        return len(value)
    return 0 if value is None or form == "time" else len(money(value))


def _heading_cell(page: Any, heading: Heading) -> Any:
    from openpyxl.styles import Alignment, Font, PatternFill

    cell = _cell(page, heading.title, "text")
    cell.font = Font(name="Calibri", size=11, bold=True, color="FFFFFF")
    cell.fill = PatternFill("solid", fgColor=_HEADER_FILL)
    if heading.format != "text":
        cell.alignment = Alignment(horizontal="right", indent=2)
    return cell


def _cell(page: Any, value: Value, form: Format) -> Any:
    from openpyxl.cell import WriteOnlyCell

    if isinstance(value, Figure):
        value, form = value
    if value is None or value == "" or not (isinstance(value, str) or math.isfinite(value)):
        return None
    if form == "time" and not isinstance(value, str):
        value = _time(float(value))
    if isinstance(value, str):
        cell, form = WriteOnlyCell(page, _escaped(value)), "text"
        cell.data_type = "s"
    else:
        # openpyxl would write 16 digits, and a float needs 17 to read back the same.
        cell = WriteOnlyCell(page, repr(float(value)).removesuffix(".0"))
        cell.data_type = "n"
    cell.number_format = _NUMBER_FORMATS[form]
    return cell


def _time(minutes: float) -> float | str:
    """Give a time as a cell's value; as text if it is finer than the second that a cell holds."""
    if 0 <= minutes < _LONGEST_TIME and round(minutes * 60) / 60 == minutes:
        return minutes / MINUTES_A_DAY
    return f"{minutes!r} min"


def _escaped(text: str) -> str:
    text = text.encode("utf-8", "replace").decode()
    return _TO_ESCAPE.sub(lambda found: f"_x{ord(found[0]):04X}_", text)
