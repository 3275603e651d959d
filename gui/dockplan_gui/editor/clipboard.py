"""Blocks of cells on the clipboard, as spreadsheets write them."""

import csv
import io
from collections.abc import Iterable, Sequence

from PySide6.QtGui import QGuiApplication

from dockplan.facade.files import DecimalMark, decimal_mark
from dockplan_gui.editor.values import own_decimal_mark

Block = list[list[str]]

_FORMULA_STARTS = ("=", "+", "-", "@")
# Not on the clipboard: a QMimeData that Python made can crash the program as it exits.
_headings_of_copy: dict[str, list[str]] = {}


def copy_block(rows: Iterable[Sequence[str]], headings: Sequence[str] = ()) -> None:
    """The `headings` are for a paste in this window."""
    text = io.StringIO()
    csv.writer(text, "excel-tab", lineterminator="\n").writerows(rows)
    QGuiApplication.clipboard().setText(text.getvalue())
    _headings_of_copy.clear()
    _headings_of_copy[QGuiApplication.clipboard().text()] = list(headings)


def pasted_headings() -> list[str]:
    return _headings_of_copy.get(QGuiApplication.clipboard().text(), [])


def pasted_block() -> Block:
    text = QGuiApplication.clipboard().text()
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), "excel-tab", strict=True))
    except csv.Error:
        rows = [line.split("\t") for line in text.splitlines()]
    return [[_unguarded(cell) for cell in row] or [""] for row in rows]


def guarded(name: str) -> str:
    """A spreadsheet would run a pasted name like =1+1; behind an apostrophe it stays text."""
    return f"'{name}" if name.startswith(_FORMULA_STARTS) else name


def _unguarded(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and cell[1:].startswith(_FORMULA_STARTS) else cell


def decimal_mark_of(numbers: Iterable[str]) -> DecimalMark:
    """How to read 1,234: as the other numbers show, or else as the user's system does."""
    marks = {decimal_mark(text) for text in numbers} & {".", ","}
    return own_decimal_mark() if len(marks) != 1 else "," if "," in marks else "."
