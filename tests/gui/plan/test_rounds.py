"""Rounds and yards in the views and on paper, on the day that `support.desk` works by hand."""

import csv
import random
import re
from dataclasses import replace

import numpy as np
import pytest
from openpyxl import load_workbook
from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from dockplan import Order, Plan, Route, Stop, Truck, evaluate
from dockplan.files.sheets.writing.plan_workbook import write_plan_csv, write_plan_workbook
from dockplan.insight.changes import changes_between, sheet_marks
from dockplan_gui.document import Selected
from dockplan_gui.editor.status import Statuses
from dockplan_gui.reports.pdf import write_pdf
from dockplan_gui.views.describing import truck_card
from dockplan_gui.views.map.projection import to_qt
from dockplan_gui.views.map.view import MapView
from dockplan_gui.views.not_served import NotServedView
from dockplan_gui.views.plan_edits.actions import PlanActions
from dockplan_gui.views.routes import RoutesView
from dockplan_gui.views.timeline import TimelineView
from dockplan_gui.views.timeline.bars import step_card
from dockplan_gui.views.transfers import TransfersView
from support.days import rough_rounds_day
from support.desk import DESK_DAY, DESK_PLAN, ROUNDS_DAY, ROUNDS_PLAN
from support.gestures import LEFT, await_previews, drag, let_go, pick_up, pixel
from support.printing import needs_poppler, pages_of
from support.random_plans import random_rounds
from support.window import settle
from support.wording import says

EVALUATION = evaluate(ROUNDS_DAY, ROUNDS_PLAN)


@pytest.fixture
def show(qtbot, document, tasks):
    document.load(ROUNDS_DAY, ROUNDS_PLAN)
    alive = []

    def show(kind):
        alive.append(view := kind(document, tasks))
        qtbot.addWidget(view)
        view.resize(1100, 560)
        with qtbot.waitActive(view):
            view.show()
            view.activateWindow()
        qtbot.waitUntil(lambda: tasks.idle)
        return view

    yield show


def legs_of(view, legs):
    sites = view.frame.scene.sites
    ends = ([sites.places[at] for at in sites.place_of[end]] for end in (legs.origin, legs.target))
    return [f"{origin} {target}" for origin, target in zip(*ends, strict=True)]


def middle_of(view, leg):
    legs = view.frame.legs
    return to_qt(view.frame.along(legs, np.array([0.5]))[legs_of(view, legs).index(leg), 0])


def sheet_of(pages, truck):
    return " ".join(page for page in pages if page.startswith(truck))


@needs_poppler
def test_a_drivers_sheet_reads_down_the_day(tmp_path):
    pages = pages_of(tmp_path, ROUNDS_DAY, ROUNDS_PLAN)
    rows = r"Round \d: [a-z ]+[a-z]|Leave (?:the dock|\w+) \d\d:\d\d|\d\d:\d\d (?:\w+ )?[Aa]t \w+"
    assert re.findall(rows, sheet_of(pages, "T1")) == [
        "Leave South 05:20", "06:00 At the", "Round 1: at the dock",
        "Round 1: deliver", "Leave the dock 06:20",
        "Round 2: pick up", "Leave Northeast 07:30",
        "08:40 Back at the", "Round 2: back at the dock",
        "Round 3: at the dock", "Round 3: deliver", "Leave the dock 09:07", "10:27 End at South",
    ]  # fmt: skip
    assert says(sheet_of(pages, "T1"), "Unload E 2 for its round 3", "C 3 to T2 (round 2)")
    hired = sheet_of(pages, "T2")
    assert hired.count("Back at the dock") == 1
    assert says(hired, "07:51 Back at the dock", "Load C 3 from T1 (round 2)", "at West, at 09:38")


@needs_poppler
def test_a_break_between_rounds_is_printed_where_it_is_taken(tmp_path):
    trucks = tuple(replace(t, break_after_minutes=270, break_minutes=20) for t in ROUNDS_DAY.trucks)
    routes = list(ROUNDS_PLAN.routes)
    routes[1] = replace(routes[1], start=470, breaks=(450,))
    routes[4] = replace(routes[4], start=441, breaks=(421,))
    pages = pages_of(tmp_path, replace(ROUNDS_DAY, trucks=trucks), Plan(tuple(routes)))
    assert re.search(
        "07:30 Break at Northeast 07:50.* Leave Northeast 07:50", sheet_of(pages, "T1")
    )
    assert re.search("07:01 Break at Southwest 07:21.* 08:11 Back at", sheet_of(pages, "T2"))
    assert [sheet_of(pages, truck).count("Break ") for truck in ("T1", "T2")] == [1, 1]


