"""The history of one of the paper's methods.

The run is made once at full speed, and its state is saved now and then. To show a move, a second
search resumes from the saved state before it, and makes the same moves again.
"""

import threading
import time
from collections.abc import Callable
from typing import Any

import numpy as np

from dockplan.kernel.arrays import F2
from dockplan.kernel.paper.codes import Operator, Stage, Verdict
from dockplan.kernel.paper.search import LOG_COLUMNS, Search
from dockplan.kernel.tables import NEVER
from dockplan.model.day.instance import Instance
from dockplan.search.paper.running import next_slice
from dockplan.search.trace.describing import describe
from dockplan.search.trace.history import History, Stopped
from dockplan.search.trace.loops import Loop
from dockplan.search.trace.move import TracedMove
from dockplan.search.trace.operators import OPERATORS
from dockplan.search.trace.step import RawMove, make_step

MOST_MOVES = 1_000_000
SAVED_STATE_BYTES = 48_000_000
MOST_SAVED_STATES = 512
# Moves on each side of the one asked for that are kept at hand, if they come quickly.
NEIGHBOURS = 48
AHEAD_SECONDS = 0.03


class ReplayedHistory(History):
    def __init__(self, instance: Instance, loop: Loop, build: Callable[[], Search]) -> None:
        super().__init__(instance, [OPERATORS[kind].name for kind in Operator], MOST_MOVES)
        self._loop = loop
        self._recorder, self._player = build(), build()
        self._recording, self._playing = threading.Lock(), threading.Lock()
        size = sum(array.nbytes for array in self._recorder.arrays())
        self._most_states = max(2, min(MOST_SAVED_STATES, SAVED_STATE_BYTES // size))
        self._spacing = 64
        self.saved_states: dict[int, tuple[Any, ...]] = {0: self._recorder.save()}
        self._steps: dict[int, RawMove] = {}
        self._slice = 1
        self._iteration = -1.0
        # Doing nothing is the first plan to beat, unless an order is required.
        self._best = -NEVER if any(order.required for order in instance.orders) else 0.0

    def record(self) -> None:
        with self._recording:
            began = time.perf_counter()
            to_next_state = self._spacing - self.count % self._spacing
            moves = min(self._slice, to_next_state, len(self.rows) - self.count)
            log = np.empty((moves, len(LOG_COLUMNS)))
            if made := self._recorder.advance_logging(log):
                self._note(log[:made])
                each = (time.perf_counter() - began) / made
                self._slice = next_slice(self._slice, each * self._slice)
                if self.count % self._spacing == 0:
                    self._save_state()
            self.complete = self._recorder.is_over()

    def at_hand(self, number: int) -> TracedMove | None:
        step = self._steps.get(number)
        return None if step is None else self._describe(number, step)

    def fetch(self, number: int, stopped: Stopped) -> TracedMove | None:
        with self._playing:
            player, steps = self._player, self._steps
            states = self.saved_states
            nearest = max(saved for saved in states if saved <= number)
            if not nearest <= player.moves <= number:
                player.restore(states[nearest])
            while player.moves < number - NEIGHBOURS and not stopped():
                player.advance(min(self._slice, number - NEIGHBOURS - player.moves))
            near = {n: step for n, step in steps.items() if abs(n - number) <= NEIGHBOURS}
            while player.moves <= number and not stopped():
                near[player.moves - 1] = make_step(player)
            deadline = time.perf_counter() + AHEAD_SECONDS
            last = min(self.count, number + NEIGHBOURS)
            while player.moves < last and time.perf_counter() < deadline and not stopped():
                near[player.moves - 1] = make_step(player)
            self._steps = near
            return self.at_hand(number)

    def _describe(self, number: int, step: RawMove) -> TracedMove:
        new_best = bool(self.rows["improvement"][number])
        return describe(self.instance, self._loop, step, number, new_best)

    def _note(self, log: F2) -> None:
        iteration, stage, operator, verdict, earned, alone, current, best = log.T
        rows = self.rows[self.count : self.count + len(log)]
        # What a decision takes over was earned, and is counted, by the moves before it.
        earned = np.where(stage == Stage.DECIDING, 0, earned)
        rows["operator"], rows["earned"], rows["current"] = operator, earned, current
        rows["mended"] = np.maximum(earned - np.maximum(alone, 0), 0)
        rows["kept"] = verdict < Verdict.NO_BETTER
        rows["best"] = np.where(best > -NEVER, best, np.nan)
        rows["improvement"] = np.diff(best, prepend=self._best) > 0
        rows["iteration"] = np.diff(iteration, prepend=self._iteration) > 0
        if self._loop.landmark_stage is None:
            rows["landmark"] = (verdict == Verdict.KEPT_BY_CHANCE) & (earned < 0)
        else:
            rows["landmark"] = stage == self._loop.landmark_stage
        self._iteration, self._best = iteration[-1], best[-1]
        self.count += len(log)

    def _save_state(self) -> None:
        """When there is no room for another, every second one goes."""
        states = {**self.saved_states, self.count: self._recorder.save()}
        if len(states) > self._most_states:
            self._spacing *= 2
            states = {n: state for n, state in states.items() if n % self._spacing == 0}
        self.saved_states = states
