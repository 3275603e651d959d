"""`dockplan-gui --self-test`: tries out an installation, and leaves the user's settings alone."""

import errno
import os
import platform
import re
import sys
import tempfile
import time
import traceback
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TextIO, cast

from PySide6.QtCore import QEventLoop, QTimer, qVersion
from PySide6.QtGui import QFontDatabase, QGuiApplication
from PySide6.QtWidgets import QTabWidget

from dockplan.facade.day import Dock, Instance, Order, Place, Stop, Truck
from dockplan.facade.files import VERSION, example_path, read_day
from dockplan.facade.maps import with_map_chosen
from dockplan.facade.plan import Plan
from dockplan.facade.solving import is_proven
from dockplan_gui import settings
from dockplan_gui.window.main_window import MainWindow
from dockplan_resources import FOLDER

PASSED, FAILED, BAD_LOG = 0, 1, 2
PATIENCE_SECONDS = 120
POLL_MILLISECONDS = 10
HEADING = "Dockplan self-test"


class CheckFailedError(Exception):
    """Something ran, but did not do what it should."""


def require(truth: object, complaint: str) -> None:
    if not truth:
        raise CheckFailedError(complaint)


class _Checks:
    """Each check returns a few words on what it saw. Later ones build on earlier ones."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._profits: list[float] = []
        self.errors: list[BaseException] = []
        self.window: MainWindow

    def in_order(self) -> dict[str, Callable[[], str]]:
        return {
            "open the window": self.open_window,
            "lns": partial(self.solve, "lns", 0.3),
            "ga-mvns": partial(self.solve, "ga-mvns", 0.3),
            "exact": self.prove,
            "step a move": self.step,
            "workbook": self.workbook,
            "PDF": self.pdf,
            "a map": self.route,
            "every view": self.views,
        }

    def open_window(self) -> str:
        self.window = window = MainWindow()
        window.show()
        window.files.open_example("tiny")
        self._wait(lambda: window.windowHandle().isExposed() and window.tasks.idle)
        require(window.document.instance.orders, f"no example: {window.notice.text}")
        require(not window.windowIcon().pixmap(32).isNull(), "the icon is missing")
        return f"{QGuiApplication.platformName()}, {len(QFontDatabase.families())} fonts"

    def solve(self, method: str, seconds: float) -> str:
        document = self.window.document
        document.apply("Clear the plan", plan=None)
        self.window.choice.choose(method, seconds=seconds)
        self.window.commands["solve"].trigger()
        self._wait(lambda: not document.running)
        plan = document.evaluation
        if not plan or not plan.feasible or plan.profit <= 0:
            raise CheckFailedError(f"no plan that earns anything. {self.window.notice.text}")
        self._profits.append(plan.profit)
        return f"profit {plan.profit:,.2f}"

    def prove(self) -> str:
        # Opening the day afresh drops the bound that followed the earlier runs.
        self._load("tiny")
        seen = self.solve("exact", PATIENCE_SECONDS / 2)
        require(is_proven(self._profits[-1], self.window.document.bound), "nothing was proven")
        require(is_proven(self._profits[-1], max(self._profits)), "a search beat the optimum")
        return f"{seen}, proven best"

    def step(self) -> str:
        from dockplan_gui.stepping.workspace import StepWorkspace

        page = cast(StepWorkspace, self.window.workspaces.show_page("step"))
        session = page.session
        self._wait(lambda: session.move and session.count > 1)
        page.transport.forward.click()
        self._wait(lambda: session.move and session.move.number == 1)
        require(session.move and session.move.sentence, "the move is not described")
        return f"at the second of {session.count:,} moves"

    def workbook(self) -> str:
        from dockplan.facade.spreadsheets import write_day_workbook

        path, day = self._folder / "én dag.xlsx", self.window.document.instance
        write_day_workbook(path, day, self._plan())
        require(read_day(path).instance == day, "it read back as another day")
        return f"{path.stat().st_size:,} bytes, read back the same"

    def pdf(self) -> str:
        from dockplan_gui.reports.pdf import write_pdf

        path, plan = self._folder / "kørsel.pdf", self._plan()
        write_pdf(path, self.window.document.instance, plan)
        content = path.read_bytes()
        pages = len(re.findall(rb"/Type /Page\b", content))
        require(content.startswith(b"%PDF") and pages > len(plan.routes), "sheets are missing")
        require(b"/FontFile" in content, "it has no text; is a font installed?")
        return f"{pages} pages"

    def route(self) -> str:
        """The way back is round the block, as its streets are one-way."""
        places = Place("Dock", address="1 Quay Rd"), Place("Shop", address="Quay Road 9")
        order = Order("A", 1.0, Stop("Dock"), Stop("Shop"))
        day = Instance(Dock("Dock"), places, (Truck("T", 1.0),), (order,))
        document = self.window.document
        document.load(with_map_chosen(day, FOLDER / "maps" / "tiny.osm"))
        self._wait(lambda: not self.window.follower.is_busy)
        if (roads := document.instance.roads) is None:
            raise CheckFailedError(f"no road table. {self.window.notice.text}")
        there, back = roads.km[0, 1], roads.km[1, 0]
        require(0.8 < there < 0.9 and 3.1 < back < 3.2, f"{there} km there and {back} km back")
        return f"two addresses found, {there:.2f} km there and {back:.2f} km back"

    def views(self) -> str:
        """A day in degrees needs the outlines, and most views load their code when first shown."""
        window = self.window
        self._load("towns")
        self.solve("lns", 0.2)
        shown = 0
        for page in ("plan", "studies"):
            for tabs in window.workspaces.show_page(page).findChildren(QTabWidget):
                for index in range(tabs.count()):
                    tabs.setCurrentIndex(index)
                    self._wait(lambda: not window.grab().isNull())
                    shown += 1
        return f"{shown} tabs"

    def close(self) -> None:
        if hasattr(self, "window"):
            self.window.solver.cancel()
            self.window.document.undo_stack.setClean()
            self.window.close()

    def _load(self, example: str) -> None:
        self.window.document.load(read_day(example_path(example)).instance)

    def _plan(self) -> Plan:
        if (plan := self.window.document.plan) is None:
            raise CheckFailedError("there is no plan to write")
        return plan

    def _wait(self, done: Callable[[], object]) -> None:
        deadline = time.monotonic() + PATIENCE_SECONDS
        while True:
            loop = QEventLoop()
            QTimer.singleShot(POLL_MILLISECONDS, loop.quit)
            loop.exec()
            if self.errors:
                raise self.errors.pop()
            if done():
                return
            require(time.monotonic() < deadline, f"no answer within {PATIENCE_SECONDS} s")


def run_self_test(log_path: Path | None) -> int:
    """The exit status. The log also goes to the terminal, where there is one."""
    try:
        if log_path is None:
            settings.data_folder().mkdir(parents=True, exist_ok=True)
            log_path = settings.data_folder() / "self-test.log"
        log = _open_log(log_path)
    except OSError as error:
        print(f"{log_path or error.filename}: {error.strerror}", file=sys.stderr)
        return BAD_LOG
    with log, tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        os.environ["DOCKPLAN_HOME"] = scratch
        versions = f"Python {platform.python_version()}, Qt {qVersion()}, {sys.platform}"
        _say(log, f"{HEADING}, version {VERSION} ({versions})")
        checks = _Checks(Path(scratch))
        # Qt hands an error in a slot to this hook and carries on.
        sys.excepthook = lambda _kind, error, _trace: checks.errors.append(error)
        passed = all(_passes(log, name, check) for name, check in checks.in_order().items())
        checks.close()
        _say(log, f"{'PASSED' if passed else 'FAILED'}. This log is {log_path}")
    return PASSED if passed else FAILED


def _open_log(path: Path) -> TextIO:
    """`--self-test monday.dockplan` is an easy slip, and must not cost the day."""
    if path.suffix.lower() not in (".log", ".txt") and path.is_file() and path.stat().st_size:
        with path.open("rb") as old:
            if old.read(len(HEADING)) != HEADING.encode():
                raise FileExistsError(errno.EEXIST, "is not a log, so it was left alone")
    return path.open("w", encoding="utf-8", errors="replace")


def _passes(log: TextIO, name: str, check: Callable[[], str]) -> bool:
    began = time.perf_counter()
    try:
        seen = check()
    except Exception as error:
        _say(log, f"FAIL {name}: {error}")
        log.write(traceback.format_exc())
        return False
    _say(log, f"ok   {name}: {seen} ({time.perf_counter() - began:.1f} s)")
    return True


def _say(log: TextIO, line: str) -> None:
    print(line, file=log, flush=True)
    print(line.encode("ascii", "backslashreplace").decode(), flush=True)
