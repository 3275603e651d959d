"""Units as headings, titles and cells name them, and their factors to Dockplan's own."""

import re
from datetime import timedelta
from functools import cache
from typing import NamedTuple

from dockplan.files.sheets.to_cells.grid import Cell, Shown, text_of
from dockplan.files.sheets.to_day.values import cell_values
from dockplan.files.sheets.to_day.values.cell_values import CellError, DecimalMark
from dockplan.files.sheets.vocabulary import any_of, bare, bare_words, keys_of, one_of, words_in
from dockplan.model.day.fields import Field

_MILE = 1.609344
_LONGEST_UNIT = 8


class UnitScale(NamedTuple):
    """The units of one measure with their factors. Dockplan's own comes first."""

    noun: str
    units: tuple[tuple[str, float], ...]

    @property
    def own(self) -> str:
        return self.units[0][0]

    @property
    def factors(self) -> dict[str, float]:
        return dict(self.units)

    @property
    def options(self) -> dict[str, str]:
        return {unit: "a " * (self is RATE) + name_of(unit, self is RATE) for unit, _ in self.units}


LENGTH = UnitScale("distance", (("km", 1.0), ("mi", _MILE), ("m", 0.001), ("ft", 0.0003048)))
TIME = UnitScale("time", (("min", 1.0), ("h", 60.0), ("s", 1 / 60)))
MASS = UnitScale("weight", (("kg", 1.0), ("t", 1000.0), ("lb", 0.45359237), ("g", 0.001)))
VOLUME = UnitScale("volume", (("m3", 1.0), ("l", 0.001), ("ft3", 0.028316846592)))
SPEED = UnitScale("speed", (("km/h", 1.0), ("mph", _MILE), ("m/s", 3.6)))
RATE = UnitScale("cost a km", (("km", 1.0), ("mi", 1 / _MILE)))
COUNT = UnitScale("number", (("unit", 1.0),))

_BY_UNIT = {"kg": MASS, "m³": VOLUME, "km/h": SPEED}
_NAMES = {
    "mi": "mile",
    "m": "metre",
    "min": "minute",
    "h": "hour",
    "s": "second",
    "t": "tonne",
    "lb": "pound",
    "g": "gram",
    "l": "litre",
}
CURRENCY = r"eur|usd|gbp|dkk|sek|nok|chf|pln|czk|huf|ron|cad|aud|jpy|cny|inr|kr|[€$£¥]"
_ISO_DURATION = re.compile(r"PT(?=\d)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)S)?")
_WITH_UNIT = re.compile(r"(.*?\d) ?/? ?([^\W\d].*?)\.?")
BRACKETS = re.compile(r"[(\[]([^)\]]*)[)\]]")
PER = re.compile(
    rf"(?:\b(?:{any_of('word', 'per')})\.? |(?:\bp)?(?<!\bw)/ ?)((?:100 ?)?[^\W\d][\w]*)"
)
_NO_UNIT = re.compile(
    rf"{CURRENCY}|[htu]{{0,2}}:mm(:ss)?|optional|required|opt|approx|avg|average|total|max|gross|net|est"
    r"|planned|actual|legal|payload|each|unit|stop|ca|brutto|netto|-|\*|\?|\d*"
)


def name_of(unit: str, singular: bool = False) -> str:
    if unit in _NAMES:
        return _NAMES[unit] + "s" * (not singular)
    return {"m3": "m³", "ft3": "ft³", "ft": "feet"}.get(unit, unit)


def scale_of(field: Field) -> UnitScale | None:
    if field.kind == "minutes":
        return TIME
    if field.key.rpartition(".")[2] in ("x", "y", "km"):
        return LENGTH
    return RATE if field.key == "cost_per_km" else _BY_UNIT.get(field.unit)


@cache
def _spellings(scale: UnitScale) -> dict[str, str]:
    found = {word: unit for unit, _ in scale.units for word in bare_words("unit", unit)}
    return found | {"m": "min"} if scale is TIME else found


