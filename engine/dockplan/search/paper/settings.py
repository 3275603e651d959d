"""The settings of repair and fitness, which every method on the four strings has."""

from dataclasses import dataclass

from dockplan.model.day.instance import Instance
from dockplan.search.job import Limits
from dockplan.search.parameters import parameter

MOST_MEMBERS = 1000


@dataclass(frozen=True, kw_only=True)
class RepairParameters:
    strictness: float = parameter(
        0.9,
        "Strict repairs",
        "The share of repairs that switch off an order that fits nowhere. "
        "The others leave it to the penalties.",
        low=0,
        high=1,
    )
    pickups_kept: float = parameter(
        0.0,
        "Pickups kept",
        "The share of the parent's pickups that a new solution keeps. "
        "The paper keeps none: it draws the pickup part afresh after every move.",
        low=0,
        high=1,
    )
    lateness_penalty: float = parameter(
        100.0, "Lateness penalty γ", "Taken off the fitness for each minute late.", low=0, high=1e9
    )
    load_penalty: float = parameter(
        1000.0,
        "Overload penalty λ",
        "Taken off the fitness for each unit over a truck's capacity.",
        low=0,
        high=1e9,
    )
    budget_penalty: float = parameter(
        100.0,
        "Budget penalty θ",
        "Taken off the fitness for each unit of money over the budget.",
        low=0,
        high=1e9,
    )


def switch_rate() -> float:
    """The field for methods whose own operators never change which orders are served."""
    return parameter(
        0.3,
        "Switch rate",
        "The share of moves that also switch one order on or off.",
        low=0,
        high=1,
        tuning_range=(0.1, 0.9),
    )


def local_tries() -> int:
    return parameter(
        44,
        "Local search tries",
        "The most swaps that one local search tries.",
        low=1,
        high=10_000,
        tuning_range=(5, 80),
    )


def table_5_limits(instance: Instance) -> Limits:
    """500 iterations for up to 100 nodes, which is 50 orders, and 1,000 for more."""
    return Limits(iterations=500 if len(instance.orders) <= 50 else 1000)
