"""The trace shows the real search, wherever it is entered and however long it runs."""

import random
import re
from collections import Counter

import pytest

from dockplan.model.checking.rules import evaluate
from dockplan.model.day.instance import Order, Stop
from dockplan.model.wording import money
from dockplan.search.job import Job, Limits
from dockplan.search.lns.moves import operators_of
from dockplan.search.trace import replay
from dockplan.search.trace.lns_describing import EXPLANATIONS
from dockplan.search.trace.loops import LOOPS
from dockplan.search.trace.opening import open_history
from dockplan.solving.registry import method_named
from dockplan.solving.solve import solve
from dockplan.studies.generator import GeneratorSettings, generate
from support.days import line_day, random_tiny_day
from support.desk import DESK_DAY, ROUNDS_DAY

DAY = generate(GeneratorSettings(orders=12, seed=4))
ITERATIONS = {"ga-mvns": 4, "vns": 2, "ga": 15, "sa": 4, "abc": 2, "lns": 300}


def recorded(method, day=DAY, iterations=None):
    job = Job(day, Limits(iterations=iterations or ITERATIONS[method]), seed=7)
    history = open_history(method, job, method_named(method).parameters())
    while history.can_grow:
        history.record()
    return history


def move_at(history, number):
    return history.at_hand(number) or history.fetch(number, lambda: False)


def moves_of(history):
    return [move_at(history, number) for number in range(history.count)]


@pytest.fixture(scope="module", params=list(LOOPS))
def run(request):
    history = recorded(request.param)
    return request.param, history, moves_of(history)


def test_the_last_new_best_is_the_plan_that_solve_gives(run):
    method, history, moves = run
    result = solve(DAY, method, Limits(iterations=ITERATIONS[method]), seed=7, threads=1)
    assert [move for move in moves if move.new_best][-1].after.plan == result.plan
    assert history.best_profit() == pytest.approx(result.profit)


def test_moves_are_the_same_in_whatever_order_they_are_asked_for(run):
    method, _, moves = run
    history = recorded(method)
    for number in random.Random(0).sample(range(history.count), 25):
        assert move_at(history, number) == moves[number]


def test_each_move_tells_the_truth_about_its_plan(run):
    method, _, moves = run
    for move in moves[::3]:
        evaluation = evaluate(DAY, move.after.plan)
        assert move.after.feasible == evaluation.feasible
        assert move.after.profit == pytest.approx(evaluation.profit)
        assert money(move.after.profit) in move.sentence
        assert ("kept" if move.kept else "rejected") in move.sentence
        assert {pair.side for pair in move.strings} == {"pickup", "delivery"}
        assert LOOPS[method].lines[move.line].stage is not None


def test_the_tally_counts_the_moves_so_far(run):
    _, history, moves = run
    so_far = moves[:250]
    tallies = history.tallies(249)
    assert {t.operator: t.tried for t in tallies} == Counter(m.operator for m in so_far)
    for tally in tallies:
        kept = [move for move in so_far if move.operator == tally.operator and move.kept]
        whole = own = 0
        for move in (m for m in kept if m.before and m.operator != "Move or not"):
            gain = max(0, move.after.profit - move.before.profit)
            alone = evaluate(DAY, (move.alone or move.after).plan)
            whole += gain
            if alone.feasible or not move.alone:
                own += min(gain, max(0, alone.profit - move.before.profit))
        assert tally.accepted == len(kept)
        assert (tally.gain, tally.mended) == pytest.approx((own, whole - own), abs=0.01)


def test_the_move_alone_keeps_the_pickups_and_is_judged_by_every_rule():
    for day in (DAY, *(random_tiny_day(seed, orders=6) for seed in range(8))):
        for move in moves_of(recorded("abc" if day is DAY else "sa", day, 1)):
            if move.alone:
                assert move.alone.feasible == evaluate(day, move.alone.plan).feasible
                old, new = (s.plan.carriers("pickup") for s in (move.before, move.alone))
                assert all(new[order] == old[order] for order in old.keys() & new.keys())
                assert ("By itself" in move.sentence) == (move.alone.plan != move.after.plan)


