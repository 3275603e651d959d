"""Runs a method on a folder of days, and compares each plan with a reference table.

python benchmarks/run.py FOLDER [--reference TABLE.csv] [--seconds 1,10] [--log RUNS.csv]

The table has the columns `instance` (a file's name without its ending) and `reference` (a profit).
It is FOLDER/reference.csv unless given. Every plan is checked by `evaluate`.
"""

import argparse
import csv
from dataclasses import asdict, dataclass, fields
from pathlib import Path
from statistics import mean

import dockplan


@dataclass(frozen=True)
class Run:
    instance: str
    orders: int
    method: str
    limit: float
    seed: int
    profit: float | None
    bound: float | None
    iterations: int


def read_references(path: Path) -> dict[str, dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as table:
        return {row["instance"]: row for row in csv.DictReader(table)}


def shortfall(profit: float, reference: float) -> float:
    """In percent of the reference; below zero is better than it."""
    return 100 * (reference - profit) / max(abs(reference), 1.0)


def read_log(path: Path) -> list[Run]:
    def number(text: str) -> float | None:
        return float(text) if text else None

    with path.open(encoding="utf-8", newline="") as log:
        return [
            Run(
                name,
                int(orders),
                method,
                float(limit),
                int(seed),
                number(profit),
                number(bound),
                int(done),
            )
            for name, orders, method, limit, seed, profit, bound, done in list(csv.reader(log))[1:]
        ]


def append_to_log(path: Path, run: Run) -> None:
    with path.open("a", encoding="utf-8", newline="") as log:
        writer = csv.DictWriter(log, [field.name for field in fields(Run)])
        if log.tell() == 0:
            writer.writeheader()
        writer.writerow(asdict(run))


def run_once(
    name: str, day: dockplan.Instance, seconds: float, seed: int, options: argparse.Namespace
) -> Run:
    setting = (name, len(day.orders), options.method, seconds, seed)
    limits = dockplan.Limits(seconds=seconds)
    if options.method == "pyvrp":
        from pyvrp_two_stage import plan_in_two_stages

        evaluation = dockplan.evaluate(day, plan_in_two_stages(day, seconds, seed))
        return Run(*setting, evaluation.profit if evaluation.feasible else None, None, 0)
    try:
        result = dockplan.solve(day, options.method, limits, seed, threads=options.threads)
    except dockplan.NoPlanError:
        return Run(*setting, None, None, 0)
    if options.bound:
        result = dockplan.prove(day, result, limits)
    return Run(*setting, result.profit, result.bound, result.iterations)


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("folder", type=Path)
    parser.add_argument("--reference", type=Path)
    parser.add_argument("--method", default="lns", choices=[*dockplan.METHODS, "pyvrp"])
    parser.add_argument("--seconds", default="10", help="one limit, or several with commas")
    parser.add_argument("--seeds", default="1", help="one seed, or several with commas")
    parser.add_argument("--threads", type=int)
    parser.add_argument("--orders", default="0-5000", help="only days of this size, as 100-200")
    parser.add_argument("--bound", action="store_true", help="also prove a bound")
    parser.add_argument("--log", type=Path, help="a CSV file to which each run is added")
    return parser.parse_args()


def main() -> None:
    options = parse_options()
    table = options.reference or options.folder / "reference.csv"
    references = read_references(table) if options.reference or table.exists() else {}
    least, most = map(int, options.orders.split("-"))
    paths = sorted(p for p in options.folder.rglob("*") if p.suffix in (".json", ".dockplan"))
    days = {
        path.stem: day
        for path in paths
        if least <= len((day := dockplan.load(path)).orders) <= most
    }
    for seconds in map(float, options.seconds.split(",")):
        gaps = []
        for name, day in days.items():
            for seed in map(int, options.seeds.split(",")):
                run = run_once(name, day, seconds, seed, options)
                if options.log:
                    append_to_log(options.log, run)
                line = f"{name:20}{seconds:6g} s  seed {seed}  "
                line += "no plan" if run.profit is None else f"{run.profit:16,.2f}"
                if run.profit is not None and name in references:
                    gaps.append(shortfall(run.profit, float(references[name]["reference"])))
                    line += f"{gaps[-1]:+9.3f}%"
                print(
                    line + (f"  bound {run.bound:,.2f}" if run.bound is not None else ""),
                    flush=True,
                )
        if gaps:
            figures = f"mean {mean(gaps):+.3f}%, worst {max(gaps):+.3f}%"
            print(f"{seconds:g} s, short of the reference: {figures}\n")


if __name__ == "__main__":
    main()
