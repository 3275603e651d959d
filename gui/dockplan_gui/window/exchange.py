"""Imports and exports. Their modules are heavy, and are loaded when first used."""

from pathlib import Path
from typing import TYPE_CHECKING, Literal

from dockplan.files.json_plan import read_plan, write_plan
from dockplan.model.plan import Plan
from dockplan.solving.result import is_proven
from dockplan_gui.file_dialogs import FileKind, ask_sources, ask_target, write_in_background
from dockplan_gui.tasks import TaskContext

if TYPE_CHECKING:
    from dockplan_gui.window.main_window import MainWindow

Import = Literal["import_orders", "import_roads", "save_template", "export_day_workbook"]
Report = Literal["export_pdf", "export_workbook", "export_csv", "export_map"]

PLAN_FILTER = "Plans (*.json *.dockplan)"
MODEL_KINDS = (FileKind("LP files", ".lp"), FileKind("MPS files", ".mps"))


def run_import(window: "MainWindow", name: Import) -> None:
    from dockplan_gui.importing import actions

    getattr(actions, name)(window, window.document, window.tasks)


def run_report(window: "MainWindow", name: Report) -> None:
    from dockplan_gui.reports import actions

    getattr(actions, name)(window, window.document, window.tasks)


def open_sheet(window: "MainWindow", path: Path) -> None:
    """A workbook of a whole day is opened; a list of orders is imported into the day in hand."""

    def look(_: TaskContext) -> bool:
        from dockplan.files.sheets.day_from_file import is_whole_day

        return is_whole_day(path)

    def proceed(whole: bool) -> None:
        from dockplan_gui.importing.actions import import_orders

        if whole:
            window.files.open_day(path)
        else:
            import_orders(window, window.document, window.tasks, path)

    window.tasks.start("sheet", look, proceed)


def generate_day(window: "MainWindow") -> None:
    from dockplan_gui.studies.generator_dialog import ask_for_day

    if (instance := ask_for_day(window, window.tasks)) is not None:
        window.files.new(instance)


def import_plan(window: "MainWindow") -> None:
    def adopt(plan: Plan) -> None:
        window.document.apply("Import plan", plan=plan)

    if paths := ask_sources(window, "Import a plan", PLAN_FILTER):
        window.tasks.start("import plan", lambda _: read_plan(paths[0]), adopt)


def export_plan(window: "MainWindow") -> None:
    document = window.document
    path = ask_target(window, document, "Export the plan", "plan", FileKind("Plans", ".json"))
    day, plan, bound = document.instance, document.plan, document.bound
    if path is None or plan is None or document.evaluation is None:
        return
    profit = document.evaluation.profit
    status = "optimal" if is_proven(profit, bound) else "feasible"

    def write(_: TaskContext) -> None:
        from dockplan.insight.unserved import explain_unserved

        unserved = explain_unserved(day, plan)
        write_plan(path, plan, status=status, profit=profit, bound=bound, unserved=unserved)

    write_in_background(document, window.tasks, path, write)


def export_model(window: "MainWindow") -> None:
    day = window.document.instance
    path = ask_target(window, window.document, "Export the model", "model", *MODEL_KINDS)
    if path is None:
        return

    def write(_: TaskContext) -> None:
        from dockplan.exact.paper_milp.method import write_model

        write_model(day, path)

    write_in_background(window.document, window.tasks, path, write)
