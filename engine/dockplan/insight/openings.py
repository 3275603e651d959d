"""Where a left-out order fits into a plan as it stands, the dock's timing included."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from dockplan.insight.gaps import Floats, Gaps, Indices, Legs, distinct_trucks
from dockplan.model.instance import SIDES, TOLERANCE, Instance, Order, Side, or_infinity
from dockplan.model.schedule import Evaluation

_ORDERS_AT_A_TIME = 64


@dataclass(frozen=True)
class Slot:
    """A position in a truck's tour: 0 is before its first stop."""

    truck: str
    position: int


@dataclass(frozen=True)
class Opening:
    """A way to serve an order. `cost` is the extra driving and any new truck's fixed cost."""

    pickup: Slot
    delivery: Slot
    cost: float


@dataclass(frozen=True)
class _Options:
    """Gaps that take one stop. `time` is the return from a pickup tour, or the latest departure
    on a delivery tour."""

    gap: Indices
    truck: Indices
    cost: Floats
    time: Floats


class Openings:
    """A plan's slack: in each tour, and between each truck's unloading and loading."""

    def __init__(self, instance: Instance, evaluation: Evaluation) -> None:
        self.dock = instance.dock
        self.trucks = distinct_trucks(instance, evaluation)
        self.number = {truck.id: index for index, truck in enumerate(self.trucks)}
        self.gaps = {side: Gaps(instance, evaluation, self.trucks, side) for side in SIDES}
        self.fixed_cost = np.array([truck.fixed_cost for truck in self.trucks], np.float64)
        self.unloaded_at = np.array([instance.shift(t)[0] for t in self.trucks], np.float64)
        self.unloading, self.loading = np.zeros((2, len(self.trucks)))
        self.load_by = np.full(len(self.trucks), math.inf)
        self._read_days(evaluation)
        self.givers_done = np.full(len(self.trucks), -math.inf)
        self.takers_load_by = np.full(len(self.trucks), math.inf)
        for hand_over in evaluation.hand_overs:
            giver, taker = self.number[hand_over.giver], self.number[hand_over.taker]
            self.givers_done[taker] = max(self.givers_done[taker], self.unloaded_at[giver])
            self.takers_load_by[giver] = min(self.takers_load_by[giver], self.load_by[taker])

    def trials(self, orders: Sequence[Order]) -> Iterator["Trial"]:
        """A trial for each order, in their order."""
        for first in range(0, len(orders), _ORDERS_AT_A_TIME):
            some = orders[first : first + _ORDERS_AT_A_TIME]
            legs = {s: self.gaps[s].legs([order.stop(s).place for order in some]) for s in SIDES}
            for row, order in enumerate(some):
                yield Trial(self, order, {side: legs[side].of(row) for side in SIDES})

    def _read_days(self, evaluation: Evaluation) -> None:
        gaps = self.gaps["delivery"]
        last_gap = np.searchsorted(gaps.truck, np.arange(len(self.trucks)), side="right") - 1
        for day in evaluation.trucks:
            index = self.number[day.truck]
            self.fixed_cost[index] = 0.0
            if day.pickup:
                self.unloaded_at[index] = day.unloading.end if day.unloading else day.pickup.back
            if day.unloading:
                self.unloading[index] = self.dock.handling_minutes(day.unloading.quantity)
            if day.loading:
                self.loading[index] = self.dock.handling_minutes(day.loading.quantity)
            if day.delivery:
                gap = last_gap[index]
                driving = float(gaps.minutes_before[gap])
                driving += day.delivery.back - day.delivery.visits[-1].departure
                leave_by = min(gaps.latest_departure[gap], float(gaps.latest_after[gap]) - driving)
                self.load_by[index] = leave_by - self.loading[index]


