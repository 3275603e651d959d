"""The fields of a site, and a plan's times, in every format."""

import json
from dataclasses import replace

import pytest
from openpyxl import load_workbook

import dockplan
from dockplan import Dock, InputError, Instance, Order, Place, Stop, Truck, evaluate
from dockplan.cli.main import main
from dockplan.files.days import read_day
from dockplan.files.sheets import layout
from dockplan.files.sheets.writing.day_workbook import write_day_workbook
from dockplan.files.sheets.writing.plan_workbook import write_plan_workbook
from dockplan.model.day.fields import fields_of
from dockplan.model.plan.routes import is_same
from dockplan.search.timetable import Timekeeper
from support.days import FIXTURES, rough_site_day
from support.sheets import SITE, saved, saved_workbook
from support.site_day import SITE_DAY, SITE_PLAN
from support.wording import says

PLACES = "Supplier,Supplier lat,Supplier lon,Customer,Customer lat,Customer lon"
WHERE = "Mill,52,13,Shop,52.2,13.1"


def imported(folder, headings, cells, quantity="Pallets,"):
    text = f"Order,{quantity}{PLACES},Sell price,{headings}\n"
    text += f"A,{'4,' * bool(quantity)}{WHERE},9,{cells}\n"
    site = replace(SITE, trucks=(replace(SITE.trucks[0], has=("tail lift",)),))
    return read_day(saved(folder, text), site)


@pytest.mark.parametrize("name", ["day-version-2.dockplan", "day-version-2.xlsx"])
def test_version_2_opens_whole(name):
    day = read_day(FIXTURES / name)
    assert (day.instance, day.notes) == (SITE_DAY, ())
    assert is_same(day.plan, SITE_PLAN)
    assert is_same(dockplan.load_plan(FIXTURES / "plan-version-2.json"), SITE_PLAN)


@pytest.mark.parametrize("suffix", [".dockplan", ".xlsx"])
@pytest.mark.parametrize("seed", range(4))
def test_any_site_day_and_its_times_read_back(tmp_path, suffix, seed):
    day = rough_site_day(seed, orders=6)
    odd = replace(day.trucks[0], has=("a, b", "-", "None", 'say "so"', " x", "Cold", "cold"))
    day = replace(day, trucks=(odd, *day.trucks[1:]))
    stops = (
        tuple(o.id for o in day.orders if side in o.own_sides) for side in ("pickup", "delivery")
    )
    plan = Timekeeper(day).timed(dockplan.Plan((dockplan.Route("T2", *stops),)))
    dockplan.save(tmp_path / f"day{suffix}", day, plan)
    read = read_day(tmp_path / f"day{suffix}")
    assert read.instance == day
    assert is_same(read.plan, plan)


@pytest.mark.parametrize("suffix", [".dockplan", ".xlsx"])
@pytest.mark.parametrize("time", [0, 425.5, 1500])
def test_no_time_of_a_day_under_way_is_lost_not_even_midnight(tmp_path, suffix, time):
    route = dockplan.Route("Early", ("A",), (), *[time] * 4, breaks=(time, time + 200))
    incidents = dockplan.Incident("Early", time, 15), dockplan.Incident("Late", time)
    plan = dockplan.Plan((route,), time, incidents)
    dockplan.save(tmp_path / f"day{suffix}", SITE_DAY, plan)
    assert is_same(read_day(tmp_path / f"day{suffix}").plan, plan)


def test_a_file_has_the_oldest_version_that_holds_its_day(tmp_path):
    for day, version in ((dockplan.example("tiny"), 1), (SITE_DAY, 2)):
        result = dockplan.solve(day, limits=dockplan.Limits(iterations=300))
        dockplan.save(tmp_path / "day.json", day, result.plan)
        dockplan.save_plan(tmp_path / "plan.json", day, result)
        whole, plan = (json.loads((tmp_path / n).read_text()) for n in ("day.json", "plan.json"))
        assert [whole["version"], whole["plan"]["version"], plan["version"]] == [version] * 3


@pytest.mark.parametrize("kind", [Instance, Dock, Place, Truck, Order, Stop])
def test_each_field_declares_the_version_that_brought_it(kind):
    """Else a day would be saved under a version whose readers refuse one of its keys."""
    for version, release in ((1, "1.0.0"), (2, "1.1.0")):
        record = json.loads((FIXTURES / f"public-{release}.json").read_text(encoding="utf-8"))
        released = {name for name, *_ in record["signatures"][kind.__name__]}
        assert [f.key for f in fields_of(kind) if (f.key in released) != (f.since <= version)] == []


@pytest.mark.parametrize("name", ["ORDER", "STOP_ROW", "FLEET", "PLACE", "DAY"])
def test_no_two_columns_of_a_sheet_share_a_key(name):
    """A row of orders also describes its places, so a stop's field could be taken for theirs."""
    keys = [field.key for field in getattr(layout, f"{name}_COLUMNS")]
    assert [key for key in keys if keys.count(key) > 1] == []


