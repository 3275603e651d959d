"""The timetable on plans with rounds and yards: on days worked by hand, and against the rules."""

import json
import random
import runpy
from collections import Counter
from dataclasses import replace

import pytest

from dockplan import Dock, Order, Place, Plan, Route, Stop, Truck, evaluate
from dockplan.files.json_instance import instance_bytes
from dockplan.files.json_plan import plan_document
from dockplan.model.plan.routes import STEPS
from dockplan.model.under_way.commitments import NO_COMMITMENTS
from dockplan.search.steadiness import steadied
from dockplan.search.timetable import Timekeeper
from support.days import SHARED, line_day, needs_shared, rough_rounds_day
from support.random_plans import random_rounds

STOCK = Stop("0", by_others=True)


def stock(name, place, **window):
    """Ten units from stock, which take 20 min to load."""
    return Order(name, 10, STOCK, Stop(place, **window))


def timed(day, *routes):
    plan = Timekeeper(day).timed(Plan(routes))
    return [tuple(getattr(r, step) for step in STEPS) for r in plan.routes], evaluate(day, plan)


def test_a_wait_in_the_second_round_puts_off_the_start_of_the_first():
    truck = Truck("T", 10, max_rounds=2, cost_per_hour=60)
    day = line_day([stock("A", "30"), stock("B", "40", open=700)], [truck])
    times, result = timed(day, Route("T", (), ("A",)), Route("T", (), ("B",)))
    assert times == [(None, None, 560, 580), (610, None, 640, 660)]
    assert (result.feasible, result.duty_cost) == (True, 180)


def test_the_hours_of_the_dock_hold_only_at_the_dock():
    truck = Truck("T", 10, start=300, start_place="30", end_place="30")
    order = Order("A", 10, Stop("20", close=315), Stop("-50"))
    day = line_day([order], [truck], Dock("0", 360, 400))
    day = replace(day, places=(*day.places, Place("30", 30, 0)))
    times, result = timed(day, Route("T", ("A",), ("A",)))
    assert times == [(300, None, None, 360)]
    assert (result.feasible, result.trucks[0].end) == (True, 490)


@pytest.mark.parametrize("doors", [{"doors": 1}, {"inbound_doors": 1, "outbound_doors": 1}])
def test_a_second_round_has_the_door_before_a_later_first_one(doors):
    orders = [
        stock("A", "5"),
        Order("B", 10, Stop("5"), Stop("0", close=410, by_others=True)),
        Order("C", 10, Stop("100"), Stop("0", close=580, by_others=True)),
    ]
    trucks = [Truck("T", 10, max_rounds=2), Truck("U", 10)]
    day = line_day(orders, trucks, Dock("0", 360, None, 10, 1, **doors))
    times, result = timed(day, Route("T", (), ("A",)), Route("T", ("B",)), Route("U", ("C",)))
    assert ([each[1] for each in times], result.feasible) == ([None, 390, 560], True)


def test_goods_pass_to_and_fro_between_two_trucks():
    orders = [Order(name, 10, Stop("10"), Stop("10")) for name in "ABC"]
    day = line_day(orders, [Truck(name, 10, max_rounds=3) for name in "TU"])
    times, result = timed(
        day,
        Route("T", (), ("A",)),
        Route("T", ("B",)),
        Route("T", (), ("C",)),
        Route("U", ("A",), ("B",)),
        Route("U", ("C",)),
    )
    assert [each[2] for each in times] == [400, None, 520, 460, None]
    assert result.feasible


def test_driving_counts_towards_a_break_across_rounds():
    truck = Truck("T", 10, max_rounds=2, cost_per_hour=60, break_after_minutes=90, break_minutes=30)
    day = line_day([stock("A", "40"), stock("B", "40")], [truck])
    _, result = timed(day, Route("T", (), ("A",)), Route("T", (), ("B",)))
    assert [rest.place for rest in result.trucks[0].breaks] == ["0"]
    assert (result.feasible, result.duty_cost) == (True, 160 + 40 + 30)


