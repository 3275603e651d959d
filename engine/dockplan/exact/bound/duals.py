"""The master's duals, as the pricing and the Lagrangian bound need them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from dockplan.exact.bound.cut_rows import (
    Entries,
    HandOverCut,
    Moment,
    Row,
    Triple,
    lower_limit,
    membership,
    on_clock,
    order_factors,
)
from dockplan.exact.relaxed_day.tours import Relaxation
from dockplan.kernel.arrays import F1, F2
from dockplan.kernel.tours.duals import Duals

LoadToll = tuple[float, int, float]  # the load, how many trucks can exceed it, the toll for that


@dataclass(frozen=True, eq=False)
class Prices:
    """All but the prizes are 0 or more. Any such figures give a valid bound."""

    prizes: F2  # [side, order]
    truck_tolls: F2  # [side, kind]
    load_tolls: Sequence[Sequence[Sequence[LoadToll]]]  # [side][kind]
    rows: Sequence[tuple[Row, float]]

    def charges(self) -> F1:
        """What each order pays if it is served."""
        charges: F1 = self.prizes.sum(axis=0)
        for row, price in self.rows:
            for order, factor in order_factors(row):
                charges[order] -= price * factor
        return charges

    def refund(self) -> float:
        """The most that a plan can pay in tolls for loads and rows."""
        loads = [toll for side in self.load_tolls for kind in side for toll in kind]
        return sum(trucks * toll for _, trucks, toll in loads) - sum(
            price * lower_limit(row) for row, price in self.rows
        )

    def duals(self, relaxation: Relaxation, side: int, kind: int) -> Duals:
        moments = [(r, p) for r, p in self.rows if isinstance(r, Moment) and r.kind == kind]
        own = [(r, p) for r, p in self.rows if isinstance(r, Triple | Entries) and r.side == side]
        triples = [(row.orders, price) for row, price in own if isinstance(row, Triple)]
        entries = [(r, p) for r, p in own if isinstance(r, Entries) and r.kind in (None, kind)]
        legs = relaxation.networks[side][kind].cost
        if entries:
            inside = membership([row for row, _ in entries], relaxation.orders)
            rewards = np.array([row.sign * price for row, price in entries])
            legs = legs - (~inside.T * rewards) @ inside
        loads, _, load_tolls = np.array(self.load_tolls[side][kind], float).reshape(-1, 3).T.copy()
        deadlines, deadline_tolls = self._deadlines(side)
        return Duals(
            deadlines=deadlines,
            deadline_duals=deadline_tolls,
            legs=legs,
            order_duals=self.prizes[side],
            truck_dual=self.truck_tolls[side, kind],
            load_limits=loads,
            load_duals=load_tolls,
            time_limits=np.array([on_clock(side, moment.time) for moment, _ in moments], float),
            time_duals=np.array([price for _, price in moments], float),
            triples=np.array([orders for orders, _ in triples], np.int32).reshape(-1, 3),
            triple_duals=np.array([price for _, price in triples], float),
        )

    def _deadlines(self, side: int) -> tuple[F2, F2]:
        by_order: list[list[tuple[float, float]]] = [[] for _ in self.prizes[side]]
        for row, price in self.rows:
            if isinstance(row, HandOverCut):
                by_order[row.order].append((on_clock(side, row.time), price))
        table = np.full((2, len(by_order), 1 + max(map(len, by_order))), np.inf)
        for order, own in enumerate(by_order):
            table[:, order, : len(own)] = np.array(sorted(own)).reshape(-1, 2).T
        return table[0], table[1]
