"""The map of the open day: it follows the document, and edits its plan and its places."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QAction, QColor, QContextMenuEvent, QMouseEvent, QPainter, QShowEvent

from dockplan.facade.day import Place
from dockplan.facade.plan import StopKey, StopMove, move_into_gap
from dockplan_gui import theme
from dockplan_gui.document import Document, Selected
from dockplan_gui.tasks import TaskRunner
from dockplan_gui.views.cards import Card
from dockplan_gui.views.map import place_edits
from dockplan_gui.views.map.canvas import MapCanvas
from dockplan_gui.views.map.frame import NOTHING
from dockplan_gui.views.map.hover import thing_at
from dockplan_gui.views.map.markers import paint_ring
from dockplan_gui.views.map.projection import from_qt, to_qt
from dockplan_gui.views.map.scene import Scene
from dockplan_gui.views.map.strokes import pen, tint
from dockplan_gui.views.map.tours import paint_changes
from dockplan_gui.views.plan_edits.actions import PlanActions
from dockplan_gui.views.plan_edits.dragging import StopDrag, is_drag
from dockplan_gui.widgets.text import menu_text
from dockplan_gui.widgets.turns import Turns

_DROP_REACH = 14.0


class MapView(MapCanvas):
    """Shows the open day. A drag moves a stop, or with Edit places on, the place itself."""

    def __init__(self, document: Document, tasks: TaskRunner | None = None) -> None:
        super().__init__()
        self._document, self._turns = document, Turns.of(document)
        self._stale = True
        self._held: tuple[str, QPointF] | None = None
        self._moved: Place | None = None
        self._previewed: Scene | None = None
        self.edit_places = self.controls.add_switch("Edit places", "Add places and drag them")
        self.edit_places.toggled.connect(self._repaint)
        self._add_here = QAction("&Add a place here", self)
        self._add_here.triggered.connect(lambda: self._add_place(self.pointer))
        self._put_here = QAction(self)
        self._put_here.triggered.connect(lambda: self._put_selected(self.pointer))
        self.drag = StopDrag(document, self, self._stop_at, self._move_at, tasks)
        self.drag.changed.connect(self._follow_drag)
        self.addActions(PlanActions.of(document).actions)
        self.picked.connect(self._select)
        document.changed.connect(self._refresh_soon)
        document.live_plan_changed.connect(self._refresh_soon)
        document.loaded.connect(self._show_new_day)
        document.selection_changed.connect(self._follow_selection)

    def showEvent(self, event: QShowEvent) -> None:
        if self._stale:
            self._refresh()

    def draws_later(self) -> bool:
        if later := self._turns.needed and not self._moving.isActive():
            self._turns.later(self._draw_and_show)
        return later

    def paint_overlay(self, painter: QPainter) -> None:
        super().paint_overlay(painter)
        colours, frame = theme.colours(), self.frame
        if scene := self._previewed:
            painter.fillRect(self.rect(), tint(colours.land, 0.45))
            paint_changes(painter, frame, scene.removed, scene.added, colours)
        if self.drag.stop:
            self._paint_lead(painter, from_qt(self.point_of(*self.drag.stop)), self.drag.pointer)
        elif self._moved:
            origin = frame.place_pixels[frame.scene.sites.place_number[self._moved.id]]
            self._paint_lead(painter, origin, self.pointer)
        elif hint := self._hint():
            self._paint_hint(painter, hint)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        place = self.frame.place_at(from_qt(event.position()))
        edits = self.edit_places.isChecked() and event.button() == Qt.MouseButton.LeftButton
        self._held = (place, event.position()) if edits and place is not None else None

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._held is None:
            super().mouseMoveEvent(event)
        elif self._moved or is_drag(self._held[1], event.position()):
            self.pointer = event.position()
            self._moved = self._place_at(self._held[0], self.pointer)
            self.card = Card(self._moved.id, ((place_edits.position_text(self._moved), "muted"),))
            self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        held, moved, self._held, self._moved = self._held, self._moved, None, None
        if held is None:
            super().mouseReleaseEvent(event)
            return
        self.let_go()
        if moved:
            self._put(f"Move {moved.id}", moved)
        self._document.select(place=held[0])

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self.edit_places.isChecked() and self.frame.place_at(from_qt(event.position())) is None:
            self._add_place(event.position())
        else:
            self.mousePressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self.let_go()
        self.pointer = QPointF(event.pos())
        thing, own = thing_at(self.frame, from_qt(self.pointer)), [self._add_here]
        if thing == NOTHING and (name := self._document.selection.place):
            self._put_here.setText(f"&Put {menu_text(name[:40])} here")
            own.append(self._put_here)
        elif event.reason() == QContextMenuEvent.Reason.Mouse:
            self._select(thing)
        PlanActions.of(self._document).show_menu(self, event.globalPos(), *own)

    def clicked_at(self, pixel: QPointF) -> None:
        if self._unplaced():
            self._put_selected(pixel)
        else:
            super().clicked_at(pixel)

    def _unplaced(self) -> str:
        """The selected place, if it is not on the map."""
        name = self._document.selection.place or ""
        return "" if name in self.frame.scene.sites.place_number else name

    def _put_selected(self, pixel: QPointF) -> None:
        if name := self._document.selection.place:
            self._put(f"Move {name}", self._place_at(name, pixel))

    def _refresh_soon(self) -> None:
        self._turns.soon(self._refresh)

    def _draw_and_show(self) -> None:
        self.draw()
        self.update()

    def _show_new_day(self) -> None:
        self._drawn = None
        self._refresh()
        self.fit()

    def _refresh(self) -> None:
        document = self._document
        self._stale = not self.isVisible()
        if self._stale:
            return
        if document.instance is not self.frame.scene.instance:
            self._held = self._moved = None
        self.show_day(document.instance, document.shown_plan)
        self.highlight(document.selection)
        self.evaluation = None if document.live_plan else document.evaluation

    def _repaint(self) -> None:
        self.update()

    def _follow_selection(self) -> None:
        self.highlight(self._document.selection)

    def _select(self, thing: Selected) -> None:
        self._document.select(
            order=thing.order,
            truck=thing.truck,
            place=thing.place,
            side=thing.side,
            round=thing.round,
        )

    def _stop_at(self, point: QPointF) -> StopKey | None:
        marker = None if self.edit_places.isChecked() else self.frame.marker_at(from_qt(point))
        return self.frame.scene.sites.stops[marker] if marker else None

    def _move_at(self, stop: StopKey, point: QPointF) -> StopMove | None:
        """Say what a drop means: on a leg, just there; on another tour's stop, its best place."""
        frame, scene, (order, side) = self.frame, self.frame.scene, stop
        own, marker = scene.sites.marker_of[stop], frame.marker_at(from_qt(point))
        if marker == own or scene.plan is None:
            return None
        if marker and (truck := scene.truck_name(marker)):
            if scene.sites.stops[marker][1] != side:
                return StopMove(order, side, truck)
            number = int(scene.round_of[marker])
            same_tour = (truck, number) == (scene.truck_name(own), scene.round_of[own])
            position = int(scene.position_of[marker]) if same_tour else None
            return StopMove(order, side, truck, position, number)
        legs = frame.legs.where(scene.can_take(frame.legs, side))
        legs = legs.where((legs.origin != own) & (legs.target != own))
        if (leg := frame.leg_at(from_qt(point), legs, _DROP_REACH)) is None:
            return None
        return move_into_gap(scene.plan, order, side, scene.slot_on(legs, leg, side))

    def _follow_drag(self) -> None:
        self.let_go()
        scene, preview = self.frame.scene, self.drag.preview
        if preview is None:
            self._previewed = None
        elif self._previewed is None or self._previewed.plan is not preview.plan:
            self._previewed = Scene(scene.sites, preview.plan, before=scene.plan)
        self.update()

    def _place_at(self, name: str, pixel: QPointF) -> Place:
        point = self.frame.viewport.to_plane(from_qt(pixel))
        return place_edits.place_at(name, self.frame.scene.sites.projection, point)

    def _add_place(self, pixel: QPointF) -> None:
        place = self._place_at(place_edits.new_place_name(self._document.instance), pixel)
        self._put(f"Add {place.id}", place)
        self._document.select(place=place.id)

    def _put(self, label: str, place: Place) -> None:
        document = self._document
        # The map holds still, so that the place stays where it was put.
        self.look_at(self.frame.viewport)
        document.apply(label, instance=place_edits.with_place(document.instance, place))
        if document.instance.roads and not document.instance.map:
            document.notify("This day's distances come from its road table, not from the map.")

    def _hint(self) -> str:
        if name := self._unplaced():
            return f"Click where {name[:30]} is, or look it up (Ctrl+G)."
        if self.edit_places.isChecked():
            return "Drag a place to move it. Double-click to add one."
        if not self._document.instance.orders:
            return "No orders yet. Import an order list, or add orders in the table."
        return ""

    def _paint_hint(self, painter: QPainter, hint: str) -> None:
        colours, metrics = theme.colours(), self.fontMetrics()
        width = metrics.horizontalAdvance(hint) + 24
        box = QRectF((self.width() - width) / 2, 8, width, metrics.height() + 10)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(colours.accent_soft))
        painter.drawRoundedRect(box, box.height() / 2, box.height() / 2)
        painter.setPen(QColor(colours.text))
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, hint)

    def _paint_lead(self, painter: QPainter, origin: complex, pointer: QPointF) -> None:
        accent = theme.colours().accent
        painter.setPen(pen(accent, 1.2, (3, 3)))
        painter.drawLine(to_qt(origin), pointer)
        paint_ring(painter, from_qt(pointer), 6, accent)
