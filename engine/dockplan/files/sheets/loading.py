"""Opens a spreadsheet by what it holds, whatever it is called."""

from pathlib import Path

from dockplan.files.atomic import read_limited
from dockplan.files.sheets.decoding import CODE_PAGES, decode
from dockplan.files.sheets.delimited import read_delimited
from dockplan.files.sheets.fields import sheet_role
from dockplan.files.sheets.findings import Findings
from dockplan.files.sheets.grid import LIST_LIMIT, PLACES_LIMIT, ROADS_LIMIT, Book, Limit
from dockplan.files.sheets.xlsx_reading import read_xlsx
from dockplan.model.errors import InputError

ENCODING = "encoding"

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


def ask_encoding(book: Book, findings: Findings) -> None:
    """The answer takes effect when the file is loaded again with it."""
    if book.encodings:
        options = {page: f"{words} – {CODE_PAGES[page]}" for page, words in book.encodings}
        text = "The file is not UTF-8 and does not name its encoding. Check the spelling of names."
        findings.ask(ENCODING, text, options, book.encoding)
