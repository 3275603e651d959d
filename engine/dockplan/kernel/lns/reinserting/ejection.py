# cython: infer_types=True
"""Making room: a stop takes the place of a nearby one, which then looks for a place itself.

In good plans nearly every truck is full, so the last stop of an iteration seldom fits anywhere.
A short chain of ejections hands the problem on to a smaller stop, which may.
"""

import cython

if not cython.compiled:
    from dockplan.kernel.lns.reinserting.insertion import Inserter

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
    """The stop whose place the order takes most cheaply, counting its burden at `weight`; or -1."""
    victim: cython.int = -1
    orders = side.tours.orders
    side.neighbours.find(order)
    for index in range(1, min(CANDIDATES, side.neighbours.width)):
        stop = side.neighbours.nearest[order, index]
        truck = side.tours.truck_of[stop]
        if truck < 0 or side.day.quantity[order] - side.day.quantity[stop] > side.tours.room[truck]:
            continue
        previous = side.tours.before[stop]
        origin: cython.int = min(previous, orders)
        target: cython.int = min(side.tours.after[stop], orders)
        km: cython.double = side.tours.km_to[order, origin] + side.tours.km_from[order, target]
        km -= SAVING_SHARE * (side.tours.leg[previous] + side.tours.leg[stop])
        km -= (1 - SAVING_SHARE) * side.tours.km_from[origin, target]
        score: cython.double = km * side.day.cost_per_km[truck] + weight * side.burden[stop]
        if score >= limit or stop == spared or side.tours.pinned[stop] >= 0:
            continue
        if side.tours.has_loads and not side.tours.takes(order, truck, stop):
            continue
        if _is_on_time(side, order, stop, origin, target) and side.rng.uniform() >= BLINK:
            limit = score
            victim = stop
    return victim


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _is_on_time(
    side: Inserter, order: cython.int, victim: cython.int, origin: cython.int, target: cython.int
) -> cython.bint:
    pace = side.day.pace[side.tours.truck_of[victim]]
    arrival = (
        side.tours.leave[side.tours.before[victim]] + side.tours.drive_to[order, origin] * pace
    )
    start: cython.double = max(arrival, side.tours.opens[order])
    onward = side.tours.service[order] + side.tours.drive_from[order, target] * pace
    latest: cython.double = side.tours.latest[side.tours.after[victim]] - onward
    closes: cython.double = side.tours.closes[order]
    return start <= min(closes, latest)


def eject(side: Inserter, order: cython.int, victim: cython.int) -> cython.void:
    truck = side.tours.truck_of[victim]
    previous = side.tours.before[victim]
    side.tours.journal.note(truck)
    side.tours.unlink(victim)
    side.shortlist.add(truck)
    side.draft.put(side.tours, side.other, order, previous, truck)
