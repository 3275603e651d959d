"""Where a left-out order fits into a plan of one round a truck, the dock's timing included."""

import math
from dataclasses import dataclass, field, replace

from dockplan.kernel.lns.order_insertion import HINDRANCES, OrderInserter
from dockplan.model.day.instance import SIDES, Instance, Order, Side, Truck, anonymous
from dockplan.model.plan.schedule import Evaluation
from dockplan.model.under_way.commitments import NO_COMMITMENTS, Commitments
from dockplan.search.lns.feasible_part import routes_of
from dockplan.search.lns.kernels import OneRoundKernel
from dockplan.search.lns.relaxation import relaxed_for_the_past
from dockplan.search.lns.successors import successors_of

# The timetables of all the trials together may have about this many orders.
_STOPS_TO_TIME = 2_000_000


@dataclass(frozen=True)
class Slot:
    """A position in a tour of one of a truck's rounds: 0 is before the tour's first stop.

    Rounds count from 1, as the plan has them now. A new round comes before the one that has its
    number now, or after the last.
    """

    truck: str
    position: int
    round: int = 1
    is_new_round: bool = False


@dataclass(frozen=True)
class Insertion:
    """A way to serve an order. `cost` is the extra driving and wages, and any new fixed cost."""

    cost: float
    rounds: dict[str, int]  # the trucks that make its stops, each with the rounds that it then has
    slots: dict[Side, Slot] = field(default_factory=dict)  # on a day of one round a truck


@dataclass(frozen=True)
class Trial:
    """One order, tried in every gap of a plan. No other stop moves, and the budget is not asked."""

    order: Order
    least_cost: float  # of the detours to both stops, were there room and time on every tour
    # On a truck that may make the stop: the most that is left of each of LOADS, and whether one
    # truck has enough of all three.
    most_room: dict[Side, list[float]]
    has_room: dict[Side, bool]
    has_truck: dict[Side, bool]  # that is equipped, and whose tour is not locked or over
    has_road: dict[Side, bool]  # to and from the stop, in some gap of a tour with room
    reached: dict[Side, bool]  # in time by a tour with room, leaving the dock's timing aside
    cheapest: Insertion | None
    # With doors or drivers' hours, `cheapest` is the best that a few timetables showed. The
    # `hindrance` is the rule that stood in the way of the first insertion that they refused.
    is_exact: bool
    hindrance: str | None


def try_orders(
    instance: Instance,
    evaluation: Evaluation,
    orders: list[Order],
    kept: Commitments = NO_COMMITMENTS,
) -> list[Trial]:
    """A trial for each of these left-out orders, made by the kernel of the search."""
    if not orders:
        return []
    return list(map(_Trials(instance, evaluation, orders, kept).trial, range(len(orders))))


class _Trials:
    def __init__(
        self, instance: Instance, evaluation: Evaluation, orders: list[Order], kept: Commitments
    ) -> None:
        self._day = day = day_for_trials(instance, evaluation, orders, kept)
        self._plan = routes_of(evaluation, evaluation.served, kept)
        solution = OneRoundKernel(day, kept).new_solution()
        solution.load(successors_of(day, self._plan))
        self._inserter = OrderInserter(solution, evaluation.feasible)
        self._is_exact = not solution.timer.is_needed
        served = len(day.orders) - len(orders)
        self._timetables = max(4, min(400, _STOPS_TO_TIME // (len(orders) * (served + 1))))

    def trial(self, number: int) -> Trial:
        sides = dict(zip(SIDES, (self._inserter.pickups, self._inserter.deliveries), strict=True))
        for positions in sides.values():
            positions.find(number)
        cost, *chosen = self._inserter.cheapest(number, self._timetables)
        order, insertion = self._day.orders[number], None
        if math.isfinite(cost):
            gap_of = dict(zip(SIDES, chosen, strict=True))
            slots = {s: self._slot(s, *sides[s].slot(gap_of[s])) for s in order.own_sides}
            insertion = Insertion(cost, {slot.truck: 1 for slot in slots.values()}, slots)
        return Trial(
            order,
            sum(positions.least_cost for positions in sides.values()),
            {side: list(positions.most_room) for side, positions in sides.items()},
            {side: positions.has_room for side, positions in sides.items()},
            {side: positions.has_truck for side, positions in sides.items()},
            {side: positions.has_road for side, positions in sides.items()},
            {side: positions.size > 0 for side, positions in sides.items()},
            insertion,
            self._is_exact,
            HINDRANCES[self._inserter.hindrance],
        )

    def _slot(self, side: Side, truck: int, previous: int) -> Slot:
        """The kernel holds deliveries backwards."""
        name, orders = self._day.trucks[truck].id, self._day.orders
        tour = self._plan.stops_of(name, side)
        if previous >= len(orders):
            return Slot(name, 0 if side == "pickup" else len(tour))
        return Slot(name, tour.index(orders[previous].id) + (side == "pickup"))


def day_for_trials(
    instance: Instance, evaluation: Evaluation, orders: list[Order], kept: Commitments
) -> Instance:
    """Gives a smaller day: these orders, then those of the plan, and the trucks that differ."""
    instance, planned = relaxed_for_the_past(instance, kept), evaluation.served | kept.bought
    day = replace(instance, orders=(*orders, *(o for o in instance.orders if o.id in planned)))
    return replace(day, trucks=_distinct_trucks(day, evaluation, kept))


def _distinct_trucks(
    instance: Instance, evaluation: Evaluation, kept: Commitments
) -> tuple[Truck, ...]:
    """The trucks in use, those that a stop is pinned to, and two idle trucks of each kind."""
    named = {stop.truck for order in instance.orders for stop in (order.pickup, order.delivery)}
    named.update(evaluation.truck_by_id, (incident.truck for incident in kept.incidents))
    kinds: dict[Truck, list[Truck]] = {}
    for truck in instance.trucks:
        kind = truck if truck.id in named else anonymous(truck)
        kinds.setdefault(kind, []).append(truck)
    return tuple(truck for alike in kinds.values() for truck in alike[:2])
