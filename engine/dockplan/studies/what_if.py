"""What a sweep can vary, and the day that each value makes."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count, cycle, islice

from dockplan.model.checking.doors import door_groups
from dockplan.model.day.instance import MAX_TRUCKS, SIDES, Instance, Order, Truck
from dockplan.model.errors import InputError, NoPlanError, Problem
from dockplan.model.wording import number

MOST_VALUES = 200
NEXT_BUDGET = 1_000
PRICE_FACTORS = (0.6, 0.7, 0.8, 0.9, 1.0, 1.1, 1.2, 1.3, 1.4, 1.5)
SUGGESTED_STEPS = 10


@dataclass(frozen=True)
class Lever:
    """One thing to vary. `today` is its value in the day as it stands."""

    title: str
    axis: str
    apply: Callable[[Instance, float], Instance]
    today: Callable[[Instance], float | None]
    suggest: Callable[[Instance], Sequence[float]]
    highest: float
    whole: bool = False


def lever_named(name: str) -> Lever:
    if name not in LEVERS:
        raise InputError(f'"{name}" cannot be varied. Choose from {", ".join(LEVERS)}.')
    return LEVERS[name]


def check_values(lever: Lever, values: Sequence[float]) -> None:
    if not 1 <= len(values) <= MOST_VALUES:
        raise InputError(f"Give from 1 to {MOST_VALUES} values (there are {len(values):,}).")
    kind = "a whole number" if lever.whole else "a number"
    problems = [
        Problem(f"{value:g} is not {kind} from 0 to {number(lever.highest)}", field="values")
        for value in values
        if not 0 <= value <= lever.highest or (lever.whole and value != int(value))
    ]
    if problems:
        raise InputError(problems)


def _price_lever(title: str, price: str) -> Lever:
    """Return the lever that multiplies this field of every order."""

    def apply(day: Instance, factor: float) -> Instance:
        orders = (replace(order, **{price: getattr(order, price) * factor}) for order in day.orders)
        return replace(day, orders=tuple(orders))

    axis = f"Factor on {title.lower()}"
    return Lever(title, axis, apply, lambda _: 1.0, lambda _: PRICE_FACTORS, highest=1_000)


def _with_trucks(day: Instance, value: float) -> Instance:
    """Each fleet holds every smaller one: trucks go from the end of the list, those with pinned
    stops last, and further ones are copies of the list in turn."""
    wanted = int(value)
    if wanted >= len(day.trucks):
        return replace(day, trucks=(*day.trucks, *islice(_copies(day), wanted - len(day.trucks))))
    pinned = {order.stop(side).truck for order in day.orders for side in SIDES}
    ranked = sorted(day.trucks, key=lambda truck: truck.id not in pinned)
    gone = {truck.id for truck in ranked[wanted:]}
    trucks = tuple(truck for truck in day.trucks if truck.id not in gone)
    orders = tuple(_without_trucks(order, gone) for order in day.orders)
    return replace(day, trucks=trucks, orders=orders)


def _copies(day: Instance) -> Iterator[Truck]:
    if not day.trucks:
        raise InputError("The day has no truck to make more of. Add one first.")
    names = (f"Extra {serial}" for serial in count(1))
    free = (name for name in names if name not in day.truck_by_id)
    return (replace(truck, id=name) for truck, name in zip(cycle(day.trucks), free))


def _without_trucks(order: Order, gone: set[str]) -> Order:
    if not gone & {order.pickup.truck, order.delivery.truck}:
        return order
    if order.required:
        raise NoPlanError(f"Required order {order.id} is pinned to a truck that this fleet lacks.")
    pickup, delivery = (replace(order.stop(side), truck=None) for side in SIDES)
    return replace(order, pickup=pickup, delivery=delivery, excluded=True)


def doors_of(day: Instance) -> int | None:
    """Inbound and outbound doors count together."""
    counts = [day.dock.doors_for(sides[0]) or 0 for sides in door_groups(day.dock).values()]
    return sum(counts) if counts else None


def _with_doors(day: Instance, value: float) -> Instance:
    """Each dock holds every smaller one. Doors of two kinds keep near to today's proportion."""
    dock, doors = day.dock, int(value)
    if dock.inbound_doors is None:
        shared = dock.outbound_doors is None
        dock = replace(dock, doors=doors) if shared else replace(dock, outbound_doors=doors)
    elif dock.outbound_doors is None:
        dock = replace(dock, inbound_doors=doors)
    else:
        today = doors_of(day)
        inbound = math.floor(doors * ((dock.inbound_doors or 0) / today if today else 0.5) + 0.5)
        dock = replace(dock, inbound_doors=inbound, outbound_doors=doors - inbound)
    return replace(day, dock=dock)


def _suggest_doors(day: Instance) -> list[float]:
    if (today := doors_of(day)) is not None:
        return list(range(max(1, today - 2), min(MAX_TRUCKS, today + 3) + 1))
    step = math.ceil(len(day.trucks) / 2 / SUGGESTED_STEPS) or 1
    return list(range(step, max(2, len(day.trucks) // 2) + step, step))


def _suggest_budgets(day: Instance) -> list[float]:
    """Even steps to just past the cost of everything, with today's budget and 1,000 more."""
    everything = sum(order.purchase for order in day.orders if not order.excluded)
    if everything <= 0:
        return [0.0, float(NEXT_BUDGET)]
    rough = everything / SUGGESTED_STEPS
    unit = 10.0 ** math.floor(math.log10(rough))
    step = next(unit * size for size in (1, 2, 2.5, 5, 10) if unit * size >= 0.8 * rough)
    values = {round(step * n, 6) for n in range(1, math.ceil(everything / step) + 2)}
    if day.budget is not None and day.budget < everything:
        values |= {day.budget, day.budget + NEXT_BUDGET}
    return sorted(values)


def _suggest_fleets(day: Instance) -> list[float]:
    today = len(day.trucks)
    most = min(MAX_TRUCKS, max(today + 2, math.ceil(today * 1.3)))
    step = math.ceil(most / (SUGGESTED_STEPS + 2))
    return sorted({*range(step, most + 1, step), today})


LEVERS = {
    "budget": Lever(
        "Budget",
        "Budget",
        lambda day, budget: replace(day, budget=budget),
        lambda day: day.budget,
        _suggest_budgets,
        highest=1e12,
    ),
    "buy-price": _price_lever("Buying prices", "buy_price"),
    "sell-price": _price_lever("Selling prices", "sell_price"),
    "trucks": Lever(
        "Number of trucks",
        "Trucks",
        _with_trucks,
        lambda day: len(day.trucks),
        _suggest_fleets,
        highest=MAX_TRUCKS,
        whole=True,
    ),
    "doors": Lever(
        "Number of doors", "Doors", _with_doors, doors_of, _suggest_doors, MAX_TRUCKS, whole=True
    ),
}
