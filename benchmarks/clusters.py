"""K-means against proven best tours (the paper's section 5.1), written into docs/methods.md.

python benchmarks/clusters.py
"""

from dataclasses import replace
from statistics import fmean

import numpy as np
from pages import markdown_table, replace_section

from dockplan import Instance, Limits, Plan, solve
from dockplan.model.day.instance import SIDES, Side
from dockplan.search.job import Job
from dockplan.search.paper.kmeans import cluster
from dockplan.studies.generator import GeneratorSettings, generate

ORDERS, SEEDS, RESTARTS = 10, range(10), 50
Groups = set[frozenset[str]]


def classic(day: Instance) -> Instance:
    orders = tuple(replace(order, required=True) for order in day.orders)
    return replace(day, orders=orders, budget=None)


def tightest_clusters(day: Instance, side: Side, count: int) -> Groups:
    places = [day.place_by_id[order.stop(side).place] for order in day.orders]
    points, random = np.array([place.position for place in places]).T, np.random.default_rng(0)
    tries = [cluster(points, count, 50, random, Job(day, Limits())) for _ in range(RESTARTS)]

    def spread(labels: np.ndarray) -> float:
        groups = (points[:, labels == label] for label in set(labels))
        return sum(group.var(axis=1).sum() * group.shape[1] for group in groups)

    labels = min(tries, key=spread)
    names = np.array([order.id for order in day.orders])
    return {frozenset(names[labels == label].tolist()) for label in set(labels)}


def tours(plan: Plan, side: Side) -> Groups:
    return {frozenset(route.tour(side)) for route in plan.routes if route.tour(side)}


def row(title: str, days: list[Instance]) -> list[str]:
    same_days, same_tours, all_tours, shortfalls = 0, 0, 0, []
    for day in days:
        best = solve(day, "exact")
        assert best.status == "optimal"
        exact = [tours(best.plan, side) for side in SIDES]
        found = [tightest_clusters(day, s, len(t)) for s, t in zip(SIDES, exact, strict=True)]
        same_days += exact == found
        same_tours += sum(len(a & b) for a, b in zip(exact, found, strict=True))
        all_tours += sum(map(len, exact))
        count = {"clusters": max(map(len, exact))}
        shortfalls.append(best.profit - solve(day, "kmeans", parameters=count).profit)
    return [
        title,
        f"{same_days} of {len(days)}",
        f"{same_tours} of {all_tours}",
        f"{fmean(shortfalls):,.0f}",
    ]


def main() -> None:
    days = [generate(GeneratorSettings(ORDERS, seed, trucks=5)) for seed in SEEDS]
    open_all_day = [
        generate(GeneratorSettings(ORDERS, seed, trucks=5, window_minutes=900)) for seed in SEEDS
    ]
    rows = [
        row("Classic, windows of 15 h", list(map(classic, open_all_day))),
        row("Classic, windows of 2 h", list(map(classic, days))),
        row("Orders chosen, windows of 2 h", days),
    ]
    header = (
        "Problem",
        "Days with the same tours",
        "Tours that are a cluster",
        "`kmeans` earns less by",
    )
    setup = (
        f"`python benchmarks/clusters.py`: {len(SEEDS)} generated days of {ORDERS} orders and 5 "
        f"trucks, each proven by `exact`. The clusters are the tightest of {RESTARTS} starts. The "
        "last column is the mean for our method, repair included, at that number of clusters."
    )
    text = f"{markdown_table(header, rows)}\n\n{setup}"
    replace_section("methods.md", "kmeans", text)
    print(text)


if __name__ == "__main__":
    main()
