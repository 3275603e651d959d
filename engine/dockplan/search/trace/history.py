"""What is kept of every move of a run: a few figures each, to search, tally and plot."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from dockplan.kernel.arrays import F1
from dockplan.model.day.instance import Instance
from dockplan.search.trace.move import TracedMove

ROW = np.dtype(
    [
        ("operator", np.uint8),
        ("kept", np.bool_),
        ("landmark", np.bool_),
        ("improvement", np.bool_),
        ("iteration", np.bool_),
        ("earned", np.float32),
        ("mended", np.float32),
        ("current", np.float64),
        ("best", np.float64),
    ]
)

# The moves to jump to: the method's own kind, a new best plan, and the first of an iteration.
Event = Literal["landmark", "improvement", "iteration"]
Stopped = Callable[[], bool]


@dataclass(frozen=True)
class Tally:
    """The profit added by the accepted moves that earned more than their parent, in two parts.

    `gain` is as much of it as the operator's change would have earned by itself, and `mended` is
    the rest, which came from repair and the new pickups.
    """

    operator: str
    tried: int
    accepted: int
    gain: float
    mended: float


class History(ABC):
    """One thread records while others read: the first `count` rows never change."""

    def __init__(self, instance: Instance, operators: Sequence[str], most_moves: int) -> None:
        self.instance = instance
        self.operators = operators
        self.rows: NDArray[np.void] = np.zeros(most_moves, ROW)
        self.count = 0
        self.complete = False

    @property
    def can_grow(self) -> bool:
        return not self.complete and self.count < len(self.rows)

    @abstractmethod
    def record(self) -> None:
        """Run the search on for a moment. Only while it `can_grow`."""

    @abstractmethod
    def at_hand(self, number: int) -> TracedMove | None:
        """The move, counted from 0, if it can be had at once."""

    @abstractmethod
    def fetch(self, number: int, stopped: Stopped) -> TracedMove | None:
        """The move, however long it takes; None only if stopped."""

    def best_profit(self) -> float | None:
        """Of the moves recorded so far."""
        best = float(self.rows["best"][self.count - 1]) if self.count else math.nan
        return None if math.isnan(best) else best

    def find(self, event: Event, number: int, direction: int) -> int | None:
        """The nearest such move after this one or, with a negative direction, before it."""
        flags = self.rows[event][: self.count]
        flags = flags[number + 1 :] if direction > 0 else flags[:number][::-1]
        if not flags.any():
            return None
        return number + direction * (1 + int(flags.argmax()))

    def tallies(self, number: int) -> list[Tally]:
        """Each operator's record up to and including this move."""
        rows = self.rows[: number + 1]
        operators, kinds = rows["operator"].astype(np.intp), len(self.operators)
        tried = np.bincount(operators, minlength=kinds)
        kept = np.flatnonzero(rows["kept"])
        accepted = np.bincount(operators[kept], minlength=kinds)
        gain = np.bincount(operators[kept], np.maximum(rows["earned"][kept], 0), kinds)
        mended = np.bincount(operators[kept], rows["mended"][kept], kinds)
        own = np.maximum(gain - mended, 0)
        columns = (column.tolist() for column in (tried, accepted, own, mended))
        return [Tally(*row) for row in zip(self.operators, *columns, strict=True) if row[1]]

    def curves(self, points: int) -> tuple[F1, F1, F1]:
        """Move numbers from 1, evenly on a log scale, with the best and the current profit."""
        numbers = np.unique(np.rint(np.geomspace(1, self.count, points)).astype(np.intp)) - 1
        rows = self.rows[numbers]
        return numbers.astype(np.float64) + 1, rows["best"], rows["current"]
