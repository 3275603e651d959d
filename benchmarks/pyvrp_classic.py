"""PyVRP on a day whose goods are at the dock, which is its own problem. Needs the extra."""

from collections import defaultdict
from dataclasses import replace

import numpy as np
import pyvrp
from pyvrp.stop import MaxRuntime

from dockplan import Instance, Plan, Route
from dockplan.model.day.travel import pace, travel_tables

# PyVRP works in whole numbers: hundredths of a km or minute, and of a rate.
FINE, RATE = 100, 100
NEVER = 10**12


def plan_deliveries(day: Instance, seconds: float, seed: int) -> Plan:
    """A stop that a truck is not equipped for is very far away for it."""
    places = [day.dock.place, *(order.delivery.place for order in day.orders)]
    km, driving = travel_tables(day, places, places)
    alike = defaultdict(list)
    for truck in day.trucks:
        alike[replace(truck, id="")].append(truck.id)
    kits = list(dict.fromkeys(truck.has for truck in alike))
    distances = [np.rint(km * FINE).astype(int) for _ in kits]
    for kit, table in zip(kits, distances, strict=True):
        barred = [n for n, o in enumerate(day.orders, 1) if not {*o.needs} <= {*kit}]
        table[:, barred] = 100 * table.max()
        np.fill_diagonal(table, 0)
    # Rounded up, but not for a last digit's sake.
    minutes = np.ceil(driving * pace(day, day.trucks[0]) * FINE - 1e-6).astype(int)
    clients = [
        pyvrp.Client(
            location=number,
            delivery=[RATE * _fine(order.quantity)],
            service_duration=_fine(order.delivery.service_minutes),
            tw_early=_fine(order.delivery.open),
            tw_late=_fine(order.delivery.close),
            prize=RATE * _fine(order.margin),
            required=order.required,
        )
        for number, order in enumerate(day.orders, 1)
    ]
    fleet = [
        pyvrp.VehicleType(
            len(names),
            [RATE * _fine(truck.capacity)],
            fixed_cost=RATE * _fine(truck.fixed_cost),
            unit_distance_cost=round(RATE * truck.cost_per_km),
            tw_late=_fine(day.dock.close),
            shift_duration=_fine(truck.max_duty_minutes),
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
    free = list(alike.values())
    return Plan(
        tuple(
            Route(
                free[route.vehicle_type()].pop(),
                (),
                tuple(day.orders[step.idx].id for step in route if step.is_client()),
            )
            for route in best.routes()
        )
    )


def _fine(value: float | None) -> int:
    return NEVER if value is None else round(value * FINE)
