"""Leads each problem of an imported day back to the cell that it came from."""

from dockplan.files.sheets.to_cells.grid import Row
from dockplan.files.sheets.to_day.findings import Findings
from dockplan.files.sheets.to_day.table_in_sheet import SheetTable
from dockplan.maps.places import is_on_a_grid
from dockplan.model.day.instance import Instance, Place
from dockplan.model.day.validation import AWAITING_MAP, validate
from dockplan.model.errors import Problem, Section

_COORDINATES = ("lat", "lon", "x", "y")


class Origins:
    """The row of each order and truck by its index, and of each place by its id."""

    def __init__(self) -> None:
        self._rows: dict[tuple[Section, int | str | None], tuple[SheetTable, Row, str]] = {}

    def add(
        self,
        section: Section,
        index: int | str | None,
        table: SheetTable,
        row: Row,
        prefix: str = "",
    ) -> None:
        """Note a record's row. `prefix` is that of a place which an order or a truck defines."""
        self._rows.setdefault((section, index), (table, row, prefix))

    def row_of(self, section: Section, index: int) -> Row:
        return self._rows[section, index][1]

    def report(self, instance: Instance, findings: Findings) -> None:
        for problem in (each for each in validate(instance) if each.field != AWAITING_MAP):
            is_place = problem.section == "places" and problem.index is not None
            name = instance.places[problem.index or 0].id if is_place else problem.index
            if origin := self._rows.get((problem.section, name)):
                self._locate(problem, origin, instance, findings)
            else:
                findings.problems.append(problem)

    def _locate(
        self,
        problem: Problem,
        origin: tuple[SheetTable, Row, str],
        instance: Instance,
        findings: Findings,
    ) -> None:
        table, row, prefix = origin
        key, message = prefix + problem.field, problem.message
        side = key.rpartition(".")[0]
        stand_ins = [f"{side}.window", f"{side}.open"] if key.endswith(("open", "close")) else []
        if problem.field in _COORDINATES and problem.index is not None:
            stand_ins = [prefix + part for part in ("position", "address", "place", "town", "id")]
            stand_ins += [side, prefix + "postcode"]
            if message == "is missing" and instance.places[problem.index].position is None:
                message = _lost(instance.places[problem.index], instance)
        elif key in ("start_place", "end_place"):
            stand_ins = ["yard"]
        elif key.endswith("closed"):
            stand_ins = [f"{side}.window"]
        elif key.endswith("service_minutes"):
            stand_ins = ["service_minutes"]
        elif message.startswith("duplicate id") and problem.index is not None:
            message = self._duplicate(problem.section, problem.index, instance) or message
        column = next((name for name in (key, *stand_ins) if name in table.columns), None)
        if column is None:
            findings.problems.append(Problem(message, table.where(row, ""), table.label(key)))
        else:
            table.reject(findings, row, column, message)

    def _duplicate(self, section: Section, index: int, instance: Instance) -> str:
        records = getattr(instance, section)
        name = records[index].id
        first = self._rows.get((section, next(i for i, r in enumerate(records) if r.id == name)))
        return f'duplicate id: "{name}" is also in row {first[1].number}' if first else ""


def _lost(place: Place, day: Instance) -> str:
    lacking = f'no position is given for "{place.id}", and the day has none for it'
    if day.map:
        wanted = (
            f'the address of "{place.id}", {place.address},' if place.address else f'"{place.id}"'
        )
        return f"{wanted} was not found on the map; give its street and town, or its position"
    means = (
        "or give a road table" if is_on_a_grid(day) else "or its town, or use a map or road table"
    )
    return f"{lacking}; add its latitude and longitude to the list or the day's places, {means}"
