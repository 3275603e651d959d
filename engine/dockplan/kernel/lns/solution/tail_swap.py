# cython: infer_types=True
"""The 2-opt* move: two trucks swap the ends of their tours on one side of the dock.

    dock - a | b - c        dock - a - e
    dock - d | e       ->   dock - d - b - c

Cut at the dock nodes, it swaps the whole tours.
"""

import cython

if not cython.compiled:
    from dockplan.kernel.lns.solution.tours import Tours


def swap_tails(
    tours: Tours, other: Tours, first_end: cython.int, second_end: cython.int
) -> cython.bint:
    """Swaps all that follows two nodes, unless a stop is pinned. It may overload a truck."""
    first = _truck_at(tours, first_end)
    second = _truck_at(tours, second_end)
    first_length = _free_stops_after(tours, first_end)
    second_length = _free_stops_after(tours, second_end)
    if first == second or first_length < 0 or second_length < 0:
        return False
    tours.undo_log.note(first)
    tours.undo_log.note(second)
    other.undo_log.note(first)
    other.undo_log.note(second)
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
    """Counts the stops that follow a node; -1 if one of them is pinned."""
    count: cython.int = 0
    while tours.successor[node] < tours.orders:
        node = tours.successor[node]
        if tours.pinned[node] >= 0:
            return -1
        count += 1
    return count


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _append(tours: Tours, after: cython.int, count: cython.int, truck: cython.int) -> cython.void:
    """Moves the `count` stops that follow a node to the end of a truck's tour."""
    for _ in range(count):
        stop = tours.successor[after]
        tours.unlink(stop)
        tours.link(stop, tours.predecessor[tours.orders + truck], truck)
