"""Opens a spreadsheet by what it holds, whatever it is called."""

import re
from pathlib import Path

from dockplan.files.atomic import read_limited
from dockplan.files.sheets.layout import sheet_role
from dockplan.files.sheets.to_cells.delimited import read_delimited
from dockplan.files.sheets.to_cells.encodings import decode
from dockplan.files.sheets.to_cells.grid import LIST_LIMIT, PLACES_LIMIT, ROADS_LIMIT, Book, Limit
from dockplan.files.sheets.to_cells.workbook import COMPOUND, ZIP, read_workbook
from dockplan.model.errors import InputError

_WEB_PAGE = re.compile(
    rb"\W*<(!doctype|html|table|meta|head|body|div|\?xml)|MIME-Version", re.IGNORECASE
)
_LIMITS = {"places": PLACES_LIMIT, "plan": PLACES_LIMIT, "km": ROADS_LIMIT, "minutes": ROADS_LIMIT}


def load_book(path: Path, code_page: str = "", limit: Limit = LIST_LIMIT) -> Book:
    data, source = read_limited(path), str(path)
    if _WEB_PAGE.match(data[:2000].replace(b"\0", b"")):
        what = f"a web page or XML text named {path.suffix or 'like a spreadsheet'}"
        advice = "open it in your spreadsheet program and save it as xlsx"
        raise InputError(f"is {what}, not a spreadsheet; {advice}", source)
    if data.startswith((*ZIP, COMPOUND)):
        grids = read_workbook(data, source, lambda name: _LIMITS.get(sheet_role(name), limit))
        book = Book(source, grids)
    else:
        text, encoding, choices = decode(data, source, code_page)
        book = Book(source, (read_delimited(text, source, limit),), encoding, choices)
    if not any(grid.rows for grid in book.grids):
        raise InputError("is empty", source)
    return book
