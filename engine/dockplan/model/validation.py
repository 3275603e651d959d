"""Everything that can be wrong with a day's values, listed at once."""

import difflib
import math
from collections.abc import Collection, Iterator, Sequence

import numpy as np

from dockplan.model.errors import InputError, Problem, Section
from dockplan.model.instance import MAX_ORDERS, MAX_TRUCKS, SIDES, Instance, Order, Place, Truck
from dockplan.model.wording import clock, listing, number

# Beyond this a double no longer holds the rules' tolerance, and sums drift.
LARGEST = 1e12
SMALLEST_RATE = 1e-6
# Searching for a near name is slow, and a file with thousands of wrong names needs few hints.
MOST_HINTS = 20

Finding = tuple[str, str]


def validate(instance: Instance) -> list[Problem]:
    """All the problems of a day; an empty list means that it can be planned."""
    if too_large := size_problems(len(instance.orders), len(instance.trucks)):
        return too_large
    names = _Names(instance)
    problems = [Problem(text, "", field) for field, text in _day(instance)]
    problems += [Problem(text, "dock", field, "dock") for field, text in _dock(instance, names)]
    problems += [Problem(text, "roads", field, "roads") for field, text in _roads(instance)]
    problems += _rows("places", instance.places, [_place(p, instance) for p in instance.places])
    problems += _rows("trucks", instance.trucks, [_truck(truck) for truck in instance.trucks])
    problems += _rows("orders", instance.orders, [_order(o, names) for o in instance.orders])
    return problems


def require_valid(instance: Instance) -> None:
    if problems := validate(instance):
        raise InputError(problems, draft=instance)


def size_problems(orders: int, trucks: int) -> list[Problem]:
    return [
        Problem(f"there are {size:,} {noun}; the limit is {limit:,}", field=noun)
        for noun, size, limit in (("orders", orders, MAX_ORDERS), ("trucks", trucks, MAX_TRUCKS))
        if size > limit
    ]


def row_label(section: str, index: int, name: object) -> str:
    """How a message points at one order, truck or place."""
    noun = section.removesuffix("s")
    return f"{noun} {name}" if name else f"{noun} number {index + 1}"


def did_you_mean(name: str, known: Collection[str]) -> str:
    near = difflib.get_close_matches(name[:100], known, n=1)
    return f'; did you mean "{near[0]}"?' if near else ""


