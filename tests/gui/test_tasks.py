import subprocess
import sys
import threading

import pytest

from dockplan.model.errors import InputError


def wait_for_stop(context):
    while not context.stopped():
        threading.Event().wait(0.002)
    return "stopped"


def test_only_the_latest_progress_arrives_and_before_the_result(qtbot, tasks):
    heard = []

    def work(context):
        for step in range(500):
            context.report(step)
        return "done"

    tasks.start("key", work, heard.append, on_progress=heard.append)
    tasks.finish("key")
    assert heard == [499, "done"]


def test_stop_keeps_the_result_and_cancel_drops_it(qtbot, tasks):
    heard = []
    tasks.start("kept", wait_for_stop, heard.append)
    tasks.start("dropped", wait_for_stop, heard.append)
    tasks.stop("kept")
    tasks.cancel("dropped")
    qtbot.waitUntil(lambda: tasks.idle)
    assert heard == ["stopped"]


def test_a_newer_task_with_the_same_key_silences_the_older(qtbot, tasks):
    heard = []
    tasks.start("key", wait_for_stop, heard.append)
    tasks.start("key", lambda _: threading.current_thread(), heard.append)
    qtbot.waitUntil(lambda: tasks.idle)
    assert len(heard) == 1
    assert heard[0] not in ("stopped", threading.main_thread())


def test_bad_input_is_a_message_and_a_bug_is_raised(qtbot, tasks):
    def refuse(_):
        raise InputError("is empty", "day.json")

    with qtbot.waitSignal(tasks.failed) as failure:
        tasks.start("key", refuse)
    assert failure.args == ["day.json: is empty"]
    tasks.start("key", lambda _: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        tasks.finish("key")
    assert tasks.idle


READ_NESTED = """
import sys
from PySide6.QtCore import QCoreApplication
from dockplan.files.json_document import parse_json
from dockplan_gui.tasks import TaskRunner

application, tasks = QCoreApplication(), TaskRunner()
sys.setrecursionlimit(10_000)  # as deep as the parser of Python 3.13 goes
tasks.failed.connect(print)
tasks.start("read", lambda _: parse_json(b"[" * 200_000, "day.json"))
tasks.finish("read")
"""


@pytest.mark.skipif(sys.platform != "linux", reason="there ulimit sets the stack of threads")
def test_a_deeply_nested_file_is_refused_where_threads_get_the_small_stack_of_macos():
    command = ["sh", "-c", 'ulimit -s 512; exec "$0" -c "$1"', sys.executable, READ_NESTED]
    run = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert run.returncode == 0, run.stderr
    assert "nested too deeply" in run.stdout
