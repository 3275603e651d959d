"""Among plans of the same profit, the one that a dispatcher would pick."""

import math
from dataclasses import replace
from itertools import groupby

import pytest

import dockplan
from dockplan import Dock, Instance, Limits, Order, Place, Stop, Truck
from support.days import line_day

SEEDS = range(4)


def solved(day, seed, method="lns"):
    return dockplan.solve(day, method, Limits(iterations=3000), seed, threads=1).evaluation


def job(name, pickup, delivery, quantity=1):
    stops = (Stop(stop) if isinstance(stop, str) else stop for stop in (pickup, delivery))
    return Order(name, quantity, *stops, required=True)


@pytest.mark.parametrize("paid_trucks", [0, 1])
def test_a_truck_on_a_day_rate_still_takes_the_short_way(paid_trucks):
    ring = [
        Place(str(n), 40 * math.cos(n * math.pi / 8), 40 * math.sin(n * math.pi / 8))
        for n in range(16)
    ]
    orders = [job(f"O{n}", "0", str(n * 7 % 16)) for n in range(1, 16)]
    pinned = [job("P", Stop("Far", truck="Paid"), Stop("Far", truck="Paid"))] * paid_trucks
    trucks = Truck("Free", 20, cost_per_km=0, fixed_cost=300), Truck("Paid", 20, cost_per_km=3)
    evaluation = solved(
        Instance(Dock("0"), (*ring, Place("Far", 90, 0)), trucks, (*orders, *pinned)), 0
    )
    assert evaluation.truck_by_id["Free"].km == pytest.approx(16 * 80 * math.sin(math.pi / 16))
    assert evaluation.profit == pytest.approx(-300 - paid_trucks * 3 * 4 * 50)


@pytest.mark.parametrize("method", ["lns", "exact", "ga"])
def test_a_truck_leaves_late_rather_than_wait(method):
    day = line_day([job("A", Stop("40", 640, 690), Stop("-25", 870, 1000))])
    [truck] = solved(day, 0, method).trucks
    assert (truck.pickup.departure, truck.delivery.departure) == (600, 845)


def test_a_paid_driver_leaves_at_the_last_minute_and_an_unpaid_one_with_an_hour_in_hand():
    day = line_day([job("A", Stop("40", 500, 690), Stop("-25", 870))])
    assert solved(day, 0).trucks[0].start == 590
    assert solved(replace(day, trucks=(Truck("T1", 9, cost_per_hour=1),)), 0).trucks[0].start == 650


@pytest.mark.parametrize(("longest_duty", "start"), [(780, 590), (260, 650)])
def test_a_limit_on_duty_takes_the_hour_in_hand_only_if_it_must(longest_duty, start):
    order = job("A", Stop("40", 500, 690), Stop("-25", 870))
    day = line_day([order], [Truck("T1", 9, max_duty_minutes=longest_duty)])
    assert solved(day, 0).trucks[0].start == start


@pytest.mark.parametrize("seed", SEEDS)
def test_a_tour_runs_the_way_round_that_ends_sooner(seed):
    places = Place("Dock", 0, 0), Place("A", 20, 0), Place("B", 20, 20), Place("C", 0, 20)
    orders = [job(name, "Dock", Stop(name, 700 * (name == "A"), None, 45)) for name in "ABC"]
    [truck] = solved(Instance(Dock("Dock"), places, (Truck("T1", 9),), tuple(orders)), seed).trucks
    assert ([visit.place for visit in truck.delivery.visits], truck.end) == (["C", "B", "A"], 765)


@pytest.mark.parametrize("seed", SEEDS)
def test_one_call_at_a_place_and_the_nearer_first(seed):
    orders = [job(f"{place}-{n}", "-5", place) for n in range(3) for place in ("35", "8", "21")]
    visits = solved(line_day(orders), seed).trucks[0].delivery.visits
    assert [place for place, _ in groupby(visit.place for visit in visits)] == ["8", "21", "35"]


@pytest.mark.parametrize("seed", SEEDS)
def test_goods_from_one_supplier_go_on_the_truck_that_delivers_them(seed):
    orders = [job(f"O{n}", "3", str((-1) ** n * (20 + n))) for n in range(12)]
    evaluation = solved(line_day(orders, [Truck(name, 6) for name in "ABC"]), seed)
    assert (len(evaluation.trucks), evaluation.hand_overs) == (2, ())


@pytest.mark.parametrize("method", ["lns", "exact"])
@pytest.mark.parametrize("seed", SEEDS[:2])
def test_the_smallest_truck_that_will_do(seed, method):
    trucks = [Truck("Artic", 33), Truck("Van", 4), Truck("Bike", 2), Truck("Rigid", 14)]
    evaluation = solved(line_day([job("A", "15", "-15", 3)], trucks), seed, method)
    assert [day.truck for day in evaluation.trucks] == ["Van"]
