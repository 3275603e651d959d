import math
import random
from itertools import pairwise

import pytest

from dockplan import Incident, Plan, Route, evaluate
from dockplan.insight.slots import with_stop
from dockplan.model.checking.timing import Driver
from dockplan.model.day.instance import SIDES
from dockplan.model.day.travel import leg_between
from dockplan.model.plan.grouping import truck_day_of
from dockplan.model.plan.schedule import TruckDay
from dockplan.model.under_way.commitments import Commitments
from dockplan.model.under_way.incidents import under_way
from dockplan.reasons.insertions import Slot
from support.days import rough_site_day
from support.site_day import SITE_DAY, SITE_PLAN


def story(plan, truck):
    steps = evaluate(SITE_DAY, plan).truck_by_id[truck].steps
    return [(step.kind, step.start, step.end, step.place) for step in steps]


def test_the_steps_of_a_hand_worked_day():
    assert story(SITE_PLAN, "Early") == [
        ("drive", 450, 480, "Mill"),
        ("check in", 480, 490, "Mill"),
        ("serve", 490, 500, "Mill"),
        ("drive", 500, 530, "Depot"),
        ("unload", 530, 545, "Depot"),
    ]
    assert story(SITE_PLAN, "Late") == [
        ("load", 545, 563, "Depot"),
        ("drive", 563, 683, "Shop"),
        ("break", 683, 713, None),
        ("drive", 713, 743, "Shop"),
        ("wait", 743, 780, "Shop"),
        ("serve", 780, 780, "Shop"),
        ("drive", 780, 780, "Shop"),
        ("serve", 780, 780, "Shop"),
        ("drive", 780, 870, "Depot"),
        ("break", 870, 900, None),
        ("drive", 900, 960, "Depot"),
    ]


def test_a_step_has_its_goods_its_door_and_its_legs_km():
    late = evaluate(SITE_DAY, SITE_PLAN).truck_by_id["Late"]
    load = late.steps[0]
    assert (load.orders, load.quantity, load.door, load.waits_for) == (("A", "B"), 8, 2, "Early")
    served = [(step.orders, step.quantity, step.load) for step in late.steps_of("serve")]
    assert served == [(("A",), 5, 3), (("B",), 3, 0)]
    assert [(step.origin, step.km, step.driven) for step in late.steps_of("drive")] == [
        ("Depot", 0, 120),
        ("Depot", 150, 150),
        ("Shop", 0, 150),
        ("Shop", 0, 240),
        ("Shop", 150, 300),
    ]


def test_a_hold_up_splits_a_drive_and_a_breakdown_ends_the_list():
    plan = under_way(SITE_DAY, SITE_PLAN, 830, [Incident("Late", 800, 20), Incident("Late", 830)])
    assert story(plan, "Late")[-3:] == [
        ("drive", 780, 800, "Depot"),
        ("held up", 800, 820, None),
        ("drive", 820, 830, "Depot"),
    ]
    assert evaluate(SITE_DAY, plan).truck_by_id["Late"].km == 150


def test_steps_group_into_rounds_where_a_delivery_leads_straight_to_a_pickup():
    driver = Driver(SITE_DAY, SITE_DAY.truck_by_id["Late"], 480)
    driver.handle("load", ["B"], None)
    driver.make_stops("delivery", ["B"])
    driver.round = 2
    driver.make_stops("pickup", ["A"])
    driver.end_tour("Depot")
    driver.handle("unload", ["A"], None)
    day = truck_day_of(driver.steps, None)
    tours = [(tour.round, tour.side, tour.departure, tour.back, tour.km) for tour in day.tours]
    assert tours == [(1, "delivery", 493, 643, 150), (2, "pickup", 643, 873, 210)]
    assert [(step.round, step.kind) for step in day.handlings] == [(1, "load"), (2, "unload")]
    assert (day.start, day.end, day.km, day.driving_minutes) == (480, 888, 360, 360)


