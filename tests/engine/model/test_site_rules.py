import json
import math
import random
import runpy
from dataclasses import replace

import pytest

from dockplan import Dock, Order, Plan, Route, Stop, evaluate, validate
from dockplan.files.json_instance import instance_bytes
from dockplan.files.json_plan import plan_document
from dockplan.model.day.fields import fields_of
from dockplan.model.day.instance import ORDER_FIELDS, SIDES
from dockplan.model.day.site_rules import RULE_NAMES, format_version, rules_of, without_site_rules
from dockplan.model.plan.routes import STEPS, without_times
from dockplan.search.timetable import Timekeeper
from support.days import SHARED, line_day, needs_shared, random_tiny_day
from support.site_brute_force import random_site_day
from support.site_day import SITE_DAY, SITE_PLAN, SITE_PROFIT
from support.wording import says


def day_with(section, index, key, value):
    if section == "dock":
        return replace(SITE_DAY, dock=replace(SITE_DAY.dock, **{key: value}))
    rows = list(getattr(SITE_DAY, section))
    fields = ORDER_FIELDS if section == "orders" else fields_of(type(rows[index]))
    rows[index] = next(field for field in fields if field.key == key).put(rows[index], value)
    return replace(SITE_DAY, **{section: tuple(rows)})


def faults(day, plan=SITE_PLAN):
    return [(violation.rule, violation.message) for violation in evaluate(day, plan).violations]


def late_with(**times):
    return Plan((SITE_PLAN.routes[0], replace(SITE_PLAN.routes[1], **times)))


def test_the_day_worked_by_hand():
    evaluation = evaluate(SITE_DAY, SITE_PLAN)
    early, late = evaluation.trucks
    assert (validate(SITE_DAY), evaluation.violations, evaluation.served) == ([], (), {"A", "B"})
    assert (evaluation.profit, evaluation.duty_cost) == pytest.approx((SITE_PROFIT, 185))
    assert [(day.duty_minutes, day.driving_minutes) for day in (early, late)] == [
        (95, 60),
        (415, 300),
    ]
    assert (early.unloading.door, late.loading.door, late.waits_for) == (1, 2, "Early")
    assert [(b.start, b.end, b.place) for b in late.breaks] == [(683, 713, None), (870, 900, None)]
    assert [(v.arrival, v.start, v.wait) for v in early.pickup.visits] == [(480, 490, 0)]
    assert [(v.arrival, v.start, v.wait) for v in late.delivery.visits] == [
        (743, 780, 37),
        (780, 780, 0),
    ]


@pytest.mark.parametrize(
    ("change", "rule", "words"),
    [
        (
            ("orders", 0, "weight", 3001),
            "weight",
            "3,001 kg on its pickup tour, but holds 3,000 kg",
        ),
        (("orders", 0, "volume", 0.5), "volume", "20.5 m³ on its delivery tour, but holds 20 m³"),
        (("trucks", 0, "has", ()), "equipment", "Early lacks chilled for the pickup of A"),
        (
            ("orders", 1, "delivery.needs", ("crane",)),
            "equipment",
            "lacks crane for the delivery of B",
        ),
        (
            ("orders", 0, "delivery.close", 770),
            "closed",
            "shut until 13:00, 10 min after it closes",
        ),
        (("orders", 0, "pickup.close", 485), "window", "can start the pickup of A at 08:10, 5 min"),
        (("trucks", 1, "max_duty_minutes", 414), "duty", "6 h 55 min, 1 min over its limit"),
        (("trucks", 1, "max_driving_minutes", 299), "driving", "drives 5 h, 1 min over"),
        (
            ("trucks", 0, "break_after_minutes", 59),
            "break",
            "drives 1 h without a break, 1 min more",
        ),
    ],
)
def test_each_rule_is_broken_by_the_least_change(change, rule, words):
    [(broken, message)] = faults(day_with(*change))
    assert broken == rule
    assert words in message


def test_a_door_is_held_only_while_unloading_or_loading():
    assert faults(day_with("dock", 0, "doors", 1)) == []
    plan = Plan((Route("Early", ("A",), start=450), Route("Late", (), ("B",), load=540)))
    one_door = replace(day_with("dock", 0, "doors", 1), orders=SITE_DAY.orders)
    crowded = "At 09:00 the dock's 1 door would have to take 2 trucks: Early and Late."
    assert ("doors", crowded) in faults(one_door, plan)
    apart = replace(
        SITE_DAY, dock=replace(SITE_DAY.dock, doors=None, inbound_doors=1, outbound_doors=1)
    )
    assert "doors" not in dict(faults(apart, plan))


