"""Commands that move the keyboard's focus, or act on the widget that has it."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QWidget

if TYPE_CHECKING:
    from dockplan_gui.window.main_window import MainWindow


def send_to_focus(window: QWidget, standard: QKeySequence.StandardKey) -> None:
    """Each table and line has its own idea of cut, copy and paste, which its keys reach."""
    if widget := window.focusWidget():
        keys = QKeySequence(standard)[0]  # type: ignore[index]
        press = QKeyEvent(QEvent.Type.KeyPress, keys.key(), keys.keyboardModifiers())
        QApplication.sendEvent(widget, press)


def to_workspace(window: "MainWindow", name: str) -> None:
    page, plan = window.workspaces.show_page(name), window.workspaces.plan
    _enter(plan.editor.currentWidget() if page is plan else page)


def to_editor(window: "MainWindow", index: int) -> None:
    editor = window.workspaces.show_plan().editor
    editor.setCurrentIndex(index)
    editor.currentWidget().setFocus()


def to_filter(window: "MainWindow") -> None:
    editor = window.workspaces.show_plan().editor
    panel = editor.current_panel() or editor.panels["orders"]
    editor.setCurrentWidget(panel)
    panel.filter.setFocus()
    panel.filter.selectAll()


def to_result(window: "MainWindow", title: str) -> None:
    plan = window.workspaces.show_plan()
    plan.results.tabBar().setFocus()
    _enter(plan.show_tab(title))


def to_map(window: "MainWindow") -> None:
    _enter(window.workspaces.show_plan().map)


def _enter(page: QWidget) -> None:
    """Focus the page's own choice of widget, or else its largest that the Tab key can reach."""
    reachable = [
        widget
        for widget in (page, *page.findChildren(QWidget))
        if widget.isVisible()
        and widget.isEnabled()
        and widget.focusPolicy() & Qt.FocusPolicy.TabFocus
    ]
    largest = max(reachable, key=lambda widget: widget.width() * widget.height(), default=None)
    takes_keys = page.focusProxy() or page.focusPolicy() != Qt.FocusPolicy.NoFocus
    if target := page if takes_keys else largest:
        target.setFocus(Qt.FocusReason.ShortcutFocusReason)
