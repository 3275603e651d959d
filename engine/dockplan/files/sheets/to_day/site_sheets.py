"""The sheets of a workbook beside its orders: the day, trucks, places and the plan."""

import math
from collections.abc import Set
from dataclasses import replace
from itertools import groupby
from operator import itemgetter
from typing import Any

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

# A truck, and the number of one of its rounds.
_RoundKey = tuple[str, float]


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


def read_plan(table: SheetTable, times: SheetTable | None, findings: Findings) -> Plan:
    """Read a plan. Rounds and stops follow their numbers, so sorting the sheet does no harm."""
    columns = Columns(table, findings)
    tours: dict[_RoundKey, dict[str, list[tuple[float, str]]]] = {}
    stops = zip(
        _rounds(columns),
        columns.texts("side"),
        columns.numbers("stop"),
        columns.texts("order"),
        strict=True,
    )
    for row, (key, side, stop, order) in zip(table.rows, stops, strict=True):
        tour = tours.setdefault(key, {name: [] for name in SIDES}).get(plain(side))
        if not key[0]:
            table.reject(findings, row, "truck", "is missing")
        elif order and tour is None:
            table.reject(findings, row, "side", f'"{side[:40]}" is not pickup or delivery')
        elif order and tour is not None:
            tour.append((len(tour) + 1 if stop is None else stop, order))

    def in_order(tour: list[tuple[float, str]]) -> tuple[str, ...]:
        return tuple(order for _, order in sorted(tour, key=lambda stop: stop[0]))

    stated, plan = _read_times(times, findings) if times else ({}, Plan())
    # The trucks keep their turns in the sheet, and each takes its rounds from the lowest.
    waiting = {truck: iter(list(own)) for truck, own in groupby(sorted(tours), itemgetter(0))}
    routes = (
        Route(
            key[0],
            in_order(tours[key]["pickup"]),
            in_order(tours[key]["delivery"]),
            **stated.get(key, {}),
        )
        for key in (next(waiting[truck]) for truck, _ in tours)
    )
    return replace(plan, routes=tuple(routes))


def _rounds(columns: Columns) -> list[_RoundKey]:
    """Give each row's truck and round. Without a number it is the first round."""
    numbers = columns.numbers_or("round", 1)
    for at, row in enumerate(columns.table.rows):
        if not (numbers[at] >= 1 and numbers[at] % 1 == 0):
            columns.table.reject(columns.findings, row, "round", "must be a whole number from 1")
            numbers[at] = 1
    return list(zip(columns.texts("truck"), numbers, strict=True))


def _read_times(
    table: SheetTable, findings: Findings
) -> tuple[dict[_RoundKey, dict[str, Any]], Plan]:
    """Give what each round states beside its stops, and a plan with the moment and incidents."""
    columns = Columns(table, findings)
    values = columns.values([f for f in table.fields if f.kind not in ("text", "count")])
    values["breaks"] = columns.moments("breaks")
    values["locked"] = [tuple(s for s in SIDES if s in (w or ())) for w in values["locked"]]
    values["aboard"] = [goods or () for goods in values["aboard"]]
    keys, now = _rounds(columns), [time for time in values.pop("now") if time is not None]
    incidents = []
    for (truck, _), spans, lost in zip(keys, values.pop("held"), values.pop("lost"), strict=True):
        incidents += [Incident(truck, first, last - first) for first, last in spans or ()]
        incidents += [] if lost is None else [Incident(truck, lost)]
    stated = {
        key: {name: cells[at] for name, cells in values.items()} for at, key in enumerate(keys)
    }
    return stated, Plan((), max(now, default=None), tuple(incidents))
