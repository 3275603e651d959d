"""The default search and its timetable on days with a site's rules."""

import csv
import math
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

import dockplan
from dockplan import (
    Dock,
    InputError,
    Limits,
    NoPlanError,
    Order,
    Plan,
    Route,
    Stop,
    Truck,
    evaluate,
)
from dockplan.model.plan.routes import without_times
from dockplan.search.job import Job
from dockplan.search.lns.moves import lns_moves
from dockplan.search.lns.parameters import LnsParameters
from dockplan.search.timetable import Timekeeper
from dockplan.studies.generator import GeneratorSettings, generate
from support.days import SHARED, line_day, needs_shared, rough_site_day
from support.site_brute_force import solved_site_day
from support.site_day import SITE_DAY, SITE_PLAN, SITE_PROFIT


def solve(day, iterations=4000, **options):
    return dockplan.solve(day, limits=Limits(iterations=iterations), threads=1, **options)


def timed(day, *routes):
    plan = Timekeeper(day).timed(Plan(routes))
    return plan.routes, evaluate(day, plan)


def stock(name, delivery, quantity=5):
    return Order(name, quantity, Stop("0", by_others=True), delivery, 0, 500)


@pytest.mark.parametrize("first_seed", range(0, 120, 20))
def test_it_equals_brute_force_over_plans_and_times(first_seed):
    for seed in range(first_seed, first_seed + 20):
        day, best = solved_site_day(seed)
        try:
            assert solve(day).profit == pytest.approx(best), seed
        except NoPlanError:
            assert best is None, seed


@given(st.integers(0, 10_000))
def test_the_kernel_and_evaluate_agree_on_every_plan_visited(seed):
    day = rough_site_day(seed, orders=7 if seed % 2 else 14)
    for move in lns_moves(Job(day, Limits(iterations=50), seed), LnsParameters()):
        if move.accepted:
            evaluation = evaluate(day, move.after)
            rules = {violation.rule for violation in evaluation.violations}
            assert not rules & {"equipment", "pin", "one-sided"}
            assert move.keeps_rules == (rules <= {"required"})
            if move.keeps_rules:
                assert move.profit_after == pytest.approx(evaluation.profit, abs=1e-5)


@needs_shared
def test_the_shared_cases():
    with (SHARED / "cases" / "site" / "expected.csv").open() as table:
        for row in csv.DictReader(table):
            day = dockplan.load(SHARED / "cases" / "site" / f"{row['case']}.json")
            assert solve(day).profit == pytest.approx(float(row["best_profit"])), row["case"]


def test_a_short_wait_is_lengthened_into_the_break():
    """A break at the limit would cost 45 min. At the stop it takes in a wait of 30."""
    truck = Truck("T1", 9, start=360, cost_per_hour=60, break_after_minutes=270, break_minutes=45)
    orders = [stock("A", Stop("10", close=385), 5), stock("B", Stop("150", 555), 0.0001)]
    dock = Dock("0", 360, 1320, setup_minutes=15)
    [route], evaluation = timed(line_day(orders, [truck], dock), Route("T1", (), ("A", "B")))
    assert (route.breaks, evaluation.feasible) == ((525,), True)
    assert evaluation.trucks[0].duty_minutes == 15 + 300 + 45


@pytest.mark.parametrize(("giver", "taker", "duties"), [(10, 30, [160, 50]), (30, 10, [50, 160])])
def test_the_cheaper_driver_does_the_waiting(giver, taker, duties):
    """T must be out early for B, and G late for C. One of them waits for the hand-over of A."""
    orders = [
        Order("A", 1, Stop("10", close=600), Stop("-10"), 0, 900),
        Order("B", 1, Stop("-10", close=400), Stop("-10"), 0, 900),
        Order("C", 1, Stop("10"), Stop("10", 530), 0, 900),
    ]
    trucks = [Truck("G", 9, cost_per_hour=giver), Truck("T", 9, cost_per_hour=taker)]
    routes = Route("G", ("A", "C"), ("C",)), Route("T", ("B",), ("B", "A"))
    evaluation = timed(line_day(orders, trucks, Dock("0", 360, 1320, 10)), *routes)[1]
    assert [day.duty_minutes for day in evaluation.trucks] == duties


def test_a_truck_that_need_not_be_early_is_not_kept_early_by_the_door():
    orders = [stock("Late", Stop("30", 900)), stock("Soon", Stop("-30", 500, 500))]
    trucks = [Truck(name, 9, cost_per_hour=20) for name in "AB"]
    day = line_day(orders, trucks, Dock("0", 360, 1320, 10, 1, doors=1))
    routes, evaluation = timed(day, Route("A", (), ("Late",)), Route("B", (), ("Soon",)))
    assert [route.load for route in routes] == [855, 455]
    assert [day.duty_minutes for day in evaluation.trucks] == [75, 75]


def test_a_whole_tour_waits_until_after_lunch_where_that_is_shorter():
    orders = [stock(n, Stop(p, 700, closed=((720, 810),))) for n, p in (("A", "20"), ("B", "60"))]
    day = line_day(orders, [Truck("T1", 20, cost_per_hour=20)])
    assert timed(day, Route("T1", (), ("A", "B")))[1].trucks[0].duty_minutes == 20 + 120


def test_the_timetable_finds_the_hand_worked_times_or_better():
    evaluation = timed(SITE_DAY, *without_times(SITE_PLAN).routes)[1]
    assert evaluation.feasible
    assert evaluation.profit >= SITE_PROFIT


def test_a_start_with_stale_times_is_timed_afresh():
    stale = Plan((replace(SITE_PLAN.routes[0], start=590), SITE_PLAN.routes[1]))
    assert solve(SITE_DAY, 0, start=stale).profit >= SITE_PROFIT


def test_a_seed_gives_the_same_plan_and_times():
    def run():
        plan = dockplan.solve(
            dockplan.example("site"), limits=Limits(iterations=9000), threads=2
        ).plan
        return list(map(vars, plan.routes))

    assert run() == run()


@pytest.mark.parametrize("method", ["ga-mvns", "ga", "vns", "sa", "abc", "kmeans", "milp"])
def test_the_papers_methods_name_the_rules_or_set_them_aside(method):
    with pytest.raises(InputError, match=f"{method} solves the paper's .* doors, weight .* breaks"):
        solve(SITE_DAY, method=method)
    if method == "ga-mvns":
        assert solve(SITE_DAY, 20, method=method, paper_rules=True).profit == 1300 - 60 - 300


@pytest.mark.parametrize("seed", range(3))
def test_one_slow_door_does_not_stop_a_plan_for_forty_required_orders(seed):
    """The cheapest tours hand nearly everything over, which one door cannot take."""
    day = generate(GeneratorSettings(40, seed, trucks=20, budget=math.inf))
    orders = tuple(replace(order, required=True) for order in day.orders)
    day = replace(day, orders=orders, dock=replace(day.dock, doors=1, minutes_per_unit=3))
    assert len(solve(day, iterations=12_000).evaluation.served) == 40
