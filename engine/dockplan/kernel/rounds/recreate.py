# cython: infer_types=True
"""Inserts the queued orders into the trips of a day with rounds or yards."""

import cython

from dockplan.kernel.lns.setup import Setup

if not cython.compiled:
    from dockplan.kernel.lns.base_recreate import BaseRecreate
    from dockplan.kernel.lns.costs import CostEvaluator
    from dockplan.kernel.lns.neighbours import Neighbours
    from dockplan.kernel.rounds.ejection import find_victim
    from dockplan.kernel.rounds.insertion import TripInserter
    from dockplan.kernel.rounds.solution import RoundsSolution

UNLIMITED = cython.declare(cython.double, 1e300)
# Up to this many trips, an insertion tries all the trucks in use. Beyond it only the near ones and
# a few others are tried. A few idle trucks are drawn at random either way.
FEW_TRIPS = cython.declare(cython.int, 80)
NEAR_TRUCKS = cython.declare(cython.int, 12)
OTHER_TRUCKS = cython.declare(cython.int, 2)
IDLE_TRUCKS = cython.declare(cython.int, 3)


@cython.cclass
class RoundsRecreate(BaseRecreate):
    """Chooses the trucks that each insertion tries, and keeps the schedule up to date."""

    def __init__(
        self, solution: RoundsSolution, costs: CostEvaluator, setup: Setup, seed: int, blink: float
    ) -> None:
        BaseRecreate.__init__(self, costs, setup, seed)
        self.solution, self.data = solution, solution.data
        self.trips, self.schedule = solution.trips, solution.schedule
        self.inserter = TripInserter(self.schedule, costs, self.rng, blink)
        self.neighbours = Neighbours(
            self.data.place, self.data.km, self.data.km_to, self.data.is_ours
        )
        self.begin()

    def begin(self) -> cython.void:
        BaseRecreate.begin(self)
        self.tries_all = False

    def consider_all_trucks(self) -> cython.void:
        self.tries_all = True

    def remove(self, stop: cython.int) -> cython.void:
        """Takes a stop out and queues its order. One that loses both is unassigned for now."""
        if self.data.fixed[stop]:
            return
        self.solution.take(stop)
        self.enqueue(stop >> 1)
        if self.data.is_ours[stop ^ 1] and self.trips.trip_of[stop ^ 1] < 0:
            self.selection.set_served(stop >> 1, False)

    def km_to_dock(self, order: cython.int) -> cython.double:
        lacks_pickup: cython.bint = (
            self.data.is_ours[2 * order] and self.trips.trip_of[2 * order] < 0
        )
        km: cython.double = self.data.km[0, self.data.place[2 * order + 1 - lacks_pickup]]
        return km

    def put_back(self, order: cython.int, ceiling: cython.double) -> cython.bint:
        for stop in range(2 * order, 2 * order + 2):
            is_missing: cython.bint = self.data.is_ours[stop] and self.trips.trip_of[stop] < 0
            if is_missing and self.selection.is_served(order) and not self._put_back(stop, ceiling):
                return False
        return True

    def _put_back(self, stop: cython.int, ceiling: cython.double) -> cython.bint:
        """Places one stop, or drops its order. A stop with no good position ejects another."""
        spared: cython.int = -1
        while True:
            order: cython.int = stop >> 1
            headroom: cython.double = ceiling - self.costs.penalised_cost()
            prize = self.costs.prize(order) + self.allowed_loss * self.alone_cost[order]
            if not self.day.required[order]:
                prize -= self.solution.saving_of(stop ^ 1)
            found = self._find(stop, min(prize, headroom))
            if self.ejections_left == 0 or (
                found and self.inserter.cost <= self.data.cost_share[stop]
            ):
                break
            allowance = 0.0 if found else self.share_weight * self.data.cost_share[stop]
            limit = self.inserter.cost + allowance
            victim = find_victim(
                self.inserter, self.trips, self.neighbours, spared, limit, self.share_weight
            )
            if victim < 0:
                break
            self.ejections_left -= 1
            self.inserter.insert()
            self.trips.unlink(victim)
            self.schedule.update(False)
            spared, stop = stop, victim
        if found:
            self._insert()
        elif prize > headroom:
            return False
        else:
            self.solution.drop(order)
        return True

    def add(self, order: cython.int, allowed_loss: cython.double) -> cython.bint:
        limit: cython.double = self.costs.prize(order) + allowed_loss * self.alone_cost[order]
        if allowed_loss > 0 and self.has_shortcuts and self.rng.below(4) == 0:
            # Two stops may each be reachable only by way of the other: one has to go in first.
            self.inserter.pricing.ignores_times = self.rng.below(2) == 0
            limit = UNLIMITED
        elif limit <= 0 and not self.has_shortcuts:
            return False
        is_handed_over: cython.bint = self.rng.below(self.schedule.used + 2) > 0
        added = self.add_stops(2 * order + self.rng.below(2), is_handed_over, limit)
        self.inserter.pricing.ignores_times = False
        self.selection.set_served(order, added)
        return added

    def add_stops(
        self, first: cython.int, is_handed_over: cython.bint, limit: cython.double
    ) -> cython.bint:
        """Inserts the stops that an order lacks for less than the limit together, or neither.

        The first is placed on a guess as to whether the goods will be handed over.
        """
        if not self.data.is_ours[first] or self.data.fixed[first]:
            first ^= 1
        has_second: cython.bint = self.data.is_ours[first ^ 1] and not self.data.fixed[first ^ 1]
        if has_second:
            self.trips.is_handed_over[first >> 1] = is_handed_over
        if not self._find(first, limit):
            return False
        self._insert()
        if has_second and not self._find(first ^ 1, limit - self.inserter.cost):
            self.solution.drop(first >> 1)
            return False
        if has_second:
            self._insert()
        return True

    def finish(self) -> cython.bint:
        self.solution.skip_idle_calls()
        self.schedule.update(True)
        return self.schedule.total_faults == 0 and self.schedule.circle < 0

    def _find(self, stop: cython.int, limit: cython.double) -> cython.bint:
        """Makes the shortlist for a stop, and looks for its cheapest position."""
        self.inserter.shortlist.clear()
        used, idle = self.schedule.used, self.day.trucks - self.schedule.used
        # The trucks just ruined come first: a cheap position early rules most others out.
        for index in range(self.trips.changed_trucks.size):
            self.inserter.shortlist.add(self.trips.changed_trucks.items[index])
        if self.tries_all or self.trips.count <= FEW_TRIPS:
            for index in range(used):
                self.inserter.shortlist.add(self.schedule.trucks_by_use[index])
        else:
            self.neighbours.find(stop)
            enough = self.inserter.shortlist.size + NEAR_TRUCKS
            for index in range(self.neighbours.width):
                trip = self.trips.trip_of[self.neighbours.nearest[stop, index]]
                if trip >= 0 and self.inserter.shortlist.size < enough:
                    self.inserter.shortlist.add(self.trips.truck_of[trip])
            for _ in range(OTHER_TRUCKS):
                self.inserter.shortlist.add(self.schedule.trucks_by_use[self.rng.below(used)])
        for index in range(idle if self.tries_all else min(idle, IDLE_TRUCKS)):
            drawn = index if self.tries_all else self.rng.below(idle)
            self.inserter.shortlist.add(self.schedule.trucks_by_use[used + drawn])
        return self.inserter.find(stop, limit)

    def _insert(self) -> cython.void:
        self.inserter.insert()
        self.schedule.update(False)
