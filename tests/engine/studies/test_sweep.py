from dataclasses import replace

import pytest

from dockplan.model.checking.rules import evaluate
from dockplan.model.day.instance import Dock, Order, Stop, Truck
from dockplan.model.errors import InputError
from dockplan.model.plan.routes import Plan, Route
from dockplan.search.job import Limits
from dockplan.solving.solve import solve
from dockplan.studies.carrying import best_for, checked
from dockplan.studies.generator import GeneratorSettings, generate
from dockplan.studies.runner import StudyWatch
from dockplan.studies.sweep import SweepSettings, run_sweep
from dockplan.studies.sweep_summary import summarise
from dockplan.studies.what_if import LEVERS
from support.brute_force import best_profit
from support.days import line_day
from support.wording import says

QUICK = Limits(iterations=1500)


def profits(sweep):
    return [point.best and point.best.evaluation.profit for point in sweep.points]


def staircase(budget=1000):
    """Each order costs 1,000. They earn 500, 300 and 100; the tours cost 40 whatever is on them."""
    orders = [
        Order(f"O{sell}", 10, Stop("10"), Stop("10"), 100, sell) for sell in (150, 130, 110, 90)
    ]
    return line_day(orders, [Truck("T", 100)], budget=budget)


def sweep_of(day, vary, *values, **watch):
    return run_sweep(SweepSettings(day, vary, values, limits=QUICK), StudyWatch(**watch))


@pytest.mark.parametrize(
    ("vary", "values"),
    [
        ("budget", (0, 400, 800, 1200, 5000)),
        ("buy-price", (0, 0.5, 1, 1.5)),
        ("sell-price", (0.5, 1, 2)),
        ("trucks", (0, 1, 2, 3)),
    ],
)
def test_each_point_is_the_optimum_by_brute_force(vary, values):
    day = generate(GeneratorSettings(4, 5, trucks=2, sell_price=(90, 150), budget=1000))
    sweep = sweep_of(day, vary, *values)
    assert profits(sweep) == pytest.approx([best_profit(p.instance) for p in sweep.points])
    assert len(set(profits(sweep))) > 1


def test_a_sweep_matches_exact_at_every_point():
    day = generate(GeneratorSettings(7, 2, sell_price=(80, 130)))
    budgets, enough = (500, 1100, 1700, 4000), Limits(iterations=10_000)
    sweep = run_sweep(SweepSettings(day, "budget", budgets, limits=enough), StudyWatch())
    proofs = [solve(replace(day, budget=point.value), "exact") for point in sweep.points]
    assert {proof.status for proof in proofs} == {"optimal"}
    assert profits(sweep) == pytest.approx([proof.profit for proof in proofs])


@pytest.mark.parametrize("vary", ["budget", "trucks", "sell-price"])
@pytest.mark.parametrize("threads", [1, 3])
def test_profit_never_falls_however_weak_the_search(vary, threads):
    day = generate(GeneratorSettings(30, 4, mixed_fleet=True))
    values = tuple(LEVERS[vary].suggest(day))[::-1]
    sweep = run_sweep(
        SweepSettings(day, vary, values, "sa", Limits(iterations=1)), StudyWatch(threads=threads)
    )
    assert profits(sweep) == sorted(profits(sweep)) and profits(sweep)[-1] > 0
    assert all(evaluate(point.instance, point.best.plan).feasible for point in sweep.points)
    assert tuple(row[0] for row in sweep.table().rows) == values


def test_the_sentence_gives_the_plateau_and_the_next_thousand():
    sweep = sweep_of(staircase(), "budget", 0, 1000, 2000, 3500, 6000)
    assert profits(sweep) == pytest.approx([0, 460, 760, 860, 860])
    assert says(summarise(sweep), "budget stops paying", "3,000", "6,000", "860", "3 of 4")
    assert says(summarise(sweep), "today's 1,000", "next 1,000", "earn 300")


@pytest.mark.parametrize(
    ("budget", "vary", "values", "words"),
    [
        (1000, "budget", (0, 1000), "still pays at 1,000"),
        (1000, "budget", (0, 1000), "last step, the next 1,000 would earn 460"),
        (1500, "budget", (1000, 2000, 3000), "today's 1,500, the next 1,000 would earn about 200"),
        (1000, "budget", (0, 1000, 2500), "today's 1,000, the next 1,000 would earn about 300"),
        (2000, "budget", (0, 2000, 5000, 6000), "the next 1,000 would earn about 100"),
        (9000, "budget", (0, 3000, 4000), "today's 9,000, the next 1,000 would earn nothing"),
        (
            None,
            "buy-price",
            (1, 1.2),
            "falls from 860 to 360 and the number of orders served",
        ),
        (None, "trucks", (0, 1, 2), "More trucks stop paying at 1"),
        (None, "trucks", (0, 5), "from 0 trucks to 5, but that plan uses only 1 of them"),
        (None, "trucks", (0, 1), "the last step earned 860 a truck"),
    ],
)
def test_other_sentences(budget, vary, values, words):
    assert words in summarise(sweep_of(staircase(budget), vary, *values))


