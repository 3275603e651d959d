"""A truck's fields as the columns of a table, in which one cell says where its day ends."""

from collections.abc import Callable
from dataclasses import fields, replace
from functools import cached_property
from typing import Any

from dockplan.model.day.fields import Field, Record, fields_of
from dockplan.model.day.instance import Truck

LAST_STOP = "where the last stop is"


class _EndsAt(Field):
    """Shows `end_place` and `ends_at_last_stop` as one value: None, a place or LAST_STOP."""

    @cached_property
    def get(self) -> Callable[[Any], Any]:
        return lambda truck: LAST_STOP if truck.ends_at_last_stop else truck.end_place

    def put(self, record: Record, value: object) -> Record:
        stays = value == LAST_STOP
        return _OWN["ends_at_last_stop"].put(super().put(record, None if stays else value), stays)


_OWN = {field.key: field for field in fields_of(Truck)}
ENDS_AT = replace(
    _EndsAt(**{each.name: getattr(_OWN["end_place"], each.name) for each in fields(Field)}),
    help=f'A place, or "{LAST_STOP}" if it does not come back. Empty means the dock.',
)
_ADDED = (_OWN["max_rounds"], _OWN["start_place"], ENDS_AT)
_OTHERS = [field for field in _OWN.values() if field.topic not in ("rounds", "yards")]
_AFTER_SHIFT = _OTHERS.index(_OWN["end"]) + 1
TRUCK_COLUMNS = (*_OTHERS[:_AFTER_SHIFT], *_ADDED, *_OTHERS[_AFTER_SHIFT:])
