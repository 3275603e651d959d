"""A page that is imported and built when it is first looked at."""

from collections.abc import Callable
from functools import cached_property

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QFrame, QScrollArea, QWidget


class LazyPage(QScrollArea):
    """It scrolls, so that a large page cannot push the window off a small screen."""

    def __init__(self, name: str, build: Callable[[], QWidget]) -> None:
        super().__init__()
        self._build = build
        self.setAccessibleName(name)
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.viewport().setAutoFillBackground(False)

    @cached_property
    def content(self) -> QWidget:
        content = self._build()
        self.setWidget(content)
        content.setAutoFillBackground(False)
        content.show()
        return content

    def showEvent(self, event: QShowEvent) -> None:
        _ = self.content
        super().showEvent(event)
