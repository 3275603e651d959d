"""Where a left-out order fits among a plan's rounds, or would fit with one round more."""

from dataclasses import replace

from dockplan.kernel.rounds.order_insertion import insertions, rounds_of_trucks
from dockplan.model.day.instance import MAX_ROUNDS, Instance, Order
from dockplan.model.plan.routes import Plan
from dockplan.model.plan.schedule import Evaluation
from dockplan.model.under_way.commitments import Commitments
from dockplan.reasons.insertions import Insertion, day_for_trials
from dockplan.search.lns.feasible_part import routes_of
from dockplan.search.lns.kernels import RoundsKernel

# The retries of all the orders together may time about this many orders.
_ORDERS_TO_TIME = 500_000
# Past this, the table of distances for a mere hint would take over 100 MB.
_MOST_ORDERS_FOR_A_HINT = 1500


class RoundInsertions:
    """Tries each of some left-out orders in a plan. No other stop moves, and no budget is asked."""

    def __init__(
        self, instance: Instance, evaluation: Evaluation, orders: list[Order], kept: Commitments
    ) -> None:
        self._day = replace(day_for_trials(instance, evaluation, orders, kept), budget=None)
        self._kernel = RoundsKernel(self._day, kept)
        self._recreate = self._kernel.new_recreate(seed=0, blink=0.0)
        self._solution = self._recreate.solution
        self._solution.load(self._kernel.encode(routes_of(evaluation, evaluation.served, kept)))
        self._number = {order.id: number for number, order in enumerate(orders)}
        self._retries = min(24, _ORDERS_TO_TIME // (len(orders) * len(self._day.orders)))

    def cheapest(self, order: Order) -> Insertion | None:
        number, trucks = self._number[order.id], self._day.trucks
        ways = [
            (cost, rounds_of_trucks(self._solution, number))
            for cost in insertions(self._recreate, number, self._retries)
        ]
        if not ways:
            return None
        cost, rounds = min(ways, key=lambda way: way[0])
        return Insertion(cost, {trucks[truck].id: count for truck, count in rounds.items()})

    def plan_with(self, order: Order) -> Plan | None:
        """Gives the routes with the order in the cheapest way found."""
        found = insertions(self._recreate, self._number[order.id], self._retries)
        ways = [(cost, self._solution.successors()) for cost in found]
        return self._kernel.decode(min(ways, key=lambda way: way[0])[1]) if ways else None


def with_one_more_round(
    instance: Instance, evaluation: Evaluation, orders: list[Order], kept: Commitments
) -> dict[str, Insertion]:
    """Finds the orders that fit if trucks may make one round more than they are allowed."""
    size = len(orders) + len(evaluation.served)
    if not orders or kept.now is not None or size > _MOST_ORDERS_FOR_A_HINT:
        return {}
    trucks = (replace(t, max_rounds=min(MAX_ROUNDS, t.max_rounds + 1)) for t in instance.trucks)
    trials = RoundInsertions(replace(instance, trucks=tuple(trucks)), evaluation, orders, kept)
    return {order.id: way for order in orders if (way := trials.cheapest(order))}
