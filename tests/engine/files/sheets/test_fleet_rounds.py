"""Rounds and yards in a fleet list, as people write them."""

from dataclasses import replace

import pytest

from dockplan import InputError, Place, Truck
from dockplan.files.days import read_day
from support.sheets import KNOWN, LIST, SHORT, SITE, read_list, rows_of, saved_workbook
from support.wording import says

STAYS = {"ends_at_last_stop": True}
HALLE = {"start_place": "Halle", "end_place": "Halle"}


def fleet(folder, headings, *rows):
    lines = [f"T{n};9;{row}" for n, row in enumerate(rows, 1)]
    return read_list(folder, "\n".join([f"Truck;Capacity;{headings}", *lines]))


@pytest.mark.parametrize(
    ("headings", "cells", "values"),
    [
        ("Rounds", "3", {"max_rounds": 3}),
        ("Trips", "2 trips", {"max_rounds": 2}),
        ("Max. trips", "no limit", {"max_rounds": 20}),
        ("Trips", "240", {}),
        ("Starts at", "halle", {"start_place": "Halle"}),
        ("Starts at;Ends at", "The dock;Depot", {}),
        ("Starts at;Ends at", "-;Last stop", STAYS),
        ("Ends at", "where the last stop is", STAYS),
        ("Ends at", "One-way", STAYS),
        ("Starts at;Ends at", "Halle;same as start", HALLE),
        ("Yard", "Halle", HALLE),
        ("Yard", "None", {}),
        ("Home;Ends at", "Halle;dock", {"start_place": "Halle"}),
        ("Home;Start;End", "Halle;dock;home", {"end_place": "Halle"}),
        ("Home;One way", "Halle;x", {"start_place": "Halle", **STAYS}),
        ("Returns to depot", "no", STAYS),
        ("Returns to depot", "yes", {}),
        ("Home", "yes", {}),
        ("Home", "030 1234 567", {}),
        ("Home;Salida", "1;17", {}),
        ("Depot", "Halle", HALLE),
        ("Depot", "North branch", {}),
        ("Start;End", "6:00;3 pm", {"start": 360, "end": 900}),
        ("Start;End", "6;15", {"start": 360, "end": 900}),
        ("Starts at;Ends at", "06:00;15:00", {"start": 360, "end": 900}),
        ("Start;End", "Halle;last drop", {"start_place": "Halle", **STAYS}),
        ("Start time;Start location", "6:00;Halle", {"start": 360, "start_place": "Halle"}),
        ("Start lat;Start lon", "52.5001;13.4", {}),
        ("Touren;Startort;Ende", "2;Lager;beim letzten Kunden", {"max_rounds": 2, **STAYS}),
        ("Rotations;Lieu de départ;Arrivée", "2;au quai;dernier arrêt", {"max_rounds": 2, **STAYS}),
        ("Viajes por día;Cochera", "2;Halle", {"max_rounds": 2, **HALLE}),
        ("Ritten;Standplaats;Eindpunt", "2;Halle;thuis", {"max_rounds": 2, **HALLE}),
        ("Ture;Startsted;Slutter ved", "2;lageret;sidste stop", {"max_rounds": 2, **STAYS}),
    ],
)  # fmt: skip
def test_a_column_is_read_by_its_heading_and_its_cells(tmp_path, headings, cells, values):
    day, _ = fleet(tmp_path, headings, cells)
    assert (day.trucks, day.places) == ((Truck("T1", 9, **values),), KNOWN.places)


@pytest.mark.parametrize(
    ("headings", "cells", "place"),
    [
        ("Yard;Yard lat;Yard lon", "Barn;52.1;13.2", Place("Barn", lat=52.1, lon=13.2)),
        ("Home;Home GPS", "Barn;52.1, 13.2", Place("Barn", lat=52.1, lon=13.2)),
        ("Yard", "52.1, 13.2", Place("52.1, 13.2", lat=52.1, lon=13.2)),
    ],
)
def test_a_yard_with_a_position_is_one_new_place(tmp_path, headings, cells, place):
    day, _ = fleet(tmp_path, f"Count;{headings}", f"2;{cells}", f"1;{cells}")
    assert day.places == (*KNOWN.places, place)
    assert [(t.start_place, t.end_place) for t in day.trucks] == [(place.id, place.id)] * 3


