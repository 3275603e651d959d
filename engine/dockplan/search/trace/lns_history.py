"""The history of `lns`. Its moves are kept whole, sharing the routes that they have in common."""

import math
import threading
import time
from collections.abc import Iterator
from dataclasses import replace

from dockplan.model.checking.rules import evaluate
from dockplan.model.day.instance import TOLERANCE, Instance
from dockplan.model.day.site_rules import rules_of
from dockplan.model.plan.routes import Plan, Route
from dockplan.search.lns.moves import TIDY, LnsMove, operators_of
from dockplan.search.trace.history import History, Stopped
from dockplan.search.trace.lns_describing import FIRST_PLAN, describe, describe_first_plan
from dockplan.search.trace.move import TracedMove

MOST_BYTES = 64_000_000
# Describing a move evaluates two plans, which on a larger day is no longer done at once.
MOST_ORDERS_AT_HAND = 300


class LnsHistory(History):
    """Move 0 is the first plan, move n the nth iteration, and one more may tidy the best plan."""

    def __init__(self, instance: Instance, moves: Iterator[LnsMove]) -> None:
        # Three plans' pointers to routes, and the routes that a move changes.
        bytes_a_move = 3000 + 24 * min(len(instance.trucks), 2 * len(instance.orders))
        if rules_of(instance):
            # A move may change the times of every route.
            bytes_a_move += 600 * min(len(instance.trucks), 2 * len(instance.orders))
        super().__init__(
            instance, [FIRST_PLAN, *operators_of(instance)], MOST_BYTES // bytes_a_move
        )
        self._source = moves
        self._recording = threading.Lock()
        self._moves: list[LnsMove] = []
        self._routes: dict[tuple[object, ...], Route] = {}
        self._plan, self._profit = Plan(), 0.0
        self._best = -math.inf if any(order.required for order in instance.orders) else 0.0

    def record(self) -> None:
        with self._recording:
            move = next(self._source, None) if self.can_grow else None
            if move is not None:
                plans = map(self._shared, (move.before, move.ruined, move.after))
                move = replace(move, before=next(plans), ruined=next(plans), after=next(plans))
                self._moves.append(move)
            if not self.count:
                self._note_first_plan()
            if move is not None:
                self._note(move)
            elif self.can_grow:
                self.complete = True
        # This is Python, which holds the GIL: let the window have it between moves.
        time.sleep(0)

    def at_hand(self, number: int) -> TracedMove | None:
        return self._move(number) if len(self.instance.orders) <= MOST_ORDERS_AT_HAND else None

    def fetch(self, number: int, stopped: Stopped) -> TracedMove | None:
        return self._move(number)

    def _move(self, number: int) -> TracedMove:
        new_best = bool(self.rows["improvement"][number])
        if number == 0:
            return describe_first_plan(self.instance, self._first_plan(), new_best)
        return describe(self.instance, self._moves[number - 1], number, new_best)

    def _first_plan(self) -> Plan:
        """Where no order can be served, there is no move and the plan is empty."""
        return self._moves[0].before if self._moves else Plan()

    def _shared(self, plan: Plan) -> Plan:
        """Routes that differ only in their times are equal, yet must be kept apart."""
        return Plan(tuple(self._routes.setdefault((*vars(r).values(),), r) for r in plan.routes))

    def _profit_of(self, plan: Plan) -> float:
        if plan != self._plan:
            self._plan, self._profit = plan, evaluate(self.instance, plan).profit
        return self._profit

    def _note_first_plan(self) -> None:
        plan = self._first_plan()
        profit = self._profit_of(plan)
        self._add(0, True, 0.0, profit, profit if evaluate(self.instance, plan).feasible else None)

    def _note(self, move: LnsMove) -> None:
        before = self._profit_of(move.before)
        current = self._profit_of(move.after) if move.accepted else before
        operator = self.operators.index(move.operator)
        self.rows["landmark"][self.count] = current < before - TOLERANCE
        # The tidied plan replaces the best one even where it earns no more.
        is_tidied = move.operator == TIDY and move.best_profit is not None
        self.rows["improvement"][self.count] = is_tidied
        self._add(operator, move.accepted, current - before, current, move.best_profit)

    def _add(
        self, operator: int, kept: bool, earned: float, current: float, best: float | None
    ) -> None:
        row = self.rows[self.count]
        if best is not None and best > self._best + TOLERANCE:
            self._best, row["improvement"] = best, True
        row["operator"], row["kept"], row["iteration"] = operator, kept, True
        row["earned"], row["current"] = earned, current
        row["best"] = self._best if math.isfinite(self._best) else math.nan
        self.count += 1
