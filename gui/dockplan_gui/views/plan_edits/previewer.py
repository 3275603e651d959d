"""Works out the effect of a change to the plan, away from the window's thread."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject

from dockplan.facade.plan import PlanEditor, Preview
from dockplan_gui.document import Document
from dockplan_gui.tasks import TaskRunner

Trial = Callable[[PlanEditor], Preview | None]
Listener = Callable[[Preview | None], object]


class Previewer(QObject):
    """Tries one change at a time, and answers only the latest that was asked for.

    No answer comes once the day or the plan has changed. Without `tasks` it answers at once.
    """

    def __init__(self, document: Document, tasks: TaskRunner | None, parent: QObject) -> None:
        super().__init__(parent)
        self._document, self._tasks, self._key = document, tasks, f"preview {id(self)}"
        self._trial: Trial | None = None
        self._listener: Listener | None = None
        document.changed.connect(self.cancel)
        document.running_changed.connect(self.cancel)

    @property
    def is_busy(self) -> bool:
        return self._trial is not None

    def ask(self, trial: Trial, listener: Listener) -> None:
        self._trial, self._listener = trial, listener
        # A trial cannot be interrupted, and several at once would starve the window.
        if not (self._tasks and self._tasks.is_running(self._key)):
            self._start()

    def answer_to(self, listener: Listener) -> None:
        """Send the awaited answer to another listener."""
        self._listener = listener

    def cancel(self) -> None:
        self._trial = self._listener = None

    def _start(self) -> None:
        document, trial = self._document, self._trial
        day, plan, evaluation = document.instance, document.plan, document.evaluation
        if trial is None or plan is None or evaluation is None or document.running:
            self.cancel()
            return

        def work(_: object = None) -> Preview | None:
            return trial(PlanEditor(day, plan, evaluation))

        if self._tasks:
            answer = partial(self._answer, trial)
            self._tasks.start(self._key, work, answer, on_error=lambda _: self.cancel())
        else:
            self._answer(trial, work())

    def _answer(self, trial: Trial, preview: Preview | None) -> None:
        if trial is not self._trial:
            self._start()
        elif listener := self._listener:
            self.cancel()
            listener(preview)
