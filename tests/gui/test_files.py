import errno
import os
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QFileOpenEvent
from PySide6.QtWidgets import QApplication

from dockplan.files.days import read_day
from dockplan.files.examples import example_path
from dockplan.files.json_instance import write_instance
from dockplan_gui import theme
from dockplan_gui.startup.crashes import CrashHandler
from dockplan_gui.startup.error_log import log_path
from dockplan_gui.window.dropping import FinderEvents
from support.window import CTRL, DAY, LEFT, PATIENCE, PLAN, answer, choose_file, settle, type_in

SAVED_BY_VERSION_1 = Path(__file__).parents[1] / "fixtures" / "window-1"
EDITED = replace(DAY, budget=500)


@pytest.fixture
def file(tmp_path):
    write_instance(path := tmp_path / "R&D.dockplan", DAY, PLAN)
    return path


def open_and_edit(qtbot, window, file):
    window.files.open(file)
    settle(qtbot, window)
    window.document.apply("Edit budget", instance=EDITED)


def test_the_first_run_shows_the_example_and_the_next_the_latest_file(qtbot, open_window, file):
    first = open_window()
    first.start()
    settle(qtbot, first)
    assert first.document.instance == read_day(example_path("site")).instance
    assert first.document.path is None
    first.files.open(file)
    settle(qtbot, first)
    second = open_window()
    second.start()
    settle(qtbot, second)
    assert (second.document.path, second.document.plan) == (file, PLAN)
    second.menus.recent.aboutToShow.emit()
    assert second.menus.recent.actions()[0].text().startswith("R&&D.dockplan")


@pytest.mark.filterwarnings("ignore:.*QDragEnterEvent")
def test_a_dropped_file_is_opened(qtbot, window, file):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(file)])
    rest = (Qt.DropAction.CopyAction, data, LEFT, Qt.KeyboardModifier.NoModifier)
    QApplication.sendEvent(window, QDragEnterEvent(QPoint(9, 9), *rest))
    QApplication.sendEvent(window, QDropEvent(QPointF(9, 9), *rest))
    qtbot.waitUntil(lambda: window.document.instance == DAY, timeout=PATIENCE)


def test_an_unreadable_file_is_named_and_the_day_stays(qtbot, window, file, monkeypatch):
    window.document.load(DAY)
    file.write_bytes(file.read_bytes()[:200])
    choose_file(monkeypatch, file)
    qtbot.keyClick(window, Qt.Key.Key_O, CTRL)
    settle(qtbot, window)
    assert file.name in window.notice.text
    assert "cut off" in window.notice.text
    assert window.document.instance == DAY


def test_a_day_with_a_bad_cell_is_saved_and_opens_for_mending(qtbot, window, file):
    open_and_edit(qtbot, window, file)
    orders = window.workspaces.plan.editor.panels["orders"].table
    type_in(qtbot, orders, 0, "quantity", "four")
    qtbot.keyClick(window, Qt.Key.Key_S, CTRL)
    window.files.new()
    window.files.open(file)
    settle(qtbot, window)
    assert "1 problem to mend" in window.notice.text
    type_in(qtbot, orders, 0, "quantity", "4")
    assert (window.document.instance, window.document.plan) == (EDITED, PLAN)


@pytest.mark.parametrize(
    ("button", "closes", "kept"),
    [("Cancel", False, DAY), ("Discard", True, DAY), ("Save", True, EDITED)],
)
def test_closing_asks_about_changes(qtbot, window, file, monkeypatch, button, closes, kept):
    open_and_edit(qtbot, window, file)
    asked = answer(monkeypatch, button)
    assert window.close() == closes
    assert asked == [f"Save the changes to {file.name}?"]
    assert read_day(file).instance == kept


