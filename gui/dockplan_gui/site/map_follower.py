"""Keeps the day in step with its map, in the background: positions, roads and the tours' lines."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Signal

from dockplan.facade.day import AWAITING_MAP, Instance
from dockplan.facade.maps import (
    Mapped,
    Watch,
    extract_in_memory,
    lost_places,
    mapped,
    open_extract,
    places_without_roads,
    trace_plan,
)
from dockplan.facade.plan import Plan
from dockplan.facade.wording import listing
from dockplan_gui.document import Document
from dockplan_gui.tasks import TaskContext, TaskRunner, describe_error, watch_of
from dockplan_gui.widgets.text import sentence


class MapFollower(QObject):
    """`doing` and `share` say what is under way, and `trouble` why the map is not in use."""

    status_changed = Signal()
    drawable = Signal()

    def __init__(self, document: Document, tasks: TaskRunner, parent: QObject) -> None:
        super().__init__(parent)
        self.document, self._tasks = document, tasks
        self.doing, self.share, self.trouble = "", 0.0, ""
        steps = "open map", "fill from map", "trace on map"
        self._opening, self._filling, self._tracing = (f"{step} {id(self)}" for step in steps)
        self._file = ""
        self._filled: Instance | None = None
        document.changed.connect(self._follow)
        document.loaded.connect(self._start_afresh)
        self._follow()

    @property
    def is_busy(self) -> bool:
        return self._tasks.is_running(self._opening) or self._tasks.is_running(self._filling)

    def stop(self) -> None:
        self.cancel()
        self._give_up("Stopped.")

    def cancel(self) -> None:
        for task in (self._opening, self._filling, self._tracing):
            self._tasks.cancel(task)

    def try_again(self) -> None:
        self._file, self._filled = "", None
        self._follow()

    def _start_afresh(self) -> None:
        if self.trouble:
            self.try_again()

    def _start(self, key: str, work: Callable[..., object], done: Callable[..., None]) -> None:
        self._tasks.start(key, work, done, on_progress=self._show, on_error=self._fail)

    def _follow(self) -> None:
        day = self.document.instance
        if day.map != self._file:
            self.cancel()
            self._file, self.trouble = day.map, ""
            self._open(day.map)
        if self.trouble and any(p.field == AWAITING_MAP for p in self.document.problems):
            self.document.remark(f"This change needs the map. {self.trouble}", "error")
        if self._tasks.is_running(self._opening) or self.trouble:
            return
        if day is not self._filled:
            self._fill(day)
        if day.map and self.document.plan and not self.is_busy:
            self._trace(day, self.document.plan)

    def _open(self, file: str) -> None:
        def opened(_: object) -> None:
            self._show()
            self.drawable.emit()
            self._follow()

        if file:
            self._start(self._opening, lambda task: open_extract(file, watch_of(task)), opened)
        self._show((0.0, "Opening the map" if file else ""))

    def _fill(self, day: Instance) -> None:
        """A site has no roads of its own: each day takes those that its orders need."""
        self._tasks.cancel(self._filling)
        self._filled = day
        needs_roads = day.map and day.orders and places_without_roads(day)

        def work(task: TaskContext) -> Mapped:
            return mapped(day, watch_of(task), with_roads=bool(day.orders))

        if needs_roads or lost_places(day):
            self._start(self._filling, work, self._adopt)
        self._show()

    def _adopt(self, result: Mapped) -> None:
        self._filled = result.day
        self.document.amend(result.day, result.problems)
        self._filled = self.document.instance
        self._show()
        lines = [*(f"{sentence(str(problem))}." for problem in result.problems), *result.notes]
        if lost := [f'"{place.address}"' for place in lost_places(result.day) if place.address]:
            lines.append(f"Not found: {listing(lost, 3)}.")
        if lines:
            self.document.remark("\n".join(lines), "error" if result.problems else "info")
            if not result.problems:
                self.document.places_to_check.emit()
        self._follow()

    def _trace(self, day: Instance, plan: Plan) -> None:
        if extract := extract_in_memory(day.map):
            self._tasks.start(
                self._tracing,
                lambda task: trace_plan(extract, day, plan, Watch(stop=task.stopped)),
                lambda _: self.drawable.emit(),
            )

    def _fail(self, error: Exception) -> None:
        self._give_up(describe_error(error))
        if self.document.problems or not self.document.instance.roads:
            self.document.notify(f"The map cannot be used. {self.trouble}", "error")

    def _give_up(self, why: str) -> None:
        self.trouble = why
        self._show()

    def _show(self, progress: tuple[float, str] = (0.0, "")) -> None:
        self.share, self.doing = progress
        self.status_changed.emit()