def test_no_chance_is_called_certain_and_no_symbol_goes_unexplained():
    moves = moves_of(recorded("sa", iterations=6))
    said = " ".join(f"{move.sentence} {move.explanation}" for move in moves)
    assert "over 99%" in said and "section 5.2.7 of the paper" in said
    assert not re.search(r"\b(100|0)%|[\[|]|string \d|\(5\.", said)


def test_jumps_go_to_the_nearest_improvement_each_way(run):
    _, history, moves = run
    numbers = [move.number for move in moves if move.new_best]
    assert [history.find("improvement", n, 1) for n in numbers] == [*numbers[1:], None]
    assert [history.find("improvement", n, -1) for n in numbers] == [None, *numbers[:-1]]


@pytest.mark.parametrize("method", list(LOOPS))
def test_days_with_every_feature_and_the_smallest_day_can_be_told(method):
    smallest = line_day([Order("A", 5, Stop("10"), Stop("20"), 1, 50)])
    for day in (smallest, *(random_tiny_day(seed) for seed in range(4))):
        history = recorded(method, day, 30 if method == "lns" else 1)
        for move in moves_of(history)[::4]:
            assert move.after.feasible == evaluate(day, move.after.plan).feasible
            assert move.sentence.endswith(".")


def test_a_swap_marks_its_two_genes_and_names_them():
    swaps = [move for move in moves_of(recorded("vns")) if move.operator == "1-point swap"]
    for move in swaps:
        before, after = move.strings[:2]
        one, other = before.marked
        assert (after.genes[one], after.genes[other]) == (before.genes[other], before.genes[one])
        for gene in (before.genes[one], before.genes[other]):
            assert (f"O{gene + 1} (" if gene < 12 else "the bar before") in move.sentence
    assert len(swaps) > 100


def test_saved_states_are_thinned_and_the_moves_stay_the_same(monkeypatch):
    roomy = recorded("ga-mvns", iterations=40)
    monkeypatch.setattr(replay, "MOST_SAVED_STATES", 4)
    tight = recorded("ga-mvns", iterations=40)
    assert len(tight.saved_states) <= 4 < len(roomy.saved_states)
    for number in (tight.count - 1, 3000, 17):
        assert move_at(tight, number) == move_at(roomy, number)


def test_a_history_ends_when_it_is_full(monkeypatch):
    monkeypatch.setattr(replay, "MOST_MOVES", 500)
    history = recorded("sa", iterations=10**6)
    assert (history.count, history.complete) == (500, False)


def test_a_seek_that_is_stopped_spoils_nothing():
    history = recorded("sa")
    assert history.fetch(300, lambda: True) is None
    assert move_at(history, 300) == move_at(recorded("sa"), 300)


def test_every_operator_of_lns_is_explained():
    assert set(EXPLANATIONS) == {*operators_of(DESK_DAY), *operators_of(ROUNDS_DAY)}


def test_lns_says_what_it_swapped_added_and_left_out():
    moves = moves_of(recorded("lns", iterations=800))[1:]
    for move in moves:
        old, new = (set(s.plan.carriers("delivery")) for s in (move.before, move.after))
        sentence = move.sentence.lower()
        if "half-way" in sentence:
            assert "profit" not in sentence and not move.kept
        else:
            assert ("added" in sentence) == bool(new - old)
            assert ("left out" in sentence) == bool(old - new)
        if "swapped" in sentence:
            assert move.operator.startswith("Swap")
            assert ("the ends" in sentence) == ("the ends" in move.operator)
    assert any("Swapped the ends" in move.sentence for move in moves)
    assert any(line.startswith("Ejected") for move in moves for line in move.repairs)
