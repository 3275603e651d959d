"""The paper's methods from inside: each move is what its section says that it is."""

import math
from dataclasses import replace
from itertools import groupby, pairwise

import numpy as np
import pytest

from dockplan.kernel.day import Day
from dockplan.kernel.paper import codes
from dockplan.kernel.paper.codes import Operator, Stage, Verdict
from dockplan.kernel.tables import tables_of
from dockplan.model.checking.rules import evaluate
from dockplan.model.day.instance import SIDES, or_infinity
from dockplan.model.plan.routes import Plan, Route
from dockplan.search.paper.strings import Strings, strings_in, strings_of
from dockplan.search.trace.opening import SEARCHES
from dockplan.search.trace.step import make_step
from dockplan.solving.registry import method_named
from dockplan.studies.generator import GeneratorSettings, generate
from support.days import random_tiny_day

DAY = generate(GeneratorSettings(orders=14, seed=3))


def steps_of(method, iterations, day=DAY, **values):
    search = SEARCHES[method](Day(tables_of(day)), 1, method_named(method).parameters(**values))
    search.end_after(iterations)
    steps = []
    while not search.is_over():
        steps.append(make_step(search))
    return steps


def iterations_of(steps):
    looped = [step for step in steps if step.stage != Stage.STARTING]
    return [list(group) for _, group in groupby(looped, lambda step: step.iteration)]


def kept(step):
    return step.verdict < Verdict.NO_BETTER


def test_the_chromosome_of_figure_3_decodes_as_the_paper_reads_it():
    genes = np.array([[1, 3, 10, 6, 2, 5, 9, 8, 4, 7], [5, 7, 2, 9, 8, 1, 6, 3, 10, 4]]) - 1
    strings = Strings(genes, np.array([1, 1, 1, 1, 0, 1, 0, 1]))
    tours = [[[order + 1 for order in tour] for tour in strings.tours(side)] for side in (0, 1)]
    assert tours == [[[1, 3], [6, 2], [8, 4]], [[2], [8, 1, 6, 3], [4]]]


def test_a_plan_survives_the_way_through_its_strings():
    plan = Plan((Route("T1", ("O4", "O2"), ("O9",)), Route("T3", ("O9",), ("O2", "O4"))))
    assert strings_of(DAY, plan).plan(DAY) == plan


def violations(day, evaluation):
    late = over = 0.0
    for truck_day in evaluation.trucks:
        truck = day.truck_by_id[truck_day.truck]
        for tour in filter(None, map(truck_day.tour, SIDES)):
            over += max(0, tour.load - truck.capacity)
            late += max(0, tour.back - day.shift(truck)[1])
            for visit in tour.visits:
                close = day.order_by_id[visit.order].stop(tour.side).close
                late += max(0, visit.start - or_infinity(close))
    return late, over, max(0, evaluation.purchases - or_infinity(day.budget))


@pytest.mark.parametrize("seed", range(25))
def test_the_fitness_is_equation_26_worked_out_from_evaluate(seed):
    day = random_tiny_day(seed, orders=6)
    weights = {"lateness_penalty": 2, "load_penalty": 30, "budget_penalty": 0.5}
    for step in steps_of("sa", 1, day, strictness=0.3, switch_rate=0.9, **weights):
        evaluation = evaluate(day, step.after.plan(day))
        assert bool(step.scores_after[codes.FEASIBLE]) == evaluation.feasible
        rules = {violation.rule for violation in evaluation.violations}
        assert rules <= {"window", "shift", "capacity", "budget", "road"}
        if "road" not in rules:
            penalty = np.dot(violations(day, evaluation), list(weights.values()))
            assert step.scores_after[codes.PROFIT] == pytest.approx(evaluation.profit)
            assert step.scores_after[codes.FITNESS] == pytest.approx(evaluation.profit - penalty)


@pytest.mark.parametrize("method", list(SEARCHES))
def test_strict_repair_always_gives_a_permutation_that_keeps_the_rules(method):
    whole = list(range(len(DAY.orders) + len(DAY.trucks) - 1))
    for step in steps_of(method, 2, strictness=1):
        assert sorted(step.after.genes[0]) == sorted(step.after.genes[1]) == whole
        assert step.from_nothing or sorted(step.unrepaired.genes[1]) == whole
        assert step.scores_after[codes.FEASIBLE]


