"""Plans to and from the form of `kernel/rounds/solution.py`, whose unit is the trip."""

import numpy as np

from dockplan.kernel.arrays import I2
from dockplan.kernel.rounds.data import RoundData
from dockplan.kernel.tables import plan_from_numbers
from dockplan.model.checking.rules import evaluate
from dockplan.model.day.instance import SIDES, TOLERANCE, Instance
from dockplan.model.plan.routes import Plan
from dockplan.search.timetable import Timekeeper


def plan_from_trips(instance: Instance, successors: I2) -> Plan:
    """Gives the rounds: a round's deliveries end where a pickup or another trip follows."""
    next_stop, opens_trip, _ = successors.tolist()
    rounds: list[tuple[int, list[int], list[int]]] = []
    for truck, stop in enumerate(next_stop[2 * len(instance.orders) :]):
        rounds.append((truck, [], []))
        while stop >= 0:
            order, is_delivery = divmod(stop, 2)
            _, pickups, deliveries = rounds[-1]
            if is_delivery:
                opens_round = opens_trip[stop] and deliveries
            else:
                opens_round = deliveries or (opens_trip[stop] and pickups)
            if opens_round:
                pickups, deliveries = [], []
                rounds.append((truck, pickups, deliveries))
            (deliveries if is_delivery else pickups).append(order)
            stop = next_stop[stop]
    return plan_from_numbers(instance, rounds)


def trips_of(instance: Instance, plan: Plan, data: RoundData) -> I2:
    """Gives the trips: a new one begins after each call at the dock."""
    stops = 2 * len(instance.orders)
    number = {order.id: 2 * index for index, order in enumerate(instance.orders)}
    next_stop, opens_trip, window = successors = np.full(
        (3, stops + len(instance.trucks)), -1, np.int32
    )
    for node, truck in enumerate(instance.trucks, stops):
        is_at_dock = True
        for route in plan.routes_by_truck.get(truck.id, ()):
            for side, name in enumerate(SIDES):
                for stop in (number[order] + side for order in route.tour(name)):
                    next_stop[node], opens_trip[stop] = stop, is_at_dock
                    node, is_at_dock = stop, False
                is_at_dock |= name == "pickup"
    window[:stops] = np.asarray(data.first_window)[:stops]
    if len(data.window_closes) > stops:
        visits = evaluate(instance, Timekeeper(instance).timed(plan)).visit_by_stop
        for (order, name), visit in visits.items():
            stop = number[order] + SIDES.index(name)
            closes = data.window_closes[window[stop] : data.first_window[stop + 1] - 1]
            window[stop] += np.searchsorted(closes, visit.start - TOLERANCE)
    return successors
