"""Pens, and arrays of points as Qt's shapes."""

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QByteArray, QDataStream, Qt
from PySide6.QtGui import QColor, QPainterPath, QPen

from dockplan_gui.views.map.projection import Points, Viewport

_MARGIN = 8.0
Mask = NDArray[np.bool_]
_ELEMENT = np.dtype([("kind", ">i4"), ("x", ">f8"), ("y", ">f8")])


def tint(colour: str, opacity: float = 1.0) -> QColor:
    result = QColor(colour)
    result.setAlphaF(opacity)
    return result


def blend(colour: str, ground: str, share: float) -> str:
    """Mix a `share` of the colour into the ground, with nothing showing through."""
    pairs = zip(bytes.fromhex(colour[1:]), bytes.fromhex(ground[1:]), strict=True)
    return "#" + bytes(round(top * share + under * (1 - share)) for top, under in pairs).hex()


def pen(colour: QColor | str, width: float = 1.0, dashes: tuple[float, ...] = ()) -> QPen:
    """Make a pen with `dashes` in pixels. A width of 0 is one device pixel, and far quicker."""
    result = QPen(QColor(colour), width)
    result.setCapStyle(Qt.PenCapStyle.FlatCap)
    if dashes:
        result.setDashPattern([length / (width or 1) for length in dashes])
    return result


def path_through(points: Points, starts: Mask) -> QPainterPath:
    """A path that lifts the pen to each point in `starts`.

    Qt reads it from its stream format in one call, which spares a call for each point.
    """
    path = QPainterPath()
    if len(points):
        elements = np.empty(len(points), _ELEMENT)
        elements["kind"], elements["x"], elements["y"] = ~starts, points.real, points.imag
        data = QByteArray(len(points).to_bytes(4, "big") + elements.tobytes() + bytes(8))
        QDataStream(data) >> path
    return path


def path_of_rows(lines: Points) -> QPainterPath:
    """A line through each row of points."""
    starts = np.zeros(lines.shape, np.bool_)
    starts[:, 0] = True
    return path_through(lines.ravel(), starts.ravel())


def thinned(pixels: Points, starts: Mask, view: Viewport) -> tuple[Points, Mask]:
    """Drop the points that change nothing that is seen: beyond the same edges, or on one spot."""
    region, cell = regions(pixels, view), np.round(pixels / 1.5)
    hidden = (region != 0) & (region == np.roll(region, 1)) & (region == np.roll(region, -1))
    keep = ~(hidden | ((cell == np.roll(cell, 1)) & (region == 0))) | starts | np.roll(starts, -1)
    return pixels[keep], starts[keep]


def regions(pixels: Points, view: Viewport) -> NDArray[np.intp]:
    """A bit for each edge of the viewport that a point is beyond."""
    x, y = pixels.real, pixels.imag
    across = (x < -_MARGIN) + 2 * (x > view.width + _MARGIN)
    return np.asarray(across + 4 * (y < -_MARGIN) + 8 * (y > view.height + _MARGIN))
