"""Where Qt cannot open a window it aborts. This says what to install or run instead."""

import os
import sys
from typing import TYPE_CHECKING, NoReturn

from dockplan_gui.startup.libraries import QT_LIBRARIES, loads

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication

CANNOT_START = 1
WITHOUT_A_WINDOW = "To plan without a window:\n  dockplan solve FILE -o plan.json"


def open_application() -> "QApplication":
    """The application, or else advice on the terminal and the end of the process."""
    named = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    if _is_linux() and not any(os.environ.get(name) for name in named):
        _give_up("there is no display. Start it on a desktop, or connect with ssh -X.")
    try:
        from PySide6.QtCore import QtMsgType, qInstallMessageHandler
        from PySide6.QtWidgets import QApplication
    except ImportError as error:
        _give_up(library_advice() or f"Qt cannot be loaded ({error}). Install Dockplan again.")

    def on_message(kind: QtMsgType, _: object, text: str) -> None:
        # Qt's own words blame libxcb-cursor0 whatever is wrong, so they are not passed on.
        if kind == QtMsgType.QtFatalMsg:
            _give_up(library_advice() or _display_advice())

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
    display = os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY") or "of this desktop"
    return f"the display {display} does not answer. Start it on a desktop, or connect with ssh -X."


def _is_linux() -> bool:
    return sys.platform.startswith("linux")


def _give_up(reason: str) -> NoReturn:
    print(f"Dockplan cannot open its window: {reason}\n{WITHOUT_A_WINDOW}", file=sys.stderr)
    if sys.stderr:
        sys.stderr.flush()
    # Inside Qt's message handler an exception would be swallowed, and Qt would then abort.
    os._exit(CANNOT_START)
