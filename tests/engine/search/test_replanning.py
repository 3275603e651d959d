"""Planning again from a time of day."""

import random
from dataclasses import replace

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import dockplan
from dockplan import Incident, InputError, Limits, NoPlanError, Order, Stop, Truck, evaluate
from dockplan.insight.edits import PlanEditor, StopMove, with_order
from dockplan.model.plan.routes import is_same
from dockplan.search.timetable import Timekeeper
from support.days import random_tiny_day, rough_site_day
from support.desk import DESK_DAY, DESK_PLAN
from support.site_day import SITE_DAY, SITE_PLAN
from support.under_way import begun, best_from
from support.wording import says

QUICK = {"limits": Limits(iterations=1500), "threads": 1}
# T1 leaves at 06:20 for A at 07:00 and B at 07:30, unloads B from 08:20 and delivers A at 09:05.
# T2 leaves at 07:35 for C, loads B from 08:35 and leaves at 08:50, for B at 09:40 and then C.
DAY = replace(DESK_DAY, orders=DESK_DAY.orders[:3])
PLAN = Timekeeper(DAY).timed(DESK_PLAN)


def replan(day, now, *incidents, plan=PLAN):
    return dockplan.replan(day, plan, now, incidents, fewest_changes=True, **QUICK)


def changed(day, name, **values):
    return with_order(day, replace(day.order_by_id[name], **values))


def half_planned(day, seed):
    """A plan that leaves some orders to come late, and a moment of its day."""
    rng = random.Random(seed)
    early = replace(day, orders=tuple(o for o in day.orders if rng.random() < 0.7))
    try:
        result = dockplan.solve(early, limits=Limits(iterations=200), threads=1)
    except NoPlanError:
        return None, 0
    days = result.evaluation.trucks
    if not days:
        return None, 0
    return result.plan, rng.uniform(min(d.start for d in days), max(d.end for d in days) - 60)


def test_it_finds_the_best_way_on_that_brute_force_does():
    improved = 0
    for seed in range(45):
        day = random_tiny_day(seed, 3, 2)
        day = replace(day, orders=tuple(replace(order, required=False) for order in day.orders))
        plan, now = half_planned(day, seed)
        if plan:
            found = dockplan.replan(day, plan, now - 60, **QUICK)
            assert found.profit == pytest.approx(best_from(day, plan, now - 60)), seed
            improved += found.plan != plan
    assert improved >= 3


@given(st.integers(0, 10_000), st.sampled_from([None, 25.0, "out of service"]))
def test_what_has_begun_stays_and_nothing_else_begins_before_now(seed, mishap):
    day = rough_site_day(seed, orders=9)
    day = replace(day, orders=tuple(replace(order, required=False) for order in day.orders))
    plan, now = half_planned(day, seed)
    assume(plan)
    truck = plan.routes[0].truck if mishap else None
    incidents = [Incident(truck, now, mishap if mishap == 25 else None)] if mishap else []
    before = evaluate(day, plan)
    found = dockplan.replan(day, plan, now, incidents, limits=Limits(iterations=150), threads=1)
    assert begun(found.evaluation, now, truck) == begun(before, now, truck)
    bought = {key[3] for key in begun(before, now, truck) if len(key) == 4}
    assert bought <= found.evaluation.served | {goods.order for goods in found.evaluation.stranded}
    if not mishap:
        assert found.status == "feasible" and found.profit >= before.profit - 1e-6


def test_a_late_order_joins_a_truck_that_is_still_picking_up():
    late = Order("E", 1, Stop("West"), Stop("East"), sell_price=100)
    found = replan(replace(DAY, orders=(*DAY.orders, late)), 425)
    # It lies on T2's way, and on T1's way home from B only by a detour of 20 km.
    assert found.evaluation.served == {"A", "B", "C", "E"} and found.profit >= 920
    assert found.plan.routes[0].pickups[:2] == ("A", "B") and found.plan.routes[0].start == 380


def test_a_cancelled_order_goes_unless_its_goods_are_bought():
    assert replan(changed(DAY, "C", excluded=True), 425).evaluation.served == {"A", "B"}
    day = changed(DAY, "A", excluded=True, buy_price=5)
    found = replan(day, 425)
    [goods] = found.evaluation.stranded
    assert (goods.order, goods.truck, found.evaluation.purchases) == ("A", None, 20)
    assert "A" in found.evaluation.truck_by_id["T1"].unloading.orders
    assert (found.status, found.evaluation.violations) == ("broken", ())
    [goods] = replan(day, 505).evaluation.stranded
    assert says(goods.message, "A", "cancelled too late", "bought", "on T1")


def test_bought_goods_are_delivered_even_at_a_loss():
    found = replan(changed(DAY, "A", sell_price=0, delivery=Stop("Northeast")), 425)
    assert "A" in found.evaluation.served


