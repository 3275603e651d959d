"""Commands that move the keyboard's focus, or act on the widget that has it."""

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QWidget

from dockplan_gui.window.workspaces import Workspaces


def send_to_focus(window: QWidget, standard: QKeySequence.StandardKey) -> None:
    """Each table and line has its own idea of cut, copy and paste, which its keys reach."""
    if widget := window.focusWidget():
        keys = QKeySequence(standard)[0]  # type: ignore[index]
        press = QKeyEvent(QEvent.Type.KeyPress, keys.key(), keys.keyboardModifiers())
        QApplication.sendEvent(widget, press)


def to_workspace(workspaces: Workspaces, name: str) -> None:
    page, plan = workspaces.show_page(name), workspaces.plan
    _enter(plan.editor.currentWidget() if page is plan else page)


def to_editor(workspaces: Workspaces, index: int) -> None:
    editor = workspaces.show_plan().editor
    editor.setCurrentIndex(index)
    editor.currentWidget().setFocus()


def to_filter(workspaces: Workspaces) -> None:
    editor = workspaces.show_plan().editor
    panel = editor.current_panel() or editor.panels["orders"]
    editor.setCurrentWidget(panel)
    panel.filter.setFocus()
    panel.filter.selectAll()


def to_result(workspaces: Workspaces, title: str) -> None:
    plan = workspaces.show_plan()
    plan.results.tabBar().setFocus()
    _enter(plan.show_tab(title))


def to_map(workspaces: Workspaces) -> None:
    _enter(workspaces.show_plan().map)


def _enter(page: QWidget) -> None:
    """Focus the page's own choice of widget, or else its largest that the Tab key can reach."""
    shown = (w for w in (page, *page.findChildren(QWidget)) if w.isVisible() and w.isEnabled())
    reachable = [widget for widget in shown if widget.focusPolicy() & Qt.FocusPolicy.TabFocus]
    largest = max(reachable, key=lambda widget: widget.width() * widget.height(), default=None)
    takes_keys = page.focusProxy() or page.focusPolicy() != Qt.FocusPolicy.NoFocus
    if target := page if takes_keys else largest:
        target.setFocus(Qt.FocusReason.ShortcutFocusReason)
