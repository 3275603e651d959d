"""The text format of Wen, Larsen, Clausen, Cordeau and Laporte (JORS 60, 2009).

Every order is required and has no price, and there is a truck for each, so profit is minus km.
"""

import json
import math
from collections.abc import Iterator
from pathlib import Path

from dockplan.files.atomic import read_limited
from dockplan.model.day.instance import Dock, Instance, Order, Place, Stop, Truck
from dockplan.model.day.validation import size_problems, validate
from dockplan.model.errors import InputError, Problem

_HEADER = ("orders", "capacity", "first hour", "last hour", "km/h", "set-up minutes", "minutes")
_NODE = ("index", "delivery x", "delivery y", "pickup x", "pickup y", "quantity")
_WINDOWS = ("delivery open", "delivery close", "pickup open", "pickup close")
_METRES_A_KM = 1000

Line = tuple[int, list[str]]


def looks_like_wen(data: bytes) -> bool:
    """Whether the text starts with a line of numbers that only blanks separate."""
    _, cells = next(_lines(data[:2000]), (0, []))
    return len(cells) >= len(_WINDOWS) and all(_number(cell) is not None for cell in cells)


def parse_wen(data: bytes, path: Path) -> Instance:
    first, *nodes = _lines(data)
    if len(first[1]) == len(_WINDOWS):
        raise InputError("this is a window file of Wen's format; open the data file instead", path)
    [header] = _table([first], _HEADER, path)
    size, capacity, first_hour, last_hour, speed, setup, per_unit = header
    count = int(size)
    if too_large := size_problems(count, 0):
        raise InputError(too_large, path)
    if count != size or count < 0 or len(nodes) != count + 1:
        found = f"{len(nodes)} lines follow it (one is the dock's)"
        raise InputError(f"line {first[0]} announces {size:g} orders, but {found}", path)
    at_dock, *rows = _table(nodes, _NODE, path)
    windows = _read_windows(path, count)

    places = [Place("Dock", at_dock[1] / _METRES_A_KM, at_dock[2] / _METRES_A_KM)]
    orders = []
    for number, (row, window) in enumerate(zip(rows, windows, strict=True), 1):
        delivery_x, delivery_y, pickup_x, pickup_y = (metres / _METRES_A_KM for metres in row[1:5])
        supplier, customer = f"S{number}", f"C{number}"
        places += [Place(supplier, pickup_x, pickup_y), Place(customer, delivery_x, delivery_y)]
        pickup = Stop(supplier, window[2], window[3])
        delivery = Stop(customer, window[0], window[1])
        orders.append(Order(f"O{number}", row[5], pickup, delivery, required=True))
    dock = Dock("Dock", 60 * first_hour, 60 * last_hour, setup, per_unit)
    trucks = tuple(Truck(f"T{number}", capacity, speed) for number in range(1, count + 1))
    instance = Instance(dock, tuple(places), trucks, tuple(orders), name=path.stem)
    if problems := validate(instance):
        raise InputError(problems, path, instance)
    return instance


def _read_windows(path: Path, orders: int) -> list[list[float]]:
    # One of the published window files ends in "_twr".
    names = [f"{path.stem}{ending}{path.suffix}" for ending in ("_tw", "_twr")]
    beside = {file.name.lower(): file for file in path.parent.iterdir()}
    found = next((beside[name.lower()] for name in names if name.lower() in beside), None)
    if found is None:
        raise InputError(f"Wen's format needs its window file {names[0]} in the same folder", path)
    lines = list(_lines(read_limited(found)))
    if len(lines) != orders:
        raise InputError(f"has {len(lines)} lines of windows for {orders} orders", found)
    return _table(lines, _WINDOWS, found)


def _lines(data: bytes) -> Iterator[Line]:
    # JSON's rule for telling UTF-8, -16 and -32 apart fits any text that starts with ASCII.
    text = data.decode(json.detect_encoding(data), "replace").replace("\x1a", "")
    for number, line in enumerate(text.splitlines(), 1):
        if cells := line.split():
            yield number, cells


def _number(cell: str) -> float | None:
    try:
        value = float(cell)
    except ValueError:
        return None
    return value if math.isfinite(value) else None


def _table(lines: list[Line], columns: tuple[str, ...], path: Path) -> list[list[float]]:
    problems, rows = [], []
    for number, cells in lines:
        where = f"line {number}"
        if len(cells) != len(columns):
            message = f"has {len(cells)} values; expected {len(columns)}: {', '.join(columns)}"
            problems.append(Problem(message, where))
            continue
        values = [_number(cell) for cell in cells]
        problems += [
            Problem(f'"{cell[:30]}" is not a number', where, column)
            for column, cell, value in zip(columns, cells, values, strict=True)
            if value is None
        ]
        rows.append([value or 0.0 for value in values])
    if problems:
        raise InputError(problems, path)
    return rows
