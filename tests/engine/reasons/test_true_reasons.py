"""Every kind of sentence, held to brute force on random tiny days."""

import re
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from dockplan import Limits, NoPlanError, Order, Plan, Route, Stop, Truck, explain_unserved, solve
from dockplan.model.day.roads import Roads
from dockplan.model.plan.routes import without_times
from dockplan.reasons.unserved import describe_empty_plan
from support.brute_force import best_profit
from support.days import line_day, random_tiny_day
from support.insertions import insertions
from support.wording import says


def only(day, names):
    """The day on which exactly these orders must be served."""
    orders = [replace(o, required=True) for o in day.orders if o.id in names]
    return replace(day, orders=tuple(orders))


def eased(day, time=False):
    """Without its budget and, with `time`, without any closing time."""

    def stop(plain):
        return replace(plain, open=0, close=None) if time else plain

    return replace(
        day,
        budget=None,
        dock=replace(day.dock, close=None) if time else day.dock,
        trucks=tuple(replace(t, end=None) if time else t for t in day.trucks),
        orders=tuple(
            replace(o, pickup=stop(o.pickup), delivery=stop(o.delivery)) for o in day.orders
        ),
    )


def kind_of_true_sentence(day, result, item):
    """Asserts what the sentence says, and names its kind."""
    order, plan, words = day.order_by_id[item.order], result.plan, item.detail
    figures = [float(text.replace(",", "")) for text in re.findall(r"-?[\d,]+\.\d\d\b", words)]
    together = best_profit(only(day, {*result.evaluation.served, order.id}))

    def best_gain(day):
        options = [profit for profit, _ in insertions(day, without_times(plan), order.id)]
        return max(options) - result.profit if options else None

    gain = best_gain(eased(day))
    if item.reason == "excluded":
        assert order.excluded
        return "excluded"
    if re.search("closes at|its day ends|no road from|is more than|whole budget", words):
        assert best_profit(only(day, {order.id})) is None and together is None
        return f"obstacle: {item.reason}"
    if "sells for" in words:
        assert order.margin < 0
        return "loss"
    if "cheapest detour" in words:
        assert figures[1] > figures[0] and (gain is None or gain <= figures[0] - figures[1] + 0.01)
        return "detour"
    if item.reason == "budget" or "all the trucks together" in words:
        assert together is None
        return item.reason
    if "as the tours stand the cheapest way" in words:
        assert gain == pytest.approx(figures[0] - figures[1], abs=0.011)
        return "dear"
    assert gain is None
    if "It fits if other stops move" in words:
        assert together - result.profit == pytest.approx(-figures[0], abs=0.011)
        return "moving"
    assert words.startswith("No way was found") and together is None
    timeless = best_gain(eased(day, time=True))
    if "on time" in words:
        assert timeless is not None
        return "time"
    assert timeless is None
    assert (item.reason == "road") == ("roads" in words)
    return "road" if item.reason == "road" else "room"


def test_every_kind_of_reason_is_true():
    seen = Counter()
    for seed in range(260):
        day = random_tiny_day(seed, orders=4, trucks=1 + seed % 2)
        day = replace(day, orders=tuple(replace(o, required=False) for o in day.orders))
        result = solve(day, limits=Limits(iterations=1500), threads=1)
        for item in explain_unserved(day, result.plan):
            seen[kind_of_true_sentence(day, result, item)] += 1
    kinds = {"obstacle: time", "detour", "budget", "fleet", "dear", "moving", "time", "room"}
    assert kinds <= set(seen), seen


def job(name, quantity, pickup, delivery, sell=100, **fields):
    return Order(name, quantity, Stop(pickup), Stop(delivery), 0, sell, **fields)


def test_an_order_that_fits_once_others_move_is_not_said_to_lack_room():
    orders = [job("A", 4, "50", "-50"), job("B", 4, "50", "-50"), job("C", 6, "9", "-9")]
    day = line_day([*orders, job("D", 6, "9", "-9", sell=10)], [Truck("T1", 10), Truck("T2", 10)])
    plan = Plan((Route("T1", ("A", "B"), ("A", "B")), Route("T2", ("C",), ("C",))))
    [item] = explain_unserved(day, plan)
    # Both trucks then drive 200 km, against 200 and 36.
    assert item.reason == "unprofitable" and "takes 104.00 off the profit" in item.detail


def test_a_missing_road_is_not_blamed_on_time():
    """B can be reached only by way of A, whose truck is full."""
    km = np.array([[0, 5, np.inf], [5, 0, 5], [5, 5, 0]])
    orders = [job("A", 9, "1", "1"), job("B", 3, "2", "1")]
    day = line_day(orders, [Truck("T1", 9), Truck("T2", 9)], roads=Roads(("0", "1", "2"), km))
    [item] = explain_unserved(day, Plan((Route("T1", ("A",), ("A",)),)))
    assert item.reason == "road" and "call at 2, as roads" in item.detail


def test_an_empty_plan_names_its_causes():
    late = replace(job("A", 1, "20", "-20"), delivery=Stop("-20", close=419))
    alone = describe_empty_plan(explain_unserved(line_day([late]), Plan()))
    assert says(alone, "closes", "06:59", "no truck", "before 07:00")
    others = [job("B", 1, "20", "-20", sell=5), job("C", 1, "20", "-20", sell=5)]
    assert says(
        describe_empty_plan(explain_unserved(line_day([late, *others]), Plan())),
        "3 orders",
        "2",
        "not worth a trip",
        "1",
        "impossible in time",
    )


def test_there_is_no_plan_is_said_only_with_a_proof():
    said = Counter()
    for seed in range(80):
        day = random_tiny_day(seed, orders=4)
        day = only(day, {order.id for order in day.orders if not order.excluded})
        try:
            solve(day, limits=Limits(iterations=0), threads=1)
        except NoPlanError as error:
            sure = str(error).startswith("There is no plan")
            assert sure or "one may exist" in str(error)
            assert not sure or best_profit(day) is None
            said[sure, best_profit(day) is None] += 1
    assert said[True, True] and said[False, False]
