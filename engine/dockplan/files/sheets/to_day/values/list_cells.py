"""Cells that hold several things: words, spans of time or moments."""

import csv
import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

from dockplan.files.sheets.to_day.values import cell_values
from dockplan.files.sheets.vocabulary import keys_of, words, words_in
from dockplan.model.wording import plain

Spans = tuple[tuple[float, float], ...]

_NOTHING = ("", "-", "none", "n/a", "no")
_BETWEEN_SPANS = re.compile(
    r" ?(?:[;&/|]|(?<!\d),|,(?!\d\d?(?![\d:.]))|\b(?:and|und|og|et)\b|\+(?![\d ]*\))) ?"
)


def parse_words(text: str) -> tuple[str, ...]:
    """chilled, tail lift. A word that holds a comma itself stands in quotation marks."""
    if plain(text) in _NOTHING:
        return ()
    if '"' in text:
        return tuple(filter(None, next(csv.reader([text], skipinitialspace=True))))
    return tuple(dict.fromkeys(filter(None, map(str.strip, re.split(r"[,;|\n]", text)))))


def respelled(needs: Iterable[str], known: Sequence[str]) -> tuple[str, ...]:
    """The rules tell chilled from Chilled and from fridge, and people do not."""
    spelling = {kind: word for word in known if (kind := equipment_kind(word))}
    spelling |= {plain(word): word for word in known}

    def respell(word: str) -> str:
        return spelling.get(plain(word)) or spelling.get(equipment_kind(word), word)

    return tuple(dict.fromkeys(word if word in known else respell(word) for word in needs))


@lru_cache(1000)
def equipment_kind(word: str) -> str:
    """Its key in the vocabulary, or empty."""
    for kind in keys_of("equipment"):
        if any("".join(words_in(word)) == "".join(words_in(w)) for w in words("equipment", kind)):
            return kind
    return ""


def split_spans(text: str) -> list[str]:
    """The windows in "8:00-12:00, 14:00-17:00"; any other text is one part."""
    parts = _BETWEEN_SPANS.split(plain(text.replace("\n", ";")))
    is_list = len(parts) > 1 and all(all(cell_values.split_window(part) or [""]) for part in parts)
    return parts if is_list else [text]


def parse_spans(text: str, style: cell_values.TimeStyle = "clock") -> Spans:
    if plain(text) in _NOTHING:
        return ()
    wrong = cell_values.CellError(text, "is not a list of times such as 12:00-13:30, 15:00-15:30")
    spans = []
    for part in split_spans(text):
        try:
            first, last = cell_values.parse_window(part, style)
        except cell_values.CellError:
            raise wrong from None
        if first is None or last is None or not cell_values.split_window(part):
            raise wrong
        spans.append((first, last))
    return tuple(spans)


def parse_moments(text: str) -> tuple[float, ...]:
    times = map(cell_values.parse_time, parse_words(text))
    return tuple(time for time in times if time is not None)
