"""The two commands, on a day whose figures are worked out by hand."""

import json
from dataclasses import replace
from datetime import timedelta

import pytest
from openpyxl import load_workbook

from dockplan.cli.main import main
from dockplan.files.days import read_day
from dockplan.files.json_instance import write_instance
from dockplan.model.day.instance import Order, Stop, Truck
from support.days import line_day
from support.sheets import LIST, ORDERS, SITE, rows_of, saved
from support.wording import says

DAY = line_day(
    [
        Order("=1+1", 5, Stop("30", 420), Stop("-20", 1500, 1560, 10), 10, 100),
        Order("<b>x</b>", 99, Stop("30"), Stop("-20"), 1, 2),
    ],
    [Truck("@A", 10), Truck("B", 10, fixed_cost=7)],
)
ROUTES = [{"truck": "@A", "pickups": ["=1+1"]}, {"truck": "B", "deliveries": ["=1+1"]}]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_instance("site.dockplan", SITE)
    write_instance("day.json", replace(DAY, dock=replace(DAY.dock, close=None)))
    saved(tmp_path, json.dumps({"routes": ROUTES}), "plan.json")
    saved(tmp_path, LIST)
    return tmp_path


def run(words):
    return main(words.split())


def test_a_list_becomes_a_day_a_workbook_and_the_same_day_again(folder):
    assert run("convert orders.csv --base site.dockplan -o a.dockplan") == 0
    assert run("convert a.dockplan -o a.xlsx") == run("convert a.xlsx -o b.json") == 0
    assert read_day("b.json").instance.orders == ORDERS
    assert (folder / "a.dockplan").read_bytes() == (folder / "b.json").read_bytes()


def test_with_roads_places_need_no_positions(folder, capsys):
    saved(folder, "Order,Qty,Sell price,From,To,Colour\n1,2,3,Mill,Depot,red\n")
    saved(folder, "From,To,km\nDepot,MILL,4\nMILL,Depot,5\n", "roads.csv")
    assert run("convert orders.csv --base site.dockplan --roads roads.csv -o a.json") == 0
    roads = read_day("a.json").instance.roads
    assert (roads.places, roads.km.tolist()) == (("Depot", "Mill"), [[0, 4], [5, 0]])
    assert says(capsys.readouterr().err, 'F "Colour"', "not used")


def test_roads_for_a_json_day(folder):
    saved(folder, "km,0,30,-20\n0,0,1,2\n30,3,0,4\n-20,5,6,0\n", "roads.csv")
    assert run("convert day.json --roads roads.csv -o a.json") == 0
    assert read_day("a.json").instance.roads.km[2].tolist() == [5, 6, 0]


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        ("convert orders.csv -o out.json", 2, "--base"),
        ("convert day.json -o out.pdf", 2, "must end in"),
        ("convert day.json -o day.json", 2, "also an input"),
        ("export day.json plan.json -o out.txt", 2, "must end in"),
        ("export site.dockplan plan.json -o out.csv", 1, "breaks the rules"),
    ],
)
def test_refusals_write_nothing(folder, capsys, words, status, message):
    assert run(words) == status
    assert message in capsys.readouterr().err and not list(folder.glob("out*"))


def test_the_workbook_has_real_cells_and_no_formulas():
    assert run("export day.json plan.json -o out.xlsx") == 0
    book = load_workbook("out.xlsx")

    def records(title):
        headings, *rows = book[title].values
        return [dict(zip(headings, row, strict=True)) for row in rows]

    assert dict(book["Summary"].values)["Profit"] == 5 * 90 - 60 - 40 - 7
    pickup, delivery = records("Stops")
    assert (pickup["Order"], pickup["Arrival"], pickup["Wait (min)"]) == (
        "=1+1",
        timedelta(minutes=390),
        30,
    )
    assert delivery["Departure"] == timedelta(minutes=1510)
    assert [(row["Purchase"], row["Margin"]) for row in records("Purchases")] == [(50, 450)]
    (passed,) = records("Hand-overs")
    assert (passed["To truck"], passed["Loading ends"]) == ("B", timedelta(minutes=450 + 15 + 15))
    assert [(row["Order"], row["Reason"]) for row in records("Unserved")] == [
        ("<b>x</b>", "capacity")
    ]
    assert all(cell.data_type != "f" for sheet in book for row in sheet.rows for cell in row)
    assert all(sheet.freeze_panes for sheet in book)


def test_the_csv_defuses_formulas_but_not_negative_numbers(folder):
    assert run("export day.json plan.json -o out.csv") == 0
    headings, pickup, delivery = rows_of((folder / "out.csv").read_text("utf-8-sig"))
    assert pickup[:7] == ["'@A", "pickup", "1", "'=1+1", "30", "5", "06:30"]
    last = dict(zip(headings, delivery, strict=True))
    assert (last["Service starts"], last["x (km)"]) == ("01:00 (+1)", "-20")


@pytest.mark.parametrize(
    ("base_date", "dates", "flags", "name", "date"),
    [
        ("2027-01-01", ("2027-03-09", "2027-03-09"), [], "Depot 2027-03-09", "2027-03-09"),
        ("2027-01-01", ("2027-03-09", "2027-03-10"), ["--date", "2027-03-10"], None, "2027-03-10"),
        ("2027-01-01", ("", ""), [], "Site", "2027-01-01"),
        ("", ("2027-03-09", "2027-03-09"), [], "Site", ""),
    ],
)
def test_a_list_is_for_its_own_date_unless_that_would_need_a_newer_format(
    tmp_path, base_date, dates, flags, name, date
):
    write_instance("base.dockplan", replace(SITE, date=base_date))
    rows = zip(LIST.splitlines(), ("Date", *dates), strict=True)
    saved(tmp_path, "\n".join(map(",".join, rows)))
    assert main(["convert", "orders.csv", "--base", "base.dockplan", *flags, "-o", "d.json"]) == 0
    day = read_day("d.json").instance
    assert (day.name, day.date) == (name or f"Depot {date}", date)


def test_a_plan_by_the_papers_rules_is_exported_only_by_them():
    day = ["example:site", "--paper-rules"]
    assert main(["solve", *day, "--method", "kmeans", "-o", "plan.json"]) == 0
    assert main(["export", "example:site", "plan.json", "-o", "stops.csv"]) == 1
    assert main(["export", *day, "plan.json", "-o", "stops.csv"]) == 0
