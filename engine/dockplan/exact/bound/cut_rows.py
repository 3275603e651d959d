"""The rows that cuts and branches add to the choice of tours."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from dockplan.exact.relaxed_day.networks import PICKUP
from dockplan.exact.relaxed_day.tours import RelaxedTour
from dockplan.kernel.arrays import F2


@dataclass(frozen=True)
class Triple:
    """A subset-row cut: of three orders, at most one tour on a side can carry two."""

    side: int
    orders: tuple[int, ...]


@dataclass(frozen=True)
class Entries:
    """sign × (how often tours enter a set of stops) + Σ factor × served ≥ least.

    It counts the tours of one side, and of one kind of truck if it names one. Entering the set
    of all stops counts tours; with no stops, the row speaks of the served orders alone.
    """

    side: int = 0
    stops: tuple[int, ...] = ()
    least: float = 0.0
    factors: tuple[tuple[int, float], ...] = ()
    sign: int = 1
    kind: int | None = None

    def branches(self, value: float) -> tuple["Entries", "Entries"]:
        """The left-hand side, a whole number in any plan, is above `value` or below it."""
        negated = tuple((order, -factor) for order, factor in self.factors)
        below = replace(self, least=-np.floor(value), factors=negated, sign=-self.sign)
        return replace(self, least=np.floor(value) + 1), below


@dataclass(frozen=True)
class Moment:
    """At any time, a truck is on its pickup tour or on its delivery tour, and not on both."""

    kind: int
    trucks: int
    time: float


@dataclass(frozen=True)
class HandOverCut:
    """An order's pickup tour is not back after this time if its delivery tour leaves before it."""

    order: int
    time: float


Row = Triple | Entries | Moment | HandOverCut


def on_clock(side: int, time: float) -> float:
    """From the dock's clock to a side's, or back: that of deliveries runs backwards."""
    return time if side == PICKUP else -time


def order_factors(row: Row) -> tuple[tuple[int, float], ...]:
    """The row's factor on each order that it speaks of being served."""
    if isinstance(row, HandOverCut):
        return ((row.order, 1.0),)
    return row.factors if isinstance(row, Entries) else ()


def lower_limit(row: Row) -> float:
    """Every row is written as "at least", so the others are negated."""
    if isinstance(row, Entries):
        return row.least
    if isinstance(row, Moment):
        return -row.trucks
    return -1.0 if isinstance(row, Triple) else 0.0


def visit_table(tours: Sequence[RelaxedTour], orders: int) -> NDArray[np.int16]:
    """Visits by [side, order, tour]."""
    visits = np.zeros((2 * orders, len(tours)), np.int16)
    rows = [tour.side * orders + stop for tour in tours for stop in tour.stops]
    columns = np.repeat(np.arange(len(tours)), [len(tour.stops) for tour in tours])
    np.add.at(visits, (np.array(rows, int), columns), np.int16(1))
    return visits.reshape(2, orders, len(tours))


def membership(rows: Sequence[Entries], orders: int) -> NDArray[np.bool_]:
    """By [row, stop], the dock included."""
    inside = np.zeros((len(rows), orders + 1), bool)
    for number, row in enumerate(rows):
        inside[number, list(row.stops)] = True
    return inside


def coefficients(rows: Sequence[Row], tours: Sequence[RelaxedTour], orders: int) -> F2:
    """By [row, tour]."""
    table = np.zeros((len(rows), len(tours)))
    if not table.size:
        return table
    if triples := {n: row for n, row in enumerate(rows) if isinstance(row, Triple)}:
        sides = np.array([[triple.side] for triple in triples.values()])
        members = np.array([triple.orders for triple in triples.values()])
        table[list(triples)] = -(visit_table(tours, orders)[sides, members].sum(axis=1) // 2)
    if entries := {n: row for n, row in enumerate(rows) if isinstance(row, Entries)}:
        table[list(entries)] = _entry_counts(list(entries.values()), tours, orders)
    side_of, kind_of, back = np.array([(t.side, t.kind, t.back) for t in tours]).T
    clock = np.where(side_of == PICKUP, 1, -1)
    visits = visit_table(tours, orders).sum(axis=0)
    for n, row in enumerate(rows):
        if isinstance(row, Moment):
            table[n] -= (kind_of == row.kind) & (back > clock * row.time)
        elif isinstance(row, HandOverCut):
            table[n] -= visits[row.order] * (back > clock * row.time)
    return table


def _entry_counts(rows: Sequence[Entries], tours: Sequence[RelaxedTour], orders: int) -> F2:
    path = [stop for tour in tours for stop in (orders, *tour.stops)]
    inside = membership(rows, orders)[:, path]
    starts = np.cumsum([0, *(len(tour.stops) + 1 for tour in tours[:-1])])
    counts = np.add.reduceat(inside[:, 1:] & ~inside[:, :-1], starts, axis=1, dtype=np.int16)
    sides, kinds = np.array([(tour.side, tour.kind) for tour in tours]).T
    signs = [
        row.sign * ((sides == row.side) & (True if row.kind is None else kinds == row.kind))
        for row in rows
    ]
    signed: F2 = counts * np.array(signs, float)
    return signed
