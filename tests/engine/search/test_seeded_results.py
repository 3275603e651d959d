"""A seed gives the plan that it gave before. `support.seeded_runs` says when that may change."""

import json

import pytest

import dockplan
from dockplan.model.day.site_rules import RULE_NAMES, rules_of
from support.seeded_runs import FOLDER, RESULTS, RUNS, result_of

PINNED = json.loads(RESULTS.read_text(encoding="utf-8"))


@pytest.mark.parametrize("run", RUNS, ids=str)
def test_the_routes_times_and_reasons_are_the_pinned_ones(run):
    assert result_of(run) == PINNED[str(run)]


def test_the_runs_use_every_method_and_every_rule():
    assert {run.method for run in RUNS} == set(dockplan.METHODS)
    days = [dockplan.load(FOLDER / f"{name}.dockplan") for name in {run.day for run in RUNS}]
    assert {rule for day in days for rule in rules_of(day)} == set(RULE_NAMES)
