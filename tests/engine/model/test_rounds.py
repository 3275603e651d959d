"""Rounds and yards on days worked by hand, on a straight road where a km takes a minute."""

from dataclasses import replace
from itertools import pairwise

import pytest

from dockplan import Dock, Order, Plan, Route, Stop, Truck, evaluate
from support.days import rounds_day, stock
from support.rounds_brute_force import solved_rounds_day
from support.wording import says

A, B = stock("A", "30"), stock("B", "-30")
TWICE = Plan((Route("T1", (), ("A",)), Route("T1", (), ("B",))))


def story(day, plan, truck="T1"):
    steps = evaluate(day, plan).truck_by_id[truck].steps
    return [(s.round, s.kind, s.start, s.end, s.place) for s in steps if s.end > s.start]


def faults(day, plan):
    return [(fault.rule, fault.truck, fault.round) for fault in evaluate(day, plan).violations]


def test_a_truck_reloads_and_goes_home():
    day = rounds_day([A, B], end_place="-40", fixed_cost=50)
    assert story(day, TWICE) == [
        (1, "load", 360, 380, "0"),
        (1, "drive", 380, 410, "30"),
        (2, "drive", 410, 440, "0"),
        (2, "load", 440, 460, "0"),
        (2, "drive", 460, 490, "-30"),
        (2, "drive", 490, 500, "-40"),
    ]
    evaluation = evaluate(day, TWICE)
    assert (evaluation.feasible, evaluation.profit) == (True, 400 - 100 - 50)
    tours = [(t.origin, t.destination, len(t.visits)) for t in evaluation.trucks[0].tours]
    assert tours == [("0", "30", 1), ("30", "0", 0), ("0", "-40", 1)]


def test_it_collects_on_the_way_back_and_leaves_its_own_goods_for_a_later_round():
    day = rounds_day([A, B, Order("C", 5, Stop("20"), Stop("-10"))], max_rounds=3)
    plan = Plan((TWICE.routes[0], Route("T1", ("C",), ("B",)), Route("T1", (), ("C",))))
    assert story(day, plan)[2:6] == [
        (2, "drive", 410, 420, "20"),
        (2, "drive", 420, 440, "0"),
        (2, "unload", 440, 455, "0"),
        (2, "load", 455, 475, "0"),
    ]
    evaluation = evaluate(day, plan)
    [passed] = evaluation.hand_overs
    assert (passed.giver, passed.giver_round, passed.taker, passed.taker_round) == (
        "T1",
        2,
        "T1",
        3,
    )
    assert (evaluation.feasible, evaluation.km, evaluation.is_waited_for(passed)) == (
        True,
        140,
        False,
    )


def two_trucks(*routes):
    orders = [Order("X", 1, Stop("10"), Stop("-10")), Order("Y", 1, Stop("20"), Stop("-20"))]
    day = rounds_day(orders)
    return replace(day, trucks=(*day.trucks, replace(day.trucks[0], id="T2"))), Plan(routes)


def test_a_first_round_waits_for_the_last_of_the_givers_rounds():
    day, plan = two_trucks(Route("T2", (), ("X", "Y")), Route("T1", ("X",)), Route("T1", ("Y",)))
    assert story(day, plan, "T2")[0] == (1, "load", 442, 454, "0")
    evaluation = evaluate(day, plan)
    assert [evaluation.is_waited_for(passed) for passed in evaluation.hand_overs] == [False, True]


@pytest.mark.parametrize("givers", [("T2", "T1"), ("T1", "T2")], ids=["each other", "itself"])
def test_a_circle_names_its_orders_and_the_plan_still_has_steps(givers):
    first = Route("T1", (), ("X",)), Route("T2", (), ("Y",))
    day, plan = two_trucks(*first, Route(givers[0], ("X",)), Route(givers[1], ("Y",)))
    evaluation = evaluate(day, plan)
    assert [fault.rule for fault in evaluation.violations] == ["circle"] * (1 + (givers[0] == "T1"))
    text = " ".join(fault.message for fault in evaluation.violations)
    assert says(text, "T1 loads X in round 1") and says(text, "T2 loads Y in round 1")
    for truck in evaluation.trucks:
        assert len(truck.steps_of("serve")) == 2
        assert all(a.end == b.start for a, b in pairwise(truck.steps))


