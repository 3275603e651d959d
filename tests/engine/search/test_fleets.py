"""Full and mixed fleets, and long tours."""

import math
import random
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from dockplan import Dock, Instance, Limits, Order, Place, Plan, Route, Stop, Truck, solve
from dockplan.kernel.lns.packing import Packer
from dockplan.search.job import Job
from dockplan.search.lns.moves import lns_moves
from dockplan.search.lns.parameters import LnsParameters
from dockplan.search.lns.scales import scales_of
from dockplan.search.lns.team import team_for
from support.days import line_day


def deliveries(points, quantities, trucks):
    places = (Place("Dock", 0, 0), *(Place(f"P{n}", *point) for n, point in enumerate(points)))
    orders = (
        Order(f"O{n}", quantity, Stop("Dock", by_others=True), Stop(f"P{n}"), required=True)
        for n, quantity in enumerate(quantities)
    )
    return Instance(Dock("Dock"), places, tuple(trucks), tuple(orders))


@pytest.mark.parametrize(("trucks", "measure"), [(4, "quantity"), (10, "quantity"), (6, "weight")])
def test_a_fleet_that_is_full_to_the_last_kg_gets_a_plan(trucks, measure):
    chance = random.Random(trucks)
    kg = [chance.randint(300, 3000) for _ in range(30)]
    loads = [sum(kg[truck::trucks]) for truck in range(trucks)]
    fleet = [Truck(f"T{n}", load, max_weight=load) for n, load in enumerate(loads)]
    day = deliveries([(chance.random() * 50, chance.random() * 50) for _ in kg], kg, fleet)
    orders = (replace(o, pickup=Stop(f"P{29 - n}")) for n, o in enumerate(day.orders))
    if measure == "weight":
        orders = (replace(order, quantity=1, weight=order.quantity) for order in orders)
    result = solve(replace(day, orders=tuple(orders)), limits=Limits(iterations=4000), threads=1)
    assert (result.evaluation.feasible, len(result.evaluation.served)) == (True, 30)


@pytest.mark.parametrize("seed", range(40))
def test_the_packer_finds_a_packing_exactly_when_there_is_one(seed):
    chance = np.random.default_rng(seed)
    size, may_take = chance.integers(1, 9, (6, 3)) * 1.0, chance.random((3, 6)) < 0.9
    room = np.ceil(size.sum(axis=0) * chance.uniform(0.33, 0.5, (3, 3)))

    def fits(holder):
        loads = [size[np.equal(holder, truck)].sum(axis=0) for truck in range(3)]
        return (loads <= room).all() and may_take[holder, range(6)].all()

    found = Packer(size, room.copy(), may_take.astype(np.int32)).pack(10**6)
    assert any(fits(list(holder)) for holder in product(range(3), repeat=6)) == (found is not None)
    assert found is None or fits(found)


def test_vans_give_way_to_the_trucks_that_carry_most_cheaply():
    """Three far towns of 12 units each: a truck for each costs 3 × (300 + 200)."""
    towns = [(100, 0), (0, 100), (-100, 0)]
    kinds = [(2, 60), (12, 300), (36, 2000)]
    fleet = [
        Truck(f"T{k}-{n}", size, fixed_cost=cost)
        for k, (size, cost) in enumerate(kinds)
        for n in range(20)
    ]
    day = deliveries(towns * 12, [1] * 36, fleet)
    assert solve(day, limits=Limits(iterations=1000), threads=1).profit == pytest.approx(-1500)
    moves = lns_moves(Job(day, Limits(iterations=200)), LnsParameters())
    assert "Change the fleet" in {move.operator for move in moves}


def test_a_long_tour_goes_round_the_circle():
    angles = [2 * math.pi * n / 201 for n in range(1, 201)]
    random.Random(0).shuffle(angles)
    points = [(50 * math.cos(angle) - 50, 50 * math.sin(angle)) for angle in angles]
    day = deliveries(points, [1] * 200, [Truck("T1", 200), Truck("T2", 200)])
    result = solve(day, limits=Limits(iterations=3000), threads=1)
    assert result.profit == pytest.approx(-201 * 100 * math.sin(math.pi / 201))


def test_one_change_of_fleet_puts_many_vans_on_a_truck():
    """The vans cost 20 × (100 + 400), and the truck 9,550 + 400: it must take both sides whole."""
    fleet = [Truck(f"V{n}", 1, fixed_cost=100) for n in range(20)]
    day = deliveries([(100, 0)] * 20, [1] * 20, [*fleet, Truck("Big", 20, fixed_cost=9550)])
    day = replace(day, orders=tuple(replace(order, pickup=order.delivery) for order in day.orders))
    vans = Plan(tuple(Route(f"V{n}", (f"O{n}",), (f"O{n}",)) for n in range(20)))
    result = solve(day, limits=Limits(iterations=1000), threads=1, start=vans)
    assert result.profit == pytest.approx(-9950)


@pytest.mark.parametrize(("trucks", "budget", "worth"), [(2, math.inf, 30), (2, 25, 0), (6, 99, 0)])
def test_room_is_worth_what_the_best_order_left_behind_earns(trucks, budget, worth):
    orders = [Order(f"O{n}", 5, Stop("0"), Stop("0"), 2, 12 + 10 * n) for n in range(7)]
    day = line_day(orders, [Truck(f"T{n}", 10) for n in range(trucks)], budget=budget)
    team = team_for(Job(day, Limits(iterations=100)), LnsParameters())
    team.members[0].build()
    assert scales_of(team.kernel, team.members[0].solution).room == pytest.approx(worth)
