"""What the master problem pays and charges a tour on one network."""

from dataclasses import dataclass

from dockplan.kernel.arrays import F1, F2, I2


@dataclass(frozen=True, eq=False)
class Tariff:
    """A tour's reduced cost is what its legs are charged, less its prizes, plus its tolls."""

    legs: F2  # [from, to]: the network's costs, changed by the cuts
    prize: F1  # [order]
    toll: float  # on every tour
    load_limits: F1
    load_tolls: F1  # 0 or more, on a tour whose load is over that limit
    time_limits: F1
    time_tolls: F1  # 0 or more, on a tour that is back after that limit
    triples: I2  # [cut, 3]: orders
    triple_tolls: F1  # 0 or more, for every second visit to that triple
    deadlines: F2  # [order, rank]: rising, and infinite at the last
    deadline_tolls: F2  # 0 or more, on a tour with the order that is back after that deadline
