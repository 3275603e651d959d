"""Road tables, square or one row a pair."""

from math import inf

import pytest

from dockplan.files.sheets.day_from_file import import_roads, load_road_books
from dockplan.files.sheets.to_day.findings import Findings
from dockplan.model.day.instance import Dock, Instance, Place
from dockplan.model.errors import InputError
from support.sheets import rows_of, saved, saved_workbook

DAY = Instance(Dock("A"), (Place("A", 0, 0), Place("B", 1, 0), Place("C", 2, 0)))
SQUARE = "km,A,B,C\nA,0,10.5,\nB,11,0,7\nC,-1,8,0\n"
PAIRS = "From,To,km,Minutes\nA,B,10.5,21\nB,A,11,22\nB,C,7,14\nC,B,8,16\nC,A,-1,\n"
KM = [[0, 10.5, inf], [11, 0, 7], [inf, 8, 0]]
MINUTES = [[0, 21, inf], [22, 0, 14], [inf, 16, 0]]
TIMES = ",A,B,C\nA,,0:21,x\nB,22,,14\nC,,16,\n"


def read(*paths, day=DAY, answers=None):
    findings = Findings(answers or {})
    return import_roads(day, load_road_books(paths), findings), findings


def by_name(day, table):
    rows = [day.roads.row_of[name] for name in "ABC"]
    return table[rows][:, rows].tolist()


@pytest.mark.parametrize(
    "text",
    [
        SQUARE,
        PAIRS,
        "Distances\n\n" + SQUARE.replace(",", ";").replace(".", ","),
        "km,c,a,b\nB,7,11,\nA,n/a,-,10.5\nC,,,8\n",
        SQUARE.replace("km,", ""),
        "origin,destination,distance_m\nA,B,10500\nB,A,11000\nB,C,7000\nC,B,8000\n",
    ],
)
def test_blank_and_negative_cells_are_no_road(tmp_path, text):
    day, findings = read(saved(tmp_path, text, "km.csv"))
    assert (by_name(day, day.roads.km), findings.problems) == (KM, [])
    assert "2 legs have no road" in findings.notes[-1]


def test_times_come_from_a_column_a_file_a_sheet_or_a_later_import(tmp_path):
    square, times = saved(tmp_path, SQUARE, "a.csv"), saved(tmp_path, TIMES, "minutes.csv")
    sheets = {"Times": rows_of(TIMES), "Distance": rows_of(SQUARE)}
    for day, _ in (
        read(saved(tmp_path, PAIRS)),
        read(times, square),
        read(saved_workbook(tmp_path, sheets)),
        read(times, day=read(square)[0]),
    ):
        assert (by_name(day, day.roads.km), by_name(day, day.roads.minutes)) == (KM, MINUTES)


def test_places_named_by_numbers(tmp_path):
    day = Instance(Dock("0"), (Place("0"), Place("1")))
    path = saved_workbook(tmp_path, {"km": [[None, 0, 1], [0, 0, 1], [1, 2, 0]]})
    assert read(path, day=day)[0].roads.km.tolist() == [[0, 1], [2, 0]]


def test_a_table_that_does_not_say_what_it_measures_is_asked_about(tmp_path):
    _, findings = read(saved(tmp_path, TIMES.replace("0:21", "21"), "table.csv"))
    assert "does not say what it measures" in findings.warnings()[0]


def test_half_a_table_is_one_way_until_the_user_says_otherwise(tmp_path):
    path = saved(tmp_path, "km,A,B,C\nA,0,1,2\nB,,0,3\nC,,,0\n")
    day, findings = read(path)
    assert day.roads.km[1, 0] == inf and "one direction only" in findings.warnings()[0]
    assert read(path, answers={"one-way": "both"})[0].roads.km[2].tolist() == [2, 3, 0]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (SQUARE.replace("11", "far"), 'r.csv, row 3, column B "A": "far" is not a number'),
        (SQUARE + "B,1,0,1\n", '"B" has two rows'),
        (PAIRS + "A,B,99,21\n", "from A to B is already given, as 10.5"),
        ("km,B,C\nB,0,1\nC,1,0\n", '"A" is not in the road table'),
        ("From,To,Minutes\nA,B,1\nB,A,1\n", "no distances"),
    ],
)
def test_problems(tmp_path, text, expected):
    (problem,) = read(saved(tmp_path, text, "r.csv"))[1].problems
    assert expected in str(problem)


def test_something_else_is_refused(tmp_path):
    with pytest.raises(InputError, match="holds no road table"):
        read(saved(tmp_path, "Name,Age\nA,3\nB,4\n"))
