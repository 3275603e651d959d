"""The import dialogs, by clicks and keys."""

from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QLineEdit, QWidget

from dockplan.files.days import read_day
from dockplan.files.sheets.writing.day_workbook import write_day_workbook
from dockplan.model.plan.routes import Plan, Route
from dockplan_gui.importing import actions
from support.sheets import LIST, ORDERS, PLACES, SITE, rows_of, saved, saved_workbook

DAY = replace(SITE, places=PLACES, orders=ORDERS)
PLAN = Plan((Route("Big", ("007", "008"), ("008", "007")),))


@pytest.fixture
def desk(qtbot, document, tasks):
    class Desk:
        parent = QWidget()

        def wait(self):
            qtbot.waitUntil(lambda: tasks.idle)

        def open(self, path, action=actions.import_orders):
            dialog = action(self.parent, document, tasks, path)
            self.wait()
            return dialog

        def choose(self, box, text):
            box.showPopup()
            box.view().setCurrentIndex(box.model().index(box.findText(text, Qt.MatchStartsWith), 0))
            qtbot.keyClick(box.view(), Qt.Key_Return)
            self.wait()

        def accept(self, dialog):
            qtbot.mouseClick(dialog.import_button, Qt.LeftButton)

    document.load(SITE)
    qtbot.addWidget(Desk.parent)
    return Desk()


def shown(dialog, row, column):
    return dialog.preview.model().index(row, column).data()


def test_an_import_is_one_step_of_undo(desk, document, tmp_path):
    dialog = desk.open(saved(tmp_path, LIST.replace("15:56", "3:56 pm")))
    assert (shown(dialog, 0, 0), shown(dialog, 0, 14)) == ("007", "15:56")
    assert dialog.findings.tabText(dialog.findings.currentIndex()) == "Doubts (1)"
    desk.accept(dialog)
    assert document.instance == DAY
    document.undo_stack.undo()
    assert document.instance == SITE and not document.modified


def test_escape_changes_nothing(desk, qtbot, document, tmp_path):
    qtbot.keyClick(desk.open(saved(tmp_path, LIST)), Qt.Key_Escape)
    assert document.undo_stack.count() == 0


def test_a_mapping_is_remembered_for_the_next_file(desk, document, tmp_path):
    dialog = desk.open(saved(tmp_path, LIST.replace("Quantity", "Lavoja")))
    assert not dialog.import_button.isEnabled()
    assert "no column for Quantity" in dialog.findings.problems.item(0).text()
    desk.choose(dialog.mapping.choices[1], "Quantity")
    desk.accept(dialog)
    assert document.instance.orders == ORDERS
    dialog = desk.open(saved(tmp_path, "To,From,LAVOJA\nHalle,Depot,4\n", "next.csv"))
    assert dialog.mapping.choices[2].currentText() == "Quantity"


def test_a_question_is_settled(desk, document, tmp_path):
    dialog = desk.open(saved(tmp_path, LIST.replace("51.483,11.97", "11.97,51.483")))
    desk.choose(dialog.findings.answers["swapped"], "Swap")
    assert shown(dialog, 1, 11) == "51.483"
    desk.accept(dialog)
    assert document.instance == DAY


def test_another_code_page_is_chosen(desk, tmp_path):
    text = "Order,Qty,From,To\n1,2,Depot,Třinec\n"
    dialog = desk.open(saved(tmp_path, text, encoding="cp1250"))
    desk.choose(dialog.findings.answers["encoding"], "Třinec")
    assert shown(dialog, 0, 3) == "Třinec"


def test_one_bad_cell_is_mended_here_and_another_is_kept_for_the_editor(
    desk, qtbot, document, tmp_path
):
    dialog = desk.open(saved(tmp_path, LIST.replace(",7.5,", ",?,").replace("15:56", "soon")))
    problems = dialog.findings.problems
    qtbot.mouseClick(
        problems.viewport(), Qt.LeftButton, pos=problems.visualItemRect(problems.item(0)).center()
    )
    qtbot.keyClick(dialog.preview, Qt.Key_F2)
    editor = dialog.preview.findChild(QLineEdit)
    qtbot.keyClicks(editor, "7,5")
    qtbot.keyClick(editor, Qt.Key_Return)
    qtbot.waitUntil(lambda: problems.count() == 1)
    desk.accept(dialog)
    first, second = document.instance.orders
    assert (first.delivery.close.text, second) == ("soon", ORDERS[1])
    assert [problem.field for problem in document.problems] == ["delivery.close"]


def test_adding_keeps_the_orders_and_the_plan(desk, document, tmp_path):
    document.load(DAY, PLAN)
    dialog = desk.open(saved(tmp_path, LIST.replace("00", "10", 1).replace("\n008", "\n108")))
    desk.choose(dialog.mode, "Add")
    desk.accept(dialog)
    assert [order.id for order in document.instance.orders] == ["007", "008", "107", "108"]
    assert document.plan == PLAN


def test_a_list_in_degrees_makes_a_valid_day_from_nothing(desk, document, tmp_path):
    dialog = desk.open(saved(tmp_path, LIST))
    desk.choose(dialog.mode, "Start afresh")
    desk.accept(dialog)
    assert (document.instance.orders, document.problems) == (ORDERS, ())
    assert document.instance.dock.place == "Dock"


