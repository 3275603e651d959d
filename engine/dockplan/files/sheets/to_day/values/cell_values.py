"""Numbers, times, windows and yes/no as people write them in one cell.

Each parser gives None for a blank cell and raises CellError for what it cannot read. Where a
cell has two readings ("1,234", "830"), an argument picks one: `notation` chooses it from the
rest of the file.
"""

import contextlib
import math
import re
from typing import Literal, Self

from dockplan.files.sheets import vocabulary
from dockplan.files.sheets.vocabulary import any_of
from dockplan.model.wording import MINUTES_A_DAY, plain

DecimalMark = Literal[".", ","]
# What a time without a colon counts: 8.30 or 830 on a clock, 8.5 hours, 510 minutes, 0.354 days.
TimeStyle = Literal["clock", "hours", "minutes", "days"]
Window = tuple[float | None, float | None]

LONGEST_VALUE = 100
_ARABIC_MARKS = str.maketrans({"٫": ".", "٬": None})

_CURRENCY = (
    r"(?:us|ca|au|nz|hk|[acr])?\$|[€£¥₹₩₽₺₪฿₴₫]|kr\.?|dkr\.?|zł|kč|ft|lei|fr\.?|eur|euros?|usd|gbp"
    r"|dkk|sek|nok|isk|chf|pln|czk|huf|ron|cad|aud|nzd|jpy|cny|inr|brl|mxn|zar|try"
)
_MEASURE = (
    r"pallets?|paller|plts?|pal|pcs?|pieces?|units?|stk|box(?:es)?|km/h|km"
    r"|kgs?|tonnes?|t|lbs?|l|litres?|m3|cbm"
)
_AMOUNT = re.compile(
    rf"(?P<sign>[-+]?) ?(?P<before>{_CURRENCY})? ?(?P<inner_sign>-?)"
    r"(?P<digits>[.,]?\d(?:[\d.,' ]*\d)?)(?P<exponent>e[-+]?\d+)?(?:[.,]-?)?(?P<last_sign>-?)"
    rf" ?(?P<after>{_CURRENCY}|{_MEASURE})?(?: ?/ ?(?:{_MEASURE}))?\.?"
)
_CLOCK = re.compile(r"(\d{1,4}) ?[:hu] ?(\d\d)(?::(\d\d(?:[.,]\d+)?))?")
_BARE_TIME = re.compile(r"(\d+)(?:[.,](\d+))?")
_TIME = re.compile(
    r"(?:kl\.? ?|at |um |las )?(?P<time>.+?)"
    r" ?(?:(?P<half>[ap])\.? ?m?\.?|uhr|uur|u|hrs?|h|o'clock)?"
    r" ?(?:\(?\+ ?(?P<days>\d{1,3}) ?(?:d|days?)?\)?|\(?(?P<next>next day)\)?)?"
)
_DURATION = re.compile(
    r"(?:([\d.,]+) ?(?:hours?|hrs?|h))? ?(?:([\d.,]+) ?(?:minutes?|mins?|m)?\.?)?"
)
_DEGREES = re.compile(
    r"([nsew])? ?(-?\d+(?:\.\d+)?(?:e-?\d+)?)"
    r" ?(?:° ?(?:([\d.]+) ?['′]? ?(?:([\d.]+) ?(?:\"|''|′′))?)?)?"
    r" ?([nsew])?"
)
_UNTIL = re.compile(rf"(?:{any_of('word', 'until')}|<=?) ?(?:kl\.? ?|las )?(\d.*|noon)")
_FROM = re.compile(rf"(?:{any_of('word', 'from')}|>=?) ?(?:kl\.? ?|las )?(\d.*|noon)")
_TO = re.compile(rf" ?(?:(?<!\de)-|~|→|\.\.+|…| (?:{any_of('word', 'to')}) ) ?")
_HALF_DAYS = {"am": ("", "12:00"), "pm": ("12:00", "")}
_NO_TIME = {"-", "any", "anytime", "any time", "open", "none", "n/a", "all day", "no limit"}
_YES, _NO = (frozenset(vocabulary.words("word", answer)) for answer in ("yes", "no"))


class CellError(ValueError):
    """Its text says what the cell holds and what was expected."""

    def __init__(self, text: str, complaint: str) -> None:
        shown = " ".join(text[:LONGEST_VALUE].split())
        super().__init__(f'"{shown[:40]}{"…" if len(shown) > 40 else ""}" {complaint}')


class Unreadable(float):
    """What was written in place of a number. Being NaN, it makes the day invalid until mended."""

    text: str
    complaint: str

    def __new__(cls, text: str = "", complaint: str = "") -> Self:
        value = super().__new__(cls, math.nan)
        value.text, value.complaint = text, complaint
        return value


