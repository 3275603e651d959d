import math
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, QSize, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QApplication

from dockplan.model.day.instance import Dock, Instance, Order, Place, Stop
from dockplan.model.day.roads import Roads
from dockplan.model.day.travel import km_between
from dockplan.model.plan.routes import Plan, Route
from dockplan_gui import theme
from dockplan_gui.document import Selected
from dockplan_gui.views.map.picture import map_image
from dockplan_gui.views.map.projection import from_qt, to_qt
from dockplan_gui.views.map.view import MapView
from support.desk import DESK_DAY, DESK_PLAN
from support.gestures import LEFT, choose_from_menu, drag, pixel
from support.wording import says

EMPTY_GROUND = QPoint(620, 250)


@pytest.fixture
def view(qtbot, document):
    document.load(DESK_DAY, DESK_PLAN)
    view = MapView(document)
    qtbot.addWidget(view)
    view.resize(780, 420)
    view.show()
    qtbot.waitExposed(view)
    return view


def colour_at(view, point):
    return view.grab().toImage().pixelColor(pixel(point)).name()


def place_pixel(view, name):
    return view.frame.place_pixels[view.frame.scene.sites.place_number[name]]


def day_in_degrees(**places):
    located = tuple(Place(name, lat=lat, lon=lon) for name, (lat, lon) in places.items())
    return Instance(Dock(located[0].id), located)


@pytest.mark.parametrize("mode", ["light", "dark"])
def test_stops_have_their_trucks_colour_and_left_out_ones_are_hollow(view, mode):
    view.grab()
    theme.apply_theme(mode)
    colours = theme.colours()
    assert colour_at(view, view.point_of("B", "pickup")) == colours.truck(0)
    assert colour_at(view, view.point_of("B", "delivery")) == colours.truck(1)
    assert colour_at(view, view.point_of("D", "delivery")) == colours.land


def test_the_map_follows_the_best_plan_of_a_run(view, document):
    document.set_live_plan(Plan((Route("T3", ("D",), ("D",)),)))
    assert colour_at(view, view.point_of("D", "delivery")) == theme.truck_colour(2)


def test_clicks_select_a_stop_a_truck_and_nothing(qtbot, view, document):
    qtbot.mouseClick(view, LEFT, pos=pixel(view.point_of("B", "delivery")))
    assert document.selection == Selected(order="B", side="delivery")
    on_leg = view.frame.along(view.frame.legs, np.array([0.5]))[1, 0]
    qtbot.mouseClick(view, LEFT, pos=pixel(to_qt(on_leg)))
    assert document.selection == Selected(truck="T1")
    qtbot.mouseClick(view, LEFT, pos=EMPTY_GROUND)
    assert document.selection == Selected()


def test_hovering_shows_the_stops_times(qtbot, view):
    qtbot.mouseMove(view, EMPTY_GROUND)
    qtbot.mouseMove(view, pixel(view.point_of("A", "pickup")))
    # On a real desktop that moves the pointer, and the system reports it a moment later.
    qtbot.waitUntil(lambda: view.card is not None)
    assert says(view.card.title, "Pickup", "A", "North")
    assert says(view.card.text, "T1", "arrives", "06:40", "waits 20 min")


def test_zoom_keeps_the_point_under_the_wheel_and_zero_fits_again(qtbot, view):
    at, other = view.point_of("A", "delivery"), view.point_of("C", "pickup")
    none = Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase
    QApplication.sendEvent(view, QWheelEvent(at, at, QPoint(), QPoint(0, 240), *none, False))
    assert from_qt(view.point_of("A", "delivery")) == pytest.approx(from_qt(at))
    assert view.point_of("C", "pickup").x() < other.x() - 50
    drag(view, EMPTY_GROUND, EMPTY_GROUND + QPoint(-40, 30))
    assert from_qt(view.point_of("A", "delivery") - at) == pytest.approx(-40 + 30j)
    qtbot.keyClick(view, "0")
    assert view.point_of("C", "pickup") == other


def test_a_side_can_be_hidden(qtbot, view):
    qtbot.mouseClick(view.controls.pickups, LEFT)
    assert colour_at(view, view.point_of("B", "pickup")) != theme.truck_colour(0)
    assert not view.frame.legs.is_pickup.any()


def test_a_place_is_dragged_in_one_step_of_undo(qtbot, view, document):
    qtbot.mouseClick(view.edit_places, LEFT)
    start = view.point_of("A", "delivery")
    drag(view, start, start + QPointF(10 * view.frame.viewport.zoom, 0))
    assert document.instance.place_by_id["East"].position == pytest.approx((40, 0), abs=0.3)
    assert document.evaluation.profit == pytest.approx(820, abs=1)
    document.undo_stack.undo()
    assert document.instance == DESK_DAY


