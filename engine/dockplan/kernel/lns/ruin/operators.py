# cython: infer_types=True
"""Chooses a removal operator at random, by fixed shares, and applies it around a seed order.

Most iterations remove strings of neighbouring stops. The other operators make the changes that are
too large for that: other orders, a truck fewer, or whole tours on other trucks.
"""

import cython
import numpy as np

from dockplan.kernel.lns.setup import Setup

if not cython.compiled:
    from dockplan.kernel.lns.base_ruin import BaseRuin
    from dockplan.kernel.lns.recreate.insertion import Inserter
    from dockplan.kernel.lns.recreate.recreate import Recreate
    from dockplan.kernel.lns.ruin.strings import cut_both_sides, cut_near, cut_tour, near_stop
    from dockplan.kernel.lns.ruin.trades import (
        change_fleet,
        fill_larger_truck,
        trade,
        trade_across,
    )

OPERATORS = (
    "Remove pickup strings",
    "Remove delivery strings",
    "Remove strings on both sides",
    "Change the orders",
    "Empty a truck",
    "Swap tours",
    "Swap the ends of two tours",
    "Change the fleet",
)
PICKUP_STRINGS = cython.declare(cython.int, 0)
DELIVERY_STRINGS = cython.declare(cython.int, 1)
BOTH_SIDES = cython.declare(cython.int, 2)
CHANGE_ORDERS = cython.declare(cython.int, 3)
EMPTY_TRUCK = cython.declare(cython.int, 4)
SWAP_TOURS = cython.declare(cython.int, 5)
SWAP_TAILS = cython.declare(cython.int, 6)
CHANGE_FLEET = cython.declare(cython.int, 7)

# Each is the chance of an operator, given that none above it was chosen.
CHANGE_ORDERS_SHARE = cython.declare(cython.double, 0.25)
EMPTY_TRUCK_SHARE = cython.declare(cython.double, 0.02)
BOTH_SIDES_SHARE = cython.declare(cython.double, 0.1)
CHANGE_FLEET_SHARE = cython.declare(cython.double, 0.15)
SWAP_TOURS_SHARE = cython.declare(cython.double, 0.12)
SWAP_TAILS_SHARE = cython.declare(cython.double, 0.05)

# Long tours change shape through their ends, and pass many unassigned orders.
LONG_CHANGE_ORDERS_SHARE = cython.declare(cython.double, 0.15)
LONG_SWAPS = cython.declare(cython.double, 0.2)
LONG_SWAP_TAILS_SHARE = cython.declare(cython.double, 0.3)
LONG_UNASSIGNED_SHARE = cython.declare(cython.double, 0.3)

# Now and then a ruin is this much larger than usual.
LARGE_SHARE = cython.declare(cython.double, 0.05)
LARGE_SIZE = cython.declare(cython.double, 2.5)
ROOM_WEIGHT = cython.declare(cython.double, 8.0)
LARGE_DAY = cython.declare(cython.int, 400)
ITERATIONS_A_REGION = cython.declare(cython.int, 100)


