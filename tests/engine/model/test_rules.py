import math
from dataclasses import replace

import numpy as np
import pytest

from dockplan import (
    Dock,
    Instance,
    Order,
    Place,
    Plan,
    Roads,
    Route,
    Stop,
    Truck,
    evaluate,
    validate,
)
from dockplan.model.checking.obstacles import Obstacles
from dockplan.model.day.travel import km_between, minutes_between, pace, travel_tables
from dockplan.model.wording import clock, listing, money, number
from support import cases
from support.brute_force import best_profit
from support.days import line_day, random_tiny_day
from support.wording import says

DAY = line_day(
    [
        Order("A", 4, Stop("30", 420, 480, 5), Stop("-20", 600, 700, 10), 10, 50),
        Order("B", 6.5, Stop("50"), Stop("-60"), 20, 60),
        Order("C", 3, Stop("10"), Stop("-40"), 5, 45),
    ],
    [Truck("Van", 12, fixed_cost=30), Truck("Fast", 12, speed=120, cost_per_km=2, start=400)],
    budget=200,
)
PLAN = Plan((Route("Van", ("A", "B"), ("A",)), Route("Fast", ("C",), ("C", "B"))))


def rules_broken(day, plan=PLAN):
    return [violation.rule for violation in evaluate(day, plan).violations]


def with_order(name, **changes):
    return replace(
        DAY, orders=tuple(replace(o, **changes) if o.id == name else o for o in DAY.orders)
    )


def test_a_day_worked_by_hand():
    evaluation = evaluate(DAY, PLAN)
    van, fast = evaluation.trucks
    stops = [(v.arrival, v.wait, v.departure, v.load) for v in van.pickup.visits]
    assert stops == [(390, 30, 425, 4), (445, 0, 445, 10.5)]
    assert (van.unloading.start, van.unloading.end, van.unloading.orders) == (495, 511.5, ("B",))
    assert van.loading is None
    assert (van.delivery.departure, van.delivery.back) == (511.5, 630)
    assert (fast.pickup.departure, fast.pickup.back, fast.unloading) == (400, 410, None)
    assert (fast.loading.start, fast.loading.end, fast.waits_for) == (511.5, 528, "Van")
    assert [(v.arrival, v.load) for v in fast.delivery.visits] == [(548, 6.5), (558, 0)]
    assert [(h.giver, h.taker, h.quantity) for h in evaluation.hand_overs] == [("Van", "Fast", 6.5)]
    assert (evaluation.revenue, evaluation.purchases) == (725, 185)
    assert (evaluation.driving_cost, evaluation.fixed_cost) == (140 + 2 * 140, 30)
    assert evaluation.profit == 90
    assert evaluation.feasible


@pytest.mark.parametrize(
    ("day", "rule"),
    [
        (replace(DAY, budget=184.99999), "budget"),
        (replace(DAY, budget=0), "budget"),
        (with_order("A", quantity=5.50001, buy_price=0), "capacity"),
        (with_order("B", delivery=Stop("-60", close=557.99999)), "window"),
        (with_order("B", pickup=Stop("50", truck="Fast")), "pin"),
        (with_order("B", excluded=True), "excluded"),
        (replace(DAY, dock=replace(DAY.dock, close=629.99999)), "shift"),
    ],
)
def test_each_rule_is_named(day, rule):
    assert rules_broken(day) == [rule]


def test_limits_may_be_met_exactly():
    assert rules_broken(replace(DAY, budget=185, dock=replace(DAY.dock, close=630))) == []
    assert rules_broken(with_order("B", delivery=Stop("-60", close=558 - 5e-7))) == []
    assert rules_broken(with_order("A", quantity=5.5 + 5e-7, buy_price=0)) == []
    dock = replace(DAY.dock, close=630 - 5e-7)
    assert rules_broken(replace(DAY, budget=185 - 5e-7, dock=dock)) == []


