"""What a site gives to a list of orders, and lists that make up a site."""

from dataclasses import replace

from dockplan import Place, Stop
from dockplan.files.days import read_day
from dockplan.files.sheets.writing.day_workbook import write_day_workbook
from support.sheets import KNOWN, SHORT, SITE, read_list
from support.wording import says

HALLE = replace(KNOWN.place_by_id["Halle"], usual_open=600, usual_close=720, usual_minutes=25)
USUAL = replace(
    KNOWN, places=(*KNOWN.places[:-1], HALLE), usual_open=420, usual_close=960, usual_minutes=10
)


def test_a_stop_without_hours_or_minutes_has_its_places_or_else_the_sites(tmp_path):
    rows = "A,1,9,Lübben,Halle,,\nB,1,9,Lübben,Halle,13:00-14:00,0"
    day, notes = read_list(tmp_path, f"{SHORT},Delivery window,Delivery minutes\n{rows}", USUAL)
    assert [order.delivery for order in day.orders] == [
        Stop("Halle", 600, 720, 25),
        Stop("Halle", 780, 840),
    ]
    assert day.orders[0].pickup == Stop("Lübben", 420, 960, 10)
    assert says(notes, "3 stops", "usual hours", "3 stops", "usual minutes")


def test_a_saved_day_is_not_given_the_usual_hours_again(tmp_path):
    day = read_list(tmp_path, f"{SHORT}\nA,1,9,Lübben,Halle")[0]
    day = replace(USUAL, orders=day.orders)
    write_day_workbook(tmp_path / "day.xlsx", day)
    assert read_day(tmp_path / "day.xlsx").instance == day


def test_an_address_book_is_read_when_it_is_said_to_be_one(tmp_path):
    text = (
        'Name,GPS,Street,Phone,Opening hours,Minutes\nMill,"52.1, 13.2",1 Mill Lane,030 12,8-16,15'
    )
    day, _ = read_list(tmp_path, text, SITE, layout="places")
    details = {"usual_open": 480, "usual_close": 960, "usual_minutes": 15}
    mill = Place("Mill", lat=52.1, lon=13.2, address="1 Mill Lane", phone="030 12", **details)
    assert day.places == (*SITE.places, mill)


def test_a_german_list_with_a_sites_rules(tmp_path):
    headings = "Auftrag Nr.;Paletten;Lieferant;Kunde;Ladevolumen (m³);Mittagspause Kunde"
    headings += ";Selbstabholer;Lieferant bringt;Anmeldezeit Kunde (min)"
    rows = "A07;3;Lübben;Halle;4,5;12:00-13:00;;ja;15\nA08;3;Lübben;Görlitz;2;;x;;"
    day = read_list(tmp_path, f"{headings}\n{rows}")[0]
    brought, collected = day.orders
    assert (brought.id, brought.volume, brought.delivery.closed) == ("A07", 4.5, ((720, 780),))
    assert (brought.own_sides, collected.own_sides) == (("delivery",), ("pickup",))
    assert day.place_by_id["Halle"].arrival_minutes == 15
