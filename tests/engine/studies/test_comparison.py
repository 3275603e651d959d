import threading
from dataclasses import replace

import pytest

from dockplan.search.job import Limits
from dockplan.solving.solve import solve
from dockplan.studies.comparison import Comparison, ComparisonSettings, Run, run_comparison
from dockplan.studies.days import named_apart
from dockplan.studies.generator import GeneratorSettings, generate
from dockplan.studies.runner import StudyWatch
from support.wording import says

DAY = generate(GeneratorSettings(15, 1))


def by_hand(*runs):
    return Comparison(ComparisonSettings({"d": DAY}, ("sa", "ga")), runs)


def test_each_run_is_the_solve_that_its_seed_gives():
    limits = Limits(iterations=5)
    found = run_comparison(ComparisonSettings({"d": DAY}, ("lns", "sa", "sa"), 2, limits, seed=7))
    assert len(found.runs) == 4
    for method in ("lns", "sa"):
        alone = [solve(DAY, method, limits, seed, threads=1).profit for seed in (7, 8)]
        assert found.profits("d", method) == alone
        assert found.mean_curve("d", method)[-1][1] == pytest.approx(sum(alone) / 2)


def test_the_table_by_hand():
    found = by_hand(
        *(Run("d", "sa", seed, profit, seconds=seed) for seed, profit in enumerate((70, 80, 90))),
        Run("d", "ga", 0, 100, seconds=4),
    )
    assert found.table().rows == (
        ("d", "sa", 3, 90, 80, 10, 1, 10, 20, "best found", ""),
        ("d", "ga", 1, 100, 100, None, 4, 0, 0, "best found", ""),
    )
    assert says(found.summary(), "ga 0.00%", "sa 20.00%")


def test_a_gap_is_positive_on_a_day_of_losses_and_names_a_proof():
    found = by_hand(Run("d", "sa", 0, -110, seconds=1), Run("d", "ga", 0, -100, -100, seconds=1))
    assert found.table().rows[0][7:10] == (10, 10, "proven optimum")


def test_the_mean_curve_starts_when_every_run_has_a_plan():
    curves = [((0.1, 10), (1, 30), (4, 30)), ((0.5, 20), (2, 40))]
    runs = (Run("d", "sa", seed, curve=curve) for seed, curve in enumerate(curves))
    curve = by_hand(*runs).mean_curve("d", "sa")
    assert curve[0] == (0.5, 15) and curve[-1] == (4, 35)
    assert {profit for _, profit in curve} == {15, 25, 35}


def test_a_day_without_a_plan_is_noted_and_the_rest_go_on():
    hopeless = replace(DAY, budget=0, orders=(replace(DAY.orders[0], required=True),))
    days = named_apart([("d", hopeless), ("d", DAY)])
    found = run_comparison(ComparisonSettings(days, ("lns",), 1, Limits(iterations=5)))
    failed, solved = found.table().rows
    assert failed[3] is None and "1 run without a plan" in failed[-1]
    assert solved[0] == "d (2)" and solved[3] > 0


def test_a_run_that_is_cut_short_is_not_counted():
    reports = []
    watch = StudyWatch(lambda: len(reports) > 1, reports.append)
    found = run_comparison(ComparisonSettings({"d": DAY}, ("lns",), 9, Limits(600)), watch)
    assert found.runs == ()


def test_an_error_in_the_caller_ends_the_runs():
    def interrupt(_):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run_comparison(
            ComparisonSettings({"d": DAY}, ("lns",), 9, Limits(600)), StudyWatch(report=interrupt)
        )
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("study")]


def test_a_tie_is_called_a_tie():
    found = by_hand(Run("d", "sa", 0, 100, seconds=1), Run("d", "ga", 0, 100, seconds=1))
    assert says(found.summary(), "All 2 methods", "same profit", "1 day")
