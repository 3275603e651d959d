"""Labels and tooltips in which a name like <b>x</b> stays text."""

import html
import re
from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QWidget

from dockplan_gui.widgets.layouts import STRETCH, column

Widget = TypeVar("Widget", bound=QWidget)


def named(widget: Widget, name: str) -> Widget:
    """The widget, with the name that a screen reader gives it."""
    widget.setAccessibleName(name)
    return widget


def plain_tooltip(text: str) -> str:
    """Qt guesses whether a tooltip is HTML, so it is always given HTML."""
    return f'<p style="white-space: pre-wrap">{html.escape(text)}</p>' if text else ""


def menu_text(text: str) -> str:
    """In menus, tabs and buttons an ampersand would mark a shortcut."""
    return text.replace("&", "&&")


def without_menu_marks(text: str) -> str:
    return re.sub(r"&(.)", r"\1", text).removesuffix("…")


def sentence(text: str) -> str:
    """With a capital first letter; `str.capitalize` would also change the names in it."""
    return text[:1].upper() + text[1:]


def restyle(widget: QWidget, name: str, value: object) -> None:
    """Set a property that the style sheet selects on."""
    if widget.property(name) != value:
        widget.setProperty(name, value)
        widget.style().unpolish(widget)
        widget.style().polish(widget)
        widget.update()


class PlainLabel(QLabel):
    """`role` is "", "muted", "heading", "good", "warning" or "error"."""

    def __init__(self, text: str = "", role: str = "", *, wrap: bool = False) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
        self.setText(text)
        self.setProperty("role", role)

    def set_role(self, role: str) -> None:
        restyle(self, "role", role)

    def scale_font(self, factor: float) -> None:
        font = self.font()
        font.setPointSizeF(font.pointSizeF() * factor)
        self.setFont(font)


class EmptyState(QWidget):
    """Stands in for a view that has nothing to show, and says what to do next."""

    def __init__(self, title: str = "", hint: str = "") -> None:
        super().__init__()
        self.title = PlainLabel(title, "heading", wrap=True)
        self.hint = PlainLabel(hint, "muted", wrap=True)
        for label in (self.title, self.hint):
            label.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.setLayout(column(STRETCH, self.title, self.hint, STRETCH))

    def set_text(self, title: str, hint: str = "") -> None:
        self.title.setText(title)
        self.hint.setText(hint)
