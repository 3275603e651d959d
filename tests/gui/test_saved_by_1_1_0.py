"""What release 1.1.0 kept on disk opens whole. Its files are never made again."""

import shutil
from dataclasses import replace
from pathlib import Path

import pytest
from PySide6.QtCore import Qt

import dockplan
from dockplan import Dock, Incident, Place, Plan, Route, Truck
from dockplan.files.days import read_day
from dockplan.maps import extract
from dockplan.model.plan.routes import is_same
from dockplan_gui.importing.mapping import recall_columns
from dockplan_gui.reports.actions import export_changed_pdf
from support.days import FIXTURES
from support.desk import DESK_DAY
from support.window import CTRL, settle

T1, T2, T3 = DESK_DAY.trucks
UNDER_WAY = replace(
    DESK_DAY,
    name="Under way",
    date="2027-03-15",
    dock=replace(DESK_DAY.dock, doors=2),
    trucks=(
        replace(T1, driver="Early shift"),
        replace(T2, break_after_minutes=120, break_minutes=30),
        T3,
    ),
    orders=(*DESK_DAY.orders[:3], replace(DESK_DAY.orders[3], sell_price=900)),
)
T2_TIMES = {"start": 425, "leave": 685, "breaks": (545, 655, 805)}
REPLANNED = Plan(
    (
        Route("T1", ("A",), start=380, aboard=("A",)),
        Route("T2", ("C", "B", "D"), ("D", "B", "C"), **T2_TIMES, locked=("delivery",)),
    ),
    now=450,
    incidents=(Incident("T1", 425), Incident("T2", 400, 15)),
)


@pytest.fixture(autouse=True)
def saved(home, monkeypatch):
    """The files name each other from this folder."""
    shutil.copytree(FIXTURES / "window-1.1.0", home)
    monkeypatch.chdir(home)
    monkeypatch.setattr(extract, "_open", {})


@pytest.mark.parametrize("name", ["under-way.dockplan", "under-way.xlsx"])
def test_a_day_under_way_opens_with_its_plan(name):
    day = read_day(f"days/{name}")
    assert (day.instance, day.notes) == (UNDER_WAY, ())
    assert is_same(day.plan, REPLANNED)
    assert is_same(dockplan.load_plan("days/under-way-plan.json"), REPLANNED)
    checked = dockplan.evaluate(day.instance, day.plan)
    assert (checked.profit, checked.violations) == (1260, ())
    assert [(goods.order, goods.truck) for goods in checked.stranded] == [("A", "T1")]


def test_the_sheets_that_were_printed_are_not_printed_again(qtbot, window, tmp_path):
    document, path = window.document, Path("days/under-way.dockplan")
    # The record is kept under the file's name, which Windows writes with backslashes.
    settings = Path("settings.json")
    name = str(path).replace("\\", "\\\\")
    settings.write_text(settings.read_text().replace(path.as_posix(), name))
    day = read_day(path)
    document.load(day.instance, day.plan, path)
    printed = dict(document.printed)
    assert printed.keys() == {"T1", "T2"}
    export_changed_pdf(window, document, window.tasks, pdf := tmp_path / "changed.pdf")
    settle(qtbot, window)
    assert not pdf.exists()
    trucks = (replace(UNDER_WAY.trucks[0], driver="Relief"), *UNDER_WAY.trucks[1:])
    document.apply("Edit", instance=replace(day.instance, trucks=trucks))
    export_changed_pdf(window, document, window.tasks, pdf)
    settle(qtbot, window)
    assert [truck for truck in printed if document.printed[truck] != printed[truck]] == ["T1"]


def test_the_next_day_starts_from_the_site(qtbot, window):
    qtbot.keyClick(window, Qt.Key.Key_N, CTRL)
    settle(qtbot, window)
    day = window.document.instance
    assert day.dock == Dock("Depot", 360, 1320, 10, 1, inbound_doors=1, outbound_doors=2)
    assert day.trucks == (
        Truck("Rigid", 18, max_weight=9000, has=("tail lift",), driver="Early shift"),
    )
    assert list(day.place_by_id) == ["Depot", "Shop", "School"]
    assert day.places[1] == Place(
        "Shop",
        lat=0.00018,
        lon=-24.96403,
        address="Hauptstraße 7a, Neustadt",
        phone="+00 123",
        usual_open=480,
        usual_close=720,
        usual_minutes=12,
        found="house: Hauptstraße 7a, 2222 Neustadt",
    )
    assert (day.currency, day.usual_minutes) == ("EUR", 10)
    assert (day.map, day.truck_height, day.truck_weight) == ("two-towns.osm", 3.5, 12)


def test_the_columns_that_were_chosen_are_remembered():
    chosen = {"lot": "quantity", "mass": "weight", "drop": "delivery.place", "remarks": ""}
    assert recall_columns() == chosen


@pytest.mark.filterwarnings("ignore:.*found to the")
def test_the_prepared_map_gives_the_same_places_and_roads(monkeypatch):
    monkeypatch.setattr(extract, "_prepared", lambda *_: pytest.fail("It was prepared again."))
    saved = dockplan.load("days/on-the-map.dockplan")
    addresses = tuple(replace(place, lat=None, lon=None, found="") for place in saved.places)
    day = dockplan.with_map(replace(saved, places=addresses, roads=None), "two-towns.osm")
    assert (day.places, day.roads) == (saved.places, saved.roads)
    assert day.roads.km.tolist() == [[0, 3, 6], [3, 0, 3], [6, 3, 0]]
