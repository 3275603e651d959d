"""The commands as QActions, kept enabled and drawn as the document and the scheme change."""

from collections.abc import Iterable
from functools import partial

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QWidget

from dockplan_gui import theme
from dockplan_gui.document import Document
from dockplan_gui.editor.grid import commit_typing
from dockplan_gui.widgets.text import menu_text, plain_tooltip, without_menu_marks
from dockplan_gui.window.commands import Command

_ROLES = {"quit": QAction.MenuRole.QuitRole, "about": QAction.MenuRole.AboutRole}


class Actions(QObject):
    """`actions["solve"]` is the QAction of that command."""

    def __init__(self, window: QWidget, document: Document, commands: Iterable[Command]) -> None:
        super().__init__(window)
        self._document = document
        self._commands = {command.name: command for command in commands}
        self._actions = {name: self._action(c) for name, c in self._commands.items()}
        window.addActions([a for n, a in self._actions.items() if not self._commands[n].local])
        of_the_day = document.changed, document.history_changed, document.file_changed
        for signal in (*of_the_day, document.running_changed):
            signal.connect(self._enable)
        theme.on_change(self._draw)
        self._enable()
        self._draw()

    def __getitem__(self, name: str) -> QAction:
        return self._actions[name]

    def _action(self, command: Command) -> QAction:
        action = QAction(command.text, self)
        keys: list[QKeySequence] = []
        for key in command.keys:
            keys += [QKeySequence(key)] if isinstance(key, str) else QKeySequence.keyBindings(key)
        # A key that is listed twice is ambiguous to Qt, and then does nothing.
        action.setShortcuts(list({key.toString(): key for key in keys}.values()))
        if command.local:
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        if command.short:
            action.setIconText(command.short)
        action.setMenuRole(_ROLES.get(command.name, QAction.MenuRole.NoRole))
        action.setIconVisibleInMenu(False)
        action.setToolTip(_tooltip(action))
        action.triggered.connect(partial(self._run, command))
        return action

    def _run(self, command: Command, _checked: bool = False) -> None:
        if not command.local:
            commit_typing()
        # What was being typed may have made the day invalid.
        if command.enabled(self._document):
            command.run()

    def _enable(self) -> None:
        for name, command in self._commands.items():
            self[name].setEnabled(command.enabled(self._document))
        history = self._document.undo_stack
        for name, step in (("undo", history.undoText()), ("redo", history.redoText())):
            step = menu_text(step[:1].lower() + step[1:80])
            self[name].setText(f"{self._commands[name].text} {step}".strip())
            self[name].setToolTip(_tooltip(self[name]))

    def _draw(self) -> None:
        colours = theme.colours()
        for name, command in self._commands.items():
            if command.icon:
                colour = colours.on_accent if name in ("solve", "stop") else colours.text
                self[name].setIcon(theme.icon(command.icon, colour))


def _tooltip(action: QAction) -> str:
    keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
    return plain_tooltip(without_menu_marks(action.text()) + (f" ({keys})" if keys else ""))
