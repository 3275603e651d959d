"""The day format, `.dockplan` or `.json`."""

import math
import re
from collections.abc import Iterator
from dataclasses import MISSING, fields, is_dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dockplan.files import json_plan
from dockplan.files.atomic import PathLike, write_atomically
from dockplan.files.json_document import Record, check_format, dump_json, parse_json
from dockplan.model.errors import InputError, Problem, Section
from dockplan.model.instance import Dock, Instance, Order, Place, Roads, Stop, Truck
from dockplan.model.plan import Plan
from dockplan.model.validation import row_label, size_problems, validate

FORMAT = "dockplan-instance"
FORMAT_VERSION = 1

_KEYS = {
    kind: tuple(field.name for field in fields(kind))
    for kind in (Instance, Dock, Place, Truck, Order, Stop, Roads)
}


def parse_instance(data: bytes, source: object) -> tuple[Instance, Plan | None]:
    """The day in a JSON file's bytes, and the plan saved with it."""
    # Counting keys refuses a huge file in a fraction of the time that parsing it would take.
    counts = (len(re.findall(rb'"%b"\s*:' % key, data)) for key in (b"quantity", b"capacity"))
    if too_large := size_problems(*counts):
        raise InputError(too_large, source)
    document = parse_json(data, source)
    check_format(document, FORMAT, FORMAT_VERSION, source)
    problems: list[Problem] = []
    day = Record(document, Problem(""), problems)
    instance = _instance(day, source)
    plan = None
    if document.get("plan") is not None:
        if isinstance(document["plan"], dict):
            check_format(document["plan"], json_plan.FORMAT, json_plan.FORMAT_VERSION, source)
        plan = json_plan.plan_from(day.child("plan"))
    if problems:
        raise InputError(problems + _not_caused_by(problems, validate(instance)), source)
    if problems := validate(instance):
        raise InputError(problems, source, instance, plan)
    return instance, plan


def _not_caused_by(unreadable: list[Problem], invalid: list[Problem]) -> list[Problem]:
    """What could not be read was given a stand-in, which validation need not blame again."""
    blamed = {(problem.section, problem.index, problem.field) for problem in unreadable}
    return [
        problem
        for problem in invalid
        if not any(
            (problem.section, problem.index, field) in blamed
            for field in ("", problem.field.partition(".")[0], problem.field)
        )
    ]


def _instance(day: Record, source: object) -> Instance:
    day.allow_only(("format", "version", *_KEYS[Instance], "plan"))
    rows = {section: day.items(section) for section in ("places", "trucks", "orders")}
    if too_large := size_problems(len(rows["orders"]), len(rows["trucks"])):
        raise InputError(too_large, source)

    def records(section: Section) -> Iterator[Record]:
        for index, value in enumerate(rows[section]):
            name = Record(value, Problem(""), []).text("id")
            at = Problem("", row_label(section, index, name), "", section, index)
            yield Record(value, at, day.problems)

    def record(section: Section) -> Record:
        return Record(day.values.get(section), Problem("", section, "", section), day.problems)

    return Instance(
        name=day.text("name") or "",
        budget=day.optional_number("budget"),
        detour=day.number("detour", 1.0),
        dock=_dock(record("dock")),
        places=tuple(map(_place, records("places"))),
        trucks=tuple(map(_truck, records("trucks"))),
        orders=tuple(map(_order, records("orders"))),
        roads=None if day.values.get("roads") in (None, {}) else _roads(record("roads")),
    )


def _dock(record: Record) -> Dock:
    record.allow_only(_KEYS[Dock])
    return Dock(
        place=record.text("place") or "",
        open=record.number("open", 0.0),
        close=record.optional_number("close"),
        setup_minutes=record.number("setup_minutes", 0.0),
        minutes_per_unit=record.number("minutes_per_unit", 0.0),
    )


