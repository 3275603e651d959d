"""Rounds and yards in a day, and a plan with several rounds a truck, in every format."""

import json
from dataclasses import replace

import pytest
from openpyxl import load_workbook

import dockplan
from dockplan import Dock, InputError, Instance, Order, Place, Plan, Route, Stop, Truck
from dockplan.files.days import read_day
from dockplan.maps.road_table import legs_of
from dockplan.model.day.doubts.figures import about_times
from dockplan.model.day.roads import Roads
from dockplan.model.day.site_rules import rules_of, without_site_rules
from dockplan.model.day.travel import travel_tables
from dockplan.model.day.validation import validate, visited_places
from dockplan.model.plan.routes import is_same
from dockplan.model.site import site_of, with_address_book
from support.days import FIXTURES
from support.wording import says

AT_DOCK = Stop("Dock", by_others=True)
DAY = Instance(
    Dock("Dock", 360, 1200, setup_minutes=10),
    (Place("Dock", 0, 0), Place("Home", -30, 0), Place("Farm", 30, 0), Place("Shop", 0, 40)),
    (
        Truck("Own", 10, max_rounds=3, start_place="Home", end_place="Home"),
        Truck("Hired", 10, ends_at_last_stop=True),
    ),
    (
        Order("A", 8, AT_DOCK, Stop("Shop"), sell_price=50),
        Order("B", 6, Stop("Farm"), Stop("Shop"), sell_price=50),
        Order("C", 9, AT_DOCK, Stop("Farm"), sell_price=50),
    ),
    name="Two rounds",
)
# Own drives 30 + 40 + 50 + 30 + 40 + 50 km and Hired 30, so 1,150 of sales leave 880.
PLAN = Plan(
    (
        Route("Own", (), ("A",), start=330, load=360, leave=370, locked=("delivery",)),
        Route("Hired", (), ("C",), load=400, leave=410),
        Route("Own", ("B",), ("B",), start=420, leave=510, breaks=(500,), locked=("pickup",)),
    )
)


def with_truck(day=DAY, **values):
    return replace(day, trucks=(Truck("T", 10, **values),))


def edited_workbook(folder, change):
    book = load_workbook(FIXTURES / "day-version-3.xlsx")
    change(book)
    book.save(folder / "day.xlsx")
    return read_day(folder / "day.xlsx")


@pytest.mark.parametrize("name", ["day-version-3.dockplan", "day-version-3.xlsx"])
def test_version_3_opens_whole(name):
    day = read_day(FIXTURES / name)
    assert (day.instance, day.notes) == (DAY, ())
    assert is_same(day.plan, PLAN)
    assert is_same(dockplan.load_plan(FIXTURES / "plan-version-3.json"), PLAN)
    evaluation = dockplan.evaluate(day.instance, day.plan)
    assert (evaluation.violations, evaluation.profit) == ((), 880)


@pytest.mark.parametrize("suffix", [".dockplan", ".xlsx"])
@pytest.mark.parametrize("yard", ["Home", "Dock", "the dock", "one way", "6:00", "52.1, 13.2", "-"])
def test_a_yard_of_any_name_reads_back_with_each_rounds_times(tmp_path, suffix, yard):
    places = {place.id: place for place in (Place(yard, 5, 5), *DAY.places)}
    own = replace(DAY.trucks[0], start_place=yard, end_place=yard)
    day = replace(DAY, places=tuple(places.values()), trucks=(own, DAY.trucks[1]))
    routes = (Route("Own"), *PLAN.routes)
    plan = Plan(routes, 400, (dockplan.Incident("Own", 380, 15), dockplan.Incident("Own", 900)))
    dockplan.save(tmp_path / f"day{suffix}", day, plan)
    read = read_day(tmp_path / f"day{suffix}")
    assert read.instance == day
    assert is_same(read.plan, plan)


