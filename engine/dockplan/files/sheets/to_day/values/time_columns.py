"""A table's windows, in minutes from the start of its first day."""

import re
from collections import Counter
from datetime import date, timedelta
from functools import cached_property, partial
from itertools import pairwise

from dockplan.files.sheets.to_cells.grid import Cell, text_of
from dockplan.files.sheets.to_day.findings import Findings, rows_named, sentence
from dockplan.files.sheets.to_day.table_in_sheet import SheetTable
from dockplan.files.sheets.to_day.values import cell_values
from dockplan.files.sheets.to_day.values.cell_reader import CellReader
from dockplan.files.sheets.to_day.values.cell_values import CellError, TimeStyle, Window
from dockplan.files.sheets.to_day.values.dates import Dated, read_dates, split_date, zone_in
from dockplan.files.sheets.to_day.values.list_cells import Spans, parse_spans, split_spans
from dockplan.files.sheets.to_day.values.notation import choose_time_style
from dockplan.files.sheets.to_day.values.units import TIME, unit_in
from dockplan.model.day.instance import Dock, or_infinity
from dockplan.model.wording import MINUTES_A_DAY, clock, listing, plain

_NOON = 720
# With no zero before it and no am or pm, an hour may be on a clock of twelve.
_LOOSE_HOURS = re.compile(r"(?:(?:1[0-2]|[1-9])(?:[.:][0-5]\d)?(?: ?- ?| to | |$))+")


