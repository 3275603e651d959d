"""What a sheet says beside its values, and the reader of values does not tell."""

from dataclasses import dataclass, field

from dockplan.files.sheets.to_cells.grid import Cell


@dataclass
class Marks:
    """`cells` overrule the values, by row number and column. The size is the filled part's."""

    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    cells: dict[tuple[int, int], Cell] = field(default_factory=dict)
    height: int = 0
    width: int = 0

    def reach(self, row: int, column: int) -> None:
        if row > self.height:
            self.height = row
        if column >= self.width:
            self.width = column + 1
