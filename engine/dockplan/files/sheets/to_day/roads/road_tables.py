"""Road distances and times, from square tables or from one row a pair."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import PurePath

import numpy as np
from numpy.typing import NDArray

from dockplan.files.sheets.layout import sheet_role
from dockplan.files.sheets.to_cells.grid import Book, CellGrid, text_of
from dockplan.files.sheets.to_day.findings import Findings, sentence
from dockplan.files.sheets.to_day.place_book import folded
from dockplan.files.sheets.to_day.roads.road_layouts import SCALES, RoadLegs, pair_legs, square_legs
from dockplan.files.sheets.to_day.roads.road_units import in_km, in_minutes
from dockplan.files.sheets.vocabulary import bare_words, words_in
from dockplan.model.day.instance import Instance
from dockplan.model.day.roads import Roads
from dockplan.model.errors import InputError, Problem
from dockplan.model.wording import count, listing

_NUMBER = re.compile(r"[\d.,]+")


@dataclass(frozen=True)
class RoadSheet:
    """One sheet, and the file that it is in."""

    source: str
    grid: CellGrid


def sheets_of(books: Sequence[Book]) -> list[RoadSheet]:
    """In a workbook with sheets named for roads, the other sheets are something else."""
    sheets = []
    for book in books:
        named = [grid for grid in book.grids if sheet_role(grid.name) in ("km", "minutes")]
        whole_day = named and any(sheet_role(grid.name) == "orders" for grid in book.grids)
        grids = named if whole_day else book.grids
        sheets += [RoadSheet(book.source, grid) for grid in grids if grid.rows]
    return sheets


def with_roads(
    day: Instance, sheets: Sequence[RoadSheet], findings: Findings, exact: bool = False
) -> Instance:
    """The day with these tables as its roads. Minutes alone join the distances that it has.

    `exact` is for a saved day, whose tables are taken cell for cell.
    """
    tables: dict[str, RoadLegs] = {}
    for sheet in sheets:
        if sheet.grid.too_large:
            raise InputError([Problem(sheet.grid.too_large, sheet.grid.where())], sheet.source)
        if _lacks_names(sheet.grid, day):
            advice = "add them across the top and down the side"
            raise InputError(f"has figures, but no names of places; {advice}", sheet.source)
        if sheet.grid.is_hidden:
            findings.notes.append(f"Sheet {sheet.grid.name} is hidden, and is read all the same.")
        pairs = pair_legs(sheet.grid, findings, sheet.source)
        found = pairs or _square(sheet, "km" in tables, findings)
        if not found or found.keys() <= tables.keys():
            why = "it repeats an earlier table" if found else "it is not a road table"
            findings.notes.append(f"{sentence(_title(sheet))} is not used: {why}.")
        tables = found | tables
    if not tables:
        needs = "the places across the top and down the side, or the columns From, To and km"
        raise InputError(f"holds no road table: that needs {needs}", sheets[0].source)
    if not exact:
        tables = _completed({k: _respelled(legs, day) for k, legs in tables.items()}, findings)
    if "km" not in tables and day.roads is not None:
        tables["km"] = RoadLegs(day.roads.places, day.roads.km)
    if "km" not in tables:
        message = "there are driving times but no distances; add a table of km"
        findings.problems.append(Problem(message))
        return day
    names = tuple(dict.fromkeys(tables["km"].places + tables.get("minutes", tables["km"]).places))
    tables = {
        kind: RoadLegs(names, _laid_out(legs, names), "" if exact else legs.unnamed)
        for kind, legs in tables.items()
    }
    km = in_km(tables["km"], day, findings)
    minutes = in_minutes(tables["minutes"], km, findings).values if "minutes" in tables else None
    roads = Roads(names, km.values, minutes)
    if not exact:
        _note_gaps(roads, day, findings)
    return replace(day, roads=roads)


def _lacks_names(grid: CellGrid, day: Instance) -> bool:
    """Places may be numbered, but then the corner is blank or a word, or the day knows them."""
    top = list(map(text_of, grid.rows[0].cells))
    is_figures = len(top) == len(grid.rows) > 1 and all(map(_NUMBER.fullmatch, top))
    return is_figures and not all(name in day.place_by_id for name in top[1:])


def _title(sheet: RoadSheet) -> str:
    return sheet.grid.where() or f"the table in {PurePath(sheet.source).name}"


def _square(sheet: RoadSheet, has_km: bool, findings: Findings) -> dict[str, RoadLegs]:
    def kind_of(corner: str) -> str:
        for words in (sheet.grid.name, corner, PurePath(sheet.source).stem):
            timed, measured = (_speaks_of(words, kind) for kind in ("minutes", "km"))
            if timed != measured:
                return "minutes" if timed else "km"
        text = f"{sentence(_title(sheet))} does not say what it measures."
        options = {"km": "distances", "minutes": "driving times"}
        default = "minutes" if has_km else "km"
        return findings.ask(f"measure:{_title(sheet)}", text, options, default)

    return square_legs(sheet.grid, kind_of, findings, sheet.source)


def _speaks_of(text: str, kind: str) -> bool:
    said = {form for word in words_in(text) for form in (word, word.removesuffix("s"))}
    units = (word for unit in SCALES[kind].factors for word in bare_words("unit", unit))
    return any(len(word) > 1 and word in said for word in (*bare_words("pair", kind), *units))


def _respelled(legs: RoadLegs, day: Instance) -> RoadLegs:
    """With the day's own spelling, where the table differs only in case or spaces."""
    spelling = {folded(place.id): place.id for place in day.places}
    taken, names = set(legs.places), []
    for name in legs.places:
        own = name if name in day.place_by_id else spelling.get(folded(name), name)
        names.append(name if own in taken else own)
        taken.add(own)
    return legs._replace(places=tuple(names))


def _completed(tables: dict[str, RoadLegs], findings: Findings) -> dict[str, RoadLegs]:
    """A table that never gives both directions is probably meant for both."""
    completed = {}
    for kind, legs in tables.items():
        values = legs.values.copy()
        np.fill_diagonal(values, math.inf)
        given = np.isfinite(values)
        if given.any() and not (given & given.T).any():
            text = "The road table gives each pair of places in one direction only."
            options = {"one": "there is no road back", "both": "the way back is the same"}
            if findings.ask("one-way", text, options, "one") == "both":
                values = np.minimum(values, values.T)
        np.fill_diagonal(values, 0.0)
        completed[kind] = legs._replace(values=values)
    return completed


def _laid_out(legs: RoadLegs, names: tuple[str, ...]) -> NDArray[np.float64]:
    if legs.places == names:
        return legs.values
    index = {name: row for row, name in enumerate(names)}
    rows = [index[name] for name in legs.places]
    table = np.full((len(names), len(names)), math.inf)
    np.fill_diagonal(table, 0.0)
    table[np.ix_(rows, rows)] = legs.values
    return table


def _note_gaps(roads: Roads, day: Instance, findings: Findings) -> None:
    closed = np.isinf(roads.km) if roads.minutes is None else np.isinf(roads.km + roads.minutes)
    free = (roads.km == 0) & ~np.eye(len(roads.places), dtype=bool)
    for cells, what in ((closed, "no road"), (free, "a distance of 0")):
        if cells.any():
            origin, target = (roads.places[i] for i in divmod(int(cells.argmax()), len(cells)))
            legs = count(int(cells.sum()), "leg has", "legs have")
            findings.notes.append(f"{legs} {what}, such as from {origin} to {target}.")
    if strangers := [name for name in roads.places if name not in day.place_by_id]:
        findings.notes.append(f"In the road table but not in the day: {listing(strangers)}.")
