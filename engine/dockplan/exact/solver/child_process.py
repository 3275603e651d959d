"""Runs a solver in a process of its own, which can be ended at any moment.

HiGHS may go many seconds without looking up, so only killing it makes Stop immediate.
`multiprocessing` is not used: it imports the caller's main script again, which runs a script
without a main guard twice. Pickles travel over the child's standard input and output instead.
"""

import contextlib
import os
import pickle
import queue
import subprocess
import sys
import threading
import traceback
from collections.abc import Callable
from dataclasses import dataclass
from typing import IO, Any, Self

from dockplan.model.errors import DockplanError

Send = Callable[[Any], None]
Task = Callable[..., None]

_FLAG = "--dockplan-solver-process"
_GREETING = b"dockplan solver ready\n"
_BOOTSTRAP = (
    "import sys; sys.path[:] = sys.argv[2:]; "
    "from dockplan.exact.solver.child_process import serve_if_solver_process as serve; serve()"
)


class SolverLostError(DockplanError):
    """The solver process could not start, ran out of memory or was killed from outside."""


@dataclass(frozen=True)
class _End:
    lost: bool = False
    bug: str | None = None


class SolverProcess:
    """Calls `task(send, *arguments)` in a new process, for the length of a `with` block.

    The task must be a module-level function. What it sends comes out of `receive`.
    """

    def __init__(self, task: Task, *arguments: object) -> None:
        self.finished = False
        self._inbox: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._child = _start_child()
        self._courier = threading.Thread(
            target=self._exchange, args=((task, arguments),), name="dockplan-solver", daemon=True
        )
        self._courier.start()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self._child.kill()
        self._child.wait()
        self._courier.join(timeout=0.2)

    def receive(self, timeout: float) -> Any | None:
        """The next message; None if there is none in time, or once the task has `finished`."""
        try:
            message = self._inbox.get(timeout=timeout)
        except queue.Empty:
            return None
        if not isinstance(message, _End):
            return message
        self.finished = True
        if message.bug:
            raise RuntimeError(f"The solver process failed:\n{message.bug}")
        if message.lost:
            raise SolverLostError("The solver ended unexpectedly; it may have run out of memory.")
        return None

    def _exchange(self, request: object) -> None:
        to_child, from_child = self._child.stdin, self._child.stdout
        assert to_child and from_child
        try:
            # A site's start-up hooks may print before the child takes over its output.
            while (line := from_child.readline()) and not line.endswith(_GREETING):
                pass
            pickle.dump(request, to_child, protocol=pickle.HIGHEST_PROTOCOL)
            to_child.flush()
            while not isinstance(message := pickle.load(from_child), _End):
                self._inbox.put(message)
            self._inbox.put(message)
        except (OSError, EOFError, ValueError, pickle.UnpicklingError):
            self._inbox.put(_End(lost=True))
        except Exception:
            self._inbox.put(_End(bug=traceback.format_exc()))
        finally:
            # Another thread that closed them would wait for the read, and that for any process
            # which the solver left behind with its pipes. On Windows, PuLP can start one.
            for pipe in (to_child, from_child):
                with contextlib.suppress(OSError):
                    pipe.close()


def _start_child() -> "subprocess.Popen[bytes]":
    if getattr(sys, "frozen", False):
        command = [sys.executable, _FLAG]
    else:
        command = [sys.executable, "-c", _BOOTSTRAP, _FLAG, *map(str, sys.path)]
    # Outside the terminal's process group, Ctrl-C reaches only the parent.
    flags = 0
    if sys.platform == "win32":
        flags = subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.CREATE_NO_WINDOW
    try:
        return subprocess.Popen(
            command,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
            start_new_session=True,
            creationflags=flags,
        )
    except OSError as error:
        raise SolverLostError(f"The solver could not be started: {error}") from error


def serve_if_solver_process() -> None:
    """In a solver process, do its task and exit; in any other, return at once.

    A frozen bundle has no interpreter to start but itself, so its entry points call this first.
    """
    if sys.argv[1:2] != [_FLAG]:
        return
    try:
        _serve(*_take_over_standard_streams())
    finally:
        os._exit(0)


def _take_over_standard_streams() -> tuple[IO[bytes], IO[bytes]]:
    """By descriptor, as a windowed program has no `sys.stdin`. Stray prints then go nowhere."""
    from_parent, to_parent = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(nowhere, 1)
    return from_parent, to_parent


def _serve(from_parent: IO[bytes], to_parent: IO[bytes]) -> None:
    def send(message: object) -> None:
        to_parent.write(pickle.dumps(message))
        to_parent.flush()

    to_parent.write(_GREETING)
    to_parent.flush()
    try:
        task, arguments = pickle.load(from_parent)
        threading.Thread(target=_exit_with_parent, args=(from_parent,), daemon=True).start()
        task(send, *arguments)
    except MemoryError:
        send(_End(lost=True))
    except Exception:
        send(_End(bug=traceback.format_exc()))
    else:
        send(_End())


def _exit_with_parent(from_parent: IO[bytes]) -> None:
    """However the parent ends, the system closes its end of the pipe."""
    with contextlib.suppress(OSError):
        from_parent.read()
    os._exit(0)
