"""What people write for the place where a truck starts or ends."""

from collections.abc import Container
from functools import cache

from dockplan.files.sheets.vocabulary import bare_words, words_in
from dockplan.model.day.truck_columns import LAST_STOP


def says(text: str, meaning: str) -> bool:
    """Tell whether the text is one of the `yard` words of this meaning: "At the Dock." is."""
    return _essence(text) in _phrases(meaning)


def _essence(phrase: str) -> tuple[str, ...]:
    return tuple(word for word in words_in(phrase) if word not in bare_words("yard", "filler"))


@cache
def _phrases(meaning: str) -> set[tuple[str, ...]]:
    return set(map(_essence, bare_words("yard", meaning)))


def yard_in(text: str, places: Container[str]) -> str | None:
    """Give None for the dock, LAST_STOP, or else the text. A place's own name always wins."""
    if text in places:
        return text
    if says(text, "blank") or says(text, "dock"):
        return None
    return LAST_STOP if says(text, "last_stop") else text
