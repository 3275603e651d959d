"""The master problem's dual values, as they bear on a tour in one network."""

from dataclasses import dataclass

from dockplan.kernel.arrays import F1, F2, I2


@dataclass(frozen=True, eq=False)
class Duals:
    """Gives a tour's reduced cost: its legs, less its orders' duals, plus the other duals."""

    legs: F2  # [from, to]: the network's costs, changed by the cuts
    order_duals: F1  # [order]
    truck_dual: float  # on every tour
    load_limits: F1
    load_duals: F1  # 0 or more, on a tour whose load is over that limit
    time_limits: F1
    time_duals: F1  # 0 or more, on a tour that is back after that limit
    triples: I2  # [cut, 3]: the orders of each subset-row cut
    triple_duals: F1  # 0 or more, for every second visit to that triple
    deadlines: F2  # [order, rank]: rising, and infinite at the last
    deadline_duals: F2  # 0 or more, on a tour with the order that is back after that deadline
