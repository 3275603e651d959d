"""A planner's changes to a plan, each with its effect on profit and on the rules.

A change may break rules: the planner sees which, and decides.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice

from dockplan.insight.slots import (
    SlotFinder,
    slot_of,
    slots_taken,
    turn_of,
    with_stop,
    with_stops,
    without_stop,
)
from dockplan.model.day.instance import SIDES, Instance, Order, Side
from dockplan.model.plan.ranking import rank_of
from dockplan.model.plan.routes import Plan, Route
from dockplan.model.plan.schedule import Evaluation, Violation
from dockplan.model.plan.steps import OTHER_SIDE
from dockplan.model.under_way.commitments import commitments_of
from dockplan.model.wording import priced
from dockplan.reasons.insertions import Slot, try_orders
from dockplan.reasons.round_insertions import RoundInsertions
from dockplan.search.timetable import Timekeeper

StopKey = tuple[str, Side]

# Looking for the best position drives whole plans. It may drive about this many stops in all,
# so that on a large day it tries only the most promising positions.
_STOPS_TO_DRIVE = 4_000


@dataclass(frozen=True)
class StopMove:
    """Where one stop of an order is to go.

    `position` counts the tour's stops without this one, and `round` is as in a `Slot`. With no
    position the best is taken: of the round if one is named, or else of all the truck's rounds and
    the new ones that it may make. A position alone is in the stop's own round, or else the first.
    With no truck the order leaves the plan. An order that was left out comes in with all its stops.
    """

    order: str
    side: Side = "pickup"
    truck: str | None = None
    position: int | None = None
    round: int | None = None
    is_new_round: bool = False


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


def move_into_gap(plan: Plan, order: str, side: Side, gap: Slot) -> StopMove:
    """Make the move to a gap of a tour as it is now, which may still hold the stop itself."""
    now = slot_of(plan, order, side)
    is_own = now is not None and (now.truck, now.round) == (gap.truck, turn_of(gap))
    passes_itself = now is not None and is_own and now.position < gap.position
    return StopMove(
        order, side, gap.truck, gap.position - passes_itself, gap.round, gap.is_new_round
    )


def without_order(plan: Plan, order: str) -> Plan:
    return without_stop(without_stop(plan, order, "pickup"), order, "delivery")


def with_lock(
    plan: Plan, truck: str, sides: Sequence[Side], locked: bool, round: int | None = None
) -> Plan:
    """Lock or unlock a truck's tours: those of one round, or else of all."""
    own = plan.routes_by_truck.get(truck, ())
    chosen = own if round is None else own[round - 1 : round]

    def changed(route: Route) -> Route:
        now = {*route.locked, *sides} if locked else {*route.locked} - {*sides}
        return replace(route, locked=tuple(s for s in SIDES if s in now and route.tour(s)))

    return plan.with_routes(changed(r) if r in chosen else r for r in plan.routes)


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
        self._finder = SlotFinder(instance, plan, self._kept)
        self._tries = max(1, _STOPS_TO_DRIVE // (2 * len(evaluation.served) + 2))

    def preview(self, move: StopMove) -> Preview:
        order = self._instance.order_by_id[move.order]
        if move.truck is None:
            return self._best(f"Leave out {order.id}", [without_order(self._plan, order.id)])
        if order.stop(move.side).by_others:
            return self.preview(replace(move, side=order.own_sides[0], position=None))
        now, tour = slot_of(self._plan, order.id, move.side), self._named_tour(move, move.truck)
        if tour and move.position is not None:
            slots = [replace(tour, position=move.position)]
        else:
            tours = [tour] if tour else self._finder.tours_of(move.truck, order.id, move.side)
            slots = self._finder.ranked(order, move.side, tours)
        is_within, where = now is not None and now.truck == move.truck, move.truck
        if tour and self._has_several_rounds(tour):
            is_within = is_within and now is not None and now.round == turn_of(tour)
            where = f"{'a new round' if tour.is_new_round else f'round {tour.round}'} of {where}"
        if order.id in self._evaluation.served or order.id in self._kept.bought:
            plans = (with_stop(self._plan, order.id, move.side, s) for s in slots[: self._tries])
            way = "within" if is_within else "to"
            return self._best(f"Move the {move.side} of {order.id} {way} {where}", plans)
        title = f"Serve {order.id}, its {move.side} on {where}"
        return self._best(title, self._bringing_in(order, move, slots))

    def preview_best_opening(self, order: str) -> Preview | None:
        """Try a left-out order in its cheapest place, if one has the room and the time."""
        if (plan := self._opening(self._instance.order_by_id[order])) is None:
            return None
        return self._best(f"Serve {order}", [plan])

    def _named_tour(self, move: StopMove, truck: str) -> Slot | None:
        """Give a slot of the round that the move is for; None if any will do."""
        rounds, number = len(self._plan.routes_by_truck.get(truck, ())), move.round
        if number is None and move.is_new_round:
            number = rounds + 1
        elif number is None and move.position is not None:
            now = slot_of(self._plan, move.order, move.side)
            number = now.round if now and now.truck == truck else 1
        if number is None:
            return None
        return Slot(truck, 0, min(number, rounds + 1), move.is_new_round or number > rounds)

    def _has_several_rounds(self, tour: Slot) -> bool:
        return len(self._plan.routes_by_truck.get(tour.truck, ())) + tour.is_new_round > 1

    def _bringing_in(self, order: Order, move: StopMove, slots: list[Slot]) -> Iterator[Plan]:
        bring_in = partial(with_stops, self._plan, order.id)
        if len(order.own_sides) == 1:
            yield from (bring_in({move.side: slot}) for slot in slots[: self._tries])
            return
        other, truck, first_choice = OTHER_SIDE[move.side], slots[0].truck, []
        tours = self._finder.tours_of(order.stop(other).truck or truck, order.id, other)
        partners = self._finder.ranked(order, other, tours)
        if plan := self._opening(_pinned(order, move.side, truck)):
            opening = slots_taken(plan, order.id)
            first_choice = [opening[other]]
            if move.position is None and self._named_tour(move, truck) is None:
                slots = [opening[move.side], *slots]
        most = math.isqrt(self._tries)
        for slot in slots[:most]:
            for partner in [*first_choice, *_partners_of(slot, move.side, partners)][: most + 1]:
                yield bring_in({move.side: slot, other: partner})

    def _opening(self, order: Order) -> Plan | None:
        """Give the plan with the order in its cheapest place that keeps the rules."""
        if order.id in self._kept.bought or any(self._kept.is_fixed(order.id, s) for s in SIDES):
            return None
        if self._instance.has_rounds_or_yards:
            trials = RoundInsertions(self._instance, self._evaluation, [order], self._kept)
            return trials.plan_with(order)
        opening = try_orders(self._instance, self._evaluation, [order], self._kept)[0].cheapest
        return with_stops(self._plan, order.id, opening.slots) if opening else None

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


def _partners_of(slot: Slot, side: Side, ranked: list[Slot]) -> list[Slot]:
    """List the slots for an order's other stop: one of its round first, and none in a circle."""
    if ranked[0].truck != slot.truck:
        return ranked
    turn, later = turn_of(slot), 1 if side == "pickup" else -1
    same = [each for each in ranked if turn_of(each) == turn] or [replace(slot, position=0)]
    return [same[0], *(s for s in ranked if s != same[0] and (turn_of(s) - turn) * later >= 0)]


def _pinned(order: Order, side: Side, truck: str | None) -> Order:
    stop = replace(order.stop(side), truck=truck)
    return replace(order, pickup=stop) if side == "pickup" else replace(order, delivery=stop)
