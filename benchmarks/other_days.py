"""The default search on days that it was not made for: published classics, and our varied ones.

python benchmarks/other_days.py [--classic FOLDER] [--varied] [--write]

FOLDER holds the classic days and their reference.csv. PyVRP needs the `benchmarks` extra.
"""

import argparse
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import mean

from pages import markdown_table, replace_section
from run import read_references, shortfall
from site_days import signed
from varied_days import varied_days

import dockplan

LIMITS = dockplan.Limits(seconds=10)
LARGE_DAY, LARGE_SECONDS = 1000, 60
SEEDS, EXAMPLE_SEEDS = 5, 10
FAMILIES = {"hfvrp": "Mixed fleets", "sdvrptw": "Site-dependent", "pcvrptw": "Optional orders"}
RIVALS = ["`lns`, two cores", "PyVRP, one core"]

Gaps = dict[str, list[float | None]]


def seconds_for(day: dockplan.Instance) -> float:
    return LARGE_SECONDS if len(day.orders) >= LARGE_DAY else LIMITS.seconds


def by_lns(day: dockplan.Instance) -> float | None:
    try:
        return dockplan.solve(day, limits=dockplan.Limits(seconds=seconds_for(day))).profit
    except dockplan.NoPlanError:
        return None


def by_pyvrp(day: dockplan.Instance, seconds: float | None = None) -> float | None:
    """Its plan gets its times from our timetable, as a limit on duty needs a late start."""
    from pyvrp_classic import plan_one_sided

    from dockplan.search.timetable import Timekeeper

    _, evaluation = Timekeeper(day).best_timed(plan_one_sided(day, seconds or seconds_for(day), 0))
    return evaluation.profit if evaluation.feasible else None


def gap_table(gaps: Gaps, header: list[str], families: dict[str, str]) -> str:
    """A row for each day, and the mean of each family of days whose names share a prefix."""
    rows = [[n, *("no plan" if g is None else signed(g) for g in row)] for n, row in gaps.items()]
    for prefix, family in families.items():
        columns = zip(*(row for name, row in gaps.items() if name.startswith(prefix)), strict=True)
        found = ([gap for gap in column if gap is not None] for column in columns)
        rows.append([f"**{family}, mean**", *(signed(mean(c)) if c else "–" for c in found)])
    return markdown_table(["Day", *header], rows)


def classic_table(folder: Path) -> str:
    references = read_references(folder / "reference.csv")
    days = [dockplan.load(folder / f"{name}.json") for name in references]
    with ProcessPoolExecutor(2) as pool:
        theirs = list(pool.map(by_pyvrp, days[::-1]))[::-1]
    gaps = {}
    for (name, row), day, rival in zip(references.items(), days, theirs, strict=True):
        prizes = sum(order.margin for order in day.orders)
        best = float(row["reference"]) - prizes
        gaps[name] = [p and shortfall(p - prizes, best) for p in (by_lns(day), rival)]
        print(name, gaps[name], flush=True)
    return gap_table(gaps, RIVALS, FAMILIES)


def varied_table() -> str:
    rows = []
    for day in varied_days(120, seed=2):
        results = [dockplan.solve(day, limits=LIMITS, seed=seed) for seed in range(SEEDS)]
        profits = [result.profit for result in results]
        proven = dockplan.prove(day, results[0], LIMITS).gap
        rows.append([day.name, f"{shortfall(min(profits), max(profits)):.2f}%", f"{proven:.1%}"])
        print(*rows[-1], profits, flush=True)
    example = dockplan.example("site")
    profits = [dockplan.solve(example, limits=LIMITS, seed=s).profit for s in range(EXAMPLE_SEEDS)]
    same = sum(max(profits) - profit < 0.005 for profit in profits)
    print(profits)
    table = markdown_table(["Day", f"Spread of {SEEDS} seeds", "Proven gap"], rows)
    return (
        f"{table}\n\nThe first-run example gets its best profit on {same} of {EXAMPLE_SEEDS} seeds."
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--classic", type=Path)
    parser.add_argument("--varied", action="store_true")
    parser.add_argument("--write", action="store_true")
    options = parser.parse_args()
    tables = {"classic": classic_table(options.classic)} if options.classic else {}
    tables |= {"varied": varied_table()} if options.varied else {}
    for name, table in tables.items():
        print(table)
        if options.write:
            replace_section("benchmarks.md", name, table)


if __name__ == "__main__":
    main()
