"""What stands in the way of an order that fits into no gap of a plan."""

import math

from dockplan.model.day.instance import LOADS, TOLERANCE, Instance, Order, Side, or_infinity
from dockplan.model.plan.routes import Reason, Unserved
from dockplan.model.plan.schedule import Evaluation
from dockplan.model.wording import clock, listing, money, number
from dockplan.reasons.insertions import Trial

_NO_ROUND = "no place that was tried has the room and the time for it"
_HINDERED = {
    "doors": "a truck would be left waiting too long for a door",
    "breaks": "there would be no time for the drivers' breaks",
    "duty": "a driver would go past the limits on duty and driving",
}


class Fleet:
    """The room that the trucks have left in all, however the served orders are shared out."""

    def __init__(self, instance: Instance, evaluation: Evaluation) -> None:
        self._instance, self._tours = instance, sum(truck.max_rounds for truck in instance.trucks)
        self._served = [order for order in instance.orders if order.id in evaluation.served]
        self._room: dict[tuple[Side, frozenset[str]], list[float]] = {}

    def too_full_for(self, order: Order) -> Unserved | None:
        """A proof that the order needs another truck, or the place of another order."""
        for side in order.own_sides:
            needs = order.needs_at(side)
            for (measure, _, unit), room in zip(LOADS, self._left(side, needs), strict=True):
                size = getattr(order, measure)
                if size > room + TOLERANCE * self._tours:
                    trucks = f"trucks with {listing(sorted(needs))}" if needs else "trucks"
                    detail = (
                        f"It needs room for {number(size)}{unit}, and beside the orders served all "
                        f"the {trucks} together have {number(max(0, room))}{unit} left on their "
                        f"{side} tours."
                    )
                    return Unserved(order.id, "fleet", detail)
        return None

    def _left(self, side: Side, needs: frozenset[str]) -> list[float]:
        if (side, needs) not in self._room:
            trucks = [truck for truck in self._instance.trucks if needs.issubset(truck.has)]
            load = [o for o in self._served if side in o.own_sides and needs <= o.needs_at(side)]
            self._room[side, needs] = [
                math.fsum(or_infinity(getattr(truck, limit)) * truck.max_rounds for truck in trucks)
                - math.fsum(getattr(order, measure) for order in load)
                for measure, limit, _ in LOADS
            ]
        return self._room[side, needs]


def without_insertion(
    order: Order, trial: Trial | None, change: float | None, now: float | None
) -> Unserved:
    """Explains an order that fits no gap. A `trial` knows why not, on a day of one round a truck.

    `change` is that in profit where a search fitted the order in by moving other stops.
    """
    reason, words = _hindrance(trial) if trial else ("fleet", _NO_ROUND)
    stands = f"As the tours stand{'' if now is None else f' at {clock(now)}'}, {words}."
    if change is None:
        detail = f"No way was found to fit it in. {stands}"
    elif change > TOLERANCE:
        reason = "fleet"
        detail = (
            "This plan gives it no truck, although it fits if other stops move, "
            f"which would add {money(change)} to the profit."
        )
    else:
        detail = (
            "It fits if other stops move, but the cheapest way found takes "
            f"{money(-change)} off the profit."
        )
        # A road can be added to the table, which may be all that the order needs.
        reason, detail = (
            (reason, f"{stands} {detail}") if reason == "road" else ("unprofitable", detail)
        )
    return Unserved(order.id, reason, detail)


def _hindrance(trial: Trial) -> tuple[Reason, str]:
    order = trial.order
    for side in order.own_sides:
        if not trial.has_truck[side]:
            closed = f"no truck that could make its {side} may take on another stop"
            return "fleet", f"{closed}, and none makes a second {side} tour"
    for side in order.own_sides:
        if not trial.has_room[side]:
            return "fleet", _no_room(trial, side)
    room = f"room for {number(order.quantity)}"
    if order.needs or order.pickup.needs or order.delivery.needs:
        room = f"the equipment and {room}"

    def none_with_room(side: Side) -> str:
        pin = order.stop(side).truck
        return f"{pin}, to which it is pinned, cannot" if pin else f"no truck with {room} can"

    for side in order.own_sides:
        if not trial.has_road[side]:
            place = order.stop(side).place
            return (
                "road",
                f"{none_with_room(side)} call at {place}, as roads to or from it are missing",
            )
    for side in order.own_sides:
        if not trial.reached[side]:
            on_time = "and keep the rest of its tour on time"
            return "fleet", f"{none_with_room(side)} fit in its {_window(order, side)} {on_time}"
    if trial.hindrance:
        return "fleet", f"there are trucks with {room}, but {_HINDERED[trial.hindrance]}"
    return "fleet", (
        f"the trucks with {room} cannot get it from its {_window(order, 'pickup')} through "
        f"the dock to its {_window(order, 'delivery')} and keep every tour on time"
    )


def _no_room(trial: Trial, side: Side) -> str:
    order, needs = trial.order, listing(sorted(trial.order.needs_at(side)))
    truck = f"truck with {needs}" if needs else "truck"
    pin, sizes = order.stop(side).truck, []
    for (measure, _, unit), room in zip(LOADS, trial.most_room[side], strict=True):
        size = getattr(order, measure)
        if room + TOLERANCE < size:
            fleet = f"{pin}, to which it is pinned, has" if pin else f"the emptiest {truck} has"
            left = f"{number(room)}{unit} left on its {side} tour"
            return f"{fleet} {left}, and it needs {number(size)}{unit}"
        sizes += [f"{number(size)}{unit or ' units'}"] if size else []
    return f"no {truck} has room for all of its {listing(sizes)} on its {side} tour"


def _window(order: Order, side: Side) -> str:
    stop = order.stop(side)
    if stop.by_others and side == "pickup":
        return f"arrival by others ({clock(stop.open)})"
    if stop.by_others:
        return "collection" + ("" if stop.close is None else f" ({clock(stop.close)})")
    if shut := [f"{clock(first)}–{clock(last)}" for first, last in stop.closed]:
        hours = f"{clock(stop.open)}–{clock(stop.close)}, " if stop.close is not None else ""
        return f"{side} ({hours}shut {listing(shut)})"
    if (close := or_infinity(stop.close)) < math.inf:
        return f"{side} ({clock(stop.open)}–{clock(close)})"
    return f"{side} (from {clock(stop.open)})" if stop.open else side
