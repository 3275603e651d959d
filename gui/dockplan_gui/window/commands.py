"""Every command of the window, declared once with its keys and the rule that enables it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMainWindow, QWidget

from dockplan_gui import settings, theme
from dockplan_gui.document import Document
from dockplan_gui.site.locator import open_locator
from dockplan_gui.site.map_bar import choose_map
from dockplan_gui.site.map_follower import MapFollower
from dockplan_gui.solving.choice import MethodChoice
from dockplan_gui.solving.replanning import Planner
from dockplan_gui.solving.solver import Solver
from dockplan_gui.tasks import TaskRunner
from dockplan_gui.views.plan_edits.changes_dialog import AIM_SETTING, AIMS
from dockplan_gui.window import focus, help
from dockplan_gui.window.exchange import Exchange, Import, Report
from dockplan_gui.window.files import Files
from dockplan_gui.window.plan_page import RESULT_TABS
from dockplan_gui.window.site_days import SiteDays
from dockplan_gui.window.workspaces import TITLES, Workspaces

Key = QKeySequence.StandardKey
Rule = Callable[[Document], bool]

AIM_COMMANDS = {"most_profit": False, "fewest_changes": True}
EDITOR_TABS = ("Orders", "Trucks", "Places", "Dock", "Roads")


def running(document: Document) -> bool:
    return document.running


def idle(document: Document) -> bool:
    return not document.running


def valid(document: Document) -> bool:
    return not document.problems


def can_solve(document: Document) -> bool:
    return idle(document) and valid(document) and bool(document.instance.orders)


def has_plan(document: Document) -> bool:
    return idle(document) and document.plan is not None


def has_left_over(document: Document) -> bool:
    orders = document.left_over.orders if document.left_over else ()
    return any(order.id not in document.instance.order_by_id for order in orders)


def can_improve(document: Document) -> bool:
    return can_solve(document) and has_plan(document)


def has_checked_plan(document: Document) -> bool:
    return idle(document) and document.evaluation is not None


def has_printed_plan(document: Document) -> bool:
    return has_checked_plan(document) and bool(document.printed)


def has_valid_plan(document: Document) -> bool:
    return idle(document) and document.evaluation is not None and document.evaluation.feasible


@dataclass(frozen=True)
class Command:
    """`short` is its text on a button. The keys of a `local` one are left to the focused widget."""

    name: str
    text: str
    run: Callable[[], object]
    keys: tuple[str | Key, ...] = ()
    enabled: Rule = lambda _: True
    icon: str = ""
    short: str = ""
    local: bool = False


def site_commands(site_days: SiteDays) -> Iterator[Command]:
    yield Command("next_day", "&Next day", site_days.next_day, (Key.New,), icon="calendar")
    text = "Carry o&ver the orders not served"
    yield Command("carry_over", text, site_days.carry_over, (), has_left_over)
    yield Command("site", "&My site…", site_days.edit_site)
    text = "Make this &day's dock and fleet my site"
    yield Command("adopt_site", text, site_days.adopt_day, (), valid)
    yield Command("copy_site", "Save a &copy of my site…", site_days.save_copy)


def map_commands(window: QWidget, follower: MapFollower, tasks: TaskRunner) -> Iterator[Command]:
    choose = partial(choose_map, window, follower)
    yield Command("choose_map", "Choose a m&ap for this day…", choose)
    locate = partial(open_locator, window, follower.document, tasks)
    yield Command("locate", "Find p&laces on the map…", locate, ("Ctrl+G",))


def file_commands(files: Files, close: Callable[[], object]) -> Iterator[Command]:
    yield Command("new", "New &blank day", files.new, ("Ctrl+Shift+N",))
    yield Command("open", "&Open…", files.ask_open, (Key.Open,), icon="open")
    yield Command("save", "&Save", files.save, (Key.Save,), icon="save")
    yield Command("save_as", "Save &as…", files.save_as, ("Ctrl+Shift+S",))
    yield Command("quit", "&Quit", close, ("Ctrl+Q",))


def exchange_commands(exchange: Exchange) -> Iterator[Command]:
    def sheets(name: Import) -> Callable[[], None]:
        return partial(exchange.run_import, name)

    def report(name: Report, text: str, *keys: str, rule: Rule = has_checked_plan) -> Command:
        return Command(name, text, partial(exchange.run_report, name), keys, rule)

    yield Command("generate", "&Generate a day…", exchange.generate_day)
    orders, keys = sheets("import_orders"), ("Ctrl+I",)
    yield Command("import_orders", "&Import orders…", orders, keys, icon="import", short="Import")
    yield Command("import_roads", "Import a road &table…", sheets("import_roads"))
    yield Command("import_plan", "Import a &plan…", exchange.import_plan)
    yield Command("template", "Save a workbook te&mplate…", sheets("save_template"))
    yield report("export_pdf", "&Driver and dock sheets (PDF)…", "Ctrl+P")
    changed = "&Changed sheets only (PDF)…"
    yield report("export_changed_pdf", changed, "Ctrl+Shift+P", rule=has_printed_plan)
    yield report("export_workbook", "Plan as a &workbook…", "Ctrl+E")
    yield report("export_csv", "&Stops as CSV…")
    yield report("export_map", "&Map as a picture…", rule=valid)
    yield Command("export_plan", "Plan as &JSON…", exchange.export_plan, (), has_valid_plan)
    yield Command("export_day", "Da&y as a workbook…", sheets("export_day_workbook"), (), valid)
    yield Command("export_model", "MILP model (&LP or MPS)…", exchange.export_model, (), can_solve)


def edit_commands(window: QWidget, document: Document) -> Iterator[Command]:
    history = document.undo_stack
    yield Command("undo", "&Undo", history.undo, (Key.Undo,), lambda _: history.canUndo(), "undo")
    keys = ("Ctrl+Y", Key.Redo)
    yield Command("redo", "&Redo", history.redo, keys, lambda _: history.canRedo(), "redo")
    for name, text, key in (
        ("cut", "Cu&t", Key.Cut),
        ("copy", "&Copy", Key.Copy),
        ("paste", "&Paste", Key.Paste),
        ("selectAll", "Select &all", Key.SelectAll),
    ):
        yield Command(name, text, partial(focus.send_to_focus, window, key), (key,), local=True)


def plan_commands(planner: Planner, solver: Solver, choice: MethodChoice) -> Iterator[Command]:
    solve, improve = planner.solve, planner.improve
    yield Command("solve", "&Solve", solve, ("F5", "Ctrl+R"), can_solve, "play")
    text = "&Improve this plan"
    yield Command("improve", text, improve, ("F6",), can_improve, "improve", "Improve")
    text = "&Re-plan from a time of day…"
    yield Command("replan", text, planner.replan, ("F7",), can_improve, "clock", "Re-plan")
    for name, fewest in AIM_COMMANDS.items():
        yield Command(name, AIMS[fewest], partial(settings.remember, **{AIM_SETTING: fewest}))
    yield Command("stop", "S&top", solver.stop, ("Esc",), running, "stop")
    options = choice.edit_options
    yield Command("options", "Method s&ettings…", options, ("Ctrl+,",), idle, "settings")
    clear = partial(solver.document.apply, "Clear the plan", plan=None)
    yield Command("clear", "&Clear the plan", clear, (), has_plan)


def view_commands(pages: Workspaces) -> Iterator[Command]:
    for number, (name, title) in enumerate(TITLES.items(), 1):
        yield Command(name, title, partial(focus.to_workspace, pages, name), (f"Ctrl+{number}",))
    for index, title in enumerate(EDITOR_TABS):
        yield Command(title, title, partial(focus.to_editor, pages, index), (f"Alt+{index + 1}",))
    for number, title in enumerate(RESULT_TABS, 1):
        keys = (f"Alt+{number + 5}" if number < 5 else "Alt+0" if number == 5 else "F8",)
        yield Command(title, title, partial(focus.to_result, pages, title), keys)
    yield Command("filter", "&Filter the table", partial(focus.to_filter, pages), (Key.Find,))
    yield Command("map", "Map", partial(focus.to_map, pages), ("Alt+M",))
    yield Command("fit", "&Fit the map", pages.plan.map.fit, ("Ctrl+0",))
    yield Command("reset_layout", "&Reset the layout", pages.plan.reset_layout)
    yield Command("system", "Follow the &system", partial(choose_theme, "system"))
    yield Command("light", "&Light", partial(choose_theme, "light"))
    yield Command("dark", "&Dark", partial(choose_theme, "dark"))


def choose_theme(mode: theme.Mode) -> None:
    theme.apply_theme(mode)
    settings.remember(theme=mode)


def help_commands(window: QMainWindow) -> Iterator[Command]:
    yield Command("guide", "&Guide", partial(help.show_help, window, "Guide"), ("F1",))
    yield Command("keys", "&Keyboard shortcuts", partial(help.show_help, window, "Shortcuts"))
    yield Command("log", "Show the error &log", partial(help.show_log, window))
    yield Command("about", "&About Dockplan", partial(help.show_help, window, "About"))
