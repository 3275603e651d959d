"""The same rows as xls, xlsb, ods and odd kinds of xlsx. "#N/A" is written as an error cell."""

import io
import re
import struct
import zipfile

import xlwt

from support.sheets import saved, saved_workbook

_RELATIONS = "http://schemas.openxmlformats.org/package/2006/relationships"


def zipped(parts):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return data.getvalue()


def xls(folder, rows, hidden):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Orders")
    for number, row in enumerate(rows):
        sheet.row(number).hidden = number + 1 in hidden
        for column, value in enumerate(row):
            if value == "#N/A":
                sheet.row(number).set_cell_error(column, 0x2A)
            else:
                sheet.write(number, column, value)
    book.save(folder / "orders.xls")
    return folder / "orders.xls"


def xlsb(folder, rows, hidden):
    def record(kind, body=b""):
        head = bytes([kind]) if kind < 128 else bytes([kind & 127 | 128, kind >> 7])
        return head + bytes([len(body)]) + body

    def wide(text):
        return struct.pack("<I", len(text)) + text.encode("utf-16-le")

    sheet = record(129) + record(148, struct.pack("<4I", 0, len(rows) - 1, 0, 20)) + record(145)
    for number, row in enumerate(rows):
        flags = 0x10 * (number + 1 in hidden)
        sheet += record(0, struct.pack("<IIHBBBI", number, 0, 300, 0, flags, 0, 0))
        for column, value in enumerate(row):
            cell = struct.pack("<II", column, 0)
            if value == "#N/A":
                sheet += record(3, cell + b"\x2a")
            elif isinstance(value, str):
                sheet += record(6, cell + wide(value))
            else:
                sheet += record(5, cell + struct.pack("<d", value))
    entry = record(156, struct.pack("<II", 0, 1) + wide("rId1") + wide("Orders"))
    link = '<Relationship Id="rId1" Type="worksheet" Target="worksheets/sheet1.bin"/>'
    parts = {
        "xl/workbook.bin": record(131)
        + record(143)
        + entry
        + record(144)
        + record(157)
        + record(132),
        "xl/_rels/workbook.bin.rels": f'<Relationships xmlns="{_RELATIONS}">{link}</Relationships>',
        "xl/worksheets/sheet1.bin": sheet + record(146) + record(130),
    }
    return saved(folder, zipped(parts), "orders.xlsb")


def ods(folder, rows, hidden):
    def cell(value):
        kind = 'office:value-type="string"'
        if value == "#N/A":
            kind += ' office:string-value="" calcext:value-type="error"'
        elif not isinstance(value, str):
            kind = f'office:value-type="float" office:value="{value}"'
        return f"<table:table-cell {kind}><text:p>{value}</text:p></table:table-cell>"

    body = "".join(
        f'<table:table-row table:visibility="{"filter" if number in hidden else "visible"}">'
        f"{''.join(map(cell, row))}</table:table-row>"
        for number, row in enumerate(rows, 1)
    )
    names = " ".join(
        f'xmlns:{name}="urn:{name}"' for name in ("office", "table", "text", "calcext")
    )
    parts = {
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": "<manifest/>",
        "content.xml": f"<office:document-content {names}><office:body><office:spreadsheet>"
        '<table:table table:name="Orders">'
        f"{body}</table:table></office:spreadsheet></office:body></office:document-content>",
    }
    return saved(folder, zipped(parts), "orders.ods")


def xlsx(folder, rows, hidden, rewrite=lambda xml: xml):
    def hide(book):
        for number in hidden:
            book["Orders"].row_dimensions[number].hidden = True

    with zipfile.ZipFile(saved_workbook(folder, {"Orders": rows}, hide)) as archive:
        parts = {name: rewrite(archive.read(name).decode()) for name in archive.namelist()}
    return saved(folder, zipped(parts), "orders.xlsx")


def strict_xlsx(folder, rows, hidden):
    def strict(xml):
        old = r"http://schemas.openxmlformats.org/(spreadsheetml|officeDocument)/2006"
        return re.sub(old, r"http://purl.oclc.org/ooxml/\1", xml)

    return xlsx(folder, rows, hidden, strict)


def xlsx_with_prefixes_and_no_addresses(folder, rows, hidden):
    def terse(xml):
        if "<sheetData" not in xml:
            return xml
        xml = re.sub(r'<c r="\w+"', "<c", xml).replace("xmlns=", "xmlns:x=")
        return re.sub(r"<(/?)(?=\w)", r"<\1x:", xml)

    return xlsx(folder, rows, hidden, terse)


WRITERS = [xls, xlsb, ods, xlsx, strict_xlsx, xlsx_with_prefixes_and_no_addresses]
