"""The annealers of one run, and what they do whenever they meet.

Each cycle is split into stages. After a stage, the annealers that lag take over the leader's plan,
except in a multi-start. In the last stage all of them polish the cycle's best plan, with every
rule in force.
"""

from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

from dockplan.kernel.arrays import I2
from dockplan.kernel.lns.annealer import Annealer
from dockplan.kernel.lns.incumbent import NO_PLAN
from dockplan.model.checking.obstacles import Obstacles
from dockplan.model.checking.rules import evaluate, without_strays
from dockplan.model.day.instance import Order
from dockplan.model.errors import StoppedEarlyError
from dockplan.model.plan.ranking import Rank
from dockplan.model.plan.routes import Plan
from dockplan.model.under_way.commitments import Commitments
from dockplan.search.job import ENDLESS, Job
from dockplan.search.lns.cycles import LONGEST_START, Cycle, next_cycle
from dockplan.search.lns.feasible_part import feasible_part
from dockplan.search.lns.full_fleet import packed_successors
from dockplan.search.lns.kernels import kernel_for
from dockplan.search.lns.parameters import LnsParameters
from dockplan.search.lns.scales import Scales, scales_of
from dockplan.search.lns.successors import plan_from_successors
from dockplan.search.steadiness import change_penalty_of, on_usual_trucks

STAGES = 16
# While it is still hot, the leader is only the luckiest, and the threads do better apart.
FIRST_SHARED_STAGE = 4
# Until then, overloading at a penalty has its chance to find room for every required order.
FIRST_PACKING_STAGE = 9
# At first, money within the budget costs this share of the penalty for money beyond it.
SPENDING_SHARE = 0.7
# And room on a full fleet costs this share of what more room would earn.
SPARE_ROOM_SHARE = 0.8
# In a multi-start each tour is penalised at first, in turn by these multiples of a typical stop's
# cost, so that some starts settle on fewer tours than the others.
START_TOUR_PENALTIES = (0.0, 2.0, 0.0, 5.0)
# A long tour never grows from one stop that has to pay for the way there, but is easily merged
# away. So at first each is paid this share of what a tour costs.
LONG_TOUR_REWARD = 0.7


@dataclass(frozen=True, order=True)
class Candidate:
    """A solution whose only violations are missing required orders. The lower is the better."""

    rank: Rank
    profit: float = field(compare=False)
    successors: I2 = field(compare=False)

    @property
    def complete(self) -> bool:
        return self.rank.violations == 0


def _best_of(member: Annealer) -> Candidate:
    best = member.best
    return Candidate(Rank(0, best.missing, -best.objective), best.profit, best.successors())


