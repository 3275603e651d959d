"""Keeps Python's own housekeeping from stalling or crashing the window."""

import contextlib
import gc
import os
import sys
import threading

from PySide6.QtCore import QObject, QTimer

# Painting a table calls into Python thousands of times, and each call waits this long for a
# busy worker to let go of the interpreter. Windows waits in whole milliseconds, and spins at 0.
SWITCH_SECONDS = 0.0011 if sys.platform == "win32" else 0.0002
COLLECTION_MILLISECONDS = 250
SETTLED_MILLISECONDS = 2000
SEARCH_NICENESS = 6


def share_the_interpreter(parent: QObject) -> None:
    """Also collects garbage on the window's thread only: Qt objects must die where they live."""
    sys.setswitchinterval(SWITCH_SECONDS)
    gc.disable()
    timer = QTimer(parent, interval=COLLECTION_MILLISECONDS)
    timer.timeout.connect(_collect)
    timer.start()
    # Modules and the window live for ever, and would make up most of each full collection.
    QTimer.singleShot(SETTLED_MILLISECONDS, parent, gc.freeze)


def give_way_to_the_window() -> None:
    """For a worker whose threads will fill every core. Other systems favour a window unasked."""
    if sys.platform == "linux":
        thread = threading.get_native_id()
        with contextlib.suppress(OSError):
            niceness = os.getpriority(os.PRIO_PROCESS, thread) + SEARCH_NICENESS
            os.setpriority(os.PRIO_PROCESS, thread, niceness)


def _collect() -> None:
    young, middle, old = gc.get_count()
    if young > 700:
        gc.collect(2 if old > 10 else 1 if middle > 10 else 0)
