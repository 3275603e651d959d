"""Equipment as offices keep it: a column of ticks for each thing."""

from dataclasses import replace

import pytest

from dockplan import InputError, Truck
from dockplan.files.days import read_day
from dockplan.files.mapping import Choices
from dockplan.files.sheets.writing.day_workbook import write_day_workbook
from support.sheets import KNOWN, SHORT, read_list, saved, with_columns

FLEET = "Vehicle,Pallets,Fridge,Tail lift?,Moffett,CHF per km\nA,9,yes,x,ja,2\nB,9,no,,nein,1.5\n"
EQUIPPED = replace(KNOWN, trucks=(Truck("A", 9, has=("Fridge", "tail lift", "moffett")),))
ORDERS = (
    f"{SHORT},Chilled,Needs tail-lift,Moffett,Paid,ADR,Needs\n"
    "A1,6,90,Lübben,Halle,yes,x,,yes,yes,\n"
    "A2,6,90,Lübben,Halle,no,,1,yes,no,tail lift\n"
)


def test_a_fleet_has_the_known_equipment_that_is_ticked(tmp_path):
    day, notes = read_list(tmp_path, FLEET)
    assert [(t.has, t.cost_per_km) for t in day.trucks] == [(("fridge", "tail lift"), 2), ((), 1.5)]
    assert '"Fridge" is read as Equipment' in notes and '"Moffett" is not used' in notes


def test_any_column_of_ticks_can_be_chosen_or_left(tmp_path):
    choices = Choices(columns={"moffett": "has", "fridge": ""})
    day = read_day(saved(tmp_path, FLEET), KNOWN, choices).instance
    assert day.trucks[0].has == ("tail lift", "moffett")


def test_an_order_needs_what_is_ticked_and_some_truck_has_in_the_trucks_word(tmp_path):
    day, notes = read_list(tmp_path, ORDERS, EQUIPPED)
    assert [o.needs for o in day.orders] == [("Fridge", "tail lift"), ("moffett", "tail lift")]
    assert '"Paid" and J "ADR" are not used' in notes


def test_ticks_on_the_row_of_a_stop_are_for_that_stop(tmp_path):
    rows = "Order,Type,Place,Pallets,Tail lift\nA,pickup,Lübben,3,no\nA,delivery,Halle,3,yes\n"
    [order] = read_list(tmp_path, rows, EQUIPPED)[0].orders
    assert (order.needs_at("pickup"), order.needs_at("delivery")) == (set(), {"tail lift"})


def test_a_choice_for_the_fleets_column_does_not_hide_that_of_the_orders(tmp_path):
    day = read_day(saved(tmp_path, ORDERS), EQUIPPED, Choices(columns={"moffett": "has"})).instance
    assert "moffett" in day.orders[1].needs


def test_an_odd_cell_among_ticks_is_named(tmp_path):
    rows = "Vehicle,Pallets,Fridge\nA,9,yes\nB,9,n/a\nC,9,broken\nD,9,no\n"
    with pytest.raises(InputError) as refusal:
        read_list(tmp_path, rows)
    [problem] = [p for p in refusal.value.problems if p.where != "note"]
    assert (problem.where, problem.message) == (
        'row 4, column C "Fridge"',
        '"broken" is not yes or no',
    )


def test_a_numbered_skill_is_no_tick(tmp_path):
    assert [o.needs for o in with_columns(tmp_path, "Skills", "1", "")[0]] == [("1",), ()]


def test_a_saved_word_is_no_tick(tmp_path):
    day = read_list(tmp_path, f"{SHORT}\nA1,6,90,Lübben,Halle")[0]
    day = replace(day, trucks=(Truck("A", 9, has=("x",)),))
    write_day_workbook(tmp_path / "day.xlsx", day)
    assert read_day(tmp_path / "day.xlsx").instance == day


def test_plain_words_for_required_and_for_the_stops_of_others(tmp_path):
    orders, _ = with_columns(tmp_path, "Must go,Supplier brings,Customer collects", "x,x,", ",,x")
    assert [(o.required, o.pickup.by_others, o.delivery.by_others) for o in orders] == [
        (True, True, False),
        (False, False, True),
    ]


def test_such_a_heading_over_other_words_is_not_used(tmp_path):
    orders, notes = with_columns(tmp_path, "Must go,Supplier brings", "by rail,own straps")
    assert not orders[0].required and "are not used" in notes
