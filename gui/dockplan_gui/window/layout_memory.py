"""The window's size and its splitters, kept from one run to the next."""

from PySide6.QtCore import QByteArray, QSize
from PySide6.QtWidgets import QWidget

from dockplan_gui import settings
from dockplan_gui.window.plan_page import PlanPage

FIRST_SIZE = QSize(1480, 900)
ROOM_FOR_FRAME = QSize(0, 32)


def remember_layout(window: QWidget, page: PlanPage) -> None:
    geometry = bytes(window.saveGeometry().toHex().data()).decode()
    settings.remember(geometry=geometry, columns=page.columns.sizes(), rows=page.rows.sizes())


def restore_layout(window: QWidget, page: PlanPage) -> None:
    geometry = QByteArray.fromHex(settings.recall("geometry", "").encode())
    if not window.restoreGeometry(geometry):
        window.resize(FIRST_SIZE.boundedTo(window.screen().availableSize() - ROOM_FOR_FRAME))
    for key, splitter in (("columns", page.columns), ("rows", page.rows)):
        sizes: list[int] = settings.recall(key, [])
        if len(sizes) == 2 and all(isinstance(size, int) and 0 < size < 10**5 for size in sizes):
            splitter.setSizes(sizes)
