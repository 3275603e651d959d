"""The engine's errors, and its way of writing figures and times."""

from dockplan.model.errors import DockplanError, InputError, Problem, SiteRulesError
from dockplan.model.wording import (
    MINUTES_A_DAY,
    clock,
    count,
    duration,
    exact_clock,
    listing,
    money,
    number,
    priced,
    spans_text,
    words_text,
)
