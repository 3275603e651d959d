"""Equipment as words in a cell, or as a column of ticks under its name."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from dockplan.files.sheets.to_cells.grid import text_of
from dockplan.files.sheets.to_day.findings import Findings
from dockplan.files.sheets.to_day.headings import GUESS, ColumnMatch, column_keys, matches_of
from dockplan.files.sheets.to_day.table_in_sheet import SheetTable
from dockplan.files.sheets.to_day.values.cell_values import CellError, parse_yes_no
from dockplan.files.sheets.to_day.values.list_cells import equipment_kind, parse_words, respelled
from dockplan.files.sheets.vocabulary import bare_words, words_in
from dockplan.model.wording import plain


def equipment_in(table: SheetTable, key: str, findings: Findings) -> list[tuple[str, ...]]:
    """For each row, from all the columns that hold the field."""
    columns = sorted(column for column, match in table.matches.items() if match.key == key)
    cells = zip(*(_words_under(table, column, findings) for column in columns), strict=True)
    return [tuple(dict.fromkeys(word for cell in row for word in cell)) for row in cells]


def with_ticked_equipment(
    table: SheetTable, chosen: Mapping[str, str], fleet_has: Sequence[str] | None = None
) -> SheetTable:
    """A fleet's columns that name known equipment; of orders, those that name the fleet's.

    A need that no truck meets would rule its orders out, so that is left to be `chosen`.
    """
    keys = {field.key for field in table.fields}
    field = next(key for key in ("has", "stop.needs", "needs") if key in keys)

    def is_equipment(word: str) -> bool:
        if fleet_has is None:
            return bool(equipment_kind(word))
        return respelled([word], fleet_has)[0] in fleet_has

    names, matches = column_keys(table.headings), dict(table.matches)
    for column in (c for c in table.unused if chosen.get(names[c]) != ""):
        if is_equipment(_named(table.headings[column])) and _has_ticks(table, column):
            matches[column] = ColumnMatch(GUESS, field)
    return replace(table, matches=matches)


def _named(heading: str) -> str:
    around = bare_words("word", "needs")
    parts = plain(heading).translate(str.maketrans("?()/:_-", " " * 7)).split()
    return " ".join(part for part in parts if not around.issuperset(words_in(part)))


def _is_ticked(text: str) -> bool | None:
    """None for what is neither yes nor no."""
    try:
        return bool(parse_words(text) and parse_yes_no(text))
    except CellError:
        return None


def _has_ticks(table: SheetTable, column: int) -> bool:
    filled = Counter(text for row in table.rows if (text := text_of(row.at(column))))
    ticks = sum(times for text, times in filled.items() if _is_ticked(text) is not None)
    return 2 * ticks > filled.total() and not table.grid.is_saved


def _words_under(table: SheetTable, column: int, findings: Findings) -> list[tuple[str, ...]]:
    heading, texts = table.headings[column], [text_of(row.at(column)) for row in table.rows]
    # Under Skills, a 1 is the name of a skill.
    is_list = any(m.key.endswith(("needs", "has")) for m in matches_of(heading, table.fields))
    if is_list or not (word := _named(heading)) or not _has_ticks(table, column):
        return list(map(parse_words, texts))
    ticks = list(map(_is_ticked, texts))
    for row, text, tick in zip(table.rows, texts, ticks, strict=True):
        if tick is None:
            table.reject_in(findings, row, column, f'"{text[:40]}" is not yes or no')
    return [(word,) if tick else () for tick in ticks]
