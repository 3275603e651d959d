"""Unsaved work is kept on disk, so that a kill or a power cut loses a few seconds at most."""

import contextlib
import json
import secrets
import time
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer

from dockplan.facade.files import write_atomically, write_instance
from dockplan_gui import settings
from dockplan_gui.document import Document
from dockplan_gui.tasks import TaskContext, TaskRunner, describe_error

FORMAT = "dockplan-autosave"
VERSION = 1
SOONEST_SECONDS, PAUSE_SECONDS = 0.15, 1.5
WRITING_SHARE = 0.1
TASK = "autosave"


@dataclass(frozen=True)
class Leftover:
    """The autosave of a window that was never closed. `origin` is the file it had open."""

    file: Path
    origin: Path | None
    saved: datetime


class Autosave(QObject):
    """Each window has a day file, a note of where that came from, and a lock while it lives."""

    def __init__(self, document: Document, tasks: TaskRunner, parent: QObject) -> None:
        super().__init__(parent)
        self._document, self._tasks = document, tasks
        self.file = settings.data_folder() / "autosave" / f"{secrets.token_hex(8)}.dockplan"
        self._lock = _lock_of(self.file)
        self._warned = False
        self._next_write = 0.0
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._write)
        for signal in (document.changed, document.file_changed, document.live_plan_changed):
            signal.connect(self._schedule)

    def leftovers(self) -> list[Leftover]:
        """The newest first."""
        found = []
        for file in self.file.parent.glob("*.dockplan"):
            if file != self.file and _is_abandoned(file):
                with contextlib.suppress(OSError):
                    saved = datetime.fromtimestamp(file.stat().st_mtime)
                    found.append(Leftover(file, _origin_of(file), saved))
        return sorted(found, key=lambda leftover: leftover.saved, reverse=True)

    def take_over(self, leftover: Leftover) -> None:
        """Call this once the leftover is open in the window."""
        self._tasks.finish(TASK)
        self._hold_lock()
        for suffix in (".json", ".dockplan"):
            with contextlib.suppress(OSError):
                leftover.file.with_suffix(suffix).replace(self.file.with_suffix(suffix))

    def set_aside(self, leftover: Leftover) -> None:
        """Keep a file that cannot be read, without offering it at every start."""
        with contextlib.suppress(OSError):
            leftover.file.replace(leftover.file.with_suffix(".unreadable"))

    def write_now(self) -> None:
        self._tasks.finish(TASK)
        self._write()
        self._tasks.finish(TASK)

    def close(self) -> None:
        """The user has saved the work, or chosen to let it go."""
        self._timer.stop()
        self._tasks.finish(TASK)
        self._remove()
        self._lock.unlock()

    def _schedule(self) -> None:
        """The first change after a pause is written at once, and a stream of them now and then."""
        if not self._timer.isActive():
            self._timer.start(int(1000 * max(SOONEST_SECONDS, self._next_write - time.monotonic())))

    def _write(self) -> None:
        document = self._document
        if self._tasks.is_running(TASK):
            self._schedule()
            return
        if not document.modified and document.live_plan is None:
            self._remove()
            return
        day, plan, origin = document.instance, document.shown_plan, document.path
        note = {"format": FORMAT, "version": VERSION, "origin": origin and str(origin)}

        def work(_: TaskContext) -> float:
            began = time.thread_time()
            write_instance(self.file, day, plan)
            write_atomically(self.file.with_suffix(".json"), json.dumps(note).encode())
            return time.thread_time() - began

        self._hold_lock()
        self._tasks.start(TASK, work, self._pace, on_error=self._warn)

    def _pace(self, seconds: float) -> None:
        """A huge road table takes long to write, and must not crowd out the search."""
        self._next_write = time.monotonic() + max(PAUSE_SECONDS, seconds / WRITING_SHARE)
        if self._timer.isActive():
            self._timer.stop()
            self._schedule()

    def _hold_lock(self) -> None:
        with contextlib.suppress(OSError):
            self.file.parent.mkdir(parents=True, exist_ok=True)
        if not self._lock.isLocked():
            self._lock.tryLock(0)

    def _remove(self) -> None:
        for suffix in (".dockplan", ".json"):
            with contextlib.suppress(OSError):
                self.file.with_suffix(suffix).unlink()

    def _warn(self, error: Exception) -> None:
        if not self._warned:
            self._warned = True
            text = f"Autosave is not working, so save often. {describe_error(error)}"
            self._document.notify(text, "warning")


def _lock_of(file: Path) -> QLockFile:
    lock = QLockFile(str(file.with_suffix(".lock")))
    # A lock is then stale only when its process is gone, however old it is.
    lock.setStaleLockTime(0)
    return lock


def _is_abandoned(file: Path) -> bool:
    """A power cut can leave a lock empty, which then names no process that could be gone."""
    lock = _lock_of(file)
    if not lock.tryLock(0):
        try:
            content = file.with_suffix(".lock").read_bytes()
        except OSError:
            return False
        if content.partition(b"\n")[0].strip().isdigit() or not lock.removeStaleLockFile():
            return False
    lock.unlock()
    return True


def _origin_of(file: Path) -> Path | None:
    try:
        return Path(json.loads(file.with_suffix(".json").read_bytes())["origin"])
    except (OSError, ValueError, LookupError, TypeError):
        return None
