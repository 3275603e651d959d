"""Work off the window's thread: progress is throttled, and stale results never arrive."""

import threading
from collections import deque
from collections.abc import Callable
from typing import Any, TypeVar

from PySide6.QtCore import QObject, QThread, QTimer, Signal

from dockplan.facade.maps import Watch
from dockplan.facade.wording import DockplanError

Value = TypeVar("Value")

DELIVERY_MILLISECONDS = 50
# The 512 KB of macOS overflow before Python notices that a file is nested too deeply.
STACK_BYTES = 16 << 20


class TaskContext:
    """A worker's only line to the window. Its methods may be called from any thread."""

    def __init__(self) -> None:
        self._stop = threading.Event()
        self._progress: deque[Any] = deque(maxlen=1)

    def stopped(self) -> bool:
        return self._stop.is_set()

    def report(self, progress: Any) -> None:
        """Only the latest reaches `on_progress`, at most 20 times a second."""
        self._progress.append(progress)


class _Task(QThread):
    def __init__(self, key: str, work: Callable[[TaskContext], Any]) -> None:
        super().__init__()
        self.setStackSize(STACK_BYTES)
        self.key, self.work, self.context = key, work, TaskContext()
        self.handlers: dict[str, Callable[[Any], object] | None] = {}
        self.value: Any = None
        self.error: Exception | None = None
        self.ended = False

    def run(self) -> None:
        try:
            self.value = self.work(self.context)
        except Exception as error:
            self.error = error
        finally:
            self.ended = True

    def tell(self, event: str, value: Any) -> None:
        if handler := self.handlers.get(event):
            handler(value)

    def deliver_progress(self) -> None:
        if self.context._progress:
            self.tell("progress", self.context._progress.popleft())


class TaskRunner(QObject):
    """Runs at most one task for each key. Handlers are called on the window's thread."""

    activity_changed = Signal()
    failed = Signal(str)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._current: dict[str, _Task] = {}
        self._alive: list[_Task] = []
        self._timer = QTimer(self, interval=DELIVERY_MILLISECONDS)
        self._timer.timeout.connect(self._deliver_progress)

    def start(
        self,
        key: str,
        work: Callable[[TaskContext], Value],
        on_done: Callable[[Value], object] | None = None,
        *,
        on_progress: Callable[[Any], object] | None = None,
        on_error: Callable[[Exception], object] | None = None,
    ) -> None:
        """Run `work`, which must touch no widget, in place of any task with this key.

        `on_error` hears of every exception. Without it, a DockplanError or an OSError goes to
        `failed`. Any other is a bug, and in both cases goes on to the crash handler.
        """
        self._drop(key)
        task = _Task(key, work)
        task.handlers = {"done": on_done, "progress": on_progress, "error": on_error}
        task.finished.connect(self._collect_finished)
        self._current[key] = task
        self._alive.append(task)
        task.start()
        self._timer.start()
        self.activity_changed.emit()

    def is_running(self, key: str) -> bool:
        return key in self._current

    @property
    def idle(self) -> bool:
        return not self._alive

    def stop(self, key: str) -> None:
        """Ask the task to end early; its result still arrives."""
        if task := self._current.get(key):
            task.context._stop.set()

    def cancel(self, key: str) -> None:
        """Ask the task to end; nothing more is heard of it."""
        if self._drop(key):
            self.activity_changed.emit()

    def finish(self, key: str) -> None:
        """Wait for the task, and deliver its result now."""
        if task := self._current.get(key):
            self._collect(task)

    def finish_all(self, prefix: str) -> None:
        for key in [key for key in self._current if key.startswith(prefix)]:
            self.finish(key)

    def shutdown(self) -> None:
        """Cancel everything and wait for it, since Qt aborts if a live thread is destroyed."""
        for key in list(self._current):
            self._drop(key)
        for task in list(self._alive):
            self._collect(task)

    def _drop(self, key: str) -> bool:
        if task := self._current.pop(key, None):
            task.handlers = {}
            task.context._stop.set()
        return task is not None

    def _deliver_progress(self) -> None:
        for task in list(self._current.values()):
            task.deliver_progress()

    def _collect_finished(self) -> None:
        for task in list(self._alive):
            if task.ended and task in self._alive:
                self._collect(task)

    def _collect(self, task: _Task) -> None:
        task.wait()
        self._alive.remove(task)
        if not self._alive:
            self._timer.stop()
        task.deliver_progress()
        if self._current.get(task.key) is not task:
            return
        del self._current[task.key]
        try:
            self._conclude(task)
        finally:
            task.handlers = {}
            self.activity_changed.emit()

    def _conclude(self, task: _Task) -> None:
        if task.error is None:
            task.tell("done", task.value)
            return
        task.tell("error", task.error)
        if not isinstance(task.error, DockplanError | OSError):
            raise task.error
        if not task.handlers.get("error"):
            self.failed.emit(describe_error(task.error))


def describe_error(error: Exception) -> str:
    """An error in words for the user."""
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    return str(error)


def watch_of(task: TaskContext) -> Watch:
    """The task's progress is then a share and what is being done."""
    return Watch(lambda share, doing: task.report((share, doing)), task.stopped)
