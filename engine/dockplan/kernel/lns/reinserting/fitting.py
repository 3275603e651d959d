# cython: infer_types=True
"""Gives the tours that an iteration changed to the trucks that now suit them best."""

import cython
import numpy as np

if not cython.compiled:
    from dockplan.kernel.lns.ruining.swaps import exchange_tails
    from dockplan.kernel.lns.state.draft import Draft

MOST_RIVALS = cython.declare(cython.int, 80)


@cython.final
@cython.cclass
class Fitter:
    """Trucks are of one kind if they hold and cost the same."""

    def __init__(self, draft: Draft) -> None:
        self.day, self.draft = draft.day, draft
        day, site = draft.day, draft.hours.site
        figures = [day.capacity, day.cost_per_km, day.fixed_cost, site.max_weight, site.max_volume]
        kind = np.unique(np.column_stack(figures), axis=0, return_inverse=True)[1].ravel()
        self.kind, self.kinds = kind.astype(np.int32), int(kind.max()) + 1
        self.by_kind = np.argsort(kind, kind="stable").astype(np.int32)
        self.first_of_kind = np.append(0, np.cumsum(np.bincount(kind))).astype(np.int32)

    def idle_of(self, kind: cython.int) -> cython.int:
        """A truck with no tour on either side, or -1."""
        for index in range(self.first_of_kind[kind], self.first_of_kind[kind + 1]):
            if self.draft.pickups.tours_of[self.by_kind[index]] == 0:
                truck: cython.int = self.by_kind[index]
                return truck
        return -1

    def refit_changed(self) -> cython.void:
        inbound, outbound = self.draft.pickups.journal.count, self.draft.deliveries.journal.count
        for index in range(outbound):
            self._refit(self.draft.deliveries.journal.trucks[index])
        for index in range(inbound):
            truck = self.draft.pickups.journal.trucks[index]
            if not self.draft.deliveries.journal.has_truck[truck]:
                self._refit(truck)

    def _refit(self, truck: cython.int) -> cython.void:
        """Loads and km pick the other truck; the energy, with times and the rest, decides."""
        if self.draft.pickups.tours_of[truck] == 0:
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
        is_inbound: cython.bint = self.draft.pickups.driving > self.draft.deliveries.driving
        for index in range(
            min(max(self.draft.pickups.driving, self.draft.deliveries.driving), MOST_RIVALS)
        ):
            other = (
                self.draft.pickups.lineup[index]
                if is_inbound
                else self.draft.deliveries.lineup[index]
            )
            if self.kind[other] != self.kind[truck] and (is_scarce):
                saved: cython.double = own - self._cost_on(truck, other)
                saved += self._cost_on(other, other) - self._cost_on(other, truck)
                if saved > most_saved:
                    best = other
                    most_saved = saved
        if best >= 0:
            before = self.draft.energy()
            self._exchange(truck, best)
            misfits: cython.int = (
                self.draft.pickups.misfits[truck] + self.draft.pickups.misfits[best]
            )
            misfits += self.draft.deliveries.misfits[truck] + self.draft.deliveries.misfits[best]
            if misfits or self.draft.energy() >= before:
                self._exchange(truck, best)

    def _cost_on(self, truck: cython.int, other: cython.int) -> cython.double:
        """Of a truck's two tours, if the other drove them."""
        km: cython.double = self.draft.pickups.km[truck] + self.draft.deliveries.km[truck]
        excess = self.draft.pickups.overload.on_another(truck, other)
        excess += self.draft.deliveries.overload.on_another(truck, other)
        cost: cython.double = self.day.fixed_cost[other] + km * self.day.cost_per_km[other]
        return cost + excess * self.draft.overload_price.value

    def _exchange(self, truck: cython.int, other: cython.int) -> cython.void:
        first, second = self.day.orders + truck, self.day.orders + other
        exchange_tails(self.draft.pickups, self.draft.deliveries, first, second)
        exchange_tails(self.draft.deliveries, self.draft.pickups, first, second)
