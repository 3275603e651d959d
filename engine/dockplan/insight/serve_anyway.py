"""What it costs to serve a left-out order after all."""

from dataclasses import dataclass, replace

from dockplan.insight.edits import PlanEditor, with_order
from dockplan.model.instance import Instance
from dockplan.model.plan import Plan
from dockplan.model.rules import evaluate
from dockplan.model.wording import count, listing, money
from dockplan.search.job import Limits, Observer
from dockplan.solving.door import solve


@dataclass(frozen=True)
class Offer:
    """The day with the order required, its new plan, and how that differs from the old one."""

    order: str
    instance: Instance
    plan: Plan
    profit_before: float
    profit_after: float
    dropped: tuple[str, ...]
    added: tuple[str, ...]
    extra_trucks: int

    def describe(self) -> str:
        cost = round(self.profit_before - self.profit_after, 2)
        before, after = money(self.profit_before), money(self.profit_after)
        if cost > 0:
            lead = (
                f"Serving {self.order} costs {money(cost)}: profit falls from {before} to {after}."
            )
        elif cost < 0:
            lead = f"A better plan serves {self.order}: profit rises from {before} to {after}."
        else:
            lead = f"Serving {self.order} costs nothing: profit stays at {after}."
        sentences = [lead]
        if self.dropped:
            sentences.append(f"It leaves out {listing(self.dropped)}.")
        if self.added:
            sentences.append(f"It also serves {listing(self.added)}.")
        if self.extra_trucks:
            trend = "more" if self.extra_trucks > 0 else "fewer"
            sentences.append(f"It uses {count(abs(self.extra_trucks), 'truck')} {trend}.")
        return " ".join(sentences)


def serve_anyway(
    instance: Instance, plan: Plan, order: str, limits: Limits, observer: Observer | None = None
) -> Offer:
    """Re-plan from `plan` with the order required. Raises NoPlanError if that finds no plan."""
    before = evaluate(instance, plan)
    day = with_order(instance, replace(instance.order_by_id[order], required=True, excluded=False))
    fitted = PlanEditor(day, plan, before).preview_best_opening(order)
    start = fitted.plan if fitted and fitted.feasible else plan
    result = solve(day, limits=limits, observer=observer, start=start)
    after = result.evaluation
    others = [other.id for other in instance.orders if other.id != order]
    dropped, added = before.served - after.served, after.served - before.served
    return Offer(
        order,
        day,
        result.plan,
        before.profit,
        after.profit,
        dropped=tuple(name for name in others if name in dropped),
        added=tuple(name for name in others if name in added),
        extra_trucks=len(after.trucks) - len(before.trucks),
    )
