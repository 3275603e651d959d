"""Imports and exports. Their modules are heavy, and are loaded when first used."""

from functools import partial
from pathlib import Path
from typing import Literal

from PySide6.QtWidgets import QWidget

from dockplan.facade.files import read_plan, write_plan
from dockplan.facade.plan import Plan
from dockplan_gui.file_dialogs import FileKind, ask_sources, ask_target, write_in_background
from dockplan_gui.tasks import TaskContext, TaskRunner
from dockplan_gui.window.files import Files

Import = Literal["import_orders", "import_roads", "save_template", "export_day_workbook"]
Report = Literal["export_pdf", "export_changed_pdf", "export_workbook", "export_csv", "export_map"]

PLAN_FILTER = "Plans (*.json *.dockplan)"
PLAN_KIND = FileKind("Plans", ".json")
MODEL_KINDS = (FileKind("LP files", ".lp"), FileKind("MPS files", ".mps"))


class Exchange:
    def __init__(self, window: QWidget, files: Files, tasks: TaskRunner) -> None:
        self._window, self._files = window, files
        self._document, self._tasks = files.document, tasks

    def run_import(self, name: Import) -> None:
        from dockplan_gui.importing import actions

        getattr(actions, name)(self._window, self._document, self._tasks)

    def run_report(self, name: Report) -> None:
        from dockplan_gui.reports import actions

        getattr(actions, name)(self._window, self._document, self._tasks)

    def open_sheet(self, path: Path) -> None:
        """A workbook of a whole day is opened; a list of orders goes into the day in hand."""

        def look(_: TaskContext) -> bool:
            from dockplan.facade.spreadsheets import is_whole_day

            return is_whole_day(path)

        def proceed(whole: bool) -> None:
            from dockplan_gui.importing.actions import import_orders

            if whole:
                self._files.open_day(path)
            else:
                import_orders(self._window, self._document, self._tasks, path)

        self._tasks.start("sheet", look, proceed)

    def generate_day(self) -> None:
        from dockplan_gui.studies.generator_dialog import ask_for_day

        if (instance := ask_for_day(self._window, self._tasks)) is not None:
            self._files.new(instance)

    def import_plan(self) -> None:

        def adopt(plan: Plan) -> None:
            self._document.apply("Import plan", plan=plan)

        if paths := ask_sources(self._window, "Import a plan", PLAN_FILTER):
            self._tasks.start("import plan", lambda _: read_plan(paths[0]), adopt)

    def export_plan(self) -> None:
        document = self._document
        path = ask_target(self._window, document, "Export the plan", "plan", PLAN_KIND)
        day, plan, bound = document.instance, document.plan, document.bound
        if path is None or plan is None or (evaluation := document.evaluation) is None:
            return

        write = partial(write_plan, path, day, plan, evaluation.profit, bound)
        write_in_background(document, self._tasks, path, lambda _: write())

    def export_model(self) -> None:
        def write(path: Path, _: TaskContext) -> None:
            from dockplan.facade.proofs import write_model

            write_model(day, path)

        document, day = self._document, self._document.instance
        if path := ask_target(self._window, document, "Export the model", "model", *MODEL_KINDS):
            write_in_background(document, self._tasks, path, partial(write, path))
