"""The same two orders, saved in many ways."""

from datetime import datetime, time, timedelta

import pytest

from dockplan.files.days import read_day
from support.days import SHARED, needs_shared
from support.sheets import HEADINGS, LIST, ORDERS, PLACES, SITE, rows_of, saved, saved_workbook
from support.wording import each_says

DANISH = LIST.replace(",", ";").replace(".", ",")
BODY = LIST.partition("\n")[2]
SYNONYMS = (
    "ORDER NO.,qty (pallets),purchase_price_eur,Selling Price [€],Mandatory,Origin,originLatitude,"
    "Origin Lng,Earliest pickup time,Collection deadline,Ship to,Dest lat,Dest long,"
    "Drop-off start,Deliver by,Unloading time (min)\n"
)
GROUPED = (
    ",,,,,Pickup,,,,,Delivery,,,,,\n"
    "Order,Quantity,Buy,Sell,Required,Name,Lat,Lon,From,To,Name,Lat,Lon,From,To,Minutes\n"
)
SPELLINGS = {
    "plain": LIST,
    "tabs": LIST.replace(",", "\t"),
    "decimal commas": DANISH,
    "separator line": "sep=;\r\n" + DANISH.replace("\n", "\r\n"),
    "old Mac line ends": LIST.replace("\n", "\r"),
    "currency": LIST.replace("1031.5", '"$1,031.50"').replace(",28,", ",€ 28,"),
    "thousands points": DANISH.replace("1031,5", "1.031,50 kr.").replace("1288", "1\u00a0288"),
    "title, gaps, totals": f"Tuesday, week 3\n\n{HEADINGS}\n,,,\n{BODY}\nTotal,19.5,1059.5\n",
    "unnamed totals": LIST + ",19.5\n",
    "totals of positions": LIST + "Total,19.5,,,,,103.9,26.9\n",
    "headings twice, and a footer": LIST.replace("\n008", f"\n{HEADINGS}\n008") + "Page 1 of 1",
    "reversed": "\n".join(",".join(row[::-1]) for row in rows_of(LIST)),
    "synonyms": SYNONYMS + BODY,
    "two rows of headings": GROUPED + BODY,
    "row of units": f"{HEADINGS}\n,pallets,EUR,EUR,,,deg,deg,hh:mm\n{BODY}",
    "points in times": LIST.replace(":", "."),
    "four digits": LIST.replace(":", ""),
    "am and pm": LIST.replace("15:56", "3:56 pm").replace("06:30", "6:30 AM"),
    "dates": LIST.replace("06:30", "2027-03-01 06:30").replace("15:56", "2027-03-01T15:56"),
    "guarded zeros": LIST.replace("007", '="007"'),
    "windows in one cell": LIST.replace("Pickup from,Pickup to", "Pickup")
    .replace("0,08:30", "0-08:30")
    .replace("08:00,09", "8 – 9"),
    "positions in one cell": LIST.replace("Customer lat,Customer lon", "Customer GPS")
    .replace("51.153,14.987", '"51.153, 14.987"')
    .replace("51.483,", "51.483 "),
}


def assert_the_two_orders(day):
    assert day.instance.orders == ORDERS
    assert day.instance.places == PLACES
    assert (day.instance.trucks, day.instance.budget) == (SITE.trucks, SITE.budget)


@pytest.mark.parametrize("name", SPELLINGS)
def test_text_files(tmp_path, name):
    assert_the_two_orders(read_day(saved(tmp_path, SPELLINGS[name]), SITE))


@pytest.mark.parametrize("name", ["plain", "decimal commas", "synonyms", "four digits"])
def test_an_ordinary_file_needs_no_notes(tmp_path, name):
    assert read_day(saved(tmp_path, SPELLINGS[name]), SITE).notes == ()


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "cp850", "mac_roman"]
)
def test_encodings(tmp_path, encoding):
    day = read_day(saved(tmp_path, LIST, "orders.txt", encoding), SITE)
    assert_the_two_orders(day)
    assert ("Lübben" in "".join(day.notes)) == (not encoding.startswith("utf"))


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ["Køge", "Århus", "Næstved", "Besançon"]),
        ("cp1252", ["Køge", "Liège", "Málaga", "Zürich"]),
        ("cp1250", ["Łódź", "Kraków", "Gdańsk", "Wrocław"]),
        ("cp1250", ["Plzeň", "České Budějovice", "Třebíč", "Žďár"]),
        ("cp1251", ["Москва", "Тверь", "Рязань", "Нижний Новгород"]),
        ("cp1253", ["Αθήνα", "Πάτρα", "Λάρισα", "Βόλος"]),
        ("cp1254", ["İzmir", "Eskişehir", "Muğla", "Aydın"]),
        ("cp932", ["東京", "さいたま", "横浜", "大阪"]),
        ("gbk", ["北京", "上海", "天津", "南京"]),
        ("cp949", ["서울", "부산", "대전", "인천"]),
    ],
)
def test_code_pages_are_told_apart_by_a_few_names(tmp_path, encoding, names):
    text = LIST
    for place, name in zip(PLACES[1:], names, strict=True):
        text = text.replace(place.id, name)
    day = read_day(saved(tmp_path, text, encoding=encoding), SITE)
    assert [place.id for place in day.instance.places[1:]] == names


def test_a_workbook_with_real_cells_behind_a_cover_sheet(tmp_path):
    rows = rows_of(LIST)
    rows[1][:5] = [7, 12, 1031.5, 1288.25, False]
    rows[1][8:10] = [time(6, 30), timedelta(hours=8.5)]
    rows[2][8:10] = [datetime(2027, 3, 1, 8), 9]
    rows[2][15] = time(0, 10)

    def show_zeros(book):
        book["Week 3"]["A2"].number_format = "000"

    path = saved_workbook(tmp_path, {"Cover": [["Orders"], ["By us"]], "Week 3": rows}, show_zeros)
    day = read_day(path, SITE)
    assert_the_two_orders(day)
    assert each_says(day.notes, ["Cover", "not used", "Week 3"])


def test_merged_cells_and_time_cells_past_midnight(tmp_path):
    rows = rows_of(LIST)
    rows[2][14] = 1.125

    def adjust(book):
        book["S"]["O3"].number_format = "hh:mm"
        for column in "FGH":
            book["S"].merge_cells(f"{column}2:{column}3")

    second = read_day(saved_workbook(tmp_path, {"S": rows}, adjust), SITE).instance.orders[1]
    assert (second.pickup.place, second.delivery.close) == ("Lübben", 27 * 60)


def test_names_alone_find_the_places_of_the_base(tmp_path):
    base = read_day(saved(tmp_path, LIST), SITE).instance
    text = "From,To,Pallets,Sell price,Pickup truck,Service (h)\nLÜBBEN,halle,3,9,small,0.5\n"
    (order,) = read_day(saved(tmp_path, text), base).instance.orders
    assert (order.id, order.pickup.place, order.delivery.place) == ("2", "Lübben", "Halle")
    assert (order.pickup.truck, order.delivery.service_minutes) == ("Small", 30)


def test_a_supplier_called_total_is_an_order(tmp_path):
    day = read_day(saved(tmp_path, LIST.replace("Jüterbog", "Total")), SITE)
    assert day.instance.orders[1].pickup.place == "Total"


@needs_shared
def test_the_sample_list():
    site = read_day(SHARED / "samples" / "site.dockplan").instance
    day = read_day(SHARED / "samples" / "orders.csv", site)
    assert [order.id for order in day.instance.orders] == [f"00{n}" for n in range(41, 47)]
    assert (len(day.instance.places), day.notes) == (11, ())
