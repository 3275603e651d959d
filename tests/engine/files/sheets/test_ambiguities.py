"""What has two readings is named, and each answer takes effect."""

from dataclasses import replace

import pytest

import dockplan
from dockplan.files.days import read_day
from dockplan.files.sheets.to_cells.any_format import load_book
from dockplan.files.sheets.to_day.importer import Choices, import_book
from dockplan.model.day.instance import Dock, Instance, Place
from support.sheets import LIST, ORDERS, SITE, saved

KNOWN = replace(SITE, places=(*SITE.places, Place("A", lat=52, lon=13), Place("B", lat=53, lon=13)))


def readings(folder, text, look, base=SITE, add=False):
    """The file's one question, and what `look` sees under each of its answers."""
    book = load_book(saved(folder, text))
    (question,) = import_book(book, base, Choices(add=add)).findings.questions.values()
    return question, {
        answer: look(
            import_book(book, base, Choices(answers={question.key: answer}, add=add)).instance
        )
        for answer in question.options
    }


def notes(folder, text, base=SITE):
    return "\n".join(read_day(saved(folder, text), base).notes)


def test_one_name_with_two_positions(tmp_path):
    def look(day):
        place = day.place_by_id[day.orders[1].pickup.place]
        return place.id, place.lat

    question, seen = readings(tmp_path, LIST.replace("Jüterbog", "Lübben"), look)
    assert '"Lübben" has two positions' in question.text
    assert "(row 2)" in question.text and "(row 3)" in question.text
    assert question.chosen == "both"
    assert seen == {
        "both": ("Lübben (2)", 51.993),
        "first": ("Lübben", 51.941),
        "second": ("Lübben", 51.993),
    }


def test_importing_again_adds_no_places_and_takes_corrections(tmp_path):
    text = LIST.replace("Jüterbog", "Lübben")
    day = read_day(saved(tmp_path, text), SITE).instance
    assert read_day(saved(tmp_path, text), day).instance == day
    corrected = read_day(saved(tmp_path, text.replace("51.483", "51.5")), day)
    assert corrected.instance.places == (*day.places[:-1], Place("Halle", lat=51.5, lon=11.97))
    assert any('"Halle" has two positions' in note for note in corrected.notes)


def test_swapped_latitude_and_longitude(tmp_path):
    text = LIST.replace("51.483,11.97", "11.97,51.483")
    question, seen = readings(tmp_path, text, lambda day: day.place_by_id["Halle"].lat)
    assert '"Halle"' in question.text
    assert (question.chosen, seen) == ("keep", {"keep": 11.97, "swap": 51.483})


def test_whole_columns_swapped_are_known_by_the_dock(tmp_path):
    text = LIST.replace("Supplier lat,Supplier lon", "Supplier lon,Supplier lat")
    text = text.replace("Customer lat,Customer lon", "Customer lon,Customer lat")
    _, seen = readings(tmp_path, text, lambda day: [round(place.lon) for place in day.places])
    assert seen["swap"] == [13, 14, 15, 13, 12]


def test_a_thousand_or_one(tmp_path):
    text = "Order;Qty;Sell price;From;To\n1;2;1.250;A;B\n"
    question, seen = readings(tmp_path, text, lambda day: day.orders[0].sell_price, KNOWN)
    assert '"1.250"' in question.text
    assert (question.chosen, seen) == (",", {".": 1.25, ",": 1250})


@pytest.mark.parametrize(
    ("opens", "closes", "chosen"),
    [
        ("830", "1000", "clock"),
        ("510", "600", "minutes"),
        ("8.5", "10", "hours"),
        ("0.354167", "0.416667", "days"),
    ],
)
def test_times_without_a_colon(tmp_path, opens, closes, chosen):
    text = f"Order,Qty,Sell price,From,To,Pickup from,Pickup to\n1,2,3,A,B,{opens},{closes}\n"
    day = read_day(saved(tmp_path, text), KNOWN)
    assert (day.instance.orders[0].pickup.open, day.instance.orders[0].pickup.close) == (510, 600)
    findings = import_book(load_book(tmp_path / "orders.csv"), KNOWN, Choices()).findings
    assert [question.chosen for question in findings.questions.values()] == [chosen]


