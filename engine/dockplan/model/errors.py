"""The two ways in which Dockplan says no: bad input, and a day that has no plan."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from dockplan.model.day.instance import Instance
from dockplan.model.plan.routes import Plan, Unserved

Section = Literal["orders", "trucks", "places", "dock", "roads", "day"]

MOST_PROBLEMS_SHOWN = 200


@dataclass(frozen=True)
class Problem:
    """One thing that is wrong with the input.

    `where` is for people ("order O7", "row 12"). `section`, `index` and `field` lead an editor
    to the cell; a field is named as in the file format ("quantity", "pickup.close").
    """

    message: str
    where: str = ""
    field: str = ""
    section: Section = "day"
    index: int | None = None

    def __str__(self) -> str:
        location = ", ".join(filter(None, [self.where, self.field]))
        return f"{location}: {self.message}" if location else self.message


class DockplanError(Exception):
    """Its text is meant for the user, as it stands."""


class InputError(DockplanError):
    """A file, a day or a setting that cannot be used. It lists all its problems at once.

    Where a file was read whole and only its values break the rules, `draft` and `draft_plan`
    hold it, so that an editor can open it for mending.
    """

    def __init__(
        self,
        problems: str | Iterable[Problem],
        source: object = "",
        draft: Instance | None = None,
        draft_plan: Plan | None = None,
    ) -> None:
        self.problems = (Problem(problems),) if isinstance(problems, str) else tuple(problems)
        self.source = str(source)
        self.draft = draft
        self.draft_plan = draft_plan
        lines = [str(problem) for problem in self.problems[:MOST_PROBLEMS_SHOWN]]
        if (hidden := len(self.problems) - len(lines)) > 0:
            lines.append(f"and {hidden:,} more problems")
        prefix = f"{self.source}: " if self.source else ""
        super().__init__("\n".join(prefix + line for line in lines))


class SiteRulesError(InputError):
    """A method of the paper met a site's rules. `fact` says so, without advice on flags."""

    def __init__(self, fact: str, source: object = "") -> None:
        self.fact = fact
        advice = "Use lns or exact, which keep them, or set them aside with --paper-rules."
        super().__init__(f"{fact} {advice}", source)


class NoPlanError(DockplanError):
    """No plan that keeps the rules was found. `unserved` names the required orders in the way."""

    def __init__(self, message: str, unserved: Iterable[Unserved] = ()) -> None:
        self.unserved = tuple(unserved)
        lines = [f"  {item.order}: {item.detail}" for item in self.unserved[:MOST_PROBLEMS_SHOWN]]
        if (hidden := len(self.unserved) - len(lines)) > 0:
            lines.append(f"  and {hidden:,} more")
        super().__init__("\n".join([message, *lines]))


class StoppedEarlyError(Exception):
    """Stop came while a method was still setting up. `solve` catches it."""
