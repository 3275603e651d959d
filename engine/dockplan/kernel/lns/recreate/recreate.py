# cython: infer_types=True
"""Inserts the queued orders into the tours of a day on which each truck drives one round."""

import cython

from dockplan.kernel.lns.setup import Setup

if not cython.compiled:
    from dockplan.kernel.lns.base_recreate import BaseRecreate
    from dockplan.kernel.lns.costs import CostEvaluator
    from dockplan.kernel.lns.recreate.ejection import eject, find_victim
    from dockplan.kernel.lns.recreate.insertion import Inserter
    from dockplan.kernel.lns.recreate.truck_choice import TruckChooser
    from dockplan.kernel.lns.solution.solution import Solution

UNLIMITED = cython.declare(cython.double, 1e300)


@cython.cclass
class Recreate(BaseRecreate):
    """An inserter for each side of the dock."""

    def __init__(
        self, solution: Solution, costs: CostEvaluator, setup: Setup, seed: int, blink: float
    ) -> None:
        BaseRecreate.__init__(self, costs, setup, seed)
        self.solution, self.truck_chooser = solution, TruckChooser(solution, costs)
        self.pickups = Inserter(solution, costs, setup.pickups, self.rng, blink)
        self.deliveries = Inserter(solution, costs, setup.deliveries, self.rng, blink)
        self.begin()

    def begin(self) -> cython.void:
        BaseRecreate.begin(self)
        self.pickups.shortlist.clear()
        self.deliveries.shortlist.clear()

    def consider_all_trucks(self) -> cython.void:
        self.pickups.shortlist.add_all()
        self.deliveries.shortlist.add_all()

    def works_on_pickup(self, order: cython.int, drawn: cython.bint) -> cython.bint:
        """Tells which stop to work on: as drawn, unless others make one of the two."""
        if self.solution.pickups.by_others[order]:
            return False
        return drawn or self.solution.deliveries.by_others[order] != 0

    def km_to_dock(self, order: cython.int) -> cython.double:
        if self.solution.pickups.truck_of[order] < 0 and not self.solution.pickups.by_others[order]:
            return self.solution.pickups.km_between(order, self.day.dock)
        return self.solution.deliveries.km_between(order, self.day.dock)

    def put_back(self, order: cython.int, ceiling: cython.double) -> cython.bint:
        if not self._put_back(self.pickups, order, ceiling):
            return False
        return self._put_back(self.deliveries, order, ceiling)

    def finish(self) -> cython.bint:
        if self.may_gain_late:
            self.truck_chooser.reassign_changed()
        return True

    def _put_back(self, side: Inserter, order: cython.int, ceiling: cython.double) -> cython.bint:
        """Places one stop of a served order, or drops the order. Gives False once past the ceiling.

        A stop whose best position costs more than its usual share tries to eject another.
        """
        if side.tours.truck_of[order] >= 0 or not self.selection.is_served(order):
            return True
        if side.tours.by_others[order]:
            return True
        spared: cython.int = -1
        while True:
            headroom: cython.double = ceiling - self.costs.penalised_cost()
            prize: cython.double = (
                self.costs.prize(order) + self.allowed_loss * self.alone_cost[order]
            )
            if side.other.truck_of[order] >= 0 and not self.day.required[order]:
                prize -= side.other.saving(order, side.tours)
            found = side.find(order, min(prize, headroom))
            if found and side.cost <= side.cost_share[order]:
                break
            if self.ejections_left == 0 or side.tours.pinned[order] >= 0:
                break
            allowance: cython.double = 0.0 if found else self.share_weight * side.cost_share[order]
            victim = find_victim(side, order, spared, side.cost + allowance, self.share_weight)
            if victim < 0:
                break
            self.ejections_left -= 1
            eject(side, order, victim)
            spared = order
            order = victim
        if found:
            side.insert(order)
        elif prize > headroom:
            return False
        else:
            self.solution.drop(order)
        return True

    def add(self, order: cython.int, allowed_loss: cython.double) -> cython.bint:
        limit: cython.double = self.costs.prize(order) + allowed_loss * self.alone_cost[order]
        if allowed_loss > 0 and self.has_shortcuts and self.rng.below(4) == 0:
            # Two stops may each be reachable only by way of the other: one has to go in first.
            self.pickups.ignores_times = self.rng.below(2) == 0
            self.deliveries.ignores_times = self.rng.below(2) == 0
            limit = UNLIMITED
        elif limit <= 0 and not self.has_shortcuts:
            return False
        if self.rng.below(2):
            added = self._add_both(self.pickups, self.deliveries, order, limit)
        else:
            added = self._add_both(self.deliveries, self.pickups, order, limit)
        self.pickups.ignores_times = False
        self.deliveries.ignores_times = False
        self.selection.set_served(order, added)
        return added

    def _add_both(
        self, first: Inserter, second: Inserter, order: cython.int, limit: cython.double
    ) -> cython.bint:
        """Inserts both stops for less than the limit together, or neither."""
        if first.tours.by_others[order] or first.tours.fixed[order]:
            return self._add_both(second, first, order, limit)
        if second.tours.by_others[order] or second.tours.fixed[order]:
            if not first.find(order, limit):
                return False
            first.insert(order)
            return True
        # The first stop is placed on a guess as to whether the goods will change trucks.
        first.tours.is_handed_over[order] = self.rng.below(first.tours.used + 1) > 0
        if not first.find(order, limit):
            return False
        first.insert(order)
        if not second.find(order, limit - first.cost):
            self.solution.take(first.tours, first.other, order)
            return False
        second.insert(order)
        return True
