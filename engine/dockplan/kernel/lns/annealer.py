# cython: infer_types=True
"""One thread's search. It can be halted at any iteration, and goes on as if it had not been."""

from typing import Any

import cython
import numpy as np
from cython.cimports.libc.math import exp, log
from numpy.typing import NDArray

if not cython.compiled:
    from dockplan.kernel.arrays import I2
    from dockplan.kernel.chance import Chance
    from dockplan.kernel.day import Day
    from dockplan.kernel.lns.draft import Draft
    from dockplan.kernel.lns.keeper import Keeper
    from dockplan.kernel.lns.recreate import Recreate
    from dockplan.kernel.lns.ruin import Ruin
    from dockplan.kernel.lns.tours import Tours

ITERATIONS_A_STEP = cython.declare(cython.int, 16)


@cython.final
@cython.cclass
class Annealer:
    def __init__(self, day: Day, setup: Any, knobs: Any, seed: int) -> None:
        self.day, self.chance = day, Chance(seed)
        self.draft = Draft(day, setup)
        self.best = Keeper(self.draft)
        self.recreate = Recreate(self.draft, setup, self.chance, knobs)
        self.ruin = Ruin(self.draft, self.recreate, setup, self.chance, knobs)
        self.first_orders = setup.first_orders
        self.waiting = len(setup.first_orders)
        self.halt = False
        self.hot = self.cold = self.temperature = 1.0
        self.clock_progress = self.leftover_share = self.threshold = 0.0
        self.leftover_power = knobs.leftover_power
        self.iterations = self.cycle_start = self.operator = 0
        self.cycle_length = 1

    def build(self) -> None:
        """Add the orders one by one, until none is `waiting`."""
        with cython.nogil:
            while self.waiting and not self.halt:
                self._add_next()

    def _add_next(self) -> cython.void:
        order = self.first_orders[self.first_orders.shape[0] - self.waiting]
        self.waiting -= 1
        if self.draft.is_served(order):
            return
        self.recreate.begin()
        self.recreate.pickups.enlist_all()
        self.recreate.deliveries.enlist_all()
        for _ in range(4 if self.day.required[order] else 1):
            added = self.recreate.add(order, 1 - self.recreate.truck_share[order])
            if added and self.draft.keeps_rules():
                self._commit()
                return
            self.draft.undo()

    def run(self, until: cython.longlong) -> None:
        with cython.nogil:
            while self.iterations < until and not self.halt:
                self.begin_iteration()
                self.end_iteration(self.rebuild())

    def begin_iteration(self) -> cython.void:
        if (self.iterations - self.cycle_start) % ITERATIONS_A_STEP == 0:
            self._cool()
            self.draft.adapt_prices()
        self.threshold = self.draft.energy() - self.temperature * log(1 - self.chance.uniform())
        self.operator = self.ruin.run()

    def rebuild(self) -> cython.bint:
        return self.recreate.run(self.threshold)

    def end_iteration(self, accepted: cython.bint) -> cython.void:
        if accepted:
            self._commit()
        else:
            self.draft.undo()
        self.iterations += 1

    def _commit(self) -> cython.void:
        self.best.note_changes(self.draft.pickups)
        self.best.note_changes(self.draft.deliveries)
        self.best.keep_if_best()
        self.draft.commit()

    def _cool(self) -> cython.void:
        counted = (self.iterations - self.cycle_start) / cython.cast(
            cython.double, self.cycle_length
        )
        progress = min(1.0, max(counted, self.clock_progress))
        self.temperature = self.hot * exp(progress * log(self.cold / self.hot))
        self.draft.leftover_share = self.leftover_share * (
            1 - exp(self.leftover_power * log(progress + 1e-9))
        )

    def rings(self) -> NDArray[np.int32]:
        """By [side, node], the next node of the current plan."""
        return np.array([self.draft.pickups.after, self.draft.deliveries.after])

    def load(self, rings: I2) -> None:
        """Make this the current plan. Each order must be on both sides or on neither."""
        self._load_side(self.draft.pickups, rings, 0)
        self._load_side(self.draft.deliveries, rings, 1)
        for truck in range(self.day.trucks):
            self.draft.pickups.refresh(truck, self.draft.deliveries)
        for truck in range(self.day.trucks):
            self.draft.deliveries.refresh(truck, self.draft.pickups)
            self.best.note_change(truck)
        for order in range(self.day.orders):
            self.draft.set_served(order, self.draft.pickups.truck_of[order] >= 0)
        self._commit()

    def _load_side(self, tours: Tours, rings: I2, side: cython.int) -> cython.void:
        for truck in range(self.day.trucks):
            tours.clear(truck)
        for truck in range(self.day.trucks):
            previous: cython.int = self.day.orders + truck
            while rings[side, previous] < self.day.orders:
                tours.link(rings[side, previous], previous, truck)
                previous = rings[side, previous]
