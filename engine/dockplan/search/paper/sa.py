"""`sa`: simulated annealing on a population (5.2.9)."""

from dataclasses import dataclass

from dockplan.kernel.paper.annealing import Annealing
from dockplan.search.job import Method
from dockplan.search.paper import settings
from dockplan.search.paper.running import running
from dockplan.search.parameters import parameter


@dataclass(frozen=True)
class SaParameters(settings.RepairParameters):
    initial_temperature: float = parameter(
        1000.0,
        "Initial temperature",
        "T0. A loss of this much is accepted about one time in three at the start.",
        low=0.001,
        high=1e9,
        tuning_range=(10, 1500),
    )
    final_temperature: float = parameter(
        0.1,
        "Final temperature",
        "Tf. The temperature goes to this in a straight line.",
        low=0.001,
        high=1e9,
    )
    neighbours: int = parameter(
        5,
        "Neighbours",
        "nn. The moves that each solution tries in an iteration.",
        low=1,
        high=1000,
        tuning_range=(1, 10),
    )
    population: int = parameter(
        20,
        "Population",
        "Npop. How many solutions anneal side by side.",
        low=1,
        high=settings.MOST_MEMBERS,
        tuning_range=(2, 40),
    )
    switch_rate: float = settings.switch_rate()


METHOD = Method(
    title="Simulated annealing",
    summary="Swap, reversion and insertion on a population, with linear cooling.",
    parameters=SaParameters,
    run=running(Annealing),
    default_limits=settings.table_5_limits,
)
