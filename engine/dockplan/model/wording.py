"""Figures and words as a planner reads them, the same in messages, the window and reports."""

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence

MINUTES_A_DAY = 1440

_DASHES = dict.fromkeys(map(ord, "‐‑‒–—―−"), "-")
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u202a\u202c\ufeff"))


def clock(minutes: float) -> str:
    """A time of day: 08:05, or 01:30 (+1) past midnight."""
    if not math.isfinite(minutes):
        return "never"
    days, rest = divmod(round(minutes), MINUTES_A_DAY)
    return f"{rest // 60:02}:{rest % 60:02}" + (f" ({days:+})" if days else "")


def money(amount: float, decimals: int = 2) -> str:
    # Adding zero turns a rounded -0.0 into 0.0.
    return f"{round(amount, decimals) + 0.0:,.{decimals}f}"


def with_currency(amount: str, currency: str) -> str:
    """1,200.00 EUR, or −€1,200.00 where the currency is a sign."""
    if len(currency := currency.strip()) == 1 and not currency.isalpha():
        digits = amount.lstrip("+-−")
        return amount.removesuffix(digits) + currency + digits
    return f"{amount} {currency[:12]}".strip()


def priced(amount: float, currency: str, decimals: int = 2) -> str:
    return with_currency(money(amount, decimals), currency) if math.isfinite(amount) else "–"


def number(value: float, decimals: int = 3) -> str:
    """A figure without needless zeros: 1,200 or 7.5."""
    text = money(value, decimals)
    return text.rstrip("0").rstrip(".") if "." in text else text


def count(how_many: int, noun: str, plural: str | None = None) -> str:
    """1 order, 1,200 orders."""
    return f"{how_many:,} {noun if how_many == 1 else plural or noun + 's'}"


def listing(names: Sequence[str], most: int = 6, joint: str = "and") -> str:
    """A, B and C; a long list ends in "and 12 more"."""
    shown = list(names) if len(names) <= most else [*names[:most], f"{len(names) - most:,} more"]
    return f" {joint} ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def plain(text: str) -> str:
    """Lower case, with ordinary digits, dashes and single spaces."""
    if not text.isascii():
        text = text.replace("º", "°").replace("’", "'")
        text = unicodedata.normalize("NFKC", text).translate(_DASHES | _INVISIBLE)
    return " ".join(text.lower().split())


def duration(minutes: float) -> str:
    """45 min, 9 h or 4 h 30 min."""
    if not math.isfinite(minutes):
        return "for ever"
    hours, rest = divmod(round(minutes), 60)
    return f"{hours:,} h" + f" {rest} min" * bool(rest) if hours else f"{rest} min"


def excess(minutes: float) -> str:
    """By how much a time is missed, which must not round to nothing."""
    return f"{number(minutes, 1)} min" if minutes >= 0.1 else "a few seconds"


def exact_clock(minutes: float) -> str:
    """For a cell that must read back the same."""
    if minutes >= 0 and float(minutes).is_integer():
        return clock(minutes)
    return f"{float(minutes)!r} min".replace(".0 min", " min")


def spans_text(spans: Iterable[tuple[float, float]]) -> str:
    return ", ".join(f"{exact_clock(first)}–{exact_clock(last)}" for first, last in spans)


def words_text(words: Iterable[str]) -> str:
    """With quotation marks around a word that would otherwise read as several, or as none."""

    def quoted(word: str) -> str:
        is_plain = re.fullmatch(r"\w[\w -]+\w|\w", word) and plain(word) != "none"
        return word if is_plain else '"' + word.replace('"', '""') + '"'

    return ", ".join(map(quoted, words))
