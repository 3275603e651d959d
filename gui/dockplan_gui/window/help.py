"""Help that needs no network: a guide, the shortcuts and About."""

import html
from collections.abc import Iterator

from PySide6.QtCore import qVersion
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu, QTabWidget, QTextBrowser

from dockplan.facade.files import VERSION
from dockplan_gui.startup.error_log import log_path
from dockplan_gui.widgets.notice import ReadingDialog, show_long_text
from dockplan_gui.widgets.text import named, without_menu_marks
from dockplan_resources import FOLDER

PAGES = ("Guide", "Shortcuts", "About")
LOG_TAIL_CHARACTERS = 20_000
_STYLE = "h2, h3 { margin-top: 14px; margin-bottom: 4px } p, li { margin-bottom: 5px }"


class HelpDialog(ReadingDialog):
    def __init__(self, window: QMainWindow) -> None:
        tabs = named(QTabWidget(), "Help")
        values = {
            "$version": VERSION,
            "$qt": qVersion(),
            "$folder": html.escape(str(log_path().parent)),
            "$menus": "".join(_shortcut_tables(window)),
        }
        for title in PAGES:
            tabs.addTab(_page(title, values), title)
        super().__init__(window, "Dockplan help", tabs)
        self.tabs = tabs
        self.resize(720, min(640, window.height()))


def show_help(window: QMainWindow, page: str) -> None:
    dialog = window.findChild(HelpDialog) or HelpDialog(window)
    dialog.tabs.setCurrentIndex(PAGES.index(page))
    dialog.tabs.currentWidget().setFocus()
    dialog.show()
    dialog.activateWindow()


def show_log(window: QMainWindow) -> None:
    try:
        text = log_path().read_text(encoding="utf-8", errors="replace")[-LOG_TAIL_CHARACTERS:]
    except OSError:
        text = ""
    show_long_text(window, "Error log", f"{log_path()}\n\n{text or 'No error has been logged.'}")


def _page(title: str, values: dict[str, str]) -> QTextBrowser:
    text = (FOLDER / "help" / f"{title.lower()}.html").read_text(encoding="utf-8")
    for name, value in values.items():
        text = text.replace(name, value)
    page = named(QTextBrowser(openLinks=False), title)
    page.setSearchPaths([str(FOLDER / "icons")])
    page.document().setDocumentMargin(18)
    page.document().setDefaultStyleSheet(_STYLE)
    page.setHtml(text)
    return page


def _shortcut_tables(window: QMainWindow) -> Iterator[str]:
    """Made from the menus, so that they cannot go out of date."""
    for top in window.menuBar().actions():
        rows = "".join(
            f'<tr><td width="35%"><b>{html.escape(_keys(action))}</b></td>'
            f"<td>{html.escape(without_menu_marks(action.text()))}</td></tr>"
            for action in _leaves(top)
            if not action.shortcut().isEmpty()
        )
        title = without_menu_marks(top.text())
        yield f'<h3>{title}</h3><table width="100%" cellpadding="2">{rows}</table>'


def _keys(action: QAction) -> str:
    return action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)


def _leaves(action: QAction) -> Iterator[QAction]:
    if isinstance(menu := action.menu(), QMenu):
        for child in menu.actions():
            yield from _leaves(child)
    else:
        yield action
