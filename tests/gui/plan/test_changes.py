"""Changes during the day: re-planning, the list of changes, locks and reprinting."""

import shutil
import subprocess
from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from dockplan import Order, Stop
from dockplan.files.days import read_day
from dockplan.model.plan.routes import is_same
from dockplan.search.timetable import Timekeeper
from dockplan_gui.solving.now_dialog import NowDialog
from dockplan_gui.views.plan_edits.actions import PlanActions
from dockplan_gui.views.plan_edits.changes_dialog import ChangesDialog
from support.desk import DESK_DAY, DESK_PLAN
from support.window import CTRL, LEFT, PATIENCE, SHIFT, answer, choose_file, settle
from support.wording import each_says, says

DAY = replace(DESK_DAY, orders=DESK_DAY.orders[:3])
PLAN = Timekeeper(DAY).timed(DESK_PLAN)
LATE = Order("E", 1, Stop("South"), Stop("Southwest"), sell_price=900)


@pytest.fixture
def desk(window):
    window.document.load(DAY, PLAN)
    window.choice.choose("lns", seconds=0.1)
    return window


def replan_from(qtbot, window, time, broken=None):
    qtbot.keyClick(window, Qt.Key.Key_F7)
    ask = window.findChild(NowDialog)
    qtbot.keyClicks(ask.time, time)
    if broken:
        qtbot.keyClicks(ask.rows[0].truck, broken)
        qtbot.keyClick(ask.rows[0].what, Qt.Key.Key_Down)
    qtbot.mouseClick(ask.go, LEFT)
    return review_of(qtbot, window)


def review_of(qtbot, window):
    review = window.findChild(ChangesDialog)
    qtbot.waitUntil(review.use.isEnabled, timeout=PATIENCE)
    return review


def listed(review):
    groups = map(review.lines.topLevelItem, range(review.lines.topLevelItemCount()))
    return {g.text(0): [g.child(row).text(0) for row in range(g.childCount())] for g in groups}


def test_a_late_order_leaves_the_times_alone_until_the_changes_are_accepted(qtbot, desk):
    later = PLAN.with_routes([PLAN.routes[0], replace(PLAN.routes[1], start=400.0)])
    desk.document.load(DAY, later)
    desk.document.apply("Add order", instance=replace(DAY, orders=(*DAY.orders, LATE)))
    assert is_same(desk.document.plan, later)
    review = replan_from(qtbot, desk, "9:00")
    assert list(listed(review)) == ["T3"] and is_same(desk.document.plan, later)
    # T3 drives 80 and 100 km, and costs 50 to use.
    assert says(review.earnings.text(), "rises", "670.00", "840.00", "1,510.00")
    qtbot.mouseClick(
        review.aims[False],
        LEFT,
        pos=review.aims[False].rect().topLeft() + review.aims[False].rect().center() / 20,
    )
    qtbot.waitUntil(lambda: len(review.proposals) == 2, timeout=PATIENCE)
    qtbot.mouseClick(review.use, LEFT)
    assert desk.document.plan.now == 540 and "E" in desk.document.evaluation.served
    assert "planned again at 09:00" in desk.workspaces.plan.headline.verdict.text()
    desk.document.undo_stack.undo()
    assert is_same(desk.document.plan, later)


def test_a_breakdown_names_the_stranded_goods_and_survives_a_save(
    qtbot, desk, tmp_path, monkeypatch
):
    review = replan_from(qtbot, desk, "7:05", broken="T1")
    assert each_says(
        listed(review)["Needs attention"], ["A", "stranded", "T1", "out of service", "07:05"]
    )
    qtbot.mouseClick(review.use, LEFT)
    page = desk.workspaces.plan
    assert page.headline.faults.text() == "1 order stranded"
    assert page.editor.panels["orders"].table.rows.index(0, 0).data() == "Stranded"
    for tab in ("Timeline", "Routes", "Transfers", "Not served", "Problems"):
        page.show_tab(tab)
        settle(qtbot, desk)
        assert not desk.grab().isNull()
    desk.files.save_to(tmp_path / "day.dockplan")
    settle(qtbot, desk)
    assert is_same(read_day(tmp_path / "day.dockplan").plan, desk.document.plan)
    asked = answer(monkeypatch, "No")
    desk.commands["solve"].trigger()
    assert "under way" in asked[0] and not desk.document.running


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="pdftotext is not here")
def test_only_the_sheets_that_changed_are_printed_again(qtbot, desk, tmp_path, monkeypatch):
    choose_file(monkeypatch, file := tmp_path / "sheets.pdf")
    qtbot.keyClick(desk, "P", CTRL)
    settle(qtbot, desk)
    qtbot.keyClick(desk, "P", CTRL | SHIFT)
    assert desk.notice.text.startswith("No driver's sheet has changed")
    desk.document.apply("Add order", instance=replace(DAY, orders=(*DAY.orders, LATE)))
    qtbot.mouseClick(replan_from(qtbot, desk, "9:00").use, LEFT)
    qtbot.mouseClick(desk.notice.action_button, LEFT)
    settle(qtbot, desk)
    pages = subprocess.check_output(["pdftotext", "-layout", file, "-"]).decode().split("\f")[:-1]
    assert [page.split()[0] for page in pages] == ["T3", "Dock"]


def test_once_the_sheets_are_out_improve_shows_its_plan_first(qtbot, desk):
    desk.document.mark_printed({"T1": "an earlier sheet"})
    qtbot.keyClick(desk, Qt.Key.Key_F6)
    review = review_of(qtbot, desk)
    qtbot.keyClick(review, Qt.Key.Key_Escape)
    assert desk.document.plan is PLAN


def test_a_locked_tour_outlasts_solve_and_refuses_a_move(qtbot, desk):
    document, actions = desk.document, PlanActions.of(desk.document)
    document.select(order="B", side="delivery")
    qtbot.keyClick(desk, "L", CTRL | SHIFT)
    assert says(actions.lock.text(), "Unloc&k", "delivery", "T2")
    actions.later.trigger()
    qtbot.waitUntil(lambda: desk.tasks.idle)
    assert says(desk.notice.text, "Not changed", "delivery", "T2", "locked")
    qtbot.keyClick(desk, Qt.Key.Key_F5)
    qtbot.waitUntil(lambda: not document.running, timeout=PATIENCE)
    [route] = (route for route in document.plan.routes if route.truck == "T2")
    assert (route.deliveries, route.locked) == (("B", "C"), ("delivery",))


def test_a_time_that_cannot_be_read_cannot_be_used(qtbot, desk):
    qtbot.keyClick(desk, Qt.Key.Key_F7)
    ask = desk.findChild(NowDialog)
    qtbot.keyClicks(ask.time, "soon")
    assert not ask.go.isEnabled()
    ask.reject()
    QApplication.processEvents()


def test_once_the_sheets_are_out_a_late_order_points_to_re_plan(desk):
    desk.document.mark_printed({"any": "mark"})
    late = replace(LATE, required=True)
    desk.document.apply("Add", instance=replace(DAY, orders=(*DAY.orders, late)))
    assert "Re-plan" in desk.workspaces.plan.headline.verdict.text()


def test_pinning_an_optional_order_says_that_it_may_still_be_left_out(desk):
    order = PLAN.routes[0].deliveries[0]
    desk.document.select(order=order, side="delivery")
    PlanActions.of(desk.document).pin.trigger()
    assert f"{order} may still be left out" in desk.notice.text
