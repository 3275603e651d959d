"""A site and an order list, with short ways to save the list as people do."""

import csv
import io
from dataclasses import replace

from dockplan.files.days import read_day
from dockplan.files.mapping import Choices
from dockplan.model.day.instance import Dock, Instance, Order, Place, Stop, Truck

SITE = Instance(
    Dock("Depot", 360, 1320, 10, 1),
    (Place("Depot", lat=52.5, lon=13.4),),
    (Truck("Big", 33), Truck("Small", 12)),
    name="Site",
    budget=90_000,
)
HEADINGS = (
    "Order,Quantity,Buy price,Sell price,Required,Supplier,Supplier lat,Supplier lon,Pickup from,"
    "Pickup to,Customer,Customer lat,Customer lon,Delivery from,Delivery to,Delivery minutes"
)
LIST = f"""{HEADINGS}
007,12,1031.5,1288.25,no,Lübben,51.941,13.9,06:30,08:30,Görlitz,51.153,14.987,13:00,15:56,15
008,7.5,28,79.9,yes,Jüterbog,51.993,13.073,08:00,09:00,Halle,51.483,11.97,12:00,,10
"""
ORDERS = (
    Order("007", 12, Stop("Lübben", 390, 510), Stop("Görlitz", 780, 956, 15), 1031.5, 1288.25),
    Order("008", 7.5, Stop("Jüterbog", 480, 540), Stop("Halle", 720, None, 10), 28, 79.9, True),
)
PLACES = (
    *SITE.places,
    Place("Lübben", lat=51.941, lon=13.9),
    Place("Görlitz", lat=51.153, lon=14.987),
    Place("Jüterbog", lat=51.993, lon=13.073),
    Place("Halle", lat=51.483, lon=11.97),
)


def rows_of(text):
    return list(csv.reader(io.StringIO(text)))


def saved(folder, text, name="orders.csv", encoding="utf-8"):
    (folder / name).write_bytes(text if isinstance(text, bytes) else text.encode(encoding))
    return folder / name


def saved_workbook(folder, sheets, adjust=lambda book: None, name="orders.xlsx"):
    from openpyxl import Workbook

    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    adjust(book)
    book.save(folder / name)
    return folder / name


KNOWN = replace(SITE, places=PLACES)
SHORT = "Order,Pallets,Sell price,Supplier,Customer"


def read_list(folder, text, base=KNOWN, name="orders.csv", **answers):
    """The day, and all its notes as one text."""
    path = saved(folder, text, name) if isinstance(text, str) else text
    day = read_day(path, base, Choices(answers=answers))
    return day.instance, "\n".join(day.notes)


def with_columns(folder, headings, *rows, **answers):
    """One order a row, between two known places, with these further columns."""
    lines = [f"A{n},6,90,Lübben,Halle,{row}" for n, row in enumerate(rows, 1)]
    day, notes = read_list(folder, "\n".join([f"{SHORT},{headings}", *lines]), **answers)
    return day.orders, notes
