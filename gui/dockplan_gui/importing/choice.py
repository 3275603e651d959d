"""A drop-down list that is safe to put in a scrolling panel."""

from collections.abc import Mapping

from PySide6.QtCore import Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QComboBox


class Choice(QComboBox):
    """Options by key. The wheel scrolls the panel, and never changes an answer in passing."""

    def __init__(self, name: str, options: Mapping[str, str], letters: int = 16) -> None:
        super().__init__(maxVisibleItems=20, minimumContentsLength=letters)
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.set_options(options)

    def set_options(self, options: Mapping[str, str]) -> None:
        self.clear()
        for key, text in options.items():
            self.addItem(text, key)

    def show_key(self, key: str) -> None:
        self.setCurrentIndex(self.findData(key))

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()
