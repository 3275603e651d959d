"""Every stop of the plan in driving order, with its arrival, wait and load."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QPoint, QPointF
from PySide6.QtWidgets import QFrame, QTableView

from dockplan.facade.day import Instance, Side
from dockplan.facade.plan import (
    OTHER_SIDE,
    Evaluation,
    Slot,
    Step,
    StopKey,
    StopMove,
    TruckDay,
    Violation,
    Visit,
    at_door,
    move_into_gap,
)
from dockplan.facade.wording import clock, listing, number
from dockplan_gui import theme
from dockplan_gui.document import Document
from dockplan_gui.tasks import TaskRunner
from dockplan_gui.views.describing import km_text, window_text
from dockplan_gui.views.plan_edits.actions import PlanActions
from dockplan_gui.views.plan_edits.dragging import StopDrag
from dockplan_gui.views.plan_table import PlanTable
from dockplan_gui.views.plan_view import PlanView, days_in_fleet_order, locked_tours, truck_colours
from dockplan_gui.views.rounds import begins_in_place, end_text, rounds_as_driven
from dockplan_gui.widgets.layouts import column
from dockplan_gui.widgets.table import RowsModel, ViewColumn


class RouteRow(NamedTuple):
    """A stop, or with no `visit` either end of a tour. `position` 0 is the start.

    `steps` are those since the row above, of which the note names the breaks.
    """

    truck: str
    round: int
    side: Side
    position: int
    what: str
    place: str
    load: float
    steps: Sequence[Step]
    km: float | None = None
    arrival: float | None = None
    departure: float | None = None
    visit: Visit | None = None
    handling: Step | None = None
    # Of a last stop, where no row follows to show the faults of the whole tour.
    ends_tour: bool = False

    @property
    def stop(self) -> StopKey | None:
        return (self.visit.order, self.side) if self.visit else None

    @property
    def wait(self) -> str:
        return number(self.visit.wait, 0) if self.visit and self.visit.wait >= 0.5 else ""


class RoutesView(PlanView):
    def __init__(self, document: Document, tasks: TaskRunner | None = None) -> None:
        super().__init__(document, "Routes", "each stop's arrival, wait and load")
        self._colours: dict[str, str] = {}
        self._faults: dict[tuple[str | None, str | None], list[Violation]] = {}
        self._several_rounds: set[str] = set()
        self._locked: set[tuple[str, int, Side]] = set()
        self.model = RowsModel(self._columns(), self)
        self.table = PlanTable(self.model, "Stops in driving order")
        self.table.customContextMenuRequested.connect(self._show_menu)
        self.table.picked.connect(self._select_row)
        self._drop_line = QFrame(self.table.viewport(), frameShape=QFrame.Shape.Box)
        self._drop_line.hide()
        self.drag = StopDrag(document, self.table.viewport(), self._stop_at, self._move_at, tasks)
        self.drag.changed.connect(self._show_drop_line)
        self.content.setLayout(column(self.table, margins=0))

    def rebuild(self, evaluation: Evaluation) -> None:
        self._colours, self._faults = truck_colours(self.document), {}
        self._locked = locked_tours(self.document.plan)
        for fault in evaluation.violations:
            self._faults.setdefault((fault.truck, fault.order), []).append(fault)
        days = days_in_fleet_order(self.document, evaluation)
        self._several_rounds = {day.truck for day in days if len(day.rounds) > 1}
        self.model.columns = self._columns()
        scrolled = self.table.verticalScrollBar().value()
        self.table.show_rows([row for day in days for row in _rows(self.document.instance, day)])
        self.table.verticalScrollBar().setValue(scrolled)
        if not days:
            self.show_no_tours()

    def show_selection(self) -> None:
        if (current := self.table.selected) and self._is_selected(current):
            return
        if (found := self.table.follow(self._is_selected)) is not None:
            above = self.model.index(max(0, found - 1), 0)
            self.table.scrollTo(above, QTableView.ScrollHint.PositionAtTop)

    def _columns(self) -> list[ViewColumn[RouteRow]]:
        rounds: ViewColumn[RouteRow] = ViewColumn("Round", lambda row: str(row.round))
        return [
            ViewColumn("Truck", lambda r: r.truck, swatch=lambda r: self._colours.get(r.truck)),
            *([rounds] if self._several_rounds else []),
            ViewColumn("Stop", lambda row: row.what),
            ViewColumn("Order", lambda row: row.visit.order if row.visit else ""),
            ViewColumn("Place", lambda row: row.place),
            ViewColumn("Window", self._window),
            ViewColumn("Drive (km)", lambda row: _or_blank(km_text, row.km), numeric=True),
            ViewColumn("Arrives", lambda row: _or_blank(clock, row.arrival), numeric=True),
            ViewColumn("Waits (min)", lambda row: row.wait, numeric=True),
            ViewColumn("Leaves", lambda row: _or_blank(clock, row.departure), numeric=True),
            ViewColumn("Load", lambda row: number(row.load), numeric=True),
            ViewColumn("Note", self._note, swatch=self._fault_colour),
        ]

    def _window(self, row: RouteRow) -> str:
        order = self.document.instance.order_by_id.get(row.visit.order) if row.visit else None
        return window_text(order.stop(row.side)) if order else ""

    def _faults_of(self, row: RouteRow) -> list[str]:
        if row.visit is None and not row.position:
            return []
        keys = [(row.truck, row.visit.order if row.visit else None)]
        keys += [(row.truck, None)] * row.ends_tour
        faults = (fault for key in keys for fault in self._faults.get(key, []))
        texts = [fault.message for fault in faults if fault.round in (None, row.round)]
        return [text for text in texts if row.side in text or OTHER_SIDE[row.side] not in text]

    def _fault_colour(self, row: RouteRow) -> str | None:
        return theme.colours().error if self._faults_of(row) else None

    def _note(self, row: RouteRow) -> str:
        notes = self._faults_of(row)
        if row.visit:
            order = self.document.instance.order_by_id.get(row.visit.order)
            if order and (pin := order.stop(row.side).truck):
                notes.append(f"Pinned to {pin}.")
        if work := row.handling:
            goods = listing(work.orders) + at_door(self.document.instance.dock, work)
            notes.append(f"{work.kind.capitalize()}s {goods}, {_hours(work)}.")
        if not row.position and (row.truck, row.round, row.side) in self._locked:
            notes.append("This tour is locked.")
        notes += [f"Break {_hours(s)} {s.where}." for s in row.steps if s.kind == "break"]
        return " ".join(notes)

    def _is_selected(self, row: RouteRow) -> bool:
        selection = self.document.selection
        if selection.order is None:
            return row.truck == selection.truck and selection.round in (None, row.round)
        return row.stop == (selection.order, selection.side or row.side)

    def _select_row(self, row: RouteRow) -> None:
        if row.visit:
            self.document.select(order=row.visit.order, side=row.side)
        else:
            is_one_of_several = row.truck in self._several_rounds
            self.document.select(truck=row.truck, round=row.round if is_one_of_several else None)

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

    def _move_at(self, stop: StopKey, point: QPointF) -> StopMove | None:
        if (edge := self._edge_at(point)) is None or self.document.plan is None:
            return None
        row, gap, _ = edge
        if row.side != stop[1]:
            return StopMove(*stop, row.truck, round=row.round)
        return move_into_gap(self.document.plan, *stop, Slot(row.truck, gap, row.round))

    def _show_drop_line(self) -> None:
        drag, edge = self.drag, self._edge_at(self.drag.pointer)
        in_zone = any(box.contains(drag.pointer) for box in drag.zones().values())
        exact = (
            isinstance(drag.target, StopMove) and drag.target.position is not None and not in_zone
        )
        self._drop_line.setVisible(exact and edge is not None)
        if edge:
            self._drop_line.setGeometry(0, edge[2] - 1, self.table.viewport().width(), 2)


def _rows(instance: Instance, day: TruckDay) -> Iterator[RouteRow]:
    """Give a truck's rows. Steps between tours go with the next row, or else with the last."""
    shown = 0
    tours = [(each, tour) for each in rounds_as_driven(day) for tour in each.tours]
    for own, tour in tours:
        row, is_pickup = partial(RouteRow, day.truck, own.number, tour.side), tour.side == "pickup"
        leaves, is_last = day.steps.index(tour.steps[0], shown), tour is tours[-1][1]
        loads = (0.0, tour.load) if is_pickup else (tour.load, 0.0)
        start = "Leaves the yard" if tour is tours[0][1] else "Drives on"
        start = "Begins" if begins_in_place(instance, tour) else start
        yield row(
            0, "Leaves the dock" if tour.origin == instance.dock.place else start, tour.origin,
            loads[0], day.steps[shown:leaves], departure=tour.departure,
            handling=None if is_pickup else own.loading,
        )  # fmt: skip
        end = end_text(instance, day, tour) or "Ends its day" * is_last
        numbers = (number for number, call in enumerate(tour.calls, 1) for _ in call)
        for at, (call, v) in enumerate(zip(numbers, tour.visits, strict=True), 1):
            yield row(
                at, f"{tour.side.capitalize()} {call}", v.place, v.load, v.steps, v.leg_km,
                v.arrival, v.departure, v, ends_tour=not end and v is tour.visits[-1],
            )  # fmt: skip
        shown = leaves + len(tour.steps)
        if end:
            place = None if day.ends_on_the_road(tour) else tour.destination
            yield row(
                len(tour.visits) + 1, end, place or "",
                loads[1], (*tour.way_back, *(day.steps[shown:] if is_last else ())),
                tour.steps[-1].km if tour.way_back and math.isfinite(tour.km) else None, tour.back,
                handling=own.unloading if is_pickup else None,
            )  # fmt: skip


def _or_blank(wording: Callable[[float], str], figure: float | None) -> str:
    return "" if figure is None else wording(figure)


def _hours(step: Step) -> str:
    return f"{clock(step.start)}–{clock(step.end)}"
