"""Which field each column holds, judged by its heading and, between two, by its cells."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from dockplan.files.sheets.layout import ORDER_COLUMNS, SIDE_WORDS, STOP_PARTS
from dockplan.files.sheets.to_cells.grid import Row, text_of
from dockplan.model.fields import Field
from dockplan.model.wording import plain

UNIT = (
    r"km/h|km|miles?|mi|metres|meters|m|minutes|mins?|hours|hrs|h|seconds|secs?|s|kg|t|pallets?|pcs"
    r"|kgs|g|tonnes?|lbs?|m3|cbm|l|litres?|ft3"
    r"|units?|eur|usd|gbp|dkk|sek|nok|kr|[€$£¥]|deg|degrees|°|hh?:mm|yes/no|y/n"
)
_BRACKETS = re.compile(r"[(\[]([^)\]]*)[)\]]")
_TRAILING_UNIT = re.compile(rf"(?:[ _,/]+(?:in |per )?(?:{UNIT}))+$")
_ENDS = {"from": "pickup", "to": "delivery"}
_GUESS = 1000
# Where no column holds what an order must have, one of these is taken for it.
_STAND_INS = {
    "quantity": ("volume", "weight"),
    "pickup.place": ("pickup.address",),
    "delivery.place": ("delivery.address",),
}


class Match(NamedTuple):
    """A lower rank is a better claim to the field."""

    rank: int
    key: str

    @property
    def guessed(self) -> bool:
        return self.rank >= _GUESS


def squashed(heading: str) -> str:
    return re.sub(r"[\W_]+", "", plain(heading[:200]).replace("#", "no"))


def unit_of(heading: str) -> str:
    """ "h" from "Service (h)", "duration_h" or "h"."""
    words = plain(heading[:200])
    bracket = _BRACKETS.search(words)
    last = bracket[1].strip() if bracket else re.split(r"[ _]", words)[-1]
    return last if re.fullmatch(UNIT, last) else ""


def column_keys(headings: Sequence[str]) -> list[str]:
    """A name for each column that is unique, and the same in next week's file."""
    seen: Counter[str] = Counter()
    keys = []
    for name in map(squashed, headings):
        seen[name] += 1
        keys.append(name if name and seen[name] == 1 else f"{name}#{seen[name]}")
    return keys


def match_columns(
    headings: Sequence[str],
    rows: Sequence[Row],
    fields: tuple[Field, ...],
    chosen: Mapping[str, str],
) -> dict[int, Match]:
    """The field of each column that has one. `chosen` overrules, by column key; "" is unused."""
    known = {field.key for field in fields}
    claims: list[tuple[Match, int]] = []
    side = ""
    keys = column_keys(headings)
    for column, (heading, key) in enumerate(zip(headings, keys, strict=True)):
        if key in chosen:
            matches = [Match(-1, chosen[key])] if chosen[key] in known else []
        else:
            repeated = f"{squashed(heading)}#2" in keys
            matches = _fitting(_matches(heading, fields, side, repeated), rows, column)
        if matches and "." in (best := min(matches)).key:
            side = best.key.partition(".")[0]
        claims += [(match, column) for match in matches]
    result: dict[int, Match] = {}
    for match, column in sorted(claims):
        if column not in result and all(match.key != taken.key for taken in result.values()):
            result[column] = match
    free = {match.key: column for column, match in result.items() if match.rank >= 0}
    for key, others in _STAND_INS.items():
        if key in known and all(match.key != key for match in result.values()):
            for column in [free[other] for other in others if other in free][:1]:
                result[column] = Match(_GUESS if key == "quantity" else 0, key)
    return result


@cache
def _lookup(fields: tuple[Field, ...]) -> dict[str, list[Match]]:
    lookup: dict[str, list[Match]] = {}
    for field in fields:
        names = field.headings.split(",") if field.headings else []
        if "{" not in field.label and "." not in field.key:
            names.insert(0, field.heading)
        for rank, name in enumerate(names):
            match = Match(rank + _GUESS * name.endswith("?"), field.key)
            lookup.setdefault(squashed(name), []).append(match)
    return lookup


def _matches(heading: str, fields: tuple[Field, ...], side: str, repeated: bool) -> list[Match]:
    words = plain(heading[:200])
    bare = _BRACKETS.sub("", words).strip()
    for name in filter(None, map(squashed, (words, bare, _TRAILING_UNIT.sub("", bare)))):
        matches = _lookup(fields).get(name, [])
        if fields is ORDER_COLUMNS and (not matches or repeated):
            matches = list(_stop_matches(name, side)) or matches
        if matches:
            return matches
    return []


def _stop_matches(name: str, side_before: str) -> Iterator[Match]:
    parts = _lookup(STOP_PARTS)
    for side, words in SIDE_WORDS.items():
        for word_rank, word in enumerate(words.split(",")):
            for rank, part in parts.get(name.replace(word, "", 1), []) if word in name else []:
                yield Match(rank + word_rank, f"{side}.{part}")
                if part in ("open", "close") and name.endswith(tuple(_ENDS)):
                    yield Match(100, f"{side}.place")
    for word, end in _ENDS.items():
        for rank, part in parts.get(name.removeprefix(word), []) if name.startswith(word) else []:
            if part in ("place", "lat", "lon", "x", "y", "position"):
                yield Match(50 + rank, f"{end}.{part}")
    for rank, part in parts.get(name, []) if side_before else []:
        yield Match(_GUESS + rank, f"{side_before}.{part}")


def _fitting(matches: list[Match], rows: Sequence[Row], column: int) -> list[Match]:
    """A heading such as "Pickup" or "To" may stand over places or over times."""
    places = [match for match in matches if match.key.endswith(".place")]
    if not places or len(places) == len(matches):
        return matches
    texts = [text_of(row.at(column)) for row in rows[:30] if row.at(column) != ""]
    wordy = sum(bool(re.search(r"[^\W\d]{3}|^[^\W\d]", text)) for text in texts)
    timed = sum(bool(re.search(r"\d[:.]\d\d", text)) for text in texts)
    if timed > len(texts) / 2:
        return [match for match in matches if match not in places]
    if wordy > len(texts) / 2:
        return [m if m in places else Match(m.rank + _GUESS // 2, m.key) for m in matches]
    return matches