def test_a_full_disk_leaves_the_old_file_and_the_window_open(qtbot, window, file, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    open_and_edit(qtbot, window, file)
    monkeypatch.setattr(os, "fsync", full)
    answer(monkeypatch, "Save")
    assert not window.close()
    assert "No space left" in window.notice.text
    assert window.isWindowModified()
    assert read_day(file).instance == DAY


KILLED = """
import os, sys
from dataclasses import replace
from pathlib import Path
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication
from dockplan.files.days import read_day
from dockplan_gui.document import Document
from dockplan_gui.tasks import TaskRunner
from dockplan_gui.window.autosave import Autosave

application, day = QApplication([]), read_day(sys.argv[1])
document, tasks = Document(), TaskRunner()
autosave = Autosave(document, tasks, document)
document.load(day.instance, day.plan, Path(sys.argv[1]))
document.apply("Edit", instance=replace(day.instance, budget=500))
tasks.activity_changed.connect(lambda: tasks.idle and os._exit(9))
application.exec()
"""


def test_work_is_recovered_after_a_kill(qtbot, open_window, file, home):
    assert subprocess.run([sys.executable, "-c", KILLED, file], timeout=60).returncode == 9
    window = open_window()
    window.start()
    settle(qtbot, window)
    document = window.document
    assert (document.instance, document.plan, document.path) == (EDITED, PLAN, file)
    assert document.modified
    assert open_window().files.autosave.leftovers() == []
    window.files.save()
    assert window.close()
    assert read_day(file).instance == EDITED
    assert list((home / "autosave").iterdir()) == []


def test_settings_and_autosave_of_version_1_still_open(qtbot, open_window, home, file):
    shutil.copytree(SAVED_BY_VERSION_1, home)
    window = open_window()
    run = window.choice.run_settings()
    assert (run.method, run.seconds, theme.colours().dark) == ("sa", 45, True)
    window.start(str(file))
    assert window.document.instance == DAY
    qtbot.mouseClick(window.notice.action_button, LEFT)
    settle(qtbot, window)
    assert (window.document.instance, window.document.plan) == (EDITED, PLAN)
    assert window.document.path.name == "Monday.dockplan"


@pytest.mark.parametrize(
    "content",
    [b"\xff{", b"[]", b'{"method": "gone", "seconds": NaN, "rows": [1, "x"], "recent": [3]}'],
)
def test_damaged_settings_fall_back_to_the_defaults(open_window, home, content):
    home.mkdir()
    (home / "settings.json").write_bytes(content)
    run = open_window().choice.run_settings()
    assert (run.method, run.seconds) == ("lns", 10)


def test_an_unexpected_error_is_logged_and_shown(qtbot, window):
    window.document.load(DAY, PLAN)
    handler = CrashHandler()
    handler.crashed.connect(window.report_crash)
    with pytest.raises(KeyError) as caught:
        DAY.order_by_id["O99"]
    handler.handle(caught.type, caught.value, caught.tb)
    assert "KeyError: 'O99'" in window.notice.text
    assert "Traceback" not in window.notice.text
    assert "test_files.py" in log_path().read_text()
    assert window.document.plan == PLAN


@pytest.mark.parametrize("lock", [b"", b"\0" * 40])
def test_work_behind_a_lock_that_was_never_written_is_offered(qtbot, window, home, lock):
    (home / "autosave").mkdir(parents=True)
    write_instance(home / "autosave" / "cut.dockplan", EDITED)
    (home / "autosave" / "cut.lock").write_bytes(lock)
    window.start()
    settle(qtbot, window)
    assert window.document.instance == EDITED and window.isWindowModified()


def test_a_new_day_after_discarded_recovery_is_not_unsaved(qtbot, window, home, monkeypatch):
    (home / "autosave").mkdir(parents=True)
    write_instance(home / "autosave" / "cut.dockplan", EDITED)
    window.start()
    settle(qtbot, window)
    answer(monkeypatch, "Discard")
    window.commands["new"].trigger()
    assert not window.document.modified and not window.isWindowModified()


def test_a_failed_save_can_be_tried_again_from_the_notice(qtbot, window, tmp_path):
    path = tmp_path / "stick" / "day.dockplan"
    window.files.save_to(path)
    settle(qtbot, window)
    assert "there is no folder" in window.notice.text
    path.parent.mkdir()
    qtbot.mouseClick(window.notice.action_button, LEFT)
    settle(qtbot, window)
    assert (path.is_file(), window.document.path) == (True, path)


def test_the_finder_does_not_open_an_argument_a_second_time(qtbot, window, tmp_path, monkeypatch):
    opened, first, second = [], tmp_path / "a.dockplan", tmp_path / "b.dockplan"
    monkeypatch.setattr(window.files, "open", opened.append)
    events = FinderEvents(window.files, str(first))
    for path in (first, second, first):
        events.eventFilter(window, QFileOpenEvent(str(path)))
    qtbot.waitUntil(lambda: len(opened) >= 2)
    assert opened == [second, first]
