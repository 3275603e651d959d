"""The first columns of a table, which stay in view while the rest scrolls under them."""

from PySide6.QtCore import QEvent, QObject, QRect, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QFrame, QTableView

from dockplan_gui import theme
from dockplan_gui.widgets.table import Index, style_table


class FrozenColumns(QTableView):
    """A second view of the table's model, laid over it only while the table is scrolled.

    It shows and selects. To edit one of its cells, the table scrolls back.
    """

    def __init__(self, table: QTableView, columns: int) -> None:
        super().__init__(table)
        self._table, self._columns = table, columns
        style_table(self, f"First columns of {table.accessibleName()}")
        self.setObjectName("grid")
        self.setModel(table.model())
        self.setSelectionModel(table.selectionModel())
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setAutoScroll(False)
        self.setEditTriggers(self.EditTrigger.NoEditTriggers)
        self.setSelectionBehavior(table.selectionBehavior())
        self.horizontalHeader().setStretchLastSection(False)
        for bar in (table.horizontalScrollBar(), table.verticalScrollBar()):
            bar.valueChanged.connect(self.follow)
        self.verticalScrollBar().valueChanged.connect(table.verticalScrollBar().setValue)
        table.horizontalHeader().sectionResized.connect(self.follow)
        table.viewport().installEventFilter(self)
        # The table scrolls while it is reset, when this view still has the old columns.
        self._is_stale = False
        table.model().modelAboutToBeReset.connect(self._wait_for_reset)
        table.model().modelReset.connect(self._catch_up)
        self.hide()

    @property
    def covered(self) -> int:
        """The width that it takes; none where that would leave no room for the other columns."""
        width = sum(map(self._table.columnWidth, range(self._columns)))
        return width if width < 0.7 * self._table.viewport().width() else 0

    def follow(self) -> None:
        if self._is_stale:
            return
        table = self._table
        self.setVisible(self.covered > 0 and table.horizontalScrollBar().value() > 0)
        if self.isHidden():
            return
        header, inside = table.horizontalHeader().geometry(), table.viewport().geometry()
        self.horizontalHeader().setFixedHeight(header.height())
        for column in range(self._columns):
            self.setColumnHidden(column, table.isColumnHidden(column))
            self.setColumnWidth(column, table.columnWidth(column))
        height = header.height() + inside.height()
        self.setGeometry(QRect(header.left(), header.top(), self.covered, height))
        self.updateGeometries()
        self.verticalScrollBar().setValue(table.verticalScrollBar().value())

    def _wait_for_reset(self) -> None:
        self._is_stale = True

    def _catch_up(self) -> None:
        self._is_stale = False
        self.follow()

    def uncover(self, index: Index) -> None:
        """After the table has scrolled to a cell, which may lie under these columns."""
        bar = self._table.horizontalScrollBar()
        if index.column() >= self._columns:
            bar.setValue(bar.value() - max(0, self.covered - self._table.visualRect(index).left()))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize and watched is self._table.viewport():
            self.follow()
        return super().eventFilter(watched, event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._table.setFocus()
        super().mousePressEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self._table.horizontalScrollBar().setValue(0)
        cell = self.indexAt(event.position().toPoint())
        self._table.edit(cell, self.EditTrigger.DoubleClicked, event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self.viewport()) as painter:
            painter.fillRect(self.width() - 1, 0, 1, self.height(), QColor(theme.colours().border))
