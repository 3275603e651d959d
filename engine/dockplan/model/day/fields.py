"""How a field of a day is declared. The declarations themselves are in `instance`.

JSON, the workbook, the importer, validation and the editor know a field only through this.
"""

from collections.abc import Callable
from dataclasses import MISSING, dataclass, fields, replace
from functools import cache, cached_property
from operator import attrgetter
from typing import Any, Literal, Self, TypeVar, cast

Record = TypeVar("Record")

# A position and a window are two fields in one cell, which only spreadsheets have.
Kind = Literal[
    "id", "text", "place", "truck", "flag", "date", "words", "spans",
    "number", "count", "money", "minutes", "degrees", "time", "position", "window",
]  # fmt: skip
# Fields that are shown, and hidden, together: those of a site's rule, or those for people alone.
Topic = str
RULE_NAMES: dict[Topic, str] = {
    "doors": "doors",
    "loads": "weight or volume limits",
    "equipment": "equipment",
    "closed": "closed hours",
    "arrival": "arrival minutes",
    "others": "stops made by others",
    "duty": "drivers' hours",
    "breaks": "breaks",
    "rounds": "rounds",
    "yards": "yards",
}
_OTHER_TOPICS = (None, "details", "usual", "found", "map")

# Beyond this a double no longer holds the rules' tolerance, and sums drift.
LARGEST = 1e12
POSITIVE = 1e-6


@dataclass(frozen=True)
class Field:
    """All that the formats, validation and the editor know about one field.

    `key`, `default` and `needed` come from the attribute that this annotates.
    """

    kind: Kind
    label: str
    help: str = ""
    # What other people's sheets call it, with commas, best first. One that ends in ? is a guess,
    # of which the user is told.
    headings: str = ""
    unit: str = ""
    low: float = 0.0
    high: float = LARGEST
    after: str = ""  # the key of the time that opens the window which this one closes
    short: str = ""  # the editor's title, where the heading does not suit it
    none: str = ""  # what the editor shows for None
    per: Literal["order", "unit", ""] = ""  # for an amount, which adds up over an order's lines
    since: int = 1  # the version of the formats that brought it
    topic: Topic | None = None
    binds: bool = True  # whether a value other than the default puts the topic's rule in force
    key: str = ""
    default: Any = None
    needed: bool = False

    def __post_init__(self) -> None:
        if self.topic not in RULE_NAMES and self.topic not in _OTHER_TOPICS:
            raise ValueError(f'The topic "{self.topic}" of {self.label} is not in RULE_NAMES.')

    @property
    def heading(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label

    @property
    def title(self) -> str:
        return self.short or self.heading

    @cached_property
    def numeric(self) -> bool:
        return self.kind not in ("id", "text", "place", "truck", "flag", "date", "words", "spans")

    def under(self, parent: str, **words: str) -> Self:
        """As the record that holds this one has it. `words` fill the blanks in its texts."""
        return replace(
            self,
            key=f"{parent}.{self.key}",
            after=self.after and f"{parent}.{self.after}",
            label=self.label.format(**words),
            help=self.help.format(**words),
            short=self.short.format(**words),
        )

    @cached_property
    def get(self) -> Callable[[object], Any]:
        return attrgetter(self.key)

    def typed(self, value: Any) -> Any:
        """A count that is whole as an int. Any other stays as it is, for validation to name."""
        return int(value) if self.kind == "count" and value % 1 == 0 else value

    def put(self, record: Record, value: object) -> Record:
        """A copy of the record with this value."""
        return cast(Record, _with_value(record, self.key, value))


def _declared(record: type) -> tuple[Field, ...]:
    """A dataclass's own declared fields, without those of the records that it holds."""
    return tuple(
        replace(
            field,
            key=attribute.name,
            needed=(needed := attribute.default is MISSING),
            default=(None if field.numeric else "") if needed else attribute.default,
        )
        for attribute in fields(record)
        for field in getattr(attribute.type, "__metadata__", ())
    )


fields_of: Callable[[type], tuple[Field, ...]] = cache(_declared)


def _with_value(record: Any, path: str, value: object) -> Any:
    name, _, rest = path.partition(".")
    inner = _with_value(getattr(record, name), rest, value) if rest else value
    return replace(record, **{name: inner})
