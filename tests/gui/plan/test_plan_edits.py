import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtWidgets import QApplication

from dockplan_gui.views.map.projection import to_qt
from dockplan_gui.views.map.view import MapView
from dockplan_gui.views.plan_edits.actions import PlanActions
from dockplan_gui.views.routes import RoutesView
from dockplan_gui.views.timeline import TimelineView
from support.desk import DESK_DAY, DESK_PLAN
from support.gestures import LEFT, drag, drag_stop_onto, let_go, pick_up, pin_stop, pixel
from support.wording import says

CONTROL, ALT = Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.AltModifier


@pytest.fixture
def show(qtbot, document):
    document.load(DESK_DAY, DESK_PLAN)

    alive = []

    def show(kind):
        view = kind(document)
        qtbot.addWidget(view)
        alive.append(view)
        view.resize(900, 460)
        with qtbot.waitActive(view):
            view.show()
            view.activateWindow()
        return view

    yield show


def tours(document, side):
    return {route.truck: "".join(route.tour(side)) for route in document.plan.routes}


def drag_to_zone(view, order, side, zone):
    pick_up(view, view.point_of(order, side), QPoint(700, 250))
    let_go(view, view.drag.zones()[zone].center())


def test_profit_and_broken_rules_show_before_the_drop(show, document):
    view = show(MapView)
    end = view.point_of("B", "pickup")
    pick_up(view, view.point_of("C", "pickup"), end)
    view.grab()
    assert "Profit +40.00" in view.drag.card.text
    assert says(view.drag.card.text, "T1", "carries 12", "pickup", "holds 10")
    assert document.plan == DESK_PLAN
    let_go(view, end)
    assert document.evaluation.profit == pytest.approx(880)
    assert not document.evaluation.feasible
    document.undo_stack.undo()
    assert document.plan == DESK_PLAN


def test_the_preview_comes_from_a_worker_and_no_drop_waits_for_it(qtbot, show, document, tasks):
    view = show(lambda document: MapView(document, tasks))
    qtbot.mousePress(view, LEFT, pos=pixel(view.point_of("C", "pickup")))
    qtbot.mouseMove(view, pixel(view.point_of("B", "pickup")))
    assert "Checking" in view.drag.card.text
    qtbot.waitUntil(lambda: "Profit +40.00" in view.drag.card.text)
    qtbot.mouseRelease(view, LEFT, pos=pixel(view.drag.zones()["Leave out"].center()))
    assert document.plan == DESK_PLAN
    qtbot.waitUntil(lambda: document.evaluation.served == {"A", "B"})


def test_only_the_latest_move_is_made_and_none_on_another_plan(qtbot, show, document, tasks):
    PlanActions(document, tasks)
    view = show(MapView)
    document.select(order="B", side="delivery")
    qtbot.keyClick(view, Qt.Key.Key_K, CONTROL)
    document.load(DESK_DAY, DESK_PLAN)
    qtbot.waitUntil(lambda: tasks.idle)
    assert document.plan == DESK_PLAN
    document.select(order="B", side="delivery")
    qtbot.keyClick(view, Qt.Key.Key_T, CONTROL)
    dialog = QApplication.activeModalWidget()
    qtbot.keyClick(dialog.truck, Qt.Key.Key_Up)
    assert "Checking" in dialog.effect.text()
    qtbot.keyClick(dialog, Qt.Key.Key_Return)
    qtbot.waitUntil(lambda: tasks.idle)
    assert document.evaluation.profit == pytest.approx(820)


def test_a_stop_is_dragged_within_its_tour(show, document):
    assert drag_stop_onto(show(MapView), "A", "pickup", "B").feasible
    assert tours(document, "pickup") == {"T1": "BA", "T2": "C"}


