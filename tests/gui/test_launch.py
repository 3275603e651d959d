import os
import subprocess
import sys

import pytest

from dockplan_gui.startup import display

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="Others always have a display.")


def launch(prelude="", **environment):
    unset = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    kept = {name: value for name, value in os.environ.items() if name not in unset}
    code = f"{prelude}\nfrom dockplan_gui.launch import main\nmain([])"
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


def test_qt_that_cannot_be_imported_is_advice_and_no_traceback():
    ended = launch(
        "import sys; sys.modules['PySide6.QtWidgets'] = None", QT_QPA_PLATFORM="offscreen"
    )
    assert ended.returncode == 1
    assert ended.stderr.startswith("Dockplan cannot open its window")


@linux_only
def test_missing_libraries_are_named_with_their_packages(monkeypatch):
    missing = ("libEGL.so.1", "libxcb-icccm.so.4")
    monkeypatch.setattr(display, "loads", lambda library: library not in missing)
    assert "sudo apt install libegl1 libxcb-icccm4\n" in display.library_advice()


def test_the_window_comes_up_without_the_heavy_libraries():
    code = "import sys, dockplan_gui.window.main_window; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert {"pyqtgraph", "networkx", "openpyxl", "pulp", "highspy"}.isdisjoint(loaded)
