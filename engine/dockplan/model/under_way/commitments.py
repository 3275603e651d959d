"""What a new plan has to keep of an old one: all that has begun, and the tours that are locked."""

from collections.abc import Iterator, Mapping, Set
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import zip_longest

from dockplan.model.checking.rules import evaluate, without_strays
from dockplan.model.day.instance import SIDES, TOLERANCE, Instance, Side
from dockplan.model.plan.routes import STEPS, Incident, Plan, Route
from dockplan.model.plan.schedule import Violation
from dockplan.model.under_way.incidents import NO_REPLANNING
from dockplan.model.under_way.past import Past, free_after, past_of
from dockplan.model.wording import clock

# A truck and a side of the dock.
TourKey = tuple[str, Side]


@dataclass(frozen=True)
class Commitments:
    """What binds a new plan: each truck's `past`, and the tours that are `locked`.

    `fixed` has the stops with which a tour must begin. No stop joins a `sealed` tour, but for the
    deliveries of goods that are on board already, or that there is `room_kept` for on a truck.

    On a day with rounds or yards a locked tour may be any round of its truck. `locked_rounds` then
    has those tours, `fixed` only joins them, and a side is `sealed` once no round is left for it.
    Once such a day is under way, its plan is `frozen`: no stop may move, and no time is made anew.
    """

    now: float | None = None
    incidents: tuple[Incident, ...] = ()
    past: Mapping[str, Past] = field(default_factory=dict)
    fixed: Mapping[TourKey, tuple[str, ...]] = field(default_factory=dict)
    sealed: Set[TourKey] = frozenset()
    locked: Set[TourKey] = frozenset()
    room_kept: Mapping[str, str] = field(default_factory=dict)
    locked_rounds: tuple[Route, ...] = ()
    frozen: bool = False

    def __bool__(self) -> bool:
        return self.now is not None or bool(self.locked)

    @cached_property
    def breakdowns(self) -> dict[str, float]:
        return Plan(incidents=self.incidents).breakdowns

    @cached_property
    def carrier(self) -> dict[tuple[str, Side], str]:
        """By order and side, the only truck that can make the stop."""
        aboard = {name: truck for truck, past in self.past.items() for name in past.on_board}
        fixed = {(o, side): truck for (truck, side), tour in self.fixed.items() for o in tour}
        return {(name, "delivery"): truck for name, truck in aboard.items()} | fixed

    @cached_property
    def unloaded_by(self) -> dict[str, str]:
        """By order, the truck that has unloaded it, and so cannot deliver it."""
        return {name: truck for truck, past in self.past.items() for name in past.unloaded}

    @cached_property
    def bought(self) -> frozenset[str]:
        goods = ((*past.route.pickups, *past.on_board) for past in self.past.values())
        return frozenset(name for names in goods for name in names)

    def is_fixed(self, order: str, side: Side) -> bool:
        return (order, side) in self._fixed_stops

    def has_begun(self, order: str, side: Side) -> bool:
        past = self.past.get(self.carrier.get((order, side), ""))
        return past is not None and order in past.route.tour(side)

    @cached_property
    def _fixed_stops(self) -> set[tuple[str, Side]]:
        return {(name, side) for (_, side), tour in self.fixed.items() for name in tour}

    def allows(self, order: str, side: Side, truck: str) -> bool:
        if (only := self.carrier.get((order, side))) is not None:
            return only == truck and (truck not in self.breakdowns or self.is_fixed(order, side))
        is_giver = side == "delivery" and self.unloaded_by.get(order) == truck
        has_room = side == "delivery" and self.room_kept.get(order) == truck
        return has_room or (not is_giver and (truck, side) not in self.sealed)

    def is_stranded(self, order: str) -> bool:
        """Say whether the order is on a truck that is out of service."""
        truck = self.carrier.get((order, "delivery"))
        return truck is not None and not self.allows(order, "delivery", truck)

    def free_at(self, truck: str, shift_start: float) -> float:
        """When the truck can begin something new."""
        if past := self.past.get(truck):
            return past.free_at
        return max(self.now or 0.0, free_after(shift_start, _hold_ups(self.incidents, truck)))

    def applied_to(self, plan: Plan) -> Plan:
        """Give a plan that has the fixed stops all else that stands: times, locks and goods."""
        if not self or self.frozen:
            return plan
        idle = [(1, Route(truck)) for truck in self.past if truck not in plan.routes_by_truck]
        routes = (self._with_past(r) if n == 1 else r for n, r in (*plan.numbered_routes(), *idle))
        return Plan(now=self.now, incidents=self.incidents).with_routes(map(self._locking, routes))

    def _locking(self, route: Route) -> Route:
        sides = (side for side in SIDES if (route.truck, side) in self.locked)
        own = (s for s in sides if any(self.is_fixed(name, s) for name in route.tour(s)))
        return replace(route, locked=tuple(own))

    def _with_past(self, route: Route) -> Route:
        if (past := self.past.get(route.truck)) is None:
            return route
        stated = {s: time for s in STEPS if (time := getattr(past.route, s)) is not None}
        later = [time for time in route.breaks if time >= past.free_at - TOLERANCE]
        aboard = tuple(name for name in past.on_board if name not in route.deliveries)
        return replace(route, breaks=(*past.route.breaks, *later), aboard=aboard, **stated)

    def skeleton(self) -> Plan:
        """Make the least plan that keeps the commitments."""
        routes = (
            Route(
                name, self.fixed.get((name, "pickup"), ()), self.fixed.get((name, "delivery"), ())
            )
            for name in dict.fromkeys(truck for truck, _ in self.fixed)
        )
        return self.applied_to(Plan().with_routes(self.locked_rounds or routes))

    def broken_by(self, plan: Plan) -> Iterator[Violation]:
        """Name each way in which a plan goes against the commitments."""
        for truck, side, name in self._displaced(plan):
            yield Violation("begun", self._why_not(truck, side, name), truck)
        for route in plan.routes:
            for side in SIDES:
                for name in route.tour(side):
                    if not self.allows(name, side, route.truck):
                        message = self._why_not(route.truck, side, name, joining=True)
                        yield Violation("begun", message, route.truck, name)

    def _displaced(self, plan: Plan) -> Iterator[tuple[str, Side, str]]:
        """Give a stop of each fixed tour that the plan does not have as it was."""
        for locked in self.locked_rounds:
            routes = plan.routes_by_truck.get(locked.truck, ())
            for side in SIDES:
                if (tour := locked.tour(side)) and all(r.tour(side) != tour for r in routes):
                    yield locked.truck, side, tour[0]
        for (truck, side), tour in () if self.locked_rounds else self.fixed.items():
            pairs = zip_longest(tour, plan.stops_of(truck, side)[: len(tour)])
            if displaced := next((fixed for fixed, now in pairs if fixed != now), None):
                yield truck, side, displaced

    def _why_not(self, truck: str, side: Side, order: str, joining: bool = False) -> str:
        if self.frozen:
            return NO_REPLANNING
        by = f"by {clock(self.now or 0.0)}"
        only = self.carrier.get((order, side), truck)
        if truck in self.breakdowns and joining:
            return f"{truck} is out of service."
        if (only, side) in self.locked:
            if not self.locked_rounds:
                return f"The {side} tour of {only} is locked."
            if self.is_fixed(order, side):
                return f"The {side} tour of {only} with {order} is locked."
            return f"Every {side} tour of {only} is locked."
        if self.is_fixed(order, side):
            return f"{only} had left for the {side} of {order} {by}."
        if only != truck:
            return f"{order} was on board {only} {by}."
        if side == "delivery" and self.unloaded_by.get(order) == truck:
            return f"{truck} had begun to unload {order} {by}."
        return f"{truck} could take on no more {'pickups' if side == 'pickup' else 'goods'} {by}."


