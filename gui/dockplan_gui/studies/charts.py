"""The studies' charts. Each keeps what it was given, and draws it afresh in a new scheme."""

import html
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QLabel

from dockplan.facade.wording import number
from dockplan_gui import theme
from dockplan_gui.widgets.plot import ThemedPlot

Points = Sequence[tuple[float, float]]
# A method's name, colour and profits.
Group = tuple[str, int, Sequence[float]]

MOST_LABEL_CHARACTERS = 50
# Equal profits would otherwise be drawn on an axis of cents.
LEAST_SPAN_SHARE = 0.005


@dataclass(frozen=True)
class Series:
    """`colour` is a place in the theme's list of colours."""

    name: str
    colour: int
    points: Points


class _Chart(ThemedPlot):
    """`draw` calls `_line`, `_dots` and `_guide`. Their items are kept from one drawing to the
    next, since making them anew would stall the window while a study takes every core."""

    def __init__(self, name: str, x_label: str = "", y_label: str = "") -> None:
        super().__init__(name, x_label, y_label)
        self._curves: list[Any] = []
        self._lines_drawn = 0
        self._spots: list[dict[str, object]] = []
        self._guide_line: Any = pg.InfiniteLine(label=" ")
        self._guide_line.hide()
        self.plot.addItem(self._guide_line, ignoreBounds=True)
        self.scatter: Any = pg.ScatterPlotItem(antialias=True)
        self.scatter.setZValue(1)
        self.plot.addItem(self.scatter)

    def set_labels(self, x_label: str, y_label: str) -> None:
        """Setting them again would lay the whole chart out again."""
        if (x_label, y_label) != tuple(self._labels.values()):
            super().set_labels(x_label, y_label)

    def recolour(self) -> None:
        self._lines_drawn, self._spots = 0, []
        self._guide_line.hide()
        self.draw()
        for index, curve in enumerate(self._curves):
            curve.setVisible(index < self._lines_drawn)
        self.scatter.setData(self._spots, pen=_pen(theme.colours().surface, 1))

    def draw(self) -> None:
        raise NotImplementedError

    def _line(self, points: Points, colour: str, width: int = 2) -> None:
        if self._lines_drawn == len(self._curves):
            self._curves.append(pg.PlotCurveItem())
            self.plot.addItem(self._curves[-1])
        x, y = np.array(points, dtype=float).reshape(-1, 2).T
        self._curves[self._lines_drawn].setData(x, y, pen=_pen(colour, width), antialias=True)
        self._lines_drawn += 1

    def _dots(self, points: Points, colour: str, size: int = 9) -> None:
        brush = _brush(colour)
        self._spots += [{"pos": point, "size": size, "brush": brush} for point in points]

    def _guide(self, position: Any, angle: int, label: str, along: float = 0.06) -> None:
        line, muted = self._guide_line, theme.colours().muted
        line.show()
        line.setAngle(angle)
        line.setPos(position)
        line.setPen(muted, style=Qt.PenStyle.DashLine)
        line.label.setColor(muted)
        line.label.setFormat(label)
        line.label.setPosition(along)

    def _fit_heights(self, heights: Sequence[float], least_span: float = 1e-2) -> None:
        low, high = min(heights, default=0.0), max(heights, default=1.0)
        spare = max(0.0, max(least_span, LEAST_SPAN_SHARE * abs(high)) - (high - low)) / 2
        self.plot.setYRange(low - spare, high + spare, padding=0.08)


class SweepChart(_Chart):
    """One figure against the swept value. A click on a point gives that value."""

    picked = Signal(float)

    def __init__(self, figure: str, colour: int, whole: bool = False) -> None:
        super().__init__(figure)
        self._figure, self._colour, self._whole = figure, colour, whole
        self._points: Points = ()
        self._today: float | None = None
        self.scatter.setData(hoverable=True, hoverSize=16, tip=self._tip)
        self.scatter.sigClicked.connect(self._on_click)

    def show_points(
        self, points: Points, axis: str, asked: Sequence[float], today: float | None
    ) -> None:
        self._points, self._today = points, today
        self.set_labels(axis, self._figure)
        self.plot.setXRange(min(asked), max(asked), padding=0.06)
        self._fit_heights([height for _, height in points], 4 if self._whole else 1e-2)
        self.recolour()

    def draw(self) -> None:
        colour = theme.truck_colour(self._colour)
        if self._today is not None:
            self._guide(self._today, 90, "today")
        self._line(self._points, colour)
        self._dots(self._points, colour, 11)

    def _tip(self, x: float, y: float, data: object) -> str:
        return f"{self._figure} at {number(x)}: {number(y, 2)}\nClick to open this plan."

    def _on_click(self, _dots: object, spots: Sequence[Any], _event: object) -> None:
        self.picked.emit(spots[0].pos().x())


