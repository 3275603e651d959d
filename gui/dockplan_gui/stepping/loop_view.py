"""The method's loop in a few lines, with the one at work lit up."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from dockplan.facade.stepping import Line
from dockplan_gui import theme

_INDENT = 13
_PADDING = 6


class LoopView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.lines: tuple[Line, ...] = ()
        self.lit = -1
        self.setAccessibleName("The method's loop")
        theme.on_change(self.update)

    def set_lines(self, lines: tuple[Line, ...]) -> None:
        self.lines, self.lit = lines, -1
        self.setFixedHeight(len(lines) * self._line_height())
        metrics = self.fontMetrics()
        widths = (line.depth * _INDENT + metrics.horizontalAdvance(line.text) for line in lines)
        self.setMinimumWidth(max(widths) + 2 * _PADDING)
        self.update()

    def light(self, line: int) -> None:
        self.lit = line
        self.setAccessibleDescription(self.lines[line].text)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, height = theme.colours(), self._line_height()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for index, line in enumerate(self.lines):
                box = QRectF(0, index * height, self.width(), height)
                if index == self.lit:
                    painter.setPen(Qt.PenStyle.NoPen)
                    painter.setBrush(QColor(colours.accent))
                    painter.drawRoundedRect(box, 4, 4)
                ink = colours.muted if line.stage is None else colours.text
                painter.setPen(QColor(colours.on_accent if index == self.lit else ink))
                box.setLeft(_PADDING + line.depth * _INDENT)
                painter.drawText(box, Qt.AlignmentFlag.AlignVCenter, line.text)

    def _line_height(self) -> int:
        return self.fontMetrics().height() + 6
