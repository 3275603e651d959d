"""The pieces of a printed page. Each knows its height before it is drawn, so pages can be cut.

Lengths are in the pixels of a 96 dpi screen, as on the map. All text is drawn as plain text.
"""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen

from dockplan_gui.theme import LIGHT

# Cells that are drawn rather than written. A colour follows SWATCH.
TICK_BOX = "\0box"
SWATCH = "\0swatch"

_PADDING = 5
_MOST_LINES = 6
_LEFT = Qt.AlignmentFlag.AlignLeft.value | Qt.TextFlag.TextDontClip.value
_RIGHT = Qt.AlignmentFlag.AlignRight.value | Qt.TextFlag.TextDontClip.value

Style = Literal["title", "figure", "heading", "strong", "body", "label", "small", "note", "alert"]
_STYLES: dict[Style, tuple[int, bool, str]] = {
    "title": (26, True, LIGHT.text),
    "figure": (18, True, LIGHT.text),
    "heading": (15, True, LIGHT.text),
    "strong": (13, True, LIGHT.text),
    "body": (12, False, LIGHT.text),
    "label": (10, True, LIGHT.muted),
    "small": (10, False, LIGHT.muted),
    "note": (11, True, LIGHT.text),
    "alert": (12, True, LIGHT.error),
}


@dataclass(frozen=True)
class Block:
    """A piece of a page. It `clings` to the next, and `repeat` heads a page that it starts."""

    height: float
    draw: Callable[[QPainter, float], None]
    clings: bool = False
    repeat: tuple["Block", ...] = ()


class Text(NamedTuple):
    """A cell's text, with a second line in small print `below`."""

    text: str
    style: Style = "body"
    below: str = ""


class PrintColumn(NamedTuple):
    """A column of a printed table. A width of 0 takes a share of what is left."""

    title: str
    width: float = 0
    right: bool = False


Cells = Sequence[str | Text]
_Line = tuple[float, float, float, str, Style, bool]


