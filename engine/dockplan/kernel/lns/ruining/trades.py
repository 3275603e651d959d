# cython: infer_types=True
"""Ruins in which stops change trucks by the tour, and those that then do not fit are queued."""

import cython

if not cython.compiled:
    from dockplan.kernel.lns.reinserting.insertion import Inserter
    from dockplan.kernel.lns.reinserting.recreate import Recreate
    from dockplan.kernel.lns.ruining.choice import Chooser
    from dockplan.kernel.lns.ruining.strings import (
        cut,
        cut_both_sides,
        cut_near,
        cut_tour,
        near_stop,
    )
    from dockplan.kernel.lns.ruining.swaps import exchange_tails

# A larger truck looks among so many stops for tours to take over. A few of theirs can go elsewhere.
GATHERED_FROM = cython.declare(cython.int, 25)
OVERFILL = cython.declare(cython.double, 1.2)


def trade(
    recreate: Recreate, side: Inserter, first_end: cython.int, second_end: cython.int
) -> cython.void:
    """Exchange what follows two nodes."""
    if exchange_tails(side.tours, side.other, first_end, second_end):
        _shed(recreate, side)


def trade_across(
    recreate: Recreate, side: Inserter, first: cython.int, second: cython.int
) -> cython.void:
    """Exchange two trucks' tours on the other side of the dock."""
    docks = side.tours.orders
    if side is recreate.pickups:
        trade(recreate, recreate.deliveries, docks + first, docks + second)
    else:
        trade(recreate, recreate.pickups, docks + first, docks + second)


def _shed(recreate: Recreate, side: Inserter) -> cython.void:
    """An overload stays if it costs less than carrying a stop does."""
    price = side.draft.overload_price.value
    for index in range(side.tours.journal.count):
        truck = side.tours.journal.trucks[index]
        dock = side.tours.orders + truck
        while side.tours.misfits[truck]:
            stop = side.tours.after[dock]
            while side.tours.suits(stop, truck):
                stop = side.tours.after[stop]
            cut(recreate, side, stop, 1)
            side.shortlist.add_around(stop)
        while side.tours.overload.excess[truck] > 0:
            stop = side.tours.after[dock]
            if side.tours.overload.excess[truck] * price < side.burden[stop]:
                break
            for _ in range(side.rng.below(side.tours.size[truck])):
                stop = side.tours.after[stop]
            if side.tours.fixed[stop]:
                break
            cut(recreate, side, stop, 1)
            side.shortlist.add_around(stop)


def fill_larger_truck(
    recreate: Recreate, chooser: Chooser, side: Inserter, seed: cython.int, truck: cython.int
) -> cython.void:
    """A larger truck pays only once it takes over a nearby tour, or new orders."""
    neighbour = side.tours.truck_of[near_stop(side, seed)]
    if neighbour >= 0 and neighbour != truck:
        cut_tour(recreate, side, neighbour)
        side.shortlist.add_around(seed)
    elif chooser.has_choice:
        cut_both_sides(recreate, seed, 0.0)
        chooser.invite_outsiders(seed)


def _gather(recreate: Recreate, side: Inserter, truck: cython.int) -> cython.void:
    """Cut as many of the nearest tours as the truck has room for: one alone seldom pays for it."""
    if side.tours.size[truck] == 0:
        return
    seed = side.tours.after[side.tours.orders + truck]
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
    """Join two tours, split one, or try another size. Afterwards each gets its best truck."""
    recreate.refits = True
    truck, docks, way = side.tours.truck_of[seed], side.tours.orders, side.rng.below(6)
    other = recreate.fitter.idle_of(side.rng.below(recreate.fitter.kinds))
    stop = near_stop(side, seed)
    if way == 0 and side.tours.truck_of[stop] >= 0:
        exchange_tails(side.tours, side.other, seed, side.tours.before[stop])
        recreate.fitter.refit_changed()
        _shed(recreate, recreate.pickups)
        _shed(recreate, recreate.deliveries)
    elif way == 1 and other >= 0:
        trade(recreate, side, side.tours.before[seed], docks + other)
    elif way < 5:
        if other < 0:
            other = side.tours.lineup[side.rng.below(side.tours.driving)]
        trade(recreate, side, docks + truck, docks + other)
        trade_across(recreate, side, truck, other)
        if way < 4 and side.day.capacity[other] > side.day.capacity[truck]:
            _gather(recreate, recreate.pickups, other)
            _gather(recreate, recreate.deliveries, other)
    cut_near(recreate, side, seed, removed * 1.5 * side.rng.uniform())
