"""Slow redrawing is done one view at a time, so that keys and clicks are heard in between."""

from collections.abc import Callable

from PySide6.QtCore import QObject, QTimer

from dockplan_gui.document import Document

# Long enough for what one turn has changed to be painted before the next.
PAUSE_MILLISECONDS = 12
LARGE_DAY_ORDERS = 100


class Turns(QObject):
    """The queue of one document's views. A job that is already waiting keeps its one place."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self._waiting: list[Callable[[], object]] = []
        self._timer = QTimer(self, singleShot=True, interval=PAUSE_MILLISECONDS)
        self._timer.timeout.connect(self._take_turn)

    @classmethod
    def of(cls, document: Document) -> "Turns":
        return document.findChild(cls) or cls(document)

    @property
    def idle(self) -> bool:
        return not self._waiting

    @property
    def needed(self) -> bool:
        return len(self._document.instance.orders) > LARGE_DAY_ORDERS

    def later(self, job: Callable[[], object]) -> None:
        if job not in self._waiting:
            self._waiting.append(job)
        if not self._timer.isActive():
            self._timer.start()

    def soon(self, job: Callable[[], object]) -> None:
        """At once, unless the day is large."""
        if self.needed:
            self.later(job)
        else:
            job()

    def _take_turn(self) -> None:
        try:
            self._waiting.pop(0)()
        finally:
            if self._waiting:
                self._timer.start()