def test_too_many_rounds_are_driven_but_an_empty_route_is_no_round():
    day = rounds_day([A, B], max_rounds=1, ends_at_last_stop=True)
    assert (faults(day, TWICE), evaluate(day, TWICE).km) == ([("rounds", "T1", None)], 90)
    assert faults(day, Plan((Route("T1"), TWICE.routes[0], Route("T1")))) == []


def test_a_fault_names_its_round_only_where_the_truck_can_have_several():
    late = replace(B, delivery=Stop("-30", close=400))
    [fault] = evaluate(rounds_day([A, late]), TWICE).violations
    assert (fault.rule, fault.round, fault.message[:11]) == ("window", 2, "Round 2: T1")
    once = rounds_day([late], max_rounds=1, end_place="-30")
    [fault] = evaluate(once, Plan(TWICE.routes[1:])).violations
    assert fault.round is None and "ound" not in fault.message


def test_the_docks_hours_hold_only_at_the_dock():
    order = Order("C", 1, Stop("40", close=320), Stop("-90"))
    day = rounds_day([order], Dock("0", 360, 400), start=300, start_place="50", end_place="-100")
    plan = Plan((Route("T1", ("C",), ("C",)),))
    times = [(kind, start, end) for _, kind, start, end, _ in story(day, plan)]
    assert times[:3] == [("drive", 300, 310), ("drive", 310, 350), ("wait", 350, 360)]
    assert (times[-1], faults(day, plan)) == (("drive", 450, 460), [])
    [fault] = evaluate(replace(day, dock=Dock("0", 300, 349)), plan).violations
    assert says(fault.message, "05:50", "dock closes", "05:49")
    [fault] = evaluate(replace(day, trucks=(replace(day.trucks[0], end=459),)), plan).violations
    assert says(fault.message, "-100", "07:40", "07:39")


@pytest.mark.parametrize(
    ("limit", "just_enough", "fault"),
    [
        ("max_duty_minutes", 160, ("duty", "T1", None)),
        ("max_driving_minutes", 120, ("driving", "T1", None)),
        ("break_after_minutes", 120, ("break", "T1", 2)),
        ("end", 520, ("shift", "T1", 2)),
    ],
)
def test_a_drivers_limits_count_over_the_whole_day(limit, just_enough, fault):
    assert faults(rounds_day([A, B], **{limit: just_enough}), TWICE) == []
    assert faults(rounds_day([A, B], **{limit: just_enough - 1}), TWICE) == [fault]


def test_a_second_round_needs_a_door():
    day = rounds_day([A, B, stock("C", "30")], Dock("0", 360, None, 10, 1, doors=1))
    day = replace(day, trucks=(*day.trucks, Truck("T2", 10)))
    assert faults(day, Plan((*TWICE.routes, Route("T2", (), ("C",), load=420)))) == []
    [fault] = evaluate(day, Plan((*TWICE.routes, Route("T2", (), ("C",), load=421)))).violations
    assert fault.rule == "doors" and says(fault.message, "07:20", "T2 and T1 in round 2")


def test_the_brute_forces_best_plans_keep_the_rules_and_earn_what_it_says():
    solved = [solved for seed in range(60) if (solved := solved_rounds_day(seed))[2]]
    for day, profit, plan in solved:
        evaluation = evaluate(day, plan)
        assert (evaluation.violations, evaluation.profit) == ((), pytest.approx(profit))
    assert sum(len(plan.routes) > len(plan.routes_by_truck) for *_, plan in solved) > 15
