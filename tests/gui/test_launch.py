import os
import subprocess
import sys
from pathlib import Path

import pytest
from PySide6.QtCore import QStandardPaths

from dockplan_gui import settings
from dockplan_gui.startup import display
from dockplan_gui.startup.error_log import log_path

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="Others always have a display.")


def launch(prelude="", dialog=False, **environment):
    unset = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    kept = {name: value for name, value in os.environ.items() if name not in unset}
    no_dialog = "from dockplan_gui.startup import display; display.show_without_qt = len"
    code = (
        f"{'' if dialog else no_dialog}\n{prelude}\nfrom dockplan_gui.launch import main\nmain([])"
    )
    command = [sys.executable, "-c", code]
    return subprocess.run(
        command, env=kept | environment, capture_output=True, text=True, timeout=60
    )


@linux_only
def test_without_a_display_it_says_what_to_run():
    ended = launch()
    assert ended.returncode == 1
    assert "no display" in ended.stderr
    assert "dockplan solve" in ended.stderr


@linux_only
def test_a_platform_that_qt_cannot_use_is_advice_and_no_abort():
    ended = launch(QT_QPA_PLATFORM="nonesuch")
    assert ended.returncode == 1
    assert ended.stderr.startswith("Dockplan cannot open its window")


@pytest.mark.parametrize("module", ["QtCore", "QtWidgets", "QtSvg"])
def test_qt_that_cannot_be_imported_is_advice_and_a_log(module):
    missing = f"import sys; sys.modules['PySide6.{module}'] = None"
    ended = launch(missing, QT_QPA_PLATFORM="offscreen")
    assert ended.returncode == 1
    assert ended.stderr.startswith("Dockplan cannot open its window")
    assert str(log_path()) in ended.stderr
    assert f"PySide6.{module}" in log_path().read_text(encoding="utf-8")


@linux_only
def test_with_no_terminal_the_desktop_shows_the_advice(tmp_path, qtbot):
    shown, zenity = tmp_path / "shown", tmp_path / "zenity"
    zenity.write_text(f'#!/bin/sh\necho "$@" > "{shown}"\n')
    zenity.chmod(0o755)
    launch(dialog=True, QT_QPA_PLATFORM="nonesuch", PATH=str(tmp_path))
    qtbot.waitUntil(lambda: shown.exists() and 'cannot use "nonesuch"' in shown.read_text())


def test_settings_stay_where_the_first_release_kept_them(monkeypatch):
    monkeypatch.delenv("DOCKPLAN_HOME")
    shared = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.GenericDataLocation)
    assert settings.data_folder() == Path(shared, "Dockplan")


@linux_only
def test_missing_libraries_are_named_with_their_packages(monkeypatch):
    missing = ("libEGL.so.1", "libxcb-icccm.so.4")
    monkeypatch.setattr(display, "loads", lambda library: library not in missing)
    assert "sudo apt install libegl1 libxcb-icccm4\n" in display.library_advice()


def test_the_window_comes_up_without_the_heavy_libraries():
    code = "import sys, dockplan_gui.window.main_window; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert {"pyqtgraph", "networkx", "openpyxl", "pulp", "highspy"}.isdisjoint(loaded)
