# cython: infer_types=True
"""The first half of an iteration: one of a few operators takes stops out and queues them."""

import cython

from dockplan.kernel.lns.setup import Setup

if not cython.compiled:
    from dockplan.kernel.lns.choice import Chooser
    from dockplan.kernel.lns.insertion import Inserter
    from dockplan.kernel.lns.recreate import Recreate
    from dockplan.kernel.lns.strings import cut, cut_both_sides, cut_near
    from dockplan.kernel.lns.swaps import exchange_tails

OPERATORS = (
    "Remove pickup strings",
    "Remove delivery strings",
    "Remove strings on both sides",
    "Change the orders",
    "Empty a truck",
    "Swap tours",
    "Swap the ends of two tours",
)
PICKUP_STRINGS = cython.declare(cython.int, 0)
DELIVERY_STRINGS = cython.declare(cython.int, 1)
BOTH_SIDES = cython.declare(cython.int, 2)
CHANGE_ORDERS = cython.declare(cython.int, 3)
EMPTY_TRUCK = cython.declare(cython.int, 4)
SWAP_TOURS = cython.declare(cython.int, 5)
SWAP_TAILS = cython.declare(cython.int, 6)

# Each is the chance of an operator, given that none above it was chosen.
CHANGE_ORDERS_SHARE = cython.declare(cython.double, 0.25)
EMPTY_TRUCK_SHARE = cython.declare(cython.double, 0.02)
BOTH_SIDES_SHARE = cython.declare(cython.double, 0.1)
SWAP_TOURS_SHARE = cython.declare(cython.double, 0.12)
SWAP_TAILS_SHARE = cython.declare(cython.double, 0.05)
BIG_SHARE = cython.declare(cython.double, 0.05)
UPGRADE = cython.declare(cython.double, 4)
CHOICE_SIZE = cython.declare(cython.double, 0.4)