def test_a_workbook_has_only_the_columns_in_use_unless_it_is_a_template(tmp_path):
    for every_column in (False, True):
        write_day_workbook(tmp_path / "day.xlsx", SITE, every_column=every_column)
        headings = [cell.value for cell in load_workbook(tmp_path / "day.xlsx")["Trucks"][1]]
        assert ("Max weight (kg)" in headings) == every_column
        assert read_day(tmp_path / "day.xlsx").instance == SITE


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"closed": [[720, 780]]', '"closed": [720, 780]', "order A, delivery.closed: must list"),
        ('"has": ["chilled"]', '"has": "chilled"', "truck Early, has: must be a list"),
        ('"doors": 2', '"doors": 2.5', "dock, doors: must be a whole number"),
        ('"2027-03-15"', '"15/03/2027"', "is not a date"),
        ('"start": 450', '"start": "7:30"', "route number 1, start: must be a number"),
        ("[683, 870]", "[683, NaN]", "route number 2, breaks: must list times"),
    ],
)
def test_a_wrong_value_is_named(tmp_path, old, new, words):
    text = (FIXTURES / "day-version-2.dockplan").read_text(encoding="utf-8")
    with pytest.raises(InputError, match=words):
        read_day(saved(tmp_path, text.replace(old, new, 1), "day.json"))


@pytest.mark.parametrize(
    ("heading", "cell", "kg"),
    [
        ("Weight (kg)", "7700", 7700),
        ("Weight", "7.7 t", 7700),
        ("Weight (t)", "7.7", 7700),
        ("Tonnes", "7.7", 7700),
        ("Gross weight (lbs)", "1000", 453.59237),
    ],
)
def test_a_weight_is_read_in_its_unit(tmp_path, heading, cell, kg):
    [order] = imported(tmp_path, heading, cell).instance.orders
    assert (order.quantity, order.weight) == (4, pytest.approx(kg))


def test_a_weight_is_the_quantity_where_nothing_else_is(tmp_path):
    day = imported(tmp_path, "Weight", "7", quantity="")
    assert (day.instance.orders[0].quantity, day.instance.orders[0].weight) == (7, 0)
    assert "is read as Quantity" in day.notes[0]


def test_a_list_gives_equipment_two_windows_and_a_places_details(tmp_path):
    headings = (
        "Skills,Delivery needs,Delivery window,Pickup by others,Customer address,Customer phone"
    )
    day = imported(
        tmp_path, headings, 'cold; dry,Tail Lift,"8:00-12:00, 14:00-17:00",yes,1 Quay,012'
    ).instance
    [order] = day.orders
    assert (order.needs, order.pickup.by_others) == (("cold", "dry"), True)
    assert order.delivery == Stop("Shop", 480, 1020, needs=("tail lift",), closed=((720, 840),))
    assert (day.place_by_id["Shop"].address, day.place_by_id["Shop"].phone) == ("1 Quay", "012")


def test_a_known_place_keeps_its_details_through_an_import(tmp_path):
    shop = dockplan.Place("Shop", lat=52.2, lon=13.1, arrival_minutes=9)
    text = f"Order,Pallets,{PLACES},Sell price\nA,4,{WHERE},9\n"
    day = read_day(saved(tmp_path, text), replace(SITE, places=(*SITE.places, shop)))
    assert (day.instance.place_by_id["Shop"], day.notes) == (shop, ())


def test_a_fleets_limits_without_units_are_asked_about(tmp_path):
    orders = [
        ["Order", "Pallets", "Supplier", "Customer", "Sell price"],
        ["A", 1, "Depot", "Depot", 9],
    ]
    fleet = [["Truck", "Payload", "Pallets", "Max duty", "Max driving (h)"], ["T", 7.5, 12, 13, 9]]
    day = read_day(saved_workbook(tmp_path, {"Orders": orders, "Fleet": fleet}), SITE)
    [truck] = day.instance.trucks
    assert (truck.capacity, truck.max_weight) == (12, 7500)
    assert (truck.max_duty_minutes, truck.max_driving_minutes) == (780, 540)
    assert sum("names no unit" in note for note in day.notes) == 2


def test_the_plans_workbook_has_the_doors_and_the_breaks(tmp_path):
    write_plan_workbook(tmp_path / "plan.xlsx", SITE_DAY, evaluate(SITE_DAY, SITE_PLAN), [])
    book = load_workbook(tmp_path / "plan.xlsx")
    doors, breaks, bought = (
        list(book[name].values)[1:] for name in ("Doors", "Breaks", "Purchases")
    )
    assert [(row[0], *row[3:6]) for row in doors] == [
        ("Door 1", "Early", "unload", "A"),
        ("Door 2", "Late", "load", "A, B"),
    ]
    assert [row[1].total_seconds() / 60 for row in breaks] == [683, 870]
    assert [row[5] for row in bought] == ["others", "Early"]


def test_the_commands_name_the_rules_or_say_that_they_are_set_aside(tmp_path, capsys):
    day = str(FIXTURES / "day-version-2.dockplan")
    for command in (
        ["solve", "--method", "sa"],
        ["compare", "--methods", "lns,ga"],
        ["model", "-o", str(tmp_path / "m.lp")],
    ):
        assert main([command[0], day, *command[1:]]) == 2
        assert says(capsys.readouterr().err, "does not know", "doors")
    assert main(["solve", day, "--method", "sa", "--iterations", "5", "--paper-rules"]) == 0
    assert says(capsys.readouterr().err, "--paper-rules", "sets aside", "doors")
