"""An unexpected error is logged and shown, and the window carries on."""

import contextlib
import faulthandler
import platform
import sys
import threading
import traceback
from datetime import datetime
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QObject, QTimer, Signal, qVersion

from dockplan.version import VERSION
from dockplan_gui import settings

LARGEST_LOG_BYTES = 1_000_000
REPEAT_MILLISECONDS = 5000


def log_path() -> Path:
    return settings.data_folder() / "dockplan.log"


class CrashHandler(QObject):
    """`crashed` carries one line for the user, and may be emitted on any thread."""

    crashed = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self._last = ""

    def install(self) -> None:
        sys.excepthook = self.handle
        threading.excepthook = lambda failure: self.handle(*failure[:3])
        with contextlib.suppress(OSError):
            path = log_path()
            path.parent.mkdir(parents=True, exist_ok=True)
            if path.exists() and path.stat().st_size > LARGEST_LOG_BYTES:
                path.replace(path.with_suffix(".old.log"))
            # A crash in compiled code leaves its trace here too, so the file stays open.
            faulthandler.enable(path.open("ab"))

    def handle(
        self, kind: type[BaseException], error: BaseException | None, trace: TracebackType | None
    ) -> None:
        details = "".join(traceback.format_exception(kind, error, trace))
        # An error in painting comes back each time that the notice about it is painted.
        if details == self._last:
            return
        self._last = details
        QTimer.singleShot(REPEAT_MILLISECONDS, self, self._forget)
        system = f"Dockplan {VERSION}, Qt {qVersion()}, {platform.platform()}"
        with contextlib.suppress(OSError):
            log_path().parent.mkdir(parents=True, exist_ok=True)
            with log_path().open("a", encoding="utf-8", errors="replace") as log:
                log.write(f"{datetime.now():%Y-%m-%d %H:%M:%S} {system}\n{details}\n")
        self.crashed.emit(f"{kind.__name__}: {error}".split("\n")[0][:200])

    def _forget(self) -> None:
        self._last = ""
