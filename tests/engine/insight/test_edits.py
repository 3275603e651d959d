from dataclasses import replace

import pytest

from dockplan.insight.edits import PlanEditor, StopMove, move_into_gap, with_order, with_pin
from dockplan.insight.serve_anyway import serve_anyway
from dockplan.model.checking.rules import evaluate
from dockplan.model.errors import NoPlanError
from dockplan.model.plan.routes import Plan, Route
from dockplan.reasons.insertions import Slot
from dockplan.search.job import Limits
from support.brute_force import best_profit
from support.desk import DESK_DAY, DESK_PLAN


def preview(move, day=DESK_DAY, plan=DESK_PLAN):
    return PlanEditor(day, plan, evaluate(day, plan)).preview(move)


def test_a_stop_goes_to_the_best_position_of_another_truck():
    moved = preview(StopMove("B", "delivery", "T1"))
    assert set(moved.plan.routes[0].deliveries) == {"A", "B"}
    assert moved.profit_change == pytest.approx(-60 + 40)
    assert (moved.effect, moved.broken) == ("Profit −20.00", ())


def test_a_move_names_the_rule_that_it_breaks():
    moved = preview(StopMove("C", "pickup", "T1", 2))
    assert moved.plan.routes[0].pickups == ("A", "B", "C")
    assert moved.profit_change == pytest.approx(60 - 20)
    assert [fault.rule for fault in moved.broken] == ["capacity"]


def test_old_faults_are_not_blamed_on_a_move():
    overloaded = preview(StopMove("C", "pickup", "T1", 2)).plan
    moved = preview(StopMove("C", "delivery", "T2", 0), plan=overloaded)
    assert (moved.broken, moved.feasible) == ((), False)


def test_leaving_an_order_out_removes_both_stops():
    moved = preview(StopMove("C"))
    assert moved.plan.routes[1] == Route("T2", (), ("B",))
    assert moved.profit_change == pytest.approx(-300 + 60 + 20)


def test_an_order_comes_in_with_both_stops():
    moved = preview(StopMove("D", "pickup", "T2", 1))
    assert moved.plan.routes[1].pickups == ("C", "D")
    assert moved.feasible
    assert moved.profit_change == pytest.approx(20 - 60 - 60)


def test_an_unused_truck_costs_its_fixed_cost():
    assert preview(StopMove("C", "pickup", "T3")).profit_change == pytest.approx(-50)


def test_a_pin_holds_the_truck_and_leaves_the_position_free():
    day = with_pin(DESK_DAY, "B", "delivery", "T2")
    assert preview(StopMove("B", "delivery", "T2", 1), day).feasible
    assert [fault.rule for fault in preview(StopMove("B", "delivery", "T1"), day).broken] == ["pin"]
    assert with_pin(day, "B", "delivery", None) == DESK_DAY


@pytest.mark.parametrize(("gap", "tour"), [(0, "ABC"), (1, "ABC"), (2, "BAC"), (3, "BCA")])
def test_a_gap_is_counted_with_the_stop_still_in_its_tour(gap, tour):
    plan = Plan((Route("T1", tuple("ABC"), tuple("ABC")),))
    moved = preview(move_into_gap(plan, "A", "pickup", Slot("T1", gap)), plan=plan)
    assert moved.plan.routes[0].pickups == tuple(tour)


def test_serving_anyway_finds_the_best_plan_with_the_order():
    day = replace(DESK_DAY, trucks=DESK_DAY.trucks[:1])
    day = with_order(day, replace(day.order_by_id["D"], quantity=2, excluded=True))
    offer = serve_anyway(day, Plan((Route("T1", ("A", "B"), ("A", "B")),)), "D", Limits(None, 2000))
    assert offer.changes.profit_after == pytest.approx(best_profit(offer.instance))
    assert (offer.changes.dropped, offer.changes.added) == (("A",), ("C", "D"))
    assert f"Serving D costs {660 - offer.changes.profit_after:.2f}" in offer.describe()


def test_an_impossible_order_is_refused_with_the_reason():
    day = with_order(DESK_DAY, replace(DESK_DAY.order_by_id["D"], quantity=11))
    with pytest.raises(NoPlanError, match="largest truck"):
        serve_anyway(day, DESK_PLAN, "D", Limits(iterations=10))
