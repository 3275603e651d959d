"""The printed sheets and the other exports."""

import re
from dataclasses import replace

import pytest
from PySide6.QtGui import QImage

from dockplan.model.day.instance import Dock, Order, Stop, Truck
from dockplan.model.plan.routes import Incident, Plan, Route
from dockplan.model.under_way.incidents import under_way
from dockplan_gui.reports import actions
from dockplan_gui.reports.blocks import Block, PrintColumn, Typesetter
from dockplan_gui.reports.pages import paginate
from dockplan_gui.reports.pdf import write_pdf
from dockplan_gui.tasks import TaskContext
from support.days import line_day
from support.desk import DESK_PLAN, PRICED_DAY
from support.printing import needs_poppler, pages_of
from support.site_day import SITE_DAY, SITE_PLAN
from support.wording import says

DAY = line_day(
    [
        Order("=1+1", 5, Stop("30", 420), Stop("-20", 600, 660, 10), 10, 123.45),
        Order("Heavy", 99, Stop("30"), Stop("-20"), 1, 2),
    ],
    [Truck("<b>x</b>", 10), Truck("Van", 10)],
)
PLAN = Plan((Route("<b>x</b>", ("=1+1",)), Route("Van", (), ("=1+1",))))


@needs_poppler
def test_an_overview_a_sheet_a_driver_and_the_dock_in_time_order(tmp_path):
    overview, picker, deliverer, dock = pages_of(tmp_path, DAY, PLAN)
    assert "467.25" in overview and "Heavy" in overview
    assert picker.startswith("<b>x</b>") and "Unload =1+1 5 to Van" in picker
    assert "wait 30 min" in picker and "07:30–07:45 Unload" in picker
    assert "06:30 is early enough" in picker
    assert "Load =1+1 5 from <b>x</b>" in deliverer and "10:00–11:00" in deliverer
    assert "123.45" not in picker + deliverer + dock
    events = re.findall(r"(\d\d:\d\d)(?:–\S+)? (?:<b>x</b>|Van) (\w+)", dock)
    assert events == [
        ("07:30", "Unload"),
        ("07:45", "Load"),
        ("06:00", "Leaves"),
        ("07:30", "Back"),
        ("08:00", "Leaves"),
        ("10:30", "Back"),
    ]


@needs_poppler
def test_a_long_tour_runs_on_under_repeated_headings(tmp_path):
    names = tuple(f"N{n:03}" for n in range(45))
    orders = [Order(name, 1, Stop(str(n + 1)), Stop(str(-n - 1))) for n, name in enumerate(names)]
    day = line_day(orders, [Truck("Long", 99)], Dock("0"))
    pages = [
        page
        for page in pages_of(tmp_path, day, Plan((Route("Long", names, names),)))
        if page.startswith("Long")
    ]
    assert len(pages) > 2 and f"page {len(pages)} of {len(pages)}" in pages[-1]
    assert all("Stop Arrive Place" in page for page in pages)
    assert tuple(re.findall(r"N\d{3}", " ".join(pages))) == names * 2


@needs_poppler
def test_a_broken_rule_is_printed_for_its_driver(tmp_path):
    pages = pages_of(tmp_path, DAY, Plan((Route("Van", ("Heavy",), ("Heavy",)),)))
    assert all("Van carries 99" in page for page in pages[:2])


@pytest.mark.parametrize("lead", range(150, 300, 20))
def test_no_page_overflows_or_ends_in_a_heading(qapp, lead):
    table = Typesetter(400, 300).table("Title", "", [PrintColumn("A")], [["word " * 30]] * 12)
    pages = paginate([Block(lead, print), *table], 300)
    assert all(sum(block.height for block in page) <= 300 and not page[-1].clings for page in pages)
    assert [block for page in pages for block in page if block.repeat] == table[2:]


def test_a_stopped_task_writes_nothing(tmp_path, monkeypatch):
    monkeypatch.setattr(TaskContext, "stopped", lambda self: True)
    write_pdf(tmp_path / "plan.pdf", DAY, PLAN)
    assert not (tmp_path / "plan.pdf").exists()


@pytest.mark.parametrize(
    ("export", "start"),
    [
        (actions.export_pdf, b"%PDF"),
        (actions.export_workbook, b"PK"),
        (actions.export_csv, "Truck,Tour".encode("utf-8-sig")),
        (actions.export_map, b"\x89PNG"),
    ],
)
def test_each_export_writes_its_file_or_says_why_not(
    qtbot, document, tasks, tmp_path, export, start
):
    said = []
    document.noticed.connect(lambda text, tone: said.append(tone))
    document.load(DAY, PLAN)
    for path, tone in ((tmp_path / "out", "good"), (tmp_path / "no" / "out", "error")):
        export(None, document, tasks, path)
        qtbot.waitUntil(lambda: tasks.idle, timeout=30_000)
        assert said[-1] == tone
    assert (tmp_path / "out").read_bytes().startswith(start)
    if export is actions.export_map:
        assert QImage(str(tmp_path / "out")).size() == actions.MAP_SIZE * 2


def test_without_a_plan_it_says_what_to_do(qtbot, document, tasks):
    document.load(DAY)
    with qtbot.waitSignal(document.noticed) as notice:
        actions.export_pdf(None, document, tasks)
    assert notice.args[0].startswith("Solve the day first")


