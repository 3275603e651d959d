"""Splitting an order that no truck can carry into parts that the trucks can."""

import math
from dataclasses import replace
from itertools import chain, count, repeat

from dockplan.model.checking.obstacles import carries, equipped_for
from dockplan.model.day.instance import (
    LOADS,
    MAX_ORDERS,
    TOLERANCE,
    Instance,
    Order,
    Truck,
    or_infinity,
)


def truckloads(instance: Instance, order: Order) -> list[float]:
    """Work out the quantity of each part: the largest trucks full in each round, then the rest.

    Empty where a truck carries the order as it is, or splitting cannot help.
    """
    fleets = [equipped_for(instance, order, side) for side in order.own_sides]
    if not all(fleets) or all(any(carries(truck, order) for truck in fleet) for fleet in fleets):
        return []
    by_side = [
        sorted((_most(t, order) for t in fleet for _ in range(t.max_rounds)), reverse=True)
        for fleet in fleets
    ]
    loads = [min(pair) for pair in zip(*by_side, strict=False)]
    # Whole units stay whole, unless one alone is too much.
    step = 1.0 if order.quantity % 1 == 0 and loads[0] >= 1 - TOLERANCE else 0.001
    loads = [full for load in loads if (full := round(math.floor(load / step + 1e-9) * step, 3))]
    if not loads or order.quantity / loads[0] > MAX_ORDERS:
        return []
    parts, left = [], order.quantity
    for load in chain(loads, repeat(loads[0])):
        parts.append(min(load, left))
        if (left := round(left - parts[-1], 9)) <= TOLERANCE:
            break
    return parts if len(instance.orders) + len(parts) - 1 <= MAX_ORDERS else []


def with_truckloads(instance: Instance, name: str) -> Instance:
    """Replace order A by its parts A/1, A/2 and so on, which share its weight and volume."""
    order = instance.order_by_id[name]
    names = (
        part for serial in count(1) if (part := f"{name}/{serial}") not in instance.order_by_id
    )
    parts = [
        replace(
            order,
            id=next(names),
            quantity=quantity,
            weight=order.weight * quantity / order.quantity,
            volume=order.volume * quantity / order.quantity,
        )
        for quantity in truckloads(instance, order)
    ]
    rows = ((parts or [order]) if other is order else [other] for other in instance.orders)
    return replace(instance, orders=tuple(chain.from_iterable(rows)))


def _most(truck: Truck, order: Order) -> float:
    """Say how much of the order's quantity fits, by whichever limit is reached first."""
    sizes = ((getattr(order, measure), getattr(truck, limit)) for measure, limit, _ in LOADS)
    return float(min(or_infinity(most) * (order.quantity / size) for size, most in sizes if size))
