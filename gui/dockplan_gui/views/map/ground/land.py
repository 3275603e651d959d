"""Land, sea and roads for a day in degrees, or else a grid."""

import math

import numpy as np
from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QColor, QPainter

from dockplan_gui.theme import Colours
from dockplan_gui.views.map.frame import Frame
from dockplan_gui.views.map.ground.outlines import outlines
from dockplan_gui.views.map.projection import Viewport
from dockplan_gui.views.map.strokes import blend, pen

# Pixels a km. Closer than this, the outlines would put real streets in the sea.
_FINEST_COAST = 12.0


def round_length(most: float) -> float:
    """The largest of 1, 2, 5, 10, 20 and so on, or their tenths, that is no more than this."""
    power = 10.0 ** math.floor(math.log10(most))
    return power * next((step for step in (5, 2) if step * power <= most), 1)


def paint_ground(painter: QPainter, frame: Frame, colours: Colours) -> None:
    view = frame.viewport
    whole = QRectF(0, 0, view.width, view.height)
    if not frame.scene.sites.projection.in_degrees:
        painter.fillRect(whole, QColor(colours.land))
        _paint_grid(painter, view, colours)
        return
    roads = frame.scene.roads
    if roads.extract and view.zoom > _FINEST_COAST:
        painter.fillRect(whole, QColor(colours.land))
    else:
        _paint_coasts(painter, view, colours)
    roads.paint(painter, view, colours)


def _paint_coasts(painter: QPainter, view: Viewport, colours: Colours) -> None:
    whole, land = QRectF(0, 0, view.width, view.height), outlines("land").path(view)
    painter.fillRect(whole, QColor(colours.water))
    painter.fillPath(land, QColor(colours.land))
    painter.strokePath(land, pen(blend(colours.muted, colours.water, 0.34), 0))
    border = pen(blend(colours.muted, colours.land, 0.42), 0)
    painter.strokePath(outlines("borders").path(view), border)


def _paint_grid(painter: QPainter, view: Viewport, colours: Colours) -> None:
    step = round_length(110 / view.zoom) * view.zoom
    origin = view.middle - view.centre * view.zoom
    columns = np.arange(origin.real % step, view.width, step).round() + 0.5
    rows = np.arange(origin.imag % step, view.height, step).round() + 0.5
    painter.setPen(pen(blend(colours.muted, colours.land, 0.09), 0))
    painter.drawLines([QLineF(x, 0, x, view.height) for x in columns])
    painter.drawLines([QLineF(0, y, view.width, y) for y in rows])
