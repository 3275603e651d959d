"""From a day to the kernel's draft, and from its best tours to the plan that is handed out."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from dockplan.kernel.arrays import I2
from dockplan.kernel.committed_tables import with_commitments
from dockplan.kernel.day import Day
from dockplan.kernel.lns.state.draft import Draft
from dockplan.kernel.lns.state.setup import Setup, setup_of
from dockplan.kernel.lns.tidying import Tidier
from dockplan.kernel.site import Site
from dockplan.kernel.tables import Tables, tables_of
from dockplan.model.day.instance import Instance
from dockplan.model.plan.routes import Plan
from dockplan.model.under_way.commitments import NO_COMMITMENTS, Commitments
from dockplan.search.lns.rings import plan_from_rings
from dockplan.search.timetable import with_times


def prepared(
    instance: Instance,
    servable: NDArray[np.bool_],
    kept: Commitments = NO_COMMITMENTS,
    stop: Callable[[], bool] = lambda: False,
) -> tuple[Tables, Setup]:
    """The day as the kernel takes it. It has orders and trucks."""
    site = Site(instance, kept)
    tables = with_commitments(tables_of(instance, stop), instance, kept, site.begun)
    return tables, setup_of(tables, site, instance.roads is not None, servable)


def empty_draft(instance: Instance, kept: Commitments = NO_COMMITMENTS) -> tuple[Draft, Setup]:
    """For work on one plan outside a search."""
    tables, setup = prepared(instance, np.ones(len(instance.orders), np.bool_), kept)
    return Draft(Day(tables), setup), setup


def plan_in(instance: Instance, draft: Draft, thorough: bool = False) -> Plan:
    return with_times(
        instance, plan_from_rings(instance, draft.rings()), draft.timer.times(thorough)
    )


def tidied(instance: Instance, empty: Draft, rings: I2) -> Plan:
    """Of the plans near this one that earn the same, the one that a dispatcher would pick."""
    tidier = Tidier(empty)
    empty.load(rings)
    tidier.run()
    return plan_in(instance, empty, thorough=True)
