import os
import signal
import subprocess
import sys
import textwrap

import pytest

from dockplan.exact.solver.child_process import SolverLostError, SolverProcess

TASKS = """
import os, time

def echo(send, *words):
    print("noise on the standard output", flush=True)
    for word in words:
        send(word)

def hang(send):
    send(os.getpid())
    time.sleep(600)

def outlive(send, path):
    with open(path, 'w') as pipe:
        time.sleep(20)
        pipe.write('still here')

def leave_a_child(send):
    if not (child := os.fork()):
        time.sleep(8)
        os._exit(0)
    send(child)
    time.sleep(600)

def fail(send):
    raise ZeroDivisionError

def vanish(send):
    os._exit(3)
"""

posix_only = pytest.mark.skipif(os.name != "posix", reason="uses process groups and signals")


@pytest.fixture
def tasks(tmp_path, monkeypatch):
    """A module that only this process's `sys.path` can find."""
    (tmp_path / "solver_tasks.py").write_text(TASKS)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.delitem(sys.modules, "solver_tasks", raising=False)
    return __import__("solver_tasks")


def everything_from(task, *arguments):
    with SolverProcess(task, *arguments) as process:
        return list(iter(lambda: process.receive(60), None)), process.finished


def test_messages_arrive_in_order_whatever_the_task_prints(tasks):
    assert everything_from(tasks.echo, "a", "b" * 1_000_000) == (["a", "b" * 1_000_000], True)


def test_a_fault_in_the_task_comes_back_with_its_traceback(tasks):
    with pytest.raises(RuntimeError, match="ZeroDivisionError"):
        everything_from(tasks.fail)


def test_a_process_that_dies_is_reported(tasks):
    with pytest.raises(SolverLostError):
        everything_from(tasks.vanish)


@posix_only
def test_leaving_the_block_does_not_wait_for_a_process_that_the_solver_started(tasks):
    with SolverProcess(tasks.leave_a_child) as process:
        child = process.receive(60)
    is_still_there = process.receive(0) is None and not process.finished
    os.kill(child, signal.SIGKILL)
    assert is_still_there


@posix_only
def test_leaving_the_block_ends_a_task_that_never_looks_up(tasks):
    with SolverProcess(tasks.hang) as process:
        pid = process.receive(60)
    with pytest.raises(ProcessLookupError):
        os.kill(pid, 0)


def start_script(folder, body):
    """A user's script with no main guard."""
    (folder / "script.py").write_text(textwrap.dedent(body))
    return subprocess.Popen(
        [sys.executable, str(folder / "script.py")],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
    )


@posix_only
def test_ctrl_c_reaches_only_the_script_and_the_script_runs_once(tasks, tmp_path):
    script = start_script(
        tmp_path,
        """
        import signal, threading, solver_tasks
        from dockplan.exact.solver.child_process import SolverProcess
        pressed = threading.Event()
        signal.signal(signal.SIGINT, lambda *_: pressed.set())
        with SolverProcess(solver_tasks.hang) as process:
            process.receive(60)
            print("started", flush=True)
            pressed.wait(60)
            print(process.receive(0.2), process.finished)
        """,
    )
    assert script.stdout.readline() == "started\n"
    os.killpg(script.pid, signal.SIGINT)
    assert script.communicate(timeout=60) == ("None False\n", "")


@posix_only
def test_the_solver_ends_when_its_parent_is_killed(tasks, tmp_path):
    # The solver holds a named pipe open, so its end shows as the end of that pipe.
    os.mkfifo(tmp_path / "alive")
    script = start_script(
        tmp_path,
        f"""
        import solver_tasks
        from dockplan.exact.solver.child_process import SolverProcess
        with SolverProcess(solver_tasks.outlive, {str(tmp_path / "alive")!r}) as process:
            process.receive(60)
        """,
    )
    with (tmp_path / "alive").open() as pipe:
        script.kill()
        assert pipe.read() == ""
    script.communicate()
