"""What a plan comes to when it is driven: times, loads, money and broken rules."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from dockplan.model.instance import Side

Rule = Literal[
    "unknown",
    "duplicate",
    "one-sided",
    "capacity",
    "window",
    "shift",
    "road",
    "pin",
    "budget",
    "required",
    "excluded",
]


@dataclass(frozen=True)
class Violation:
    """One broken rule, with a sentence that gives the figures."""

    rule: Rule
    message: str
    truck: str | None = None
    order: str | None = None


@dataclass(frozen=True)
class Visit:
    """One stop. Service runs from `start` to `departure`; `load` is on board afterwards."""

    order: str
    place: str
    leg_km: float
    arrival: float
    start: float
    departure: float
    load: float

    @property
    def wait(self) -> float:
        return self.start - self.arrival if self.start > self.arrival else 0.0


@dataclass(frozen=True)
class Tour:
    """From the dock and back. `load` is the sum of its orders."""

    side: Side
    departure: float
    visits: tuple[Visit, ...]
    back: float
    km: float
    load: float


@dataclass(frozen=True)
class Handling:
    """One truck's unloading or loading at the dock."""

    start: float
    end: float
    orders: tuple[str, ...]
    quantity: float


@dataclass(frozen=True)
class HandOver:
    """The orders that one truck picks up and another delivers."""

    giver: str
    taker: str
    orders: tuple[str, ...]
    quantity: float


@dataclass(frozen=True)
class TruckDay:
    """One used truck's day. `waits_for` is the truck whose unloading holds up its loading."""

    truck: str
    pickup: Tour | None
    unloading: Handling | None
    loading: Handling | None
    delivery: Tour | None
    waits_for: str | None

    def tour(self, side: Side) -> Tour | None:
        return self.pickup if side == "pickup" else self.delivery

    @property
    def km(self) -> float:
        return sum((tour.km for tour in (self.pickup, self.delivery) if tour), 0.0)


@dataclass(frozen=True)
class Evaluation:
    """A plan's schedule, its profit broken down, and the rules that it breaks."""

    trucks: tuple[TruckDay, ...]
    hand_overs: tuple[HandOver, ...]
    served: frozenset[str]
    revenue: float
    purchases: float
    driving_cost: float
    fixed_cost: float
    violations: tuple[Violation, ...]

    @property
    def profit(self) -> float:
        return self.revenue - self.purchases - self.driving_cost - self.fixed_cost

    @property
    def feasible(self) -> bool:
        return not self.violations

    @cached_property
    def km(self) -> float:
        return sum((day.km for day in self.trucks), 0.0)

    @cached_property
    def truck_by_id(self) -> dict[str, TruckDay]:
        return {day.truck: day for day in self.trucks}
