"""Retakes the pictures in the manual and the README.

python docs/screenshots.py      (on a desktop, or under xvfb-run; needs pdftoppm)
"""

import os
import subprocess
import tempfile
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication, QWidget

import dockplan
from dockplan_gui import theme
from dockplan_gui.importing.actions import import_orders
from dockplan_gui.launch import prepare
from dockplan_gui.reports.pdf import write_pdf
from dockplan_gui.solving.now_dialog import NowDialog
from dockplan_gui.views.plan_edits.changes_dialog import ChangesDialog
from dockplan_gui.window.main_window import MainWindow

IMAGES = Path(__file__).parent / "images"
SIZE = (1400, 880)
LAPTOP = (1366, 740)
# With units to convert, a cancelled row, a time without am or pm, and one cell that is no number.
ORDER_LIST = """\
Order no,Pallets,Weight (t),Total cost,Revenue,Supplier,Customer,Delivery window,Status
0041,12,4.8,360,1080,Athlone,Galway,1-3,Open
0042,6,2.1,168,480,Mullingar,Sligo,1-3,Open
0043,4,0.9,100,380,Athlone,Limerick,9:00-12:00,Cancelled
0044,9,ask,279,810,Mullingar,Kilkenny,by 15:00,Open
"""


def wait(done: Callable[[], object], milliseconds: int = 300) -> None:
    while True:
        loop = QEventLoop()
        QTimer.singleShot(milliseconds, loop.quit)
        loop.exec()
        if done():
            return


def take(window: MainWindow, widget: QWidget, name: str) -> None:
    wait(lambda: window.tasks.idle)
    widget.grab().toImage().convertToFormat(QImage.Format.Format_RGB888).save(
        str(IMAGES / f"{name}.png"), quality=0
    )


def open_example(window: MainWindow, name: str) -> None:
    window.document.undo_stack.setClean()
    window.files.open_example(name)
    wait(lambda: window.tasks.idle)


def solved_day(window: MainWindow) -> None:
    open_example(window, "site")
    window.choice.choose("lns", seconds=3)
    window.commands["solve"].trigger()
    take(window, window, "window")


def driver_sheet(window: MainWindow, name: str = "driver-sheet") -> None:
    document, path = window.document, Path(os.environ["DOCKPLAN_HOME"], "sheet.pdf")
    write_pdf(path, document.instance, document.plan, only=[document.evaluation.trucks[0].truck])
    picture = IMAGES / name
    subprocess.run(["pdftoppm", "-png", "-r", "80", "-singlefile", path, picture], check=True)


def plan_views(window: MainWindow) -> None:
    page, document = window.workspaces.plan, window.document
    assert document.evaluation is not None
    waiting = [day.truck for day in document.evaluation.trucks if day.waits_for]
    document.select(truck=next(iter(waiting), None))
    for title in ("Transfers", "Not served"):
        page.show_tab(title)
        take(window, page.results, "planning-" + title.lower().replace(" ", "-"))
    document.select()
    page.show_tab("Timeline")
    theme.apply_theme("dark")
    take(window, window, "planning-timeline")
    theme.apply_theme("light")


def breakdown(window: MainWindow) -> None:
    window.commands["replan"].trigger()
    ask = window.findChild(NowDialog)
    ask.time.setText("9:30")
    ask.rows[0].truck.setCurrentIndex(3)
    ask.rows[0].what.setCurrentIndex(1)
    ask.accept()
    review = window.findChild(ChangesDialog)
    review.resize(760, 460)
    take(window, review, "day-to-day-changes")
    review.reject()


def problems(window: MainWindow) -> None:
    page, day = window.workspaces.plan, window.document.instance
    orders = list(day.orders)
    orders[1] = replace(orders[1], quantity=-9.0)
    misspelt = replace(orders[3].pickup, place=orders[3].pickup.place[:-1])
    orders[3] = replace(orders[3], pickup=misspelt)
    window.document.apply("Edit", instance=replace(day, orders=tuple(orders)))
    window.resize(SIZE[0], 640)
    page.show_problems()
    take(window, window, "planning-problems")


def importing(window: MainWindow) -> None:
    open_example(window, "towns")
    path = Path(os.environ["DOCKPLAN_HOME"], "orders.csv")
    path.write_text(ORDER_LIST, encoding="utf-8")
    dialog = import_orders(window, window.document, window.tasks, path)
    dialog.resize(1240, 520)
    wait(lambda: window.tasks.idle)
    dialog.findings.setCurrentIndex(1)
    take(window, dialog, "import")
    dialog.reject()


def two_rounds(window: MainWindow) -> None:
    window.document.load(dockplan.load(IMAGES.parent / "two-rounds.dockplan"))
    window.resize(*LAPTOP)
    window.commands["solve"].trigger()
    wait(lambda: window.tasks.idle)
    window.document.select(truck="Van")
    window.workspaces.plan.show_tab("Timeline")
    take(window, window, "rounds-window")
    driver_sheet(window, "rounds-sheet")


def stepping(window: MainWindow) -> None:
    open_example(window, "tiny")
    window.resize(*LAPTOP)
    page = window.workspaces.show_page("step")
    wait(lambda: page.session.history and page.session.history.complete)
    while page.session.move.operator != "N-point swap":
        page.transport.step(1)
        wait(lambda: not page.session.seeking, 10)
    page.panels.parts["Move alone"].click()
    take(window, window, "step-through")


def studies(window: MainWindow) -> None:
    open_example(window, "towns")
    workspace = window.workspaces.show_page("studies")
    for title, page in workspace.pages.items():
        workspace.tabs.setCurrentWidget(page)
        wait(lambda: window.tasks.idle)
        if title == "Tune":
            page.content.method.setCurrentText("sa")
            page.content.seconds.setValue(0.4)
            wait(lambda: window.tasks.idle)
        page.content.run_button.click()
        take(window, window, "studies-" + title.lower().replace(" ", "-"))


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        os.environ["DOCKPLAN_HOME"] = folder
        prepare(QApplication([]))
        window = MainWindow()
        theme.apply_theme("light")
        window.resize(*SIZE)
        # Off the screen, the pictures depend on neither its size nor where the pointer is.
        window.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
        window.show()
        window.warm_up.start()
        IMAGES.mkdir(exist_ok=True)
        planning = solved_day, driver_sheet, plan_views, breakdown, problems, importing
        for scene in (*planning, two_rounds, stepping, studies):
            scene(window)
        window.document.undo_stack.setClean()
        window.close()


if __name__ == "__main__":
    main()
