"""What a planner meets on the first day: a bare site, printing, and coming back to the plan."""

import subprocess
import sys

from PySide6.QtGui import QDesktopServices

from dockplan_gui.importing.actions import import_orders
from support.window import DAY, LEFT, PATIENCE, PLAN, choose_file, settle
from support.wording import says

CLOSED_AFTER_AN_EDIT = """
from dockplan_gui import launch
from dockplan_gui.window.main_window import MainWindow

def start(window, _):
    window.document.apply("Edit", instance=replace(window.document.instance, budget=5))
    window.document.undo_stack.setClean()
    window.warm_up.finished.connect(window.close)
    window.warm_up.start()

from dataclasses import replace
MainWindow.start = start
launch.main([])
"""


def test_the_window_warms_up_and_exits_without_a_traceback(home):
    command = [sys.executable, "-c", CLOSED_AFTER_AN_EDIT]
    ended = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert ended.returncode == 0
    assert "Traceback" not in ended.stderr + (home / "dockplan.log").read_text()


def test_a_day_with_a_plan_opens_on_its_timeline(window):
    tabs = window.workspaces.plan.results
    window.document.load(DAY, PLAN)
    assert tabs.tabText(tabs.currentIndex()) == "Timeline"


def test_the_sheets_open_from_the_notice(qtbot, window, monkeypatch, tmp_path):
    opened, file = [], tmp_path / "sheets.pdf"
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda url: opened.append(url.toLocalFile()))
    window.document.load(DAY, PLAN)
    choose_file(monkeypatch, file)
    window.commands["export_pdf"].trigger()
    settle(qtbot, window)
    qtbot.mouseClick(window.notice.action_button, LEFT)
    assert opened == [file.as_posix()]
    assert says(window.notice.text, "No program", "opens")


def test_an_import_into_a_new_day_points_to_the_trucks(qtbot, window, tmp_path):
    file = tmp_path / "orders.csv"
    file.write_text(
        "Order,Quantity,Buy price,Sell price,Supplier,Supplier x,Supplier y,"
        "Customer,Customer x,Customer y\nA,1,1,9,Farm,1,0,Shop,0,1\n"
    )
    dialog = import_orders(window, window.document, window.tasks, file)
    qtbot.waitUntil(dialog.import_button.isEnabled, timeout=PATIENCE)
    qtbot.mouseClick(dialog.import_button, LEFT)
    assert "enter your own under Trucks" in window.notice.text
