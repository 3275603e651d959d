"""The master LP of column generation: how much of each known tour to drive.

It speaks to HiGHS directly, since it is changed and solved again hundreds of times.
"""

from collections import Counter
from collections.abc import Iterable, Sequence

import highspy
import numpy as np

from dockplan.exact.bound.cut_rows import Entries, Row, coefficients, lower_limit, order_factors
from dockplan.exact.bound.duals import Prices
from dockplan.exact.bound.finding_cuts import Mixture
from dockplan.exact.relaxed_day.networks import BOTH_SIDES
from dockplan.exact.relaxed_day.tours import Relaxation, RelaxedTour
from dockplan.exact.relaxed_day.truck_kinds import LEEWAY, most_spent
from dockplan.exact.solver.scaling import cost_unit
from dockplan.kernel.arrays import F1, F2, I1

_MOST_LOAD_LIMITS = 12
_PRIMAL_SIMPLEX, _DUAL_SIMPLEX = 4, 1
# What it costs to break the added rows, in box widths.
_BREACH_COST = 1000
_TRIAL_PIVOTS = 200

Column = tuple[float, float, float, dict[int, float]]  # cost, low, high, {row: coefficient}


class Master:
    """Rows: each stop; the budget; each kind's trucks and load limits; then the added `rows`.

    Columns: two slacks a stop, which hold its prize within a box; one slack for the added rows;
    orders; trucks; then the `tours`.
    """

    def __init__(self, relaxation: Relaxation, typical_prize: float) -> None:
        self.relaxation = relaxation
        self.unit = cost_unit([10 * typical_prize])
        self.tours: list[RelaxedTour] = []
        self.rows: list[Row] = []
        self.profit = 0.0
        self._highs = highspy.Highs()
        for name, value in (("output_flag", False), ("threads", 1), ("presolve", "off")):
            self._highs.setOptionValue(name, value)
        self._stops = 2 * relaxation.orders
        self._breach = 2 * self._stops
        self._first_order = self._breach + 1
        self._add_fixed_rows()
        self._add_fixed_columns()
        self._first_row, self._first_tour = self._highs.getNumRow(), self._highs.getNumCol()
        self._values = np.zeros(self._first_tour)

    @property
    def is_boxed_in(self) -> bool:
        return bool(self._values[: self._first_order].max() > 1e-7)

    def mixture(self) -> Mixture:
        shares = self._values[self._first_tour :]
        (driven,) = np.nonzero(shares > 1e-6)
        served = self._values[self._first_order :][: self.relaxation.orders]
        return Mixture([self.tours[index] for index in driven], shares[driven], served)

    def set_box(self, centre: F2, width: float) -> None:
        costs = width + np.concatenate([centre.ravel(), -centre.ravel(), [_BREACH_COST * width]])
        self._highs.changeColsCost(len(costs), _indices(range(len(costs))), costs / self.unit)

    def add_tours(self, tours: Sequence[RelaxedTour]) -> None:
        orders, columns = self.relaxation.orders, []
        for tour, added in zip(tours, coefficients(self.rows, tours, orders).T, strict=True):
            fleet_row, limits = self._fleet_rows[tour.side][tour.kind], self._limits[tour.kind]
            rows = {fleet_row: 1.0}
            rows |= {
                fleet_row + n: 1.0 for n, (load, _) in enumerate(limits, 1) if tour.load > load
            }
            for stop in tour.stops:
                rows[tour.side * orders + stop] = tour.stops.count(stop)
            (touched,) = added.nonzero()
            rows.update(zip((self._first_row + touched).tolist(), added[touched], strict=True))
            columns.append((tour.cost, 0.0, np.inf, rows))
        self._add_columns(columns)
        self.tours += tours
        self._highs.setOptionValue("simplex_strategy", _PRIMAL_SIMPLEX)

    def add_rows(self, rows: Sequence[Row]) -> None:
        table = coefficients(rows, self.tours, self.relaxation.orders)
        for row, counts in zip(rows, table, strict=True):
            self._add_row(row, counts)
        self.rows += rows
        self._highs.setOptionValue("simplex_strategy", _DUAL_SIMPLEX)

    def solve(self) -> Prices | None:
        """None if HiGHS fails. `profit` is that of the known tours only, and bounds nothing."""
        self._highs.run()
        if self._highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        solution = self._highs.getSolution()
        self._values = np.array(solution.col_value)
        self.profit = -self.unit * self._highs.getObjectiveValue()
        return self._prices(self.unit * np.array(solution.row_dual))

    def profits_with(self, rows: Sequence[Entries]) -> list[float]:
        """An estimate of `profit` with each one of these rows added."""
        highs, basis, profits = self._highs, self._highs.getBasis(), []
        highs.setOptionValue("simplex_strategy", _DUAL_SIMPLEX)
        highs.setOptionValue("simplex_iteration_limit", _TRIAL_PIVOTS)
        table = coefficients(rows, self.tours, self.relaxation.orders)
        for row, counts in zip(rows, table, strict=True):
            self._add_row(row, counts)
            highs.run()
            profits.append(-self.unit * highs.getObjectiveValue())
            highs.deleteRows(1, _indices([highs.getNumRow() - 1]))
            highs.setBasis(basis)
        highs.setOptionValue("simplex_iteration_limit", highspy.kHighsIInf)
        return profits

    def shed(self, most_tours: int, kept_rows: int) -> None:
        """After `solve`, drop the worst tours, and slack rows other than the first `kept_rows`."""
        solution = self._highs.getSolution()
        limits = np.array([lower_limit(row) for row in self.rows])
        loose = np.array(solution.row_value[self._first_row :]) > limits + 1e-3
        loose[:kept_rows] = False
        reduced = np.array(solution.col_dual[self._first_tour :])
        worst = np.zeros(len(reduced), bool)
        worst[np.argsort(reduced, kind="stable")[most_tours:]] = True
        worst &= reduced > 1e-6
        self._highs.deleteRows(loose.sum(), _indices(np.flatnonzero(loose) + self._first_row))
        self._highs.deleteCols(worst.sum(), _indices(np.flatnonzero(worst) + self._first_tour))
        self.rows = [self.rows[row] for row in np.flatnonzero(~loose)]
        self.tours = [self.tours[tour] for tour in np.flatnonzero(~worst)]
        self._values = np.delete(self._values, np.flatnonzero(worst) + self._first_tour)

    def _add_row(self, row: Row, counts: F1) -> None:
        (tours,) = counts.nonzero()
        factors = order_factors(row)
        orders = [self._first_order + order for order, _ in factors]
        columns = np.concatenate([[self._breach, *orders], tours + self._first_tour])
        values = np.concatenate([[1.0, *(factor for _, factor in factors)], counts[tours]])
        self._highs.addRow(lower_limit(row), np.inf, len(values), columns.astype(np.int32), values)

    def _add_fixed_rows(self) -> None:
        relaxation, tables = self.relaxation, self.relaxation.tables
        self._budget_unit = max(tables.purchase[relaxation.servable].max(initial=0), LEEWAY)
        budget = min(most_spent(tables), (relaxation.orders + 1) * self._budget_unit)
        rows = [(0.0, 0.0)] * self._stops + [(-np.inf, budget / self._budget_unit)]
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
        columns: list[Column] = [(0, 0, np.inf, rows) for rows in (*slacks, {})]
        for i in range(relaxation.orders):
            servable = relaxation.servable[i]
            spent = servable * tables.purchase[i] / self._budget_unit
            rows = {i: -1.0, relaxation.orders + i: -1.0, self._stops: spent}
            columns.append((-tables.margin[i] * servable, tables.required[i], servable, rows))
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
        values = np.array([value for column in columns for value in column[3].values()], float)
        self._highs.addCols(
            len(columns), costs / self.unit, lows, highs, len(rows), starts, rows, values
        )

    def _prices(self, duals: F1) -> Prices:
        """Signs are forced, so that rounding in the LP cannot make the bound invalid."""
        tolls = np.maximum(0, -duals)
        load_tolls = [
            [
                [(*limit, tolls[row + n]) for n, limit in enumerate(limits, 1) if tolls[row + n]]
                for row, limits in zip(self._fleet_rows[side], self._limits, strict=True)
            ]
            for side in BOTH_SIDES
        ]
        added = zip(self.rows, duals[self._first_row :], strict=True)
        return Prices(
            prizes=duals[: self._stops].reshape(2, -1),
            truck_tolls=tolls[self._fleet_rows],
            load_tolls=load_tolls,
            rows=[(row, price) for row, price in added if price > 0],
        )


def _indices(numbers: Iterable[int]) -> I1:
    return np.fromiter(numbers, np.int32)
