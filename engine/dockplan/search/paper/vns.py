"""`vns`: the classic variable neighbourhood search (5.2.4)."""

from dataclasses import dataclass

from dockplan.kernel.paper.neighbourhoods import Neighbourhoods
from dockplan.search.job import Method
from dockplan.search.paper import settings
from dockplan.search.paper.running import running
from dockplan.search.parameters import parameter


@dataclass(frozen=True)
class VnsParameters(settings.RepairParameters):
    initial_plans: int = parameter(
        30,
        "Initial plans",
        "How many plans are built at the start. The search begins from the best.",
        low=1,
        high=settings.MOST_MEMBERS,
        tuning_range=(1, 60),
    )
    local_tries: int = settings.local_tries()


METHOD = Method(
    title="Variable neighbourhood search",
    summary="Shake, search locally, then move or not, through the paper's four shakes.",
    parameters=VnsParameters,
    run=running(Neighbourhoods),
    default_limits=settings.table_5_limits,
)
