from dataclasses import replace

import pytest
from PySide6.QtCore import QPointF

from dockplan.insight.edits import with_order
from dockplan.model.checking.rules import evaluate
from dockplan.model.day.instance import Stop
from dockplan.model.plan.routes import Plan, Route
from dockplan_gui.document import Selected
from dockplan_gui.views.not_served import NotServedView
from dockplan_gui.views.routes import RoutesView
from dockplan_gui.views.timeline import TimelineView
from dockplan_gui.views.transfers import TransfersView
from support.days import random_tiny_day
from support.desk import DESK_DAY, DESK_PLAN
from support.gestures import LEFT, pixel
from support.wording import says

VIEWS = [TimelineView, RoutesView, TransfersView, NotServedView]


@pytest.fixture
def show(qtbot, document, tasks):
    document.load(DESK_DAY, DESK_PLAN)

    alive = []

    def show(kind):
        view = kind(document, tasks) if kind in (TransfersView, NotServedView) else kind(document)
        qtbot.addWidget(view)
        alive.append(view)
        view.resize(1300, 420)
        view.show()
        qtbot.waitUntil(lambda: tasks.idle)
        return view

    yield show


def cells(model, row):
    return [model.index(row, column).data() for column in range(model.columnCount())]


def click_row(qtbot, view, row):
    at = view.table.visualRect(view.model.index(row, 0)).center()
    qtbot.mouseClick(view.table.viewport(), LEFT, pos=at)


def serve_first_anyway(qtbot, view):
    click_row(qtbot, view, 0)
    qtbot.mouseClick(view.serve_button, LEFT)


@pytest.mark.parametrize("kind", VIEWS)
def test_an_empty_view_says_what_to_do_next(show, document, kind):
    view = show(kind)
    document.apply("Clear", plan=None)
    assert view.empty.isVisible() and "Press Solve" in view.empty.hint.text()
    document.apply("Break", instance=replace(DESK_DAY, places=()), plan=DESK_PLAN)
    assert view.empty.isVisible() and "Problems" in view.empty.hint.text()


@pytest.mark.parametrize("kind", VIEWS)
def test_a_hidden_view_waits_until_it_is_shown(show, document, kind, monkeypatch):
    view, rebuilt = show(kind), []
    monkeypatch.setattr(view, "rebuild", rebuilt.append)
    view.hide()
    document.apply("Empty", plan=Plan())
    document.apply("One", plan=Plan(DESK_PLAN.routes[:1]))
    assert rebuilt == []
    view.show()
    assert rebuilt == [document.evaluation]


@pytest.mark.parametrize("kind", VIEWS)
def test_plans_that_break_rules_are_shown_too(qtbot, show, document, tasks, kind):
    view = show(kind)
    plan = Plan((Route("T1", ("O1", "O2", "gone"), ("O3",)), Route("T2", ("O3",), ("O1", "O4"))))
    for seed in range(12):
        document.load(random_tiny_day(seed, trucks=2), plan)
        document.select(truck="T2")
        qtbot.waitUntil(lambda: tasks.idle)
        view.grab()
        assert view.content.isVisible()


def test_routes_give_each_stops_arrival_wait_and_load(show):
    model = show(RoutesView).model
    expected = ["T1", "Pickup 1", "A", "North", "from 07:00", "40.0", "06:40", "20", "07:00", "4"]
    assert cells(model, 1)[:-1] == expected
    assert cells(model, 3)[-2] == "9" and says(cells(model, 3)[-1], "Unloads B", "08:20–08:35")


def test_a_late_stop_is_marked_in_its_row(show, document):
    late = replace(DESK_DAY.order_by_id["A"], delivery=Stop("East", close=540))
    model = show(RoutesView).model
    document.load(with_order(DESK_DAY, late), DESK_PLAN)
    assert cells(model, 1)[-1] == ""
    assert says(cells(model, 5)[-1], "5 min after", "closes", "09:00")


def test_the_timeline_accounts_for_a_trucks_whole_day(show):
    bars = show(TimelineView).chart.scale.layout.bars(1)
    assert [(bar.kind, bar.end) for bar in bars[:7]] == [
        ("drive", 390),
        ("serve", 390),
        ("drive", 420),
        ("wait", 515),
        ("load", 530),
        ("drive", 580),
        ("serve", 595),
    ]


def test_one_selection_is_shared(qtbot, show, document):
    routes, transfers, chart = show(RoutesView), show(TransfersView), show(TimelineView).chart
    at = pixel(QPointF(chart.scale.x(585), chart.scale.y(1)))
    qtbot.mouseClick(chart.viewport(), LEFT, pos=at)
    assert document.selection == Selected(order="B", side="delivery")
    assert routes.model.rows[routes.table.currentIndex().row()].stop == ("B", "delivery")
    assert transfers.trucks.currentText() == "T2"
    click_row(qtbot, routes, 0)
    assert transfers.trucks.currentText() == "T1"


def test_a_click_on_a_truck_tells_what_holds_it_up_in_plain_text(qtbot, show, document):
    view, name = show(TransfersView), "<b>x</b>"
    trucks = (replace(DESK_DAY.trucks[0], id=name), DESK_DAY.trucks[1])
    plan = Plan((replace(DESK_PLAN.routes[0], truck=name), DESK_PLAN.routes[1]))
    document.load(replace(DESK_DAY, trucks=trucks), plan)
    qtbot.waitUntil(lambda: bool(view.diagram.flow.nodes))
    taker = view.diagram.box_of(view.diagram.flow.nodes[-1]).center()
    qtbot.mouseClick(view.diagram.viewport(), LEFT, pos=pixel(taker))
    assert says(view.story.toPlainText(), "T2", "waited 95 min", "<b>x</b>")
    assert says(view.story.toPlainText(), "Takes B", "from <b>x</b>")


def test_serving_anyway_shows_the_cost_and_changes_nothing_until_taken(qtbot, show, document):
    view = show(NotServedView)
    assert cells(view.model, 0)[:4] == ["D", "1", "20.00", "Does not pay"]
    serve_first_anyway(qtbot, view)
    qtbot.waitUntil(lambda: view.offer is not None)
    after = evaluate(view.offer.instance, view.offer.plan).profit
    assert f"from 840.00 to {after:.2f}" in view.status.text()
    assert document.plan == DESK_PLAN
    qtbot.mouseClick(view.take_button, LEFT)
    assert document.instance.order_by_id["D"].required
    assert view.empty.title.text() == "Every order is served"
    document.undo_stack.undo()
    assert (document.instance, document.plan) == (DESK_DAY, DESK_PLAN)


def test_an_impossible_order_gets_its_reason_and_no_offer(qtbot, show, document, tasks):
    view = show(NotServedView)
    document.load(with_order(DESK_DAY, replace(DESK_DAY.orders[3], quantity=11)), DESK_PLAN)
    qtbot.waitUntil(lambda: tasks.idle)
    serve_first_anyway(qtbot, view)
    qtbot.waitUntil(lambda: tasks.idle)
    assert "largest truck" in view.status.text()
    assert not view.take_button.isVisible()


def test_an_edit_drops_the_re_plan_under_way(qtbot, show, document, tasks):
    view = show(NotServedView)
    serve_first_anyway(qtbot, view)
    document.apply("Empty", plan=Plan())
    qtbot.waitUntil(lambda: tasks.idle)
    assert view.offer is None
    assert view.model.rowCount() == 4
