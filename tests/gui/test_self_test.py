import sys

import pytest
from PySide6.QtGui import QIcon

from dockplan_gui import self_test, settings
from dockplan_gui.reports import pdf
from dockplan_resources import FOLDER


@pytest.fixture(autouse=True)
def keep_the_hook(monkeypatch):
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)


def test_a_broken_part_fails_it_and_the_log_says_which(qapp, monkeypatch, tmp_path, home):
    qapp.setWindowIcon(QIcon(str(FOLDER / "icons" / "dockplan.png")))
    monkeypatch.setattr(pdf, "write_pdf", lambda path, *_: path.write_bytes(b"%PDF"))
    settings.remember(method="sa")
    before = {path: path.read_bytes() for path in home.iterdir()}
    assert self_test.run_self_test(tmp_path / "a.log") == 1
    lines = (tmp_path / "a.log").read_text(encoding="utf-8").splitlines()
    passed = [line[5:].split(":")[0] for line in lines if line.startswith("ok")]
    assert passed == ["open the window", "lns", "ga-mvns", "exact", "step a move", "workbook"]
    assert "FAIL PDF: sheets are missing" in lines and lines[-1].startswith("FAILED")
    assert {path: path.read_bytes() for path in home.iterdir()} == before


def test_a_day_named_as_the_log_is_left_alone(tmp_path):
    day = tmp_path / "monday.dockplan"
    day.write_text("{}")
    assert self_test.run_self_test(day) == 2
    assert day.read_text() == "{}"
