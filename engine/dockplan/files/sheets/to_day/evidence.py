"""Checks what a heading suggests against what its column holds."""

import re
from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import islice

from dockplan.files.sheets.layout import YARDS
from dockplan.files.sheets.to_cells.grid import Row, text_of
from dockplan.files.sheets.to_day.values.cell_values import (
    CellError,
    parse_minutes,
    parse_position,
    parse_window,
    parse_yes_no,
)
from dockplan.files.sheets.to_day.values.dates import split_date
from dockplan.files.sheets.vocabulary import bare, bare_words, words_in
from dockplan.model.day.instance import MAX_ROUNDS

_SAMPLED = 30
_LONGEST_STOP = 8 * 60
# It has a letter, and is no formula, error, ISO duration or time with a slip in it, such as 6ish.
_NAME = re.compile(r"(?![=#]|PT\d|\d\S*$).*[^\W\d]")
_BARE_NUMBER = re.compile(r"\d+([.,]\d+)?")


class Evidence:
    """The first cells of a column under their heading."""

    def __init__(self, heading: str, rows: Sequence[Row], column: int, names_a_side: bool) -> None:
        """`names_a_side` is for a heading that says no more than that, such as Pickup or Drop."""
        filled = (text_of(cell) for row in rows[: 5 * _SAMPLED] if (cell := row.at(column)) != "")
        self._texts = list(islice(filled, _SAMPLED))
        self._words, self._names_a_side = words_in(heading), names_a_side

    def allows(self, part: str, is_guess: bool, rivals: set[str]) -> bool:
        """Whether the column can hold this part of an order. `rivals` are its other readings."""
        if not self._texts:
            return part not in ("date", "side") and not (is_guess and part == "service_minutes")
        if part == "place":
            is_mark = self._share(lambda text: bare(text) in ("true", "false", "yes", "no")) == 1
            return len(rivals) == 1 or not (is_mark or self._are_times or self._are_dates)
        if part in ("window", "open", "close"):
            if part == "window" and "service_minutes" in rivals and self._are_minutes:
                return False
            if self._names_a_side or ("date" in rivals and self._are_dates):
                return self._are_times
            return not (is_guess and self.are_names)
        if part in YARDS:
            return self._are_places if rivals & {"start", "end"} else self._may_be_places
        if part in ("start", "end") and not rivals.isdisjoint(YARDS):
            return not self._are_places
        if part in ("returns", "ends_at_last_stop"):
            return self._share(_is_yes_or_no) > 0.5
        if part == "max_rounds" and is_guess:
            return self._share(_is_few_rounds) > 0.5
        if part == "date":
            return self._are_dates and not ("window" in rivals and self._are_times)
        if part == "service_minutes" and "window" in rivals:
            return self._are_minutes
        if part == "service_minutes" and self._words[-1:] == ["service"]:
            return self._share(_is_short_stop) > 0.5
        if part == "side":
            marks = bare_words("word", "pickup") | bare_words("word", "delivery")
            # One pickup among marks that are not known is enough: the others are then problems.
            pickups = bare_words("word", "pickup") - {"yes", "true", "load", "p"}
            return (
                self._share(lambda t: bare(t) in marks) >= 0.8
                or self._share(lambda t: bare(t) in pickups) > 0
            )
        if part in ("weight", "volume") and self._words[-1] in ("unit", "units", "uom"):
            return not self._are_words
        is_amount = part in ("quantity", "count", "buy_price", "sell_price", "lat", "lon", "x", "y")
        if is_guess and is_amount:
            return not (self._are_words or self._are_dates)
        if is_guess and part in ("required", "by_others"):
            return self._share(_is_yes_or_no) > 0.5
        return not (part in ("required", "excluded") and self._are_dates)

    @cached_property
    def are_positions(self) -> bool:
        return self._share(_is_position) > 0.8

    def _share(self, holds: Callable[[str], object]) -> float:
        return sum(bool(holds(text)) for text in self._texts) / max(1, len(self._texts))

    @cached_property
    def _are_dates(self) -> bool:
        return self._share(split_date) > 0.5

    @cached_property
    def _are_times(self) -> bool:
        return self._share(_is_time) > 0.5

    @cached_property
    def are_names(self) -> bool:
        has_a_word = self._share(re.compile(r"(?!=).*[^\W\d]{3}|[^\W\d]").match) > 0.5
        return has_a_word and not (self._are_times or self._are_dates)

    @cached_property
    def _are_places(self) -> bool:
        """Under Start, a single time of day makes the other cells times that need mending."""
        is_wordy = self._share(lambda t: _NAME.match(t) and not _reads_as_time(t)) > 0.5
        is_named = is_wordy and self._may_be_places and not self._share(_is_time)
        return is_named or self.are_positions

    @cached_property
    def _may_be_places(self) -> bool:
        """A column called Home may as well hold a tick, a time or a phone number."""
        is_phone = re.compile(r"\+?[\d ()/-]{8,}").fullmatch
        is_other = self._share(
            lambda t: is_phone(t) or (not t.isdigit() and t != "-" and _is_yes_or_no(t))
        )
        return self.are_positions or not (is_other > 0.5 or self._are_times or self._are_dates)

    @cached_property
    def _are_words(self) -> bool:
        return self._share(lambda text: not re.search(r"\d", text)) > 0.5

    @cached_property
    def _are_minutes(self) -> bool:
        """20 and 15 under Loading time are how long it takes, and under Pickup time when."""
        is_handling = not bare_words("word", "handling").isdisjoint(self._words)
        short_clock = r"0?[0-2]:[0-5]\d(:00)?" if is_handling else r"00?:[0-5]\d(:00)?"
        if self._share(re.compile(rf"\d+ ?min(ute)?s?|{short_clock}").fullmatch) == 1:
            return self._share(lambda text: (parse_minutes(text) or 0) <= 180) == 1
        if self._share(lambda text: re.fullmatch(r"\d{1,3}", text) and int(text) <= 180) < 1:
            return False
        return is_handling or max(map(int, self._texts)) > 24


def _is_time(text: str) -> bool:
    if dated := split_date(text):
        return not dated.is_midnight
    if _BARE_NUMBER.fullmatch(text):
        return bool(re.fullmatch(r"\d\d?\.[0-5][05]|0\d[0-5]\d", text))
    try:
        return parse_window(text) != (None, None)
    except CellError:
        return bool(re.search(r"\d:\d\d", text))


def _reads_as_time(text: str) -> bool:
    try:
        parse_window(text)
    except CellError:
        return False
    return True


def _is_few_rounds(text: str) -> bool:
    """Under Trips, 240 is what the truck drove last year."""
    figure = re.fullmatch(r"(\d{1,2})([.,]0+)? ?[^\W\d]*", text)
    return (
        1 <= int(figure[1]) <= MAX_ROUNDS
        if figure
        else bare(text) in bare_words("word", "unlimited")
    )


def _is_short_stop(text: str) -> bool:
    """24h and Next day are levels of service."""
    try:
        minutes = parse_minutes(text) or 0
    except CellError:
        return False
    return minutes < _LONGEST_STOP or bool(_BARE_NUMBER.fullmatch(text))


def _is_position(text: str) -> bool:
    try:
        return len(re.findall(r"\.\d|°", text)) >= 2 and None not in parse_position(text)
    except CellError:
        return False


def _is_yes_or_no(text: str) -> bool:
    try:
        return parse_yes_no(text) is not None
    except CellError:
        return False
