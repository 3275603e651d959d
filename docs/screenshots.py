"""Retakes the pictures of the planner's guide and the README.

python docs/screenshots.py      (on a desktop, or under xvfb-run)
"""

import os
import tempfile
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication, QWidget

from dockplan_gui import theme
from dockplan_gui.launch import prepare
from dockplan_gui.solving.now_dialog import NowDialog
from dockplan_gui.views.plan_edits.changes_dialog import ChangesDialog
from dockplan_gui.window.main_window import MainWindow

IMAGES = Path(__file__).parent / "images"
SIZE = (1400, 880)


def wait(done: Callable[[], object]) -> None:
    while True:
        loop = QEventLoop()
        QTimer.singleShot(300, loop.quit)
        loop.exec()
        if done():
            return


def take(window: MainWindow, widget: QWidget, name: str) -> None:
    wait(lambda: window.tasks.idle)
    widget.grab().toImage().convertToFormat(QImage.Format.Format_RGB888).save(
        str(IMAGES / f"{name}.png"), quality=0
    )


def solved_day(window: MainWindow) -> None:
    window.files.open_example("site")
    wait(lambda: window.tasks.idle)
    window.choice.choose("lns", seconds=3)
    window.commands["solve"].trigger()
    take(window, window, "window")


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
    take(window, review, "daily-round-changes")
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
        for scene in (solved_day, plan_views, breakdown, problems):
            scene(window)
        window.document.undo_stack.setClean()
        window.close()


if __name__ == "__main__":
    main()
