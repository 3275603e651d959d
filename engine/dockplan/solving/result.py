"""What `solve` returns, and how near the best possible that is."""

import math
from dataclasses import dataclass
from typing import Literal

from dockplan.exact.solver.precision import ROUNDING
from dockplan.model.day.instance import Instance
from dockplan.model.plan.routes import Plan
from dockplan.model.plan.schedule import Evaluation

Status = Literal["optimal", "feasible", "broken"]


@dataclass(frozen=True)
class Result:
    """A plan that keeps the rules, unless `replan` found none on a day under way.

    `bound` is a proven upper bound on profit, or None. With `paper_rules`, every figure is that
    of the day without the rules of its site.
    """

    plan: Plan
    evaluation: Evaluation
    bound: float | None
    method: str
    seed: int
    iterations: int
    seconds: float
    paper_rules: bool = False

    @property
    def profit(self) -> float:
        return self.evaluation.profit

    @property
    def status(self) -> Status:
        return status_of(self.evaluation, self.bound)

    @property
    def gap(self) -> float | None:
        """The most that the plan can be short of the best, as a share of its profit."""
        return None if self.bound is None else gap(self.profit, self.bound)


def status_of(evaluation: Evaluation, bound: float | None) -> Status:
    if not evaluation.feasible or evaluation.stranded:
        return "broken"
    return "optimal" if is_proven(evaluation.profit, bound) else "feasible"


def why_no_bound(instance: Instance) -> str:
    """Say why nothing can be proven of the day's plans; empty if a bound can be."""
    if not instance.has_rounds_or_yards:
        return ""
    return "Dockplan cannot prove how good a plan is on a day with rounds or yards."


def is_proven(profit: float, bound: float | None) -> bool:
    """A finished proof gives the plan's own profit as its bound, so only rounding is forgiven."""
    return bound is not None and bound - profit <= ROUNDING * abs(profit)


def gap(profit: float, bound: float) -> float:
    if is_proven(profit, bound):
        return 0.0
    return (bound - profit) / abs(profit) if profit else math.inf


# The search is seldom this far from the best, so a wider gap is likelier the bound's slack.
WIDE_GAP = 0.05


def describe_gap(profit: float, bound: float) -> str:
    """The headline's words for a bound. The figure is rounded up, so that it stays true."""
    share = gap(profit, bound)
    if share == 0:
        return "proven best"
    if share >= 1:
        how_far = f"at most {math.ceil((bound - profit) * 100) / 100:,.2f} below"
    else:
        how_far = f"within {math.ceil(share * 1000) / 10:.1f}% of"
    weak = "; the proof is weak, so it may be far nearer" * (share > WIDE_GAP)
    return f"{how_far} the best possible{weak}"
