"""CSV, TSV and their relatives."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from dockplan.files.sheets.to_cells.grid import CellGrid, Limit, Row, collect, typed
from dockplan.model.errors import InputError

_SEPARATORS = "\t;,|"
_HINT = re.compile(r'"?sep=(.)"?[,;\t]*(?:\r\n|\r|\n)', re.IGNORECASE)
_SAMPLE = 200_000
# Empty rows count towards no other limit, and a spreadsheet has no more rows than this.
_MOST_LINES = 2_300_000


def read_delimited(text: str, source: str, limit: Limit) -> CellGrid:
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if hint := _HINT.match(text):
        text = text[hint.end() :]
    separator = hint[1] if hint and hint[1] in _SEPARATORS else _separator(text[:_SAMPLE])
    # A sheet that was formatted to its last row is exported with a million rows of separators.
    last_line_ends = re.search(r"[\r\n]|$", text[(end := len(text.rstrip(f"{separator}\r\n"))) :])
    text = text[: end + (last_line_ends.end() if last_line_ends else 0)]
    return collect("", _rows(text, separator, source, limit), limit, separator)


def _records(lines: Iterator[str], separator: str) -> Iterator[list[str]]:
    return csv.reader(lines, delimiter=separator, skipinitialspace=True)


def _separator(sample: str) -> str:
    """The one that splits most rows alike. Decimal commas split rows too, so commas yield."""

    def evenness(separator: str) -> float:
        try:
            records = list(islice(_records(io.StringIO(sample, newline=""), separator), 60))
        except csv.Error:
            return 0
        widths = Counter(len(record) for record in records if len(record) > 1)
        return max((rows * min(width, 4) for width, rows in widths.items()), default=0)

    return max(_SEPARATORS, key=lambda s: evenness(s) * (0.7 if s in ",|" else 1))


def _lines(text: str, separator: str, source: str, limit: Limit) -> Iterator[str]:
    for number, line in enumerate(re.finditer(r"[^\r\n]*(?:\r*\n|\r|$)", text)):
        if number > _MOST_LINES or text.count(separator, *line.span()) > limit.cells:
            raise InputError(f"is too large; {limit.wording}", source)
        yield line[0]
    # An open quotation mark swallows this last line, which gives it away.
    yield "\x1a"


def _rows(text: str, separator: str, source: str, limit: Limit) -> Iterator[Row]:
    number = 0
    try:
        lines = _lines(text, separator, source, limit)
        for number, record in enumerate(_records(lines, separator), 1):
            if record and record[-1] != "\x1a" and record[-1].endswith("\x1a"):
                raise InputError(f'row {number}: a quotation mark (") is never closed', source)
            yield Row(number, tuple(map(_cleaned, record)))
    except csv.Error:
        message = f'row {number + 1}: a cell is too long; is a quotation mark (") never closed?'
        raise InputError(message, source) from None


def _cleaned(cell: str) -> str:
    cell = cell.strip().strip("\ufeff\u200b\x1a")
    # ="0041" is how exports keep a spreadsheet from dropping the zeros.
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') else typed(cell)
