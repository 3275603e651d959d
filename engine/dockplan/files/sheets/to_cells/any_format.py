"""Opens a spreadsheet by what it holds, whatever it is called."""

from pathlib import Path

from dockplan.files.atomic import read_limited
from dockplan.files.sheets.layout import sheet_role
from dockplan.files.sheets.to_cells.delimited import read_delimited
from dockplan.files.sheets.to_cells.encodings import decode
from dockplan.files.sheets.to_cells.grid import LIST_LIMIT, PLACES_LIMIT, ROADS_LIMIT, Book, Limit
from dockplan.files.sheets.to_cells.xlsx import read_xlsx
from dockplan.model.errors import InputError

_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_LIMITS = {"places": PLACES_LIMIT, "plan": PLACES_LIMIT, "km": ROADS_LIMIT, "minutes": ROADS_LIMIT}


def load_book(path: Path, code_page: str = "", limit: Limit = LIST_LIMIT) -> Book:
    data, source = read_limited(path), str(path)
    if data.startswith(_OLD_EXCEL):
        message = (
            "is an old .xls workbook or has a password; save it as xlsx without one, or as CSV"
        )
        raise InputError(message, source)
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        book = Book(
            source, read_xlsx(data, source, lambda name: _LIMITS.get(sheet_role(name), limit))
        )
    else:
        text, encoding, choices = decode(data, source, code_page)
        book = Book(source, (read_delimited(text, source, limit),), encoding, choices)
    if not any(grid.rows for grid in book.grids):
        raise InputError("is empty", source)
    return book
