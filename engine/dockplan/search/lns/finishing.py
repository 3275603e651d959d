"""From a day to the kernel's solution, and from its best tours to the plan that is handed out."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from dockplan.kernel.arrays import I2
from dockplan.kernel.committed_tables import with_commitments
from dockplan.kernel.day import Day
from dockplan.kernel.lns.setup import Setup, setup_of
from dockplan.kernel.lns.solution.solution import Solution
from dockplan.kernel.lns.tidying import Tidier
from dockplan.kernel.site import Site
from dockplan.kernel.tables import Tables, tables_of
from dockplan.model.checking.obstacles import NONE_BARRED, Barred
from dockplan.model.day.instance import Instance
from dockplan.model.plan.routes import Plan
from dockplan.model.under_way.commitments import NO_COMMITMENTS, Commitments
from dockplan.search.lns.successors import plan_from_successors
from dockplan.search.timetable import with_times


def prepared(
    instance: Instance,
    servable: NDArray[np.bool_],
    kept: Commitments = NO_COMMITMENTS,
    barred: Barred = NONE_BARRED,
    stop: Callable[[], bool] = lambda: False,
) -> tuple[Tables, Setup]:
    """Gives the day as the kernel takes it. It must have orders and trucks."""
    site = Site(instance, kept, barred)
    tables = with_commitments(tables_of(instance, stop), instance, kept, site.begun)
    return tables, setup_of(tables, site, instance.roads is not None, servable)


def empty_solution(instance: Instance, kept: Commitments = NO_COMMITMENTS) -> Solution:
    """Gives a solution for work on one plan outside a search."""
    tables, setup = prepared(instance, np.ones(len(instance.orders), np.bool_), kept)
    return Solution(Day(tables), setup)


def plan_in(instance: Instance, solution: Solution, thorough: bool = False) -> Plan:
    """Gives the solution as a plan with times."""
    return with_times(
        instance,
        plan_from_successors(instance, solution.successors()),
        solution.timer.times(thorough),
    )


def tidied(instance: Instance, empty: Solution, successors: I2) -> Plan:
    """Gives the plan that a dispatcher would pick, of those nearby that earn the same."""
    tidier = Tidier(empty)
    empty.load(successors)
    tidier.run()
    return plan_in(instance, empty, thorough=True)
