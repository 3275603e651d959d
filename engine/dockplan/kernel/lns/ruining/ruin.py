# cython: infer_types=True
"""The first half of an iteration: one of a few operators takes stops out and queues them."""

import cython

from dockplan.kernel.lns.state.setup import Setup

if not cython.compiled:
    from dockplan.kernel.lns.reinserting.insertion import Inserter
    from dockplan.kernel.lns.reinserting.recreate import Recreate
    from dockplan.kernel.lns.ruining.choice import Chooser
    from dockplan.kernel.lns.ruining.strings import cut, cut_both_sides, cut_near
    from dockplan.kernel.lns.ruining.swaps import exchange_tails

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

# Now and then a ruin is this much larger than usual.
LARGE_SHARE = cython.declare(cython.double, 0.05)
LARGE_SIZE = cython.declare(cython.double, 2.5)
# A change of orders cuts up to four places, so each cut is smaller; more money is at stake in it.
CHOICE_SIZE = cython.declare(cython.double, 0.4)
CHOICE_HEAT = cython.declare(cython.double, 2.5)
ROOM_WEIGHT = cython.declare(cython.double, 8.0)
NEAR = cython.declare(cython.int, 20)
LARGE_DAY = cython.declare(cython.int, 400)
ITERATIONS_A_REGION = cython.declare(cython.int, 100)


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
            self.heat = CHOICE_HEAT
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
        if self.recreate.picks_up(seed, self.chance.uniform() < self.pickup_share):
            self.heat = 2 * self.pickup_share
            return self._on_one_side(self.recreate.pickups, seed, PICKUP_STRINGS)
        self.heat = 2 * (1 - self.pickup_share)
        return self._on_one_side(self.recreate.deliveries, seed, DELIVERY_STRINGS)

    def _on_one_side(
        self, side: Inserter, seed: cython.int, strings_operator: cython.int
    ) -> cython.int:
        if self.day.orders > LARGE_DAY:
            seed = self._stay_nearby(side, seed)
        if self.chance.uniform() < SWAP_TOURS_SHARE:
            self._swap_tours(side, seed)
            return SWAP_TOURS
        if self.chance.uniform() < SWAP_TAILS_SHARE:
            self._swap_tails(side, seed)
            return SWAP_TAILS
        scale: cython.double = LARGE_SIZE if self.chance.uniform() < LARGE_SHARE else 1.0
        cut_near(self.recreate, side, seed, self.removed * scale)
        return strings_operator

    def _stay_nearby(self, side: Inserter, seed: cython.int) -> cython.int:
        """Work in one region for a while: its distances are then still in the processor's cache."""
        if self.chance.below(ITERATIONS_A_REGION) == 0:
            side.region = seed
        side.neighbours.find(side.region)
        near = side.neighbours.nearest[side.region, self.chance.below(NEAR)]
        return near if side.tours.truck_of[near] >= 0 else seed

    def _empty_truck(self, seed: cython.int) -> cython.void:
        """A fixed cost is saved only when both of a truck's tours go at once."""
        giver = self.draft.pickups.truck_of[seed]
        taker = self.draft.deliveries.truck_of[seed]
        truck = giver if self.recreate.picks_up(seed, self.chance.below(2) > 0) else taker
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
        if second < 0 or second == first or self.chance.below(2):
            second = self.chance.below(self.day.trucks)
        self.reluctance = self._wasted_room(side, first, second)
        docks = self.day.orders
        self._trade(side, docks + first, docks + second)
        if self.chance.below(3) == 0:
            if side is self.recreate.pickups:
                self._trade(self.recreate.deliveries, docks + first, docks + second)
            else:
                self._trade(self.recreate.pickups, docks + first, docks + second)
        if self.day.capacity[second] > self.day.capacity[first] and self.chance.below(2):
            self._fill_larger_truck(side, seed, second)
        if self.chance.below(2):
            cut_near(self.recreate, side, seed, self.removed / 2)

    def _wasted_room(self, side: Inserter, first: cython.int, second: cython.int) -> cython.double:
        """Room is worth most on long tours. Left to chance, the large trucks would stand idle."""
        if (
            self.day.cost_per_km[first] != self.day.cost_per_km[second]
            or self.day.fixed_cost[first] != self.day.fixed_cost[second]
        ):
            return 0.0
        smaller = self.day.capacity[first] - self.day.capacity[second]
        share = smaller / (self.day.capacity[first] + self.day.capacity[second])
        return max(0.0, ROOM_WEIGHT * share * (side.tours.cost[first] - side.tours.cost[second]))

    def _fill_larger_truck(
        self, side: Inserter, seed: cython.int, truck: cython.int
    ) -> cython.void:
        """A larger truck pays only once it takes over a nearby tour, or new orders."""
        side.neighbours.find(seed)
        stop = side.neighbours.nearest[seed, self.chance.below(min(NEAR, side.neighbours.width))]
        if side.tours.truck_of[stop] >= 0 and side.tours.truck_of[stop] != truck:
            self._cut_tour(side, side.tours.truck_of[stop])
            side.shortlist.add_around(seed)
        elif self.has_choice:
            cut_both_sides(self.recreate, seed, 0.0)
            self.chooser.invite_outsiders(seed)

    def _swap_tails(self, side: Inserter, seed: cython.int) -> cython.void:
        """Drive on from the seed to a neighbour in another tour: too long a string to remove."""
        side.neighbours.find(seed)
        stop = side.neighbours.nearest[seed, self.chance.below(min(NEAR, side.neighbours.width))]
        if side.tours.truck_of[stop] >= 0:
            self._trade(side, seed, side.tours.before[stop])
        if self.chance.below(2):
            cut_near(self.recreate, side, seed, self.removed / 2)

    def _trade(self, side: Inserter, first_end: cython.int, second_end: cython.int) -> cython.void:
        """Exchange what follows two nodes, and take out the stops that do not fit."""
        if not exchange_tails(side.tours, side.other, first_end, second_end):
            return
        for index in range(side.tours.journal.count):
            truck = side.tours.journal.trucks[index]
            while side.tours.misfits[truck]:
                stop = side.tours.after[self.day.orders + truck]
                while side.tours.suits(stop, truck):
                    stop = side.tours.after[stop]
                cut(self.recreate, side, stop, 1)
                side.shortlist.add_around(stop)
            while side.tours.is_overloaded(truck):
                stop = side.tours.after[self.day.orders + truck]
                for _ in range(self.chance.below(side.tours.size[truck])):
                    stop = side.tours.after[stop]
                cut(self.recreate, side, stop, 1)
                side.shortlist.add_around(stop)
