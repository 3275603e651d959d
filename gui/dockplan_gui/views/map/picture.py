"""The map without a widget, for the canvas and for reports. A worker thread may call these."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QRectF, QSize
from PySide6.QtGui import QImage, QPainter

from dockplan.facade.day import Instance
from dockplan.facade.maps import extract_in_memory, trace_plan
from dockplan.facade.plan import Plan
from dockplan_gui.document import Selected
from dockplan_gui.theme import LIGHT, Colours
from dockplan_gui.views.map.frame import Frame
from dockplan_gui.views.map.ground.land import paint_ground
from dockplan_gui.views.map.labels import paint_labels
from dockplan_gui.views.map.legend import paint_legend, reserved_boxes
from dockplan_gui.views.map.markers import paint_markers
from dockplan_gui.views.map.projection import Viewport
from dockplan_gui.views.map.scene import Scene
from dockplan_gui.views.map.sites import Sites
from dockplan_gui.views.map.tours import paint_tours


def paint_frame(
    painter: QPainter, frame: Frame, colours: Colours, covered: Sequence[QRectF] = ()
) -> None:
    """Paint all that moves with the map. No label goes in the `covered` boxes."""
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    paint_ground(painter, frame, colours)
    paint_tours(painter, frame, colours)
    paint_markers(painter, frame, colours)
    paint_labels(painter, frame, colours, [*reserved_boxes(frame), *covered])


def paint_map(
    painter: QPainter,
    area: QRectF,
    instance: Instance,
    plan: Plan | None,
    colours: Colours = LIGHT,
    truck: str | None = None,
    scale: float = 1.0,
) -> None:
    """Paint the whole day, or one truck's tours with numbered stops.

    `scale` is how many of the painter's units stand for one pixel of a screen.
    """
    if plan and (extract := extract_in_memory(instance.map)):
        routes = [route for route in plan.routes if truck in (None, route.truck)]
        trace_plan(extract, instance, plan.with_routes(routes))
    scene = Scene(Sites(instance), plan)
    selection = Selected(truck=truck)
    points = scene.sites.place_points
    if truck is not None:
        legs = scene.legs.where(scene.legs_in(selection))
        points = scene.sites.points[np.append(legs.origin, legs.target)]
        ends = zip(*(scene.sites.place_of[end] for end in (legs.origin, legs.target)), strict=True)
        lines = (scene.roads.line(*(scene.sites.places[end] for end in pair)) for pair in ends)
        points = np.concatenate([points, *(line for line in lines if line is not None)])
    viewport = Viewport.around(points, area.width() / scale, area.height() / scale)
    frame = Frame(scene, viewport, selection, alone=truck is not None)
    painter.save()
    painter.setClipRect(area)
    painter.translate(area.topLeft())
    painter.scale(scale, scale)
    paint_frame(painter, frame, colours)
    paint_legend(painter, frame, colours)
    painter.restore()


def map_image(
    instance: Instance, plan: Plan | None, size: QSize, colours: Colours = LIGHT, scale: float = 2.0
) -> QImage:
    """The map as it looks at `size`, with `scale` times as many pixels each way."""
    image = QImage(size * scale, QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        paint_map(painter, QRectF(image.rect()), instance, plan, colours, scale=scale)
    return image
