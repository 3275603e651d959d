"""From a field's value to the text in a cell, and back."""

import contextlib
import math
from typing import Any

from PySide6.QtCore import QLocale

from dockplan.facade.day import ENDS_AT, LAST_STOP, Field, Instance, validate
from dockplan.facade.files import (
    Unreadable,
    amount_in,
    cell_values,
    parse_spans,
    parse_words,
    scale_of,
    yard_in,
)
from dockplan.facade.wording import (
    Problem,
    clock,
    exact_clock,
    money,
    number,
    spans_text,
    words_text,
)
from dockplan_gui.editor.fields import TableName, field_named


def own_decimal_mark() -> cell_values.DecimalMark:
    """That of the user's system, and so of their spreadsheet."""
    return "," if QLocale().decimalPoint() == "," else "."


def shown_text(field: Field, value: Any) -> str:
    if value is None:
        return field.none
    if not field.numeric or not math.isfinite(value):
        return "" if field.kind == "flag" else exact_text(field, value)
    if field.kind == "time":
        return clock(value)
    if field.kind == "money" and round(value, 2) == value:
        return money(value)
    return number(value, 5 if field.kind == "degrees" else 4)


def exact_text(field: Field, value: Any) -> str:
    """For editing and the clipboard: `read_text` gives the same value back."""
    if (unread := _unread(field, value)) is not None:
        return unread.text
    if field.kind in ("words", "spans"):
        return words_text(value) if field.kind == "words" else spans_text(value)
    if isinstance(value, float) and math.isnan(value):
        return ""
    if field.kind == "flag":
        return "yes" if value else "no"
    if value is None or not field.numeric:
        return str(value or "")
    if field.kind == "time":
        return exact_clock(value)
    return repr(float(value)).removesuffix(".0").replace(".", own_decimal_mark())


def _unread(field: Field, value: Any) -> Unreadable | None:
    value = value[0][0] if field.kind == "spans" and value else value
    return value if isinstance(value, Unreadable) else None


def read_text(field: Field, text: str, decimal: cell_values.DecimalMark | None = None) -> Any:
    """The value of a cell. Only a yes-or-no field has no way to hold what it cannot read."""
    if field.kind == "flag":
        return bool(cell_values.parse_yes_no(text))
    if field.kind == "words":
        return parse_words(text)
    if field.kind == "spans":
        try:
            return parse_spans(text)
        except cell_values.CellError as error:
            return ((Unreadable(text.strip(), str(error)),) * 2,)
    if not field.numeric:
        return text.strip() or field.default
    try:
        value = None if text.strip() == field.none else _number(field, text, decimal)
    except cell_values.CellError as error:
        return Unreadable(text.strip(), str(error))
    if value is None:
        return Unreadable("", "is missing") if field.needed else field.default
    return field.typed(value)


def _number(field: Field, text: str, decimal: cell_values.DecimalMark | None) -> float | None:
    if field.kind == "time":
        return cell_values.parse_time(text)
    if field.kind == "degrees":
        return cell_values.parse_degrees(text)
    if field.unit and (scale := scale_of(field)):
        return amount_in(text, scale, decimal or own_decimal_mark())
    parse = cell_values.parse_minutes if field.kind == "minutes" else cell_values.parse_number
    return parse(text, decimal or own_decimal_mark())


def yard_named(text: str, instance: Instance) -> str | None:
    """Give what a cell of Starts at or Ends at means: None for the dock, LAST_STOP or a name."""
    yard = yard_in(text, instance.place_by_id)
    return None if yard == instance.dock.place else yard


def position_in(text: str) -> tuple[float, float] | None:
    """Latitude and longitude, if the text has both. 52,624 is one figure."""
    with contextlib.suppress(cell_values.CellError):
        cell_values.parse_degrees(text)
        return None
    with contextlib.suppress(cell_values.CellError):
        lat, lon = cell_values.parse_position(text)
        return None if lat is None or lon is None else (lat, lon)
    return None


def message_of(problem: Problem, instance: Instance) -> str:
    """The problem's message, quoting what was typed where that was no number."""
    if field := field_named(problem.section, problem.field):
        index = problem.index
        value = field.get(instance if index is None else getattr(instance, problem.section)[index])
        if (unread := _unread(field, value)) is not None:
            return unread.complaint
        if isinstance(value, float) and math.isnan(value):
            return "is missing"
    return problem.message


def complaint_about(
    text: str, field: Field, instance: Instance, table: TableName | None = None, index: int = 0
) -> str:
    """What would be wrong with this text in one cell. Quick enough to ask at each key."""
    if field.kind == "degrees" and position_in(text):
        return ""
    value = read_text(field, text)
    if (unread := _unread(field, value)) is not None:
        return unread.complaint
    if field.topic == "yards" and value:
        value = yard_named(value, instance)
        if field is ENDS_AT and value == LAST_STOP:
            return ""
    if field.kind in ("place", "truck"):
        known = instance.place_by_id if field.kind == "place" else instance.truck_by_id
        return "" if value is None or value in known else f'there is no {field.kind} "{value}"'
    if table is None:
        trial = field.put(Instance(instance.dock), value)
    elif field.kind == "id":
        others = (row.id for at, row in enumerate(getattr(instance, table)) if at != index)
        return "is missing" if not value else f'"{value}" is taken' if value in others else ""
    else:
        row: Any = {table: (field.put(getattr(instance, table)[index], value),)}
        trial = Instance(instance.dock, **row)
    for problem in validate(trial):
        if (table is None or problem.section == table) and (
            (about := field_named(problem.section, problem.field))
            and field.key in (about.key, about.after)
        ):
            return problem.message
    return ""