@pytest.mark.parametrize(("lat", "lon"), [(90, 180), (-90, -180)])
def test_a_value_may_be_at_either_end_of_its_range(lat, lon):
    def wrong_fields(factor):
        place = Place("Dock", lat=lat * factor, lon=lon * factor)
        return [problem.field for problem in validate(Instance(Dock("Dock"), (place,)))]

    assert (wrong_fields(1), wrong_fields(1.000001)) == ([], ["lat", "lon"])


@pytest.mark.parametrize(
    ("routes", "rules"),
    [
        ([Route("Ghost", ("A",), ("A",))], ["unknown"]),
        ([Route("Van", ("Z",), ())], ["unknown"]),
        ([Route("Van", ("A", "A"), ("A",))], ["duplicate"]),
        ([Route("Van", ("A",), ("A",)), Route("Van", ("B",), ("B",))], ["duplicate"]),
        ([Route("Van", ("A",), ())], ["one-sided"]),
        ([Route("Van", (), ("A",))], ["one-sided"]),
    ],
)
def test_a_malformed_plan_is_judged_not_refused(routes, rules):
    assert rules_broken(DAY, Plan(tuple(routes))) == rules


def test_a_required_order_must_be_served():
    assert rules_broken(with_order("A", required=True), Plan()) == ["required"]


def test_a_missing_road_is_named_with_its_places():
    plan = Plan((Route("T1", ("gain",), ("gain",)),))
    [violation] = evaluate(cases.one_way_street(), plan).violations
    assert says(violation.message, "T1", "no road", "from 0", "to 20")


def test_degrees_use_great_circles():
    places = (Place("Equator", lat=0, lon=10), Place("Pole", lat=90, lon=0))
    day = Instance(Dock("Pole"), places, detour=1.5)
    assert km_between(day, "Equator", "Pole") == pytest.approx(1.5 * 6371.0088 * math.pi / 2)


def test_road_minutes_replace_the_speed():
    table = np.array([[0.0, 10], [30, 0]])
    day = Instance(Dock("a"), (Place("a"), Place("b")), roads=Roads(("a", "b"), table, table * 2))
    assert minutes_between(day, "b", "a", Truck("T", 1, speed=5, time_factor=1.5)) == 90


@pytest.mark.parametrize("seed", range(30))
def test_tables_agree_with_single_legs(seed):
    day = random_tiny_day(seed)
    names, truck = [place.id for place in day.places], day.trucks[0]
    km, drive = travel_tables(day, names, names)
    for (row, column), cell in np.ndenumerate(km):
        leg_km = km_between(day, names[row], names[column])
        leg_minutes = minutes_between(day, names[row], names[column], truck)
        expected = [math.inf] * 2 if math.isinf(leg_km + leg_minutes) else [leg_km, leg_minutes]
        assert [cell, drive[row, column] * pace(day, truck)] == pytest.approx(expected, abs=1e-8)


def test_an_order_with_an_obstacle_is_in_no_plan():
    reasons = set()
    for seed in range(300):
        day = random_tiny_day(seed)
        for order in day.orders:
            if not order.excluded and (obstacle := Obstacles(day).of(order)):
                reasons.add(obstacle.reason)
                orders = tuple(replace(other, required=other is order) for other in day.orders)
                assert best_profit(replace(day, orders=orders)) is None, (seed, obstacle)
    assert reasons == {"capacity", "time", "road", "budget"}


def test_wording():
    assert [clock(485), clock(1439.7), clock(1530)] == ["08:05", "00:00 (+1)", "01:30 (+1)"]
    assert [money(-0.001), money(1234.5), number(1200), number(7.5)] == [
        "0.00",
        "1,234.50",
        "1,200",
        "7.5",
    ]
    assert [listing("A"), listing("ABC"), listing("ABCD", 2)] == [
        "A",
        "A, B and C",
        "A, B and 2 more",
    ]