class Team:
    """Runs the cycles: `build` the members, then `advance` and run them to their `goals`."""

    def __init__(self, job: Job, parameters: LnsParameters, servable: NDArray[np.bool_]) -> None:
        self._job, self._parameters = job, parameters
        self.kernel = kernel = kernel_for(job.instance)(
            job.instance, job.kept, servable, job.barred, job.interrupted
        )
        self._tables, self._setup = kernel.tables, kernel.setup
        seeds = np.random.SeedSequence(job.seed % 2**64).generate_state(job.threads, np.uint64)
        self.members = [kernel.new_annealer(int(seed), parameters) for seed in seeds]
        self._reader = kernel.new_solution()
        self._near = job.near and without_strays(job.instance, job.near, [])
        if self._near and job.fewest_changes:
            usual = kernel.encode(self._near)
            penalty = change_penalty_of(job.instance, evaluate(job.instance, self._near))
            for member in self.members:
                member.stay_near(usual, penalty)
        if job.start is not None:
            successors = kernel.encode(feasible_part(job.instance, job.start, job.kept))
            for member in self.members:
                member.start_from(successors)
        total = job.limits.iterations
        self._quotas = [
            ENDLESS if total is None else (total + number) // job.threads
            for number in range(job.threads)
        ]
        self._scales: Scales | None = None
        self._best = self._cycle_best = self._leader()
        self._cycles: list[Cycle] = []
        self._spans: list[range] = []
        self._cycle_began = 0.0
        self._stage = STAGES
        self._packing_tries = self._packed_cycle = 0
        self.goals = [0] * job.threads

    @property
    def iterations(self) -> int:
        return sum(member.iterations for member in self.members)

    @property
    def cycle(self) -> int:
        """Counts from 1; it is 0 while the first plan is built."""
        return len(self._cycles)

    def best(self) -> Candidate:
        return min(self._best, self._leader())

    def plan_of(self, found: Candidate) -> Plan:
        """Gives the plan as the search has it, with the search's own times."""
        self._reader.load(found.successors)
        return self._job.kept.applied_to(self.kernel.plan_in(self._reader))

    def finished(self, found: Candidate) -> Plan:
        """Gives the plan tidied, and timed with more care. It earns at least as much."""
        day, kept, successors = self._job.instance, self._job.kept, found.successors
        if self._near is not None:
            relabelled = on_usual_trucks(day, self.kernel.decode(successors), self._near, kept)
            # The queue at the doors may depend on which of two equal trucks is first in the list.
            self._reader.load(self.kernel.encode(relabelled))
            is_as_good = self._reader.profit() >= found.profit - 1e-9 * abs(found.profit)
            if is_as_good and self._reader.is_feasible():
                successors = self._reader.successors()
        return kept.applied_to(self.kernel.finished(successors, self._near))

    def advance(self) -> None:
        """Cools by the clock, and moves on to the next stage when one is due by clock or count."""
        progress = self._clock_progress()
        reached = all(
            m.iterations >= goal for m, goal in zip(self.members, self.goals, strict=True)
        )
        is_last = self._stage == STAGES and not (self._cycles and self._cycles[-1].is_multi_start)
        if reached or (progress * STAGES >= self._stage and not is_last):
            self._next_stage(int(progress * STAGES) + 1)
            progress = self._clock_progress()
        for member in self.members:
            member.clock_progress = progress

    def _clock_progress(self) -> float:
        seconds = self._job.limits.seconds
        if seconds is None or self.cycle == 0:
            return 0.0
        began, ends = self._cycle_began, seconds
        if self._job.limits.iterations is not None:
            # With both limits, a seed gives the same plan unless time really runs short.
            began = max(began, seconds / 2)
        elif self._cycles[-1].is_multi_start:
            ends = min(seconds, began + LONGEST_START * seconds)
        return min(1.0, max(0.0, self._job.elapsed() - began) / max(ends - began, 1e-9))

    def _leader(self) -> Candidate:
        return min(map(_best_of, self.members))

    def _next_stage(self, due: int) -> None:
        leader = self._leader()
        self._best, self._cycle_best = min(self._best, leader), min(self._cycle_best, leader)
        if self._stage == STAGES:
            self._begin_cycle()
        else:
            self._stage = min(STAGES, max(self._stage + 1, due))
            self._share(leader)
        if not self._best.complete and FIRST_PACKING_STAGE <= self._stage < STAGES:
            self._pack()
        self.goals = [span.start + len(span) * self._stage // STAGES for span in self._spans]

    def _pack(self) -> None:
        """Restarts the members from a bin packing of the required orders, if one is found.

        From then on they must not overload, or they would never find the packing again.
        """
        if (
            self._job.kept
            or self._packed_cycle == self.cycle
            or not self._setup.servable[self._tables.required > 0].all()
        ):
            return
        packed = packed_successors(self._tables, self._setup, self._packing_tries)
        self._packing_tries += 1
        if packed is not None:
            successors = self.kernel.encode(plan_from_successors(self._job.instance, packed))
            self._packed_cycle = self.cycle
            for member in self.members:
                member.costs.load_penalty.forbid()
                member.load(successors)

    def _share(self, leader: Candidate) -> None:
        """Lets the members that lag take over the leader's solution."""
        for member in self.members:
            lags = leader < _best_of(member)
            member.best.reset()
            if self._stage == STAGES:
                member.polish(self._scales.cold_factor if self._scales else 1.0)
                member.load(self._cycle_best.successors)
            elif lags and self._stage > FIRST_SHARED_STAGE and not self._cycles[-1].is_multi_start:
                member.load(leader.successors)

    def _begin_cycle(self) -> None:
        scales = self._scales or scales_of(self.kernel, self.members[0].solution)
        cycle = next_cycle(
            self._job, len(self._setup.first_orders), scales.long_tour > 0, self._cycles
        )
        hot = self._parameters.hot * scales.coarse * cycle.temperature_factor
        hot *= scales.hot_factor
        cold = min(hot, self._parameters.cold * scales.fine * scales.cold_factor)
        self._spans = []
        for number, (member, quota) in enumerate(zip(self.members, self._quotas, strict=True)):
            left = quota - member.iterations
            # A rest too short for a cycle of its own goes to this one.
            length = left if left < 1.5 * cycle.most_iterations else cycle.most_iterations
            self._spans.append(range(member.iterations, member.iterations + length))
            member.begin_cycle(
                length, hot, cold, self._tour_penalty(cycle, scales, self.cycle + number)
            )
            member.best.reset()
            member.spending_share = SPENDING_SHARE if scales.money else 0.0
            member.room_penalty = SPARE_ROOM_SHARE * scales.room * (self._job.start is None)
            scales.soften_rules(member.costs, self._job.start is not None)
            if self._packed_cycle and cycle.from_best:
                member.costs.load_penalty.forbid()
            if cycle.from_best:
                member.load(self._best.successors)
        self._cycle_best = self._best
        if self._cycles and not cycle.from_best:
            # The plan in hand stands in only until the cycle has one of its own, however poor.
            self._cycle_best = replace(self._best, rank=Rank(0, NO_PLAN - 1, 0.0))
        self._cycles.append(cycle)
        self._scales, self._stage, self._cycle_began = scales, 1, self._job.elapsed()

    def _tour_penalty(self, cycle: Cycle, scales: Scales, turn: int) -> float:
        if scales.long_tour and not cycle.from_best and self._job.start is None:
            return -LONG_TOUR_REWARD * scales.long_tour
        return (
            START_TOUR_PENALTIES[turn % len(START_TOUR_PENALTIES)] * scales.coarse
            if cycle.is_multi_start
            else 0.0
        )


def team_for(job: Job, parameters: LnsParameters) -> Team | None:
    """Sets a run up. Gives None where no order can be served, so there is nothing to search."""
    obstacles = Obstacles(job.instance, job.barred)
    servable = []
    for order in job.instance.orders:
        if job.interrupted():
            raise StoppedEarlyError
        servable.append(_is_servable(order, job.kept, obstacles))
    return Team(job, parameters, np.array(servable)) if any(servable) else None


def _is_servable(order: Order, kept: Commitments, obstacles: Obstacles) -> bool:
    if all(kept.is_fixed(order.id, side) for side in order.own_sides):
        return True
    if order.id in kept.bought:
        return not order.excluded and not kept.is_stranded(order.id)
    return obstacles.of(order) is None
