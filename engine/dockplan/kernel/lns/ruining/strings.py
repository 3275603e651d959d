# cython: infer_types=True
"""Removing strings of neighbouring stops, after Christiaens and Vanden Berghe's SISR."""

import cython

if not cython.compiled:
    from dockplan.kernel.lns.reinserting.insertion import Inserter
    from dockplan.kernel.lns.reinserting.recreate import Recreate

LONGEST_STRING = cython.declare(cython.double, 10)
# Longer tours need larger ruins to change shape: so much larger for each stop past a short tour.
SHORT_TOUR = cython.declare(cython.double, 3.5)
GROWTH = cython.declare(cython.double, 0.3)
# In very long tours each insertion is slow, and more iterations beat larger ones.
LONG_SIZE = cython.declare(cython.double, 0.55)
NEAR = cython.declare(cython.int, 20)


def cut_near(
    recreate: Recreate, side: Inserter, seed: cython.int, mean_removed: cython.double
) -> cython.void:
    """Cut a string from each of a few tours that pass near the seed."""
    if side.tours.by_others[seed]:
        side.shortlist.add_around(seed)
        return
    mean_size: cython.double = side.draft.served / max(1.0, side.tours.driving)
    longest: cython.double = min(LONGEST_STRING, mean_size)
    mean_removed *= 1 + GROWTH * side.rng.uniform() * max(0.0, longest - SHORT_TOUR)
    if side.draft.has_long_tours():
        mean_removed *= LONG_SIZE
    strings: cython.double = side.rng.uniform() * (4 * mean_removed / (1 + longest) - 1)
    side.neighbours.find(seed)
    side.cuts += 1
    for index in range(side.neighbours.width):
        stop = side.neighbours.nearest[seed, index]
        truck = side.tours.truck_of[stop]
        if truck < 0 or side.last_cut[truck] == side.cuts:
            continue
        most: cython.double = min(side.tours.size[truck], longest)
        cut(recreate, side, stop, 1 + cython.cast(cython.int, side.rng.uniform() * most))
        side.last_cut[truck] = side.cuts
        strings -= 1
        if strings < 0:
            break
    side.shortlist.add_around(seed)


def cut_both_sides(
    recreate: Recreate, seed: cython.int, mean_removed: cython.double
) -> cython.void:
    """Around both of the seed's stops. An order that loses both of its own is given up for now."""
    cut_near(recreate, recreate.pickups, seed, mean_removed)
    cut_near(recreate, recreate.deliveries, seed, mean_removed)
    for index in range(recreate.queued):
        order = recreate.queue[index]
        if (
            max(recreate.draft.pickups.truck_of[order], recreate.draft.deliveries.truck_of[order])
            < 0
        ):
            recreate.draft.set_served(order, False)


def cut(recreate: Recreate, side: Inserter, stop: cython.int, length: cython.int) -> cython.void:
    """Remove `length` stops in a row about this one; half the time a few in the middle stay."""
    truck = side.tours.truck_of[stop]
    spare = side.tours.size[truck] - length
    kept: cython.int = 0
    kept_from: cython.int = 0
    if length > 1 and spare > 0 and side.rng.below(2):
        kept = 1 + side.rng.below(spare)
        kept_from = 1 + side.rng.below(length - 1)
    first: cython.int = stop
    last: cython.int = stop
    backwards = side.rng.below(length + kept)
    for step in range(length + kept - 1):
        at_the_end: cython.bint = side.tours.after[last] >= side.tours.orders
        if side.tours.before[first] < side.tours.orders and (step < backwards or at_the_end):
            first = side.tours.before[first]
        else:
            last = side.tours.after[last]
    side.shortlist.add(truck)
    side.tours.journal.note(truck)
    for step in range(length + kept):
        following = side.tours.after[first]
        if not (kept_from <= step < kept_from + kept or side.tours.fixed[first]):
            side.tours.unlink(first)
            recreate.enqueue(first)
        first = following
    side.tours.refresh(truck, side.other)


def cut_tour(recreate: Recreate, side: Inserter, truck: cython.int) -> cython.void:
    if side.tours.size[truck]:
        cut(recreate, side, side.tours.after[side.tours.orders + truck], side.tours.size[truck])


def near_stop(side: Inserter, seed: cython.int) -> cython.int:
    """One of the nearest, at random. It may be the seed, or out of the plan."""
    side.neighbours.find(seed)
    rank = side.rng.below(min(NEAR, side.neighbours.width))
    stop: cython.int = side.neighbours.nearest[seed, rank]
    return stop
