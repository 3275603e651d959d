"""What it costs to serve a left-out order after all."""

from dataclasses import dataclass, replace

from dockplan.insight.changes import PlanChanges, changes_between
from dockplan.insight.edits import with_order
from dockplan.model.checking.rules import evaluate
from dockplan.model.day.instance import Instance
from dockplan.model.errors import NoPlanError
from dockplan.model.plan.routes import Plan
from dockplan.model.wording import count, listing, priced
from dockplan.reasons.unserved import explain_unserved
from dockplan.search.job import Limits, Observer
from dockplan.solving.solve import replan


@dataclass(frozen=True)
class Offer:
    """The day with the order required, its new plan, and how that differs from the old one."""

    order: str
    instance: Instance
    plan: Plan
    changes: PlanChanges
    extra_trucks: int

    def describe(self) -> str:
        changes = self.changes
        gain = round(changes.profit_after - changes.profit_before, 2)
        cost, before, after = (
            priced(amount, changes.currency)
            for amount in (-gain, changes.profit_before, changes.profit_after)
        )
        if gain < 0:
            lead = f"Serving {self.order} costs {cost}: profit falls from {before} to {after}."
        elif gain > 0:
            lead = f"A better plan serves {self.order}: profit rises from {before} to {after}."
        else:
            lead = f"Serving {self.order} costs nothing: profit stays at {after}."
        sentences = [lead]
        if changes.dropped:
            sentences.append(f"It leaves out {listing(changes.dropped)}.")
        if others := [name for name in changes.added if name != self.order]:
            sentences.append(f"It also serves {listing(others)}.")
        if self.extra_trucks:
            trend = "more" if self.extra_trucks > 0 else "fewer"
            sentences.append(f"It uses {count(abs(self.extra_trucks), 'truck')} {trend}.")
        return " ".join([*sentences, changes.extent])


def serve_anyway(
    instance: Instance,
    plan: Plan,
    order: str,
    limits: Limits,
    observer: Observer | None = None,
    fewest_changes: bool = False,
) -> Offer:
    """Re-plan from `plan` with the order required. Raises NoPlanError if that finds no plan."""
    before = evaluate(instance, plan)
    day = with_order(instance, replace(instance.order_by_id[order], required=True, excluded=False))
    result = replan(day, plan, fewest_changes=fewest_changes, limits=limits, observer=observer)
    after = result.evaluation
    if order not in after.served:
        why = [item for item in explain_unserved(day, result.plan) if item.order == order]
        raise NoPlanError(f"No plan was found that serves {order} from here on.", why)
    changes = changes_between(day, before, after)
    return Offer(order, day, result.plan, changes, len(after.trucks) - len(before.trucks))
