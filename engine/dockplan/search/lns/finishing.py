"""From the search's best tours to the plan that is handed out."""

import numpy as np

from dockplan.kernel.arrays import I2
from dockplan.kernel.day import Day
from dockplan.kernel.lns.state.draft import Draft
from dockplan.kernel.lns.state.setup import Setup, setup_of
from dockplan.kernel.lns.tidying import Tidier
from dockplan.kernel.site import Site
from dockplan.kernel.tables import tables_of
from dockplan.model.instance import Instance
from dockplan.model.plan import Plan
from dockplan.search.lns.rings import plan_from_rings
from dockplan.search.timetable import with_times


def empty_draft(instance: Instance) -> tuple[Draft, Setup]:
    """For work on one plan outside a search. The day has orders and trucks."""
    tables, anything = tables_of(instance), np.ones(len(instance.orders), np.bool_)
    setup = setup_of(tables, Site(instance), instance.roads is not None, anything)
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
