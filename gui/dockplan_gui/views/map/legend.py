"""The map's key, its scale bar and its credit."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from dockplan.facade.maps import extract, towns
from dockplan.facade.wording import number
from dockplan_gui.theme import Colours
from dockplan_gui.views.map.frame import Frame
from dockplan_gui.views.map.ground.land import round_length
from dockplan_gui.views.map.ground.outlines import CREDIT
from dockplan_gui.views.map.markers import paint_dock, paint_pin, paint_shape, paint_yard
from dockplan_gui.views.map.projection import KEY_HEIGHT, KEY_WIDTH
from dockplan_gui.views.map.scene import NO_TRUCK
from dockplan_gui.views.map.strokes import pen, tint
from dockplan_gui.views.map.tours import PICKUP_DASHES, REMOVED_DASHES

_MARGIN = 8
_ROW = 16
_SYMBOL = 32
_NARROWEST = 330

Entry = tuple[str, Callable[[complex], None]]


def reserved_boxes(frame: Frame) -> list[QRectF]:
    """The corners in which no label should go."""
    view = frame.viewport
    return [
        QRectF(0, view.height - KEY_HEIGHT, KEY_WIDTH, KEY_HEIGHT),
        QRectF(view.width - 210, view.height - 56, 210, 56),
    ]


def paint_legend(painter: QPainter, frame: Frame, colours: Colours) -> None:
    painter.save()
    font = painter.font()
    font.setPixelSize(11)
    painter.setFont(font)
    if frame.viewport.width >= _NARROWEST:
        _paint_key(painter, frame, colours)
    font.setPixelSize(10)
    painter.setFont(font)
    _paint_scale(painter, frame, colours)
    painter.restore()


def _entries(painter: QPainter, frame: Frame, colours: Colours) -> list[Entry]:
    scene = frame.scene

    def line(colour: str, dashes: tuple[float, ...], at: complex) -> None:
        painter.setPen(pen(colour, 1.8, dashes))
        painter.drawLine(QLineF(at.real - 12, at.imag, at.real + 12, at.imag))

    def stop(is_pickup: bool, at: complex) -> None:
        if len(scene.legs):
            line(colours.muted, PICKUP_DASHES if is_pickup else (), at)
        paint_shape(painter, at, 4.5, is_pickup, colours.muted, colours.surface)

    def hollow(at: complex) -> None:
        paint_shape(painter, at - 5.5, 3.8, True, colours.land, colours.muted)
        paint_shape(painter, at + 5.5, 3.8, False, colours.land, colours.muted)

    entries: list[Entry] = [
        ("Dock", lambda at: paint_dock(painter, at, colours, 6.5)),
        ("Supplier, pickup" if len(scene.legs) else "Supplier", partial(stop, True)),
        ("Customer, delivery" if len(scene.legs) else "Customer", partial(stop, False)),
    ]
    if frame.yards:
        entries.insert(1, ("Yard", lambda at: paint_yard(painter, at, colours, 6.5)))
    if (
        scene.plan is not None
        and not frame.alone
        and (scene.truck_of[scene.sites.is_stop] == NO_TRUCK).any()
    ):
        entries.append(("Left out", hollow))
    if scene.sites.pinned:
        entries.append(("Pinned", lambda at: paint_pin(painter, at - 2 + 5j, colours)))
    if scene.compares:
        entries.append(("Leg removed", partial(line, colours.error, REMOVED_DASHES)))
        entries.append(("Leg added", partial(line, colours.good, ())))
    return entries


def _paint_key(painter: QPainter, frame: Frame, colours: Colours) -> None:
    entries, metrics = _entries(painter, frame, colours), QFontMetricsF(painter.font())
    width = _SYMBOL + max(metrics.horizontalAdvance(text) for text, _ in entries) + 12
    height = _ROW * len(entries) + 8
    box = QRectF(_MARGIN + 0.5, frame.viewport.height - _MARGIN - height - 0.5, width, height)
    painter.setPen(pen(tint(colours.border, 0.7)))
    painter.setBrush(tint(colours.surface, 0.88))
    painter.drawRoundedRect(box, 6, 6)
    for row, (text, symbol) in enumerate(entries):
        middle = box.top() + 4 + _ROW * (row + 0.5)
        symbol(complex(box.left() + 2 + _SYMBOL / 2, middle))
        painter.setPen(QColor(colours.text))
        painter.drawText(QPointF(box.left() + _SYMBOL + 4, middle + 4), text)


def _paint_scale(painter: QPainter, frame: Frame, colours: Colours) -> None:
    view, sites = frame.viewport, frame.scene.sites
    km_a_pixel = sites.projection.km_a_unit(view.centre) / view.zoom
    km = round_length(110 * km_a_pixel)
    notes = ["Positions estimated from road distances"] * sites.estimated
    notes += ["Legs at the dock show for the selected truck"] * frame.hides_dock_legs
    notes += ["2.3 is round 2, stop 3"] * frame.names_rounds
    notes += [f"{CREDIT} and {towns.CREDIT}"] * sites.projection.in_degrees
    notes += [extract.CREDIT] * bool(sites.instance.map)
    right, base = view.width - _MARGIN - 5.5, view.height - _MARGIN - 5.5 - 12 * len(notes)
    left = right - km / km_a_pixel
    metrics = QFontMetricsF(painter.font())
    wide = max([right - left, *(metrics.horizontalAdvance(note) for note in notes)])
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(tint(colours.surface, 0.7))
    painter.drawRoundedRect(
        QRectF(right - wide - 5, base - 18, wide + 10, 23 + 13 * len(notes)), 6, 6
    )
    painter.setPen(pen(colours.muted, 1.2))
    corners = ((left, base - 4), (left, base), (right, base), (right, base - 4))
    painter.drawPolyline([QPointF(x, y) for x, y in corners])
    length = f"{number(km)} km" if km >= 1 else f"{number(km * 1000)} m"
    painter.drawText(
        QRectF(left, base - 16, right - left, 14), Qt.AlignmentFlag.AlignCenter, length
    )
    painter.setPen(QColor(colours.muted))
    for row, note in enumerate(notes):
        box = QRectF(0, base + 3 + 12 * row, right + 1, 14)
        painter.drawText(box, Qt.AlignmentFlag.AlignRight, note)
