"""`dockplan solve --start --now`."""

import json
import subprocess
import sys
from dataclasses import replace

import pytest

import dockplan
from dockplan.cli.main import main
from support.days import SHARED, needs_shared
from support.desk import DESK_DAY, DESK_PLAN
from support.wording import says


@pytest.fixture
def run(tmp_path):
    day = tmp_path / "day.dockplan"
    orders = (*DESK_DAY.orders[:3], replace(DESK_DAY.orders[3], sell_price=500))
    dockplan.save(day, replace(DESK_DAY, orders=orders), DESK_PLAN)
    output = ["-o", str(tmp_path / "new.json"), "--iterations", "2000"]
    return lambda *flags: main(["solve", str(day), "--start", str(day), *output, *flags])


def test_it_lists_the_changes_and_states_the_times_that_stay(run, tmp_path, capsys):
    assert run("--now", "6:20", "--fewest-changes") == 0
    saved = json.loads((tmp_path / "new.json").read_text())
    assert (saved["now"], saved["status"]) == (380, "feasible")
    assert [(r["start"], r["pickups"][0]) for r in saved["routes"][:2]] == [(360, "A"), (360, "C")]
    printed = capsys.readouterr().out
    assert says(printed, "now serves", "D", "New pickup", "D", "Southwest")


@needs_shared
def test_its_plan_passes_the_independent_checker(run, tmp_path):
    assert run("--now", "08:25") == 0
    checker = [sys.executable, SHARED / "tools" / "check_plan.py"]
    assert (
        subprocess.run([*checker, tmp_path / "day.dockplan", tmp_path / "new.json"]).returncode == 0
    )


def test_stranded_goods_are_named_and_saved_only_when_asked(run, tmp_path, capsys):
    assert run("--now", "07:05", "--out-of-service", "T1") == 1
    assert (
        says(capsys.readouterr().err, "A", "stranded", "T1")
        and not (tmp_path / "new.json").exists()
    )
    assert run("--now", "07:05", "--out-of-service", "T1", "--held-up", "T2=15", "--anyway") == 0
    saved = json.loads((tmp_path / "new.json").read_text())
    assert saved["status"] == "broken" and len(saved["incidents"]) == 2
    capsys.readouterr()
    assert main(["check", str(tmp_path / "day.dockplan"), str(tmp_path / "new.json")]) == 1
    assert says(capsys.readouterr().out, "stranded", "A", "T1")


@pytest.mark.parametrize(
    ("flags", "complaint"),
    [
        (["--held-up", "T1=5"], "need --now"),
        (["--now", "8:00", "--held-up", "T9=5"], 'there is no truck "T9"'),
        (["--now", "8:00", "--held-up", "T1=-5"], "0 minutes or more"),
        (["--now", "8:00", "--method", "sa"], "only lns"),
    ],
)
def test_flags_that_do_not_go_together(run, capsys, flags, complaint):
    assert run(*flags) == 2
    assert complaint in capsys.readouterr().err