class Trial:
    """One order, tried in every gap of a plan. No other stop moves, and the budget is not asked."""

    def __init__(self, openings: Openings, order: Order, legs: dict[Side, Legs]) -> None:
        self.order = order
        self._openings = openings
        self._legs = legs
        self._cost = {side: self._driving_cost(side) for side in SIDES}

    def least_cost(self) -> float:
        """The cheapest detour to both stops, were there room and time on every tour."""
        return sum(float(cost.min(initial=math.inf)) for cost in self._cost.values())

    def most_room(self, side: Side) -> float:
        """The most that a truck allowed to make this stop can still take."""
        gaps = self._openings.gaps[side]
        return float(gaps.room.max(initial=0.0, where=self._allowed(side)))

    def reaches(self, side: Side) -> bool:
        """Whether a tour with room can make this stop in time, leaving the dock's timing aside."""
        return len(self._options(side).gap) > 0

    def cheapest(self) -> Opening | None:
        pickups, deliveries = self._options("pickup"), self._options("delivery")
        if not len(pickups.gap) or not len(deliveries.gap):
            return None
        with np.errstate(invalid="ignore"):
            pairs = [self._on_board(pickups, deliveries), self._handed_over(pickups, deliveries)]
        cost, pickup, delivery = min(pairs, key=lambda pair: pair[0])
        if not math.isfinite(cost):
            return None
        return Opening(self._slot("pickup", pickup), self._slot("delivery", delivery), cost)

    def _slot(self, side: Side, gap: int) -> Slot:
        gaps = self._openings.gaps[side]
        return Slot(self._openings.trucks[gaps.truck[gap]].id, int(gaps.position[gap]))

    def _allowed(self, side: Side) -> NDArray[np.bool_] | bool:
        pin = self.order.stop(side).truck
        return pin is None or self._openings.gaps[side].truck == self._openings.number[pin]

    def _driving_cost(self, side: Side) -> Floats:
        gaps, legs = self._openings.gaps[side], self._legs[side]
        with np.errstate(invalid="ignore"):
            cost = (legs.km_in + legs.km_out - gaps.km) * gaps.cost_per_km
        return np.where(np.isfinite(cost) & self._allowed(side), cost, math.inf)

    def _options(self, side: Side) -> _Options:
        gaps, legs, stop = self._openings.gaps[side], self._legs[side], self.order.stop(side)
        has_room = gaps.room + TOLERANCE >= self.order.quantity
        gap = np.flatnonzero(has_room & (self._cost[side] < math.inf))
        there = legs.drive_in[gap] * gaps.pace[gap]
        onward = legs.drive_out[gap] * gaps.pace[gap] + stop.service_minutes
        start = np.maximum(gaps.earliest_before[gap] + there, stop.open)
        latest = np.minimum(gaps.latest_after[gap] - onward, or_infinity(stop.close))
        in_time = (start <= latest + TOLERANCE) & (start < math.inf)
        gap = gap[in_time]
        if side == "pickup":
            time = (start + onward)[in_time] + gaps.minutes_after[gap]
            time = np.maximum(time, gaps.earliest_back[gap])
        else:
            time = (latest - there)[in_time] - gaps.minutes_before[gap]
            time = np.minimum(time, gaps.latest_departure[gap])
        return _Options(gap, gaps.truck[gap], self._cost[side][gap], time)

    def _on_board(self, pickups: _Options, deliveries: _Options) -> tuple[float, int, int]:
        plan, giver, taker = self._openings, pickups.truck, deliveries.truck
        unloaded = pickups.time + plan.unloading[giver]
        load_by = deliveries.time - plan.loading[taker] + TOLERANCE
        in_time = unloaded <= plan.takers_load_by[giver] + TOLERANCE
        pickup_cost = np.where(in_time, pickups.cost + plan.fixed_cost[giver], math.inf)
        delivery_cost = np.where(plan.givers_done[taker] <= load_by, deliveries.cost, math.inf)
        return _cheapest_pair(
            _Options(pickups.gap, giver, pickup_cost, unloaded),
            _Options(deliveries.gap, taker, delivery_cost, load_by),
        )

    def _handed_over(self, pickups: _Options, deliveries: _Options) -> tuple[float, int, int]:
        plan, giver, taker = self._openings, pickups.truck, deliveries.truck
        setup, extra = plan.dock.setup_minutes, plan.dock.minutes_per_unit * self.order.quantity
        unloaded = pickups.time + np.maximum(plan.unloading[giver], setup) + extra
        load_by = deliveries.time - np.maximum(plan.loading[taker], setup) - extra + TOLERANCE
        needed_by = np.minimum(plan.takers_load_by[giver], plan.load_by[giver]) + TOLERANCE
        ready = np.maximum(plan.givers_done[taker], plan.unloaded_at[taker])
        pickup_cost = np.where(unloaded <= needed_by, pickups.cost, math.inf)
        delivery_cost = np.where(ready <= load_by, deliveries.cost, math.inf)
        # A truck paired with itself here is never cheaper or sooner than keeping the order on
        # board, so all trucks can count as one.
        return _cheapest_pair(
            _Options(pickups.gap, 0 * giver, pickup_cost + plan.fixed_cost[giver], unloaded),
            _Options(deliveries.gap, 0 * taker, delivery_cost + plan.fixed_cost[taker], load_by),
        )


def _cheapest_pair(first: _Options, second: _Options) -> tuple[float, int, int]:
    """The cost and the gaps of the cheapest pair of one truck whose times do not decrease."""
    truck = np.concatenate([first.truck, second.truck])
    cost = np.concatenate([first.cost, second.cost])
    usable = np.flatnonzero(cost < math.inf)
    time = np.concatenate([first.time, second.time])
    events = usable[np.lexsort((time[usable], truck[usable]))]
    is_first = events < len(first.gap)
    # Complex numbers compare by real part first, so this running minimum restarts at each truck.
    keyed = np.empty(len(events), np.complex128)
    keyed.real, keyed.imag = -truck[events], np.where(is_first, cost[events], math.inf)
    totals = np.where(is_first, math.inf, np.minimum.accumulate(keyed).imag + cost[events])
    if totals.min(initial=math.inf) == math.inf:
        return math.inf, -1, -1
    end = int(totals.argmin())
    earlier = events[:end][is_first[:end] & (truck[events[:end]] == truck[events[end]])]
    partner = earlier[cost[earlier].argmin()]
    return (
        float(totals[end]),
        int(first.gap[partner]),
        int(second.gap[events[end] - len(first.gap)]),
    )
