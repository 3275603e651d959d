"""A plan: which truck makes which stops, in what order."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal

from dockplan.model.instance import Side

Reason = Literal["capacity", "time", "budget", "unprofitable", "fleet", "road", "excluded"]
# A route's stated times, but for its breaks.
STEPS = ("start", "unload", "load", "leave")


@dataclass(frozen=True)
class Route:
    """One truck's two tours, as order ids in driving order, and when each step begins.

    A time that is None is the earliest that the windows and the hand-overs allow. Routes are equal
    if their stops are.
    """

    truck: str
    pickups: tuple[str, ...] = ()
    deliveries: tuple[str, ...] = ()
    start: float | None = field(default=None, compare=False)
    unload: float | None = field(default=None, compare=False)
    load: float | None = field(default=None, compare=False)
    leave: float | None = field(default=None, compare=False)
    breaks: tuple[float, ...] = field(default=(), compare=False)

    def tour(self, side: Side) -> tuple[str, ...]:
        return self.pickups if side == "pickup" else self.deliveries


@dataclass(frozen=True)
class Plan:
    """The routes of a day. Loads, profit and the other times follow from them: see `evaluate`."""

    routes: tuple[Route, ...] = ()

    def carriers(self, side: Side) -> dict[str, str]:
        """The truck that makes each order's stop on this side."""
        return {order: route.truck for route in self.routes for order in route.tour(side)}


@dataclass(frozen=True)
class Unserved:
    """Why an order is not in a plan; `detail` is a sentence with the figures."""

    order: str
    reason: Reason
    detail: str


def plan_of(routes: Iterable[Route]) -> Plan:
    """A plan of the routes that have a stop."""
    return Plan(tuple(route for route in routes if route.pickups or route.deliveries))


def without_times(plan: Plan) -> Plan:
    return Plan(tuple(Route(route.truck, route.pickups, route.deliveries) for route in plan.routes))


def is_same(one: Plan | None, other: Plan | None) -> bool:
    """In their times too."""
    if one is None or other is None:
        return one is other
    return list(map(vars, one.routes)) == list(map(vars, other.routes))
