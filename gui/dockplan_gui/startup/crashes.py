"""An unexpected error is logged and shown, and the window carries on."""

import contextlib
import faulthandler
import sys
import threading
import traceback
from types import TracebackType

from PySide6.QtCore import QObject, QTimer, Signal, qVersion

from dockplan_gui.startup.error_log import log_error, log_path

LARGEST_LOG_BYTES = 1_000_000
REPEAT_MILLISECONDS = 5000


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
        log_error(f"Qt {qVersion()}\n{details}")
        self.crashed.emit(f"{kind.__name__}: {error}".split("\n")[0][:200])

    def _forget(self) -> None:
        self._last = ""
