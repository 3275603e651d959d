"""Reproduces the paper's sensitivity findings (section 6.3) and writes them into docs/studies.md.

python benchmarks/findings.py
"""

from collections.abc import Sequence
from itertools import pairwise

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from pages import DOCS, hardware, markdown_table, replace_section

from dockplan.model.wording import money, number
from dockplan.search.job import Limits
from dockplan.solving.door import solve
from dockplan.solving.result import is_proven
from dockplan.studies.generator import GeneratorSettings, generate
from dockplan.studies.runner import Watch
from dockplan.studies.sweep import Sweep, SweepSettings, run_sweep
from dockplan.studies.sweep_summary import summarise
from dockplan.studies.what_if import LEVERS

# The paper's "20 nodes" are 10 orders, which is small enough to prove every point.
SMALL, LARGER = 10, 50
SEEDS = range(10)
LIMITS = Limits(iterations=10_000)
FACTORS = (0.5, 0.75, 1.0, 1.25, 1.5, 1.75, 2.0)
BUDGET_SHARES = tuple(step / 8 for step in range(1, 11))


def sweeps(orders: int, seed: int) -> tuple[Sweep, Sweep]:
    """Buying prices at the day's own budget, and budgets to past the cost of every order."""
    day = generate(GeneratorSettings(orders, seed))
    everything = sum(order.purchase for order in day.orders)
    budgets = tuple(round(share * everything, -1) for share in BUDGET_SHARES)
    prices, budget = (
        run_sweep(SweepSettings(day, vary, values, limits=LIMITS), Watch(threads=2))
        for vary, values in (("buy-price", FACTORS), ("budget", budgets))
    )
    return prices, budget


def point_table(sweep: Sweep) -> str:
    rows = []
    for point in sweep.points:
        assert point.best
        plan, proof = point.best.evaluation, solve(point.instance, "exact")
        optimum = money(proof.profit) + ("" if proof.status == "optimal" else " (not proven)")
        rows.append([number(point.value), len(plan.served), money(plan.profit), optimum])
    header = [LEVERS[sweep.settings.vary].axis, "Orders served", "Profit", "Optimum by `exact`"]
    return f"{markdown_table(header, rows)}\n\n> {summarise(sweep)}"


def findings(prices: Sweep, budget: Sweep) -> dict[str, bool]:
    dearer = [plan for _, plan in prices.planned]
    richer = [plan for _, plan in budget.planned]
    return {
        "Dearer purchases: less profit at each step, until it is nil": all(
            after.profit < before.profit or not before.profit for before, after in pairwise(dearer)
        ),
        "Dearer purchases: fewer orders at the last step than the first": (
            len(dearer[-1].served) < len(dearer[0].served)
        ),
        "Dearer purchases: never more orders from one step to the next": all(
            len(after.served) <= len(before.served) for before, after in pairwise(dearer)
        ),
        "More budget: profit rises, then is flat": (
            richer[0].profit < richer[-1].profit and is_proven(richer[-2].profit, richer[-1].profit)
        ),
        "With ample budget, some order is still left out": (
            len(richer[-1].served) < len(budget.settings.instance.orders)
        ),
    }


def tally(studies: dict[int, list[tuple[Sweep, Sweep]]]) -> str:
    seen = {orders: [findings(*pair) for pair in pairs] for orders, pairs in studies.items()}
    rows = [
        [claim, *(f"{sum(day[claim] for day in days)} of {len(days)}" for days in seen.values())]
        for claim in seen[SMALL][0]
    ]
    return markdown_table(["Finding", *(f"Days of {orders} orders" for orders in seen)], rows)


def draw(shown: Sequence[Sweep]) -> None:
    figure = Figure(figsize=(9, 4.6), layout="constrained")
    for sweep, (upper, lower) in zip(shown, figure.subplots(2, 2, sharex="col").T, strict=True):
        values = [value for value, _ in sweep.planned]
        upper.plot(values, [plan.profit for _, plan in sweep.planned], "o-", color="#0072b2")
        lower.plot(values, [len(plan.served) for _, plan in sweep.planned], "o-", color="#009e73")
        upper.set_ylabel("Profit")
        lower.set(xlabel=LEVERS[sweep.settings.vary].axis, ylabel="Orders served")
        lower.yaxis.set_major_locator(MaxNLocator(5, integer=True))
        for axes in (upper, lower):
            axes.spines[["top", "right"]].set_visible(False)
            axes.grid(axis="y", alpha=0.3)
    (DOCS / "images").mkdir(exist_ok=True)
    figure.savefig(DOCS / "images" / "findings.png", dpi=100, metadata={"Software": None})


def main() -> None:
    studies = {orders: [sweeps(orders, seed) for seed in SEEDS] for orders in (SMALL, LARGER)}
    first = studies[SMALL][0]
    draw(first)
    setup = f"`lns`, {LIMITS.iterations:,} iterations a point, two threads; {hardware()}."
    parts = [
        *map(point_table, first),
        f"On seeds {SEEDS[0]} to {SEEDS[-1]}:",
        tally(studies),
        setup,
    ]
    replace_section("studies.md", "findings", "\n\n".join(parts))
    print("\n\n".join(parts))


if __name__ == "__main__":
    main()
