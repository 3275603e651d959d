# cython: infer_types=True
"""Ruins in which stops change trucks by the tour, and those that then do not fit are queued."""

import cython

if not cython.compiled:
    from dockplan.kernel.lns.base_ruin import BaseRuin
    from dockplan.kernel.lns.recreate.insertion import Inserter
    from dockplan.kernel.lns.recreate.recreate import Recreate
    from dockplan.kernel.lns.ruin.strings import (
        cut,
        cut_both_sides,
        cut_near,
        cut_tour,
        near_stop,
    )
    from dockplan.kernel.lns.solution.tail_swap import swap_tails

# A larger truck looks among so many stops for tours to take over. A few of theirs can go elsewhere.
GATHERED_FROM = cython.declare(cython.int, 25)
OVERFILL = cython.declare(cython.double, 1.2)


def trade(
    recreate: Recreate, side: Inserter, first_end: cython.int, second_end: cython.int
) -> cython.void:
    """Swaps what follows two nodes, and queues the stops that then do not fit."""
    if swap_tails(side.tours, side.other, first_end, second_end):
        _remove_excess(recreate, side)


def trade_across(
    recreate: Recreate, side: Inserter, first: cython.int, second: cython.int
) -> cython.void:
    """Swaps two trucks' tours on the other side of the dock."""
    docks = side.tours.orders
    if side is recreate.pickups:
        trade(recreate, recreate.deliveries, docks + first, docks + second)
    else:
        trade(recreate, recreate.pickups, docks + first, docks + second)


def _remove_excess(recreate: Recreate, side: Inserter) -> cython.void:
    """Queues the stops that changed trucks may not serve, and excess load that costs too much."""
    penalty = side.costs.load_penalty.value
    for index in range(side.tours.undo_log.count):
        truck = side.tours.undo_log.trucks[index]
        dock = side.tours.orders + truck
        while side.tours.barred_stops[truck]:
            stop = side.tours.successor[dock]
            while side.tours.may_serve(stop, truck):
                stop = side.tours.successor[stop]
            cut(recreate, side, stop, 1)
            side.shortlist.add_around(stop)
        while side.tours.excess_load.excess[truck] > 0:
            stop = side.tours.successor[dock]
            if side.tours.excess_load.excess[truck] * penalty < side.cost_share[stop]:
                break
            for _ in range(side.rng.below(side.tours.size[truck])):
                stop = side.tours.successor[stop]
            if side.tours.fixed[stop]:
                break
            cut(recreate, side, stop, 1)
            side.shortlist.add_around(stop)


def fill_larger_truck(
    recreate: Recreate,
    ruin: BaseRuin,
    side: Inserter,
    seed: cython.int,
    truck: cython.int,
) -> cython.void:
    """Queues a nearby tour or new orders, without which a larger truck does not pay."""
    neighbour = side.tours.truck_of[near_stop(side, seed)]
    if neighbour >= 0 and neighbour != truck:
        cut_tour(recreate, side, neighbour)
        side.shortlist.add_around(seed)
    elif ruin.has_choice:
        cut_both_sides(recreate, seed, 0.0)
        ruin.enqueue_unassigned(seed)


def _gather(recreate: Recreate, side: Inserter, truck: cython.int) -> cython.void:
    """Cuts as many of the nearest tours as the truck has room for: one alone seldom pays."""
    if side.tours.size[truck] == 0:
        return
    seed = side.tours.successor[side.tours.orders + truck]
    room: cython.double = OVERFILL * side.tours.room[truck]
    side.neighbours.find(seed)
    for index in range(1, min(GATHERED_FROM, side.neighbours.width)):
        near = side.tours.truck_of[side.neighbours.nearest[seed, index]]
        if near >= 0 and near != truck:
            load: cython.double = side.day.capacity[near] - side.tours.room[near]
            if load <= room:
                room -= load
                cut_tour(recreate, side, near)
    side.shortlist.add_around(seed)


def change_fleet(
    recreate: Recreate, side: Inserter, seed: cython.int, removed: cython.double
) -> cython.void:
    """Joins two tours, splits one, or tries another size. Afterwards each gets its best truck."""
    recreate.may_gain_late = True
    truck, docks, variant = side.tours.truck_of[seed], side.tours.orders, side.rng.below(6)
    other = recreate.truck_chooser.idle_of(side.rng.below(recreate.truck_chooser.kinds))
    stop = near_stop(side, seed)
    if variant == 0 and side.tours.truck_of[stop] >= 0:
        swap_tails(side.tours, side.other, seed, side.tours.predecessor[stop])
        recreate.truck_chooser.reassign_changed()
        _remove_excess(recreate, recreate.pickups)
        _remove_excess(recreate, recreate.deliveries)
    elif variant == 1 and other >= 0:
        trade(recreate, side, side.tours.predecessor[seed], docks + other)
    elif variant < 5:
        if other < 0:
            other = side.tours.trucks_by_use[side.rng.below(side.tours.used)]
        trade(recreate, side, docks + truck, docks + other)
        trade_across(recreate, side, truck, other)
        if variant < 4 and side.day.capacity[other] > side.day.capacity[truck]:
            _gather(recreate, recreate.pickups, other)
            _gather(recreate, recreate.deliveries, other)
    cut_near(recreate, side, seed, removed * 1.5 * side.rng.uniform())
