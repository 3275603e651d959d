"""PyVRP on a day whose orders have one stop each, which is its own problem. Needs the extra."""

from collections import defaultdict
from dataclasses import replace
from itertools import groupby

import numpy as np
import pyvrp
from pyvrp.stop import MaxRuntime

from dockplan import Instance, Plan, Route
from dockplan.model.day.travel import pace, travel_tables

# PyVRP works in whole numbers: hundredths of a km or minute, and of a rate.
FINE, RATE = 100, 100
NEVER = 10**12


def plan_one_sided(day: Instance, seconds: float, seed: int) -> Plan:
    """A stop that a truck is not equipped for is very far away, as is a delivery from a pickup."""
    stops = [order.stop(order.own_sides[0]) for order in day.orders]
    is_pickup = np.array([False, *(order.delivery.by_others for order in day.orders)])
    places = [day.dock.place, *(stop.place for stop in stops)]
    km, driving = travel_tables(day, places, places)
    # A missing road is very long too.
    far = 100 * km.max(where=np.isfinite(km), initial=0)
    km, driving = np.minimum(km, far), np.minimum(driving, far)
    alike = defaultdict(list)
    for truck in day.trucks:
        alike[replace(truck, id="")].append(truck.id)
    kits = list(dict.fromkeys(truck.has for truck in alike))
    distances = [np.rint(km * FINE).astype(int) for _ in kits]
    for kit, table in zip(kits, distances, strict=True):
        barred = [n for n, o in enumerate(day.orders, 1) if not {*o.needs} <= {*kit}]
        table[:, barred] = 100 * table.max()
        table[np.ix_(is_pickup, np.flatnonzero(~is_pickup)[1:])] = far * FINE
        np.fill_diagonal(table, 0)
    # Rounded up, but not for a last digit's sake.
    minutes = np.ceil(driving * pace(day, day.trucks[0]) * FINE - 1e-6).astype(int)
    clients = [
        pyvrp.Client(
            location=number,
            delivery=[RATE * _fine(order.quantity) * order.pickup.by_others],
            pickup=[RATE * _fine(order.quantity) * order.delivery.by_others],
            release_time=_fine(order.pickup.open) * order.pickup.by_others,
            service_duration=_fine(stop.service_minutes),
            tw_early=_fine(stop.open),
            tw_late=_fine(stop.close),
            prize=RATE * _fine(order.margin),
            required=order.required,
        )
        for number, (order, stop) in enumerate(zip(day.orders, stops, strict=True), 1)
    ]
    # A trip that delivers and then collects takes two rounds.
    rounds_a_trip = 2 if is_pickup.any() else 1
    fleet = [
        pyvrp.VehicleType(
            len(names),
            [RATE * _fine(truck.capacity)],
            fixed_cost=RATE * _fine(truck.fixed_cost),
            unit_distance_cost=round(RATE * truck.cost_per_km),
            tw_late=_fine(day.dock.close),
            shift_duration=_fine(truck.max_duty_minutes),
            reload_depots=[0] * (truck.max_rounds >= 2 * rounds_a_trip),
            max_reloads=truck.max_rounds // rounds_a_trip - 1,
            profile=kits.index(truck.has),
        )
        for truck, names in alike.items()
    ]
    data = pyvrp.ProblemData(
        locations=[pyvrp.Location(0, 0) for _ in places],
        clients=clients,
        depots=[pyvrp.Depot(location=0)],
        vehicle_types=fleet,
        distance_matrices=distances,
        duration_matrices=[minutes] * len(kits),
    )
    best = pyvrp.solve(data, MaxRuntime(seconds), seed, collect_stats=False, display=False).best
    free, routes = list(alike.values()), []
    for route in best.routes():
        truck = free[route.vehicle_type()].pop()
        for is_trip, steps in groupby(route, lambda step: step.is_client()):
            orders = [day.orders[step.idx] for step in steps if is_trip]
            routes.append(Route(truck, (), tuple(o.id for o in orders if o.pickup.by_others)))
            routes.append(Route(truck, tuple(o.id for o in orders if o.delivery.by_others)))
    return Plan().with_routes(routes)


def _fine(value: float | None) -> int:
    return NEVER if value is None else round(value * FINE)
