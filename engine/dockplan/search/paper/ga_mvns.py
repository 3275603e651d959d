"""`ga-mvns`: the paper's hybrid of the genetic algorithm and a modified VNS (5.2.5)."""

from dataclasses import dataclass

from dockplan.kernel.day import Day
from dockplan.kernel.paper.genetic import Genetic
from dockplan.search.job import Method
from dockplan.search.paper import settings
from dockplan.search.paper.ga import GaParameters
from dockplan.search.paper.running import running
from dockplan.search.parameters import parameter


@dataclass(frozen=True)
class GaMvnsParameters(GaParameters):
    mvns_iterations: int = parameter(
        44,
        "MVNS iterations",
        "The most passes through the four shakes on each generation's best.",
        low=1,
        high=10_000,
        tuning_range=(10, 80),
    )
    local_tries: int = settings.local_tries()


def build(day: Day, seed: int, parameters: GaMvnsParameters) -> Genetic:
    return Genetic(day, seed, parameters, parameters.mvns_iterations, parameters.local_tries)


METHOD = Method(
    title="GA-MVNS",
    summary="The paper's hybrid: a genetic algorithm, then a modified variable neighbourhood "
    "search on each generation's best.",
    parameters=GaMvnsParameters,
    run=running(build),
    default_limits=settings.table_5_limits,
)
