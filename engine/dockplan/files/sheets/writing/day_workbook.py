"""A whole day as a workbook that reads back the same, and that serves as a template."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, cast

from dockplan.files.atomic import PathLike, write_atomically
from dockplan.files.sheets import layout
from dockplan.files.sheets.to_cells.grid import MOST_ROAD_PLACES
from dockplan.files.sheets.writing.xlsx_and_csv import Heading, OutputSheet, Value, xlsx_bytes
from dockplan.model.day.fields import Field, fields_of
from dockplan.model.day.instance import ORDER_FIELDS, SIDES, Instance, Place
from dockplan.model.day.roads import Roads
from dockplan.model.day.site_rules import format_version, topics_of
from dockplan.model.day.truck_columns import TRUCK_COLUMNS
from dockplan.model.errors import InputError
from dockplan.model.plan.routes import STEPS, Plan, Route, is_same, without_times
from dockplan.model.wording import exact_clock, spans_text, words_text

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
    (
        "Plan",
        "Optional: each truck's stops in driving order. Plan times says when its steps begin.",
    ),
)


def write_day_workbook(
    path: PathLike, instance: Instance, plan: Plan | None = None, every_column: bool = False
) -> None:
    """Write a day as a workbook, less the columns of site rules that it does not use."""
    if instance.roads and len(instance.roads.places) > MOST_ROAD_PLACES:
        message = (
            f"a workbook holds roads between up to {MOST_ROAD_PLACES:,} places, and this day has "
            f"{len(instance.roads.places):,}; save it as .dockplan"
        )
        raise InputError(message, path)
    unused = ("x", "y") if instance.in_degrees else ("lat", "lon")
    if not any(place.position for place in instance.places):
        unused = ("x", "y")
    topics, version = {None, *topics_of(instance)}, format_version(instance)

    def wanted(columns: Iterable[Field]) -> list[Field]:
        return [f for f in columns if every_column or (f.topic in topics and f.since <= version)]

    tables = {
        "Orders": (wanted(ORDER_FIELDS), instance.orders),
        "Places": (wanted(f for f in fields_of(Place) if f.key not in unused), instance.places),
        "Trucks": (wanted(TRUCK_COLUMNS), instance.trucks),
    }
    day = wanted(layout.DAY_COLUMNS)
    columns = {title: fields for title, (fields, _) in tables.items()} | {"Day": day}
    advice = [
        *_HELP,
        *((t, f"{f.heading}: {f.help}") for t in columns for f in columns[t] if f.since > 1),
    ]
    sheets = [
        *(_records(title, *table) for title, table in tables.items()),
        _day(instance, day, version),
        *(_roads(instance.roads) if instance.roads else []),
        *([] if plan is None else [_plan(plan)]),
        *(_times(plan) if plan else []),
        OutputSheet(
            "Read me", [Heading("Sheet"), Heading("How to fill it in")], advice, False, 110
        ),
    ]
    write_atomically(path, xlsx_bytes(sheets))


def _headings(columns: Iterable[Field]) -> list[Heading]:
    return [
        Heading(f.heading, "time" if f.kind == "time" else "number" if f.numeric else "text")
        for f in columns
    ]


def _shown(field: Field, value: Any) -> Value:
    if field.kind in ("words", "spans"):
        return words_text(value) if field.kind == "words" else spans_text(value)
    if field.kind == "flag":
        return "yes" if value else "no"
    return None if field.key.endswith(".open") and value == 0 else cast(Value, value)


def _records(title: str, columns: Sequence[Field], records: Iterable[object]) -> OutputSheet:
    rows = [[_shown(field, field.get(record)) for field in columns] for record in records]
    return OutputSheet(title, _headings(columns), rows)


def _day(instance: Instance, columns: Sequence[Field], version: int) -> OutputSheet:
    values = vars(instance) | vars(instance.dock) | {"version": version}
    row = [values[field.key] for field in columns]
    return OutputSheet("Day", _headings(columns), [row], filterable=False)


def _times(plan: Plan) -> list[OutputSheet]:
    """List each route's times. Only a plan that is under way or locked has the last columns."""
    routed = {route.truck for route in plan.routes}
    idle = dict.fromkeys(Route(each.truck) for each in plan.incidents if each.truck not in routed)
    rows: list[list[Value]] = []
    for number, route in _numbered([*plan.routes, *idle]):
        # A truck's incidents stand in its first row alone.
        own = [each for each in plan.incidents if each.truck == route.truck and number == 1]
        held = [(each.time, each.time + each.minutes) for each in own if each.minutes]
        lost = plan.breakdowns.get(route.truck) if own else None
        rows.append([
            route.truck, number, *(getattr(route, step) for step in STEPS),
            ", ".join(map(exact_clock, route.breaks)), words_text(route.locked),
            words_text(route.aboard), spans_text(held), lost, plan.now,
        ])  # fmt: skip
    is_plain = plan.now is None and not any(route.locked for route in plan.routes)
    if is_plain and is_same(plan, without_times(plan)):
        return []
    width = len(STEPS) + 3 if is_plain else None
    return [_of_plan("Plan times", plan, layout.TIMES_COLUMNS[:width], rows)]


def _numbered(routes: Iterable[Route]) -> Iterator[tuple[int, Route]]:
    """Number each truck's routes. One without a stop counts too, so that it reads back."""
    counts: Counter[str] = Counter()
    for route in routes:
        counts[route.truck] += 1
        yield counts[route.truck], route


def _of_plan(
    title: str, plan: Plan, columns: Sequence[Field], rows: list[list[Value]]
) -> OutputSheet:
    has_rounds = any(number > 1 for number, _ in _numbered(plan.routes))
    kept = [at for at, field in enumerate(columns) if has_rounds or field is not layout.ROUND]
    cells = [[row[at] for at in kept] for row in rows]
    return OutputSheet(title, _headings(columns[at] for at in kept), cells)


def _roads(roads: Roads) -> list[OutputSheet]:
    headings = [Heading(place, "number") for place in roads.places]
    return [
        OutputSheet(
            f"Road {unit}",
            [Heading(unit), *headings],
            [[place, *row] for place, row in zip(roads.places, table.tolist(), strict=True)],
            filterable=False,
        )
        for unit, table in (("km", roads.km), ("minutes", roads.minutes))
        if table is not None
    ]


def _plan(plan: Plan) -> OutputSheet:
    rows: list[list[Value]] = []
    for number, route in _numbered(plan.routes):
        stops: list[list[Value]] = [
            [route.truck, number, side, stop, order]
            for side in SIDES
            for stop, order in enumerate(route.tour(side), 1)
        ]
        rows += stops or [[route.truck, number, None, None, None]]
    return _of_plan("Plan", plan, layout.PLAN_COLUMNS, rows)
