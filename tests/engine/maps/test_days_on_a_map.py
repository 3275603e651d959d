"""From a list of addresses to a day that opens anywhere."""

import json
import shutil
from dataclasses import replace

import pytest

import dockplan
from dockplan import Dock, InputError, Instance, Place, Truck
from dockplan.cli.main import main
from dockplan.files.days import read_day
from dockplan.files.mapping import Choices
from dockplan.maps.extract import cache_folder
from dockplan.maps.mapping_a_day import mapped
from dockplan.model.day.travel import without_stale_roads
from support.maps import day_at, place, two_towns
from support.sheets import saved
from support.wording import says

SITE = Instance(Dock("Dock"), (place("Dock", 0, 0),), (Truck("T1", 33),))
LEICESTER = replace(SITE, places=(Place("Dock", lat=52.64, lon=-1.13),))
CHAIN = """Order,Pallets,Sell price,Customer,Street,House number,Postcode,Town
A,1,90,Market,Hauptstr.,20,1111,Altdorf
B,1,90,Market,Hauptstr.,20,2222,Neustadt
C,1,90,Market,Hauptstraße,20,,Altdorf
"""


@pytest.fixture
def extract(tmp_path):
    return two_towns().saved(tmp_path)


def km_to_customers(day):
    row_of = day.roads.row_of
    return [round(day.roads.km[row_of["Dock"], row_of[o.delivery.place]], 1) for o in day.orders]


def test_convert_finds_the_addresses_and_the_day_opens_without_the_map(tmp_path, extract, capsys):
    dockplan.save(site := tmp_path / "site.dockplan", SITE)
    for out in (tmp_path / "day.dockplan", tmp_path / "day.xlsx"):
        words = ["convert", saved(tmp_path, CHAIN), "--base", site, "--map", extract, "-o", out]
        assert main(list(map(str, words))) == 0
    assert says(capsys.readouterr().err, "2 places", "to the house")
    extract.unlink()
    shutil.rmtree(cache_folder())
    day = dockplan.load(tmp_path / "day.dockplan")
    assert km_to_customers(day) == [1, 5, 1]
    assert read_day(tmp_path / "day.xlsx").instance == day


def test_a_day_of_positions_alone_stays_in_the_first_format(tmp_path, extract):
    dockplan.save(file := tmp_path / "a.json", day_at(place("Dock", 0, 1), place("Far", 6, 1)))
    assert main(["convert", str(file), "--map", str(extract), "-o", str(tmp_path / "b.json")]) == 0
    written = json.loads((tmp_path / "b.json").read_text())
    assert (written["version"], written["roads"]["km"][0][1]) == (1, pytest.approx(8, abs=0.01))


def test_a_site_with_a_map_uses_it_for_each_list(tmp_path, extract):
    text = "Order,Pallets,Delivery address,Delivery town\n"
    text += "A,1,Hauptstr. 20,Neustadt\nB,1,Hauptstr. 20,Altdorf"
    day = read_day(saved(tmp_path, text), replace(SITE, map=str(extract))).instance
    assert km_to_customers(day) == [5, 1]


def test_a_fleets_yard_is_found_on_the_map_and_gets_its_roads(tmp_path, extract):
    day = read_day(saved(tmp_path, CHAIN), replace(SITE, map=str(extract))).instance
    fleet = "Truck,Pallets,Home,Home address,Home town\nT1,33,Barn,Hauptstr. 20,Neustadt"
    day = read_day(saved(tmp_path, fleet), day).instance
    rows = (day.roads.row_of[name] for name in (day.trucks[0].start_place, "Dock"))
    assert (day.trucks[0].end_place, round(day.roads.km[*rows], 1)) == ("Barn", 5)


def test_the_second_branch_of_a_chain_keeps_its_name_the_next_day(tmp_path, extract):
    monday = read_day(saved(tmp_path, CHAIN), replace(SITE, map=str(extract))).instance
    lines = CHAIN.splitlines()
    tuesday = read_day(saved(tmp_path, f"{lines[0]}\n{lines[2]}"), monday).instance
    assert (tuesday.orders[0].delivery.place, tuesday.places) == ("Market (2)", monday.places)


def test_an_address_that_is_not_on_the_map_names_its_row(tmp_path, extract):
    file = saved(tmp_path, CHAIN + "D,1,90,Farm,Nowhere Road,5,,")
    with pytest.raises(InputError, match=r'ow 5, column E "Street".*Nowhere Road 5, was not found'):
        dockplan.load(file, SITE, map=extract)


