"""Improving a plan moves a stop only where that pays, and leaves locked tours alone."""

from dataclasses import replace

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import dockplan
from dockplan import InputError, Limits, NoPlanError, Order, Plan, Route, Stop, Truck, evaluate
from dockplan.insight.changes import changes_between, sheet_marks
from dockplan.insight.edits import with_lock
from dockplan.model.plan.routes import is_same
from dockplan.model.under_way.commitments import NO_COMMITMENTS
from dockplan.search.steadiness import on_usual_trucks
from support.days import SHARED, line_day, needs_shared, rough_site_day
from support.desk import DESK_DAY, DESK_PLAN
from support.wording import each_says, says

FLEET = [Truck(f"T{n}", 10) for n in (1, 2, 3, 4)]


def improved(day, start, iterations=3000, **options):
    return dockplan.replan(day, start, limits=Limits(iterations=iterations), threads=1, **options)


def from_stock(name, place, quantity=10):
    return Order(name, quantity, Stop("0", by_others=True), Stop(place), sell_price=100)


def deliveries(**tours):
    return Plan(tuple(Route(truck, (), tuple(tour)) for truck, tour in tours.items()))


@pytest.mark.parametrize("method", ["lns", "sa", "exact"])
def test_a_plan_that_cannot_be_beaten_comes_back_as_it_was(method):
    orders = [Order(name, 5, Stop("10"), Stop("-10"), sell_price=100) for name in "ABCD"]
    start = Plan((Route("T2", ("D", "A"), ("A", "D")), Route("T4", ("B", "C"), ("B", "C"))))
    found = dockplan.solve(line_day(orders, FLEET), method, Limits(iterations=300), start=start)
    assert found.plan == start


def test_one_tour_is_mended_and_the_others_keep_their_trucks_and_times():
    tangled = [
        from_stock(name, place, 3) for name, place in zip("ABC", ("30", "10", "20"), strict=True)
    ]
    day = line_day([*tangled, from_stock("D", "-40"), from_stock("E", "-50")], FLEET)
    start = deliveries(T3="ABC")
    late = (
        Route("T4", (), ("D",), load=500, leave=520),
        Route("T1", (), ("E",), load=400, leave=430),
    )
    found = improved(day, Plan((*start.routes, *late)))
    routes = {route.truck: route for route in found.plan.routes}
    assert found.evaluation.km == 60 + 80 + 100 and set(routes["T3"].deliveries) == set("ABC")
    assert is_same(Plan((routes["T4"], routes["T1"])), Plan(late))


def test_equal_trucks_are_given_back_their_days_and_others_are_not():
    day = line_day([from_stock(name, "10") for name in "ABC"], [*FLEET[:2], Truck("Big", 20)])
    usual, swapped = deliveries(T1="A", T2="B", Big="C"), deliveries(T1="B", T2="C", Big="A")
    assert on_usual_trucks(day, swapped, usual, NO_COMMITMENTS) == deliveries(
        T1="C", T2="B", Big="A"
    )


def test_the_fewest_changes_forgo_a_small_gain_but_serve_a_late_order():
    orders = [from_stock("A", "50", 5), from_stock("B", "-50", 5), from_stock("C", "-2", 1)]
    day = line_day([*orders, from_stock("Late", "40", 1)], FLEET[:2])
    start = deliveries(T1="CA", T2="B")
    steady, best = improved(day, start, fewest_changes=True), improved(day, start)
    assert steady.plan.carriers("delivery") == {"C": "T1", "A": "T1", "B": "T2", "Late": "T1"}
    assert best.plan.carriers("delivery")["C"] == "T2" and best.profit == steady.profit + 4


@needs_shared
def test_the_day_on_which_trucks_used_to_swap():
    folder = SHARED / "faults" / "days"
    day = dockplan.load(folder / "improve-reshuffles.json")
    start = dockplan.load_plan(folder / "improve-reshuffles.start.json")
    found = improved(day, start, 20_000)
    assert (
        set(found.plan.routes) == set(start.routes)
        or found.profit > evaluate(day, start).profit + 0.01
    )


@given(
    st.integers(0, 10_000), st.sampled_from([("pickup",), ("delivery",), ("pickup", "delivery")])
)
def test_a_locked_tour_stays_as_it_is(seed, sides):
    day = rough_site_day(seed, orders=9)
    day = replace(day, orders=tuple(replace(order, required=False) for order in day.orders))
    poor = dockplan.solve(day, limits=Limits(iterations=0), threads=1).plan
    assume(poor.routes)
    start = with_lock(poor, poor.routes[0].truck, sides, True)
    found = improved(day, start, 200)
    for side in start.routes[0].locked:
        [route] = (route for route in found.plan.routes if route.truck == start.routes[0].truck)
        assert route.tour(side) == start.routes[0].tour(side) and side in route.locked
    assert found.evaluation.feasible and found.profit >= evaluate(day, start).profit - 1e-6


def test_the_other_stops_of_a_locked_tour_are_still_planned():
    locked = Plan((Route("T3", ("B", "C", "D"), (), locked=("pickup",)),))
    found = improved(DESK_DAY, locked)
    assert found.evaluation.served == set("ABCD")
    assert next(r for r in found.plan.routes if r.truck == "T3").pickups == ("B", "C", "D")


def test_a_lock_that_cannot_be_kept_is_named():
    too_full = Plan((Route("T1", ("A", "B", "C"), ("A", "B", "C"), locked=("pickup",)),))
    with pytest.raises(NoPlanError, match=r"locked(.|\n)*T1 carries 12"):
        improved(DESK_DAY, too_full)
    with pytest.raises(InputError, match="sa cannot keep locked tours"):
        dockplan.solve(DESK_DAY, "sa", start=with_lock(DESK_PLAN, "T1", ["pickup"], True))


def test_the_changes_are_listed_for_those_whose_sheets_change():
    day = replace(DESK_DAY, currency="€")
    first, second = DESK_PLAN.routes
    new = Plan((first, replace(second, deliveries=("C",)), Route("T3", (), ("B",))))
    before, after = evaluate(day, DESK_PLAN), evaluate(day, new)
    changes = changes_between(day, before, after)
    # T2 drives 80 km in place of 120, and T3 another 100 with its fixed cost of 50.
    assert says(changes.earnings, "falls", "€110.00", "€840.00", "€730.00")
    assert says(changes.extent, "1 stop", "another truck", "3", "sheets")
    assert each_says(changes.by_truck["T1"], ["Unloads B", "T3"])
    assert says(changes.by_truck["T2"][0], "delivery", "B", "Southeast", "to T3")
    assert each_says(
        changes.by_truck["T3"],
        ["drives", "08:35"],
        ["New delivery", "B", "Southeast", "09:40", "from T2"],
    )
    turned = evaluate(day, Plan((first, replace(second, deliveries=("C", "B")))))
    old_marks, new_marks = sheet_marks(day, before), sheet_marks(day, turned)
    assert [truck for truck in old_marks if old_marks[truck] != new_marks[truck]] == ["T2"]
    assert list(changes_between(day, before, turned).by_truck) == ["T2"]
