"""Drawing the Gantt chart."""

import math
from itertools import chain, zip_longest

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPainterPath

from dockplan.facade.day import SIDES, TOLERANCE, Side, or_infinity
from dockplan.facade.plan import HandOver, Round, Step, StepKind, Tour, TruckDay
from dockplan.facade.wording import clock
from dockplan_gui.document import Selected
from dockplan_gui.theme import Colours
from dockplan_gui.views.map.markers import paint_pin
from dockplan_gui.views.map.strokes import blend, pen, tint
from dockplan_gui.views.rounds import round_spans, rounds_as_driven
from dockplan_gui.views.timeline.layout import AXIS_HEIGHT, ROW_HEIGHT, GanttScale

_TICK_MINUTES = (5, 10, 15, 30, 60, 120, 180, 360, 720)
_MOST_HAND_OVERS = 60
_FEWEST_LETTERS = 3


def paint_bar(
    painter: QPainter,
    kind: StepKind,
    left: float,
    right: float,
    y: float,
    colour: str,
    scheme: Colours,
) -> None:
    if kind == "wait":
        painter.setPen(pen(scheme.muted, 1.4, (1.5, 2.5)))
        painter.drawLine(QLineF(left, y, right, y))
    elif kind == "drive":
        painter.fillRect(QRectF(left, y - 3, right - left, 6), tint(colour, 0.42))
    elif kind == "held up":
        painter.fillRect(QRectF(left, y - 3, right - left, 6), QColor(scheme.error))
    elif kind == "check in":
        painter.fillRect(QRectF(left, y - 5, right - left, 10), tint(colour, 0.65))
    elif kind == "break":
        painter.setPen(pen(scheme.muted))
        painter.setBrush(QColor(scheme.surface))
        painter.drawRoundedRect(QRectF(left, y - 6.5, right - left, 13), 2, 2)
        for x in (-3, 1) if right - left > 10 else ():
            painter.fillRect(QRectF((left + right) / 2 + x, y - 3.5, 2, 7), QColor(scheme.text))
    elif kind != "serve":
        box = QRectF(left, y - 6.5, right - left, 13)
        painter.fillRect(box, QColor(blend(colour, scheme.surface, 0.12)))
        hatch = Qt.BrushStyle.BDiagPattern if kind == "unload" else Qt.BrushStyle.DiagCrossPattern
        painter.setPen(pen(colour))
        painter.setBrush(QBrush(QColor(colour), hatch))
        painter.drawRoundedRect(box, 2, 2)


def paint_service(
    painter: QPainter, left: float, right: float, y: float, side: Side, colour: str, scheme: Colours
) -> QRectF:
    """Paint a stop: square for a pickup and rounded for a delivery, never too short to see."""
    width = max(right - left, 13)
    box, corner = (
        QRectF((left + right - width) / 2, y - 6, width, 12),
        1.5 if side == "pickup" else 6,
    )
    painter.setPen(pen(scheme.surface))
    painter.setBrush(QColor(colour))
    painter.drawRoundedRect(box, corner, corner)
    return box


def paint_padlock(painter: QPainter, at: QPointF, scheme: Colours) -> None:
    painter.setPen(pen(scheme.text, 1.4))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRoundedRect(QRectF(at.x() - 2.5, at.y() - 7, 5, 8), 2.5, 2.5)
    painter.fillRect(QRectF(at.x() - 4.5, at.y() - 2.5, 9, 7), QColor(scheme.text))


def paint_window(painter: QPainter, left: float, right: float, y: float, colour: QColor) -> None:
    painter.setPen(pen(colour))
    painter.drawLine(QLineF(left, y, right, y))
    painter.drawLines([QLineF(x, y - 2.5, x, y + 0.5) for x in (left, right)])


def paint_link(
    painter: QPainter, start: QPointF, end: QPointF, colour: QColor, width: float
) -> None:
    pull = QPointF(max(14.0, (end.x() - start.x()) / 2), 0)
    # Between two rounds of one truck, a straight link would lie hidden under its bars.
    sag = QPointF(0, 16 * (start.y() == end.y()))
    path = QPainterPath(start)
    path.cubicTo(start + pull + sag, end - pull + sag, end)
    painter.strokePath(path, pen(colour, width))
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(colour)
    painter.drawPolygon([end, end + QPointF(-5, -3), end + QPointF(-5, 3)])