@needs_poppler
def test_the_dock_sheet_lists_the_calls_in_order_of_time(tmp_path):
    dock = pages_of(tmp_path, ROUNDS_DAY, ROUNDS_PLAN)[-1]
    calls = ["06:00 T1 1", "06:00 T2 1", "07:51 T2 2", "08:40 T1 2", "08:55 T1 3"]
    assert re.findall(r"(\d\d:\d\d T\d \d) of", dock) == calls


@needs_poppler
def test_the_file_the_sheet_and_the_window_number_the_stops_alike(show, tmp_path):
    write_plan_csv(tmp_path / "stops.csv", ROUNDS_DAY, EVALUATION)
    with (tmp_path / "stops.csv").open(encoding="utf-8-sig") as file:
        rows = [row for row in csv.DictReader(file) if row["Truck"] == "T1"]
    numbers = [f"{row['Round']}.{row['Stop']}" for row in rows]
    assert numbers == ["1.1", "1.2", "1.2", "2.1", "2.1", "3.1"]
    scene = show(MapView).frame.scene
    markers = [scene.sites.marker_of[row["Order"], row["Tour"]] for row in rows]
    assert [scene.number_of(marker) for marker in markers] == numbers
    listed = [row for row in show(RoutesView).model.rows if row.visit and row.truck == "T1"]
    assert [f"{row.round}.{row.what.split()[1]}" for row in listed] == numbers
    sheet = sheet_of(pages_of(tmp_path, ROUNDS_DAY, ROUNDS_PLAN), "T1")
    assert says(sheet, "1 06:50 East", "2 07:30 Northeast", "1 08:00 North", "1 09:57 Southeast")


def test_the_workbook_has_columns_for_rounds_only_on_a_day_with_rounds(tmp_path):
    def sheets(day, plan):
        write_plan_workbook(tmp_path / "plan.xlsx", day, evaluate(day, plan), [])
        return {sheet.title: list(sheet.values) for sheet in load_workbook(tmp_path / "plan.xlsx")}

    book = sheets(ROUNDS_DAY, ROUNDS_PLAN)
    assert [row[:6] for row in book["Hand-overs"]] == [
        ("Order", "Quantity", "From truck", "To truck", "From round", "To round"),
        ("C", 3, "T1", "T2", 2, 2),
        ("E", 2, "T1", "T1", 2, 3),
    ]
    assert [row[:2] for row in book["Trucks"]] == [("Truck", "Rounds"), ("T1", 3), ("T2", 2)]
    titles = [title for rows in sheets(DESK_DAY, DESK_PLAN).values() for title in rows[0]]
    assert not any("round" in title.lower() for title in titles)


def test_a_changed_round_or_yard_changes_only_the_sheets_that_say_it():
    def changed(day, plan):
        old, new = sheet_marks(ROUNDS_DAY, EVALUATION), sheet_marks(day, evaluate(day, plan))
        return [truck for truck in old if old[truck] != new[truck]]

    # North is as far from the dock as South, so every time stays.
    trucks = replace(ROUNDS_DAY.trucks[0], start_place="North"), ROUNDS_DAY.trucks[1]
    assert changed(replace(ROUNDS_DAY, trucks=trucks), ROUNDS_PLAN) == ["T1"]
    later = Plan((*ROUNDS_PLAN.routes[:3], Route("T2", (), ("C", "D"))))
    assert changed(ROUNDS_DAY, later) == ["T1", "T2"]
    lines = changes_between(ROUNDS_DAY, EVALUATION, evaluate(ROUNDS_DAY, later)).by_truck["T2"]
    assert says(" ".join(lines), "1 round, not 2", "delivery of C is now in round 1")


def test_the_map_follows_each_truck_from_its_start_to_its_end(show):
    view = show(MapView)
    assert legs_of(view, view.frame.legs) == [
        "South Dock", "Dock East", "East Northeast", "Northeast Northeast", "Northeast North",
        "North North", "North Dock", "Dock Southeast", "Southeast South",
        "Dock Southwest", "Southwest Dock", "Dock West",
    ]  # fmt: skip
    QTest.mouseMove(view, pixel(to_qt(view.frame.pixels[view.frame.yards[0]])))
    assert says(view.card.text, "South", "Start", "T1")


def test_a_round_is_picked_out_in_one_view_for_all(show, document):
    routes, transfers, chart = show(RoutesView), show(TransfersView), show(TimelineView).chart
    view = show(MapView)
    for number in (None, 2):
        QTest.mouseClick(view, LEFT, pos=pixel(middle_of(view, "North Dock")))
        assert document.selection == Selected(truck="T1", round=number)
    chosen = view.frame.scene.legs.where(view.frame.chosen_legs)
    assert legs_of(view, chosen) == ["Northeast North", "North North", "North Dock"]
    assert routes.table.selected[:2] == ("T1", 2)
    assert says(transfers.story.toPlainText(), "Round 2", "C to T2 (round 2)", "E to T1 (round 3)")
    # T2 is on its way back from Southwest.
    at = QPointF(chart.scale.x(450), chart.scale.y(1))
    QTest.mouseClick(chart.viewport(), LEFT, pos=pixel(at))
    assert document.selection == Selected(truck="T2", round=1)


