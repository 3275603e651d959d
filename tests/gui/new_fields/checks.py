"""What must follow from the fields that `declare.py` adds."""

import json
from dataclasses import replace

import pytest
from openpyxl import load_workbook

import dockplan
from dockplan.model.day.instance import anonymous
from dockplan.model.day.site_rules import rules_of, without_site_rules
from support.sheets import KNOWN, SHORT, read_list
from support.site_day import SITE_DAY
from support.window import DAY, PLAN, type_in


def day_with(tolls=12.5, washed_at="Farm", stairs=3):
    first, *others = DAY.orders
    order = replace(first, deposit=40, delivery=replace(first.delivery, stairs=stairs))
    truck = replace(DAY.trucks[0], tolls=tolls, washed_at=washed_at)
    return replace(DAY, trucks=(truck, DAY.trucks[1]), orders=(order, *others))


@pytest.mark.parametrize("name", ["day.json", "day.xlsx"])
def test_they_are_saved_and_read_back(tmp_path, name):
    dockplan.save(tmp_path / name, day_with(), PLAN)
    assert dockplan.load(tmp_path / name) == day_with()


@pytest.mark.parametrize(("day", "version"), [(DAY, 1), (SITE_DAY, 2), (day_with(), 9)])
def test_only_a_day_that_uses_them_has_their_version_and_their_columns(tmp_path, day, version):
    dockplan.save(tmp_path / "day.json", day, PLAN)
    saved = json.loads((tmp_path / "day.json").read_text(encoding="utf-8"))
    assert (saved["version"], saved["plan"]["version"]) == (version, version)
    dockplan.save(tmp_path / "day.xlsx", day)
    book = load_workbook(tmp_path / "day.xlsx")
    assert dict(zip(*book["Day"].values, strict=True))["Workbook version"] == version
    headings = {cell.value for sheet in ("Orders", "Trucks") for cell in book[sheet][1]}
    new = {"Tolls", "Washed at", "Deposit", "Delivery stairs"}
    assert headings & new == (new if version == 9 else set())


def test_they_are_imported_by_their_headings_and_added_up_over_lines(tmp_path):
    lines = "A,6,90,Lübben,Halle,2,10\nA,4,90,Lübben,Halle,2,15"
    [order] = read_list(tmp_path, f"{SHORT},Customer floors,Deposit\n{lines}")[0].orders
    assert (order.quantity, order.deposit, order.delivery.stairs) == (10, 25, 2)
    [truck] = read_list(tmp_path, "Vehicle,Capacity,Road toll\nVan,6,7.5", KNOWN)[0].trucks
    assert truck.tolls == 7.5


def test_they_are_held_to_their_limits():
    problems = dockplan.validate(day_with(tolls=501, washed_at="Nowhere", stairs=1.5))
    assert [problem.field for problem in problems] == ["tolls", "washed_at", "delivery.stairs"]
    assert dockplan.validate(day_with(tolls=500)) == []


def test_their_topics_say_whether_they_are_rules():
    day = day_with()
    assert rules_of(day) == ("duty",) and without_site_rules(day).trucks[0].tolls == 0
    assert (anonymous(day.trucks[0]).tolls, anonymous(day.trucks[0]).washed_at) == (12.5, None)


def test_they_are_edited_and_follow_a_renamed_place(qtbot, window):
    window.document.load(day_with())
    editor = window.workspaces.plan.editor
    for table, row, key, text in (
        ("trucks", 0, "tolls", "80"),
        ("orders", 0, "delivery.stairs", "5"),
        ("places", 1, "id", "Dairy"),
    ):
        editor.setCurrentWidget(editor.panels[table])
        type_in(qtbot, editor.panels[table].table, row, key, text)
    day = window.document.instance
    assert (day.trucks[0].tolls, day.trucks[0].washed_at) == (80, "Dairy")
    assert day.orders[0].delivery.stairs == 5
