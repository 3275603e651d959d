"""`dockplan-gui [FILE]`. Qt is imported only once it is known that there is a display."""

import argparse
import signal
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from dockplan.facade.files import VERSION
from dockplan.facade.solving import serve_if_solver_process
from dockplan_gui.startup.display import CannotStart, open_application

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication


def main(argv: Sequence[str] | None = None) -> None:
    serve_if_solver_process()
    arguments = _parser().parse_args(argv)
    cannot_start = CannotStart(with_dialog=arguments.self_test is None)
    with cannot_start.if_loading_fails():
        application = open_application(cannot_start)
        prepare(application)
        if arguments.self_test is not None:
            from dockplan_gui.self_test import run_self_test

            sys.exit(run_self_test(Path(arguments.self_test) if arguments.self_test else None))
        sys.exit(_run_window(application, arguments.file))


def prepare(application: "QApplication") -> None:
    """What a process needs before its first window."""
    from PySide6.QtGui import QIcon

    from dockplan_gui.startup.timing import share_the_interpreter
    from dockplan_resources import FOLDER

    application.setApplicationName("Dockplan")
    application.setApplicationVersion(VERSION)
    application.setDesktopFileName("dockplan")
    application.setWindowIcon(QIcon(str(FOLDER / "icons" / "dockplan.png")))
    share_the_interpreter(application)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="dockplan-gui", description="Plan a day in a window.")
    parser.add_argument("file", metavar="FILE", nargs="?", help="a day or a spreadsheet to open")
    parser.add_argument("--version", action="version", version=f"Dockplan {VERSION}")
    about = "try out this installation, write a log and exit"
    parser.add_argument("--self-test", metavar="LOG", nargs="?", const="", help=about)
    return parser


def _run_window(application: "QApplication", file: str | None) -> int:
    from dockplan_gui.startup.crashes import CrashHandler
    from dockplan_gui.window.dropping import FinderEvents
    from dockplan_gui.window.main_window import MainWindow

    crashes = CrashHandler()
    crashes.install()
    window = MainWindow()
    crashes.crashed.connect(window.report_crash)
    if sys.platform == "darwin":
        application.installEventFilter(FinderEvents(window.files, file))
    window.show()
    window.start(file)
    # Ctrl-C or a shutdown cannot wait for an answer to "Save?", so the autosave keeps the work.
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, lambda *_: application.exit(0))
    status = application.exec()
    window.wind_down()
    return status


if __name__ == "__main__":
    main()
