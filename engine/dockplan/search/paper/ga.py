"""`ga`: the classic genetic algorithm (5.2.3)."""

from dataclasses import dataclass

from dockplan.kernel.paper.genetic import Genetic
from dockplan.search.job import Method
from dockplan.search.paper.running import running
from dockplan.search.paper.settings import MOST_MEMBERS, RepairParameters, table_5_limits
from dockplan.search.parameters import parameter


@dataclass(frozen=True)
class GaParameters(RepairParameters):
    population: int = parameter(
        30,
        "Population",
        "How many solutions each generation has.",
        low=2,
        high=MOST_MEMBERS,
        tuning_range=(10, 60),
    )
    crossover_rate: float = parameter(
        0.72,
        "Crossover rate",
        "Children by crossover in each generation, as a share of the population.",
        low=0,
        high=1,
        tuning_range=(0.4, 0.95),
    )
    mutation_rate: float = parameter(
        0.1,
        "Mutation rate",
        "Mutants in each generation, as a share of the population.",
        low=0,
        high=1,
        tuning_range=(0.05, 0.5),
    )


METHOD = Method(
    title="Genetic algorithm",
    summary="Crossover and mutation on the four-string chromosome, with no local search.",
    parameters=GaParameters,
    run=running(Genetic),
    default_limits=table_5_limits,
)
