"""A unit is part of a value, wherever it is written."""

from dataclasses import replace

import pytest

from dockplan.files.sheets.day_from_file import import_roads, load_road_books
from dockplan.files.sheets.to_day.findings import Findings
from dockplan.model.day.instance import Place
from dockplan.model.errors import InputError
from support.sheets import KNOWN, SITE, read_list, saved, saved_workbook, with_columns
from support.wording import says


@pytest.mark.parametrize(
    ("heading", "cell", "minutes"),
    [
        ("Service time (hr)", "0.25", 15),
        ("Standzeit [Std]", "1.5", 90),
        ("delivery_duration_s", "600", 10),
        ("Delivery minutes", "90 sec", 1.5),
        ("Service time (h)", "20 min", 20),
        ("Service time", "900", 15),
        ("Unloading time", "25", 25),
        ("Unloading time", "1:00", 60),
        ("Unloading (min/pallet)", "3", 18),
        ("Service time", "PT1H20M", 80),
    ],
)
def test_minutes(tmp_path, heading, cell, minutes):
    assert with_columns(tmp_path, heading, cell)[0][0].delivery.service_minutes == minutes


def test_an_unknown_unit_is_a_question_and_never_one_to_one(tmp_path):
    with pytest.raises(InputError, match='"cwt" is not a known unit'):
        with_columns(tmp_path, "Weight (cwt)", "3")
    orders, _ = with_columns(tmp_path, "Weight (cwt)", "3", **{"unit:weight": "t"})
    assert orders[0].weight == 3000
    assert with_columns(tmp_path, "Weight (estimated)", "3")[0][0].weight == 3


@pytest.mark.parametrize(
    ("headings", "cells", "prices", "asks"),
    [
        ("Buy price,Sell price", "40,100", (40, 100), False),
        ("Buy price (w/o VAT),Sell price (€/pallet)", "40,100", (40, 100), False),
        ("Total cost,Sell price (total)", "200,500", (40, 100), False),
        ("Buy price per order,Order value", "200,500", (40, 100), False),
        ("Cost,Umsatz", "200,500", (40, 100), True),
        ("Buy price per tonne,Sell price (per 100 kg)", "80,20", (40, 100), True),
        ("Buy price,Sell price", "0.08/kg,100 €/pallet", (40, 100), False),
        ("Boxes,Buy price per box,VK-Preis je Box", "20,10,25", (40, 100), True),
        ("Unit cost (cents),Sell price (kEUR)", "4000,0.1", (40, 100), False),
    ],
)
def test_a_price_is_for_a_unit_a_weight_or_the_order(tmp_path, headings, cells, prices, asks):
    text = f"Pallets,Weight (t),From,To,{headings}\n5,2.5,Lübben,Halle,{cells}"
    day, notes = read_list(tmp_path, text)
    assert (day.orders[0].buy_price, day.orders[0].sell_price) == pytest.approx(prices)
    assert ("Chosen" in notes) == asks and "not used" not in notes


def test_a_price_per_something_that_nothing_counts_is_a_problem(tmp_path):
    with pytest.raises(InputError, match="is per crate; add a column"):
        with_columns(tmp_path, "Buy price per crate", "3")


@pytest.mark.parametrize(
    ("headings", "cells"),
    [("Weight per pallet (kg)", "400"), ("Gross weight,Weight unit", "2.4,TO")],
)
def test_a_weight_may_be_per_pallet_or_have_its_unit_beside_it(tmp_path, headings, cells):
    assert with_columns(tmp_path, headings, cells)[0][0].weight == 2400


def test_a_title_or_a_number_format_may_give_the_unit(tmp_path):
    rows = [
        ["Weights in tonnes; prices per tonne"],
        ["Qty", "From", "To", "Weight", "Sell price", "Service time"],
        [4, "Halle", "Lübben", 2.4, 90, 0.5],
    ]

    def dress(book):
        book["Orders"]["F3"].number_format = '0.0 "h"'

    [order] = read_list(tmp_path, saved_workbook(tmp_path, {"Orders": rows}, dress))[0].orders
    assert (order.weight, order.sell_price, order.pickup.service_minutes) == (2400, 54, 30)


def test_a_whole_price_never_passes_for_a_units_when_the_quantity_is_mended_later(tmp_path):
    with pytest.raises(InputError, match="500 is not for one unit") as refusal:
        read_list(tmp_path, "Pallets,From,To,Revenue\nsome,Lübben,Halle,500")
    assert refusal.value.draft.orders[0].sell_price.text == "500"


