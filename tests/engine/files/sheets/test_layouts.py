"""Lists that are not one row an order, and headings that mean something else than they seem."""

from dataclasses import replace

import pytest

from dockplan.model.day.instance import Order, Place, Stop
from dockplan.model.errors import InputError
from support.sheets import KNOWN, SHORT, SITE, read_list, saved_workbook, with_columns
from support.wording import says

PLAIN = Order("A1", 6, Stop("Lübben"), Stop("Halle"), 0, 90)
STOPS = """Job,Type,Location,Window,Duration,Pallets,Sell price
J1,Pickup,Lübben,7:00-9:00,10,6,90
J2,Delivery,Görlitz,,5,2,70
J1,Delivery,Halle,13:00-15:00,20,-6.0,
"""


def test_a_row_for_each_stop(tmp_path):
    day, notes = read_list(tmp_path, STOPS)
    assert day.orders == (
        Order("J1", 6, Stop("Lübben", 420, 540, 10), Stop("Halle", 780, 900, 20), 0, 90),
        Order("J2", 2, Stop("Depot", by_others=True), Stop("Görlitz", service_minutes=5), 0, 70),
    )
    assert says(notes, "Row 3", "no other stop")


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("13:00-15:00", "soon", 'row 4, column D "Window": "soon"'),
        ("20,-6.0,", "20,5,", 'row 4, column F "Pallets": is 5, but 6 at the pickup in row 2'),
        ("J2,", "J1,", "row 4, column G .*that of row 2 is for several stops"),
    ],
)
def test_a_stops_fault_is_named_in_its_own_row(tmp_path, old, new, words):
    with pytest.raises(InputError, match=words):
        read_list(tmp_path, STOPS.replace(old, new))


@pytest.mark.parametrize("headings", ["Customer,Customer lat,Customer lon", "Name,Lat,Lon"])
def test_deliveries_only_are_goods_at_the_dock(tmp_path, headings):
    [order] = read_list(tmp_path, f"Order,Qty,{headings}\n1,2,Shop,52.4,13.1")[0].orders
    assert order == Order("1", 2, Stop("Depot", by_others=True), Stop("Shop"), required=True)


def test_one_pickup_for_two_drops_is_two_orders(tmp_path):
    text = "Order,Stop type,Location,Pallets\nL,PU,Halle,10\nL,SO,Lübben,4\nL,SO,Görlitz,6"
    orders = read_list(tmp_path, text)[0].orders
    assert [(o.quantity, o.pickup.place, o.delivery.place) for o in orders] == [
        (4, "Halle", "Lübben"),
        (6, "Halle", "Görlitz"),
    ]
    with pytest.raises(InputError, match="repeats that of row 2"):
        read_list(tmp_path, text.replace(",4", ",10"))


def test_an_orders_total_repeated_on_its_lines_counts_once(tmp_path):
    text = "Order,Qty,From,To,Revenue,Kg\nA,4,Halle,Lübben,900,5000\nA,2,Halle,Lübben,900,5000"
    [order] = read_list(tmp_path, text)[0].orders
    assert (order.quantity, order.revenue, order.weight) == pytest.approx((6, 900, 5000))


def test_a_supplier_under_an_unknown_heading_is_not_taken_for_none(tmp_path):
    with pytest.raises(InputError, match="no column for Supplier"):
        read_list(tmp_path, "Qty,Grower,Grower lat,Grower lon,Customer\n2,Farm,52,13,Halle")


def test_order_lines_are_added_up_or_kept_apart(tmp_path):
    text = f"{SHORT},Weight\nA,6,90,Lübben,Halle,100\nA,2,50,Lübben,Halle,30"
    assert read_list(tmp_path, text)[0].orders == (
        replace(PLAIN, id="A", quantity=8, sell_price=80, weight=130),
    )
    assert [o.id for o in read_list(tmp_path, text, lines="apart")[0].orders] == ["A/1", "A/2"]
    with pytest.raises(InputError, match="duplicate id"):
        read_list(tmp_path, text.replace("2,50,Lübben,Halle,30", "6,90,Lübben,Halle,100"))


def test_places_on_sheets_of_their_own_by_name_or_by_code(tmp_path):
    sheets = {
        "Orders": [SHORT.split(","), ["A", 1, 9, "Farm", "C7"]],
        "Lieferanten": [["Name", "Lat", "Lon"], ["Farm", 52.1, 13.2]],
        "Customers": [["Name", "Account", "Lat", "Lon"], ["Shop", "C7", 52.7, 13.5]],
    }
    day, _ = read_list(tmp_path, saved_workbook(tmp_path, sheets), SITE)
    assert day.places[1:] == (Place("Farm", lat=52.1, lon=13.2), Place("C7", lat=52.7, lon=13.5))


