"""What a plan comes to when it is driven: times, loads, money and broken rules."""

from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import Literal

from dockplan.model.day.instance import Side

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
    "doors",
    "weight",
    "volume",
    "equipment",
    "closed",
    "others",
    "duty",
    "driving",
    "break",
    "timing",
    "begun",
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
    """One stop. Service runs from `start` to `departure`; `load` is on board afterwards.

    `check_in` is the place's arrival minutes, where the truck comes from another place.
    """

    order: str
    place: str
    leg_km: float
    arrival: float
    start: float
    departure: float
    load: float
    check_in: float = 0.0
    rest: float = 0.0

    @property
    def wait(self) -> float:
        """Between arrival and service, less the check-in and the `rest` of any break."""
        ready = self.arrival + self.check_in + self.rest
        return self.start - ready if self.start > ready + 1e-9 else 0.0


@dataclass(frozen=True)
class Tour:
    """From the dock and back. `load` is the sum of its orders."""

    side: Side
    departure: float
    visits: tuple[Visit, ...]
    back: float
    km: float
    load: float

    @property
    def calls(self) -> list[list[Visit]]:
        """Visits that follow each other at one place are one call."""
        return [list(visits) for _, visits in groupby(self.visits, lambda visit: visit.place)]


@dataclass(frozen=True)
class Handling:
    """One truck's unloading or loading. `door` counts from 1, where the doors are limited."""

    start: float
    end: float
    orders: tuple[str, ...]
    quantity: float
    door: int | None = None


@dataclass(frozen=True)
class Break:
    """A driver's break or a hold-up, at `place`; or on the road, where that is None.

    `driven` is the truck's minutes of driving before it.
    """

    start: float
    end: float
    place: str | None
    driven: float = 0.0

    @property
    def where(self) -> str:
        return "on the road" if self.place is None else f"at {self.place}"


@dataclass(frozen=True)
class HandOver:
    """The orders that one truck picks up and another delivers."""

    giver: str
    taker: str
    orders: tuple[str, ...]
    quantity: float


@dataclass(frozen=True)
class TruckDay:
    """One used truck's day. `waits_for` is the truck whose unloading holds up its loading.

    A tour that is under way when the truck goes `out_of_service` is `back` then, where it stands.
    """

    truck: str
    pickup: Tour | None
    unloading: Handling | None
    loading: Handling | None
    delivery: Tour | None
    waits_for: str | None
    breaks: tuple[Break, ...] = ()
    driving_minutes: float = 0.0
    duty_cost: float = 0.0
    hold_ups: tuple[Break, ...] = ()
    out_of_service: float | None = None

    def ends_on_the_road(self, tour: Tour) -> bool:
        return self.out_of_service is not None and self.out_of_service <= tour.back

    def tour(self, side: Side) -> Tour | None:
        return self.pickup if side == "pickup" else self.delivery

    def handling(self, side: Side) -> Handling | None:
        return self.unloading if side == "pickup" else self.loading

    @property
    def start(self) -> float:
        """When its duty begins."""
        return min(step for step, _ in self._steps)

    @property
    def end(self) -> float:
        return max(step for _, step in self._steps)

    @property
    def duty_minutes(self) -> float:
        return self.end - self.start if self.end > self.start else 0.0

    @property
    def _steps(self) -> list[tuple[float, float]]:
        tours = [(tour.departure, tour.back) for tour in (self.pickup, self.delivery) if tour]
        return tours + [(work.start, work.end) for work in (self.unloading, self.loading) if work]

    @property
    def km(self) -> float:
        return sum((tour.km for tour in (self.pickup, self.delivery) if tour), 0.0)


@dataclass(frozen=True)
class Stranded:
    """Goods that were bought and will not be delivered. With no `truck` they are at the dock."""

    order: str
    truck: str | None
    message: str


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
    duty_cost: float = 0.0
    stranded: tuple[Stranded, ...] = ()

    @property
    def profit(self) -> float:
        return self.revenue - self.purchases - self.driving_cost - self.fixed_cost - self.duty_cost

    @property
    def feasible(self) -> bool:
        return not self.violations

    @cached_property
    def km(self) -> float:
        return sum((day.km for day in self.trucks), 0.0)

    @cached_property
    def truck_by_id(self) -> dict[str, TruckDay]:
        return {day.truck: day for day in self.trucks}
