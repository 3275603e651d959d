"""The menu's entries for spreadsheets. Each asks for its own file."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtWidgets import QWidget

from dockplan.facade.spreadsheets import write_day_workbook
from dockplan_gui.document import Document
from dockplan_gui.file_dialogs import WORKBOOK, ask_sources, ask_target, write_in_background
from dockplan_gui.importing.orders_dialog import ImportDialog
from dockplan_gui.importing.roads_dialog import RoadsDialog
from dockplan_gui.tasks import TaskRunner

_SHEETS = "Spreadsheets (*.xlsx *.xlsm *.xlsb *.xls *.ods *.csv *.tsv *.txt);;All files (*)"
_SAMPLE_ORDERS = 3


def import_orders(
    parent: QWidget,
    document: Document,
    tasks: TaskRunner,
    path: Path | None = None,
    records: str = "",
) -> ImportDialog | None:
    """`records` may say that the list is of "trucks" or of "places"."""
    paths = [path] if path else ask_sources(parent, f"Import {records or 'orders'}", _SHEETS)
    if not paths:
        return None
    dialog = ImportDialog(parent, document, tasks, paths[0], records)
    dialog.open()
    return dialog


def import_roads(
    parent: QWidget, document: Document, tasks: TaskRunner, path: Path | None = None
) -> RoadsDialog | None:
    title = "Import roads: one table, or one of km and one of minutes"
    paths = [path] if path else ask_sources(parent, title, _SHEETS, several=True)
    if not paths:
        return None
    dialog = RoadsDialog(parent, document, tasks, paths)
    dialog.open()
    return dialog


def save_template(parent: QWidget, document: Document, tasks: TaskRunner) -> None:
    """The day's dock, trucks, places and roads, with a few of its orders to show the way."""
    day = replace(document.instance, orders=document.instance.orders[:_SAMPLE_ORDERS])
    if path := ask_target(parent, document, "Save a template", "template", WORKBOOK):
        write_in_background(
            document, tasks, path, lambda _: write_day_workbook(path, day, every_column=True)
        )


def export_day_workbook(parent: QWidget, document: Document, tasks: TaskRunner) -> None:
    if document.problems:
        # A value that could not be read would be written as a blank, and so be lost.
        advice = "Mend the day's problems first, or use File > Save, which keeps them."
        document.notify(advice, "warning")
    elif path := ask_target(parent, document, "Save the day as a workbook", "day", WORKBOOK):
        day, plan = document.instance, document.plan
        write_in_background(document, tasks, path, lambda _: write_day_workbook(path, day, plan))
