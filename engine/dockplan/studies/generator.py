"""Random days: the distributions of the paper's Table 4, on a made-up region."""

import math
import random
from collections.abc import Iterator
from dataclasses import dataclass, replace

from dockplan.model.day.instance import (
    MAX_ORDERS,
    MAX_ROUNDS,
    MAX_TRUCKS,
    Dock,
    Instance,
    Order,
    Place,
    Stop,
    Truck,
)
from dockplan.model.errors import InputError, Problem

Range = tuple[float, float]

DOCK = Dock("Dock", open=360.0, close=1320.0, setup_minutes=10.0, minutes_per_unit=1.0)
DOCK_CLOSES = 1320
QUANTITIES = (2, 15)
# Table 4 sizes the budget by a quantity drawn from this range, for two orders in three.
BUDGET_QUANTITIES = (6, 11)
BUDGET_SHARE = 2 / 3
REGION_KM = 130
PICKUPS_OPEN = (360, 600)
DELIVERIES_OPEN = (780, 1080)
# Windows keep tours from being full, so a fleet that could just hold the goods is too small.
USUAL_FILL = 0.9
# More waves of orders than this would leave a truck no time between its calls at the dock.
MOST_WAVES = 4
MAX_PRICE = 1e6
MAX_BUDGET = 1e12
WINDOW_MINUTES = (5, 960)
# A mixed fleet repeats these: name, capacities, km/h, cost a km, fixed cost.
TRUCK_KINDS = (
    ("Truck", (30, 40), 60.0, 1.0, 60.0),
    ("Van", (16, 22), 75.0, 0.7, 30.0),
    ("Trailer", (50, 60), 55.0, 1.3, 110.0),
)


@dataclass(frozen=True)
class GeneratorSettings:
    """What kind of day to make. The defaults are the paper's.

    Without `trucks` there are enough to carry all the goods. Without `budget` one is drawn as in
    Table 4; infinity means no limit. With several `rounds` the orders come in waves, each like the
    paper's day but shorter and nearer, so that a smaller fleet can serve one after the other.
    """

    orders: int = 40
    seed: int = 0
    trucks: int | None = None
    mixed_fleet: bool = False
    buy_price: Range = (25.0, 50.0)
    sell_price: Range = (50.0, 100.0)
    budget: float | None = None
    window_minutes: int = 120
    rounds: int = 1

    @property
    def waves(self) -> int:
        return min(self.rounds, MOST_WAVES)


def generate(settings: GeneratorSettings) -> Instance:
    """The day for these settings. But for `rounds`, changing one leaves the rest as it was."""
    if problems := list(problems_in(settings)):
        raise InputError(problems)
    places = _places(settings)
    orders = _orders(settings, places)
    return Instance(
        DOCK,
        (Place(DOCK.place, 0.0, 0.0), *(place for pair in places for place in pair)),
        _fleet(settings, sum(order.quantity for order in orders) / settings.waves),
        orders,
        name=f"Generated day {settings.orders}-{settings.seed}",
        budget=_budget(settings),
    )


def problems_in(settings: GeneratorSettings) -> Iterator[Problem]:
    """What is wrong with the settings, if anything."""
    budget = None if settings.budget == math.inf else settings.budget
    prices = {"buy price": settings.buy_price, "sell price": settings.sell_price}
    checks = [
        ("orders", settings.orders, 1, MAX_ORDERS),
        ("trucks", settings.trucks, 1, MAX_TRUCKS),
        ("rounds", settings.rounds, 1, MAX_ROUNDS),
        ("budget", budget, 0, MAX_BUDGET),
        ("window", settings.window_minutes, *WINDOW_MINUTES),
        *((field, price, 0, MAX_PRICE) for field, ends in prices.items() for price in ends),
    ]
    for field, value, low, high in checks:
        if value is not None and not low <= value <= high:
            yield Problem(f"must be from {low:,} to {high:,.0f} (it is {value:,})", field=field)
    for field, (lowest, highest) in prices.items():
        if lowest > highest:
            message = f"the lowest ({lowest:g}) is above the highest ({highest:g})"
            yield Problem(message, field=field)


def _generator(settings: GeneratorSettings, part: str) -> random.Random:
    """Each part of the day has its own stream, so that settings do not disturb each other."""
    return random.Random(f"{part} {settings.seed}")


def _whole(rng: random.Random, low: int, high: int) -> int:
    # Python promises the same numbers in every version only for `random` itself.
    return low + int(rng.random() * (high - low + 1))


