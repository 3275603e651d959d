"""Where times and trucks fall in the Gantt chart."""

import math
from dataclasses import dataclass

from dockplan.facade.plan import Evaluation, Step, handlings_by_door
from dockplan_gui.document import Document
from dockplan_gui.views.plan_view import days_in_fleet_order, locked_tours, truck_colours
from dockplan_gui.views.timeline.bars import bars_of

ROW_HEIGHT = 28
AXIS_HEIGHT = 20
RIGHT_MARGIN = 16
_REACH = 6


class GanttLayout:
    """A row for each truck, and then for each door. Its bars are picked when first seen."""

    def __init__(self, document: Document, evaluation: Evaluation) -> None:
        self.instance, self.evaluation, plan = document.instance, evaluation, document.plan
        self.now, self.locked = plan.now if plan else None, locked_tours(plan)
        self.days = days = days_in_fleet_order(document, evaluation)
        self.colours = truck_colours(document)
        self.row_of = {day.truck: row for row, day in enumerate(days)}
        doors = handlings_by_door(self.instance.dock, days)
        self.names = [*self.row_of, *doors]
        self.faulty_trucks = {fault.truck for fault in evaluation.violations}
        tours = [tour for day in days for tour in day.tours]
        times = [time for day in days for time in (day.start, day.end)]
        times += [
            time for tour in tours for time in (tour.back, *(v.arrival for v in tour.visits[-1:]))
        ]
        finite = [time for time in times if math.isfinite(time)]
        self.first = min(finite, default=0.0) - 10
        self.minutes = max(60.0, max(finite, default=0.0) + 10 - self.first)
        self._bars = dict(enumerate(doors.values(), len(days)))

    def is_door(self, row: int) -> bool:
        return row >= len(self.days)

    def bars(self, row: int) -> list[Step]:
        if row not in self._bars:
            self._bars[row] = bars_of(self.days[row])
        return self._bars[row]


@dataclass(frozen=True)
class GanttScale:
    """Turns times and rows into pixels. `origin` is the x of midnight, `top` the first row's y."""

    layout: GanttLayout
    width: int
    height: int
    names_width: int
    origin: float
    pixels_a_minute: float
    top: int

    def x(self, minutes: float) -> float:
        return min(max(self.origin + minutes * self.pixels_a_minute, -1e5), 1e5)

    def minutes(self, x: float) -> float:
        return (x - self.origin) / self.pixels_a_minute

    def y(self, row: int) -> float:
        """Give the middle of a row's bars. Its places go above, and its windows underneath."""
        return self.top + row * ROW_HEIGHT + 17

    def rows(self) -> range:
        first = max(0, (AXIS_HEIGHT - self.top) // ROW_HEIGHT)
        return range(first, min(len(self.layout.names), (self.height - self.top) // ROW_HEIGHT + 1))

    def row_at(self, y: float) -> int | None:
        row = int((y - self.top) // ROW_HEIGHT)
        return row if y >= AXIS_HEIGHT and 0 <= row < len(self.layout.names) else None

    def bar_at(self, row: int, x: float) -> Step | None:
        """Find the bar at an x. A stop wins over its neighbours, since it may take no time."""
        if x < self.names_width:
            return None

        def distance(bar: Step) -> float:
            return max(self.x(bar.start) - x, x - self.x(bar.end), 0)

        bars = self.layout.bars(row)
        stops = [bar for bar in bars if bar.kind == "serve" and distance(bar) <= _REACH]
        return min(stops or [s for s in bars if not distance(s)], key=distance, default=None)
