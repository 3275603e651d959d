"""A plan: which truck makes which stops, in what order."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal

from dockplan.model.day.instance import Side

Reason = Literal["capacity", "time", "budget", "unprofitable", "fleet", "road", "excluded"]
# A route's stated times, but for its breaks.
STEPS = ("start", "unload", "load", "leave")
# A truck, and the number of one of its rounds.
RoundKey = tuple[str, int]


@dataclass(frozen=True)
class Route:
    """One round of a truck: its two tours as order ids in driving order, and its stated times.

    A time that is None is the earliest that the windows and the hand-overs allow. Routes are equal
    if their stops are. A `locked` tour stays as it is when the plan is improved. Goods `aboard`
    stay on the truck and are not delivered: it broke down, or they were cancelled too late.
    """

    truck: str
    pickups: tuple[str, ...] = ()
    deliveries: tuple[str, ...] = ()
    start: float | None = field(default=None, compare=False)
    unload: float | None = field(default=None, compare=False)
    load: float | None = field(default=None, compare=False)
    leave: float | None = field(default=None, compare=False)
    breaks: tuple[float, ...] = field(default=(), compare=False)
    locked: tuple[Side, ...] = field(default=(), compare=False)
    aboard: tuple[str, ...] = field(default=(), compare=False)

    def tour(self, side: Side) -> tuple[str, ...]:
        return self.pickups if side == "pickup" else self.deliveries


def is_round(route: Route) -> bool:
    """Say whether a route has anything to do. One that has not is no round."""
    return bool(route.pickups or route.deliveries or route.aboard)


@dataclass(frozen=True)
class Incident:
    """From `time` on, a truck is held up for so many minutes; with None it is out of service."""

    truck: str
    time: float
    minutes: float | None = None


@dataclass(frozen=True)
class Plan:
    """The routes of a day. Loads, profit and the other times follow from them: see `evaluate`.

    A plan that was made during its day has that moment as `now`, and the `incidents` until then.
    """

    routes: tuple[Route, ...] = ()
    now: float | None = field(default=None, compare=False)
    incidents: tuple[Incident, ...] = field(default=(), compare=False)

    def with_routes(self, routes: Iterable[Route]) -> "Plan":
        """Put these routes in place of the plan's own, less those that have nothing to do."""
        return replace(self, routes=tuple(filter(is_round, routes)))

    @property
    def breakdowns(self) -> dict[str, float]:
        """By truck, since when it is out of service."""
        lost = sorted((each.time, each.truck) for each in self.incidents if each.minutes is None)
        return {truck: time for time, truck in reversed(lost)}

    @cached_property
    def routes_by_truck(self) -> dict[str, tuple[Route, ...]]:
        """Each used truck's routes, in driving order."""
        routes: dict[str, tuple[Route, ...]] = {}
        for route in filter(is_round, self.routes):
            routes[route.truck] = (*routes.get(route.truck, ()), route)
        return routes

    def numbered_routes(self) -> Iterator[tuple[int, Route]]:
        """Give each route with the number of its round, truck by truck."""
        for routes in self.routes_by_truck.values():
            yield from enumerate(routes, 1)

    def stops_of(self, truck: str, side: Side) -> tuple[str, ...]:
        """The orders that a truck picks up, or delivers, in driving order."""
        routes = self.routes_by_truck.get(truck, ())
        return tuple(order for route in routes for order in route.tour(side))

    def carriers(self, side: Side) -> dict[str, str]:
        """The truck that makes each order's stop on this side."""
        return {order: route.truck for route in self.routes for order in route.tour(side)}


@dataclass(frozen=True)
class Unserved:
    """Why an order is not in a plan; `detail` is a sentence with the figures."""

    order: str
    reason: Reason
    detail: str


def rounds_by_order(plan: Plan, side: Side) -> dict[str, RoundKey]:
    """Give the truck and the round that make each order's stop on this side."""
    rounds: dict[str, RoundKey] = {}
    for number, route in plan.numbered_routes():
        rounds.update(dict.fromkeys(route.tour(side), (route.truck, number)))
    return rounds


def plan_of(routes: Iterable[Route]) -> Plan:
    """A plan of the routes that have a stop."""
    return Plan().with_routes(routes)


def without_times(plan: Plan) -> Plan:
    unstated: dict[str, Any] = {**dict.fromkeys(STEPS), "breaks": ()}
    return replace(plan, routes=tuple(replace(route, **unstated) for route in plan.routes))


def is_same(one: Plan | None, other: Plan | None) -> bool:
    """Say whether two plans are equal, in their times, locks and incidents too."""
    if one is None or other is None:
        return one is other
    same_routes = list(map(vars, one.routes)) == list(map(vars, other.routes))
    return same_routes and (one.now, one.incidents) == (other.now, other.incidents)
