"""Where times and trucks fall in the Gantt chart."""

import math
from dataclasses import dataclass

from dockplan.model.checking.doors import calls_by_door
from dockplan.model.day.instance import Instance
from dockplan.model.plan.routes import Plan
from dockplan.model.plan.schedule import Evaluation, TruckDay
from dockplan_gui.views.timeline.spans import Span, door_span, spans_of

ROW_HEIGHT = 28
AXIS_HEIGHT = 20
RIGHT_MARGIN = 16
_REACH = 6


class Sheet:
    """A row for each truck, and then for each door. Its spans are worked out when first seen."""

    def __init__(
        self,
        instance: Instance,
        evaluation: Evaluation,
        days: list[TruckDay],
        colours: dict[str, str],
        plan: Plan,
    ) -> None:
        self.plan, self.locked = plan, {route.truck: route.locked for route in plan.routes}
        self.instance, self.evaluation = instance, evaluation
        self.days, self.colours = days, colours
        self.row_of = {day.truck: row for row, day in enumerate(days)}
        self._doors = calls_by_door(instance.dock, days)
        self.names = [*self.row_of, *self._doors]
        self.faulty_trucks = {fault.truck for fault in evaluation.violations}
        tours = [tour for day in days for tour in (day.pickup, day.delivery) if tour]
        times = [time for day in days for time in (day.start, day.end)]
        times += [time for tour in tours for time in (tour.back, tour.visits[-1].arrival)]
        finite = [time for time in times if math.isfinite(time)]
        self.first = min(finite, default=0.0) - 10
        self.minutes = max(60.0, max(finite, default=0.0) + 10 - self.first)
        self._spans: dict[int, list[Span]] = {}

    def is_door(self, row: int) -> bool:
        return row >= len(self.days)

    def spans(self, row: int) -> list[Span]:
        if row not in self._spans and self.is_door(row):
            self._spans[row] = [door_span(self.instance, c) for c in self._doors[self.names[row]]]
        elif row not in self._spans:
            self._spans[row] = spans_of(self.instance, self.days[row])
        return self._spans[row]


@dataclass(frozen=True)
class Scale:
    """`origin` is the x of midnight, and `top` the y of the first row; both move with scrolling."""

    sheet: Sheet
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
        """The middle of a row's bars; its places go above, and its windows underneath."""
        return self.top + row * ROW_HEIGHT + 17

    def rows(self) -> range:
        first = max(0, (AXIS_HEIGHT - self.top) // ROW_HEIGHT)
        return range(first, min(len(self.sheet.names), (self.height - self.top) // ROW_HEIGHT + 1))

    def row_at(self, y: float) -> int | None:
        row = int((y - self.top) // ROW_HEIGHT)
        return row if y >= AXIS_HEIGHT and 0 <= row < len(self.sheet.names) else None

    def span_at(self, row: int, x: float) -> Span | None:
        """A stop wins over its neighbours, since it may take no time at all."""
        if x < self.names_width:
            return None

        def distance(span: Span) -> float:
            return max(self.x(span.start) - x, x - self.x(span.end), 0)

        spans = self.sheet.spans(row)
        stops = [span for span in spans if span.kind == "service" and distance(span) <= _REACH]
        return min(stops or [s for s in spans if not distance(s)], key=distance, default=None)