@cython.cclass
class Ruin(BaseRuin):
    """The ruins of a day on which each truck drives one round."""

    def __init__(self, recreate: Recreate, setup: Setup, removed: float) -> None:
        BaseRuin.__init__(self, recreate, setup, removed)
        self.day, self.solution, self.recreate = recreate.day, recreate.solution, recreate
        self.pickup_share = setup.pickup_share
        # Where size costs nothing, any truck that holds a tour is as good as another.
        is_priced = np.ptp(self.day.cost_per_km) > 0 or np.ptp(self.day.fixed_cost) > 0
        self.fleet_share = CHANGE_FLEET_SHARE if is_priced else CHANGE_FLEET_SHARE / 5

    def cut_around(self, order: cython.int, mean_removed: cython.double) -> cython.void:
        cut_both_sides(self.recreate, order, mean_removed)

    def enqueue_near(self, seed: cython.int, wanted: cython.int) -> cython.void:
        if self.recreate.works_on_pickup(seed, self.rng.below(2) > 0):
            self._enqueue_near(self.recreate.pickups, seed, wanted)
        else:
            self._enqueue_near(self.recreate.deliveries, seed, wanted)

    def _enqueue_near(self, side: Inserter, seed: cython.int, wanted: cython.int) -> cython.void:
        side.neighbours.find(seed)
        for index in range(1, side.neighbours.width):
            order = side.neighbours.nearest[seed, index]
            if wanted == 0:
                return
            if self.selection.is_unassigned(order):
                self.recreate.enqueue(order)
                wanted -= 1

    def run(self) -> cython.int:
        """Applies one operator, and gives its place in OPERATORS."""
        self.recreate.begin()
        self.temperature_factor = 1.0
        self.least_gain = 0.0
        may_choose: cython.bint = self.has_choice or self.selection.missing > 0
        share = LONG_CHANGE_ORDERS_SHARE if self.solution.has_long_tours() else CHANGE_ORDERS_SHARE
        if self.selection.served == 0 or (may_choose and self.rng.uniform() < share):
            self.change_orders()
            return CHANGE_ORDERS
        seed = self.selection.orders[self.rng.below(self.selection.served)]
        if self.rng.uniform() < EMPTY_TRUCK_SHARE:
            self._empty_truck(seed)
            return EMPTY_TRUCK
        if self.rng.uniform() < BOTH_SIDES_SHARE:
            cut_both_sides(self.recreate, seed, self.removed * (0.3 + self.rng.uniform()))
            return BOTH_SIDES
        # The side with the longer drives has more to gain, and larger steps to take.
        if self.recreate.works_on_pickup(seed, self.rng.uniform() < self.pickup_share):
            self.temperature_factor = 2 * self.pickup_share
            return self._on_one_side(self.recreate.pickups, seed, PICKUP_STRINGS)
        self.temperature_factor = 2 * (1 - self.pickup_share)
        return self._on_one_side(self.recreate.deliveries, seed, DELIVERY_STRINGS)

    def _on_one_side(
        self, side: Inserter, seed: cython.int, strings_operator: cython.int
    ) -> cython.int:
        """Applies one of the operators that work on pickups alone or on deliveries alone."""
        if self.day.orders > LARGE_DAY:
            seed = self._stay_nearby(side, seed)
        is_long = self.solution.has_long_tours()
        if self.recreate.truck_chooser.kinds > 1 and self.rng.uniform() < self.fleet_share:
            change_fleet(self.recreate, side, seed, self.removed)
            return CHANGE_FLEET
        if self.rng.uniform() < SWAP_TOURS_SHARE * (LONG_SWAPS if is_long else 1.0):
            self._swap_tours(side, seed)
            return SWAP_TOURS
        if self.rng.uniform() < (LONG_SWAP_TAILS_SHARE if is_long else SWAP_TAILS_SHARE):
            self._swap_tails(side, seed)
            return SWAP_TAILS
        scale: cython.double = LARGE_SIZE if self.rng.uniform() < LARGE_SHARE else 1.0
        cut_near(self.recreate, side, seed, self.removed * scale)
        if is_long and self.has_choice and self.rng.uniform() < LONG_UNASSIGNED_SHARE:
            self.enqueue_unassigned(seed)
        return strings_operator

    def _stay_nearby(self, side: Inserter, seed: cython.int) -> cython.int:
        """Moves the seed into the present region, whose distances are in the processor's cache."""
        if self.rng.below(ITERATIONS_A_REGION) == 0:
            side.region = seed
        near = near_stop(side, side.region)
        return near if side.tours.truck_of[near] >= 0 else seed

    def _empty_truck(self, seed: cython.int) -> cython.void:
        """Removes both of a truck's tours, as only that saves its fixed cost."""
        giver = self.solution.pickups.truck_of[seed]
        taker = self.solution.deliveries.truck_of[seed]
        truck = giver if self.recreate.works_on_pickup(seed, self.rng.below(2) > 0) else taker
        cut_tour(self.recreate, self.recreate.pickups, truck)
        cut_tour(self.recreate, self.recreate.deliveries, truck)
        if self.has_choice and self.rng.below(2):
            for index in range(self.recreate.queued):
                self.solution.drop(self.recreate.queue[index])
            if self.selection.unassigned:
                place = self.selection.served + self.rng.below(self.selection.unassigned)
                self.enqueue_unassigned(self.selection.orders[place])
        cut_both_sides(self.recreate, seed, self.removed / 4)

    def _swap_tours(self, side: Inserter, seed: cython.int) -> cython.void:
        """Swaps two trucks' tours, which decides what stays on board and what room is wasted."""
        first = side.tours.truck_of[seed]
        second = side.other.truck_of[seed]
        if second < 0 or second == first or self.rng.below(2):
            second = self.rng.below(self.day.trucks)
        self.least_gain = self._wasted_room(side, first, second)
        docks = self.day.orders
        trade(self.recreate, side, docks + first, docks + second)
        if self.rng.below(3) == 0:
            trade_across(self.recreate, side, first, second)
        if self.day.capacity[second] > self.day.capacity[first] and self.rng.below(2):
            fill_larger_truck(self.recreate, self, side, seed, second)
        if self.rng.below(2):
            cut_near(self.recreate, side, seed, self.removed / 2)

    def _wasted_room(self, side: Inserter, first: cython.int, second: cython.int) -> cython.double:
        """Gives what a swap must gain if it puts the longer tour on the smaller truck.

        Room is worth most on long tours. Left to chance, the large trucks would stand idle.
        """
        if (
            self.day.cost_per_km[first] != self.day.cost_per_km[second]
            or self.day.fixed_cost[first] != self.day.fixed_cost[second]
        ):
            return 0.0
        smaller = self.day.capacity[first] - self.day.capacity[second]
        share = smaller / (self.day.capacity[first] + self.day.capacity[second])
        return max(0.0, ROOM_WEIGHT * share * (side.tours.cost[first] - side.tours.cost[second]))

    def _swap_tails(self, side: Inserter, seed: cython.int) -> cython.void:
        """Drives on from the seed to a neighbour in another tour (2-opt*)."""
        stop = near_stop(side, seed)
        if side.tours.truck_of[stop] >= 0:
            trade(self.recreate, side, seed, side.tours.predecessor[stop])
        if self.rng.below(2):
            cut_near(self.recreate, side, seed, self.removed / 2)
