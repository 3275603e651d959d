# cython: infer_types=True
"""Two trucks trade tours, or the ends of their tours, on one side of the dock."""

import cython
from cython.cimports.libc.math import fabs

if not cython.compiled:
    from dockplan.kernel.lns.draft import Draft
    from dockplan.kernel.lns.tours import Tours

TIDYING_PASSES = cython.declare(cython.int, 4)
MERGES_TRIED = cython.declare(cython.int, 60)


def exchange_tails(
    tours: Tours, other: Tours, first_end: cython.int, second_end: cython.int
) -> cython.bint:
    """Trade all that follows these two nodes, unless a stop is pinned. It may overload a truck."""
    first = _truck_at(tours, first_end)
    second = _truck_at(tours, second_end)
    first_length = _free_stops_after(tours, first_end)
    second_length = _free_stops_after(tours, second_end)
    if first == second or first_length < 0 or second_length < 0:
        return False
    tours.remember(first)
    tours.remember(second)
    other.remember(first)
    other.remember(second)
    _append(tours, second_end, second_length, first)
    _append(tours, first_end, first_length, second)
    tours.refresh(first, other)
    tours.refresh(second, other)
    other.refresh(first, tours)
    other.refresh(second, tours)
    return True


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _truck_at(tours: Tours, node: cython.int) -> cython.int:
    return tours.truck_of[node] if node < tours.orders else node - tours.orders


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _free_stops_after(tours: Tours, node: cython.int) -> cython.int:
    """How many stops follow, or -1 if one of them is pinned."""
    count: cython.int = 0
    while tours.after[node] < tours.orders:
        node = tours.after[node]
        if tours.pinned[node] >= 0:
            return -1
        count += 1
    return count


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _append(tours: Tours, after: cython.int, count: cython.int, truck: cython.int) -> cython.void:
    for _ in range(count):
        stop = tours.after[after]
        tours.unlink(stop)
        tours.link(stop, tours.before[tours.orders + truck], truck)


def tidy(draft: Draft) -> cython.void:
    """Use fewer trucks and hand over fewer goods, wherever that leaves the profit as it is.

    Profit cannot tell such plans apart, but a dock can.
    """
    for _ in range(TIDYING_PASSES):
        changed: cython.bint = False
        for order in range(draft.day.orders):
            if draft.is_served(order):
                giver = draft.pickups.truck_of[order]
                changed |= _try_swap(draft, giver, draft.deliveries.truck_of[order])
        for truck in range(draft.day.trucks):
            changed |= _try_merge(draft, truck)
        if not changed:
            return


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _try_merge(draft: Draft, truck: cython.int) -> cython.bint:
    """Find a truck that only picks up for this one, if it only delivers."""
    if draft.pickups.size[truck] or not draft.deliveries.size[truck]:
        return False
    tried: cython.int = 0
    for index in range(draft.pickups.driving):
        partner = draft.pickups.lineup[(truck + index) % draft.pickups.driving]
        if draft.deliveries.size[partner] == 0:
            if _try_swap(draft, partner, truck):
                return True
            tried += 1
            if tried == MERGES_TRIED:
                break
    return False


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _try_swap(draft: Draft, first: cython.int, second: cython.int) -> cython.bint:
    return _try_side(draft, draft.deliveries, draft.pickups, first, second) or _try_side(
        draft, draft.pickups, draft.deliveries, first, second
    )


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _try_side(
    draft: Draft, tours: Tours, other: Tours, first: cython.int, second: cython.int
) -> cython.bint:
    profit = draft.profit()
    used: cython.int = (tours.tours_of[first] > 0) + (tours.tours_of[second] > 0)
    handed = tours.handed_quantity[first] + tours.handed_quantity[second]
    if not exchange_tails(tours, other, tours.orders + first, tours.orders + second):
        return False
    now_used: cython.int = (tours.tours_of[first] > 0) + (tours.tours_of[second] > 0)
    now_handed = tours.handed_quantity[first] + tours.handed_quantity[second]
    if (
        (now_used < used or (now_used == used and now_handed < handed - draft.day.slack))
        and min(tours.room[first], tours.room[second]) >= 0
        and draft.keeps_rules()
        and fabs(draft.profit() - profit) <= 1e-12 * (tours.total_cost + other.total_cost)
    ):
        draft.commit()
        return True
    draft.undo()
    return False
