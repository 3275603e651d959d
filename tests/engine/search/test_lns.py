import threading
from dataclasses import replace
from itertools import islice, pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

import dockplan
from dockplan import Limits, NoPlanError, Plan, evaluate, solve
from dockplan.search.job import Job
from dockplan.search.lns.method import METHOD
from dockplan.search.lns.moves import lns_moves
from dockplan.search.lns.parameters import LnsParameters
from support.brute_force import best_profit
from support.cases import CASES
from support.days import line_day, random_tiny_day


def profit_or_none(day, iterations=8000, **options):
    try:
        return solve(day, limits=Limits(iterations=iterations), threads=1, **options).profit
    except NoPlanError:
        return None


def moves(day, iterations, seed=0):
    return list(lns_moves(Job(day, Limits(iterations=iterations), seed), LnsParameters()))


@pytest.mark.parametrize("name", CASES)
def test_hand_worked_days(name):
    day, expected = CASES[name]
    assert best_profit(day) == pytest.approx(expected)
    assert profit_or_none(day) == pytest.approx(expected)


@pytest.mark.parametrize("first_seed", range(0, 300, 50))
def test_it_equals_brute_force_on_random_tiny_days(first_seed):
    for seed in range(first_seed, first_seed + 50):
        day = random_tiny_day(seed, orders=3 + seed % 4)
        assert profit_or_none(day, 20_000) == pytest.approx(best_profit(day)), seed


@given(st.integers(0, 10_000))
def test_the_kernel_and_evaluate_agree_on_every_plan_visited(seed):
    day = random_tiny_day(seed, orders=8, trucks=3)
    best = None
    for move in moves(day, 60, seed):
        if not move.accepted:
            continue
        evaluation = evaluate(day, move.after)
        rules = {violation.rule for violation in evaluation.violations}
        assert rules <= {"capacity", "window", "shift", "road", "budget", "required"}
        assert move.keeps_rules == (rules <= {"required"})
        if "road" not in rules:
            assert move.profit_after == pytest.approx(evaluation.profit, abs=1e-6)
        if evaluation.feasible:
            best = evaluation.profit if best is None else max(best, evaluation.profit)
            assert move.best_profit >= best - 1e-6


def test_a_rejected_move_is_undone_and_an_accepted_one_stays():
    # Within the first stage: at the end of a cycle the search goes back to its best plan.
    job = Job(dockplan.example("towns"), Limits(iterations=10_000))
    trace = list(islice(lns_moves(job, LnsParameters()), 600))
    for move, following in pairwise(trace):
        assert following.before == (move.after if move.accepted else move.before)
    assert {move.accepted for move in trace} == {True, False}


def test_the_trace_is_the_real_search():
    day = dockplan.example("towns")
    assert moves(day, 700, seed=3)[-1].best_profit == pytest.approx(
        profit_or_none(day, 700, seed=3)
    )


@pytest.mark.parametrize("threads", [1, 2, 3])
def test_a_seed_gives_the_same_plan(threads):
    def run(seed):
        return solve(
            dockplan.example("large"), limits=Limits(iterations=30_001), seed=seed, threads=threads
        )

    first = run(5)
    assert first.iterations == 30_001
    assert run(5).plan == first.plan
    assert run(6).plan != first.plan


def test_the_units_do_not_matter():
    """Factors that are powers of two change no rounding, so not one move may differ."""
    day = dockplan.generate(40, seed=2)
    money, length = 1024, 1 / 16
    rescaled = replace(
        day,
        budget=day.budget * money,
        places=tuple(replace(p, x=p.x * length, y=p.y * length) for p in day.places),
        trucks=tuple(
            replace(t, speed=t.speed * length, cost_per_km=t.cost_per_km * money / length)
            for t in day.trucks
        ),
        orders=tuple(
            replace(o, buy_price=o.buy_price * money, sell_price=o.sell_price * money)
            for o in day.orders
        ),
    )
    assert profit_or_none(rescaled) == pytest.approx(profit_or_none(day) * money, rel=1e-12)


def test_stop_keeps_the_best_plan_that_was_reported():
    day, reports, stop = dockplan.example("large"), [], threading.Event()

    def observe(progress):
        reports.append(progress)
        if progress.iterations > 2000:
            stop.set()

    result = solve(day, limits=Limits(seconds=600, stop=stop.is_set), observer=observe)
    bests = [report.best for report in reports if report.best is not None]
    assert bests == sorted(bests)
    assert result.profit == pytest.approx(bests[-1])
    for report in filter(lambda report: report.plan, reports):
        evaluation = evaluate(day, report.plan)
        assert evaluation.feasible
        assert evaluation.profit == pytest.approx(report.best)


def test_stop_before_the_first_plan_gives_the_empty_one():
    result = solve(dockplan.example("large"), limits=Limits(stop=lambda: True))
    assert (result.plan, result.iterations) == (Plan(), 0)


def test_it_continues_from_a_plan_and_keeps_new_pins():
    day = dockplan.example("towns")
    good = solve(day, limits=Limits(iterations=30_000))
    # `solve` would keep the start anyway, so the method is asked directly.
    afresh, continued = (
        METHOD.run(Job(day, Limits(iterations=5), start=start), METHOD.parameters()).plan
        for start in (None, good.plan)
    )
    assert evaluate(day, afresh).profit < good.profit <= evaluate(day, continued).profit + 1e-6

    route, other = good.plan.routes[:2]
    order = day.order_by_id[route.pickups[0]]
    pinned = replace(order, required=True, pickup=replace(order.pickup, truck=other.truck))
    edited = replace(
        day, budget=day.budget / 2, orders=tuple(pinned if o is order else o for o in day.orders)
    )
    improved = solve(edited, limits=Limits(iterations=5000), start=good.plan)
    assert improved.plan.carriers("pickup")[order.id] == other.truck


def test_goods_stay_on_board_where_a_hand_over_gains_nothing():
    orders = [
        dockplan.Order(name, 5, dockplan.Stop("20"), dockplan.Stop("-20"), 0, 90) for name in "AB"
    ]
    day = line_day(orders, [dockplan.Truck(f"T{n}", 10) for n in range(9)])
    for seed in range(5):
        evaluation = solve(day, limits=Limits(iterations=500), seed=seed).evaluation
        assert (len(evaluation.trucks), evaluation.hand_overs) == (1, ())


@pytest.mark.parametrize("empty", [{"orders": ()}, {"trucks": ()}, {"budget": 0}])
def test_a_day_with_nothing_to_do(empty):
    assert solve(replace(dockplan.example("tiny"), **empty)).plan == Plan()
