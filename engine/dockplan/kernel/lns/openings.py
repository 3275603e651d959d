# cython: infer_types=True
"""The cheapest way to add an order to a plan in which no other stop moves."""

import cython
import numpy as np
from cython.cimports.libc.math import INFINITY

from dockplan.kernel.lns.setup import Setup

if not cython.compiled:
    from dockplan.kernel.chance import Chance
    from dockplan.kernel.lns.draft import Draft
    from dockplan.kernel.lns.insertion import Inserter


@cython.final
@cython.cclass
class Gaps:
    """The positions on one side that have the room and the time for a stop, the dock aside."""

    def __init__(self, side: Inserter) -> None:
        self.side = side
        nodes = side.day.orders + side.day.trucks
        self.truck, self.previous, self.verdict = np.zeros((3, nodes), np.int32)
        self.cost, self.back = np.zeros((2, nodes))

    def find(self, order: cython.int) -> None:
        """`least_cost` and `most_room` count every position that a pin allows."""
        tours = self.side.tours
        self.size, self.least_cost, self.most_room, self.quickens = 0, INFINITY, 0.0, False
        for truck in range(self.side.day.trucks):
            if tours.pinned[order] < 0 or tours.pinned[order] == truck:
                self.most_room = max(self.most_room, tours.room[truck] - self.side.day.slack)
                previous: cython.int = tours.orders + truck
                for _ in range(tours.size[truck] + 1):
                    self._note(order, truck, previous)
                    previous = tours.after[previous]
        self.by_cost = np.argsort(self.cost[: self.size], kind="stable").astype(np.int32)

    def slot(self, gap: cython.int) -> tuple[int, int]:
        """The truck, and the node after which the stop goes."""
        return self.truck[gap], self.previous[gap]

    def _note(self, order: cython.int, truck: cython.int, previous: cython.int) -> cython.void:
        origin: cython.int = min(previous, self.side.day.dock)
        target: cython.int = min(self.side.tours.after[previous], self.side.day.dock)
        drive = self.side.tours.drive_to[order, origin] + self.side.tours.drive_from[order, target]
        if drive >= self.side.day.never:
            return
        km = self.side.tours.km_to[order, origin] + self.side.tours.km_from[order, target]
        cost = (km - self.side.tours.leg[previous]) * self.side.day.cost_per_km[truck]
        self.least_cost = min(self.least_cost, cost)
        if (
            self.side.day.quantity[order] <= self.side.tours.room[truck]
            and self.side.added_delay(order, truck, previous) <= self.side.day.slack
        ):
            self.quickens |= (
                drive < self.side.tours.drive_from[origin, target] - self.side.day.slack
            )
            self.truck[self.size] = truck
            self.previous[self.size] = previous
            self.cost[self.size] = cost
            self.back[self.size] = self.side.back
            self.verdict[self.size] = 0
            self.size += 1

    def put(self, order: cython.int, gap: cython.int) -> cython.void:
        self.side.tours.handed[order] = False
        self.side.draft.put(
            self.side.tours, self.side.other, order, self.previous[gap], self.truck[gap]
        )


@cython.final
@cython.cclass
class Opener:
    def __init__(self, draft: Draft, setup: Setup) -> None:
        self.draft, inbound, outbound = draft, draft.pickups, draft.deliveries
        self.pickups = Gaps(Inserter(draft, inbound, outbound, setup.pickups, Chance(0), 0.0))
        self.deliveries = Gaps(Inserter(draft, outbound, inbound, setup.deliveries, Chance(0), 0.0))
        self.clash = inbound.total_clash + outbound.total_clash

    def cheapest(self, order: cython.int) -> tuple[float, int, int]:
        """The cost and a gap on each side, among those found for this order; or infinity."""
        inbound, outbound, day = self.pickups, self.deliveries, self.draft.day
        least: cython.double = INFINITY
        best = -1, -1
        is_handed: cython.bint = True
        for first in range(inbound.size):
            pickup = inbound.by_cost[first]
            for second in range(outbound.size):
                delivery = outbound.by_cost[second]
                cost: cython.double = inbound.cost[pickup] + outbound.cost[delivery]
                if cost > least:
                    break
                giver, taker = inbound.truck[pickup], outbound.truck[delivery]
                cost += day.fixed_cost[giver] * (self.draft.pickups.tours_of[giver] == 0)
                if taker != giver:
                    cost += day.fixed_cost[taker] * (self.draft.pickups.tours_of[taker] == 0)
                if (
                    (cost < least or (cost == least and taker == giver and is_handed))
                    and inbound.back[pickup] + outbound.back[delivery] <= day.slack
                    and self._may_do(inbound, outbound, order, pickup)
                    and self._may_do(outbound, inbound, order, delivery)
                ):
                    inbound.put(order, pickup)
                    outbound.put(order, delivery)
                    if self._held():
                        least, best, is_handed = cost, (pickup, delivery), taker != giver
        return least, best[0], best[1]

    def _may_do(self, gaps: Gaps, other: Gaps, order: cython.int, gap: cython.int) -> cython.bint:
        """A stop that upsets the dock by itself rules out all its pairs at once."""
        if gaps.verdict[gap] == 0 and not other.quickens:
            gaps.put(order, gap)
            gaps.verdict[gap] = 1 if self._held() else -1
        verdict: cython.int = gaps.verdict[gap]
        return verdict >= 0

    def _held(self) -> cython.bint:
        """Whether the hand-overs are no worse than in the plan, to which the draft goes back."""
        growth = self.draft.pickups.total_clash + self.draft.deliveries.total_clash - self.clash
        self.draft.undo()
        holds: cython.bint = growth < self.draft.day.slack / 2
        return holds
