"""The printable plan: an overview, a sheet for each driver, and the dock sheet."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QBuffer, QLocale, QMarginsF
from PySide6.QtGui import QPageLayout, QPageSize, QPainter, QPdfWriter

from dockplan.facade.day import Instance
from dockplan.facade.files import write_atomically
from dockplan.facade.plan import Plan, evaluate
from dockplan_gui.reports.blocks import Typesetter
from dockplan_gui.reports.dock_sheet import dock_sheet
from dockplan_gui.reports.driver_sheet import driver_sheet, withdrawn_sheet
from dockplan_gui.reports.overview import overview
from dockplan_gui.reports.pages import FOOT, HEAD, Section, draw_page, paginate
from dockplan_gui.tasks import TaskContext

_MARGIN_MM = 13
_LETTER_COUNTRIES = (QLocale.Country.Canada, QLocale.Country.Mexico, QLocale.Country.UnitedStates)


def write_pdf(
    path: Path,
    instance: Instance,
    plan: Plan,
    bound: float | None = None,
    task: TaskContext | None = None,
    only: Sequence[str] | None = None,
) -> None:
    """Write the plan's sheets, from any thread. A task that is stopped writes nothing.

    With `only`, it has just these trucks' sheets, and the dock's.
    """
    task, buffer = task or TaskContext(), QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = _writer(buffer, instance.name)
    setter = Typesetter(writer.width(), writer.height() - HEAD - FOOT)
    date = "" if instance.date in instance.name else instance.date
    printed = f"Dockplan, {datetime.now():%Y-%m-%d %H:%M}"
    stamp = " · ".join(filter(None, [instance.name[:60], date, printed]))
    with QPainter(writer) as painter:
        for index, section in enumerate(_sections(setter, instance, plan, bound, only)):
            task.report(index / (len(only or plan.routes_by_truck) + 2))
            pages = paginate(section.blocks, setter.room)
            for number, blocks in enumerate(pages, 1):
                if task.stopped():
                    return
                if index or number > 1:
                    writer.newPage()
                name = section.name_in_foot or section.title[:25]
                place = f"{name}, page {number} of {len(pages)}"
                draw_page(painter, setter, section, blocks, writer.height(), (stamp, place))
    write_atomically(path, bytes(buffer.data().data()))


def _writer(buffer: QBuffer, title: str) -> QPdfWriter:
    writer = QPdfWriter(buffer)
    writer.setTitle(title or "Plan")
    writer.setCreator("Dockplan")
    writer.setResolution(96)
    letter = QLocale.system().territory() in _LETTER_COUNTRIES
    writer.setPageSize(
        QPageSize(QPageSize.PageSizeId.Letter if letter else QPageSize.PageSizeId.A4)
    )
    writer.setPageMargins(QMarginsF(*[_MARGIN_MM] * 4), QPageLayout.Unit.Millimeter)
    return writer


def _sections(
    setter: Typesetter,
    instance: Instance,
    plan: Plan,
    bound: float | None,
    only: Sequence[str] | None,
) -> Iterator[Section]:
    evaluation = evaluate(instance, plan)
    if only is None:
        yield overview(setter, instance, plan, evaluation, bound)
    for truck in evaluation.truck_by_id if only is None else only:
        if day := evaluation.truck_by_id.get(truck):
            yield driver_sheet(setter, instance, plan, evaluation, day)
        else:
            yield withdrawn_sheet(setter, instance, truck)
    if evaluation.trucks:
        yield dock_sheet(setter, instance, plan, evaluation)
