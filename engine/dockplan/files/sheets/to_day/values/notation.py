"""How a file writes its numbers and times, where single cells leave that open."""

import re
from collections.abc import Collection, Iterable

from dockplan.files.sheets.to_day.findings import Findings, sentence
from dockplan.files.sheets.to_day.values.cell_values import (
    CellError,
    DecimalMark,
    TimeStyle,
    decimal_mark,
    parse_number,
    parse_time,
)
from dockplan.model.wording import MINUTES_A_DAY, clock

_STYLES: dict[TimeStyle, str] = {
    "clock": "hours and minutes",
    "hours": "decimal hours",
    "minutes": "minutes after midnight",
    "days": "fractions of a day",
}
_LATEST = 3 * MINUTES_A_DAY


def marks_in(texts: Iterable[str]) -> dict[str | None, str]:
    """An example of each decimal mark that these numbers show."""
    return {decimal_mark(text): text for text in dict.fromkeys(texts)}


def choose_decimal(
    own: dict[str | None, str],
    elsewhere: Collection[str | None],
    separator: str,
    where: str,
    findings: Findings,
) -> DecimalMark:
    """Whether 1,234 is more or less than two: by its column, or else by the rest of the file."""
    if "either" not in own or ("." in own) != ("," in own):
        return "," if "," in own else "."
    example = own["either"]
    agreed = ("." in elsewhere) != ("," in elsewhere)
    comma = "," in elsewhere if agreed else separator == ";"
    likely: DecimalMark = "," if comma else "."
    is_csv_with_points = separator == "," and not comma and (agreed or "." in example)
    if (agreed and likely in example) or is_csv_with_points:
        return likely
    options = {
        ".": f"{parse_number(example, '.'):g} (decimal point)",
        ",": f"{parse_number(example, ','):g} (decimal comma)",
    }
    text = f'{sentence(where)}: "{example}" may have decimals or a thousands separator.'
    return "," if findings.ask(f"decimal:{where}", text, options, likely) == "," else "."


def choose_time_style(texts: Iterable[str], where: str, findings: Findings) -> TimeStyle:
    """What times without a colon count. People keep to round times, so the roundest wins."""
    bare = [text for text in dict.fromkeys(texts) if re.fullmatch(r"\d+([.,]\d+)?", text)]
    if not bare or any(re.fullmatch(r"0\d[.,]?\d\d", text) for text in bare):
        return "clock"
    scores = {style: sum(_roundness(text, style) for text in bare) for style in _STYLES}
    if all(re.match(r"0[.,]|[01]$|1[.,]", text) for text in bare) and max(map(len, bare)) > 1:
        scores["days"] += 2 * len(bare)
    best = max(scores, key=scores.__getitem__)
    plainly_clock = all(re.fullmatch(r"\d\d?([.,]\d\d)?", text) for text in bare)
    if not scores[best] or (best == "clock" and plainly_clock):
        return "clock"
    example = max((text for text in bare if _roundness(text, best)), key=len, default=bare[0])
    options = {
        str(style): f"{wording} ({clock(parse_time(example, style) or 0)})"
        for style, wording in _STYLES.items()
        if _roundness(example, style) or style == best
    }
    text = f'Times such as "{example}"{where and " in " + where} have no colon.'
    answer = findings.ask(f"times:{where}", text, options, best)
    return next(style for style in _STYLES if style == answer)


def _roundness(text: str, style: TimeStyle) -> float:
    try:
        minutes = parse_time(text, style) or 0.0
    except CellError:
        return 0
    if minutes > _LATEST or (style == "minutes" and minutes % 1 and minutes < 48):
        return 0
    return 1 + 0.5 * (minutes % 5 == 0) + 0.5 * (minutes % 15 == 0)
