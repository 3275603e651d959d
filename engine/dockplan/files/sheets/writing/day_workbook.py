"""A whole day as a workbook that reads back the same, and that serves as a template."""

from collections.abc import Iterable, Sequence

from dockplan.files.atomic import PathLike, write_atomically
from dockplan.files.sheets import layout
from dockplan.files.sheets.to_cells.grid import MOST_ROAD_PLACES
from dockplan.files.sheets.writing.xlsx_and_csv import Heading, Sheet, Value, xlsx_bytes
from dockplan.model.errors import InputError
from dockplan.model.fields import Field, fields_of
from dockplan.model.instance import ORDER_FIELDS, SIDES, Instance, Place, Roads, Truck
from dockplan.model.plan import Plan

_HELP = (
    (
        "Orders",
        "One row an order. Order, Quantity, Supplier and Customer are needed; prices are per unit.",
    ),
    ("", "Supplier and Customer are names from the Places sheet."),
    (
        "",
        "Service starts between from and to. Leave either blank for no limit; 25:30 is 01:30 the "
        "next day.",
    ),
    (
        "",
        "A Required order is always served, an Excluded one never. A truck's name pins the stop "
        "to it.",
    ),
    ("Places", "Latitude and longitude in degrees, or x and y in km. The dock is a place too."),
    (
        "Trucks",
        "Capacity is in the unit of Quantity. Time factor multiplies the minutes of a road table.",
    ),
    (
        "Day",
        "One row. A blank budget is no limit. The detour factor multiplies straight-line "
        "distances.",
    ),
    ("", "Unloading or loading takes the set-up minutes, plus the minutes per unit for each unit."),
    (
        "Road km",
        "Optional, as is Road minutes: from the place at the left to the place above. Blank is no "
        "road.",
    ),
    ("Plan", "Optional: each truck's stops in driving order."),
)


def write_day_workbook(path: PathLike, instance: Instance, plan: Plan | None = None) -> None:
    if instance.roads and len(instance.roads.places) > MOST_ROAD_PLACES:
        message = (
            f"a workbook holds roads between up to {MOST_ROAD_PLACES:,} places, and this day has "
            f"{len(instance.roads.places):,}; save it as .dockplan"
        )
        raise InputError(message, path)
    unused = ("x", "y") if instance.in_degrees else ("lat", "lon")
    if not any(place.position for place in instance.places):
        unused = ("x", "y")
    sheets = [
        _records("Orders", ORDER_FIELDS, instance.orders),
        _records("Places", [f for f in fields_of(Place) if f.key not in unused], instance.places),
        _records("Trucks", fields_of(Truck), instance.trucks),
        _day(instance),
        *(_roads(instance.roads) if instance.roads else []),
        *([] if plan is None else [_plan(plan)]),
        Sheet("Read me", [Heading("Sheet"), Heading("How to fill it in")], _HELP, False, 110),
    ]
    write_atomically(path, xlsx_bytes(sheets))


def _headings(columns: Iterable[Field]) -> list[Heading]:
    return [
        Heading(f.heading, "time" if f.kind == "time" else "number" if f.numeric else "text")
        for f in columns
    ]


def _records(title: str, columns: Sequence[Field], records: Iterable[object]) -> Sheet:
    def shown(key: str, value: Value) -> Value:
        if isinstance(value, bool):
            return "yes" if value else "no"
        return None if key.endswith(".open") and value == 0 else value

    rows = [[shown(field.key, field.get(record)) for field in columns] for record in records]
    return Sheet(title, _headings(columns), rows)


def _day(instance: Instance) -> Sheet:
    values = vars(instance) | vars(instance.dock) | {"version": layout.WORKBOOK_VERSION}
    row = [values[field.key] for field in layout.DAY_COLUMNS]
    return Sheet("Day", _headings(layout.DAY_COLUMNS), [row], filterable=False)


def _roads(roads: Roads) -> list[Sheet]:
    headings = [Heading(place, "number") for place in roads.places]
    return [
        Sheet(
            f"Road {unit}",
            [Heading(unit), *headings],
            [[place, *row] for place, row in zip(roads.places, table.tolist(), strict=True)],
            filterable=False,
        )
        for unit, table in (("km", roads.km), ("minutes", roads.minutes))
        if table is not None
    ]


def _plan(plan: Plan) -> Sheet:
    rows: list[list[Value]] = []
    for route in plan.routes:
        stops: list[list[Value]] = [
            [route.truck, side, stop, order]
            for side in SIDES
            for stop, order in enumerate(route.tour(side), 1)
        ]
        rows += stops or [[route.truck, None, None, None]]
    return Sheet("Plan", _headings(layout.PLAN_COLUMNS), rows)
