# cython: infer_types=True
"""Two trucks trade tours, or the ends of their tours, on one side of the dock."""

import cython

if not cython.compiled:
    from dockplan.kernel.lns.state.tours import Tours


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
    tours.journal.note(first)
    tours.journal.note(second)
    other.journal.note(first)
    other.journal.note(second)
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
