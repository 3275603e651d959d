"""Opening and saving days, without ever losing work."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from dockplan.facade.day import Instance, is_at
from dockplan.facade.files import (
    JSON_SUFFIXES,
    SHEET_SUFFIXES,
    example_path,
    or_draft,
    read_day,
    write_instance,
)
from dockplan.facade.wording import DockplanError, count
from dockplan_gui import settings
from dockplan_gui.document import blank_day
from dockplan_gui.document.state import State, checked
from dockplan_gui.file_dialogs import Answer, FileKind, ask, ask_sources, ask_target
from dockplan_gui.solving.solver import Solver
from dockplan_gui.tasks import describe_error
from dockplan_gui.window.autosave import Autosave, Leftover

MOST_RECENT = 10
# The importer cannot read the last two, but says how to save them so that it can.
OPEN_FILTER = (
    "Days and spreadsheets (*.dockplan *.json *.xlsx *.xlsm *.xlsb *.xls *.ods *.csv *.tsv *.txt)"
    ";;All files (*)"
)
SAVE_KINDS = (FileKind("Dockplan days", ".dockplan"), FileKind("JSON files", ".json"))
OPEN, SAVE = "open", "save"

Reading = tuple[State, tuple[str, ...]]


def recent_files() -> list[Path]:
    names: list[object] = settings.recall("recent", [])
    return [Path(name) for name in names if isinstance(name, str)]


def _read(path: Path) -> Reading:
    day = or_draft(lambda: read_day(path))
    return checked(day.instance, day.plan), day.notes


class Files(QObject):
    """A spreadsheet needs the import dialog, so opening one only gives `sheet_chosen`."""

    sheet_chosen = Signal(object)

    def __init__(self, window: QWidget, solver: Solver) -> None:
        super().__init__(window)
        self._window, self._solver = window, solver
        self.document, self._tasks = solver.document, solver.tasks
        self.autosave = Autosave(self.document, self._tasks, self)

    def new(self, instance: Instance | None = None) -> None:
        if self.may_leave():
            self._tasks.cancel(OPEN)
            self._show(checked(instance or blank_day(), None), None)

    def start_day(
        self, make: Callable[[], Instance], hint: str, earlier: Instance | None = None
    ) -> None:
        """A new day that takes a moment to make, and so is made in a task.

        The orders of an `earlier` day at the same dock are offered for it.
        """

        def started(reading: Reading) -> None:
            self._show(reading[0], None)
            self.document.notify(f"This is a new day, {self.document.instance.name}. {hint}")
            if earlier and earlier.orders and is_at(earlier, self.document.instance):
                self.document.offer_left_over(earlier)

        self._open(lambda: (checked(make(), None), ()), started)

    def ask_open(self) -> None:
        for path in ask_sources(self._window, "Open", OPEN_FILTER):
            self.open(path)

    def open(self, path: Path) -> None:
        if path.suffix.lower() in SHEET_SUFFIXES:
            self.sheet_chosen.emit(path)
        else:
            self.open_day(path)

    def open_day(self, path: Path) -> None:
        """The day in hand stays until the new one has been read."""
        self._open(partial(_read, path), partial(self._opened, path.absolute()))

    def open_example(self, name: str) -> None:
        self._open(lambda: _read(example_path(name)), lambda reading: self._show(reading[0], None))

    def recover(self, leftover: Leftover) -> None:
        def recovered(reading: Reading) -> None:
            self._show(reading[0], leftover.origin)
            self.document.undo_stack.resetClean()
            self.autosave.take_over(leftover)
            text = f"Recovered the work that was not saved on {leftover.saved:%d %B at %H:%M}."
            self.document.notify(f"{text} Save it to keep it.")

        set_aside = partial(self.autosave.set_aside, leftover)
        self._open(partial(_read, leftover.file), recovered, set_aside)

    def save(self) -> None:
        if self.document.path is None:
            self.save_as()
        else:
            self.save_to(self.document.path)

    def save_as(self) -> None:
        if path := ask_target(self._window, self.document, "Save the day", "", *SAVE_KINDS):
            self.save_to(path)

    def save_to(self, path: Path) -> None:
        # Two saves at once could land in the wrong order.
        self._tasks.finish(SAVE)
        state = self.document.state

        def saved(_: None) -> None:
            self.document.mark_saved(path, state)
            _note_recent(path)
            self.document.notify(f"Saved {path.name}.", "good")

        def failed(error: Exception) -> None:
            advice = "Your work is still here, and any older file is whole: try File > Save as."
            self.document.notify(f"Not saved. {describe_error(error)}\n{advice}", "error")
            self.document.not_written.emit(partial(self.save_to, path))

        self._tasks.start(
            SAVE, lambda _: write_instance(path, state.instance, state.plan), saved, on_error=failed
        )

    def may_leave(self) -> bool:
        """Whether the day may be closed; asks first where it has changes that are not saved."""
        self._tasks.finish(SAVE)
        if not self.document.modified:
            return True
        question = f"Save the changes to {day_title(self.document.instance, self.document.path)}?"
        answer = ask(self._window, question, Answer.Save | Answer.Discard | Answer.Cancel)
        if answer == Answer.Save:
            self._solver.stop_and_wait()
            self.save()
            self._tasks.finish(SAVE)
            return not self.document.modified
        return answer == Answer.Discard

    def _open(
        self,
        read: Callable[[], Reading],
        show: Callable[[Reading], None],
        on_error: Callable[[], None] | None = None,
    ) -> None:
        def done(reading: Reading) -> None:
            if self.document.state is agreed or self.may_leave():
                show(reading)

        def failed(error: Exception) -> None:
            if isinstance(error, DockplanError | OSError):
                self.document.notify(describe_error(error), "error")
            if on_error:
                on_error()

        if self.may_leave():
            # Reading takes a moment, in which the day may change once more.
            agreed = self.document.state
            self._tasks.start(OPEN, lambda _: read(), done, on_error=failed)

    def _opened(self, path: Path, reading: Reading) -> None:
        state, notes = reading
        # Saving writes JSON, which must not land in a file of another format.
        self._show(state, path if path.suffix.lower() in JSON_SUFFIXES else None)
        _note_recent(path)
        if state.problems:
            problems = count(len(state.problems), "problem")
            notes = (f"{path.name} has {problems} to mend before it can be planned.", *notes)
        if notes:
            self.document.notify("\n".join(notes), "warning")

    def _show(self, state: State, path: Path | None) -> None:
        self._solver.cancel()
        self.document.load_state(state, path)


def day_title(instance: Instance, path: Path | None) -> str:
    return path.name if path else instance.name[:80] or "Untitled"


def _note_recent(path: Path) -> None:
    paths = [path, *(other for other in recent_files() if other != path)]
    settings.remember(recent=[str(each) for each in paths[:MOST_RECENT]])