def test_a_window_over_midnight(tmp_path):
    text = LIST.replace("13:00,15:56", "19:00,04:00")
    question, seen = readings(tmp_path, text, lambda day: day.orders[0].delivery.close)
    assert (question.chosen, seen) == ("next", {"next": 28 * 60, "mistake": 4 * 60})


def test_a_night_shift_delivers_the_morning_after(tmp_path):
    night = replace(KNOWN, dock=Dock("Depot", 18 * 60))
    text = "Order,Qty,Sell price,From,To,Pickup window,Delivery window\n1,2,3,A,B,20-22,2-5\n"
    question, seen = readings(tmp_path, text, lambda day: day.orders[0].delivery.open, night)
    assert (question.chosen, seen) == ("next", {"next": 26 * 60, "same": 2 * 60})


def test_by_midnight_is_the_end_of_the_day(tmp_path):
    day = read_day(saved(tmp_path, LIST.replace("12:00,,", ",00:00,")), SITE)
    assert day.instance.orders[1].delivery.close == 24 * 60


def test_dates_count_from_the_first(tmp_path):
    text = (
        "Order,Qty,Sell,From,To,Pickup to,Delivery to\n1,2,3,A,B,03/01/2027 22:00,03/02/2027 6:00\n"
    )
    day = read_day(saved(tmp_path, text), KNOWN)
    assert day.instance.orders[0].delivery.close == 30 * 60
    assert "2027-03-01 is the planning day" in day.notes[0]


def test_a_list_without_prices(tmp_path):
    text = "Order,Qty,From,To\n1,2,A,B\n"
    _, seen = readings(tmp_path, text, lambda day: day.orders[0].required, KNOWN)
    assert seen == {"optional": False, "required": True}


def test_adding_orders_whose_ids_are_taken(tmp_path):
    day = replace(read_day(saved(tmp_path, LIST), SITE).instance, orders=ORDERS[:1])
    _, seen = readings(
        tmp_path, LIST, lambda day: [order.id for order in day.orders], day, add=True
    )
    assert seen == {"update": ["007", "008"], "both": ["007", "007 (2)", "008"]}


def test_a_list_in_degrees_for_a_dock_in_km(tmp_path):
    flat = Instance(Dock("Depot"), (Place("Depot", 0, 0), Place("Old", 5, 5)))
    _, seen = readings(tmp_path, LIST, lambda day: (len(day.places), day.places[0].lat), flat)
    assert seen == {"mend": (5, None), "middle": (5, 51.712)}


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("Delivery minutes", "Colour", 'Column P "Colour" is not used.'),
        ("Sell price", "Price", 'Column D "Price" does not say whether it is for a unit'),
        (",79.9,", ",,", 'Column D "Sell price": blank in row 3, and read as 0.'),
        ("\n008", "\nAfternoon\n008", "Row 3: left out as not an order."),
    ],
)
def test_notes(tmp_path, old, new, expected):
    assert expected in notes(tmp_path, LIST.replace(old, new))


def test_mixed_currencies_are_named(tmp_path):
    assert "mixes $ and €" in notes(
        tmp_path, LIST.replace("79.9", "$79.9").replace("1288", "€1288")
    )


def test_the_library_warns_of_orders_for_a_dock_in_another_country(tmp_path):
    abroad = replace(SITE, places=(Place("Depot", lat=53.3, lon=-7.5),))
    with pytest.warns(UserWarning, match=r'"Depot" at 53.3, -7.5 is far .*1,3\d\d km'):
        dockplan.load(saved(tmp_path, LIST), abroad)