def _around(rng: random.Random, centre: Range, km: float) -> Range:
    angle = rng.uniform(0, math.tau)
    return centre[0] + km * math.cos(angle), centre[1] + km * math.sin(angle)


def _places(settings: GeneratorSettings) -> list[tuple[Place, Place]]:
    """A supplier and a customer for each order, gathered in towns of unequal size."""
    rng = _generator(settings, "places")
    how_many = 3 + round(math.sqrt(settings.orders))
    towns = [
        _around(rng, (0, 0), REGION_KM * math.sqrt(rng.uniform(0.03, 1)))
        for _ in range(2 * how_many)
    ]

    def place(name: str, among: list[Range]) -> Place:
        town = among[int(len(among) * rng.random() ** 1.4)]
        x, y = _around(rng, town, 2 + 23 * rng.random() ** 2)
        return Place(name, round(x / settings.waves, 2), round(y / settings.waves, 2))

    return [
        (place(f"S{number}", towns[:how_many]), place(f"C{number}", towns[how_many:]))
        for number in range(1, settings.orders + 1)
    ]


def _orders(settings: GeneratorSettings, places: list[tuple[Place, Place]]) -> tuple[Order, ...]:
    goods, times = _generator(settings, "goods"), _generator(settings, "times")
    orders = []
    for number, (supplier, customer) in enumerate(places, 1):
        quantity = float(_whole(goods, *QUANTITIES))
        buy = round(goods.uniform(*settings.buy_price), 2)
        sell = round(goods.uniform(*settings.sell_price), 2)
        stops = _stops(times, supplier, customer, quantity, settings, number % settings.waves)
        orders.append(Order(f"O{number}", quantity, *stops, buy, sell))
    return tuple(orders)


def _stops(
    rng: random.Random,
    supplier: Place,
    customer: Place,
    quantity: float,
    settings: GeneratorSettings,
    wave: int,
) -> tuple[Stop, Stop]:
    """Windows that the slowest truck can keep, even with a hand-over at the dock."""
    width, length = settings.window_minutes, DOCK_CLOSES - DOCK.open
    slowest = min(speed for _, _, speed, _, _ in TRUCK_KINDS)
    out, onward = (60 * math.hypot(*(p.position or ())) / slowest for p in (supplier, customer))

    def stop(place: Place, usual: tuple[int, int], reachable: float, latest: float) -> Stop:
        in_wave = (DOCK.open + (wave * length + t - DOCK.open) / settings.waves for t in usual)
        drawn = min(rng.uniform(*in_wave), latest, DOCK_CLOSES - width)
        opens = max(5 * math.floor(drawn / 5), 5 * math.ceil((reachable - width) / 5))
        return Stop(place.id, float(opens), float(opens + width))

    pickup = stop(supplier, PICKUPS_OPEN, DOCK.open + out, DOCK_CLOSES)
    loaded = max(pickup.open, DOCK.open + out) + out + 2 * DOCK.handling_minutes(quantity)
    return pickup, stop(customer, DELIVERIES_OPEN, loaded + onward, DOCK_CLOSES - onward)


def _fleet(settings: GeneratorSettings, goods: float) -> tuple[Truck, ...]:
    rng = _generator(settings, "fleet")
    trucks: list[Truck] = []
    room = 0.0
    while len(trucks) < settings.trucks if settings.trucks else room * USUAL_FILL < goods:
        truck = _truck(rng, len(trucks), settings.mixed_fleet)
        trucks.append(replace(truck, max_rounds=settings.rounds))
        room += trucks[-1].capacity
    return tuple(trucks)


def _truck(rng: random.Random, index: int, mixed: bool) -> Truck:
    turn, kind = divmod(index, len(TRUCK_KINDS))
    name, capacities, speed, per_km, fixed = TRUCK_KINDS[kind if mixed else 0]
    capacity = float(_whole(rng, *capacities))
    if mixed:
        return Truck(f"{name} {turn + 1}", capacity, speed, per_km, fixed)
    return Truck(f"T{index + 1}", capacity)


def _budget(settings: GeneratorSettings) -> float | None:
    if settings.budget is not None:
        return None if settings.budget == math.inf else float(settings.budget)
    rng = _generator(settings, "budget")
    units = rng.uniform(*BUDGET_QUANTITIES) * BUDGET_SHARE * settings.orders
    return round(units * rng.uniform(*settings.buy_price), 2)
