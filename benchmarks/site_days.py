"""The default search on days with a site's rules: against a reference, and on 1,000 orders.

python benchmarks/site_days.py FOLDER [--seeds N] [--write]

FOLDER holds the days and their reference.csv. Needs Linux or macOS.
"""

import argparse
import random
import tempfile
from dataclasses import replace
from pathlib import Path
from statistics import mean

from pages import markdown_table, replace_section
from run import read_references, shortfall
from scale import measure, peak_megabytes

import dockplan
from dockplan.model.day.site_rules import with_usual_hours

LIMITS = dockplan.Limits(seconds=10)


def with_every_rule(day: dockplan.Instance) -> dockplan.Instance:
    rng = random.Random(1)

    def order(plain: dockplan.Order) -> dockplan.Order:
        return replace(
            plain,
            pickup=replace(plain.pickup, by_others=rng.random() < 0.15),
            delivery=replace(plain.delivery, closed=((720, 780),) * (rng.random() < 0.2)),
            weight=plain.quantity * rng.uniform(100, 900),
            volume=plain.quantity * rng.uniform(1, 2.5),
            needs=("chilled",) * (rng.random() < 0.2),
        )

    def truck(plain: dockplan.Truck) -> dockplan.Truck:
        limits = {"max_weight": 600 * plain.capacity, "max_volume": 2 * plain.capacity}
        return replace(plain, **limits, has=("chilled",) * (rng.random() < 0.4), cost_per_hour=20)

    return replace(
        with_usual_hours(replace(day, trucks=tuple(map(truck, day.trucks))), "EU"),
        dock=replace(day.dock, doors=len(day.orders) // 30),
        places=tuple(replace(place, arrival_minutes=5) for place in day.places),
        orders=tuple(map(order, day.orders)),
    )


def size_table() -> str:
    day = with_every_rule(dockplan.generate(1000, seed=1))
    with tempfile.TemporaryDirectory() as folder:
        row = measure(day, peak_megabytes(day, Path(folder)))
    header = ["Orders", "First plan", "Iterations a second", "Peak memory", "Slowest Stop"]
    return markdown_table(header, [row])


def quality_table(folder: Path, seeds: int) -> str:
    rows, columns = [], [[] for _ in range(seeds)]
    for name, reference in read_references(folder / "reference.csv").items():
        day = dockplan.load(folder / f"{name}.json")
        results = [dockplan.solve(day, limits=LIMITS, seed=seed) for seed in range(seeds)]
        gaps = [shortfall(result.profit, float(reference["reference"])) for result in results]
        for column, gap in zip(columns, gaps, strict=True):
            column.append(gap)
        proven = dockplan.prove(day, results[0], LIMITS).gap
        rows.append([name, *map(signed, gaps), f"{proven:.1%}"])
        print(*rows[-1], flush=True)
    rows.append(["**Mean**", *(signed(mean(column)) for column in columns), ""])
    return markdown_table(["Day", *(f"Seed {seed}" for seed in range(seeds)), "Proven gap"], rows)


def signed(percent: float) -> str:
    return f"{percent:+.2f}%".replace("-", "−")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seeds", type=int, default=2)
    parser.add_argument("--write", action="store_true")
    options = parser.parse_args()
    # Size first: a child starts from its parent's peak of memory, which is still low.
    tables = {"site-size": size_table(), "site": quality_table(options.folder, options.seeds)}
    for name, table in tables.items():
        print(table)
        if options.write:
            replace_section("benchmarks.md", name, table)


if __name__ == "__main__":
    main()
