"""A page that is imported and built when it is first looked at."""

from collections.abc import Callable
from functools import cached_property

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from dockplan_gui.widgets.layouts import BareScrollArea


class LazyPage(BareScrollArea):
    """It scrolls, so that a large page cannot push the window off a small screen."""

    def __init__(self, name: str, build: Callable[[], QWidget]) -> None:
        super().__init__()
        self._build = build
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)

    @cached_property
    def content(self) -> QWidget:
        content = self._build()
        self.setWidget(content)
        content.show()
        return content

    def showEvent(self, event: QShowEvent) -> None:
        _ = self.content
        super().showEvent(event)
