"""How far `milp`, `exact` and the bound reach, written into docs/proofs.md and docs/benchmarks.md.

    python benchmarks/proofs.py BENCH [milp] [exact] [bound]

BENCH holds reference.csv and the days, in paper/ and wen/. Without a part, all three are run.
A proof uses one core, so as many days run side by side as there are cores.
"""

import argparse
import csv
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from statistics import fmean
from typing import TypeVar

from pages import hardware, markdown_table, replace_section
from tqdm import tqdm

from dockplan.exact.proof import prove_bound
from dockplan.files.days import read_day
from dockplan.model.day.instance import Instance
from dockplan.search.job import Job, Limits
from dockplan.solving.result import Result
from dockplan.solving.solve import available_cores, solve, with_bound

PROOF_SECONDS = 60
BOUND_SECONDS = 10
BOUND_SETS = ("paper-100", "wen-200")
# reference.csv has three decimals.
SAME_PROFIT = 1e-3

Item = TypeVar("Item")


@dataclass(frozen=True)
class Day:
    name: str
    instance: Instance
    reference: float

    @property
    def group(self) -> str:
        return self.name[:-1]


def read_days(bench: Path) -> list[Day]:
    with (bench / "reference.csv").open(encoding="utf-8") as table:
        references = {row["instance"]: float(row["reference"]) for row in csv.DictReader(table)}
    files = sorted(file for file in bench.glob("*/*") if file.stem in references)
    return [Day(file.stem, read_day(file).instance, references[file.stem]) for file in files]


def side_by_side(label: str, work: Callable[[Day], Item], days: list[Day]) -> list[Item]:
    with ThreadPoolExecutor(available_cores()) as pool:
        return list(tqdm(pool.map(work, days), label, len(days)))


def proofs(method: str, days: list[Day]) -> list[tuple[Day, Result]]:
    def run(day: Day) -> tuple[Day, Result]:
        return day, solve(day.instance, method, Limits(PROOF_SECONDS), threads=1)

    return side_by_side(method, run, days)


def checked_gap(day: Day, result: Result) -> float:
    if result.bound is None or result.gap is None or result.bound < day.reference - SAME_PROFIT:
        raise SystemExit(f"{day.name}: the bound {result.bound} is below a known plan")
    return result.gap


def against_reference(day: Day, result: Result) -> str:
    more = result.profit - day.reference
    return "equal" if abs(more) < SAME_PROFIT else f"{more:+,.2f}"


def milp_section(days: list[Day]) -> str:
    rows = [
        (
            day.name,
            len(day.instance.orders),
            len(day.instance.trucks),
            f"{result.profit:,.2f}",
            against_reference(day, result),
            f"{gap:.1%}" if (gap := checked_gap(day, result)) else "proven",
            f"{result.seconds:.1f}",
        )
        for day, result in proofs("milp", [day for day in days if len(day.instance.orders) <= 10])
    ]
    header = ("Day", "Orders", "Trucks", "Profit", "Against the optimum", "Gap", "Seconds")
    return f"{markdown_table(header, rows)}\n\nAt most {PROOF_SECONDS} s a day, on one core."


def exact_section(days: list[Day]) -> str:
    runs = proofs("exact", [day for day in days if len(day.instance.orders) <= 30])
    rows = []
    for name, group in groupby(runs, lambda run: run[0].group):
        gaps, results = zip(*((checked_gap(*run), run[1]) for run in group), strict=True)
        seconds = [result.seconds for result in results if result.status == "optimal"]
        rows.append(
            (
                name,
                f"{len(seconds)} of {len(results)}",
                f"{fmean(seconds):.1f}" if seconds else "–",
                f"{max(seconds):.1f}" if seconds else "–",
                f"{max(gaps):.2%}" if max(gaps) else "–",
            )
        )
    header = ("Days", "Proven", "Mean seconds to a proof", "Longest", "Widest gap left")
    text = f"{markdown_table(header, rows)}\n\nAt most {PROOF_SECONDS} s a day, on one core."
    differing = [
        f"{day.name} ({words})"
        for day, result in runs
        if (words := against_reference(day, result)) != "equal"
    ]
    exceptions = f", except on {', '.join(differing)}" if differing else ""
    return f"{text} Profits equal the reference{exceptions}."


def bound_section(days: list[Day]) -> str:
    days = [day for day in days if day.group in BOUND_SETS]
    limits = Limits(BOUND_SECONDS)
    plans = {day.name: solve(day.instance, limits=limits) for day in tqdm(days, "plans")}

    def gap(day: Day) -> float:
        result = plans[day.name]
        bound = prove_bound(Job(day.instance, limits, start=result.plan))
        return checked_gap(day, with_bound(result, bound))

    gaps = zip(days, side_by_side("bounds", gap, days), strict=True)
    rows = [
        gap_row(name, [gap for _, gap in group])
        for name, group in groupby(gaps, lambda pair: pair[0].group)
    ]
    table = markdown_table(("Days", "Mean proven gap", "Day by day"), rows)
    return f"{table}\n\n{BOUND_SECONDS} s of `lns`, then {BOUND_SECONDS} s of the bound."


def gap_row(name: str, gaps: list[float]) -> tuple[str, str, str]:
    return name, f"{fmean(gaps):.2%}", ", ".join(f"{gap:.2%}" for gap in gaps)


PARTS = {
    "milp": (milp_section, "proofs.md"),
    "exact": (exact_section, "benchmarks.md"),
    "bound": (bound_section, "benchmarks.md"),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("bench", type=Path, metavar="BENCH")
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(PARTS))
    parser.add_argument("--print", action="store_true", help="leave the docs as they are")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(PARTS):
        parser.error(f"no such part: {', '.join(sorted(unknown))}")
    days = read_days(arguments.bench)
    for name in arguments.parts or PARTS:
        section, page = PARTS[name]
        text = f"{section(days)}\n`python benchmarks/proofs.py BENCH {name}` on {hardware()}."
        print(text, flush=True)
        if not arguments.print:
            replace_section(page, name, text)


if __name__ == "__main__":
    main()
