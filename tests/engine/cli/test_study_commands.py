import csv
import json
import signal

import pytest

from dockplan.cli.main import main
from dockplan.files.days import read_day
from dockplan.files.tuned import read_tuned
from dockplan.studies import runner


@pytest.fixture(autouse=True)
def in_a_folder_with_a_day(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert status("generate --orders 8 --seed 2 -o =day.dockplan") == 0


def status(line):
    try:
        return main(line.split())
    except SystemExit as refusal:
        return refusal.code


def rows(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))


def test_generate_takes_every_setting():
    flags = "--trucks 5 --mixed-fleet --buy-price 1:1 --sell-price 3:3 --budget none --window 45"
    assert status(f"generate --orders 4 {flags} -o a.json") == 0
    day = read_day("a.json").instance
    order = day.orders[0]
    assert (len(day.orders), len(day.trucks), day.budget) == (4, 5, None)
    assert (order.buy_price, order.sell_price, order.pickup.close - order.pickup.open) == (1, 3, 45)
    assert day.trucks[0].fixed_cost > 0


def test_sweep_writes_value_profit_and_served(tmp_path, capsys):
    line = "sweep =day.dockplan --vary budget --values 0,1000.5,90000 --iterations 200 -o s.csv"
    assert status(line) == 0
    table = rows(tmp_path / "s.csv")
    assert [row["value"] for row in table] == ["0", "1000.5", "90000"]
    assert (table[0]["profit"], table[0]["served"]) == ("0", "0")
    assert float(table[2]["profit"]) > 0
    assert "stops paying" in capsys.readouterr().out


def test_compare_writes_both_tables_and_no_formula(tmp_path):
    line = "compare =day.dockplan example:tiny --methods lns,ga --runs 2 --iterations 3"
    assert status(f"{line} -o c.csv --each-run r.csv") == 0
    assert [row["day"] for row in rows(tmp_path / "c.csv")] == ["'=day", "'=day", "tiny", "tiny"]
    assert len(rows(tmp_path / "r.csv")) == 8


def test_solve_uses_what_tune_wrote(tmp_path):
    assert status("tune =day.dockplan --method ga --runs 1 --iterations 1 -o t.json") == 0
    assert read_tuned(tmp_path / "t.json").parameters
    assert status("solve =day.dockplan --parameters t.json --iterations 1 -o plan.json") == 0
    assert json.loads((tmp_path / "t.json").read_bytes())["study"]["complete"]


@pytest.mark.parametrize(
    "line",
    [
        "sweep =day.dockplan --vary budget --values 1,2,3,4,5 -o kept.csv",
        "compare =day.dockplan --methods lns --runs 5 --each-run kept.csv",
        "tune =day.dockplan --each-run kept.csv -o t.json",
    ],
)
def test_ctrl_c_keeps_the_finished_runs(line, tmp_path, monkeypatch, capsys):
    report = runner.Runner.report

    def press_after_two_runs(self):
        report(self)
        if self._done == 2 and not self.stopped():
            signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(runner.Runner, "report", press_after_two_runs)
    assert status(f"{line} --iterations 5 --threads 1") == 0
    assert len(rows(tmp_path / "kept.csv")) == 2
    assert "Stopped early" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("generate --orders 5001 -o a.json", "5,000"),
        ("generate --orders 5 --buy-price 5 -o a.json", "LOW:HIGH"),
        ("generate --orders 5 -o a.xlsx", ".dockplan"),
        ("sweep =day.dockplan --vary budget --values 1,nan", "not a number"),
        ("sweep =day.dockplan --vary budget --values 1,000,2,000", "write 1000"),
        ("sweep =day.dockplan --vary trucks --values 2.5", "whole number"),
        ("sweep =day.dockplan --vary budget -o nowhere/s.csv", "no folder"),
        ("compare =day.dockplan --methods lns,tabu", "tabu"),
        ("compare =day.dockplan --methods lns -o a.csv --each-run a.csv", "a file each"),
        ("tune =day.dockplan --method exact", "no parameter"),
        ("tune =day.dockplan -o =day.dockplan", "also an input"),
    ],
)
def test_bad_input_is_refused_before_any_run(line, words, capsys):
    assert status(line) == 2
    assert words in capsys.readouterr().err
