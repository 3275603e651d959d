"""The marks of xls, xlsb and ods workbooks."""

import io
import struct
import zipfile
from collections.abc import Iterator
from xml.etree import ElementTree

from dockplan.files.sheets.to_cells.archive import related_parts
from dockplan.files.sheets.to_cells.grid import Broken
from dockplan.files.sheets.to_cells.marks import Marks

_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}
# The records of MS-XLSB, section 2.3.2. Those of cells with a value are numbered 2 to 11.
_ROW, _ERROR_CELLS, _VALUE_CELLS, _SHEET = 0, (3, 11), range(2, 12), 156
_ROW_IS_HIDDEN = 0x10


def xls_marks(data: bytes) -> dict[str, Marks]:
    import xlrd

    found = {}
    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    for sheet in book.sheets():
        hidden = {row + 1 for row, about in sheet.rowinfo_map.items() if about.hidden}
        hidden_columns = {n for n, about in sheet.colinfo_map.items() if about.hidden}
        marks = found[sheet.name] = Marks(hidden, hidden_columns)
        for row in range(sheet.nrows):
            for column, kind in enumerate(sheet.row_types(row)):
                if kind == xlrd.XL_CELL_ERROR:
                    marks.cells[row + 1, column] = _error(sheet.cell_value(row, column))
    return found


def xlsb_marks(archive: zipfile.ZipFile) -> dict[str, Marks]:
    parts, found = related_parts(archive, "xl/workbook.bin"), {}
    for kind, body in _records(archive.read("xl/workbook.bin")):
        if kind == _SHEET:
            relation, rest = _wide_text(body[8:])
            found[_wide_text(rest)[0]] = _xlsb_sheet(archive.read(parts[relation]))
    return found


def _xlsb_sheet(data: bytes) -> Marks:
    marks, row = Marks(), 0
    for kind, body in _records(data):
        if kind == _ROW:
            row = struct.unpack_from("<I", body)[0] + 1
            if body[11] & _ROW_IS_HIDDEN:
                marks.hidden_rows.add(row)
        elif kind in _VALUE_CELLS:
            marks.reach(row, column := struct.unpack_from("<I", body)[0])
            if kind in _ERROR_CELLS:
                marks.cells[row, column] = _error(body[8])
    return marks


def _records(data: bytes) -> Iterator[tuple[int, bytes]]:
    """Each starts with its kind and its size, written seven bits to a byte."""
    at = 0
    while at < len(data):
        head = [0, 0]
        for part in range(2):
            for shift in range(0, 28, 7):
                head[part] |= (data[at] & 0x7F) << shift
                at += 1
                if data[at - 1] < 0x80:
                    break
        yield head[0], data[at : at + head[1]]
        at += head[1]


def _wide_text(data: bytes) -> tuple[str, bytes]:
    end = 4 + 2 * struct.unpack_from("<I", data)[0]
    return data[4:end].decode("utf-16-le"), data[end:]


def _error(code: int) -> Broken:
    return Broken(_ERRORS.get(code, "#N/A"))


def ods_marks(archive: zipfile.ZipFile) -> dict[str, Marks]:
    found, marks, row = {}, Marks(), 1
    with archive.open("content.xml") as stream:
        for _, element in ElementTree.iterparse(stream):
            if element.tag.endswith("}table-row"):
                row += _ods_row(element, row, marks)
                element.clear()
            elif element.tag.endswith("}table"):
                found[_attributes(element).get("name", "")] = marks
                marks, row = Marks(), 1
    return found


def _ods_row(element: ElementTree.Element, row: int, marks: Marks) -> int:
    """Gives how many rows the element stands for."""
    about, column = _attributes(element), 0
    rows = int(about.get("number-rows-repeated", 1))
    for cell in element:
        own = _attributes(cell)
        columns = int(own.get("number-columns-repeated", 1))
        if "value-type" in own or "formula" in own:
            marks.reach(row + rows - 1, column + columns - 1)
            if about.get("visibility", "visible") != "visible":
                marks.hidden_rows.update(range(row, row + min(rows, 10_000)))
            if "error" in cell.attrib.values():
                marks.cells[row, column] = Broken("".join(cell.itertext()) or "#N/A")
            elif "value-type" not in own and not len(cell):
                marks.cells[row, column] = Broken("=" + own["formula"].partition("=")[2])
        column += columns
    return rows


def _attributes(element: ElementTree.Element) -> dict[str, str]:
    return {key.rpartition("}")[2]: value for key, value in element.items()}