def test_a_yard_with_an_address_is_looked_up(tmp_path):
    day, notes = fleet(tmp_path, "Yard;Yard address;Yard town", "Barn;Am Kanal 3;Potsdam")
    barn = day.place_by_id[day.trucks[0].start_place]
    assert (barn.id, barn.address) == ("Barn", "Am Kanal 3, Potsdam")
    assert barn.position == pytest.approx((13.06, 52.4), abs=0.05)
    assert says(notes, "found", "Barn")


def test_a_yard_that_is_spelled_otherwise_is_the_known_place(tmp_path):
    day, notes = fleet(tmp_path, "Yard", "Juterbog")
    assert (day.trucks[0].end_place, day.places) == ("Jüterbog", KNOWN.places)
    assert says(notes, "Juterbog", "Jüterbog")


@pytest.mark.parametrize(
    ("heading", "cells", "words"),
    [
        ("Rounds", ["2", "25"], "between 1 and 20"),
        ("Rounds", ["2", "1.5"], "whole number"),
        ("Yard", ["Halle", "Qxzv yard"], "no position"),
        ("Starts at", ["Halle", "last stop"], "cannot start"),
        ("Start", ["6:00", "Halle"], "time"),
        ("End", ["", "PT25H30M00S"], "not a time"),
    ],
)
def test_a_wrong_cell_is_named(tmp_path, heading, cells, words):
    with pytest.raises(InputError) as refusal:
        fleet(tmp_path, heading, *cells)
    assert says(str(refusal.value.problems[0]), "row 3", f'"{heading}"', words)


def test_a_sheet_of_trucks_may_name_the_places_of_the_other_sheets(tmp_path):
    sheets = {
        "Orders": rows_of(LIST),
        "Fleet": [["Truck", "Pallets", "Base"], ["A", 9, "halle"], ["B", 9, "Barn"]],
        "Places": [["Name", "Lat", "Lon"], ["Barn", 52.1, 13.2]],
    }
    day = read_day(saved_workbook(tmp_path, sheets), SITE).instance
    assert [truck.start_place for truck in day.trucks] == ["Halle", "Barn"]


def test_a_list_of_orders_does_not_move_a_yard_of_the_same_name(tmp_path):
    yard = Place("Halle", lat=52.2, lon=13.0)
    site = replace(SITE, places=(*SITE.places, yard), trucks=(Truck("T", 20, **HALLE),))
    day, _ = read_list(tmp_path, LIST, site)
    assert (day.place_by_id["Halle"], day.orders[1].delivery.place) == (yard, "Halle (2)")


def test_a_truck_column_tells_a_fleet_from_orders(tmp_path):
    day, _ = read_list(
        tmp_path, "Truck,Pallets,From,To\nVan,6,Halle,Halle\nHired,9,Depot,last stop"
    )
    assert day.trucks == (Truck("Van", 6, **HALLE), Truck("Hired", 9, **STAYS))
    day, _ = read_list(tmp_path, "Truck,Pallets,From,To,Cost per km\nVan,6,Halle,Halle,0.5")
    assert day.trucks == (Truck("Van", 6, cost_per_km=0.5, **HALLE),)
    for orders in (
        "Truck,Pallets,From,To\nBig,6,Halle,Lübben\nBig,9,Halle,Görlitz",
        "Truck,Pallets,Supplier,Customer\nBig,6,Halle,Lübben\nSmall,9,Halle,Görlitz",
        "Order,Truck,Pallets,From,To\n1,Big,6,Halle,Lübben\n2,Small,9,Halle,Görlitz",
    ):
        day, _ = read_list(tmp_path, orders)
        assert (day.trucks, len(day.orders)) == (KNOWN.trucks, 2)


def test_stock_may_stand_beside_goods_that_are_picked_up(tmp_path):
    def in_stock(supplier, base=KNOWN, **answers):
        text = f"{SHORT}\n1,6,50,Halle,Lübben\n2,4,50,{supplier},Görlitz"
        day, _ = read_list(tmp_path, text, base, **answers)
        return [(order.id, order.pickup.place) for order in day.orders if order.pickup.by_others]

    assert in_stock("", **{"no supplier": "stock"}) == [("2", "Depot")]
    with pytest.raises(InputError):
        in_stock("")
    assert in_stock("Depot") == []
    reloading = replace(KNOWN, trucks=(Truck("Van", 9, max_rounds=2),))
    assert in_stock("Depot", reloading) == [("2", "Depot")]
