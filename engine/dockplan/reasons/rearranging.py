"""A short search for a plan that serves one more order, and all that are served already."""

from dataclasses import replace

from dockplan.model.checking.rules import evaluate
from dockplan.model.day.instance import Instance, Order
from dockplan.model.plan.schedule import Evaluation
from dockplan.model.under_way.commitments import Commitments
from dockplan.search.job import Job, Limits
from dockplan.search.lns.feasible_part import routes_of
from dockplan.search.lns.parameters import LnsParameters
from dockplan.search.lns.relaxation import relaxed_for_the_past
from dockplan.search.lns.team import team_for

_ITERATIONS = 1500
# Reasons are asked for after every edit. A search costs as much as its orders, and so many more.
_ORDERS_TO_SEARCH, _ORDERS_A_START = 1000, 60


def changes_in_profit(
    instance: Instance, evaluation: Evaluation, orders: list[Order], kept: Commitments
) -> dict[str, float]:
    """For the orders that were fitted in. On a large day only those of most margin are tried."""
    if not evaluation.feasible or evaluation.stranded:
        return {}
    tries = _ORDERS_TO_SEARCH // (len(evaluation.served) + _ORDERS_A_START)
    tried = sorted(orders, key=lambda order: -order.margin)[:tries]
    profits = {order.id: _profit_with(instance, evaluation, order, kept) for order in tried}
    return {name: after - evaluation.profit for name, after in profits.items() if after is not None}


def _profit_with(
    instance: Instance, evaluation: Evaluation, extra: Order, kept: Commitments
) -> float | None:
    wanted = [order for order in instance.orders if order.id in evaluation.served or order is extra]
    day = replace(instance, orders=tuple(replace(order, required=True) for order in wanted))
    start = routes_of(evaluation, evaluation.served)
    job = Job(
        relaxed_for_the_past(day, kept), Limits(iterations=_ITERATIONS), 0, 1, start, kept=kept
    )
    team = team_for(job, LnsParameters())
    if team is None:
        return None
    [member] = team.members
    member.build()
    while member.iterations < _ITERATIONS:
        team.advance()
        member.run(team.goals[0])
    best = team.best()
    found = evaluate(day, team.plan_of(best)) if best.complete else None
    return found.profit if found and found.feasible else None
