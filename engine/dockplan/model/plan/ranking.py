"""Which of two plans is the better.

The proofs and the sweep hold only plans that keep every rule, and compare their profits directly.
"""

from operator import le
from typing import NamedTuple

from dockplan.model.day.instance import Instance
from dockplan.model.plan.schedule import Evaluation


class Rank(NamedTuple):
    """A sort key: the lower is the better plan, so `min(plans, key=...)` picks the best.

    Delivering goods that are bought comes first, then keeping the rules, and only then profit.
    """

    stranded: int
    violations: int
    loss: float

    def beats(self, other: "Rank", margin: float = 0.0) -> bool:
        """Tells whether it is better, where profit counts only if it is `margin` higher."""
        return self < other._replace(loss=other.loss - margin)

    def is_as_good_as(self, other: "Rank", leeway: float = 0.0) -> bool:
        """Tells whether it is no worse, where a profit up to `leeway` lower is forgiven."""
        return self <= other._replace(loss=other.loss + leeway)

    def dominates(self, other: "Rank", leeway: float = 0.0) -> bool:
        """Tells whether it is no worse in any part, where `leeway` in profit is forgiven."""
        return all(map(le, self, other._replace(loss=other.loss + leeway)))


def rank_of(instance: Instance, evaluation: Evaluation) -> Rank:
    """Ranks an evaluated plan. Cancelled goods that stay behind do not count against it."""
    stranded = sum(not instance.order_by_id[goods.order].excluded for goods in evaluation.stranded)
    return Rank(stranded, len(evaluation.violations), -evaluation.profit)
