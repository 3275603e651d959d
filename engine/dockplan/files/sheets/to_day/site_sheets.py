"""The sheets of a workbook beside its orders: the day, trucks, places and the plan."""

import math
from collections.abc import Set
from dataclasses import replace

from dockplan.files.sheets.to_cells.grid import text_of
from dockplan.files.sheets.to_day.findings import Findings
from dockplan.files.sheets.to_day.order_rows import TOTAL, amount_at
from dockplan.files.sheets.to_day.place_book import folded
from dockplan.files.sheets.to_day.position_checks import in_degrees_if_so
from dockplan.files.sheets.to_day.problem_cells import Origins
from dockplan.files.sheets.to_day.table_in_sheet import SheetTable, without_rows
from dockplan.files.sheets.to_day.values.column_values import Columns
from dockplan.model.day.fields import fields_of
from dockplan.model.day.instance import (
    MAX_TRUCKS,
    NEWEST_VERSION,
    SIDES,
    Dock,
    Instance,
    Place,
    Truck,
)
from dockplan.model.errors import InputError
from dockplan.model.plan.routes import Incident, Plan, Route
from dockplan.model.wording import plain


def only_records(table: SheetTable, findings: Findings) -> SheetTable:
    """Less a last row of totals. "Total" with a position or a speed of its own is a name."""
    if len(table.rows) < 3 or table.grid.is_saved:
        return table
    *above, last = table.rows
    sums = {
        column: sum(amount_at(row, column) for row in above)
        for column in range(1, len(last.cells))
        if amount_at(last, column)
    }
    adds_up = sums and all(math.isclose(amount_at(last, c), sums[c], abs_tol=0.01) for c in sums)
    if adds_up and TOTAL.fullmatch(plain(text_of(last.at(0)))):
        return without_rows(table, [last], "totals", findings)
    return table


def read_day_sheet(
    table: SheetTable, day: Instance, origins: Origins, findings: Findings, source: str
) -> Instance:
    table = without_rows(table, table.rows[1:], "only the first row describes the day", findings)
    table_row, columns = table.rows[0], Columns(table, findings)
    version = columns.numbers_or("version", NEWEST_VERSION)[0]
    if version > NEWEST_VERSION:
        message = (
            f"is a Dockplan workbook of version {version:g}; this Dockplan reads up to version "
            f"{NEWEST_VERSION}, so it needs a newer release"
        )
        raise InputError(message, source)
    origins.add("day", None, table, table_row)
    origins.add("dock", None, table, table_row)
    [dock] = columns.records(Dock)
    own = {key: value for key, [value] in columns.values(fields_of(Instance)).items()}
    return replace(day, dock=dock, **own)


def read_trucks(table: SheetTable, origins: Origins, findings: Findings) -> tuple[Truck, ...]:
    """A row with a count is so many trucks, with numbered names."""
    columns, trucks = Columns(table, findings), list[Truck]()
    rows = zip(table.rows, columns.records(Truck), columns.numbers_or("count", 1), strict=True)
    for row, truck, copies in rows:
        if not (0 <= copies <= MAX_TRUCKS - len(trucks) and copies % 1 == 0) and copies != 1:
            limit = f"must be a whole number, and the fleet at most {MAX_TRUCKS:,} trucks"
            table.reject(findings, row, "count", limit)
            copies = 1
        for copy in range(1, int(copies) + 1):
            origins.add("trucks", len(trucks), table, row)
            trucks.append(truck if copies == 1 else replace(truck, id=f"{truck.id} {copy}"))
    return tuple(trucks)


def keyed_like(table: SheetTable, names: Set[str]) -> SheetTable:
    """A list of places with, as its id, the column that has most of the orders' `names`."""

    def known(column: int) -> int:
        return len(names & {folded(text_of(row.at(column))) for row in table.rows})

    now = table.columns["id"]
    best = max((now, *(c for c in range(len(table.headings)) if c not in table.matches)), key=known)
    matches = {best if column == now else column: m for column, m in table.matches.items()}
    return replace(table, matches=matches)


def read_places(table: SheetTable, day: Instance, findings: Findings) -> list[Place]:
    columns = Columns(table, findings)
    listed = columns.records(Place, address=columns.addresses())
    rows = zip(listed, columns.positions("position"), strict=True)
    places = [p if lat is None else replace(p, lat=lat, lon=lon) for p, (lat, lon) in rows]
    return in_degrees_if_so(places, day, findings)


def read_plan(table: SheetTable, findings: Findings) -> Plan:
    """Stops follow their numbers, so that sorting the sheet does no harm."""
    columns = Columns(table, findings)
    tours: dict[str, dict[str, list[tuple[float, str]]]] = {}
    stops = zip(
        columns.texts("truck"),
        columns.texts("side"),
        columns.numbers("stop"),
        columns.texts("order"),
        strict=True,
    )
    for row, (truck, side, stop, order) in zip(table.rows, stops, strict=True):
        tour = tours.setdefault(truck, {name: [] for name in SIDES}).get(plain(side))
        if not truck:
            table.reject(findings, row, "truck", "is missing")
        elif order and tour is None:
            table.reject(findings, row, "side", f'"{side[:40]}" is not pickup or delivery')
        elif order and tour is not None:
            tour.append((len(tour) + 1 if stop is None else stop, order))

    def in_order(tour: list[tuple[float, str]]) -> tuple[str, ...]:
        return tuple(order for _, order in sorted(tour, key=lambda stop: stop[0]))

    return Plan(
        tuple(
            Route(truck, in_order(tour["pickup"]), in_order(tour["delivery"]))
            for truck, tour in tours.items()
        )
    )


def with_times(plan: Plan, table: SheetTable, findings: Findings) -> Plan:
    columns = Columns(table, findings)
    values = columns.values([field for field in table.fields if field.kind != "text"])
    values["breaks"] = columns.moments("breaks")
    values["locked"] = [tuple(s for s in SIDES if s in (w or ())) for w in values["locked"]]
    values["aboard"] = [goods or () for goods in values["aboard"]]
    trucks, now = columns.texts("truck"), [time for time in values.pop("now") if time is not None]
    incidents = []
    for truck, spans, lost in zip(trucks, values.pop("held"), values.pop("lost"), strict=True):
        incidents += [Incident(truck, first, last - first) for first, last in spans or ()]
        incidents += [] if lost is None else [Incident(truck, lost)]
    row_of = {truck: row for row, truck in enumerate(trucks)}

    def timed(route: Route) -> Route:
        row = row_of.get(route.truck)
        return route if row is None else replace(route, **{k: v[row] for k, v in values.items()})

    return Plan(tuple(map(timed, plan.routes)), max(now, default=None), tuple(incidents))
