"""How near a bound must come to a plan to prove it. That follows the day's own unit of money."""

from statistics import median_low

from dockplan.model.day.instance import Instance
from dockplan.model.day.travel import km_between

_SHARE_OF_PROFIT = 5e-8
# What adding up a plan's money in another order can change, as a share of its profit.
ROUNDING = 1e-13
# One wild price must not blunt the proof for the rest of the day.
_MOST_USUAL_AMOUNTS_AN_ORDER = 100
_ORDERS_SAMPLED = 25


class Precision:
    def __init__(self, instance: Instance) -> None:
        self._least = _usual_amount(instance)
        self._most = self._least * _MOST_USUAL_AMOUNTS_AN_ORDER * max(1, len(instance.orders))

    def at(self, profit: float) -> float:
        size = min(max(abs(profit), self._least), self._most)
        return max(_SHARE_OF_PROFIT * size, ROUNDING * abs(profit))


def _usual_amount(instance: Instance) -> float:
    """The middle one of the orders' margins and of what a drive to a stop costs."""
    orders = [order for order in instance.orders if not order.excluded]
    orders = orders[:: 1 + len(orders) // _ORDERS_SAMPLED]
    rate = median_low([truck.cost_per_km for truck in instance.trucks] or [0.0])
    places = [order.stop(order.own_sides[0]).place for order in orders]
    amounts = [abs(order.margin) for order in orders]
    amounts += [rate * km_between(instance, instance.dock.place, place) for place in places]
    amounts += [truck.fixed_cost for truck in instance.trucks[:1]]
    return median_low([amount for amount in amounts if 0 < amount < float("inf")] or [1.0])
