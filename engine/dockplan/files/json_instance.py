"""The day format, `.dockplan` or `.json`."""

import math
import re
from collections.abc import Iterator
from dataclasses import MISSING, fields, is_dataclass
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from dockplan.files import json_plan
from dockplan.files.atomic import PathLike, write_atomically
from dockplan.files.json_document import Record, check_format, dump_json, parse_json
from dockplan.model.day.fields import fields_of
from dockplan.model.day.instance import SIDES, Dock, Instance, Order, Place, Stop, Truck
from dockplan.model.day.roads import Roads
from dockplan.model.day.site_rules import format_version
from dockplan.model.day.validation import row_label, size_problems, validate
from dockplan.model.errors import InputError, Problem, Section
from dockplan.model.plan.routes import Plan

FORMAT = "dockplan-instance"

Declared = TypeVar("Declared", Dock, Place, Truck, Order, Stop)


def parse_instance(data: bytes, source: object) -> tuple[Instance, Plan | None]:
    """The day in a JSON file's bytes, and the plan saved with it."""
    # Counting keys refuses a huge file in a fraction of the time that parsing it would take.
    counts = (len(re.findall(rb'"%b"\s*:' % key, data)) for key in (b"quantity", b"capacity"))
    if too_large := size_problems(*counts):
        raise InputError(too_large, source)
    document = parse_json(data, source)
    check_format(document, FORMAT, source)
    problems: list[Problem] = []
    day = Record(document, Problem(""), problems)
    instance = _instance(day, source)
    plan = None
    if document.get("plan") is not None:
        if isinstance(document["plan"], dict):
            check_format(document["plan"], json_plan.FORMAT, source)
        plan = json_plan.plan_from(day.child("plan"))
    if problems:
        raise InputError(problems + _not_caused_by(problems, validate(instance)), source)
    if problems := validate(instance):
        raise InputError(problems, source, instance, plan)
    return instance, plan


def _not_caused_by(unreadable: list[Problem], invalid: list[Problem]) -> list[Problem]:
    """What could not be read was given a stand-in, which validation need not blame again."""
    blamed = {(problem.section, problem.index, problem.field) for problem in unreadable}

    def is_blamed(problem: Problem) -> bool:
        parts = "", problem.field.partition(".")[0], problem.field
        return any((problem.section, problem.index, part) in blamed for part in parts)

    return [problem for problem in invalid if not is_blamed(problem)]


def _instance(day: Record, source: object) -> Instance:
    day.allow_only(("format", "version", *_keys(Instance), "plan"))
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
        **{field.key: day.value(field) for field in fields_of(Instance)},
        dock=_read(Dock, record("dock")),
        places=tuple(_read(Place, row) for row in records("places")),
        trucks=tuple(_read(Truck, row) for row in records("trucks")),
        orders=tuple(_read(Order, row) for row in records("orders")),
        roads=None if day.values.get("roads") in (None, {}) else _roads(record("roads")),
    )


def _keys(kind: type) -> tuple[str, ...]:
    return tuple(field.name for field in fields(kind))


def _read(kind: type[Declared], record: Record) -> Declared:
    record.allow_only(_keys(kind))
    values = {field.key: record.value(field) for field in fields_of(kind)}
    if kind is Order:
        values |= {side: _read(Stop, record.child(side)) for side in SIDES}
    return kind(**values)


def _roads(record: Record) -> Roads:
    record.allow_only(_keys(Roads))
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
    heading = {key: day.pop(key) for key in (f.key for f in fields_of(Instance)) if key in day}
    lists: dict[str, Any] = {key: day.get(key, []) for key in ("places", "trucks", "orders")}
    document: dict[str, Any] = {"format": FORMAT, "version": format_version(instance)}
    document |= heading | day | lists
    if plan is not None:
        document["plan"] = json_plan.plan_document(plan, document["version"])
    return dump_json(document)


def write_instance(path: PathLike, instance: Instance, plan: Plan | None = None) -> None:
    """Also saves a day that is not valid yet: reading it gives an InputError with a `draft`."""
    write_atomically(path, instance_bytes(instance, plan))


def _without_defaults(record: Any) -> dict[str, Any]:
    plain = {}
    for field in fields(record):
        value, default = getattr(record, field.name), field.default
        if default is MISSING or (value is not None if default is None else value != default):
            plain[field.name] = _plain(value)
    return plain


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
