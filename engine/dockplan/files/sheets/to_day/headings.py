"""Which field each column holds, judged by its heading, its cells and its neighbours."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from typing import NamedTuple

from dockplan.files.sheets.layout import (
    FLEET_COLUMNS,
    ORDER_COLUMNS,
    STOP_PARTS,
    STOP_ROW_COLUMNS,
    YARDS,
    headings_of,
)
from dockplan.files.sheets.to_cells.grid import Row
from dockplan.files.sheets.to_day.evidence import Evidence
from dockplan.files.sheets.to_day.values.units import (
    ANY_UNIT,
    BRACKETS,
    CURRENCY,
    LENGTH,
    MASS,
    PER,
    TIME,
    VOLUME,
    unit_in,
)
from dockplan.files.sheets.vocabulary import bare, bare_words, words, words_in
from dockplan.model.day.fields import Field
from dockplan.model.day.instance import SIDES
from dockplan.model.wording import plain

UNIT = rf"{ANY_UNIT}|{CURRENCY}|deg|degrees|hh?:mm|yes/no|y/n"
_TRAILING_UNIT = re.compile(
    rf"(?:[ _,/]+(?:(?:in|en|i|per|pro|je|par|por|pr\.?) )?(?:100 ?)?(?:{UNIT}|total|order))+$"
)
_ENDS = {"from": "pickup", "to": "delivery"}
GUESS = 1000
_NAMING = ("address", "town", "postcode")
# Where no column holds what a record must have, one of these is taken for it.
_STAND_INS = {
    "quantity": ("volume", "weight"),
    "capacity": ("max_volume", "max_weight"),
    **{f"{side}.place": tuple(f"{side}.{p}" for p in _NAMING) for side in (*SIDES, "stop")},
    "id": _NAMING,
}
_PER_SOMETHING = ("price", "weight", "volume", "minutes")
_BOUND_FOR = ("dest", "consignee", "shipto")


class ColumnMatch(NamedTuple):
    """A lower rank is a better claim to the field."""

    rank: int
    key: str

    @property
    def guessed(self) -> bool:
        return self.rank >= GUESS


def squashed(heading: str) -> str:
    return re.sub(r"[\W_]+", "", plain(heading[:200]).replace("#", "no"))


def _name(heading: str) -> str:
    return squashed(bare(heading))


_SIDE_WORDS = {side: [_name(word) for word in words("side", side)] for side in SIDES}
_TIME_LABELS = {_name(field.label) for field in ORDER_COLUMNS if field.kind == "time"}
_FLEET_KEYS = {field.key for field in FLEET_COLUMNS}
_LOOKUPS: dict[int, dict[str, list[ColumnMatch]]] = {}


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
) -> dict[int, ColumnMatch]:
    """The field of each column that has one. `chosen` overrules, by column key; "" is unused."""
    known = {field.key for field in fields}
    claims: list[tuple[ColumnMatch, int]] = []
    side = ""
    keys = column_keys(headings)
    is_a_list = any(fields is own for own in (ORDER_COLUMNS, STOP_ROW_COLUMNS, FLEET_COLUMNS))
    for column, (heading, key) in enumerate(zip(headings, keys, strict=True)):
        if key in chosen and (not chosen[key] or chosen[key] in known):
            matches = [ColumnMatch(-1, chosen[key])] if chosen[key] else []
        else:
            repeated = f"{squashed(heading)}#2" in keys
            matches = matches_of(heading, fields, side, repeated)
            matches = _fitting(matches, heading, rows, column) if is_a_list else matches
        if matches and "." in (best := min(matches)).key and not best.guessed:
            side = best.key.partition(".")[0]
        claims += [(match, column) for match in matches]
    result: dict[int, ColumnMatch] = {}
    # Any number of columns can be chosen for equipment, as each may tick one thing.
    shared = {ColumnMatch(-1, field.key) for field in fields if field.kind == "words"}
    for match, column in sorted(_by_neighbours(claims, headings)):
        rivals = (taken.key for taken in result.values() if taken not in shared)
        if column not in result and match.key not in rivals:
            result[column] = match
    _add_stand_ins(result, known)
    return result


def _by_neighbours(
    claims: list[tuple[ColumnMatch, int]], headings: Sequence[str]
) -> list[tuple[ColumnMatch, int]]:
    names = list(map(_name, headings))
    # Beside an origin, or a destination with columns of its own, Customer is only who pays.
    bound_for = sum(name.startswith(_BOUND_FOR) for name in names)
    is_freight = bound_for > 1 or (bound_for and any(name.startswith("origin") for name in names))
    has_pickups = any(m.key.startswith("pickup.") and not m.guessed for m, _ in claims)

    streets = {c: m.key for m, c in sorted(claims, reverse=True) if m.key.endswith("address")}
    # Beside a street, a bare "No." is that of the house. In the first column it is the row's own.
    houses = [
        (ColumnMatch(GUESS - 1, key.replace("address", "house")), beside)
        for column, key in streets.items()
        for beside in (column + 1, column - 1)
        if 0 < beside < len(names) and names[beside] in ("no", "nr", "number", "nummer")
    ]
    claims = houses + [(m, c) for m, c in claims if m.rank < 0 or all(c != h for _, h in houses)]

    def weighed(match: ColumnMatch, column: int) -> ColumnMatch:
        if match.key == "delivery.place" and is_freight and match.rank >= 0:
            return ColumnMatch(
                match.rank + 200 * (not names[column].startswith(_BOUND_FOR)), match.key
            )
        if match.key == "pickup.open" and match.guessed and not has_pickups:
            return ColumnMatch(match.rank, "delivery.open")
        return match

    return [(weighed(match, column), column) for match, column in claims]


def _add_stand_ins(result: dict[int, ColumnMatch], known: set[str]) -> None:
    free = {match.key: column for column, match in result.items() if match.rank >= 0}
    for key, others in _STAND_INS.items():
        if key in known and all(m.key != key or m.rank >= 2 * GUESS for m in result.values()):
            offered = [free[other] for other in others if other in free]
            # Several parts of an address name a stop's place together.
            for column in offered[:1] if len(offered) == 1 or "." not in key else ():
                result.pop(free.get(key, -1), None)
                result[column] = ColumnMatch(0 if "." in key else GUESS, key)


def _lookup(fields: tuple[Field, ...]) -> dict[str, list[ColumnMatch]]:
    """Kept by identity, as hashing a hundred fields for every heading is slow."""
    if id(fields) not in _LOOKUPS:
        lookup: dict[str, list[ColumnMatch]] = {}
        for field in fields:
            names = headings_of(field, fields)
            if "{" not in field.label and "." not in field.key:
                names.insert(0, field.heading)
            for rank, name in enumerate(names):
                match = ColumnMatch(rank + GUESS * name.count("?"), field.key)
                lookup.setdefault(_name(name), []).append(match)
        _LOOKUPS[id(fields)] = lookup
    return _LOOKUPS[id(fields)]


def matches_of(
    heading: str, fields: tuple[Field, ...], side: str = "", repeated: bool = False
) -> list[ColumnMatch]:
    """By the heading alone. `side` is that of the columns before it."""
    spaced = bare(re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", heading[:200]))
    unbracketed = BRACKETS.sub("", spaced).strip()
    # What an order's price or weight is given per is read later; a truck's must be as labelled.
    whole = unbracketed if fields is FLEET_COLUMNS else PER.sub("", unbracketed).strip()
    plainest = _TRAILING_UNIT.sub("", whole)
    if _names_a_side(plainest) and unit_in(spaced, TIME) and not unit_in(spaced, LENGTH):
        spaced = unbracketed = whole = plainest = f"{plainest} minutes"
    fillers = bare_words("word", "filler")
    terse = " ".join(word for word in words_in(plainest) if word not in fillers)
    for name in filter(
        None, dict.fromkeys(map(_name, (spaced, unbracketed, whole, plainest, terse)))
    ):
        matches = _lookup(fields).get(name, [])
        if fields is ORDER_COLUMNS and (not matches or repeated):
            matches = list(_stop_matches(name, side)) or matches
        if fields is FLEET_COLUMNS and not matches:
            matches = list(_yard_matches(name))
        if name == _name(whole) != _name(unbracketed):
            matches = [match for match in matches if match.key.endswith(_PER_SOMETHING)]
        if matches:
            return matches
    return []


def _names_a_side(heading: str) -> bool:
    return any(_name(heading) in side_words for side_words in _SIDE_WORDS.values())


def _stop_matches(name: str, side_before: str) -> Iterator[ColumnMatch]:
    parts = _lookup(STOP_PARTS)
    for side, side_words in _SIDE_WORDS.items():
        # Delivery is a word of its own, not deliver and y.
        tried = [name] if name in side_words else [word for word in side_words if word in name]
        for word in tried:
            for rank, part in parts.get(name.replace(word, "", 1), []):
                yield ColumnMatch(rank + side_words.index(word), f"{side}.{part}")
                if part in ("open", "close") and name.endswith(tuple(_ENDS)):
                    yield ColumnMatch(100, f"{side}.place")
    for word, end in _ENDS.items():
        for rank, part in parts.get(name.removeprefix(word), []) if name.startswith(word) else []:
            if part in ("place", "lat", "lon", "x", "y", "position"):
                yield ColumnMatch(50 + rank, f"{end}.{part}")
    for rank, part in parts.get(name, []) if side_before else []:
        yield ColumnMatch(GUESS + rank, f"{side_before}.{part}")


def _yard_matches(name: str) -> Iterator[ColumnMatch]:
    """Read a heading as a word for a yard beside a part of a place: Home postcode."""
    parts = _lookup(STOP_PARTS)
    for cut in range(1, len(name)):
        for word, rest in ((name[:cut], name[cut:]), (name[cut:], name[:cut])):
            yards = (m for m in _lookup(FLEET_COLUMNS).get(word, ()) if m.key in YARDS)
            for yard, part in product(yards, parts.get(rest, ())):
                key = yard.key if part.key == "place" else f"{yard.key}.{part.key}"
                if key in _FLEET_KEYS and (key == yard.key or not yard.guessed):
                    yield ColumnMatch(yard.rank + 50 + part.rank, key)


def _fitting(
    matches: list[ColumnMatch], heading: str, rows: Sequence[Row], column: int
) -> list[ColumnMatch]:
    if not matches or not rows:
        return [match for match in matches if match.key != "side"]
    evidence = Evidence(heading, rows, column, _names_a_side(heading))
    parts = {match: match.key.rpartition(".")[2] for match in matches}
    if (
        places := [m for m, part in parts.items() if part == "place" and "." in m.key]
    ) and evidence.are_positions:
        return [ColumnMatch(m.rank, m.key.replace(".place", ".position")) for m in places]
    if any(match.key == "capacity" for match in matches):
        for scale, key in ((MASS, "max_weight"), (VOLUME, "max_volume")):
            if unit_in(heading, scale):
                return [ColumnMatch(0, key)]
    rivals = set(parts.values())
    if places and evidence.are_names:
        # A town is not a time, but under Delivery to, "soon" is a time that needs mending.
        own = [m for m in matches if _name(heading) in _TIME_LABELS and m not in places]
        towns = [m for m, part in parts.items() if part in _NAMING]
        parts = dict.fromkeys(places + towns, "place") | {
            ColumnMatch(m.rank + GUESS // 2, m.key): "" for m in own
        }
    return [m for m, part in parts.items() if evidence.allows(part, m.guessed, rivals)]
