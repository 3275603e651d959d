"""Setting up a site in four steps, on a document of its own."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QLocale, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QPushButton, QTabWidget, QWidget

from dockplan.facade.day import Dock, Instance, Place
from dockplan.facade.wording import Problem
from dockplan_gui.document import Document
from dockplan_gui.editor.fields import TableName
from dockplan_gui.editor.grid import commit_typing
from dockplan_gui.editor.roads_panel import RoadsPanel
from dockplan_gui.editor.table_panel import TablePanel
from dockplan_gui.editor.topics import Topics
from dockplan_gui.editor.values import message_of
from dockplan_gui.file_dialogs import Answer, ask
from dockplan_gui.importing.actions import import_orders, import_roads
from dockplan_gui.site.forms import DockPage, ReloadQuestion, ShortForm
from dockplan_gui.site.locator import open_locator
from dockplan_gui.site.map_bar import MapBar, MapProgress
from dockplan_gui.site.map_follower import MapFollower
from dockplan_gui.tasks import TaskRunner
from dockplan_gui.widgets.layouts import column, panel, row
from dockplan_gui.widgets.notice import NoticeLine
from dockplan_gui.widgets.text import PlainLabel, named, restyle, sentence

# Roads are on average about this much longer than straight lines.
USUAL_DETOUR = 1.3
_TABLES: tuple[TableName, ...] = ("trucks", "places")
_TOPICS = ("rounds", "yards", "details of trucks", "details of places", "usual of places")
_WAIT_MILLISECONDS = 100
_USUAL = ("usual_open", "usual_close", "usual_minutes")
_STEP_OF_FIELD = dict.fromkeys(_USUAL, "places") | {"detour": "roads"}
_STEPS = {
    "dock": ("1  Dock", "Where your trucks unload and load, and how long that takes."),
    "trucks": (
        "2  Fleet",
        "Import a list of your trucks, paste one from a spreadsheet, or click +.",
    ),
    "places": (
        "3  Address book",
        "You can skip this: suppliers and customers join as you import orders.",
    ),
    "roads": ("4  Roads", "You can skip this, and plan on straight lines times the detour factor."),
}


def blank_site() -> Instance:
    code = QLocale.system().currencySymbol(QLocale.CurrencySymbolFormat.CurrencyIsoCode)
    dock = Dock("Dock", open=360, close=1320, setup_minutes=10, minutes_per_unit=1)
    return Instance(dock, (Place("Dock"),), detour=USUAL_DETOUR, currency=code)


class SiteWizard(QDialog):
    """The steps are tabs, so that a site can also be changed without going through them all."""

    completed = Signal(object)

    def __init__(self, parent: QWidget, site: Instance, tasks: TaskRunner, is_new: bool) -> None:
        super().__init__(parent)
        self.setWindowTitle("Set up my site" if is_new else "My site")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.document, self._tasks, self._is_new = Document(site, parent=self), tasks, is_new
        Topics.of(self.document).show(_TOPICS)
        self.dock = DockPage(self.document)
        self.panels: dict[str, TablePanel] = {
            table: TablePanel(self.document, table) for table in _TABLES
        }
        for each in self.panels.values():
            each.table.hide_status()
        self.roads = RoadsPanel(self.document)
        self.roads.import_requested.connect(partial(import_roads, self, self.document, tasks))
        self.follower = MapFollower(self.document, tasks, self)
        self.map_bar, self.map_progress = MapBar(self.follower), MapProgress(self.follower)
        self.roads.put_on_top(self.map_bar)
        self.locate = QPushButton("Find on the map…", autoDefault=False)
        self.locate.clicked.connect(partial(open_locator, self, self.document, tasks))
        self.dock.find_wanted.connect(self.locate.click)
        self.import_buttons: dict[str, QPushButton] = {
            table: self._import_button(table) for table in _TABLES
        }
        self.usual = ShortForm(self.document, "Usual hours", _USUAL)
        self.detour = ShortForm(self.document, "Detour", ["detour"])
        self.reloading = ReloadQuestion(self.document) if is_new else None
        self.steps = named(QTabWidget(), "Steps")
        self._add_step("dock", self.dock, None)
        self._add_step(
            "trucks", self.panels["trucks"], self.reloading, self.import_buttons["trucks"]
        )
        self._add_step(
            "places", self.panels["places"], self.usual, self.import_buttons["places"], self.locate
        )
        self._add_step("roads", self.roads, self.detour)
        self.notice = NoticeLine(fleeting=True)
        self.document.changed.connect(self._clear_notice)
        self.document.remarked.connect(self.notice.add)
        self.document.noticed.connect(self.notice.say)
        self._later = QTimer(self, singleShot=True, interval=_WAIT_MILLISECONDS)
        self._later.timeout.connect(self.accept)
        self._lay_out()
        self.steps.currentChanged.connect(self._show_step)
        self._show_step()
        self.dock.name.selectAll()

    def accept(self) -> None:
        commit_typing()
        self.save.setFocus()
        if self.follower.is_busy or (self.follower.trouble and self.document.instance.map):
            self._save_when_ready()
            return
        site = self.document.instance
        no_trucks = [] if site.trucks else [Problem("the fleet has no truck yet", section="trucks")]
        if problems := [*self.document.problems, *no_trucks]:
            self._go_to(problems[0])
        else:
            self.completed.emit(site)

    def done(self, result: int) -> None:
        self.follower.cancel()
        super().done(result)

    def _save_when_ready(self) -> None:
        if self.follower.is_busy:
            self._later.start()
        else:
            self.steps.setCurrentIndex(list(_STEPS).index("roads"))
            self.notice.say(
                "The map is not ready: try again, choose another or remove it.", "error"
            )

    def _clear_notice(self) -> None:
        if not self.document.is_amending:
            self.notice.clear()

    def reject(self) -> None:
        question = "Close without saving the site?"
        answers = Answer.Discard | Answer.Cancel
        if not self.document.modified or ask(self, question, answers) == Answer.Discard:
            super().reject()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter ends the typing in a line or a cell, and not the whole set-up."""
        if event.matches(QKeySequence.StandardKey.Undo):
            self.document.undo_stack.undo()
        elif event.matches(QKeySequence.StandardKey.Redo):
            self.document.undo_stack.redo()
        elif event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)

    def _import_button(self, table: TableName) -> QPushButton:
        button = named(QPushButton("Import…", autoDefault=False), f"Import {table}")
        button.clicked.connect(
            lambda: import_orders(self, self.document, self._tasks, records=table)
        )
        return button

    def _add_step(
        self, key: str, main: QWidget, form: QWidget | None, *buttons: QPushButton
    ) -> None:
        title, hint = _STEPS[key]
        top = row((PlainLabel(hint, wrap=True), 1), *buttons, margins=(12, 10, 8, 0))
        page = panel(column(top, (main, 1), *([form] if form else []), margins=0))
        page.setFocusProxy(main)
        self.steps.addTab(page, title)

    def _lay_out(self) -> None:
        roles, buttons = QDialogButtonBox.ButtonRole, QDialogButtonBox()
        self.back = buttons.addButton("&Back", roles.ActionRole)
        self.next = buttons.addButton("&Next", roles.ActionRole)
        self.save = buttons.addButton("&Save the site", roles.AcceptRole)
        buttons.addButton(QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.back.clicked.connect(partial(self._step_by, -1))
        self.next.clicked.connect(partial(self._step_by, 1))
        self.setLayout(column((self.steps, 1), self.map_progress, self.notice, buttons))
        room = self.screen().availableGeometry()
        self.resize(min(900, room.width() - 60), min(580, room.height() - 90))

    def _step_by(self, steps: int) -> None:
        self.steps.setCurrentIndex(self.steps.currentIndex() + steps)

    def _show_step(self) -> None:
        step, last = self.steps.currentIndex(), self.steps.count() - 1
        self.notice.clear()
        self.back.setEnabled(step > 0)
        self.next.setEnabled(step < last)
        goes_on = self._is_new and step < last
        restyle(self.next, "primary", goes_on)
        restyle(self.save, "primary", not goes_on)
        self.steps.currentWidget().setFocus()

    def _go_to(self, problem: Problem) -> None:
        site = self.document.instance
        is_the_dock = (
            problem.section == "places" and site.places[problem.index or 0].id == site.dock.place
        )
        if is_the_dock and problem.field in ("x", "y", "lat", "lon"):
            self.steps.setCurrentIndex(0)
            self.dock.position.setFocus()
            self.notice.say(
                "The dock needs a position: an address, a town or 52.624, -1.401.", "error"
            )
            return
        step = _STEP_OF_FIELD.get(problem.field, problem.section)
        self.steps.setCurrentIndex(list(_STEPS).index(step) if step in _STEPS else 0)
        if problem.section in _TABLES and problem.index is not None:
            self.panels[problem.section].go_to(problem.index, problem.field)
        worded = replace(problem, message=message_of(problem, site)) if problem.field else problem
        self.notice.say(f"{sentence(str(worded))}.", "error")