NO_COMMITMENTS = Commitments()


def commitments_of(instance: Instance, plan: Plan | None) -> Commitments:
    """Work out what a new plan has to keep of this one. The day must be valid."""
    if plan is None or (plan.now is None and not any(route.locked for route in plan.routes)):
        return NO_COMMITMENTS
    plan = without_strays(instance, plan, [])
    if instance.has_rounds_or_yards:
        return (_locks_on_rounds if plan.now is None else _frozen)(instance, plan)
    past, lost = _pasts(instance, plan), plan.breakdowns
    fixed = {(truck, side): each.route.tour(side) for truck, each in past.items() for side in SIDES}
    sealed = {(truck, side) for truck in lost for side in SIDES}
    room_kept: dict[str, str] = {}
    for route in (route for route in plan.routes if route.truck in past):
        own = past[route.truck]
        # Cancelled goods take up room that the search knows nothing of, so that beside them the
        # truck loads only what it was going to.
        has_cancelled = any(instance.order_by_id[name].excluded for name in own.on_board)
        if has_cancelled and not own.has_loaded:
            room_kept |= dict.fromkeys(route.deliveries, route.truck)
        closed = own.is_back, own.has_loaded or has_cancelled
        sealed |= {(route.truck, side) for side, shut in zip(SIDES, closed, strict=True) if shut}
    locked = set()
    for route in (route for route in plan.routes if route.truck not in lost):
        for side in route.locked:
            begun = fixed.get((route.truck, side), ())
            fixed[route.truck, side] = (*begun, *_wanted(instance, route.tour(side)[len(begun) :]))
            locked.add((route.truck, side))
    fixed = {key: tour for key, tour in fixed.items() if tour}
    # A lock on no stops locks nothing.
    locked &= set(fixed)
    return Commitments(plan.now, plan.incidents, past, fixed, sealed | locked, locked, room_kept)


