"""What Windows does differently, as far as it can be staged anywhere."""

import json
import os
from pathlib import Path

import pytest

import dockplan
from dockplan.cli import solve as solve_command
from dockplan.cli.main import main
from dockplan.files import atomic

SOLVE = ["solve", "example:tiny", "--iterations", "50", "-o"]


def hold_open(monkeypatch, held):
    """As Excel does on Windows: the file can be neither opened for writing nor replaced."""

    def refusing(function, which):
        def call(*arguments, **options):
            if Path(arguments[which]) == held:
                raise PermissionError(13, "Access is denied")
            return function(*arguments, **options)

        return call

    monkeypatch.setattr(atomic, "IS_WINDOWS", True)
    monkeypatch.setattr(os, "open", refusing(os.open, 0))
    monkeypatch.setattr(Path, "replace", refusing(Path.replace, 1))


@pytest.mark.parametrize(
    ("name", "words"),
    [("plan.json", "close it in Excel"), ("10:30.json", "Windows allows no"), ("aux.json", "AUX")],
)
def test_an_output_that_will_fail_is_refused_before_the_run(
    tmp_path, monkeypatch, capsys, name, words
):
    (tmp_path / "plan.json").write_text("old")
    hold_open(monkeypatch, tmp_path / "plan.json")
    monkeypatch.setattr(solve_command, "solve", lambda *_, **__: pytest.fail("it ran"))
    assert main([*SOLVE, str(tmp_path / name)]) == 2
    assert words in capsys.readouterr().err


def test_a_result_whose_file_is_opened_during_the_run_is_saved_beside_it(
    tmp_path, monkeypatch, capsys
):
    (output := tmp_path / "plan.json").write_text("old")

    def solve(*arguments, **options):
        hold_open(monkeypatch, output)
        return dockplan.solve(*arguments, **options)

    monkeypatch.setattr(solve_command, "solve", solve)
    assert main([*SOLVE, str(output)]) == 2
    [rescued] = tmp_path.glob("dockplan-*.json")
    said = capsys.readouterr().err
    assert ("close it in Excel" in said, str(rescued) in said) == (True, True)
    assert (output.read_text(), json.loads(rescued.read_text())["profit"] > 0) == ("old", True)


def test_a_star_that_the_shell_left_is_expanded(tmp_path, capsys):
    for name in ("monday", "tuesday"):
        dockplan.save(tmp_path / f"{name}.dockplan", dockplan.example("tiny"))
    effort = ["--methods", "lns", "--runs", "1", "--iterations", "20", "--threads", "1"]
    assert main(["compare", str(tmp_path / "*.dockplan"), *effort]) == 0
    assert {"monday", "tuesday"} <= set(capsys.readouterr().out.split())
