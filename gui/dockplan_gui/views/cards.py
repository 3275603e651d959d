"""The card beside the pointer. It is painted, so a name is never taken for markup."""

from dataclasses import dataclass
from typing import Literal

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter

from dockplan_gui.theme import Colours

Tone = Literal["text", "muted", "good", "warning", "error"]

_PADDING = 9
_NARROWEST, _WIDEST = 220, 330
_OFFSET = 16
_WRAP = Qt.TextFlag.TextWordWrap.value


@dataclass(frozen=True)
class Card:
    title: str
    lines: tuple[tuple[str, Tone], ...] = ()

    @property
    def text(self) -> str:
        return "\n".join([self.title, *(line for line, _ in self.lines)])


def paint_card(
    painter: QPainter, card: Card, pointer: QPointF, within: QRectF, colours: Colours
) -> None:
    plain, bold = painter.font(), painter.font()
    bold.setWeight(QFont.Weight.DemiBold)
    rows = [(card.title, bold, colours.text)]
    rows += [(line, plain, getattr(colours, tone)) for line, tone in card.lines]
    to_the_right = within.right() - pointer.x() - _OFFSET - 3 * _PADDING
    widest = to_the_right if _NARROWEST < to_the_right < _WIDEST else _WIDEST
    room = QRectF(0, 0, min(widest, within.width() - 4 * _PADDING), 1e4)
    sizes = [QFontMetricsF(font).boundingRect(room, _WRAP, text).size() for text, font, _ in rows]
    width = min(room.width(), max(size.width() for size in sizes) + 1)
    height = sum(size.height() + 1 for size in sizes)
    box = _beside(pointer, width + 2 * _PADDING, height + 1.5 * _PADDING, within)
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(0, 0, 0, 70 if colours.dark else 22))
    painter.drawRoundedRect(box.adjusted(-1, 1, 1, 3), 8, 8)
    painter.setPen(QColor(colours.border))
    painter.setBrush(QColor(colours.surface))
    painter.drawRoundedRect(box, 6, 6)
    top = box.top() + 0.75 * _PADDING
    for (text, font, colour), size in zip(rows, sizes, strict=True):
        painter.setFont(font)
        painter.setPen(QColor(colour))
        painter.drawText(QRectF(box.left() + _PADDING, top, width, size.height()), _WRAP, text)
        top += size.height() + 1
    painter.restore()


def _beside(pointer: QPointF, width: float, height: float, within: QRectF) -> QRectF:
    left = pointer.x() + _OFFSET
    if left + width > within.right() - 4:
        left = max(within.left() + 4, pointer.x() - _OFFSET - width)
    # Away from the middle, where there is most to see.
    upper_half = pointer.y() < within.center().y()
    top = pointer.y() - height - _OFFSET / 2 if upper_half else pointer.y() + _OFFSET / 2
    top = max(within.top() + 2, min(top, within.bottom() - height - 4))
    return QRectF(round(left) + 0.5, round(top) + 0.5, round(width), round(height))
