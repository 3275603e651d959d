"""Which of a day's fields each part of the editor shows, and in what order."""

from typing import Literal

from dockplan.model.fields import Field, fields_of
from dockplan.model.instance import ORDER_FIELDS, Dock, Instance, Place, Truck

Table = Literal["orders", "trucks", "places"]

_TIME_HELP = "Write 8:00 or 15:30, and 4:00 (+1) for the next day."


def _place_in_row(field: Field) -> tuple[bool, ...]:
    """The order and its stops come first, then a site's rules, then what a planner decides."""
    is_choice = field.kind == "flag" and not field.topic
    return field.topic == "details", field.kind == "truck", is_choice, bool(field.topic)


# The dock's fields are read from and written to the Instance, as the day's own are.
SECTIONS = {
    "orders": tuple(sorted(ORDER_FIELDS, key=_place_in_row)),
    "trucks": fields_of(Truck),
    "places": fields_of(Place),
    "dock": tuple(field.under("dock") for field in fields_of(Dock)),
    "day": fields_of(Instance),
}


def columns_of(table: Table, instance: Instance) -> tuple[Field, ...]:
    """Places show the kind of position in use, or both until there is one."""
    if table != "places":
        return SECTIONS[table]
    km = any(place.x is not None or place.y is not None for place in instance.places)
    degrees = any(place.lat is not None or place.lon is not None for place in instance.places)
    unused = () if km == degrees else ("lat", "lon") if km else ("x", "y")
    return tuple(field for field in SECTIONS[table] if field.key not in unused)


def field_named(section: str, key: str) -> Field | None:
    """The field that a Problem points at."""
    wanted = f"dock.{key}" if section == "dock" else key
    return next((field for field in SECTIONS.get(section, ()) if field.key == wanted), None)


def help_of(field: Field) -> str:
    return f"{field.help} {_TIME_HELP}".strip() if field.kind == "time" else field.help
