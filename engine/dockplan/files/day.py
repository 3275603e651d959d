"""What reading a file gives."""

from dataclasses import dataclass

from dockplan.model.instance import Instance
from dockplan.model.plan import Plan


@dataclass(frozen=True)
class Day:
    """A valid day, the plan saved with it, and what the user should know about the reading."""

    instance: Instance
    plan: Plan | None = None
    notes: tuple[str, ...] = ()
