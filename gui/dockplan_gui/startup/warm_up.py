"""Loads the slow libraries once the window is up, without holding it up."""

import importlib
import time
from collections.abc import Iterator

from PySide6.QtCore import QObject, QTimer, Signal

from dockplan.facade.maps import world_towns
from dockplan.facade.solving import METHODS, method_named
from dockplan_gui.tasks import TaskContext, TaskRunner

FIRST_PAINT_MILLISECONDS = 100
SLICE_SECONDS = 0.015
_QT_MODULES = ("QtCore", "QtGui", "QtWidgets", "QtSvg", "QtOpenGL", "QtOpenGLWidgets", "QtTest")


class WarmUp(QObject):
    """pyqtgraph touches every Qt class, and PySide builds each class when it is first touched.

    Two threads must not build one class at once, so that part is done on the window's thread,
    in slices. The rest is plain Python, and goes to a worker.
    """

    finished = Signal()

    def __init__(self, tasks: TaskRunner, parent: QObject) -> None:
        super().__init__(parent)
        self._tasks, self._classes = tasks, _qt_classes()
        self.done = False
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._take_slice)

    def start(self) -> None:
        self._timer.start(FIRST_PAINT_MILLISECONDS)

    def stop(self) -> None:
        self._timer.stop()

    def _take_slice(self) -> None:
        self._timer.setInterval(1)
        deadline = time.perf_counter() + SLICE_SECONDS
        for _ in self._classes:
            if time.perf_counter() > deadline:
                return
        self._timer.stop()
        self._tasks.start("warm up", _load_libraries, self._finish)

    def _finish(self, _: None) -> None:
        self.done = True
        self.finished.emit()


def _qt_classes() -> Iterator[object]:
    for name in _QT_MODULES:
        try:
            module = importlib.import_module(f"PySide6.{name}")
        except ImportError:
            # pyqtgraph does without the last few, and a bundle may leave them out.
            continue
        for attribute in dir(module):
            yield getattr(module, attribute)


def _load_libraries(_: TaskContext) -> None:
    import pyqtgraph  # noqa: F401, I001
    import networkx  # noqa: F401
    import dockplan.facade.spreadsheets  # noqa: F401

    for name in METHODS:
        method_named(name)
    world_towns().named("")
