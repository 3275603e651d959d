"""Builds rows, columns, cards and splitters from the parts that they hold.

`row(title, 8, (status, 1), button)` is a title, a gap of 8 pixels, a status that takes the spare
room, and a button. STRETCH is an empty part that takes the spare room.
"""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QBoxLayout, QFrame, QLayout, QScrollArea, QSplitter, QWidget

Part = QWidget | QLayout | tuple[QWidget | QLayout, int] | int
# One figure for all sides, or left, top, right and bottom. None leaves them to the style.
Margins = int | tuple[int, int, int, int] | None

STRETCH = -1


def row(*parts: Part, margins: Margins = None, spacing: int = -1) -> QBoxLayout:
    return _box(QBoxLayout.Direction.LeftToRight, parts, margins, spacing)


def column(*parts: Part, margins: Margins = None, spacing: int = -1) -> QBoxLayout:
    return _box(QBoxLayout.Direction.TopToBottom, parts, margins, spacing)


def panel(layout: QLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget


def card(layout: QLayout) -> QFrame:
    """Return a panel to which the style sheet gives a border and a ground."""
    frame = QFrame()
    frame.setProperty("card", True)
    frame.setLayout(layout)
    return frame


def stacked(upper: QWidget, lower: QWidget, sizes: list[int]) -> QSplitter:
    splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
    splitter.addWidget(upper)
    splitter.addWidget(lower)
    splitter.setSizes(sizes)
    return splitter


class BareScrollArea(QScrollArea):
    """Scrolls a widget, with no frame and no ground of its own."""

    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.viewport().setAutoFillBackground(False)

    def setWidget(self, widget: QWidget) -> None:
        super().setWidget(widget)
        widget.setAutoFillBackground(False)


def _box(
    direction: QBoxLayout.Direction, parts: tuple[Part, ...], margins: Margins, spacing: int
) -> QBoxLayout:
    layout = QBoxLayout(direction)
    layout.setSpacing(spacing)
    if margins is not None:
        layout.setContentsMargins(*((margins,) * 4 if isinstance(margins, int) else margins))
    for part in parts:
        item, share = part if isinstance(part, tuple) else (part, 0)
        if isinstance(item, QWidget):
            layout.addWidget(item, share)
        elif isinstance(item, QLayout):
            layout.addLayout(item, share)
        elif item == STRETCH:
            layout.addStretch(1)
        else:
            layout.addSpacing(item)
    return layout
