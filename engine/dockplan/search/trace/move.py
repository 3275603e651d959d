"""One move of a search, as it is shown."""

from dataclasses import dataclass

from dockplan.model.day.instance import Side
from dockplan.model.plan.routes import Plan


@dataclass(frozen=True)
class ScoredPlan:
    """A plan and its fitness (26): the profit, less penalties for the three violations.

    `spent` is there for a method whose penalties also put a price on money within the budget.
    """

    plan: Plan
    feasible: bool
    profit: float
    fitness: float
    lateness: float = 0.0
    overload: float = 0.0
    overspend: float = 0.0
    spent: float | None = None

    @property
    def penalties(self) -> float:
        return self.profit - self.fitness


@dataclass(frozen=True)
class StringPair:
    """One side's sequence and binary string at one moment. `marked` holds the changed positions.

    A gene is an order's number or, from the number of orders up, a separator.
    """

    side: Side
    moment: str
    genes: tuple[int, ...]
    bits: tuple[bool, ...]
    marked: frozenset[int]


@dataclass(frozen=True)
class TracedMove:
    """`line` is the line of the method's loop that made it, and `place` gives its counters.

    A move that builds a solution from nothing has no `before`. Where repair follows an operator,
    `alone` is the operator's change by itself, with the pickups as they were.
    """

    number: int
    operator: str
    explanation: str
    sentence: str
    kept: bool
    new_best: bool
    before: ScoredPlan | None
    after: ScoredPlan
    strings: tuple[StringPair, ...]
    repairs: tuple[str, ...]
    line: int
    place: str
    alone: ScoredPlan | None = None
