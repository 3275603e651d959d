"""Something that the rules allow, but that is seldom meant."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, get_args

from dockplan.model.day.instance import Instance
from dockplan.model.errors import Problem
from dockplan.model.wording import count

Kind = Literal["positions", "addresses", "roads", "detour", "times", "service", "loads", "prices"]
KINDS: tuple[Kind, ...] = get_args(Kind)


@dataclass(frozen=True)
class Doubt:
    """`at` says what is odd, and leads to the first cell that shows it."""

    kind: Kind
    at: Problem
    mend: str

    def __str__(self) -> str:
        return f"{self.at.message} {self.mend}"


def about_orders(
    day: Instance, kind: Kind, found: Sequence[int], field: str, odd: str, mend: str
) -> Doubt:
    """`odd` is said of the first of the orders `found`, and follows its name."""
    name = day.orders[found[0]].id
    more = f" The same goes for {count(len(found) - 1, 'more order')}." if len(found) > 1 else ""
    at = Problem(f"Order {name} {odd}.{more}", f"order {name}", field, "orders", found[0])
    return Doubt(kind, at, mend)
