"""Where Qt cannot open a window it aborts. This says what to install or run instead."""

import os
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, NoReturn

from dockplan_gui.startup.error_log import log_error, log_path
from dockplan_gui.startup.libraries import QT_LIBRARIES, loads
from dockplan_gui.startup.system_dialog import show_without_qt

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication

CANNOT_START = 1
REINSTALL = "Install Dockplan again."
WITHOUT_A_WINDOW = "To plan without a window:\n  dockplan solve FILE -o plan.json"


class CannotStart:
    """Ends the process with advice: on the terminal, in the log, and in a dialog if wanted."""

    def __init__(self, with_dialog: bool) -> None:
        self._with_dialog = with_dialog and not (sys.stderr and sys.stderr.isatty())

    def because(self, reason: str, details: str = "") -> NoReturn:
        advice = f"Dockplan cannot open its window: {reason}\n{WITHOUT_A_WINDOW}"
        if log_error(f"{advice}\n{details}"):
            advice += f"\nThe log is {log_path()}"
        if sys.stderr:
            print(advice, file=sys.stderr, flush=True)
        try:
            if self._with_dialog:
                show_without_qt(advice)
        finally:
            # Inside Qt's message handler an exception would be swallowed, and Qt would abort.
            os._exit(CANNOT_START)

    @contextmanager
    def if_loading_fails(self) -> Iterator[None]:
        try:
            yield
        except ImportError as error:
            reason = library_advice() or f"a part of it cannot be loaded ({error}). {REINSTALL}"
            self.because(reason, traceback.format_exc())


def open_application(cannot_start: CannotStart) -> "QApplication":
    named = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    if _is_linux() and not any(os.environ.get(name) for name in named):
        cannot_start.because("there is no display. Start it on a desktop, or connect with ssh -X.")
    from PySide6.QtCore import QtMsgType, qInstallMessageHandler
    from PySide6.QtWidgets import QApplication

    said: list[str] = []

    def on_message(kind: QtMsgType, _: object, text: str) -> None:
        # Qt's own words blame libxcb-cursor0 whatever is wrong, so they go only to the log.
        said.append(text)
        if kind == QtMsgType.QtFatalMsg:
            cannot_start.because(library_advice() or _display_advice(), "\n".join(said))

    qInstallMessageHandler(on_message)
    application = QApplication(sys.argv[:1])
    qInstallMessageHandler(None)
    return application


def library_advice() -> str:
    missing = [name for name in QT_LIBRARIES if _is_linux() and not loads(name)]
    if not missing:
        return ""
    debian, fedora = zip(*(QT_LIBRARIES[name] for name in missing), strict=True)
    return (
        f"Qt needs system libraries that are missing: {', '.join(missing)}.\n"
        f"On Debian or Ubuntu:\n  sudo apt install {' '.join(debian)}\n"
        f"On Fedora:\n  sudo dnf install {' '.join(dict.fromkeys(fedora))}"
    )


def _display_advice() -> str:
    if platform := os.environ.get("QT_QPA_PLATFORM"):
        return f'Qt cannot use "{platform}". Check the display, or unset QT_QPA_PLATFORM.'
    if not _is_linux():
        return f"Qt's plugin for this system cannot be loaded. {REINSTALL}"
    display = os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")
    return f"the display {display} does not answer. Start it on a desktop, or connect with ssh -X."


def _is_linux() -> bool:
    return sys.platform.startswith("linux")
