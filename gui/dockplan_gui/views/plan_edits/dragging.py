"""Dragging a stop in any view, with the effect of the drop shown beside the pointer."""

from collections.abc import Callable
from functools import partial
from typing import Literal

from PySide6.QtCore import QEvent, QObject, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QApplication, QWidget

from dockplan.facade.plan import PlanEditor, Preview, StopKey, StopMove, carries
from dockplan_gui import theme
from dockplan_gui.document import Document
from dockplan_gui.tasks import TaskRunner
from dockplan_gui.views.cards import Card, paint_card
from dockplan_gui.views.plan_edits.applying import apply_preview, can_edit, preview_card
from dockplan_gui.views.plan_edits.previewer import Previewer
from dockplan_gui.views.rounds import has_round_to_spare

# Of several moves, the best is made.
Target = StopMove | tuple[StopMove, ...] | Literal["best"] | None

_ZONE_HEIGHT, _ZONE_GAP = 40, 8
_UNUSED_TRUCK = "Unused truck"


class StopDrag(QWidget):
    """Lies over `surface` during a drag, and watches its mouse at all times.

    The view says which stop is at a point, and what a drop at a point means.
    """

    changed = Signal()

    def __init__(
        self,
        document: Document,
        surface: QWidget,
        stop_at: Callable[[QPointF], StopKey | None],
        move_at: Callable[[StopKey, QPointF], StopMove | None],
        tasks: TaskRunner | None = None,
    ) -> None:
        super().__init__(surface)
        self.stop: StopKey | None = None
        self.target: Target = None
        self.preview: Preview | None = None
        self.pointer = QPointF()
        self._document, self._surface = document, surface
        self._previewer = Previewer(document, tasks, self)
        self._stop_at, self._move_at = stop_at, move_at
        self._pressed: tuple[StopKey, QPointF] | None = None
        self._zones: dict[str, Target] = {}
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.hide()
        surface.installEventFilter(self)
        document.changed.connect(self.cancel)
        document.running_changed.connect(self.cancel)

    @property
    def card(self) -> Card | None:
        if self.stop is None:
            return None
        if self.preview:
            return preview_card(self.preview)
        hint = "Drop it on a tour. Esc cancels."
        if self._previewer.is_busy:
            hint = "Checking…"
        elif self.target == "best":
            hint = "No place was found that keeps every rule."
        return Card(f"{self.stop[1].capitalize()} of {self.stop[0]}", ((hint, "muted"),))

    def zones(self) -> dict[str, QRectF]:
        """The drop targets that are no tour, by their labels.

        They keep to the right edge, unless the stop was picked up there.
        """
        width = self.fontMetrics().horizontalAdvance(_UNUSED_TRUCK) + 20
        left = self.width() - width - _ZONE_GAP
        if self._pressed and self._pressed[1].x() > left - 2 * _ZONE_GAP:
            left = _ZONE_GAP
        step = _ZONE_HEIGHT + _ZONE_GAP
        top = (self.height() - step * len(self._zones) + _ZONE_GAP) // 2
        return {
            label: QRectF(left + 0.5, top + step * index + 0.5, width, _ZONE_HEIGHT)
            for index, label in enumerate(self._zones)
        }

    def cancel(self) -> None:
        if self.stop is not None:
            self._previewer.cancel()
        self._end()

    def _end(self) -> None:
        self._pressed = None
        if self.stop is not None:
            self.stop = self.target = self.preview = None
            self._surface.setFocus()
            self.hide()
            self.changed.emit()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QMouseEvent):
            return False
        point, kind = event.position(), event.type()
        if kind == QEvent.Type.MouseButtonPress:
            self.cancel()
            left = event.button() == Qt.MouseButton.LeftButton
            # A drop that is still being worked out must not be lost to the next drag.
            is_free = can_edit(self._document) and not self._previewer.is_busy
            if left and is_free and (stop := self._stop_at(point)):
                self._pressed = (stop, point)
        elif kind == QEvent.Type.MouseMove and self._pressed:
            if self.stop is None and is_drag(self._pressed[1], point):
                self._begin(self._pressed[0])
            self._aim(point)
            return True
        elif kind == QEvent.Type.MouseButtonRelease:
            dragged = self.stop is not None
            self._drop(point)
            return dragged
        return False

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.cancel()

    def paintEvent(self, event: QPaintEvent) -> None:
        colours = theme.colours()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for label, box in self.zones().items():
                aimed = box.contains(self.pointer)
                painter.setPen(QPen(QColor(colours.accent), 1, Qt.PenStyle.DashLine))
                painter.setBrush(QColor(colours.accent if aimed else colours.accent_soft))
                painter.drawRoundedRect(box, 6, 6)
                painter.setPen(QColor(colours.on_accent if aimed else colours.text))
                painter.drawText(box, Qt.AlignmentFlag.AlignCenter, label)
            if card := self.card:
                paint_card(painter, card, self.pointer, QRectF(self.rect()), colours)

    def _begin(self, stop: StopKey) -> None:
        document, (order, side) = self._document, stop
        if (evaluation := document.evaluation) is None:
            return
        self.stop = stop
        served = order in evaluation.served
        self._zones = {"Leave out": StopMove(order, side)} if served else {"Best place": "best"}
        day = evaluation.truck_by_id.get(evaluation.carrier(order, side) or "")
        if day and has_round_to_spare(document.instance, day):
            numbers = range(len(day.rounds) + 1, 0, -1)
            self._zones["New round"] = tuple(
                StopMove(*stop, day.truck, 0, n, True) for n in numbers
            )
        idle = [t for t in document.instance.trucks if t.id not in evaluation.truck_by_id]
        if idle:
            goods = document.instance.order_by_id[order]
            able = [t for t in idle if carries(t, goods) and goods.needs_at(side) <= set(t.has)]
            truck = min(able or idle, key=lambda t: (t.fixed_cost, t.cost_per_km))
            self._zones[_UNUSED_TRUCK] = StopMove(order, side, truck.id, 0)
        document.select(order=order, side=side)
        self.setGeometry(self._surface.rect())
        self.show()
        self.raise_()
        self.setFocus()

    def _aim(self, point: QPointF) -> None:
        if self.stop is None:
            return
        self.pointer = point
        self.setGeometry(self._surface.rect())
        target = self._target_at(self.stop, point)
        if target != self.target:
            self.target, self.preview = target, None
            if target is None:
                self._previewer.cancel()
            else:
                self._previewer.ask(partial(_preview_of, self.stop, target), self._show_preview)
        self.update()
        self.changed.emit()

    def _target_at(self, stop: StopKey, point: QPointF) -> Target:
        for label, box in self.zones().items():
            if box.contains(point):
                return self._zones[label]
        return self._move_at(stop, point) if QRectF(self.rect()).contains(point) else None

    def _show_preview(self, preview: Preview | None) -> None:
        has_news = preview and (preview.is_refused or preview.plan != self._document.plan)
        self.preview = preview if has_news else None
        self.update()
        self.changed.emit()

    def _drop(self, point: QPointF) -> None:
        self._aim(point)
        preview = self.preview
        self._previewer.answer_to(partial(apply_preview, self._document))
        self._end()
        apply_preview(self._document, preview)


def _preview_of(stop: StopKey, target: Target, editor: PlanEditor) -> Preview | None:
    if isinstance(target, StopMove):
        return editor.preview(target)
    if isinstance(target, tuple):
        previews = map(editor.preview, target)
        return min(previews, key=lambda p: (len(p.broken), -round(p.profit_change, 2)))
    return editor.preview_best_opening(stop[0])


def is_drag(pressed: QPointF, now: QPointF) -> bool:
    return (now - pressed).manhattanLength() >= QApplication.startDragDistance() / 2
