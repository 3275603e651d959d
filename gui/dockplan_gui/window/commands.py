"""Every command of the window, declared once with its keys and the rule that enables it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QKeySequence

from dockplan_gui.document import Document
from dockplan_gui.window import exchange, focus, help
from dockplan_gui.window.plan_page import RESULT_TABS
from dockplan_gui.window.workspaces import TITLES

if TYPE_CHECKING:
    from dockplan_gui.window.main_window import MainWindow

Key = QKeySequence.StandardKey
Rule = Callable[[Document], bool]

EDITOR_TABS = ("Orders", "Trucks", "Places", "Dock", "Roads")


def always(_: Document) -> bool:
    return True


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


def can_improve(document: Document) -> bool:
    return can_solve(document) and has_plan(document)


def has_checked_plan(document: Document) -> bool:
    return idle(document) and document.evaluation is not None


def has_valid_plan(document: Document) -> bool:
    return idle(document) and document.evaluation is not None and document.evaluation.feasible


def can_undo(document: Document) -> bool:
    return document.undo_stack.canUndo()


def can_redo(document: Document) -> bool:
    return document.undo_stack.canRedo()


@dataclass(frozen=True)
class Command:
    """`short` is its text on a button. The keys of a `local` one are left to the focused widget."""

    name: str
    text: str
    run: Callable[[], object]
    keys: tuple[str | Key, ...] = ()
    enabled: Rule = always
    icon: str = ""
    short: str = ""
    local: bool = False


def declare_commands(window: "MainWindow") -> list[Command]:
    groups = (_file, _exchange, _edit, _plan, _view, _help)
    return [command for group in groups for command in group(window)]


def _file(window: "MainWindow") -> Iterator[Command]:
    files = window.files
    yield Command("new", "&New day", files.new, (Key.New,))
    yield Command("generate", "&Generate a day…", partial(exchange.generate_day, window))
    yield Command("open", "&Open…", files.ask_open, (Key.Open,), icon="open")
    yield Command("save", "&Save", files.save, (Key.Save,), icon="save")
    yield Command("save_as", "Save &as…", files.save_as, ("Ctrl+Shift+S",))
    yield Command("quit", "&Quit", window.close, ("Ctrl+Q",))


def _exchange(window: "MainWindow") -> Iterator[Command]:
    def sheets(name: exchange.Import) -> Callable[[], None]:
        return partial(exchange.run_import, window, name)

    def report(name: exchange.Report, text: str, *keys: str) -> Command:
        run = partial(exchange.run_report, window, name)
        return Command(name, text, run, keys, has_checked_plan)

    orders, keys = sheets("import_orders"), ("Ctrl+I",)
    yield Command("import_orders", "&Import orders…", orders, keys, icon="import", short="Import")
    yield Command("import_roads", "Import a road &table…", sheets("import_roads"))
    yield Command("import_plan", "Import a &plan…", partial(exchange.import_plan, window))
    yield Command("template", "Save a workbook te&mplate…", sheets("save_template"))
    yield report("export_pdf", "&Driver and dock sheets (PDF)…", "Ctrl+P")
    yield report("export_workbook", "Plan as a &workbook…", "Ctrl+E")
    yield report("export_csv", "Stops as &CSV…")
    yield Command(
        "export_map",
        "&Map as a picture…",
        partial(exchange.run_report, window, "export_map"),
        (),
        valid,
    )
    plan = partial(exchange.export_plan, window)
    yield Command("export_plan", "Plan as &JSON…", plan, (), has_valid_plan)
    yield Command("export_day", "Da&y as a workbook…", sheets("export_day_workbook"), (), valid)
    model = partial(exchange.export_model, window)
    yield Command("export_model", "MILP model (&LP or MPS)…", model, (), can_solve)


def _edit(window: "MainWindow") -> Iterator[Command]:
    history = window.document.undo_stack
    yield Command("undo", "&Undo", history.undo, (Key.Undo,), can_undo, "undo")
    yield Command("redo", "&Redo", history.redo, ("Ctrl+Y", Key.Redo), can_redo, "redo")
    for name, text, key in (
        ("cut", "Cu&t", Key.Cut),
        ("copy", "&Copy", Key.Copy),
        ("paste", "&Paste", Key.Paste),
        ("selectAll", "Select &all", Key.SelectAll),
    ):
        yield Command(name, text, partial(focus.send_to_focus, window, key), (key,), local=True)
    yield Command("filter", "&Filter the table", partial(focus.to_filter, window), (Key.Find,))


def _plan(window: "MainWindow") -> Iterator[Command]:
    def start(improve: bool) -> None:
        window.solver.start(window.choice.run_settings(), improve)

    solve, improve = partial(start, False), partial(start, True)
    yield Command("solve", "&Solve", solve, ("F5", "Ctrl+R"), can_solve, "play")
    yield Command(
        "improve", "&Improve this plan", improve, ("F6",), can_improve, "improve", "Improve"
    )
    yield Command("stop", "S&top", window.solver.stop, ("Esc",), running, "stop")
    options = window.choice.edit_options
    yield Command("options", "Method s&ettings…", options, ("Ctrl+,",), idle, "settings")
    clear = partial(window.document.apply, "Clear the plan", plan=None)
    yield Command("clear", "&Clear the plan", clear, (), has_plan)


def _view(window: "MainWindow") -> Iterator[Command]:
    for number, (name, title) in enumerate(TITLES.items(), 1):
        yield Command(name, title, partial(focus.to_workspace, window, name), (f"Ctrl+{number}",))
    for index, title in enumerate(EDITOR_TABS):
        yield Command(title, title, partial(focus.to_editor, window, index), (f"Alt+{index + 1}",))
    for number, title in enumerate(RESULT_TABS, 1):
        keys = (f"Alt+{number + 5}" if number < 5 else "Alt+0" if number == 5 else "F8",)
        yield Command(title, title, partial(focus.to_result, window, title), keys)
    plan = window.workspaces.plan
    yield Command("map", "Map", partial(focus.to_map, window), ("Alt+M",))
    yield Command("fit", "&Fit the map", plan.map.fit, ("Ctrl+0",))
    yield Command("reset_layout", "&Reset the layout", plan.reset_layout)
    yield Command("system", "Follow the &system", partial(window.choose_theme, "system"))
    yield Command("light", "&Light", partial(window.choose_theme, "light"))
    yield Command("dark", "&Dark", partial(window.choose_theme, "dark"))


def _help(window: "MainWindow") -> Iterator[Command]:
    yield Command("guide", "&Guide", partial(help.show_help, window, "Guide"), ("F1",))
    yield Command("keys", "&Keyboard shortcuts", partial(help.show_help, window, "Shortcuts"))
    yield Command("log", "Show the error &log", partial(help.show_log, window))
    yield Command("about", "&About Dockplan", partial(help.show_help, window, "About"))
