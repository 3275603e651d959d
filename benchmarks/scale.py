"""How the default search bears size: first plan, speed, memory and the time that Stop takes.

python benchmarks/scale.py [--write]

Each size runs in a process of its own, so that its peak memory is its own. Needs Linux or macOS.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from pages import markdown_table, replace_section

import dockplan

SIZES = (200, 2000, 5000)
SECONDS = 10
STOP_MOMENTS = (0.05, 0.15, 0.3, 0.6, 1.0, 2.0)


def peak_megabytes(day: dockplan.Instance, folder: Path) -> float:
    dockplan.save(folder / "day.json", day)
    command = [
        sys.executable,
        "-m",
        "dockplan",
        "solve",
        "day.json",
        "-o",
        "plan.json",
        "--seconds",
        "3",
    ]
    process = subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL)
    peak = os.wait4(process.pid, 0)[2].ru_maxrss
    return peak * (1 if sys.platform == "darwin" else 1024) / 1e6


def slowest_stop(day: dockplan.Instance) -> float:
    def delay(moment: float) -> float:
        pressed = time.perf_counter() + moment
        dockplan.solve(day, limits=dockplan.Limits(60, stop=lambda: time.perf_counter() > pressed))
        return time.perf_counter() - pressed

    return max(map(delay, STOP_MOMENTS))


def measure(day: dockplan.Instance, megabytes: float) -> list[str]:
    reports: list[dockplan.Progress] = []
    result = dockplan.solve(day, limits=dockplan.Limits(SECONDS), observer=reports.append)
    first = next(report.seconds for report in reports if report.plan and report.plan.routes)
    speed = result.iterations / result.seconds
    return [
        f"{len(day.orders):,}",
        f"{first:.2f} s",
        f"{speed:,.0f}",
        f"{megabytes:.0f} MB",
        f"{slowest_stop(day):.2f} s",
    ]


def main() -> None:
    days = [dockplan.generate(orders, seed=1) for orders in SIZES]
    # Memory first: a child starts from its parent's peak, which is still low.
    with tempfile.TemporaryDirectory() as folder:
        peaks = [peak_megabytes(day, Path(folder)) for day in days]
    header = ["Orders", "First plan", "Iterations a second", "Peak memory", "Slowest Stop"]
    table = markdown_table(header, map(measure, days, peaks))
    print(table)
    if "--write" in sys.argv:
        replace_section("benchmarks.md", "scale", table)


if __name__ == "__main__":
    main()