def parse_number(text: str, decimal: DecimalMark = ".") -> float | None:
    """7.5, 7,5, "€ 1.234,50", "12 pallets", (30). `decimal` only settles 1,234 and 1.234."""
    words = _words(text, "a number")
    if words in ("", "-"):
        return None
    bracketed = words[0] == "(" and words[-1] == ")"
    found = _AMOUNT.fullmatch(words[1:-1].strip() if bracketed else words)
    digits = found and _ungrouped(found["digits"], _own_mark(found["digits"]) or decimal)
    value = float(digits + (found["exponent"] or "")) if found and digits else math.nan
    if not found or not math.isfinite(value):
        raise CellError(text, "is not a number")
    negative = bracketed or "-" in (found["sign"], found["inner_sign"], found["last_sign"])
    return -value if negative else value


def decimal_mark(text: str) -> DecimalMark | Literal["either"] | None:
    """The decimal mark that a number shows: "either" for 1,234, and None where it has none."""
    found = _AMOUNT.fullmatch(plain(text[:LONGEST_VALUE]).strip("()"))
    if not found or not {".", ","} & set(found["digits"]):
        return None
    if found["exponent"]:
        return "," if "," in found["digits"] else "."
    return _own_mark(found["digits"]) or "either"


def unit_in(text: str) -> str:
    """The currency or measure written beside a number, if any."""
    found = _AMOUNT.fullmatch(plain(text[:LONGEST_VALUE]))
    return (found["before"] or found["after"] or "").rstrip("s.") if found else ""


def parse_degrees(text: str) -> float | None:
    """55.458, 55,458, "12.2 W" or 55°27'29"N. Degrees have no thousands."""
    words = _words(text, "a number of degrees").replace(",", ".")
    if words in ("", "-"):
        return None
    found = _DEGREES.fullmatch(words.removeprefix("+"))
    try:
        parts = [abs(float(part or 0)) for part in found.group(2, 3, 4)] if found else []
    except ValueError:
        parts = []
    if not found or not parts or max(parts[1:]) >= 60:
        raise CellError(text, "is not a number of degrees such as 55.458")
    negative = found[2].startswith("-") or (found[1] or found[5]) in ("s", "w")
    return (-1 if negative else 1) * (parts[0] + parts[1] / 60 + parts[2] / 3600)


def parse_position(text: str) -> tuple[float | None, float | None]:
    """Latitude and longitude in one cell. WKT and the letters N, S, E and W say which is which."""
    words = _words(text, "a position").strip("()[] ")
    if not words:
        return None, None
    if point := re.fullmatch(r"(?:srid=4326;)?point ?z? ?\((\S+) (\S+)(?: \S+)?", words):
        return parse_degrees(point[2]), parse_degrees(point[1])
    between_letters = r"(?<=.[nsew]) (?=\d)" if words[0].isdigit() else r" (?=[nsew])"
    for separator in (";", ", ", ",", between_letters, " ", "/"):
        if len(parts := re.split(separator, words)) == 2:
            with contextlib.suppress(CellError):
                first, second = map(parse_degrees, parts)
                is_turned = re.search("[ew]", parts[0]) and re.search("[ns]", parts[1])
                return (second, first) if is_turned else (first, second)
    raise CellError(text, "is not a position such as 55.458, 12.182")


def parse_minutes(text: str, decimal: DecimalMark = ".") -> float | None:
    """A length of time: 10, "10 min", 0:10 or "1 h 30"."""
    words = _words(text, "a number of minutes")
    if clock := _CLOCK.fullmatch(words):
        return _clock_minutes(text, clock)
    try:
        if words and (found := _DURATION.fullmatch(words)):
            hours, minutes = (parse_number(part or "", decimal) or 0.0 for part in found.groups())
            return 60 * hours + minutes
        return parse_number(text, decimal)
    except CellError:
        raise CellError(text, "is not a number of minutes") from None


def parse_time(text: str, style: TimeStyle = "clock") -> float | None:
    """Minutes after midnight from 8:00, 08.00, 0800, 8, "3:56 pm", "15:56 (+1)" or "480 min"."""
    words = _words(text, "a time")
    if not words or words in _NO_TIME:
        return None
    if minutes := re.fullmatch(r"(\d+(?:\.\d+)?(?:e[-+]?\d{1,2})?|\d(?:\.\d+)?e-\d+) ?min", words):
        return float(minutes[1])
    found = _TIME.fullmatch(words.replace("noon", "12:00").replace("midnight", "24:00"))
    if found and (clock := _CLOCK.fullmatch(found["time"])):
        time = _clock_minutes(text, clock)
    elif found and (bare := _BARE_TIME.fullmatch(found["time"])):
        time = _bare_minutes(text, bare, "clock" if found["half"] else style)
    else:
        raise _not_a_time(text)
    if found["half"]:
        if time >= (MINUTES_A_DAY if found["half"] == "p" else 13 * 60):
            raise _not_a_time(text)
        time = time % 720 + (720 if found["half"] == "p" else 0)
    return time + MINUTES_A_DAY * (1 if found["next"] else int(found["days"] or 0))


