"""Reasons, previews and truckloads on days with a site's rules."""

from dataclasses import replace

import pytest

from dockplan import (
    Dock,
    Limits,
    Order,
    Plan,
    Route,
    Stop,
    Truck,
    evaluate,
    explain_unserved,
    solve,
)
from dockplan.insight.edits import PlanEditor, StopMove
from dockplan.insight.serve_anyway import serve_anyway
from dockplan.insight.truckloads import truckloads, with_truckloads
from dockplan.model.checking.obstacles import Obstacles
from dockplan.reasons.insertions import try_orders
from dockplan.search.timetable import Timekeeper
from support.days import line_day, rough_site_day
from support.site_brute_force import best_site_profit, random_site_day
from support.site_day import SITE_DAY, SITE_PLAN
from support.wording import says


def stock(name, delivery, **fields):
    stop = Stop(delivery) if isinstance(delivery, str) else delivery
    return Order(name, 5, Stop("0", by_others=True), stop, 0, 200, **fields)


def reason(day, *routes):
    [item] = explain_unserved(day, Timekeeper(day).timed(Plan(routes)))
    return f"{item.reason}: {item.detail}"


@pytest.mark.parametrize(
    ("order", "truck", "words"),
    [
        (
            stock("A", "9", weight=7700),
            {"max_weight": 2800},
            "capacity: Its weight of 7,700 kg is more",
        ),
        (
            stock("A", "9", needs=("cold",)),
            {},
            "fleet: Its delivery needs cold, and no truck has it",
        ),
        (
            stock("A", "90"),
            {"max_driving_minutes": 170},
            "3 h of driving at best, and the driver's limit is 2 h 50",
        ),
        (
            stock("A", "90"),
            {"max_duty_minutes": 170},
            "time: Its delivery at 90 takes a duty of 3 h",
        ),
        (
            stock("A", Stop("90", close=480)),
            {"break_after_minutes": 60, "break_minutes": 20},
            "no truck can be there before 08:05, with 20 min of breaks",
        ),
        (
            stock("A", Stop("90", close=480, closed=((400, 500),))),
            {},
            "after which it is shut until 08:20",
        ),
        (
            Order("A", 5, Stop("30"), Stop("0", close=434, by_others=True)),
            {},
            "collected at the dock by 07:14, and no truck can have it unloaded before 07:15",
        ),
    ],
)
def test_what_rules_an_order_out_of_any_plan(order, truck, words):
    assert words in reason(line_day([order], [Truck("T1", 20, **truck)]))


def test_no_obstacle_is_claimed_for_an_order_that_some_plan_serves():
    claimed = 0
    for seed in range(150):
        day = random_site_day(seed, orders=1, share=1)
        day = replace(day, orders=(replace(day.orders[0], required=True),))
        if Obstacles(day).of(day.orders[0]):
            claimed += 1
            assert best_site_profit(day) is None, seed
    assert claimed > 20


def test_what_keeps_an_order_out_of_this_plan():
    first = Route("T1", (), ("A",))
    heavy = [stock(name, "9", weight=600) for name in "AB"]
    assert says(
        reason(line_day(heavy, [Truck("T1", 20, max_weight=1000)]), first),
        "600 kg",
        "all the trucks",
        "400 kg",
    )
    urgent = [stock("A", Stop("30", close=405)), stock("B", Stop("-30", close=405))]
    one_door = line_day(
        urgent, [Truck("T1", 20), Truck("T2", 20)], Dock("0", 360, 900, 10, 1, doors=1)
    )
    assert "waiting too long for a door" in reason(one_door, first)
    apart = [stock("A", "40"), stock("B", "-40")]
    assert "limits on duty and driving" in reason(
        line_day(apart, [Truck("T1", 20, max_driving_minutes=100)]), first
    )
    resting = Truck("T1", 20, end=560, break_after_minutes=100, break_minutes=45)
    assert "time for the drivers' breaks" in reason(line_day(apart, [resting]), first)
    assert says(
        reason(line_day(apart, [Truck("T1", 20, cost_per_hour=60)]), first), "T1", "add", "835.00"
    )


def test_an_opening_keeps_every_rule_and_costs_what_is_said():
    found = 0
    for seed in range(40):
        day = rough_site_day(seed, orders=7)
        free = tuple(replace(order, required=False, excluded=False) for order in day.orders)
        day = replace(day, orders=free, budget=None)
        before = solve(replace(day, orders=free[:4]), limits=Limits(iterations=200), threads=1)
        editor = PlanEditor(day, before.plan, before.evaluation)
        for trial in try_orders(day, before.evaluation, list(free[4:])):
            if trial.cheapest:
                preview, found = editor.preview_best_opening(trial.order.id), found + 1
                gain = trial.order.margin - trial.cheapest.cost
                assert (preview.broken, preview.profit_change) == (
                    (),
                    pytest.approx(gain, abs=1e-5),
                ), seed
    assert found > 20


def test_a_preview_times_the_plan_afresh_and_names_the_rule():
    editor = PlanEditor(SITE_DAY, SITE_PLAN, evaluate(SITE_DAY, SITE_PLAN))
    lighter = editor.preview(StopMove("A"))
    assert lighter.feasible
    assert lighter.evaluation.trucks[0].duty_minutes == 13 + 300 + 60
    assert "equipment" in {
        fault.rule for fault in editor.preview(StopMove("B", "pickup", "Early")).broken
    }


def test_serving_anyway_makes_way_at_the_door():
    urgent = [stock("A", Stop("30", close=405)), stock("B", Stop("-25", close=400))]
    day = line_day(urgent, [Truck("T1", 20), Truck("T2", 20)], Dock("0", 360, 900, 10, 1, doors=1))
    offer = serve_anyway(day, Plan((Route("T1", (), ("B",)),)), "A", Limits(iterations=500))
    changes = offer.changes
    assert (changes.dropped, changes.profit_before - changes.profit_after) == (("B",), 10)


@pytest.mark.parametrize(
    ("fields", "parts"),
    [
        ({"quantity": 60}, [33, 18, 9]),
        ({"quantity": 10, "weight": 30_000}, [8, 2]),
        ({"quantity": 1, "weight": 30_000}, [0.8, 0.2]),
        ({"quantity": 40, "needs": ("cold",)}, [18, 18, 4]),
        ({"quantity": 33}, []),
        ({"quantity": 60, "needs": ("crane",)}, []),
    ],
)
def test_truckloads_fill_the_largest_trucks_that_may_take_them(fields, parts):
    trucks = [Truck("R", 18, max_weight=9000, has=("cold",)), Truck("A", 33, max_weight=24_000)]
    order = replace(Order("X", 1, Stop("5"), Stop("-5"), 2, 9), **fields)
    day = line_day([order, replace(order, id="X/1")], trucks)
    assert truckloads(day, order) == parts
    split = with_truckloads(day, "X").orders[:-1]
    assert [part.id for part in split] == ([f"X/{n + 2}" for n in range(len(parts))] or ["X"])
    assert sum(part.weight for part in split) == pytest.approx(order.weight)
    assert sum(part.margin for part in split) == pytest.approx(order.margin)