def test_the_operators_do_to_the_delivery_string_what_their_names_say():
    seen = set()
    for step in steps_of("ga-mvns", 12)[30:]:
        old, new = step.before.genes[1].tolist(), step.unrepaired.genes[1].tolist()
        i, j, span = step.first, step.second, max(1, step.span)
        flips = int((step.before.served != step.unrepaired.served).sum())
        expected = list(old)
        if step.operator == Operator.CROSSOVER:
            continue
        if step.operator == Operator.REVERSION:
            low, high = min(i, j), max(i, j) + 1
            expected[low:high] = reversed(old[low:high])
        elif step.operator == Operator.INSERTION:
            expected.insert(j, expected.pop(i))
        elif step.operator != Operator.SWITCH:
            expected[i : i + span], expected[j : j + span] = old[j : j + span], old[i : i + span]
        assert new == expected
        flipping = {Operator.SWITCH: 1, Operator.MUTATION: 1, Operator.EXCHANGE: 2}
        assert flips == flipping.get(step.operator, 0)
        assert (step.before.genes[0] == step.unrepaired.genes[0]).all()
        seen.add(step.operator)
    assert len(seen) == 7


def test_with_every_order_required_the_first_shakes_trade_two_tours():
    required = tuple(replace(order, required=True) for order in DAY.orders)
    steps = steps_of("vns", 3, replace(DAY, orders=required, budget=None), local_tries=1)
    trades = [step for step in steps if step.operator == Operator.TRADE_TOURS]
    assert len(trades) >= 6
    for step in trades:
        tours = step.before.tours(1)
        tours[step.first], tours[step.second] = tours[step.second], tours[step.first]
        assert step.unrepaired.tours(1) == tours


def test_initial_plans_use_fewer_and_fewer_trucks():
    steps = steps_of("ga", 0)
    offered = [step.span for step in steps]
    assert offered == sorted(offered, reverse=True)
    assert set(offered) == set(range(1, len(DAY.trucks) + 1))
    assert all(len(step.after.plan(DAY).routes) <= step.span for step in steps)


def test_the_modified_vns_has_the_early_exits_of_section_5_2_7():
    endings = set()
    for steps in iterations_of(steps_of("ga-mvns", 25, mvns_iterations=5, local_tries=6)):
        stages = [step.stage for step in steps]
        assert stages[:25] == [Stage.CROSSING] * 22 + [Stage.MUTATING] * 3
        shakes = [step for step in steps if step.stage == Stage.SHAKING]
        swaps = steps[25 + len(shakes) :]
        assert [step.neighbourhood for step in shakes] == [n % 4 for n in range(len(shakes))]
        assert not any(map(kept, shakes[:-1] + swaps[:-1]))
        if kept(shakes[-1]):
            assert kept(swaps[-1]) or len(swaps) == 6
            endings.add("improved" if kept(swaps[-1]) else "tried out")
        else:
            assert (len(shakes), swaps) == (20, [])
            endings.add("no shake improved")
    assert len(endings) == 3


def test_the_modified_vns_starts_from_the_fittest_solution_so_far():
    fittest = -math.inf
    for step in steps_of("ga-mvns", 5):
        if step.stage == Stage.SHAKING:
            assert step.scores_before[codes.FITNESS] == pytest.approx(fittest)
        fittest = max(fittest, step.scores_after[codes.FITNESS])


def test_the_classic_vns_returns_to_shake_1_after_a_gain():
    decisions = [s for s in steps_of("vns", 6, initial_plans=1) if s.stage == Stage.DECIDING]
    assert any(map(kept, decisions))
    for step, following in pairwise(decisions):
        assert kept(step) == (step.gain > 1e-6)
        assert following.neighbourhood == (0 if kept(step) else (step.neighbourhood + 1) % 4)


def test_annealing_cools_in_a_line_and_accepts_by_the_metropolis_rule():
    iterations = iterations_of(steps_of("sa", 4, initial_temperature=400.1))
    assert [steps[0].threshold for steps in iterations] == pytest.approx(
        [400.1, 300.1, 200.1, 100.1]
    )
    assert {len(steps) for steps in iterations} == {100}
    losses = [step for steps in iterations for step in steps if step.gain < 0]
    assert all(kept(step) == (step.draw < math.exp(step.gain / step.threshold)) for step in losses)
    assert {kept(step) for step in losses} == {True, False}
    assert {s.operator for s in losses} == {Operator.SWAP, Operator.REVERSION, Operator.INSERTION}


