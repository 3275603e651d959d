"""A planner's changes to a plan, each with its effect on profit and on the rules.

A change may break rules: the planner sees which, and decides.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import islice, pairwise, product

from dockplan.model.checking.rules import evaluate
from dockplan.model.checking.timing import drive
from dockplan.model.day.instance import SIDES, TOLERANCE, Instance, Order, Side, or_infinity
from dockplan.model.day.travel import km_between
from dockplan.model.plan.ranking import rank_of
from dockplan.model.plan.routes import Plan, Route, without_times
from dockplan.model.plan.schedule import Evaluation, Tour, Violation
from dockplan.model.plan.steps import OTHER_SIDE
from dockplan.model.under_way.commitments import commitments_of
from dockplan.model.wording import priced
from dockplan.reasons.insertions import Slot, try_orders
from dockplan.search.timetable import Timekeeper

StopKey = tuple[str, Side]

# Looking for the best position drives whole plans. It may drive about this many stops in all,
# so that on a large day it tries only the most promising positions.
_STOPS_TO_DRIVE = 4_000
_MOST_POSITIONS = 30


@dataclass(frozen=True)
class StopMove:
    """Where one stop of an order is to go.

    `position` counts the tour's stops without this one. With no position the best is taken. With
    no truck the order leaves the plan. An order that was left out comes in with all its stops.
    """

    order: str
    side: Side = "pickup"
    truck: str | None = None
    position: int | None = None


@dataclass(frozen=True)
class Preview:
    """The plan after a change. `broken` are the faults that it brings or alters.

    A change to what is locked or has begun is refused: the plan stays, and `broken` says why.
    """

    title: str
    plan: Plan
    profit_change: float
    broken: tuple[Violation, ...]
    evaluation: Evaluation
    currency: str = ""

    @property
    def feasible(self) -> bool:
        return self.evaluation.feasible

    @property
    def is_refused(self) -> bool:
        return any(fault.rule == "begun" for fault in self.broken)

    @property
    def effect(self) -> str:
        return (
            "Not possible"
            if self.is_refused
            else describe_change(self.profit_change, self.currency)
        )


def describe_change(profit_change: float, currency: str = "") -> str:
    if not math.isfinite(profit_change):
        return "Profit unknown"
    if round(profit_change, 2) == 0:
        return "Same profit"
    return f"Profit {'+' if profit_change > 0 else '−'}{priced(abs(profit_change), currency)}"


def slot_of(plan: Plan, order: str, side: Side) -> Slot | None:
    """Find where a stop is in the plan."""
    for route in plan.routes:
        if order in (tour := route.tour(side)):
            return Slot(route.truck, tour.index(order))
    return None


def move_into_gap(plan: Plan, order: str, side: Side, gap: Slot) -> StopMove:
    """Make the move to a gap of a tour as it is now, which may still hold the stop itself."""
    now = slot_of(plan, order, side)
    passes_itself = now is not None and now.truck == gap.truck and now.position < gap.position
    return StopMove(order, side, gap.truck, gap.position - passes_itself)


def without_stop(plan: Plan, order: str, side: Side) -> Plan:
    return plan.with_routes(_route_without(route, order, side) for route in plan.routes)


def without_order(plan: Plan, order: str) -> Plan:
    return without_stop(without_stop(plan, order, "pickup"), order, "delivery")


def with_stop(plan: Plan, order: str, side: Side, slot: Slot) -> Plan:
    """Put a stop into the slot, and take it from where it was."""
    routes = [_route_without(route, order, side) for route in plan.routes]
    if slot.truck not in plan.routes_by_truck:
        routes.append(Route(slot.truck))
    index = [route.truck for route in routes].index(slot.truck)
    tour = [*routes[index].tour(side)]
    tour.insert(slot.position, order)
    routes[index] = _with_tour(routes[index], side, tour)
    return plan.with_routes(routes)


def with_lock(plan: Plan, truck: str, sides: Sequence[Side], locked: bool) -> Plan:
    def changed(route: Route) -> Route:
        now = {*route.locked, *sides} if locked else {*route.locked} - {*sides}
        return replace(route, locked=tuple(s for s in SIDES if s in now and route.tour(s)))

    return plan.with_routes(changed(r) if r.truck == truck else r for r in plan.routes)


def with_pin(instance: Instance, order: str, side: Side, truck: str | None) -> Instance:
    """Pin a stop of the day to a truck; None sets it free."""
    return with_order(instance, _pinned(instance.order_by_id[order], side, truck))


def with_order(instance: Instance, changed: Order) -> Instance:
    orders = tuple(changed if order.id == changed.id else order for order in instance.orders)
    return replace(instance, orders=orders)


class PlanEditor:
    """Tries changes on one plan of a valid day."""

    def __init__(self, instance: Instance, plan: Plan, evaluation: Evaluation) -> None:
        self._instance, self._plan, self._evaluation = instance, plan, evaluation
        self._kept = commitments_of(instance, plan)
        self._timekeeper = Timekeeper(instance, self._kept)
        self._tries = max(1, _STOPS_TO_DRIVE // (2 * len(evaluation.served) + 2))

    def preview(self, move: StopMove) -> Preview:
        order = self._instance.order_by_id[move.order]
        if move.truck is None:
            return self._best(f"Leave out {order.id}", [without_order(self._plan, order.id)])
        if order.stop(move.side).by_others:
            return self.preview(StopMove(order.id, order.own_sides[0], move.truck))
        slots = [Slot(move.truck, move.position or 0)]
        if move.position is None:
            slots = self._slots(order, move.side, move.truck)
        if order.id in self._evaluation.served or order.id in self._kept.bought:
            plans = (with_stop(self._plan, order.id, move.side, s) for s in slots[: self._tries])
            now = slot_of(self._plan, order.id, move.side)
            way = "within" if now and now.truck == move.truck else "to"
            return self._best(f"Move the {move.side} of {order.id} {way} {move.truck}", plans)
        title = f"Serve {order.id}, its {move.side} on {move.truck}"
        return self._best(title, self._bringing_in(order, move, slots))

    def preview_best_opening(self, order: str) -> Preview | None:
        """Try a left-out order in its cheapest place, if one has the room and the time."""
        if (slots := self._opening(self._instance.order_by_id[order])) is None:
            return None
        return self._best(f"Serve {order}", [self._with_stops(order, slots)])

    def _bringing_in(self, order: Order, move: StopMove, slots: list[Slot]) -> Iterator[Plan]:
        if len(order.own_sides) == 1:
            yield from (self._with_stops(order.id, {move.side: s}) for s in slots[: self._tries])
            return
        other = OTHER_SIDE[move.side]
        truck = slots[0].truck
        partners = self._slots(order, other, order.stop(other).truck or truck)
        if opening := self._opening(_pinned(order, move.side, truck)):
            partners.insert(0, opening[other])
            if move.position is None:
                slots = [opening[move.side], *slots]
        most = math.isqrt(self._tries)
        for slot, partner in product(slots[:most], partners[: most + 1]):
            yield self._with_stops(order.id, {move.side: slot, other: partner})

    def _with_stops(self, order: str, slots: dict[Side, Slot]) -> Plan:
        plan = self._plan
        for side, slot in slots.items():
            plan = with_stop(plan, order, side, slot)
        return plan

    def _opening(self, order: Order) -> dict[Side, Slot] | None:
        if order.id in self._kept.bought or any(self._kept.is_fixed(order.id, s) for s in SIDES):
            return None
        opening = try_orders(self._instance, self._evaluation, [order], self._kept)[0].cheapest
        return opening.slots if opening else None

    def _slots(self, order: Order, side: Side, truck_id: str) -> list[Slot]:
        """List the positions in one tour, the most promising first, judged by that tour alone."""
        instance, truck = self._instance, self._instance.truck_by_id[truck_id]
        day = self._evaluation.truck_by_id.get(truck_id)
        visits = day.visits_of(side) if day else []
        others = [visit.order for visit in visits if visit.order != order.id]
        # The stated times are as late as is free, which says nothing of what is possible.
        departure = instance.shift(truck)[0]
        if visits:
            departure = self._earliest.truck_by_id[truck_id].tours_of(side)[0].departure

        def promise(position: int) -> tuple[float, float]:
            names = [*others[:position], order.id, *others[position:]]
            driven = drive(instance, truck, side, names, departure)
            return _lateness(instance, driven), driven.km

        places = [instance.order_by_id[name].stop(side).place for name in others]
        first = min(len(others), len(self._kept.fixed.get((truck_id, side), ())))
        gaps = _by_detour(instance, places, order.stop(side).place)
        nearest = [position for position in gaps if position >= first][:_MOST_POSITIONS]
        return [Slot(truck_id, position) for position in sorted(nearest, key=promise)]

    @cached_property
    def _earliest(self) -> Evaluation:
        return evaluate(self._instance, without_times(self._plan))

    def _best(self, title: str, plans: Iterable[Plan]) -> Preview:
        refusals = {plan: tuple(islice(self._kept.broken_by(plan), 1)) for plan in plans}
        if all(refusals.values()):
            return Preview(title, self._plan, 0.0, next(iter(refusals.values())), self._evaluation)
        driven = map(self._timekeeper.best_timed, (p for p, why in refusals.items() if not why))
        plan, after = min(driven, key=lambda pair: rank_of(self._instance, pair[1]))
        known = set(self._evaluation.violations)
        broken = tuple(violation for violation in after.violations if violation not in known)
        change = after.profit - self._evaluation.profit
        return Preview(title, plan, change, broken, after, self._instance.currency)


def _route_without(route: Route, order: str, side: Side) -> Route:
    tour = route.tour(side)
    return _with_tour(route, side, [n for n in tour if n != order]) if order in tour else route


def _with_tour(route: Route, side: Side, orders: list[str]) -> Route:
    if side == "pickup":
        return replace(route, pickups=tuple(orders))
    return replace(route, deliveries=tuple(orders))


def _pinned(order: Order, side: Side, truck: str | None) -> Order:
    stop = replace(order.stop(side), truck=truck)
    return replace(order, pickup=stop) if side == "pickup" else replace(order, delivery=stop)


def _by_detour(instance: Instance, places: list[str], new: str) -> list[int]:
    km = partial(km_between, instance)
    legs = pairwise([instance.dock.place, *places, instance.dock.place])
    detours = [km(origin, new) + km(new, target) - km(origin, target) for origin, target in legs]
    return sorted(range(len(detours)), key=detours.__getitem__)


def _lateness(instance: Instance, tour: Tour) -> float:
    closes = (or_infinity(instance.order_by_id[v.order].stop(tour.side).close) for v in tour.visits)
    return sum(
        visit.start - close
        for visit, close in zip(tour.visits, closes, strict=True)
        if visit.start > close + TOLERANCE
    )
