"""What a plan comes to when it is driven: times, loads, money and broken rules."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby
from typing import Literal

from dockplan.model.day.instance import SIDES, TOLERANCE, Side
from dockplan.model.plan.steps import Step, StepKind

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
    "rounds",
    "circle",
]


@dataclass(frozen=True)
class Violation:
    """One broken rule, with a sentence that gives the figures.

    `round` is set where the fault lies in one round of a truck that can have several.
    """

    rule: Rule
    message: str
    truck: str | None = None
    order: str | None = None
    round: int | None = None


@dataclass(frozen=True)
class Visit:
    """One stop. Service runs from `start` to `departure`; `load` is on board afterwards.

    `check_in` is the place's arrival minutes, where the truck comes from another place.
    `steps` run from setting off for the stop to its service.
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
    steps: tuple[Step, ...] = field(default=(), compare=False, repr=False)

    @property
    def truck(self) -> str:
        return self.steps[-1].truck

    @property
    def wait(self) -> float:
        """The minutes between arrival and service, less the check-in and the `rest` of breaks."""
        ready = self.arrival + self.check_in + self.rest
        return self.start - ready if self.start > ready + 1e-9 else 0.0


@dataclass(frozen=True)
class Tour:
    """The pickups or the deliveries of one round. `load` is the sum of its orders.

    Pickups lead from wherever the truck is to the dock. Deliveries lead on to where its day ends,
    but stop at the last of them if another round follows; `back` is when the tour is over.
    A tour with no `visits` is the bare way to the dock, or from the dock to the truck's yard.
    """

    side: Side
    departure: float
    visits: tuple[Visit, ...]
    back: float
    km: float
    load: float
    steps: tuple[Step, ...] = field(default=(), compare=False, repr=False)

    @property
    def round(self) -> int:
        return self.steps[0].round

    @property
    def origin(self) -> str:
        """The place from which it sets off."""
        return next(step.origin for step in self.steps if step.origin is not None)

    @property
    def destination(self) -> str | None:
        """The place where it ends."""
        return self.steps[-1].place

    @property
    def way_back(self) -> tuple[Step, ...]:
        """The steps after the last stop; none if the tour ends there."""
        return self.steps[sum(len(visit.steps) for visit in self.visits) :]

    @property
    def calls(self) -> list[list[Visit]]:
        """The visits by call: those that follow each other at one place are one."""
        return [list(visits) for _, visits in groupby(self.visits, lambda visit: visit.place)]


@dataclass(frozen=True)
class Round:
    """One call at the dock, with the pickups before it and the deliveries after it.

    `at_dock` has the round's steps that are on neither tour. In a later round that includes a wait
    before setting off, wherever the round before has ended.
    """

    number: int
    pickup: Tour | None
    at_dock: tuple[Step, ...]
    delivery: Tour | None

    @property
    def tours(self) -> list[Tour]:
        return [tour for tour in (self.pickup, self.delivery) if tour]

    @property
    def unloading(self) -> Step | None:
        return next((step for step in self.at_dock if step.kind == "unload"), None)

    @property
    def loading(self) -> Step | None:
        return next((step for step in self.at_dock if step.kind == "load"), None)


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
    """The orders that one round picks up and another delivers, perhaps of the same truck."""

    giver: str
    taker: str
    orders: tuple[str, ...]
    quantity: float
    giver_round: int = 1
    taker_round: int = 1


@dataclass(frozen=True)
class TruckDay:
    """One used truck's day: its `steps` in order of time, and the same grouped into `rounds`.

    The fields from `pickup` to `waits_for`, with `tour` and `handling`, show the first round alone.
    They are kept for programs that were written against them.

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
    steps: tuple[Step, ...] = field(default=(), compare=False, repr=False)
    rounds: tuple[Round, ...] = field(default=(), compare=False, repr=False)

    @property
    def tours(self) -> list[Tour]:
        """Every tour in driving order. A day that a program made without steps has its two."""
        rounds = self.rounds or [Round(1, self.pickup, (), self.delivery)]
        return [tour for each in rounds for tour in each.tours]

    @property
    def handlings(self) -> list[Step]:
        """Every unloading and loading, in order of time."""
        return [step for each in self.rounds for step in each.at_dock if step.is_handling]

    def steps_of(self, kind: StepKind) -> list[Step]:
        return [step for step in self.steps if step.kind == kind]

    def tours_of(self, side: Side) -> list[Tour]:
        return [tour for tour in self.tours if tour.side == side]

    def visits_of(self, side: Side) -> list[Visit]:
        return [visit for tour in self.tours_of(side) for visit in tour.visits]

    def ends_on_the_road(self, tour: Tour) -> bool:
        return self.out_of_service is not None and self.out_of_service <= tour.back

    def tour(self, side: Side) -> Tour | None:
        return self.pickup if side == "pickup" else self.delivery

    def handling(self, side: Side) -> Handling | None:
        return self.unloading if side == "pickup" else self.loading

    @property
    def start(self) -> float:
        """When its duty begins. A pause before its first tour or loading is no duty."""
        return min(start for start, _ in self._work_times)

    @property
    def end(self) -> float:
        return max(end for _, end in self._work_times)

    @property
    def duty_minutes(self) -> float:
        return self.end - self.start if self.end > self.start else 0.0

    @cached_property
    def _work_times(self) -> list[tuple[float, float]]:
        handlings = [work for work in (self.unloading, self.loading, *self.handlings) if work]
        return [(t.departure, t.back) for t in self.tours] + [(h.start, h.end) for h in handlings]

    @property
    def km(self) -> float:
        return sum((tour.km for tour in self.tours), 0.0)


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

    @cached_property
    def visit_by_stop(self) -> dict[tuple[str, Side], Visit]:
        """By order and side, the visit that makes the stop."""
        tours = (tour for day in self.trucks for tour in day.tours)
        return {(visit.order, tour.side): visit for tour in tours for visit in tour.visits}

    @cached_property
    def handling_by_stop(self) -> dict[tuple[str, Side], Step]:
        """By order and side, the unloading after its pickup or the loading for its delivery."""
        handlings = (step for day in self.trucks for step in day.handlings)
        return {(order, step.side): step for step in handlings for order in step.orders}

    def carrier(self, order: str, side: Side) -> str | None:
        """The truck that makes an order's stop, if any does."""
        return visit.truck if (visit := self.visit_by_stop.get((order, side))) else None

    def is_waited_for(self, passed: HandOver) -> bool:
        """Say whether a hand-over's unloading is what holds up its loading."""
        unloading, loading = (self.handling_by_stop[passed.orders[0], side] for side in SIDES)
        is_last = math.isclose(unloading.end, loading.start, abs_tol=2 * TOLERANCE)
        return is_last and loading.waits_for == passed.giver
