import json
import re
from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, QRect, Qt, QTimer
from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QDialogButtonBox,
    QHeaderView,
    QLineEdit,
    QWidget,
)

from dockplan import METHODS, Order, Stop
from dockplan.files.json_plan import read_plan
from dockplan.model.day.instance import Truck
from dockplan.model.plan.routes import Plan, Route
from dockplan.studies.generator import GeneratorSettings, generate
from dockplan_gui import theme
from dockplan_gui.window.help import HelpDialog
from dockplan_gui.window.plan_page import RESULT_TABS
from support.days import line_day
from support.window import (
    CTRL,
    DAY,
    LEFT,
    PATIENCE,
    PLAN,
    PROFIT,
    cell,
    choose_file,
    click,
    settle,
    start_typing,
    type_in,
)


def start_long_run(qtbot, window):
    window.document.load(generate(GeneratorSettings(orders=20, seed=1)))
    window.choice.choose("lns", seconds=3600)
    qtbot.mouseClick(window.tool_bar.run_button, LEFT)
    qtbot.waitUntil(lambda: window.document.live_plan is not None, timeout=PATIENCE)


def test_solve_finds_the_plan_proves_it_and_an_edit_drops_the_proof(qtbot, window):
    document, page = window.document, window.workspaces.plan
    document.load(DAY)
    window.choice.choose("lns", seconds=0.1)
    qtbot.keyClick(window, Qt.Key.Key_F5)
    assert window.tool_bar.run_button.text() == "Stop"
    settle(qtbot, window)
    assert page.headline.profit.text() == "Profit 160.00"
    assert page.headline.figures["orders"].value.text() == "2 of 3"
    assert re.match("proven best|within .*% of the best", page.headline.verdict.text())
    assert page.convergence.graph.bound == document.bound >= PROFIT - 1e-6
    assert page.convergence.graph.points[-1, 1] == PROFIT

    type_in(qtbot, page.editor.panels["orders"].table, 0, "sell_price", "70")
    assert document.bound is page.convergence.graph.bound is None
    assert page.headline.verdict.text() == "keeps every rule"
    for _ in range(2):
        qtbot.keyClick(window, Qt.Key.Key_Z, CTRL)
    assert (document.instance, document.plan) == (DAY, None)


def test_stop_keeps_the_best_plan(qtbot, window):
    start_long_run(qtbot, window)
    seen = window.solver.snapshot.evaluation.profit
    qtbot.keyClick(window, Qt.Key.Key_Escape)
    qtbot.waitUntil(lambda: not window.document.running, timeout=PATIENCE)
    assert window.document.evaluation.feasible
    assert window.document.evaluation.profit >= seen - 1e-6
    assert window.tool_bar.run_button.text() == "Solve"


def test_opening_another_day_during_a_run_keeps_its_plan_out(qtbot, window):
    start_long_run(qtbot, window)
    window.files.open_example("tiny")
    settle(qtbot, window)
    assert len(window.document.instance.orders) < 20
    assert window.document.shown_plan is None
    assert not window.document.running
    assert not window.notice.isVisible()


def test_closing_during_a_run_leaves_no_thread_and_no_autosave(qtbot, window, home):
    start_long_run(qtbot, window)
    window.files.autosave.write_now()
    assert window.close()
    assert window.tasks.idle
    assert list((home / "autosave").iterdir()) == []


def test_an_edit_ends_the_run_and_offers_its_plan(qtbot, window):
    start_long_run(qtbot, window)
    window.document.apply("Rename", instance=replace(window.document.instance, name="Other"))
    settle(qtbot, window)
    assert window.document.plan is None
    qtbot.mouseClick(window.notice.action_button, LEFT)
    assert window.document.evaluation.feasible


def test_a_required_order_that_cannot_be_served_is_named(qtbot, window):
    window.document.load(replace(DAY, orders=(replace(DAY.orders[2], required=True),)))
    qtbot.keyClick(window, Qt.Key.Key_F5)
    settle(qtbot, window)
    assert (window.notice.tone, "O10" in window.notice.text) == ("error", True)
    assert window.commands["solve"].isEnabled()


def test_a_plan_that_breaks_a_rule_is_never_shown_as_valid(qtbot, window):
    document, page = window.document, window.workspaces.plan
    document.load(DAY, PLAN)
    document.set_bound(DAY, PROFIT)
    assert page.headline.verdict.text() == "proven best"
    document.apply("Move", plan=Plan((Route("T2", ("O1", "O2"), ("O1", "O2")),)))
    assert page.headline.faults.text() == "Breaks 1 rule"
    assert "best" not in page.headline.verdict.text()
    qtbot.mouseClick(page.headline.faults, LEFT)
    click(qtbot, page.problems.table, page.problems.faults.index(0, 2))
    assert document.selection.order == "O2"


