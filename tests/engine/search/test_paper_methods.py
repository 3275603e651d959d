"""The paper's methods from outside: against brute force, and under every kind of limit."""

import contextlib
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from dockplan.model.checking.rules import evaluate
from dockplan.model.day.instance import Order, Stop, Truck
from dockplan.model.day.roads import Roads
from dockplan.model.errors import NoPlanError, StoppedEarlyError
from dockplan.model.plan.routes import Plan, Route
from dockplan.search.job import Job, Limits
from dockplan.search.paper import running
from dockplan.search.paper.kmeans import cluster
from dockplan.search.parameters import specs_of
from dockplan.solving.registry import method_named
from dockplan.solving.solve import solve
from dockplan.studies.generator import GeneratorSettings, generate
from support.brute_force import best_profit
from support.days import line_day, random_tiny_day

SEARCHES = ["ga-mvns", "ga", "vns", "sa", "abc"]
METHODS = [*SEARCHES, "kmeans"]
DAY = generate(GeneratorSettings(orders=20, seed=1))


def profit_or_none(day, method, iterations, **options):
    with contextlib.suppress(NoPlanError):
        return solve(day, method, Limits(iterations=iterations), **options).profit
    return None


@cache
def solved_day(seed):
    day = generate(GeneratorSettings(orders=6, trucks=2, seed=seed))
    return day, best_profit(day)


def order(name, pickup, delivery, quantity=10, **fields):
    return Order(name, quantity, Stop(pickup), Stop(delivery), 10, 50, **fields)


@pytest.mark.parametrize("seed", range(30))
def test_the_searches_equal_brute_force_on_tiny_days_and_kmeans_never_beats_it(seed):
    day = random_tiny_day(seed, orders=1 + seed % 4)
    optimum = best_profit(day)
    for method in SEARCHES:
        assert profit_or_none(day, method, 60) == pytest.approx(optimum), method
    clustered = profit_or_none(day, "kmeans", 10)
    assert clustered is None or clustered <= optimum + 1e-6


@pytest.mark.parametrize("method", SEARCHES)
def test_the_moves_reach_an_optimum_that_the_initial_plans_miss(method):
    few = {"abc": {"bees": 4}, "vns": {"initial_plans": 1}}.get(method, {"population": 3})
    few |= {"population": 12, "mutation_rate": 1} if method == "ga" else {}
    missed = reached = 0
    for seed in range(14):
        day, optimum = solved_day(seed)
        if profit_or_none(day, method, 0, parameters=few) < optimum - 1e-6:
            missed += 1
            reached += profit_or_none(day, method, 600, parameters=few) > optimum - 1e-6
    assert missed >= 6 and reached >= 0.8 * missed


@pytest.mark.parametrize("method", METHODS)
def test_a_seed_gives_the_same_plan_and_another_seed_another(method):
    plans = [solve(DAY, method, Limits(iterations=3), seed).plan for seed in (5, 5, 6)]
    assert plans[0] == plans[1] != plans[2]


@pytest.mark.parametrize("method", METHODS)
def test_days_without_orders_or_trucks_get_the_empty_plan(method):
    assert solve(line_day([]), method).plan == Plan()
    assert solve(line_day([order("A", "10", "20")], trucks=[]), method).plan == Plan()


@pytest.mark.parametrize("method", METHODS)
def test_stop_and_no_time_at_all_still_give_a_plan(method):
    for limits in (Limits(iterations=10**9, stop=lambda: True), Limits(seconds=0)):
        result = solve(DAY, method, limits)
        assert result.evaluation.served
        assert result.iterations <= 1


@pytest.mark.parametrize("method", METHODS)
def test_progress_brings_plans_whose_profit_is_the_best_reported(method):
    heard = []
    result = solve(DAY, method, Limits(iterations=4), observer=heard.append)
    with_plans = [progress for progress in heard if progress.plan is not None]
    assert [evaluate(DAY, p.plan).profit for p in with_plans] == pytest.approx(
        [p.best for p in with_plans]
    )
    assert with_plans[-1].plan == result.plan
    assert (heard[-1].iterations, heard[-1].fraction, result.iterations) == (4, 1.0, 4)


