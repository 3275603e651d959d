"""PyVRP on a cross-dock day: `run.py --method pyvrp`. It needs the `benchmarks` extra.

PyVRP knows neither a dock nor a budget. So the orders are chosen first, by margin; then it routes
the deliveries, each released when its goods could be at the dock; then the pickups, backwards in
time, so that a deadline at the dock becomes a release time. It covers days like the published
ones: straight lines, one speed, no shifts, pins or fixed costs.
"""

import math
from collections import defaultdict

import numpy as np
import pyvrp
from pyvrp.stop import MaxRuntime

from dockplan import Instance, Order, Plan, Route, Truck
from dockplan.model.checking.timing import drive
from dockplan.model.day.instance import Side
from dockplan.model.day.travel import km_between, minutes_between, pace, travel_tables

# PyVRP works in whole numbers.
SCALE = 1000
DELIVERY_SHARE = 0.65
MOST_FILL = 0.95

Tours = dict[str, list[str]]


def plan_in_two_stages(day: Instance, seconds: float, seed: int) -> Plan:
    orders = _chosen(day)
    full_load = day.dock.handling_minutes(max(truck.capacity for truck in day.trucks))
    soonest_back = {
        order.id: drive(day, day.trucks[0], "pickup", [order.id], day.dock.open).back
        for order in orders
    }
    releases = {
        order.id: min(
            soonest_back[order.id] + day.dock.handling_minutes(order.quantity) + full_load,
            _latest_departure(day, [order.id]) - 0.01,
        )
        for order in orders
    }
    starts = dict.fromkeys(day.trucks, day.dock.open)
    deliveries = _route(day, "delivery", releases, starts, seconds * DELIVERY_SHARE, seed)

    back_by = {}
    for truck, tour in deliveries.items():
        loading = day.dock.handling_minutes(sum(day.order_by_id[name].quantity for name in tour))
        back_by[truck] = _latest_departure(day, tour) - loading - full_load
    close = day.dock.close
    releases = {
        name: close - max(back_by[truck], soonest_back[name] + 0.01)
        for truck, tour in deliveries.items()
        for name in tour
    }
    idle = [truck for truck in day.trucks if truck.id not in deliveries]
    fleet = idle if len(idle) > 1.5 * len(deliveries) else day.trucks
    starts = {truck: close - back_by.get(truck.id, close) for truck in fleet}
    pickups = _route(day, "pickup", releases, starts, seconds * (1 - DELIVERY_SHARE), seed)
    return Plan(
        tuple(
            Route(truck, tuple(pickups.get(truck, [])[::-1]), tuple(deliveries.get(truck, [])))
            for truck in sorted(pickups.keys() | deliveries.keys())
        )
    )


def _chosen(day: Instance) -> list[Order]:
    capacity = sum(truck.capacity for truck in day.trucks)

    def gain(order: Order) -> float:
        stops = (order.pickup, order.delivery)
        km = sum(2 * km_between(day, day.dock.place, stop.place) for stop in stops)
        return order.margin - km * order.quantity * len(day.trucks) / capacity

    chosen = [order for order in day.orders if order.required]
    optional = [order for order in day.orders if not order.required and gain(order) > 0]
    budget = math.inf if day.budget is None else day.budget
    for order in sorted(optional, key=lambda order: -gain(order) / max(order.purchase, 1e-9)):
        together = [*chosen, order]
        fits = sum(each.quantity for each in together) <= MOST_FILL * capacity
        if fits and sum(each.purchase for each in together) <= budget:
            chosen = together
    return chosen


def _latest_departure(day: Instance, tour: list[str]) -> float:
    latest, place = day.dock.close, day.dock.place
    for name in reversed(tour):
        stop = day.order_by_id[name].delivery
        onward = stop.service_minutes + minutes_between(day, stop.place, place, day.trucks[0])
        latest, place = min(stop.close, latest - onward), stop.place
    return latest - minutes_between(day, day.dock.place, place, day.trucks[0])


def _route(
    day: Instance,
    side: Side,
    releases: dict[str, float],
    starts: dict[Truck, float],
    seconds: float,
    seed: int,
) -> Tours:
    """Pickups are routed in the time that is left until the dock closes."""
    orders = [day.order_by_id[name] for name in releases]
    places = [day.dock.place, *(order.stop(side).place for order in orders)]
    km, driving = travel_tables(day, places, places)
    close = day.dock.close
    clients = []
    for number, order in enumerate(orders, 1):
        stop = order.stop(side)
        early, late = stop.open, stop.close
        if side == "pickup":
            early, late = (close - time - stop.service_minutes for time in (late, early))
        clients.append(
            pyvrp.Client(
                location=number,
                delivery=[_up(order.quantity)],
                service_duration=_up(stop.service_minutes),
                tw_early=_up(early),
                tw_late=int(late * SCALE),
                release_time=_up(releases[order.id]),
            )
        )
    alike = defaultdict(list)
    for truck, start in starts.items():
        alike[int(truck.capacity * SCALE), _up(start)].append(truck.id)
    end = int((close if side == "delivery" else close - day.dock.open) * SCALE)
    data = pyvrp.ProblemData(
        locations=[pyvrp.Location(*day.place_by_id[place].position) for place in places],
        clients=clients,
        depots=[pyvrp.Depot(location=0)],
        vehicle_types=[
            pyvrp.VehicleType(len(trucks), [capacity], tw_early=start, tw_late=end)
            for (capacity, start), trucks in alike.items()
        ],
        distance_matrices=[np.rint(km * SCALE).astype(int)],
        duration_matrices=[np.ceil(driving * pace(day, day.trucks[0]) * SCALE).astype(int)],
    )
    best = pyvrp.solve(data, MaxRuntime(seconds), seed, collect_stats=False, display=False).best
    free = list(alike.values())
    return {
        free[route.vehicle_type()].pop(): [
            orders[step.idx].id for step in route if step.is_client()
        ]
        for route in best.routes()
    }


def _up(value: float) -> int:
    return math.ceil(value * SCALE)
