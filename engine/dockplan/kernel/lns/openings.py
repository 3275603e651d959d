# cython: infer_types=True
"""The cheapest way to add an order to a plan in which no other stop moves."""

import cython
import numpy as np
from cython.cimports.libc.math import INFINITY

from dockplan.kernel.lns.state.setup import Setup

if not cython.compiled:
    from dockplan.kernel.lns.reinserting.insertion import Inserter
    from dockplan.kernel.lns.state.draft import Draft
    from dockplan.kernel.random_generator import RandomGenerator

HINDRANCES = (None, "duty", "breaks", "doors")
NOTHING = cython.declare(cython.int, 0)
HOURS = cython.declare(cython.int, 1)
BREAKS = cython.declare(cython.int, 2)
DOORS = cython.declare(cython.int, 3)


@cython.final
@cython.cclass
class Gaps:
    """The positions on one side that have the room and the time for a stop, the dock aside."""

    def __init__(self, side: Inserter) -> None:
        self.side = side
        nodes = side.day.orders + side.day.trucks
        self.truck, self.previous, self.verdict = np.zeros((3, nodes), np.int32)
        self.cost, self.back = np.zeros((2, nodes))
        self.most_room = np.zeros(3)  # in quantity, weight and volume

    def find(self, order: cython.int) -> None:
        """`least_cost` and the rooms count every truck that a pin and the equipment allow."""
        tours = self.side.tours
        self.size, self.least_cost, self.quickens, self.has_room = 0, INFINITY, False, False
        self.most_room[:], self.has_road, self.has_truck = 0.0, False, False
        if tours.by_others[order]:
            # One gap that is on no truck, and costs nothing.
            self.size, self.least_cost, self.by_cost = 1, 0.0, np.zeros(1, np.int32)
            self.truck[0], self.cost[0], self.verdict[0] = -1, 0.0, 1
            self.back[0] = self.side.other.others_done[order]
            return
        for truck in range(self.side.day.trucks):
            if tours.pinned[order] in (-1, truck) and tours.suits(order, truck):
                self.has_truck = True
                self._note_room(order, truck)
                previous: cython.int = tours.orders + truck
                for _ in range(tours.size[truck] + 1):
                    if tours.may_follow(previous):
                        self._note(order, truck, previous)
                    previous = tours.after[previous]
        self.by_cost = np.argsort(self.cost[: self.size], kind="stable").astype(np.int32)

    def slot(self, gap: cython.int) -> tuple[int, int]:
        """The truck, and the node after which the stop goes."""
        return self.truck[gap], self.previous[gap]

    def _note_room(self, order: cython.int, truck: cython.int) -> cython.void:
        room, slack = self.side.tours.room[truck], self.side.day.slack
        self.most_room[0] = max(self.most_room[0], room - slack)
        self.most_room[1] = max(self.most_room[1], self.side.tours.weight_room[truck] - slack)
        self.most_room[2] = max(self.most_room[2], self.side.tours.volume_room[truck] - slack)
        if self.side.day.quantity[order] <= room and self.side.tours.takes(order, truck, -1):
            self.has_room = True

    def _note(self, order: cython.int, truck: cython.int, previous: cython.int) -> cython.void:
        origin: cython.int = min(previous, self.side.day.dock)
        target: cython.int = min(self.side.tours.after[previous], self.side.day.dock)
        drive = self.side.tours.drive_to[order, origin] + self.side.tours.drive_from[order, target]
        if drive >= self.side.day.never:
            return
        km = self.side.tours.km_to[order, origin] + self.side.tours.km_from[order, target]
        cost = (km - self.side.tours.leg[previous]) * self.side.day.cost_per_km[truck]
        self.least_cost = min(self.least_cost, cost)
        if self.side.day.quantity[order] > self.side.tours.room[truck]:
            return
        if not self.side.tours.takes(order, truck, -1):
            return
        self.has_road = True
        if self.side.added_delay(order, truck, previous) <= self.side.day.slack:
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
        if self.truck[gap] < 0:
            return
        self.side.tours.handed[order] = self.side.tours.others_across[order]
        self.side.draft.put(
            self.side.tours, self.side.other, order, self.previous[gap], self.truck[gap]
        )


