"""The master LP of column generation: how much of each known tour to drive.

It speaks to HiGHS directly, since it is changed and solved again hundreds of times.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import highspy
import numpy as np

from dockplan.exact.fleet import LEEWAY
from dockplan.exact.highs import cost_unit
from dockplan.exact.networks import BOTH_SIDES
from dockplan.exact.relaxation import Relaxation, Tour
from dockplan.exact.triples import Triple, coefficients
from dockplan.kernel.arrays import F1, F2
from dockplan.kernel.tours.tariff import Tariff

_MOST_LOAD_LIMITS = 12
_PRIMAL, _DUAL = 4, 1

Column = tuple[float, float, float, dict[int, float]]  # cost, low, high, {row: coefficient}


@dataclass(frozen=True, eq=False)
class Prices:
    """The LP's duals. Each kind's trucks earn its `rent`; `refund` is the tolls that a plan may pay."""

    prizes: F2
    tariffs: list[list[Tariff]]  # [side][kind]
    rents: F1
    refund: float


class Master:
    """Rows: each stop; the budget; the fewest tours; each kind's trucks and load limits; triples.

    Columns: two slacks a stop, which hold its prize within a box; orders; trucks; tours.
    """

    def __init__(self, relaxation: Relaxation, typical_costs: Iterable[float]) -> None:
        self.relaxation = relaxation
        self.unit = cost_unit(typical_costs)
        self.tours: list[Tour] = []
        self.triples: list[Triple] = []
        self.shares: F1 = np.zeros(0)
        self.profit = 0.0
        self.is_boxed_in = True
        self._highs = highspy.Highs()
        for name, value in (("output_flag", False), ("threads", 1), ("presolve", "off")):
            self._highs.setOptionValue(name, value)
        self._stops = 2 * relaxation.orders
        self._add_fixed_rows()
        self._add_fixed_columns()
        self._first_triple, self._first_tour = self._highs.getNumRow(), self._highs.getNumCol()

    def set_box(self, centre: F2, width: float) -> None:
        costs = np.concatenate([centre.ravel() + width, width - centre.ravel(), [width * 10] * 2])
        self._highs.changeColsCost(len(costs), _indices(range(len(costs))), costs / self.unit)

    def add_tours(self, tours: Sequence[Tour]) -> None:
        in_triples = coefficients(self.triples, tours, self.relaxation.orders)
        columns = []
        for tour, counts in zip(tours, in_triples.T, strict=True):
            rows = Counter(tour.side * self.relaxation.orders + stop for stop in tour.stops)
            fleet_row = self._fleet_rows[tour.side][tour.kind]
            exceeded = sum(tour.load > limit for limit, _ in self._limits[tour.kind])
            last = fleet_row + len(self._limits[tour.kind])
            rows.update([self._stops + 1 + tour.side, fleet_row, *range(last, last - exceeded, -1)])
            rows.update({self._first_triple + cut: counts[cut] for cut in counts.nonzero()[0]})
            columns.append((tour.cost, 0.0, np.inf, {row: float(n) for row, n in rows.items()}))
        self._add_columns(columns)
        self.tours += tours
        self._highs.setOptionValue("simplex_strategy", _PRIMAL)

    def add_triples(self, triples: Sequence[Triple]) -> None:
        for counts in coefficients(triples, self.tours, self.relaxation.orders):
            (tours,) = counts.nonzero()
            columns = _indices(tours + self._first_tour)
            self._highs.addRow(-np.inf, 1, len(tours), columns, counts[tours].astype(float))
        self.triples += triples
        self._highs.setOptionValue("simplex_strategy", _DUAL)

    def solve(self) -> Prices | None:
        """None if HiGHS fails. `profit` is that of the known tours only, and bounds nothing."""
        self._highs.run()
        if self._highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        solution = self._highs.getSolution()
        values = np.array(solution.col_value)
        self.shares = values[self._first_tour :]
        self.is_boxed_in = bool(values[: 2 * self._stops + 2].max() > 1e-7)
        self.profit = -self.unit * self._highs.getInfo().objective_function_value
        return self._prices(self.unit * np.array(solution.row_dual))

    def shed(self, most_tours: int) -> None:
        """Drop the triples with room to spare and the worst tours; the basis stays as it is."""
        solution = self._highs.getSolution()
        loose = np.array(solution.row_value[self._first_triple :]) < 1 - 1e-3
        reduced = np.array(solution.col_dual[self._first_tour :])
        worst = np.zeros(len(reduced), bool)
        worst[np.argsort(reduced, kind="stable")[most_tours:]] = True
        worst &= reduced > 1e-6
        self._highs.deleteRows(loose.sum(), _indices(loose.nonzero()[0] + self._first_triple))
        self._highs.deleteCols(worst.sum(), _indices(worst.nonzero()[0] + self._first_tour))
        self.triples = [self.triples[cut] for cut in np.flatnonzero(~loose)]
        self.tours = [self.tours[tour] for tour in np.flatnonzero(~worst)]
        self.shares = self.shares[~worst]

    def _add_fixed_rows(self) -> None:
        relaxation, tables = self.relaxation, self.relaxation.tables
        self._budget_unit = max(tables.purchase.max(), LEEWAY)
        budget = min(tables.budget + LEEWAY, tables.purchase.sum() + self._budget_unit)
        rows = [(0.0, 0.0)] * self._stops + [(-np.inf, budget / self._budget_unit)]
        rows += [(relaxation.fewest_tours, np.inf)] * 2
        all_limits = [kind.load_limits() for kind in relaxation.kinds]
        self._limits = [some[:: 1 + len(some) // _MOST_LOAD_LIMITS] for some in all_limits]
        self._fleet_rows: list[list[int]] = [[], []]
        for side in BOTH_SIDES:
            for limits in self._limits:
                self._fleet_rows[side].append(len(rows))
                rows += [(-np.inf, 0), *((-np.inf, trucks) for _, trucks in limits)]
        for low, high in rows:
            self._highs.addRow(low, high, 0, [], [])

    def _add_fixed_columns(self) -> None:
        relaxation, tables = self.relaxation, self.relaxation.tables
        slacks = [{row: sign} for sign in (1.0, -1.0) for row in range(self._stops)]
        slacks += [{self._stops + 1 + side: 1.0} for side in BOTH_SIDES]
        columns: list[Column] = [(0, 0, np.inf, rows) for rows in slacks]
        for i in range(relaxation.orders):
            spent = tables.purchase[i] / self._budget_unit
            rows = {i: -1.0, relaxation.orders + i: -1.0, self._stops: spent}
            columns.append((-tables.margin[i], tables.required[i], relaxation.servable[i], rows))
        for number, kind in enumerate(relaxation.kinds):
            rows = {self._fleet_rows[side][number]: -1.0 for side in BOTH_SIDES}
            columns += [(cost, 0, count, rows) for cost, count in Counter(kind.fixed_costs).items()]
        self._add_columns(columns)

    def _add_columns(self, columns: Sequence[Column]) -> None:
        if not columns:
            return
        costs, lows, highs = np.array([column[:3] for column in columns], float).T.copy()
        starts = _indices(np.cumsum([0, *(len(column[3]) for column in columns[:-1])]))
        rows = _indices(row for column in columns for row in column[3])
        values = np.array([value for column in columns for value in column[3].values()])
        self._highs.addCols(
            len(columns), costs / self.unit, lows, highs, len(rows), starts, rows, values
        )

    def _prices(self, duals: F1) -> Prices:
        """Signs are forced, so that rounding in the LP cannot make the bound invalid."""
        prizes, tolls = duals[: self._stops].reshape(2, -1), np.maximum(0, -duals)
        bonus = np.maximum(0, duals[self._stops + 1 : self._stops + 3])
        refund = tolls[self._first_triple :].sum() - bonus.sum() * self.relaxation.fewest_tours
        tariffs: list[list[Tariff]] = [[], []]
        for side in BOTH_SIDES:
            cuts = [
                (triple.orders, toll)
                for triple, toll in zip(self.triples, tolls[self._first_triple :], strict=True)
                if triple.side == side and toll > 0
            ]
            triples = np.array([orders for orders, _ in cuts], np.int32).reshape(-1, 3)
            triple_tolls = np.array([toll for _, toll in cuts], float)
            for row, limits in zip(self._fleet_rows[side], self._limits, strict=True):
                loads, trucks = np.array(limits, float).reshape(-1, 2).T.copy()
                load_tolls = tolls[row + 1 : row + 1 + len(limits)]
                refund += load_tolls @ trucks
                toll = tolls[row] - bonus[side]
                tariffs[side].append(
                    Tariff(prizes[side], toll, loads, load_tolls, triples, triple_tolls)
                )
        return Prices(prizes, tariffs, tolls[self._fleet_rows].sum(axis=0), float(refund))


def _indices(numbers: Iterable[int]) -> np.typing.NDArray[np.int32]:
    return np.fromiter(numbers, np.int32)
