import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

import dockplan
from dockplan.solving.result import describe_gap

API_PAGE = (Path(__file__).parents[2] / "docs" / "api.md").read_text(encoding="utf-8")


def test_the_manual_names_everything_public():
    assert [name for name in dockplan.__all__ if f"`{name}" not in API_PAGE] == []


def test_the_examples_in_the_manual_run_as_a_plain_script(tmp_path):
    script = tmp_path / "script.py"
    script.write_text("\n".join(re.findall(r"```python\n(.*?)```", API_PAGE, re.DOTALL)))
    subprocess.run([sys.executable, script], cwd=tmp_path, check=True, capture_output=True)
    assert dockplan.evaluate(
        dockplan.example("tiny"), dockplan.load_plan(tmp_path / "plan.json")
    ).feasible


def test_the_kernels_are_compiled():
    from dockplan.kernel.lns import annealer

    assert not annealer.__file__.endswith(".py")


def test_a_day_built_in_code_is_validated():
    day = dockplan.Instance(dockplan.Dock("Nowhere"))
    with pytest.raises(dockplan.InputError, match='there is no place "Nowhere"'):
        dockplan.solve(day)


WEAK = "; the proof is weak, so it may be far nearer"


@pytest.mark.parametrize(
    ("profit", "bound", "words"),
    [
        (1000, 1000, "proven best"),
        (1000, 1000.01, "within 0.1% of the best possible"),
        (-1000, -988.9, "within 1.2% of the best possible"),
        (0, 61.891, f"at most 61.90 below the best possible{WEAK}"),
        (1000, 1050, "within 5.0% of the best possible"),
        (1000, 1051, f"within 5.1% of the best possible{WEAK}"),
    ],
)
def test_a_gap_is_never_understated(profit, bound, words):
    assert describe_gap(profit, bound) == words


def test_a_result_by_the_papers_rules_is_proven_and_saved_by_them(tmp_path):
    day = dockplan.example("site")
    poor = dockplan.solve(day, "kmeans", paper_rules=True)
    good = dockplan.solve(day, limits=dockplan.Limits(iterations=2000), paper_rules=True)
    proven = dockplan.prove(day, poor, dockplan.Limits(1.5))
    assert proven.bound >= good.profit > poor.profit
    dockplan.save_plan(tmp_path / "plan.json", day, poor)
    assert json.loads((tmp_path / "plan.json").read_bytes())["status"] == "feasible"
