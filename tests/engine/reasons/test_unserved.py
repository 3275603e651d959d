import math
import random
from dataclasses import replace

import pytest

from dockplan.files.days import read_day
from dockplan.model.checking.rules import evaluate
from dockplan.model.day.instance import Order, Stop, Truck
from dockplan.model.plan.routes import Plan, Route
from dockplan.reasons.insertions import try_orders
from dockplan.reasons.unserved import explain_unserved
from support.days import SHARED, line_day, needs_shared, random_tiny_day
from support.insertions import insertions


def order(name, quantity, pickup, delivery, buy=0, sell=100):
    stops = [Stop(stop) if isinstance(stop, str) else stop for stop in (pickup, delivery)]
    return Order(name, quantity, *stops, buy_price=buy, sell_price=sell)


def reasons(instance, plan):
    return {item.order: (item.reason, item.detail) for item in explain_unserved(instance, plan)}


ONLY_A = Plan((Route("T1", ("A",), ("A",)),))


def test_each_reason_comes_with_its_figures():
    day = line_day(
        [
            order("A", 5, "10", "-10", buy=20),
            order("big", 40, "10", "-10"),
            order("late", 1, "10", Stop("-200", close=500)),
            order("far", 1, "80", "-80", sell=50),
            order("dear", 10, "10", "-10", buy=95),
            order("loss", 2, "10", "-10", buy=30, sell=20),
            order("bulky", 30, "10", "-10"),
            replace(order("barred", 1, "10", "-10"), excluded=True),
        ],
        budget=1000,
    )
    found = reasons(day, ONLY_A)
    assert {name: reason for name, (reason, _) in found.items()} == {
        "big": "capacity",
        "late": "time",
        "far": "unprofitable",
        "dear": "budget",
        "loss": "unprofitable",
        "bulky": "fleet",
        "barred": "excluded",
    }
    assert "50.00" in found["far"][1] and "280.00" in found["far"][1]
    assert "950.00" in found["dear"][1] and "only 900.00" in found["dear"][1]
    assert "room for 30" in found["bulky"][1] and "28 left" in found["bulky"][1]


def test_an_order_that_only_fits_on_a_dear_truck_is_unprofitable():
    trucks = [Truck("T1", 5), Truck("T2", 5, fixed_cost=900)]
    day = line_day([order("A", 5, "10", "-10"), order("B", 5, "10", "-10")], trucks)
    reason, detail = reasons(day, ONLY_A)["B"]
    assert reason == "unprofitable"
    assert "on T2, costs 940.00" in detail


def test_a_busy_truck_is_told_apart_from_an_impossible_window():
    first = order("A", 1, Stop("30", close=390), "-10")
    day = line_day([first, order("B", 5, Stop("-30", close=400), "-10")])
    reason, detail = reasons(day, ONLY_A)["B"]
    assert reason == "fleet"
    assert "pickup (00:00–06:40)" in detail


def test_an_order_that_would_fit_and_pay_is_not_given_a_false_excuse():
    day = line_day([order("A", 1, "10", "-10"), order("B", 1, "20", "-10")])
    assert "would add 80.00" in reasons(day, ONLY_A)["B"][1]


@needs_shared
def test_the_case_with_four_reasons():
    day = read_day(SHARED / "cases" / "four-reasons.json").instance
    found = explain_unserved(day, Plan((Route("T1", ("O5",), ("O5",)),)))
    assert [item.reason for item in found] == ["capacity", "time", "unprofitable", "budget"]


@pytest.mark.parametrize("seeds", [range(first, first + 30) for first in (0, 30, 60)])
def test_the_cheapest_opening_is_that_of_trying_every_position(seeds):
    for seed in seeds:
        day = random_tiny_day(seed, orders=7, trucks=3)
        free = tuple(replace(o, required=False, excluded=False) for o in day.orders)
        day, plan, rng = replace(day, orders=free, budget=None), Plan(), random.Random(seed)
        for new in day.orders:
            before = evaluate(day, plan)
            options = list(insertions(day, plan, new.id))
            opening = try_orders(day, before, [new])[0].cheapest
            predicted = before.profit + new.margin - opening.cost if opening else -math.inf
            best = max((profit for profit, _ in options), default=-math.inf)
            assert predicted == pytest.approx(best), (seed, new.id)
            plan = rng.choice(options)[1] if options else plan
