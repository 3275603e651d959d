"""The window, which puts the parts together."""

from collections.abc import Callable
from functools import partial
from itertools import chain
from pathlib import Path

from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow

from dockplan.facade.files import example_named
from dockplan.facade.plan import Plan
from dockplan.facade.wording import count
from dockplan_gui import settings, theme
from dockplan_gui.document import Document
from dockplan_gui.editor.grid import commit_typing
from dockplan_gui.file_dialogs import VIEWABLE, WRITING, open_outside
from dockplan_gui.site.locator import places_to_check
from dockplan_gui.site.map_bar import MapBar, MapProgress
from dockplan_gui.site.map_follower import MapFollower
from dockplan_gui.site.welcome import Welcome
from dockplan_gui.solving.choice import MethodChoice
from dockplan_gui.solving.replanning import Planner
from dockplan_gui.solving.solver import Solver
from dockplan_gui.startup.warm_up import WarmUp
from dockplan_gui.tasks import TaskRunner
from dockplan_gui.views.plan_edits.actions import PlanActions
from dockplan_gui.widgets.layouts import column, panel
from dockplan_gui.widgets.notice import NoticeLine
from dockplan_gui.window import commands, help
from dockplan_gui.window.actions import Actions
from dockplan_gui.window.dropping import dropped_file, open_soon
from dockplan_gui.window.exchange import Exchange
from dockplan_gui.window.files import OPEN, SAVE, Files, day_title, recent_files
from dockplan_gui.window.layout_memory import remember_layout, restore_layout
from dockplan_gui.window.menus import Menus
from dockplan_gui.window.notice_place import NoticePlace
from dockplan_gui.window.site_days import SiteDays
from dockplan_gui.window.tool_bar import ToolBar
from dockplan_gui.window.workspaces import Workspaces