def test_the_api_warns_of_a_doubtful_match(extract):
    day = day_at(place("Dock", 0, 0), Place("School", address="Schulweg 5"))
    with pytest.warns(UserWarning, match="School") as caught:
        dockplan.with_map(day, extract)
    assert any("2 places fit" in str(warning.message) for warning in caught)


def test_a_day_in_km_cannot_have_a_map(extract):
    with pytest.raises(InputError, match="x and y in km"):
        dockplan.with_map(dockplan.generate(3), extract)


def test_a_table_that_followed_the_edits_is_the_one_made_afresh(extract):
    places = [place("Dock", 0, 0), place("A", 2, 0), place("B", 6, 1), place("C", 0, 1)]
    old = mapped(day_at(*places[:3], map=str(extract))).day
    edited = replace(day_at(places[0], place("A", 4, 0), *places[2:], map=old.map), roads=old.roads)
    followed = mapped(without_stale_roads(old, edited)).day
    assert km_to_customers(followed) == [4, 7, 1]
    order = [followed.roads.row_of[place.id] for place in places]
    assert (
        followed.roads.km[order][:, order] == mapped(replace(edited, roads=None)).day.roads.km
    ).all()


def test_without_a_map_towns_are_found_and_said(tmp_path):
    text = 'Order,Pallets,Supplier,Customer\nA,1,Hinckley,"3 Mill Lane, Rugby"'
    day = read_day(saved(tmp_path, text), LEICESTER)
    found = [(round(p.lat, 1), p.doubt) for p in day.instance.places[1:]]
    assert found == [(52.5, ""), (52.4, "only its town was found")]
    assert any(says(note, "2 places", "to the town") for note in day.notes)


def test_a_firm_is_not_put_in_the_town_that_its_name_mentions(tmp_path):
    with pytest.raises(InputError, match='no position is given for "Rugby Supplies"'):
        read_day(saved(tmp_path, "Order,Pallets,Customer\nA,1,Rugby Supplies"), LEICESTER)


@pytest.mark.parametrize(
    ("first", "second", "answer", "km"),
    [
        ("Neustadt", "Hauptstr. 20 Neustadt", "", 5),
        ("Hauptstr. 20 Neustadt", "Neustadt", "", 5),
        ("Hauptstr. 20 Altdorf", "Hauptstr. 20 Neustadt", "new", 5),
        ("Hauptstr. 20 Altdorf", "Hauptstr. 20 Neustadt", "old", 1),
    ],
)
def test_a_place_is_at_its_best_known_address(tmp_path, extract, first, second, answer, km):
    day, choices = replace(SITE, map=str(extract)), Choices(answers={f"place:S:{second}": answer})
    for address in (first, second):
        text = f"Order,Pallets,Customer,Customer address\nA,1,S,{address}"
        day = read_day(saved(tmp_path, text), day, choices).instance
    assert (km_to_customers(day), len(day.places)) == ([km], 2)


@pytest.mark.parametrize(
    "text",
    [
        "Auftrag;Paletten;Kunde;Straße;Nr.;PLZ;Ort\nA;1;S;Hauptstraße;7a;2222;Neustadt",
        "Order;Pallets;Klant;Afleveradres\nA;1;S;Hauptstraße 7a, Neustadt",
        "Order;Pallets;Klant;Straat;Huisnummer;Toevoeging;Postcode\nA;1;S;Hauptstr;7.0;a;2222.0",
        "Commande;Palettes;Client;N°;Rue;Ville\nA;1;S;7a;Hauptstraße;Neustadt",
        "Order;Pallets;Klant;Straat;Huisnummer;Toevoeging;Plaats\nA;1;S;Hauptstraße;7;a;Neustadt",
        "Order;Pallets;Customer;Address 1;Address 2;City\nA;1;S;Unit 20;Hauptstraße 7a;Neustadt",
    ],
)
def test_an_address_in_many_columns(tmp_path, extract, text):
    day = read_day(saved(tmp_path, text), replace(SITE, map=str(extract))).instance
    assert (day.orders[0].id, day.places[1].found) == ("A", "house: Hauptstraße 7a, 2222 Neustadt")


def test_a_list_is_still_read_when_the_sites_map_is_gone(tmp_path):
    with pytest.raises(InputError, match=r"No place could be looked up.*gone\.osm") as refusal:
        read_day(saved(tmp_path, CHAIN), replace(SITE, map=str(tmp_path / "gone.osm")))
    assert len(refusal.value.draft.orders) == 3
