"""Repeats the paper's sensitivity analysis (section 6.3) and writes it into docs/studies.md.

python benchmarks/findings.py

Each point is solved and proven by itself, so no finding is helped by a plan carried over.
"""

from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from itertools import pairwise

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from pages import DOCS, markdown_table, replace_section

from dockplan import Instance, Limits, Result, solve
from dockplan.exact.proof import prove_with_tours
from dockplan.exact.solver.best_so_far import Ledger
from dockplan.model.wording import money, number
from dockplan.studies.generator import GeneratorSettings, generate

# The paper's "20 nodes" are 10 orders, which is small enough to prove every point.
ORDERS, TRUCKS, SEEDS = 10, 5, range(10)
FACTORS = (0.5, 0.75, 1.0, 1.25, 1.5, 1.75, 2.0)
BUDGET_SHARES = tuple(step / 8 for step in range(1, 9))
BUDGETS = {
    "Prices as drawn": (1, 1),
    "Buying prices doubled": (2, 1),
    "Both prices doubled": (2, 2),
}


@dataclass(frozen=True)
class Point:
    served: int
    profit: float


@dataclass(frozen=True)
class Study:
    """`classic` is the profit with every order required and no budget."""

    prices: list[Point]
    budgets: dict[str, list[Point]]
    classic: dict[str, float]


def proven(day: Instance) -> Point:
    start: Result = solve(day, limits=Limits(iterations=5000), threads=1)
    ledger = Ledger(day, start.plan)
    prove_with_tours(ledger)
    assert ledger.closed and ledger.plan is not None
    return Point(len(ledger.plan.carriers("pickup")), ledger.profit)


def priced(day: Instance, buying: float, selling: float = 1) -> Instance:
    orders = (
        replace(o, buy_price=buying * o.buy_price, sell_price=selling * o.sell_price)
        for o in day.orders
    )
    return replace(day, orders=tuple(orders))


def study(seed: int) -> Study:
    day = generate(GeneratorSettings(ORDERS, seed, TRUCKS))
    budgets, classic = {}, {}
    for title, factors in BUDGETS.items():
        changed = priced(day, *factors)
        everything = sum(order.purchase for order in changed.orders)
        budgets[title] = [proven(replace(changed, budget=s * everything)) for s in BUDGET_SHARES]
        required = tuple(replace(order, required=True) for order in changed.orders)
        classic[title] = proven(replace(changed, orders=required, budget=None)).profit
    return Study([proven(priced(day, factor)) for factor in FACTORS], budgets, classic)


def never_fewer(points: list[Point]) -> bool:
    return all(after.served >= before.served for before, after in pairwise(points))


def meets_classic(title: str) -> Callable[[Study], bool]:
    return lambda one: abs(one.budgets[title][-1].profit - one.classic[title]) < 0.005


FINDINGS: dict[str, Callable[[Study], bool]] = {
    "Dearer purchases: never more orders from one step to the next": (
        lambda one: never_fewer(one.prices[::-1])
    ),
    "More budget: never fewer orders from one step to the next": (
        lambda one: never_fewer(one.budgets["Prices as drawn"])
    ),
    "With a budget for everything, some order is still left out": (
        lambda one: one.budgets["Prices as drawn"][-1].served < ORDERS
    ),
    "Buying prices doubled: that budget gives the classic plan": (
        meets_classic("Buying prices doubled")
    ),
    "Both prices doubled: that budget gives the classic plan": meets_classic("Both prices doubled"),
}


def tables(one: Study) -> list[str]:
    def cell(point: Point) -> str:
        return f"{money(point.profit)} ({point.served})"

    prices = [[number(f), cell(point)] for f, point in zip(FACTORS, one.prices, strict=True)]
    budgets = [
        [f"{number(100 * share)}%", *map(cell, points)]
        for share, *points in zip(BUDGET_SHARES, *one.budgets.values(), strict=True)
    ]
    classic = ["The classic problem", *(cell(Point(ORDERS, p)) for p in one.classic.values())]
    return [
        markdown_table(["Factor on buying prices", "Profit (orders served)"], prices),
        markdown_table(["Budget, of the cost of all orders", *BUDGETS], [*budgets, classic]),
    ]


def draw(one: Study) -> None:
    figure = Figure(figsize=(11, 4.6), layout="constrained")
    percents = [100 * share for share in BUDGET_SHARES]
    columns = [("Today's budget", "Factor on buying prices", FACTORS, one.prices)]
    columns += [(t, "Budget, % of all orders' cost", percents, p) for t, p in one.budgets.items()]
    panels = figure.subplots(2, len(columns), sharex="col").T
    for (title, axis, values, points), (upper, lower) in zip(columns, panels, strict=True):
        upper.plot(values, [point.profit for point in points], "o-", color="#0072b2")
        lower.plot(values, [point.served for point in points], "o-", color="#009e73")
        if title in one.classic:
            upper.axhline(one.classic[title], color="#d55e00", linestyle="--", label="Classic")
            upper.legend(frameon=False)
        upper.set_title(title, fontsize=10)
        lower.set(xlabel=axis, ylim=(-0.5, ORDERS + 0.5))
        lower.yaxis.set_major_locator(MaxNLocator(6, integer=True))
        for axes in (upper, lower):
            axes.spines[["top", "right"]].set_visible(False)
            axes.grid(axis="y", alpha=0.3)
    panels[0][0].set_ylabel("Profit")
    panels[0][1].set_ylabel("Orders served")
    figure.savefig(DOCS / "images" / "findings.png", dpi=100, metadata={"Software": None})


def main() -> None:
    with ProcessPoolExecutor() as pool:
        studies = list(pool.map(study, SEEDS))
    draw(studies[0])
    tally = [
        [claim, f"{sum(map(holds, studies))} of {len(studies)}"]
        for claim, holds in FINDINGS.items()
    ]
    parts = [
        *tables(studies[0]),
        f"On seeds {SEEDS[0]} to {SEEDS[-1]}:",
        markdown_table(["Finding", "Days on which it holds"], tally),
    ]
    replace_section("studies.md", "findings", "\n\n".join(parts))
    print("\n\n".join(parts))


if __name__ == "__main__":
    main()
