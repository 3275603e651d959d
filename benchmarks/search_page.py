"""Writes the search's tables and plot in docs/benchmarks.md from the logs of `run.py`.

python benchmarks/search_page.py REFERENCE.csv RUNS.csv
"""

import argparse
from collections.abc import Sequence
from pathlib import Path
from statistics import mean

import matplotlib.pyplot as plt
from pages import DOCS, hardware, markdown_table, replace_section
from run import Run, read_log, read_references, shortfall

LARGE = 100
TABLE_SECONDS = (1, 10)
# The reference table has three decimals.
SAME_PROFIT = 1e-3

References = dict[str, dict[str, str]]


def percent(value: float) -> str:
    return f"{round(value, 2) + 0.0:+.2f}%".replace("-", "−")


def gap_of(profit: float | None, name: str, references: References) -> float | None:
    return None if profit is None else shortfall(profit, float(references[name]["reference"]))


def gaps(runs: Sequence[Run], references: References) -> list[float]:
    found = (gap_of(run.profit, run.instance, references) for run in runs)
    return [gap for gap in found if gap is not None]


def pick(runs: Sequence[Run], method: str, seconds: float) -> list[Run]:
    return [run for run in runs if (run.method, run.limit) == (method, seconds)]


def tabled(column: str, names: Sequence[str], references: References) -> dict[str, float]:
    # The paper's published profits are for prices that it drew and did not publish.
    return {
        name: float(references[name][column])
        for name in names
        if references[name][column] and (column != "published" or name.startswith("wen"))
    }


def summary(runs: Sequence[Run], references: References) -> str:
    names = sorted({run.instance for run in runs})
    ours = {run.instance: run.profit for run in pick(runs, "lns", 10)}
    rows = []
    sources = [(f"`lns`, {s} s", pick(runs, "lns", s), False) for s in TABLE_SECONDS]
    for label, chosen, is_rival in [
        *sources,
        ("PyVRP, 10 s, run here", pick(runs, "pyvrp", 10), True),
    ]:
        rows.append(
            (label, {r.instance: r.profit for r in chosen if r.profit is not None}, is_rival)
        )
    rows.append(("PyVRP, 10 s, from the table", tabled("pyvrp_10s", names, references), True))
    rows.append(("Wen et al., 0.4–13 hours", tabled("published", names, references), True))
    lines = []
    for label, profits, is_rival in rows:
        short = [gap_of(profit, name, references) for name, profit in profits.items()]
        beaten = sum(ours[name] > profit for name, profit in profits.items())
        lines.append(
            [
                label,
                len(short),
                percent(mean(short)),
                percent(max(short)),
                beaten if is_rival else "",
            ]
        )
    return markdown_table(
        ["Method", "Days with a plan", "Mean", "Worst", "Days where `lns` at 10 s is better"], lines
    )


def day_by_day(runs: Sequence[Run], references: References) -> str:
    columns = [*(("lns", seconds) for seconds in TABLE_SECONDS), ("pyvrp", 10)]
    profit = {(run.instance, run.method, run.limit): run.profit for run in runs}
    rows = []
    for name in sorted({run.instance for run in runs}):
        short = [gap_of(profit[name, *column], name, references) for column in columns]
        best = f"{profit[name, 'lns', TABLE_SECONDS[-1]]:,.2f}".replace("-", "−")
        rows.append([name, best, *("no plan" if gap is None else percent(gap) for gap in short)])
    seconds = [f"{limit} s" for limit in TABLE_SECONDS]
    return markdown_table(["Day", f"Profit at {seconds[-1]}", *seconds, "PyVRP, 10 s"], rows)


def smaller_days(runs: Sequence[Run], references: References) -> str:
    proven = [run for run in runs if references[run.instance]["proven"] == "yes"]
    reached = sum(
        run.profit >= float(references[run.instance]["reference"]) - SAME_PROFIT for run in proven
    )
    others = gaps([run for run in runs if run not in proven], references)
    return (
        f"In 1 s, `lns` reaches the proven optimum on {reached} of the {len(proven)} days of up to "
        f"15 orders.\nOn the {len(others)} days of 20 to 50 orders its shortfall is then "
        f"{percent(mean(others))} on average, and {percent(max(others))} at worst."
    )


def plot(runs: Sequence[Run], references: References) -> None:
    figure, axes = plt.subplots(figsize=(7.5, 4), dpi=110, layout="constrained")
    for method, label, colour in (
        ("lns", "lns, two cores", "#0072b2"),
        ("pyvrp", "PyVRP in two stages, one core", "#d55e00"),
    ):
        limits = sorted({run.limit for run in runs if run.method == method})
        short = [gaps(pick(runs, method, limit), references) for limit in limits]
        axes.plot(limits, list(map(mean, short)), "o-", color=colour, label=label)
        axes.fill_between(
            limits, list(map(min, short)), list(map(max, short)), color=colour, alpha=0.15, lw=0
        )
    axes.axhline(0, color="grey", linewidth=0.8)
    axes.set(xscale="log", xlabel="Seconds", ylabel="Short of the reference, %")
    ticks = sorted({run.limit for run in runs})
    axes.set_xticks(ticks, [f"{tick:g}" for tick in ticks])
    axes.minorticks_off()
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(frameon=False, title="Mean, and range over the days")
    figure.savefig(DOCS / "images" / "gap-against-time.png")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("reference", "runs"):
        parser.add_argument(name, type=Path)
    paths = parser.parse_args()
    references, runs = read_references(paths.reference), read_log(paths.runs)
    large = [run for run in runs if run.orders >= LARGE]
    sections = {
        "hardware": f"Measured on {hardware()}.",
        "search": summary(large, references),
        "days": day_by_day(large, references),
        "small": smaller_days([run for run in runs if run.orders < LARGE], references),
    }
    for name, text in sections.items():
        replace_section("benchmarks.md", name, text)
    plot(large, references)


if __name__ == "__main__":
    main()
