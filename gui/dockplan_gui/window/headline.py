"""The few figures that say what the plan is worth."""

import math

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QProgressBar, QPushButton, QSizePolicy, QWidget

from dockplan.facade.plan import Evaluation, why_no_replanning
from dockplan.facade.solving import describe_gap, why_no_bound
from dockplan.facade.wording import clock, count, money, number, priced
from dockplan_gui.solving.solver import Solver
from dockplan_gui.views.rounds import has_rounds
from dockplan_gui.widgets.layouts import column, row
from dockplan_gui.widgets.text import PlainLabel

PROGRESS_STEPS = 1000


class _Figure(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.value, self.caption = PlainLabel(role="heading"), PlainLabel(role="muted")
        self.value.scale_font(1.15)
        self.setLayout(column(self.value, self.caption, margins=(14, 0, 0, 0), spacing=0))

    def set(self, value: str, caption: str) -> None:
        self.value.setText(value)
        self.caption.setText(caption)
        self.setAccessibleName(f"{value} {caption}")


class Headline(QFrame):
    """Never shows a plan as valid when it is not."""

    problems_requested = Signal()

    def __init__(self, solver: Solver) -> None:
        super().__init__()
        self._solver, self._document = solver, solver.document
        self.setProperty("card", True)
        self.setAccessibleName("Headline figures")
        self.profit, self.verdict = PlainLabel(role="heading"), PlainLabel()
        self.profit.scale_font(1.7)
        self.verdict.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.faults = QPushButton()
        self.faults.setObjectName("faults")
        self.faults.setToolTip("Show the Problems tab")
        self.faults.clicked.connect(self.problems_requested)
        self.figures = {name: _Figure() for name in ("orders", "budget", "trucks", "rounds", "km")}
        self._progress = QProgressBar(maximum=PROGRESS_STEPS, textVisible=False)
        self._progress.setObjectName("run")
        self._progress.setAccessibleName("Progress of the run")
        self._progress.setFixedHeight(3)
        line = row(self.profit, self.faults, (self.verdict, 1), margins=(14, 6, 18, 3), spacing=14)
        for figure in self.figures.values():
            line.addWidget(figure)
        self.setLayout(column(line, self._progress, margins=0, spacing=0))
        document = self._document
        for signal in (document.changed, document.bound_changed, document.running_changed):
            signal.connect(self._refresh)
        solver.progressed.connect(self._refresh)
        solver.tasks.activity_changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        document = self._document
        snapshot = self._solver.snapshot if document.running else None
        evaluation = (snapshot and snapshot.evaluation) or document.evaluation
        self._progress.setValue(int(PROGRESS_STEPS * snapshot.progress.fraction) if snapshot else 0)
        faults = ""
        if document.problems:
            faults = f"{count(len(document.problems), 'problem')} to mend"
        elif evaluation and evaluation.violations and not document.running:
            faults = f"Breaks {count(len(evaluation.violations), 'rule')}"
        elif evaluation and evaluation.stranded and not document.running:
            faults = f"{count(len(evaluation.stranded), 'order')} stranded"
        self.faults.setText(faults)
        self.faults.setVisible(bool(faults))
        self._show_profit(evaluation)
        self._show_figures(evaluation)
        words, role = self._verdict(evaluation)
        self.verdict.setText(words)
        self.verdict.set_role(role)

    def _show_profit(self, evaluation: Evaluation | None) -> None:
        if evaluation is None:
            self.profit.setText("Plan not checked" if self._document.plan else "No plan yet")
            self.profit.setToolTip("")
        else:
            self.profit.setText(f"Profit {self._amount(evaluation.profit)}")
            wages = f"− drivers {money(evaluation.duty_cost)}\n" if evaluation.duty_cost else ""
            self.profit.setToolTip(
                f"Sales {money(evaluation.revenue)}\n"
                f"− purchases {money(evaluation.purchases)}\n"
                f"− driving {money(evaluation.driving_cost)}\n"
                f"{wages}− fixed costs {money(evaluation.fixed_cost)}\n"
                f"= profit {money(evaluation.profit)}"
            )
        self.profit.set_role("heading" if evaluation and evaluation.feasible else "muted")

    def _verdict(self, evaluation: Evaluation | None) -> tuple[str, str]:
        document = self._document
        if document.problems:
            return "The day cannot be planned as it stands.", "muted"
        if evaluation and evaluation.feasible and document.bound is not None:
            return describe_gap(evaluation.profit, document.bound), "good"
        if document.running:
            return "searching…", "muted"
        if evaluation is None:
            hint = "Press Solve." if document.instance.orders else "Add or import some orders."
            return hint, "muted"
        if document.plan and (now := document.plan.now) is not None:
            return f"under way, planned again at {clock(now)}", "muted"
        if not evaluation.feasible and document.printed:
            if why_no_replanning(document.instance):
                return "Lock the tours that have begun, and press Improve.", "muted"
            return "Press Re-plan if a truck has left, or else Improve.", "muted"
        if not evaluation.feasible:
            return "Undo, move stops, or press Improve to mend it.", "muted"
        if self._solver.proving:
            return "working out the best possible…", "muted"
        if why_no_bound(document.instance):
            return "keeps every rule; no proof with rounds or yards", "muted"
        return "keeps every rule", "muted"

    def _show_figures(self, evaluation: Evaluation | None) -> None:
        day = self._document.instance
        orders, budget, trucks, rounds, km = self.figures.values()
        rounds.setVisible(evaluation is not None and has_rounds(evaluation))
        km.setVisible(evaluation is not None)
        if evaluation is None:
            orders.set(*count(len(day.orders), "order").split())
            budget.set("No" if day.budget is None else self._amount(day.budget), "budget")
            trucks.set(*count(len(day.trucks), "truck").split())
            return
        orders.set(f"{len(evaluation.served):,} of {len(day.orders):,}", "orders served")
        if day.budget:
            budget.set(f"{evaluation.purchases / day.budget:.0%}", "of budget")
        else:
            budget.set(self._amount(evaluation.purchases), "purchases")
        limit = "no budget" if day.budget is None else f"a budget of {money(day.budget)}"
        budget.setToolTip(f"Purchases of {money(evaluation.purchases)}, with {limit}")
        trucks.set(f"{len(evaluation.trucks):,} of {len(day.trucks):,}", "trucks used")
        rounds.set(f"{sum(len(each.rounds) for each in evaluation.trucks):,}", "rounds")
        km.set(f"{number(evaluation.km, 0)} km" if math.isfinite(evaluation.km) else "–", "driven")

    def _amount(self, amount: float) -> str:
        return priced(amount, self._document.instance.currency, 0 if abs(amount) >= 1000 else 2)
