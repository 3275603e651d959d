"""How slow work on a map says how far it is, and hears Stop."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from dockplan.model.errors import StoppedEarlyError


@dataclass(frozen=True)
class Watch:
    """`report` is given the share of the whole that is done, and what is being done."""

    report: Callable[[float, str], object] = lambda share, doing: None
    stop: Callable[[], bool] = lambda: False
    first: float = 0.0
    last: float = 1.0
    doing: str = ""

    def part(self, first: float, last: float, doing: str) -> "Watch":
        part = replace(self, first=self._overall(first), last=self._overall(last), doing=doing)
        part.done(0.0)
        return part

    def done(self, share: float) -> None:
        """Raises StoppedEarlyError on Stop."""
        if self.stop():
            raise StoppedEarlyError
        self.report(self._overall(share), self.doing)

    def _overall(self, share: float) -> float:
        return self.first + share * (self.last - self.first)


UNWATCHED = Watch()