class _Names:
    """Checks references to places and trucks."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._hints_left = MOST_HINTS

    def place(self, field: str, name: str) -> Iterator[Finding]:
        roads = self._instance.roads
        if not name:
            yield field, "is missing"
        elif name not in self._instance.place_by_id:
            yield field, self._unknown("place", name, self._instance.place_by_id)
        elif roads and name not in roads.row_of:
            yield field, f'"{name}" is not in the road table'

    def truck(self, field: str, name: str | None) -> Iterator[Finding]:
        if name is not None and name not in self._instance.truck_by_id:
            yield field, self._unknown("truck", name, self._instance.truck_by_id)

    def _unknown(self, noun: str, name: str, known: Collection[str]) -> str:
        self._hints_left -= 1
        hint = did_you_mean(name, known) if self._hints_left >= 0 else ""
        return f'there is no {noun} "{name}"{hint}'


def _rows(
    section: Section, rows: Sequence[Place | Truck | Order], findings: Sequence[Iterator[Finding]]
) -> Iterator[Problem]:
    first_use: dict[str, int] = {}
    for index, (row, found) in enumerate(zip(rows, findings, strict=True)):
        where = row_label(section, index, row.id)
        if not row.id.strip():
            yield Problem("is missing", where, "id", section, index)
        elif (first := first_use.setdefault(row.id, index)) != index:
            message = f"duplicate id: {section} number {first + 1} and {index + 1} both have it"
            yield Problem(message, where, "id", section, index)
        for field, message in found:
            yield Problem(message, where, field, section, index)


def _within(field: str, value: float | None, low: float, high: float) -> Iterator[Finding]:
    if value is None:
        return
    if not math.isfinite(value):
        yield field, f"must be a number, not {'NaN' if math.isnan(value) else 'infinity'}"
    elif value < low and low in (0, SMALLEST_RATE):
        rule = "must not be negative" if low == 0 else "must be more than 0"
        yield field, f"{rule} (it is {value:g})"
    elif not low <= value <= high:
        yield field, f"must be between {number(low)} and {number(high)} (it is {value:g})"


def _amounts(record: object, *fields: str, prefix: str = "") -> Iterator[Finding]:
    for field in fields:
        yield from _within(prefix + field, getattr(record, field), 0, LARGEST)


def _positive(record: object, *fields: str) -> Iterator[Finding]:
    for field in fields:
        yield from _within(field, getattr(record, field), SMALLEST_RATE, LARGEST)


def _window(field: str, opens: float | None, closes: float | None) -> Iterator[Finding]:
    if opens is not None and closes is not None and 0 <= closes < opens <= LARGEST:
        yield field, f"closes at {clock(closes)}, before it opens at {clock(opens)}"


def _day(instance: Instance) -> Iterator[Finding]:
    yield from _amounts(instance, "budget")
    yield from _positive(instance, "detour")


def _dock(instance: Instance, names: _Names) -> Iterator[Finding]:
    dock = instance.dock
    yield from names.place("place", dock.place)
    yield from _amounts(dock, "open", "close", "setup_minutes", "minutes_per_unit")
    yield from _window("close", dock.open, dock.close)


def _place(place: Place, instance: Instance) -> Iterator[Finding]:
    yield from _within("x", place.x, -LARGEST, LARGEST)
    yield from _within("y", place.y, -LARGEST, LARGEST)
    yield from _within("lat", place.lat, -90, 90)
    yield from _within("lon", place.lon, -180, 180)
    fields = ("lat", "lon") if instance.in_degrees else ("x", "y")
    missing = [field for field in fields if getattr(place, field) is None]
    if instance.in_degrees and (place.x is not None or place.y is not None):
        yield "x", "a day has either x and y or lat and lon for all its places, not both kinds"
    elif len(missing) == 1 or instance.roads is None:
        for field in missing:
            yield field, "is missing"


def _truck(truck: Truck) -> Iterator[Finding]:
    yield from _amounts(truck, "capacity", "cost_per_km", "fixed_cost", "start", "end")
    yield from _positive(truck, "speed", "time_factor")
    if truck.start is not None and truck.end is not None and 0 <= truck.end < truck.start:
        yield "end", f"ends at {clock(truck.end)}, before it starts at {clock(truck.start)}"


def _order(order: Order, names: _Names) -> Iterator[Finding]:
    yield from _positive(order, "quantity")
    yield from _amounts(order, "buy_price", "sell_price")
    if order.required and order.excluded:
        yield "excluded", "an order cannot be both required and excluded"
    for side in SIDES:
        stop = order.stop(side)
        yield from names.place(f"{side}.place", stop.place)
        yield from names.truck(f"{side}.truck", stop.truck)
        yield from _amounts(stop, "open", "close", "service_minutes", prefix=f"{side}.")
        yield from _window(f"{side}.close", stop.open, stop.close)


def _roads(instance: Instance) -> Iterator[Finding]:
    roads = instance.roads
    if roads is None:
        return
    size = len(roads.places)
    if twice := [name for row, name in enumerate(roads.places) if roads.row_of[name] != row]:
        yield "places", f"lists {listing(twice)} more than once"
    for field, table in (("km", roads.km), ("minutes", roads.minutes)):
        if table is None:
            continue
        if table.shape != (size, size):
            yield field, f"must have {size} rows of {size} cells, one for each place"
            continue
        usable = (table >= 0) & ((table <= LARGEST) | np.isinf(table))
        for row, column in np.argwhere(~usable)[:MOST_HINTS]:
            leg = f"from {roads.places[row]} to {roads.places[column]}"
            for _, message in _within(field, float(table[row, column]), 0, LARGEST):
                yield field, f"{leg} {message}"
