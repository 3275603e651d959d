"""A line in the window, where a dialog would be in the way."""

from collections.abc import Callable

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QAccessible, QAccessibleEvent
from PySide6.QtWidgets import QFrame, QPlainTextEdit, QPushButton, QToolButton, QWidget

from dockplan_gui.widgets.dialogs import Button, Dialog
from dockplan_gui.widgets.layouts import column, row
from dockplan_gui.widgets.text import PlainLabel, named, restyle

_TONES = ("error", "warning", "good", "info")
MOST_LINES = 3
MOST_CHARACTERS = 420
GOOD_NEWS_MILLISECONDS = 10_000


class NoticeLine(QFrame):
    """Hidden until it has something to say. A long text keeps its rest behind a button."""

    said = Signal()

    def __init__(self, fleeting: bool = False) -> None:
        """Where it is `fleeting`, good news goes away by itself."""
        super().__init__()
        self._fleeting = fleeting
        self.text = ""
        self.tone = "info"
        self._on_action: Callable[[], object] | None = None
        self.label = PlainLabel(wrap=True)
        self.label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.action_button = QPushButton()
        self.action_button.clicked.connect(self._act)
        self._more = QPushButton("Show all")
        self._more.clicked.connect(lambda: show_long_text(self, "Details", self.text))
        close = named(QToolButton(), "Dismiss the notice")
        close.setText("×")
        close.clicked.connect(self.clear)
        buttons = self.action_button, self._more, close
        self.setLayout(row((self.label, 1), *buttons, margins=(10, 2, 4, 2)))
        self._expiry = QTimer(self, singleShot=True, interval=GOOD_NEWS_MILLISECONDS)
        self._expiry.timeout.connect(self.clear)
        self.hide()

    def say(
        self, text: str, tone: str = "info", action: tuple[str, Callable[[], object]] | None = None
    ) -> None:
        """`tone` is "info", "good", "warning" or "error"; `action` is a button and its effect."""
        self.text, self.tone = text, tone
        short = "\n".join(text.split("\n")[:MOST_LINES])[:MOST_CHARACTERS]
        self.label.setText(short if short == text else short + " …")
        self._more.setVisible(short != text)
        label, self._on_action = action or ("", None)
        self.action_button.setText(label)
        self.action_button.setVisible(action is not None)
        self.setAccessibleName(short)
        restyle(self, "tone", tone)
        self.setVisible(bool(text))
        self._expiry.stop()
        if self._fleeting and tone == "good" and not action:
            self._expiry.start()
        if text:
            self.said.emit()
            QAccessible.updateAccessibility(QAccessibleEvent(self, QAccessible.Event.Alert))

    def add(self, text: str, tone: str) -> None:
        """The graver of the two comes first. A button stays."""
        if text not in self.text:
            parts = sorted([(self.text, self.tone), (text, tone)], key=lambda p: _TONES.index(p[1]))
            action = self._on_action and (self.action_button.text(), self._on_action)
            said = [part for part in parts if part[0]]
            self.say("\n".join(words for words, _ in said), said[0][1], action)

    def clear(self) -> None:
        self.say("")

    def _act(self) -> None:
        action = self._on_action
        self.clear()
        if action:
            action()


class ReadingDialog(Dialog):
    """Shows one widget above a Close button."""

    def __init__(self, parent: QWidget, title: str, body: QWidget) -> None:
        super().__init__(parent, title, Button.Close)
        self.setLayout(column(body, self.buttons))


def show_long_text(parent: QWidget, title: str, text: str) -> None:
    body = named(QPlainTextEdit(text, readOnly=True, tabChangesFocus=True), title)
    dialog = ReadingDialog(parent, title, body)
    dialog.resize(720, 420)
    dialog.open()