def split_window(text: str) -> tuple[str, str] | None:
    """The two ends of "13:00-15:00", "8 to 10", "from 13:00" or "by 15:00"; None for one time."""
    words = plain(text[: LONGEST_VALUE + 1])
    if words in _NO_TIME:
        return "", ""
    if half_day := _HALF_DAYS.get(words):
        return half_day
    if closes := re.fullmatch(_UNTIL, words):
        return "", closes[1]
    opens = re.fullmatch(_FROM, words)
    ends = re.split(_TO, opens[1] if opens else words)
    if len(ends) == 2:
        return _with_half_day(*ends), ends[1]
    return (opens[1], "") if opens else None


def parse_window(text: str, style: TimeStyle = "clock") -> Window:
    """Opening and closing in one cell. One time is both; 19:00-04:00 closes the next day."""
    first, last = split_window(text) or (text, text)
    try:
        opens, closes = parse_time(first, style), parse_time(last, style)
    except CellError:
        raise CellError(text, "is not a time window such as 13:00-15:00") from None
    return opens, past_midnight(opens, closes)


def past_midnight(opens: float | None, closes: float | None) -> float | None:
    """The closing time, moved to the next day where the clock shows it before the opening."""
    if opens is not None and closes is not None and closes < min(opens, MINUTES_A_DAY):
        return closes + MINUTES_A_DAY
    return closes


def parse_yes_no(text: str) -> bool | None:
    words = _words(text, "yes or no").rstrip(".!")
    if words and words not in _YES | _NO:
        raise CellError(text, "is not yes or no")
    return words in _YES if words else None


def _words(text: str, expected: str) -> str:
    if len(text.strip()) > LONGEST_VALUE:
        raise CellError(text, f"is not {expected}")
    return plain(text).translate(_ARABIC_MARKS)


def _own_mark(digits: str) -> DecimalMark | None:
    """The decimal mark, where the digits allow only one."""
    marks = [character for character in digits if character in ".,"]
    if not marks or re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", digits):
        return None
    only_groups = marks.count(marks[-1]) > 1
    return "." if (marks[-1] == ".") != only_groups else ","


def _ungrouped(digits: str, mark: DecimalMark) -> str | None:
    whole, _, fraction = digits.partition(mark)
    # Groups of two are the Indian way: 12,34,567.
    grouped = re.fullmatch(r"\d*|\d{1,3}([.,' ])(?:\d{2,3}\1)*\d{3}", whole)
    if not grouped or (fraction and not fraction.isdecimal()):
        return None
    return re.sub(r"\D", "", whole) + "." + fraction


def _clock_minutes(text: str, clock: re.Match[str]) -> float:
    seconds = float((clock[3] or "0").replace(",", "."))
    if int(clock[2]) >= 60 or seconds >= 60:
        raise _not_a_time(text)
    return (int(clock[1]) * 3600 + int(clock[2]) * 60 + seconds) / 60


def _bare_minutes(text: str, bare: re.Match[str], style: TimeStyle) -> float:
    whole, fraction = bare[1], bare[2] or ""
    if style != "clock":
        factor = {"minutes": 1, "hours": 60, "days": MINUTES_A_DAY}[style]
        minutes = float(f"{whole}.{fraction}") * factor
        return round(minutes * 60, 0) / 60 if style != "minutes" else minutes
    if len(whole) == 6 and whole.endswith("00"):
        whole = whole[:4]
    if len(whole) in (3, 4) and not fraction.strip("0"):
        whole, fraction = whole[:-2], whole[-2:]
    if int(whole) > 48 or len(fraction) > 2 or int(fraction.ljust(2, "0")) >= 60:
        raise _not_a_time(text)
    return 60.0 * int(whole) + int(fraction.ljust(2, "0"))


def _with_half_day(first: str, last: str) -> str:
    """In "1-3 pm" the pm counts for both ends; in "9-3 pm" it does not."""
    start = re.fullmatch(r"(\d\d?)(?:[:.]\d\d)?", first)
    end = re.fullmatch(r"(\d\d?)(?:[:.]\d\d)? ?p\.? ?m?\.?", last)
    return f"{first} pm" if start and end and int(start[1]) % 12 <= int(end[1]) % 12 else first


def _not_a_time(text: str) -> CellError:
    return CellError(text, "is not a time such as 8:00 or 15:30")
