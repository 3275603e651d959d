"""A day saved as a workbook reads back the same."""

from dataclasses import replace
from datetime import time

import numpy as np
import pytest
from hypothesis import HealthCheck, example, given, settings
from hypothesis import strategies as st
from openpyxl import load_workbook

import dockplan
from dockplan.files.days import read_day
from dockplan.files.sheets.writing.day_workbook import write_day_workbook
from dockplan.model.day.instance import Dock, Instance, Order, Place, Stop, Truck
from dockplan.model.day.roads import Roads
from dockplan.model.errors import InputError
from dockplan.model.plan.routes import Plan, Route
from support.days import FIXTURES, random_tiny_day
from support.sheets import ORDERS, PLACES, SITE

DAY = replace(SITE, places=PLACES, orders=ORDERS)
PLAN = Plan((Route("Big", ("008", "007"), ("007",)), Route("Small", (), ("008",))))


def read_back(folder, instance, plan=None):
    write_day_workbook(folder / "day.xlsx", instance, plan)
    day = read_day(folder / "day.xlsx")
    return day.instance, day.plan


def changed(folder, change):
    write_day_workbook(folder / "day.xlsx", DAY, PLAN)
    book = load_workbook(folder / "day.xlsx")
    change(book)
    book.save(folder / "day.xlsx")
    return read_day(folder / "day.xlsx")


@pytest.mark.parametrize("seed", range(10))
def test_days_with_every_feature(tmp_path, seed):
    day = random_tiny_day(seed)
    assert read_back(tmp_path, day) == (day, None)


@pytest.mark.parametrize("plan", [PLAN, Plan(), Plan((Route("Big"),))])
def test_plans(tmp_path, plan):
    assert read_back(tmp_path, DAY, plan) == (DAY, plan)


def test_a_day_without_orders_or_trucks(tmp_path):
    bare = replace(SITE, trucks=(), budget=0, name="")
    assert read_back(tmp_path, bare) == (bare, None)


@settings(
    max_examples=15,
    derandomize=True,
    deadline=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)
@given(st.text(min_size=1, max_size=8).filter(str.strip), st.floats(1e-6, 1e6))
@example("=1+1", 0.1 + 0.2)
@example(" _x0041_\r\n\x07 ", 480.5)
@example("Total", 2000)
@example("End", 1 / 3)
def test_any_name_and_any_figure(tmp_path, name, figure):
    stop = Stop(name, figure, 2 * figure, figure, name)
    table = np.array([[np.inf, figure], [0, 0]])
    day = Instance(
        Dock("Start", figure, None, figure, figure),
        (Place("Start"), Place(name, -figure, figure)),
        (Truck(name, figure, figure, figure, figure, 0, figure, figure),),
        (Order(name, figure, stop, stop, figure, figure, excluded=True),),
        name,
        figure,
        figure,
        Roads(("Start", name), table, table.T),
    )
    plan = Plan((Route(name, (name,), (name,)),))
    assert read_back(tmp_path, day, plan) == (day, plan)


def test_it_can_be_filled_in_as_a_template(tmp_path):
    def fill_in(book):
        book["Places"].append(["Potsdam", 52.39, 13.06])
        book["Orders"].append(
            ["009", 2, 1, 5, None, None, "potsdam", time(7), None, 5, None, "Halle"]
        )
        book["Plan"].move_range("A2:D2", rows=5)

    day = changed(tmp_path, fill_in)
    assert day.instance.orders[2] == Order(
        "009", 2, Stop("Potsdam", 420, None, 5), Stop("Halle"), 1, 5
    )
    assert (day.plan, day.notes) == (PLAN, ())


def test_bad_cells_on_any_sheet_are_named(tmp_path):
    def spoil(book):
        book["Trucks"]["C3"], book["Day"]["B2"], book["Places"]["B4"] = 0, -1, "north"

    with pytest.raises(InputError) as caught:
        changed(tmp_path, spoil)
    assert {problem.where for problem in caught.value.problems} == {
        'sheet Trucks, row 3, column C "Speed (km/h)"',
        'sheet Day, row 2, column B "Budget"',
        'sheet Places, row 4, column B "Latitude"',
    }


def test_a_newer_version_is_refused_by_name(tmp_path):
    with pytest.raises(InputError, match="workbook of version 4"):
        changed(tmp_path, lambda book: book["Day"].cell(2, 9, 4))


def test_a_workbook_of_version_1_still_opens():
    day = read_day(FIXTURES / "day-version-1.xlsx")
    assert (replace(day.instance, roads=None), day.plan) == (DAY, PLAN)
    assert day.instance.roads.km[1].tolist() == [5, 6, 7, 8, 9]
    assert day.instance.roads.minutes[0].tolist() == [0, np.inf, 4, 6, 8]


@pytest.mark.parametrize(
    "names", [("55.10, 12.20", "55.30, 12.40"), ("yes", "no"), ("9 May", "8-12")]
)
def test_nothing_in_a_saved_workbook_is_second_guessed(tmp_path, names):
    early, stock = Stop(names[0], 120, 660, 400), Stop("B & Q", by_others=True)
    day = Instance(
        Dock("B and Q", 720),
        (Place("B and Q", 0, 0), Place("B & Q"), *(Place(n, 30_000, 5) for n in names)),
        (Truck("T", 9, max_weight=40),),
        (Order("A", 1, early, Stop(names[1], 600, 660)), Order("B", 1, stock, Stop(names[0]))),
    )
    dockplan.save(tmp_path / "miles.xlsx", day)
    assert read_day(tmp_path / "miles.xlsx").instance == day
