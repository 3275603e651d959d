"""Drawing legs: dashed for pickups and solid for deliveries, with an arrow on each."""

from collections.abc import Iterator

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPainter

from dockplan_gui.theme import Colours
from dockplan_gui.views.map.frame import Frame
from dockplan_gui.views.map.scene import MapLegs
from dockplan_gui.views.map.strokes import blend, path_of_rows, path_through, pen, thinned, tint

PICKUP_DASHES = (5.0, 3.0)
REMOVED_DASHES = (2.5, 3.0)

# Wide lines are slow to draw, and a tangle in great numbers: past this many legs, hairlines.
_MOST_WIDE_LEGS = 170
_MOST_ARROWS = 260
_SHORTEST_WITH_ARROW = 26.0
_ARROW = np.array([1.0, -0.9 + 0.7j, -0.45, -0.9 - 0.7j, 1.0])
# How much of its truck's colour each round keeps, in turn.
_SHADES = (1.0, 0.15, 0.6)


def round_shade(colour: str, number: int, colours: Colours) -> str:
    """Shade a truck's colour, so that no round looks like the one before it."""
    return blend(colour, colours.text, _SHADES[(number - 1) % len(_SHADES)])


def paint_tours(painter: QPainter, frame: Frame, colours: Colours) -> None:
    scene, legs = frame.scene, _in_sight(frame, frame.legs)
    changes = len(scene.added) + len(scene.removed) > 0
    faded = changes or frame.chosen_legs.any()
    width = 1.6 if len(legs) <= _MOST_WIDE_LEGS else 0.0
    strength = 0.25 if faded else 0.95
    # The legs to and from the dock are the longest and say the least.
    at_dock = legs.at_dock
    trunk = min(1.0, max(0.16, 5.5 / np.sqrt(at_dock.sum() + 1) - 0.2))
    trunk = max(trunk, 0.6) if frame.on_roads else trunk
    if not frame.alone:
        paint_legs(painter, frame, legs.where(at_dock), colours, width * 0.8, strength * trunk)
        paint_legs(painter, frame, legs.where(~at_dock), colours, width, strength)
    paint_emphasis(painter, frame, scene.legs.where(frame.chosen_legs), colours)
    paint_changes(painter, frame, scene.removed, scene.added, colours)


def paint_emphasis(painter: QPainter, frame: Frame, legs: MapLegs, colours: Colours) -> None:
    if len(legs) > _MOST_WIDE_LEGS:
        paint_legs(painter, frame, legs, colours, 0.0, 1.0)
        return
    points, starts = frame.lines(legs)
    for line in np.split(points, np.flatnonzero(starts)[1:]) if len(legs) else ():
        painter.strokePath(path_of_rows(line[None]), pen(tint(colours.land, 0.75), 5))
    for number in np.unique(legs.round).tolist():
        paint_legs(painter, frame, legs.where(legs.round == number), colours, 2.4, 1.0, number)


def paint_changes(
    painter: QPainter, frame: Frame, removed: MapLegs, added: MapLegs, colours: Colours
) -> None:
    removed, added = (legs.where(frame.on_sides(legs.is_pickup)) for legs in (removed, added))
    width = 2.6 if len(removed) + len(added) <= _MOST_WIDE_LEGS else 0.0
    _stroke(painter, frame, removed, QColor(colours.error), width, REMOVED_DASHES)
    _stroke(painter, frame, added, QColor(colours.good), width, ())


def paint_legs(
    painter: QPainter,
    frame: Frame,
    legs: MapLegs,
    colours: Colours,
    width: float,
    opacity: float,
    shade: int = 1,
) -> None:
    """Paint legs in their trucks' colours, in the `shade` of one round."""
    arrows = len(legs) <= _MOST_ARROWS and (width > 0 or opacity > 0.5)
    for colour, is_pickup, some in _by_look(legs, colours):
        dashes = PICKUP_DASHES if is_pickup else ()
        ink = tint(round_shade(colour, shade, colours), opacity)
        _stroke(painter, frame, some, ink, width, dashes, arrows)


def _by_look(legs: MapLegs, colours: Colours) -> Iterator[tuple[str, bool, MapLegs]]:
    look = 2 * (legs.truck % len(colours.trucks)) + legs.is_pickup
    for value in sorted(set(look.tolist())):
        yield colours.truck(value // 2), value % 2 == 1, legs.where(look == value)


def _in_sight(frame: Frame, legs: MapLegs) -> MapLegs:
    if frame.on_roads:
        return legs
    start, end = frame.pixels[legs.origin], frame.pixels[legs.target]
    middle, half, view = (
        (start + end) / 2 - frame.viewport.middle,
        (end - start) / 2,
        frame.viewport,
    )
    bow = np.abs(half) / 8
    across = np.abs(middle.real) <= view.width / 2 + np.abs(half.real) + bow
    return legs.where(across & (np.abs(middle.imag) <= view.height / 2 + np.abs(half.imag) + bow))


def _stroke(
    painter: QPainter,
    frame: Frame,
    legs: MapLegs,
    colour: QColor,
    width: float,
    dashes: tuple[float, ...],
    arrows: bool = True,
) -> None:
    if not len(legs):
        return
    painter.setPen(pen(colour, width, dashes))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    lines = frame.lines(legs)
    painter.drawPath(path_through(*(thinned(*lines, frame.viewport) if frame.on_roads else lines)))
    if arrows and len(legs) <= _MOST_ARROWS:
        start, behind, middle, ahead, end = frame.along(legs, np.array([0, 0.49, 0.5, 0.51, 1])).T
        long = (np.abs(end - start) >= _SHORTEST_WITH_ARROW) & (ahead != behind)
        heading = (ahead - behind)[long] / np.abs(ahead - behind)[long]
        heads = middle[long, None] + heading[:, None] * _ARROW * (3.0 + width)
        if len(heads):
            painter.fillPath(path_of_rows(heads), colour)
