"""The cells of a workbook: xlsx, xlsm, xlsb, xls or ods. Calamine reads the values."""

import io
import zipfile
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import date, datetime, time, timedelta

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from dockplan.files.sheets.to_cells.archive import check_archive
from dockplan.files.sheets.to_cells.grid import Cell, CellGrid, Limit, Row, collect, typed
from dockplan.files.sheets.to_cells.marks import Marks
from dockplan.files.sheets.to_cells.other_marks import ods_marks, xls_marks, xlsb_marks
from dockplan.files.sheets.to_cells.xlsx_marks import xlsx_marks
from dockplan.model.errors import InputError

ZIP, COMPOUND = (b"PK\x03\x04", b"PK\x05\x06"), b"\xd0\xcf\x11\xe0"
# Calamine holds a whole rectangle, from the first filled cell to the last.
_MOST_CELLS_SPANNED = 20_000_000
_MOST_CELLS_MERGED = 500_000
_OWN_HEADING = "Workbook version"


def read_workbook(
    data: bytes, source: str, limit_for: Callable[[str], Limit]
) -> tuple[CellGrid, ...]:
    """Every worksheet, the visible ones first."""
    try:
        grids = list(_grids(data, source, limit_for))
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:
        # A damaged part surfaces as whatever the line that met it raises, a panic in Rust included.
        message = "is damaged, has a password or is not a workbook; open it and save it as xlsx"
        raise InputError(message, source) from error
    # In a workbook that Dockplan saved, every text is as the day had it.
    is_saved = any(_OWN_HEADING in grid.rows[0].cells for grid in grids if grid.rows)
    grids = [replace(grid, is_saved=True) if is_saved else _tidied(grid) for grid in grids]
    return tuple(sorted(grids, key=lambda grid: grid.is_hidden))


def _marks(data: bytes, source: str) -> dict[str, Marks]:
    if data.startswith(COMPOUND):
        return xls_marks(data)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_archive(archive, source)
        if "content.xml" in archive.namelist():
            return ods_marks(archive)
        is_binary = "xl/workbook.bin" in archive.namelist()
        return xlsb_marks(archive) if is_binary else xlsx_marks(archive)


def _grids(data: bytes, source: str, limit_for: Callable[[str], Limit]) -> Iterator[CellGrid]:
    marks = _marks(data, source)
    far = {name for name, own in marks.items() if own.height * own.width > _MOST_CELLS_SPANNED}
    if far and b"content.xml" in data:
        # This format is read whole when it is opened.
        raise InputError(f"sheet {min(far)} {_too_far(marks[min(far)])}", source)
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    for about in book.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        name, own = about.name, marks.get(about.name, Marks())
        if name in far:
            grid = CellGrid(name, (Row(1, ("…",)),), too_large=_too_far(own))
        else:
            sheet = book.get_sheet_by_name(name)
            grid = _with_merges(collect(name, _rows(sheet, own), limit_for(name)), sheet)
        is_hidden = about.visible != SheetVisibleEnum.Visible
        rows, columns = frozenset(own.hidden_rows), frozenset(own.hidden_columns)
        yield replace(grid, is_hidden=is_hidden, hidden_rows=rows, hidden_columns=columns)


def _too_far(marks: Marks) -> str:
    reach = f"row {marks.height:,} and column {marks.width:,}"
    return f"has values as far as {reach}; delete what stands outside the table"


def _rows(sheet: CalamineSheet, marks: Marks) -> Iterator[Row]:
    special: dict[int, dict[int, Cell]] = defaultdict(dict)
    for (number, column), cell in marks.cells.items():
        special[number][column] = cell
    margin: list[Cell] = [""] * (sheet.start[1] if sheet.start else 0)
    for number, values in enumerate(sheet.iter_rows() if sheet.start else (), 1):
        if number in special or values.count("") < len(values):
            cells = [v if type(v) is float or type(v) is str else _cell(v) for v in values]
            yield _row(number, margin + cells, special.pop(number, {}))
    yield from (_row(number, [], cells) for number, cells in sorted(special.items()))


def _row(number: int, cells: list[Cell], others: dict[int, Cell]) -> Row:
    for column, cell in others.items():
        cells += [""] * (column + 1 - len(cells))
        cells[column] = cell
    while cells and cells[-1] == "":
        cells.pop()
    return Row(number, tuple(cells))


def _cell(value: object) -> Cell:
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, int):
        return float(value)
    if isinstance(value, time):
        value = datetime.combine(date.min, value) - datetime.min
    if isinstance(value, date) and not isinstance(value, datetime):
        value = datetime.combine(value, time())
    if isinstance(value, datetime) and value.year <= 1904:
        # A time past midnight in a clock format comes back as the first days of the calendar.
        value -= datetime(1904, 1, 1) if value.year == 1904 else datetime(1899, 12, 31)
    if isinstance(value, timedelta):
        return timedelta(seconds=round(value.total_seconds()))
    if isinstance(value, datetime):
        return (value + timedelta(seconds=0.5)).replace(microsecond=0)
    return str(value)


def _tidied(grid: CellGrid) -> CellGrid:
    def tidy(cell: Cell) -> Cell:
        return typed(cell.strip().strip("\ufeff\u200b")) if type(cell) is str else cell

    rows = (Row(row.number, tuple(map(tidy, row.cells))) for row in grid.rows)
    return replace(grid, rows=tuple(row for row in rows if row.filled()))


def _with_merges(grid: CellGrid, sheet: CalamineSheet) -> CellGrid:
    """A cell merged down over several rows holds for each of them."""
    rows, merged = {row.number: row for row in grid.rows}, set()
    budget = _MOST_CELLS_MERGED
    for (top, column), (bottom, _) in sheet.merged_cell_ranges or ():
        cell = rows[top + 1].at(column) if top + 1 in rows else ""
        if cell != "" and (budget := budget - (bottom - top)) >= 0:
            for number in filter(rows.__contains__, range(top + 2, bottom + 2)):
                rows[number] = _row(number, list(rows[number].cells), {column: cell})
                merged.add((number, column))
    return replace(grid, rows=tuple(rows.values()), merged=frozenset(merged))
