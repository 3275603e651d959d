"""Draws the dock, yards, suppliers (squares) and customers (discs). Left-out orders are hollow."""

import math
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QImage, QPaintEngine, QPainter

from dockplan_gui.theme import Colours
from dockplan_gui.views.map.frame import DOCK_RADIUS, Frame
from dockplan_gui.views.map.projection import to_qt
from dockplan_gui.views.map.scene import NO_TRUCK, Indices
from dockplan_gui.views.map.sites import DOCK
from dockplan_gui.views.map.strokes import blend, path_of_rows, pen
from dockplan_gui.views.map.tours import round_shade

NUMBERED_RADIUS = 7.5
_MOST_NUMBERED = 120
_MOST_DRAWN_ONE_BY_ONE = 300
_WAREHOUSE = np.array([-5 + 4j, -5 - 1.5j, -5j, 5 - 1.5j, 5 + 4j, 2 + 4j, 2, -2, -2 + 4j])
_LETTER_P = np.array(
    [-2 + 4.5j, -2 - 3.7j, 1.5 - 3.7j, 2.7 - 2.5j, 2.7 - 0.5j, 1.5 + 0.7j, -2 + 0.7j]
)


def paint_shape(
    painter: QPainter, at: complex, radius: float, is_pickup: bool, fill: str, rim: str
) -> None:
    painter.setBrush(QColor(fill))
    painter.setPen(pen(rim, min(1.2, radius / 3)))
    if is_pickup:
        half = radius * 0.92
        box = QRectF(at.real - half, at.imag - half, 2 * half, 2 * half)
        painter.drawRoundedRect(box, half / 4, half / 4)
    else:
        painter.drawEllipse(to_qt(at), radius, radius)


def paint_dock(painter: QPainter, at: complex, colours: Colours, radius: float) -> None:
    paint_shape(painter, at, radius * 1.1, True, colours.text, colours.land)
    warehouse = at + _WAREHOUSE * radius / 8.5
    painter.fillPath(path_of_rows(warehouse[None]), QColor(colours.land))


def paint_yard(painter: QPainter, at: complex, colours: Colours, radius: float) -> None:
    """Paint a parking sign."""
    paint_shape(painter, at, radius, True, colours.text, colours.land)
    painter.setPen(pen(colours.land, radius / 4.5))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawPath(path_of_rows((at + _LETTER_P * radius / 8)[None]))


def paint_pin(painter: QPainter, foot: complex, colours: Colours) -> None:
    head = foot + 4 - 7j
    painter.setPen(pen(colours.text, 1.3))
    painter.drawLine(to_qt(foot), to_qt(head))
    paint_shape(painter, head, 3.2, False, colours.text, colours.land)


def paint_ring(painter: QPainter, at: complex, radius: float, colour: str) -> None:
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.setPen(pen(colour, 2))
    painter.drawEllipse(to_qt(at), radius, radius)


def paint_markers(painter: QPainter, frame: Frame, colours: Colours) -> None:
    sites, markers = frame.scene.sites, frame.markers
    if not frame.alone:
        spare = frame.place_pixels[sites.unused]
        for at in spare[frame.viewport.shows(spare)].tolist():
            paint_shape(painter, at, 2.4, False, colours.muted, colours.land)
    chosen = frame.chosen_markers[markers]
    _paint_plain(painter, frame, markers[~chosen], colours, 0.4 if chosen.any() else 1.0)
    for yard in frame.yards:
        paint_yard(painter, frame.pixels[yard], colours, NUMBERED_RADIUS)
    if sites.has_dock:
        paint_dock(painter, frame.pixels[DOCK], colours, DOCK_RADIUS)
    if chosen.sum() > _MOST_NUMBERED:
        _paint_plain(painter, frame, markers[chosen], colours, 1.0)
    else:
        _paint_numbered(painter, frame, markers[chosen], colours)
    for marker in np.intersect1d(markers, sites.pinned)[:_MOST_DRAWN_ONE_BY_ONE]:
        paint_pin(painter, frame.pixels[marker] + size_of(frame, marker) * (0.5 - 0.7j), colours)
    for marker in frame.scene.markers_of(frame.selection.order):
        paint_ring(painter, frame.pixels[marker], size_of(frame, marker) + 4.5, colours.text)
    if (place := sites.place_number.get(frame.selection.place or "")) is not None:
        paint_ring(painter, frame.place_pixels[place], 15, colours.accent)


