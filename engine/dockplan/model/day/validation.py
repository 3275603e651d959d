"""Everything that can be wrong with a day's values, listed at once."""

import difflib
import math
from collections.abc import Collection, Iterator, Sequence
from datetime import date
from itertools import chain
from operator import attrgetter
from typing import Any

import numpy as np

from dockplan.model.day.fields import LARGEST, POSITIVE, Field, fields_of
from dockplan.model.day.instance import (
    MAX_ORDERS,
    MAX_TRUCKS,
    ORDER_FIELDS,
    Dock,
    Instance,
    Order,
    Place,
    Truck,
)
from dockplan.model.errors import InputError, Problem, Section
from dockplan.model.wording import clock, listing, number

# Searching for a near name is slow, and a file with thousands of wrong names needs few hints.
MOST_HINTS = 20

# The field of the problem of a day whose road table is not yet as full as its map can make it.
AWAITING_MAP = "map"

Finding = tuple[str, str]


def validate(instance: Instance) -> list[Problem]:
    """All the problems of a day; an empty list means that it can be planned."""
    if too_large := size_problems(len(instance.orders), len(instance.trucks)):
        return too_large
    check = _Checker(instance)
    day = check(instance, fields_of(Instance))
    dock = chain(check(instance.dock, fields_of(Dock)), _doors(instance.dock))
    problems = [Problem(text, "", field) for field, text in day]
    problems += [Problem(text, "dock", field, "dock") for field, text in dock]
    problems += [Problem(text, "roads", field, "roads") for field, text in _roads(instance)]
    needed = {place.id for place in needing_positions(instance)}
    places = [
        chain(check(place, fields_of(Place)), _position(place, instance, place.id in needed))
        for place in instance.places
    ]
    problems += _rows("places", instance.places, places)
    trucks = [check(truck, fields_of(Truck)) for truck in instance.trucks]
    problems += _rows("trucks", instance.trucks, trucks)
    orders = [chain(check(order, ORDER_FIELDS), _choice(order)) for order in instance.orders]
    problems += _rows("orders", instance.orders, orders)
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


