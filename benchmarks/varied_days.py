"""Writes days that look unlike the published ones, to tune and judge the search on.

python benchmarks/varied_days.py FOLDER [--orders 120] [--seed 1]
"""

import argparse
import math
import random
from dataclasses import replace
from pathlib import Path

import numpy as np

import dockplan
from dockplan import Instance, Roads, Stop, Truck
from dockplan.model.day.travel import travel_tables
from dockplan.studies.generator import GeneratorSettings, generate


def base_day(orders: int, seed: int, **settings: object) -> Instance:
    return generate(GeneratorSettings(orders=orders, seed=seed, **settings))


def mixed_fleet(orders: int, seed: int) -> Instance:
    """Vans, rigids and trailers, the larger slower and dearer, all with fixed costs."""
    kinds = [(12, 75, 0.55, 90), (22, 65, 0.8, 150), (40, 58, 1.15, 260)]
    trucks = [Truck(f"T{n + 1}", *kinds[n % 3]) for n in range(orders // 2)]
    return replace(base_day(orders, seed, budget=math.inf), trucks=tuple(trucks))


def few_trucks(orders: int, seed: int) -> Instance:
    """Room for a third of the goods."""
    return base_day(orders, seed, trucks=orders // 11, budget=math.inf)


def full_fleet(orders: int, seed: int) -> Instance:
    """Every order that can be served is required, and the trucks have only 4% to spare."""
    day = base_day(orders, seed, budget=math.inf, window_minutes=240)
    load = sum(order.quantity for order in day.orders)
    trucks = tuple(Truck(f"T{n + 1}", 33) for n in range(math.ceil(1.04 * load / 33)))
    day = replace(day, trucks=trucks)
    blocked = {
        item.order
        for item in dockplan.explain_unserved(day, dockplan.Plan())
        if item.reason == "time"
    }
    required = (
        replace(o, required=True, buy_price=0, sell_price=0)
        for o in day.orders
        if o.id not in blocked
    )
    return replace(day, orders=tuple(required))


def slow_dock(orders: int, seed: int) -> Instance:
    day = base_day(orders, seed, budget=math.inf)
    return replace(day, dock=replace(day.dock, setup_minutes=40, minutes_per_unit=3))


def long_tours(orders: int, seed: int) -> Instance:
    """No windows, and trucks that hold 25 orders."""
    day = base_day(orders, seed, budget=math.inf)
    capacity = 25 * sum(order.quantity for order in day.orders) / orders
    return replace(
        day,
        dock=replace(day.dock, close=2400),
        trucks=tuple(
            Truck(f"T{n + 1}", round(capacity), fixed_cost=100) for n in range(orders // 15)
        ),
        orders=tuple(
            replace(
                order,
                pickup=Stop(order.pickup.place, service_minutes=5),
                delivery=Stop(order.delivery.place, service_minutes=5),
                buy_price=0,
                sell_price=0,
                required=True,
            )
            for order in day.orders
        ),
    )


def roomy_trucks(orders: int, seed: int) -> Instance:
    """Time, not capacity, ends a tour."""
    day = base_day(orders, seed, budget=math.inf, sell_price=(40, 60))
    return replace(
        day, trucks=tuple(replace(t, capacity=10_000, fixed_cost=150) for t in day.trucks)
    )


def one_way_roads(orders: int, seed: int) -> Instance:
    """Each leg has a detour of its own in each direction, and a fifth are closed."""
    day, chance = base_day(orders, seed, window_minutes=180), np.random.default_rng(seed)
    places = tuple(place.id for place in day.places)
    km = travel_tables(day, places, places)[0] * chance.uniform(0.8, 1.3, (len(places),) * 2)
    km[chance.random(km.shape) < 0.2] = np.inf
    return replace(day, roads=Roads(places, km.round(2)))


def tight_budget(orders: int, seed: int) -> Instance:
    day = base_day(orders, seed)
    return replace(day, budget=round(0.25 * sum(order.purchase for order in day.orders)))


def other_scales(orders: int, seed: int) -> Instance:
    """Cargo bikes in a town, with loads in tonnes and valuable goods in a small currency."""
    day, chance = base_day(orders, seed), random.Random(seed)
    return replace(
        day,
        budget=day.budget * 4000,
        dock=replace(day.dock, minutes_per_unit=200),
        places=tuple(replace(p, x=p.x / 25, y=p.y / 25) for p in day.places),
        trucks=tuple(
            replace(t, capacity=t.capacity / 200, speed=t.speed / 5, cost_per_km=15_000)
            for t in day.trucks
        ),
        orders=tuple(
            replace(
                order,
                quantity=round(order.quantity * chance.uniform(0.8, 1.2) / 200, 5),
                buy_price=order.buy_price * 800_000,
                sell_price=order.sell_price * 800_000,
            )
            for order in day.orders
        ),
    )


KINDS = (
    mixed_fleet,
    few_trucks,
    full_fleet,
    slow_dock,
    long_tours,
    roomy_trucks,
    one_way_roads,
    tight_budget,
    other_scales,
)


def varied_days(orders: int, seed: int) -> list[Instance]:
    return [
        replace(kind(orders, 100 * seed + number), name=kind.__name__.replace("_", "-"))
        for number, kind in enumerate(KINDS)
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--orders", type=int, default=120)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    arguments.folder.mkdir(parents=True, exist_ok=True)
    for day in varied_days(arguments.orders, arguments.seed):
        dockplan.save(arguments.folder / f"{day.name}.json", day)


if __name__ == "__main__":
    main()
