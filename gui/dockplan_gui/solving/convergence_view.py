"""The graph of the latest run."""

from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QStackedWidget

from dockplan.facade.day import TOLERANCE, Instance
from dockplan.facade.solving import Result
from dockplan.facade.wording import count, number
from dockplan_gui.solving.run import RunSettings, Snapshot
from dockplan_gui.solving.solver import Solver
from dockplan_gui.widgets.text import EmptyState
from dockplan_gui.widgets.turns import Turns

if TYPE_CHECKING:
    from dockplan_gui.widgets.convergence import ConvergenceGraph

REDRAW_SECONDS = 0.1


class ConvergenceView(QStackedWidget):
    def __init__(self, solver: Solver) -> None:
        super().__init__()
        self._document = solver.document
        self._day: Instance | None = None
        self._next_redraw = 0.0
        hint = "Press Solve to watch the profit rise as the search finds better plans."
        self.addWidget(EmptyState("No run yet", hint))
        solver.started.connect(self._start)
        solver.progressed.connect(self._progress)
        solver.finished.connect(self._finish)
        self._document.bound_changed.connect(self._show_bound)
        self._document.loaded.connect(self._forget)

    @cached_property
    def graph(self) -> "ConvergenceGraph":
        """The graph, made when first asked for so that the window need not wait for pyqtgraph."""
        from dockplan_gui.widgets.convergence import ConvergenceGraph

        graph = ConvergenceGraph()
        self.addWidget(graph)
        return graph

    def prepare(self) -> None:
        """Make the graph now, so that the first run need not."""
        self.graph.ensurePolished()

    def _start(self, settings: RunSettings) -> None:
        self._day, self._next_redraw = self._document.instance, 0.0
        self.graph.clear(settings.seconds or 0.0)
        self.graph.caption.clear()
        self._show_bound()
        self.setCurrentWidget(self.graph)

    def _progress(self, snapshot: Snapshot) -> None:
        progress = snapshot.progress
        best, current = progress.best, progress.current
        # A plan that earns more than the best breaks a rule, and would seem to beat the bound.
        if best is not None and current is not None and current > best + TOLERANCE:
            current = None
        self.graph.record(progress.seconds, best, current)
        self.graph.caption.setText(count(progress.iterations, "iteration"))
        if progress.seconds >= self._next_redraw:
            self._next_redraw = progress.seconds + REDRAW_SECONDS
            Turns.of(self._document).later(self.graph.redraw)

    def _finish(self, result: Result) -> None:
        self.graph.record(result.seconds, result.profit)
        self.graph.end_span()
        length = f"{count(result.iterations, 'iteration')} in {number(result.seconds, 1)} s"
        self.graph.caption.setText(f"{result.method}, seed {result.seed}: {length}")

    def _show_bound(self) -> None:
        if self._day is not None:
            same_day = self._day is self._document.instance
            self.graph.set_bound(self._document.bound if same_day else None)

    def _forget(self) -> None:
        self._day = None
        self.setCurrentIndex(0)
