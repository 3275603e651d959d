"""What the pointer is over on the map, and how that is shown."""

from dataclasses import replace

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
    """Find what is at a pixel: a stop before a place, and a place before a truck's leg.

    A leg stands for its truck, and once that is selected for its round.
    """
    if marker := frame.marker_at(pixel):
        order, side = frame.scene.sites.stops[marker]
        return Selected(order=order, side=side)
    if (place := frame.place_at(pixel)) is not None:
        return Selected(place=place)
    if (leg := frame.leg_at(pixel, frame.legs)) is not None:
        truck = frame.scene.instance.trucks[index := frame.legs.truck[leg]].id
        narrows = truck == frame.selection.truck and frame.scene.rounds[index] > 1
        return Selected(truck=truck, round=int(frame.legs.round[leg]) if narrows else None)
    return NOTHING


def card_for(scene: Scene, evaluation: Evaluation | None, thing: Selected) -> Card | None:
    if thing.order is not None and thing.side:
        truck = scene.truck_name(scene.sites.marker_of[thing.order, thing.side])
        return stop_card(scene.instance, evaluation, thing.order, thing.side, truck)
    if thing.truck is not None:
        return truck_card(scene.instance, evaluation, thing.truck, thing.round)
    return None if thing.place is None else place_card(scene.instance, thing.place)


def paint_hover(painter: QPainter, frame: Frame, thing: Selected, colours: Colours) -> None:
    scene = frame.scene
    if thing.truck is not None and thing != replace(frame.selection, side=None):
        legs = scene.legs.where(scene.legs_in(thing) & frame.on_sides(scene.legs.is_pickup))
        paint_legs(painter, frame, legs, colours, 4 if thing.round else 2.6, 1.0, thing.round or 1)
    for marker in scene.markers_of(thing.order):
        paint_ring(painter, frame.pixels[marker], size_of(frame, marker) + 4.5, colours.accent)
