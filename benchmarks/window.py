"""How the window responds: start-up, stalls during a solve, and a day of 2,000 orders.

python benchmarks/window.py [--write]      (on a desktop, or under xvfb-run)
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import pairwise
from pathlib import Path

from pages import hardware, markdown_table, replace_section
from PySide6.QtCore import QEventLoop, QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from dockplan.files.json_instance import write_instance
from dockplan.search.job import Limits
from dockplan.solving.solve import solve
from dockplan.studies.generator import GeneratorSettings, generate
from dockplan_gui.launch import prepare
from dockplan_gui.solving.solver import PROOF
from dockplan_gui.widgets.turns import Turns
from dockplan_gui.window.main_window import MainWindow

PAGE = Path(__file__).parents[1] / "docs" / "planning.md"
FRAMES = 60
RUNS = 200
START = """
import os
from PySide6.QtCore import QTimer
from dockplan_gui import launch
from dockplan_gui.window.main_window import MainWindow
MainWindow.paintEvent = lambda *_: QTimer.singleShot(0, lambda: os._exit(0))
launch.main([])
"""

Row = list[str]


def longest_stall(begin: Callable[[], object], done: Callable[[], object]) -> float:
    """The longest time between two ticks of a 2 ms timer."""
    loop, ticks = QEventLoop(), [time.perf_counter()]
    timer = QTimer(interval=2, timerType=Qt.TimerType.PreciseTimer)

    def tick() -> None:
        ticks.append(time.perf_counter())
        if len(ticks) > 5 and done():
            loop.quit()

    timer.timeout.connect(tick)
    timer.start()
    QTimer.singleShot(0, begin)
    loop.exec()
    timer.stop()
    return max(after - before for before, after in pairwise(ticks))


def at_rest(window: MainWindow) -> bool:
    return window.tasks.idle and Turns.of(window.document).idle and window.updatesEnabled()


def stalls(window: MainWindow, step: Callable[[int], object], how_many: int) -> str:
    """The longest stall that each step causes, in itself or in the redrawing that follows."""
    times = [longest_stall(partial(step, n), partial(at_rest, window)) for n in range(how_many)]
    return median_and_worst(times)


def median_and_worst(times: list[float]) -> str:
    return f"{milliseconds(statistics.median(times))} (worst {milliseconds(max(times))})"


def settle(window: MainWindow) -> None:
    longest_stall(lambda: None, lambda: at_rest(window))
    window.repaint()


def milliseconds(seconds: float) -> str:
    return f"{1000 * seconds:,.0f} ms"


def frames(step: Callable[[int], object], how_many: int = FRAMES) -> str:
    """Each step is timed together with the painting that it causes."""
    times = []
    for number in range(how_many):
        began = time.perf_counter()
        step(number)
        QApplication.processEvents()
        times.append(time.perf_counter() - began)
    return median_and_worst(times)


def start_up() -> Row:
    began = time.perf_counter()
    subprocess.run([sys.executable, "-c", START], check=True)
    return ["Start to first paint", milliseconds(time.perf_counter() - began)]


def warming_up(window: MainWindow) -> Row:
    settle(window)
    stall = longest_stall(window.warm_up.start, lambda: window.warm_up.done)
    return ["Longest stall while the libraries load after that", milliseconds(stall)]


def solving(window: MainWindow, method: str, seconds: float) -> Row:
    window.document.undo_stack.setClean()
    window.files.open_example("large")
    settle(window)
    window.choice.choose(method, seconds=seconds)
    QTest.qWait(300)
    stall = longest_stall(window.commands["solve"].trigger, lambda: window.tasks.idle)
    what = f"Longest stall in {seconds:g} s of `{method}` and its bound, 200 orders"
    return [what, milliseconds(stall)]


def first_opening(window: MainWindow, page: str, title: str) -> Row:
    enough = time.perf_counter() + 1
    show = partial(window.workspaces.show_page, page)
    stall = longest_stall(show, lambda: time.perf_counter() > enough)
    window.workspaces.show_page("plan")
    return [f"Longest stall on first opening {title}, 200 orders", milliseconds(stall)]


def large_day(window: MainWindow, folder: Path) -> list[Row]:
    day, file = generate(GeneratorSettings(orders=2000, seed=1)), folder / "large.dockplan"
    write_instance(file, day, solve(day, limits=Limits(seconds=3)).plan)
    window.document.undo_stack.setClean()
    began = time.perf_counter()
    window.files.open(file)
    settle(window)
    opening = time.perf_counter() - began
    page, document = window.workspaces.plan, window.document
    bar = page.editor.panels["orders"].table.verticalScrollBar()

    def edit(number: int) -> None:
        first, *rest = document.instance.orders
        orders = (replace(first, sell_price=float(number)), *rest)
        document.apply("Edit", instance=replace(document.instance, orders=orders))

    def reverse_tour(_: int) -> None:
        assert document.plan is not None
        *rest, longest = sorted(document.plan.routes, key=lambda route: len(route.pickups))
        routes = (*rest, replace(longest, pickups=longest.pickups[::-1]))
        document.apply("Move", plan=replace(document.plan, routes=routes))

    def recolour(number: int) -> None:
        window.commands["light" if number % 2 else "dark"].trigger()

    return [
        ["Open 2,000 orders with their plan", milliseconds(opening)],
        ["Scroll their table, a frame", frames(lambda number: bar.setValue(30 * number + 1))],
        ["Pan their map, a frame", panning(window)],
        ["Longest stall after an edit of one of them", stalls(window, edit, 10)],
        ["Longest stall after a change of their plan", stalls(window, reverse_tour, 10)],
        ["Longest stall in a change of colours", stalls(window, recolour, 6)],
    ]


def panning(window: MainWindow) -> str:
    view, left = window.workspaces.plan.map, Qt.MouseButton.LeftButton
    start = QPoint(view.width() - 90, view.height() // 2)
    QTest.mousePress(view, left, pos=start)
    result = frames(lambda number: QTest.mouseMove(view, start - QPoint(12 + 5 * number, number)))
    QTest.mouseRelease(view, left, pos=start)
    return result


def resident_megabytes() -> float:
    pages = int(Path("/proc/self/statm").read_text().split()[1])
    return pages * os.sysconf("SC_PAGE_SIZE") / 1e6


def threads_and_children() -> tuple[int, int]:
    children = subprocess.run(["pgrep", "-P", str(os.getpid())], capture_output=True, check=False)
    return len(list(Path("/proc/self/task").iterdir())), len(children.stdout.split())


def many_runs(window: MainWindow) -> list[Row]:
    """Each run's end starts a solver process for the bound, which the next run must end."""
    window.document.undo_stack.setClean()
    window.files.open_example("large")
    settle(window)
    window.choice.choose("lns", seconds=10)
    memory, before = {}, threads_and_children()
    for run in range(1, RUNS + 1):
        longest_stall(window.commands["solve"].trigger, lambda: window.solver.snapshot)
        longest_stall(window.commands["stop"].trigger, lambda: not window.document.running)
        # Undo keeps each plan on purpose, which is no leak.
        window.document.undo_stack.clear()
        memory[run] = resident_megabytes()
    window.tasks.cancel(PROOF)
    settle(window)
    threads, children = (a - b for a, b in zip(threads_and_children(), before, strict=True))
    marks = (RUNS // 4, RUNS // 2, RUNS)
    return [
        [
            "Memory after {}, {} and {} runs, each started and stopped".format(*marks),
            ", ".join(f"{memory[run]:.0f} MB" for run in marks),
        ],
        ["Threads and processes that they leave", f"{threads} and {children}"],
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=10.0, help="of each solve")
    parser.add_argument("--write", action="store_true", help=f"put the table in {PAGE.name}")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        os.environ["DOCKPLAN_HOME"] = folder
        rows = [start_up()]
        prepare(QApplication([]))
        window = MainWindow()
        window.resize(1366, 740)
        window.show()
        rows.append(warming_up(window))
        rows += [solving(window, method, arguments.seconds) for method in ("lns", "ga-mvns")]
        if sys.platform == "linux":
            rows += many_runs(window)
        rows.append(first_opening(window, "step", "Step through"))
        rows.append(first_opening(window, "studies", "Studies"))
        rows += large_day(window, Path(folder))
        window.document.undo_stack.setClean()
        window.close()
    table = f"{markdown_table(['What', 'Measured'], rows)}\n\n{hardware()}"
    print(table)
    if arguments.write:
        replace_section(PAGE, "window", table)


if __name__ == "__main__":
    main()