@needs_poppler
def test_the_sheets_of_a_site_give_the_leaving_time_the_doors_and_the_breaks(tmp_path):
    _, early, late, dock = pages_of(tmp_path, SITE_DAY, SITE_PLAN)
    assert "Driver sheet for Early shift" in early and "Leave the dock 07:30" in early
    assert "Mill Lane Check-in takes 10 min Keep upright 3,000 kg · chilled" in early
    assert "08:50–09:05 Unload at door 1 A 5 to Late" in early
    assert "09:05–09:23 Load at door 2 B 3 in stock from 07:00" in late
    assert "11:23 Break on the road 11:53" in late and "shut 12:00–13:00" in late
    assert re.search(r"Door 1 .*08:50–09:05 Early Unload A .*Door 2 .*09:05–09:23 Late Load", dock)


@needs_poppler
def test_orders_at_one_place_are_one_call_with_its_phone_and_notes(tmp_path):
    overview, _, late, _ = pages_of(tmp_path, SITE_DAY, SITE_PLAN)
    assert "Deliver 1 stop" in late and re.search(r"1 12:23 Shop 2 orders 8 13:00 0", late)
    assert late.count("Tel. +00 123") == late.count("Side gate") == 1
    assert "Shop (stop 1)" in late and "(stop 2)" not in late
    assert "755.00 EUR" in overview and "Early shift" in overview


@needs_poppler
@pytest.mark.parametrize("pickups", [1, 12, 20])
def test_a_loading_list_stays_on_one_page(tmp_path, pickups):
    inbound = [
        Order(f"P{n}", 1, Stop(str(n + 1)), Stop("0", by_others=True)) for n in range(pickups)
    ]
    outbound = [Order(f"L{n}", 1, Stop("0", by_others=True), Stop(str(-n - 1))) for n in range(22)]
    route = Route("T1", *(tuple(order.id for order in side) for side in (inbound, outbound)))
    pages = pages_of(tmp_path, line_day([*inbound, *outbound]), Plan((route,)))
    loaded = [len(re.findall(r"Load L\d+", page)) for page in pages if page.startswith("T1")]
    assert [rows for rows in loaded if rows] == [22]


@needs_poppler
def test_the_dock_is_told_of_a_truck_that_will_not_come_back(tmp_path):
    broken = under_way(DAY, PLAN, 430, [Incident("<b>x</b>", 430)])
    dock = pages_of(tmp_path, DAY, broken.with_routes(broken.routes[:1]))[-1]
    assert "Planned again at 07:10" in dock and "=1+1 is stranded on <b>x</b>" in dock
    assert "07:10 <b>x</b> Out of service on the road" in dock and "Back" not in dock


@needs_poppler
def test_a_call_shows_its_check_in_and_each_wait_and_break_within_it(tmp_path):
    orders = [
        Order(name, 1, Stop("0", by_others=True), Stop("30", opens, None, 10))
        for name, opens in (("A", 0), ("B", 600))
    ]
    day = line_day(orders, [Truck("T1", 9, break_after_minutes=45, break_minutes=30)])
    day = replace(day, places=tuple(replace(p, arrival_minutes=15) for p in day.places))
    plan = Plan((Route("T1", (), ("A", "B"), leave=450, breaks=(520,)),))
    sheet = pages_of(tmp_path, day, plan)[1]
    # There at 08:00, checked in by 08:15, A until 08:25; of the 95 min to B, 30 are the break.
    assert re.search(r"08:00 30 2 orders .*Check-in takes 15 min Break here, 08:40–09:10 ", sheet)
    assert re.search(r" A 1 any time 10:00 B 1 from 10:00 wait 65 min", sheet)


@needs_poppler
def test_a_foot_does_not_cut_the_days_date(tmp_path):
    overview = pages_of(tmp_path, replace(DAY, name="Rheintal Umschlag 2026-12-21"), PLAN)[0]
    assert overview.endswith("Overview, page 1 of 1")


@needs_poppler
def test_the_dock_is_told_whose_goods_they_are_and_which_are_cancelled(tmp_path):
    orders = [
        Order("Gone", 1, Stop("30"), Stop("-20"), excluded=True),
        Order("Out", 1, Stop("30"), Stop("-25", by_others=True)),
        Order("In", 1, Stop("40", 420, by_others=True), Stop("-20")),
    ]
    plan = Plan((Route("T1", ("Gone", "Out"), ("In",)),), now=400)
    _, driver, dock = pages_of(tmp_path, line_day(orders), plan)
    assert "Gone 1 cancelled" in driver and "Gone 1 cancelled" in dock
    assert re.search(r"Out 1 for collection -25 .*In 1 in stock from 07:00 40 ", dock)


@needs_poppler
def test_the_totals_and_the_loads_on_board_are_those_worked_by_hand(tmp_path):
    overview, first, second, dock = pages_of(tmp_path, PRICED_DAY, DESK_PLAN)
    assert says(overview, "468.50 3 of 4 2 of 2 360 25%")
    assert says(overview, "1,200.00", "120.00", "540.00", "21.50", "50.00")
    assert says(overview, "T1 06:00 09:35 10 2 9 1 4 180", "T2 06:00 11:05 11 1 3 2 8 180")
    assert says(first, "06:00 09:35 2 1 180 10") and says(second, "06:00 11:05 1 2 180 11")
    picking = "Leave the dock 06:00 0", "07:00 Back at the dock 3"
    assert says(second, *picking, "Leave the dock 08:50 8", "11:05 Back at the dock 0")
    assert says(dock, "06:00 11:05 2 1 5")
