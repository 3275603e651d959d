"""The `dockplan` command: picks the subcommand, and turns errors into a message and a status."""

import argparse
import contextlib
import errno
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from dockplan.exact.solver.child_process import serve_if_solver_process
from dockplan.files.atomic import IS_WINDOWS
from dockplan.model.errors import DockplanError, InputError
from dockplan.version import VERSION

DONE, NO_PLAN, BAD_INPUT, INTERRUPTED = 0, 1, 2, 130

# Each is a module of this package, with `add_arguments(parser)` and `run(arguments) -> int`.
COMMANDS = {
    "solve": "plan a day",
    "check": "check a plan against the rules of its day",
    "convert": "turn any day or order list into a .dockplan file or a workbook",
    "export": "write a plan as a workbook or CSV",
    "generate": "make up a day",
    "compare": "run several methods on several days",
    "sweep": "see how profit changes with the budget, prices, trucks or doors",
    "tune": "look for a method's best parameters",
    "methods": "list the methods and their parameters",
    "model": "write a day's MILP as an LP or MPS file",
}


def main(argv: Sequence[str] | None = None) -> int:
    serve_if_solver_process()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A console's code page may lack the letters of a place name.
            stream.reconfigure(errors="replace")
    try:
        status = _run(sys.argv[1:] if argv is None else list(argv))
        sys.stdout.flush()
    except InputError as error:
        return _fail(str(error), BAD_INPUT)
    except DockplanError as error:
        return _fail(str(error), NO_PLAN)
    except OSError as error:
        # On Windows a closed pipe is an invalid argument.
        is_closed_pipe = error.errno == errno.EINVAL and not error.filename and IS_WINDOWS
        if error.errno == errno.EPIPE or is_closed_pipe:
            # The reader left, as `| head` does. Python would complain when it flushes at exit.
            with contextlib.suppress(OSError):
                os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return DONE
        return _fail(f"{error.filename or 'dockplan'}: {error.strerror or error}", BAD_INPUT)
    except KeyboardInterrupt:
        return _fail("Interrupted.", INTERRUPTED)
    except MemoryError:
        return _fail("There is not enough memory for this day.", NO_PLAN)
    except Exception as error:
        if os.environ.get("DOCKPLAN_DEBUG"):
            raise
        hint = "This is a fault in Dockplan; set DOCKPLAN_DEBUG=1 to see where."
        return _fail(f"Unexpected {type(error).__name__}: {error}\n{hint}", NO_PLAN)
    return status


def _run(words: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="dockplan",
        description="Plan a day at a cross-dock. For the window, run dockplan-gui.",
        epilog="Exit status: 0 done; 1 no plan that keeps the rules; 2 bad input.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"Dockplan {VERSION}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        # An abbreviated flag would stop working as soon as a later release added a similar one.
        about = summary[0].upper() + summary[1:] + "."
        command = commands.add_parser(name, help=summary, description=about, allow_abbrev=False)
        if words[:1] == [name]:
            module = import_module(f"dockplan.cli.{name}")
            module.add_arguments(command)
            command.set_defaults(run=module.run)
    if not words:
        parser.print_help()
        return BAD_INPUT
    arguments = parser.parse_args(words)
    status: int = arguments.run(arguments)
    return status


def _fail(message: str, status: int) -> int:
    print(message, file=sys.stderr)
    return status
