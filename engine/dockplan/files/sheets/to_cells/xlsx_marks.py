"""The marks of an xlsx workbook. Its XML is searched, as parsing it takes ten times as long."""

import html
import re
import zipfile
from collections.abc import Iterator
from functools import cache
from typing import IO
from xml.etree import ElementTree

from dockplan.files.sheets.to_cells.archive import related_parts
from dockplan.files.sheets.to_cells.grid import Broken, Cell, Shown, column_letters
from dockplan.files.sheets.to_cells.marks import Marks

_CHUNK = 4_000_000
_FILLED_CELL = re.compile(rb"<c(\s[^>]*+|)(?<!/)>(.*?)</c>", re.DOTALL)
_HIDDEN_ROW = re.compile(rb'<row\s(?=[^>]*\bhidden="(?:1|true)")[^>]*?\br="(\d+)"')
_HIDDEN_COLUMNS = re.compile(
    rb'<col\s(?=[^>]*\bhidden="(?:1|true)")(?=[^>]*\bmin="(\d{1,5})")[^>]*\bmax="(\d{1,5})"'
)
_ADDRESS = re.compile(rb'\sr="([A-Z]{1,3})(\d{1,7})"')
_STYLE = re.compile(rb'\ss="(\d+)"')
_VALUE = re.compile(rb"<v[^>/]*>([^<]+)")
_FORMULA = re.compile(rb"<f(?:[^>]*/>|[^>]*>([^<]*))")
_LITERAL = r'(?:"[^"]*"|\\.|[-/])*'
_NAME_FORMAT = re.compile(rf"({_LITERAL})(General|[#,]*0+(?:\.[0#]+)?) ?({_LITERAL})")
_LONGEST_NUMBER = 15


def xlsx_marks(archive: zipfile.ZipFile) -> dict[str, Marks]:
    book = next(p for p in related_parts(archive, "").values() if p.endswith("workbook.xml"))
    parts = related_parts(archive, book)
    styles = next((part for part in parts.values() if part.endswith("styles.xml")), "")
    formats = _name_formats(archive.read(styles)) if styles in archive.namelist() else {}
    found = {}
    for sheet in ElementTree.fromstring(archive.read(book)).iterfind(".//{*}sheet"):
        relation = next(value for key, value in sheet.items() if key.endswith("}id"))
        with archive.open(parts[relation]) as stream:
            found[sheet.get("name", "")] = _marks(stream, formats)
    return found


def _name_formats(styles: bytes) -> dict[bytes, re.Match[str]]:
    """By style, the formats that pad a whole number or put words around a number."""
    root = ElementTree.fromstring(styles)
    codes = {f.get("numFmtId"): f.get("formatCode", "") for f in root.iterfind(".//{*}numFmt")}
    used = (codes.get(style.get("numFmtId"), "") for style in root.iterfind("{*}cellXfs/{*}xf"))
    return {
        str(number).encode(): found
        for number, code in enumerate(used)
        if (found := _NAME_FORMAT.fullmatch(code))
        and (found[1] or found[3] or re.fullmatch("00+", code))
    }


def _marks(stream: IO[bytes], formats: dict[bytes, re.Match[str]]) -> Marks:
    marks = Marks()
    for xml in _whole_rows(stream):
        if b"hidden" in xml:
            marks.hidden_rows.update(map(int, _HIDDEN_ROW.findall(xml)))
            for first, last in _HIDDEN_COLUMNS.findall(xml):
                marks.hidden_columns.update(range(int(first) - 1, int(last)))
        for attributes, body in _FILLED_CELL.findall(xml) if b"</c>" in xml else ():
            if body and (address := _ADDRESS.search(attributes)):
                place = int(address[2]), _column(address[1])
                marks.reach(*place)
                is_plain = not formats and len(body) < _LONGEST_NUMBER + 7 and b"<f" not in body
                may_be_special = not is_plain or b't="e"' in attributes
                if may_be_special and (cell := _special(attributes, body, formats)) is not None:
                    marks.cells[place] = cell
    return marks


def _special(attributes: bytes, body: bytes, formats: dict[bytes, re.Match[str]]) -> Cell | None:
    value = found[1] if (found := _VALUE.search(body)) else b""
    if b't="e"' in attributes:
        return Broken(value.decode() or "#N/A")
    # A formula that gives an empty text has that as its value.
    is_text = b't="str"' in attributes and b"<v" in body
    if not value and not is_text and (formula := _FORMULA.search(body)) and b"<is" not in body:
        return Broken("=" + html.unescape((formula[1] or b"").decode()))
    if not re.fullmatch(rb"[\d.]+", value) or (b" t=" in attributes and b't="n"' not in attributes):
        return None
    if (style := _STYLE.search(attributes)) and (form := formats.get(style[1])):
        before, after = (re.sub(r'"|\\(.)', r"\1", form[part]) for part in (1, 3))
        digits = value.decode().zfill(len(form[2]) * form[2].isdigit())
        return Shown(float(value), before + digits + after)
    is_long = value.isdigit() and len(value) > _LONGEST_NUMBER
    return Shown(float(value), value.decode()) if is_long else None


def _whole_rows(stream: IO[bytes]) -> Iterator[bytes]:
    """In pieces that end with a row, without prefixes, and with an address on every cell."""
    rest, row, column = b"", 0, 0
    is_prefixed: bool | None = None

    def addressed(tag: re.Match[bytes]) -> bytes:
        nonlocal row, column
        given = re.search(rb'\sr="([A-Z]*)(\d+)"', tag[0])
        if tag[1] == b"row":
            row, column = int(given[2]) if given else row + 1, -1
            return tag[0] if given else b'<row r="%d"' % row + tag[2]
        column = _column(given[1]) if given else column + 1
        return tag[0] if given else f'<c r="{column_letters(column)}{row}"'.encode() + tag[2]

    while xml := rest + (more := stream.read(_CHUNK)):
        end = xml.rfind(b"row>") + 4 if more and b"row>" in xml else 0 if more else len(xml)
        xml, rest = xml[:end], xml[end:]
        if is_prefixed is None and xml:
            is_prefixed = b":sheetData" in xml
        if is_prefixed:
            xml = re.sub(rb"(</?)\w+:", rb"\1", xml)
        is_blank = b"</c>" not in xml and b'<row r="' in xml
        if not is_blank and xml.count(b'<c r="') < xml.count(b"<c ") + xml.count(b"<c>"):
            xml = re.sub(rb"<(row|c)\b([^>]*>)", addressed, xml)
        yield xml


@cache
def _column(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters))) - 1