class TimeColumns(CellReader):
    def __init__(self, table: SheetTable, findings: Findings, dock: Dock | None = None) -> None:
        super().__init__(table, findings)
        self._dock = dock
        self._timed = [key for key, kind in self.kinds.items() if kind in ("time", "window")]

    def windows(self, open_key: str, close_key: str, window_key: str = "") -> list[Window]:
        """From two columns, or from one that holds both ends."""
        keys = open_key, close_key, window_key
        if not any(key in self.kinds for key in (*keys, *self._date_keys(close_key))):
            return [(None, None)] * len(self.table.rows)
        ends: list[list[Window]] = [
            self.read(open_key, partial(self._ends, open_key, 0), lambda u: (u, None)),
            self.read(close_key, partial(self._ends, close_key, 1), lambda u: (None, u)),
            self.read(window_key, partial(self._ends, window_key, None), lambda u: (u, u)),
        ]
        texts = list(zip(*map(self.texts, keys), strict=True))
        days = self._days_of_rows(close_key)
        windows = list(map(self._joined, zip(*ends, strict=True), texts, days))
        key = next((key for key in (close_key, window_key) if key in self.kinds), open_key)
        return self._past_midnight(key, self._in_the_afternoon(key, windows, texts))

    def gaps(self, key: str) -> list[Spans]:
        """Between the windows of a cell that holds several."""

        def between(cell: Cell) -> Spans:
            if len(split_spans(text := self._clock_part(text_of(cell)))) == 1:
                return ()
            windows = sorted(parse_spans(text, self._style))
            return tuple((a[1], b[0]) for a, b in pairwise(windows) if a[1] < b[0])

        return self.read(key, between, lambda _: ())

    def spans(self, key: str) -> list[Spans]:
        return self.read(key, lambda c: parse_spans(text_of(c), self._style), lambda u: ((u, u),))

    def date_in(self, text: str) -> date | None:
        dated = self._dated.get(text)
        return self._dates.get(dated.date) if dated else None

    def note_dates(self) -> None:
        if len(days := set(self._dates.values())) > 1:
            span = f"from {min(days)} to {max(days)}"
            self.findings.notes.append(f"The times run {span}. {min(days)} is the planning day.")
        if len(zones := self._zones) > 1 and None not in (offsets := [o for _, o in zones]):
            if len(set(offsets)) > 1:
                names = listing([name for name, _ in zones])
                note = f"The times are in {names}, and are read in {zones[0][0]}."
                self.findings.notes.append(note)
        elif zones:
            self.findings.notes.append(
                f"The times are marked {listing([name for name, _ in zones])}, and are taken as "
                "written. Check that the dock's hours are on the same clock."
            )
        headings = (self.table.headings[self.table.columns[key]] for key in self._timed)
        named = set(map(zone_in, headings)) - {""}
        if len(named) > 1 or "UTC" in named:
            self.findings.notes.append(
                f"The headings name the time zone {listing(sorted(named))}, but the times are "
                "taken as written. Bring them to the dock's clock."
            )
        for key in (key for key, kind in self.kinds.items() if kind == "date"):
            texts = set(self.texts(key)) - {""}
            if odd := sorted(text for text in texts if text not in self._dated):
                self.note(key, f'"{odd[0][:40]}" is not a date, so the planning day is taken.')
            if any(not self._dated[text].is_midnight for text in texts.difference(odd)):
                self.note(key, "only its dates are used, not its times.")

    def _date_keys(self, key: str) -> tuple[str, ...]:
        side = key.rpartition(".")[0]
        return (f"{side}.date", "date") if side else ()

    def _days_of_rows(self, key: str) -> list[int]:
        """From a date column beside the times."""
        own = next((each for each in self._date_keys(key) if each in self.kinds), "")
        return [self._days_since_first(text) or 0 for text in self.texts(own)]

    def _days_since_first(self, text: str) -> int | None:
        day = self.date_in(text)
        return None if day is None else (day - self._first_day).days

    def _joined(self, parts: tuple[Window, ...], texts: tuple[str, ...], row_days: int) -> Window:
        """A time without a date has that of the window's other end, or else of its row."""
        own = list(map(self._days_since_first, texts))
        usual = next((days for days in own if days is not None), row_days)
        ends: list[float | None] = [None, None]
        for part, days in zip(parts, own, strict=True):
            shift = MINUTES_A_DAY * (usual if days is None else days)
            for end, time in enumerate(part):
                if ends[end] is None and time is not None:
                    ends[end] = time + shift if shift else time
        opens, closes = ends
        if row_days:
            opens = row_days * MINUTES_A_DAY if opens is None else opens
            closes = (row_days + 1) * MINUTES_A_DAY if closes is None else closes
        return opens, closes

    def _ends(self, key: str, end: int | None, cell: Cell) -> Window:
        """The ends of a window that this cell gives. A lone time in a window column is both."""
        if cell == "":
            return None, None
        if isinstance(cell, timedelta):
            time = cell.total_seconds() / 60
            return None if end == 1 else time, None if end == 0 else time
        dated, text = self._dated.get(text_of(cell)), self._clock_part(text_of(cell))
        if dated and (not text or (dated.is_midnight and key in self._without_times)):
            if end is None:
                complaint = "is a date, which a spreadsheet makes of a window such as 8-12"
                raise CellError(dated.date, f"{complaint}; write it as 08:00-12:00")
            return (None, MINUTES_A_DAY) if end else (0.0, None)
        in_minutes = unit_in(self.table.units[self.table.columns[key]], TIME) == "min"
        style: TimeStyle = "minutes" if in_minutes else self._style
        if len(split_spans(text)) > 1:
            windows = parse_spans(text, style)
            return min(windows)[0], max(last for _, last in windows)
        ends = cell_values.split_window(text) or (text * (end != 1), text * (end != 0))
        try:
            first, last = (cell_values.parse_time(each, style) for each in ends)
        except CellError:
            raise CellError(text_of(cell), "is not a time such as 8:00 or 13:00-15:00") from None
        shift = 0
        if dated and dated.offset is not None and (usual := self._zones[0][1]) is not None:
            shift = usual - dated.offset
        return None if first is None else first + shift, None if last is None else last + shift

    def _in_the_afternoon(
        self, key: str, windows: list[Window], texts: list[tuple[str, ...]]
    ) -> list[Window]:
        """9-5 ends at 17:00, and at a dock that opens at six, 1-3 is after lunch."""
        if (dock := self._dock) is None or self.table.grid.is_saved:
            return windows
        later = {}
        for index, ((opens, closes), written) in enumerate(zip(windows, texts, strict=True)):
            if closes is None or not closes < _NOON:
                continue
            if not (closes <= dock.open or closes < (opens or 0)):
                continue
            first = opens + _NOON if opens and opens <= closes else opens
            is_open = closes + _NOON > dock.open and (first or 0) < or_infinity(dock.close)
            if is_open and _LOOSE_HOURS.fullmatch(plain(" ".join(written))):
                later[index] = first, closes + _NOON
        if not later:
            return windows
        where, (index, (first, last)) = self.table.where(None, key), next(iter(later.items()))
        rows = rows_named([self.table.rows[index].number for index in later])
        example = "-".join(filter(None, texts[index]))
        text = f'{sentence(where)}, {rows}: "{example}" does not say am or pm.'
        meant = f"{clock(first)}–{clock(last)}" if first else f"by {clock(last)}"
        afternoon = f"the afternoon ({meant})"
        options = {"pm": afternoon, "written": "as written, on a clock of 24 hours"}
        if self.findings.ask(f"afternoon:{where}", text, options, "pm") != "pm":
            return windows
        return [later.get(index, window) for index, window in enumerate(windows)]

    def _past_midnight(self, key: str, windows: list[Window]) -> list[Window]:
        backwards = {
            index: (opens, closes)
            for index, (opens, closes) in enumerate(windows)
            if opens and closes is not None and closes < min(opens, MINUTES_A_DAY)
        }
        if not backwards:
            return windows
        where, (opens, closes) = self.table.where(None, key), next(iter(backwards.values()))
        rows = rows_named([self.table.rows[index].number for index in backwards])
        text = f"{sentence(where)}, {rows}: {clock(opens)}–{clock(closes)} ends before it starts."
        options = {"next": "it ends the next day", "mistake": "it is a mistake, to be mended"}
        if self.findings.ask(f"overnight:{where}", text, options, "next") != "next":
            return windows
        return [(first, cell_values.past_midnight(first, last)) for first, last in windows]

    def _clock_part(self, text: str) -> str:
        return self._dated[text].time if text in self._dated else text

    def _texts_of(self, *kinds: str) -> list[str]:
        keys = [key for key, kind in self.kinds.items() if kind in kinds]
        return list(dict.fromkeys(text for key in keys for text in self.texts(key)))

    @cached_property
    def _dated(self) -> dict[str, Dated]:
        texts = self._texts_of("time", "window", "date")
        return {text: dated for text in texts if len(text) > 4 and (dated := split_date(text))}

    @cached_property
    def _without_times(self) -> set[str]:
        """The columns whose dates are all at midnight, which then is no time of its own."""
        bare = {key for key in self._timed if not self._has_times(key)}
        # From 20:00 on one date to 00:00 on the next, that midnight is meant.
        meant = (key for key in bare if self._has_times(key.replace("close", "open")))
        return bare - {key for key in meant if self.kinds[key] != "window"}

    def _has_times(self, key: str) -> bool:
        dated = (self._dated[text] for text in set(self.texts(key)) if text in self._dated)
        return any(not each.is_midnight for each in dated)

    @cached_property
    def _dates(self) -> dict[str, date]:
        """A window that a spreadsheet has turned into a date says nothing of the day."""
        windows = (key for key in self._without_times if self.kinds[key] == "window")
        spoilt = {text for key in windows for text in self.texts(key)}
        return read_dates(dated.date for text, dated in self._dated.items() if text not in spoilt)

    @cached_property
    def _first_day(self) -> date:
        return min(self._dates.values())

    @cached_property
    def _zones(self) -> list[tuple[str, int | None]]:
        """The commonest first."""
        zones = Counter((dated.zone, dated.offset) for dated in self._dated.values() if dated.zone)
        return [zone for zone, _ in zones.most_common()]

    @cached_property
    def _style(self) -> TimeStyle:
        texts = map(self._clock_part, self._texts_of("time", "window", "spans"))
        parts = [part for text in texts for part in split_spans(text)]
        ends = [end for text in parts for end in cell_values.split_window(text) or [text]]
        return choose_time_style(ends, self.table.grid.where(), self.findings)
