"""What a dispatcher is told of a new plan, and what the workbook says after a breakdown."""

from openpyxl import load_workbook

from dockplan import Incident, Order, Plan, Route, Stop, Truck, evaluate
from dockplan.files.sheets.writing.plan_workbook import write_plan_workbook
from dockplan.insight.changes import changes_between
from dockplan.model.under_way.incidents import under_way
from support.days import line_day
from support.wording import each_says, says

DAY = line_day(
    [
        Order(name, 1, Stop("0", by_others=True), Stop(place))
        for name, place in (("A", "10"), ("B", "20"), ("C", "30"))
    ]
)


def told(before, after):
    plans = (Plan((Route("T1", (), tuple(tour), leave=400),)) for tour in (before, after))
    return changes_between(DAY, *(evaluate(DAY, plan) for plan in plans)).by_truck["T1"]


def test_the_stop_that_is_put_off_most_is_named():
    assert each_says(
        told("ABC", "CBA"),
        ["deliveries", "new sequence", "C, B and A"],
        ["2 stops", "40 min later", "A at 10", "07:30"],
    )
    assert says(told("ABC", "BCA")[1], "delivery", "A at 10", "40 min later", "07:30")


def test_goods_that_others_bring_are_not_swapped_without_a_word():
    assert each_says(
        told("AB", "AC")[:2],
        ["New delivery", "C at 30", "07:10", "must be at the dock"],
        ["delivery", "B at 20", "dropped", "make it required"],
    )


def test_the_workbook_has_what_was_bought_for_a_truck_that_never_came_back(tmp_path):
    day = line_day([Order("A", 5, Stop("30"), Stop("-20"), 10, 100)])
    plan = under_way(day, Plan((Route("T1", ("A",), ("A",)),)), 400, [Incident("T1", 400)])
    write_plan_workbook(tmp_path / "plan.xlsx", day, evaluate(day, plan), ())
    book = load_workbook(tmp_path / "plan.xlsx")
    bought, truck = (dict(zip(*book[name].values, strict=True)) for name in ("Purchases", "Trucks"))
    assert [bought[key] for key in ("Purchase", "Sale", "Margin", "Delivered by")] == [
        50,
        0,
        -50,
        "stranded",
    ]
    assert truck["Back from pickups"] == "out of service"


def test_stranded_goods_are_not_to_be_made_required():
    plan = Plan((Route("T1", (), ("A", "B"), leave=400),))
    broken = under_way(DAY, plan, 415, [Incident("T1", 415)])
    lines = changes_between(DAY, evaluate(DAY, plan), evaluate(DAY, broken)).by_truck["T1"]
    assert any(
        says(line, "delivery", "B at 20", "dropped") and not says(line, "required")
        for line in lines
    )


def test_a_driver_is_told_of_goods_that_nobody_takes_over_any_more():
    day = line_day([Order("A", 1, Stop("30"), Stop("-20"))], [Truck("T1", 9), Truck("T2", 9)])
    plan = Plan((Route("T1", ("A",)), Route("T2", (), ("A",))))
    broken = under_way(day, plan, 400, [Incident("T2", 400)])
    changes = changes_between(day, evaluate(day, plan), evaluate(day, broken))
    assert each_says(changes.by_truck["T1"], ["Unloads A", "stays at the dock"])


def test_orders_that_neither_plan_serves_are_named_with_the_newest_first():
    served = evaluate(DAY, Plan((Route("T1", (), ("A",)),)))
    assert says(changes_between(DAY, served, served).left_out, "not served: C and B")
