"""How a run of the default search is divided into cycles, each of which cools from hot to cold.

The number of tours and the rough choice of orders freeze early in a cycle, and decide most of how
good its plan can get. So a run that can afford it begins with a multi-start, a few short cycles,
and then cools slowly from the best of their plans. A small day has time for many more cycles.
"""

from dataclasses import dataclass

from dockplan.model.day.site_rules import rules_of
from dockplan.search.job import Job

STARTS = 4
START_TEMPERATURE = 2.0
MULTI_START_SHARE = 0.4
# Of a timed run, however slow its iterations turn out to be.
LONGEST_START = 0.12
LEAST_START_ITERATIONS_AN_ORDER = 200
# Only for deciding how long the starts of a timed run may be; the clock does the rest.
USUAL_ITERATIONS_A_SECOND = 180_000
TIMETABLE_PACE = 0.3
# From a good plan, this share of the first temperature loosens its tours but keeps its shape.
WARM = 0.7
# Later cycles take turns: None goes back to the best plan, and the others leave it far behind.
LATER_TEMPERATURES = (2.0, None, 1.0, 5.0, None)


@dataclass(frozen=True)
class Cycle:
    most_iterations: int  # for each thread
    temperature_factor: float
    from_best: bool = False
    is_multi_start: bool = False


def next_cycle(job: Job, orders: int, has_long_tours: bool, earlier: list[Cycle]) -> Cycle:
    # Past this length, another cycle gains more than slower cooling.
    longest = 1000 + 20 * orders**2 + orders**3
    short = min(longest, int(_expected_iterations(job) * MULTI_START_SHARE / STARTS))
    full_cycles = sum(not cycle.is_multi_start for cycle in earlier)
    if full_cycles:
        factor = LATER_TEMPERATURES[(full_cycles - 1) % len(LATER_TEMPERATURES)]
        return Cycle(longest, factor or WARM, from_best=factor is None)
    has_time = short >= min(longest, LEAST_START_ITERATIONS_AN_ORDER * orders)
    # Long tours need all of the time to take shape.
    may_multi_start = has_time and not has_long_tours and job.start is None
    if may_multi_start and len(earlier) < STARTS and job.fraction(0) < 0.5:
        return Cycle(short, START_TEMPERATURE, is_multi_start=True)
    if earlier or job.start is not None:
        return Cycle(longest, WARM, from_best=bool(earlier))
    return Cycle(longest, 1.0)


def _expected_iterations(job: Job) -> float:
    if job.limits.iterations is not None:
        return job.limits.iterations / job.threads
    needs_timetable = {"doors", "duty", "breaks"} & set(rules_of(job.instance))
    pace = TIMETABLE_PACE if needs_timetable else 1.0
    return pace * USUAL_ITERATIONS_A_SECOND * (job.limits.seconds or 0.0)
