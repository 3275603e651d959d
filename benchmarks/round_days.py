"""The default search on days with rounds and yards: published ones beside PyVRP, and made-up ones.

python benchmarks/round_days.py [--classic FOLDER] [--made-up FOLDER] [--seeds N] [--write]

Each FOLDER holds days and their reference.csv. PyVRP needs the `benchmarks` extra.
"""

import argparse
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from other_days import RIVALS, by_pyvrp, gap_table
from pages import replace_section
from run import read_references, shortfall

import dockplan

SECONDS, LARGE_DAY, LARGE_SECONDS = 10, 500, 30
FAMILIES = {"mtvrptwr": "Several trips", "vrpb": "Backhauls"}


def seconds_for(day: dockplan.Instance) -> float:
    return LARGE_SECONDS if len(day.orders) >= LARGE_DAY else SECONDS


def days_in(folder: Path) -> dict[str, tuple[dockplan.Instance, float]]:
    """Each day with its reference. One with a rule that Dockplan does not have is left out."""
    days = {}
    for name, row in read_references(folder / "reference.csv").items():
        try:
            days[name] = dockplan.load(folder / f"{name}.json"), float(row["reference"])
        except dockplan.InputError as error:
            print(f"{name} is left out: {error.problems[0]}")
    return days


def gaps_of(day: dockplan.Instance, reference: float, seeds: int) -> list[float | None]:
    limits = dockplan.Limits(seconds=seconds_for(day))
    profits = [dockplan.solve(day, limits=limits, seed=seed).profit for seed in range(seeds)]
    print(day.name, profits, flush=True)
    return [shortfall(profit, reference) for profit in profits]


def classic_table(folder: Path) -> str:
    named = days_in(folder)
    days = [day for day, _ in named.values()]
    with ProcessPoolExecutor(2) as pool:
        theirs = list(pool.map(by_pyvrp, days, map(seconds_for, days)))
    gaps = {
        name: [*gaps_of(day, best, 1), rival and shortfall(rival, best)]
        for (name, (day, best)), rival in zip(named.items(), theirs, strict=True)
    }
    return gap_table(gaps, RIVALS, FAMILIES)


def made_up_table(folder: Path, seeds: int) -> str:
    gaps = {name: gaps_of(day, best, seeds) for name, (day, best) in days_in(folder).items()}
    return gap_table(gaps, [f"Seed {seed}" for seed in range(seeds)], {"": "All"})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--classic", type=Path)
    parser.add_argument("--made-up", type=Path)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--write", action="store_true")
    options = parser.parse_args()
    tables = {"classic-rounds": classic_table(options.classic)} if options.classic else {}
    tables |= {"rounds": made_up_table(options.made_up, options.seeds)} if options.made_up else {}
    for name, text in tables.items():
        print(text)
        if options.write:
            replace_section("benchmarks.md", name, text)


if __name__ == "__main__":
    main()
