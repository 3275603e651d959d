"""What the study commands share: their limits, their days, and watching a study run."""

import argparse
import math
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from dockplan.cli.options import (
    add_paper_rules,
    check_output,
    day_path,
    load_day,
    progress_bar,
    seconds,
    stop_on_ctrl_c,
    whole_number,
)
from dockplan.model.errors import InputError
from dockplan.search.job import Limits
from dockplan.studies.days import Days, named_apart
from dockplan.studies.runner import StudyProgress, StudyWatch


def number(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise argparse.ArgumentTypeError(f'"{text}" is not a number')
    return value


def number_range(text: str) -> tuple[float, float]:
    low, colon, high = text.partition(":")
    if not colon:
        raise argparse.ArgumentTypeError(f'must be LOW:HIGH, not "{text}"')
    return number(low), number(high)


def comma_list(text: str) -> tuple[str, ...]:
    return tuple(word.strip() for word in text.split(",") if word.strip())


def add_effort_arguments(parser: argparse.ArgumentParser, default: str) -> None:
    add = parser.add_argument
    add("--seconds", type=seconds, metavar="S", help=f"time for each run (default: {default})")
    add("--iterations", type=whole_number(0), metavar="N", help="iterations for each run")
    add("--seed", type=whole_number(0), default=0, metavar="N", help="first seed (default: 0)")
    add("--threads", type=whole_number(1), metavar="N", help="runs at a time (default: all cores)")
    add_paper_rules(parser)


def add_run_arguments(parser: argparse.ArgumentParser, default: int, each: str) -> None:
    """Add --runs and --each-run, for the commands that run `each` of several things many times."""
    about = f"seeds for each {each} on each day (default: {default})"
    parser.add_argument("--runs", type=whole_number(1), default=default, metavar="N", help=about)
    parser.add_argument("--each-run", metavar="RUNS.csv", help="where to save a row for each run")


def limits_from(arguments: argparse.Namespace, default: Limits) -> Limits:
    given = Limits(arguments.seconds, arguments.iterations)
    return default if given == Limits() else given


def load_days(arguments: argparse.Namespace) -> Days:
    return named_apart(
        (day_path(file).stem, load_day(file, arguments).instance) for file in arguments.files
    )


def check_outputs(arguments: argparse.Namespace) -> None:
    """For the commands that take several days, --output and --each-run."""
    outputs = [name for name in (arguments.output, arguments.each_run) if name]
    for output in outputs:
        check_output(output, *arguments.files, arguments.base)
    if len({Path(output).resolve() for output in outputs}) < len(outputs):
        raise InputError("--output and --each-run need a file each", outputs[0])
    require_csv_name(arguments.each_run)


def require_csv_name(output: str | None) -> None:
    """A CSV file under another format's name would not open."""
    if output and Path(output).suffix.lower() in (".xlsx", ".xls", ".png", ".dockplan", ".json"):
        raise InputError("this table is written as CSV; choose a name ending in .csv", output)


@contextmanager
def watching(label: str, threads: int | None) -> Iterator[StudyWatch[Any]]:
    """A progress bar, and a Ctrl-C that ends the study but keeps its finished runs."""
    with stop_on_ctrl_c() as stop, progress_bar(label) as show:

        def report(progress: StudyProgress[Any]) -> None:
            show(progress.fraction, f"{progress.done:,} of {progress.total:,} runs")

        yield StudyWatch(stop, report, threads)


def note_stop(watch: StudyWatch[Any], finished_runs: int) -> None:
    """With nothing finished, an older file of results is better left alone."""
    if not finished_runs:
        raise KeyboardInterrupt
    if watch.stop():
        print(f"Stopped early. Finished runs, which are kept: {finished_runs:,}.", file=sys.stderr)
