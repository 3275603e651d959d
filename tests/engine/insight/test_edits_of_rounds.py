"""Edits and their explanations on a day with rounds and yards, worked by hand."""

import random

import pytest

from dockplan import Order, Plan, Route, Stop, Truck, evaluate
from dockplan.insight.changes import changes_between, sheet_marks
from dockplan.insight.departure import departure_chain
from dockplan.insight.edits import PlanEditor, StopMove, move_into_gap, with_lock, without_order
from dockplan.insight.slots import slots_taken, with_stop, with_stops, without_stop
from dockplan.insight.truckloads import truckloads
from dockplan.model.day.instance import SIDES
from dockplan.model.plan.ranking import rank_of
from dockplan.reasons.insertions import Slot
from dockplan.search.timetable import Timekeeper
from support.days import line_day, rough_rounds_day
from support.random_plans import random_rounds
from support.wording import says

STOCK = Stop("0", by_others=True)
DAY = line_day(
    [
        Order("A", 4, STOCK, Stop("30")),
        Order("B", 4, STOCK, Stop("-20")),
        Order("C", 4, STOCK, Stop("-40")),
        Order("D", 4, Stop("10"), Stop("50")),
    ],
    [Truck("T", 8, max_rounds=3), Truck("U", 8, max_rounds=2, start_place="30", end_place="-40")],
)


def rounds(*texts):
    """Each text is a round: "T:D/AD" has T pick up D, and deliver A and D."""
    parts = (text.replace("/", ":").split(":") for text in texts)
    return Plan(tuple(Route(truck, tuple(ins), tuple(outs)) for truck, ins, outs in parts))


PLAN = rounds("T:/AB", "T:/C")


def preview(move, plan=PLAN, day=DAY):
    return PlanEditor(day, plan, evaluate(day, plan)).preview(move)


@pytest.mark.parametrize(
    ("order", "gap", "after"),
    [
        ("B", Slot("T", 1, 2), ["T:/A", "T:/CB"]),
        ("A", Slot("T", 2, 1), ["T:/BA", "T:/C"]),
        ("B", Slot("T", 0, 1, True), ["T:/B", "T:/A", "T:/C"]),
        ("B", Slot("T", 0, 2, True), ["T:/A", "T:/B", "T:/C"]),
        ("B", Slot("T", 0, 3, True), ["T:/A", "T:/C", "T:/B"]),
        ("C", Slot("T", 0, 1, True), ["T:/C", "T:/AB"]),
        ("C", Slot("U", 0), ["T:/AB", "U:/C"]),
    ],
)
def test_a_stop_goes_to_a_gap_of_any_round_and_an_empty_round_goes(order, gap, after):
    moved = preview(move_into_gap(PLAN, order, "delivery", gap))
    assert (moved.plan, moved.broken) == (rounds(*after), ())


def test_the_best_position_is_sought_in_every_round():
    moved = preview(StopMove("B", "delivery", "T"))
    assert [set(route.deliveries) for route in moved.plan.routes] == [{"A"}, {"B", "C"}]
    assert moved.profit_change == pytest.approx(40)
    within = preview(StopMove("B", "delivery", "T", round=1))
    assert (within.profit_change, "round 1" in within.title) == (0, True)


def test_a_full_truck_takes_a_stop_in_a_new_round_but_not_past_its_limit():
    plan = rounds("T:/BC", "U:/A")
    assert len(preview(StopMove("A", "delivery", "T"), plan).plan.routes_by_truck["T"]) == 2
    move = StopMove("A", "delivery", "U", is_new_round=True)
    assert [f.rule for f in preview(move, rounds("U:/AB", "U:/C")).broken] == ["rounds"]


def test_the_best_position_knows_where_the_truck_ends():
    moved = preview(StopMove("A", "delivery", "U"), rounds("T:/A", "U:/B"))
    assert moved.plan == rounds("U:/AB")


