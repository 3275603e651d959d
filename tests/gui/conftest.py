"""Every window test runs off screen, in its own settings folder, and must leave no thread."""

import gc
import os
import threading

import pytest

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

from PySide6.QtCore import QCoreApplication, QEvent, QThread

from dockplan_gui import tasks as task_module
from dockplan_gui import theme
from dockplan_gui.document import Document


@pytest.fixture(autouse=True)
def home(qapp, tmp_path, monkeypatch):
    """The folder that stands in for the user's settings, autosaves and log."""
    folder = tmp_path / "home"
    monkeypatch.setenv("DOCKPLAN_HOME", str(folder))
    theme.apply_theme("light")
    return folder


@pytest.fixture(autouse=True)
def no_leaked_threads(qapp, monkeypatch):
    started, before = [], set(threading.enumerate())

    def start(task):
        started.append(task)
        QThread.start(task)

    monkeypatch.setattr(task_module._Task, "start", start)
    # As in the product, widgets must not be collected on a worker's thread.
    gc.disable()
    yield
    leaked = [task.key for task in started if task.isRunning()]
    for task in started:
        task.context._stop.set()
        task.wait()
    leaked += [t.name for t in set(threading.enumerate()) - before if not t.daemon]
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect(1)
    gc.enable()
    assert not leaked, f"threads left running: {leaked}"


@pytest.fixture
def tasks(no_leaked_threads):
    runner = task_module.TaskRunner()
    yield runner
    runner.shutdown()


@pytest.fixture
def document(qapp):
    """A blank day: fill it with `document.load(instance, plan)`."""
    return Document()


@pytest.fixture
def open_window(qtbot, no_leaked_threads):
    """Makes main windows, and closes them afterwards without asking about their changes."""
    from dockplan_gui.window.main_window import MainWindow

    windows = []

    def make():
        windows.append(window := MainWindow())
        window.resize(1366, 740)
        with qtbot.waitActive(window):
            window.show()
            window.activateWindow()
        return window

    yield make
    for window in windows:
        window.tasks.shutdown()
        window.document.undo_stack.setClean()
        window.close()
        window.deleteLater()


@pytest.fixture
def window(open_window):
    return open_window()
