import threading

import pytest

from dockplan.model.errors import InputError


def wait_for_stop(context):
    while not context.stopped():
        threading.Event().wait(0.002)
    return "stopped"


def test_items_arrive_in_order_before_the_result_and_progress_is_throttled(qtbot, tasks):
    heard, progress = [], []

    def work(context):
        for step in range(500):
            context.send(step)
            context.report(step)
        return "done"

    tasks.start("key", work, heard.append, on_item=heard.append, on_progress=progress.append)
    tasks.finish("key")
    assert heard == [*range(500), "done"]
    assert progress == [499]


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
