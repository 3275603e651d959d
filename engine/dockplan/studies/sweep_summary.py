"""A sweep's lesson in a sentence or two."""

import numpy as np

from dockplan.model.day.instance import TOLERANCE, Instance
from dockplan.model.plan.schedule import Evaluation
from dockplan.model.wording import count, money, number
from dockplan.studies.sweep import Sweep
from dockplan.studies.what_if import LEVERS, NEXT_BUDGET, doors_of

Planned = list[tuple[float, Evaluation]]


def summarise(sweep: Sweep) -> str:
    planned, vary = sweep.planned, sweep.settings.vary
    if not planned:
        return "No value has a plan that keeps the rules." if sweep.points else ""
    if len(planned) == 1:
        value, only = planned[0]
        return (
            f"{LEVERS[vary].axis} {number(value)}: profit is {_amount(only.profit)} with "
            f"{count(len(only.served), 'order')} served. A trend takes two values with a plan."
        )
    day = sweep.settings.instance
    if vary == "budget":
        return f"{_where_budget_stops_paying(day, planned)} {_next_thousand(day, planned)}"
    if vary == "doors":
        return _doors(doors_of(day), planned)
    return _fleet(planned) if vary == "trucks" else _prices(LEVERS[vary].title.lower(), planned)


def _amount(value: float) -> str:
    return money(value, 0) if abs(value) >= 100 else number(value, 2)


def _first_at_top(planned: Planned) -> tuple[float, Evaluation]:
    top = planned[-1][1].profit
    return next(point for point in planned if point[1].profit >= top - 2 * TOLERANCE)


def _has_flattened(day: Instance, planned: Planned) -> bool:
    """Whether the last step earned nothing, or the last plan could afford any further order."""
    highest, last = planned[-1]
    left_out = [o.purchase for o in day.orders if o.id not in last.served and not o.excluded]
    spare = highest - last.purchases + TOLERANCE
    return _first_at_top(planned)[0] < highest or spare >= max(left_out, default=0.0)


def _where_budget_stops_paying(day: Instance, planned: Planned) -> str:
    highest, best = planned[-1][0], _first_at_top(planned)[1]
    if not _has_flattened(day, planned):
        return f"More budget still pays at {_amount(highest)}, the most that was tried."
    return (
        f"More budget stops paying at {_amount(best.purchases)}: from there to "
        f"{_amount(highest)} profit stays at {_amount(best.profit)}, with {len(best.served):,} of "
        f"{count(len(day.orders), 'order')} served."
    )


def _next_thousand(day: Instance, planned: Planned) -> str:
    budgets = [value for value, _ in planned]
    profits = [evaluation.profit for _, evaluation in planned]
    flat = _has_flattened(day, planned)
    if day.budget is not None and budgets[0] <= day.budget:
        start, where = day.budget, f"At today's {_amount(day.budget)}"
    else:
        start, where = budgets[0], f"At {_amount(budgets[0])}"
    end = start + NEXT_BUDGET
    if end > budgets[-1] and not flat:
        rate = NEXT_BUDGET * (profits[-1] - profits[-2]) / (budgets[-1] - budgets[-2])
        return f"At the rate of the last step, the next {NEXT_BUDGET:,} would earn {_amount(rate)}."
    measured = start in budgets and end in budgets
    # The best plan needs only what it spends, so the curve is already flat from there.
    top_value, top = _first_at_top(planned)
    at_top = budgets.index(top_value)
    if at_top and budgets[at_top - 1] < top.purchases < top_value:
        budgets.insert(at_top, top.purchases)
        profits.insert(at_top, top.profit)
    before, after = np.interp([start, end], budgets, profits)
    gain = float(after - before)
    earned = "nothing" if gain < 0.005 else ("" if measured else "about ") + _amount(gain)
    return f"{where}, the next {NEXT_BUDGET:,} would earn {earned}."


def _fleet(planned: Planned) -> str:
    (before, smaller), (most, last) = planned[-2:]
    enough, best = _first_at_top(planned)
    if enough < most:
        return (
            f"More trucks stop paying at {enough:,.0f}: from there to {most:,.0f} profit stays at "
            f"{_amount(best.profit)}, with {count(len(best.served), 'order')} served by "
            f"{count(len(best.trucks), 'truck')}."
        )
    if len(last.trucks) < most:
        return (
            f"Profit rose by {_amount(last.profit - smaller.profit)} from "
            f"{count(int(before), 'truck')} to {most:,.0f}, but that plan uses only "
            f"{len(last.trucks):,} of them."
        )
    each = (last.profit - smaller.profit) / (most - before)
    return (
        f"More trucks still pay at {most:,.0f}, the most that were tried: the last step earned "
        f"{_amount(each)} a truck."
    )


def _doors(today: int | None, planned: Planned) -> str:
    """The figures are of plans that were found, so a small difference may be the search's luck."""
    profits = {int(value): evaluation.profit for value, evaluation in planned}
    enough, most = int(_first_at_top(planned)[0]), max(profits)
    doors = count(enough, "door")
    trend = f"The best plan found is with {doors}, and earns {_amount(profits[most])}"
    if enough > (fewest := min(profits)):
        trend += f": {_amount(profits[most] - profits[fewest])} more than with {fewest:,}"
    if today is None or today not in profits or today + 1 not in profits:
        return f"{trend}."
    gain = profits[today + 1] - profits[today]
    earned = "nothing more" if gain < 0.005 else f"{_amount(gain)} more"
    return f"With one door more than today's {today:,}, the plan earns {earned}. {trend}."


def _prices(prices: str, planned: Planned) -> str:
    (low, cheap), (high, dear) = planned[0], planned[-1]

    def change(before: float, after: float) -> str:
        if abs(after - before) < 0.005:
            return f"stays at {_amount(after)}"
        verb = "rises" if after > before else "falls"
        return f"{verb} from {_amount(before)} to {_amount(after)}"

    return (
        f"As {prices} go from {number(100 * low)}% to {number(100 * high)}% of today's, profit "
        f"{change(cheap.profit, dear.profit)} and the number of orders served "
        f"{change(len(cheap.served), len(dear.served))}."
    )
