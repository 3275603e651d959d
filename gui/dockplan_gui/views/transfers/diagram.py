"""Draws the flow of goods through the dock, and lets a truck be picked from it."""

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPainterPath, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame

from dockplan.facade.wording import listing, number
from dockplan_gui import theme
from dockplan_gui.document import Selected
from dockplan_gui.views.cards import Card, paint_card
from dockplan_gui.views.map.strokes import pen, tint
from dockplan_gui.views.transfers.flow import Flow, Ribbon, TruckBox

_NODE_HEIGHT = 22
_MARGIN = 8
_WIDEST_UNIT = 110


class FlowDiagram(QAbstractScrollArea):
    picked = Signal(Selected)

    def __init__(self) -> None:
        super().__init__()
        self.flow = Flow()
        self.card: Card | None = None
        self._colours: dict[str, str] = {}
        self._truck: str | None = None
        self._round: int | None = None
        self._order: str | None = None
        self._pointer = QPointF()
        self._pointed: Ribbon | None = None
        self._narrowest_unit = 40
        self._left = self.fontMetrics().horizontalAdvance("Unloads") + 2 * _MARGIN
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAccessibleName("Hand-overs between trucks")
        self.viewport().setMouseTracking(True)
        self.horizontalScrollBar().setSingleStep(40)

    def show_flow(self, flow: Flow, colours: dict[str, str]) -> None:
        self.flow, self._colours = flow, colours
        self.card = self._pointed = None
        longest = max((node.label for node in flow.nodes), key=len, default="")
        self._narrowest_unit = min(
            _WIDEST_UNIT if any(node.round for node in flow.nodes) else 90,
            self.fontMetrics().horizontalAdvance(longest) + 10,
        )
        self._fit_scroll_bar()
        self.viewport().update()

    def highlight(self, truck: str | None, order: str | None, number: int | None = None) -> None:
        """Mark an order's hand-over, or else those of a truck, or of its round of this `number`."""
        self._truck, self._order, self._round = truck, order, number
        boxes = [
            self.box_of(node) for node in self.flow.nodes if self._is_chosen(node.truck, node.round)
        ]
        if boxes and not any(self._in_sight(box.left(), box.right()) for box in boxes):
            bar = self.horizontalScrollBar()
            bar.setValue(round(bar.value() + boxes[-1].center().x() - self.viewport().width() / 2))
        self.viewport().update()

    def box_of(self, node: TruckBox) -> QRectF:
        top = _MARGIN if node.gives else self.viewport().height() - _MARGIN - _NODE_HEIGHT
        return QRectF(self._x(node.left), top, node.width * self._unit(), _NODE_HEIGHT)

    def paintEvent(self, event: QPaintEvent) -> None:
        scheme, whole = theme.colours(), QRectF(self.viewport().rect())
        with QPainter(self.viewport()) as painter:
            painter.fillRect(whole, QColor(scheme.surface))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QColor(scheme.muted))
            rows = whole.adjusted(_MARGIN, _MARGIN + 3, 0, -_MARGIN - 3)
            painter.drawText(rows, Qt.AlignmentFlag.AlignTop, "Unloads")
            painter.drawText(rows, Qt.AlignmentFlag.AlignBottom, "Loads")
            painter.setClipRect(whole.adjusted(self._left, 0, 0, 0))
            ribbons = self._ribbons_in_sight()
            for ribbon in sorted(ribbons, key=self._stands_out):
                self._paint_ribbon(painter, ribbon)
            for node in self._nodes_in_sight():
                self._paint_node(painter, node)
            painter.setClipping(False)
            if self.card:
                paint_card(painter, self.card, self._pointer, whole, scheme)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_scroll_bar()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._pointer = event.position()
        self._pointed = self._ribbon_at(self._pointer)
        self.card = _card(self._pointed) if self._pointed else None
        self.viewport().update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        point = event.position()
        nodes = [node for node in self._nodes_in_sight() if self.box_of(node).contains(point)]
        if ribbon := self._ribbon_at(point):
            taker = ribbon.passed.taker, ribbon.passed.taker_round
            nodes += [node for node in self.flow.nodes if (node.truck, node.round or 1) == taker]
        self.picked.emit(
            Selected(truck=nodes[0].truck, round=nodes[0].round) if nodes else Selected()
        )

    def leaveEvent(self, event: QEvent) -> None:
        self.card = self._pointed = None
        self.viewport().update()

    def _room(self) -> int:
        return self.viewport().width() - self._left - _MARGIN

    def _unit(self) -> float:
        return min(max(self._room() / self.flow.width, self._narrowest_unit), _WIDEST_UNIT)

    def _x(self, position: float) -> float:
        return self._left + position * self._unit() - self.horizontalScrollBar().value()

    def _fit_scroll_bar(self) -> None:
        bar = self.horizontalScrollBar()
        bar.setRange(0, max(0, round(self.flow.width * self._unit() - self._room())))
        bar.setPageStep(self._room())

    def _in_sight(self, left: float, right: float) -> bool:
        return right > self._left and left < self.viewport().width()

    def _seen(self) -> tuple[float, float]:
        first = self.horizontalScrollBar().value() / self._unit()
        return first, first + (self._room() + _MARGIN) / self._unit()

    def _nodes_in_sight(self) -> list[TruckBox]:
        first, last = self._seen()
        return [node for node in self.flow.nodes if first - node.width < node.left < last]

    def _ribbons_in_sight(self) -> list[Ribbon]:
        """Pick the ribbons with an end in sight, as those that only pass by would be noise."""
        first, last = self._seen()
        return [
            ribbon
            for ribbon in self.flow.ribbons
            if first - ribbon.width < ribbon.top_left < last
            or first - ribbon.width < ribbon.bottom_left < last
        ]

    def _ribbon_at(self, point: QPointF) -> Ribbon | None:
        under = [
            ribbon for ribbon in self._ribbons_in_sight() if self._shape(ribbon).contains(point)
        ]
        return max(under, key=self._stands_out, default=None)

    def _stands_out(self, ribbon: Ribbon) -> bool:
        passed = ribbon.passed
        if self._order is not None:
            return self._order in passed.orders
        ends = (passed.giver, passed.giver_round), (passed.taker, passed.taker_round)
        return any(self._is_chosen(*end) for end in ends)

    def _is_chosen(self, truck: str, number: int | None) -> bool:
        return truck == self._truck and self._round in (None, number or 1)

    def _shape(self, ribbon: Ribbon) -> QPainterPath:
        top, bottom = _MARGIN + _NODE_HEIGHT, self.viewport().height() - _MARGIN - _NODE_HEIGHT
        start, end = self._x(ribbon.top_left), self._x(ribbon.bottom_left)
        wide, middle = max(2.0, ribbon.width * self._unit() - 1), (top + bottom) / 2
        path = QPainterPath(QPointF(start, top))
        path.cubicTo(start, middle, end, middle, end, bottom)
        path.lineTo(end + wide, bottom)
        path.cubicTo(end + wide, middle, start + wide, middle, start + wide, top)
        return path

    def _paint_ribbon(self, painter: QPainter, ribbon: Ribbon) -> None:
        opacity = 0.4 if self._truck is None else 0.12
        if self._stands_out(ribbon) or ribbon is self._pointed:
            opacity = 0.75
        shape = self._shape(ribbon)
        painter.fillPath(shape, tint(self._colours[ribbon.passed.giver], opacity))
        if ribbon.decides and self._is_chosen(ribbon.passed.taker, ribbon.passed.taker_round):
            painter.strokePath(shape, pen(theme.colours().text, 1.3))

    def _paint_node(self, painter: QPainter, node: TruckBox) -> None:
        scheme, box = theme.colours(), self.box_of(node)
        painter.setPen(
            pen(scheme.text, 2) if self._is_chosen(node.truck, node.round) else Qt.PenStyle.NoPen
        )
        painter.setBrush(QColor(self._colours[node.truck]))
        painter.drawRoundedRect(box, 4, 4)
        painter.setPen(QColor(scheme.on_accent))
        room = int(box.width()) - 4
        name = self.fontMetrics().elidedText(node.label, Qt.TextElideMode.ElideMiddle, room)
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, name)


def _card(ribbon: Ribbon) -> Card:
    passed = ribbon.passed
    goods = f"{listing(passed.orders)} · quantity {number(passed.quantity)}"
    title = f"{ribbon.giver} to {ribbon.taker}"
    if not ribbon.decides:
        return Card(title, ((goods, "text"),))
    return Card(title, ((goods, "text"), (f"{passed.taker} waits for this hand-over.", "warning")))
