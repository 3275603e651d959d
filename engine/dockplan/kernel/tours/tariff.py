"""What the master problem pays and charges a tour on one network."""

from dataclasses import dataclass

from dockplan.kernel.arrays import F1, I2


@dataclass(frozen=True, eq=False)
class Tariff:
    """A tour's reduced cost is its cost, less its prizes, plus its tolls."""

    prize: F1  # [order]
    toll: float  # on every tour
    load_limits: F1
    load_tolls: F1  # 0 or more, on a tour whose load is over that limit
    triples: I2  # [cut, 3]: orders
    triple_tolls: F1  # 0 or more, for every second visit to that triple
