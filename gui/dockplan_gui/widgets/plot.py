"""A pyqtgraph plot in the window's colours. Importing pyqtgraph is slow, so import this late."""

from collections.abc import Sequence
from typing import Any

import pyqtgraph as pg
from PySide6.QtWidgets import QWidget

from dockplan.facade.wording import number
from dockplan_gui import theme
from dockplan_gui.widgets.layouts import column


def _tick_labels(values: Sequence[float], scale: float, spacing: float) -> list[str]:
    return [number(value * scale, 6) for value in values]


class ThemedPlot(QWidget):
    """`plot` is the PlotItem. A subclass colours its own items in `recolour`."""

    def __init__(self, name: str, x_label: str = "", y_label: str = "") -> None:
        super().__init__()
        self.canvas: Any = pg.PlotWidget(enableMenu=False)
        self.canvas.setAccessibleName(name)
        self.setAccessibleName(name)
        self.plot: Any = self.canvas.getPlotItem()
        self.plot.hideButtons()
        self.plot.setMouseEnabled(x=False, y=False)
        self.plot.showGrid(x=False, y=True, alpha=0.35)
        self.plot.layout.setContentsMargins(4, 8, 14, 2)
        self._labels = {"bottom": x_label, "left": y_label}
        for side in self._labels:
            axis = self.plot.getAxis(side)
            axis.enableAutoSIPrefix(False)
            axis.tickStrings = _tick_labels
            axis.setStyle(maxTickLevel=1, maxTextLevel=1)
        self.box = column((self.canvas, 1), margins=0, spacing=0)
        self.setLayout(self.box)
        self._colour_frame()
        theme.on_change(self._follow_theme)

    def set_labels(self, x_label: str, y_label: str) -> None:
        """pyqtgraph reads labels as HTML: escape what a user wrote."""
        self._labels = {"bottom": x_label, "left": y_label}
        self._colour_frame()

    def recolour(self) -> None:
        """Called after each change of scheme."""

    def _follow_theme(self) -> None:
        self._colour_frame()
        self.recolour()

    def _colour_frame(self) -> None:
        colours = theme.colours()
        self.canvas.setBackground(colours.surface)
        for side, label in self._labels.items():
            axis = self.plot.getAxis(side)
            axis.setPen(colours.border)
            axis.setTextPen(colours.muted)
            axis.setLabel(label or None, color=colours.muted)
