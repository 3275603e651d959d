"""Dates as exports write them, alone or before a time."""

import re
from collections.abc import Iterable
from datetime import date, datetime
from functools import lru_cache
from typing import Any, NamedTuple

from dateutil import parser

from dockplan.files.sheets.vocabulary import bare, by_language


def _month_names() -> list[tuple[str, ...]]:
    """For each month, its names and those of their beginnings that mean only it."""
    months = zip(*by_language("word", "months"), strict=True)
    forms = [{bare(n)[:end] for n in names for end in range(3, len(n) + 1)} for names in months]
    return [tuple(own.difference(*(f for f in forms if f is not own))) for own in forms]


class _Names(parser.parserinfo):
    MONTHS: list[Any] = _month_names()
    MONTHS[2] += ("mrt", "mrz")


_PARSER = parser.parser(_Names())
_MONTH = "(?:" + "|".join(name for names in _Names.MONTHS for name in names) + r")\b\.?"
_WEEKDAY = "|".join({bare(name)[:2] for names in by_language("word", "weekdays") for name in names})
_ORDINAL = r"(?:st|nd|rd|th|er|\.)?"
_DATED = re.compile(
    rf"(?:(?:{_WEEKDAY})[a-z]*\.?,? )?"
    r"(?P<date>(?:\d{4}|\d\d?)(?P<mark>[-./])\d\d?(?P=mark)(?:\d{4}|\d\d?)|20\d{6}"
    rf"|\d\d?{_ORDINAL}[-/ ]?(?:de |of )?{_MONTH}(?:,? (?:de )?\d{{4}}|[-/](?:\d{{4}}|\d\d))?"
    rf"|{_MONTH} \d\d?{_ORDINAL}(?:,? \d{{4}})?)"
    r"(?:(?:,? +|t|,)(?P<rest>.+))?"
)
_ZONE_NAMES = "utc|gmt|ces?t|ees?t|bst|[ecmp][sd]t"
# After a time without seconds, -10:00 is the end of a window.
_ZONE = re.compile(
    rf" ?(?:(?P<name>z|{_ZONE_NAMES})|(?:utc|gmt)?"
    r"(?P<sign>\+|(?<=:\d\d:\d\d)-|(?<=:\d\d:\d\d )-|(?<=\.\d{3})-|(?<=[ct])-)"
    r"(?P<hours>[01]\d|(?<=[ct][-+])\d)(?::?(?P<minutes>00|30|45))?)$"
)


class Dated(NamedTuple):
    """`offset` is the zone's minutes east of UTC, where the text says."""

    date: str
    time: str
    zone: str
    offset: int | None

    @property
    def is_midnight(self) -> bool:
        return bool(re.fullmatch(r"|00?:00(:00(\.0+)?)?|12:00(:00)? ?am", self.time))


@lru_cache(maxsize=50_000)
def split_date(text: str) -> Dated | None:
    found = _DATED.fullmatch(bare(text))
    if not found or not (_date(found["date"], True) or _date(found["date"], False)):
        return None
    rest = found["rest"] or ""
    if ":" not in rest or not (zone := _ZONE.search(rest)):
        return Dated(found["date"], rest, "", None)
    offset = 0 if zone["name"] in ("z", "utc", "gmt") else None
    if zone["sign"]:
        offset = int(zone["sign"] + "1") * (60 * int(zone["hours"]) + int(zone["minutes"] or 0))
    name = "UTC" if zone["name"] == "z" else zone[0].strip().upper()
    return Dated(found["date"], rest[: zone.start()], name, offset)


def zone_in(heading: str) -> str:
    found = re.search(rf"\b({_ZONE_NAMES})\b", bare(heading).replace("_", " "))
    return found[1].upper() if found else ""


def read_dates(written: Iterable[str]) -> dict[str, date]:
    """Only the days between dates matter, so 01/02 is read in the way that keeps them closest."""
    texts = set(written)
    readings = [{t: day for t in texts if (day := _date(t, first))} for first in (True, False)]
    return min(readings, key=lambda days: (-len(days), _swaps(days), _span(days)))


def _span(days: dict[str, date]) -> int:
    return (max(days.values()) - min(days.values())).days if days else 0


def _swaps(days: dict[str, date]) -> bool:
    """Whether some dates came out day first and others month first, as 13 cannot be a month."""
    leads = {text: re.match(r"(\d\d?)[-./]\d", text) for text in days}
    unlike = [(int(lead[1]), days[t]) for t, lead in leads.items() if lead]
    return len({first == day.day for first, day in unlike if day.day != day.month}) > 1


@lru_cache(maxsize=10_000)
def _date(text: str, day_first: bool) -> date | None:
    words = re.sub(r"(?<=\d)(er|\.)(?= )| de\b", "", text)
    new_year = datetime(date.today().year, 1, 1)
    try:
        is_iso = bool(re.match(r"\d{4}", text))
        return _PARSER.parse(words, new_year, dayfirst=day_first and not is_iso).date()
    except (ValueError, OverflowError):
        return None
