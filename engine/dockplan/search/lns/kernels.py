"""A day as one of the default search's two kernels takes it, and its solutions as plans."""

from collections.abc import Callable
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from dockplan.kernel.arrays import I2
from dockplan.kernel.committed_tables import with_commitments
from dockplan.kernel.day import Day
from dockplan.kernel.lns.annealer import Annealer
from dockplan.kernel.lns.base_solution import BaseSolution
from dockplan.kernel.lns.costs import CostEvaluator
from dockplan.kernel.lns.recreate.recreate import Recreate
from dockplan.kernel.lns.ruin.operators import Ruin
from dockplan.kernel.lns.setup import setup_of
from dockplan.kernel.lns.solution.solution import Solution
from dockplan.kernel.lns.tidying import Tidier
from dockplan.kernel.rounds.data import RoundData
from dockplan.kernel.rounds.recreate import RoundsRecreate
from dockplan.kernel.rounds.ruin import RoundsRuin
from dockplan.kernel.rounds.solution import RoundsSolution
from dockplan.kernel.site import Site
from dockplan.kernel.tables import tables_of
from dockplan.model.checking.obstacles import NONE_BARRED, Barred
from dockplan.model.day.instance import Instance
from dockplan.model.plan.routes import Plan
from dockplan.model.under_way.commitments import NO_COMMITMENTS, Commitments
from dockplan.search.lns.parameters import LnsParameters
from dockplan.search.lns.successors import plan_from_successors, successors_of
from dockplan.search.lns.trips import plan_from_trips, trips_of
from dockplan.search.timetable import with_times


class Kernel:
    """The tables of a day that has orders and trucks. Ask `kernel_for` for one."""

    def __init__(
        self,
        instance: Instance,
        kept: Commitments = NO_COMMITMENTS,
        servable: NDArray[np.bool_] | None = None,
        barred: Barred = NONE_BARRED,
        stop: Callable[[], bool] = lambda: False,
    ) -> None:
        self.instance, site = instance, Site(instance, kept, barred)
        self.tables = with_commitments(tables_of(instance, stop), instance, kept, site.begun)
        servable = np.ones(len(instance.orders), np.bool_) if servable is None else servable
        self.setup = setup_of(self.tables, site, instance.roads is not None, servable)
        self.day, self.stop = Day(self.tables), stop

    def new_solution(self) -> BaseSolution:
        raise NotImplementedError

    def new_annealer(self, seed: int, parameters: LnsParameters) -> Annealer:
        raise NotImplementedError

    def encode(self, plan: Plan) -> I2:
        """Gives a plan's routes in the form that a solution loads."""
        raise NotImplementedError

    def decode(self, successors: I2) -> Plan:
        """Gives the routes of a solution's `successors`, without times."""
        raise NotImplementedError

    def plan_in(self, solution: BaseSolution, thorough: bool = False) -> Plan:
        """Gives a solution as a plan with times."""
        plan = self.decode(solution.successors())
        return with_times(self.instance, plan, solution.timer.times(thorough))

    def finished(self, successors: I2, near: Plan | None = None) -> Plan:
        """Gives the plan to hand out: one that earns at least as much, timed with more care."""
        solution = self.new_solution()
        solution.load(successors)
        return self.plan_in(solution, thorough=True)


class OneRoundKernel(Kernel):
    """For a day on which every truck drives one round, from the dock and back."""

    def new_solution(self) -> Solution:
        return Solution(self.day, self.setup)

    def new_annealer(self, seed: int, parameters: LnsParameters) -> Annealer:
        solution = self.new_solution()
        recreate = Recreate(solution, CostEvaluator(solution), self.setup, seed, parameters.blink)
        return Annealer(Ruin(recreate, self.setup, parameters.removed), self.setup)

    def encode(self, plan: Plan) -> I2:
        return successors_of(self.instance, plan)

    def decode(self, successors: I2) -> Plan:
        return plan_from_successors(self.instance, successors)

    def finished(self, successors: I2, near: Plan | None = None) -> Plan:
        """Of the plans nearby that earn the same, it is the one that a dispatcher would pick."""
        solution = self.new_solution()
        if near is not None:
            solution.stay_near(self.encode(near))
        tidier = Tidier(solution)
        solution.load(successors)
        tidier.run()
        return self.plan_in(solution, thorough=True)


class RoundsKernel(Kernel):
    """For a day with rounds or yards."""

    @cached_property
    def data(self) -> RoundData:
        return RoundData(self.instance, self.day, self.setup, self.stop)

    def new_solution(self) -> RoundsSolution:
        return RoundsSolution(self.data, self.setup)

    def new_recreate(self, seed: int, blink: float) -> RoundsRecreate:
        solution = self.new_solution()
        return RoundsRecreate(solution, CostEvaluator(solution), self.setup, seed, blink)

    def new_annealer(self, seed: int, parameters: LnsParameters) -> Annealer:
        ruin = RoundsRuin(self.new_recreate(seed, parameters.blink), self.setup, parameters.removed)
        return Annealer(ruin, self.setup)

    def encode(self, plan: Plan) -> I2:
        return trips_of(self.instance, plan, self.data)

    def decode(self, successors: I2) -> Plan:
        return plan_from_trips(self.instance, successors)


def kernel_for(instance: Instance) -> type[Kernel]:
    return RoundsKernel if instance.has_rounds_or_yards else OneRoundKernel
