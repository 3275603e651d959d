"""A study's results as rows, for the terminal, the window and CSV."""

import codecs
from dataclasses import dataclass
from pathlib import Path

from dockplan.files.atomic import write_atomically
from dockplan.files.sheets.writing.xlsx_and_csv import Heading, OutputSheet, csv_bytes
from dockplan.model.wording import money, number

Cell = str | float | None


@dataclass(frozen=True)
class StudyColumn:
    """`key` heads a CSV column and `title` one that people read."""

    key: str
    title: str
    decimals: int | None = None

    def show(self, cell: Cell) -> str:
        if cell is None or isinstance(cell, str):
            return cell or ""
        return number(cell, 6) if self.decimals is None else money(cell, self.decimals)


@dataclass(frozen=True)
class StudyTable:
    """Figures stay numbers until they are shown."""

    columns: tuple[StudyColumn, ...]
    rows: tuple[tuple[Cell, ...], ...]

    def is_text(self, column: int) -> bool:
        return any(isinstance(row[column], str) for row in self.rows)

    def as_text(self) -> str:
        """Aligned columns, without those that are empty."""
        shown = []
        for index, column in enumerate(self.columns):
            cells = [column.title, *(column.show(row[index]) for row in self.rows)]
            if any(cells[1:]):
                pad = str.ljust if self.is_text(index) else str.rjust
                width = max(map(len, cells))
                shown.append([pad(cell, width) for cell in cells])
        return "\n".join("  ".join(line).rstrip() for line in zip(*shown, strict=True))

    def write_csv(self, path: Path) -> None:
        sheet = OutputSheet("", [Heading(column.key) for column in self.columns], self.rows)
        # Scripts read these tables, and would take the mark for part of the first column's name.
        write_atomically(path, csv_bytes(sheet).removeprefix(codecs.BOM_UTF8))