def test_a_point_without_a_plan_says_why_and_the_rest_go_on():
    day = staircase()
    day = replace(day, orders=(replace(day.orders[0], required=True), *day.orders[1:]))
    poor, enough = sweep_of(day, "budget", 500, 1000).table().rows
    assert poor[1] is None and "budget" in poor[-1]
    assert enough[:3] == (1000, pytest.approx(460), 1)


@pytest.mark.parametrize(("required", "without"), [(False, 0), (True, None)])
def test_a_truck_with_pinned_stops_goes_last(required, without):
    order = Order("A", 10, Stop("10", truck="Pinned"), Stop("10"), 100, 150, required=required)
    day = line_day([order], [Truck("Free", 10), Truck("Pinned", 10)])
    sweep = sweep_of(day, "trucks", 0, 1, 3, threads=1)
    assert profits(sweep) == [without, 460, 460]
    assert [truck.id for truck in sweep.points[2].instance.trucks] == ["Free", "Pinned", "Extra 1"]


def test_a_stop_keeps_the_finished_points():
    done = [0]
    sweep = sweep_of(
        staircase(),
        "budget",
        *range(0, 9000, 1000),
        stop=lambda: done[-1] >= 2,
        report=lambda progress: done.append(progress.done),
        threads=1,
    )
    assert profits(sweep) == [0, 460]


@pytest.mark.parametrize(
    ("vary", "values"),
    [("budget", ()), ("budget", (-1,)), ("trucks", (1.5,)), ("trucks", (5001,)), ("fuel", (1,))],
)
def test_bad_values_are_refused(vary, values):
    with pytest.raises(InputError):
        sweep_of(staircase(), vary, *values)


def test_a_plan_moves_to_an_idle_truck_of_the_same_kind():
    trucks = [Truck("Slow", 99, speed=1), Truck("Small", 5), Truck("Idle", 10), Truck("Used", 50)]
    day = replace(staircase(), trucks=tuple(trucks))
    offer = checked(day, Plan((Route("Used", ("O150",), ("O150",)),)))
    three, two = (LEVERS["trucks"].apply(day, count) for count in (3, 2))
    assert best_for(three, None, [offer]).plan.routes[0].truck == "Idle"
    assert best_for(two, None, [offer]) is None


def test_a_plan_with_rounds_moves_to_a_truck_that_holds_its_fullest_round():
    orders = [Order(f"O{n}", n, Stop("0", by_others=True), Stop("30"), 0, 100) for n in (2, 8)]
    kinds = (("Parked", 9, "30"), ("Small", 5, None), ("Idle", 10, None), ("Used", 12, None))
    day = line_day(orders, [Truck(n, room, max_rounds=2, start_place=at) for n, room, at in kinds])
    offer = checked(day, Plan((Route("Used", (), ("O2",)), Route("Used", (), ("O8",)))))
    carried = best_for(LEVERS["trucks"].apply(day, 3), None, [offer])
    assert carried.plan == Plan((Route("Idle", (), ("O2",)), Route("Idle", (), ("O8",))))
    assert carried.evaluation.profit == 1000 - 4 * 30


def test_what_one_more_door_earns():
    """Each loading takes 15 min, and only a truck that loads at once is in time."""
    orders = [
        Order(p, 5, Stop("0", by_others=True), Stop(p, close=405), 0, 100) for p in ("30", "-30")
    ]
    day = line_day(orders, [Truck("A", 9), Truck("B", 9)], Dock("0", 360, 900, 10, 1, doors=1))
    sweep = run_sweep(SweepSettings(day, "doors", (0, 1, 2, 3), limits=Limits(iterations=300)))
    assert [plan.profit for _, plan in sweep.planned] == [0, 440, 880, 880]
    assert says(summarise(sweep), "one door more", "today's 1", "440 more")


def test_doors_of_two_kinds_grow_in_todays_proportion():
    day = line_day([], dock=Dock("0", inbound_doors=1, outbound_doors=2))
    docks = [LEVERS["doors"].apply(day, doors).dock for doors in range(2, 7)]
    assert [(dock.inbound_doors, dock.outbound_doors) for dock in docks] == [
        (1, 1),
        (1, 2),
        (1, 3),
        (2, 3),
        (2, 4),
    ]


def test_what_a_second_truck_earns_where_the_first_can_reload():
    orders = [Order(p, 9, Stop("0", by_others=True), Stop(p), 0, 100) for p in ("30", "-30")]
    day = line_day(orders, [Truck("A", 9, fixed_cost=10, max_rounds=2, ends_at_last_stop=True)])
    sweep = run_sweep(SweepSettings(day, "trucks", (0, 1, 2), limits=Limits(iterations=300)))
    # One truck drives 90 km. Two drive 60, as neither comes back, and cost 10 more.
    assert [plan.profit for _, plan in sweep.planned] == [0, 1700, 1720]