@cython.final
@cython.cclass
class Opener:
    def __init__(self, draft: Draft, setup: Setup, is_sound: bool) -> None:
        """A plan that `is_sound` must stay so, even if the search's times for it are not."""
        self.draft, inbound, outbound = draft, draft.pickups, draft.deliveries
        self.pickups = Gaps(
            Inserter(draft, inbound, outbound, setup.pickups, RandomGenerator(0), 0.0)
        )
        self.deliveries = Gaps(
            Inserter(draft, outbound, inbound, setup.deliveries, RandomGenerator(0), 0.0)
        )
        self.clash = inbound.total_clash + outbound.total_clash
        self.delay = inbound.total_delay + outbound.total_delay
        self.overtime, self.overrun = draft.hours.total_overtime, 0.0 if is_sound else draft.overrun
        self.profit = draft.profit()

    def cheapest(self, order: cython.int, timetables: cython.int) -> tuple[float, int, int]:
        """The cost and a gap on each side, among those found for this order; or infinity.

        Only so many `timetables` are made, the cheapest pairs first. `hindrance` is what ruled out
        the first pair that the windows and the hand-overs allow.
        """
        inbound, outbound = self.pickups, self.deliveries
        least: cython.double = INFINITY
        best = -1, -1
        is_handed: cython.bint = True
        self.hindrance, self.timetables_left, self.is_exhaustive = NOTHING, timetables, True
        for first in range(inbound.size):
            pickup = inbound.by_cost[first]
            for second in range(outbound.size):
                delivery = outbound.by_cost[second]
                cost: cython.double = inbound.cost[pickup] + outbound.cost[delivery]
                if cost > least or not self.is_exhaustive:
                    break
                giver, taker = inbound.truck[pickup], outbound.truck[delivery]
                cost += self._fixed_cost(giver) + (self._fixed_cost(taker) if taker != giver else 0)
                if (
                    (cost < least or (cost == least and taker == giver and is_handed))
                    and inbound.back[pickup] + outbound.back[delivery] <= self.draft.day.slack
                    and self._may_do(inbound, outbound, order, pickup)
                    and self._may_do(outbound, inbound, order, delivery)
                ):
                    inbound.put(order, pickup)
                    outbound.put(order, delivery)
                    cost = self._timed_cost(cost, least) if self._holds() else INFINITY
                    self.draft.undo()
                    if cost < INFINITY and cost <= least:
                        least, best, is_handed = cost, (pickup, delivery), taker != giver
        return least, best[0], best[1]

    def _fixed_cost(self, truck: cython.int) -> cython.double:
        is_new: cython.bint = truck >= 0 and self.draft.pickups.tours_of[truck] == 0
        return self.draft.day.fixed_cost[truck] if is_new else 0.0

    def _may_do(self, gaps: Gaps, other: Gaps, order: cython.int, gap: cython.int) -> cython.bint:
        """A stop that upsets the plan by itself rules out all its pairs at once."""
        if gaps.verdict[gap] == 0 and not other.quickens:
            gaps.put(order, gap)
            gaps.verdict[gap] = 1 if self._holds() else -1
            self.draft.undo()
        verdict: cython.int = gaps.verdict[gap]
        return verdict >= 0

    def _holds(self) -> cython.bint:
        """Whether the tours and the hand-overs are no worse than in the plan."""
        growth = self.draft.pickups.total_clash + self.draft.deliveries.total_clash - self.clash
        growth += max(
            0.0, self.draft.pickups.total_delay + self.draft.deliveries.total_delay - self.delay
        )
        if growth >= self.draft.day.slack / 2:
            return False
        if self.draft.hours.total_overtime - self.overtime < self.draft.day.slack / 2:
            return True
        self.hindrance = self.hindrance or HOURS
        return False

    def _timed_cost(self, cost: cython.double, limit: cython.double) -> cython.double:
        """With the wages; infinite if the timetable fails, or is not worth making."""
        if not self.draft.has_timetable:
            return cost
        if self.profit - self.draft.profit() - self.draft.waiting_wages > limit:
            return INFINITY
        if self.timetables_left == 0:
            self.is_exhaustive = False
            return INFINITY
        self.timetables_left -= 1
        self.draft.retime(self.overrun + self.draft.day.slack)
        if self.draft.overrun <= self.overrun + self.draft.day.slack / 2:
            return self.profit - self.draft.profit()
        if self.draft.timer.timetable.late_by_breaks:
            self.hindrance = self.hindrance or BREAKS
        self.hindrance = self.hindrance or (
            DOORS if self.draft.timer.timetable.late_by_doors else HOURS
        )
        return INFINITY