def test_a_circle_of_hand_overs_is_very_late_and_gets_no_times():
    day = line_day([Order("A", 1, Stop("10"), Stop("20"))], [Truck("T", 10, max_rounds=2)])
    keeper = Timekeeper(day)
    plan = keeper.timed(Plan((Route("T", (), ("A",), leave=400), Route("T", ("A",)))))
    assert keeper._timetable.late_as_routed > 10_000
    assert plan.routes[0].leave is None
    assert evaluate(day, keeper.timed(Plan(plan.routes[::-1]))).feasible


def test_a_new_plan_gets_back_the_usual_rounds_where_they_cost_no_more():
    day = line_day([stock("A", "30"), stock("B", "-30"), stock("C", "9"), stock("D", "-9")])
    day = replace(day, trucks=(Truck("T", 10, max_rounds=2), Truck("U", 20, max_rounds=2)))
    first, second = Route("T", (), ("A",)), Route("T", (), ("B",))
    yard = replace(day.trucks[1], start_place="9", end_place="-9")
    day = replace(day, trucks=(day.trucks[0], yard))
    usual = Plan((first, second, Route("U", (), ("D", "C"))))
    found = Timekeeper(day).best_timed(Plan((second, first, Route("U", (), ("C", "D")))))
    plan, result = steadied(day, found, usual, NO_COMMITMENTS, False)
    assert plan.routes == (first, second, Route("U", (), ("C", "D")))
    assert result.feasible


def only_times_bind(day, rng):
    """The day with no limit but those that a timetable keeps, and most windows wide enough."""

    def stop(own):
        close = own.close and rng.choice([None, None, own.close + 200, own.close + 500])
        return replace(own, close=close, truck=None, needs=())

    free = {"capacity": 999, "max_weight": None, "max_volume": None, "max_driving_minutes": None}
    trucks = [
        replace(t, **free, max_rounds=4, end=t.end and t.end + 500, max_duty_minutes=longest)
        for t in day.trucks
        for longest in [rng.choice([None, 2 * t.max_duty_minutes])]
    ]
    chosen = {"needs": (), "required": False, "excluded": False}
    orders = [
        replace(o, **chosen, pickup=stop(o.pickup), delivery=stop(o.delivery)) for o in day.orders
    ]
    return replace(day, trucks=tuple(trucks), orders=tuple(orders), budget=None, roads=None)


def on_time_plans(seeds):
    """Gives the random plans in which the timetable sees no fault, and its wages for each."""
    for seed in seeds:
        rng = random.Random(seed)
        day = only_times_bind(rough_rounds_day(seed, rng.randint(3, 8), rng.randint(1, 3)), rng)
        keeper = Timekeeper(day)
        for _ in range(4):
            plan, table = keeper.timed(random_rounds(day, rng)), keeper._timetable
            faults = table.late_as_routed, table.late_by_breaks, table.late_by_doors
            is_allowed = max(map(len, plan.routes_by_truck.values())) <= 4
            if is_allowed and not (any(faults) or table.duties.excess_duty):
                yield seed, day, plan, table.duties.wages


def test_times_in_which_it_sees_no_fault_keep_the_rules_at_its_wages():
    seen = Counter()
    for seed, day, plan, wages in on_time_plans(range(150)):
        result = evaluate(day, plan)
        assert (result.violations, result.duty_cost) == ((), pytest.approx(wages)), seed
        seen.update(len(each.rounds) for each in result.trucks if each.breaks)
    assert min(seen[rounds] for rounds in (1, 2, 3, 4)) >= 3


@needs_shared
def test_the_shared_checker_reads_the_times_alike():
    check = runpy.run_path(str(SHARED / "tools" / "check_plan.py"))["check"]
    for seed, day, plan, _ in on_time_plans(range(150, 230)):
        profit, faults = check(json.loads(instance_bytes(day)), plan_document(plan, 3))
        assert (faults, profit) == ([], pytest.approx(evaluate(day, plan).profit)), seed
