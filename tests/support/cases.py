"""Small days worked out by hand, each with its best profit (None: there is no plan)."""

import math

import numpy as np

from dockplan.model.day.instance import Dock, Order, Stop, Truck
from dockplan.model.day.roads import Roads
from support.days import line_day


def relay(closes):
    """Early is back at 08:40 and unloads 6 until 08:56; Late loads until 09:12, arrives 09:37."""
    order = Order("A", 6, Stop("40", 480, 480), Stop("-25", close=closes), 20, 70)
    return line_day([order], [Truck("Early", 9, end=525), Truck("Late", 9, start=500)])


def left_out_for_four_reasons():
    def order(name, quantity, buy, sell, delivery):
        return Order(name, quantity, Stop("15"), delivery, buy, sell)

    return line_day(
        [
            order("heavy", 34, 1, 50, Stop("-15")),
            order("far", 4, 1, 500, Stop("-300", close=600)),
            order("thin", 2, 10, 12, Stop("-90")),
            order("dear", 8, 400, 800, Stop("-15")),
            order("good", 6, 30, 80, Stop("-15")),
        ],
        budget=2000,
    )


def one_way_street():
    """20 can be reached only from 10, so the order that loses 4 opens the way to the other."""
    no = math.inf
    km = [[0, 7, 8, no], [7, 0, no, no], [no, no, 0, 9], [6, no, no, 0]]
    orders = [
        Order("loss", 1, Stop("5"), Stop("10"), 9, 5),
        Order("gain", 2, Stop("5"), Stop("20"), 10, 60),
    ]
    return line_day(orders, roads=Roads(("0", "5", "10", "20"), np.array(km, float)))


def pinned_and_required():
    """Dear fetches A (2 × 24), Cheap fetches C (16) and delivers both (60)."""
    orders = [
        Order("A", 5, Stop("12", truck="Dear"), Stop("-30"), 10, 60),
        Order("B", 5, Stop("12"), Stop("-30"), 10, 90, excluded=True),
        Order("C", 2, Stop("-8"), Stop("-20"), 12, 7, required=True),
    ]
    return line_day(orders, [Truck("Cheap", 10), Truck("Dear", 10, cost_per_km=2)])


def past_midnight():
    orders = [
        Order("A", 5, Stop("30", 1400, 1460), Stop("-45", 1600), 5, 45),
        Order("B", 5, Stop("35"), Stop("-50", close=1580), 5, 45),
    ]
    return line_day(orders, dock=Dock("0", 1200, 1750, 10, 1))


def group(size):
    orders = [Order(f"O{i}", 1, Stop("0"), Stop("0"), 1, 4) for i in range(size)]
    return line_day(orders, [Truck("T1", 5, fixed_cost=13)])


def decimal_loads():
    def order(name, quantity, price):
        return Order(name, quantity, Stop("4"), Stop("-4"), 0, price)

    orders = [order("A", 0.7, 100), order("B", 0.1, 100), order("C", 0.801, 1000)]
    return line_day(orders, [Truck("T1", 0.8)])


def required_too_big():
    return line_day([Order("A", 34, Stop("5"), Stop("-5"), required=True)])


def required_in_two_places_at_once():
    orders = [
        Order("East", 1, Stop("60", 480, 490), Stop("5"), required=True),
        Order("West", 1, Stop("-60", 480, 490), Stop("5"), required=True),
    ]
    return line_day(orders)


CASES = {
    "hand-over just in time": (relay(577), 300 - 80 - 50),
    "hand-over a minute late": (relay(576), 0),
    "four reasons": (left_out_for_four_reasons(), 300 - 60),
    "one-way street": (one_way_street(), 96 - 14 - 23),
    "pinned and required": (pinned_and_required(), 250 - 10 - 48 - 16 - 60),
    "past midnight": (past_midnight(), 400 - 70 - 100),
    "a group pays the fixed cost": (group(5), 2),
    "a smaller group does not": (group(4), 0),
    "decimal loads": (decimal_loads(), 80 - 16),
    "required but too big": (required_too_big(), None),
    "required in two places at once": (required_in_two_places_at_once(), None),
}
