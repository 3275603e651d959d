"""The words of other people's spreadsheets, in every language of `resources/words`."""

import re
import tomllib
import unicodedata
from functools import cache

from dockplan.model.wording import plain
from dockplan_resources import FOLDER


@cache
def _languages() -> list[dict[str, dict[str, list[str]]]]:
    """English first, as earlier words have the better claim."""
    files = sorted((FOLDER / "words").glob("*.toml"), key=lambda path: (path.stem != "en", path))
    return [tomllib.loads(path.read_text(encoding="utf-8")) for path in files]


def by_language(table: str, key: str) -> list[list[str]]:
    return [words for each in _languages() if (words := each.get(table, {}).get(key))]


@cache
def words(table: str, key: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(word for some in by_language(table, key) for word in some))


@cache
def bare_words(table: str, key: str) -> frozenset[str]:
    return frozenset(map(bare, words(table, key)))


def keys_of(table: str) -> list[str]:
    return list(dict.fromkeys(key for each in _languages() for key in each.get(table, {})))


def bare(text: str) -> str:
    """Plain, and without the accents that people and programs often leave off."""
    text = plain(text[:200])
    if text.isascii():
        return text
    letters = unicodedata.normalize("NFD", text.replace("ß", "ss").replace("°", "o"))
    return "".join(letter for letter in letters if not "\u0300" <= letter <= "\u036f")


def words_in(text: str) -> list[str]:
    """distanceMeters and distance_m are two words each."""
    return re.findall(r"[^\W_]+", bare(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:200])))


def any_of(table: str, key: str) -> str:
    """A pattern for plain text."""
    return one_of({*words(table, key), *bare_words(table, key)})


def one_of(known: set[str]) -> str:
    """A pattern that tries the longest word first."""
    return "|".join(map(re.escape, sorted(known, key=lambda word: (-len(word), word))))