def test_a_cancelled_row_is_excluded(tmp_path):
    orders, notes = with_columns(tmp_path, "Status", "Open", "Annulé", "Delivered")
    assert [order.excluded for order in orders] == [False, True, True]
    assert says(notes, "Rows 3 and 4", "status", '"Annulé"', '"Delivered"')


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("Drop", "3"),
        ("Service", "48h"),
        ("Service", "Express"),
        ("Required", "9 Mar 2027"),
        ("Deliver to", "Leipzig"),
    ],
)
def test_a_column_whose_values_belie_its_heading_is_not_used(tmp_path, heading, cell):
    orders, notes = with_columns(tmp_path, heading, cell)
    assert orders == (PLAIN,) and f'"{heading}" is not used' in notes


def test_pickup_and_delivery_over_times_are_windows_and_ready_is_the_pickups(tmp_path):
    [order], _ = with_columns(tmp_path, "Pickup,Delivery", "7:00-8:00,14:00-15:00")
    assert (order.pickup.open, order.delivery.close) == (420, 900)
    [order], _ = with_columns(tmp_path, "Ready,Due", "7:00,15:00")
    assert (order.pickup, order.delivery) == (Stop("Lübben", 420), Stop("Halle", 0, 900))


def test_beside_an_origin_the_customer_is_only_who_pays(tmp_path):
    text = "Order,Customer,Pallets,Sell price,Origin,Destination\nA1,Görlitz,6,90,Lübben,Halle"
    assert read_list(tmp_path, text)[0].orders == (PLAIN,)


def test_the_quantity_is_what_fits_a_truck_and_the_sale_stays_the_same(tmp_path):
    text = "Order,Qty,Pallets,Sell price,From,To\nA1,360,6,1.5,Lübben,Halle"
    day, notes = read_list(tmp_path, text)
    assert day.orders == (PLAIN,) and "Which is the quantity?" in notes


@pytest.mark.parametrize(
    "cell", ['"52.25, -13.5"', "POINT (-13.5 52.25)", "52.25 N 13.5 W", "W 013° 30.0 N 52° 15.0"]
)
def test_a_location_may_be_a_position(tmp_path, cell):
    text = f"Qty,Supplier,Customer,Delivery location\n1,Halle,Shop,{cell}"
    assert read_list(tmp_path, text)[0].place_by_id["Shop"].position == (-13.5, 52.25)


@pytest.mark.parametrize(
    "headings",
    [
        "Auftragsnr.;Anzahl Paletten;EK;VK-Preis;Ladestelle;Abholung ab;Empfänger;Lieferung bis",
        "N° de commande;Quantité;Prix d'achat;Prix de vente;Fournisseur;"
        "Début enlèvement;Client;Fin de livraison",
        "Nº de pedido;Cantidad;Precio de compra;Precio de venta;Proveedor;"
        "Recogida desde;Cliente;Entrega hasta",
        "Ordernummer;Aantal;Inkoopprijs;Verkoopprijs;Leverancier;Ophalen vanaf;Klant;Levering tot",
        "Ordrenr.;Antal paller;Indkøbspris;Salgspris;Leverandør;"
        "Afhentning fra;Kunde;Levering senest",
    ],
)
def test_headings_in_five_more_languages(tmp_path, headings):
    day, notes = read_list(tmp_path, f"{headings}\nA;6;30;90;Lübben;7:00;Halle;15:00")
    assert day.orders == (Order("A", 6, Stop("Lübben", 420), Stop("Halle", 0, 900), 30, 90),)
    assert not notes


def test_a_near_miss_of_a_known_place_is_offered(tmp_path):
    names = ("Rutland Ales", "Hops & Barley", "Store 12")
    base = replace(KNOWN, places=(*KNOWN.places, *(Place(n, lat=52, lon=13) for n in names)))
    text = "Qty,From,To\n1,Hops and Barley,Rutland Ale"
    with pytest.raises(InputError, match='Is it "Rutland Ales"'):
        read_list(tmp_path, text, base)
    [order] = read_list(tmp_path, text, base, **{"near:Rutland Ale": "same"})[0].orders
    assert (order.pickup.place, order.delivery.place) == ("Hops & Barley", "Rutland Ales")
    with pytest.raises(InputError) as refusal:
        read_list(tmp_path, "Qty,From,To\n1,Halle,Store 13", base)
    assert "Is it" not in str(refusal.value)
