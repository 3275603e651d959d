"""The days of a study, each under a name of its own."""

from collections.abc import Iterable, Mapping

from dockplan.model.day.instance import Instance
from dockplan.model.day.validation import validate
from dockplan.model.errors import InputError
from dockplan.solving.registry import require_fit
from dockplan.studies.runner import MOST_RUNS

Days = Mapping[str, Instance]


def named_apart(days: Iterable[tuple[str, Instance]]) -> dict[str, Instance]:
    """Two days of one name become "Monday" and "Monday (2)"."""
    named: dict[str, Instance] = {}
    for name, day in days:
        free, serial = name, 1
        while free in named:
            serial += 1
            free = f"{name} ({serial})"
        named[free] = day
    return named


def check_days_and_runs(days: Days, runs: int, methods: Iterable[str]) -> None:
    if not days:
        raise InputError("Choose at least one day.")
    if not 1 <= runs <= MOST_RUNS:
        raise InputError(f"runs must be from 1 to {MOST_RUNS:,} (it is {runs:,})")
    for name, day in days.items():
        if problems := validate(day):
            raise InputError(problems, name)
    for method in methods:
        for name, day in days.items():
            require_fit(method, day, name)