def test_stated_times_are_not_put_right():
    assert says(
        dict(faults(SITE_DAY, late_with(load=544)))["timing"], "load", "09:04", "1 min later"
    )
    assert (
        "not free for its break"
        in dict(faults(SITE_DAY, late_with(breaks=(683, 690, 870))))["break"]
    )
    assert "5 h without a break" in dict(faults(SITE_DAY, without_times(SITE_PLAN)))["break"]


def test_stops_of_others():
    ours = Plan((Route("Early", ("A", "B")), SITE_PLAN.routes[1]))
    assert says(dict(faults(SITE_DAY, ours))["others"], "Early", "pickup", "B", "others")
    assert (
        "can only 1 min later" in dict(faults(day_with("orders", 1, "pickup.open", 546)))["timing"]
    )
    for close, found in ((545, []), (544, ["others"])):
        order = replace(SITE_DAY.orders[0], delivery=Stop("", close=close, by_others=True))
        collected = evaluate(replace(SITE_DAY, orders=(order,)), Plan(SITE_PLAN.routes[:1]))
        assert ([fault.rule for fault in collected.violations], collected.served) == (found, {"A"})


def test_a_place_without_a_position_is_one_problem():
    problems = validate(day_with("orders", 1, "pickup.by_others", False))
    assert [(problem.section, problem.field) for problem in problems] == [("places", "x")]


@pytest.mark.parametrize(
    ("change", "field", "words"),
    [
        (("dock", 0, "doors", 1.5), "doors", "whole number"),
        (("dock", 0, "inbound_doors", 1), "doors", "not both kinds"),
        (("orders", 1, "delivery.by_others", True), "delivery.by_others", "not both"),
        (("orders", 1, "pickup.by_others", False), "x", "is missing"),
        (("orders", 0, "delivery.closed", ((780, 720),)), "delivery.closed", "before it shuts"),
        (("orders", 0, "delivery.closed", ((720, math.nan),)), "delivery.closed", "not NaN"),
        (("orders", 0, "needs", "chilled"), "needs", "list of words"),
        (("trucks", 0, "max_weight", -1), "max_weight", "not be negative"),
    ],
)
def test_wrong_values_are_named(change, field, words):
    problem = validate(day_with(*change))[0]
    assert problem.field == field
    assert words in problem.message


def test_which_rules_and_which_version_a_day_has():
    assert rules_of(SITE_DAY) == tuple(r for r in RULE_NAMES if r not in ("rounds", "yards"))
    plain = without_site_rules(SITE_DAY)
    assert (rules_of(plain), validate(plain), plain.orders[1].pickup) == (
        (),
        [],
        Stop("Depot", 420),
    )
    assert format_version(plain) == 2
    old = random_tiny_day(1)
    weighed = replace(old, orders=tuple(replace(order, weight=5) for order in old.orders))
    assert (format_version(old), format_version(weighed), rules_of(weighed)) == (1, 2, ())


def random_plan(day, rng):
    tours = {(truck.id, side): [] for truck in day.trucks for side in SIDES}
    for order in rng.sample(day.orders, rng.randint(1, 2)):
        for side in order.own_sides:
            tours[rng.choice(day.trucks).id, side].append(order.id)
    routes = (Route(t.id, *(tuple(tours[t.id, side]) for side in SIDES)) for t in day.trucks)
    return Timekeeper(day).timed(Plan(tuple(routes)))


def shaken(route, rng):
    def moved(time):
        return rng.choice([time] * 6 + [None, time and time + rng.choice([-30, -7, 7, 30])])

    breaks = tuple(filter(None, map(moved, route.breaks)))
    return replace(route, breaks=breaks, **{step: moved(getattr(route, step)) for step in STEPS})


@needs_shared
def test_evaluate_agrees_with_the_independent_checker():
    check, verdicts = runpy.run_path(str(SHARED / "tools" / "check_plan.py"))["check"], set()
    for seed in range(1500):
        day, rng = random_site_day(seed), random.Random(seed)
        plan = Plan(tuple(shaken(route, rng) for route in random_plan(day, rng).routes))
        profit, broken = check(json.loads(instance_bytes(day)), plan_document(plan, 2))
        evaluation = evaluate(day, plan)
        assert (evaluation.feasible, evaluation.profit) == (not broken, pytest.approx(profit)), seed
        verdicts |= {violation.rule for violation in evaluation.violations} or {"kept"}
    assert {"kept", "doors", "break", "timing", "duty", "others", "closed"} <= verdicts


def test_a_truck_loads_at_the_door_where_it_has_just_unloaded():
    orders = [
        Order("Out", 1, Stop("30"), Stop("0", by_others=True)),
        Order("In", 1, Stop("0", by_others=True), Stop("30")),
    ]
    day = line_day(orders, dock=Dock("0", setup_minutes=10, doors=2))
    [truck] = evaluate(day, Plan((Route("T1", ("Out",), ("In",)),))).trucks
    assert (truck.unloading.door, truck.loading.door) == (1, 1)