@pytest.mark.parametrize("name", METHODS)
def test_a_method_takes_up_the_plan_it_is_given(name):
    start = solve(DAY, "vns", Limits(iterations=30), parameters={"pickups_kept": 1})
    method = method_named(name)
    outcome = method.run(Job(DAY, Limits(iterations=0), start=start.plan), method.parameters())
    assert evaluate(DAY, outcome.plan).profit >= start.profit - 1e-6


@pytest.mark.parametrize("method", METHODS)
def test_a_start_full_of_faults_does_no_harm(method):
    start = Plan((Route("T1", ("O1", "O1", "nobody"), ("O2",)), Route("no truck", ("O3",))))
    assert solve(DAY, method, Limits(iterations=1), start=start).profit > 0


@pytest.mark.parametrize("method", METHODS)
def test_the_required_order_that_does_not_fit_is_named(method):
    orders = [order(name, "10", "20", quantity=20, required=True) for name in "AB"]
    day = line_day(orders, [Truck("T1", 33), Truck("T2", 10)])
    with pytest.raises(NoPlanError) as error:
        solve(day, method, Limits(iterations=3))
    assert len(error.value.unserved) == 1


@pytest.mark.parametrize("method", SEARCHES)
def test_two_orders_that_only_a_one_way_ring_reaches_are_served_together(method):
    names = ("0", "1", "2", "3", "4")
    km = np.full((5, 5), np.inf)
    for leg in ((0, 1), (1, 2), (2, 0), (0, 3), (3, 4), (4, 0)):
        km[leg] = 10
    day = replace(line_day([order("A", "1", "4"), order("B", "2", "3")]), roads=Roads(names, km))
    result = solve(day, method, Limits(iterations=100))
    assert result.plan == Plan((Route("T1", ("A", "B"), ("B", "A")),))


@pytest.mark.parametrize("name", METHODS)
def test_every_parameter_works_at_its_lowest_and_at_a_high_value(name):
    day = generate(GeneratorSettings(orders=5, seed=2))
    for spec in specs_of(method_named(name).parameters):
        for value in (spec.low, min(spec.high, 300)):
            result = solve(day, name, Limits(iterations=2), parameters={spec.name: value})
            assert result.iterations == 2, spec.name


def test_a_generation_ends_with_neither_crossover_nor_mutation():
    nothing = {"crossover_rate": 0, "mutation_rate": 0}
    assert solve(DAY, "ga", Limits(iterations=3), parameters=nothing).iterations == 3


def test_the_defaults_are_those_of_table_5():
    hybrid, sa, abc = (method_named(name) for name in ("ga-mvns", "sa", "abc"))
    table_5 = [
        (hybrid, {"population": 30, "crossover_rate": 0.72, "mutation_rate": 0.1}),
        (hybrid, {"mvns_iterations": 44}),
        (sa, {"initial_temperature": 1000, "final_temperature": 0.1}),
        (sa, {"neighbours": 5, "population": 20}),
        (abc, {"bees": 100, "limit": 30}),
    ]
    for method, values in table_5:
        assert method.parameters() == method.parameters(**values)
    days = [generate(GeneratorSettings(orders=orders)) for orders in (50, 100)]
    assert [hybrid.default_limits(day).iterations for day in days] == [500, 1000]


def test_k_means_finds_two_far_groups():
    points = np.array([[0, 1, 2, 100, 101, 102], [0, 1, 0, 1, 0, 1]], float)
    for seed in range(10):
        labels = cluster(points, 2, 20, np.random.default_rng(seed), Job(DAY, Limits()))
        assert len(set(labels[:3])) == len(set(labels[3:])) == 1
        assert labels[0] != labels[3]


@pytest.mark.parametrize("method", ["ga-mvns", "kmeans"])
def test_a_large_day_is_stopped_while_it_is_set_up(method, monkeypatch):
    monkeypatch.setattr(running, "SLOW_START_ORDERS", len(DAY.orders) - 1)
    chosen = method_named(method)
    with pytest.raises(StoppedEarlyError):
        chosen.run(Job(DAY, Limits(iterations=5, stop=lambda: True), 0), chosen.parameters())
