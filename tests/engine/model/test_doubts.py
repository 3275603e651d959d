"""The common-sense check, in the library and in the commands."""

from dataclasses import replace

import numpy as np
import pytest

import dockplan
from dockplan import Dock, Place, Stop, Truck
from dockplan.cli.main import main
from dockplan.model.day.doubts import doubts_about
from dockplan.model.day.roads import Roads
from dockplan.model.day.travel import travel_tables
from support.days import FIXTURES
from support.sheets import KNOWN, ORDERS, PLACES, saved

DAY = replace(KNOWN, orders=ORDERS, detour=1.3)
NAMES = tuple(place.id for place in PLACES)
KM = travel_tables(DAY, NAMES, NAMES)[0]


def moved(**position):
    return replace(DAY, places=(*PLACES[:-1], Place("Halle", **position)))


def flat(factor, east=0):
    return replace(
        DAY, places=tuple(Place(p.id, east + factor * p.lon, factor * p.lat) for p in PLACES)
    )


def changed(**fields):
    return replace(DAY, orders=(ORDERS[0], replace(ORDERS[1], **fields)))


def priced(price):
    sizes = (2, 3, 5, 8, 10, 12)
    orders = (
        replace(ORDERS[0], id=str(q), quantity=q, buy_price=0, sell_price=price(q)) for q in sizes
    )
    return replace(DAY, orders=tuple(orders))


@pytest.mark.parametrize(
    ("day", "kind", "words"),
    [
        (moved(lat=11.97, lon=51.483), "positions", "Swap its latitude and longitude"),
        (moved(lat=0, lon=0), "positions", "failed look-ups"),
        (moved(lat=31.483, lon=11.97), "positions", '"Halle" at 31.483, 11.97 is far from'),
        (
            replace(DAY, places=(Place("Depot", lat=41, lon=2), *PLACES[1:])),
            "positions",
            "It is the dock",
        ),
        (flat(1), "positions", "looks like degrees"),
        (flat(70_000), "positions", "divide metres by 1,000"),
        (replace(DAY, roads=Roads(NAMES, 1000 * KM)), "roads", "may be in metres"),
        (replace(DAY, roads=Roads(NAMES, np.round(KM / 1.609))), "roads", "may be in miles"),
        (replace(DAY, roads=Roads(NAMES, KM, 60 * KM)), "roads", "at 1 km/h"),
        (replace(DAY, detour=1), "detour", "straight lines"),
        (replace(DAY, dock=Dock("Depot", 1.8e9)), "times", "timestamp"),
        (changed(delivery=Stop("Halle", 60, 180)), "times", "closes at 03:00, before the dock's"),
        (changed(delivery=Stop("Halle", 1400)), "times", "opens at 23:20, after the dock's"),
        (changed(delivery=Stop("Halle", service_minutes=1440)), "service", "spends 24 h"),
        (replace(DAY, orders=(replace(ORDERS[1], delivery=Stop("Halle")),)), "service", "No stop"),
        (changed(quantity=4800), "loads", "the largest truck takes 33"),
        (replace(DAY, trucks=(Truck("T", 24_000),)), "loads", "may be in kg"),
        (changed(sell_price=5.7e11), "prices", "Check its prices"),
        (priced(lambda quantity: 40 * quantity + 50), "prices", "those of whole orders"),
        (priced(lambda quantity: 0.02), "prices", "a usual trip costs"),
    ],
)
def test_each_slip_gets_one_doubt_with_its_mend(day, kind, words):
    [doubt] = (doubt for doubt in doubts_about(day) if doubt.kind == kind)
    assert words in str(doubt)


def test_sensible_days_raise_no_doubt():
    days = [DAY, replace(DAY, roads=Roads(NAMES, KM, KM)), priced(lambda quantity: 90 - quantity)]
    days += map(dockplan.example, ("tiny", "large", "depot", "wholesaler"))
    days += (dockplan.generate(4 + seed, seed) for seed in range(30))
    days += (dockplan.generate(20, rounds, rounds) for rounds in (2, 3, 4, 20))
    # Each of these has one order that is meant to be split.
    for name in ("towns", "site"):
        assert [doubt.kind for doubt in doubts_about(dockplan.example(name))] == ["loads"]
    assert [str(doubt) for day in days for doubt in doubts_about(day)] == []


def test_a_command_prints_a_doubt_until_it_is_dismissed_and_solves_anyway(tmp_path, capsys):
    optional = tuple(replace(order, required=False) for order in ORDERS)
    dockplan.save(path := tmp_path / "day.json", replace(moved(lat=0, lon=0), orders=optional))
    for flags, printed in (
        ([], True),
        (["--dismiss", "loads"], True),
        (["--dismiss", "positions"], False),
    ):
        assert main(["solve", str(path), "--iterations", "20", *flags]) == 0
        assert ('doubt (positions): "Halle"' in capsys.readouterr().err) == printed


def test_a_command_takes_a_saved_mapping_and_a_date(tmp_path):
    dockplan.save(site := tmp_path / "site.json", KNOWN)
    text = "Lot,From,To,Mass,Date\n3,Halle,Lübben,2,2027-03-09\n4,Halle,Lübben,5,2027-03-10"
    mapping = FIXTURES / "mapping-version-1.json"
    flags = [
        "--base",
        site,
        "--mapping",
        mapping,
        "--date",
        "2027-03-10",
        "-o",
        tmp_path / "out.json",
    ]
    assert main(["convert", *map(str, [saved(tmp_path, text), *flags])]) == 0
    assert [(o.quantity, o.weight) for o in dockplan.load(tmp_path / "out.json").orders] == [
        (4, 5000)
    ]
