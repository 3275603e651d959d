"""What rules an order out stays a proof on days with rounds and yards."""

import math
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from dockplan import Dock, NoPlanError, Order, Roads, Stop
from dockplan.model.checking.obstacles import Obstacles
from dockplan.reasons.no_plan import refuse_hopeless_day
from support.days import rounds_day, stock, tiny_rounds_day
from support.rounds_brute_force import best_rounds_profit
from support.wording import says


def can_be_served(day, order):
    orders = tuple(replace(each, required=each is order) for each in day.orders)
    return best_rounds_profit(replace(day, orders=orders)) is not None


def test_no_order_that_some_plan_serves_is_ruled_out():
    reasons = Counter()
    for day in map(tiny_rounds_day, range(250)):
        obstacles = Obstacles(day)
        for order in day.orders:
            if found := obstacles.of(order):
                assert not can_be_served(day, order), (day.name, found)
                reasons[found.reason] += 1
    assert reasons["time"] > 40 and reasons["road"] > 3


EARLY = Order("A", 1, Stop("40", close=310), Stop("-10"))
HOURS = Dock("0", 360, 450)


@pytest.mark.parametrize(
    ("order", "truck", "worse", "figures"),
    [
        (EARLY, {"start_place": "50", "start": 300}, {"start": 301}, ("05:10", "05:11")),
        (
            stock("A", "200"),
            {"ends_at_last_stop": True, "end": 560},
            {"end": 559},
            ("09:20", "09:19"),
        ),
        (stock("A", "200"), {"end_place": "210", "end": 570}, {"end": 569}, ("09:30", "09:29")),
        (
            stock("A", "10"),
            {"start_place": "25", "max_driving_minutes": 45},
            {"max_driving_minutes": 44},
            ("45 min", "44 min"),
        ),
        (
            Order("A", 1, Stop("40"), Stop("0", by_others=True)),
            {"start_place": "50", "end_place": "50", "start": 400},
            {"start": 401},
            ("dock", "07:31", "07:30"),
        ),
    ],
)
def test_an_order_is_ruled_out_from_the_minute_that_it_is_impossible(order, truck, worse, figures):
    day = rounds_day([order], HOURS, **truck)
    assert Obstacles(day).of(order) is None and can_be_served(day, order)
    day = rounds_day([order], HOURS, **truck | worse)
    assert says(Obstacles(day).of(order).detail, *figures) and not can_be_served(day, order)


def test_the_only_road_to_a_pickup_may_lead_past_a_delivery():
    no, order = math.inf, Order("B", 1, Stop("20"), Stop("0", by_others=True))
    roads = Roads(("0", "10", "20"), np.array([[0, 5, no], [5, 0, 5], [5, no, 0]], float))
    day = replace(rounds_day([stock("A", "10"), order]), roads=roads)
    assert Obstacles(day).of(order) is None and can_be_served(day, order)
    once = replace(day, trucks=(replace(day.trucks[0], max_rounds=1),))
    assert Obstacles(once).of(order).reason == "road"


def test_the_fleet_holds_its_capacity_in_each_round():
    orders = [replace(stock(name, "10"), required=True) for name in "ABC"]
    refuse_hopeless_day(rounds_day(orders, max_rounds=3), lambda: False)
    with pytest.raises(NoPlanError, match=r"30 units.* 20 in all their rounds"):
        refuse_hopeless_day(rounds_day(orders), lambda: False)