@pytest.mark.parametrize("side", SIDES)
def test_an_order_comes_into_a_new_round_with_both_stops(side):
    moved = preview(StopMove("D", side, "T", 0, 1, True))
    assert moved.feasible
    assert getattr(moved.plan.routes[0], {"pickup": "pickups", "delivery": "deliveries"}[side]) == (
        "D",
    )
    assert len(moved.plan.routes) == 3


def test_a_delivery_before_its_pickup_is_named_a_circle():
    moved = preview(StopMove("D", "delivery", "T", 0, 1, True), rounds("T:D/AD"))
    assert "circle" in [fault.rule for fault in moved.broken]


def test_a_lock_holds_one_round_and_leaves_the_others_free():
    plan = with_lock(PLAN, "T", ["delivery"], True, 2)
    assert [route.locked for route in plan.routes] == [(), ("delivery",)]
    assert preview(StopMove("B", "delivery", "T", 0, 2), plan).is_refused
    moved = preview(StopMove("B", "delivery", "T", 0, 1, True), plan)
    assert [route.locked for route in moved.plan.routes] == [(), (), ("delivery",)]
    assert not preview(StopMove("B", "delivery", "T"), plan).is_refused


def test_the_best_position_is_that_of_trying_every_slot():
    for seed in range(25):
        rng, day = random.Random(seed), rough_rounds_day(seed, 4, 2)
        plan = random_rounds(day, rng)
        plan, keeper = plan.with_routes(plan.routes), Timekeeper(day)
        before, truck = evaluate(day, plan), rng.choice(day.trucks)
        name = rng.choice(sorted(before.served))
        side = rng.choice(day.order_by_id[name].own_sides)
        may_add = len(without_stop(plan, name, side).routes_by_truck.get(truck.id, ()))
        own = len(plan.routes_by_truck.get(truck.id, ()))
        slots = [Slot(truck.id, at, n + 1) for n in range(own) for at in range(4)]
        slots += [
            Slot(truck.id, 0, n + 1, True) for n in range(own + 1) if may_add < truck.max_rounds
        ]
        tried = {with_stop(plan, name, side, slot) for slot in slots}
        best = min(rank_of(day, keeper.best_timed(each)[1]) for each in tried)
        after = preview(StopMove(name, side, truck.id), plan, day).evaluation
        assert rank_of(day, after) == best, seed
        marks = sheet_marks(day, before).items() ^ sheet_marks(day, after).items()
        assert set(changes_between(day, before, after).by_truck) == {t for t, _ in marks}, seed


@pytest.mark.parametrize(
    "texts", [["T:D/D", "T:/A"], ["T:D/", "T:/A", "T:/D"], ["T:D/", "T:/AD"], ["T:D/A", "U:/D"]]
)
def test_the_slots_that_an_order_has_taken_put_it_back(texts):
    plan = rounds(*texts)
    assert with_stops(without_order(plan, "D"), "D", slots_taken(plan, "D")) == plan


def test_changes_name_the_rounds_and_a_hand_over_between_them():
    before, after = rounds("T:/AB", "T:/CD", "U:D/"), rounds("T:D/A", "T:/C", "T:/DB")
    lines = changes_between(DAY, evaluate(DAY, before), evaluate(DAY, after)).by_truck["T"]
    assert says(" ".join(lines), "3 rounds, not 2", "D and B", "round 3", "D from its own round 1")


def test_a_departure_is_traced_from_the_yard_by_way_of_the_opening_of_the_dock():
    evaluation = evaluate(DAY, rounds("U:/A", "U:/B"))
    first, second = (departure_chain(DAY, evaluation, "U", number) for number in (1, 2))
    assert [event.time for event in first] == [0, 30, 360, 360, 374]
    assert says(first[2].text, "dock opens")
    assert [event.time for event in second] == [404, 434, 434, 448]


def test_the_largest_truck_takes_a_full_load_in_each_of_its_rounds():
    order = Order("Big", 25, STOCK, Stop("30"))
    day = line_day([order], [Truck("T", 10, max_rounds=2), Truck("U", 4), Truck("V", 4)])
    assert truckloads(day, order) == [10, 10, 4, 1]
