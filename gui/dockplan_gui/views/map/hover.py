"""What the pointer is over on the map, and how that is shown."""

from PySide6.QtGui import QPainter

from dockplan.facade.plan import Evaluation
from dockplan_gui.document import Selected
from dockplan_gui.theme import Colours
from dockplan_gui.views.cards import Card
from dockplan_gui.views.describing import place_card, stop_card, truck_card
from dockplan_gui.views.map.frame import NOTHING, Frame
from dockplan_gui.views.map.markers import paint_ring, size_of
from dockplan_gui.views.map.scene import Scene
from dockplan_gui.views.map.tours import paint_legs


def thing_at(frame: Frame, pixel: complex) -> Selected:
    """Find what is at a pixel: a stop before a place, and a place before a truck's leg."""
    if marker := frame.marker_at(pixel):
        order, side = frame.scene.sites.stops[marker]
        return Selected(order=order, side=side)
    if (place := frame.place_at(pixel)) is not None:
        return Selected(place=place)
    if (leg := frame.leg_at(pixel, frame.legs)) is not None:
        return Selected(truck=frame.scene.instance.trucks[frame.legs.truck[leg]].id)
    return NOTHING


def card_for(scene: Scene, evaluation: Evaluation | None, thing: Selected) -> Card | None:
    if thing.order is not None and thing.side:
        truck = scene.truck_name(scene.sites.marker_of[thing.order, thing.side])
        return stop_card(scene.instance, evaluation, thing.order, thing.side, truck)
    if thing.truck is not None:
        return truck_card(scene.instance, evaluation, thing.truck)
    return None if thing.place is None else place_card(scene.instance, thing.place)


def paint_hover(painter: QPainter, frame: Frame, thing: Selected, colours: Colours) -> None:
    scene = frame.scene
    if thing.truck is not None and thing.truck != frame.selection.truck:
        legs = scene.legs.where(scene.legs_in(thing) & frame.on_sides(scene.legs.is_pickup))
        paint_legs(painter, frame, legs, colours, 2.6, 1.0)
    for marker in scene.markers_of(thing.order):
        paint_ring(painter, frame.pixels[marker], size_of(frame, marker) + 4.5, colours.accent)