def test_a_scout_replaces_the_sources_with_too_many_iterations_without_a_gain():
    idle, scouts = [0] * 6, 0
    for steps in iterations_of(steps_of("abc", 25, bees=6, limit=4)):
        assert [step.member for step in steps[:6]] == list(range(6))
        gained = {step.member for step in steps[:12] if kept(step)}
        idle = [0 if source in gained else idle[source] + 1 for source in range(6)]
        assert [step.member for step in steps[12:]] == [n for n in range(6) if idle[n] > 4]
        idle = [0 if iterations > 4 else iterations for iterations in idle]
        scouts += len(steps) - 12
    assert scouts


def watched(method, iterations, **values):
    """Each step of the loop, with the members before it and as its iteration began."""
    search = SEARCHES[method](Day(tables_of(DAY)), 1, method_named(method).parameters(**values))
    search.end_after(iterations)
    size, began = values.get("population") or values["bees"], {}
    search.advance(size)
    while not search.is_over():
        slots = range(codes.MEMBERS, codes.MEMBERS + size)
        now = [(search.pool.scores[s, codes.FITNESS], strings_in(search.pool, s)) for s in slots]
        parents = began.setdefault(search.iteration, now)
        yield make_step(search), now, parents


def test_a_child_has_the_head_of_one_parent_and_the_tail_of_the_other():
    mixed = 0
    for step, _, parents in watched("ga", 3, population=20):
        if step.operator == Operator.CROSSOVER:
            first, second = parents[step.member][1], parents[step.partner][1]
            head, other = first.genes[1, : step.first].tolist(), second.genes[1].tolist()
            lost = (gene for gene in other[: step.first] if gene not in head)
            tail = [next(lost) if gene in head else gene for gene in other[step.first :]]
            assert step.unrepaired.genes[1].tolist() == head + tail
            bits = [(first if o in head else second).served[o] for o in range(len(DAY.orders))]
            assert step.unrepaired.served.tolist() == bits
            mixed += head + tail != first.genes[1].tolist()
    assert mixed > 20


def test_the_fitter_of_two_wins_a_tournament():
    """The better of two even draws lies a third of the way down the ranking, on average."""
    ranks = [
        sum(fitness > parents[step.member][0] for fitness, _ in parents) / 39
        for step, _, parents in watched("ga", 15, population=40, crossover_rate=0, mutation_rate=1)
    ]
    assert np.mean(ranks) == pytest.approx(1 / 3, abs=0.04)


def test_a_child_replaces_the_worst_member_unless_it_has_a_twin():
    seen = set()
    for (step, now, _), (_, then, _) in pairwise(watched("ga", 30, population=8, pickups_kept=1)):
        members, child = sorted(f for f, _ in now), step.scores_after[codes.FITNESS]
        has_twin = any(abs(child - fitness) < 1e-6 for fitness in members)
        expected = members if has_twin else sorted([*members, child])[1:]
        assert sorted(fitness for fitness, _ in then) == expected
        seen.add(step.verdict)
    assert seen == {Verdict.DUPLICATE, Verdict.BEATS_WORST, Verdict.BELOW_WORST}


def test_onlookers_choose_a_source_in_proportion_to_its_fitness():
    chosen = weighted = even = 0.0
    for step, now, _ in watched("abc", 150, bees=8, limit=1, strictness=0.5):
        if step.stage == Stage.ONLOOKING:
            nectar = np.array([1 + f if f >= 0 else 1 / (1 - f) for f, _ in now])
            chosen += nectar[step.member]
            weighted += nectar @ nectar / nectar.sum()
            even += nectar.mean()
    assert abs(chosen - weighted) < 0.25 * (weighted - even)


def test_a_bee_changes_one_random_key_and_the_genes_are_the_ranks():
    search = SEARCHES["abc"](Day(tables_of(DAY)), 1, method_named("abc").parameters(bees=5))
    search.end_after(5)
    search.advance(5)
    for _ in range(40):
        sorted_keys = search.arrays()[-1].copy()
        step = make_step(search)
        keys = sorted_keys[step.member][step.before.genes[1]]
        keys[step.first] = step.draw
        if len(set(keys)) == len(keys):
            assert step.unrepaired.genes[1].tolist() == keys.argsort().argsort().tolist()
