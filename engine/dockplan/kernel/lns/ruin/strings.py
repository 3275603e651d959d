# cython: infer_types=True
"""String removal, after Christiaens and Vanden Berghe's SISR.

A string is a run of stops in one tour. Cutting one from each of a few tours that pass near a seed
leaves slack in the same area of all of them:

    dock - a - [b - c] - d - dock
    dock - e - [f] - g - [h] - dock     a split string, whose middle stays
"""

import cython

if not cython.compiled:
    from dockplan.kernel.lns.recreate.insertion import Inserter
    from dockplan.kernel.lns.recreate.recreate import Recreate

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
    """Cuts a string from each of a few tours that pass near the seed."""
    if side.tours.by_others[seed]:
        side.shortlist.add_around(seed)
        return
    mean_size: cython.double = recreate.selection.served / max(1.0, side.tours.used)
    longest: cython.double = min(LONGEST_STRING, mean_size)
    mean_removed *= 1 + GROWTH * side.rng.uniform() * max(0.0, longest - SHORT_TOUR)
    if side.solution.has_long_tours():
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
    """Cuts around both of the seed's stops. An order that loses both is unassigned for now."""
    cut_near(recreate, recreate.pickups, seed, mean_removed)
    cut_near(recreate, recreate.deliveries, seed, mean_removed)
    for index in range(recreate.queued):
        order = recreate.queue[index]
        if max(recreate.pickups.tours.truck_of[order], recreate.pickups.other.truck_of[order]) < 0:
            recreate.selection.set_served(order, False)


def cut(recreate: Recreate, side: Inserter, stop: cython.int, length: cython.int) -> cython.void:
    """Removes `length` stops in a row about this one. Half the time a few in the middle stay."""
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
        at_the_end: cython.bint = side.tours.successor[last] >= side.tours.orders
        if side.tours.predecessor[first] < side.tours.orders and (step < backwards or at_the_end):
            first = side.tours.predecessor[first]
        else:
            last = side.tours.successor[last]
    side.shortlist.add(truck)
    side.tours.undo_log.note(truck)
    for step in range(length + kept):
        following = side.tours.successor[first]
        if not (kept_from <= step < kept_from + kept or side.tours.fixed[first]):
            side.tours.unlink(first)
            recreate.enqueue(first)
        first = following
    side.tours.refresh(truck, side.other)


def cut_tour(recreate: Recreate, side: Inserter, truck: cython.int) -> cython.void:
    if side.tours.size[truck]:
        cut(recreate, side, side.tours.successor[side.tours.orders + truck], side.tours.size[truck])


def near_stop(side: Inserter, seed: cython.int) -> cython.int:
    """Draws one of the seed's nearest stops. It may be the seed, or out of the solution."""
    side.neighbours.find(seed)
    rank = side.rng.below(min(NEAR, side.neighbours.width))
    stop: cython.int = side.neighbours.nearest[seed, rank]
    return stop
