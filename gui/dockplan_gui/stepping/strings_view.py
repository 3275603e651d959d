"""The four strings before and after a move: each gene above its bit, the changed ones marked."""

from PySide6.QtCore import QEvent, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QHelpEvent, QMouseEvent, QPainter, QPaintEvent, QPen, QWheelEvent
from PySide6.QtWidgets import QAbstractScrollArea, QApplication, QFrame, QToolTip

from dockplan.facade.day import Instance
from dockplan.facade.stepping import StringPair
from dockplan_gui import theme
from dockplan_gui.widgets.text import plain_tooltip

_SIDE_TITLES = {"delivery": "Delivery string", "pickup": "Pickup string"}
_MOST_PAIRS = 5
_GAP = 3
_SIDE_GAP = 7
_OVERVIEW = 7
_CENTRE = Qt.AlignmentFlag.AlignCenter


class StringsView(QAbstractScrollArea):
    """Strings that are wider than the view get a strip below that shows where the changes are."""

    order_picked = Signal(str, str)

    def __init__(self) -> None:
        super().__init__()
        self.pairs: tuple[StringPair, ...] = ()
        self._names: list[str] = []
        self._trucks: list[str] = []
        self._instance: Instance | None = None
        self._name_width = 0
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.viewport().setAutoFillBackground(False)
        self.setAccessibleName("The four strings")
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumHeight(_MOST_PAIRS * (self._pair_height() + _GAP) + _SIDE_GAP + 22)
        theme.on_change(self.viewport().update)

    def show_strings(self, instance: Instance, pairs: tuple[StringPair, ...]) -> None:
        if instance is not self._instance:
            self._instance = instance
            self._names = [order.id for order in instance.orders]
            self._trucks = [truck.id for truck in instance.trucks]
            longest = max(self._names + self._trucks, key=len, default="")[:9]
            self._name_width = self.fontMetrics().horizontalAdvance(longest) + 12
        self.pairs = pairs
        self._fit_scroll_bar()
        self._scroll_to_a_change()
        self.viewport().update()

    def cell(self, row: int, position: int) -> QRectF:
        width, height = self._cell_width(), self._pair_height()
        left = self._titles_width() + position * width - self.horizontalScrollBar().value()
        top = 1 + row * (height + _GAP) + _SIDE_GAP * (self.pairs[row].side != self.pairs[0].side)
        return QRectF(left + 1, top, width - 2, height)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for row in range(len(self.pairs)):
                self._paint_titles(painter, row)
            painter.setClipRect(self.viewport().rect().adjusted(self._titles_width(), 0, 0, 0))
            for row, pair in enumerate(self.pairs):
                shown = self._shown_positions()
                truck = self._truck_at(pair, shown.start)
                for position in shown:
                    self._paint_gene(painter, row, position, truck)
                    truck += pair.genes[position] >= len(self._names)
            painter.setClipping(False)
            if self.horizontalScrollBar().maximum():
                self._paint_overview(painter)

    def resizeEvent(self, event: object) -> None:
        self._fit_scroll_bar()

    def wheelEvent(self, event: QWheelEvent) -> None:
        QApplication.sendEvent(self.horizontalScrollBar(), event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if found := self._under(event.position().x(), event.position().y()):
            pair, position = found
            if pair.genes[position] < len(self._names):
                self.order_picked.emit(self._names[pair.genes[position]], pair.side)

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            found = self._under(event.pos().x(), event.pos().y())
            text = self._explain(*found) if found else ""
            QToolTip.showText(event.globalPos(), plain_tooltip(text))
            return True
        return super().viewportEvent(event)

    def _explain(self, pair: StringPair, position: int) -> str:
        gene, truck = pair.genes[position], self._truck_at(pair, position)
        if gene >= len(self._names):
            return f"Separator: {self._trucks[truck]} ends, {self._trucks[truck + 1]} begins"
        if not pair.bits[position]:
            return f"{self._names[gene]} is switched off"
        return f"{self._trucks[truck]} makes the {pair.side} of {self._names[gene]}"

    def _paint_titles(self, painter: QPainter, row: int) -> None:
        colours, pair, cell = theme.colours(), self.pairs[row], self.cell(row, 0)
        box = QRectF(0, cell.top(), self._titles_width() - 8, cell.height())
        if row == 0 or self.pairs[row - 1].side != pair.side:
            painter.setPen(QColor(colours.text))
            painter.drawText(box, Qt.AlignmentFlag.AlignTop, _SIDE_TITLES[pair.side])
            place = Qt.AlignmentFlag.AlignBottom
        else:
            place = Qt.AlignmentFlag.AlignVCenter
        painter.setPen(QColor(colours.muted))
        painter.drawText(box, place | Qt.AlignmentFlag.AlignRight, pair.moment)

    def _paint_gene(self, painter: QPainter, row: int, position: int, truck: int) -> None:
        colours, pair, box = theme.colours(), self.pairs[row], self.cell(row, position)
        gene, on = pair.genes[position], pair.bits[position]
        is_order = gene < len(self._names)
        fill = QColor(colours.truck(truck))
        fill.setAlpha(70 if on and is_order else 0)
        painter.setBrush(fill)
        if position in pair.marked:
            painter.setPen(QPen(QColor(colours.text), 2))
        else:
            painter.setPen(QPen(QColor(colours.border), 1) if not on else Qt.PenStyle.NoPen)
        painter.drawRoundedRect(box.adjusted(0.5, 0.5, -0.5, -0.5), 4, 4)
        upper = box.adjusted(0, 1, 0, -box.height() / 2 + 1)
        painter.setPen(QColor(colours.text if on else colours.muted))
        if is_order:
            self._paint_name(painter, upper, self._names[gene])
        else:
            bar = QRectF(box.left() + 3, box.top() + 3, 3, box.height() - 6)
            painter.fillRect(bar, QColor(colours.text))
            upper.setLeft(bar.right())
            self._paint_name(painter, upper, self._trucks[truck + 1])
        painter.setPen(QColor(colours.muted))
        painter.drawText(upper.translated(0, box.height() / 2 - 2), _CENTRE, "1" if on else "0")

    def _paint_name(self, painter: QPainter, box: QRectF, name: str) -> None:
        room = int(box.width()) - 2
        name = self.fontMetrics().elidedText(name, Qt.TextElideMode.ElideLeft, room)
        painter.drawText(box, _CENTRE, name)

    def _paint_overview(self, painter: QPainter) -> None:
        """The genes that changed on the upper side, along the scroll bar."""
        scale = self.viewport().width() / len(self.pairs[0].genes)
        top = self.viewport().height() - _OVERVIEW
        for position in self._upper_marks():
            tick = QRectF(position * scale, top, max(2.0, scale), _OVERVIEW - 1)
            painter.fillRect(tick, QColor(theme.colours().text))

    def _upper_marks(self) -> set[int]:
        upper = self.pairs[0].side
        return {mark for pair in self.pairs if pair.side == upper for mark in pair.marked}

    def _scroll_to_a_change(self) -> None:
        marks = next((pair.marked for pair in self.pairs if pair.marked), None)
        if marks and not any(mark in self._shown_positions()[1:-1] for mark in marks):
            self.horizontalScrollBar().setValue((min(marks) - 2) * self._cell_width())

    def _fit_scroll_bar(self) -> None:
        room = self.viewport().width() - self._titles_width()
        bar = self.horizontalScrollBar()
        bar.setRange(0, max(0, self._length() * self._cell_width() - room))
        bar.setPageStep(room)
        bar.setSingleStep(self._cell_width())

    def _under(self, x: float, y: float) -> tuple[StringPair, int] | None:
        for row, pair in enumerate(self.pairs if x >= self._titles_width() else ()):
            for position in self._shown_positions():
                if self.cell(row, position).contains(x, y):
                    return pair, position
        return None

    def _shown_positions(self) -> range:
        start, width = self.horizontalScrollBar().value(), self._cell_width()
        end = start + self.viewport().width() - self._titles_width()
        return range(start // width, min(self._length(), end // width + 1))

    def _truck_at(self, pair: StringPair, position: int) -> int:
        orders = len(self._names)
        return sum(gene >= orders for gene in pair.genes[:position])

    def _length(self) -> int:
        return len(self.pairs[0].genes) if self.pairs else 0

    def _cell_width(self) -> int:
        """Short strings spread out, up to a point."""
        room = (self.viewport().width() - self._titles_width()) // max(1, self._length())
        return max(self._name_width, 24, min(room, 56))

    def _pair_height(self) -> int:
        return 2 * self.fontMetrics().height()

    def _titles_width(self) -> int:
        return self.fontMetrics().horizontalAdvance(_SIDE_TITLES["delivery"]) + 16
