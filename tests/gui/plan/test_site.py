"""A site's rules in the window, by clicks and keys."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QPointF, Qt, QTimer

from dockplan import Order, Plan, Route, Stop, Truck
from dockplan.files.days import read_day
from dockplan.model.errors import InputError
from dockplan.model.plan.routes import is_same
from support.days import line_day
from support.site_day import SITE_DAY, SITE_PLAN
from support.window import DAY, LEFT, PLAN, cell, settle, type_in
from support.wording import each_says, says


def choose(qtbot, button, words):
    """Opens the button's menu, and picks the entry."""
    menu = button.menu()

    def click():
        action = next(a for a in menu.actions() if words in a.text().replace("&", ""))
        menu.setActiveAction(action)
        qtbot.keyClick(menu, Qt.Key.Key_Return)

    menu.aboutToShow.connect(lambda: QTimer.singleShot(0, click), Qt.SingleShotConnection)
    qtbot.mouseClick(button, LEFT)
    qtbot.waitUntil(lambda: not menu.isVisible())


def panel_of(window, name):
    editor = window.workspaces.plan.editor
    editor.setCurrentWidget(editor.panels[name])
    return editor.panels[name]


def keys(panel):
    return {field.key for field in panel.table.rows.fields}


def test_columns_stay_hidden_until_asked_for_or_used(qtbot, window):
    window.document.load(DAY, PLAN)
    trucks, orders = panel_of(window, "trucks"), panel_of(window, "orders")
    assert not {"weight", "needs", "max_weight", "cost_per_hour"} & (keys(orders) | keys(trucks))
    choose(qtbot, orders.more, "Weight and volume")
    assert "max_weight" in keys(trucks) and "needs" not in keys(orders)
    type_in(qtbot, orders.table, 0, "weight", "7.7 t")
    type_in(qtbot, panel_of(window, "trucks").table, 0, "max_weight", "2800")
    assert "carries 7,700 kg" in window.document.evaluation.violations[0].message
    window.document.load(DAY)
    assert "weight" not in keys(orders)
    window.document.load(SITE_DAY)
    assert {"weight", "needs", "delivery.closed", "pickup.by_others", "notes"} <= keys(orders)


def test_lists_are_typed_and_a_wrong_one_is_kept_through_a_save(qtbot, window, tmp_path):
    window.document.load(SITE_DAY)
    table = panel_of(window, "orders").table
    type_in(qtbot, table, 0, "needs", "Tail Lift, dry")
    type_in(qtbot, table, 0, "pickup.closed", "9-9:30, 12:00-13:00")
    order = window.document.instance.orders[0]
    assert (order.needs, order.pickup.closed) == (("tail lift", "dry"), ((540, 570), (720, 780)))
    type_in(qtbot, table, 1, "delivery.closed", "lunch")
    assert cell(table, 1, "delivery.closed").data() == "lunch"
    window.files.save_to(tmp_path / "day.dockplan")
    settle(qtbot, window)
    with pytest.raises(InputError) as refusal:
        read_day(tmp_path / "day.dockplan")
    assert refusal.value.draft.orders[0] == order


def test_the_usual_hours_are_one_choice_and_the_plan_gets_its_break(qtbot, window):
    day = line_day(
        [Order("A", 1, Stop("100"), Stop("-100"), 0, 900)], [Truck("T1", 9), Truck("T2", 9)]
    )
    window.document.load(day, Plan((Route("T1", ("A",), ("A",)),)))
    for region, hours, breaks in (("EU", (780, 540, 270, 45), 1), ("USA", (840, 660, 480, 30), 0)):
        choose(qtbot, panel_of(window, "trucks").more, region)
        limits = {
            (t.max_duty_minutes, t.max_driving_minutes, t.break_after_minutes, t.break_minutes)
            for t in window.document.instance.trucks
        }
        assert limits == {hours}
        assert window.document.evaluation.feasible
        assert len(window.document.plan.routes[0].breaks) == breaks
        assert "not a check of the law" in window.notice.text


def test_an_edit_times_the_plan_afresh_and_undo_brings_its_times_back(qtbot, window):
    window.document.load(SITE_DAY, SITE_PLAN)
    type_in(qtbot, panel_of(window, "orders").table, 0, "pickup.close", "8:05")
    assert window.document.evaluation.feasible
    assert window.document.plan.routes[0].start == 440
    window.commands["undo"].trigger()
    assert is_same(window.document.plan, SITE_PLAN)