def test_a_problem_leads_to_its_cell(qtbot, window):
    page = window.workspaces.plan
    window.document.load(replace(DAY, trucks=(Truck("T1", 10), Truck("T2", 10, speed=0))))
    assert not window.commands["solve"].isEnabled()
    click(qtbot, page.problems.table, page.problems.faults.index(0, 0))
    trucks = page.editor.current_panel().table
    assert trucks.hasFocus()
    assert trucks.currentIndex() == cell(trucks, 1, "speed")


def test_solve_takes_in_a_bad_value_that_is_still_being_typed(qtbot, window):
    window.document.load(DAY)
    orders = window.workspaces.plan.editor.panels["orders"].table
    click(qtbot, orders, cell(orders, 0, "quantity"))
    qtbot.keyClick(start_typing(qtbot, orders, "four"), Qt.Key.Key_F5)
    assert len(window.document.problems) == 1
    assert not window.document.running


def test_a_doubt_shows_under_problems_until_it_is_dismissed(qtbot, open_window):
    day = line_day([Order("A", 40, Stop("20"), Stop("-20"), 0, 50)])
    window = open_window()
    window.document.load(day)
    view = window.workspaces.plan.show_tab("Problems")
    qtbot.waitUntil(lambda: len(view.faults.rows) == 1)
    spot = view.table.visualRect(view.table.model().index(0, 2)).center()
    qtbot.mouseClick(view.table.viewport(), Qt.MouseButton.LeftButton, pos=spot)
    assert "one unit" in view.mend.text() and window.commands["solve"].isEnabled()
    qtbot.mouseClick(view.dismiss, Qt.MouseButton.LeftButton)
    assert not view.faults.rows
    window = open_window()
    for quantity, shown in ((40, 0), (41, 1)):
        window.document.load(line_day([Order("A", quantity, Stop("20"), Stop("-20"), 0, 50)]))
        qtbot.waitUntil(lambda: window.tasks.idle)
        assert len(window.workspaces.plan.problems.faults.rows) == shown


def test_an_empty_plan_says_what_kept_its_order_out(qtbot, window):
    late = Order("A", 1, Stop("20"), Stop("-20", close=419), 0, 500)
    window.document.load(line_day([late]))
    window.commands["solve"].trigger()
    qtbot.waitUntil(lambda: "closes at 06:59" in window.notice.text)
    assert window.notice.text.startswith("The plan is empty")


def test_parameters_are_edited_used_and_remembered(qtbot, open_window):
    window = open_window()
    window.document.load(DAY)
    window.choice.choose("ga", seconds=0)
    typed = {}

    def fill_in():
        dialog = QApplication.activeModalWidget()
        name, box = next((n, b) for n, b in dialog.form.boxes.items() if b.spec.whole)
        qtbot.keyClick(box, Qt.Key.Key_Up)
        typed[name] = box.spec.default + 1
        dialog.iterations.setValue(3)
        qtbot.mouseClick(dialog.buttons.button(QDialogButtonBox.StandardButton.Ok), LEFT)

    QTimer.singleShot(0, fill_in)
    window.commands["options"].trigger()
    with qtbot.waitSignal(window.solver.finished, timeout=PATIENCE) as finished:
        window.commands["solve"].trigger()
    assert (finished.args[0].method, finished.args[0].iterations) == ("ga", 3)
    again = open_window().choice.run_settings()
    assert (again.method, again.seconds, again.parameters) == ("ga", None, typed)


def test_the_plan_and_the_model_are_exported(qtbot, window, monkeypatch, tmp_path):
    window.document.load(DAY, PLAN)
    for command, name in (("export_plan", "plan"), ("export_model", "model.mps")):
        choose_file(monkeypatch, tmp_path / name)
        window.commands[command].trigger()
        settle(qtbot, window)
    written = json.loads((tmp_path / "plan.json").read_text())
    assert (written["profit"], written["unserved"][0]["reason"]) == (PROFIT, "time")
    assert read_plan(tmp_path / "plan.json") == PLAN
    assert (tmp_path / "model.mps").read_text().rstrip().endswith("ENDATA")


def test_no_two_commands_share_a_key(window):
    for_the_window = [
        action
        for action in {*window.findChildren(QAction), *window.actions()}
        if action.shortcutContext() == Qt.ShortcutContext.WindowShortcut
    ]
    keys = [key.toString() for action in for_the_window for key in action.shortcuts()]
    assert len(keys) == len(set(keys)) > 30