def test_the_routes_say_where_each_tour_begins_and_ends(show):
    rows = [row for row in show(RoutesView).model.rows if not row.visit]
    assert [(row.round, row.what, row.place) for row in rows] == [
        (1, "Leaves the yard", "South"), (1, "At the dock", "Dock"), (1, "Leaves the dock", "Dock"),
        (2, "Drives on", "Northeast"), (2, "Back at the dock", "Dock"),
        (3, "Leaves the dock", "Dock"), (3, "At the yard", "South"),
        (1, "Leaves the dock", "Dock"), (1, "Back at the dock", "Dock"),
        (2, "Leaves the dock", "Dock"), (2, "Ends its day", "West"),
    ]  # fmt: skip


def test_transfers_run_between_rounds(show, document):
    view = show(TransfersView)
    labels = [node.label for node in view.diagram.flow.nodes]
    assert labels[0] == "T1 · R2" and sorted(labels[1:]) == ["T1 · R3", "T2 · R2"]
    document.select(truck="T2", round=2)
    story = view.story.toPlainText()
    assert says(story, "07:30", "T1 leaves Northeast", "waited 64 min for T1", "09:08")


def rounds_of(document, truck):
    routes = document.plan.routes_by_truck[truck]
    return [f"{''.join(route.pickups)}|{''.join(route.deliveries)}" for route in routes]


@pytest.mark.parametrize(
    ("stop", "leg", "truck", "rounds"),
    [
        (("D", "delivery"), "Northeast North", "T1", ["|ABFD", "CE|", "|E"]),
        (("E", "pickup"), "Southwest Dock", "T2", ["|D", "E|C"]),
        (("A", "delivery"), "Dock Southeast", "T1", ["|BF", "CE|", "|AE"]),
    ],
)
def test_a_stop_dropped_on_a_leg_joins_that_legs_round(show, document, stop, leg, truck, rounds):
    view = show(MapView)
    drag(view, view.point_of(*stop), middle_of(view, leg))
    assert rounds_of(document, truck) == rounds


def test_a_stop_is_dragged_to_a_new_round_with_its_preview(show, document):
    document.load(ROUNDS_DAY, Plan((Route("T2", (), ("A", "B")),)))
    view = show(MapView)
    pick_up(view, view.point_of("B", "delivery"), QPointF(900, 100))
    QTest.mouseMove(view, pixel(zone := view.drag.zones()["New round"].center()))
    await_previews(view)
    # Out to East and back, and then to Northeast, is 110 km in place of 70.
    assert says(view.drag.card.text, "a new round of T2", "−40.00", "Keeps every rule")
    let_go(view, zone)
    assert rounds_of(document, "T2") == ["|A", "|B"]


def test_on_the_timeline_the_time_of_a_drop_says_the_round(show, document):
    chart = show(TimelineView).chart

    def drop_a_on_t2(minutes):
        scale = chart.scale
        start, end = QPointF(scale.x(410), scale.y(0)), QPointF(scale.x(minutes), scale.y(1))
        drag(chart.viewport(), start, end)
        rounds = rounds_of(document, "T2")
        document.undo_stack.undo()
        return rounds

    assert drop_a_on_t2(450) == ["|DA", "|C"]
    assert drop_a_on_t2(560) == ["|D", "|AC"]
    assert drop_a_on_t2(610) == ["|D", "|C", "|A"]
    assert drop_a_on_t2(340) == ["|A", "|D", "|C"]


def test_a_row_of_the_routes_is_dragged_to_another_round(show, document):
    view = show(RoutesView)

    def row_of(order):
        row = [row.stop for row in view.model.rows].index((order, "delivery"))
        return view.table.visualRect(view.model.index(row, 2))

    drag(view.table.viewport(), row_of("A").center(), row_of("E").bottomLeft())
    assert rounds_of(document, "T1") == ["|BF", "CE|", "|EA"]


def test_the_keyboard_moves_a_stop_to_a_new_round(qtbot, show, document):
    view = show(MapView)
    document.select(order="A", side="delivery")
    qtbot.keyClick(view, Qt.Key.Key_T, Qt.KeyboardModifier.ControlModifier)
    dialog = QApplication.activeModalWidget()
    assert dialog.round.count() == 4, "T1 has no round to spare"
    qtbot.keyClick(dialog.truck, Qt.Key.Key_Down)
    for key in (Qt.Key.Key_End, Qt.Key.Key_Up):
        qtbot.keyClick(dialog.round, key)
    assert says(dialog.round.currentText(), "new round after round 1")
    qtbot.keyClick(dialog, Qt.Key.Key_Return)
    assert rounds_of(document, "T2") == ["|D", "|A", "|C"]


