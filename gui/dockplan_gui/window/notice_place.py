"""Where the window's notice lies."""

from PySide6.QtCore import QEvent, QObject, QPoint
from PySide6.QtWidgets import QBoxLayout

from dockplan_gui.widgets.notice import NoticeLine
from dockplan_gui.window.workspaces import Workspaces

_NARROWEST = 520
_GAP = 16
_PLACE_CHANGED = (QEvent.Type.Move, QEvent.Type.Resize, QEvent.Type.Show)


class NoticePlace(QObject):
    """In the Plan workspace it floats beside the bottom tabs and grows upwards, so that it takes
    no room from the timeline and moves nothing. Elsewhere it lies below the work.
    """

    def __init__(self, notice: NoticeLine, layout: QBoxLayout, workspaces: Workspaces) -> None:
        super().__init__(notice)
        self._notice, self._layout, self._workspaces = notice, layout, workspaces
        notice.setParent(layout.parentWidget())
        notice.said.connect(self._place)
        workspaces.currentChanged.connect(self._place)
        workspaces.plan.results.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in _PLACE_CHANGED:
            self._place()
        return False

    def _place(self) -> None:
        notice, tabs = self._notice, self._workspaces.plan.results
        centre = notice.parentWidget()
        self._layout.removeWidget(notice)
        if self._workspaces.currentWidget() is not self._workspaces.plan or centre is None:
            self._layout.addWidget(notice)
            return
        beside = tabs.width() - tabs.tabBar().sizeHint().width() - _GAP
        width = beside if beside >= _NARROWEST else tabs.width()
        bottom = tabs.tabBar().height() - 2 if beside >= _NARROWEST else 0
        height = notice.heightForWidth(width)
        corner = tabs.mapTo(centre, QPoint(tabs.width() - width, bottom - height))
        notice.setGeometry(corner.x(), corner.y(), width, height)
        notice.raise_()
