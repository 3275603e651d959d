from dataclasses import replace

import pytest

import dockplan
from dockplan import Limits, NoPlanError, Order, Plan, Route, Stop, Truck
from dockplan.model.plan.routes import is_same
from dockplan.model.under_way.commitments import commitments_of
from dockplan.reasons.no_plan import refuse_broken_locks
from dockplan.search.timetable import Timekeeper
from support.days import line_day, rounds_day

ORDERS = [Order(name, 4, Stop("10"), Stop("-10"), sell_price=50) for name in "ABCD"]
DAY = rounds_day(ORDERS, max_rounds=3)
DAY = replace(DAY, trucks=(*DAY.trucks, Truck("T2", 10)))
FREE, LOCKED = (
    Route("T1", ("C",), ("C",)),
    Route("T1", ("A", "B"), ("B", "A"), locked=("delivery",)),
)
KEPT = commitments_of(DAY, Plan((FREE, LOCKED)))


def test_only_the_stops_of_the_locked_tour_are_bound():
    assert KEPT.carrier == {("A", "delivery"): "T1", ("B", "delivery"): "T1"}
    assert KEPT.is_fixed("A", "delivery") and not KEPT.is_fixed("C", "delivery")
    assert KEPT.allows("D", "delivery", "T1") and KEPT.allows("A", "pickup", "T2")
    assert not KEPT.allows("A", "delivery", "T2")
    [least] = KEPT.skeleton().routes
    assert (least, least.locked) == (Route("T1", (), ("B", "A")), ("delivery",))


def test_the_lock_goes_with_its_tour_to_another_round():
    moved = Plan((replace(LOCKED, locked=()), FREE, Route("T1", ("D",), ("D",))))
    assert not any(KEPT.broken_by(moved))
    assert [route.locked for route in KEPT.applied_to(moved).routes] == [("delivery",), (), ()]


@pytest.mark.parametrize("tours", [["AB"], ["BAC"], ["CBA"], ["B", "A"], ["B"], []])
def test_a_locked_tour_stays_whole_and_takes_no_other_stop(tours):
    [fault] = KEPT.broken_by(Plan(tuple(Route("T1", (), tuple(tour)) for tour in tours)))
    assert fault.truck == "T1" and "locked" in fault.message


def test_two_locked_tours_stay_two_and_leave_no_round_for_a_third():
    day = rounds_day(ORDERS, max_rounds=2)
    plan = Plan((replace(FREE, locked=("delivery",)), LOCKED))
    kept = commitments_of(day, plan)
    assert [route.deliveries for route in kept.skeleton().routes] == [("C",), ("B", "A")]
    assert not any(kept.broken_by(plan))
    assert any(kept.broken_by(Plan((Route("T1", (), ("C", "B", "A")),))))
    assert not kept.allows("D", "delivery", "T1") and kept.allows("D", "pickup", "T1")


def test_locked_tours_share_a_round_where_the_truck_has_too_few():
    plan = Plan((LOCKED, Route("T1", ("C",), locked=("pickup",))))
    kept = commitments_of(rounds_day(ORDERS, max_rounds=1, end_place="10"), plan)
    assert kept.skeleton().routes == (Route("T1", ("C",), ("B", "A")),)


def test_locks_are_refused_at_once_only_for_what_no_order_of_rounds_can_mend():
    plan = Plan((replace(FREE, locked=("delivery",)), LOCKED))
    urgent = replace(ORDERS[1], delivery=Stop("-10", close=400))
    day = rounds_day([ORDERS[0], urgent, ORDERS[2]])
    refuse_broken_locks(day, commitments_of(day, plan))
    day = rounds_day(ORDERS, capacity=7)
    with pytest.raises(NoPlanError, match="T1 carries 8"):
        refuse_broken_locks(day, commitments_of(day, plan))


def test_a_plan_under_way_keeps_its_times_and_stops_when_its_trucks_get_rounds():
    plan = Plan((replace(FREE, start=400), replace(LOCKED, leave=700)), now=500)
    kept = commitments_of(DAY, plan)
    assert is_same(Timekeeper(DAY, kept).best_timed(plan)[0], plan)
    assert not any(kept.broken_by(plan))
    more = plan.with_routes([*plan.routes, Route("T2", ("D",), ("D",))])
    assert "under way" in next(kept.broken_by(more)).message


def test_a_lock_on_no_stops_locks_nothing():
    day = line_day(ORDERS[:1], [Truck("T1", 10), Truck("T2", 10, fixed_cost=5)])
    plan = Plan((Route("T2", ("A",)), Route("T1", (), ("A",), locked=("pickup",))))
    result = dockplan.replan(day, plan, limits=Limits(iterations=300), threads=1)
    assert result.plan.routes == (Route("T1", ("A",), ("A",)),)