def test_a_lock_is_for_the_selected_tour_round_or_truck(show, document):
    def locks_after(**selection):
        document.select(**selection)
        PlanActions.of(document).lock.trigger()
        return [len(route.locked) for route in document.plan.routes]

    assert locks_after(order="E", side="delivery") == [0, 0, 1, 0, 0]
    assert locks_after(truck="T1", round=2) == [0, 1, 1, 0, 0]
    assert says(PlanActions.of(document).lock.text(), "Unloc", "pickup tour of T1 in round 2")
    assert locks_after(truck="T1") == [1, 1, 1, 0, 0]
    assert locks_after(truck="T1") == [0, 0, 0, 0, 0]


def test_the_window_says_what_such_a_day_lacks_and_what_to_do(qtbot, window):
    document, headline, said = window.document, window.workspaces.plan.headline, []
    document.noticed.connect(lambda text, tone: said.append(text))
    document.load(ROUNDS_DAY, ROUNDS_PLAN)
    assert headline.figures["rounds"].value.text() == "5"
    assert says(headline.verdict.text(), "keeps every rule", "no proof")
    qtbot.keyClick(window, Qt.Key.Key_F7)
    assert says(said[-1], "rounds or yards", "Lock", "Improve")
    assert QApplication.activeModalWidget() is None
    document.load(DESK_DAY, DESK_PLAN)
    assert not headline.figures["rounds"].isVisible()


def test_improve_mends_a_plan_with_too_many_rounds(qtbot, window):
    trucks = tuple(replace(truck, max_rounds=1) for truck in ROUNDS_DAY.trucks)
    window.document.load(replace(ROUNDS_DAY, trucks=trucks), ROUNDS_PLAN)
    window.choice.choose("lns", seconds=0.1)
    qtbot.keyClick(window, Qt.Key.Key_F6)
    settle(qtbot, window)
    assert window.document.evaluation.feasible and window.document.evaluation.served


def test_any_plan_can_be_shown_printed_and_exported(qtbot, show, document, tasks, tmp_path):
    views = [show(kind) for kind in (MapView, TimelineView, RoutesView, TransfersView)]
    broken = set()
    for seed in (0, 1, 2, 3, 32):
        day, rng = rough_rounds_day(seed, 7), random.Random(seed)
        plan, other = random_rounds(day, rng), evaluate(day, random_rounds(day, rng))
        document.load(day, plan)
        evaluation = document.evaluation
        broken |= {violation.rule for violation in evaluation.violations}
        for truck in evaluation.trucks:
            document.select(truck=truck.truck)
            assert truck_card(day, evaluation, truck.truck, len(truck.rounds)).lines
            assert all(step_card(day, evaluation, step).title for step in truck.steps)
        qtbot.waitUntil(lambda: tasks.idle)
        assert all(not view.grab().isNull() for view in views)
        stops = {row.stop for row in views[2].model.rows if row.visit}
        assert stops == set(evaluation.visit_by_stop)
        assert changes_between(day, other, evaluation).by_truck
        write_pdf(tmp_path / "plan.pdf", day, plan)
        write_plan_workbook(tmp_path / "plan.xlsx", day, evaluation, [])
    assert {"circle", "rounds", "road"} <= broken


def test_a_yard_that_is_being_typed_leaves_the_map_whole(show, document):
    view = show(MapView)
    trucks = replace(ROUNDS_DAY.trucks[0], start_place="So", end_place="So"), ROUNDS_DAY.trucks[1]
    document.apply("Type", instance=replace(ROUNDS_DAY, trucks=trucks))
    assert document.problems and not view.grab().isNull()
    assert not view.frame.yards and "Dock East" in legs_of(view, view.frame.legs)


def test_stock_is_named_and_the_hint_of_one_more_round_is_shown_whole(qtbot, document, tasks):
    orders = tuple(Order(n, 9, Stop("Dock", by_others=True), Stop("East"), 0, 50) for n in "AB")
    day = replace(ROUNDS_DAY, trucks=(Truck("Van 1", 9),), orders=orders)
    document.load(day, Plan((Route("Van 1", (), ("A",)),)))
    assert Statuses(document.state, "orders").text(orders[0]) == "stock → Van 1"
    qtbot.addWidget(view := NotServedView(document, tasks))
    view.show()
    qtbot.waitUntil(lambda: bool(view.model.rows))
    document.select(order="B")
    assert says(view.status.text(), "One more round", "2 rounds for Van 1")
