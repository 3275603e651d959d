"""Names of places, wherever there is room for them."""

from collections.abc import Iterator, Sequence

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter

from dockplan_gui.theme import Colours
from dockplan_gui.views.map.frame import Frame
from dockplan_gui.views.map.ground.towns import streets_in_sight, towns_in_sight
from dockplan_gui.views.map.markers import size_of
from dockplan_gui.views.map.projection import Points
from dockplan_gui.views.map.sites import DOCK
from dockplan_gui.views.map.strokes import tint

_CELL = 3
_HEIGHT = 13
_WIDEST = 130
_MOST_NAMES = 90
# In cells: about one line across a name.
_MOST_INK = 6
_MOST_LEGS_AVOIDED = 600
_MOST_STOPS_WITH_NAMES = 150


class _Room:
    """Which parts of the screen are taken."""

    def __init__(self, width: float, height: float) -> None:
        self._whole = QRectF(2, 2, width - 4, height - 4)
        self._taken = np.zeros((int(height) // _CELL + 1, int(width) // _CELL + 1), np.bool_)
        self._inked = np.zeros_like(self._taken)

    def take(self, box: QRectF) -> None:
        self._taken[self._cells(box)] = True

    def is_free(self, box: QRectF) -> bool:
        return self._whole.contains(box) and not self._taken[self._cells(box)].any()

    def ink(self, pixels: Points) -> None:
        """Note where lines run."""
        rows, columns = (pixels.imag // _CELL).astype(int), (pixels.real // _CELL).astype(int)
        self._inked[rows, columns] = True

    def ink_under(self, box: QRectF) -> int:
        return int(np.count_nonzero(self._inked[self._cells(box)]))

    def _cells(self, box: QRectF) -> tuple[slice, slice]:
        edges = (box.top(), box.bottom(), box.left(), box.right())
        top, bottom, left, right = (max(0, round(edge / _CELL)) for edge in edges)
        return slice(top, bottom), slice(left, right)


def paint_labels(
    painter: QPainter, frame: Frame, colours: Colours, reserved: Sequence[QRectF]
) -> None:
    sites, room = frame.scene.sites, _Room(frame.viewport.width, frame.viewport.height)
    for box in reserved:
        room.take(box)
    reach = _take_markers(frame, room)
    _ink_legs(frame, room)
    if len(frame.markers) <= _MOST_STOPS_WITH_NAMES and not frame.alone:
        spare = sites.unused[frame.viewport.shows(frame.place_pixels[sites.unused])]
        reach |= dict.fromkeys(spare.tolist(), 3.0)
    if (selected := sites.place_number.get(frame.selection.place or "")) is not None:
        reach = {selected: 0.0} | reach | {selected: 16.0}
    leading = {
        *sites.place_of[frame.chosen_markers].tolist(),
        *sites.place_of[~sites.is_stop],
        selected,
    }
    painter.save()
    for place, distance in list(reach.items())[:_MOST_NAMES]:
        font = painter.font()
        font.setPixelSize(11 if place in leading else 10)
        font.setWeight(QFont.Weight.DemiBold if place in leading else QFont.Weight.Normal)
        painter.setFont(font)
        metrics = QFontMetricsF(font)
        name = " ".join(sites.places[place].split())
        text = metrics.elidedText(name, Qt.TextElideMode.ElideRight, _WIDEST)
        boxes = _boxes(frame.place_pixels[place], distance + 2, metrics.horizontalAdvance(text) + 4)
        free = min(filter(room.is_free, boxes), key=room.ink_under, default=None)
        if free is not None and (place in leading or room.ink_under(free) <= _MOST_INK):
            room.take(free.adjusted(-6, -3, 6, 3))
            _paint_name(painter, free, text, colours, place in leading)
    _paint_towns(painter, frame, colours, room)
    painter.restore()


def _paint_towns(painter: QPainter, frame: Frame, colours: Colours, room: _Room) -> None:
    """Name the towns, in italics and fainter so that none is taken for a stop."""
    font = painter.font()
    font.setPixelSize(10)
    font.setWeight(QFont.Weight.Normal)
    font.setItalic(True)
    painter.setFont(font)
    painter.setPen(tint(colours.muted, 0.8))
    metrics = QFontMetricsF(font)
    for name, at in (*towns_in_sight(frame), *streets_in_sight(frame)):
        width = metrics.horizontalAdvance(name) + 4
        box = QRectF(at.real - width / 2, at.imag - _HEIGHT / 2, width, _HEIGHT)
        free = next(filter(room.is_free, (box, *_boxes(at, 9, width))), None)
        if free is not None and name not in frame.scene.sites.place_number:
            room.take(free.adjusted(-14, -8, 14, 8))
            painter.drawText(free, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip, name)


def _ink_legs(frame: Frame, room: _Room) -> None:
    legs = frame.scene.legs.where(frame.chosen_legs) if frame.chosen_legs.any() else frame.legs
    if len(legs) <= _MOST_LEGS_AVOIDED:
        pixels = frame.along(legs, np.linspace(0, 1, 80)).ravel()
        room.ink(pixels[frame.viewport.shows(pixels, margin=-1)])


def _take_markers(frame: Frame, room: _Room) -> dict[int, float]:
    """The places to name, the most important first, and how far their markers reach."""
    sites, markers = frame.scene.sites, frame.markers
    chosen = markers[frame.chosen_markers[markers]][:_MOST_STOPS_WITH_NAMES].tolist()
    ringed = frame.scene.markers_of(frame.selection.order)
    others = markers.tolist() if len(markers) <= _MOST_STOPS_WITH_NAMES else []
    reach: dict[int, float] = {}
    for marker in dict.fromkeys(
        [*ringed, *[DOCK] * sites.has_dock, *chosen, *frame.yards, *others]
    ):
        at, place = complex(frame.pixels[marker]), int(sites.place_of[marker])
        size = size_of(frame, marker) + 5 * (marker in ringed)
        room.take(QRectF(at.real - size, at.imag - size, 2 * size, 2 * size))
        reach[place] = max(reach.get(place, 0.0), abs(at - frame.place_pixels[place]) + size)
    return reach


def _boxes(at: complex, distance: float, width: float) -> Iterator[QRectF]:
    yield QRectF(at.real + distance, at.imag - _HEIGHT / 2, width, _HEIGHT)
    yield QRectF(at.real - distance - width, at.imag - _HEIGHT / 2, width, _HEIGHT)
    yield QRectF(at.real - width / 2, at.imag + distance, width, _HEIGHT)
    yield QRectF(at.real - width / 2, at.imag - distance - _HEIGHT, width, _HEIGHT)


def _paint_name(painter: QPainter, box: QRectF, text: str, colours: Colours, leads: bool) -> None:
    if leads:
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(tint(colours.land, 0.85))
        painter.drawRoundedRect(box, 3, 3)
    painter.setPen(QColor(colours.text if leads else colours.muted))
    painter.drawText(box, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip, text)
