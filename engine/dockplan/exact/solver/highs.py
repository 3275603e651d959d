"""Solves a PuLP problem with HiGHS, the same way in PuLP 3 and PuLP 4.

PuLP 3 ignores warm starts and calls an interrupted run optimal, and the two number their
variables differently. So PuLP only loads the model, and the rest is asked of HiGHS itself.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np
import pulp

from dockplan.exact.solver.scaling import Objective, objective_of, scaled_row

Variable = Any
Terms = Iterable[tuple[Variable, float]]
Values = Callable[[Variable], float]

# For models that start with a good plan to beat, or are tiny: the heuristics only cost time.
QUICK = {
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
}

_expression = getattr(pulp.LpAffineExpression, "from_list", pulp.LpAffineExpression)  # PuLP 4, 3
_STATUS = highspy.HighsModelStatus


class Model:
    """A problem that minimises cost, which is minus the profit."""

    def __init__(self, name: str) -> None:
        self.problem = pulp.LpProblem(name, pulp.LpMinimize)
        # By name. HiGHS itself reads a cost of 1e20 or more as infinite.
        self.costs: dict[str, float] = defaultdict(float)

    def binary(self, name: str, low: int = 0, high: int = 1) -> Variable:
        return self.problem.add_variable(name, low, high, pulp.LpInteger)

    def real(self, name: str, low: float, high: float) -> Variable:
        return self.problem.add_variable(name, float(low), float(high))

    def minimise(self, terms: Terms) -> None:
        terms = list(terms)
        for variable, cost in terms:
            self.costs[variable.name] += float(cost)
        self.problem.setObjective(_sum(terms))

    def at_most(self, terms: Terms, limit: float, name: str | None = None) -> None:
        scaled, limit = scaled_row(list(terms), limit)
        self.problem.addConstraint(_sum(scaled) <= float(limit), name)

    def rule_out_excess(self, terms: Terms, limit: float, values: Values) -> None:
        """Bar a set of binaries that passes a limit by less than its scaled row can show."""
        chosen = [(variable, factor) for variable, factor in terms if values(variable) > 0.5]
        if math.fsum(factor for _, factor in chosen) > limit:
            self.at_most(times(1, (variable for variable, _ in chosen)), len(chosen) - 1)

    def exactly(self, terms: Terms, value: float, name: str | None = None) -> None:
        self.problem.addConstraint(_sum(terms) == float(value), name)


def times(factor: float, variables: Iterable[Variable]) -> list[tuple[Variable, float]]:
    return [(variable, factor) for variable in variables]


def _sum(terms: Terms) -> Any:
    by_name: dict[str, tuple[Variable, float]] = {}
    for variable, factor in terms:
        earlier = by_name.get(name := variable.name)
        by_name[name] = variable, float(factor) + (earlier[1] if earlier else 0.0)
    return _expression(list(by_name.values()))


@dataclass(frozen=True)
class Answer:
    """`bound` is on profit; `values` is the optimum, or None if there is none or it gave up.

    `doubt` is how much of the bound only allows for the solver's arithmetic.
    """

    bound: float
    values: Values | None
    doubt: float = 0.0


def solve_model(
    model: Model,
    *,
    precision: float = math.inf,
    start: Mapping[str, float] | None = None,
    to_beat: float = -math.inf,
    options: Mapping[str, object] | None = None,
    on_solution: Callable[[Values], object] | None = None,
    on_progress: Callable[[int, float], object] | None = None,
) -> Answer:
    """`start` gives variables by name; `on_progress` gets the new nodes and the bound on profit.

    With `to_beat`, the answer and the bounds speak only of solutions with more profit than that.
    The doubt stays below `precision`, unless the optimum depends on a cost far out of proportion.
    """
    highs = _loaded(model)
    column = {variable.name: index for index, variable in enumerate(model.problem.variables())}
    lp = highs.getLp()
    costs = np.array([model.costs[name] for name in column])
    columns = costs, np.array(lp.col_lower_), np.array(lp.col_upper_)
    objective = objective_of(*columns, precision)
    for name, value in {"mip_rel_gap": 0.0, "mip_abs_gap": 1e-8, **(options or {})}.items():
        highs.setOptionValue(name, value)
    _aim(highs, objective, to_beat)
    if start:
        _warm_start(highs, {column[name]: value for name, value in start.items()})

    def values_of(solution: Iterable[float]) -> Values:
        values = list(solution)
        return lambda variable: values[column[variable.name]]

    counted = 0

    def progress(nodes: int, bound: float) -> None:
        nonlocal counted
        if on_progress:
            on_progress(max(0, nodes - counted), bound)
        counted = max(nodes, counted)

    def on_tick(event: Any) -> None:
        progress(event.data_out.mip_node_count, objective.profit(event.data_out.mip_dual_bound))

    def on_improvement(event: Any) -> None:
        progress(event.data_out.mip_node_count, math.inf)
        if on_solution:
            on_solution(values_of(event.data_out.mip_solution))

    highs.cbMipInterrupt.subscribe(on_tick)
    highs.cbMipImprovingSolution.subscribe(on_improvement)
    highs.run()
    if highs.getModelStatus() == _STATUS.kOptimal and objective.flatters(
        np.array(highs.getSolution().col_value)
    ):
        objective, counted = objective_of(*columns, math.inf), 0
        highs.clearSolver()
        _aim(highs, objective, to_beat)
        highs.run()
    status, info = highs.getModelStatus(), highs.getInfo()
    progress(max(1, info.mip_node_count), math.inf)
    if status == _STATUS.kOptimal:
        values = values_of(highs.getSolution().col_value)
        return Answer(objective.profit(info.objective_function_value), values, objective.doubt)
    # Every variable has bounds, so "unbounded or infeasible" is the latter.
    impossible = status in (_STATUS.kInfeasible, _STATUS.kUnboundedOrInfeasible)
    return Answer(-math.inf if impossible else math.inf, None)


def _aim(highs: Any, objective: Objective, to_beat: float) -> None:
    size = len(objective.costs)
    highs.changeColsCost(size, np.arange(size, dtype=np.int32), objective.costs)
    highs.setOptionValue("objective_bound", objective.cost(to_beat))


def _loaded(model: Model) -> Any:
    solver = pulp.HiGHS(msg=False)
    if hasattr(solver, "createAndConfigureSolver"):  # PuLP 3
        solver.createAndConfigureSolver(model.problem)
    solver.buildSolverModel(model.problem)
    highs = model.problem.solverModel
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    return highs


def _warm_start(highs: Any, known: dict[int, float]) -> None:
    """Fill in the other variables first, and out of the callbacks' sight.

    HiGHS would do it unasked, but the bounds that it reports meanwhile hold only for the start.
    """
    lp = highs.getLp()
    columns, values = np.array([*known], np.int32), np.array([*known.values()], float)
    lows, highest = np.array(lp.col_lower_)[columns], np.array(lp.col_upper_)[columns]
    highs.changeColsBounds(len(known), columns, values, values)
    highs.run()
    solved, solution = highs.getModelStatus() == _STATUS.kOptimal, highs.getSolution()
    highs.changeColsBounds(len(known), columns, lows, highest)
    highs.clearSolver()
    if solved:
        highs.setSolution(solution)
