"""Reads and writes days and plans, and reads the value of a single cell."""

from dockplan.api import write_plan
from dockplan.files.atomic import write_atomically
from dockplan.files.days import JSON_SUFFIXES, SHEET_SUFFIXES, or_draft, read_day
from dockplan.files.examples import example_named, example_path, example_paths
from dockplan.files.json_instance import write_instance
from dockplan.files.json_plan import read_plan
from dockplan.files.mapping import Choices, read_mapping, write_mapping
from dockplan.files.sheets import layout
from dockplan.files.sheets.to_cells.grid import Book, Row, column_letters, text_of
from dockplan.files.sheets.to_day.values import cell_values
from dockplan.files.sheets.to_day.values.cell_values import (
    CellError,
    DecimalMark,
    Unreadable,
    decimal_mark,
)
from dockplan.files.sheets.to_day.values.list_cells import parse_spans, parse_words, respelled
from dockplan.files.sheets.to_day.values.units import amount_in, scale_of
from dockplan.files.sheets.to_day.values.yard_cells import yard_in
from dockplan.version import VERSION
