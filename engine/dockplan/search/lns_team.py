"""The annealers of one run, and what happens between their cycles."""

import types

import numpy as np

from dockplan.kernel.day import Day
from dockplan.kernel.lns.annealer import Annealer
from dockplan.kernel.lns.prices import Price
from dockplan.kernel.lns.setup import setup_of
from dockplan.kernel.tables import tables_of
from dockplan.model.obstacles import Obstacles
from dockplan.model.plan import Plan
from dockplan.search.job import Job
from dockplan.search.lns_parameters import LnsParameters
from dockplan.search.lns_rings import plan_from_rings, rings_of, sound_part

ENDLESS = 2**62


class Team:
    def __init__(self, job: Job, parameters: LnsParameters) -> None:
        self.job, self.parameters = job, parameters
        instance = job.instance
        obstacles = Obstacles(instance)
        servable = np.array([obstacles.of(order) is None for order in instance.orders], bool)
        self.members: list[Annealer] = []
        if not servable.any():
            return
        self.tables = tables_of(instance)
        self.setup = setup_of(self.tables, instance.roads is not None, servable)
        knobs = types.SimpleNamespace(
            blink=parameters.blink,
            removed=parameters.removed,
            longest_string=10,
            both_share=0.1,
            choice_share=0.25,
            swap_share=0.1,
            truck_share=0.01,
            focus=0.0,
            choice_size=0.3,
            leftover_power=2.0,
            mend=0,
        )
        day = Day(self.tables)
        self.members = [
            Annealer(day, self.setup, knobs, job.seed * 1009 + n) for n in range(job.threads)
        ]
        start = job.start and rings_of(instance, sound_part(instance, job.start))
        big = Price(1e12, 1e12, 1e12, 0, 0)
        for member in self.members:
            d = member.draft
            d.overload_price = d.delay_price = d.clash_price = d.overspend_price = big
            if start is not None:
                member.load(start)
        total = job.limits.iterations
        self.quotas = [
            ENDLESS if total is None else (total + n) // job.threads for n in range(job.threads)
        ]
        self.cycle_began = 0.0

    def begin_cycle(self) -> None:
        scale = float((self.setup.alone_cost * self.setup.truck_share).mean()) / 2 or 1.0
        self.cycle_began = self.job.elapsed()
        for member, quota in zip(self.members, self.quotas, strict=True):
            member.cycle_start = member.iterations
            member.cycle_length = max(
                1, min(quota - member.iterations, 100 * len(self.tables.quantity) ** 2)
            )
            member.hot, member.cold = self.parameters.hot * scale, self.parameters.cold * scale
            member.leftover_share = 0.9
            first = 2 * scale / self.setup.minutes
            member.draft.clash_price = Price(first, first, first * 1e7, 0.5, 0.002)
            member.draft.overspend_price = Price(0.7, 0.001, 1e7, 0.5, 0.02)

    @property
    def iterations(self) -> int:
        return sum(member.iterations for member in self.members)

    def leader(self) -> Annealer:
        return max(self.members, key=lambda member: (-member.best.missing, member.best.profit))

    def best_plan(self) -> Plan:
        return plan_from_rings(self.job.instance, self.leader().best.rings())