FIRST_RUN_EXAMPLE = "site"
_MODES: dict[str, theme.Mode] = {"light": "light", "dark": "dark"}


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        mode = _MODES.get(settings.recall("theme", ""), "system")
        theme.apply_theme(mode)
        theme.dress(self)
        self.document = Document(parent=self)
        self.notice = NoticeLine(fleeting=True)
        # Connected first, so that it clears the old notice and not one about this very change.
        self.document.changed.connect(self._clear_notice)
        self.tasks = TaskRunner(self)
        # Made before the views, which share it, so that it has the workers.
        PlanActions(self.document, self.tasks)
        self.warm_up = WarmUp(self.tasks, self)
        self.solver = Solver(self.document, self.tasks, self)
        self.files = Files(self, self.solver)
        self.choice = MethodChoice()
        self.workspaces = Workspaces(self.solver, self.choice)
        self.exchange = Exchange(self, self.files, self.tasks)
        self.site_days = SiteDays(self, self.files, self.tasks)
        self.welcome = Welcome()
        self.follower = MapFollower(self.document, self.tasks, self)
        self.map_bar, self.map_progress = MapBar(self.follower), MapProgress(self.follower)
        planner = Planner(self, self.solver, self.choice)
        declared = chain(
            commands.site_commands(self.site_days),
            commands.map_commands(self, self.follower, self.tasks),
            commands.file_commands(self.files, self.close),
            commands.exchange_commands(self.exchange),
            commands.edit_commands(self, self.document),
            commands.plan_commands(planner, self.solver, self.choice),
            commands.view_commands(self.workspaces),
            commands.help_commands(self),
        )
        self.commands = Actions(self, self.document, declared)
        self.menus = Menus(self, self.commands, self.files, self.workspaces.plan.editor)
        self.tool_bar = ToolBar(
            self.commands, self.document, self.choice, self.menus.export, self.workspaces.switch
        )
        self.commands[mode].setChecked(True)
        self._lay_out()
        self._connect()
        self._show_title()

    def start(self, file: str | None = None) -> None:
        """Open the day that is named, or unsaved work, the latest day, the next, or an example."""
        leftover = next(iter(self.files.autosave.leftovers()), None)
        latest = next((path for path in recent_files()[:1] if path.is_file()), None)
        if file and (example := example_named(file)) is not None:
            self.files.open_example(example)
        elif file:
            self.files.open(Path(file))
        elif leftover:
            self.files.recover(leftover)
        elif latest:
            self.files.open_day(latest)
        elif self.site_days.store.exists:
            self.site_days.next_day()
        else:
            self.files.open_example(FIRST_RUN_EXAMPLE)
            self.tasks.finish(OPEN)
            self.welcome.show()
        if file and leftover:
            self.tasks.finish(OPEN)
            text = f"There is work from {leftover.saved:%d %B at %H:%M} that was never saved."
            self.notice.say(text, "warning", ("Recover it", partial(self.files.recover, leftover)))
        self.warm_up.start()

    def report_crash(self, summary: str) -> None:
        text = f"Something went wrong inside Dockplan, but your work is still here. ({summary})"
        self.notice.say(text, "error", ("Show the log", partial(help.show_log, self)))

    def wind_down(self) -> None:
        """End every task. If the window was never closed, the autosave keeps its work."""
        self.tasks.finish(SAVE)
        self.site_days.store.finish()
        if self.isVisible():
            self.files.autosave.write_now()
        self.warm_up.stop()
        self.tasks.shutdown()

    def closeEvent(self, event: QCloseEvent) -> None:
        commit_typing()
        if not self.files.may_leave():
            event.ignore()
            return
        self.solver.cancel()
        self.tasks.finish_all(WRITING)
        self.site_days.store.finish()
        self.files.autosave.close()
        remember_layout(self, self.workspaces.plan)
        self.warm_up.stop()
        self.tasks.shutdown()
        event.accept()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if dropped_file(event):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        if path := dropped_file(event):
            event.acceptProposedAction()
            open_soon(self.files, path)

    def _lay_out(self) -> None:
        self.addToolBar(self.tool_bar)
        layout = column(self.welcome, self.map_progress, (self.workspaces, 1), margins=8, spacing=6)
        self.setCentralWidget(panel(layout))
        self.workspaces.plan.editor.roads.put_on_top(self.map_bar)
        self._notice_place = NoticePlace(self.notice, layout, self.workspaces)
        self.setAcceptDrops(True)
        restore_layout(self, self.workspaces.plan)
        self.workspaces.plan.editor.currentWidget().setFocus()

    def _focus_editor(self) -> None:
        if (page := self.workspaces.plan.editor.currentWidget()).isVisible():
            page.setFocus()

    def _connect(self) -> None:
        document = self.document
        document.noticed.connect(self.notice.say)
        document.remarked.connect(self.notice.add)
        self.follower.drawable.connect(self.workspaces.plan.map.redraw)
        self.workspaces.plan.problems.place_chosen.connect(self.commands["locate"].trigger)
        document.places_to_check.connect(self._offer_to_check)
        document.file_changed.connect(self._show_title)
        document.instance_changed.connect(self._show_title)
        self.tasks.failed.connect(partial(self.notice.say, tone="error"))
        self.solver.started.connect(self.notice.clear)
        self.solver.abandoned.connect(self._offer_abandoned_plan)
        self.files.sheet_chosen.connect(self.exchange.open_sheet)
        document.loaded.connect(self._focus_editor)
        document.written.connect(self._offer_to_open)
        document.not_written.connect(self._offer_to_try_again)
        document.sheets_outdated.connect(self._offer_to_reprint)
        document.left_over_offered.connect(self._offer_to_carry_over)
        document.loaded.connect(self.welcome.hide)
        self.welcome.site_wanted.connect(self.commands["site"].trigger)
        self.solver.started.connect(self.welcome.hide)
        self.warm_up.finished.connect(self.workspaces.plan.convergence.prepare)
        roads = self.workspaces.plan.editor.roads
        roads.import_requested.connect(self.commands["import_roads"].trigger)

    def _show_title(self) -> None:
        title = day_title(self.document.instance, self.document.path).replace("[*]", "[*][*]")
        self.setWindowTitle(f"{title}[*] – Dockplan")
        self.setWindowModified(self.document.modified)

    def _offer_to_open(self, path: Path) -> None:
        if path.suffix.lower() in VIEWABLE:
            action = "Open it", partial(open_outside, self.document, path)
            self.notice.say(self.notice.text, self.notice.tone, action)

    def _offer_to_try_again(self, write: Callable[[], object]) -> None:
        self.notice.say(self.notice.text, "error", ("Try again", write))

    def _clear_notice(self) -> None:
        if not self.document.is_amending:
            self.notice.clear()

    def _offer_to_check(self) -> None:
        if names := places_to_check(self.document.instance):
            label = f"Check {count(len(names), 'place')} on the map"
            self.notice.say(self.notice.text, "warning", (label, self.commands["locate"].trigger))

    def _offer_to_carry_over(self) -> None:
        if earlier := self.document.left_over:
            label = f"Carry over {count(len(earlier.orders), 'order')} not served"
            self.notice.say(self.notice.text, "info", (label, self.commands["carry_over"].trigger))

    def _offer_to_reprint(self) -> None:
        action = "Print the changed sheets", self.commands["export_changed_pdf"].trigger
        self.notice.say(self.notice.text or "The plan is new.", self.notice.tone, action)

    def _offer_abandoned_plan(self, plan: Plan | None) -> None:
        adopt = partial(self.document.apply, "Use the run's plan", plan=plan)
        action = ("Use its best plan", adopt) if plan else None
        self.notice.say("The run was stopped, because the day or its plan changed.", "info", action)
