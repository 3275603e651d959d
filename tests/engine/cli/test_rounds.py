"""What the commands do, and refuse to do, on a day with rounds and yards."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

import dockplan
from dockplan import InputError, Plan, Result, Route, evaluate
from dockplan.cli.main import main
from dockplan.cli.summary import result_summary
from support.days import rounds_day, stock
from support.wording import says

DAY = rounds_day([stock("A", "30"), stock("B", "-30")], end_place="-40")
PLAN = Plan((Route("T1", (), ("A",)), Route("T1", (), ("B",))))
RESULT = Result(PLAN, evaluate(DAY, PLAN), None, "lns", 0, 0, 0.0)


@pytest.fixture
def day(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    dockplan.save("day.dockplan", DAY, PLAN)
    return "day.dockplan"


def test_check_names_the_round(day, capsys):
    assert main(["check", day, day]) == 0
    heavy = replace(DAY.orders[1], quantity=12)
    dockplan.save(day, replace(DAY, orders=(DAY.orders[0], heavy)), PLAN)
    assert main(["check", day, day]) == 1
    assert "capacity: Round 2: T1 carries 12" in capsys.readouterr().out


def test_the_summary_reads_down_the_rounds():
    lines = result_summary(DAY, RESULT, (), False).splitlines()
    assert [" ".join(line.split()) for line in lines[-3:]] == [
        "T1 round 1 delivery 06:20-06:50 A",
        "round 2 empty 06:50-07:20 from 30 to 0",
        "delivery 07:40-08:20 B; ends at -40",
    ]


def test_prove_gives_no_bound():
    assert dockplan.prove(DAY, RESULT).bound is None


@pytest.mark.parametrize("flags", [["--bound"], ["--method", "exact"]])
def test_solve_says_why_there_is_no_bound(day, flags, capsys):
    assert main(["solve", day, "-o", "plan.json", "--iterations", "500", *flags]) == 0
    saved = json.loads(Path("plan.json").read_text())
    assert (saved["status"], saved["bound"]) == ("feasible", None)
    assert says(capsys.readouterr().out, "no bound", "rounds or yards")


@pytest.mark.parametrize("method", [*sorted({*dockplan.METHODS} - {"lns", "exact"}), None])
def test_the_papers_methods_and_model_name_the_rules(day, method, capsys):
    command = ["solve", day, "--method", method] if method else ["model", day, "-o", "day.lp"]
    assert main(command) == 2
    assert says(capsys.readouterr().err, "rounds and yards", "--paper-rules")


def test_paper_rules_set_rounds_and_yards_aside(day):
    flags = ["--paper-rules", "--method", "sa", "--iterations", "50", "--start", day]
    assert main(["solve", day, "-o", "plan.json", *flags]) == 0
    assert len(dockplan.load_plan("plan.json").routes) == 1


def test_a_day_under_way_is_refused(day, capsys):
    assert main(["solve", day, "--start", day, "--now", "07:00"]) == 2
    assert says(capsys.readouterr().err, "rounds or yards", "under way")
    begun = replace(PLAN, now=420)
    with pytest.raises(InputError, match="under way"):
        dockplan.replan(DAY, begun)
    with pytest.raises(InputError, match="under way"):
        dockplan.solve(DAY, start=begun)
