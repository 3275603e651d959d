"""A day's tables with what a plan has to keep written into them."""

import math
from dataclasses import replace

import numpy as np

from dockplan.kernel.begun import Begun
from dockplan.kernel.tables import Tables
from dockplan.model.day.instance import SIDES, Instance
from dockplan.model.under_way.commitments import Commitments


def with_commitments(tables: Tables, instance: Instance, kept: Commitments, begun: Begun) -> Tables:
    """Pins the stops that are bound to a truck, and takes the money that is spent off the budget.

    A stop that has begun gets a window of just its time. Goods that are bought count as more
    required than all the other orders together.
    """
    if not kept:
        return tables
    number = {order.id: index for index, order in enumerate(instance.orders)}
    truck_number = {truck.id: index for index, truck in enumerate(instance.trucks)}
    pinned, required = tables.pinned.copy(), tables.required.copy()
    purchase = tables.purchase.copy()
    opens, closes, service = tables.opens.copy(), tables.closes.copy(), tables.service
    for (name, side), truck in kept.carrier.items():
        pinned[SIDES.index(side), number[name]] = truck_number[truck]
        is_given_up = instance.order_by_id[name].excluded or kept.is_stranded(name)
        required[number[name]] = not is_given_up
    for past in kept.past.values():
        pickups, deliveries = past.route.pickups, past.route.deliveries
        for row, (tour, first) in enumerate([(pickups, 0), (deliveries, len(pickups) + 3)]):
            for step, name in enumerate(tour, first):
                begin, minutes = past.steps[step]
                ends = past.free_at if step == len(past.steps) - 1 else begin + minutes
                stop = row, number[name]
                opens[stop] = closes[stop] = ends - service[stop]
    bought = [number[name] for name in kept.bought]
    spent = math.fsum(purchase[bought])
    purchase[bought] = 0.0
    required[bought] *= len(instance.orders) + 1
    budget, starts = max(0.0, tables.budget - spent), np.array(begun.starts)
    timed = replace(tables, opens=opens, closes=closes, shift_start=starts)
    return replace(timed, pinned=pinned, required=required, purchase=purchase, budget=budget)
