"""A day as a choice of tours on each side of the dock, with the hand-overs' timing left out.

So are a site's doors, breaks, closed hours and limits on duty, and the wages for waiting.
"""

from collections.abc import Set
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from dockplan.exact.relaxed_day.networks import (
    BOTH_SIDES,
    PICKUP,
    goes_first,
    is_open,
    networks_of,
    usable_stops,
)
from dockplan.exact.relaxed_day.truck_kinds import Kind
from dockplan.kernel.arrays import F1
from dockplan.kernel.site import Site
from dockplan.kernel.tables import Tables
from dockplan.model.day.instance import SIDES, Instance
from dockplan.model.plan.routes import Plan


@dataclass(frozen=True, order=True)
class RelaxedTour:
    """`stops` and `back` are in its network's direction and clock, so mirrored for deliveries."""

    side: int
    kind: int
    stops: tuple[int, ...]
    cost: float
    back: float
    load: float

    @cached_property
    def orders(self) -> frozenset[int]:
        return frozenset(self.stops)


class Relaxation:
    def __init__(self, tables: Tables, site: Site, kinds: list[Kind]) -> None:
        self.tables, self.kinds = tables, kinds
        self.orders = len(tables.quantity)
        self.networks = networks_of(tables, site, kinds)
        self._goes_first = [goes_first(tables, site, side) for side in BOTH_SIDES]
        usable = np.array([[usable_stops(network) for network in side] for side in self.networks])
        self.servable: NDArray[np.bool_] = np.asarray(usable.any(axis=1).all(axis=0))

    def capacities(self, side: int) -> F1:
        """Of all the trucks that could drive a tour on this side, the largest first."""
        theirs = [k.capacities[: k.may_make[side].sum()] for k in self.kinds if k.of_others]
        return np.sort(np.concatenate([self.tables.capacity, *theirs]))[::-1]

    @cached_property
    def least_profit(self) -> float:
        """Less than any plan earns, so a bound below it proves that there is none."""
        dearest_legs = sum(
            2 * self.orders * np.max(network.cost, where=is_open(network.cost), initial=0)
            for side in self.networks
            for network in side
        )
        losses = np.minimum(self.tables.margin, 0).sum()
        return float(1.001 * (losses - dearest_legs - self.tables.fixed_cost.sum()) - 1)

    def tour(self, side: int, kind: int, stops: tuple[int, ...]) -> RelaxedTour:
        network = self.networks[side][kind]
        cost, time = 0.0, network.start
        for origin, target in pairwise((self.orders, *stops, self.orders)):
            cost += network.cost.item(origin, target)
            time += network.minutes.item(origin, target)
            if target != self.orders:
                time = max(time, network.opens.item(target))
        # Where every real tour fits every truck, so does one that visits a stop twice.
        load = sum(network.quantity.item(s) for s in (set(stops) if network.is_roomy else stops))
        return RelaxedTour(side, kind, stops, cost, time, load)

    def ready(self, tour: RelaxedTour, handled: Set[int]) -> float:
        """When the tour is back and has these orders unloaded, on its own clock."""
        if not handled:
            return tour.back
        quantity: float = sum(self.tables.quantity.item(order) for order in handled)
        return tour.back + self.tables.setup_minutes + self.tables.minutes_per_unit * quantity

    def _in_turn(self, side: int, driven: tuple[int, ...]) -> tuple[int, ...]:
        """In the network's direction, and at each place in an order that it allows."""
        stops: list[int] = []
        for stop in driven if side == PICKUP else driven[::-1]:
            slot = len(stops)
            while slot and self._goes_first[side][stop, stops[slot - 1]]:
                slot -= 1
            stops.insert(slot, stop)
        return tuple(stops)

    def tours_of(self, instance: Instance, plan: Plan | None) -> list[RelaxedTour]:
        """Those of a plan that keeps the rules."""
        number = {order.id: index for index, order in enumerate(instance.orders)}
        kind_of = {
            instance.trucks[truck].id: index
            for index, kind in enumerate(self.kinds)
            if not kind.of_others
            for truck in kind.trucks
        }
        ours = [
            self.tour(side, kind_of[route.truck], self._in_turn(side, stops))
            for route in (plan.routes if plan else ())
            for side in BOTH_SIDES
            if (stops := tuple(number[name] for name in route.tour(SIDES[side])))
        ]
        theirs = [
            self.tour(1 - tour.side, len(self.kinds) - 1, (order,))
            for tour in ours
            for order in tour.stops
            if instance.orders[order].stop(SIDES[1 - tour.side]).by_others
        ]
        return ours + theirs