def size_of(frame: Frame, marker: int) -> float:
    if marker == DOCK:
        return DOCK_RADIUS
    scene = frame.scene
    if frame.chosen_markers[marker]:
        return NUMBERED_RADIUS + 3 * ("." in scene.number_of(marker))
    return frame.radius if scene.sites.is_stop[marker] else NUMBERED_RADIUS


def _paint_plain(
    painter: QPainter, frame: Frame, markers: Indices, colours: Colours, strength: float
) -> None:
    scene, radius = frame.scene, frame.radius
    grey = blend(colours.muted, colours.land, strength)
    looks = [(blend(colour, colours.land, strength), colours.land) for colour in colours.trucks]
    looks.append((grey, colours.land) if scene.plan is None else (colours.land, grey))
    markers = markers[np.argsort(scene.truck_of[markers] != NO_TRUCK, kind="stable")]
    truck = scene.truck_of[markers]
    look = np.where(truck == NO_TRUCK, -1, truck % len(colours.trucks)).tolist()
    is_pickup, pixels = scene.sites.is_pickup[markers].tolist(), frame.pixels[markers]
    on_screen = painter.paintEngine().type() == QPaintEngine.Type.Raster
    if len(markers) <= _MOST_DRAWN_ONE_BY_ONE or not on_screen:
        for at, square, index in zip(pixels.tolist(), is_pickup, look, strict=True):
            paint_shape(painter, at, radius, square, *looks[index])
        return
    ratio = painter.deviceTransform().m11()
    stamps = [[_stamp(radius, square, *pair, ratio) for pair in looks] for square in (False, True)]
    corners = pixels - stamps[0][0].width() / ratio * (0.5 + 0.5j)
    for at, square, index in zip(corners.tolist(), is_pickup, look, strict=True):
        painter.drawImage(QPointF(at.real, at.imag), stamps[square][index])


@lru_cache(maxsize=512)
def _stamp(radius: float, is_pickup: bool, fill: str, rim: str, ratio: float) -> QImage:
    side = math.ceil((2 * radius + 2) * ratio)
    image = QImage(side, side, QImage.Format.Format_ARGB32_Premultiplied)
    image.fill(0)
    image.setDevicePixelRatio(ratio)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        paint_shape(painter, side / ratio * (0.5 + 0.5j), radius, is_pickup, fill, rim)
    return image


def _paint_numbered(painter: QPainter, frame: Frame, markers: Indices, colours: Colours) -> None:
    scene = frame.scene
    painter.save()
    font = painter.font()
    font.setPixelSize(10)
    font.setWeight(QFont.Weight.Bold)
    painter.setFont(font)
    # A round's number makes a wide label, so of the stops of one call only the last has it.
    calls = {
        (scene.sites.place_of[m], scene.sites.is_pickup[m], scene.number_of(m)): m for m in markers
    }
    labelled = set(calls.values())
    for marker in sorted(markers, key=labelled.__contains__):
        at, fill = frame.pixels[marker], colours.truck(scene.truck_of[marker])
        text, is_pickup = scene.number_of(marker), scene.sites.is_pickup[marker]
        if "." in text:
            text *= marker in labelled
            half = max(7, painter.fontMetrics().horizontalAdvance(text) / 2 + 3)
            corner = 2 if is_pickup else 7
            painter.setBrush(QColor(round_shade(fill, scene.round_of[marker], colours)))
            painter.setPen(pen(colours.land, 1.2))
            painter.drawRoundedRect(
                QRectF(at.real - half, at.imag - 7, 2 * half, 14), corner, corner
            )
        else:
            paint_shape(painter, at, NUMBERED_RADIUS, is_pickup, fill, colours.land)
        painter.setPen(QColor(colours.on_accent))
        box = QRectF(at.real - 24, at.imag - 12, 48, 24)
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)
    painter.restore()
