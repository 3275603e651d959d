"""Solve, Improve and Re-plan: which of them may replace a plan unasked, and which must show it."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QWidget

from dockplan.facade.plan import (
    Incident,
    changes_between,
    commitments_of,
    evaluate,
    why_no_replanning,
)
from dockplan.facade.solving import DEFAULT_METHOD, replan
from dockplan_gui.file_dialogs import Answer, ask
from dockplan_gui.solving.choice import MethodChoice
from dockplan_gui.solving.now_dialog import NowDialog
from dockplan_gui.solving.run import RunSettings
from dockplan_gui.solving.solver import Solver
from dockplan_gui.tasks import TaskContext
from dockplan_gui.views.plan_edits.changes_dialog import (
    ChangesDialog,
    Proposal,
    wants_fewest_changes,
)

_LOCK_INSTEAD = "Lock the tours that have begun (Ctrl+Shift+L), press Improve, and check the times."
_UNDO_INSTEAD = "Take them out of Trucks again, or press Solve to plan the whole day afresh."


class Planner:
    def __init__(self, window: QWidget, solver: Solver, choice: MethodChoice) -> None:
        self._window, self._solver, self._choice = window, solver, choice
        self._document = solver.document

    def solve(self) -> None:
        """Solve the day afresh, but for the tours that are locked."""
        day, plan = self._document.instance, self._document.plan
        if plan and plan.now is not None:
            question = (
                "This day is under way. Solve plans all of it afresh, as if nothing had begun; "
                "Re-plan keeps what has. Solve afresh?"
            )
            if ask(self._window, question, Answer.Yes | Answer.No) != Answer.Yes:
                return
            plan = replace(plan, now=None, incidents=())
        locks = commitments_of(day, plan)
        skeleton = locks.skeleton() if locks else None
        self._solver.start(self._choice.run_settings(), "Solve", skeleton)

    def improve(self) -> None:
        """Improve the plan. Once the sheets are out, the new one is shown first."""
        document, plan = self._document, self._document.plan
        if plan is not None and plan.now is not None:
            self.replan()
        elif document.printed:
            self._review("Improve", wants_fewest_changes())
        else:
            run = replace(self._choice.run_settings(), fewest_changes=wants_fewest_changes())
            self._solver.start(run, "Improve", plan)

    def replan(self) -> None:
        if refusal := why_no_replanning(self._document.instance):
            is_under_way = self._document.plan and self._document.plan.now is not None
            instead = _UNDO_INSTEAD if is_under_way else _LOCK_INSTEAD
            self._document.notify(f"{refusal} {instead}", "warning")
        elif evaluation := self._document.evaluation:
            dialog = NowDialog(self._window, self._document, evaluation)
            dialog.accepted.connect(
                lambda: self._review("Re-plan", True, dialog.now, dialog.incidents)
            )
            dialog.open()

    def _review(
        self, label: str, fewest: bool, now: float | None = None, incidents: Sequence[Incident] = ()
    ) -> None:
        day, plan, run = self._document.instance, self._document.plan, self._choice.run_settings()
        run = run if run.method == DEFAULT_METHOD else RunSettings(seconds=run.seconds)
        if plan is None:
            return

        def propose(fewest_changes: bool, context: TaskContext) -> Proposal:
            planner = partial(replan, day, plan, now, incidents, fewest_changes=fewest_changes)
            result = run.carry_out(planner, context, lambda done: context.report(done.fraction))
            changes = changes_between(day, evaluate(day, plan), result.evaluation)
            return Proposal(day, result.plan, changes)

        self._solver.cancel_proof()
        dialog = ChangesDialog(self._window, self._document, self._solver.tasks, label, propose)
        dialog.open()
        dialog.choose(fewest)
