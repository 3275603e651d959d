"""Every stop of the plan in driving order, with its arrival, wait and load."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain

from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtWidgets import QFrame, QTableView, QVBoxLayout

from dockplan.insight.edits import Move, StopKey, move_into_gap
from dockplan.model.checking.doors import door_name
from dockplan.model.day.instance import TOLERANCE, Instance, Side
from dockplan.model.plan.schedule import Break, Evaluation, Handling, Tour, TruckDay, Visit
from dockplan.model.wording import clock, listing, number
from dockplan.reasons.openings import Slot
from dockplan_gui import theme
from dockplan_gui.document import Document
from dockplan_gui.tasks import TaskRunner
from dockplan_gui.views.describing import km_text, window_text
from dockplan_gui.views.plan_edits.actions import PlanActions
from dockplan_gui.views.plan_edits.dragging import StopDrag
from dockplan_gui.views.plan_view import PlanView, days_in_fleet_order, locked_tours, truck_colours
from dockplan_gui.widgets.table import RowsModel, ViewColumn, style_table


@dataclass(frozen=True)
class RouteRow:
    """A stop, or with no `visit` the dock at either end of a tour. `position` 0 is the start."""

    day: TruckDay
    tour: Tour
    position: int
    visit: Visit | None = None

    @property
    def stop(self) -> StopKey | None:
        return (self.visit.order, self.tour.side) if self.visit else None

    @property
    def what(self) -> str:
        if self.visit:
            return f"{self.tour.side.capitalize()} {self.position}"
        if self.position:
            return "Out of service" if self.day.ends_on_the_road(self.tour) else "Back at the dock"
        return "Leaves the dock"

    @property
    def arrival(self) -> str:
        if self.visit:
            return clock(self.visit.arrival)
        return clock(self.tour.back) if self.position else ""

    @property
    def wait(self) -> str:
        wait = self.visit.wait if self.visit else 0.0
        return number(wait, 0) if wait >= 0.5 else ""

    @property
    def departure(self) -> str:
        if self.visit:
            return clock(self.visit.departure)
        return "" if self.position else clock(self.tour.departure)

    @property
    def load(self) -> str:
        if self.visit:
            return number(self.visit.load)
        is_full = bool(self.position) == (self.tour.side == "pickup")
        return number(self.tour.load if is_full else 0)

    @property
    def breaks(self) -> list[Break]:
        """Those since the row above. The ones at the dock go with whichever row comes next."""
        tours = [tour for tour in (self.day.pickup, self.day.delivery) if tour]
        ends = [[tour.departure, *(v.departure for v in tour.visits), tour.back] for tour in tours]
        times, at = (
            [-math.inf, *chain(*ends)],
            self.position + tours.index(self.tour) * len(ends[0]),
        )
        until = times[at + 1] - TOLERANCE if at + 2 < len(times) else math.inf
        return [rest for rest in self.day.breaks if times[at] - TOLERANCE <= rest.start < until]

    @property
    def km(self) -> str:
        if self.visit:
            return km_text(self.visit.leg_km)
        home = self.tour.km - sum(visit.leg_km for visit in self.tour.visits)
        return km_text(home) if self.position and math.isfinite(home) else ""


class RoutesView(PlanView):
    def __init__(self, document: Document, tasks: TaskRunner | None = None) -> None:
        super().__init__(document, "Routes", "each stop's arrival, wait and load")
        self._colours: dict[str, str] = {}
        self._faults: dict[tuple[str | None, str | None], list[str]] = {}
        self._locked: set[tuple[str, Side]] = set()
        self._following = False
        self.model = RowsModel(self._columns(), self)
        self.table = QTableView()
        self.table.setModel(self.model)
        style_table(self.table, "Stops in driving order")
        self.table.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.table.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.table.customContextMenuRequested.connect(self._show_menu)
        self.table.selectionModel().selectionChanged.connect(self._select_row)
        self._drop_line = QFrame(self.table.viewport(), frameShape=QFrame.Shape.Box)
        self._drop_line.hide()
        self.drag = StopDrag(document, self.table.viewport(), self._stop_at, self._move_at, tasks)
        self.drag.changed.connect(self._show_drop_line)
        layout = QVBoxLayout(self.content)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.table)

    def rebuild(self, evaluation: Evaluation) -> None:
        self._colours, self._faults = truck_colours(self.document), {}
        self._locked = locked_tours(self.document)
        for fault in evaluation.violations:
            self._faults.setdefault((fault.truck, fault.order), []).append(fault.message)
        days = days_in_fleet_order(self.document, evaluation)
        scrolled = self.table.verticalScrollBar().value()
        self.model.set_rows([row for day in days for row in _rows(day)])
        for column in range(self.model.columnCount() - 1):
            self.table.resizeColumnToContents(column)
            self.table.setColumnWidth(column, min(260, self.table.columnWidth(column) + 14))
        self.table.verticalScrollBar().setValue(scrolled)
        if not days:
            self.show_no_tours()

    def show_selection(self) -> None:
        current = self._selected_row()
        if current and self._is_selected(current):
            return
        rows = (index for index, row in enumerate(self.model.rows) if self._is_selected(row))
        self._following = True
        if (found := next(rows, None)) is None:
            self.table.clearSelection()
        else:
            self.table.selectRow(found)
            above = self.model.index(max(0, found - 1), 0)
            self.table.scrollTo(above, QTableView.ScrollHint.PositionAtTop)
        self._following = False

    def _columns(self) -> list[ViewColumn[RouteRow]]:
        return [
            ViewColumn(
                "Truck", lambda r: r.day.truck, swatch=lambda r: self._colours.get(r.day.truck)
            ),
            ViewColumn("Stop", lambda row: row.what),
            ViewColumn("Order", lambda row: row.visit.order if row.visit else ""),
            ViewColumn("Place", self._place),
            ViewColumn("Window", self._window),
            ViewColumn("Drive (km)", lambda row: row.km, numeric=True),
            ViewColumn("Arrives", lambda row: row.arrival, numeric=True),
            ViewColumn("Waits (min)", lambda row: row.wait, numeric=True),
            ViewColumn("Leaves", lambda row: row.departure, numeric=True),
            ViewColumn("Load", lambda row: row.load, numeric=True),
            ViewColumn("Note", self._note, swatch=self._fault_colour),
        ]

    def _place(self, row: RouteRow) -> str:
        is_lost = row.position and not row.visit and row.day.ends_on_the_road(row.tour)
        return "" if is_lost else (row.visit or self.document.instance.dock).place

    def _window(self, row: RouteRow) -> str:
        order = self.document.instance.order_by_id.get(row.visit.order) if row.visit else None
        return window_text(order.stop(row.tour.side)) if order else ""

    def _faults_of(self, row: RouteRow) -> list[str]:
        if row.visit is None and not row.position:
            return []
        faults = self._faults.get((row.day.truck, row.visit.order if row.visit else None), [])
        other = "delivery" if row.tour.side == "pickup" else "pickup"
        return [text for text in faults if row.tour.side in text or other not in text]

    def _fault_colour(self, row: RouteRow) -> str | None:
        return theme.colours().error if self._faults_of(row) else None

    def _note(self, row: RouteRow) -> str:
        notes = self._faults_of(row)
        if row.visit:
            order = self.document.instance.order_by_id.get(row.visit.order)
            if order and (pin := order.stop(row.tour.side).truck):
                notes.append(f"Pinned to {pin}.")
        elif row.tour.side == "pickup" and row.position:
            notes += _handled(self.document.instance, "pickup", row.day.unloading)
        elif row.tour.side == "delivery" and not row.position:
            notes += _handled(self.document.instance, "delivery", row.day.loading)
        if not row.position and (row.day.truck, row.tour.side) in self._locked:
            notes.append("This tour is locked.")
        return " ".join([*notes, *map(_rested, row.breaks)])

    def _is_selected(self, row: RouteRow) -> bool:
        selection = self.document.selection
        if selection.order is None:
            return row.day.truck == selection.truck
        return row.stop == (selection.order, selection.side or row.tour.side)

    def _selected_row(self) -> RouteRow | None:
        chosen = self.table.selectionModel().selectedIndexes()
        return self.model.rows[chosen[0].row()] if chosen else None

    def _select_row(self) -> None:
        if self._following or (row := self._selected_row()) is None:
            return
        if row.visit:
            self.document.select(order=row.visit.order, side=row.tour.side)
        else:
            self.document.select(truck=row.day.truck)

    def _show_menu(self, at: QPoint) -> None:
        PlanActions.of(self.document).show_menu(self, self.table.viewport().mapToGlobal(at))

    def _stop_at(self, point: QPointF) -> StopKey | None:
        index = self.table.rowAt(round(point.y()))
        return self.model.rows[index].stop if index >= 0 else None

    def _edge_at(self, point: QPointF) -> tuple[RouteRow, int, int] | None:
        """The row under the pointer, the gap of its tour that is meant, and that gap's height."""
        if (index := self.table.rowAt(round(point.y()))) < 0:
            return None
        row, top = self.model.rows[index], self.table.rowViewportPosition(index)
        height = self.table.rowHeight(index)
        below = point.y() > top + height / 2 if row.visit else row.position == 0
        return row, row.position - 1 + below, top + height * below

    def _move_at(self, stop: StopKey, point: QPointF) -> Move | None:
        if (edge := self._edge_at(point)) is None or self.document.plan is None:
            return None
        row, gap, _ = edge
        if row.tour.side != stop[1]:
            return Move(*stop, row.day.truck)
        return move_into_gap(self.document.plan, *stop, Slot(row.day.truck, gap))

    def _show_drop_line(self) -> None:
        drag, edge = self.drag, self._edge_at(self.drag.pointer)
        in_zone = any(box.contains(drag.pointer) for box in drag.zones().values())
        exact = isinstance(drag.target, Move) and drag.target.position is not None and not in_zone
        self._drop_line.setVisible(exact and edge is not None)
        if edge:
            self._drop_line.setGeometry(0, edge[2] - 1, self.table.viewport().width(), 2)


def _rows(day: TruckDay) -> Iterator[RouteRow]:
    for tour in filter(None, (day.pickup, day.delivery)):
        yield RouteRow(day, tour, 0)
        yield from (RouteRow(day, tour, at, visit) for at, visit in enumerate(tour.visits, 1))
        yield RouteRow(day, tour, len(tour.visits) + 1)


def _handled(instance: Instance, side: Side, handling: Handling | None) -> list[str]:
    if handling is None:
        return []
    door, verb = (
        door_name(instance.dock, side, handling),
        "Unloads" if side == "pickup" else "Loads",
    )
    when = f"{clock(handling.start)}–{clock(handling.end)}"
    return [f"{verb} {listing(handling.orders)}{door and ' at ' + door}, {when}."]


def _rested(rest: Break) -> str:
    return f"Break {clock(rest.start)}–{clock(rest.end)} {rest.where}."
