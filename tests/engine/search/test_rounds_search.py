"""The default search on days with rounds and yards."""

import csv
import random
from contextlib import suppress
from dataclasses import replace

import pytest

import dockplan
from dockplan import Limits, NoPlanError, Order, Plan, Route, Stop, Truck, explain_unserved
from dockplan.model.plan.routes import is_same
from dockplan.search.job import Job
from dockplan.search.lns.kernels import RoundsKernel
from dockplan.search.lns.moves import lns_moves
from dockplan.search.lns.parameters import LnsParameters
from support.days import SHARED, line_day, needs_shared, rough_rounds_day, rounds_day
from support.rounds_brute_force import solved_rounds_day
from support.wording import says

STOCK = Stop("0", by_others=True)


def solve(day, iterations=2000, **more):
    return dockplan.solve(day, limits=Limits(iterations=iterations), **{"threads": 1, **more})


def optional(day):
    return replace(day, orders=tuple(replace(order, required=False) for order in day.orders))


def full_load(name, place, price=20, **window):
    return Order(name, 10, STOCK, Stop(place, **window), sell_price=price)


def test_it_finds_the_best_plan_that_brute_force_does():
    rounds = 0
    for seed in range(60):
        day, best, plan = solved_rounds_day(seed)
        if best is None:
            with pytest.raises(NoPlanError):
                solve(day)
            continue
        assert solve(day, 4000).profit == pytest.approx(best), seed
        rounds += len(plan.routes) > len(plan.routes_by_truck)
    assert rounds >= 3


@needs_shared
def test_it_reaches_the_optimum_of_each_shared_case_that_it_can_read():
    folder, solved = SHARED / "cases" / "rounds", 0
    with (folder / "expected.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            with suppress(dockplan.InputError):
                day = dockplan.load(folder / f"{row['case']}.json")
                assert solve(day).profit == pytest.approx(float(row["best_profit"])), row["case"]
                solved += 1
    assert solved >= 9


def test_a_truck_drives_from_its_last_delivery_straight_to_a_pickup():
    back_load = Order("B", 10, Stop("50"), Stop("0", by_others=True), sell_price=20)
    result = solve(rounds_day([full_load("A", "40", close=450), back_load]))
    assert result.plan.routes == (Route("T1", (), ("A",)), Route("T1", ("B",), ()))
    assert result.profit == 400 - 100


def test_a_stop_is_made_on_either_side_of_its_closed_hours():
    """Loaded by 06:20, the truck is at 30 at 06:50, and again at 08:10 at the earliest."""
    shut = {"close": 600, "closed": ((420, 590),)}
    result = solve(rounds_day([full_load("A", "30", **shut), full_load("B", "30", **shut)]))
    assert [visit.start for visit in result.evaluation.trucks[0].visits_of("delivery")] == [
        410,
        590,
    ]


@pytest.mark.parametrize("seed", range(12))
def test_the_kernel_counts_profit_and_rules_as_evaluate_does(seed):
    day = optional(rough_rounds_day(seed, orders=10))
    day = replace(day, trucks=(replace(day.trucks[0], max_rounds=3), *day.trucks[1:]))
    moves = lns_moves(Job(day, Limits(iterations=150), seed), LnsParameters())
    kept = [move for move in moves if move.accepted and move.keeps_rules]
    assert kept
    for move in kept:
        evaluation = dockplan.evaluate(day, move.after)
        assert evaluation.violations == ()
        assert evaluation.profit >= move.profit_after - 1e-6
        if not any(truck.cost_per_hour for truck in day.trucks):
            assert evaluation.profit == pytest.approx(move.profit_after)


def test_a_plan_comes_back_from_the_kernel_as_it_went_in():
    day = dockplan.example("depot")
    plan, kernel = solve(day).plan, RoundsKernel(day)
    assert len(plan.routes) > len(plan.routes_by_truck)
    assert kernel.decode(kernel.encode(plan)) == plan


def test_a_seed_gives_one_plan_on_two_threads():
    day = dockplan.example("wholesaler")
    assert is_same(*(solve(day, 6000, threads=2, seed=3).plan for _ in range(2)))


def test_a_locked_tour_stays_whole_and_the_plan_gets_no_worse():
    locks = 0
    for seed in range(25):
        day, rng = optional(rough_rounds_day(seed, orders=12)), random.Random(seed)
        first = solve(day, 20)
        if not first.plan.routes:
            continue
        route = rng.choice(first.plan.routes)
        side = "pickup" if route.pickups else "delivery"
        routes = (replace(r, locked=(side,)) if r is route else r for r in first.plan.routes)
        again = dockplan.replan(day, Plan(tuple(routes)), limits=Limits(iterations=400), threads=1)
        assert route.tour(side) in [r.tour(side) for r in again.plan.routes_by_truck[route.truck]]
        assert again.evaluation.feasible and again.profit >= first.profit - 1e-6
        locks += again.profit > first.profit + 1e-6
    assert locks >= 3


def test_a_locked_pickup_that_cannot_be_delivered_ends_in_no_plan_and_no_crash():
    """Each of A's tours is within the driver's limit, but not both. B never pays."""
    orders = [Order("A", 5, Stop("30"), Stop("-40")), Order("B", 1, Stop("10"), Stop("20"))]
    day = line_day(orders, [Truck("T1", 10, max_driving_minutes=100)])
    with pytest.raises(NoPlanError):
        solve(day, start=Plan((Route("T1", ("A",), locked=("pickup",)),)))


@pytest.mark.parametrize("rounds", [1, 2])
def test_the_reason_says_where_one_more_round_would_serve_an_order(rounds):
    loads = [full_load(name, "30", 30) for name in "AB"[:rounds]]
    day = rounds_day([*loads, full_load("C", "20")], max_rounds=rounds)
    [left] = explain_unserved(day, solve(day).plan)
    assert (left.order, left.reason) == ("C", "fleet")
    assert says(left.detail, "One more round", "160.00", f"{rounds + 1} rounds for T1")
    more = replace(day, trucks=(replace(day.trucks[0], max_rounds=rounds + 1),))
    assert solve(more).profit == solve(day).profit + 160


@pytest.mark.parametrize("other", [full_load("C", "20", close=420), full_load("C", "20", 3.9)])
def test_it_does_not_where_that_round_would_be_late_or_lose_money(other):
    day = rounds_day([full_load("A", "30", 30, close=420), other], max_rounds=1)
    [left] = explain_unserved(day, solve(day).plan)
    assert "round" not in left.detail


def test_an_order_that_a_plan_has_room_for_is_said_to_fit_with_its_gain():
    day = rounds_day([full_load("A", "30"), full_load("B", "20")])
    [left] = explain_unserved(day, Plan((Route("T1", (), ("A",)),)))
    assert left.reason == "fleet" and says(left.detail, "T1", "160.00")
