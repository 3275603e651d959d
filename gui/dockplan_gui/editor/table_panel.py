"""A table with its filter and its buttons."""

from collections.abc import Callable

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QLineEdit, QMenu, QToolButton, QWidget

from dockplan_gui import theme
from dockplan_gui.document import Document
from dockplan_gui.editor.day_table import DayTable
from dockplan_gui.editor.fields import TableName
from dockplan_gui.editor.topics import Topics
from dockplan_gui.widgets.layouts import column, row
from dockplan_gui.widgets.text import EmptyState, PlainLabel, named, sentence

ROW_KEYS = {"add": "Ctrl+Return", "duplicate": "Ctrl+D", "delete": "Ctrl+Del"}


class TablePanel(QWidget):
    def __init__(self, document: Document, table: TableName) -> None:
        super().__init__()
        self.table = DayTable(document, table)
        self.filter = QLineEdit(placeholderText=f"Filter {table}", clearButtonEnabled=True)
        self.filter.setAccessibleName(f"Filter {table}")
        self.filter.setToolTip("By name, place, truck or status, such as: not served")
        self.complaint = PlainLabel(role="error", wrap=True)
        self.complaint.setMargin(4)
        self.complaint.hide()
        self._empty = EmptyState()
        self._tally = PlainLabel(role="muted")
        self.row_actions = {
            "add": self._action("add", f"Add {self.table.noun}", self.add_row),
            "duplicate": self._action("duplicate", "Duplicate rows", self.duplicate_rows),
            "delete": self._action("delete", "Delete rows", self.table.delete_rows),
        }
        self.more = Topics.of(document).button(table)
        self.plan_actions: list[QAction] = []
        self._lay_out()
        self.filter.textChanged.connect(self.table.rows.set_filter)
        self.table.complained.connect(self._complain)
        self.table.rows.modelReset.connect(self._refresh)
        self.table.selectionModel().selectionChanged.connect(self._refresh)
        self.table.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.table.customContextMenuRequested.connect(self._show_menu)
        document.loaded.connect(self.filter.clear)
        theme.on_change(self._draw_icons)
        self.setFocusProxy(self.table)
        self._draw_icons()
        self._refresh()

    def add_row(self) -> None:
        self.filter.clear()
        self.table.add_row()
        self.table.setFocus()

    def duplicate_rows(self) -> None:
        self.table.duplicate_rows()
        self.table.setFocus()

    def go_to(self, index: int, field: str) -> None:
        if index not in self.table.rows.shown:
            self.filter.clear()
        self.table.go_to([index], field)
        self.table.setFocus()

    def _action(self, name: str, text: str, act: Callable[[], None]) -> QAction:
        action = QAction(text, self)
        action.setShortcut(ROW_KEYS[name])
        action.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
        keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        action.setToolTip(f"{text} ({keys})")
        action.triggered.connect(act)
        self.addAction(action)
        return action

    def _lay_out(self) -> None:
        top = row((self.filter, 1), self._tally, self.more, margins=(6, 6, 6, 4), spacing=4)
        for action in self.row_actions.values():
            button = named(QToolButton(), action.text())
            button.setDefaultAction(action)
            top.addWidget(button)
        self.setLayout(column(top, (self.table, 1), self.complaint, margins=0, spacing=0))
        # The empty table stays in place behind its hint, so that rows can be pasted into it.
        self._empty.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.table.viewport().setLayout(column(self._empty))

    def _refresh(self) -> None:
        rows, name = self.table.rows, self.table.table
        shown, size = len(rows.shown), len(rows.records)
        self._tally.setText(f"{shown:,} of {size:,}" if shown != size else "")
        self._empty.setVisible(not shown)
        if size:
            self._empty.set_text(f"No {name} match", "Change or clear the filter.")
        else:
            hint = "Click + to add one, paste rows from a spreadsheet, or import a list."
            self._empty.set_text(f"No {name} yet", hint)
        for key in ("duplicate", "delete"):
            self.row_actions[key].setEnabled(self.table.selectionModel().hasSelection())

    def _complain(self, complaint: str) -> None:
        self.complaint.setText(sentence(complaint))
        self.complaint.setVisible(bool(complaint))
        if complaint and (layout := self.layout()):
            # The line takes its room from the table, whose last row may be the one being typed.
            layout.activate()
            self.table.updateGeometries()
            self.table.scrollTo(self.table.currentIndex())

    def _draw_icons(self) -> None:
        for name, action in self.row_actions.items():
            action.setIcon(theme.icon(name))

    def _show_menu(self, point: QPoint) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addAction("Cut", self.table.cut)
        menu.addAction("Copy", self.table.copy)
        menu.addAction("Paste", self.table.paste)
        menu.addSeparator()
        menu.addActions(list(self.row_actions.values()))
        menu.addSeparator()
        menu.addActions(self.plan_actions)
        menu.popup(self.table.viewport().mapToGlobal(point))