def test_every_control_has_a_name_and_the_window_fits_a_small_screen(qtbot, window):
    window.document.load(DAY, PLAN)
    for title in RESULT_TABS:
        window.workspaces.plan.show_tab(title)
    kinds = (QAbstractItemView, QLineEdit, QComboBox, QAbstractSpinBox, QAbstractButton)
    nameless = [
        widget
        for widget in window.findChildren(QWidget)
        if isinstance(widget, kinds)
        and widget.focusPolicy() & Qt.FocusPolicy.TabFocus
        and widget.window() is window
        and not isinstance(widget, QHeaderView)
        and not widget.objectName().startswith("qt_")
        and not widget.accessibleName()
        and not (isinstance(widget, QAbstractButton) and (widget.text() or widget.isHidden()))
    ]
    assert nameless == []
    # 1920 by 1080 at 200%, less a task bar.
    assert window.minimumSizeHint().width() <= 960
    assert window.minimumSizeHint().height() <= 500


@pytest.mark.parametrize(("key", "shown"), [("2", "Trucks"), ("3", "Places"), ("1", "Orders")])
def test_alt_and_a_digit_reach_each_table(qtbot, window, key, shown):
    qtbot.keyClick(window, key, Qt.KeyboardModifier.AltModifier)
    assert window.focusWidget().accessibleName() == shown


def test_help_lists_the_real_shortcuts_and_the_credits(qtbot, window):
    qtbot.keyClick(window, Qt.Key.Key_F1)
    tabs = window.findChild(HelpDialog).tabs
    guide, shortcuts, about = (tabs.widget(index).toPlainText() for index in range(3))
    assert "Press Solve" in guide
    assert re.search(r"F6\s+Improve this plan", shortcuts)
    assert "Natural Earth" in about
    assert "$" not in guide + shortcuts + about


def test_colours_and_layout_are_remembered(qtbot, open_window):
    first = open_window()
    first.commands["dark"].trigger()
    first.workspaces.plan.columns.setSizes([900, 444])
    sizes = first.workspaces.plan.columns.sizes()
    first.close()
    theme.apply_theme("light")
    second = open_window()
    assert theme.colours() is theme.DARK
    assert second.commands["dark"].isChecked()
    assert second.workspaces.plan.columns.sizes() == sizes


def test_a_notice_takes_no_room_from_the_plan_and_covers_no_tab(qtbot, window):
    page, notice = window.workspaces.plan, window.notice
    before = page.map.size(), page.results.size()
    window.document.notify("One\nTwo\nThree", "warning")
    qtbot.waitUntil(notice.isVisible)
    qtbot.wait(20)
    assert (page.map.size(), page.results.size()) == before
    covered = QRect(notice.mapTo(window, QPoint()), notice.size())
    tabs, view = page.results.tabBar(), page.results.currentWidget()
    assert not covered.intersects(QRect(tabs.mapTo(window, QPoint()), tabs.sizeHint()))
    assert covered.bottom() < view.mapTo(window, QPoint()).y()
    assert notice.label.height() >= 3 * notice.fontMetrics().height()


def test_each_workspace_opens_by_key_and_takes_the_keyboard(qtbot, window):
    window.document.load(DAY)
    for key, name in (("2", "step"), ("3", "studies"), ("1", "plan")):
        qtbot.keyClick(window, key, CTRL)
        shown = window.workspaces.currentWidget()
        assert shown.isAncestorOf(window.focusWidget())
        assert window.workspaces.show_page(name).isVisible()
        assert window.workspaces.currentWidget() is shown


def test_a_method_has_one_name_everywhere_and_no_list_cuts_it(qtbot, window):
    window.document.load(DAY)
    for name in ("step", "studies"):
        window.workspaces.show_page(name)
    settle(qtbot, window)
    boxes = [box for box in window.findChildren(QComboBox) if box.accessibleName() == "Method"]
    assert len(boxes) >= 3
    assert {box.itemText(row) for box in boxes for row in range(box.count())} == set(METHODS)
    box = window.choice.method
    box.showPopup()
    assert box.view().width() > box.fontMetrics().horizontalAdvance(
        "vns Variable neighbourhood search"
    )
    box.hidePopup()


@pytest.mark.parametrize("change", ["colours", "font"])
def test_the_workspaces_stay_in_the_tool_bar_when_its_buttons_grow(qtbot, window, change):
    bar = window.tool_bar
    window.resize(4000, 700)
    qtbot.waitUntil(lambda: bar.width() == 4000)
    window.resize(bar.sizeHint().width() + 2, 700)
    qtbot.wait(20)
    save = next(b for b in bar.findChildren(QAbstractButton) if b.accessibleName() == "Save")
    assert save.toolButtonStyle() == Qt.ToolButtonStyle.ToolButtonTextBesideIcon
    if change == "colours":
        window.commands["dark"].trigger()
    else:
        bar.setStyleSheet("QToolButton { font-size: 16px; }")
    qtbot.wait(50)
    assert window.workspaces.switch.isVisible()
    window.resize(4000, 700)
    qtbot.waitUntil(lambda: save.toolButtonStyle() == Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