class GanttPainter:
    """Paints the chart once. The row and the hand-overs of one `truck` stand out."""

    def __init__(
        self, painter: QPainter, scale: GanttScale, scheme: Colours, selection: Selected
    ) -> None:
        self._painter, self._scale, self._layout = painter, scale, scale.layout
        self._scheme, self._selection = scheme, selection

    def paint(self, truck: str | None, pointed: Step | None) -> None:
        painter, scale, scheme = self._painter, self._scale, self._scheme
        painter.fillRect(0, 0, scale.width, scale.height, QColor(scheme.surface))
        painter.setClipRect(0, AXIS_HEIGHT, scale.width, scale.height)
        for row in scale.rows():
            self._paint_name(row, self._layout.row_of.get(truck or "") == row)
        painter.setClipRect(scale.names_width, 0, scale.width, scale.height)
        self._paint_axis()
        painter.setClipRect(scale.names_width, AXIS_HEIGHT, scale.width, scale.height)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._paint_hand_overs(truck)
        painter.save()
        font = painter.font()
        font.setPixelSize(10)
        painter.setFont(font)
        for row in scale.rows():
            if self._layout.is_door(row):
                self._paint_door(row, truck)
            else:
                self._paint_row(row, pointed)
        painter.restore()
        self._paint_now()
        painter.setClipping(False)

    def _paint_name(self, row: int, chosen: bool) -> None:
        painter, scale, scheme = self._painter, self._scale, self._scheme
        truck, top = self._layout.names[row], scale.top + row * ROW_HEIGHT
        if chosen or row % 2:
            ground = tint(scheme.accent_soft, 0.6) if chosen else QColor(scheme.stripe)
            painter.fillRect(0, top, scale.width, ROW_HEIGHT, ground)
        if row == len(self._layout.days):
            painter.fillRect(0, top, scale.width, 1, QColor(scheme.muted))
        if not self._layout.is_door(row):
            painter.fillRect(8, top + 9, 10, 10, QColor(self._layout.colours[truck]))
        box = QRectF(24, top, scale.names_width - 28, ROW_HEIGHT)
        name = painter.fontMetrics().elidedText(
            truck, Qt.TextElideMode.ElideRight, int(box.width())
        )
        painter.setPen(QColor(scheme.error if truck in self._layout.faulty_trucks else scheme.text))
        painter.drawText(box, Qt.AlignmentFlag.AlignVCenter, name)

    def _paint_now(self) -> None:
        """Draw the line of now, and veil what is past."""
        if (now := self._layout.now) is not None:
            painter, x = self._painter, self._scale.x(now)
            painter.fillRect(QRectF(0, 0, x, self._scale.height), tint(self._scheme.surface, 0.45))
            painter.setPen(pen(self._scheme.accent, 1.5))
            painter.drawLine(QLineF(x, 0, x, self._scale.height))

    def _paint_axis(self) -> None:
        painter, scale = self._painter, self._scale
        first, last = scale.minutes(scale.names_width), scale.minutes(scale.width)
        least = (painter.fontMetrics().horizontalAdvance(clock(last)) + 30) / scale.pixels_a_minute
        step = next((s for s in _TICK_MINUTES if s >= least), 1440 * math.ceil(least / 1440))
        for minutes in range(step * math.ceil(first / step), math.ceil(last), step):
            x = round(scale.x(minutes))
            painter.setPen(QColor(self._scheme.grid))
            painter.drawLine(x, 4, x, scale.height)
            painter.setPen(QColor(self._scheme.muted))
            if x + painter.fontMetrics().horizontalAdvance(clock(minutes)) + 4 < scale.width:
                painter.drawText(x + 4, AXIS_HEIGHT - 5, clock(minutes))

    def _paint_row(self, row: int, pointed: Step | None) -> None:
        scale, day = self._scale, self._layout.days[row]
        y, colour, bars = scale.y(row), self._layout.colours[day.truck], self._layout.bars(row)
        stops, rounds = [bar for bar in bars if bar.kind == "serve"], rounds_as_driven(day)
        if len(rounds) > 1:
            self._paint_rounds(day, rounds, y)
        for number, bar in enumerate(stops):
            stands_out = bar is pointed or bar.order == self._selection.order
            self._paint_window(bar, y, number % 3, colour, stands_out)
        for bar in bars:
            left, right = scale.x(bar.start), scale.x(bar.end)
            paint_bar(self._painter, bar.kind, left, right, y, colour, self._scheme)
        boxes = {bar: self._paint_stop(bar, y) for bar in stops}
        tours = [tour for each in rounds for tour in each.tours]
        for tour, after in zip_longest(tours, tours[1:]):
            next_stop = after.visits[0].start if after and after.visits else math.inf
            self._paint_calls(tour, boxes, tour.back if tour.way_back else next_stop)
            if (day.truck, tour.round, tour.side) in self._layout.locked:
                paint_padlock(self._painter, QPointF(scale.x(tour.departure), y), self._scheme)
        if (lost := day.out_of_service) is not None:
            self._painter.setPen(QColor(self._scheme.error))
            at = QPointF(scale.x(max(lost, day.end)) + 6, y + 4)
            self._painter.drawText(at, "out of service")

    def _paint_rounds(self, day: TruckDay, rounds: list[Round], y: float) -> None:
        """Draw a line between rounds, name each over its call at the dock, and mark the chosen."""
        painter, scale, selection = self._painter, self._scale, self._selection
        for each, (first, last) in zip(rounds, round_spans(day), strict=True):
            left, right = scale.x(first), scale.x(last)
            if (selection.truck, selection.round) == (day.truck, each.number):
                band = QRectF(left, y - 17, right - left, ROW_HEIGHT)
                painter.fillRect(band, tint(self._layout.colours[day.truck], 0.22))
            painter.setPen(pen(self._scheme.text))
            if each.number > 1:
                painter.drawLine(QLineF(left, y - 8, left, y + 11))
            if each.pickup:
                left = scale.x(each.pickup.back)
            if each.delivery and each.delivery.visits:
                right = scale.x(each.delivery.visits[0].start) - 7
            name = f"Round {each.number}"
            if painter.fontMetrics().horizontalAdvance(name) + 6 > right - left:
                name = f"R{each.number}"
            painter.setPen(QColor(self._scheme.accent))
            painter.drawText(QPointF(left + 3, y - 8), name)

    def _paint_calls(self, tour: Tour, boxes: dict[Step, QRectF], until: float) -> None:
        """Give each call its number on the driver's sheet, and its place if there is room."""
        served = ([visit.steps[-1] for visit in call] for call in tour.calls)
        calls = [steps for steps in served if steps[-1] in boxes]
        limits = [*(boxes[call[0]].left() for call in calls[1:]), self._scale.x(until) + 2]
        for number, (call, limit) in enumerate(zip(calls, limits, strict=False), 1):
            first, last = boxes[call[0]], boxes[call[-1]].adjusted(-4, -4, 4, 4)
            self._painter.setPen(QColor(self._scheme.on_accent))
            self._painter.drawText(last, Qt.AlignmentFlag.AlignCenter, str(number))
            self._paint_place(call[0].place or "", first.left(), limit, first.top())

    def _paint_place(self, place: str, left: float, limit: float, top: float) -> None:
        metrics = self._painter.fontMetrics()
        name = metrics.elidedText(
            " ".join(place.split()), Qt.TextElideMode.ElideRight, int(min(200, limit - left - 3))
        )
        if name == place or len(name) > _FEWEST_LETTERS:
            self._painter.setPen(QColor(self._scheme.text))
            self._painter.drawText(QPointF(left, top - 2), name)

    def _paint_door(self, row: int, chosen: str | None) -> None:
        """Paint a door's bars, each with its truck's name on it or else in a gap after it."""
        painter, scale, bars = self._painter, self._scale, self._layout.bars(row)
        y, next_starts = scale.y(row) - 3, [scale.x(bar.start) for bar in bars[1:]]
        for bar, limit in zip(bars, [*next_starts, scale.width], strict=False):
            left, right = scale.x(bar.start), scale.x(bar.end)
            paint_bar(
                painter, bar.kind, left, right, y, self._layout.colours[bar.truck], self._scheme
            )
            painter.setPen(pen(self._scheme.text, 1.8))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            if bar.truck == chosen:
                painter.drawRoundedRect(QRectF(left - 1, y - 7.5, right - left + 2, 15), 3, 3)
            width = painter.fontMetrics().horizontalAdvance(bar.truck) + 4
            label = QRectF((left + right - width) / 2, y - 5.5, width, 11)
            if width + 6 < right - left:
                painter.fillRect(label, QColor(self._scheme.surface))
            elif width + 6 < limit - right:
                label.moveLeft(right + 2)
            else:
                continue
            painter.drawText(label.adjusted(0, -4, 0, 4), Qt.AlignmentFlag.AlignCenter, bar.truck)

    def _paint_window(self, bar: Step, y: float, lane: int, colour: str, stands_out: bool) -> None:
        stop = self._layout.instance.order_by_id[bar.order].stop(bar.side)
        left, right = self._scale.x(stop.open), self._scale.x(or_infinity(stop.close))
        if stands_out:
            self._painter.fillRect(QRectF(left, y - 9, right - left, 20), tint(colour, 0.2))
        if stop.close is not None or stop.closed or stop.open > self._layout.first:
            level = y + 8.5 + lane
            ends = [stop.open, *chain(*sorted(stop.closed)), or_infinity(stop.close)]
            for first, last in zip(ends[::2], ends[1::2], strict=True):
                first, last = max(left, self._scale.x(first)), min(right, self._scale.x(last))
                if first <= last:
                    paint_window(
                        self._painter, first, last, level, tint(colour, 1 if stands_out else 0.5)
                    )

    def _paint_stop(self, bar: Step, y: float) -> QRectF:
        painter, scheme, layout, truck = self._painter, self._scheme, self._layout, bar.truck
        left, right = self._scale.x(bar.start), self._scale.x(bar.end)
        box = paint_service(painter, left, right, y, bar.side, layout.colours[truck], scheme)
        order = layout.instance.order_by_id[bar.order]
        stop, has = order.stop(bar.side), layout.instance.truck_by_id[truck].has
        late = bar.start > or_infinity(stop.close) + TOLERANCE
        at_fault = late or stop.truck not in (None, truck) or order.needs_at(bar.side) - set(has)
        if at_fault or bar.order == self._selection.order:
            painter.setPen(pen(scheme.error if at_fault else scheme.text, 1.8))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRoundedRect(box.adjusted(-2, -2, 2, 2), 5, 5)
        if stop.truck is not None:
            paint_pin(painter, complex(box.right() - 3, y), scheme)
        return box

    def _paint_hand_overs(self, truck: str | None) -> None:
        """Paint the hand-overs; on a large day, the chosen truck's and those that hold one up."""
        layout, order, rows = self._layout, self._selection.order, self._scale.rows()
        few = len(layout.evaluation.hand_overs) <= _MOST_HAND_OVERS
        for passed in layout.evaluation.hand_overs:
            if order in passed.orders if order else truck in (passed.giver, passed.taker):
                self._paint_hand_over(passed, tint(self._scheme.text, 0.9), 1.4)
            elif few or (
                layout.row_of[passed.taker] in rows and layout.evaluation.is_waited_for(passed)
            ):
                self._paint_hand_over(passed, tint(self._scheme.muted, 0.2 if truck else 0.4), 0)

    def _paint_hand_over(self, passed: HandOver, colour: QColor, width: float) -> None:
        layout, scale = self._layout, self._scale
        unloading, loading = (
            layout.evaluation.handling_by_stop[passed.orders[0], s] for s in SIDES
        )
        if math.isfinite(loading.start):
            start = QPointF(scale.x(unloading.end), scale.y(layout.row_of[passed.giver]))
            end = QPointF(scale.x(loading.start), scale.y(layout.row_of[passed.taker]))
            paint_link(self._painter, start, end, colour, width)
