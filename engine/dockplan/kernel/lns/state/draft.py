# cython: infer_types=True
"""The plan that one search is working on: both sides, the money, and the way back."""

import cython
import numpy as np
from numpy.typing import NDArray

from dockplan.kernel.lns.state.setup import Setup
from dockplan.kernel.lns.state.timing import MOST_ORDERS_NUDGED

if not cython.compiled:
    from dockplan.kernel.arrays import I2
    from dockplan.kernel.day import Day
    from dockplan.kernel.lns.state.hours import Hours
    from dockplan.kernel.lns.state.prices import Price
    from dockplan.kernel.lns.state.timing import Timer
    from dockplan.kernel.lns.state.tours import Tours


# Leaving out an order that was planned is as bad as moving so many stops.
CHANGES_A_LET_DOWN = cython.declare(cython.int, 5)
# For each order more that is served, so many stops may move at a small share of the price.
CHANGES_TO_MAKE_ROOM = cython.declare(cython.int, 4)
CHEAP_SHARE = cython.declare(cython.double, 0.1)
LONG_TOUR = cython.declare(cython.int, 20)
LEAST_SERVED_FOR_LONG_TOURS = cython.declare(cython.int, 150)


@cython.final
@cython.cclass
class Draft:
    def __init__(self, day: Day, setup: Setup) -> None:
        clash, tours_of = np.zeros(day.orders + day.trucks), np.zeros(day.trucks, np.int32)
        self.day, self.hours, longest = day, Hours(setup.site), setup.longest_delay
        self.pickups = Tours(day, self.hours, setup.pickups.tables, clash, tours_of, longest)
        self.deliveries = Tours(day, self.hours, setup.deliveries.tables, clash, tours_of, longest)
        self.timer = Timer(self.pickups, self.deliveries)
        self.has_timetable = setup.site.has_hours or setup.site.has_doors
        self.has_timetable |= setup.site.begun.is_under_way
        # What only the timetable knows, as of the last `retime`: the wages beyond the least that
        # `hours` counts, and the minutes by which breaks, doors and duties break rules.
        self.waiting_wages = self.overrun = self.kept_wages = self.kept_overrun = 0.0
        self.overrun_price, self.overload_price = Price(), Price()
        # Until the timetable first finds what `hours` did not, only the best plans need timing.
        self.trusts_hours = False
        self.was_surprised = setup.site.has_doors or setup.site.has_breaks
        self.was_surprised |= setup.site.begun.is_under_way or day.orders <= MOST_ORDERS_NUDGED
        # An insertion cannot see the queue at the doors, so it is charged this for each minute of
        # handling that it adds. The charge only guides it, and is no part of the energy.
        self.door_toll = 0.0
        self.delay_price, self.clash_price, self.overspend_price = Price(), Price(), Price()
        self.leftover_share = self.toll = self.rebate = 0.0
        self.absence_price = np.array(setup.absence_price)
        self.absence_step, self.waiting_turn = float(np.max(setup.absence_price)), 0

        # The orders: first the served ones, then the outsiders, then those that no plan can have.
        self.roster = np.argsort(~setup.servable, kind="stable").astype(np.int32)
        self.place_in_roster = np.argsort(self.roster).astype(np.int32)
        self.served, self.outsiders = 0, int(setup.servable.sum())
        self.missing = int(np.sum(day.required))
        self.margin = self.spent = 0.0
        # On a full fleet room has a price while the search is young, as money has.
        self.goods = self.room_price = 0.0
        self.total_absence = float(np.sum(setup.absence_price))
        self.is_toggled = np.zeros(day.orders, np.int32)
        self.toggled = np.zeros(day.orders, np.int32)
        self.was_served = np.zeros(day.orders, np.int32)
        self.toggled_count = 0
        # Orders of the plan to stay near, and how many of them are out now.
        self.was_planned, self.planned, self.let_down = np.zeros(day.orders, np.int32), 0, 0
        self.change_price = 0.0

    def stay_near(self, rings: I2, price: float) -> None:
        """Count the changes from that plan, each at the price. The draft must be empty yet."""
        self.pickups.changes.count_from(rings[0])
        self.deliveries.changes.count_from(rings[1])
        homes = np.maximum(self.pickups.changes.home, self.deliveries.changes.home)
        self.was_planned = (homes[: self.day.orders] >= 0).astype(np.int32)
        self.let_down = self.planned = int(np.sum(self.was_planned))
        self.change_price = price

    def has_long_tours(self) -> cython.bint:
        tours: cython.int = max(self.pickups.driving, self.deliveries.driving)
        return self.served > max(LEAST_SERVED_FOR_LONG_TOURS, LONG_TOUR * tours)

    def is_placed(self, order: cython.int) -> cython.bint:
        """Whether each of its stops is on a tour, or is made by others."""
        inbound: cython.int = self.pickups.truck_of[order] + self.pickups.by_others[order]
        outbound: cython.int = self.deliveries.truck_of[order] + self.deliveries.by_others[order]
        return min(inbound, outbound) >= 0

    def is_served(self, order: cython.int) -> cython.bint:
        place: cython.int = self.place_in_roster[order]
        return place < self.served

    def set_served(self, order: cython.int, served: cython.bint) -> cython.void:
        """An order stays bought while one of its stops is being moved."""
        if served == self.is_served(order):
            return
        if not self.is_toggled[order]:
            self.is_toggled[order] = True
            self.was_served[order] = not served
            self.toggled[self.toggled_count] = order
            self.toggled_count += 1
        self._toggle(order)

    def _toggle(self, order: cython.int) -> cython.void:
        change: cython.int = -1 if self.is_served(order) else 1
        border: cython.int = self.served if change > 0 else self.served - 1
        place, displaced = self.place_in_roster[order], self.roster[border]
        self.roster[place] = displaced
        self.place_in_roster[displaced] = place
        self.roster[border] = order
        self.place_in_roster[order] = border
        self.served += change
        self.outsiders -= change
        self.margin += change * self.day.margin[order]
        self.spent += change * self.day.purchase[order]
        self.goods += change * self.day.quantity[order]
        self.missing -= change * self.day.required[order]
        self.let_down -= change * self.was_planned[order]
        self.total_absence -= change * self.absence_price[order]
        if self.missing == 0:
            self.total_absence = 0.0

    def put(
        self, tours: Tours, other: Tours, order: cython.int, previous: cython.int, truck: cython.int
    ) -> cython.void:
        tours.journal.note(truck)
        tours.link(order, previous, truck)
        tours.refresh(truck, other)
        partner = other.truck_of[order]
        if partner >= 0 and other.handed[order] != (partner != truck):
            other.journal.note(partner)
            other.refresh(partner, tours)

    def take(self, tours: Tours, other: Tours, order: cython.int) -> cython.void:
        truck = tours.truck_of[order]
        if truck >= 0 and not tours.fixed[order]:
            tours.journal.note(truck)
            tours.unlink(order)
            tours.refresh(truck, other)

    def drop(self, order: cython.int) -> cython.void:
        """A stop that is fixed stays, and an order that has no other is still served."""
        self.take(self.pickups, self.deliveries, order)
        self.take(self.deliveries, self.pickups, order)
        self.set_served(order, self.is_placed(order))

    def retime(self, most_overrun: cython.double) -> cython.void:
        """For a plan that is whole. Past `most_overrun` it is only fit to be undone."""
        if self.has_timetable and not self.trusts_hours:
            self.timer.run(most_overrun)
            self.overrun = self.timer.timetable.overrun()
            self.waiting_wages = self.timer.timetable.duties.wages - self.hours.total_wages
            if not self.hours.site.is_paid or self.overrun > most_overrun:
                self.waiting_wages = 0.0

    def is_as_trusted(self) -> cython.bint:
        """Times a plan that seems to keep the rules. One that does not ends the trust for good."""
        if self.trusts_hours:
            self.trusts_hours = False
            self.retime(self.day.never)
            self.was_surprised = (
                self.overrun > 0 or self.waiting_wages > 1e-9 * self.hours.total_wages
            )
            self.trusts_hours = not self.was_surprised
            if self.trusts_hours:
                self.waiting_wages = 0.0
            self.kept_wages, self.kept_overrun = self.waiting_wages, self.overrun
            return self.trusts_hours
        return True

    def is_changed(self) -> cython.bint:
        return not (
            self.pickups.journal.is_still_true() and self.deliveries.journal.is_still_true()
        )

    def commit(self) -> cython.void:
        self.kept_wages, self.kept_overrun = self.waiting_wages, self.overrun
        self.pickups.journal.clear()
        self.deliveries.journal.clear()
        for index in range(self.toggled_count):
            self.is_toggled[self.toggled[index]] = False
        self.toggled_count = 0

    def undo(self) -> cython.void:
        """Go back to the last `commit`."""
        self.pickups.revert()
        self.deliveries.revert()
        for index in range(self.pickups.journal.count):
            self.pickups.refresh(self.pickups.journal.trucks[index], self.deliveries)
        for index in range(self.deliveries.journal.count):
            self.deliveries.refresh(self.deliveries.journal.trucks[index], self.pickups)
        for index in range(self.toggled_count):
            order = self.toggled[index]
            if self.is_served(order) != self.was_served[order]:
                self._toggle(order)
        self.waiting_wages, self.overrun = self.kept_wages, self.kept_overrun
        self.commit()

    def load(self, rings: I2) -> cython.void:
        """Become the plan given by [side, node]. An order has all its stops, or the fixed ones."""
        for truck in range(self.day.trucks):
            self.pickups.clear(truck)
            self.deliveries.clear(truck)
        for truck in range(self.day.trucks):
            self.pickups.link_ring(truck, rings, 0)
            self.deliveries.link_ring(truck, rings, 1)
        for truck in range(self.day.trucks):
            self.pickups.refresh(truck, self.deliveries)
        for truck in range(self.day.trucks):
            self.deliveries.refresh(truck, self.pickups)
        for order in range(self.day.orders):
            self.set_served(order, self.is_placed(order))
        self.retime(self.day.never)
        self.commit()
        self.recount()

    def recount(self) -> cython.void:
        """Add the money up afresh: the running totals wander in their last digits."""
        self.margin = self.spent = self.pickups.total_cost = self.deliveries.total_cost = 0.0
        for index in range(self.served):
            self.margin += self.day.margin[self.roster[index]]
            self.spent += self.day.purchase[self.roster[index]]
        for truck in range(self.day.trucks):
            fixed_cost: cython.double = (self.pickups.tours_of[truck] > 0) * self.day.fixed_cost[
                truck
            ]
            self.pickups.total_cost += self.pickups.cost[truck] + fixed_cost
            self.deliveries.total_cost += self.deliveries.cost[truck]

    def costs(self) -> tuple[float, float]:
        """For driving and drivers, and for the trucks used."""
        driving = float(np.sum(self.pickups.cost) + np.sum(self.deliveries.cost))
        fixed = float(np.sum(np.sign(self.pickups.tours_of) * self.day.fixed_cost))
        return driving + self.hours.total_wages, fixed

    def tours(self) -> int:
        return int(self.pickups.driving + self.deliveries.driving)

    def stops(self) -> int:
        return int(np.sum(self.pickups.size) + np.sum(self.deliveries.size))

    def fullness(self) -> float:
        """The share of the whole fleet's capacity that the busier side uses."""
        room = min(np.sum(self.pickups.room), np.sum(self.deliveries.room))
        return float(1 - room / (np.sum(self.day.capacity) + self.day.slack))

    def rings(self) -> NDArray[np.int32]:
        return np.array([self.pickups.after, self.deliveries.after])

    def profit(self) -> cython.double:
        wages: cython.double = self.hours.total_wages + self.waiting_wages
        return self.margin - self.pickups.total_cost - self.deliveries.total_cost - wages

    def score(self) -> cython.double:
        """The profit, less the price of any changes."""
        if not self.change_price:
            return self.profit()
        changes: cython.int = self.pickups.changes.total + self.deliveries.changes.total
        dear: cython.int = max(0, changes - self._cheap_changes())
        weight = dear + CHEAP_SHARE * (changes - dear) + CHANGES_A_LET_DOWN * self.let_down
        return self.profit() - self.change_price * weight

    def next_change_price(self) -> cython.double:
        changes: cython.int = self.pickups.changes.total + self.deliveries.changes.total
        return self.change_price * (CHEAP_SHARE if changes < self._cheap_changes() else 1.0)

    def _cheap_changes(self) -> cython.int:
        return CHANGES_TO_MAKE_ROOM * max(0, self.served - self.planned)

    def energy(self) -> cython.double:
        """What the annealing makes small: the priced faults, less the profit."""
        energy: cython.double = self._budget_cost(self.spent) + self.total_absence - self.score()
        energy -= self.rebate * (self.pickups.total_half_used + self.deliveries.total_half_used)
        energy += self.room_price * self.goods
        energy += self.toll * (self.pickups.driving + self.deliveries.driving)
        if self.pickups.delays + self.deliveries.delays:
            delay = self.pickups.total_delay + self.deliveries.total_delay
            energy += delay * self.delay_price.value
        if self.pickups.clashes + self.deliveries.clashes:
            clash = self.pickups.total_clash + self.deliveries.total_clash
            energy += clash * self.clash_price.value
        energy += (
            self.pickups.overload.total + self.deliveries.overload.total
        ) * self.overload_price.value
        if self.hours.overtimes:
            energy += self.hours.total_overtime * self.delay_price.value
        return energy + self.overrun * self.overrun_price.value

    def keeps_rules(self) -> cython.bint:
        """All of them, but for required orders that are `missing`."""
        return (
            self.pickups.delays + self.deliveries.delays + self.hours.overtimes == 0
            and self.overrun == 0
            and self.pickups.overload.trucks + self.deliveries.overload.trucks == 0
            and self.pickups.clashes + self.deliveries.clashes == 0
            and self.spent <= self.day.budget + self.day.slack
        )

    def _budget_cost(self, spent: cython.double) -> cython.double:
        """Money within the budget has a price too, while the search is young.

        Otherwise every change of orders would have to use up the budget again to the last coin
        before it could be accepted, and the choice of orders would freeze long before the tours.
        """
        within, over = min(spent, self.day.budget), max(0.0, spent - self.day.budget)
        return self.overspend_price.value * (self.leftover_share * within + over)

    def worth(self, order: cython.int) -> cython.double:
        """The most that it pays to spend on driving to an order."""
        without = self.spent - (self.day.purchase[order] if self.is_served(order) else 0.0)
        funding = self._budget_cost(without + self.day.purchase[order]) - self._budget_cost(without)
        earns: cython.double = self.day.margin[order] + self.absence_price[order]
        was_planned: cython.int = self.was_planned[order]
        earns += self.change_price * CHANGES_A_LET_DOWN * was_planned
        room: cython.double = self.room_price * self.day.quantity[order]
        return earns - funding - room

    def adapt_prices(self, step: cython.double) -> cython.void:
        delays = self.pickups.delays + self.deliveries.delays + self.hours.overtimes
        self.delay_price.adapt(delays > 0, step)
        if self.has_timetable:
            self.overrun_price.adapt(self.overrun > 0, step)
        self.clash_price.adapt(self.pickups.clashes + self.deliveries.clashes > 0, step)
        overloads = self.pickups.overload.trucks + self.deliveries.overload.trucks
        self.overload_price.adapt(overloads > 0, step)
        self.overspend_price.adapt(self.spent > self.day.budget + self.day.slack, step)
        if self.missing and self.outsiders:
            # A required order grows dearer while it waits, until an easier one makes way for it.
            order = self.roster[self.served + self.waiting_turn % self.outsiders]
            self.waiting_turn += 1
            if self.day.required[order]:
                rise = step * self.absence_step * self.outsiders / min(self.missing, self.outsiders)
                self.absence_price[order] += rise
                self.total_absence += rise