def _place(record: Record) -> Place:
    record.allow_only(_KEYS[Place])
    return Place(record.text("id") or "", *map(record.optional_number, ("x", "y", "lat", "lon")))


def _truck(record: Record) -> Truck:
    record.allow_only(_KEYS[Truck])
    return Truck(
        id=record.text("id") or "",
        capacity=record.number("capacity"),
        speed=record.number("speed", Truck.speed),
        cost_per_km=record.number("cost_per_km", Truck.cost_per_km),
        fixed_cost=record.number("fixed_cost", Truck.fixed_cost),
        start=record.optional_number("start"),
        end=record.optional_number("end"),
        time_factor=record.number("time_factor", Truck.time_factor),
    )


def _order(record: Record) -> Order:
    record.allow_only(_KEYS[Order])
    return Order(
        id=record.text("id") or "",
        quantity=record.number("quantity"),
        buy_price=record.number("buy_price", 0.0),
        sell_price=record.number("sell_price", 0.0),
        required=record.flag("required"),
        excluded=record.flag("excluded"),
        pickup=_stop(record.child("pickup")),
        delivery=_stop(record.child("delivery")),
    )


def _stop(record: Record) -> Stop:
    record.allow_only(_KEYS[Stop])
    return Stop(
        place=record.text("place") or "",
        open=record.number("open", 0.0),
        close=record.optional_number("close"),
        service_minutes=record.number("service_minutes", 0.0),
        truck=record.text("truck"),
    )


def _roads(record: Record) -> Roads:
    record.allow_only(_KEYS[Roads])
    places = record.texts("places")
    has_minutes = record.values.get("minutes") not in (None, [])
    km = _road_table(record, "km", places)
    return Roads(places, km, _road_table(record, "minutes", places) if has_minutes else None)


def _road_table(record: Record, key: str, places: tuple[str, ...]) -> NDArray[np.float64]:
    rows, size = record.items(key), len(places)
    if len(rows) != size:
        record.complain(key, f"has {len(rows)} rows for {size} places")
        return np.zeros((0, 0))
    for place, row in zip(places, rows, strict=True):
        if not isinstance(row, list) or len(row) != size:
            record.complain(key, f"the row of {place} must be a list of {size} cells")
            return np.zeros((0, 0))
        if not set(map(type, row)) <= {int, float, type(None)}:
            record.complain(key, f"the row of {place} may hold only numbers, or null for no road")
            return np.zeros((0, 0))
    table = np.empty((size, size))
    for index, row in enumerate(rows):
        table[index] = [math.inf if cell is None else cell for cell in row]
    return table


def instance_bytes(instance: Instance, plan: Plan | None = None) -> bytes:
    day = _without_defaults(instance)
    heading = {key: day.pop(key) for key in ("name", "budget", "detour") if key in day}
    lists: dict[str, Any] = {key: day.get(key, []) for key in ("places", "trucks", "orders")}
    document: dict[str, Any] = {"format": FORMAT, "version": FORMAT_VERSION}
    document |= heading | day | lists
    if plan is not None:
        document["plan"] = json_plan.plan_document(plan)
    return dump_json(document)


def write_instance(path: PathLike, instance: Instance, plan: Plan | None = None) -> None:
    """Also saves a day that is not valid yet: reading it gives an InputError with a `draft`."""
    write_atomically(path, instance_bytes(instance, plan))


def _without_defaults(record: Any) -> dict[str, Any]:
    values = ((field, getattr(record, field.name)) for field in fields(record))
    return {
        field.name: _plain(value)
        for field, value in values
        if field.default is MISSING
        or (value is not None if field.default is None else value != field.default)
    }


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return [[None if cell == math.inf else cell for cell in row.tolist()] for row in value]
    if isinstance(value, tuple | list):
        return [_plain(item) for item in value]
    if isinstance(value, np.generic):
        return _plain(value.item())
    if is_dataclass(value):
        return _without_defaults(value)
    return int(value) if isinstance(value, float) and value.is_integer() else value
