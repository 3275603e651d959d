"""Changes to a day's tables that keep the plan, the pins and the roads in step."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple, Self

from dockplan.facade.day import (
    Field,
    Instance,
    Kind,
    Order,
    Place,
    Side,
    Stop,
    Truck,
    anonymous,
    usual_minutes,
    with_position,
    with_usual_window,
)
from dockplan.facade.files import respelled
from dockplan.facade.maps import with_address
from dockplan.facade.plan import Plan
from dockplan_gui.editor.fields import SECTIONS, TableName
from dockplan_gui.editor.values import yard_named

Edited = tuple[Instance, Plan | None]


class CellEdit(NamedTuple):
    row: int
    field: Field
    value: Any


class _UnusableId(str):
    """An id that is empty or taken. References keep the `former` one until it is mended."""

    former: str

    def __new__(cls, text: str, former: str) -> Self:
        name = super().__new__(cls, text)
        name.former = former
        return name


def with_cells(
    instance: Instance, plan: Plan | None, table: TableName, edits: Iterable[CellEdit]
) -> Edited:
    """Rows past the end of the table are added."""
    edits = list(edits)
    old = getattr(instance, table)
    missing = max((edit.row + 1 for edit in edits), default=0) - len(old)
    rows = [*old, *_new_rows(instance, table, missing)]
    positioned = {edit.row for edit in edits if edit.field.key == "lat" and edit.value is not None}
    for row, field, value in edits:
        if field.kind == "words" and table == "orders":
            value = respelled(value, [word for truck in instance.trucks for word in truck.has])
        if table == "orders" and field.kind == "place":
            rows[row] = _with_usual_times(instance, rows[row], field, value)
        if field.topic == "yards" and value:
            value = yard_named(value, instance)
        if table == "places" and value != field.get(rows[row]):
            rows[row] = _before_edit(rows[row], field, value, row in positioned)
        if field.key in ("required", "excluded") and value and len(edits) == 1:
            rows[row] = replace(rows[row], required=False, excluded=False)
        rows[row] = field.put(rows[row], value)
    names = _settle_ids(old, rows)
    return _renamed(_with_rows(instance, table, rows), plan, table, names)


def _before_edit(place: Place, field: Field, value: Any, gets_a_position: bool) -> Place:
    """A typed position is no match any more, and a match is looked up again for a new address."""
    if field.key in ("lat", "lon"):
        return replace(place, found="", doubt="")
    if field.key == "id" and place.doubt and not place.address and not gets_a_position:
        return with_position(place, Place(""))
    return with_address(place, value) if field.key == "address" and not gets_a_position else place


def _with_usual_times(instance: Instance, order: Order, field: Field, place: str) -> Order:
    """A stop that is given its first place takes that place's usual hours and minutes."""
    side: Side = "pickup" if field.key.startswith("pickup") else "delivery"
    if (stop := order.stop(side)) != Stop(instance.dock.place) or place == stop.place:
        return order
    known = instance.place_by_id.get(place)
    stop = replace(
        with_usual_window(stop, instance, known), service_minutes=usual_minutes(instance, known)
    )
    return replace(order, pickup=stop) if side == "pickup" else replace(order, delivery=stop)


def with_new_row(instance: Instance, table: TableName) -> Instance:
    return _with_rows(instance, table, [*getattr(instance, table), *_new_rows(instance, table, 1)])


def with_copies(instance: Instance, table: TableName, indices: Sequence[int]) -> Instance:
    """The copies go at the end, under new ids."""
    rows = list(getattr(instance, table))
    taken = {row.id for row in rows}
    rows += [replace(rows[index], id=_unused_id(rows[index].id, taken)) for index in indices]
    return _with_rows(instance, table, rows)


def without_rows(
    instance: Instance, plan: Plan | None, table: TableName, indices: Collection[int]
) -> Edited:
    """A deleted truck takes its pins with it, and its orders out of the plan."""
    old, doomed = getattr(instance, table), set(indices)
    rows = [row for index, row in enumerate(old) if index not in doomed]
    gone = {_known_as(row) for row in old} - {_known_as(row) for row in rows}
    instance = _with_rows(instance, table, rows)
    if table == "trucks":
        instance = _with_references(instance, "truck", dict.fromkeys(gone))
        lost = [route for route in (plan.routes if plan else ()) if route.truck in gone]
        plan = plan and replace(
            plan, incidents=tuple(i for i in plan.incidents if i.truck not in gone)
        )
        gone = {
            order for route in lost for order in (*route.pickups, *route.deliveries, *route.aboard)
        }
    if plan and table != "places":
        plan = _with_orders(plan, dict.fromkeys(gone))
    return with_cells(instance, plan, table, [])


