# cython: infer_types=True
"""A cheap feasible insertion of one order into a plan in which no other stop moves.

It tries the search's own insertion with either stop first, and with the goods staying on board or
not. That finds most ways but not all, so finding none proves nothing.
"""

from collections.abc import Iterator

import cython
import numpy as np

if not cython.compiled:
    from dockplan.kernel.rounds.recreate import RoundsRecreate
    from dockplan.kernel.rounds.solution import RoundsSolution

# Far above any true cost, and far below that of breaking a hard rule.
FEASIBLE = 1e80
# The cheapest position may fail at the doors or for a break. Later tries overlook this share.
BLINK = 0.4


def insertions(recreate: RoundsRecreate, order: cython.int, retries: int) -> Iterator[float]:
    """Yields what each way found costs. Until the next, the solution has the order in that way."""
    solution: RoundsSolution = recreate.solution
    profit = solution.totals().profit + solution.day.margin[order]
    ways = 4 if solution.data.is_ours[2 * order] and solution.data.is_ours[2 * order + 1] else 1
    was_refused = False
    for attempt in range(ways + retries):
        if attempt >= ways and not was_refused:
            return
        recreate.begin()
        recreate.consider_all_trucks()
        recreate.inserter.blink = BLINK if attempt >= ways else 0.0
        if recreate.add_stops(2 * order + attempt % 2, attempt % 4 < 2, FEASIBLE):
            solution.selection.set_served(order, True)
            if recreate.finish():
                solution.timer.retime(0.0)
            if solution.totals().is_feasible:
                yield profit - solution.totals().profit
            else:
                was_refused = True
        solution.undo()


def rounds_of_trucks(solution: RoundsSolution, order: cython.int) -> dict[int, int]:
    """Gives the trucks that make an order's stops, the pickup's first, each with its rounds."""
    trips = np.asarray(solution.trips.trip_of)[2 * order : 2 * order + 2]
    trucks = np.asarray(solution.trips.truck_of)[trips[trips >= 0]].tolist()
    return {truck: solution.trips.rounds(truck) for truck in trucks}