@cython.final
@cython.cclass
class Ruin:
    def __init__(self, recreate: Recreate, setup: Setup, removed: float) -> None:
        self.day, self.draft, self.chance = recreate.day, recreate.draft, recreate.chance
        self.recreate, self.chooser = recreate, Chooser(recreate, setup)
        self.removed, self.has_choice = removed, setup.has_choice
        self.pickup_share = setup.pickup_share
        # What the last ruin asks of the acceptance test: a factor on the temperature, and money.
        self.heat, self.reluctance = 1.0, 0.0

    def run(self) -> cython.int:
        """Apply one operator, and give its place in OPERATORS."""
        self.recreate.begin()
        self.heat = 1.0
        self.reluctance = 0.0
        may_choose: cython.bint = self.has_choice or self.draft.missing > 0
        if self.draft.served == 0 or (may_choose and self.chance.uniform() < CHANGE_ORDERS_SHARE):
            self.chooser.change_orders(self.removed * CHOICE_SIZE)
            return CHANGE_ORDERS
        seed = self.draft.roster[self.chance.below(self.draft.served)]
        if self.chance.uniform() < EMPTY_TRUCK_SHARE:
            self._empty_truck(seed)
            return EMPTY_TRUCK
        if self.chance.uniform() < BOTH_SIDES_SHARE:
            cut_both_sides(self.recreate, seed, self.removed * (0.3 + self.chance.uniform()))
            return BOTH_SIDES
        # The side with the longer drives has more to gain, and larger steps to take.
        if self.chance.uniform() < self.pickup_share:
            self.heat = 2 * self.pickup_share
            return self._on_one_side(self.recreate.pickups, seed, PICKUP_STRINGS)
        self.heat = 2 * (1 - self.pickup_share)
        return self._on_one_side(self.recreate.deliveries, seed, DELIVERY_STRINGS)

    def _on_one_side(
        self, side: Inserter, seed: cython.int, strings_operator: cython.int
    ) -> cython.int:
        if self.chance.uniform() < SWAP_TOURS_SHARE:
            self._swap_tours(side, seed)
            return SWAP_TOURS
        if self.chance.uniform() < SWAP_TAILS_SHARE:
            self._swap_tails(side, seed)
            return SWAP_TAILS
        scale: cython.double = 2.5 if self.chance.uniform() < BIG_SHARE else 1.0
        cut_near(self.recreate, side, seed, self.removed * scale)
        return strings_operator

    def _empty_truck(self, seed: cython.int) -> cython.void:
        """A fixed cost is saved only when both of a truck's tours go at once."""
        giver = self.draft.pickups.truck_of[seed]
        taker = self.draft.deliveries.truck_of[seed]
        truck = giver if self.chance.below(2) else taker
        self._cut_tour(self.recreate.pickups, truck)
        self._cut_tour(self.recreate.deliveries, truck)
        if self.has_choice and self.chance.below(2):
            for index in range(self.recreate.queued):
                self.draft.drop(self.recreate.queue[index])
            if self.draft.outsiders:
                place = self.draft.served + self.chance.below(self.draft.outsiders)
                self.chooser.invite_outsiders(self.draft.roster[place])
        cut_both_sides(self.recreate, seed, self.removed / 4)

    def _cut_tour(self, side: Inserter, truck: cython.int) -> cython.void:
        if side.tours.size[truck]:
            first = side.tours.after[self.day.orders + truck]
            cut(self.recreate, side, first, side.tours.size[truck])

    def _swap_tours(self, side: Inserter, seed: cython.int) -> cython.void:
        """Which truck drives a tour decides what stays on board, and what room is wasted."""
        first = side.tours.truck_of[seed]
        second = side.other.truck_of[seed]
        if second == first or self.chance.below(2):
            second = self.chance.below(self.day.trucks)
        # Room is worth most on long tours. Left to chance, the large trucks would stand idle.
        smaller = self.day.capacity[first] - self.day.capacity[second]
        if smaller != 0:
            longer = side.tours.cost[first] / max(self.day.cost_per_km[first], 1e-300)
            longer -= side.tours.cost[second] / max(self.day.cost_per_km[second], 1e-300)
            share = smaller / (self.day.capacity[first] + self.day.capacity[second])
            cost_per_km = self.day.cost_per_km[first] + self.day.cost_per_km[second]
            self.reluctance = max(0.0, UPGRADE * share * longer * cost_per_km)
        self._trade(side, self.day.orders + first, self.day.orders + second)
        if self.chance.below(3) == 0:
            if side is self.recreate.pickups:
                self._trade(
                    self.recreate.deliveries, self.day.orders + first, self.day.orders + second
                )
            else:
                self._trade(
                    self.recreate.pickups, self.day.orders + first, self.day.orders + second
                )
        if self.chance.below(2):
            cut_near(self.recreate, side, seed, self.removed / 2)

    def _swap_tails(self, side: Inserter, seed: cython.int) -> cython.void:
        """Drive on from the seed to a neighbour in another tour: too long a string to remove."""
        side.neighbours.find(seed)
        stop = side.neighbours.nearest[seed, self.chance.below(min(20, side.neighbours.width))]
        if side.tours.truck_of[stop] >= 0:
            self._trade(side, seed, side.tours.before[stop])
        if self.chance.below(2):
            cut_near(self.recreate, side, seed, self.removed / 2)

    def _trade(self, side: Inserter, first_end: cython.int, second_end: cython.int) -> cython.void:
        """Exchange what follows two nodes, and take out stops until both loads fit."""
        if not exchange_tails(side.tours, side.other, first_end, second_end):
            return
        for index in range(side.tours.logged_count):
            truck = side.tours.logged[index]
            while side.tours.room[truck] < 0:
                stop = side.tours.after[self.day.orders + truck]
                for _ in range(self.chance.below(side.tours.size[truck])):
                    stop = side.tours.after[stop]
                cut(self.recreate, side, stop, 1)
                side.shortlist.add_around(stop)
