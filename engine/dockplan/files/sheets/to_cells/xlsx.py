"""The cells of an xlsx workbook."""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from itertools import islice
from typing import Any

from dockplan.files.sheets.to_cells.grid import Cell, Grid, Limit, Row, collect
from dockplan.model.errors import InputError

MOST_UNPACKED = 200_000_000
# Styles and shared texts are loaded whole before the first row can be counted.
_MOST_UNPACKED_BESIDE_SHEETS = 30_000_000
_MOST_SHEETS = 200
_LAST_ROW = 1_048_576
_LAST_COLUMN = 16_384
_TALLEST_MERGE = 10_000
_MERGE = re.compile(rb'mergeCell ref="([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})"')
_NO_SAVED_VALUE = re.compile(rb"</f>(?:<v ?/>|<v></v>)?</c>")
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")


def read_xlsx(data: bytes, source: str, limit_for: Callable[[str], Limit]) -> tuple[Grid, ...]:
    """Every worksheet, the visible ones first."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")
            _check_archive(archive, source)
            sheets = _worksheets(data, values=True)
            return tuple(_grid(sheet, data, archive, limit_for(sheet.title)) for sheet in sheets)
    except InputError:
        raise
    except Exception as error:
        # A damaged part surfaces as whatever the line that met it happens to raise.
        message = "is damaged or is not an xlsx workbook; open it and save it again as xlsx"
        raise InputError(message, source) from error


def _check_archive(archive: zipfile.ZipFile, source: str) -> None:
    """zipfile never unpacks more than a part declares, so the declared sizes can be trusted."""
    parts = archive.infolist()
    if "mimetype" in archive.namelist():
        raise InputError("is an OpenDocument file; save it as xlsx or CSV", source)
    texts = [part for part in parts if "/media/" not in part.filename]
    sheets = [part for part in texts if re.search(r"worksheets/[^/]+$", part.filename)]
    beside = sum(
        part.file_size for part in set(texts) - set(sheets) if "pivot" not in part.filename
    )
    if sum(part.file_size for part in parts) > MOST_UNPACKED:
        raise InputError("unpacks to more than the limit of 200 MB", source)
    if beside > _MOST_UNPACKED_BESIDE_SHEETS:
        raise InputError("has more than the limit of 30 MB of texts and styles", source)
    if any(part.file_size > max(5_000_000, 150 * part.compress_size) for part in texts):
        raise InputError("unpacks to more than the limit of 150 times its size", source)
    if len(sheets) > _MOST_SHEETS:
        raise InputError(f"has more than the limit of {_MOST_SHEETS} sheets", source)
    for part in texts:
        if part.filename.endswith((".xml", ".rels")):
            _check_xml(archive, part, source)


def _check_xml(archive: zipfile.ZipFile, part: zipfile.ZipInfo, source: str) -> None:
    """Refuses what the parser would be busy with for long before any limit could be applied."""
    with archive.open(part) as stream:
        if b"<!DOCTYPE" in stream.read(4096).replace(b"\0", b""):
            raise InputError("declares XML entities, which no workbook does", source)
        while "worksheets/" in part.filename and (chunk := stream.read(1_000_000)):
            if b"row" not in chunk and chunk.count(b"c>") > _LAST_COLUMN:
                raise InputError(f"has a row of more than {_LAST_COLUMN:,} cells", source)


def _worksheets(data: bytes, values: bool) -> list[Any]:
    from openpyxl import load_workbook

    book = load_workbook(io.BytesIO(data), read_only=True, data_only=values, keep_links=False)
    return sorted(book.worksheets[:_MOST_SHEETS], key=lambda s: s.sheet_state != "visible")


def _grid(sheet: Any, data: bytes, archive: zipfile.ZipFile, limit: Limit) -> Grid:
    grid = collect(sheet.title, _rows(sheet), limit)
    if grid.too_large:
        return grid
    # Streaming, openpyxl tells of neither merged cells nor formulas that were never calculated.
    xml = archive.read(sheet._worksheet_path)
    if _NO_SAVED_VALUE.search(xml):
        twin = next(s for s in _worksheets(data, values=False) if s.title == sheet.title)
        grid = collect(sheet.title, _rows(sheet, twin), limit)
    return _with_merges_filled(grid, islice(_MERGE.finditer(xml), limit.rows))


def _rows(sheet: Any, formulas: Any = None) -> Iterator[Row]:
    streams = []
    for stream in filter(None, (sheet, formulas)):
        # Many programs write a wrong size, which would cut the sheet short.
        stream.reset_dimensions()
        streams.append(islice(stream.iter_rows(), _LAST_ROW))
    for number, (row, *formula_row) in enumerate(zip(*streams, strict=True), 1):
        if formula_row:
            pairs = zip(row, formula_row[0], strict=True)
            row = [f if c.value is None and c.data_type == "n" else c for c, f in pairs]
        cells = ["" if cell.value is None else _cell(cell, sheet.parent.epoch) for cell in row]
        # Blank cells are kept where there are absurdly many, so that they count to the limit.
        while cells and cells[-1] == "" and len(cells) <= 2000:
            cells.pop()
        yield Row(number, tuple(cells))


def _cell(cell: Any, epoch: datetime) -> Cell:
    value = cell.value
    if isinstance(value, str):
        return _ESCAPE.sub(_unescaped, value.strip().strip("\ufeff\u200b"))
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, int) and (abs(value) >= 10**15 or re.fullmatch("00+", cell.number_format)):
        return str(value).zfill(cell.number_format.count("0"))
    if isinstance(value, int | float):
        return float(value)
    if isinstance(value, time):
        value = datetime.combine(date.min, value) - datetime.min
    if isinstance(value, datetime) and value.year <= 1904:
        # A time past midnight in a clock format comes back as the first days of the calendar.
        value -= epoch if epoch.year == 1904 else datetime(1899, 12, 31)
    if isinstance(value, timedelta):
        return timedelta(seconds=round(value.total_seconds()))
    return value if isinstance(value, datetime) else str(value)


def _unescaped(escape: re.Match[str]) -> str:
    code = int(escape[1], 16)
    return "\ufffd" if 0xD800 <= code <= 0xDFFF else chr(code)


def _with_merges_filled(grid: Grid, merges: Iterator[re.Match[bytes]]) -> Grid:
    """A cell merged down over several rows holds for each of them."""
    from openpyxl.utils import column_index_from_string

    rows = {row.number: row for row in grid.rows}
    budget = 50 * _TALLEST_MERGE
    for merge in merges:
        column, top = column_index_from_string(merge[1].decode()) - 1, int(merge[2])
        below = range(top + 1, min(int(merge[3]), top + _TALLEST_MERGE) + 1)
        if top not in rows or rows[top].at(column) == "" or (budget := budget - len(below)) < 0:
            continue
        for number in rows.keys() & below:
            cells = [
                rows[number].at(index) for index in range(max(column + 1, len(rows[number].cells)))
            ]
            cells[column] = rows[top].at(column)
            rows[number] = Row(number, tuple(cells))
    return replace(grid, rows=tuple(rows.values()))
