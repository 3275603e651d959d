"""Imports and writes whole spreadsheets.

It is slow to load, so the window imports it when it is first needed.
"""

from dockplan.files.sheets.day_from_file import import_roads, is_whole_day, load_road_books
from dockplan.files.sheets.layout import ORDER_COLUMNS, PLACE_DETAILS
from dockplan.files.sheets.to_cells.any_format import load_book
from dockplan.files.sheets.to_day.findings import ENCODING, Findings, Question
from dockplan.files.sheets.to_day.headings import column_keys, match_columns, squashed
from dockplan.files.sheets.to_day.importer import CLASHES, Imported, import_book
from dockplan.files.sheets.to_day.order_table import FIELD_KEYS, LAYOUT
from dockplan.files.sheets.to_day.position_checks import DOCK_POSITION
from dockplan.files.sheets.to_day.table_in_sheet import SheetTable
from dockplan.files.sheets.writing.day_workbook import write_day_workbook
from dockplan.files.sheets.writing.plan_workbook import write_plan_csv, write_plan_workbook
