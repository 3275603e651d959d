"""A planner's morning: from an order list to driver sheets, and back the next day."""

import re

from openpyxl import load_workbook
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog

from dockplan.files.json_instance import write_instance
from dockplan.model.day.instance import Dock, Instance, Place, Truck
from support.brute_force import best_profit
from support.gestures import drag_stop_onto, pin_stop
from support.window import CTRL, LEFT, PATIENCE, choose_file, click, enter, settle

SITE = Instance(
    Dock("Depot", open=360, setup_minutes=5, minutes_per_unit=1),
    (Place("Depot", 0, 0),),
    (Truck("North", 20), Truck("South", 20)),
)
ORDERS = """\
Order;Quantity;Buy price;Sell price;Supplier;Supplier x;Supplier y;Customer;Customer x;Customer y
001;8;10,50;60;Mill;-30;25;Bakery;35;30
002;ask;12;55;Dairy;-20;40;=1+1;50;15
003;9;8;48;Orchard;-35;-20;Market;30;-35
004;6;20;75;Farm;-15;-40;School;45;-15
"""


def test_import_mend_solve_drag_pin_improve_export_save_and_reopen(
    qtbot, open_window, tmp_path, monkeypatch
):
    write_instance(tmp_path / "site.dockplan", SITE)
    (tmp_path / "orders.csv").write_text(ORDERS, encoding="cp1252")
    window = open_window()
    document, page = window.document, window.workspaces.plan
    window.start(str(tmp_path / "site.dockplan"))
    settle(qtbot, window)

    def press(key, modifier=Qt.KeyboardModifier.NoModifier, file=None):
        if file:
            choose_file(monkeypatch, tmp_path / file)
        window.activateWindow()
        qtbot.waitUntil(window.isActiveWindow)
        qtbot.keyClick(window, key, modifier)
        settle(qtbot, window)

    press(Qt.Key.Key_I, CTRL, "orders.csv")
    importer = window.findChild(QDialog).import_button
    qtbot.waitUntil(importer.isEnabled, timeout=PATIENCE)
    qtbot.mouseClick(importer, LEFT)
    assert [order.id for order in document.instance.orders] == ["001", "002", "003", "004"]
    assert page.headline.faults.text() == "1 problem to mend"

    qtbot.mouseClick(page.headline.faults, LEFT)
    click(qtbot, page.problems.table, page.problems.faults.index(0, 0))
    enter(qtbot, page.editor.panels["orders"].table, "7")
    assert (document.instance.orders[1].quantity, document.problems) == (7, ())

    window.choice.choose("lns", seconds=0.2)
    press(Qt.Key.Key_F5)
    solved = document.evaluation.profit
    assert round(solved, 6) == round(best_profit(document.instance), 6)

    other_truck = document.plan.carriers("delivery")["003"]
    assert document.plan.carriers("delivery")["001"] != other_truck
    preview = drag_stop_onto(window, "001", "delivery", "003")
    assert document.plan == preview.plan
    assert document.plan.carriers("delivery")["001"] == other_truck

    pin_stop(window, "001", "delivery")
    assert document.instance.orders[0].delivery.truck == other_truck

    press(Qt.Key.Key_F6)
    assert document.evaluation.feasible
    assert document.plan.carriers("delivery")["001"] == other_truck
    assert round(document.evaluation.profit, 6) == round(best_profit(document.instance), 6)

    press(Qt.Key.Key_E, CTRL, "plan.xlsx")
    cells = [c for sheet in load_workbook(tmp_path / "plan.xlsx") for row in sheet for c in row]
    assert {cell.data_type for cell in cells if cell.value == "=1+1"} == {"s"}
    press(Qt.Key.Key_P, CTRL, "sheets.pdf")
    pages = re.findall(rb"/Type /Page\b", (tmp_path / "sheets.pdf").read_bytes())
    assert len(pages) >= 2 + len(document.plan.routes)

    press(Qt.Key.Key_S, CTRL | Qt.KeyboardModifier.ShiftModifier, "monday")
    assert window.close()
    again = open_window()
    again.start()
    settle(qtbot, again)
    assert again.windowTitle().startswith("monday.dockplan")
    assert (again.document.instance, again.document.plan) == (document.instance, document.plan)
