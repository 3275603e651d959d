# cython: infer_types=True
"""How an insertion is priced: what one stop, at one position, adds to the penalised cost.

    cost = of_truck     excess load; for a new tour, the fixed cost
         + detour       km(previous, stop) + km(stop, next) - km(previous, next), at its rate
         + deviation    if there is a plan to stay near
         + of_timing    time warp, sync violation, minutes at a door, wages and excess duty

`Inserter` adds the parts up in this order, the cheapest to work out first, and gives a position up
once it costs more than the best so far. No tour is driven again: its prefix, the stop and its
suffix are joined as segments. The price is an estimate. Whether the iteration is accepted depends
on `CostEvaluator.penalised_cost` alone.
"""

import cython
from cython.cimports.libc.math import INFINITY

from dockplan.kernel.lns.setup import SideSetup

if not cython.compiled:
    from dockplan.kernel.lns.costs import CostEvaluator
    from dockplan.kernel.lns.solution.tours import Tours
    from dockplan.kernel.segment import Segment, followed_by


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _sync_growth(
    tours: Tours, other: Tours, truck: cython.int, finish: cython.double
) -> cython.double:
    """Gives how much a tour's sync violations grow if it gets another finish."""
    was = tours.finish[truck]
    if finish == was:
        return 0.0
    growth = max(0.0, finish + other.finish[truck]) - max(0.0, was + other.finish[truck])
    if tours.partners[truck] == 0 and max(finish, was) + tours.last_others_finish[truck] <= 0:
        return growth
    stop = tours.successor[tours.orders + truck]
    while stop < tours.orders:
        if other.truck_of[stop] >= 0:
            theirs = other.finish[other.truck_of[stop]]
            growth += max(0.0, finish + theirs) - max(0.0, was + theirs)
        elif tours.others_across[stop]:
            theirs = tours.others_finish[stop]
            growth += max(0.0, finish + theirs) - max(0.0, was + theirs)
        stop = tours.successor[stop]
    return growth


