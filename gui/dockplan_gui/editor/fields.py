"""Which of a day's fields each part of the editor shows, and in what order."""

import re
from collections.abc import Sequence
from typing import Literal

from dockplan.facade.day import ORDER_FIELDS, TRUCK_COLUMNS, Dock, Field, Instance, Place, fields_of

TableName = Literal["orders", "trucks", "places"]

_TIME_OR_PLACE = ("start", "end", "start_place", "end_place")
_TIME_HELP = "Write 8:00 or 15:30, and 4:00 (+1) for the next day."


def _place_in_row(field: Field) -> tuple[bool, ...]:
    """The order and its stops come first, then a site's rules, then what a planner decides."""
    is_choice = field.kind == "flag" and not field.topic
    return field.topic == "details", field.kind == "truck", is_choice, bool(field.topic)


# The dock's fields are read from and written to the Instance, as the day's own are.
SECTIONS = {
    "orders": tuple(sorted(ORDER_FIELDS, key=_place_in_row)),
    "trucks": TRUCK_COLUMNS,
    "places": fields_of(Place),
    "dock": tuple(field.under("dock") for field in fields_of(Dock)),
    "day": fields_of(Instance),
}


MAP_FIELDS = {field.key: field for field in SECTIONS["day"] if field.topic == "map"}


def columns_of(table: TableName, instance: Instance) -> tuple[Field, ...]:
    """Places show the kind of position in use, or both until there is one."""
    if table != "places":
        return SECTIONS[table]
    km = any(place.x is not None or place.y is not None for place in instance.places)
    degrees = any(place.lat is not None or place.lon is not None for place in instance.places)
    unused = () if km == degrees else ("lat", "lon") if km else ("x", "y")
    return tuple(field for field in SECTIONS[table] if field.key not in unused)


def fields_under(block: Sequence[Sequence[str]], table: TableName) -> list[list[Field]]:
    """Give the fields of each heading, by the editor's titles or as an import would read them.

    Empty unless most are known, as the row may as well be the first of the data.
    """
    from dockplan.facade.files import Row, layout
    from dockplan.facade.spreadsheets import match_columns, squashed

    own = {squashed(name): f for f in SECTIONS[table] for name in (f.title, f.key)}
    by_key = {field.key: field for field in SECTIONS[table]}
    known = {"orders": layout.ORDER_COLUMNS, "trucks": layout.FLEET_COLUMNS}
    # Only its cells tell whether a truck's Start is a time or a place.
    headings, cells = block[0], block[1:] if table == "trucks" else ()
    rows = [Row(number, tuple(line)) for number, line in enumerate(cells)]
    matches = match_columns(headings, rows, known.get(table, layout.PLACE_COLUMNS), {})
    taken = {match.key for match in matches.values()}

    def fields_of_column(column: int, heading: str) -> list[Field]:
        match = matches.get(column)
        if match and match.key == "yard" and not match.guessed:
            return [by_key[key] for key in ("start_place", "end_place") if key not in taken]
        # The importer converts a column's unit, and a paste does not.
        is_plain = (
            match
            and (not match.guessed or match.key == "max_rounds")
            and not re.search(r"[(\[]|\b(t|h|hours|miles?)\b", heading.lower())
        )
        read, titled = (
            by_key.get(match.key) if match and is_plain else None,
            own.get(squashed(heading)),
        )
        field = (read or titled) if read and read.key in _TIME_OR_PLACE else (titled or read)
        return [field] if field else []

    fields = [fields_of_column(*pair) for pair in enumerate(headings)]
    has_figures = any(re.fullmatch(r"[\d.,: ]+", heading) for heading in headings)
    return fields if 2 * sum(map(bool, fields)) > len(fields) and not has_figures else []


def field_named(section: str, key: str) -> Field | None:
    """The field that a Problem points at."""
    wanted = f"dock.{key}" if section == "dock" else key
    return next((field for field in SECTIONS.get(section, ()) if field.key == wanted), None)


def help_of(field: Field) -> str:
    return f"{field.help} {_TIME_HELP}".strip() if field.kind == "time" else field.help


def title_of(field: Field, currency: str) -> str:
    """That of a column or a line, with the currency where it holds money."""
    if field.kind != "money" or not (currency := currency.strip()[:12]):
        return field.title
    if "(" in field.title:
        return field.title.replace("(", f"({currency} ", 1)
    return f"{field.title} ({currency})"
