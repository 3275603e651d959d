"""Dates, zones, and lists of more than one day."""

from datetime import datetime

import pytest

from dockplan.model.errors import InputError
from support.sheets import SHORT, read_list, saved_workbook, with_columns


def windows(orders, side="delivery"):
    return [(order.stop(side).open, order.stop(side).close) for order in orders]


@pytest.mark.parametrize(
    "form",
    [
        "2027-03-09T{}:00Z",
        "2027-03-09 {}:00+01",
        "2027-03-09T{}:00.000-05:00",
        "09-Mar-27 {}",
        '"Tue, 9 March 2027 {} CET"',
        '"March 9th, 2027 {}"',
        "9. März 2027 {}",
        "9 de marzo de 2027 {}",
        "mar. 9 mars 2027 {}",
        "3/19/2027 {}",
    ],
)
def test_a_dated_time_is_that_time_of_the_planning_day(tmp_path, form):
    row = f"{form.format('13:00')},{form.format('15:30')}"
    assert windows(with_columns(tmp_path, "Delivery from,Delivery to", row)[0]) == [(780, 930)]


def test_a_window_after_a_date_is_no_zone_and_two_zones_share_one_clock(tmp_path):
    assert windows(with_columns(tmp_path, "Delivery window", "2027-03-09 08:00-10:00")[0]) == [
        (480, 600)
    ]
    rows = "2027-03-09T12:00+01:00", "2027-03-09T13:00+01:00", "2027-03-09T12:00Z"
    orders, notes = with_columns(tmp_path, "Delivery to", *rows)
    assert windows(orders) == [(0, 720), (0, 780), (0, 780)] and "read in +01:00" in notes


def test_the_planner_picks_one_day_of_a_week(tmp_path):
    rows = "09/03/2027,9:00", "10/03/2027,10:00", "10/03/2027,11:00"
    orders, notes = with_columns(tmp_path, "Date,Delivery to", *rows)
    assert windows(orders) == [(0, 540)] and "Chosen: 2027-03-09, with 1 order" in notes
    assert windows(with_columns(tmp_path, "Date,Delivery to", *rows, day="2027-03-10")[0]) == [
        (0, 600),
        (0, 660),
    ]
    assert windows(with_columns(tmp_path, "Date,Delivery to", *rows, day="all")[0])[2] == (
        1440,
        2100,
    )
    with pytest.raises(InputError, match="no orders for 2027-03-11"):
        with_columns(tmp_path, "Date,Delivery to", *rows, day="2027-03-11")


def test_days_may_be_told_apart_by_subheadings(tmp_path):
    text = f"{SHORT}\nTuesday 9 March 2027\nA,1,9,Halle,Lübben\n10 March 2027\nB,1,9,Halle,Lübben"
    assert [order.id for order in read_list(tmp_path, text, day="2027-03-10")[0].orders] == ["B"]


def test_a_night_shift_is_one_day(tmp_path):
    orders, _ = with_columns(tmp_path, "Pickup from", "2027-03-09 22:00", "2027-03-10 01:00")
    assert windows(orders, "pickup") == [(1320, None), (1500, None)]


def test_each_side_may_have_its_date_beside_its_times(tmp_path):
    headings = "Pickup date,Pickup window,Delivery date,Delivery window"
    orders, _ = with_columns(tmp_path, headings, "31.03.2027,18:00-20:00,01.04.2027,7:00-9:00")
    assert windows(orders, "pickup") + windows(orders) == [(1080, 1200), (1860, 1980)]


def test_a_date_is_due_at_its_end_and_is_no_window(tmp_path):
    def workbook(heading):
        rows = [[n, 1, 9, "Halle", "Lübben", datetime(2027, 8, 11 + n)] for n in (1, 2)]
        return saved_workbook(tmp_path, {"Orders": [[*SHORT.split(","), heading], *rows]})

    assert windows(read_list(tmp_path, workbook("Delivery due"))[0].orders) == [
        (0, 1440),
        (0, 2880),
    ]
    with pytest.raises(InputError, match="a spreadsheet makes of a window such as 8-12"):
        read_list(tmp_path, workbook("Delivery slot"))


@pytest.mark.parametrize(
    ("cell", "window"),
    [
        ("9-4", (540, 960)),
        ("2-5", (840, 1020)),
        ("7-11", (420, 660)),
        ("22:00-04:00", (1320, 1680)),
        ("not before 13:00", (780, None)),
        ("AM", (0, 720)),
        ("bis 15:00", (0, 900)),
        ("vanaf 13.00 uur", (780, None)),
        ("de 8h à 12h30", (480, 750)),
        ("hasta las 14:00", (0, 840)),
    ],
)
def test_windows_as_people_say_them(tmp_path, cell, window):
    assert windows(with_columns(tmp_path, "Delivery window", cell)[0]) == [window]
