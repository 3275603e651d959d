"""The tour MILP: which of the listed tours to drive, with the dock's timing added as it bites.

Without timing it needs no truck numbers, which spares it the symmetry between trucks. Each
optimum is put on trucks by `Pairing`; where that fails, the tours at fault are ruled out together.
"""

from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np

from dockplan.exact.bound.column_generation import BranchNode
from dockplan.exact.bound.cut_rows import (
    Entries,
    Row,
    coefficients,
    lower_limit,
    order_factors,
    visit_table,
)
from dockplan.exact.bound.duals import Prices
from dockplan.exact.relaxed_day.networks import BOTH_SIDES
from dockplan.exact.relaxed_day.tours import Relaxation, RelaxedTour
from dockplan.exact.relaxed_day.truck_kinds import most_spent
from dockplan.exact.solver.best_so_far import Ledger
from dockplan.exact.solver.highs import QUICK, Model, Values, Variable, solve_model, times
from dockplan.exact.tour_milp.clashes import Clash, clash_in, hand_over_clashes
from dockplan.exact.tour_milp.tours_to_trucks import Pairing


class TourModel:
    """`clashes` is shared between nodes, and grows."""

    def __init__(
        self,
        relaxation: Relaxation,
        pool: Sequence[RelaxedTour],
        node: BranchNode,
        prices: Prices,
        clashes: list[Clash],
    ) -> None:
        self.relaxation, self.pool, self.clashes = relaxation, pool, clashes
        self.model = model = Model("tours")
        tables = relaxation.tables
        self.driven = [model.binary(f"x{n}") for n in range(len(pool))]
        self.served = [
            model.binary(f"y{i}", int(must), int(must or relaxation.servable[i]))
            for i, must in enumerate(tables.required)
        ]
        self.used = [
            [
                model.binary(f"u{truck}", int(not cost))
                for truck, cost in zip(k.trucks, k.fixed_costs, strict=True)
            ]
            for k in relaxation.kinds
        ]
        costs = [*zip(self.driven, (tour.cost for tour in pool), strict=True)]
        for kind, used in zip(relaxation.kinds, self.used, strict=True):
            costs += zip(used, kind.fixed_costs, strict=True)
        model.minimise([*costs, *zip(self.served, -tables.margin, strict=True)])
        self._add_orders()
        self._add_fleet()
        cuts = [row for row, _ in prices.rows if row not in node.branches]
        self._add_rows([*filter(self._ignores_sequence, node.branches), *cuts])
        for clash in clashes:
            self._add_clash(clash)

    def solve(self, ledger: Ledger, prove: Callable[[float], None]) -> bool:
        """Whether it is shown that no plan of these tours beats the ledger's, which may improve."""

        def on_progress(nodes: int, bound: float) -> None:
            ledger.count(nodes)
            prove(bound)

        while True:
            answer = solve_model(
                self.model,
                precision=ledger.precision,
                to_beat=ledger.to_beat,
                options=QUICK,
                on_progress=on_progress,
            )
            if answer.bound <= ledger.to_beat:
                return True
            if answer.values is None:
                return False
            prove(answer.bound)
            self._try(ledger, answer.values)
            if answer.bound <= ledger.to_beat:
                return True
            if answer.bound - answer.doubt <= ledger.to_beat and answer.doubt > ledger.precision:
                return False

    def _try(self, ledger: Ledger, values: Values) -> None:
        """Offer the optimum as a plan, and rule it out of the next solve."""
        tours = [tour for tour, x in zip(self.pool, self.driven, strict=True) if values(x) > 0.5]
        fleet = [round(sum(map(values, used))) for used in self.used]
        if plan := Pairing(self.relaxation, tours, fleet).plan(ledger.instance):
            ledger.offer(plan)
            tables = self.relaxation.tables
            spent = zip(self.served, tables.purchase, strict=True)
            self.model.rule_out_excess(spent, most_spent(tables), values)
            choices = [*self.driven, *(truck for used in self.used for truck in used)]
            terms = [(x, 1 if values(x) > 0.5 else -1) for x in choices]
            self.model.at_most(terms, len(tours) + sum(fleet) - 1)
            return
        found = hand_over_clashes(self.relaxation, tours, self.pool)
        for clash in found or [clash_in(self.relaxation, tours, fleet, self.pool)]:
            self.clashes.append(clash)
            self._add_clash(clash)

    def _add_orders(self) -> None:
        tables = self.relaxation.tables
        for side in visit_table(self.pool, self.relaxation.orders):
            for visits, served in zip(side, self.served, strict=True):
                self.model.exactly([*self._terms(visits), (served, -1)], 0)
        if (purchases := tables.purchase * self.relaxation.servable).sum() > tables.budget:
            self.model.at_most(zip(self.served, purchases, strict=True), most_spent(tables))

    def _add_fleet(self) -> None:
        loads = np.array([tour.load for tour in self.pool])
        for number, kind in enumerate(self.relaxation.kinds):
            for first, second in pairwise(self.used[number]):
                self.model.at_most([(second, 1), (first, -1)], 0)
            for side in BOTH_SIDES:
                own = np.array([(t.side, t.kind) == (side, number) for t in self.pool], bool)
                self.model.at_most([*self._terms(own), *times(-1, self.used[number])], 0)
                for load, trucks in kind.load_limits():
                    if heavier := self._terms(own & (loads > load)):
                        self.model.at_most(heavier, trucks)

    def _ignores_sequence(self, row: Entries) -> bool:
        """Other branches are left out: they may bar the one sequence of a tour that was kept."""
        return len(row.stops) in (0, 1, self.relaxation.orders)

    def _add_rows(self, rows: Sequence[Row]) -> None:
        table = coefficients(rows, self.pool, self.relaxation.orders)
        for row, counts in zip(rows, table, strict=True):
            factors = order_factors(row)
            terms = [*self._terms(-counts), *((self.served[i], -factor) for i, factor in factors)]
            # A row without terms is kept, as it may be one that no plan of this pool keeps.
            self.model.at_most(terms or [(self.served[0], 0)], -lower_limit(row))

    def _add_clash(self, clash: Clash) -> None:
        groups = [self._terms(np.array([t in group for t in self.pool])) for group in clash.groups]
        if all(groups):
            spare = [self.used[kind][trucks] for kind, trucks in clash.short_of]
            terms = [term for group in groups for term in group]
            self.model.at_most([*terms, *times(-1, spare)], len(groups) - 1)

    def _terms(self, factors: np.typing.NDArray[np.generic]) -> list[tuple[Variable, float]]:
        return [(self.driven[index], factors.item(index)) for index in np.flatnonzero(factors)]
