"""Best and current profit over a run, scaled so that late progress shows."""

import math
from typing import Any

import numpy as np
import pyqtgraph as pg
from numpy.typing import NDArray
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QLabel, QSizePolicy

from dockplan.facade.wording import money
from dockplan_gui import theme
from dockplan_gui.widgets.layouts import row
from dockplan_gui.widgets.plot import ThemedPlot
from dockplan_gui.widgets.text import PlainLabel

MOST_POINTS = 1_200
# The first plans are so far below the later ones that they would flatten the rest of the curve.
OPENING_SHARE = 0.1
# Profits closer than this differ by rounding only, which is no progress to zoom in on.
CENT = 0.01

Series = NDArray[np.float64]


def late_range(points: NDArray[np.float64], bound: float | None) -> tuple[float, float] | None:
    """The profits to show, for rows of (x, best, current): those after the run's opening."""
    found = points[np.isfinite(points[:, 1])]
    if not len(found):
        return None
    late = found[found[:, 0] >= found[0, 0] + OPENING_SHARE * (found[-1, 0] - found[0, 0])]
    low, high = float(late[:, 1].min()), float(late[:, 1].max())
    if high - low < CENT:
        low = float(found[:, 1].min())
    currents = late[np.isfinite(late[:, 2]), 2]
    if len(currents):
        reach = max(high - low, 0.01 * abs(high))
        low = max(min(low, float(np.quantile(currents, 0.1))), low - reach)
    if bound is not None and bound > high:
        # A distant bound flattens the late curve anyway, so more of the early one may show.
        low, high = min(low, max(float(found[:, 1].min()), 2 * high - bound)), bound
    margin = 0.1 * (high - low) if high - low >= CENT else max(1.0, 0.005 * abs(high))
    return low - margin, high + margin


class ConvergenceGraph(ThemedPlot):
    """`picked` gives the x of a click, or of the cursor as it is dragged."""

    picked = Signal(float)

    def __init__(self, x_label: str = "Seconds") -> None:
        super().__init__("Convergence graph", x_label, "Profit")
        self.points: NDArray[np.float64] = np.empty((0, 3))
        self.bound: float | None = None
        self._span = 0.0
        self._current = self.plot.plot(antialias=True)
        self._best = self.plot.plot(connect="finite", antialias=True)
        self._bound_line = pg.InfiniteLine(angle=0)
        self._cursor = pg.InfiniteLine(angle=90, movable=True)
        for line in (self._bound_line, self._cursor):
            line.hide()
            self.plot.addItem(line, ignoreBounds=True)
        self._cursor.sigDragged.connect(lambda line: self.picked.emit(float(line.value())))
        self.plot.scene().sigMouseClicked.connect(self._clicked)
        self.plot.disableAutoRange()
        self.legend = QLabel()
        self.legend.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.caption = PlainLabel(role="muted")
        self.whole_range = QCheckBox("Whole range")
        self.whole_range.setToolTip("Also show the first, poor plans")
        self.whole_range.toggled.connect(self.redraw)
        top = row((self.legend, 1), self.caption, 16, self.whole_range, margins=(12, 4, 12, 0))
        self.box.insertLayout(0, top)
        self.recolour()

    def clear(self, span: float = 0.0) -> None:
        """Start afresh; `span` is how far x is expected to go, where that is known."""
        self.points, self._span, self.bound = np.empty((0, 3)), span, None
        self._cursor.hide()
        self.redraw()

    def end_span(self) -> None:
        """The run is over: leave no room for more."""
        self._span = float(self.points[-1, 0]) if len(self.points) else 0.0
        self.redraw()

    def record(self, x: float, best: float | None, current: float | None = None) -> None:
        """Add a point, which is shown at the next `redraw`."""
        self.points = np.vstack([self.points, np.array([x, best, current], dtype=np.float64)])
        if len(self.points) > 4 * MOST_POINTS:
            self.points = _thinned(self.points)

    def set_series(self, x: Series, best: Series, current: Series) -> None:
        """Replace the curves. NaN is left out."""
        self.points = np.column_stack([x, best, current])
        self.redraw()

    def set_bound(self, bound: float | None) -> None:
        self.bound = bound if bound is not None and math.isfinite(bound) else None
        self.redraw()

    def set_cursor(self, x: float) -> None:
        self._cursor.show()
        self._cursor.setPos(x)

    def recolour(self) -> None:
        colours = theme.colours()
        self._best.setPen(pg.mkPen(colours.accent, width=2))
        self._current.setPen(pg.mkPen(colours.muted + "90", width=1))
        self._bound_line.setPen(pg.mkPen(colours.good, width=2, style=Qt.PenStyle.DashLine))
        self._cursor.setPen(pg.mkPen(colours.warning, width=2))
        self.redraw()

    def showEvent(self, event: object) -> None:
        self.redraw()

    def redraw(self) -> None:
        if not self.isVisible():
            return
        x, best, current = _thinned(self.points).T
        self._best.setData(x, best)
        self._current.setData(x[np.isfinite(current)], current[np.isfinite(current)])
        self._bound_line.setVisible(self.bound is not None)
        self._bound_line.setPos(self.bound or 0.0)
        first, last = (float(x[0]), float(x[-1])) if len(x) else (0.0, 0.0)
        start = 0.0 if self._span else first
        self.plot.setXRange(start, max(last, self._span, start + 0.1), padding=0.005)
        self.plot.setYRange(*self._profit_range(), padding=0)
        self.legend.setText(self._legend_text(best[np.isfinite(best)]))

    def _profit_range(self) -> tuple[float, float]:
        low, high = late_range(self.points, self.bound) or (math.inf, -math.inf)
        profits = self.points[:, 1:][np.isfinite(self.points[:, 1:])]
        if len(profits) and (self.whole_range.isChecked() or low > high):
            margin = 0.05 * float(np.ptp(profits)) if np.ptp(profits) >= CENT else 1.0
            return min(low, profits.min() - margin), max(high, profits.max() + margin)
        return (low, high) if low < high else (0.0, 1.0)

    def _legend_text(self, best: NDArray[np.float64]) -> str:
        colours = theme.colours()
        entries = [(colours.accent, "━", f"Best {money(best[-1])}" if len(best) else "Best")]
        if np.isfinite(self.points[:, 2]).any():
            entries.append((colours.muted, "─", "Current"))
        if self.bound is not None:
            entries.append((colours.good, "╍", f"No plan beats {money(self.bound)}"))
        gap = "&nbsp;" * 5
        return gap.join(f'<b style="color:{c}">{mark * 2}</b> {text}' for c, mark, text in entries)

    def _clicked(self, event: Any) -> None:
        self.picked.emit(float(self.plot.vb.mapSceneToView(event.scenePos()).x()))


def _thinned(points: NDArray[np.float64]) -> NDArray[np.float64]:
    if len(points) <= MOST_POINTS:
        return points
    return points[np.linspace(0, len(points) - 1, MOST_POINTS).astype(np.intp)]
