"""The scrolling Gantt chart, with its mouse and keys."""

from dataclasses import replace

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import (
    QContextMenuEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QAbstractScrollArea, QFrame

from dockplan.facade.plan import Step, StopKey, StopMove
from dockplan_gui import theme
from dockplan_gui.document import Document
from dockplan_gui.tasks import TaskRunner
from dockplan_gui.views.cards import Card, paint_card
from dockplan_gui.views.describing import truck_card
from dockplan_gui.views.plan_edits.actions import PlanActions
from dockplan_gui.views.plan_edits.dragging import StopDrag
from dockplan_gui.views.plan_view import selected_truck
from dockplan_gui.views.rounds import has_round_to_spare, round_spans, rounds_as_driven
from dockplan_gui.views.timeline.bars import step_card
from dockplan_gui.views.timeline.layout import (
    AXIS_HEIGHT,
    RIGHT_MARGIN,
    ROW_HEIGHT,
    GanttLayout,
    GanttScale,
)
from dockplan_gui.views.timeline.painting import GanttPainter

_MOST_ZOOM = 40.0
_ZOOM_KEYS = {"+": 1.5, "=": 1.5, "-": 1 / 1.5, "0": 0.0}
_ROW_KEYS = {Qt.Key.Key_Up.value: -1, Qt.Key.Key_Down.value: 1}
_STOP_KEYS = {Qt.Key.Key_Left.value: -1, Qt.Key.Key_Right.value: 1}


class GanttChart(QAbstractScrollArea):
    def __init__(self, document: Document, tasks: TaskRunner | None = None) -> None:
        super().__init__()
        self._document = document
        self._layout: GanttLayout | None = None
        self._zoom = 1.0
        self._names_width = 60
        self._truck: str | None = None
        self._pointer = QPointF()
        self._pointed: Step | None = None
        self.card: Card | None = None
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAccessibleName("Timeline of each truck and door")
        self.setAccessibleDescription("Up and down choose a truck, left and right a stop.")
        self.viewport().setMouseTracking(True)
        self.verticalScrollBar().setSingleStep(ROW_HEIGHT)
        self.horizontalScrollBar().setSingleStep(40)
        self.drag = StopDrag(document, self.viewport(), self._stop_at, self._move_at, tasks)
        self.drag.changed.connect(self._point_at_nothing)

    @property
    def scale(self) -> GanttScale | None:
        if (layout := self._layout) is None:
            return None
        view, names = self.viewport(), self._names_width
        rate = self._zoom * self._plot_width() / layout.minutes
        origin = names - self.horizontalScrollBar().value() - layout.first * rate
        top = AXIS_HEIGHT - self.verticalScrollBar().value()
        return GanttScale(layout, view.width(), view.height(), names, origin, rate, top)

    def show_layout(self, layout: GanttLayout | None) -> None:
        self._layout = layout
        if layout:
            longest = max(layout.names, key=len, default="")
            self._names_width = min(170, self.fontMetrics().horizontalAdvance(longest) + 42)
            self._fit_scroll_bars()
        self._point_at_nothing()

    def show_selection(self) -> None:
        self._truck = selected_truck(self._document)
        if self._layout and (row := self._layout.row_of.get(self._truck or "")) is not None:
            bar, room = self.verticalScrollBar(), self.viewport().height() - AXIS_HEIGHT
            bar.setValue(min(max(bar.value(), (row + 1) * ROW_HEIGHT - room), row * ROW_HEIGHT))
        self.viewport().update()

    def zoom(self, factor: float, x: float) -> None:
        bar, old = self.horizontalScrollBar(), self._zoom
        self._zoom = min(max(old * factor, 1.0), _MOST_ZOOM)
        anchor = x - self._names_width
        scrolled = (bar.value() + anchor) * self._zoom / old - anchor
        self._fit_scroll_bars()
        bar.setValue(round(scrolled))
        self._point_at_nothing()

    def paintEvent(self, event: QPaintEvent) -> None:
        if (scale := self.scale) is None:
            return
        scheme, truck = theme.colours(), self._truck
        if isinstance(self.drag.target, StopMove):
            truck = self.drag.target.truck
        with QPainter(self.viewport()) as painter:
            GanttPainter(painter, scale, scheme, self._document.selection).paint(
                truck, self._pointed
            )
            if self.card:
                paint_card(
                    painter, self.card, self._pointer, QRectF(self.viewport().rect()), scheme
                )

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_scroll_bars()

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        self._point_at_nothing()

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.zoom(1.3 ** (event.angleDelta().y() / 120), event.position().x())
        else:
            super().wheelEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._pointer = event.position()
        truck, self._pointed = self._at(self._pointer)
        self.card = self._card(truck, self._pointed) if truck is not None else None
        self.viewport().update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if stop := self._stop_at(event.position()):
            self._document.select(order=stop[0], side=stop[1])
        else:
            truck, bar = self._at(event.position())
            self._document.select(truck=truck, round=self._round_of(bar))

    def leaveEvent(self, event: QEvent) -> None:
        self._point_at_nothing()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        PlanActions.of(self._document).show_menu(self, event.globalPos())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        layout = self._layout
        row = layout.row_of.get(self._truck or "") if layout else None
        if layout and event.key() in _ROW_KEYS:
            row = 0 if row is None else row + _ROW_KEYS[event.key()]
            self._document.select(truck=layout.days[min(max(row, 0), len(layout.days) - 1)].truck)
        elif layout and event.key() in _STOP_KEYS:
            self._step_along(layout.bars(row or 0), _STOP_KEYS[event.key()])
        elif event.text() in _ZOOM_KEYS:
            self.zoom(_ZOOM_KEYS[event.text()], self.viewport().width() / 2)
        else:
            super().keyPressEvent(event)

    def _step_along(self, bars: list[Step], step: int) -> None:
        stops, selection = [s for s in bars if s.kind == "serve"], self._document.selection
        keys = [(bar.order, bar.side) for bar in stops]
        now = (selection.order, selection.side)
        index = next((at + step for at, key in enumerate(keys) if key == now), 0)
        if 0 <= index < len(stops) and (scale := self.scale):
            self._document.select(order=stops[index].order, side=stops[index].side)
            if not scale.names_width < (x := scale.x(stops[index].start)) < scale.width:
                bar = self.horizontalScrollBar()
                bar.setValue(round(bar.value() + x - scale.width / 2))

    def _plot_width(self) -> int:
        return max(50, self.viewport().width() - self._names_width - RIGHT_MARGIN)

    def _fit_scroll_bars(self) -> None:
        rows, room = len(self._layout.names) if self._layout else 0, self.viewport().height()
        self.verticalScrollBar().setRange(0, max(0, rows * ROW_HEIGHT + AXIS_HEIGHT - room))
        self.verticalScrollBar().setPageStep(room - AXIS_HEIGHT)
        self.horizontalScrollBar().setRange(0, round((self._zoom - 1) * self._plot_width()))
        self.horizontalScrollBar().setPageStep(self._plot_width())

    def _point_at_nothing(self) -> None:
        self.card = self._pointed = None
        self.viewport().update()

    def _at(self, point: QPointF) -> tuple[str | None, Step | None]:
        if (scale := self.scale) is None or (row := scale.row_at(point.y())) is None:
            return None, None
        bar = scale.bar_at(row, point.x())
        if scale.layout.is_door(row):
            return (bar.truck if bar else None), bar
        return scale.layout.days[row].truck, bar

    def _round_of(self, bar: Step | None) -> int | None:
        """Find the round in which a bar is drawn, if its truck makes several."""
        if bar is None or self._layout is None:
            return None
        rounds = rounds_as_driven(self._layout.evaluation.truck_by_id[bar.truck])
        on_tours = (each.number for each in rounds for tour in each.tours if bar in tour.steps)
        return next(on_tours, bar.round) if len(rounds) > 1 else None

    def _card(self, truck: str, bar: Step | None) -> Card | None:
        instance, evaluation = self._document.instance, self._document.evaluation
        if bar is None:
            on_name = self._pointer.x() < self._names_width
            return truck_card(instance, evaluation, truck) if on_name else None
        return step_card(instance, evaluation, bar) if evaluation else None

    def _stop_at(self, point: QPointF) -> StopKey | None:
        bar = self._at(point)[1]
        return (bar.order, bar.side) if bar and bar.kind == "serve" else None

    def _move_at(self, stop: StopKey, point: QPointF) -> StopMove | None:
        """Say what a drop means: within a tour's hours, just there; elsewhere, the best place.

        That is the best in the round at that time, or in a new one before or after the truck's day.
        """
        if (scale := self.scale) is None or (row := scale.row_at(point.y())) is None:
            return None
        if scale.layout.is_door(row):
            return None
        day, minutes = scale.layout.days[row], scale.minutes(point.x())
        move = StopMove(*stop, day.truck)
        if point.x() < scale.names_width:
            return move
        for each, (first, last) in zip(rounds_as_driven(day), round_spans(day), strict=True):
            tour = each.pickup if stop[1] == "pickup" else each.delivery
            if tour and tour.departure <= minutes <= tour.back:
                earlier = sum(v.start < minutes for v in tour.visits if v.order != stop[0])
                return replace(move, position=earlier, round=each.number)
            if first <= minutes <= last:
                return replace(move, round=each.number)
        if has_round_to_spare(self._document.instance, day):
            return replace(move, round=1 if minutes < day.start else None, is_new_round=True)
        return move