@cython.final
@cython.cclass
class InsertionCost:
    """Prices stops on one side of the dock. The partner is the truck of an order's other stop."""

    def __init__(self, costs: CostEvaluator, tours: Tours, other: Tours, side: SideSetup) -> None:
        self.day, self.costs, self.tours, self.other = costs.day, costs, tours, other
        self.other_finish = side.other_finish
        # For the position being priced: the tour's finish, and the minutes of handling that the
        # stop adds for its own truck and for the partner.
        self.finish = self.handling = self.partner_handling = 0.0

    def of_truck(self, order: cython.int, truck: cython.int) -> cython.double:
        """Gives what the truck adds wherever in its tour the stop goes: infinity if it may not."""
        if self.tours.has_fit_rules and not self.tours.may_serve(order, truck):
            return INFINITY
        excess: cython.double = 0.0
        if self.day.quantity[order] > self.tours.room[truck] or self.tours.excess_load.has_bulk:
            excess = self.tours.excess_load.added(order, truck)
        if excess > 0 and self.costs.load_penalty.forbids():
            return INFINITY
        cost: cython.double = excess * self.costs.load_penalty.value
        if self.tours.size[truck] == 0:
            split = self.costs.fixed_cost_split
            share: cython.double = split if self.other.size[truck] else 1 - split
            cost += self.costs.tour_penalty + share * self.day.fixed_cost[truck]
        return cost

    def of_timing(
        self, order: cython.int, truck: cython.int, previous: cython.int, limit: cython.double
    ) -> cython.double:
        """Gives what the stop's times add after `previous`. It stops counting at `limit`."""
        tour = self.tours.with_stop(order, truck, previous)
        time_warp: cython.double = tour.time_warp - self.tours.time_warp[truck]
        cost = time_warp * self.costs.time_warp_penalty.value
        if cost >= limit:
            return cost
        sync_violation = self._added_sync_violation(order, truck, tour.earliest_end)
        if sync_violation > self.day.slack:
            cost += sync_violation * self.costs.sync_penalty.value
        cost += self.costs.door_penalty * (self.handling + self.partner_handling)
        if self.tours.has_hours and cost < limit:
            cost += self._of_duty(order, truck, previous)
        return cost

    def _added_sync_violation(
        self, order: cython.int, truck: cython.int, back: cython.double
    ) -> cython.double:
        """Gives how much later hand-overs get, if the tour with the stop is at the dock at `back`.

        It also sets `finish`, `handling` and `partner_handling`.
        """
        partner, quantity = self.other.truck_of[order], self.day.quantity[order]
        setup, per_unit = self.day.setup_minutes, self.day.minutes_per_unit
        handed: cython.bint = (
            partner != truck if partner >= 0 else self.tours.is_handed_over[order] != 0
        )
        finish = back + per_unit * (self.tours.handed_quantity[truck] + handed * quantity)
        if handed or self.tours.handed_count[truck]:
            finish += setup
        is_first: cython.bint = self.tours.handed_count[truck] == 0
        self.finish, self.partner_handling = finish, 0.0
        self.handling = handed * (per_unit * quantity + setup * is_first)
        if partner < 0:
            # The other stop has no truck yet, so it is taken to be made alone, as soon as can be.
            theirs = self.other_finish[order] + handed * (setup + per_unit * quantity)
            if self.tours.others_across[order]:
                theirs = self.tours.others_finish[order]
            return _sync_growth(self.tours, self.other, truck, finish) + max(0.0, finish + theirs)
        growth = 0.0
        was = theirs = self.other.finish[partner]
        if handed != self.other.is_handed_over[order]:
            # The partner's handling changes too, and with it every hand-over that it is part of.
            change = per_unit * quantity
            if self.other.handed_count[partner] == self.other.is_handed_over[order]:
                change += setup
            self.partner_handling = change if handed else -change
            theirs += self.partner_handling
            growth = _sync_growth(self.other, self.tours, partner, theirs)
        self.other.finish[partner] = theirs
        growth += _sync_growth(self.tours, self.other, truck, finish)
        self.other.finish[partner] = was
        return growth + max(0.0, finish + theirs)

    def _of_duty(self, order: cython.int, truck: cython.int, previous: cython.int) -> cython.double:
        """Gives the added wages and excess duty, of the truck and of the partner."""
        side, following = self.tours.side, self.tours.successor[previous]
        there = self.tours.driving(previous, order, truck)
        onward = self.tours.driving(order, following, truck)
        saved = self.tours.driving(previous, following, truck)
        driving = self.tours.duty.driving[2 * truck + side] + there + onward - saved
        if self.tours.has_stop_rules:
            there += self.tours.check_in(previous, order)
            onward += self.tours.check_in(order, following)
            saved += self.tours.check_in(previous, following)
        onward += self.tours.service[order]
        latest = min(self.tours.closes[order], self.tours.suffix[following].latest_start - onward)
        latest = max(self.tours.starts[truck], latest - there - self.tours.work_so_far[previous])
        tour = Segment(there + onward - saved + self.handling, self.finish, latest, 0.0)
        if self.tours.size[truck]:
            tour.duration += self.tours.duty.tours[2 * truck + side].duration
            tour.latest_start = min(latest, self.tours.duty.tours[2 * truck + side].latest_start)
        penalty, partner = self.costs.time_warp_penalty.value, self.other.truck_of[order]
        if partner == truck:
            tour.duration = max(0.0, tour.duration + self.partner_handling)
        cost = self.tours.duty.added_cost(side, truck, tour, driving, penalty)
        if partner == truck or self.partner_handling == 0:
            return cost
        tour = followed_by(self.tours.duty.tours[2 * partner + 1 - side], self.partner_handling)
        driving = self.tours.duty.driving[2 * partner + 1 - side]
        return cost + self.tours.duty.added_cost(1 - side, partner, tour, driving, penalty)
