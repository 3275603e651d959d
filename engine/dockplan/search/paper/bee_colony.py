"""`abc`: the artificial bee colony on random keys (5.2.10)."""

from dataclasses import dataclass

from dockplan.kernel.paper.colony import Colony
from dockplan.search.job import Method
from dockplan.search.paper import settings
from dockplan.search.paper.running import running
from dockplan.search.parameters import parameter


@dataclass(frozen=True)
class AbcParameters(settings.RepairParameters):
    bees: int = parameter(
        100,
        "Bees",
        "Nb. The food sources; each iteration has as many employed bees, and as many onlookers.",
        low=2,
        high=settings.MOST_MEMBERS,
        tuning_range=(10, 150),
    )
    limit: int = parameter(
        30,
        "Limit",
        "A food source is abandoned after more than this many iterations without a gain.",
        low=1,
        high=1_000_000,
        tuning_range=(10, 200),
    )
    switch_rate: float = settings.switch_rate()


METHOD = Method(
    title="Artificial bee colony",
    summary="Employed, onlooker and scout bees on random keys.",
    parameters=AbcParameters,
    run=running(Colony),
    default_limits=settings.table_5_limits,
)
