"""Reads a column cell by cell. A cell that cannot be read is reported, and kept as written."""

from collections.abc import Callable
from typing import TypeVar

from dockplan.files.sheets.to_cells.grid import Cell, text_of
from dockplan.files.sheets.to_day.findings import Findings, sentence
from dockplan.files.sheets.to_day.table_in_sheet import SheetTable
from dockplan.files.sheets.to_day.values.cell_values import CellError, Unreadable

Value = TypeVar("Value")

UNCALCULATED = "save the file with its formulas calculated"


class CellReader:
    """Each method gives one value a row. A field without a column is blank throughout."""

    def __init__(self, table: SheetTable, findings: Findings) -> None:
        self.table, self.findings = table, findings
        self.kinds = {f.key: f.kind for f in table.fields if f.key in table.columns}

    def cells(self, key: str) -> list[Cell]:
        column = self.table.columns.get(key)
        return ["" if column is None else row.at(column) for row in self.table.rows]

    def texts(self, key: str) -> list[str]:
        return [str(text_of(cell)) for cell in self.cells(key)]

    def note(self, key: str, text: str) -> None:
        self.findings.notes.append(f"{sentence(self.table.where(None, key))}: {text}")

    def read(
        self, key: str, parse: Callable[[Cell], Value], unread: Callable[[Unreadable], Value]
    ) -> list[Value]:
        known: dict[Cell, Value] = {}
        values = []
        for row, cell in zip(self.table.rows, self.cells(key), strict=True):
            try:
                if cell not in known:
                    known[cell] = parse(cell)
            except CellError as error:
                hint = f"; {UNCALCULATED}" * text_of(cell).startswith("=")
                self.table.reject(self.findings, row, key, f"{error}{hint}")
                values.append(unread(Unreadable(str(text_of(cell)), str(error))))
            else:
                values.append(known[cell])
        return values
