"""The paper's MILP (1)–(25), corrected. docs/proofs.md explains each correction.

Rows are named after the equation that they come from. In names, orders and trucks count from 1
and the dock is 0; `p` is the pickup side and `d` the delivery side.
"""

from collections import defaultdict
from itertools import combinations, pairwise

from dockplan.exact.paper_milp.arcs import DOCK, SIDE_LETTERS, ArcVariables
from dockplan.exact.paper_milp.timing import add_timing
from dockplan.exact.relaxed_day.networks import BOTH_SIDES, DELIVERY, PICKUP
from dockplan.exact.relaxed_day.truck_kinds import LEEWAY, most_spent
from dockplan.exact.solver.highs import Model, Terms, Values, times
from dockplan.kernel.site import Site
from dockplan.kernel.tables import plan_from_numbers, tables_of
from dockplan.model.day.instance import SIDES, Instance
from dockplan.model.plan.routes import Plan


class ArcModel:
    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.model = model = Model("dockplan")
        self.tables = tables = tables_of(instance)
        self.arcs = ArcVariables(model, tables, Site(instance))
        self.orders, self.trucks = range(len(instance.orders)), range(len(instance.trucks))
        self.servable = (self.arcs.earliest <= self.arcs.latest).all(axis=0) | (tables.required > 0)
        self.served = [
            model.binary(f"y_{i + 1}", int(tables.required[i]), int(self.servable[i]))
            for i in self.orders
        ]
        self.used = [model.binary(f"used_{k + 1}") for k in self.trucks]
        self._objective()
        self._choice()
        for side in BOTH_SIDES:
            for truck in self.trucks:
                self._tour(side, truck)
            self._no_two_stop_cycles(side)
        self._symmetry()
        add_timing(model, tables, self.arcs)

    def plan(self, values: Values) -> Plan:
        onward = {key[:3]: key[3] for key, x in self.arcs.x.items() if values(x) > 0.5}

        def tour(side: int, truck: int) -> list[int]:
            stops, stop = [], DOCK
            while (stop := onward.pop((side, truck, stop), DOCK)) != DOCK:
                stops.append(stop)
            return stops

        routes = [(k, tour(PICKUP, k), tour(DELIVERY, k)) for k in self.trucks]
        return plan_from_numbers(self.instance, routes)

    def start_from(self, plan: Plan) -> dict[str, float]:
        """The arcs of a plan; the solver fills in the times."""
        number = {order.id: index for index, order in enumerate(self.instance.orders)}
        truck = {truck.id: index for index, truck in enumerate(self.instance.trucks)}
        driven = {
            (side, truck[route.truck], origin, target)
            for route in plan.routes
            for side in BOTH_SIDES
            for origin, target in pairwise([DOCK, *map(number.get, route.tour(SIDES[side])), DOCK])
        }
        return {x.name: float(key in driven) for key, x in self.arcs.x.items()}

    def forbid(self, values: Values) -> None:
        """Rule out one choice of arcs, which only the solver's tolerance let through."""
        spent = zip(self.served, self.tables.purchase, strict=True)
        self.model.rule_out_excess(spent, most_spent(self.tables), values)
        terms = [(x, 1 if values(x) > 0.5 else -1) for x in self.arcs.x.values()]
        self.model.at_most(terms, sum(factor > 0 for _, factor in terms) - 1)

    def _objective(self) -> None:
        tables = self.tables
        driving = [
            (x, tables.km_by_stop[side, i, j] * tables.cost_per_km[k])
            for (side, k, i, j), x in self.arcs.x.items()
        ]
        margins = zip(self.served, -tables.margin, strict=True)
        self.model.minimise([*driving, *margins, *zip(self.used, tables.fixed_cost, strict=True)])

    def _choice(self) -> None:
        for side, label in ((PICKUP, "e2_16"), (DELIVERY, "e3_16")):
            for i in self.orders:
                visits = [x for k in self.trucks for x in self.arcs.leaving[side, k, i]]
                self.model.exactly([*times(1, visits), (self.served[i], -1)], 0, f"{label}_{i + 1}")
        if (purchases := self.tables.purchase * self.servable).sum() > self.tables.budget:
            spent = zip(self.served, purchases, strict=True)
            self.model.at_most(spent, most_spent(self.tables), "e15")

    def _tour(self, side: int, k: int) -> None:
        model, leaving, entering = self.model, self.arcs.leaving, self.arcs.entering
        starts = leaving[side, k, DOCK]
        model.at_most([*times(1, starts), (self.used[k], -1)], 0, f"e{4 + side}_{k + 1}")
        for i in (DOCK, *self.orders):
            if flow := [*times(1, entering[side, k, i]), *times(-1, leaving[side, k, i])]:
                name = f"e{6 + side}_{k + 1}" if i == DOCK else f"e{10 + side}_{i + 1}_{k + 1}"
                model.exactly(flow, 0, name)
        if load := list(self._load(side, k)):
            capacity = min(self.tables.capacity[k], self.tables.quantity.sum()) + LEEWAY
            model.at_most([*load, *times(-capacity, starts)], 0, f"e{8 + side}_{k + 1}")
        for i in self.orders:
            if visits := leaving[side, k, i]:
                name = f"leaves_{SIDE_LETTERS[side]}_{i + 1}_{k + 1}"
                model.at_most([*times(1, visits), *times(-1, starts)], 0, name)

    def _load(self, side: int, k: int) -> Terms:
        for i in self.orders:
            yield from times(self.tables.quantity[i], self.arcs.leaving[side, k, i])

    def _no_two_stop_cycles(self, side: int) -> None:
        for i, j in combinations(self.orders, 2):
            there, back = self.arcs.between[side, i, j], self.arcs.between[side, j, i]
            for one, other in ((i, j), (j, i)) if there and back else ():
                terms = [*times(1, [*there.values(), *back.values()]), (self.served[one], -1)]
                self.model.at_most(terms, 0, f"cycle_{SIDE_LETTERS[side]}_{one + 1}_{other + 1}")

    def _symmetry(self) -> None:
        """Of two equal trucks, the first picks up at least as much."""
        for kind in self.arcs.kinds:
            equals = defaultdict(list)
            for k in kind.trucks:
                equals[self.tables.capacity[k]].append(k)
            for first, second in (pair for group in equals.values() for pair in pairwise(group)):
                less = [(x, -quantity) for x, quantity in self._load(PICKUP, first)]
                if less:
                    self.model.at_most(
                        [*self._load(PICKUP, second), *less], 0, f"order_{second + 1}"
                    )
