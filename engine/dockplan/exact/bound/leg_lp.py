"""A bound from single legs and capacity cuts, for tours too long to search one by one.

It forgets the clock, which way a leg is driven, and by which truck. As with the master, the LP only
suggests prices: the bound is worked out from them over all legs, and holds whatever they are.
"""

from dataclasses import dataclass

import highspy
import numpy as np
from numpy.typing import NDArray

from dockplan.exact.bound.cut_rows import Entries, membership
from dockplan.exact.bound.finding_cuts import Mixture, capacity_cuts
from dockplan.exact.bound.lagrangian import best_orders
from dockplan.exact.relaxed_day.networks import BOTH_SIDES, is_open
from dockplan.exact.relaxed_day.tours import Relaxation
from dockplan.exact.relaxed_day.truck_kinds import most_spent
from dockplan.exact.solver.best_so_far import Ledger
from dockplan.kernel.arrays import F1, F2, F3

_LONG_TOUR = 12
_MOST_ORDERS = 400
_FIRST_LEGS_A_STOP = 8
_MOST_PASSES, _PATIENCE = 150, 8
# Of the gap to the plan in hand.
_WORTH_A_PASS = 0.003


@dataclass(frozen=True, eq=False)
class _Legs(Mixture):
    driven: F3  # [side, from, to], the same both ways

    def tours_on(self, side: int) -> float:
        return float(self.driven[side, -1].sum()) / 2

    def flow(self, side: int) -> F2:
        return self.driven[side, :-1, :-1]


def bound_by_legs(ledger: Ledger, relaxation: Relaxation) -> None:
    """Only where the plan in hand has long tours."""
    tours = [
        len(t)
        for r in (ledger.plan.routes if ledger.plan else ())
        for t in (r.pickups, r.deliveries)
        if t
    ]
    if not tours or np.mean(tours) < _LONG_TOUR or relaxation.orders > _MOST_ORDERS:
        return
    program, best, idle_passes = _Program(relaxation), np.inf, 0
    for _ in range(_MOST_PASSES):
        if ledger.closed or idle_passes == _PATIENCE or (bound := program.solve()) is None:
            return
        ledger.count()
        ledger.prove(bound)
        is_lower = best - bound > _WORTH_A_PASS * (bound - ledger.profit)
        best, idle_passes = min(best, bound), 0 if is_lower else idle_passes + 1
        if not program.grow():
            return