def with_positions_in(instance: Instance, degrees: bool) -> Instance:
    """The same figures, read as the other kind of position."""

    def converted(place: Place) -> Place:
        east, north = place.position or (None, None)
        return with_position(
            place, Place("", lat=north, lon=east) if degrees else Place("", east, north)
        )

    return replace(instance, places=tuple(map(converted, instance.places)))


def _with_rows(instance: Instance, table: str, rows: Iterable[Any]) -> Instance:
    changes: dict[str, Any] = {table: tuple(rows)}
    return replace(instance, **changes)


def _new_rows(instance: Instance, table: TableName, how_many: int) -> list[Any]:
    if how_many <= 0:
        return []
    old, dock = getattr(instance, table), instance.dock.place
    model: Order | Truck | Place
    if table == "orders":
        model = Order(old[-1].id if old else "O0", 1.0, Stop(dock), Stop(dock))
    elif table == "trucks":
        model = replace(anonymous(old[-1]), id=old[-1].id) if old else Truck("T0", capacity=33.0)
    elif instance.in_degrees or instance.map:
        # It is looked up once it has a name or an address.
        model = Place("Place 0")
    else:
        model = with_position(
            Place("Place 0"), instance.place_by_id.get(dock) or Place("", 0.0, 0.0)
        )
    taken, name, rows = {row.id for row in old}, model.id, []
    for _ in range(how_many):
        rows.append(replace(model, id=(name := _unused_id(name, taken))))
    return rows


def _unused_id(like: str, taken: set[str]) -> str:
    """T7 is followed by T8, 007 by 008 and Cork by Cork 2. The new id is added to `taken`."""
    found = re.fullmatch(r"(.*?)([0-9]{1,18})", like, re.DOTALL)
    stem, digits = found.groups() if found else (f"{like} ".lstrip(), "1")
    count = int(digits) + 1
    while (name := f"{stem}{count:0{len(digits)}}") in taken:
        count += 1
    taken.add(name)
    return name


def _known_as(row: Any) -> str:
    name: str = getattr(row.id, "former", row.id)
    return name


def _settle_ids(old: Sequence[Any], rows: list[Any]) -> dict[str, str]:
    """Mark the ids in `rows` that cannot be used yet; give the new name for each former one."""
    uses, formers = Counter(row.id for row in rows), Counter(map(_known_as, old))
    names = {}
    for index, (before, row) in enumerate(zip(old, rows, strict=False)):
        # Of two rows that came with one id, neither owns the references.
        if (former := _known_as(before)) == row.id or not former or formers[former] > 1:
            if isinstance(row.id, _UnusableId):
                rows[index] = replace(row, id=str(row.id))
        elif row.id and uses[row.id] == 1:
            names[former] = str(row.id)
            rows[index] = replace(row, id=str(row.id))
        else:
            rows[index] = replace(row, id=_UnusableId(row.id, former))
    return names


def _renamed(
    instance: Instance, plan: Plan | None, table: TableName, names: Mapping[str, str]
) -> Edited:
    if not names:
        return instance, plan
    if table == "orders":
        return instance, plan and _with_orders(plan, names)
    if table == "trucks":
        return _with_references(instance, "truck", names), plan and _with_trucks(plan, names)
    if roads := instance.roads:
        # A place may be renamed just so that it matches a name in the road table.
        known = {old: new for old, new in names.items() if new not in roads.row_of or new in names}
        roads = replace(roads, places=tuple(known.get(name, name) for name in roads.places))
    return replace(_with_references(instance, "place", names), roads=roads), plan


def _with_references(day: Instance, kind: Kind, names: Mapping[str, str | None]) -> Instance:
    """The day with new names in every field that names a place, or a truck."""
    for section, fields in SECTIONS.items():
        for field in (field for field in fields if field.kind == kind):

            def renamed(record: Any, field: Field = field) -> Any:
                name = field.get(record)
                return field.put(record, names[name]) if name in names else record

            if section in ("day", "dock"):
                day = renamed(day)
            else:
                day = _with_rows(day, section, map(renamed, getattr(day, section)))
    return day


def _with_orders(plan: Plan, names: Mapping[str, str | None]) -> Plan:
    """The plan with orders renamed, or left out where the new name is None."""

    def tour(orders: Iterable[str]) -> tuple[str, ...]:
        return tuple(filter(None, (names.get(order, order) for order in orders)))

    return plan.with_routes(
        replace(r, pickups=tour(r.pickups), deliveries=tour(r.deliveries), aboard=tour(r.aboard))
        for r in plan.routes
    )


def _with_trucks(plan: Plan, names: Mapping[str, str]) -> Plan:
    incidents = tuple(replace(i, truck=names.get(i.truck, i.truck)) for i in plan.incidents)
    routes = (replace(r, truck=names.get(r.truck, r.truck)) for r in plan.routes)
    return replace(plan, incidents=incidents).with_routes(routes)
