"""Where the trucks of a fleet list start and end: at known places, or at ones that it adds."""

import contextlib
import re
from collections.abc import Container, Iterable
from dataclasses import replace

from dockplan.files.sheets.layout import YARDS
from dockplan.files.sheets.to_cells.grid import Row, text_of
from dockplan.files.sheets.to_day.findings import Findings
from dockplan.files.sheets.to_day.headings import ColumnMatch
from dockplan.files.sheets.to_day.place_book import PlaceBook, folded
from dockplan.files.sheets.to_day.position_checks import in_degrees_if_so
from dockplan.files.sheets.to_day.problem_cells import Origins
from dockplan.files.sheets.to_day.table_in_sheet import SheetTable
from dockplan.files.sheets.to_day.values.cell_values import CellError, parse_position
from dockplan.files.sheets.to_day.values.column_values import Columns
from dockplan.files.sheets.to_day.values.yard_cells import says, yard_in
from dockplan.model.day.doubts.geography import position_text
from dockplan.model.day.instance import Instance, Place, Truck
from dockplan.model.day.truck_columns import ENDS_AT, LAST_STOP


def without_doubtful_yards(table: SheetTable, names: Iterable[str]) -> SheetTable:
    """Leave some columns unused unless they name known places.

    Depot may be a branch of the firm, and bare numbers may be hours, ticks or parking bays.
    """

    def is_unsure(column: int, match: ColumnMatch) -> bool:
        if match.rank < 0 or any(key.startswith(f"{match.key}.") for key in table.columns):
            return False
        texts = (text_of(row.at(column)) for row in table.rows)
        return match.guessed or all(re.fullmatch(r"[\d.,]*", text) for text in texts)

    doubtful = [
        c for c, match in table.matches.items() if match.key in YARDS and is_unsure(c, match)
    ]
    known = set(map(folded, names)) if doubtful else set()

    def is_doubtful(column: int) -> bool:
        texts = {folded(text_of(row.at(column))) for row in table.rows}
        return any(yard_in(text, known) not in (None, LAST_STOP) for text in texts - known)

    matches = {
        column: match
        for column, match in table.matches.items()
        if not (column in doubtful and is_doubtful(column))
    }
    return replace(table, matches=matches)


def with_yards(
    day: Instance, table: SheetTable, book: PlaceBook, origins: Origins, findings: Findings
) -> tuple[Truck, ...]:
    """Give the trucks that were read from the table their yards, and add new ones to the book.

    A Yard is both ends of the day, unless Starts at or Ends at says otherwise.
    """
    columns = Columns(table, findings)
    mentions = {key: _mentions(columns, key, day, book) for key in YARDS}
    returns = dict(zip(table.rows, columns.answers("returns"), strict=True))

    def named(row: Row, key: str, home: str | None) -> str | None:
        """Give the id of the place, or LAST_STOP. None is a blank, and "" the dock."""
        mention = mentions[key][row]
        if mention == Place(mention.id) and mention.id not in book:
            if not mention.id or says(mention.id, "blank"):
                return None
            if says(mention.id, "start") or (home and says(mention.id, "home")):
                return home
            if (meant := yard_in(mention.id, ())) != mention.id or meant == LAST_STOP:
                if meant and key != "end_place":
                    table.reject(findings, row, key, f"a truck cannot start {LAST_STOP}")
                    return None
                return meant or ""
        is_dock = not mention.id and book.is_at(day.dock.place, mention)
        mention = replace(mention, id=mention.id or mention.address)
        name = day.dock.place if is_dock else book.resolve(mention, table.grid.where(row.number))
        if name not in day.place_by_id:
            origins.add("places", name, table, row, f"{key}.")
        # Only a saved day keeps the dock's own name here, as it must read back exactly.
        return "" if name == book.spelling(day.dock.place) and not table.grid.is_saved else name

    def parked(truck: Truck, row: Row) -> Truck:
        yard = named(row, "yard", None)
        start = named(row, "start_place", yard)
        start = yard if start is None else start
        end = named(row, "end_place", yard or start)
        end = yard if end is None else end
        stays = truck.ends_at_last_stop or returns[row] is False
        return ENDS_AT.put(
            replace(truck, start_place=start or None), LAST_STOP if stays else end or None
        )

    return tuple(parked(t, origins.row_of("trucks", at)) for at, t in enumerate(day.trucks))


def _mentions(columns: Columns, key: str, day: Instance, known: Container[str]) -> dict[Row, Place]:
    """Give the place as each row has it: by any of its name, position and address."""
    figures = (columns.numbers(f"{key}.{part}") for part in ("x", "y", "lat", "lon"))
    cells = zip(
        columns.texts(key),
        columns.addresses(f"{key}."),
        columns.positions(f"{key}.position"),
        *figures,
        strict=True,
    )
    places = []
    for name, address, both, x, y, lat, lon in cells:
        lat, lon = (lat, lon) if both[0] is None else both
        place = Place(name, x, y, lat, lon, address=address)
        if name not in known and "." in name and not position_text(place):
            with contextlib.suppress(CellError):
                lat, lon = parse_position(name)
                place = replace(place, id="", lat=lat, lon=lon)
        places.append(place)
    return dict(
        zip(columns.table.rows, in_degrees_if_so(places, day, columns.findings), strict=True)
    )
