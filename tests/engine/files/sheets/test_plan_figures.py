"""Every figure of a plan's workbook, against a day that was worked by hand."""

from datetime import timedelta

import pytest
from openpyxl import load_workbook

from dockplan import evaluate
from dockplan.files.sheets.writing.plan_workbook import write_plan_workbook
from support.desk import DESK_PLAN, PRICED_DAY


@pytest.fixture(scope="module")
def columns(tmp_path_factory):
    """Gives some columns of a sheet, row by row, with times in minutes."""
    path = tmp_path_factory.mktemp("plan") / "plan.xlsx"
    write_plan_workbook(path, PRICED_DAY, evaluate(PRICED_DAY, DESK_PLAN), [], bound=700)
    book = load_workbook(path)

    def value(cell):
        return round(cell.total_seconds() / 60) if isinstance(cell, timedelta) else cell

    def read(sheet, titles):
        headings, *rows = book[sheet].values
        return [tuple(value(row[headings.index(t)]) for t in titles.split(", ")) for row in rows]

    return read


def test_the_summary(columns):
    figures = {
        "Profit": 468.5,
        "Sales": 1200,
        "Purchases": 120,
        "Driving cost": 540,
        "Drivers' cost": 21.5,
        "Fixed cost": 50,
        "Budget": 480,
        "No plan earns more than": 700,
        "Orders served": 3,
        "Orders not served": 1,
        "Trucks used": 2,
        "Distance (km)": 360,
    }
    assert figures.items() <= set(columns("Summary", "Figure, Value"))


def test_the_stops(columns):
    titles = "Truck, Tour, Stop, Order, Quantity, Arrival, Service starts, Departure, Load after"
    assert columns("Stops", f"{titles}, Leg (km)") == [
        ("T1", "pickup", 1, "A", 4, 400, 420, 420, 4, 40),
        ("T1", "pickup", 2, "B", 5, 450, 450, 450, 9, 30),
        ("T1", "delivery", 1, "A", 4, 545, 545, 545, 0, 30),
        ("T2", "pickup", 1, "C", 3, 390, 390, 390, 3, 30),
        ("T2", "delivery", 1, "B", 5, 580, 580, 595, 3, 50),
        ("T2", "delivery", 2, "C", 3, 625, 625, 625, 0, 30),
    ]


def test_the_purchases(columns):
    bought = "Order, Supplier, Buy price, Purchase, Picked up by, Picked up at"
    sold = "Customer, Sell price, Sale, Margin, Delivered by, Delivered at"
    assert columns("Purchases", f"{bought}, {sold}") == [
        ("A", "North", 10, 40, "T1", 420, "East", 100, 400, 360, "T1", 545),
        ("B", "Northwest", 10, 50, "T1", 450, "Southeast", 100, 500, 450, "T2", 580),
        ("C", "West", 10, 30, "T2", 390, "South", 100, 300, 270, "T2", 625),
    ]


def test_the_hand_overs(columns):
    times = "Unloading starts, Unloading ends, Loading starts, Loading ends"
    assert columns("Hand-overs", f"Order, Quantity, From truck, To truck, {times}") == [
        ("B", 5, "T1", "T2", 500, 515, 515, 530)
    ]


def test_the_trucks(columns):
    picking = "Pickups, Pickup load, Leaves to pick up, Back from pickups"
    delivering = "Deliveries, Delivery load, Leaves to deliver, Back from deliveries"
    totals = "Distance (km), Cost, Duty (min), Driving (min)"
    assert columns("Trucks", f"Truck, Capacity, {picking}, {delivering}, {totals}") == [
        ("T1", 10, 2, 9, 360, 500, 1, 4, 515, 575, 180, 251.5, 215, 180),
        ("T2", 11, 1, 3, 360, 420, 2, 8, 530, 665, 180, 360, 305, 180),
    ]