def test_a_hold_up_moves_all_that_follows_and_those_who_wait():
    days = replan(DAY, 460, Incident("T1", 460, 30)).evaluation.truck_by_id
    assert (days["T1"].pickup.back, days["T2"].loading.start) == (530, 545)
    assert [(held.start, held.end, held.place) for held in days["T1"].hold_ups] == [
        (460, 490, None)
    ]


def test_goods_that_cannot_be_on_time_are_as_little_late_as_can_be():
    day = changed(DAY, "B", delivery=Stop("Southeast", close=590, service_minutes=15))
    found = replan(day, 540, Incident("T2", 540, 40))
    [fault] = found.evaluation.violations
    assert says(fault.message, "T2", "delivery", "B", "10:20", "30 min after", "09:50")
    assert found.evaluation.served == {"A", "B", "C"}
    with pytest.raises(NoPlanError, match="30 min after it closes"):
        dockplan.solve(day, start=found.plan, **QUICK)


def test_a_break_falls_due_by_the_driving_that_is_past():
    found = replan(SITE_DAY, 600, Incident("Late", 600, 4), plan=SITE_PLAN)
    assert found.plan.routes[1].breaks[0] == 687 and found.status == "feasible"


def test_goods_on_a_broken_truck_are_named_and_its_other_stops_go_to_others():
    found = replan(DAY, 425, Incident("T1", 425))
    [goods] = found.evaluation.stranded
    assert says(goods.message, "A", "stranded", "T1", "out of service", "07:05")
    assert found.evaluation.served == {"B", "C"}
    broken = found.evaluation.truck_by_id["T1"]
    assert (broken.km, broken.end, broken.unloading, broken.delivery) == (40, 425, None, None)
    assert [item.detail for item in dockplan.explain_unserved(DAY, found.plan)] == [goods.message]


def test_goods_left_at_the_dock_by_a_broken_truck_are_taken_by_another():
    found = replan(DAY, 510, Incident("T2", 510), plan=DESK_PLAN)
    # T2 stands at the dock, so C can still be unloaded. T1 has unloaded B and cannot take it back.
    assert found.evaluation.served == {"A", "B", "C"} and not found.evaluation.stranded
    assert found.plan.carriers("delivery")["B"] == "T3"


def test_a_truck_that_is_added_later_starts_no_sooner_than_now():
    late = Order("E", 10, Stop("West"), Stop("East"), sell_price=100)
    day = replace(DAY, orders=(*DAY.orders, late), trucks=(*DAY.trucks, Truck("New", 10)))
    assert replan(day, 600).evaluation.truck_by_id["New"].start == 600


def test_a_day_that_has_lost_what_had_begun_is_refused():
    with pytest.raises(InputError, match="T1 had begun the pickup of A by 07:05"):
        replan(replace(DAY, orders=DAY.orders[1:]), 425)
    with pytest.raises(InputError, match="T1 had begun its day"):
        replan(replace(DAY, trucks=DAY.trucks[1:]), 425)
    assert replan(replace(DAY, orders=DAY.orders[:2]), 425).evaluation.served == {"A", "B"}
    with pytest.raises(InputError, match="07:00 is before 07:05"):
        replan(DAY, 420, plan=replan(DAY, 425).plan)


def test_an_edit_by_hand_cannot_change_the_past():
    found = replan(DAY, 425)
    editor = PlanEditor(DAY, found.plan, found.evaluation)
    refused = editor.preview(StopMove("A", "pickup", "T2"))
    assert refused.plan is found.plan
    assert says(refused.broken[0].message, "T1", "had left", "pickup", "A", "07:05")
    moved = editor.preview(StopMove("C", "pickup", "T3"))
    assert moved.feasible and moved.evaluation.truck_by_id["T3"].start >= 425


def test_a_reason_knows_that_the_trucks_are_gone():
    late = Order("E", 1, Stop("West", close=500), Stop("East"), sell_price=900)
    day = replace(DAY, orders=(*DAY.orders, late))
    [why] = dockplan.explain_unserved(day, replan(day, 540).plan)
    assert says(why.detail, "No way was found", "tours stand", "09:00")


@pytest.mark.parametrize("suffix", [".dockplan", ".xlsx"])
def test_a_plan_under_way_is_saved_whole(tmp_path, suffix):
    plan = replan(DAY, 425, Incident("T1", 425), Incident("T3", 425, 20)).plan
    plan = plan.with_routes(replace(r, locked=("pickup",)) for r in plan.routes)
    dockplan.save(tmp_path / f"day{suffix}", DAY, plan)
    assert is_same(dockplan.files.days.read_day(tmp_path / f"day{suffix}").plan, plan)
