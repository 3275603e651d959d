# cython: infer_types=True
"""What a solution costs to the search: the penalties for the rules that it breaks, less its profit.

There are two kinds of penalty. A `Penalty` is for a broken rule, and adapts so that the rule holds
for a set share of the time. The others only guide the search: the annealer fades them out as it
cools, so that in the end it judges by profit alone.
"""

import cython
import numpy as np

if not cython.compiled:
    from dockplan.kernel.lns.base_solution import BaseSolution
    from dockplan.kernel.lns.penalty import Penalty
    from dockplan.kernel.lns.totals import Totals

# Leaving out an order that was planned is as bad as moving so many stops.
CHANGES_A_DROPPED_ORDER = cython.declare(cython.int, 5)
# For each order more that is served, so many stops may move at a small share of the penalty.
CHANGES_TO_MAKE_ROOM = cython.declare(cython.int, 4)
CHEAP_SHARE = cython.declare(cython.double, 0.1)


@cython.final
@cython.cclass
class CostEvaluator:
    """The penalties of one search. At first every rule is hard, and nothing guides it."""

    def __init__(self, solution: BaseSolution) -> None:
        self.day, self.solution, self.selection = solution.day, solution, solution.selection
        # For a minute of time warp or excess duty, and a minute of sync violation.
        self.time_warp_penalty, self.sync_penalty = Penalty(), Penalty()
        # For a unit of excess load, of money past the budget, and of the timer's violation.
        self.load_penalty, self.budget_penalty = Penalty(), Penalty()
        self.timetable_penalty = Penalty()
        # Money within the budget costs this share of `budget_penalty`, and on a full fleet each
        # unit carried costs `room_penalty`. Otherwise every change of orders would have to use up
        # both again to the last unit, and the choice of orders would freeze long before the tours.
        self.spending_share = self.room_penalty = 0.0
        # For each tour; and the share of its fixed cost that a truck with one tour is spared.
        self.tour_penalty = self.fixed_cost_split = 0.0
        # An insertion cannot see the queue at the doors, so it is charged this for each minute of
        # handling that it adds. It is no part of the penalised cost.
        self.door_penalty = 0.0
        # For each stop that deviates from the plan to stay near.
        self.change_penalty = 0.0
        self.absence_step, self.absence_turn = float(np.max(self.selection.absence_penalty)), 0

    def penalised_cost(self) -> cython.double:
        """Gives what the annealing makes small."""
        totals = self.solution.totals()
        cost: cython.double = self._budget_cost(self.selection.spent)
        cost = cost + self.selection.total_absence_penalty - self.objective(totals)
        cost -= self.fixed_cost_split * totals.half_used_cost
        cost += self.room_penalty * self.selection.quantity
        cost += self.tour_penalty * totals.tours
        cost += totals.time_warp * self.time_warp_penalty.value
        cost += totals.sync_violation * self.sync_penalty.value
        cost += totals.excess_load * self.load_penalty.value
        cost += totals.excess_duty * self.time_warp_penalty.value
        return cost + self.solution.timer.violation * self.timetable_penalty.value

    def objective(self, totals: Totals) -> cython.double:
        """Gives what the best solution is chosen by: the profit, less the penalty for changes."""
        if not self.change_penalty:
            return totals.profit
        dear: cython.int = max(0, totals.changes - self._cheap_changes())
        dropped = CHANGES_A_DROPPED_ORDER * self.selection.planned_but_out
        weight = dear + CHEAP_SHARE * (totals.changes - dear) + dropped
        return totals.profit - self.change_penalty * weight

    def prize(self, order: cython.int) -> cython.double:
        """Gives the most that it pays to spend on driving to an order."""
        purchase = self.day.purchase[order]
        without = self.selection.spent - (purchase if self.selection.is_served(order) else 0.0)
        funding = self._budget_cost(without + purchase) - self._budget_cost(without)
        earns: cython.double = self.day.margin[order] + self.selection.absence_penalty[order]
        was_planned: cython.int = self.selection.was_planned[order]
        earns += self.change_penalty * CHANGES_A_DROPPED_ORDER * was_planned
        room: cython.double = self.room_penalty * self.day.quantity[order]
        return earns - funding - room

    def next_change_penalty(self) -> cython.double:
        changes = self.solution.totals().changes
        return self.change_penalty * (CHEAP_SHARE if changes < self._cheap_changes() else 1.0)

    def _cheap_changes(self) -> cython.int:
        return CHANGES_TO_MAKE_ROOM * max(0, self.selection.served - self.selection.planned)

    def _budget_cost(self, spent: cython.double) -> cython.double:
        within, over = min(spent, self.day.budget), max(0.0, spent - self.day.budget)
        return self.budget_penalty.value * (self.spending_share * within + over)

    def adapt(self, step: cython.double) -> cython.void:
        """Raises the penalty of each rule that is broken now, and lowers the others."""
        totals = self.solution.totals()
        self.time_warp_penalty.adapt(totals.time_warp + totals.excess_duty > 0, step)
        if self.solution.timer.is_needed:
            self.timetable_penalty.adapt(self.solution.timer.violation > 0, step)
        self.sync_penalty.adapt(totals.sync_violation > 0, step)
        self.load_penalty.adapt(totals.excess_load > 0, step)
        self.budget_penalty.adapt(self.selection.spent > self.day.budget + self.day.slack, step)
        missing, unassigned = self.selection.missing, self.selection.unassigned
        if missing and unassigned:
            # A required order grows dearer while it waits, until an easier one makes way for it.
            order = self.selection.orders[self.selection.served + self.absence_turn % unassigned]
            self.absence_turn += 1
            if self.day.required[order]:
                rise = step * self.absence_step * unassigned / min(missing, unassigned)
                self.selection.absence_penalty[order] += rise
                self.selection.total_absence_penalty += rise

    def enforce_rules(self) -> None:
        """Makes every rule hard. Money and room that are spare then have no worth."""
        self.time_warp_penalty.forbid()
        self.sync_penalty.forbid()
        self.load_penalty.forbid()
        self.budget_penalty.forbid()
        self.timetable_penalty.forbid()
        self.spending_share = self.room_penalty = 0.0
