"""A map of any day and plan, with zoom, pan, hover cards and picking."""

import time
from copy import copy
from dataclasses import replace

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import (
    QColor,
    QImage,
    QKeyEvent,
    QMouseEvent,
    QNativeGestureEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QWidget

from dockplan.facade.day import SIDES, Instance, Side
from dockplan.facade.plan import Evaluation, Plan
from dockplan_gui import theme
from dockplan_gui.document import Selected
from dockplan_gui.document.state import blank_day
from dockplan_gui.views.cards import Card, paint_card
from dockplan_gui.views.map.controls import MapControls
from dockplan_gui.views.map.frame import NOTHING, Frame
from dockplan_gui.views.map.ground.roads import Underlay
from dockplan_gui.views.map.hover import card_for, paint_hover, thing_at
from dockplan_gui.views.map.legend import paint_legend
from dockplan_gui.views.map.picture import paint_frame
from dockplan_gui.views.map.projection import Viewport, from_qt, to_qt
from dockplan_gui.views.map.scene import Scene
from dockplan_gui.views.map.sites import Sites
from dockplan_gui.views.plan_edits.dragging import is_drag

ZOOM_STEP = 1.4
# A map that takes longer than this to draw is slid about as a picture until the hand rests.
_QUICK_SECONDS = 0.03
_REST_MILLISECONDS = 90
_PAN_KEYS = {
    Qt.Key.Key_Left.value: 60,
    Qt.Key.Key_Right.value: -60,
    Qt.Key.Key_Up.value: 60j,
    Qt.Key.Key_Down.value: -60j,
}
_ZOOM_KEYS = {"+": ZOOM_STEP, "=": ZOOM_STEP, "-": 1 / ZOOM_STEP}


class MapCanvas(QWidget):
    """Draws a day and a plan. An `evaluation` set after `show_day` adds times to the cards."""

    picked = Signal(Selected)

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.frame = Frame(Scene(Sites(blank_day())), Viewport(self.width(), self.height()))
        self.evaluation: Evaluation | None = None
        self.card: Card | None = None
        self.pointer = QPointF()
        self._hovered = NOTHING
        self._fitted = True
        self._pressed: QPointF | None = None
        self._panning = False
        self._drawn: tuple[Frame, QImage] | None = None
        self._slow = False
        self._moving = QTimer(self, singleShot=True, interval=_REST_MILLISECONDS)
        self._moving.timeout.connect(self.update)
        self.controls = MapControls(self)
        self.controls.zoom_asked.connect(lambda steps: self.zoom(ZOOM_STEP**steps))
        self.controls.fit_asked.connect(self.fit)
        self.controls.sides_chosen.connect(self._show_sides)
        self.setAccessibleName("Map")
        self.setAccessibleDescription("Arrow keys pan, plus and minus zoom, 0 shows the whole day.")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMouseTracking(True)
        self.setMinimumSize(240, 160)
        theme.on_change(self._recolour)

    def show_day(
        self, instance: Instance, plan: Plan | None = None, before: Plan | None = None
    ) -> None:
        """Show a day and its plan, and mark the legs that it has lost and gained since `before`."""
        old = self.frame.scene.sites
        sites = old if instance is old.instance else Sites(instance)
        self.evaluation = None
        self._hover(NOTHING)
        self._show(replace(self.frame, scene=Scene(sites, plan, before)))
        if sites is not old:
            in_sight = self.frame.viewport.shows(self.frame.place_pixels).any()
            other_kind = sites.projection.in_degrees != old.projection.in_degrees
            if self._fitted or other_kind or not in_sight:
                self.fit()

    def redraw(self) -> None:
        """Draw again, once more of the day's map is at hand."""
        scene = copy(self.frame.scene)
        scene.roads = Underlay(scene.instance, scene.sites.projection)
        self._show(replace(self.frame, scene=scene))

    def highlight(self, selection: Selected) -> None:
        if selection != self.frame.selection:
            self._show(replace(self.frame, selection=selection))

    def fit(self) -> None:
        """Show the whole day, and keep doing so until the map is moved by hand."""
        points = self.frame.scene.sites.place_points
        self._show(replace(self.frame, viewport=Viewport.around(points, *self._extent())))
        self._fitted = True

    def zoom(self, factor: float, pixel: complex | None = None) -> None:
        view = self.frame.viewport
        self.look_at(view.zoomed(factor, view.middle if pixel is None else pixel))

    def look_at(self, viewport: Viewport) -> None:
        self._fitted = False
        self._moving.start()
        self._hover(NOTHING)
        self._show(replace(self.frame, viewport=viewport))

    def point_of(self, order: str, side: Side) -> QPointF:
        """Where a stop is drawn."""
        return to_qt(self.frame.pixels[self.frame.scene.sites.marker_of[order, side]])

    def paint_overlay(self, painter: QPainter) -> None:
        """Paint whatever follows the pointer, and so is not kept in the picture."""
        paint_hover(painter, self.frame, self._hovered, theme.colours())

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, view = theme.colours(), self.frame.viewport
        drawn, picture = self._picture()
        factor = view.zoom / drawn.viewport.zoom
        corner = (drawn.viewport.to_plane(0j) - view.centre) * view.zoom + view.middle
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(colours.land))
            size = picture.deviceIndependentSize() * factor
            painter.drawImage(QRectF(to_qt(corner), size), picture)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self.paint_overlay(painter)
            paint_legend(painter, self.frame, colours)
            if self.card:
                paint_card(painter, self.card, self.pointer, QRectF(self.rect()), colours)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.controls.arrange()
        width, height = self._extent()
        view = replace(self.frame.viewport, width=width, height=height)
        self._show(replace(self.frame, viewport=view))
        if self._fitted:
            self.fit()

    def event(self, event: QEvent) -> bool:
        pinch = Qt.NativeGestureType.ZoomNativeGesture
        if isinstance(event, QNativeGestureEvent) and event.gestureType() == pinch:
            self.zoom(1 + event.value(), from_qt(event.position()))
            return True
        return super().event(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.zoom(ZOOM_STEP ** (event.angleDelta().y() / 180), from_qt(event.position()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _PAN_KEYS:
            self.look_at(self.frame.viewport.panned(_PAN_KEYS[event.key()]))
        elif event.text() in _ZOOM_KEYS:
            self.zoom(_ZOOM_KEYS[event.text()])
        elif event.text() == "0":
            self.fit()
        elif event.key() == Qt.Key.Key_Escape and self.frame.selection != NOTHING:
            self._pick(NOTHING)
        else:
            super().keyPressEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.RightButton:
            self._pressed = self.pointer = event.position()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pressed is None:
            self.pointer = event.position()
            self._hover(thing_at(self.frame, from_qt(self.pointer)))
        elif self._panning or is_drag(self._pressed, event.position()):
            self._panning = True
            self.look_at(self.frame.viewport.panned(from_qt(event.position() - self.pointer)))
            self.setCursor(Qt.CursorShape.ClosedHandCursor)
            self.pointer = event.position()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._pressed is not None and not self._panning:
            self.clicked_at(event.position())
        self.let_go()

    def clicked_at(self, pixel: QPointF) -> None:
        self._pick(thing_at(self.frame, from_qt(pixel)))

    def leaveEvent(self, event: QEvent) -> None:
        self._hover(NOTHING)

    def let_go(self) -> None:
        """Forget the press of the mouse button, and what the pointer was over."""
        self._pressed, self._panning = None, False
        self._hovered, self.card = NOTHING, None
        self.unsetCursor()
        self.update()

    def _pick(self, selection: Selected) -> None:
        self.highlight(selection)
        self.picked.emit(selection)

    def _hover(self, thing: Selected) -> None:
        if thing != self._hovered:
            self._hovered, self.card = thing, card_for(self.frame.scene, self.evaluation, thing)
            shape = Qt.CursorShape.PointingHandCursor if self.card else Qt.CursorShape.ArrowCursor
            self.setCursor(shape)
            self.update()
        elif self.card:
            self.update()

    def _show(self, frame: Frame) -> None:
        self.frame = frame
        self.update()

    def _show_sides(self, pickups: bool, deliveries: bool) -> None:
        sides = tuple(side for side, on in zip(SIDES, (pickups, deliveries), strict=True) if on)
        self._show(replace(self.frame, sides=sides))

    def _recolour(self) -> None:
        self._show(replace(self.frame))

    def _extent(self) -> tuple[int, int]:
        return max(1, self.width()), max(1, self.height())

    def _picture(self) -> tuple[Frame, QImage]:
        ratio, drawn = self.devicePixelRatioF(), self._drawn
        may_slide = self._slow and self._moving.isActive()
        usable = drawn is not None and drawn[1].devicePixelRatio() == ratio
        if drawn and usable and (drawn[0] is self.frame or may_slide or self.draws_later()):
            return drawn
        return self.draw()

    def draws_later(self) -> bool:
        """Say whether the old picture may stay for now. A subclass that agrees draws later."""
        return False

    def draw(self) -> tuple[Frame, QImage]:
        began, ratio = time.perf_counter(), self.devicePixelRatioF()
        picture = QImage(self.size() * ratio, QImage.Format.Format_RGB32)
        picture.setDevicePixelRatio(ratio)
        with QPainter(picture) as painter:
            painter.setFont(self.font())
            paint_frame(painter, self.frame, theme.colours(), self.controls.boxes())
        self._slow = time.perf_counter() - began > _QUICK_SECONDS
        self._drawn = (self.frame, picture)
        return self._drawn
