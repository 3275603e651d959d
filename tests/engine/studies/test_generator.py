import math
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

import dockplan
from dockplan.cli.main import main
from dockplan.files.days import read_day
from dockplan.model.checking.rules import evaluate
from dockplan.model.day.validation import validate
from dockplan.model.errors import InputError
from dockplan.model.plan.routes import Plan, Route
from dockplan.search.job import Limits
from dockplan.solving.solve import solve
from dockplan.studies.generator import GeneratorSettings, generate
from dockplan_resources import FOLDER


def test_the_defaults_follow_table_4():
    day = generate(GeneratorSettings(orders=600, seed=3))
    assert (day.dock.setup_minutes, day.dock.minutes_per_unit) == (10, 1)
    assert {truck.capacity for truck in day.trucks} == set(range(30, 41))
    for prices, (low, high) in (
        ([order.buy_price for order in day.orders], (25, 50)),
        ([order.sell_price for order in day.orders], (50, 100)),
    ):
        assert low <= min(prices) < low + 1 and high - 1 < max(prices) <= high
        assert sum(prices) / 600 == pytest.approx((low + high) / 2, rel=0.03)
    stops = [stop for order in day.orders for stop in (order.pickup, order.delivery)]
    assert {stop.close - stop.open for stop in stops} == {120}
    budgets = [generate(GeneratorSettings(orders=3, seed=seed)).budget for seed in range(200)]
    assert 6 * 2 * 25 <= min(budgets) < max(budgets) <= 11 * 2 * 50


@given(
    st.integers(0, 10**6), st.sampled_from([5, 30, 120, 500, 960]), st.booleans(), st.integers(1, 5)
)
def test_each_order_can_be_served_alone_even_with_a_hand_over(seed, width, mixed, rounds):
    settings = GeneratorSettings(12, seed, 3, mixed, budget=math.inf, window_minutes=width)
    day = generate(replace(settings, rounds=rounds))
    assert validate(day) == []
    giver, taker = day.trucks[2].id, day.trucks[0].id
    for order in day.orders:
        plan = Plan((Route(giver, (order.id,)), Route(taker, (), (order.id,))))
        assert evaluate(day, plan).violations == ()


def test_a_setting_changes_only_its_own_part():
    settings = GeneratorSettings(orders=20, seed=1)
    day = generate(settings)
    assert generate(settings) == day != generate(replace(settings, seed=2))
    other = generate(replace(settings, trucks=4, mixed_fleet=True, budget=0))
    assert (other.orders, other.places) == (day.orders, day.places)
    assert [truck.id for truck in other.trucks] == ["Truck 1", "Van 1", "Trailer 1", "Truck 2"]
    assert other.budget == 0


def test_a_day_with_rounds_has_a_fleet_that_must_reload(tmp_path):
    file = tmp_path / "day.dockplan"
    assert (
        main(["generate", "--orders", "60", "--seed", "2", "--rounds", "3", "-o", str(file)]) == 0
    )
    day = read_day(file).instance
    assert day == dockplan.generate(60, 2, 3)
    assert {truck.max_rounds for truck in day.trucks} == {3}
    room, goods = sum(t.capacity for t in day.trucks), sum(o.quantity for o in day.orders)
    assert 2 * room < goods < 3 * room
    assert min(o.delivery.close for o in day.orders) < max(o.pickup.open for o in day.orders)


def test_every_bad_setting_is_named():
    with pytest.raises(InputError) as refusal:
        generate(GeneratorSettings(5001, trucks=0, buy_price=(9, 2), budget=math.nan, rounds=21))
    fields = {problem.field for problem in refusal.value.problems}
    assert fields == {"orders", "trucks", "buy price", "budget", "rounds"}


def test_the_first_run_day_has_hand_overs_and_a_budget_that_binds():
    day = read_day(FOLDER / "examples" / "towns.dockplan").instance
    plan = solve(day, limits=Limits(iterations=3000), threads=1).evaluation
    assert day.in_degrees and plan.hand_overs
    assert 0.9 * day.budget < plan.purchases and len(plan.served) < len(day.orders)


@pytest.mark.parametrize(("name", "rounds"), [("depot", 2), ("wholesaler", 4)])
def test_the_samples_with_rounds_use_every_truck_and_reload(name, rounds):
    day = dockplan.example(name)
    result = solve(day, limits=Limits(iterations=10_000), threads=1)
    assert len(result.evaluation.served) >= len(day.orders) - 1
    assert result.plan.routes_by_truck.keys() == day.truck_by_id.keys()
    assert max(map(len, result.plan.routes_by_truck.values())) >= rounds