def test_places_are_added_by_double_click_and_from_the_menu(qtbot, view, document):
    document.load(day_in_degrees(Paris=(48.86, 2.35), Lyon=(45.76, 4.84)))
    choose_from_menu(view, EMPTY_GROUND, "Add a place")
    qtbot.mouseClick(view.edit_places, LEFT)
    qtbot.mouseDClick(view, LEFT, pos=QPoint(250, 200))
    assert place_pixel(view, "Place 1") == pytest.approx(620 + 250j, abs=0.1)
    assert place_pixel(view, "Place 2") == pytest.approx(250 + 200j, abs=0.1)
    assert (document.problems, document.undo_stack.count()) == ((), 2)


@pytest.mark.parametrize(("lat", "lon"), [(0, 10), (65, 20), (-17, 179.9)])
def test_degrees_keep_their_shape_and_scale(view, document, lat, lon):
    day = day_in_degrees(Dock=(lat, lon), N=(lat + 0.2, lon), E=(lat, (lon + 180.4) % 360 - 180))
    document.load(day)
    frame = view.frame
    km_a_pixel = frame.scene.sites.projection.km_a_unit(frame.viewport.centre) / frame.viewport.zoom
    for name, direction in (("N", -1j), ("E", 1)):
        drawn = (place_pixel(view, name) - place_pixel(view, "Dock")) * km_a_pixel
        assert drawn == pytest.approx(direction * km_between(day, "Dock", name), rel=0.01)


def test_land_and_sea_are_where_they_belong(view, document):
    document.load(day_in_degrees(Madrid=(40.4, -3.7), Biscay=(45.5, -5.0)))
    around = [colour_at(view, to_qt(place_pixel(view, "Madrid") - n * 1j)) for n in range(20, 40)]
    assert max(around, key=around.count) == theme.colours().land
    assert colour_at(view, to_qt(place_pixel(view, "Biscay") + 25j)) == theme.colours().water


def test_places_without_positions_are_laid_out_from_the_roads(view, document):
    km = np.array([[0, 30, 40], [30, 0, 50], [40, 50, 0.0]])
    places = tuple(map(Place, "abc"))
    document.load(Instance(Dock("a"), places, roads=Roads(tuple("abc"), km)))
    a, b, c = (place_pixel(view, name) for name in "abc")
    assert abs(b - a) / abs(c - b) == pytest.approx(0.6, abs=0.01)


def test_stops_that_share_a_place_can_each_be_clicked(qtbot, view, document):
    orders = tuple(Order(f"O{n}", 1, Stop("North"), Stop("Dock")) for n in range(7))
    document.load(replace(DESK_DAY, orders=orders))
    for order in orders:
        for side in ("pickup", "delivery"):
            qtbot.mouseClick(view, LEFT, pos=pixel(view.point_of(order.id, side)))
            assert document.selection == Selected(order=order.id, side=side)


@pytest.mark.parametrize(
    ("broken", "stops"),
    [
        ({"places": ()}, 0),
        ({"places": (Place("Dock"), Place("East", math.nan, 1), Place("West", 1e300, 0))}, 0),
        ({"places": DESK_DAY.places[1:]}, 8),
        ({"orders": DESK_DAY.orders[:1] * 2, "trucks": ()}, 2),
    ],
)
def test_a_day_with_problems_shows_what_it_can(qtbot, view, document, broken, stops):
    document.apply("Break it", instance=replace(DESK_DAY, **broken))
    qtbot.mouseClick(view, LEFT, pos=EMPTY_GROUND)
    view.grab()
    assert len(view.frame.markers) == stops


def test_a_step_marks_the_legs_that_change(view):
    after = Plan((DESK_PLAN.routes[0], Route("T2", ("C",), ("C",))))
    view.show_day(DESK_DAY, after, before=DESK_PLAN)
    scene = view.frame.scene

    def names(legs):
        stops = scene.sites.stops
        return [(stops[a][0], stops[b][0]) for a, b in zip(legs.origin, legs.target, strict=True)]

    assert (names(scene.removed), names(scene.added)) == ([("", "B"), ("B", "C")], [("", "C")])


def test_a_picture_for_a_report_stays_light(qapp):
    theme.apply_theme("dark")
    image = map_image(DESK_DAY, DESK_PLAN, QSize(400, 300))
    seen = {image.pixelColor(x, y).name() for x in range(0, 800, 8) for y in range(0, 600, 8)}
    assert image.size() == QSize(800, 600)
    assert {theme.LIGHT.land, theme.LIGHT.truck(0), theme.LIGHT.truck(1)} <= seen
