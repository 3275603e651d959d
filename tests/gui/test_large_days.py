"""On a large day the views are redrawn in turns, and must still end up right."""

from dataclasses import replace

import pytest

from dockplan.model.day.instance import Place
from dockplan.model.plan.routes import Plan, Route
from dockplan.studies.generator import GeneratorSettings, generate
from dockplan_gui import theme
from dockplan_gui.widgets.turns import LARGE_DAY_ORDERS, Turns
from support.window import cell, settle

DAY = generate(GeneratorSettings(orders=LARGE_DAY_ORDERS + 1, seed=1))


def plan_serving(size):
    pairs = zip(DAY.trucks[:size], DAY.orders, strict=False)
    return Plan(tuple(Route(truck.id, (order.id,), (order.id,)) for truck, order in pairs))


def rest(qtbot, window):
    qtbot.waitUntil(lambda: Turns.of(window.document).idle and window.updatesEnabled())
    settle(qtbot, window)


@pytest.mark.parametrize("tab", ["Timeline", "Routes", "Transfers", "Not served"])
def test_views_that_wait_their_turn_bear_a_selection_and_then_catch_up(qtbot, window, tab):
    document, page = window.document, window.workspaces.plan
    document.load(DAY, plan_serving(3))
    view = page.show_tab(tab)
    rest(qtbot, window)
    first, *others = DAY.orders
    day = replace(
        DAY,
        orders=(replace(first, quantity=10_000), *others, replace(first, id="New")),
        places=(*DAY.places, Place("New", 1.0, 1.0)),
        trucks=(*DAY.trucks, replace(DAY.trucks[0], id="New")),
    )
    document.apply("Edit", instance=day, plan=plan_serving(2))
    assert page.headline.faults.text().startswith("Breaks")
    for kind in ("order", "place", "truck"):
        document.select(**{kind: "New"})
        window.grab()
    rest(qtbot, window)
    assert (page.map.frame.scene.instance, page.map.frame.scene.plan) == (day, plan_serving(2))
    assert view.updatesEnabled()
    assert cell(page.editor.panels["orders"].table, 2, "").data() == "Not served"


def test_the_whole_window_follows_a_change_of_colours(qtbot, window):
    window.document.load(DAY, plan_serving(3))
    for mode in ("dark", "light"):
        window.commands[mode].trigger()
        rest(qtbot, window)
        window.grab()
        rest(qtbot, window)
        for widget in (window.tool_bar, window.workspaces.plan.map):
            ground = widget.grab().toImage().pixelColor(widget.width() // 2, 1)
            assert (ground.lightness() < 128) == theme.colours().dark
