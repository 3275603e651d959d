"""The history of any method that can be stepped through."""

from collections.abc import Callable
from typing import Any

from dockplan.kernel.day import Day
from dockplan.kernel.paper.annealing import Annealing
from dockplan.kernel.paper.colony import Colony
from dockplan.kernel.paper.genetic import Genetic
from dockplan.kernel.paper.neighbourhoods import Neighbourhoods
from dockplan.kernel.paper.search import Search
from dockplan.kernel.tables import tables_of
from dockplan.search.job import Job
from dockplan.search.lns.moves import lns_moves
from dockplan.search.paper import ga_mvns
from dockplan.search.paper.running import prepare
from dockplan.search.trace.history import History
from dockplan.search.trace.lns_history import LnsHistory
from dockplan.search.trace.loops import LOOPS
from dockplan.search.trace.replay import ReplayedHistory

SEARCHES: dict[str, Callable[[Day, int, Any], Search]] = {
    "ga-mvns": ga_mvns.build,
    "vns": Neighbourhoods,
    "ga": Genetic,
    "sa": Annealing,
    "abc": Colony,
}


def open_history(method: str, job: Job, parameters: Any) -> History:
    """For a valid day with orders and trucks, and a job that is limited by iterations alone."""
    if method == "lns":
        return LnsHistory(job.instance, lns_moves(job, parameters))
    day = Day(tables_of(job.instance))

    def build() -> Search:
        return prepare(job, SEARCHES[method](day, job.seed, parameters))

    return ReplayedHistory(job.instance, LOOPS[method], build)