ANY_UNIT = one_of({word for unit in keys_of("unit") for word in bare_words("unit", unit)})


@cache
def _pattern(scale: UnitScale) -> re.Pattern[str]:
    """A single letter is a unit only at the end: distance_m, Service (h)."""
    letters = one_of({word for word in _spellings(scale) if len(word) == 1}) or "(?!)"
    longer = one_of({word for word in _spellings(scale) if len(word) > 1})
    return re.compile(rf"(?<![a-z'])(?:(?:{longer})(?![a-z\d])|(?:{letters})(?=\.?[)\]]|$))")


def unit_in(text: str, scale: UnitScale) -> str:
    """The last unit of this scale that a heading, a title or a file's name has; else nothing."""
    found = _pattern(scale).findall(bare(re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text[:200])))
    return _spellings(scale)[found[-1]] if found else ""


def given_per(text: str) -> str:
    """Box, from "Price per box" or "4 €/box"."""
    found = PER.findall(bare(re.sub(r"(?<=[a-z]{2})(?=[A-Z])|_", " ", text[:200])))
    return str(found[-1]) if found and not re.fullmatch(CURRENCY, found[-1]) else ""


def money_factor(heading: str) -> float:
    """For a column in cents, in thousands, or per 100 km."""
    said = words_in(heading.lower())
    factor = 0.01 if re.match("100 ?km", given_per(heading)) else 1.0
    if not bare_words("word", "cents").isdisjoint(said):
        return factor / 100
    return factor if bare_words("word", "thousands").isdisjoint(said) else factor * 1000


def unknown_unit(heading: str, scale: UnitScale) -> str:
    """A lone word in brackets that is no unit of this scale."""
    for words in BRACKETS.findall(bare(heading)):
        word = words.strip().removeprefix("in ")
        is_harmless = _NO_UNIT.fullmatch(word) or (scale is RATE and re.match(CURRENCY, word))
        is_short_word = word.isalnum() and len(word) <= _LONGEST_UNIT
        if is_short_word and not is_harmless and not unit_in(f"({word})", scale):
            return str(word)
    return ""


def number_in(cell: Cell, decimal: DecimalMark) -> float | None:
    if isinstance(cell, float):
        return float(cell)
    if not isinstance(cell, str):
        raise CellError(text_of(cell), "is a date or a time, not a number")
    return cell_values.parse_number(cell, decimal)


def amount_in(
    cell: Cell, scale: UnitScale, decimal: DecimalMark = ".", unit: str = ""
) -> float | None:
    """In the scale's own unit: 7.7 t is 7,700 kg. `unit` is that of a number that names none."""
    if isinstance(cell, Shown) and (shown := unit_in(cell.text, scale)):
        unit = shown
    if isinstance(cell, str) and (iso := _ISO_DURATION.fullmatch(cell.upper())) and scale is TIME:
        hours, minutes, seconds = (float(part or 0) for part in iso.groups())
        return 60 * hours + minutes + seconds / 60
    if isinstance(cell, timedelta) and scale is TIME:
        return cell.total_seconds() / 60
    if isinstance(cell, str) and (tail := _WITH_UNIT.fullmatch(bare(cell))):
        if tail[2] in _spellings(scale):
            cell, unit = tail[1], _spellings(scale)[tail[2]]
        elif scale is TIME and not re.fullmatch(r"e[-+]?\d+", tail[2]):
            return cell_values.parse_minutes(cell, decimal)
        elif scale is not RATE and cell_values.unit_in(cell):
            raise CellError(cell, f"is not a {scale.noun}")
    elif isinstance(cell, str) and scale is TIME and ":" in cell:
        return cell_values.parse_minutes(cell, decimal)
    value, factor = number_in(cell, decimal), scale.factors.get(unit, 1.0)
    return value if value is None or factor == 1 else round(value * factor, 9)
