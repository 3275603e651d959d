"""The one object that every view reads, and through which every change goes."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from enum import Enum
from pathlib import Path
from typing import Literal

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from dockplan.facade.day import AWAITING_MAP, Instance, Side, without_stale_roads
from dockplan.facade.plan import Evaluation, Plan, is_same
from dockplan.facade.wording import Problem
from dockplan_gui.document.printed import printed_for, remember_printed
from dockplan_gui.document.state import Selected, State, after_edit, blank_day, checked

Tone = Literal["info", "good", "warning", "error"]

UNDO_STEPS = 200


class _Keep(Enum):
    KEEP = 0


class _Change(QUndoCommand):
    def __init__(self, label: str, show: Callable[[State], None], old: State, new: State) -> None:
        super().__init__(label)
        self._show, self._old, self._new = show, old, new

    def redo(self) -> None:
        self._show(self._new)

    def undo(self) -> None:
        self._show(self._old)


class _OtherDay(_Change):
    """A change after which the day no longer belongs in its file."""

    def __init__(self, label: str, document: "Document", new: State) -> None:
        super().__init__(label, document.show_state, document.state, new)
        self._document = document
        self._file: tuple[Path | None, dict[str, str]] = None, {}

    def redo(self) -> None:
        self._trade_files()
        super().redo()

    def undo(self) -> None:
        self._trade_files()
        super().undo()

    def _trade_files(self) -> None:
        document, other = self._document, self._file
        self._file = document.path, document.printed
        document.path, document.printed = other
        document.file_changed.emit()


class Document(QObject):
    """The open day. Its values may be wrong (`problems`) and its plan may break rules."""

    loaded = Signal()
    instance_changed = Signal()
    edited = Signal(object)  # with the day as it was; not for one that is loaded
    sheets_outdated = Signal()
    places_to_check = Signal()
    left_over_offered = Signal()
    changed = Signal()
    live_plan_changed = Signal()
    running_changed = Signal()
    bound_changed = Signal()
    selection_changed = Signal()
    file_changed = Signal()
    history_changed = Signal()
    noticed = Signal(str, str)
    remarked = Signal(str, str)
    not_written = Signal(object)  # with what to call to try again
    written = Signal(object)

    def __init__(
        self,
        instance: Instance | None = None,
        plan: Plan | None = None,
        parent: QObject | None = None,
    ) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self)
        self.undo_stack.setUndoLimit(UNDO_STEPS)
        self.undo_stack.cleanChanged.connect(self.file_changed)
        # Relayed, because the stack also signals while it is being destroyed.
        self.undo_stack.indexChanged.connect(self.history_changed)
        self.path: Path | None = None
        # By truck, the mark of the sheet that its driver was given.
        self.printed: dict[str, str] = {}
        # The day before, with the orders that it did not serve.
        self.left_over: Instance | None = None
        self.selection = Selected()
        self.live_plan: Plan | None = None
        self.running = False
        self.is_amending = False
        self.state = checked(instance or blank_day(), plan)
        self._proof: tuple[Instance, float] | None = None

    @property
    def instance(self) -> Instance:
        return self.state.instance

    @property
    def plan(self) -> Plan | None:
        return self.state.plan

    @property
    def problems(self) -> tuple[Problem, ...]:
        return self.state.problems

    @property
    def evaluation(self) -> Evaluation | None:
        """None without a plan, and while the day has problems."""
        return self.state.evaluation

    @property
    def shown_plan(self) -> Plan | None:
        """The best plan of the run under way, or else the day's plan."""
        return self.live_plan or self.plan

    @property
    def bound(self) -> float | None:
        """A proven upper bound on profit. It holds for the very day it was proved for, until that
        is under way.
        """
        if self._proof is None or (self.plan and self.plan.now is not None):
            return None
        return self._proof[1] if self._proof[0] is self.instance else None

    @property
    def modified(self) -> bool:
        return not self.undo_stack.isClean()

    def apply(
        self,
        label: str,
        *,
        instance: Instance | None = None,
        plan: Plan | _Keep | None = _Keep.KEEP,
        evaluation: Evaluation | None = None,
        other_day: bool = False,
    ) -> None:
        """Change the day, its plan or both, as one step of undo. `plan=None` clears the plan.

        A change to the day that bears on its plan times that afresh.
        Where only the plan changes, its `evaluation` on this day spares working that out again.
        What makes it an `other_day` also parts it from its file, so that Save asks for a new name.
        """
        plan = self.plan if isinstance(plan, _Keep) else plan
        if instance is not None and instance != self.instance:
            new = after_edit(self.state, without_stale_roads(self.instance, instance), plan)
        elif not is_same(plan, self.plan):
            new = State(self.instance, plan, self.problems)
            new.keep_evaluation(evaluation)
        else:
            return
        if other_day:
            self.undo_stack.push(_OtherDay(label, self, new))
        else:
            self.undo_stack.push(_Change(label, self.show_state, self.state, new))

    def amend(self, instance: Instance, off_the_roads: Sequence[Problem]) -> None:
        """Complete the latest change with what the map gives, as no step of its own."""
        is_new = instance != self.instance
        state = after_edit(self.state, instance, self.plan) if is_new else self.state
        if off_the_roads:
            others = (problem for problem in state.problems if problem.field != AWAITING_MAP)
            state = replace(state, problems=tuple(dict.fromkeys([*off_the_roads, *others])))
        if state is not self.state:
            self.is_amending = True
            try:
                self.show_state(state)
            finally:
                self.is_amending = False
        if is_new and self.path and not self.modified:
            self.undo_stack.resetClean()

    def load(self, instance: Instance, plan: Plan | None = None, path: Path | None = None) -> None:
        """Start afresh with another day."""
        self.load_state(checked(instance, plan), path)

    def load_state(self, state: State, path: Path | None = None) -> None:
        self.path, self._proof, self.live_plan = path, None, None
        self.selection = Selected()
        self.printed, self.left_over = printed_for(path), None
        self.undo_stack.clear()
        # Clearing leaves a stack that was marked as changed so.
        self.undo_stack.setClean()
        self._show(state)
        self.loaded.emit()
        self.selection_changed.emit()
        self.file_changed.emit()

    def mark_saved(self, path: Path, state: State) -> None:
        """Note that `state` is in the file; the day may have been edited while it was written."""
        self.path = path
        remember_printed(path, self.printed)
        if state is self.state:
            self.undo_stack.setClean()
        else:
            self.undo_stack.resetClean()
        self.file_changed.emit()

    def mark_printed(self, marks: dict[str, str]) -> None:
        self.printed = marks
        remember_printed(self.path, marks)
        self.file_changed.emit()

    def offer_left_over(self, earlier: Instance) -> None:
        self.left_over = earlier
        self.file_changed.emit()
        self.left_over_offered.emit()

    def select(
        self,
        *,
        order: str | None = None,
        truck: str | None = None,
        place: str | None = None,
        side: Side | None = None,
        round: int | None = None,
    ) -> None:
        """Replace the selection; with no arguments, clear it."""
        if (selection := Selected(order, truck, place, side, round)) != self.selection:
            self.selection = selection
            self.selection_changed.emit()

    def set_bound(self, instance: Instance, bound: float) -> None:
        """Keep a bound that was proved for `instance`, if that is still the day and it helps."""
        if instance is self.instance and (self.bound is None or bound < self.bound):
            self._proof = (instance, bound)
            self.bound_changed.emit()

    def set_live_plan(self, plan: Plan | None) -> None:
        if plan is not self.live_plan:
            self.live_plan = plan
            self.live_plan_changed.emit()

    def set_running(self, running: bool) -> None:
        if running != self.running:
            self.running = running
            self.running_changed.emit()

    def notify(self, text: str, tone: Tone = "info") -> None:
        """Say something in the window's notice line."""
        self.noticed.emit(text, tone)

    def remark(self, text: str, tone: Tone) -> None:
        """Add to what the notice line says."""
        self.remarked.emit(text, tone)

    def show_state(self, state: State) -> None:
        """For the undo stack, through which every change must go."""
        before = self.instance
        self._show(state)
        if self.instance is not before:
            self.edited.emit(before)

    def _show(self, state: State) -> None:
        old, old_bound, old_selection = self.state, self.bound, self.selection
        self.state = state
        # An evaluation for each step of undo would make every garbage collection a stall.
        old.keep_evaluation(None)
        if state.instance is not old.instance:
            # A run's plan names the orders of the day that it started on.
            self.live_plan = None
            self._drop_lost_selection()
            self.instance_changed.emit()
        if self.selection.round and state.plan != old.plan:
            # The number may now mean another round, or none.
            self.selection = replace(self.selection, round=None)
        self.changed.emit()
        if self.selection != old_selection:
            self.selection_changed.emit()
        if self.bound != old_bound:
            self.bound_changed.emit()

    def _drop_lost_selection(self) -> None:
        day, chosen = self.instance, self.selection
        named = (
            (chosen.order, day.order_by_id),
            (chosen.truck, day.truck_by_id),
            (chosen.place, day.place_by_id),
        )
        if any(name is not None and name not in known for name, known in named):
            self.selection = Selected()