def test_another_sheet_is_chosen(desk, tmp_path):
    sheets = {"Mon": rows_of(LIST), "Tue": rows_of(LIST.replace("007", "<b>x</b>"))}
    dialog = desk.open(saved_workbook(tmp_path, sheets))
    desk.choose(dialog.sheet, "Tue")
    assert shown(dialog, 0, 0) == "<b>x</b>"


def test_a_whole_day_comes_with_its_plan(desk, document, tmp_path):
    write_day_workbook(tmp_path / "day.xlsx", replace(DAY, budget=5), PLAN)
    desk.accept(desk.open(tmp_path / "day.xlsx"))
    assert (document.instance, document.plan) == (replace(DAY, budget=5), PLAN)


def test_a_file_that_cannot_be_read_says_why(desk, tmp_path):
    dialog = desk.open(saved(tmp_path, b"PK\x03\x04 cut off", "orders.xlsx"))
    assert "damaged" in dialog.findings.problems.item(0).text()
    assert not dialog.import_button.isEnabled()


def test_roads(desk, document, tmp_path):
    dialog = desk.open(saved(tmp_path, "From,To,km\nDepot,Halle,170\n"), actions.import_roads)
    assert (shown(dialog, 0, 1), shown(dialog, 1, 0)) == ("170 km", "no road")
    desk.choose(dialog.findings.answers["one-way"], "The way back")
    desk.accept(dialog)
    assert document.instance.roads.km.tolist() == [[0, 170], [170, 0]]


def test_the_template_is_a_day_that_opens(desk, document, tasks, tmp_path, monkeypatch):
    document.load(DAY, PLAN)
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / "form"), ""))
    actions.save_template(desk.parent, document, tasks)
    desk.wait()
    day = read_day(tmp_path / "form.xlsx")
    assert (day.instance, day.plan) == (DAY, None)


@pytest.mark.parametrize("reach", ["click", "arrows"])
def test_typing_over_a_cell_reached_from_problems_mends_it(desk, qtbot, document, tmp_path, reach):
    dialog = desk.open(saved(tmp_path, LIST.replace("7.5", "a few")))
    with qtbot.waitActive(dialog):
        dialog.activateWindow()
    problems = dialog.findings.problems
    problems.setFocus()
    if reach == "click":
        spot = problems.visualItemRect(problems.item(0)).center()
        qtbot.mouseClick(problems.viewport(), Qt.LeftButton, pos=spot)
    else:
        qtbot.keyClick(problems, Qt.Key_Down)
    for key in (Qt.Key_7, Qt.Key_Period, Qt.Key_5, Qt.Key_Return, Qt.Key_Return):
        qtbot.keyClick(dialog.focusWidget(), key)
        qtbot.wait(20)
        desk.wait()
    assert dialog.isVisible() and document.instance == SITE
    assert dialog.imported.instance == DAY


def test_a_unit_is_shown_changed_saved_and_loaded(desk, qtbot, tmp_path, monkeypatch):
    path, mapping = saved(tmp_path, LIST), tmp_path / "mapping.json"
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(mapping), ""))
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(mapping), ""))
    dialog = desk.open(path)
    assert [box.currentText() for box in dialog.mapping.units if not box.isHidden()] == [
        "per unit",
        "per unit",
        "minutes",
    ]
    desk.choose(dialog.mapping.units[15], "seconds")
    assert shown(dialog, 0, 15) == "0.25"
    qtbot.mouseClick(dialog.save_mapping, Qt.LeftButton)
    desk.wait()
    dialog.reject()
    dialog = desk.open(path)
    assert shown(dialog, 0, 15) == "15"
    qtbot.mouseClick(dialog.load_mapping, Qt.LeftButton)
    desk.wait()
    assert shown(dialog, 0, 15) == "0.25"


def test_a_fleet_list_replaces_the_trucks_and_keeps_the_orders(desk, document, tmp_path):
    document.load(DAY)
    dialog = desk.open(saved(tmp_path, "Vehicle,Capacity,Count\nRigid,18,2"))
    assert dialog.summary.text().startswith("A fleet of 2 trucks")
    desk.accept(dialog)
    assert [truck.id for truck in document.instance.trucks] == ["Rigid 1", "Rigid 2"]
    assert document.instance.orders == ORDERS


def test_several_columns_of_ticks_can_hold_equipment(desk, document, tmp_path):
    dialog = desk.open(saved(tmp_path, "Vehicle,Capacity,Moffett,Straps\nA,9,x,x\nB,9,,x\n"))
    for column in (2, 3):
        desk.choose(dialog.mapping.choices[column], "Equipment")
    desk.accept(dialog)
    assert [truck.has for truck in document.instance.trucks] == [("moffett", "straps"), ("straps",)]


@pytest.mark.parametrize(("printed", "orders"), [({"Big": "mark"}, 3), ({}, 1)])
def test_a_short_list_joins_a_day_whose_sheets_are_out(desk, document, tmp_path, printed, orders):
    document.load(DAY, PLAN)
    document.mark_printed(printed)
    desk.accept(desk.open(saved(tmp_path, "Order,Pallets,From,To\nLate,2,Halle,Görlitz\n")))
    assert len(document.instance.orders) == orders