def test_the_doors_are_set_in_the_dock_form(qtbot, window):
    window.document.load(DAY)
    editor = window.workspaces.plan.editor
    editor.setCurrentWidget(editor.dock)
    line = editor.dock.lines["dock.doors"]
    assert not line.isVisible()
    choose(qtbot, editor.dock.more, "Doors")
    assert line.isVisible()
    choose(qtbot, editor.dock.more, "Doors")
    assert not line.isVisible()
    choose(qtbot, editor.dock.more, "Doors")
    qtbot.keyClicks(line, "3\r")
    assert repr(window.document.instance.dock.doors) == "3"


def test_the_timeline_has_the_breaks_and_a_row_for_each_door(qtbot, window):
    window.document.load(SITE_DAY, SITE_PLAN)
    chart = window.workspaces.plan.show_tab("Timeline").chart
    qtbot.waitUntil(lambda: chart.scale is not None)
    layout = chart.scale.layout
    assert layout.names == ["Early", "Late", "Door 1", "Door 2"]
    late = [(bar.kind, bar.start, bar.end) for bar in layout.bars(1)]
    assert late[1:5] == [
        ("drive", 563, 683),
        ("break", 683, 713),
        ("drive", 713, 743),
        ("wait", 743, 780),
    ]
    qtbot.mouseClick(
        chart.viewport(), LEFT, pos=QPointF(chart.scale.x(550), chart.scale.y(3)).toPoint()
    )
    assert window.document.selection.truck == "Late"


def test_the_routes_name_the_doors_and_the_breaks(qtbot, window):
    window.document.load(SITE_DAY, SITE_PLAN)
    model = window.workspaces.plan.show_tab("Routes").model
    qtbot.waitUntil(lambda: model.rowCount() == 7)
    assert each_says(
        [model.index(row, model.columnCount() - 1).data() for row in (2, 3, 4, 6)],
        ["Unloads A", "door 1", "08:50–09:05"],
        ["Loads A and B", "door 2", "09:05–09:23"],
        ["Break", "11:23–11:53", "on the road"],
        ["Break", "14:30–15:00", "on the road"],
    )
    assert model.index(5, model.columnCount() - 1).data() == ""


def test_an_order_too_large_is_split_with_one_click(qtbot, window):
    big = replace(DAY.orders[0], quantity=17)
    window.document.load(replace(DAY, orders=(big,)), Plan())
    view = window.workspaces.plan.show_tab("Not served")
    qtbot.waitUntil(lambda: view.model.rowCount() == 1)
    qtbot.mouseClick(
        view.table.viewport(), LEFT, pos=view.table.visualRect(view.model.index(0, 0)).center()
    )
    qtbot.mouseClick(view.split_button, LEFT)
    assert [(o.id, o.quantity) for o in window.document.instance.orders] == [
        ("O1/1", 10),
        ("O1/2", 7),
    ]
    settle(qtbot, window)


def test_step_through_offers_to_set_the_rules_aside(qtbot, window):
    window.document.load(SITE_DAY)
    space = window.workspaces.show_page("step")
    space.setup.iterations.setValue(3)
    assert says(space.notice.text, "does not know", "doors")
    qtbot.mouseClick(space.notice.action_button, LEFT)
    qtbot.waitUntil(lambda: space.session.move is not None)
    assert space.notice.text.startswith("Set aside for ga-mvns")
    assert not space.take.isEnabled()
    space.setup.method.setCurrentText("lns")
    qtbot.waitUntil(lambda: space.session.move is not None)
    assert (space.notice.text, space.session.history.instance) == ("", SITE_DAY)
    settle(qtbot, window)


def test_a_study_offers_to_set_the_rules_aside(qtbot, window):
    window.document.load(SITE_DAY)
    page = next(iter(window.workspaces.show_page("studies").pages.values())).content
    page.method.setCurrentText("ga")
    page.values.setPlainText("999")
    page.seconds.setValue(page.seconds.minimum())
    qtbot.mouseClick(page.run_button, LEFT)
    settle(qtbot, window)
    assert says(page.results.notice.text, "does not know", "doors")
    qtbot.mouseClick(page.results.notice.action_button, LEFT)
    settle(qtbot, window)
    assert "set aside" in page.results.notice.text
    assert page.findings.planned[0][1].profit == 1300 - 60 - 300
