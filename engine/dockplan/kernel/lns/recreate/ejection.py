# cython: infer_types=True
"""Ejection chains: a stop takes the place of a nearby one, which then looks for a place itself.

In good plans nearly every truck is full, so the last stop of an iteration seldom fits anywhere.
A short chain of ejections hands the problem on to a smaller stop, which may.
"""

import cython

if not cython.compiled:
    from dockplan.kernel.lns.recreate.insertion import Inserter
    from dockplan.kernel.lns.solution.tours import Tours

CANDIDATES = cython.declare(cython.int, 28)
BLINK = cython.declare(cython.double, 0.1)
# A stop far off its tour's path is little easier to place elsewhere, so most of what ejecting it
# saves counts.
SAVING_SHARE = cython.declare(cython.double, 0.7)


def find_victim(
    side: Inserter,
    order: cython.int,
    spared: cython.int,
    limit: cython.double,
    weight: cython.double,
) -> cython.int:
    """Finds the stop whose place the order takes most cheaply, below the limit; or -1.

    The victim's share of cost, at `weight`, stands for how hard it will be to place. `spared` is
    the stop that has just ejected this one.
    """
    victim: cython.int = -1
    here = side.tours.place[order]
    side.neighbours.find(order)
    # Which stops would leave enough room is as good as random: they are gathered without a branch.
    found: cython.int = 0
    for index in range(1, min(CANDIDATES, side.neighbours.width)):
        stop = side.neighbours.nearest[order, index]
        truck = side.tours.truck_of[stop]
        more = side.day.quantity[order] - side.day.quantity[stop]
        side.with_room[found] = stop
        found += (truck >= 0) & (more <= side.tours.room[max(0, truck)])
    for index in range(found):
        stop = side.with_room[index]
        truck = side.tours.truck_of[stop]
        previous = side.tours.predecessor[stop]
        origin, target = side.tours.place[previous], side.tours.place[side.tours.successor[stop]]
        km: cython.double = side.tours.km_to[here, origin] + side.tours.km_from[here, target]
        km -= SAVING_SHARE * (side.tours.leg[previous] + side.tours.leg[stop])
        km -= (1 - SAVING_SHARE) * side.tours.km_from[origin, target]
        score: cython.double = km * side.day.cost_per_km[truck] + weight * side.cost_share[stop]
        if score >= limit or stop == spared or side.tours.pinned[stop] >= 0:
            continue
        if side.tours.has_fit_rules and not side.tours.fits(order, truck, stop):
            continue
        if _is_on_time(side.tours, order, stop) and side.rng.uniform() >= BLINK:
            limit = score
            victim = stop
    return victim


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _is_on_time(tours: Tours, order: cython.int, victim: cython.int) -> cython.bint:
    """Tells roughly, without check-ins or closed hours, whether the stop fits the victim's gap."""
    pace, here = tours.day.pace[tours.truck_of[victim]], tours.place[order]
    previous, following = tours.predecessor[victim], tours.successor[victim]
    drive = tours.drive_to[here, tours.place[previous]] * pace
    start: cython.double = max(tours.prefix[previous].earliest_end + drive, tours.opens[order])
    onward = tours.service[order] + tours.drive_from[here, tours.place[following]] * pace
    latest: cython.double = min(tours.closes[order], tours.suffix[following].latest_start - onward)
    return start <= latest


def eject(side: Inserter, order: cython.int, victim: cython.int) -> cython.void:
    """Puts the order's stop in the victim's place. The victim's order stays served."""
    truck = side.tours.truck_of[victim]
    previous = side.tours.predecessor[victim]
    side.tours.undo_log.note(truck)
    side.tours.unlink(victim)
    side.shortlist.add(truck)
    side.solution.put(side.tours, side.other, order, previous, truck)