class LinesChart(_Chart):
    """A line for each series, dotted at its top. The key stands above, so it hides nothing."""

    def __init__(self, name: str, x_label: str, y_label: str) -> None:
        super().__init__(name, x_label, y_label)
        self._series: Sequence[Series] = ()
        self._key = QLabel(wordWrap=True, textFormat=Qt.TextFormat.RichText)
        self._key.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.box.insertWidget(0, self._key)

    def show_series(self, series: Sequence[Series]) -> None:
        self._series = [each for each in series if each.points]
        self.recolour()

    def draw(self) -> None:
        entries = []
        for series in self._series:
            colour = theme.truck_colour(series.colour)
            self._line(series.points, colour)
            self._dots([max(reversed(series.points), key=lambda point: point[1])], colour)
            name = html.escape(series.name).replace(" ", "&nbsp;")
            entries.append(f'<span style="color: {colour}">●</span>&nbsp;{name}')
        self._key.setText(" &nbsp; ".join(entries))


class ConvergenceChart(LinesChart):
    """Time is on a scale of ratios, since methods differ in speed by powers of ten."""

    def __init__(self) -> None:
        super().__init__("Convergence", "Seconds (log scale)", "Best profit, mean of the runs")
        ticks = [
            [(power + np.log10(step), number(step * 10.0**power)) for power in range(-3, 6)]
            for step in (1, 3)
        ]
        self.plot.getAxis("bottom").setTicks(ticks)

    def show_series(self, series: Sequence[Series]) -> None:
        curves = [each for each in series if each.points]
        # A curve's first plans are poor, and would flatten the part that tells methods apart.
        late = [y for each in curves for _, y in each.points[len(each.points) // 8 :]]
        whole = [y for each in curves for _, y in each.points]
        self._fit_heights(late if late and np.ptp(late) > 0.005 else whole)
        scaled = [Series(s.name, s.colour, [(np.log10(x), y) for x, y in s.points]) for s in curves]
        super().show_series(scaled)


class SpreadChart(_Chart):
    """For each method a dot a run, a box from the lower to the upper quartile, and the median."""

    def __init__(self) -> None:
        super().__init__("Spread of the runs")
        self._groups: Sequence[Group] = ()
        self._target: tuple[float, bool] | None = None

    def show_groups(
        self, day: str, groups: Sequence[Group], target: tuple[float, bool] | None
    ) -> None:
        self.set_labels(html.escape(day[:MOST_LABEL_CHARACTERS]), "Profit of each run")
        self._groups, self._target = groups, target
        names = [(place, name) for place, (name, _, _) in enumerate(groups)]
        self.plot.getAxis("bottom").setTicks([names])
        self.plot.setXRange(-0.6, len(groups) - 0.4, padding=0)
        self._fit_heights([profit for _, _, profits in groups for profit in profits])
        self.recolour()

    def draw(self) -> None:
        if self._target:
            self._guide(self._target[0], 0, "proven optimum" if self._target[1] else "", 0.85)
        for place, (_, colour_index, profits) in enumerate(self._groups):
            if profits:
                self._box(place, profits, theme.truck_colour(colour_index))

    def _box(self, place: int, profits: Sequence[float], colour: str) -> None:
        low, median, high = np.percentile(profits, [25, 50, 75])
        left, right = place - 0.3, place + 0.3
        lower = [(left, median), (left, low), (right, low), (right, median)]
        upper = [(left, median), (left, high), (right, high), (right, median)]
        self._line(lower + upper, colour, 1)
        across = np.linspace(place - 0.25, place + 0.25, len(profits) + 2)[1:-1]
        self._dots(list(zip(across, profits, strict=True)), colour, 8)


class FitChart(_Chart):
    """Measured against fitted: the nearer the dots are to the diagonal, the better the fit."""

    def __init__(self) -> None:
        super().__init__("Quality of the fit")
        self._points: Points = ()
        self._fitted = False

    def show_scores(self, measured: Sequence[float], fitted: Sequence[float] | None) -> None:
        """Until there is a fit, the scores stand in the order of the design."""
        self._fitted = fitted is not None
        across = range(1, len(measured) + 1) if fitted is None else fitted
        self._points = list(zip(across, measured, strict=True))
        x_label = "Fitted (% from the best run)" if self._fitted else "Setting"
        self.set_labels(x_label, "Measured (% from the best run)")
        self.recolour()

    def draw(self) -> None:
        if self._fitted:
            self._guide((0, 0), 45, "")
        self._dots(self._points, theme.colours().accent)


# pyqtgraph redraws a dot's picture for each pen or brush that it has not seen before.
@cache
def _pen(colour: str, width: int) -> Any:
    return pg.mkPen(colour, width=width)


@cache
def _brush(colour: str) -> Any:
    return pg.mkBrush(colour)