def test_a_drop_on_a_leg_puts_the_stop_just_there(show, document):
    view = show(MapView)
    between_a_and_b = view.frame.along(view.frame.legs, np.array([0.5]))[1, 0]
    drag(view, view.point_of("C", "pickup"), to_qt(between_a_and_b))
    assert tours(document, "pickup")["T1"] == "ACB"


def test_orders_are_dragged_out_in_and_to_an_unused_truck(show, document):
    view = show(MapView)
    drag_to_zone(view, "C", "pickup", "Leave out")
    drag_to_zone(view, "D", "delivery", "Best place")
    assert document.evaluation.served == {"A", "B", "D"}
    drag_to_zone(view, "A", "delivery", "Unused truck")
    assert tours(document, "delivery")["T3"] == "A"
    assert document.evaluation.feasible


def test_escape_empty_ground_and_a_run_leave_the_plan_alone(qtbot, show, document):
    view = show(MapView)
    start, end = view.point_of("C", "pickup"), view.point_of("B", "pickup")
    drag(view, start, QPoint(720, 250))
    pick_up(view, start, end)
    qtbot.keyClick(view.windowHandle(), Qt.Key.Key_Escape)
    let_go(view, end)
    document.set_running(True)
    drag(view, start, end)
    assert document.undo_stack.count() == 0
    assert not any(action.isEnabled() for action in PlanActions.of(document).actions)


def test_a_stop_is_pinned_from_the_menu_and_unpinned_by_key(qtbot, show, document):
    view = show(MapView)
    pin_stop(view, "B", "delivery")
    assert document.instance.order_by_id["B"].delivery.truck == "T2"
    with qtbot.waitActive(view):
        view.activateWindow()
    qtbot.keyClick(view, Qt.Key.Key_L, CONTROL)
    assert document.instance == DESK_DAY


def test_a_plan_is_edited_by_keyboard_alone(qtbot, show, document):
    chart = show(TimelineView).chart
    qtbot.keyClick(chart, Qt.Key.Key_Down)
    qtbot.keyClick(chart, Qt.Key.Key_Right)
    qtbot.keyClick(chart, Qt.Key.Key_Down, ALT)
    assert tours(document, "pickup")["T1"] == "BA"
    qtbot.keyClick(chart, Qt.Key.Key_K, CONTROL)
    assert document.evaluation.served == {"B", "C"}
    qtbot.keyClick(chart, Qt.Key.Key_K, CONTROL)
    assert document.evaluation.served == {"A", "B", "C"}


def test_the_move_dialog_shows_the_effect_first(qtbot, show, document):
    view = show(MapView)
    qtbot.mouseClick(view, LEFT, pos=pixel(view.point_of("B", "delivery")))
    qtbot.keyClick(view, Qt.Key.Key_T, CONTROL)
    dialog = QApplication.activeModalWidget()
    qtbot.keyClick(dialog.truck, Qt.Key.Key_Up)
    assert (dialog.effect.text(), dialog.rules.text()) == ("Profit −20.00", "Keeps every rule")
    qtbot.keyClick(dialog, Qt.Key.Key_Return)
    assert document.evaluation.profit == pytest.approx(820)


def test_a_stop_is_dragged_in_the_timeline(show, document):
    chart = show(TimelineView).chart
    scale = chart.scale
    b_delivered, after_a = QPointF(scale.x(580), scale.y(1)), QPointF(scale.x(565), scale.y(0))
    drag(chart.viewport(), b_delivered, after_a)
    assert tours(document, "delivery") == {"T1": "AB", "T2": "C"}


def test_a_stop_is_dragged_in_the_routes_table(show, document):
    view = show(RoutesView)
    stops = [row.stop for row in view.model.rows]

    def box(*stop):
        return view.table.visualRect(view.model.index(stops.index(stop), 2))

    above_a = box("A", "delivery").topLeft() + QPoint(5, 3)
    drag(view.table.viewport(), box("C", "delivery").center(), above_a)
    assert tours(document, "delivery") == {"T1": "CA", "T2": "B"}