def _wanted(instance: Instance, tour: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(name for name in tour if not instance.order_by_id[name].excluded)


def _locks_on_rounds(instance: Instance, plan: Plan) -> Commitments:
    fixed: dict[TourKey, tuple[str, ...]] = {}
    sealed: set[TourKey] = set()
    rounds: list[Route] = []
    for truck, routes in plan.routes_by_truck.items():
        most = instance.truck_by_id[truck].max_rounds
        pairs = [
            [_wanted(instance, r.tour(s)) if s in r.locked else () for s in SIDES] for r in routes
        ]
        own = [Route(truck, pickups, drops) for pickups, drops in pairs if pickups or drops]
        tours = [[route.tour(side) for route in own if route.tour(side)] for side in SIDES]
        # Where the truck has lost rounds since, the tours move together to need as few as can be.
        if len(own) > most:
            own = [Route(truck, p, d) for p, d in zip_longest(*tours, fillvalue=())]
        rounds += own
        for side, locked in zip(SIDES, tours, strict=True):
            if locked:
                fixed[truck, side] = tuple(name for tour in locked for name in tour)
            if len(locked) >= most:
                sealed.add((truck, side))
    return Commitments(fixed=fixed, sealed=sealed, locked=set(fixed), locked_rounds=tuple(rounds))


def _frozen(instance: Instance, plan: Plan) -> Commitments:
    """Keep the whole plan, since a `Past` has room for only one round from the dock and back."""
    sealed = {(truck.id, side) for truck in instance.trucks for side in SIDES}
    fixed = {key: stops for key in sorted(sealed) if (stops := plan.stops_of(*key))}
    return Commitments(
        plan.now, plan.incidents, {}, fixed, sealed, locked_rounds=plan.routes, frozen=True
    )


def _pasts(instance: Instance, plan: Plan) -> dict[str, Past]:
    if plan.now is None:
        return {}
    pasts = {}
    for day in evaluate(instance, plan).trucks:
        if past := past_of(day, plan.now, _hold_ups(plan.incidents, day.truck)):
            aboard = (name for route in plan.routes_by_truck[day.truck] for name in route.aboard)
            on_board = tuple(dict.fromkeys((*past.on_board, *aboard)))
            pasts[day.truck] = replace(past, on_board=on_board)
    return pasts


def _hold_ups(incidents: tuple[Incident, ...], truck: str) -> list[Incident]:
    return [each for each in incidents if each.truck == truck and each.minutes is not None]
