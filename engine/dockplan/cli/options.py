"""What the commands share: argument types, reading the day, Ctrl-C and the progress bar."""

import argparse
import glob
import math
import os
import re
import signal
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace
from functools import cache
from itertools import count
from pathlib import Path
from typing import Any, TypeVar

from dockplan.files.atomic import check_writable
from dockplan.files.days import read_day
from dockplan.files.examples import example_named, example_path
from dockplan.files.loaded_day import LoadedDay
from dockplan.files.mapping import PLANNING_DAY, Choices, read_mapping
from dockplan.maps.watch import Watch
from dockplan.model.day.doubts import KINDS, doubts_about
from dockplan.model.day.site_rules import rules_in_words, without_site_rules
from dockplan.model.errors import InputError

Value = TypeVar("Value")

_rescued = count(1)


def seconds(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not 0 <= value < math.inf:
        raise argparse.ArgumentTypeError(f"must be a number of seconds, not {text}")
    return value


def whole_number(least: int) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not (text.isascii() and text.isdigit() and len(text) < 19 and int(text) >= least):
            raise argparse.ArgumentTypeError(f"must be a whole number from {least}, not {text}")
        return int(text)

    return parse


class _Expand(argparse.Action):
    """The shells of Windows leave a star to the program."""

    def __call__(self, _: object, namespace: object, values: Any, __: object = None) -> None:
        found = (sorted(glob.glob(name)) if re.search(r"[*?]", name) else [] for name in values)  # noqa: PTH207
        files = [file for name, some in zip(values, found, strict=True) for file in some or [name]]
        setattr(namespace, self.dest, files)


def add_day_arguments(parser: argparse.ArgumentParser, several: bool = False) -> None:
    """FILE (as `file`, or as the list `files`) and how to read it."""
    parser.add_argument(
        "files" if several else "file",
        metavar="FILE",
        nargs="+" if several else None,
        action=_Expand if several else "store",
        help="a day: .dockplan, .json, .xlsx, .xlsb, .xls, .ods, .csv, .tsv or Wen's .txt; "
        "or example:tiny, example:towns, example:large, example:site, example:depot, "
        "example:wholesaler",
    )
    parser.add_argument(
        "--base",
        metavar="SITE",
        help="a day that supplies the dock, trucks and budget for a bare list of orders",
    )
    parser.add_argument(
        "--mapping",
        metavar="FILE",
        type=Path,
        help="columns, units and answers saved by the import dialog",
    )
    parser.add_argument(
        "--date", metavar="YYYY-MM-DD", help="the day to plan, of a list that has several; or all"
    )
    parser.add_argument(
        "--dismiss",
        metavar="KIND",
        action="append",
        default=[],
        choices=[*KINDS, "all"],
        help=f"do not print doubts of this kind: {', '.join(KINDS)} or all",
    )


def add_paper_rules(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--paper-rules",
        action="store_true",
        help="set aside doors, drivers' hours and the other rules of a site",
    )


def day_path(file: str | Path) -> Path:
    """The file itself, or that of an example that ships with Dockplan."""
    name = example_named(file)
    return Path(file) if name is None else example_path(name)


def choices_in(arguments: argparse.Namespace) -> Choices:
    choices = read_mapping(arguments.mapping) if arguments.mapping else Choices()
    day = {PLANNING_DAY: arguments.date} if arguments.date else {}
    extract = getattr(arguments, "map", None) or ""
    return replace(choices, answers={**choices.answers, **day}, map=extract)


def print_remarks(file: str | Path, day: LoadedDay, arguments: argparse.Namespace) -> None:
    for note in day.notes:
        print(f"{file}: note: {note}", file=sys.stderr)
    for doubt in doubts_about(day.instance):
        if not {doubt.kind, "all"} & set(arguments.dismiss):
            print(f"{file}: doubt ({doubt.kind}): {doubt}", file=sys.stderr)


def load_day(file: str | Path, arguments: argparse.Namespace) -> LoadedDay:
    """Read a command's FILE, and print the reader's notes and the doubts about the day."""
    base = read_day(day_path(arguments.base)).instance if arguments.base else None
    with map_progress() as watch:
        day = read_day(day_path(file), base, choices_in(arguments), watch)
    print_remarks(file, day, arguments)
    paper_rules = getattr(arguments, "paper_rules", False)
    if paper_rules and (rules := rules_in_words(day.instance)):
        print(f"{file}: note: --paper-rules sets aside its {rules}.", file=sys.stderr)
        return replace(day, instance=without_site_rules(day.instance))
    return day


def check_output(output: str | Path | None, *inputs: str | Path | None) -> None:
    """Refuse before the work an output that cannot be written, or would replace an input."""
    if output is None:
        return
    check_writable(output)
    for file in filter(None, inputs):
        if Path(output).exists() and Path(file).exists() and Path(output).samefile(file):
            raise InputError("is also an input of this command; choose another name", output)


@contextmanager
def stop_on_ctrl_c() -> Iterator[Callable[[], bool]]:
    """Gives a `stop` for `Limits`: the first Ctrl-C asks to stop, the second interrupts."""
    pressed = threading.Event()
    if threading.current_thread() is not threading.main_thread():
        yield pressed.is_set
        return

    def on_ctrl_c(*_: object) -> None:
        pressed.set()
        signal.signal(signal.SIGINT, signal.default_int_handler)

    previous = signal.signal(signal.SIGINT, on_ctrl_c)
    try:
        yield pressed.is_set
    finally:
        signal.signal(signal.SIGINT, previous)


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[float, str], None]]:
    """Gives `show(fraction, text)`, which draws only on a terminal."""
    if not sys.stderr.isatty():
        yield lambda fraction, text: None
        return
    from tqdm import tqdm

    layout = "{desc} {percentage:3.0f}% |{bar}| {elapsed}<{remaining}{postfix}"
    with tqdm(total=1000, desc=label, bar_format=layout, leave=False, dynamic_ncols=True) as bar:

        def show(fraction: float, text: str) -> None:
            bar.set_postfix_str(text, refresh=False)
            bar.update(max(0, int(1000 * min(1.0, fraction)) - bar.n))

        yield show


@contextmanager
def map_progress() -> Iterator[Watch]:
    """Its bar appears only once a map is being worked on."""
    with ExitStack() as stack:
        bar = cache(lambda: stack.enter_context(progress_bar("Map")))
        yield Watch(lambda share, doing: doing and bar()(share, doing))


def save_result(output: str | Path, write: Callable[[Path], Value]) -> Value:
    """The result of a long run goes to another file rather than being lost."""
    try:
        return write(Path(output))
    except OSError as error:
        name = f"dockplan-{time.strftime('%Y%m%d-%H%M%S')}-{os.getpid()}-{next(_rescued)}"
        for folder in (Path(output).parent, Path(tempfile.gettempdir())):
            with suppress(OSError):
                write(rescue := folder / (name + Path(output).suffix))
                why = f"cannot be written: {error.strerror}. The result is saved as {rescue}"
                raise InputError(why, output) from error
        raise


def save_results(*outputs: tuple[str | None, Callable[[Path], object]]) -> None:
    """Each that is named, even if an earlier one fails."""
    with ExitStack() as stack:
        for output, write in outputs:
            if output:
                stack.callback(save_result, output, write)
