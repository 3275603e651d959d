"""The list of methods. Each goes by its name, as in the commands, with its title beside it."""

from collections.abc import Iterable

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QComboBox, QStyledItemDelegate, QStyleOptionViewItem

from dockplan.facade.solving import METHODS, method_named
from dockplan_gui import theme
from dockplan_gui.widgets.table import LEFT, TOOLTIP, Index
from dockplan_gui.widgets.text import plain_tooltip

_TITLE = Qt.ItemDataRole.UserRole.value + 1
_GAP = 12


class MethodBox(QComboBox):
    def __init__(self, names: Iterable[str] = METHODS) -> None:
        super().__init__(maxVisibleItems=20)
        self.setAccessibleName("Method")
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.setItemDelegate(_WithTitle(self))
        self.offer(names)

    def offer(self, names: Iterable[str]) -> None:
        for name in names:
            self.addItem(name, name)

    def showPopup(self) -> None:
        """The titles are read only now, as loading every method is slow."""
        for index in range(self.count()):
            method = method_named(self.itemData(index))
            self.setItemData(index, method.title, _TITLE)
            self.setItemData(index, plain_tooltip(method.summary), TOOLTIP)
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + _GAP)
        super().showPopup()


class _WithTitle(QStyledItemDelegate):
    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        metrics = option.fontMetrics
        width = _indent(option) + metrics.horizontalAdvance(index.data(_TITLE) or "") + _GAP
        return QSize(width, metrics.height() + 10)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        painter.setPen(QColor(theme.colours().muted))
        box = option.rect.adjusted(_indent(option), 0, 0, 0)
        painter.drawText(box, LEFT, index.data(_TITLE) or "")


def _indent(option: QStyleOptionViewItem) -> int:
    return max(map(option.fontMetrics.horizontalAdvance, METHODS)) + 2 * _GAP
