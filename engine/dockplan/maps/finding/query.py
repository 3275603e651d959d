"""An address as it was typed, and the parts that it may have, in any order."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from dockplan.maps.finding.spelling import is_filler, key_of, words_of

_LONGEST_NAME = 8


class Phrase(NamedTuple):
    """Some words in a row, by their places in the query."""

    places: frozenset[int]
    key: str


class Query:
    def __init__(self, text: str) -> None:
        parts = [words_of(part) for part in re.split(r"[,;\n]", text[:300])]
        self.words = [word for part in parts for word in part]
        self._part = [number for number, part in enumerate(parts) for _ in part]

    def names(self) -> Iterator[Phrase]:
        return self._spans(_LONGEST_NAME, key_of)

    def codes(self) -> Iterator[Phrase]:
        """What may be a postcode or a house number: LE10 3BS is six words."""
        spans = self._spans(6, "".join)
        return (span for span in spans if any(map(str.isdigit, span.key)) and len(span.key) <= 9)

    def house_numbers(self, street: Phrase) -> list[Phrase]:
        """The likeliest first. The 2 of "Hall 2, Mill Lane" is none."""
        part = self._part[min(street.places)]
        beside = {min(street.places) - 1, max(street.places) + 1}

        def may_be(span: Phrase) -> bool:
            is_near = self._part[min(span.places)] == part or self.is_whole_part(span)
            return is_near and span.key[0].isdigit() and span.places.isdisjoint(street.places)

        spans = filter(may_be, self.codes())
        return sorted(spans, key=lambda span: (span.places.isdisjoint(beside), -len(span.places)))

    def may_be_a_town(self, span: Phrase) -> bool:
        """Beside other words, two letters are a state or a country."""
        is_alone = len(span.places) == len(self.words)
        return not span.key.isdigit() and (is_alone or len(span.key) > 2)

    def left_over(self, used: frozenset[int]) -> list[str]:
        """The words that say something. One or two letters are a country, a state or a floor."""
        unused = (w for place, w in enumerate(self.words) if place not in used and not is_filler(w))
        return [word for word in unused if len(word) > 2 or word.isdigit()]

    def is_whole_part(self, span: Phrase) -> bool:
        """Whether only numbers stand between it and the commas around it."""
        part = self._part[min(span.places)]
        others = (p for p, own in enumerate(self._part) if own == part and p not in span.places)
        return all(word.isdigit() or len(word) <= 2 for word in map(self.words.__getitem__, others))

    def _spans(self, longest: int, key: Callable[[list[str]], str]) -> Iterator[Phrase]:
        for first in range(len(self.words)):
            for last in range(first, min(first + longest, len(self.words))):
                words = self.words[first : last + 1]
                if self._part[last] == self._part[first] and (text := key(words)):
                    yield Phrase(frozenset(range(first, last + 1)), text)
