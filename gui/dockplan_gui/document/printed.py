"""Which sheets the drivers were given, kept for the last few files from one run to the next."""

from pathlib import Path

from dockplan_gui import settings

_SETTING = "printed"
_MOST_FILES = 10


def printed_for(path: Path | None) -> dict[str, str]:
    marks = settings.recall(_SETTING, dict[str, object]()).get(str(path))
    return marks if isinstance(marks, dict) else {}


def remember_printed(path: Path | None, marks: dict[str, str]) -> None:
    if path is not None and marks != printed_for(path):
        known = settings.recall(_SETTING, dict[str, object]())
        others = [item for item in known.items() if item[0] != str(path)]
        settings.remember(**{_SETTING: dict([*others, (str(path), marks)][-_MOST_FILES:])})
