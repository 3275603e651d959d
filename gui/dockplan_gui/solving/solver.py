"""Starts and stops runs, puts their plans in the document, and then proves how good they are."""

import math
from functools import partial

from PySide6.QtCore import QObject, Signal

from dockplan.facade.day import Instance
from dockplan.facade.plan import Plan, Unserved, describe_empty_plan, explain_unserved
from dockplan.facade.solving import Result, is_proven, why_no_bound
from dockplan.facade.wording import DockplanError, SiteRulesError, priced
from dockplan_gui.document import Document
from dockplan_gui.solving.run import RunSettings, Snapshot, run_proof, run_search
from dockplan_gui.tasks import TaskRunner

SEARCH, PROOF, WHY_EMPTY = "solve", "bound", "why empty"
SHORTEST_PROOF_SECONDS, LONGEST_PROOF_SECONDS = 10.0, 120.0


class Solver(QObject):
    """Runs searches and proofs. If an edit ends a run, `abandoned` has its best plan or None."""

    started = Signal(object)
    progressed = Signal(object)
    finished = Signal(object)
    abandoned = Signal(object)

    def __init__(self, document: Document, tasks: TaskRunner, parent: QObject) -> None:
        super().__init__(parent)
        self.document, self.tasks = document, tasks
        self.snapshot: Snapshot | None = None
        self._proved: tuple[Instance, float] | None = None
        document.changed.connect(self._abandon)
        document.instance_changed.connect(self.cancel_proof)

    @property
    def proving(self) -> bool:
        return self.tasks.is_running(PROOF)

    def start(self, settings: RunSettings, label: str = "Solve", start: Plan | None = None) -> None:
        self.cancel_proof()
        self.snapshot = None
        work = partial(run_search, self.document.instance, settings, start)
        adopt = partial(self._adopt, label)
        self.tasks.start(SEARCH, work, adopt, on_progress=self._progress, on_error=self._fail)
        self.document.set_running(True)
        self.started.emit(settings)

    def stop(self) -> None:
        """End the run, and keep its best plan."""
        self.tasks.stop(SEARCH)

    def stop_and_wait(self) -> None:
        self.stop()
        self.tasks.finish(SEARCH)

    def cancel(self) -> None:
        """End the run, and keep nothing of it."""
        self.tasks.cancel(SEARCH)
        self._end_run()

    def _progress(self, snapshot: Snapshot) -> None:
        self.snapshot = snapshot
        self.document.set_live_plan(snapshot.plan)
        self._keep_bound(self.document.instance, snapshot.progress.bound)
        self.progressed.emit(snapshot)

    def _adopt(self, label: str, result: Result) -> None:
        document, before = self.document, self.document.evaluation
        # The run ends first, or its own plan would count as an edit that abandons it.
        document.set_running(False)
        document.apply(label, plan=result.plan, evaluation=result.evaluation)
        self._end_run()
        self._keep_bound(document.instance, result.bound)
        self.finished.emit(result)
        if before and before.feasible:
            self._compare(label, result.profit - before.profit)
        elif not result.plan.routes:
            self._say_why_empty(document.instance)
        if document.printed:
            document.sheets_outdated.emit()
        self._prove(result)

    def _say_why_empty(self, day: Instance) -> None:
        def say(unserved: tuple[Unserved, ...]) -> None:
            plan = self.document.plan
            if self.document.instance is day and plan is not None and not plan.routes:
                self.document.notify(describe_empty_plan(unserved), "warning")

        self.tasks.start(WHY_EMPTY, lambda _: explain_unserved(day, Plan()), say)

    def _compare(self, label: str, gain: float) -> None:
        amount = priced(abs(gain), self.document.instance.currency)
        if gain >= 0.005:
            self.document.notify(f"This plan earns {amount} more than the last.", "good")
        elif gain <= -0.005:
            text = f"This plan earns {amount} less than the last, which Undo brings back."
            self.document.notify(text, "warning")
        elif label == "Improve":
            self.document.notify("No better plan was found.")

    def _fail(self, error: Exception) -> None:
        self._end_run()
        if isinstance(error, SiteRulesError):
            self.document.notify(f"{error.fact} Choose lns or exact, which keep them.", "error")
        elif isinstance(error, DockplanError | OSError):
            self.document.notify(str(error), "error")

    def _end_run(self) -> None:
        self.snapshot = None
        self.document.set_running(False)
        self.document.set_live_plan(None)

    def _abandon(self) -> None:
        if self.document.running:
            best: Plan | None = self.snapshot.plan if self.snapshot else None
            self.cancel()
            self.abandoned.emit(best)

    def _prove(self, result: Result) -> None:
        day = self.document.instance
        if why_no_bound(day):
            return
        seconds = min(LONGEST_PROOF_SECONDS, max(SHORTEST_PROOF_SECONDS, result.seconds))
        # Another try is worth its while only with much more time.
        tried = self._proved and self._proved[0] is day and seconds < 2 * self._proved[1]
        if is_proven(result.profit, self.document.bound) or (tried and self.document.bound):
            return

        def conclude(bound: float | None) -> None:
            self._proved = day, seconds
            self._keep_bound(day, bound)

        work = partial(run_proof, day, result.plan, seconds)
        self.tasks.start(PROOF, work, conclude, on_progress=partial(self._keep_bound, day))

    def _keep_bound(self, day: Instance, bound: float | None) -> None:
        if bound is not None and math.isfinite(bound):
            self.document.set_bound(day, bound)

    def cancel_proof(self) -> None:
        self.tasks.cancel(PROOF)
