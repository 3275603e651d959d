# cython: infer_types=True
"""The best plan that an annealer has seen. Only tours changed since the last are copied."""

import cython
import numpy as np
from numpy.typing import NDArray

if not cython.compiled:
    from dockplan.kernel.lns.state.draft import Draft
    from dockplan.kernel.lns.state.tours import Tours


NO_PLAN = 2**30


@cython.final
@cython.cclass
class Keeper:
    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.after = np.array([draft.pickups.after, draft.deliveries.after])
        self.is_changed = np.zeros(draft.day.trucks, np.int32)
        self.changed = np.zeros(draft.day.trucks, np.int32)
        self.changed_count = 0
        self.latest_profit = 0.0
        self.reset()

    def reset(self) -> None:
        """Forget the best plan; `missing` is more than any plan's until there is one."""
        self.missing, self.score, self.profit = NO_PLAN, 0.0, 0.0

    def rings(self) -> NDArray[np.int32]:
        """By [side, node], the next node of the best plan."""
        return np.array(self.after)

    def note_changes(self, tours: Tours) -> cython.void:
        for index in range(tours.journal.count):
            self.note_change(tours.journal.trucks[index])

    def note_change(self, truck: cython.int) -> cython.void:
        if not self.is_changed[truck]:
            self.is_changed[truck] = True
            self.changed[self.changed_count] = truck
            self.changed_count += 1

    def keep_if_best(self) -> cython.void:
        if self.draft.missing > self.missing or not self.draft.keeps_rules():
            return
        self.latest_profit = self.draft.profit()
        # The running totals wander in their last digits, which must not pass for progress.
        noise = 1e-10 * max(self.score, -self.score)
        is_better: cython.bint = (
            self.draft.missing < self.missing or self.draft.score() > self.score + noise
        )
        if is_better and self.draft.is_as_trusted():
            self.keep()
        elif is_better:
            self.keep_if_best()

    def keep(self) -> cython.void:
        self.missing = self.draft.missing
        self.score, self.profit = self.draft.score(), self.draft.profit()
        for index in range(self.changed_count):
            truck = self.changed[index]
            self.is_changed[truck] = False
            self._copy(0, self.draft.pickups, truck)
            self._copy(1, self.draft.deliveries, truck)
        self.changed_count = 0

    def _copy(self, side: cython.int, tours: Tours, truck: cython.int) -> cython.void:
        node: cython.int = tours.orders + truck
        while True:
            self.after[side, node] = tours.after[node]
            node = tours.after[node]
            if node >= tours.orders:
                return