def test_the_workbook_has_one_column_for_the_end_and_its_plan_may_be_sorted(tmp_path):
    def reverse_plan(book):
        headings, *trucks = book["Trucks"].values
        assert [row[headings.index("Ends at")] for row in trucks] == [
            "Home",
            "where the last stop is",
        ]
        assert "Ends at last stop" not in headings
        rows = list(book["Plan"].values)[1:]
        book["Plan"].delete_rows(2, len(rows))
        for row in reversed(rows):
            book["Plan"].append(row)

    assert is_same(edited_workbook(tmp_path, reverse_plan).plan, PLAN)


def test_a_round_of_the_plan_must_be_a_whole_number(tmp_path):
    with pytest.raises(InputError, match='sheet Plan, row 2, column B "Round": must be a whole'):
        edited_workbook(tmp_path, lambda book: book["Plan"].cell(2, 2, 1.5))


@pytest.mark.parametrize(
    ("values", "version"),
    [({}, 2), ({"max_rounds": 2}, 3), ({"end_place": "Home"}, 3), ({"ends_at_last_stop": True}, 3)],
)
def test_a_day_and_its_plan_have_the_lowest_version(tmp_path, values, version):
    dockplan.save(tmp_path / "day.json", with_truck(**values), Plan())
    saved = json.loads((tmp_path / "day.json").read_text())
    assert saved["version"] == saved["plan"]["version"] == version


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"max_rounds": 0}, "between 1 and 20"),
        ({"max_rounds": 21}, "between 1 and 20"),
        ({"max_rounds": 2.5}, "whole number"),
        ({"start_place": "Hom"}, 'did you mean "Home"'),
        ({"end_place": "Moon"}, 'no place "Moon"'),
    ],
)
def test_a_wrong_value_is_named_with_its_truck_and_field(values, words):
    [problem] = validate(with_truck(**values))
    assert (problem.where, problem.field) == ("truck T", *values)
    assert words in problem.message


def test_a_yard_needs_a_road_unless_the_last_stop_wins_over_it():
    names = ("Dock", "Farm", "Shop")
    day = replace(DAY, roads=Roads(names, travel_tables(DAY, names, names)[0]))
    [problem] = validate(with_truck(day, end_place="Home"))
    assert says(str(problem), "end_place", "Home", "road table")
    stays = with_truck(day, end_place="Home", ends_at_last_stop=True)
    assert (validate(stays), visited_places(stays)) == ([], set(names))


def test_a_yard_needs_a_position_even_if_others_make_the_stops_there():
    order = Order("A", 1, Stop("Mill", by_others=True), Stop("Shop"))
    day = replace(DAY, places=(*DAY.places, Place("Mill")), orders=(order,))
    assert validate(day) == []
    assert [problem.where for problem in validate(with_truck(day, start_place="Mill"))] == [
        "place Mill"
    ]


def test_the_site_keeps_its_yards_and_the_papers_problem_has_none():
    site = site_of(DAY)
    assert (site.trucks, validate(site)) == (DAY.trucks, [])
    kept = with_address_book(site, DAY, [], forgotten={"Home", "Farm"})
    assert set(kept.place_by_id) == {"Dock", "Home", "Shop"}
    assert rules_of(DAY) == ("others", "rounds", "yards")
    assert rules_of(with_truck(start_place="Dock")) == ("others",)
    assert without_site_rules(DAY).trucks == (Truck("Own", 10), Truck("Hired", 10))


def test_from_a_yard_a_pickup_before_the_dock_opens_is_no_doubt():
    day = replace(DAY, orders=(Order("A", 1, Stop("Farm", close=300), Stop("Shop")),))
    assert (len(list(about_times(day))), len(list(about_times(with_truck(day))))) == (0, 1)


def test_the_map_traces_each_trucks_whole_day():
    places = tuple(Place(place.id, lat=place.y, lon=place.x) for place in DAY.places)
    name = {place.position: place.id[0] for place in places}
    legs = [name[a] + name[b] for a, b in legs_of(replace(DAY, places=places), PLAN)]
    assert legs == ["HD", "DS", "SF", "FD", "DS", "SH", "DF"]