class Typesetter:
    """Makes blocks for pages of one `width`, with `room` between their head and foot."""

    def __init__(self, width: float, room: float) -> None:
        self.width, self.room = width, room
        self._fonts = {style: _font(size, bold) for style, (size, bold, _) in _STYLES.items()}
        self._metrics = {style: QFontMetricsF(font) for style, font in self._fonts.items()}
        self._inks = {style: QColor(colour) for style, (_, _, colour) in _STYLES.items()}

    def write(
        self, painter: QPainter, area: QRectF, text: str, style: Style, right: bool = False
    ) -> None:
        """Write one line, shortened to fit."""
        painter.setFont(self._fonts[style])
        painter.setPen(self._inks[style])
        line = " ".join(text[:500].split())
        fitting = self._metrics[style].elidedText(
            line, Qt.TextElideMode.ElideRight, area.width() + 1
        )
        painter.drawText(area, _RIGHT if right else _LEFT, fitting)

    def fitted(self, title: str, texts: Iterable[str], widest: float = 100) -> PrintColumn:
        """Make a column as wide as its texts need."""
        need = max((self._advance(text[:60], "strong") for text in texts), default=0)
        return PrintColumn(
            title, min(widest, max(need, self._advance(title, "label")) + 3 * _PADDING)
        )

    def gap(self, height: float) -> Block:
        return Block(height, lambda painter, top: None, clings=True)

    def paragraph(self, text: str, style: Style = "body") -> Block:
        return self._row([Text(text, style)], [PrintColumn("")], ruled=False)

    def heading(self, text: str, aside: str = "") -> Block:
        def draw(painter: QPainter, top: float) -> None:
            self.write(painter, QRectF(0, top + 14, self.width, 20), text, "heading")
            beside = QRectF(self.width * 0.4, top + 17, self.width * 0.6, 20)
            self.write(painter, beside, aside, "body", right=True)

        return Block(38, draw, clings=True)

    def figures(self, figures: Sequence[tuple[str, str]]) -> Block:
        """Make a band of large figures, each under its label."""
        needs = [
            max(self._advance(label, "small"), self._advance(value, "figure"))
            for label, value in figures
        ]
        spare = (self.width - 20 - sum(needs)) / len(needs)

        def draw(painter: QPainter, top: float) -> None:
            painter.fillRect(QRectF(0, top, self.width, 52), QColor(LIGHT.window))
            left = 12.0
            for (label, value), need in zip(figures, needs, strict=True):
                self.write(painter, QRectF(left, top + 7, need + spare, 14), label, "small")
                self.write(painter, QRectF(left, top + 22, need + spare, 24), value, "figure")
                left += need + spare

        return Block(60, draw)

    def table(
        self, title: str, aside: str, columns: Sequence[PrintColumn], rows: Sequence[Cells]
    ) -> list[Block]:
        return self.grouped_table(title, aside, columns, [[row] for row in rows])

    def grouped_table(
        self,
        title: str,
        aside: str,
        columns: Sequence[PrintColumn],
        groups: Sequence[Sequence[Cells]],
        ruled_within: bool = False,
    ) -> list[Block]:
        """Make a table whose headings repeat on each page, and whose rows are never cut or alone.

        A group of rows stays on one page if a page can hold it. Cells beyond the last column are
        remarks, which run under the row from its third column.
        """
        head = self._row([Text(column.title, "label") for column in columns], columns, shaded=True)
        repeat = (self.heading(f"{title}, continued"), head)
        blocks = [self.heading(title, aside), Block(head.height, head.draw, clings=True)]
        room = self.room - sum(block.height for block in repeat)
        for number, group in enumerate(groups):
            ruled = [ruled_within or at == len(group) for at in range(1, len(group) + 1)]
            rows = [self._with_remarks(*pair, columns) for pair in zip(group, ruled, strict=True)]
            fits = sum(row.height for row in rows) <= room
            is_lone = len(rows) == 1 and number == 0 < len(groups) - 1
            is_before_lone = len(rows) == len(groups[-1]) == 1 and number == len(groups) - 2
            for row in rows:
                clings = is_lone or is_before_lone if row is rows[-1] else fits
                blocks.append(Block(row.height, row.draw, clings, repeat))
        return blocks

    def _with_remarks(self, cells: Cells, ruled: bool, columns: Sequence[PrintColumn]) -> Block:
        remarks = cells[len(columns) :]
        row = self._row(cells[: len(columns)], columns, ruled=ruled and not remarks)
        under = PrintColumn("", sum(column.width for column in columns[:2])), PrintColumn("")
        for left, remark in zip(range(len(remarks), 0, -1), remarks, strict=True):
            row = _stacked(row, self._row(["", remark], under, ruled=ruled and left == 1))
        return row

    def _row(
        self, cells: Cells, columns: Sequence[PrintColumn], shaded: bool = False, ruled: bool = True
    ) -> Block:
        flexible = (self.width - sum(c.width for c in columns)) / max(
            1, sum(not c.width for c in columns)
        )
        lines: list[_Line] = []
        left = height = 0.0
        for cell, column in zip(cells, columns, strict=True):
            text, style, below = Text(cell) if isinstance(cell, str) else cell
            width, top = (column.width or flexible) - 2 * _PADDING, 4.0
            parts: tuple[tuple[str, Style], ...] = ((text, style), (below, "small"))
            for words, look in parts:
                for line in self._wrapped(words, look, width):
                    lines.append((left + _PADDING, top, width, line, look, column.right))
                    top += _STYLES[look][0] * 1.25
            left, height = left + width + 2 * _PADDING, max(height, top + 4)

        def draw(painter: QPainter, top: float) -> None:
            if shaded:
                painter.fillRect(QRectF(0, top, self.width, height), QColor(LIGHT.window))
            for left, down, width, text, style, right in lines:
                self._draw_cell(painter, QRectF(left, top + down, width, 20), text, style, right)
            if ruled:
                painter.setPen(QPen(QColor(LIGHT.border), 0.8))
                painter.drawLine(QLineF(0, top + height, self.width, top + height))

        return Block(height, draw)

    def _draw_cell(
        self, painter: QPainter, area: QRectF, text: str, style: Style, right: bool
    ) -> None:
        if text == TICK_BOX:
            painter.setPen(QPen(QColor(LIGHT.text), 1))
            painter.drawRect(QRectF(area.right() - 16, area.top() + 1, 13, 13))
        elif text.startswith(SWATCH):
            colour = QColor(text.removeprefix(SWATCH))
            painter.fillRect(QRectF(area.left(), area.top() + 3, 10, 10), colour)
        else:
            self.write(painter, area, text, style, right)

    def _advance(self, text: str, style: Style) -> float:
        return self._metrics[style].horizontalAdvance(text)

    def _wrapped(self, text: str, style: Style, width: float) -> list[str]:
        """Cut a text into lines. A long word is broken, since the end of an id tells most."""
        rest = " ".join(text[:2000].split())
        lines: list[str] = []
        while (
            not rest.startswith((TICK_BOX, SWATCH))
            and len(lines) < _MOST_LINES - 1
            and self._advance(rest, style) > width
        ):
            fits = bisect_right(
                range(1, len(rest)), width, key=lambda n: self._advance(rest[:n], style)
            )
            cut = space if (space := rest.rfind(" ", 0, fits + 1)) > 0 else max(1, fits)
            lines.append(rest[:cut])
            rest = rest[cut:].lstrip()
        return [*lines, rest] if rest else lines


def _stacked(upper: Block, lower: Block) -> Block:
    """Join two blocks into one, without the padding between them."""
    down = upper.height - 8

    def draw(painter: QPainter, top: float) -> None:
        upper.draw(painter, top)
        lower.draw(painter, top + down)

    return Block(down + lower.height, draw)


def _font(size: int, bold: bool) -> QFont:
    font = QFont()
    font.setPixelSize(size)
    font.setBold(bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font
