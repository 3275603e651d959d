"""How a run of the default search is divided into cycles, each of which cools from hot to cold.

The number of tours and the rough choice of orders freeze early in a cycle, and decide most of how
good its plan can get. So a run that can afford it starts with a few short scouting cycles, and
then cools slowly from the best of their plans. A small day has time for many more cycles.
"""

from dataclasses import dataclass

from dockplan.model.day.site_rules import rules_of
from dockplan.search.job import Job

SCOUTS = 4
SCOUT_HEAT = 2.0
SCOUTING_SHARE = 0.4
# Of a timed run, however slow its iterations turn out to be.
LONGEST_SCOUT = 0.12
LEAST_SCOUT_ITERATIONS_AN_ORDER = 200
# Only for deciding how long the scouts of a timed run may be; the clock does the rest.
USUAL_ITERATIONS_A_SECOND = 180_000
TIMETABLE_PACE = 0.3
# From a good plan, this share of the full heat loosens its tours but keeps its shape.
WARM = 0.7
# Later cycles take turns: None goes back to the best plan, and the others leave it far behind.
LATER_HEATS = (2.0, None, 1.0, 5.0, None)


@dataclass(frozen=True)
class Cycle:
    most_iterations: int  # for each thread
    heat: float  # a factor on the first temperature
    from_best: bool = False
    scouting: bool = False


def next_cycle(job: Job, orders: int, has_long_tours: bool, earlier: list[Cycle]) -> Cycle:
    # Past this length, another cycle gains more than slower cooling.
    longest = 1000 + 20 * orders**2 + orders**3
    scout = min(longest, int(_expected_iterations(job) * SCOUTING_SHARE / SCOUTS))
    full_cycles = sum(not cycle.scouting for cycle in earlier)
    if full_cycles:
        heat = LATER_HEATS[(full_cycles - 1) % len(LATER_HEATS)]
        return Cycle(longest, heat or WARM, from_best=heat is None)
    can_scout = scout >= min(longest, LEAST_SCOUT_ITERATIONS_AN_ORDER * orders)
    # Long tours need all of the time to take shape.
    if (
        can_scout
        and not has_long_tours
        and job.start is None
        and len(earlier) < SCOUTS
        and job.fraction(0) < 0.5
    ):
        return Cycle(scout, SCOUT_HEAT, scouting=True)
    if earlier or job.start is not None:
        return Cycle(longest, WARM, from_best=bool(earlier))
    return Cycle(longest, 1.0)


def _expected_iterations(job: Job) -> float:
    if job.limits.iterations is not None:
        return job.limits.iterations / job.threads
    needs_timetable = {"doors", "duty", "breaks"} & set(rules_of(job.instance))
    pace = TIMETABLE_PACE if needs_timetable else 1.0
    return pace * USUAL_ITERATIONS_A_SECOND * (job.limits.seconds or 0.0)