def random_plan(day, rng):
    """Any plan, good or bad, and in half of the cases under way."""
    tours = {truck.id: ([], []) for truck in day.trucks}
    for order in day.orders:
        for side in order.own_sides:
            tours[rng.choice([*tours])][SIDES.index(side)].append(order.id)

    def route(truck, pickups, deliveries):
        times = [rng.choice([None, rng.uniform(at, at + 300)]) for at in (300, 400, 500, 600)]
        breaks = tuple(rng.uniform(300, 1200) for _ in range(rng.randint(0, 2)))
        return Route(truck, tuple(pickups), tuple(deliveries), *times, breaks)

    plan = Plan(tuple(route(truck, *pair) for truck, pair in tours.items()))
    now = rng.uniform(400, 1100)
    incidents = [Incident("T1", now - rng.uniform(0, 90), 40), Incident(rng.choice([*tours]), now)]
    return under_way(day, plan, now, incidents) if rng.random() < 0.5 else plan


@pytest.fixture(scope="module")
def driven():
    """Each truck's day in 150 random plans, with its instance and its route."""
    days = []
    for seed in range(150):
        instance = rough_site_day(seed, 6, 3)
        plan = random_plan(instance, random.Random(seed))
        for day in evaluate(instance, plan).trucks:
            days.append((instance, *plan.routes_by_truck[day.truck], day))
    assert len({step.kind for _, _, day in days for step in day.steps}) == 8
    return days


def test_the_steps_leave_no_gap_in_time_or_place(driven):
    for instance, _, day in driven:
        assert day.steps[-1].end == day.end
        assert all(math.isclose(a.end, b.start, abs_tol=1e-6) for a, b in pairwise(day.steps))
        here = instance.dock.place
        for step in day.steps:
            assert step.start <= step.end
            assert (step.truck, step.round) == (day.truck, 1)
            if step.kind == "drive":
                assert here in (step.origin, step.place)
                here = step.place
            else:
                assert step.place == here or (step.is_pause and step.place is None)


def test_the_steps_agree_with_the_route_the_roads_and_the_released_attributes(driven):
    for instance, route, day in driven:
        truck, dock, legs = instance.truck_by_id[day.truck], instance.dock.place, []
        for side, kind in zip(SIDES, ("unload", "load"), strict=True):
            served = [step for step in day.steps_of("serve") if step.side == side]
            assert tuple(step.order for step in served) == route.tour(side)
            visits = day.tour(side).visits if served else ()
            assert [(v.place, v.start, v.departure, v.load) for v in visits] == [
                (step.place, step.start, step.end, step.load) for step in served
            ]
            handlings = filter(None, [day.handling(side)])
            assert [(work.start, work.end, work.orders, work.door) for work in handlings] == [
                (step.start, step.end, step.orders, step.door) for step in day.steps_of(kind)
            ]
            places = [dock, *(step.place for step in served), dock]
            legs += [leg_between(instance, *leg, truck) for leg in pairwise(places)]
        assert [rest.start for rest in day.breaks] == [s.start for s in day.steps_of("break")]
        if day.out_of_service is None and math.isfinite(day.end):
            km, minutes = map(sum, zip(*legs, strict=True))
            drives = day.steps_of("drive")
            assert [sum(step.km for step in drives), day.km] == pytest.approx([km, km])
            spent = sum(step.end - step.start for step in drives)
            assert [spent, day.driving_minutes] == pytest.approx([minutes, minutes])


def test_a_trucks_day_that_a_program_makes_without_steps_has_its_figures():
    day = evaluate(SITE_DAY, SITE_PLAN).truck_by_id["Early"]
    made = TruckDay("Early", day.pickup, day.unloading, None, None, None)
    assert (made.start, made.end, made.km) == (450, 545, 60)


def test_no_second_route_of_a_truck_is_dropped_in_silence():
    plan = Plan((Route("Early", ("A",)), Route("Early", (), ("A",))))
    assert under_way(SITE_DAY, plan, 0).routes == plan.routes
    assert Commitments(now=0).applied_to(plan).routes == plan.routes
    assert with_stop(plan, "B", "delivery", Slot("Late", 0)).routes[:2] == plan.routes
