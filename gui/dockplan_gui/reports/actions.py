"""The menu's exports. Each asks for its own file, unless it is given a path."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QBuffer, QSize
from PySide6.QtGui import QImageWriter
from PySide6.QtWidgets import QWidget

from dockplan.facade.day import Instance
from dockplan.facade.files import write_atomically
from dockplan.facade.plan import Plan, evaluate, explain_unserved, sheet_marks
from dockplan.facade.spreadsheets import write_plan_csv, write_plan_workbook
from dockplan.facade.wording import count
from dockplan_gui.document import Document
from dockplan_gui.file_dialogs import (
    CSV,
    PDF,
    PNG,
    WORKBOOK,
    FileKind,
    ask_target,
    write_in_background,
)
from dockplan_gui.reports.pdf import write_pdf
from dockplan_gui.tasks import TaskContext, TaskRunner
from dockplan_gui.views.map.picture import map_image

MAP_SIZE = QSize(1400, 1000)

Writer = Callable[[Path, Instance, Plan, float | None, TaskContext], None]


def export_pdf(
    parent: QWidget, document: Document, tasks: TaskRunner, path: Path | None = None
) -> None:
    _export(parent, document, tasks, path, "sheets", PDF, write_pdf)


def export_changed_pdf(
    parent: QWidget, document: Document, tasks: TaskRunner, path: Path | None = None
) -> None:
    """Export the sheets that are not as they were last printed."""
    if document.evaluation is None:
        return
    old, new = document.printed, sheet_marks(document.instance, document.evaluation)
    if changed := [truck for truck in new | old if old.get(truck) != new.get(truck)]:
        _export(
            parent, document, tasks, path, "changed sheets", PDF, partial(write_pdf, only=changed)
        )
    else:
        document.notify("No driver's sheet has changed since the sheets were last printed.")


def export_workbook(
    parent: QWidget, document: Document, tasks: TaskRunner, path: Path | None = None
) -> None:
    def write(path: Path, day: Instance, plan: Plan, bound: float | None, _: TaskContext) -> None:
        write_plan_workbook(path, day, evaluate(day, plan), explain_unserved(day, plan), bound)

    _export(parent, document, tasks, path, "plan", WORKBOOK, write)


def export_csv(
    parent: QWidget, document: Document, tasks: TaskRunner, path: Path | None = None
) -> None:
    def write(path: Path, day: Instance, plan: Plan, bound: float | None, _: TaskContext) -> None:
        write_plan_csv(path, day, evaluate(day, plan))

    _export(parent, document, tasks, path, "stops", CSV, write)


def export_map(
    parent: QWidget, document: Document, tasks: TaskRunner, path: Path | None = None
) -> None:
    if target := path or ask_target(parent, document, "Export the map", "map", PNG):
        day, plan = document.instance, document.shown_plan
        write_in_background(document, tasks, target, lambda _: write_map(target, day, plan))


def write_map(path: Path, instance: Instance, plan: Plan | None) -> None:
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    if not QImageWriter(buffer, b"png").write(map_image(instance, plan, MAP_SIZE)):
        raise OSError("The picture could not be made.")
    write_atomically(path, bytes(buffer.data().data()))


def _export(
    parent: QWidget,
    document: Document,
    tasks: TaskRunner,
    path: Path | None,
    what: str,
    kind: FileKind,
    write: Writer,
) -> None:
    if document.evaluation is None:
        lack = "Mend the day's problems" if document.problems else "Solve the day"
        document.notify(f"{lack} first: there is no plan to export.", "warning")
        return
    target = path or ask_target(parent, document, f"Export the {what}", what, kind)
    # A run may have ended while the file dialog was open.
    day, plan, evaluation = document.instance, document.plan, document.evaluation
    if target and plan is not None and evaluation is not None:
        broken = len(evaluation.violations)
        caution = f"The plan breaks {count(broken, 'rule')}." if broken else ""
        file, bound = document.path, document.bound

        def work(task: TaskContext) -> dict[str, str]:
            write(target, day, plan, bound, task)
            return sheet_marks(day, evaluation) if kind is PDF else {}

        def note_printed(marks: dict[str, str]) -> None:
            if marks and document.path == file and document.instance.name == day.name:
                document.mark_printed(marks)

        write_in_background(document, tasks, target, work, caution, note_printed)
