"""Our version of the paper's Tables 6 and 7, written into docs/methods.md.

    python benchmarks/paper_tables.py BENCH [--seeds 10] [--large-seeds 3]

BENCH holds reference.csv and the days, in paper/. Every method runs with its Table 5 settings.
"""

import argparse
import csv
import os
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path
from statistics import fmean

from pages import hardware, markdown_table, replace_section
from tqdm import tqdm

from dockplan.files.days import read_day
from dockplan.model.day.instance import Instance
from dockplan.model.wording import count
from dockplan.search.job import Limits
from dockplan.solving.solve import solve

METHODS = ("ga-mvns", "vns", "ga", "sa", "abc", "kmeans")
MOST_ORDERS_IN_TABLE_6 = 15
MOST_ORDERS_PROVEN_IN_THE_PAPER = 10
# What the genetic methods and vns have before their first move.
START = "initial plans"


@dataclass
class Runs:
    profits: list[float] = field(default_factory=list)
    seconds: list[float] = field(default_factory=list)


@dataclass
class Day:
    name: str
    instance: Instance
    reference: float
    runs: dict[str, Runs] = field(default_factory=dict)

    @property
    def orders(self) -> int:
        return len(self.instance.orders)

    def mean(self, method: str) -> float:
        return fmean(self.runs[method].profits)

    def best(self, method: str) -> float:
        return max(self.runs[method].profits)

    def seconds(self, method: str) -> float:
        return fmean(self.runs[method].seconds)

    def hits(self, method: str) -> int:
        """The reference is given to three decimals."""
        return sum(profit > self.reference - 1e-3 for profit in self.runs[method].profits)


def read_days(bench: Path) -> list[Day]:
    with (bench / "reference.csv").open(encoding="utf-8", newline="") as file:
        references = {row["instance"]: float(row["reference"]) for row in csv.DictReader(file)}
    paths = sorted((bench / "paper").glob("*.json"))
    return [Day(path.stem, read_day(path).instance, references[path.stem]) for path in paths]


def run_all(days: Sequence[Day], seeds: int, large_seeds: int) -> None:
    """The kernels release the GIL, so threads use every core; times are each run's own CPU time."""

    def run(day: Day, method: str, seed: int) -> tuple[float, float]:
        began = time.thread_time()
        name, limits = ("ga", Limits(iterations=0)) if method == START else (method, None)
        profit = solve(day.instance, name, limits, seed, threads=1).profit
        return profit, time.thread_time() - began

    runs = [
        (day, method, seed)
        for day in reversed(days)
        for method in ((*METHODS, START) if day.orders > MOST_ORDERS_IN_TABLE_6 else METHODS[:1])
        for seed in range(large_seeds if day.orders > MOST_ORDERS_IN_TABLE_6 else seeds)
    ]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = tqdm(pool.map(lambda item: run(*item), runs), total=len(runs), disable=None)
        for (day, method, _), (profit, seconds) in zip(runs, results, strict=True):
            day.runs.setdefault(method, Runs()).profits.append(profit)
            day.runs[method].seconds.append(seconds)


def table_6(days: Sequence[Day], seeds: int) -> str:
    method = METHODS[0]
    proven = [day for day in days if day.orders <= MOST_ORDERS_PROVEN_IN_THE_PAPER]
    found, found_in_all = (sum(day.hits(method) > 0 for day in some) for some in (proven, days))
    rows = [
        (
            day.name,
            len(day.instance.trucks),
            *(f"{x:,.1f}" for x in (day.reference, day.best(method), day.mean(method))),
            day.hits(method),
            f"{day.seconds(method):.2f}",
        )
        for day in days
    ]
    header = ("Day", "Trucks", "Optimum", "Best", "Mean", "Runs at the optimum", "Seconds")
    return (
        f"At its best of {seeds} seeds, `{method}` finds the optimum on {found} of the "
        f"{len(proven)} days of up to 10 orders (the paper: 17 of 18), and on {found_in_all} of "
        f"all {len(days)}.\n\n{markdown_table(header, rows)}"
    )


def by_size(days: Sequence[Day]) -> str:
    rows = []
    for size in sorted({day.orders for day in days}):
        alike = [day for day in days if day.orders == size]
        start = f"{fmean(day.mean(START) for day in alike):,.0f}"
        cells = [
            f"{fmean(d.mean(m) for d in alike):,.0f} ({fmean(d.seconds(m) for d in alike):.1f} s)"
            for m in METHODS
        ]
        rows.append((size, start, *cells, f"{fmean(day.reference for day in alike):,.0f}"))
    return markdown_table(("Orders", "Best of 30 initial plans", *METHODS, "Reference"), rows)


def ranking(days: Sequence[Day]) -> str:
    gaps = {m: fmean(1 - day.mean(m) / day.reference for day in days) for m in METHODS}
    winners = [max(METHODS, key=day.mean) for day in days]
    rows = [
        (f"{rank}. `{method}`", f"{gaps[method]:.1%}", winners.count(method))
        for rank, method in enumerate(sorted(METHODS, key=gaps.__getitem__), 1)
    ]
    return markdown_table(("Ranking", "Mean gap to the reference", "Days with the best mean"), rows)


def table_7(days: Sequence[Day], seeds: int) -> str:
    rows = [
        (day.name, *(f"{day.mean(m):,.0f} / {day.best(m):,.0f}" for m in METHODS)) for day in days
    ]
    return "\n\n".join(
        [
            ranking(days),
            f"Mean profit and time of a run, by size, over {count(seeds, 'seed')} a day:",
            by_size(days),
            "Mean and best profit, by day:",
            markdown_table(("Day", *METHODS), rows),
        ]
    )


def main() -> None:
    parser = argparse.ArgumentParser(description="Write Tables 6 and 7 into docs/methods.md.")
    parser.add_argument("bench", type=Path)
    parser.add_argument("--seeds", type=int, default=10, help="runs a day in Table 6")
    parser.add_argument("--large-seeds", type=int, default=3, help="runs a day in Table 7")
    arguments = parser.parse_args()
    days = read_days(arguments.bench)
    run_all(days, arguments.seeds, arguments.large_seeds)
    small = [day for day in days if day.orders <= MOST_ORDERS_IN_TABLE_6]
    large = [day for day in days if day.orders > MOST_ORDERS_IN_TABLE_6]
    options = f"--seeds {arguments.seeds} --large-seeds {arguments.large_seeds}"
    sections = {
        "paper-command": f"`python benchmarks/paper_tables.py BENCH {options}` wrote these tables "
        f"on {hardware()}. Times are processor seconds of one core.",
        "table-6": table_6(small, arguments.seeds),
        "table-7": table_7(large, arguments.large_seeds),
    }
    for name, markdown in sections.items():
        replace_section("methods.md", name, markdown)
        print(markdown, end="\n\n")


if __name__ == "__main__":
    main()
