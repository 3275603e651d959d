"""Where each command sits in the menu bar."""

from functools import partial

from PySide6.QtGui import QActionGroup
from PySide6.QtWidgets import QMainWindow, QMenu

from dockplan_gui.editor.tabs import EditorTabs
from dockplan_gui.views.plan_edits.actions import PlanActions
from dockplan_gui.views.plan_edits.changes_dialog import wants_fewest_changes
from dockplan_gui.widgets.text import menu_text
from dockplan_gui.window.actions import Actions
from dockplan_gui.window.commands import AIM_COMMANDS, EDITOR_TABS
from dockplan_gui.window.files import Files, recent_files
from dockplan_gui.window.plan_page import RESULT_TABS
from dockplan_gui.window.workspaces import TITLES

LINE = ""
THEMES = ("system", "light", "dark")
EXAMPLES = {
    "site": "&Site: doors, drivers' hours, weight and equipment",
    "depot": "&Depot: pallets out, collections back, trucks taken home",
    "wholesaler": "&Wholesaler: vans that reload three or four times",
    "towns": "&Towns: a mixed fleet on a real map",
    "tiny": "Tin&y: small enough to step through",
    "large": "&Large: 200 orders",
}


class Menus:
    def __init__(
        self, window: QMainWindow, commands: Actions, files: Files, editor: EditorTabs
    ) -> None:
        self._window, self._commands, self._files, self._editor = window, commands, files, editor
        self.recent = QMenu("Open &recent", window)
        self.recent.aboutToShow.connect(self._list_recent)
        plan = "export_pdf", "export_changed_pdf", "export_workbook", "export_csv", "export_map"
        self.export = self._menu(
            "&Export", *plan, LINE, "export_day", "export_plan", "export_model"
        )
        bar = window.menuBar()
        for menu in (self._file(), self._edit(), self._plan(), self._view()):
            bar.addMenu(menu)
        bar.addMenu(self._menu("&Help", "guide", "keys", LINE, "log", "about"))

    def _menu(self, title: str, *entries: str | QMenu) -> QMenu:
        menu = QMenu(title, self._window)
        for entry in entries:
            if isinstance(entry, QMenu):
                menu.addMenu(entry)
            elif entry == LINE:
                menu.addSeparator()
            else:
                menu.addAction(self._commands[entry])
        return menu

    def _file(self) -> QMenu:
        examples = self._menu("Open an e&xample")
        for name, text in EXAMPLES.items():
            examples.addAction(text, partial(self._files.open_example, name))
        return self._menu(
            "&File",
            *("next_day", "carry_over", self._menu("Si&te", "site", "adopt_site", "copy_site")),
            LINE,
            *("new", "generate", "open", self.recent, examples, LINE),
            *("import_orders", "import_roads", "choose_map", "import_plan", "template", LINE),
            *("save", "save_as", self.export, LINE, "quit"),
        )

    def _edit(self) -> QMenu:
        on_text = "cut", "copy", "paste", "selectAll"
        menu = self._menu("&Edit", "undo", "redo", LINE, *on_text, "filter", "locate", LINE)
        editor = self._editor

        def list_row_actions() -> None:
            shown = editor.current_panel() if editor.isVisible() else None
            for panel in editor.panels.values():
                for action in panel.row_actions.values():
                    (menu.addAction if panel is shown else menu.removeAction)(action)

        menu.aboutToShow.connect(list_row_actions)
        return menu

    def _plan(self) -> QMenu:
        group = QActionGroup(self._window)
        for name, fewest in AIM_COMMANDS.items():
            group.addAction(self._commands[name]).setCheckable(True)
            self._commands[name].setChecked(fewest == wants_fewest_changes())
        aim = self._menu("Improve &for", *AIM_COMMANDS)
        runs = "solve", "improve", aim, "replan", "stop", "options"
        menu = self._menu("&Plan", *runs, LINE, "clear", LINE)
        stop_actions = list(PlanActions.of(self._editor.document).actions)
        menu.addActions(stop_actions)
        self._editor.panels["orders"].plan_actions = stop_actions
        return menu

    def _view(self) -> QMenu:
        group = QActionGroup(self._window)
        for name in THEMES:
            group.addAction(self._commands[name]).setCheckable(True)
        go_to = self._menu("&Go to", *EDITOR_TABS, LINE, "map", LINE, *RESULT_TABS)
        colours = self._menu("&Colours", *THEMES)
        return self._menu("&View", *TITLES, go_to, LINE, "fit", "reset_layout", colours)

    def _list_recent(self) -> None:
        self.recent.clear()
        for path in recent_files():
            text = menu_text(f"{path.name}  ({path.parent.name or path.parent})")
            self.recent.addAction(text, partial(self._files.open, path))
        if self.recent.isEmpty():
            self.recent.addAction("No files yet").setEnabled(False)
