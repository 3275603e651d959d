# cython: infer_types=True
"""Vehicle assignment in a mixed fleet: gives changed tours to the trucks that now suit them best.

Loads and km pick the other truck. The penalised cost, with times and all the rest, decides.
"""

import cython
import numpy as np

if not cython.compiled:
    from dockplan.kernel.lns.costs import CostEvaluator
    from dockplan.kernel.lns.solution.solution import Solution
    from dockplan.kernel.lns.solution.tail_swap import swap_tails

MOST_RIVALS = cython.declare(cython.int, 80)


@cython.final
@cython.cclass
class TruckChooser:
    """Knows the fleet by kind. Trucks are of one kind if they hold and cost the same."""

    def __init__(self, solution: Solution, costs: CostEvaluator) -> None:
        self.day, self.costs, day, site = costs.day, costs, costs.day, solution.site
        self.pickups, self.deliveries = solution.pickups, solution.deliveries
        figures = [day.capacity, day.cost_per_km, day.fixed_cost, site.max_weight, site.max_volume]
        kind = np.unique(np.column_stack(figures), axis=0, return_inverse=True)[1].ravel()
        self.kind, self.kinds = kind.astype(np.int32), int(kind.max()) + 1
        self.by_kind = np.argsort(kind, kind="stable").astype(np.int32)
        self.first_of_kind = np.append(0, np.cumsum(np.bincount(kind))).astype(np.int32)

    def idle_of(self, kind: cython.int) -> cython.int:
        """Finds a truck of the kind with no tour on either side; or -1."""
        for index in range(self.first_of_kind[kind], self.first_of_kind[kind + 1]):
            if self.pickups.tour_count[self.by_kind[index]] == 0:
                truck: cython.int = self.by_kind[index]
                return truck
        return -1

    def reassign_changed(self) -> cython.void:
        """Tries another truck for each one in the undo logs."""
        inbound, outbound = self.pickups.undo_log.count, self.deliveries.undo_log.count
        for index in range(outbound):
            self._reassign(self.deliveries.undo_log.trucks[index])
        for index in range(inbound):
            truck = self.pickups.undo_log.trucks[index]
            if not self.deliveries.undo_log.has_truck[truck]:
                self._reassign(truck)

    def _reassign(self, truck: cython.int) -> cython.void:
        """Moves both of a truck's tours to the truck that saves most, if that truly pays."""
        if self.pickups.tour_count[truck] == 0:
            return
        own = self._cost_on(truck, truck)
        best: cython.int = -1
        is_scarce: cython.bint = False
        most_saved: cython.double = 1e-9 * own
        for kind in range(min(self.kinds, MOST_RIVALS)):
            other = self.idle_of(kind)
            is_scarce |= other < 0
            if other >= 0 and own - self._cost_on(truck, other) > most_saved:
                best = other
                most_saved = own - self._cost_on(truck, other)
        # Where a kind has no idle truck, the tours may trade trucks with another's.
        is_inbound: cython.bint = self.pickups.used > self.deliveries.used
        rivals: cython.int = min(max(self.pickups.used, self.deliveries.used), MOST_RIVALS)
        for index in range(rivals if is_scarce else 0):
            other = self.deliveries.trucks_by_use[index]
            if is_inbound:
                other = self.pickups.trucks_by_use[index]
            if self.kind[other] != self.kind[truck]:
                saved: cython.double = own - self._cost_on(truck, other)
                saved += self._cost_on(other, other) - self._cost_on(other, truck)
                if saved > most_saved:
                    best = other
                    most_saved = saved
        if best >= 0:
            before = self.costs.penalised_cost()
            self._exchange(truck, best)
            barred: cython.int = self.pickups.barred_stops[truck] + self.pickups.barred_stops[best]
            barred += self.deliveries.barred_stops[truck] + self.deliveries.barred_stops[best]
            if barred or self.costs.penalised_cost() >= before:
                self._exchange(truck, best)

    def _cost_on(self, truck: cython.int, other: cython.int) -> cython.double:
        """Gives the cost of a truck's two tours if the other drove them."""
        km: cython.double = self.pickups.km[truck] + self.deliveries.km[truck]
        excess = self.pickups.excess_load.on_another(truck, other)
        excess += self.deliveries.excess_load.on_another(truck, other)
        cost: cython.double = self.day.fixed_cost[other] + km * self.day.cost_per_km[other]
        return cost + excess * self.costs.load_penalty.value

    def _exchange(self, truck: cython.int, other: cython.int) -> cython.void:
        first, second = self.day.orders + truck, self.day.orders + other
        swap_tails(self.pickups, self.deliveries, first, second)
        swap_tails(self.deliveries, self.pickups, first, second)
