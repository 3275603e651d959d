"""Editing a plan in window tests, with real mouse events."""

import time

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMenu

from dockplan_gui.views.map.view import MapView
from dockplan_gui.views.plan_edits.previewer import Previewer

LEFT = Qt.MouseButton.LeftButton


def pixel(point):
    return QPointF(point).toPoint()


def await_previews(widget):
    while any(previewer.is_busy for previewer in widget.findChildren(Previewer)):
        time.sleep(0.001)
        QApplication.processEvents()


def pick_up(widget, start, end):
    """Press at `start` and move to `end`, still holding the button."""
    start, end = pixel(start), pixel(end)
    QTest.mousePress(widget, LEFT, pos=start)
    QTest.mouseMove(widget, (start + end) / 2)
    QTest.mouseMove(widget, end)
    await_previews(widget)


def let_go(widget, point):
    QTest.mouseRelease(widget, LEFT, pos=pixel(point))
    await_previews(widget)


def drag(widget, start, end):
    pick_up(widget, start, end)
    let_go(widget, end)


def choose_from_menu(widget, point, text):
    """Right-click, and click the entry that starts with `text`."""
    at = pixel(point)
    event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, at, widget.mapToGlobal(at))
    QApplication.sendEvent(widget, event)
    menu = QApplication.activePopupWidget()
    assert isinstance(menu, QMenu)
    entry = next(a for a in menu.actions() if a.text().replace("&", "").startswith(text))
    QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(entry).center())


def map_of(window):
    return window if isinstance(window, MapView) else window.findChild(MapView)


def drag_stop_onto(window, order, side, other):
    """Drag a stop onto the same side's stop of `other`. Returns the preview that was shown."""
    view = map_of(window)
    end = view.point_of(other, side)
    pick_up(view, view.point_of(order, side), end)
    preview = view.drag.preview
    let_go(view, end)
    return preview


def pin_stop(window, order, side):
    view = map_of(window)
    choose_from_menu(view, view.point_of(order, side), "Pin")