def test_two_currencies_are_named(tmp_path):
    notes = read_list(tmp_path, "Qty,From,To,Buy price (£),Sell price (EUR)\n5,Lübben,Halle,1,2")[1]
    assert says(notes, "Buying", "GBP", "selling", "EUR")
    notes = read_list(tmp_path, "Qty,From,To,Buy price (€),Sell price (EUR)\n5,Lübben,Halle,1,2")[1]
    assert "currencies" not in notes


def test_a_fleet_in_miles_and_pounds_with_a_count_for_each_kind(tmp_path):
    text = (
        "Vehicle type,Capacity (lb),Capacity (pallets),Speed (mph),Cost per mile,How many\n"
        "Van,2000,4,50,1.609344,2\nRigid,10000,18,70 km/h,0,1\nSpare,1,1,1,1,0\nTotal,,,,,3"
    )
    trucks = read_list(tmp_path, text)[0].trucks
    assert [(t.id, t.capacity, t.speed, t.cost_per_km) for t in trucks] == [
        ("Van 1", 4, 80.4672, 1),
        ("Van 2", 4, 80.4672, 1),
        ("Rigid", 18, 70, 0),
    ]
    assert trucks[0].max_weight == pytest.approx(907.18474)


def test_x_and_y_may_be_metres_or_degrees(tmp_path):
    text = "Qty,Supplier,Customer,Customer X,Customer Y\n5,Depot,Shop,{}"
    flat = replace(SITE, places=(Place("Depot", 390, 5800),))
    day, notes = read_list(tmp_path, text.format("401500,5812000"), flat)
    assert day.place_by_id["Shop"].position == (401.5, 5812) and "Chosen: metres" in notes
    day, notes = read_list(tmp_path, text.format("13.06,52.4"), SITE)
    assert day.place_by_id["Shop"].lat == 52.4 and "they are degrees" in notes


def roads(tmp_path, files, **answers):
    findings = Findings(answers)
    books = load_road_books([saved(tmp_path, text, name) for name, text in files.items()])
    found = import_roads(KNOWN, books, findings).roads
    minutes = None if found.minutes is None else round(found.minutes[0, 1], 1)
    return round(found.km[0, 1]), minutes, any("unit" in key for key in findings.questions)


def square(value, title=""):
    return f"{title}\n,Depot,Halle\nDepot,0,{value}\nHalle,{value},0"


def pairs(headings, values):
    return f"{headings}\nDepot,Halle,{values}\nHalle,Depot,{values}"


# Depot and Halle are 150 km apart in a straight line, and 177 km or 2 hours by road.
@pytest.mark.parametrize(
    ("files", "expected"),
    [
        ({"km.csv": square(177)}, (177, None, False)),
        ({"roads_miles.csv": square(110)}, (177, None, False)),
        ({"a.csv": square(110, "Mileage table")}, (177, None, False)),
        ({"distances.csv": square(110)}, (177, None, True)),
        ({"distances.csv": square('"110 mi"')}, (177, None, False)),
        ({"Reistijd.csv": square(120), "Afstand.csv": square(177)}, (177, 120, False)),
        ({"dist_m.csv": square(177000), "time_h.csv": square(2)}, (177, 120, False)),
        ({"a.csv": pairs("from,to,distance,duration", "177000,7200")}, (177, 120, True)),
        (
            {"a.csv": pairs("origin,target,distanceMeters,timeSeconds", "177e3,7200")},
            (177, 120, False),
        ),
        ({"a.csv": pairs("InputID,TargetID,Distance", "177000")}, (177, None, True)),
        (
            {
                "a.csv": "Name,OriginID,DestinationID,Total_Miles,Total_TravelTime\n"
                "Depot - Halle,1,2,110,120"
            },
            (177, 120, False),
        ),
    ],
)
def test_a_road_table_is_converted_or_asked_about(tmp_path, files, expected):
    assert roads(tmp_path, files) == expected


def test_a_corner_may_say_that_the_origins_are_across_the_top(tmp_path):
    assert roads(tmp_path, {"km.csv": "To \\ From,Depot,Halle\nDepot,0,190\nHalle,177,0"})[0] == 177


def test_a_road_tables_unit_can_be_overruled(tmp_path):
    assert roads(tmp_path, {"km.csv": square(110)}, **{"unit:km": "mi"})[0] == 177


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("0,177\n177,0", "no names of places"),
        (pairs("from,to,toll", "3"), "no column of distances"),
    ],
)
def test_a_road_table_that_cannot_be_read_says_what_it_lacks(tmp_path, text, words):
    with pytest.raises(InputError, match=words):
        roads(tmp_path, {"a.csv": text})
