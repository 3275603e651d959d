"""One run being stepped through: it is recorded and searched off the window's thread."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from PySide6.QtCore import QObject, Signal

from dockplan.facade.day import Instance
from dockplan.facade.solving import Job, Limits, build_parameters, method_named
from dockplan.facade.stepping import Event, History, TracedMove, open_history
from dockplan_gui.tasks import TaskContext, TaskRunner, describe_error

_RECORDING = "step through: record"
_SEEKING = "step through: seek"


@dataclass(frozen=True)
class RunChoice:
    method: str
    seed: int
    iterations: int
    parameters: Mapping[str, float]


class Session(QObject):
    """`position` is the move asked for, and `move` the last one that has arrived."""

    grown = Signal()
    moved = Signal()
    failed = Signal(str)

    def __init__(self, tasks: TaskRunner, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._tasks = tasks
        self.history: History | None = None
        self.move: TracedMove | None = None
        self.position = 0
        self.count = 0

    @property
    def recording(self) -> bool:
        return self._tasks.is_running(_RECORDING)

    @property
    def seeking(self) -> bool:
        return self._tasks.is_running(_SEEKING)

    def clear(self) -> None:
        self._tasks.cancel(_RECORDING)
        self._tasks.cancel(_SEEKING)
        self.history = self.move = None
        self.position = self.count = 0

    def open(self, instance: Instance, choice: RunChoice) -> None:
        def history() -> History:
            settings = build_parameters(method_named(choice.method).parameters, choice.parameters)
            job = Job(instance, Limits(iterations=choice.iterations), choice.seed)
            return open_history(choice.method, job, settings)

        self.clear()
        self._record(history)

    def pause_recording(self) -> None:
        self._tasks.stop(_RECORDING)

    def resume_recording(self) -> None:
        if (history := self.history) and history.can_grow:
            self._record(lambda: history)

    def go_to(self, number: int) -> None:
        if not (history := self.history) or not self.count:
            return
        self.position = number = max(0, min(number, self.count - 1))
        if move := history.at_hand(number):
            self._tasks.cancel(_SEEKING)
            self._arrive(move)
        else:
            self._tasks.start(
                _SEEKING, lambda context: history.fetch(number, context.stopped), self._arrive
            )
            self.grown.emit()

    def find(self, event: Event, direction: int) -> int | None:
        found = self.history.find(event, self.position, direction) if self.history else None
        return found if found is not None and found < self.count else None

    def _record(self, source: Callable[[], History]) -> None:
        def work(context: TaskContext) -> None:
            history = source()
            while history.can_grow:
                history.record()
                context.report(history)
                if context.stopped():
                    return

        self._tasks.start(_RECORDING, work, self._grow, on_progress=self._grow, on_error=self._fail)
        self.grown.emit()

    def _fail(self, error: Exception) -> None:
        self.failed.emit(describe_error(error))

    def _arrive(self, move: TracedMove | None) -> None:
        if move:
            self.move = move
            self.moved.emit()

    def _grow(self, history: History | None) -> None:
        self.history = history or self.history
        first = not self.count
        self.count = self.history.count if self.history else 0
        if first:
            self.go_to(0)
        self.grown.emit()
