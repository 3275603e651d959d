"""One spelling for all the ways to type a name: with or without accents, in full or short."""

import re
import tomllib
import unicodedata
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import Any

from dockplan_resources import FOLDER

_LETTERS = str.maketrans(
    {"ø": "o", "æ": "a", "œ": "o", "đ": "d", "ð": "d", "ł": "l", "þ": "th", "ı": "i", "’": "'"}
)
# Zürich, Zuerich and Zurich; Århus and Aarhus.
_DOUBLES = re.compile(r"(?<=[aou])e|(?<=a)a")
_POSSESSIVE = re.compile(r"'s\b")
_WORD = re.compile(r"[^\W\d_]+|\d+")


def _plain(text: str) -> str:
    text = text.casefold()
    if not text.isascii():
        letters = unicodedata.normalize("NFKD", text.translate(_LETTERS))
        text = "".join(letter for letter in letters if not "\u0300" <= letter <= "\u036f")
    return _POSSESSIVE.sub("s", text)


def _single(word: str) -> str:
    return _DOUBLES.sub("", word)


@cache
def _spellings() -> dict[str, Any]:
    listed = tomllib.loads((FOLDER / "maps" / "spellings.toml").read_text(encoding="utf-8"))
    known: dict[str, Any] = {}
    for table in ("words", "endings"):
        forms = listed[table].items()
        known[table] = {_single(_plain(word)): key for key, words in forms for word in words}
    for table in ("ignored", "before_numbers"):
        known[table] = {_single(_plain(word)) for word in listed[table]}
    return known


@lru_cache(maxsize=100_000)
def _short(word: str) -> str:
    known, word = _spellings(), _single(word)
    if word in known["ignored"]:
        return ""
    for ending, short in known["endings"].items():
        if word.endswith(ending):
            return word.removesuffix(ending) + str(short)
    return str(known["words"].get(word, word))


def words_of(text: str) -> list[str]:
    """As they are written, but for case and accents. 12a is two words."""
    return _WORD.findall(_plain(text[:300]))


def key_of(words: Iterable[str]) -> str:
    """Without spaces, so that Haupt-Straße and Hauptstr. are the same."""
    return "".join(map(_short, words))


def name_key(name: str) -> str:
    return key_of(words_of(name))


def code_key(code: str) -> str:
    """Of a postcode or a house number, whose letters are no words."""
    return "".join(words_of(code))


def is_filler(word: str) -> bool:
    return not _short(word) or _single(word) in _spellings()["before_numbers"]
