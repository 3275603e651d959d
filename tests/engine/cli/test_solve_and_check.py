import csv
import json
import os
import runpy
import signal
import subprocess
import sys

import pytest

import dockplan
from dockplan.cli.main import main
from support import cases
from support.days import SHARED, needs_shared
from support.desk import DESK_PLAN, PRICED_DAY
from support.wording import says

QUICK = ["--iterations", "6000"]


@pytest.fixture
def day(tmp_path):
    dockplan.save(tmp_path / "day.dockplan", cases.left_out_for_four_reasons())
    return str(tmp_path / "day.dockplan")


@pytest.fixture
def plan(tmp_path):
    return tmp_path / "plan.json"


def test_solve_writes_the_plan_with_its_reasons(day, plan, capsys):
    assert main(["solve", day, "-o", str(plan), *QUICK]) == 0
    saved = json.loads(plan.read_text())
    stops = {"truck": "T1", "pickups": ["good"], "deliveries": ["good"]}
    assert (saved["version"], saved["routes"]) == (1, [stops | {"start": 360, "leave": 390}])
    assert (saved["status"], saved["profit"], saved["bound"]) == ("feasible", 240, None)
    reasons = [item["reason"] for item in saved["unserved"]]
    assert reasons == ["capacity", "time", "unprofitable", "budget"]
    assert "1 of 5 orders" in capsys.readouterr().out
    assert main(["check", day, str(plan)]) == 0


def test_check_prints_an_account_that_adds_up(day, capsys):
    dockplan.save(day, PRICED_DAY, DESK_PLAN)
    assert main(["check", day, day]) == 0
    goods = "Sales", "1,200.00", "3 of 4", "Purchases", "-120.00", "480.00"
    trucks = "Driving", "-540.00", "360 km", "Drivers", "-21.50", "Fixed", "-50.00"
    assert says(capsys.readouterr().out, *goods, *trucks, "Profit", "468.50")


def test_the_bound_proves_a_small_day(day, plan, capsys):
    assert main(["solve", day, "-o", str(plan), "--bound", *QUICK]) == 0
    saved = json.loads(plan.read_text())
    assert (saved["status"], saved["bound"]) == ("optimal", 240)
    assert "proven best" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("document", "status", "message"),
    [
        (
            {"routes": [{"truck": "T1", "pickups": ["heavy"], "deliveries": ["heavy"]}]},
            1,
            "holds 33",
        ),
        ({"routes": [], "profit": 5}, 1, "claims 5.00, but makes 0.00"),
        ({"routes": [{"pickups": []}]}, 2, "route number 1, truck: is missing"),
        ({"routes": [], "profit": -0.02}, 1, "claims -0.02, but makes 0.00"),
        ({"profit": 0}, 2, "routes: is missing"),
    ],
)
def test_check_finds_faults(day, plan, capsys, document, status, message):
    plan.write_text(json.dumps(document))
    assert main(["check", day, str(plan)]) == status
    assert message in "".join(capsys.readouterr())


@pytest.mark.parametrize(
    ("instance", "words"),
    [
        (cases.required_too_big(), ["A: ", "34", "33"]),
        (cases.required_in_two_places_at_once(), ["1 required order", "08:00–08:10"]),
    ],
)
def test_no_plan_is_status_1_and_says_why(tmp_path, plan, capsys, instance, words):
    dockplan.save(tmp_path / "day.json", instance)
    assert main(["solve", str(tmp_path / "day.json"), "-o", str(plan), *QUICK]) == 1
    message = capsys.readouterr().err
    assert all(word in message for word in words)
    assert not plan.exists()


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["missing.json"], "missing.json: cannot be read"),
        (["example:huge"], "large, site, tiny, towns"),
        (["example:tiny", "-o", "no/such/plan.json"], "there is no folder"),
        (["example:tiny", "--set", "remove=3"], 'did you mean "removed"?'),
        (["example:tiny", "--set", "removed=-3"], "must be a number from"),
    ],
)
def test_bad_input_is_status_2(capsys, words, message):
    assert main(["solve", *words]) == 2
    assert message in capsys.readouterr().err


@pytest.mark.parametrize("flag", ["--seconds=nan", "--seconds=-1", "--threads=0", "--method=x"])
def test_bad_flags_are_status_2(flag):
    with pytest.raises(SystemExit) as caught:
        main(["solve", "example:tiny", flag])
    assert caught.value.code == 2


def test_the_day_is_never_overwritten_by_its_plan(day):
    assert main(["solve", day, "-o", day]) == 2
    assert dockplan.load(day) == cases.left_out_for_four_reasons()


def test_methods_lists_every_method(capsys):
    assert main(["methods"]) == 0
    listed = [line.split(":")[0] for line in capsys.readouterr().out.splitlines() if line[0] != " "]
    assert tuple(listed) == dockplan.METHODS


@pytest.mark.skipif(os.name == "nt", reason="needs a pseudo-terminal")
def test_a_terminal_shows_progress_and_ctrl_c_keeps_the_best_plan(plan):
    import termios

    screen, terminal = os.openpty()
    termios.tcsetwinsize(terminal, (24, 100))
    command = [sys.executable, "-m", "dockplan", "solve", "example:large", "--seconds", "600"]
    with subprocess.Popen([*command, "-o", plan], stdout=subprocess.PIPE, stderr=terminal) as run:
        os.close(terminal)
        shown = b""
        while b"profit" not in shown:
            shown += os.read(screen, 1000)
        run.send_signal(signal.SIGINT)
        assert b"stopped early" in run.communicate(timeout=60)[0]
    os.close(screen)
    assert run.returncode == 0
    evaluation = dockplan.evaluate(dockplan.example("large"), dockplan.load_plan(plan))
    assert evaluation.feasible
    assert evaluation.profit > 0


@needs_shared
def test_the_outside_cases_give_their_expected_results(plan):
    with (SHARED / "cases" / "expected.csv").open() as table:
        for row in csv.DictReader(table):
            status = main(
                ["solve", str(SHARED / "cases" / f"{row['case']}.json"), "-o", str(plan), *QUICK]
            )
            found = "none" if status else f"{json.loads(plan.read_text())['profit']:.2f}"
            assert found == row["best_profit"], row["case"]


@needs_shared
def test_the_outside_checker_accepts_a_plan_for_every_benchmark_day(plan):
    checker = runpy.run_path(SHARED / "tools" / "check_plan.py")["main"]
    days = sorted((SHARED / "bench").glob("*/*.json"))
    for path in days:
        assert main(["solve", str(path), "-o", str(plan), *QUICK]) == 0
        assert checker(path, plan) == 0, path.name
    assert days