class _Program:
    """Rows: two legs at each served stop; the budget; the cuts. Columns: orders, then legs."""

    def __init__(self, relaxation: Relaxation) -> None:
        self._day, tables, orders = relaxation, relaxation.tables, relaxation.orders
        self._cost = _leg_costs(relaxation)
        self._unit = float(np.median(np.append(self._cost[is_open(self._cost)], 1.0))) or 1.0
        # A tour of one stop drives its leg twice.
        self._most = np.triu(is_open(self._cost), 1) * np.append(np.ones(orders), 2.0)
        self._is_in = np.zeros(self._cost.shape, np.bool_)
        self._legs = np.zeros((0, 3), np.intp)
        self._cuts: list[Entries] = []
        self._reduced = self._cost
        self._highs = highs = highspy.Highs()
        for name, value in (("output_flag", False), ("threads", 1), ("presolve", "off")):
            highs.setOptionValue(name, value)
        for _ in range(2 * orders):
            highs.addRow(0, 0, 0, [], [])
        highs.addRow(-np.inf, min(most_spent(tables), tables.purchase.sum() + 1), 0, [], [])
        for order, may in enumerate(relaxation.servable):
            rows, factors = [order, orders + order, 2 * orders], [-2, -2, tables.purchase[order]]
            highs.addCol(
                -tables.margin[order] / self._unit, tables.required[order], may, 3, rows, factors
            )
        rank = self._cost.argsort(axis=2).argsort(axis=2)
        is_first = np.minimum(rank, rank.swapaxes(1, 2)) < _FIRST_LEGS_A_STOP
        is_first[:, :, -1] = True
        self._add_legs(is_first)

    def solve(self) -> float | None:
        """The bound at the LP's prices; None if HiGHS fails."""
        self._highs.run()
        if self._highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        orders, duals = self._day.orders, self._unit * np.array(self._highs.getSolution().row_dual)
        prizes = np.pad(duals[: 2 * orders].reshape(2, -1), ((0, 0), (0, 1)))
        self._reduced = self._cost - prizes[:, :, None] - prizes[:, None, :]
        charges: F1 = 2 * prizes[:, :-1].sum(axis=0)
        refund, tolls = 0.0, np.maximum(duals[2 * orders + 1 :], 0)
        for cut, inside, toll in zip(
            self._cuts, membership(self._cuts, orders), tolls, strict=True
        ):
            if toll:
                self._reduced[cut.side] -= toll * (inside[:, None] != inside) / 2
                refund -= toll * cut.least
                for order, factor in cut.factors:
                    charges[order] -= toll * factor
        gained = float(np.sum(self._most * np.maximum(-self._reduced, 0)))
        rounding = 1e-12 * (gained + abs(refund) + np.abs(prizes).sum())
        return (
            best_orders(self._day.tables, self._day.servable, charges)[0]
            + gained
            + refund
            + float(rounding)
        )

    def grow(self) -> bool:
        """Add the legs that pay, and the cuts that are broken."""
        orders, values = self._day.orders, np.array(self._highs.getSolution().col_value)
        driven = np.zeros(self._cost.shape)
        driven[tuple(self._legs.T)] = values[orders:]
        mixture = _Legs([], np.zeros(0), values[:orders], driven + driven.swapaxes(1, 2))
        cuts = [c for c in capacity_cuts(self._day, mixture, orders // 3) if c not in self._cuts]
        for cut, inside in zip(cuts, membership(cuts, orders), strict=True):
            side, origin, target = self._legs.T
            crossing = np.flatnonzero((side == cut.side) & (inside[origin] != inside[target]))
            columns = np.array(
                [*(order for order, _ in cut.factors), *(orders + crossing)], np.int32
            )
            factors = [*(factor for _, factor in cut.factors), *[0.5] * len(crossing)]
            self._highs.addRow(cut.least, np.inf, len(columns), columns, factors)
        self._cuts += cuts
        return self._add_legs(self._reduced < -1e-6 * self._unit) or bool(cuts)

    def _add_legs(self, wanted: NDArray[np.bool_]) -> bool:
        orders, new = self._day.orders, np.argwhere(wanted & (self._most > 0) & ~self._is_in)
        inside = membership(self._cuts, orders)
        sides = np.array([cut.side for cut in self._cuts])
        for leg in map(tuple, new):
            side, origin, target = leg
            ends = [side * orders + end for end in (origin, target) if end < orders]
            crossed = np.flatnonzero((sides == side) & (inside[:, origin] != inside[:, target]))
            rows = np.array([*ends, *(2 * orders + 1 + crossed)], np.int32)
            factors = [1.0] * len(ends) + [0.5] * len(crossed)
            self._highs.addCol(
                self._cost[leg] / self._unit, 0, self._most[leg], len(rows), rows, factors
            )
            self._is_in[leg] = True
        self._legs = np.concatenate([self._legs, new])
        return len(new) > 0


def _leg_costs(day: Relaxation) -> F3:
    """The least for any truck, either way. A fixed cost is shared by the legs at the dock."""
    cost = np.full((2, day.orders + 1, day.orders + 1), np.inf)
    ours = [kind.may_make for kind in day.kinds if not kind.of_others]
    share = 1 / 4 if np.any(ours, axis=(0, 2)).all() else 1 / 2
    for side in BOTH_SIDES:
        for kind, network in zip(day.kinds, day.networks[side], strict=True):
            own = np.minimum(network.cost, network.cost.T)
            own[:, -1] += share * kind.fixed_costs[0]
            own[-1] = own[:, -1]
            np.minimum(cost[side], own, out=cost[side])
    return cost