class _Checker:
    """Holds a record to what its fields declare: ranges, windows, and names that must exist."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._hints_left = MOST_HINTS

    def __call__(self, record: object, fields: Sequence[Field]) -> Iterator[Finding]:
        for field in fields:
            if (value := field.get(record)) is field.default and not field.needed:
                continue
            if field.kind in ("words", "spans", "date"):
                yield from ((field.key, text) for text in _faults_in(field, value))
            elif value is None:
                continue
            elif field.kind == "place":
                if _is_driven_to(record, field):
                    yield from self._place(field.key, value)
            elif field.kind == "truck" and value not in self._instance.truck_by_id:
                yield field.key, self._unknown("truck", value, self._instance.truck_by_id)
            elif field.numeric and not field.low <= value <= field.high:
                yield field.key, _out_of_range(value, field.low, field.high)
            elif field.kind == "count" and value != int(value):
                yield field.key, f"must be a whole number (it is {value:g})"
            elif field.after and value < (first := attrgetter(field.after)(record) or 0) <= LARGEST:
                ends, begins = (key.rpartition(".")[2] + "s" for key in (field.key, field.after))
                yield field.key, f"{ends} at {clock(value)}, before it {begins} at {clock(first)}"

    def _place(self, field: str, name: str) -> Iterator[Finding]:
        roads = self._instance.roads
        if not name:
            yield field, "is missing"
        elif name not in self._instance.place_by_id:
            yield field, self._unknown("place", name, self._instance.place_by_id)
        elif roads and name not in roads.row_of and not self._instance.map:
            yield field, f'"{name}" is not in the road table'

    def _unknown(self, noun: str, name: str, known: Collection[str]) -> str:
        self._hints_left -= 1
        hint = did_you_mean(name, known) if self._hints_left >= 0 else ""
        return f'there is no {noun} "{name}"{hint}'


def _is_driven_to(record: object, field: Field) -> bool:
    """Tell whether a truck of ours goes to the place in this field. If not, any name will do."""
    if isinstance(record, Truck):
        return not (field.key == "end_place" and record.ends_at_last_stop)
    return not getattr(getattr(record, field.key.partition(".")[0]), "by_others", False)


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


def _faults_in(field: Field, value: Any) -> Iterator[str]:
    if field.kind == "words" and (isinstance(value, str) or not all(map(str.strip, value))):
        yield "must be a list of words, none of them blank"
    for shuts, reopens in value if field.kind == "spans" else ():
        if wrong := [time for time in (shuts, reopens) if not 0 <= time <= LARGEST]:
            yield _out_of_range(wrong[0], 0, LARGEST)
        elif reopens < shuts:
            yield f"opens again at {clock(reopens)}, before it shuts at {clock(shuts)}"
    if field.kind == "date" and value:
        try:
            date.fromisoformat(value)
        except ValueError:
            yield f'"{value[:40]}" is not a date such as 2027-03-15'


def _out_of_range(value: float, low: float, high: float) -> str:
    if not math.isfinite(value):
        return f"must be a number, not {'NaN' if math.isnan(value) else 'infinity'}"
    if value < low and low in (0, POSITIVE):
        return f"{'must not be negative' if low == 0 else 'must be more than 0'} (it is {value:g})"
    return f"must be between {number(low)} and {number(high)} (it is {value:g})"


def yards_of(instance: Instance) -> set[str]:
    """Give the places other than the dock where a truck starts or ends its day."""
    ends = ((instance.start_of(truck), instance.end_of(truck)) for truck in instance.trucks)
    return {place for place in chain(*ends) if place and place != instance.dock.place}


def visited_places(instance: Instance) -> set[str]:
    """The dock, and where a truck of ours may go."""
    stops = (order.stop(side) for order in instance.orders for side in order.own_sides)
    return {instance.dock.place, *yards_of(instance), *(stop.place for stop in stops)}


def needing_positions(instance: Instance) -> list[Place]:
    if instance.roads is not None and not instance.map:
        return []
    stops = [stop for order in instance.orders for stop in (order.pickup, order.delivery)]
    unvisited = {stop.place for stop in stops if stop.by_others} - visited_places(instance)
    return [place for place in instance.places if place.id not in unvisited]


def _lacking_roads(instance: Instance) -> list[str]:
    visited, known = visited_places(instance), instance.roads.row_of if instance.roads else {}
    lacking = (
        p.id for p in instance.places if p.id in visited and p.position and p.id not in known
    )
    return list(lacking) if instance.orders else []


def _position(place: Place, instance: Instance, is_needed: bool) -> Iterator[Finding]:
    fields = ("lat", "lon") if instance.in_degrees or instance.map else ("x", "y")
    missing = [field for field in fields if getattr(place, field) is None]
    if instance.in_degrees and (place.x is not None or place.y is not None):
        yield "x", "a day has either x and y or lat and lon for all its places, not both kinds"
    elif len(missing) == 1 or (missing and is_needed):
        # A place that is nowhere is one thing to mend, not two.
        yield missing[0], "is missing"


def _choice(order: Order) -> Iterator[Finding]:
    if order.required and order.excluded:
        yield "excluded", "an order cannot be both required and excluded"
    if not order.own_sides:
        yield "delivery.by_others", "others may make one of an order's stops, not both"


def _doors(dock: Dock) -> Iterator[Finding]:
    if dock.doors is not None and (dock.inbound_doors, dock.outbound_doors) != (None, None):
        yield "doors", "a dock has either doors, or inbound and outbound doors, not both kinds"


def _roads(instance: Instance) -> Iterator[Finding]:
    roads = instance.roads
    if instance.map and (lacking := _lacking_roads(instance)):
        yield AWAITING_MAP, f"the roads of {listing(lacking, 3)} are still to be taken from the map"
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
            yield field, f"{leg} {_out_of_range(float(table[row, column]), 0, LARGEST)}"
